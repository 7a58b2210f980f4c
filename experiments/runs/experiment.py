"""`experiment`: running or resuming a study."""

from pathlib import Path

from ...problems.errors import InputError
from ...verification.workers import Pool
from ..execution.dask_cluster import Cluster
from ..study.plan import make_plan
from ..study.settings import find_study, read_study
from .outcome import Outcome
from .whole_run import conduct


def experiment(
    study: str | Path,
    out: str | Path | None = None,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    report: bool = True,
    progress: bool = False,
) -> Outcome:
    """Run a study, or the part of it that `out` does not hold yet.

    Parameters
    ----------
    study
        A TOML file, or the name of a study that comes with schedcheck, such as `bao2024`.
    out
        The folder of its results. By default, `schedcheck-NAME` in the working directory.
    workers
        Local worker processes. By default, one per core.
    scheduler
        The address of a Dask scheduler, whose workers then do the work.
    report
        Write the tables and figures at the end.
    progress
        Show a bar on standard error.

    Returns
    -------
    Outcome
        The DataFrames `summary`, `results` and `faults`, and a `verdict`.

    Raises
    ------
    InputError
        For a bad study, before any work starts; for a folder in use; and for a full disk.
    """
    if workers is not None and scheduler is not None:
        raise InputError("give a number of workers or a scheduler, not both")
    file = find_study(study)
    settings = read_study(file)
    try:
        plan = make_plan(
            settings.model_copy(update={"title": settings.title or file.stem}), file.parent
        )
    except InputError as error:
        raise error.within(str(file)) from None
    folder = Path(f"schedcheck-{file.stem}" if out is None else out)

    def write_report() -> None:
        if report:
            from .. import reporting

            reporting.report(folder)

    hired = Pool(workers) if scheduler is None else Cluster(scheduler)
    return conduct(plan, folder, hired, progress, write_report)
