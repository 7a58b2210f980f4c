"""What the models of batching need to know about an instance."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ...problems.batching import Batching
from ...problems.schedule import Piece, Schedule


class Batches:
    """Each batch is named after its leader: its longest job, and the first of those if tied.

    Times are counted from the first release.
    """

    def __init__(self, instance: Batching) -> None:
        self._jobs = jobs = instance.jobs
        self.origin = int(min(instance.release(job.agent) for job in jobs))
        self.p = [int(job.p) for job in jobs]
        self.release = [int(instance.release(job.agent)) - self.origin for job in jobs]
        # After both releases, idle time only delays jobs.
        self.horizon = max(self.release) + sum(self.p)
        bound_b = max(-1, min(self.horizon, int(instance.bound_b) - self.origin))
        self.latest = [self.horizon if job.agent == "A" else bound_b for job in jobs]
        self.of_a = [j for j, job in enumerate(jobs) if job.agent == "A"]
        self.of_b = [j for j, job in enumerate(jobs) if job.agent == "B"]
        self.capacity = min(instance.capacity or instance.n, instance.n)
        # The makespan is the lateness against a due date of 0.
        is_lateness = instance.objective == "max-lateness"
        due = {j: int(jobs[j].d or 0) if is_lateness else 0 for j in self.of_a}
        first_due = min(due.values())
        self.lateness_offset = self.origin - first_due
        """What to add to a lateness against `due`, which counts from the first due date."""
        self.due = {j: min(d - first_due, self.horizon) for j, d in due.items()}

    def may_lead(self, k: int, j: int) -> bool:
        return self._jobs[k].agent == self._jobs[j].agent and (self.p[k], -k) >= (self.p[j], -j)

    def read_schedule(
        self, value: Callable[[Any], int], joins: Mapping[tuple[int, int], Any], end: Sequence[Any]
    ) -> Schedule:
        ends = [self.origin + value(moment) for moment in end]
        return Schedule(
            tuple(
                Piece(self._jobs[j].id, ends[k] - self.p[k], ends[k])
                for (j, k), chosen in joins.items()
                if value(chosen)
            )
        )
