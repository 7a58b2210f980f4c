"""Batches: an optional interval for the batch that each job may lead."""

from collections.abc import Iterator

from ....problems.schedule import Piece
from ...cpsat_adapter import ValueOf
from .jobs import Jobs, Work


def add(jobs: Jobs) -> Work:
    model, instance = jobs.model, jobs.instance
    model.reserve(terms=6 * instance.n**2)
    J, p, setup = range(instance.n), [job.p for job in instance.jobs], int(instance.setup)
    start = jobs.start = [jobs.moment(j, f"start_{j}", p[j]) for j in J]
    end = jobs.end = [jobs.moment(j, f"end_{j}") for j in J]
    # Any job could stand for its batch, so let it be the first of the longest.
    order = sorted(J, key=lambda j: -p[j])
    joins = {
        k: {j: model.new_bool_var(f"joins_{j}_{k}") for j in order[place:]}
        for place, k in enumerate(order)
    }
    for j in J:
        batches = [members[j] for members in joins.values() if j in members]
        model.add_exactly_one([*batches, *(~runs for runs in jobs.runs[j])])
        model.add(start[j] >= setup)
        model.add(end[j] >= start[j] + p[j])

    intervals, load = [], []
    for k, members in joins.items():
        leads = members[k]
        for j, is_member in members.items():
            if j != k:
                model.add_implication(is_member, leads)
                model.add(start[j] == start[k]).only_enforce_if(is_member)
                model.add(end[j] == end[k]).only_enforce_if(is_member)
        if instance.capacity is not None:
            sizes = [int(instance.jobs[j].size) for j in members]
            filled = sum(size * x for size, x in zip(sizes, members.values(), strict=True))
            model.add(filled <= min(int(instance.capacity), sum(sizes)) * leads)
        is_serial = instance.name.has("s-batch")
        length = sum(p[j] * x for j, x in members.items()) if is_serial else p[k] * leads
        size = model.new_int_var(0, jobs.horizon, f"size_{k}")
        model.add(size == setup * leads + length)
        intervals.append(model.new_optional_interval_var(start[k] - setup, size, end[k], leads, ""))
        load.append(size)
    model.add_no_overlap(intervals)

    def pieces(value: ValueOf) -> Iterator[Piece]:
        for j, job in enumerate(instance.jobs):
            if all(map(value, jobs.runs[j])):
                yield Piece(job.id, value(start[j]), value(end[j]))

    return Work([sum(load)], pieces)
