"""The catalogue entry of any name in three-field notation, made when it is first asked for."""

from functools import cache, partial

from ...formats.text import notes
from ...problems.notation import Name, evaluate, instance_type, parse_name
from .problem import Problem, Variant
from .standard_methods import standard_methods


@cache
def notation_problem(text: str) -> Problem:
    """Return the problem of a name in any spelling. A note on the spelling is given once."""
    name = parse_name(text)
    if name.note:
        notes.warning("note: %s", name.note)
    return _problem(name)


def _no_generator(name: Name, rng: object, n: int) -> dict[str, object]:
    raise NotImplementedError(f"{name} has no generator yet")


@cache
def _problem(name: Name) -> Problem:
    methods = standard_methods("notation", exact="", published="", brute_jobs=8)
    del methods["published"]
    return Problem(
        name=str(name),
        instance=instance_type(name),
        evaluate=evaluate,
        methods=methods,
        variants=[Variant(str(name), partial(_no_generator, name))],
    )
