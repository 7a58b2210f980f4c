"""`schedcheck evaluate`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from . import file_options as files
from .common import Exit, Plugins, load_plugins


def command(
    instance_file: Annotated[Path, typer.Argument(metavar="INSTANCE", help="As for solve.")],
    schedule_file: Annotated[
        Path, typer.Argument(metavar="SCHEDULE", help="JSON, CSV, TSV or xlsx: job, start, end.")
    ],
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
    chart: files.Chart = None,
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
    """Score anyone's schedule, or name the rule that it breaks."""
    from ..formats.escaping import printable
    from ..formats.reading import Reading
    from ..problems.errors import BrokenRule
    from ..problems.json_data import to_data, to_json
    from ..problems.numbers import show
    from ..verification.instances.loading import load_entries
    from ..verification.presenting.charts import gantt
    from ..verification.solving.evaluating import as_schedule, evaluate

    load_plugins(plugin)
    files.check_chart(chart, [instance_file, schedule_file])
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
    entries = load_entries(instance_file, reading)
    instance = files.only_entry(entries, instance_file, "evaluate").instance
    schedule = as_schedule(instance, schedule_file, Reading(decimal=decimal, encoding=encoding))
    try:
        objective = evaluate(instance, schedule)
        report = {"status": "feasible", "objective": to_data(objective)}
        words = f"feasible, objective {show(objective)}"
    except BrokenRule as broken:
        report = {
            "status": "invalid",
            "objective": None,
            "rule": broken.rule,
            "note": broken.detail,
        }
        words = f"invalid: breaks the rule {broken}"
    print(to_json({"problem": instance.problem, **report}) if as_json else printable(words))
    if chart:
        gantt(instance, schedule, chart)
        print(f"wrote {chart}", file=sys.stderr)
    if report["status"] == "invalid":
        raise typer.Exit(Exit.FAULT)
