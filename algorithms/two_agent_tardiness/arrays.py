"""A block as 64-bit arrays, for the compiled kernels."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..compiled import inlined
from .blocks import Block, Task

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

P, R, D, W = range(4)
"""The columns of `job_rows`."""

CEILING = 1 << 62
"""Above every time and cost that a kernel meets, and small enough to be added to another."""


def fits_64_bits(block: Block) -> bool:
    """No task ends after its block, so no schedule costs more than all of them would there."""
    largest = max(max(abs(task.d), task.w) for task in block.tasks)
    latest = block.timeline.real(block.end) + largest
    return max(latest, sum(map(block.cost_at_end, block.tasks))) < CEILING


def job_rows(tasks: Sequence[Task]) -> Ints:
    return np.array([(task.p, task.r, task.d, task.w) for task in tasks], np.int64)


def window_rows(block: Block) -> Ints:
    """Return rows (free time, delay of all later work), from the start of a block to its end."""
    timeline = block.timeline
    cuts = [block.start, *timeline.cuts_between(block.start, block.end)]
    return np.array([(cut, timeline.real(cut + 1) - cut - 1) for cut in cuts], np.int64)


def real_ends(block: Block, unit: int, steps: int) -> Ints:
    """Return the real time at which each of 0, 1, ..., `steps` units of a block's work is done."""
    ends, windows = block.start + unit * np.arange(steps + 1), window_rows(block)
    delays: Ints = windows[np.maximum(0, np.searchsorted(windows[:, 0], ends) - 1), 1]
    return ends + delays


@inlined
def real(windows: Ints, end: int) -> int:
    """`Timeline.real`, for an end inside the block."""
    low, high = 0, len(windows)
    while high - low > 1:
        middle = (low + high) >> 1
        if windows[middle, 0] < end:
            low = middle
        else:
            high = middle
    return end + int(windows[low, 1])


@inlined
def cost(jobs: Ints, job: int, real_end: int) -> int:
    return int(jobs[job, W] * max(0, real_end - jobs[job, D]))
