"""Preemption: the jobs are put in order of completion, and their work must fit.

Completion times can be kept exactly if, from each release date to each completion, there is time
for the jobs that lie wholly in between (Horn, "Some simple scheduling algorithms", Naval Research
Logistics Quarterly, 1974). Always running the released job that is first in the order keeps them.
"""

from collections.abc import Iterator
from graphlib import TopologicalSorter
from itertools import combinations

from pulp import lpSum

from ....problems.schedule import Piece
from ...pulp_adapter import ValueOf
from .work import Work


class CompletionOrder(Work):
    def state(self) -> None:
        model, J, runs, completion = self.model, self.jobs, self.runs, self.completion
        p = [job.p for job in self.instance.jobs]
        # A job cannot start before its predecessors are released.
        release = self.release = [int(job.r) for job in self.instance.jobs]
        predecessors = dict(enumerate(self.instance.predecessors))
        for j in TopologicalSorter(predecessors).static_order():
            release[j] = max(release[i] for i in (j, *predecessors[j]))
        dates = sorted(set(release))
        model.reserve(terms=len(dates) * len(J) ** 2 // 3)

        before = {}
        for i, j in combinations(J, 2):
            before[i, j], before[j, i] = self.order(i, j, not self.may_reject)
            if self.may_reject:
                row = before[i, j] + before[j, i] >= runs[i] + runs[j] - 1
                model.addConstraint(row, f"in_order_{i}_{j}")
        model.require(
            "completes_later",
            (
                completion[j] >= completion[i] + 1 - (self.latest[i] + 1) * (1 - x)
                for (i, j), x in before.items()
            ),
        )
        model.require(
            "work_fits",
            (
                completion[j]
                >= (date + p[j]) * runs[j]
                + lpSum(p[i] * before[i, j] for i in J if i != j and release[i] >= date)
                for j in J
                for date in dates
                if date <= release[j]
            ),
        )
        model.require("precedence", (before[arc] >= 1 for arc in self.arcs()))
        self.loads = [lpSum(p[j] * runs[j] for j in J)]

    def pieces(self, value: ValueOf) -> Iterator[Piece]:
        order = sorted(self.jobs, key=lambda j: value(self.completion[j]))
        left = {j: self.instance.jobs[j].p for j in order if value(self.runs[j])}
        now = 0
        while left:
            now = max(now, min(self.release[j] for j in left))
            waiting = list(left)
            place, j = next(pair for pair in enumerate(waiting) if self.release[pair[1]] <= now)
            end = min([now + left[j], *(self.release[i] for i in waiting[:place])])
            yield Piece(self.instance.jobs[j].id, now, end)
            left[j] -= end - now
            now = end
            if not left[j]:
                del left[j]
