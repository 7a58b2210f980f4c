"""two-agent-tardiness by enumeration: every priority order, each job taking the first free time.

That covers an optimum: with any schedule's order of completion as priorities, no job ends later.
"""

from collections.abc import Iterator, Sequence

from ...problems.answer import Answer, Options
from ...problems.numbers import Number
from ...problems.rules import jobs_in_order
from ...problems.schedule import Piece, Schedule
from ...problems.two_agent_tardiness import TardinessJob, TwoAgentTardiness
from .cheapest import cheapest
from .free_time import Span, first_free_time


def solve(instance: TwoAgentTardiness, options: Options) -> Answer:
    return cheapest(_orders(instance.jobs, sorted(instance.windows), 0, ()), Schedule, options)


def from_order(instance: TwoAgentTardiness, orders: Sequence[Sequence[str]]) -> Schedule:
    """The order gives the priorities: a job interrupts those that come after it."""
    busy: list[Span] = sorted(instance.windows)
    pieces: list[Piece] = []
    for job in jobs_in_order(instance.jobs, orders):
        spans = first_free_time(job.r, job.p, busy)
        busy = sorted(busy + spans)
        pieces += (Piece(job.id, start, end) for start, end in spans)
    return Schedule(tuple(pieces))


def _orders(
    waiting: tuple[TardinessJob, ...], busy: list[Span], cost: Number, pieces: tuple[Piece, ...]
) -> Iterator[tuple[Number, tuple[Piece, ...]]]:
    if not waiting:
        yield cost, pieces
    for index, job in enumerate(waiting):
        spans = first_free_time(job.r, job.p, busy)
        yield from _orders(
            waiting[:index] + waiting[index + 1 :],
            sorted(busy + spans),
            cost + job.w * max(0, spans[-1][1] - job.d),
            (*pieces, *(Piece(job.id, start, end) for start, end in spans)),
        )
