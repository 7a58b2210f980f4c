"""What a worker process does for a study: solve, settle a disagreement, and shrink it."""

import pickle
from collections.abc import Sequence
from dataclasses import replace

from ...formulations.solvers import require_solver
from ...problems.answer import Options
from ...problems.instance import Instance
from ...problems.json_data import Data
from ...problems.schedule import Schedule
from ...verification.catalogue import find_problem
from ...verification.instances.shrinking import shrink
from ...verification.solving.comparison import Comparison, compare
from ...verification.solving.cross_checking import settle
from ...verification.solving.one_method import run_method
from ...verification.solving.result import Result
from ...verification.user_code.methods import FunctionCall, load_function
from ..store.schema import pack
from ..study.contenders import KNOWN, Contender
from ..study.fingerprints import machine

_SECONDS_PER_TRY = 2.0
_CHEAP_FOR_BRUTE_FORCE = 4
_EASY_FOR_MODELS = 10


def check_usable(contenders: Sequence[Contender]) -> None:
    """Raise `InputError` for a function that does not import, or a solver that is missing."""
    for contender in contenders:
        if contender.own and isinstance(contender.own.solve, FunctionCall):
            load_function(contender.own.solve.function)
        if contender.solver:
            require_solver(contender.solver)


def solve_one(sealed_instance: bytes, sealed_contender: bytes) -> tuple[bytes, str]:
    """Return a packed result and the machine that it was timed on."""
    instance, contender = pickle.loads(sealed_instance), pickle.loads(sealed_contender)
    result = _run(instance, contender, contender.options)
    try:
        return pack(result.to_dict() if result.status != "invalid" else _read(result)), machine()
    except (TypeError, ValueError):
        # A rejected schedule may hold anything at all. Its note names the rule that it breaks.
        return pack(replace(result, schedule=Schedule(())).to_dict()), machine()


def judge(instance: Instance, results: Sequence[Result], options: Options) -> Data:
    """Name the claims that explain the papers' faults; a large instance then needs no referee."""
    if instance.n > _EASY_FOR_MODELS:
        comparison = compare(instance, results)
        if len(claims := _claims(comparison)) == len(comparison.findings):
            return comparison.to_dict() | {"claims": claims}
    comparison = settle(instance, results, options)
    return comparison.to_dict() | {"claims": _claims(comparison)}


def shrink_fault(
    instance: Instance, contenders: Sequence[Contender], judged: Data, tries: int, seconds: float
) -> Data | None:
    """Return a smaller instance with the same fault of the same method, and its comparison."""
    claims, by_name = judged["claims"], {contender.name: contender for contender in contenders}
    findings = [finding for finding in judged["findings"] if finding["method"] in by_name]
    if not findings:
        return None
    target = min(findings, key=lambda finding: finding["method"] in claims)
    culprit, fault = by_name[target["method"]], _kind_of(target["fault"])
    options = replace(culprit.options, time_limit=min(culprit.time_limit, _SECONDS_PER_TRY))
    suspects = {KNOWN, *(finding["method"] for finding in judged["findings"])}
    # A new fault of a paper's algorithm must not shrink into a known one.
    must_stay_new = culprit.kind == "published" and culprit.name not in claims

    def results_on(candidate: Instance) -> list[Result]:
        witnesses = [run_method(candidate, name, options) for name in _witness(candidate, suspects)]
        return [_run(candidate, culprit, options), *witnesses]

    def still_fails(candidate: Instance) -> bool:
        results = results_on(candidate)
        finding = compare(candidate, results).finding(culprit.name)
        if finding is None or _kind_of(finding.fault) != fault:
            return False
        return not (must_stay_new and _claims(settle(candidate, results, options)))

    small = shrink(instance, still_fails, max_tries=tries, seconds=seconds)
    if small == instance:
        return None
    comparison = judge(small, results_on(small), options)
    if comparison["verdicts"][culprit.name] != "disagree":
        return None
    return {"instance": small.to_dict(), "comparison": comparison}


def _run(instance: Instance, contender: Contender, options: Options) -> Result:
    stem = contender.name.partition(":")[0]
    method = contender.own or find_problem(instance.problem).method(stem)
    options = replace(options, solver=contender.solver or options.solver)
    return run_method(instance, contender.name, options, method)


def _read(result: Result) -> Data:
    return Result.from_dict(result.to_dict()).to_dict()


def _claims(comparison: Comparison) -> dict[str, str]:
    methods = find_problem(comparison.instance.problem).methods
    claims = {}
    for finding in comparison.findings:
        if finding.method in methods and methods[finding.method].kind == "published":
            from ...verification.papers.known_faults import explained_by

            if claim := explained_by(comparison, finding.method):
                claims[finding.method] = claim
    return claims


def _witness(instance: Instance, suspects: set[str]) -> list[str]:
    """Pick the cheapest method, if any, that is not under suspicion."""
    is_tiny = instance.n <= _CHEAP_FOR_BRUTE_FORCE
    methods = find_problem(instance.problem).methods
    return [
        name
        for kind in (
            ("algorithm", "brute", "model") if is_tiny else ("algorithm", "model", "brute")
        )
        for name, method in methods.items()
        if method.kind == kind and name not in suspects
    ][:1]


def _kind_of(fault: str) -> str:
    """Against one witness, a value that nothing attains shows as a conflict."""
    return "unattainable" if fault == "conflict" else fault
