"""Lawler's decomposition, for a block with one release in which shorter jobs weigh no less.

State: a set S (see `splits`) and its start t. With k the longest job of S,

    F(S, t) = min over h >= k of  F(jobs of S - k up to h, t) + cost_k(C) + F(jobs after h, C),

where C is t plus the length of the jobs of S up to h.

Why, with windows too: take an optimum in which k ends as late as it can, and let D be the later of
that real time and k's due date. A job due by D is ahead of k, or the two could be exchanged (see
`precedence`). A job due after D can move directly behind k and stay on time. So some optimum
splits at an h whose next job is due no sooner than k ends. Take the least such h. Then job h,
unless it is k, is due before k ends, or it could move behind k too; and no move lowers the cost.
Only an h that passes these three rules is tried.

If h is k, and the jobs ahead of k would all be on time behind it too, then k goes first instead.
That costs no more, and the set S - k that remains is the same for many choices of the longer jobs.

There are O(n^3 * total length) states, each in O(n^2), but the rules leave few.
"""

from itertools import pairwise

import numpy as np

from ...problems.clock import Deadline
from ..compiled import inlined, kernel
from .arrays import CEILING, Ints, job_rows, window_rows
from .blocks import Block, Solution, Task
from .splits import (
    AFTER,
    AFTER_START,
    BEFORE,
    EMPTY,
    OWN_COST,
    Sets,
    costly_part,
    list_splits,
    unpack,
)

_CODE, _START, _COST, _CHOICE = range(4)
"""The columns of the memo. The stack has the first two."""

_JOBS_SCANNED_PER_CALL = 50_000_000


def applies(block: Block) -> bool:
    by_length = sorted(block.tasks, key=_length_then_lightness)
    return block.has_one_release and all(a.w >= b.w for a, b in pairwise(by_length))


def solve(block: Block, known: Solution, deadline: Deadline, memory: int) -> Solution:
    """Return the optimum, or `known` once time or `memory` bytes run out."""
    memory -= 8 * (len(block.tasks) + 1) ** 2
    if memory < 0:
        return known
    decomposition = _Decomposition(block)
    return decomposition.read() if decomposition.fill_memo(deadline, memory) else known


def _length_then_lightness(task: Task) -> tuple[int, int]:
    return task.p, -task.w


class _Decomposition:
    def __init__(self, block: Block) -> None:
        self._tasks = tasks = sorted(block.tasks, key=lambda task: (task.d, task.p))
        self._start = block.start
        n = len(tasks)
        jobs = job_rows(tasks)
        due = np.array([block.timeline.free(task.d) for task in tasks], np.int64)
        by_rank = np.array(sorted(range(n), key=lambda job: _length_then_lightness(tasks[job])))
        loads = np.zeros((n + 1, n + 1), np.int64)
        self._sets = Sets(jobs, window_rows(block), due, np.argsort(by_rank), by_rank, loads)
        self._splits = np.empty((n, 5), np.int64)
        self._memo = np.zeros((256, 4), np.int64)
        self._root = EMPTY

    def fill_memo(self, deadline: Deadline, memory: int) -> bool:
        """Say whether the root's value was found within the limits."""
        n, loads = len(self._tasks), self._sets.loads
        for top, job in enumerate(self._sets.by_rank.tolist()):
            if deadline.expired():
                return False
            loads[top + 1] = loads[top]
            loads[top + 1, job + 1 :] += self._tasks[job].p
        self._root = costly_part(self._sets, 0, n - 1, n, self._start)
        stack = np.full((4 * n, 2), (self._root, self._start), np.int64)
        stored, height = 0, int(self._root != EMPTY)
        while height:
            memo = self._memo
            memo_full, stack_full = 4 * stored >= 3 * len(memo), height + 2 * n > len(stack)
            # While an array doubles, the old one is held too.
            needed = memo.nbytes * (1 + 2 * memo_full) + stack.nbytes * (1 + 2 * stack_full)
            if deadline.expired() or needed > memory:
                return False
            if memo_full:
                self._memo = np.zeros((2 * len(memo), 4), np.int64)
                _rehash(memo, self._memo)
            if stack_full:
                stack = np.concatenate([stack, stack])
            steps = min(3 * len(self._memo) // 4 - stored, _JOBS_SCANNED_PER_CALL // n)
            height, added = _advance(self._sets, self._splits, self._memo, stack, height, steps)
            stored += added
        return True

    def read(self) -> Solution:
        """Follow the best splits. Jobs beyond a code's last are on time in order of due date."""
        order: list[Task] = []
        total = 0
        parts = [(list(range(len(self._tasks))), self._root, self._start)]
        while parts:
            members, code, start = parts.pop()
            if code == EMPTY:
                order += (self._tasks[job] for job in members)
                continue
            _, last, longest = unpack(code)
            list_splits(self._sets, code, start, self._splits)
            choice = self._memo[_find(self._memo, code, start), _CHOICE]
            place, own, before, after, end = self._splits[choice].tolist()
            total += own
            parts += [
                ([job for job in members if job > last], EMPTY, 0),
                ([job for job in members if place < job <= last and job != longest], after, end),
                ([longest], EMPTY, 0),
                ([job for job in members if job <= place and job != longest], before, start),
            ]
        return Solution(order, total, total)


@kernel
def _advance(
    sets: Sets, splits: Ints, memo: Ints, stack: Ints, height: int, steps: int
) -> tuple[int, int]:
    """Work on the stack of wanted states; return its height, and how many states were stored.

    A state whose parts are not all known stays on the stack beneath them, to be tried again.
    """
    added = 0
    for _ in range(steps):
        if height == 0 or height + 2 * len(splits) > len(stack):
            break
        top = height - 1
        code, start = stack[top, _CODE], stack[top, _START]
        slot = _find(memo, code, start)
        if memo[slot, _CODE] != EMPTY:
            height = top
            continue
        best, choice = CEILING, 0
        for split in range(list_splits(sets, code, start, splits)):
            total = splits[split, OWN_COST]
            for side in range(BEFORE, AFTER + 1):
                part = splits[split, side]
                if part == EMPTY:
                    continue
                part_start = start if side == BEFORE else splits[split, AFTER_START]
                part_slot = _find(memo, part, part_start)
                total += memo[part_slot, _COST]
                if memo[part_slot, _CODE] == EMPTY:
                    stack[height, _CODE], stack[height, _START] = part, part_start
                    height += 1
            if total < best:
                best, choice = total, split
        if height == top + 1:
            memo[slot, _CODE], memo[slot, _START] = code, start
            memo[slot, _COST], memo[slot, _CHOICE] = best, choice
            height = top
            added += 1
    return height, added


@inlined
def _find(memo: Ints, code: int, start: int) -> int:
    """Return a state's row in the memo, a hash table, or the empty row where it belongs."""
    # Residues below 2^31 keep the products within 64 bits.
    mixed = code % 2_147_483_647 * 1_640_531_527 + start % 2_147_483_629 * 1_327_217_885
    slot = (mixed ^ (mixed >> 29)) & (len(memo) - 1)
    while memo[slot, _CODE] != EMPTY and (memo[slot, _CODE] != code or memo[slot, _START] != start):
        slot = (slot + 1) & (len(memo) - 1)
    return slot


@kernel
def _rehash(memo: Ints, larger: Ints) -> None:
    for row in range(len(memo)):
        if memo[row, _CODE] != EMPTY:
            slot = _find(larger, memo[row, _CODE], memo[row, _START])
            for column in range(memo.shape[1]):
                larger[slot, column] = memo[row, column]
