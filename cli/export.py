"""`schedcheck export`."""

from pathlib import Path
from typing import Annotated

import typer

from . import file_options as files
from .common import Plugins, load_plugins


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="An instance, as for solve.")],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The model: .lp or .mps.")],
    method: Annotated[
        str | None, typer.Option(metavar="M", help="The model, where a plugin has several.")
    ] = None,
    problem: files.ProblemName = None,
    settings: files.Settings = None,
    format: files.Format = None,
    pick: files.Pick = None,
    columns: files.Columns = None,
    decimal: files.Decimal = None,
    encoding: files.Encoding = None,
    sheet: files.Sheet = None,
    plugin: Plugins = None,
) -> None:
    """Write an instance's MILP as an LP or MPS file."""
    from ..formats.output import check_output
    from ..problems.numbers import show
    from ..verification.instances.loading import load_entries
    from ..verification.solving.exporting import SUFFIXES, export

    load_plugins(plugin)
    check_output(out, SUFFIXES, [file])
    reading = files.reading_of(
        settings,
        columns,
        problem=problem,
        format=format,
        pick=pick,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
    )
    entry = files.only_entry(load_entries(file, reading), file, "export")
    factor = export(entry.instance, out, method)
    print(f"wrote {out}")
    if factor != 1:
        print(f"It is stated in whole numbers: divide its objective by {show(factor)}.")
