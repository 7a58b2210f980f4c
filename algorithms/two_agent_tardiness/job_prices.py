"""A Lagrangian lower bound on the cost of a block, and of the start of any of its orders.

List a schedule's jobs by completion. Each ends no sooner than the block's start plus the load so
far, nor than it would alone; charge it for the later of the two. The order is then a path in a
`network`. It uses each job once, so whatever the prices, it costs at least the best value of a
path plus all the prices. Three things raise this bound: tuning the prices, pruning the arcs on
which no path can beat a known schedule, and `refinement`.

The network keeps the chosen optimum (see `precedence`) as long as that beats the known schedule.
Long jobs are measured in a coarser unit, rounded down, which keeps the bound valid.
"""

import math

import numpy as np

from ...problems.clock import Deadline
from . import network, refinement
from .arrays import CEILING, D, Floats, Ints, P, W, job_rows, real_ends
from .blocks import Block, Solution, costs_by_priority
from .network import BEST, Network, Values
from .precedence import Precedence
from .scale import MOST_TERMS, NO_PATH, scaled, shift_for, unscaled
from .subgradient import Ascent

_MOST_CELLS = 16_000_000
_CELLS_PER_SQUARED_JOB_COUNT = 1_000
_BYTES_PER_CELL = 56
_BYTES_PER_LOAD = 160
_STEPS_BETWEEN_PRUNINGS = 30
_MOST_PRUNINGS = 12
_SLOW_STEP = 0.5


class JobPrices:
    """A block's network and prices, which hold about `memory` bytes at most.

    Attributes
    ----------
    loads
        The jobs' lengths in the network's unit.
    shift
        The `scale` of costs and prices.
    """

    def __init__(
        self, block: Block, precedence: Precedence, known: Solution, memory: int, deadline: Deadline
    ) -> None:
        self._jobs, self._rank = job_rows(block.tasks), precedence.rank
        n = len(block.tasks)
        most_loads = min(
            _MOST_CELLS // n,
            _CELLS_PER_SQUARED_JOB_COUNT * n,
            memory // (n * _BYTES_PER_CELL + _BYTES_PER_LOAD),
            MOST_TERMS,
        )
        unit = math.gcd(*(task.p for task in block.tasks))
        coarseness = 1 + (block.end - block.start) // unit // max(1, most_loads)
        unit *= coarseness
        self.loads = self._jobs[:, P] // unit
        self.shift = shift_for(known.cost)
        self._has_true_costs = coarseness == 1 and block.has_one_release
        self._ends = real_ends(block, unit, int(self.loads.sum()))
        self._upper = known.cost
        self._network = self._first_network(block, precedence, deadline)
        # Larger steps for longer jobs even out the sizes of the prices.
        sizes = self.loads.astype(float)
        self.ascent = Ascent(self._evaluate, lambda slope: sizes * slope, self._guess(block, known))
        self._spare_memory = memory - 8 * n * len(self._ends)

    @property
    def bound(self) -> int:
        return min(self._upper, unscaled(self.ascent.best, self.shift))

    def tune(self, upper: int, deadline: Deadline) -> None:
        """Raise the bound toward `upper`, and prune, for as long as the gap closes quickly."""
        self._upper = upper
        for _ in range(_MOST_PRUNINGS):
            before = self.bound
            self.ascent.climb(_STEPS_BETWEEN_PRUNINGS, scaled(upper - 1, self.shift), deadline)
            if self.bound == upper or deadline.expired():
                return
            self._prune()
            if 10 * (self.bound - before) <= upper - self.bound and self.ascent.step < _SLOW_STEP:
                return

    def refine(self, most_pairs: int, deadline: Deadline) -> bool:
        """Refine the network if that is valid and it has few pairs of arcs; say whether it was."""
        is_open = self.bound < self._upper and not deadline.expired()
        if not (is_open and self._has_true_costs) or refinement.pairs(self._network) > most_pairs:
            return False
        jobs = np.column_stack([self.loads, self._jobs[:, 1:]])
        orders = refinement.Orders(jobs, self._rank, self._ends)
        finer = refinement.refined(
            self._network, self._values(), orders, self._spare_memory, deadline
        )
        if finer is not None:
            self._network = finer
            self.ascent.restart(self.ascent.prices, _SLOW_STEP)
            self._prune()
        return finer is not None

    def table(self) -> Ints:
        """Return the least value of the jobs before a job, by the load at its end and the job."""
        table = np.full((len(self._ends), len(self.loads)), NO_PATH)
        ahead, _ = self._search(self.ascent.prices)
        network.tabulate(self._network, ahead, table)
        for job in np.flatnonzero(self.loads == 0):
            table[self._network.load, job] = ahead[:, BEST]
        return table

    def _first_network(self, block: Block, precedence: Precedence, deadline: Deadline) -> Network:
        """Return a vertex for each load, and an arc for each job that can end there."""
        loads, ends = self.loads, self._ends
        latest = ends if self._has_true_costs else np.full_like(ends, CEILING)
        possible = precedence.possible_ends(loads, ends, latest, deadline) & (loads > 0)
        head, job = np.nonzero(possible)
        alone = np.array([block.timeline.real(task.r + task.p) for task in block.tasks])
        tardiness = np.maximum(np.maximum(ends[head], alone[job]) - self._jobs[job, D], 0)
        return Network(
            np.arange(len(ends)),
            np.empty((len(ends), 0), np.int32),
            np.append(0, possible.sum(axis=1).cumsum()),
            (head - loads[job]).astype(np.int32),
            job.astype(np.int32),
            scaled(np.minimum(tardiness * self._jobs[job, W], self._upper), self.shift),
        )

    def _guess(self, block: Block, known: Solution) -> Floats:
        """Price a job at what it costs in the known order, and what it makes later jobs cost."""
        prices, weight_behind = {}, 0
        costs = costs_by_priority(known.order, block.timeline)
        for task, own in zip(reversed(known.order), reversed(costs), strict=True):
            weight = task.w if own else 0
            prices[task] = (own + task.p * (weight_behind + weight / 2)) * 2.0**self.shift
            weight_behind += weight
        # A job shorter than the unit is on no path, so it must have no price.
        return np.where(self.loads > 0, [prices[task] for task in block.tasks], 0.0)

    def _search(self, prices: Ints) -> tuple[Ints, Ints]:
        ahead, uses = np.empty((len(self._network.load), 3), np.int64), np.zeros_like(prices)
        network.search_forward(self._network, prices, ahead, uses)
        return ahead, uses

    def _evaluate(self, prices: Ints) -> tuple[int, Ints]:
        ahead, uses = self._search(prices)
        return int(ahead[-1, BEST] + prices.sum()), (self.loads > 0) - uses

    def _values(self) -> Values:
        prices = self.ascent.prices
        ahead, _ = self._search(prices)
        limit = scaled(self._upper - 1, self.shift) - int(prices.sum())
        values = Values(prices, ahead, np.full_like(ahead, NO_PATH), limit)
        network.search_backward(self._network, values)
        return values

    def _prune(self) -> None:
        renamed = np.empty_like(self._network.load)
        self._network = self._network.front(network.prune(self._network, self._values(), renamed))
