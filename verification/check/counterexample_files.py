"""The folder of a check: counterexamples stay there, and later runs try them first."""

from collections.abc import Sequence
from itertools import count
from pathlib import Path

from ...formats.json_records import json_values
from ...formats.output import check_output, write_text
from ...formats.text import read_text
from ...problems.instance import Instance
from ..instances.loading import load, save
from ..search.judging import Trial
from ..search.wording import headline

LATEST = "counterexample.json"


def saved_instances(folder: Path, problem: str) -> list[Instance]:
    """Return a problem's counterexamples, the latest first. Refuse an unwritable folder."""
    check_output(folder / LATEST, (".json",))
    files = [folder / LATEST, *sorted(folder.glob("counterexample-*.json"))]
    return [load(file) for file in files if _holds(file, problem)]


def save_failure(folder: Path, trial: Trial, explanation: Sequence[str]) -> Path:
    """Write the instance, the explanation and the charts. An earlier instance gets a number."""
    latest = folder / LATEST
    is_known = _holds(latest, trial.instance.problem) and load(latest) == trial.instance
    if latest.is_file() and not is_known:
        numbered = (folder / f"counterexample-{number}.json" for number in count(1))
        latest.rename(next(file for file in numbered if not file.exists()))
    save(trial.instance, latest)
    write_text(latest.with_suffix(".txt"), "\n".join(explanation) + "\n")
    _draw(trial, latest.with_suffix(".png"))
    return latest


def _holds(file: Path, problem: str) -> bool:
    """Another problem's file is not validated: its plugin may not be loaded."""
    if not file.is_file():
        return False
    records = [record for _, record in json_values(read_text(file), str(file))]
    return not any(isinstance(r, dict) and r.get("problem", problem) != problem for r in records)


def _draw(trial: Trial, chart: Path) -> None:
    from ...formats.gantt import write_gantt

    results = [result for result in (trial.answer, trial.best) if result and result.schedule]
    if results:
        write_gantt(trial.instance, [(headline(r), r.schedule) for r in results], chart)
    else:
        chart.unlink(missing_ok=True)  # It would show an earlier failure.
