"""Telling a paper's known fault from a new one, without running the audit."""

from ...problems.answer import Options
from ...problems.errors import Refusal
from ...problems.instance import Instance
from ..catalogue import find_problem
from ..catalogue.problem import Solve
from ..claims.kinds import Algorithm
from ..solving.comparison import Comparison, compare
from ..solving.one_method import score
from ..solving.result import Result, is_proof
from .lookup import find_claim

_RERUNNING = Options(time_limit=60)


def explained_by(comparison: Comparison, method: str) -> str | None:
    """Return the id of the claim that explains a published method's fault here, or None.

    The claim must document this kind of fault. Its reading as printed must give the very same
    answer, and its last reading, the remedy, the optimum that another method proved. So a slip
    in the steps that they share, or a fault in an algorithm that holds, is not excused.
    """
    instance, proof = comparison.instance, comparison.confirmed or _sound_proof(comparison)
    entry = find_problem(instance.problem).methods.get(method)
    finding = comparison.finding(method)
    result = next((result for result in comparison.results if result.method == method), None)
    if not (proof and finding and result and entry and entry.kind == "published"):
        return None
    claim = find_claim(result.source)
    if not isinstance(claim, Algorithm) or finding.fault not in claim.faults:
        return None
    as_printed, remedy = claim.readings[0].function, claim.readings[-1].function
    again = _rerun(as_printed, instance)
    if again is None or outcome(again) != outcome(result):
        return None
    return claim.id if _is_optimal(_rerun(remedy, instance), proof, instance) else None


def _sound_proof(comparison: Comparison) -> Result | None:
    """Beyond the models' reach one proof must do; the remedy is then the second."""
    sound = (result for result in comparison.results if not comparison.finding(result.method))
    return next((result for result in sound if is_proof(result)), None)


def _rerun(solve: Solve, instance: Instance) -> Result | None:
    try:
        return score(instance, "reading", solve(instance, _RERUNNING))
    except (Refusal, TimeoutError):
        return None


def outcome(result: Result) -> tuple[object, ...]:
    """Return what a method answered, without its name and runtime."""
    return result.status, result.claimed, result.schedule and result.schedule.to_dict()


def _is_optimal(result: Result | None, proof: Result, instance: Instance) -> bool:
    return result is not None and compare(instance, [result, proof]).verdict == "agree"
