"""The catalogue entry of resources."""

from collections.abc import Callable
from functools import partial

from ...problems.json_data import Data
from ...problems.resources import TOLERANCE, Resources, evaluate
from ..generators import resources as generators
from .problem import Problem, Variant
from .standard_methods import standard_methods


def _classify(instance: Resources) -> str:
    return "resources/priced" if instance.budget is None else "resources/budget"


def _variant(case: str, generate: Callable[..., Data], description: str) -> Variant:
    return Variant(
        f"resources/{case}",
        generate,
        description=description,
        edge_case=partial(generators.edge_case, case == "priced"),
        tiny=partial(generators.tiny, case == "priced"),
        tiny_scope=generators.TINY_SCOPE,
        max_jobs=5000,
    )


PROBLEM = Problem(
    name="resources",
    description="processing times that fall with resource, from workloads that depend on place",
    paper="luo2019",
    instance=Resources,
    evaluate=evaluate,
    methods=standard_methods(
        "resources",
        exact="one assignment problem and a closed form",
        published="Algorithm 1 or 2 of luo2019",
        brute_jobs=8,
        cpsat=False,
    ),
    variants=[
        _variant("budget", generators.generate_budget, "least makespan within a budget"),
        _variant("priced", generators.generate_priced, "least price of makespan and resource"),
    ],
    classify=_classify,
    tolerance=TOLERANCE,
    table="schedcheck.formats.tables.resources:FORM",
)
