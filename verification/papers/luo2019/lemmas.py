"""The lemmas as checks, against an allocation that is found numerically.

Those about a given sequence take the jobs in the instance's order.
"""

import math
from itertools import accumulate, product

from ....algorithms.resources import published
from ....problems.numbers import show
from ....problems.resources import TOLERANCE, Resources, evaluate
from ....problems.schedule import Piece, Schedule
from ...search.confirming import optimal

_IDLE_TIMES = (0, 0.5)


def idle_time_never_helps(instance: Resources) -> str | None:
    best = _best_schedule(instance)
    least = evaluate(instance, best)
    for idle in product(_IDLE_TIMES, repeat=instance.n):
        pieces = tuple(
            Piece(job, start + delay, end + delay)
            for (job, start, end), delay in zip(best.pieces, accumulate(idle), strict=True)
        )
        if (cost := evaluate(instance, Schedule(pieces, best.decisions))) < least * (1 - TOLERANCE):
            return f"the idle times {idle} lower the cost from {show(least)} to {show(cost)}"
    return None


def allocation(instance: Resources) -> str | None:
    assert instance.budget is not None
    amounts = published.equation_4(instance, range(instance.n), instance.budget)
    best = _best_amounts(instance)
    differences = (
        _difference(f"the resource of {job.id}", amount, best[job.id])
        for job, amount in zip(instance.jobs, amounts, strict=True)
    )
    return next(filter(None, differences), None)


def makespan(instance: Resources) -> str | None:
    assert instance.budget is not None
    printed = published.equation_10(instance, range(instance.n), instance.budget)
    return _difference("the makespan", printed, _least_cost(instance))


def total_resource(instance: Resources) -> str | None:
    printed = published.equation_14(instance, range(instance.n))
    return _difference("the total resource", printed, sum(_best_amounts(instance).values()))


def least_price(instance: Resources) -> str | None:
    printed = published.least_price(instance, range(instance.n))
    return _difference("the cost", printed, _least_cost(instance))


def _difference(what: str, printed: float, found: float) -> str | None:
    if math.isclose(printed, found, rel_tol=TOLERANCE):
        return None
    return f"the formula gives {show(printed)} for {what}, and a numerical search {show(found)}"


def _in_given_order(instance: Resources) -> Resources:
    """Let each job keep its own place's workload everywhere, so that the order is no choice."""
    jobs = [
        {"id": job.id, "workloads": [job.workloads[place]] * instance.n}
        for place, job in enumerate(instance.jobs)
    ]
    return instance.rescaled(jobs=jobs)


def _best_schedule(instance: Resources) -> Schedule:
    schedule = optimal(instance, "brute").schedule
    assert schedule is not None
    return schedule


def _best_amounts(instance: Resources) -> dict[str, float]:
    return dict(_best_schedule(_in_given_order(instance)).decisions["resources"])


def _least_cost(instance: Resources) -> float:
    fixed = _in_given_order(instance)
    return evaluate(fixed, _best_schedule(fixed))
