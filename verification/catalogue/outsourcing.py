"""The catalogue entry of outsourcing."""

from collections.abc import Callable
from functools import partial

from ...problems.json_data import Data
from ...problems.outsourcing import Outsourcing, evaluate
from ..brute.outsourcing import from_order
from ..generators import outsourcing as generators
from ..generators.transforms import scaling
from .problem import Problem, Variant
from .standard_methods import standard_methods


def _classify(instance: Outsourcing) -> str:
    if instance.due_date is not None:
        return "outsourcing/fixed"
    return "outsourcing/free" if instance.deadline is None else "outsourcing/deadline"


def _variant(case: str, generate: Callable[..., Data], description: str) -> Variant:
    return Variant(
        f"outsourcing/{case}",
        generate,
        description=description,
        edge_case=partial(generators.edge_case, case),
        tiny=partial(generators.tiny, case),
        tiny_scope=generators.TINY_SCOPE,
    )


PROBLEM = Problem(
    name="outsourcing",
    description="make a job near a common due date, or pay to outsource it",
    paper="li2019",
    instance=Outsourcing,
    evaluate=evaluate,
    methods=standard_methods(
        "outsourcing",
        exact="DP over jobs in order of length",
        published="DP1, DP2, or DP3 with Algorithm 1 of li2019",
        brute_jobs=7,
    ),
    variants=[
        _variant("free", generators.generate_free, "due date of our choice, no deadline"),
        _variant("deadline", generators.generate_deadline, "due date of our choice, a deadline"),
        _variant("fixed", generators.generate_fixed, "given due date"),
    ],
    classify=_classify,
    transforms={
        "scaling time": scaling("p", "q", "due_date", "deadline"),
        "scaling weights": scaling("alpha", "beta"),
    },
    from_order=from_order,
    table="schedcheck.formats.tables.outsourcing:FORM",
)
