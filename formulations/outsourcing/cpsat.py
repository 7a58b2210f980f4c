"""outsourcing as a CP-SAT model: positions, or with alpha = 0 a choice of jobs."""

from ortools.sat.python.cp_model import LinearExpr

from ...problems.answer import Answer, Options
from ...problems.outsourcing import Outsourcing
from ..cpsat_adapter import CpSat, Reader, solve_cpsat
from .horizon import horizon_of
from .places import reader
from .selection import read_selection, room_of


def solve(instance: Outsourcing, options: Options) -> Answer:
    return solve_cpsat(formulate, instance, options)


def formulate(model: CpSat, instance: Outsourcing) -> Reader:
    return (_selection if instance.alpha == 0 else _positional)(model, instance)


def _selection(model: CpSat, instance: Outsourcing) -> Reader:
    p = [int(job.p) for job in instance.jobs]
    price = [int(instance.beta * job.q) for job in instance.jobs]
    model.reserve(terms=3 * instance.n, horizon=sum(p), cost=sum(price))
    made = [model.new_bool_var(f"made_{j}") for j in range(instance.n)]
    model.add(LinearExpr.weighted_sum(made, p) <= room_of(instance))
    model.minimize(sum(price) - LinearExpr.weighted_sum(made, price))
    return lambda value: read_selection(instance, value, made)


def _positional(model: CpSat, instance: Outsourcing) -> Reader:
    first, last = horizon_of(instance)
    given = None if instance.due_date is None else int(instance.due_date) - first
    # Times are counted from `first`. No deviation is larger than `span`.
    span = max(last - first, given or 0)
    p = [int(job.p) for job in instance.jobs]
    alpha, price = int(instance.alpha), [int(instance.beta * job.q) for job in instance.jobs]
    model.reserve(
        terms=5 * instance.n**2,
        horizon=max(span, *p),
        cost=alpha * span * instance.n + sum(price),
    )
    model.tuning = {"linearization_level": 2}
    J = K = range(instance.n)

    outsourced = [model.new_bool_var(f"outsourced_{j}") for j in J]
    at = [[model.new_bool_var(f"at_{j}_{k}") for k in K] for j in J]
    used = [model.new_bool_var(f"used_{k}") for k in K]
    end = [model.new_int_var(0, last - first, f"end_{k}") for k in K]
    deviation = [model.new_int_var(0, span, f"deviation_{k}") for k in K]
    due = model.new_int_var(0, span, "due") if given is None else given

    # Made or outsourced.
    for j in J:
        model.add_exactly_one([*at[j], outsourced[j]])
    # One job per place.
    for k in K:
        model.add_exactly_one([*(at[j][k] for j in J), ~used[k]])
    # Symmetry: empty places could be anywhere, so they come last.
    for k in K[1:]:
        model.add_implication(used[k], used[k - 1])
    # One job at a time.
    for k in K:
        model.add(end[k] >= (end[k - 1] if k else 0) + sum(p[j] * at[j][k] for j in J))
    # Earliness and tardiness.
    for k in K:
        model.add(deviation[k] >= due - end[k]).only_enforce_if(used[k])
        model.add(deviation[k] >= end[k] - due).only_enforce_if(used[k])
    model.minimize(alpha * sum(deviation) + sum(price[j] * outsourced[j] for j in J))
    return reader(instance, first, at, end, outsourced, due)
