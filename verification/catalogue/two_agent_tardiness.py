"""The catalogue entry of two-agent-tardiness."""

from ...problems.two_agent_tardiness import TwoAgentTardiness, evaluate
from ..brute.two_agent_tardiness import from_order
from ..generators import two_agent_tardiness as generators
from ..generators.transforms import scaling, shifting
from .problem import Problem, Variant
from .standard_methods import standard_methods

PROBLEM = Problem(
    name="two-agent-tardiness",
    description="weighted tardiness of preemptive jobs around another agent's fixed windows",
    paper="li2023",
    instance=TwoAgentTardiness,
    evaluate=evaluate,
    methods=standard_methods(
        "two_agent_tardiness",
        exact="recursion on busy blocks, with the windows cut out of time",
        published="the recursion of li2023",
        brute_jobs=8,
    ),
    variants=[
        Variant(
            "two-agent-tardiness",
            generators.generate,
            description="releases, preemption, fixed windows",
            edge_case=generators.edge_case,
            tiny=generators.tiny,
            tiny_scope=generators.TINY_SCOPE,
        )
    ],
    transforms={
        "scaling time": scaling("p", "r", "d", "windows"),
        "scaling weights": scaling("w"),
        "shifting time": shifting("r", "d", "windows"),
    },
    from_order=from_order,
    table="schedcheck.formats.tables.two_agent_tardiness:FORM",
)
