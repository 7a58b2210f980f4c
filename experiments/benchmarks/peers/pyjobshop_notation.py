"""Problems in three-field notation in PyJobShop, with a task for each operation."""

from itertools import pairwise, permutations, product
from typing import Any

from pyjobshop import Model, SolveStatus

from ....problems.answer import Answer, Options
from ....problems.errors import OutsideAssumptions
from ....problems.notation import NotationInstance
from ....problems.schedule import Piece, Schedule

_LACKING = ("pmtn", "p-batch", "s-batch", "rej")
_OBJECTIVES = {
    ("sum", "lateness"): "weight_total_flow_time",
    ("sum", "tardiness"): "weight_total_tardiness",
    ("sum", "late"): "weight_tardy_jobs",
    ("max", "lateness"): "weight_max_tardiness",
    ("max", "tardiness"): "weight_max_tardiness",
}


def solve(instance: NotationInstance, options: Options) -> Answer:
    """The answer has no value, as PyJobShop's objective may differ from ours by a constant."""
    _require_statable(instance)
    limit = options.time_limit or float("inf")
    result = _model(instance).solve(time_limit=limit, display=False, num_workers=options.threads)
    if result.status not in (SolveStatus.OPTIMAL, SolveStatus.FEASIBLE):
        return Answer("infeasible" if result.status == SolveStatus.INFEASIBLE else "unknown")
    owners = (
        job.id for job, steps in zip(instance.jobs, instance.operations, strict=True) for _ in steps
    )
    pieces = tuple(
        Piece(job, task.start, task.end, min(task.resources) + 1)
        for job, task in zip(owners, result.best.tasks, strict=True)
    )
    return Answer(
        "optimal" if result.status == SolveStatus.OPTIMAL else "feasible", Schedule(pieces)
    )


def _require_statable(instance: NotationInstance) -> None:
    name = instance.name
    if lacking := [term for term in _LACKING if name.has(term)]:
        raise OutsideAssumptions(f"the PyJobShop model lacks `{lacking[0]}`")
    if name.environment == "O" and name.has("no-wait"):
        raise OutsideAssumptions("the PyJobShop model lacks `no-wait` in an open shop")
    if len(instance.costs) > 1:
        raise OutsideAssumptions("PyJobShop has one weight for each job, so one kind of cost")
    if any(job.deadline is not None and job.deadline < job.r for job in instance.jobs):
        raise OutsideAssumptions("PyJobShop takes no deadline before a release date")


def _model(instance: NotationInstance) -> Any:
    model, name, [cost] = Model(), instance.name, instance.costs
    is_open = name.environment == "O"
    machines = [model.add_machine() for _ in range(instance.m)]
    is_largest_lateness = (cost.total, cost.measure) == ("max", "lateness")
    # With due dates moved to 0 or before, every job is tardy, and tardiness is lateness.
    shift = max(cost.offsets) if is_largest_lateness else 0
    tasks: list[list[Any]] = []
    visitors: list[list[tuple[int, Any]]] = [[] for _ in machines]
    for j, job in enumerate(instance.jobs):
        deadline = {} if job.deadline is None else {"deadline": job.deadline}
        owner = model.add_job(cost.weights[j], job.r, due_date=cost.offsets[j] - shift, **deadline)
        # In an open shop, an extra machine for each job keeps its operations apart.
        itself = [model.add_machine()] if is_open else []
        tasks.append([model.add_task(owner) for _ in instance.operations[j]])
        for task, operation in zip(tasks[j], instance.operations[j], strict=True):
            for k, duration in operation.items():
                model.add_mode(task, [machines[k - 1], *itself], duration)
                visitors[k - 1].append((j, task))
        follow = model.add_end_at_start if name.has("no-wait") else model.add_end_before_start
        for first, second in () if is_open else pairwise(tasks[j]):
            follow(first, second)
    for j, predecessors in enumerate(instance.predecessors):
        for i in predecessors:
            ends = product(tasks[i], tasks[j]) if is_open else [(tasks[i][-1], tasks[j][0])]
            for first, second in ends:
                model.add_end_before_start(first, second)
    if name.has("sij"):
        for machine, visits in zip(machines, visitors, strict=True):
            for (i, first), (j, second) in permutations(visits, 2):
                model.add_setup_time(machine, first, second, instance.setup_time(i, j))
    if name.has("prmu"):
        for first, second in pairwise(machines):
            model.add_same_sequence(first, second)
    is_makespan = is_largest_lateness and len(set(cost.offsets)) == 1
    goal = "weight_makespan" if is_makespan else _OBJECTIVES[cost.total, cost.measure]
    model.set_objective(**{goal: 1})
    return model
