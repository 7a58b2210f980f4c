"""What schedcheck itself costs: starting a command, and running a study's tasks."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from statistics import median

import pandas as pd
import psutil

from ...formats.output import write_text
from ...problems.errors import SchedcheckError
from ...verification.catalogue import BUILT_IN, find_problem
from ...verification.instances.generating import make_instance
from ...verification.instances.loading import save
from .setting import Setting, Tables

_STARTS = 5
_TASKS = 100_000
_STUDY = """
[[runs]]
variant = "{variant}"
sizes = [{n}]
instances = {instances}
methods = {methods}
"""


def measure(setting: Setting) -> Tables:
    with tempfile.TemporaryDirectory() as folder:
        rows = [*_starts(Path(folder), setting), *_studies(Path(folder), setting)]
    table = pd.DataFrame(rows, columns=["measure", "value"])
    return Tables(table, table)


def _starts(folder: Path, setting: Setting) -> Iterator[tuple[str, float]]:
    def warm(*arguments: str | Path) -> float:
        _run(*arguments)
        return median(_run(*arguments)[0] for _ in range(setting.scaled(_STARTS)))

    yield "--help, s", warm("--help")
    for name in (name for name in BUILT_IN if name in setting.problems):
        variant = find_problem(name).variants[-1].name
        file = save(make_instance(variant, 7, seed=setting.seed), folder / "instance.json")
        yield f"solve {name}, 7 jobs, s", warm("solve", file)


def _studies(folder: Path, setting: Setting) -> Iterator[tuple[str, float]]:
    def study(workers: int, **run: object) -> tuple[float, float]:
        out = Path(tempfile.mkdtemp(dir=folder))
        file = write_text(folder / "study.toml", _STUDY.format(**run))
        return _run("experiment", file, "--out", out, "--workers", str(workers), "--no-report")

    def trivial(tasks: int) -> tuple[float, float]:
        methods = ["exact", "brute"]
        return study(1, variant="due-dates", n=1, instances=tasks // 2, methods=methods)

    many = max(20, setting.scaled(_TASKS))
    (short, small), (long, large) = trivial(many // 10), trivial(many)
    yield "a task with its instance and verdict, ms", 1000 * (long - short) / (many - many // 10)
    yield f"memory at {many // 10:,} tasks, MB", small
    yield f"memory at {many:,} tasks, MB", large
    models = {"variant": "outsourcing/fixed", "n": 10, "methods": ["exact", "milp"]}
    one, two = (study(workers, instances=setting.scaled(200), **models)[0] for workers in (1, 2))
    yield "speed-up of 2 workers over 1", one / two


def _run(*arguments: str | Path) -> tuple[float, float]:
    """Return a command's seconds, and the most megabytes that its own process was seen to hold."""
    command = [sys.executable, "-m", "schedcheck", *map(str, arguments)]
    started, peak = time.perf_counter(), 0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, psutil.Process(process.pid).memory_info().rss)
            time.sleep(min(0.1, max(0.002, (time.perf_counter() - started) / 100)))
    if process.returncode:
        raise SchedcheckError(f"schedcheck {arguments[0]} ended with status {process.returncode}")
    return time.perf_counter() - started, peak / 2**20
