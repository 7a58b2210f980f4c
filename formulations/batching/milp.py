"""batching as a MILP, in the form that is strongest for the objective and the size."""

from typing import Any

from ...problems.answer import Answer, Options
from ...problems.batching import Batching
from ..pulp_adapter import Reader, build_milp, solve_milp
from ..pulp_model import Milp
from . import disjunctive, stages, time_indexed


def solve(instance: Batching, options: Options) -> Answer:
    return solve_milp(formulate, instance, options)


def build(instance: Batching) -> Any:
    return build_milp(formulate, instance)


def formulate(model: Milp, instance: Batching) -> Reader:
    if instance.objective == "makespan":
        return stages.formulate(model, instance)
    is_sum = instance.objective == "total-completion"
    if is_sum and model.favours_time_index(instance.n, time_indexed.terms(instance)):
        return time_indexed.formulate(model, instance)
    return disjunctive.formulate(model, instance)
