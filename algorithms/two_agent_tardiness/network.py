"""A network whose paths are sequences of jobs, and the kernels that search and prune it.

A vertex stands for a load, the total length of the jobs so far, and for the last few of them. An
arc adds one job and carries its cost. Every order that is still of interest is a path from the
first vertex to the last. Other paths leave jobs out or repeat them, though never twice running.

A path's value is its cost less a price for each job on it. To forbid repeats, a table of values
has three columns per vertex: the best, the job next to the vertex on that path, and the best with
another job there.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..compiled import inlined, kernel, unsigned
from .arrays import Ints
from .scale import NO_PATH

Indices = NDArray[np.int32]

BEST, BEST_JOB, OTHER = range(3)


class Network(NamedTuple):
    """Vertices by rising load. The arcs into vertex v are those from `first[v]` to `first[v + 1]`.

    `recent[v]` holds the last jobs of every path to v, with -1 in front where it has fewer.
    """

    load: Ints
    recent: Indices
    first: Ints
    tail: Indices
    job: Indices
    cost: Ints

    def front(self, vertices: int) -> "Network":
        """Return a copy of the first vertices and their arcs, so that the rest can be freed."""
        load, recent, first, tail, job, cost = self
        arcs = first[vertices]
        by_vertex = load[:vertices].copy(), recent[:vertices].copy(), first[: vertices + 1].copy()
        return Network(*by_vertex, tail[:arcs].copy(), job[:arcs].copy(), cost[:arcs].copy())


class Values(NamedTuple):
    """The best values from the first vertex and to the last. A path above `limit` is useless."""

    prices: Ints
    ahead: Ints
    behind: Ints
    limit: int


@inlined
def value_at(values: Ints, vertex: int, job: int) -> int:
    """Return the best value at a vertex among the paths that `job` may join."""
    return int(values[vertex, OTHER if values[vertex, BEST_JOB] == job else BEST])


@kernel
def search_forward(network: Network, prices: Ints, ahead: Ints, uses: Ints) -> None:
    """Fill in the values from the first vertex, and count each job's uses on the best path."""
    _, _, first, tail, job, cost = network
    ahead[0, BEST], ahead[0, BEST_JOB], ahead[0, OTHER] = 0, -1, 0
    for vertex in range(1, len(ahead)):
        best, best_job, other = NO_PATH, -1, NO_PATH
        for arc in range(unsigned(first[vertex]), unsigned(first[vertex + 1])):
            added = job[arc]
            own = cost[arc] - prices[unsigned(added)]
            value = value_at(ahead, unsigned(tail[arc]), added) + own
            other = other if added == best_job else min(other, max(best, value))
            best_job = added if value < best else best_job
            best = min(best, value)
        ahead[vertex, BEST], ahead[vertex, BEST_JOB], ahead[vertex, OTHER] = best, best_job, other

    vertex, following = len(ahead) - 1, -1
    while vertex and ahead[-1, BEST] < NO_PATH // 2:
        wanted, arc = value_at(ahead, vertex, following), first[vertex]
        while job[arc] == following or (
            value_at(ahead, tail[arc], job[arc]) + cost[arc] - prices[job[arc]] != wanted
        ):
            arc += 1
        vertex, following = tail[arc], job[arc]
        uses[following] += 1


@kernel
def search_backward(network: Network, values: Values) -> None:
    """Lower `behind` to the values to the last vertex, by useful arcs only."""
    _, _, first, tail, job, cost = network
    prices, ahead, behind, limit = values
    behind[-1, BEST] = 0
    for vertex in range(len(behind) - 1, 0, -1):
        for arc in range(first[vertex], first[vertex + 1]):
            source, added = tail[arc], job[arc]
            value = value_at(behind, vertex, added) + cost[arc] - prices[added]
            if value_at(ahead, source, added) + value > limit:
                continue
            best = behind[source, BEST]
            if added != behind[source, BEST_JOB]:
                behind[source, OTHER] = min(behind[source, OTHER], max(best, value))
            if value < best:
                behind[source, BEST], behind[source, BEST_JOB] = value, added


@kernel
def prune(network: Network, values: Values, renamed: Ints) -> int:
    """Move the useful vertices and arcs to the front, and return the number of those vertices."""
    load, recent, first, tail, job, cost = network
    prices, ahead, behind, limit = values
    vertices, arcs, start = 1, 0, 0
    renamed[0] = 0
    for vertex in range(1, len(load)):
        stop = first[vertex + 1]
        for arc in range(start, stop):
            source, added = tail[arc], job[arc]
            around = value_at(ahead, source, added) + value_at(behind, vertex, added)
            if around + cost[arc] - prices[added] <= limit and renamed[source] >= 0:
                tail[arcs], job[arcs], cost[arcs] = renamed[source], added, cost[arc]
                arcs += 1
        start, renamed[vertex] = stop, -1
        if arcs > first[vertices] or vertex == len(load) - 1:
            renamed[vertex], load[vertices], first[vertices + 1] = vertices, load[vertex], arcs
            for place in range(recent.shape[1]):
                recent[vertices, place] = recent[vertex, place]
            vertices += 1
    return vertices


@kernel
def tabulate(network: Network, ahead: Ints, table: Ints) -> None:
    """Lower `table[load, job]` to the best value before the job, if it ends at that load."""
    load, _, first, tail, job, _ = network
    for vertex in range(1, len(load)):
        for arc in range(first[vertex], first[vertex + 1]):
            value = value_at(ahead, tail[arc], job[arc])
            table[load[vertex], job[arc]] = min(table[load[vertex], job[arc]], value)
