"""`verify`: random instances of every variant, solved by every method and compared."""

import operator
from collections.abc import Iterable
from numbers import Integral
from pathlib import Path
from typing import Any

from ...problems.errors import InputError
from ...verification.catalogue import find_variants
from ...verification.workers import Pool
from ..study.plan import make_plan
from ..study.settings import parse_study
from .outcome import Outcome
from .whole_run import conduct


def verify(
    variants: str | Iterable[str] | None = None,
    *,
    instances: int = 30,
    sizes: int | Iterable[int] | None = None,
    methods: str | Iterable[str] | None = None,
    seed: int = 0,
    time_limit: float = 30.0,
    solver: str = "highs",
    workers: int | None = None,
    out: str | Path | None = None,
    progress: bool = False,
) -> Outcome:
    """Solve random instances by several methods, and say whether they agree.

    Parameters
    ----------
    variants
        Variants, or problems for all of their variants. By default, all.
    instances
        How many of each variant, spread over the sizes.
    sizes
        Numbers of jobs. By default, each variant's own.
    methods
        By default `exact`, `milp`, `cpsat` and `published`, where a variant has them.
    seed
        The same seed gives the same instances.
    time_limit
        Seconds for each method on each instance.
    solver
        The MILP solver.
    workers
        Worker processes. By default, one per core.
    out
        A folder for results.csv, a summary and the disagreeing instances. By default, none.
    progress
        Show a bar on standard error.

    Returns
    -------
    Outcome
        The DataFrames `summary`, `results` and `faults`, and a `verdict`.

    Raises
    ------
    InputError
        For a bad argument, or if `out` holds a study or files that would be overwritten.
    """
    run = {
        "variant": [variant.name for _, variant in find_variants(variants)],
        "instances": _plain(instances),
        "sizes": _plain(sizes),
        "methods": _plain(methods),
    }
    limits = {"seed": _plain(seed), "time_limit": _plain(time_limit), "solver": solver}
    try:
        study = parse_study({"title": "schedcheck verify", **limits, "runs": [run]})
    except InputError as error:
        argument = [key for key in error.location if isinstance(key, str)][-1:]
        raise InputError(error.cause, tuple(argument)) from None
    plan = make_plan(study, Path(), is_verify=True)
    return conduct(plan, None if out is None else Path(out), Pool(workers), progress)


def _plain(value: Any) -> Any:
    """Turn ranges, tuples and NumPy's integers into what a study file would hold."""
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_plain(item) for item in value]
    return operator.index(value) if isinstance(value, Integral) else value
