"""Results and comparisons in words, as `schedcheck solve` prints them."""

from ...formats.describing import describe_schedule
from ...formats.escaping import printable
from ...formats.text_tables import aligned
from ...problems.numbers import Number, show
from ..catalogue import find_problem
from ..instances.loading import Entry
from ..solving.comparison import Comparison
from ..solving.result import Result

SHOWN_PIECES = 200

_VERDICTS = {
    "agree": "independent methods proved the same answer",
    "disagree": "a method is wrong",
    "undecided": "some method's answer is unproved, or no independent method confirms it",
    "error": "a method failed",
}


def outcome(result: Result) -> str:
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


def in_own_terms(entry: Entry, result: Result) -> Number | None:
    """Give the profit or cost that a public format asks for, if the schedule is valid."""
    is_valid = result.objective is not None
    return (
        entry.terms.value(result.schedule) if entry.terms and result.schedule and is_valid else None
    )


def describe_result(entry: Entry, result: Result, with_schedule: bool) -> list[str]:
    instance = entry.instance
    variant = find_problem(instance.problem).variant_of(instance)
    jobs = f"{instance.n:,} job{'s' if instance.n > 1 else ''}"
    lines = [
        printable(f"{entry.name}: {variant}, {jobs}"),
        f"{result.method}: {outcome(result)} ({result.seconds:.3f} s)",
    ]
    if result.note and result.failure not in ("refused", "not-applicable"):
        lines.append(printable(result.note))
    if entry.terms and (value := in_own_terms(entry, result)) is not None:
        best = f"{entry.terms.best} " if result.status == "optimal" and not result.source else ""
        lines.append(f"{best}{entry.terms.name} {show(value)}")
    if entry.has_optimum:
        lines.append(f"the file's optimum: {_optimum(entry)}")
    if with_schedule and result.schedule is not None:
        lines += ["", *describe_schedule(result.schedule, SHOWN_PIECES)]
    return lines


def describe_comparison(comparison: Comparison, with_schedule: bool) -> list[str]:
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


def better_result(comparison: Comparison) -> Result | None:
    """Return the cheapest valid schedule of another method, if the first method is at fault."""
    first, *others = (*comparison.results, *comparison.referees)
    valid = [result for result in others if result.objective is not None]
    if not comparison.finding(first.method) or not valid:
        return None
    return min(valid, key=lambda result: result.objective or 0)


def contradiction_of_file(entry: Entry, comparison: Comparison) -> str:
    """Say so if the optimum that the file states is not the confirmed one."""
    if not entry.has_optimum or comparison.confirmed is None:
        return ""
    found, problem = comparison.confirmed.value, find_problem(entry.instance.problem)
    if found is None or entry.optimum is None:
        is_same = found is entry.optimum
    else:
        is_same = problem.same(found, entry.optimum)
    proved = "infeasible" if found is None else show(found)
    return "" if is_same else f"the file's optimum is {_optimum(entry)}, but it is proved {proved}"


def doubt_about_file(entry: Entry, result: Result) -> str:
    """Without a cross-check, say so if one method's answer and the file's cannot both be right."""
    problem, found = find_problem(entry.instance.problem), result.objective
    if not entry.has_optimum or result.source or result.failure:
        return ""
    if found is None:
        differs = result.status == "infeasible" and entry.optimum is not None
    else:
        differs = entry.optimum is None or problem.below(found, entry.optimum)
        differs |= result.status == "optimal" and not problem.same(found, entry.optimum or 0)
    answer = "infeasible" if found is None else show(found)
    words = f"the file's optimum is {_optimum(entry)}, but {result.method} finds {answer}"
    return f"{words}; --check tells which is right" if differs else ""


def _optimum(entry: Entry) -> str:
    return "infeasible" if entry.optimum is None else show(entry.optimum)
