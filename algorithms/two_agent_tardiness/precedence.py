"""Which of several optima is sought, and Emmons's first rule, which that optimum obeys.

Rules that discard orders must all spare the same optimum. So tasks are ranked, and the *chosen
optimum* is the optimal order of completion whose last task has the highest rank, then whose last
but one has, and so on. A rule may discard an order only if another costs less, or costs the same
and wins that comparison.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ...problems.clock import Deadline
from .arrays import Ints
from .blocks import Block, Task


class Precedence:
    """The ranks of a block's tasks, and the pairs whose order is known.

    Attributes
    ----------
    due
        The real time up to which a task costs no more than it must: its due date, or its earliest
        end if that is later. "Due" and "late" refer to this time in all the rules.
    rank
        By `due`, then the shorter and the heavier lower. If the task of highest rank in a set can
        end that set by its `due`, it does so in the chosen optimum.
    """

    def __init__(self, block: Block, dtype: type = np.int64) -> None:
        tasks, real = block.tasks, block.timeline.real

        def due(task: Task) -> int:
            return max(task.d, real(task.r + task.p if task.w else block.end))

        keys = [(due(task), task.p, -task.w, task.r) for task in tasks]
        self.due, self._p, lightness, self._r = np.array(keys, dtype).T.copy()
        self._w = -lightness
        self.rank = np.argsort(sorted(range(len(tasks)), key=keys.__getitem__))

    def followers(self) -> Iterator[NDArray[np.bool_]]:
        """Yield for each task which others end after it in the chosen optimum.

        Let the task be no longer, no lighter, released no later and due no later than another that
        ends first. Pool the time that the two get, and serve the task first. It now ends by the
        time the other did, and the other takes over its end. So it gains at least what the other
        loses, and the higher rank has moved to the later place.
        """
        for p, r, w, rank in zip(self._p, self._r, self._w, self.rank, strict=True):
            yield (p <= self._p) & (r <= self._r) & (w >= self._w) & (rank < self.rank)

    def possible_ends(
        self, loads: Ints, soonest: Ints, latest: Ints, deadline: Deadline
    ) -> NDArray[np.bool_]:
        """Say, by load and task, whether the task can end at that load in the chosen optimum.

        The load is the sum of `loads` up to and with the task. It is done at a real time between
        `soonest[load]` and `latest[load]`. That time settles more pairs than `followers` does:

        - A task of higher rank that is not yet due ends later, or it could move directly behind.
        - A task that is already late, and is shorter or heavier, but not longer, lighter or
          released later, ends sooner. To pool the time of the two would lower the cost.
        """
        by_rank, load = np.argsort(self.rank), np.arange(len(soonest))
        late = np.searchsorted(self.due[by_rank], soonest)
        maybe_late = np.searchsorted(self.due[by_rank], latest)

        def running_load(tasks: NDArray[np.bool_]) -> Ints:
            return np.concatenate([[0], (loads * tasks)[by_rank].cumsum()])

        possible = load >= loads[:, None]
        for task, followers in enumerate(self.followers()):
            if deadline.expired():
                break
            p, r, w = self._p[task], self._r[task], self._w[task]
            higher = self.rank > self.rank[task]
            leads = (self._p <= p) & (self._r <= r) & (self._w >= w)
            leads_if_late = running_load(leads & higher & ((self._p < p) | (self._w > w)))
            follows_if_early = running_load(higher & ~followers)
            ahead = loads[leads & ~higher].sum() + leads_if_late[late]
            behind = loads[followers].sum() + follows_if_early[-1] - follows_if_early[maybe_late]
            possible[task] = (ahead <= load) & (load + behind <= load[-1])
        return possible.T
