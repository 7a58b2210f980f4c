"""A finer network, whose vertices remember one more job.

Arc a becomes vertex a + 1, except that the arcs into the last vertex still share one. Two arcs in
a row become an arc, unless no useful path takes both, or the jobs now known are better in another
order. So the first refinement compares neighbours, the second compares three jobs in a row, and so
on. That needs true costs: a block with one release, and loads that are not rounded.
"""

from typing import NamedTuple

import numpy as np

from ...problems.clock import Deadline
from ..compiled import inlined, kernel
from .arrays import Ints, P, cost
from .network import Indices, Network, Values, value_at

_PAIRS_PER_CALL = 5_000_000
_BYTES_PER_ARC = 32
_BYTES_PER_VERTEX = 104


class Orders(NamedTuple):
    """What compares orders: jobs with loads for lengths, their ranks, and each load's real end."""

    jobs: Ints
    rank: Ints
    ends: Ints


def pairs(network: Network) -> int:
    """Count the pairs of arcs in a row."""
    return int(np.maximum(1, np.diff(network.first))[network.tail].sum())


def refined(
    network: Network, values: Values, orders: Orders, memory: int, deadline: Deadline
) -> Network | None:
    """Return the finer network, unless time or `memory` bytes for both networks run out."""
    vertices, remembered = int(network.first[-2]) + 2, network.recent.shape[1] + 1
    memory -= (len(network.load) + vertices) * (_BYTES_PER_VERTEX + 8 * remembered)
    most_arcs = pairs(network)
    room = min(most_arcs, memory // _BYTES_PER_ARC - len(network.tail))
    if room <= 0:
        return None
    finer = Network(
        np.zeros(vertices, np.int64),
        np.full((vertices, remembered), -1, np.int32),
        np.zeros(vertices + 1, np.int64),
        np.empty(room, np.int32),
        np.empty(room, np.int32),
        np.empty(room, np.int64),
    )
    through = np.empty_like(network.cost)
    arcs, chunk = 0, 1 + len(network.load) * _PAIRS_PER_CALL // most_arcs
    for first in range(1, len(network.load), chunk):
        stop = min(len(network.load), first + chunk)
        arcs = _refine(network, values, orders, first, stop, through, finer, arcs)
        if arcs < 0 or deadline.expired():
            return None
    return finer.front(vertices)


@kernel
def _refine(
    network: Network,
    values: Values,
    orders: Orders,
    low: int,
    high: int,
    through: Ints,
    finer: Network,
    arcs: int,
) -> int:
    """Refine the arcs into a range of vertices; return the new number of arcs, or -1 if too many.

    `through[arc]` gets the best value of a path that ends with the arc.
    """
    load, recent, first, tail, job, costs = network
    prices, ahead, behind, limit = values
    new_load, new_recent, new_first, new_tail, new_job, new_costs = finer
    for vertex in range(low, high):
        for arc in range(first[vertex], first[vertex + 1]):
            source, added, new = tail[arc], job[arc], min(arc + 1, len(new_load) - 1)
            if arcs + max(1, first[source + 1] - first[source]) > len(new_tail):
                return -1
            new_load[new], new_recent[new, -1] = load[vertex], added
            for place in range(recent.shape[1]):
                new_recent[new, place] = recent[source, place]
            own = costs[arc] - prices[added]
            through[arc] = value_at(ahead, source, added) + own
            room = limit - value_at(behind, vertex, added) - own
            # No arc leads into the first vertex, so "arc -1" stands for the new first vertex.
            for before in range(first[source] - (source == 0), first[source + 1]):
                if before >= 0 and through[before] > room:
                    continue
                if new_recent[before + 1, 0] >= 0 and _is_dominated(
                    orders, new_recent, before + 1, added, load[vertex]
                ):
                    continue
                new_tail[arcs], new_job[arcs], new_costs[arcs] = before + 1, added, costs[arc]
                arcs += 1
            new_first[new + 1] = arcs
    return arcs


@inlined
def _is_dominated(orders: Orders, recent: Indices, vertex: int, last: int, load: int) -> bool:
    """Say whether a vertex's recent jobs, and then `last`, cannot be part of the chosen optimum.

    They cannot if a job repeats, or if it pays to move the first to the end, to move the last to
    the front, or to swap the two. Moves within fewer jobs were tried in coarser networks. A move
    that leaves the cost as it is pays if it brings a job of higher rank to the end.
    """
    jobs, rank, ends = orders
    head = recent[vertex, 0]
    head_length, last_length = jobs[head, P], jobs[last, P]
    now = cost(jobs, last, ends[load])
    head_moved = swapped = cost(jobs, head, ends[load])
    last_moved, time = 0, load - last_length
    for place in range(recent.shape[1] - 1, 0, -1):
        job = recent[vertex, place]
        now += cost(jobs, job, ends[time])
        head_moved += cost(jobs, job, ends[time - head_length])
        last_moved += cost(jobs, job, ends[time + last_length])
        swapped += cost(jobs, job, ends[time + last_length - head_length])
        time -= jobs[job, P]
    now += cost(jobs, head, ends[time])
    in_front = cost(jobs, last, ends[time + last_length - head_length])
    swapped += in_front
    head_moved += cost(jobs, last, ends[load - head_length])
    last_moved += in_front + cost(jobs, head, ends[time + last_length])
    head_pays = min(head_moved, swapped) < now + (rank[head] > rank[last])
    last_pays = last_moved < now + (rank[recent[vertex, -1]] > rank[last])
    return bool((head == last) | head_pays | last_pays)
