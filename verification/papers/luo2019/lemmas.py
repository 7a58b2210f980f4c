"""The lemmas as checks, against an allocation that is found numerically.

Those about a given sequence take the jobs in the instance's order.
"""

import math
from collections.abc import Sequence
from itertools import accumulate, permutations, product

from ....algorithms.resources import published
from ....problems.answer import Answer, Options
from ....problems.numbers import show
from ....problems.resources import TOLERANCE, Resources, evaluate
from ....problems.schedule import Piece, Schedule
from ...claims import optimal

_IDLE_TIMES = (0, 0.5)


def idle_time_never_helps(instance: Resources, *, smallest_first: bool = False) -> str | None:
    """Hold the best schedule without idle time against every order, with idle time or without."""
    by_size = sorted(range(instance.n), key=lambda job: sum(instance.jobs[job].workloads))
    best = _best_in_order(instance, by_size) if smallest_first else _best_schedule(instance)
    if [piece.start for piece in best.pieces] != [0, *(piece.end for piece in best.pieces[:-1])]:
        return "the best schedule has idle time"
    least = evaluate(instance, best)
    for order in permutations(range(instance.n)):
        rival = _best_in_order(instance, order)
        for idle in product(_IDLE_TIMES, repeat=instance.n):
            pieces = tuple(
                Piece(job, start + delay, end + delay)
                for (job, start, end), delay in zip(rival.pieces, accumulate(idle), strict=True)
            )
            cost = evaluate(instance, Schedule(pieces, rival.decisions))
            if cost < least * (1 - TOLERANCE):
                return f"the best schedule of this form costs {show(least)}, another {show(cost)}"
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


def allocation_by_workload(instance: Resources) -> str | None:
    workloads = _workloads(instance)
    share = (instance.budget or 0) * workloads[0] / sum(workloads)
    return _difference("the first resource", share, _best_amounts(instance)[instance.jobs[0].id])


def makespan_of_equal_shares(instance: Resources) -> str | None:
    share = (instance.budget or 0) / instance.n
    total = sum((workload / share) ** instance.k for workload in _workloads(instance))
    return _difference("the makespan", total, _least_cost(instance))


def total_resource_without_k(instance: Resources) -> str | None:
    return _difference("the total", _without_k(instance), sum(_best_amounts(instance).values()))


def least_price_without_k(instance: Resources) -> str | None:
    total = _without_k(instance)
    time = published.equation_10(instance, range(instance.n), total)
    price = (instance.alpha or 0) * time + (instance.beta or 0) * total
    return _difference("the cost", price, _least_cost(instance))


def by_raw_workloads(instance: Resources, options: Options) -> Answer:
    order = min(
        permutations(range(instance.n)),
        key=lambda order: sum(instance.jobs[j].workloads[place] for place, j in enumerate(order)),
    )
    total = instance.budget or published.equation_14(instance, order)
    amounts = published.equation_4(instance, order, total)
    return Answer("optimal", published.schedule_of(instance, order, amounts))


def _workloads(instance: Resources) -> list[float]:
    return [job.workloads[place] for place, job in enumerate(instance.jobs)]


def _without_k(instance: Resources) -> float:
    """Equation (14) without the factor k."""
    k = instance.k
    return published.equation_14(instance, range(instance.n)) / math.pow(k, 1 / (k + 1))


def _difference(what: str, printed: float, found: float) -> str | None:
    if math.isclose(printed, found, rel_tol=TOLERANCE):
        return None
    return f"the formula gives {show(printed)} for {what}, and a numerical search {show(found)}"


def _best_in_order(instance: Resources, order: Sequence[int]) -> Schedule:
    """Let each job keep its own place's workload everywhere, so that the order is no choice."""
    jobs = [instance.jobs[job] for job in order]
    fixed = [
        {"id": job.id, "workloads": [job.workloads[place]] * instance.n}
        for place, job in enumerate(jobs)
    ]
    amounts = _best_schedule(instance.rescaled(jobs=fixed)).decisions["resources"]
    return published.schedule_of(instance, order, [amounts[job.id] for job in jobs])


def _best_schedule(instance: Resources) -> Schedule:
    schedule = optimal(instance, "brute").schedule
    assert schedule is not None
    return schedule


def _best_amounts(instance: Resources) -> dict[str, float]:
    return dict(_best_in_order(instance, range(instance.n)).decisions["resources"])


def _least_cost(instance: Resources) -> float:
    return evaluate(instance, _best_in_order(instance, range(instance.n)))
