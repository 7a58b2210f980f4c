"""The public instances of the speed benchmark, with their known optima."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ...formats.text import read_text
from ...problems.errors import InputError
from ...problems.instance import Instance
from ...problems.numbers import Value
from ...verification.instances.loading import load, load_all

Known = list[tuple[Instance, Value]]
_KNAPSACK = "knapPI_3_10000_1000_1"
_LARGE = "weighted-tardiness-large"


class PublicSet(NamedTuple):
    label: str
    problem: str
    target: float
    load: Callable[[], Known]
    record_seconds: Sequence[float] = ()
    """What SiPS took on each instance."""


def public_sets(data: Path | None) -> list[PublicSet]:
    """Return the sets whose folders are in `data`."""
    if data is None:
        return []
    by_folder = {
        "knapsack": (_KNAPSACK, "outsourcing", 2.0, _knapsack),
        "total-tardiness": ("public total tardiness", "two-agent-tardiness", 0.2, _total_tardiness),
        "weighted-tardiness": ("OR-Library wt40", "two-agent-tardiness", 30.0, _wt40),
    }
    found = [
        PublicSet(label, problem, target, partial(read, data / folder))
        for folder, (label, problem, target, read) in by_folder.items()
        if (data / folder).is_dir()
    ]
    if (data / _LARGE).is_dir():
        found += _large_sets(data / _LARGE)
    if not found:
        folders = ", ".join([*by_folder, _LARGE])
        raise InputError(f"has none of the folders {folders}", source=str(data))
    return found


def _large_sets(folder: Path) -> list[PublicSet]:
    """Return a set per size. A line of answers.tsv is like `wt100_002 6170 0.663`."""
    by_size: dict[str, list[list[str]]] = {}
    for row in map(str.split, read_text(folder / "answers.tsv").splitlines()):
        if len(row) >= 3:
            by_size.setdefault(row[0].partition("_")[0], []).append(row)
    return [
        PublicSet(
            f"weighted tardiness, {size}",
            "two-agent-tardiness",
            30.0,
            partial(_large, folder, rows),
            [float(row[2]) for row in rows],
        )
        for size, rows in by_size.items()
    ]


def _large(folder: Path, rows: list[list[str]]) -> Known:
    return [
        (load(folder / f"{name}.dat", problem="two-agent-tardiness", layout="n; p d w"), int(best))
        for name, best, *_ in rows
    ]


def answers(folder: Path) -> dict[str, str]:
    rows = (line.split() for line in read_text(folder / "answers.tsv").splitlines())
    return {row[0]: row[1] for row in rows if len(row) == 2}


def _knapsack(folder: Path) -> Known:
    instance = load(folder / _KNAPSACK, format="knapsack")
    profits = sum(job["q"] for job in instance.to_dict()["jobs"])
    return [(instance, profits - int(answers(folder)[_KNAPSACK]))]


def _total_tardiness(folder: Path) -> Known:
    return [
        (load(folder / f"{name}.dat", format="total-tardiness"), int(optimum))
        for name, optimum in answers(folder).items()
        if name.endswith("#100")
    ]


def _wt40(folder: Path) -> Known:
    instances = load_all(folder / "wt40.txt", format="orlib-wt")
    return list(zip(instances, map(int, read_text(folder / "wtopt40.txt").split()), strict=True))
