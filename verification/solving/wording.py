"""Results and comparisons in words, for the terminal and for notebooks."""

from typing import TYPE_CHECKING

from ...formats.describing import describe_schedule
from ...formats.escaping import printable
from ...formats.text_tables import aligned
from ...problems.numbers import show

if TYPE_CHECKING:
    from .comparison import Comparison
    from .result import Result

SHOWN_PIECES = 200

_VERDICTS = {
    "agree": "independent methods proved the same answer",
    "disagree": "a method is wrong",
    "undecided": "some method's answer is unproved, or no independent method confirms it",
    "error": "a method failed",
}


def outcome(result: "Result") -> str:
    """Give a result's status and values in a few words."""
    parts = [str(result.status)]
    if result.failure:
        parts[0] += f" ({result.failure})"
    if result.objective is not None:
        parts.append(f"objective {show(result.objective)}")
    if result.bound is not None and result.status != "optimal":
        parts.append(f"lower bound {show(result.bound)}")
    if result.claimed is not None and (result.objective is None or result.failure):
        parts.append(f"reports {show(result.claimed)}")
    return ", ".join(parts)


def describe_alone(result: "Result") -> list[str]:
    lines = [f"{result.method}: {outcome(result)} ({result.seconds:.3f} s)"]
    lines += [printable(result.note)] if result.note else []
    return lines + (describe_schedule(result.schedule, SHOWN_PIECES) if result.schedule else [])


def describe_comparison(comparison: "Comparison", with_schedule: bool) -> list[str]:
    rows = [("method", "status", "objective", "seconds", "verdict")]
    everyone = (*comparison.results, *comparison.referees)
    for result in everyone:
        verdict = comparison.verdicts.get(result.method, "referee")
        value = "-" if result.value is None else show(result.value)
        status = result.failure or result.status
        rows.append((result.method, status, value, f"{result.seconds:.3f}", verdict))
    lines = aligned(rows, right=(2, 3))
    lines += [
        printable(f"{result.method}: {result.note}")
        for result in everyone[1:]
        if result.note and result.status == "unknown" and not comparison.finding(result.method)
    ]
    skipped = [method for method, verdict in comparison.verdicts.items() if verdict == "skipped"]
    without = f" (without {', '.join(skipped)})" if skipped else ""
    lines += ["", f"{comparison.verdict}{without}: {_VERDICTS[comparison.verdict]}"]
    lines += [printable(f"- {finding}") for finding in comparison.findings]
    if with_schedule and (better := better_result(comparison)) and better.schedule:
        lines += ["", f"{better.method}: {outcome(better)}"]
        lines += describe_schedule(better.schedule, SHOWN_PIECES)
    return lines


def better_result(comparison: "Comparison") -> "Result | None":
    """Return the cheapest valid schedule of another method, if the first method is at fault."""
    first, *others = (*comparison.results, *comparison.referees)
    valid = [result for result in others if result.objective is not None]
    if not comparison.finding(first.method) or not valid:
        return None
    return min(valid, key=lambda result: result.objective or 0)
