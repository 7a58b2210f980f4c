"""What a worker process does for a study: solve, settle a disagreement, and shrink it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ...formulations.solvers import require_solver
from ...problems.answer import Answer, Options
from ...problems.errors import HandOver, OutsideAssumptions
from ...problems.instance import Instance
from ...problems.json_data import Data
from ...problems.schedule import Schedule
from ...verification.catalogue import Method, find_problem, resolve
from ...verification.instances.shrinking import shrink
from ...verification.solving.comparison import KNOWN, Comparison, compare
from ...verification.solving.cross_checking import settle
from ...verification.solving.one_method import run_method
from ...verification.solving.result import Result
from ...verification.user_code.methods import FunctionCall, load_function
from ..store.schema import pack
from ..study.contenders import Contender
from ..study.fingerprints import machine

_SECONDS_PER_TRY = 2.0
_CHEAP_FOR_BRUTE_FORCE = 4
_EASY_FOR_MODELS = 10
_LONGEST_WARM_UP_SECONDS = 5.0

# By method and variant, what this process has run, so that whatever it set up or compiled lasts.
_warm: dict[tuple[str, str], Method | None] = {}


def check_usable(contenders: Sequence[Contender]) -> None:
    """Raise `InputError` for a function that does not import, or a solver that is missing."""
    for contender in contenders:
        if contender.own and isinstance(contender.own.solve, FunctionCall):
            load_function(contender.own.solve.function)
        if contender.solver:
            require_solver(contender.solver)


def solve_one(instance: Instance, variant: str, contender: Contender) -> tuple[bytes, str]:
    """Return a packed result and the machine that it was timed on."""
    result = _run_warm(instance, variant, contender)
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


def _run_warm(instance: Instance, variant: str, contender: Contender) -> Result:
    """A method's first call in a process pays for imports and caches, so time a second one.

    The warm-up is on the same instance: on another, a hang or a crash would be laid at this one.
    """
    key = (contender.fingerprint, variant)
    if key in _warm:
        return _run(instance, replace(contender, own=_warm[key]), contender.options)
    first = _run(instance, contender, contender.options)
    if first.failure:
        return first
    _warm[key] = contender.own
    # Both calls must fit in the one time limit.
    if first.seconds > min(_LONGEST_WARM_UP_SECONDS, contender.time_limit / 3):
        return first
    second = _run(instance, contender, contender.options)
    return first if second.failure else replace(first, seconds=second.seconds)


def _run(instance: Instance, contender: Contender, options: Options) -> Result:
    stem = contender.method.partition(":")[0]
    method = contender.own or find_problem(instance.problem).method(stem)
    options = replace(options, solver=contender.solver or options.solver)
    if contender.is_optional:
        method = replace(method, solve=partial(_without_handing_over, method))
    result = run_method(instance, contender.name, options, method)
    if contender.is_optional and method.kind == "brute" and result.failure == "refused":
        return replace(result, failure="not-applicable")
    return result


def _without_handing_over(method: Method, instance: Instance, options: Options) -> Answer:
    """The method that it would hand over to runs anyway, and twice would prove nothing more."""
    try:
        answer: Answer = resolve(method.solve)(instance, options)
    except HandOver as request:
        raise OutsideAssumptions(f"would hand its work to {request.method}") from None
    return answer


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
