"""batching for the makespan, as a MILP that counts batches in three stages of time.

Every schedule falls into these stages, of which some may be empty:

    0. the batches that start before the later release, which are all of the other agent;
    1. the batches after those, until one agent has finished;
    2. the rest, which are all of one agent.

Only each agent's last completion matters, so the model needs no order within a stage. Every
schedule meets its conditions, which makes its optimum a lower bound. The reader then fills the
batches with jobs, and the evaluator confirms the cost.
"""

import math
from collections import Counter, defaultdict

from pulp import lpSum

from ...problems.batching import Agent, Batching
from ...problems.schedule import Piece, Schedule
from ..pulp_adapter import Reader, ValueOf
from ..pulp_model import Milp
from .batches import Batches

Batch = tuple[Agent, int, int]
"""An agent, a length and a stage."""


def formulate(model: Milp, instance: Batching) -> Reader:
    jobs_of_kind = Counter((job.agent, int(job.p)) for job in instance.jobs)
    model.reserve(terms=2 * len(jobs_of_kind) ** 2)
    batches = Batches(instance)
    horizon = batches.horizon
    model.reserve(horizon=horizon)
    release = {job.agent: batches.release[j] for j, job in enumerate(instance.jobs)}
    later = max(release.values())
    S = range(3)
    stages = {a: S if release[a] < later else S[1:] for a in release}

    count = {
        (a, length, s): model.whole(f"batches_{a}_{length}_{s}", 0, jobs)
        for (a, length), jobs in jobs_of_kind.items()
        for s in stages[a]
    }
    works = {(a, s): model.binary(f"works_{a}_{s}") for a in release for s in stages[a]}
    end = [model.whole(f"end_{s}", 0, horizon) for s in S]
    finish = {a: model.whole(f"finish_{a}", 0, horizon) for a in release}
    load = {
        (a, s): lpSum(length * count[a, length, s] for b, length in jobs_of_kind if b == a)
        for a, s in works
    }
    busy = [lpSum(load.get((a, s), 0) for a in release) for s in S]

    def batches_needed(a: str, p: int) -> int:
        """How many batches it takes to hold agent a's jobs of length p or more."""
        jobs = sum(number for (b, q), number in jobs_of_kind.items() if b == a and q >= p)
        return math.ceil(jobs / batches.capacity)

    model.require(
        "capacity",
        (
            lpSum(number for (b, q, _), number in count.items() if b == a and q >= p)
            >= batches_needed(a, p)
            for a, p in jobs_of_kind
        ),
    )
    model.require(
        "works_in_stage",
        (number <= jobs_of_kind[a, p] * works[a, s] for (a, p, s), number in count.items()),
    )
    model.require("one_agent_is_last", [lpSum(works[a, 2] for a in release) <= 1])
    model.require("one_batch_at_a_time", (end[s] >= (end[s - 1] if s else 0) + busy[s] for s in S))
    model.require("later_release", [end[1] >= later + busy[1]])
    model.require("finish", (finish[a] >= end[s] - horizon * (1 - works[a, s]) for a, s in works))
    # Implied by the above. It only tightens the relaxation.
    model.require(
        "own_load",
        (finish[a] >= release[a] + lpSum(load[a, s] for s in stages[a]) for a in release),
    )
    if batches.of_b:
        model.require("bound_b", [finish["B"] <= batches.latest[batches.of_b[0]]])
    model.setObjective(finish["A"] + batches.origin)

    def read(value: ValueOf) -> Schedule:
        chosen = [batch for batch, number in count.items() for _ in range(value(number))]
        return _filled(instance, chosen, batches.capacity)

    return read


def _filled(instance: Batching, chosen: list[Batch], capacity: int) -> Schedule:
    """Put the longest jobs into the longest batches, and run the stages one after another."""
    waiting = defaultdict(list)
    for job in sorted(instance.jobs, key=lambda job: job.p):
        waiting[job.agent].append(job)
    filled = []
    for agent, _, stage in sorted(chosen, reverse=True):
        if jobs := waiting[agent][-capacity:]:
            del waiting[agent][-capacity:]
            filled.append((stage, jobs))
    pieces: list[Piece] = []
    for _, jobs in sorted(filled, key=lambda batch: batch[0]):
        start = max(pieces[-1].end if pieces else 0, instance.release(jobs[0].agent))
        pieces += [Piece(job.id, start, start + jobs[-1].p) for job in jobs]
    return Schedule(tuple(pieces))
