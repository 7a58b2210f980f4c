"""due-dates as a positional CP-SAT model."""

from ...problems.answer import Answer, Options
from ...problems.due_dates import DueDates
from ..cpsat_adapter import CpSat, Reader, solve_cpsat
from .places import places_of, read_schedule


def solve(instance: DueDates, options: Options) -> Answer:
    return solve_cpsat(formulate, instance, options)


def formulate(model: CpSat, instance: DueDates) -> Reader:
    p = [int(job.p) for job in instance.jobs]
    places = places_of(instance)
    # Cutting idle time out of the time axis moves no moment later and no two further apart.
    horizon = sum(p)
    weights = sum(place.alpha + place.beta + place.gamma for place in places)
    model.reserve(terms=4 * instance.n**2, horizon=horizon, cost=weights * horizon)
    model.tuning = {"linearization_level": 2}
    J = K = range(instance.n)

    at = [[model.new_bool_var(f"at_{j}_{k}") for k in K] for j in J]
    end = [model.new_int_var(0, horizon, f"end_{k}") for k in K]
    due = [model.new_int_var(0, horizon, f"due_{g}") for g in range(len(instance.groups))]
    early = [model.new_int_var(0, horizon, f"early_{k}") for k in K]
    tardy = [model.new_int_var(0, horizon, f"tardy_{k}") for k in K]

    # One place per job, and one job per place.
    for j in J:
        model.add_exactly_one(at[j])
    for k in K:
        model.add_exactly_one(at[j][k] for j in J)
    # One job at a time.
    for k in K:
        model.add(end[k] >= (end[k - 1] if k else 0) + sum(p[j] * at[j][k] for j in J))
    # Deviation.
    for k in K:
        model.add(end[k] - due[places[k].group] == tardy[k] - early[k])
    model.minimize(
        sum(
            alpha * early[k] + beta * tardy[k] + gamma * due[group]
            for k, (group, alpha, beta, gamma) in enumerate(places)
        )
    )
    return lambda value: read_schedule(instance, value, at, end, due)
