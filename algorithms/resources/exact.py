"""resources, solved by one assignment problem and a closed form.

For a fixed sequence the cost is convex in the resources, and least where one more unit saves
every job the same time. That makes a job's resource proportional to its share
`workload**(k/(k+1))`. With S the sum of the shares, the optimum is

    S**(k+1) / budget**k                                  with a budget,
    S * beta * (1 + 1/k) * (alpha*k/beta)**(1/(k+1))      with prices.

Both rise with S, so the best sequence is the assignment of jobs to places with the least S.
O(n^3).
"""

import math

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

from ...problems.answer import Answer, Options
from ...problems.clock import Deadline
from ...problems.errors import Refusal
from ...problems.resources import TOLERANCE, Resources
from ...problems.schedule import Schedule
from .assignment import Assignment, Floats, assign

_SMALLEST, _LARGEST = 1e-80, 1e99
"""Floats between these print within the digits that a schedule may hold."""


def solve(instance: Resources, options: Options) -> Answer:
    k, deadline = instance.k, Deadline(options.time_limit)
    rows = [np.frombuffer(job.workloads.packed) for job in instance.jobs]
    row_at, least_shares = _lightest_places(rows) or assign(
        _shares(rows, k / (k + 1), options.memory_mb), deadline
    )
    order = row_at.tolist()
    workloads = np.array([rows[job][place] for place, job in enumerate(order)])
    with np.errstate(all="ignore"):
        amounts, cost = _allocate(instance, workloads ** (k / (k + 1)))
        times = (workloads / amounts) ** k
        _check_floats(instance, amounts, times, cost)
    ids = [instance.jobs[job].id for job in order]
    resources = dict(zip(ids, amounts.tolist(), strict=True))
    work = zip(ids, times.tolist(), strict=True)
    schedule = Schedule.back_to_back(work, resources=resources)
    if least_shares is None:
        return Answer("optimal", schedule, cost)
    # The cost depends only on the sum of the shares.
    _, bound = _allocate(instance, np.array([least_shares]))
    return Answer("feasible", schedule, cost, min(bound, cost) * (1 - TOLERANCE))


def _lightest_places(rows: list[Floats]) -> Assignment | None:
    """Give every job a place where its workload is least, if that can be done for all at once."""
    lightest = [(row == row.min()).nonzero()[0] for row in rows]
    columns, first = np.concatenate(lightest), np.cumsum([0, *map(len, lightest)])
    # Before scipy 1.15, the matching accepts only 32-bit indices.
    edges = np.ones(len(columns), np.int8), columns.astype(np.int32), first.astype(np.int32)
    places = maximum_bipartite_matching(csr_array(edges, (len(rows), len(rows))), "column")
    return Assignment(np.argsort(places), None) if places.min() >= 0 else None


def _shares(rows: list[Floats], exponent: float, memory_mb: int) -> Floats:
    if (needed := 8 * len(rows) ** 2 >> 20) > memory_mb:
        raise Refusal(
            f"the assignment needs about {needed:,} MB, and the limit is {memory_mb:,} MB; "
            "use fewer jobs"
        )
    shares = np.empty((len(rows), len(rows)))
    for row, out in zip(rows, shares, strict=True):
        np.power(row, exponent, out=out)
    return shares


def _allocate(instance: Resources, shares: Floats) -> tuple[Floats, float]:
    """Return the best resources for jobs with these shares, and the cost by the closed form."""
    k, total = instance.k, shares.sum()
    if instance.budget is not None:
        return shares * (instance.budget / total), float(total * (total / instance.budget) ** k)
    assert instance.alpha is not None
    assert instance.beta is not None
    per_share = (instance.alpha * k / instance.beta) ** (1 / (k + 1))
    return shares * per_share, float(total * instance.beta * (1 + 1 / k) * per_share)


def _check_floats(instance: Resources, amounts: Floats, times: Floats, cost: float) -> None:
    numbers = np.concatenate([amounts, times.cumsum()])
    if not (numbers.min() >= _SMALLEST and numbers.max() <= _LARGEST):
        raise Refusal(
            f"the optimal times or resources lie outside {_SMALLEST:g} to {_LARGEST:g}; "
            "use a smaller k, or units in which workloads and resources are alike in size"
        )
    spent = (instance.alpha or 1) * times.sum() + (instance.beta or 0) * amounts.sum()
    if not math.isclose(spent, cost, rel_tol=TOLERANCE / 10):
        raise Refusal(
            f"k = {instance.k:g} magnifies rounding beyond {TOLERANCE:g}; use a smaller k"
        )
