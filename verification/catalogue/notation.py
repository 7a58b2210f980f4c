"""The catalogue entry of any name in three-field notation, made when it is first asked for."""

from functools import cache, partial

from ...formats.text import notes
from ...problems.notation import Name, evaluate, instance_type, parse_name
from ...problems.notation.terms import ENVIRONMENTS, OBJECTIVES
from ..brute.notation import max_jobs
from ..brute.notation.orders import from_order
from ..generators import notation as generators
from .problem import Problem, Variant
from .standard_methods import standard_methods

_MOST_JOBS_WITH_SETUPS = 1000
"""The setups of n jobs are n * n numbers."""


@cache
def notation_problem(text: str) -> Problem:
    """Return the problem of a name in any spelling. A note on the spelling is given once."""
    name = parse_name(text)
    if name.note:
        notes.warning("note: %s", name.note)
    return _problem(name)


@cache
def _problem(name: Name) -> Problem:
    methods = standard_methods(
        "notation",
        exact="our tardiness algorithms, or else brute or cpsat",
        published="",
        brute_jobs=max_jobs(name),
    )
    del methods["published"]
    goal = " plus ".join(OBJECTIVES[text].meaning for text in name.objectives)
    machines = ENVIRONMENTS[name.environment].meaning.partition(":")[0]
    variant = Variant(
        str(name),
        generators.generator(name),
        edge_case=partial(generators.edge_case, name),
        tiny=partial(generators.tiny, name),
        tiny_scope=generators.tiny_scope(name),
        sizes=(1, 2, 3, 4) if name.is_shop else (1, 2, 3, 4, 5, 6),
        max_jobs=_MOST_JOBS_WITH_SETUPS if name.has("sij") else None,
    )
    return Problem(
        name=str(name),
        description=f"{goal}, on {machines}",
        instance=instance_type(name),
        evaluate=evaluate,
        methods=methods,
        variants=[variant],
        transforms=generators.transforms(name),
        table="schedcheck.formats.tables.notation:FORM",
        from_order=from_order,
    )
