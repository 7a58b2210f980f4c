"""`schedcheck verify`."""

from pathlib import Path
from typing import Annotated

import typer

from .common import (
    Exit,
    Plugins,
    Seed,
    Sizes,
    Solver,
    Workers,
    load_plugins,
    parse_sizes,
    split_words,
)

_EXITS = {"pass": Exit.DONE, "fail": Exit.FAULT, "undecided": Exit.NOTHING_DECIDED}


def command(
    variants: Annotated[
        list[str] | None,
        typer.Argument(metavar="[VARIANT]...", help="Variants or problems.  [default: all]"),
    ] = None,
    instances: Annotated[
        int, typer.Option(metavar="N", min=1, help="Per variant, spread over the sizes.")
    ] = 30,
    sizes: Sizes = None,
    methods: Annotated[
        list[str] | None,
        typer.Option(metavar="M...", help="Methods.  [default: exact milp cpsat published]"),
    ] = None,
    seed: Seed = 0,
    time_limit: Annotated[
        float, typer.Option(metavar="S", help="Seconds for each method on each instance.")
    ] = 30.0,
    solver: Solver = "highs",
    workers: Workers = None,
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="For results.csv and the disagreeing instances.")
    ] = Path("schedcheck-verify"),
    plugin: Plugins = None,
) -> None:
    """Solve random instances by every method, and say whether they agree."""
    from ..experiments.runs.verify import verify

    load_plugins(plugin)
    outcome = verify(
        variants,
        instances=instances,
        sizes=parse_sizes(sizes),
        methods=split_words(methods),
        seed=seed,
        time_limit=time_limit,
        solver=solver,
        workers=workers,
        out=out,
        progress=True,
    )
    print(outcome)
    raise typer.Exit(_EXITS[outcome.verdict])
