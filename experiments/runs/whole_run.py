"""One run of a plan, from locking its folder to writing its tables."""

import sys
from collections.abc import Callable
from contextlib import AbstractContextManager
from datetime import UTC, datetime
from pathlib import Path

from ...formats.output import check_output
from ...problems.errors import InputError
from ...problems.json_data import Data
from ...verification.catalogue import loaded_plugins
from ...verification.workers import Lost, Task
from ...verification.workers.progress import progress_bar
from ..execution.dispatcher import Runner, Workers
from ..execution.worker_tasks import check_usable
from ..store import FILE_NAME
from ..store.result_files import Folder
from ..store.writing import Recorder
from ..study.fingerprints import versions
from ..study.plan import Plan
from .outcome import Outcome, as_markdown, summarise

_FAULT_COLUMNS = ["variant", "instance", "method", "fault", "detail", "claim", "file"]
_HOLDS = {"study": "a study's results", "verify": "the results of `schedcheck verify`"}


def conduct(
    plan: Plan,
    out: Path | None,
    hired: AbstractContextManager[Workers],
    progress: bool,
    afterwards: Callable[[], object] = lambda: None,
) -> Outcome:
    """Run a plan on the workers. `afterwards` is called while the folder is still locked."""
    with hired as workers:
        if out is not None:
            check_output(out / FILE_NAME, (".sqlite",))
        _check_methods(plan, workers)
        with Recorder.hold(out) as store:
            folder = _prepare(plan, out, store)
            with progress_bar("instances", plan.count, progress) as show:
                new = Runner(store, workers, show).run(plan)
            store.describe({"finished": _now()})
            outcome = _conclude(store, folder, out)
            if progress and not plan.is_verify:
                print(f"{new:,} of {len(outcome.results):,} results are new.", file=sys.stderr)
            afterwards()
            return outcome


def _check_methods(plan: Plan, workers: Workers) -> None:
    """Ask a worker: it is what must find the solvers, and a user's file may crash on import."""
    for _, value in workers.run([Task(check_usable, (plan.contenders(),))]):
        if isinstance(value, Lost):
            raise InputError(f"the methods cannot be loaded: {value.note}")


def _prepare(plan: Plan, out: Path | None, store: Recorder) -> Folder | None:
    about = _about(plan)
    if (earlier := store.setting("kind")) not in (None, about["kind"]):
        raise InputError(f"holds {_HOLDS[earlier]}; choose another folder", source=str(out))
    if folder := None if out is None else Folder(out, store):
        folder.clear()
    if plan.is_verify:
        store.forget_results()
    store.begin(about)
    return folder


def _about(plan: Plan) -> Data:
    return {
        "kind": "verify" if plan.is_verify else "study",
        "title": plan.study.title,
        "seed": plan.study.seed,
        "study": plan.study.model_dump(exclude_unset=True),
        "plugins": [str(file) for file in loaded_plugins()],
        "tolerances": {p.name: p.tolerance for source, _ in plan.runs for p in source.problems},
        "planned": plan.count,
        "fingerprint": plan.fingerprint(),
        "versions": versions(),
        "started": _now(),
        "finished": None,
    }


def _conclude(store: Recorder, folder: Folder | None, out: Path | None) -> Outcome:
    import pandas as pd

    faults = []
    for case in store.disagreements():
        file = str(folder.save(case)) if folder else ""
        for finding in case.comparison["findings"]:
            claim = case.comparison["claims"].get(finding["method"], "")
            place = {"variant": case.variant, "instance": case.name, "claim": claim, "file": file}
            faults.append(finding | place)
    results = store.results()
    outcome = Outcome(
        summary=summarise(store.cases(), results),
        results=results,
        faults=pd.DataFrame(faults, columns=_FAULT_COLUMNS),
        folder=out,
        _tolerances=store.setting("tolerances"),
    )
    if folder:
        folder.write_results()
        folder.write_summary(as_markdown(outcome, store.about()))
    return outcome


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")
