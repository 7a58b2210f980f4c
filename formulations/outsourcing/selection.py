"""outsourcing with alpha = 0, where the time at which a job ends costs nothing.

All that is left to decide is which jobs to make. They must fit before the deadline.
"""

from collections.abc import Callable, Sequence
from typing import Any

from ...problems.outsourcing import Outsourcing
from ...problems.schedule import Schedule


def room_of(instance: Outsourcing) -> int:
    """Return how much work can be made."""
    work = sum(job.p for job in instance.jobs)
    return int(work if instance.deadline is None else min(work, instance.deadline))


def read_selection(
    instance: Outsourcing, value: Callable[[Any], int], made: Sequence[Any]
) -> Schedule:
    is_made = list(zip(instance.jobs, map(value, made), strict=True))
    return Schedule.back_to_back(
        ((job.id, job.p) for job, chosen in is_made if chosen),
        outsourced=[job.id for job, chosen in is_made if not chosen],
        due_date=instance.due_date or 0,
    )
