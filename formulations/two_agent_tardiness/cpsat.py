"""two-agent-tardiness as a CP-SAT model: by moments while that fits, and else by order."""

from ...problems.answer import Answer, Options
from ...problems.two_agent_tardiness import TwoAgentTardiness
from ..cpsat_adapter import CpSat, Reader, solve_cpsat
from . import by_moments, by_order
from .machine_time import MachineTime


def solve(instance: TwoAgentTardiness, options: Options) -> Answer:
    return solve_cpsat(formulate, instance, options)


def formulate(model: CpSat, instance: TwoAgentTardiness) -> Reader:
    model.reserve(terms=5 * instance.n * (instance.n + len(instance.windows)))
    time = MachineTime(instance)
    dearest = sum(w * time.tardiness(j, [time.horizon])[0] for j, w in enumerate(time.w))
    model.reserve(horizon=time.horizon, cost=dearest)
    if model.budget.favours_time_index(instance.n, by_moments.terms(time)):
        return by_moments.formulate(model, time)
    return by_order.formulate(model, time)
