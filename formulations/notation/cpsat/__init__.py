"""Any problem in three-field notation as a CP-SAT model, in which all work is intervals.

`jobs` gives each job a start and an end. One of `operations`, `batches` and `preemption` ties
them to intervals on the machines. `CONSTRAINTS` and `objective` then need only the jobs.
"""

from collections.abc import Callable

from ....problems.answer import Answer, Options
from ....problems.notation import NotationInstance
from ....problems.schedule import Schedule
from ...cpsat_adapter import CpSat, Reader, ValueOf, solve_cpsat
from . import batches, operations, preemption
from .jobs import CONSTRAINTS, Jobs, Work
from .objective import objective

_WORK: dict[str, Callable[[Jobs], Work]] = {
    "pmtn": preemption.add,
    "p-batch": batches.add,
    "s-batch": batches.add,
}


def solve(instance: NotationInstance, options: Options) -> Answer:
    return solve_cpsat(formulate, instance, options)


def formulate(model: CpSat, instance: NotationInstance) -> Reader:
    name, jobs = instance.name, Jobs(model, instance)
    work = next((add for term, add in _WORK.items() if name.has(term)), operations.add)(jobs)
    for term, add_constraint in CONSTRAINTS.items():
        if name.has(term):
            add_constraint(jobs)
    model.minimize(objective(jobs, work.loads))

    def read(value: ValueOf) -> Schedule:
        rejected = [
            job.id
            for job, runs in zip(instance.jobs, jobs.runs, strict=True)
            if not all(map(value, runs))
        ]
        return Schedule(
            tuple(work.pieces(value)), {"rejected": rejected} if name.has("rej") else {}
        )

    return read
