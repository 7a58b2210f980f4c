"""Preemption: an optional piece of each job between each release date and the next.

One piece there is enough: moving a job's earlier pieces up to its last one delays no completion.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from ....problems.schedule import Piece
from ...cpsat_adapter import ValueOf
from .jobs import Jobs, Work, indicator


def add(jobs: Jobs) -> Work:
    model, instance = jobs.model, jobs.instance
    periods = list(pairwise([*sorted({int(job.r) for job in instance.jobs}), jobs.horizon]))
    model.reserve(terms=15 * instance.n * len(periods))
    intervals: list[list[Any]] = [[] for _ in periods]
    found, load = [], []
    for j, job in enumerate(instance.jobs):
        start, end = jobs.moment(j, f"start_{j}", job.p), jobs.moment(j, f"end_{j}")
        lengths = []
        for k, (opens, closes) in enumerate(periods):
            if opens < job.r:
                continue
            is_used = model.new_bool_var(f"uses_{j}_{k}")
            length = model.new_int_var(0, min(job.p, closes - opens), f"length_{j}_{k}")
            since = model.new_int_var(opens, closes, f"since_{j}_{k}")
            until = model.new_int_var(opens, closes, f"until_{j}_{k}")
            intervals[k].append(model.new_optional_interval_var(since, length, until, is_used, ""))
            model.add(length == 0).only_enforce_if(~is_used)
            for inside in (length >= 1, start <= since, until <= end):
                model.add(inside).only_enforce_if(is_used)
            lengths.append(length)
            found.append((job.id, since, length))
        load.append(job.p * indicator(jobs.runs[j]))
        model.add(sum(lengths) == load[-1])
        # Implied: a job takes at least its processing time.
        model.add(end >= start + job.p)
        jobs.start.append(start)
        jobs.end.append(end)
    for in_period in intervals:
        model.add_no_overlap(in_period)

    def pieces(value: ValueOf) -> Iterator[Piece]:
        last = None
        for job, since, length in found:
            if value(length):
                piece = Piece(job, value(since), value(since + length))
                if last and (last.job, last.end) == (job, piece.start):
                    piece = piece._replace(start=last.start)
                elif last:
                    yield last
                last = piece
        if last:
            yield last

    return Work([sum(load)], pieces)
