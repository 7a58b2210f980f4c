"""`schedcheck check`."""

from pathlib import Path
from typing import Annotated

import typer

from .common import (
    VERDICT_EXITS,
    AsJson,
    OneVariant,
    Seed,
    Solver,
    with_plugins,
)


@with_plugins
def command(
    variant: OneVariant,
    function: Annotated[
        str | None,
        typer.Argument(metavar="[FILE.py:FUNCTION]", help="Takes an instance as a dict."),
    ] = None,
    program: Annotated[
        str | None,
        typer.Option("--command", metavar="CMD", help="Reads JSON and prints its answer."),
    ] = None,
    assume: Annotated[
        str | None,
        typer.Option(metavar="FILE.py:FUNCTION", help="Try only instances where this is true."),
    ] = None,
    ratio: Annotated[
        str | None, typer.Option(metavar="R", help="Test an approximation guarantee: 1.5 or 4/3.")
    ] = None,
    time_limit: Annotated[float, typer.Option(metavar="S", help="Seconds of search.")] = 30.0,
    call_limit: Annotated[
        float | None,
        typer.Option(metavar="S", help="Seconds until one call is a hang.  [default: 2 to 10]"),
    ] = None,
    max_jobs: Annotated[int, typer.Option(metavar="N", help="The largest instances.")] = 30,
    seed: Seed = 0,
    solver: Solver = "highs",
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="Keeps counterexamples, to try them first.")
    ] = Path("schedcheck-check"),
    as_json: AsJson = False,
) -> None:
    """Hunt for a counterexample to your own algorithm."""
    from ..problems.json_data import to_json
    from ..verification.check import check

    report = check(
        variant,
        function,
        command=program,
        assume=assume,
        ratio=ratio,
        time_limit=time_limit,
        call_limit=call_limit,
        max_jobs=max_jobs,
        seed=seed,
        solver=solver,
        out=out,
        progress=True,
    )
    print(to_json(report.to_dict()) if as_json else report)
    raise typer.Exit(VERDICT_EXITS[report.verdict])
