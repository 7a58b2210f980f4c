"""batching as a CP-SAT model: an optional interval for the batch that each job may lead."""

from ...problems.answer import Answer, Options
from ...problems.batching import Batching
from ..cpsat_adapter import CpSat, Reader, solve_cpsat
from .batches import Batches


def solve(instance: Batching, options: Options) -> Answer:
    return solve_cpsat(formulate, instance, options)


def formulate(model: CpSat, instance: Batching) -> Reader:
    model.reserve(terms=5 * instance.n**2)
    batches = Batches(instance)
    p, horizon = batches.p, batches.horizon
    model.reserve(horizon=horizon + batches.origin, cost=abs(batches.lateness_offset))
    J = range(instance.n)

    joins = {
        (j, k): model.new_bool_var(f"joins_{j}_{k}") for j in J for k in J if batches.may_lead(k, j)
    }
    end = [model.new_int_var(batches.release[j] + p[j], horizon, f"end_{j}") for j in J]

    # One batch per job.
    for j in J:
        model.add_exactly_one(joins[j, k] for k in J if (j, k) in joins)
    # A batch holds its leader, and its jobs end together.
    for (j, k), chosen in joins.items():
        if j != k:
            model.add_implication(chosen, joins[k, k])
            model.add(end[j] == end[k]).only_enforce_if(chosen)
    # Capacity.
    for k in J:
        model.add(sum(joins[j, k] for j in J if (j, k) in joins) <= batches.capacity * joins[k, k])
    # One batch at a time.
    model.add_no_overlap(
        model.new_optional_fixed_size_interval_var(end[k] - p[k], p[k], joins[k, k], f"batch_{k}")
        for k in J
    )
    # B's bound.
    for j in batches.of_b:
        model.add(end[j] <= batches.latest[j])

    if instance.objective == "total-completion":
        model.minimize(sum(batches.origin + end[j] for j in batches.of_a))
    else:
        worst = model.new_int_var(0, horizon, "worst")
        for j in batches.of_a:
            model.add(worst >= end[j] - batches.due[j])
        model.minimize(worst + batches.lateness_offset)
    return lambda value: batches.read_schedule(value, joins, end)
