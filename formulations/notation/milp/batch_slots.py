"""Batches: each job goes into one of n slots, which run one after another and may be empty."""

from collections.abc import Iterator
from itertools import accumulate, pairwise, product

from pulp import lpSum

from ....problems.schedule import Piece
from ...pulp_adapter import ValueOf
from .work import Work


class BatchSlots(Work):
    def state(self) -> None:
        model, instance, horizon = self.model, self.instance, self.horizon
        J = K = self.jobs
        jobs, completion, cells = instance.jobs, self.completion, list(product(J, K))
        self.is_serial = instance.name.has("s-batch")
        at = self.at = [[model.binary(f"at_{j}_{k}") for k in K] for j in J]
        used = [model.binary(f"used_{k}") for k in K]
        end = self.end = [model.whole(f"end_{k}", 0, horizon) for k in K]
        if self.is_serial:
            length = [lpSum(jobs[j].p * at[j][k] for j in J) for k in K]
        else:
            length = [model.whole(f"length_{k}", 0, max(job.p for job in jobs)) for k in K]
            model.require("longest_job", (length[k] >= jobs[j].p * at[j][k] for j, k in cells))
        start = [end[k] - length[k] for k in K]

        model.require("one_batch", (lpSum(at[j]) == self.runs[j] for j in J))
        model.require("used", (at[j][k] <= used[k] for j, k in cells))
        # Empty slots take no time, so they can all come last.
        model.require("not_empty", (used[k] <= lpSum(at[j][k] for j in J) for k in K))
        model.require("empty_last", (first >= second for first, second in pairwise(used)))
        model.require(
            "one_at_a_time",
            (start[k] >= (end[k - 1] if k else 0) + instance.setup * used[k] for k in K),
        )
        model.require("release", (start[k] >= jobs[j].r * at[j][k] for j, k in cells if jobs[j].r))
        if instance.capacity is not None and instance.capacity < sum(job.size for job in jobs):
            model.require(
                "capacity",
                (
                    lpSum(jobs[j].size * at[j][k] for j in J) <= instance.capacity * used[k]
                    for k in K
                ),
            )
        # A job in slot k or a later one is not complete before slot k ends.
        model.require(
            "completion",
            (completion[j] >= end[k] - horizon * (1 - lpSum(at[j][k:])) for j, k in cells),
        )
        if not instance.name.is_regular:
            model.require(
                "not_later",
                (completion[j] <= end[k] + horizon * lpSum(at[j][k + 1 :]) for j, k in cells),
            )
        # Implied: a job waits for its release, and for at least one job in each earlier slot.
        waits = list(
            accumulate(sorted(instance.setup + job.p for job in jobs), initial=instance.setup)
        )
        model.require(
            "job_length",
            (
                completion[j] >= lpSum((max(jobs[j].r, waits[k]) + jobs[j].p) * at[j][k] for k in K)
                for j in J
            ),
        )
        shared = 1 if self.is_serial else 0
        model.require(
            "precedence",
            (
                lpSum(at[j][: k + 1]) <= lpSum(at[i][: k + shared])
                for (i, j), k in product(self.arcs(), K)
            ),
        )
        self.loads = [end[-1]]

    def pieces(self, value: ValueOf) -> Iterator[Piece]:
        for k, end in enumerate(map(value, self.end)):
            batch = [self.instance.jobs[j] for j in self.jobs if value(self.at[j][k])]
            times = [job.p for job in batch]
            for job in batch:
                yield Piece(job.id, end - (sum(times) if self.is_serial else max(times)), end)
