"""outsourcing as a MILP: a path through time, positions, or with alpha = 0 a choice of jobs."""

from typing import Any

from pulp import lpSum

from ...problems.answer import Answer, Options
from ...problems.outsourcing import Outsourcing
from ..pulp_adapter import Reader, build_milp, solve_milp
from ..pulp_model import Milp
from . import arc_flow, positional
from .selection import read_selection, room_of


def solve(instance: Outsourcing, options: Options) -> Answer:
    return solve_milp(formulate, instance, options)


def build(instance: Outsourcing) -> Any:
    return build_milp(formulate, instance)


def formulate(model: Milp, instance: Outsourcing) -> Reader:
    if instance.alpha == 0:
        return _selection(model, instance)
    if model.favours_time_index(instance.n, arc_flow.terms(instance)):
        return arc_flow.formulate(model, instance)
    return positional.formulate(model, instance)


def _selection(model: Milp, instance: Outsourcing) -> Reader:
    model.reserve(terms=3 * instance.n, horizon=room_of(instance))
    made = [model.binary(f"made_{j}") for j in range(instance.n)]
    jobs = list(zip(instance.jobs, made, strict=True))
    work = lpSum(job.p * chosen for job, chosen in model.budget.timed(jobs))
    model.require("deadline", [work <= room_of(instance)])
    prices = (instance.beta * job.q * (1 - chosen) for job, chosen in model.budget.timed(jobs))
    model.setObjective(lpSum(prices))
    return lambda value: read_selection(instance, value, made)
