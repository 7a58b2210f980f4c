"""A proof's outcome in words. A proof says exactly which instances it covers."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from ...formats.describing import describe_schedule
from ...problems.instance import Instance
from ...problems.json_data import to_json
from ...problems.numbers import Value
from ..catalogue import Problem
from ..search.wording import counted, headline, the_optimum, wrapped
from .accusing import Accusation
from .cases import LARGE_RATIO
from .definitions import definition_of
from .exploring import Outcome
from .goals import Goal

_CLAIMS = {
    "algorithm": "your function is optimal",
    "lower_bound": "your function is a lower bound on the optimum",
    "upper_bound": "your function is an upper bound on the optimum",
    "every_optimum": "every optimal schedule has the property",
    "some_optimum": "some optimal schedule has the property",
}


def claim(goal: Goal, outcome: Outcome) -> str:
    if goal.kind == "worst":
        return f"the worst ratio of your function is {outcome.proved[-1].tally.worst.ratio}"
    if goal.ratio is None:
        return _CLAIMS[goal.kind]
    ratio = goal.ratio if isinstance(goal.ratio, int | Fraction) else "its ratio"
    return f"your function is within {ratio} of the optimum"


def instances(goal: Goal, outcome: Outcome, variants: Sequence[str]) -> str:
    """Say in one phrase which instances the proved sizes cover, with every limit on the numbers."""
    jobs, digits = len(outcome.proved), outcome.tally.digits
    name = variants[0] if len(variants) == 1 else variants[0].partition("/")[0]
    words = f"every instance of {name} with {'1 job' if jobs == 1 else f'1 to {jobs} jobs'}"
    words += " that meets the assumptions" if goal.assume or outcome.tally.leaves_out else ""
    if digits is not None:
        words += f", in whole numbers up to 10^{digits}"
    else:
        words += ", in whole numbers of any size" if goal.whole_numbers else ", in any real numbers"
    fixed = [
        f"from {' or '.join(_as_set(values) for values in sorted(size.weights))} "
        f"at {counted(size.jobs, 'job')}"
        for size in outcome.proved
        if size.weights
    ]
    return f"{words}, but only with weights {', '.join(fixed)}" if fixed else words


def coverage(
    goal: Goal, outcome: Outcome, problem: Problem, variants: Sequence[str]
) -> Iterator[str]:
    if structures := definition_of(problem).structures(variants):
        yield f"The proof covers {'; '.join(structures)}."
    if len(variants) > 1:
        yield f"It covers the variants {', '.join(variants)}."
    if outcome.tally.digits is not None:
        yield (
            "Your function divides with / or uses floats. Up to that size, rounding cannot change "
            "a comparison, though a quotient in the answer may be rounded in its 16th digit. To "
            "cover all numbers, use fractions.Fraction, as in Fraction(p, w)."
        )
    elif not goal.whole_numbers:
        yield "Numbers count as exact. Rounding is not covered, if you pass decimals as floats."
    if any(size.weights for size in outcome.proved):
        yield (
            "The weights were fixed because products of unknown weights and times were too hard. "
            "All other numbers were unknown."
        )
    if empty := [str(size.jobs) for size in outcome.proved if not size.tally.paths]:
        yield f"No instance meets the assumptions with this many jobs: {', '.join(empty)}."
    is_about_lateness = any("Lmax" in name or "lateness" in name for name in variants)
    if is_about_lateness and (goal.ratio is not None or goal.kind == "worst"):
        yield "A ratio says nothing about the instances whose optimum is negative."


def describe_worst(instance: Instance, attained: bool, value: Value, optimum: Value) -> list[str]:
    how = (
        "This instance attains it"
        if attained
        else "It is only approached, never attained. Close to it"
    )
    return [
        *wrapped([f"{how}: your function gives {value}, and the optimum is {optimum}."]),
        "",
        f"  {to_json(instance.to_dict())}",
        "",
    ]


def describe_failure(
    accusation: Accusation, has_no_ratio: bool, needs_fractions: bool
) -> list[str]:
    instance, detail, answer, best, methods = accusation
    lead = f"FAIL: on this instance of {counted(instance.n, 'job')}, your function {detail}."
    lines = [*wrapped([lead]), "", f"  {to_json(instance.to_dict())}", ""]
    for result in filter(None, (answer, best)):
        lines.append(headline(result))
        if result.schedule is not None:
            lines += [f"  {line}" for line in describe_schedule(result.schedule, limit=30)]
    remarks = []
    if best and methods:
        remarks.append(f"{the_optimum(best).capitalize()}, by {' and '.join(methods)}.")
    if has_no_ratio:
        remarks.append(f"The ratio has no bound: it passes {LARGE_RATIO} and every other number.")
    if needs_fractions:
        remarks.append(
            "No counterexample in whole numbers was found. If your function is meant only for "
            "whole numbers, prove it with --whole-numbers."
        )
    return [*lines, "", *wrapped(remarks)]


def _as_set(values: Sequence[int]) -> str:
    return f"{{{', '.join(map(str, values))}}}"
