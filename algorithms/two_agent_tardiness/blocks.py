"""Busy blocks, the parts into which an instance falls, and schedules given by priority.

Idling while a job waits never helps, so a set of jobs keeps the machine busy in the same blocks
under every sensible schedule, and the blocks are independent. Within one, the order of completion
is all there is to choose: with that order as priorities, no job ends later.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from operator import attrgetter
from typing import NamedTuple

from .timeline import Timeline


class Task(NamedTuple):
    """A job with its release `r` in free time. The due date `d` stays in real time."""

    id: str
    p: int
    r: int
    d: int
    w: int

    def cost(self, real_end: int) -> int:
        return self.w * max(0, real_end - self.d)


@dataclass(frozen=True)
class Block:
    """Tasks, in order of release, that fill the free time from `start` to `end`."""

    tasks: tuple[Task, ...]
    start: int
    end: int
    timeline: Timeline

    @property
    def has_one_release(self) -> bool:
        return self.tasks[-1].r == self.start

    def cost_at_end(self, task: Task) -> int:
        return task.cost(self.timeline.real(self.end))

    def without(self, task: Task) -> list["Block"]:
        return busy_blocks((other for other in self.tasks if other is not task), self.timeline)


class Solution(NamedTuple):
    """A block's tasks by priority, their cost, and a lower bound on the block's optimum."""

    order: Sequence[Task]
    cost: int
    bound: int

    @property
    def proved(self) -> bool:
        return self.bound >= self.cost

    def with_order(self, order: Sequence[Task], timeline: Timeline) -> "Solution":
        """Take another order, unless it costs more."""
        cost = sum(costs_by_priority(order, timeline))
        return self if cost > self.cost else Solution(order, cost, self.bound)

    def with_bound(self, bound: int) -> "Solution":
        """Take in a bound that holds unless this schedule is optimal."""
        return self._replace(bound=max(self.bound, min(self.cost, bound)))


def busy_blocks(tasks: Iterable[Task], timeline: Timeline) -> list[Block]:
    """Split tasks wherever all those released so far are done."""
    groups: list[list[Task]] = []
    ends: list[int] = []
    for task in sorted(tasks, key=attrgetter("r")):
        if not ends or ends[-1] <= task.r:
            groups.append([])
            ends.append(task.r)
        groups[-1].append(task)
        ends[-1] += task.p
    return [
        Block(tuple(group), group[0].r, end, timeline)
        for group, end in zip(groups, ends, strict=True)
    ]


def run_by_priority(order: Sequence[Task]) -> Iterator[tuple[Task, int, int]]:
    """Yield (task, start, end) in free time, always running the first released task of `order`."""
    unreleased = sorted(((task.r, place) for place, task in enumerate(order)), reverse=True)
    left = [task.p for task in order]
    ready: list[int] = []
    time = 0
    while unreleased or ready:
        if not ready:
            time = max(time, unreleased[-1][0])
        while unreleased and unreleased[-1][0] <= time:
            heappush(ready, unreleased.pop()[1])
        running = heappop(ready)
        end = time + left[running]
        while unreleased and unreleased[-1][0] < end:
            release, place = unreleased.pop()
            heappush(ready, place)
            if place < running:
                end = release
        yield order[running], time, end
        left[running] -= end - time
        if left[running]:
            heappush(ready, running)
        time = end


def costs_by_priority(order: Sequence[Task], timeline: Timeline) -> list[int]:
    ends = {task.id: end for task, _, end in run_by_priority(order)}
    return [task.cost(timeline.real(ends[task.id])) for task in order]
