"""Better schedules by moving and swapping jobs, with random kicks out of local optima.

A job is charged as if it ended at the block's start plus the load so far. That is its true cost
if the block has one release. Otherwise it is only a guide, and the true cost decides at the end.
"""

import numpy as np

from ...problems.clock import Deadline
from ..compiled import inlined, kernel
from .arrays import Ints, P, cost, job_rows, real, window_rows
from .blocks import Block, Solution

_SWAPS_BY_KICK = (0, 6, 6)
_REACH = 256
"""No job moves by more places at once."""

_PUT_OFF, _SWAP, _BRING_FORWARD = range(3)


def improve(block: Block, known: Solution, deadline: Deadline) -> Solution:
    jobs, windows = job_rows(block.tasks), window_rows(block)
    number = {task: job for job, task in enumerate(block.tasks)}
    random = np.random.default_rng(0)
    for swaps in _SWAPS_BY_KICK:
        order = np.array([number[task] for task in known.order], np.int64)
        for one, other in random.integers(len(order), size=(swaps, 2)):
            order[one], order[other] = order[other], order[one]
        ends = block.start + jobs[order, P].cumsum()
        improved = True
        while improved:
            improved = False
            for first in range(0, len(order), _REACH):
                if deadline.expired():
                    return known.with_order([block.tasks[job] for job in order], block.timeline)
                improved |= _descend(jobs, windows, order, ends, first)
        known = known.with_order([block.tasks[job] for job in order], block.timeline)
    return known


@kernel
def _descend(jobs: Ints, windows: Ints, order: Ints, ends: Ints, first: int) -> bool:
    """Make the best move of each of some places with a later one; say whether the cost fell."""
    improved = False
    for place in range(first, min(len(order), first + _REACH)):
        job = order[place]
        start = ends[place] - jobs[job, P]
        best = target = move = passed = 0
        for later in range(place + 1, min(len(order), place + _REACH)):
            other = order[later]
            loss = _change(jobs, windows, job, ends[place], ends[later] - ends[place])
            gain = _change(jobs, windows, other, ends[later], start + jobs[other, P] - ends[later])
            for kind in range(_SWAP, _BRING_FORWARD + 1):
                delay = jobs[other, P] - (jobs[job, P] if kind == _SWAP else 0)
                change = gain + (loss if kind == _SWAP else 0)
                # The jobs in between gain at most `passed`, and nothing if they are delayed.
                if change + (passed if delay < 0 else 0) >= best:
                    continue
                for between in range(later - 1, place - (kind != _SWAP), -1):
                    change += _change(jobs, windows, order[between], ends[between], delay)
                    if delay >= 0 and change >= best:
                        break
                if change < best:
                    best, target, move = change, later, kind
            passed += _change(jobs, windows, other, ends[later], -jobs[job, P])
            if loss + passed < best:
                best, target, move = loss + passed, later, _PUT_OFF
        if best < 0:
            improved = True
            _make_move(order, place, target, move)
            for changed in range(place, target):
                start += jobs[order[changed], P]
                ends[changed] = start
    return improved


@inlined
def _change(jobs: Ints, windows: Ints, job: int, end: int, delay: int) -> int:
    return cost(jobs, job, real(windows, end + delay)) - cost(jobs, job, real(windows, end))


@inlined
def _make_move(order: Ints, place: int, target: int, move: int) -> None:
    if move == _SWAP:
        order[place], order[target] = order[target], order[place]
    else:
        for step in range(target - place):
            left = place + step if move == _PUT_OFF else target - 1 - step
            order[left], order[left + 1] = order[left + 1], order[left]
