"""The catalogue entry of due-dates."""

from ...problems.due_dates import DueDates, evaluate
from ..brute.due_dates import from_order
from ..generators import due_dates as generators
from ..generators.transforms import scaling
from .problem import Problem, Variant
from .standard_methods import standard_methods

PROBLEM = Problem(
    name="due-dates",
    description="a due date of our choice for each group of consecutive jobs",
    paper="bao2024",
    instance=DueDates,
    evaluate=evaluate,
    methods=standard_methods(
        "due_dates",
        exact="matches jobs to place weights",
        published="Algorithm 1 of bao2024",
        brute_jobs=8,
    ),
    variants=[
        Variant(
            "due-dates",
            generators.generate,
            description="group due dates, weights by place",
            edge_case=generators.edge_case,
            tiny=generators.tiny,
            tiny_scope=generators.TINY_SCOPE,
        )
    ],
    transforms={"scaling time": scaling("p"), "scaling weights": scaling("alpha", "beta", "gamma")},
    from_order=from_order,
    table="schedcheck.formats.tables.due_dates:FORM",
)
