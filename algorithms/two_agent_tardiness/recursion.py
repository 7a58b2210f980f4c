"""The plain recursion on busy blocks, in Python's unbounded integers: right for every input.

State: a busy block B. Some task ends where B ends, and it might as well run only when no other
task can, so the others are scheduled as if it were absent:

    F(B) = min over j in B of  cost_j(end of B) + sum of F(B') over the blocks B' of B - j.

A task that costs nothing at the end is the only one tried; otherwise those that precede another
are skipped. At most 2^n states, each in O(n^2).
"""

from collections.abc import Iterator
from typing import NamedTuple

from ...problems.clock import Deadline
from .blocks import Block, Solution, Task
from .precedence import Precedence

_BYTES_PER_STATE = 400
_BYTES_PER_TASK = 8


class _Choice(NamedTuple):
    cost: int
    last: Task


def solve(block: Block, known: Solution, deadline: Deadline, memory: int) -> Solution:
    """Return the optimum, or `known` once time or `memory` bytes run out."""
    best: dict[tuple[Task, ...], _Choice] = {}
    stack = [(block, _choose(block, best))]
    while stack:
        if deadline.expired() or memory < 0:
            return known
        part = next(stack[-1][1], None)
        if part is None:
            stack.pop()
        elif part.tasks not in best:
            stack.append((part, _choose(part, best)))
            memory -= _BYTES_PER_STATE + _BYTES_PER_TASK * len(part.tasks)
    optimum = best[block.tasks].cost
    return Solution(_order(block, best), optimum, optimum)


def _choose(block: Block, best: dict[tuple[Task, ...], _Choice]) -> Iterator[Block]:
    """Enter F(block) in `best`. Each block yielded is in `best` by the time this resumes."""
    choices = []
    for last in _candidates(block):
        parts = block.without(last)
        yield from parts
        rest = sum(best[part.tasks].cost for part in parts)
        choices.append(_Choice(block.cost_at_end(last) + rest, last))
    best[block.tasks] = min(choices)


def _candidates(block: Block) -> Iterator[Task]:
    cheapest = min(block.tasks, key=block.cost_at_end)
    if block.cost_at_end(cheapest) == 0:
        yield cheapest
        return
    for task, followers in zip(block.tasks, Precedence(block, object).followers(), strict=True):
        if not followers.any():
            yield task


def _order(block: Block, best: dict[tuple[Task, ...], _Choice]) -> list[Task]:
    backwards, parts = [], [block]
    while parts:
        part = parts.pop()
        backwards.append(best[part.tasks].last)
        parts += part.without(backwards[-1])
    return backwards[::-1]
