"""Putting one reading to one case."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ...problems.answer import Options
from ...problems.instance import Instance
from ...problems.numbers import show
from ..catalogue import find_problem, parse_instance
from ..catalogue.problem import Solve
from ..search.confirming import NoOptimum, optimal, optimum
from ..search.judging import trial_of
from ..search.wording import the_optimum
from ..solving.comparison import compare
from ..solving.one_method import score
from ..solving.result import Result
from .kinds import Flaw, Question, Reduction, Source


class Violation(NamedTuple):
    """A failure that is yet to be confirmed."""

    instance: Instance
    fault: str
    detail: str
    answer: Result | None = None


def judge_answer(
    solve: Solve, instance: Instance, against: str = "", *, is_form: bool = False
) -> Violation | None:
    """Hold an answer against the optimum, as `verify` would.

    With `is_form` the answer is the best schedule of some form, and the messages say so.
    """
    answer = score(instance, "paper", solve(instance, Options()))
    best = optimal(instance, against) if against else optimal(instance)
    trial = trial_of(compare(instance, [answer, best]))
    if trial.fault == "crash":
        raise ValueError(f"a reading {answer.note}")
    if trial.fault:
        fault = "unattainable" if trial.fault == "conflict" else trial.fault
        return Violation(instance, fault, in_words(answer, best, is_form), answer)
    if trial.reference_is_wrong:
        raise NoOptimum(str(trial.comparison.finding(best.method)))
    if answer.status not in ("optimal", "infeasible"):
        return Violation(instance, "no-answer", in_words(answer, best, is_form), answer)
    return None


def judge_property(
    check: Callable[[Any], Flaw | str | None], instance: Instance
) -> Violation | None:
    flaw = check(instance)
    if isinstance(flaw, Flaw):
        return Violation(instance, "false", flaw.detail, score(instance, "paper", flaw.answer))
    return None if flaw is None else Violation(instance, "false", flaw)


def judge_reduction(
    claim: Reduction, reduce: Callable[[Source], Question], source: Source
) -> Violation | None:
    is_yes = claim.is_yes(source)
    data, threshold = reduce(source)
    instance = parse_instance(data)
    best = optimum(instance)
    below = find_problem(instance.problem).below
    if is_yes == (best is not None and (threshold is None or not below(threshold, best))):
        return None
    limit = "" if threshold is None else f", and the threshold is {show(threshold)}"
    detail = (
        f"{list(source)} is a {'yes' if is_yes else 'no'} instance of {claim.source}, but "
        f"{the_optimum(optimal(instance))}{limit}"
    )
    return Violation(instance, "yes-becomes-no" if is_yes else "no-becomes-yes", detail)


def in_words(answer: Result, best: Result, is_form: bool = False) -> str:
    if answer.status == "invalid":
        said = f"its schedule breaks a rule ({answer.note})"
    elif answer.status == "infeasible":
        said = "no schedule of this form is feasible" if is_form else "it finds no solution"
    elif answer.value is None:
        said = f"it gives no answer ({answer.note})" if answer.note else "it gives no answer"
    elif is_form and not answer.failure:
        said = f"the best schedule of this form costs {show(answer.value)}"
    else:
        said = answer.note if answer.failure else f"gives {show(answer.value)}"
        said = f"it {said}"
    return f"{said}; {the_optimum(best)}"
