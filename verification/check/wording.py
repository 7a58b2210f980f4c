"""A check's outcome in words."""

from collections.abc import Iterable, Sequence

from ...formats.describing import describe_schedule
from ...problems.json_data import to_json
from ...problems.numbers import magnitude, show
from ..catalogue import Variant
from ..search.judging import Trial
from ..search.wording import counted, headline, the_optimum, wrapped
from ..solving.result import Result
from .hunt import Hunt, Tally

_ROUNDING = 1e-4


def describe_failure(trial: Trial, tally: Tally) -> list[str]:
    """Say what went wrong, on which instance, with both answers and who vouches for ours."""
    jobs = counted(trial.instance.n, "job")
    lines = [*wrapped([f"FAIL: on this instance of {jobs}, your algorithm {trial.detail}."]), ""]
    lines += [f"  {to_json(trial.instance.to_dict())}", ""]
    for result in filter(None, (trial.answer, trial.best)):
        lines.append(headline(result))
        lines += [f"  {line}" for line in _schedule_lines(result)]
    return [*lines, "", *wrapped([_confirmation(trial), *_hints(trial, tally), *tally.notes])]


def describe_search(hunt: Hunt, variants: Sequence[Variant], seconds: float) -> list[str]:
    """Say how a search without a failure ended, and what it covered."""
    tally, ratio = hunt.tally, hunt.judge.ratio
    decided = counted(tally.decided.total(), "instance")
    if tally.doubts or not tally.decided:
        why = "a disagreement could not be settled" if tally.doubts else "no answer was compared"
        lines = [f"UNDECIDED: {why}."]
    else:
        lines = [f"PASS: no counterexample in {decided} of up to {counted(tally.largest, 'job')}."]
    lines += [f"  {number:>9,} {source}" for source, number in tally.decided.most_common()]
    remarks = [*_coverage(hunt, variants, seconds), *tally.notes]
    for doubt in tally.doubts:
        findings = "; ".join(map(str, doubt.comparison.findings))
        remarks.append(f"On {to_json(doubt.instance.to_dict())}: {findings}.")
    lines += wrapped(remarks)
    if ratio is not None and tally.worst_ratio is not None and hunt.frontier.worst:
        lines.append(f"Worst ratio {float(tally.worst_ratio):.6g} (allowed: {show(ratio)}), on")
        lines.append(f"  {to_json(hunt.frontier.worst.to_dict())}")
    return lines


def _coverage(hunt: Hunt, variants: Sequence[Variant], seconds: float) -> Iterable[str]:
    tally, frontier = hunt.tally, hunt.frontier
    if tally.decided:
        checked = f", and {tally.spot_checked:,} with a model too" if tally.spot_checked else ""
        yield f"In {seconds:.3g} s, all were compared with {hunt.judge.methods[0]}{checked}."
    if tally.decided and not tally.with_schedule:
        yield "Your algorithm gave no schedules, so only its values were checked."
    if frontier.exhausted_sizes and frontier.trusts_earlier_answers:
        scopes = "; ".join(dict.fromkeys(v.tiny_scope for v in variants if v.tiny_scope))
        yield f"Complete up to {counted(max(frontier.exhausted_sizes), 'job')} within: {scopes}."
    if tally.outside_assumptions:
        yield f"Left out, as outside the assumptions: {tally.outside_assumptions:,}."
    if tally.undecided:
        yield f"Left out, for want of an answer or a proved optimum: {tally.undecided:,}."


def _schedule_lines(result: Result) -> list[str]:
    return [] if result.schedule is None else describe_schedule(result.schedule, limit=30)


def _confirmation(trial: Trial) -> str:
    if not trial.proofs:
        return "No method proved the optimum in time; the fault does not depend on it."
    names = " and ".join(result.method for result in trial.proofs)
    fact = the_optimum(trial.proofs[0]).capitalize()
    return f"{fact}, by {names}{' independently' if len(trial.proofs) > 1 else ' alone'}."


def _hints(trial: Trial, tally: Tally) -> Iterable[str]:
    yours, best = trial.answer.claimed, trial.best and trial.best.value
    if trial.fault == "hang":
        yield "If your algorithm is merely slow, raise --call-limit or lower --max-jobs."
    elif yours and best and 0 < magnitude(yours - best) < _ROUNDING * magnitude(best):
        yield "The values are very close: if you round or print few digits, give at least 12."
    if trial.ratio is not None and tally.worst_ratio is not None and trial.fault == "ratio":
        here, worst = float(trial.ratio), float(tally.worst_ratio)
        yield f"The ratio here is {here:.6g}; the worst seen is {worst:.6g}."
