"""two-agent-tardiness as a CP-SAT model: by moments for many short jobs, and else by order."""

from ...problems.answer import Answer, Options
from ...problems.two_agent_tardiness import TwoAgentTardiness
from ..cpsat_adapter import CpSat, Reader, solve_cpsat
from . import by_moments, by_order
from .machine_time import MachineTime

_FEW_JOBS = 12
"""With no more jobs than this, the form by order is the faster one."""


def solve(instance: TwoAgentTardiness, options: Options) -> Answer:
    return solve_cpsat(formulate, instance, options)


def formulate(model: CpSat, instance: TwoAgentTardiness) -> Reader:
    model.reserve(terms=5 * instance.n * (instance.n + len(instance.windows)))
    time = MachineTime(instance)
    dearest = sum(w * time.tardiness(j, [time.horizon])[0] for j, w in enumerate(time.w))
    model.reserve(horizon=time.horizon, cost=dearest)
    has_short_times = time.horizon <= 2 * instance.n**2
    if instance.n > _FEW_JOBS and has_short_times and model.budget.has_room(by_moments.terms(time)):
        return by_moments.formulate(model, time)
    return by_order.formulate(model, time)
