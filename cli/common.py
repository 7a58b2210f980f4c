"""Exit statuses and the options that several commands share."""

import inspect
from collections.abc import Callable, Iterable
from enum import IntEnum
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from ..problems.errors import InputError


class Exit(IntEnum):
    DONE = 0
    FAULT = 1
    BAD_INPUT = 2
    NOTHING_DECIDED = 3
    INTERRUPTED = 130


VERDICT_EXITS = {
    "pass": Exit.DONE,
    "proved": Exit.DONE,
    "fail": Exit.FAULT,
    "undecided": Exit.NOTHING_DECIDED,
}

Command = Callable[..., None]

OneVariant = Annotated[
    str, typer.Argument(metavar="VARIANT", help="A variant, or a problem for all of its variants.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print the results as JSON.")]
MethodSeconds = Annotated[
    float, typer.Option(metavar="S", help="Seconds for each method on each instance.")
]
Effort = Annotated[
    float, typer.Option(metavar="X", help="Multiplies the number of random instances.")
]
Parameters = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="A generator's parameter: see `list VARIANT`."),
]
Solver = Annotated[
    str,
    typer.Option(metavar="NAME", help="The MILP solver: highs, cbc, scip, or another of PuLP's."),
]
Seed = Annotated[int, typer.Option(metavar="S", help="The same seed gives the same instances.")]
Workers = Annotated[
    int | None, typer.Option(metavar="W", min=1, help="Worker processes.  [default: all cores]")
]
Sizes = Annotated[
    list[str] | None, typer.Option(metavar="N...", help="Numbers of jobs: 4 6 8, 4,6,8 or 4..8.")
]


def option_group(
    gather: Callable[..., object], into: str | None = None
) -> Callable[[Command], Command]:
    """Give a command the options that `gather` takes. Its result becomes the argument `into`."""
    shared = inspect.signature(gather).parameters

    def decorate(command: Command) -> Command:
        @wraps(command)
        def with_options(**given: Any) -> None:
            gathered = gather(**{name: given.pop(name) for name in shared})
            command(**given, **({into: gathered} if into else {}))

        own = [p for name, p in inspect.signature(command).parameters.items() if name != into]
        options = [p.replace(kind=p.KEYWORD_ONLY) for p in shared.values()]
        vars(with_options)["__signature__"] = inspect.Signature([*own, *options])
        with_options.__annotations__ = {p.name: p.annotation for p in (*own, *options)}
        return with_options

    return decorate


@option_group
def with_plugins(
    plugin: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE.py", help="A file that defines your own problem."),
    ] = None,
) -> None:
    from ..verification.catalogue import load_plugin

    for file in plugin or ():
        load_plugin(file)


def split_words(values: Iterable[str] | None) -> list[str] | None:
    """Flatten an option that was repeated, or given with commas or spaces."""
    words = [word for value in values or () for word in value.replace(",", " ").split()]
    return words or None


def parse_sizes(values: Iterable[str] | None) -> list[int] | None:
    sizes: list[int] = []
    for word in split_words(values) or ():
        first, _, last = word.partition("..")
        if not (first.isdecimal() and (last or first).isdecimal()):
            raise InputError(f"{word!r} is no number of jobs", source="--sizes")
        span = range(int(first), int(last or first) + 1)
        if not 0 < span.stop - span.start <= 10_000:
            raise InputError(f"{word!r} must span 1 to 10,000 sizes", source="--sizes")
        sizes += span
    return sizes or None
