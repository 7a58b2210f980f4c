"""`schedcheck report`."""

from pathlib import Path
from typing import Annotated

import typer

from .common import with_plugins


@with_plugins
def command(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="The --out folder of experiment or verify.")
    ],
) -> None:
    """Write the tables and figures of a study: HTML, LaTeX, Markdown, CSV and xlsx."""
    from ..experiments.reporting import report
    from ..formats.escaping import printable

    print(printable(f"The report is {report(folder)}"))
    print("Beside it: report.tex, report.md, report.xlsx, tables/ and figures/")
