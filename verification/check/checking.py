"""`check` and `assert_correct`: checking the arguments, running the search, and reporting."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...problems import clock
from ...problems.errors import InputError
from ...problems.instance import Instance
from ...problems.numbers import Number, exact
from ..catalogue import Method, Problem, Variant, find_variants
from ..search.judging import Judge, Trial
from ..solving.cross_checking import checking_methods
from ..user_code.methods import UserFunction, as_function, command_method, function_method
from ..user_code.subject import Subject
from ..workers import Pool
from ..workers.progress import progress_bar
from .counterexample_files import save_failure, saved_instances
from .hunt import Hunt
from .report import CheckReport
from .wording import describe_failure, describe_search

Algorithm = str | UserFunction | Method


def check(
    variant: str,
    algorithm: Algorithm | None = None,
    *,
    command: str | Sequence[str] | None = None,
    assume: str | UserFunction | None = None,
    ratio: float | str | None = None,
    time_limit: float = 30.0,
    call_limit: float | None = None,
    max_jobs: int = 30,
    seed: int = 0,
    solver: str = "highs",
    out: str | Path | None = None,
    progress: bool = False,
) -> CheckReport:
    """Search for an instance on which your algorithm is wrong, and shrink it.

    Parameters
    ----------
    variant
        A variant, or a problem for all of its variants.
    algorithm
        A function of the instance as a dict, `"FILE.py:FUNCTION"`, or a `Method`. A function
        returns the optimal value, None for infeasible, or a result with a schedule.
    command
        Instead, a program that reads an instance as JSON and prints its answer.
    assume
        A predicate of the instance; where it is false, the algorithm is not tried.
    ratio
        Test this approximation guarantee, and not optimality.
    time_limit
        Seconds of search. Shrinking and confirming a failure come on top.
    call_limit
        Seconds after which one call counts as a hang; by default a third of `time_limit`,
        but from 2 to 10.
    max_jobs
        The largest instances to try.
    seed
        The same seed gives the same streams of instances.
    solver
        The MILP solver.
    out
        A folder for counterexamples. Those in it are tried first.
    progress
        Show a bar on standard error.
    """
    pairs = find_variants([variant])
    problem, variants = pairs[0][0], [entry for _, entry in pairs]
    method = _as_method(algorithm, command)
    call_limit = min(max(time_limit / 3, 2.0), 10.0) if call_limit is None else call_limit
    limits = {"time limit": time_limit, "call limit": call_limit, "number of jobs": max_jobs}
    for name, value in limits.items():
        if not 0 < value < math.inf:
            raise InputError(f"the {name} must be a positive number, not {value}")
    max_jobs = min(max_jobs, *(entry.max_jobs or max_jobs for entry in variants))
    judge = Judge(problem, tuple(checking_methods(problem)), _as_ratio(ratio), _as_solver(solver))
    folder = None if out is None else Path(out)
    saved = _saved_for(problem, variants, folder)
    with Pool(1, silent=True) as pool, progress_bar("checking", time_limit, progress) as advance:
        subject = Subject(pool, method, None if assume is None else as_function(assume), call_limit)
        subject.start()
        hunt = Hunt(subject, judge, variants, max_jobs, seed, time_limit)
        started = clock.now()
        failure = hunt.run(saved, advance)
    report = _without_failure(hunt, variants, clock.now() - started)
    return _with_failure(report, failure, hunt, folder) if failure else report


def assert_correct(variant: str, algorithm: Algorithm | None = None, **options: Any) -> CheckReport:
    """Run `check` with the same arguments; raise `AssertionError` unless it passes."""
    __tracebackhide__ = True  # pytest then shows the caller's line.
    report = check(variant, algorithm, **options)
    if not report.passed:
        raise AssertionError(report.explanation)
    return report


def _as_method(algorithm: Algorithm | None, command: str | Sequence[str] | None) -> Method:
    if algorithm is not None and command is None:
        return algorithm if isinstance(algorithm, Method) else function_method(algorithm)
    if command is not None and algorithm is None:
        return command_method(command)
    raise InputError("give either a function, as FILE.py:FUNCTION, or a command")


def _as_ratio(raw: float | str | None) -> Number | None:
    try:
        ratio = None if raw is None else exact(raw)
    except ValueError as error:
        raise InputError(f"the ratio {error}") from None
    if ratio is not None and ratio < 1:
        raise InputError(f"the ratio must be at least 1, not {raw}")
    return ratio


def _as_solver(solver: str) -> str:
    from ...formulations.solvers import require_solver

    require_solver(solver)
    return solver


def _saved_for(
    problem: Problem, variants: Sequence[Variant], folder: Path | None
) -> list[Instance]:
    names = {variant.name for variant in variants}
    instances = [] if folder is None else saved_instances(folder, problem.name)
    return [instance for instance in instances if problem.variant_of(instance) in names]


def _without_failure(hunt: Hunt, variants: Sequence[Variant], seconds: float) -> CheckReport:
    tally = hunt.tally
    return CheckReport(
        verdict="pass" if tally.decided and not tally.doubts else "undecided",
        explanation="\n".join(describe_search(hunt, variants, seconds)),
        searched=dict(tally.decided),
        seconds=seconds,
        worst_ratio=None if tally.worst_ratio is None else float(tally.worst_ratio),
    )


def _with_failure(
    report: CheckReport, failure: Trial, hunt: Hunt, folder: Path | None
) -> CheckReport:
    lines = describe_failure(failure, hunt.tally)
    file = None if folder is None else save_failure(folder, failure, lines)
    if file:
        lines.append(f"Saved as {file}, which the next run tries first.")
    return replace(
        report,
        verdict="fail",
        explanation="\n".join(lines),
        fault=failure.fault,
        counterexample=failure.instance,
        answer=failure.answer,
        reference=failure.best,
        file=file,
    )
