"""resources by outer approximation: tangents are added until bound and schedule meet."""

import math
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

from ...problems.answer import Answer, Options
from ...problems.errors import BrokenRule, Refusal
from ...problems.numbers import simplest
from ...problems.resources import TOLERANCE, Resources, evaluate
from ...problems.schedule import Schedule
from ..limits import Budget, OutOfTime
from ..pulp_running import run_solver
from ..solvers import require_solver
from .relaxation import TERMS_PER_CELL, Choice, Relaxation, Tangents

GAP = TOLERANCE / 2
BUILD_SECONDS = 60
PLAIN_COSTS = (1e-2, 1e4)
"""Outside this range, an exported model's costs are scaled by a power of ten."""


class Candidate(NamedTuple):
    cost: float
    schedule: Schedule | None


def solve(instance: Resources, options: Options) -> Answer:
    require_solver(options.solver)
    return _approximate(instance, Budget(options))[0]


def build(instance: Resources) -> Any:
    """Return the last relaxation. It takes solving to find."""
    answer, relaxation = _approximate(instance, Budget(Options(time_limit=BUILD_SECONDS)))
    if relaxation is None or answer.status != "optimal":
        raise Refusal(f"the model's tangents were not complete within {BUILD_SECONDS} s")
    model, unit = relaxation.model, relaxation.cost_unit
    # A solver takes very small costs for 0, and very large ones for infinite.
    if not PLAIN_COSTS[0] <= unit <= PLAIN_COSTS[1]:
        model.cost_factor = simplest(Fraction(10) ** -math.floor(math.log10(unit)))
    model.setObjective(unit * model.cost_factor * model.objective)
    return model


def _approximate(instance: Resources, budget: Budget) -> tuple[Answer, Relaxation | None]:
    budget.require_room(instance.n**2 * TERMS_PER_CELL)
    best, bound = _any_schedule(instance), 0.0
    tangents, relaxation, is_moving, was_stopped = Tangents(), None, True, False
    with suppress(OutOfTime):
        while is_moving and best.cost - bound > GAP * best.cost:
            relaxation = Relaxation(instance, tangents, best.cost, budget)
            run = run_solver(relaxation.model)
            # A solver's own clock can stop it a little before ours does.
            was_stopped = run.status in ("feasible", "unknown")
            if run.status not in ("optimal", "feasible"):
                break
            bound = max(bound, relaxation.lower_bound(run))
            choices = relaxation.solution()
            found = _evaluated(instance, choices)
            is_moving = relaxation.tighten(choices) or found.cost < best.cost * (1 - GAP)
            best = min(best, found, key=lambda candidate: candidate.cost)
    if best.cost - bound <= GAP * best.cost:
        return Answer("optimal", best.schedule, best.cost, bound), relaxation
    stalled = "the solver's precision ran out before its bound met the schedule"
    note = "" if was_stopped or budget.deadline.expired() else stalled
    return Answer("feasible", best.schedule, best.cost, bound, note), relaxation


def _any_schedule(instance: Resources) -> Candidate:
    """The jobs as listed, with equal amounts. It only gives the first model its units."""
    amounts = [instance.budget] if instance.budget else [10.0**e for e in range(-40, 41)]
    found = min(
        (_evaluated(instance, [Choice(j, u) for j in range(instance.n)]) for u in amounts),
        key=lambda candidate: candidate.cost,
    )
    if found.schedule is None:
        raise Refusal(
            "the times are too large or too small to scale a MILP to; "
            "give workloads and resource in closer units, or try the method exact"
        )
    return found


def _evaluated(instance: Resources, choices: list[Choice]) -> Candidate:
    # A solver keeps to the budget only within its tolerance.
    factor = instance.budget / math.fsum(u for _, u in choices) if instance.budget else 1
    jobs = [instance.jobs[j] for j, _ in choices]
    amounts = {instance.jobs[j].id: u * factor for j, u in choices}
    try:
        schedule = Schedule.back_to_back(
            (
                (job.id, (job.workloads[place] / amounts[job.id]) ** instance.k)
                for place, job in enumerate(jobs)
            ),
            resources=amounts,
        )
        cost = evaluate(instance, schedule)
    except (OverflowError, BrokenRule):
        cost = math.inf
    # Otherwise its times are beyond the range of numbers that a schedule can hold.
    return Candidate(cost, schedule) if 0 < cost < math.inf else Candidate(math.inf, None)
