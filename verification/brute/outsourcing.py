"""outsourcing by enumeration: every sequence of every subset, at every breakpoint of its cost.

Jobs run without gaps: closing a gap towards the due date moves no job away from it.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, permutations

from ...problems.answer import Answer, Options
from ...problems.numbers import Number, magnitude
from ...problems.outsourcing import Outsourcing, OutsourcingJob
from ...problems.schedule import Schedule
from .cheapest import cheapest

Plan = tuple[Sequence[OutsourcingJob], Number, Number]


def solve(instance: Outsourcing, options: Options) -> Answer:
    def to_schedule(plan: Plan) -> Schedule:
        order, start, due = plan
        outsourced = [job.id for job in instance.jobs if job not in order]
        work = ((job.id, job.p) for job in order)
        return Schedule.back_to_back(work, start, outsourced=outsourced, due_date=due)

    return cheapest(_plans(instance), to_schedule, options)


def _plans(instance: Outsourcing) -> Iterator[tuple[Number, Plan]]:
    all_prices = sum(job.q for job in instance.jobs)
    for count in range(instance.n + 1):
        for order in permutations(instance.jobs, count):
            ends = list(accumulate(job.p for job in order))
            price = instance.beta * (all_prices - sum(job.q for job in order))
            for start, due in _timings(instance, ends or [0]):
                deviation = sum(magnitude(start + end - due) for end in ends)
                yield price + instance.alpha * deviation, (order, start, due)


def _timings(instance: Outsourcing, ends: list[Number]) -> list[tuple[Number, Number]]:
    """Return the (start, due date) pairs at which the cost changes slope or meets a limit."""
    latest = None if instance.deadline is None else instance.deadline - ends[-1]
    if latest is not None and latest < 0:
        return []
    if (due := instance.due_date) is None:
        return [(0, end) for end in ends]
    starts = {0, latest or 0, *(due - end for end in ends)}
    return [(start, due) for start in starts if start >= 0 and (latest is None or start <= latest)]
