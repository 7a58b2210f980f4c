"""`schedcheck experiment`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from .common import Exit, Workers, with_plugins


@with_plugins
def command(
    study: Annotated[
        str,
        typer.Argument(metavar="STUDY", help="A TOML file, or a shipped study such as bao2024."),
    ],
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Holds the results.  [default: schedcheck-STUDY]"),
    ] = None,
    workers: Workers = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
    ] = None,
    report: Annotated[bool, typer.Option(help="Write tables and figures at the end.")] = True,
) -> None:
    """Run a study, or resume it."""
    from ..experiments.runs.experiment import experiment

    try:
        outcome = experiment(
            study, out, workers=workers, scheduler=scheduler, report=report, progress=True
        )
    except KeyboardInterrupt:
        print("Interrupted. Repeat the command to resume.", file=sys.stderr)
        raise typer.Exit(Exit.INTERRUPTED) from None
    print(outcome)
    raise typer.Exit(Exit.FAULT if outcome.verdict == "fail" else Exit.DONE)
