"""The catalogue entry of batching."""

from functools import partial

from ...problems.batching import Batching, evaluate
from ..generators import batching as generators
from ..generators.batching import Shape
from ..generators.transforms import scaling
from .problem import Problem, Variant
from .standard_methods import standard_methods

_OBJECTIVES = [
    (False, "makespan"),
    (False, "max-lateness"),
    (False, "total-completion"),
    (True, "makespan"),
]


def _classify(instance: Batching) -> str:
    """Equal releases count as b-late."""
    a_late = instance.release_a > instance.release_b
    return Shape(instance.capacity is not None, instance.objective, a_late).name


def _variant(shape: Shape) -> Variant:
    generate = generators.generate_bounded if shape.bounded else generators.generate_unbounded
    return Variant(
        shape.name,
        partial(generate, shape),
        description=f"{'A' if shape.a_late else 'B'} is released later",
        edge_case=partial(generators.edge_case, shape),
        tiny=partial(generators.tiny, shape),
        tiny_scope=generators.TINY_SCOPE,
    )


PROBLEM = Problem(
    name="batching",
    description="two agents with their own release dates share a batch machine",
    paper="zhao2020",
    instance=Batching,
    evaluate=evaluate,
    methods=standard_methods(
        "batching",
        exact="DP over batches in order of length; subset sum when bounded",
        published="the algorithm of zhao2020 for the instance's case",
        brute_jobs=8,
    ),
    variants=[
        _variant(Shape(bounded, objective, a_late))
        for bounded, objective in _OBJECTIVES
        for a_late in (True, False)
    ],
    classify=_classify,
    transforms={"scaling time": scaling("p", "d", "release_a", "release_b", "bound_b")},
    table="schedcheck.formats.tables.batching:FORM",
)
