"""WT(jobs, t): the least weighted tardiness over the splits that a rule offers for each block."""

from collections.abc import Callable, Generator, Iterable

from ....problems.answer import Answer, Options
from ....problems.clock import Deadline
from ....problems.errors import Refusal
from ....problems.numbers import Number
from ...steps import Steps
from .decomposition import Part, Split, first_block, whole
from .setting import Setting

Rule = Callable[[Setting, Part], Iterable[Split]]
Solved = dict[Part, tuple[Number, Split]]

SOURCE = "li2023/algorithm"

_BYTES_PER_STATE = 800
_BYTES_PER_JOB = 32


def minimise(setting: Setting, rule: Rule, options: Options, steps: Steps | None = None) -> Answer:
    """Solve each part once: `WT(part) = min(WT(before) + cost(between) + WT(after))`.

    Blocks are independent (Lemma 1), so only a single block goes to `rule`. With Lemma 2's splits
    the paper counts O(n^3) sets of jobs, P start times and O(n) terms: O(n^4 P).
    """
    steps = steps or Steps()
    deadline = Deadline(options.time_limit)
    root = whole(setting)
    solved: Solved = {}
    # A stack of our own, since the recursion can go deeper than Python's.
    stack = [_solve_part(setting, rule, root, solved)]
    memory = 0
    while stack:
        if deadline.expired():
            return Answer("unknown", note="out of time", source=SOURCE)
        steps.add()
        if (part := next(stack[-1], None)) is None:
            stack.pop()
        elif part.jobs and part not in solved:
            memory += _BYTES_PER_STATE + _BYTES_PER_JOB * len(part.jobs)
            if memory > options.memory_mb * 2**20:
                raise Refusal(
                    f"the printed recursion passed the limit of {options.memory_mb:,} MB after "
                    f"{len(solved):,} states; try the method exact"
                )
            stack.append(_solve_part(setting, rule, part, solved))
    schedule = setting.schedule(_completion_order(root, solved))
    return Answer("optimal", schedule, solved[root][0], source=SOURCE)


def _solve_part(
    setting: Setting, rule: Rule, part: Part, solved: Solved
) -> Generator[Part, None, None]:
    """Yield each part whose value is needed, and then enter this one in `solved`."""
    best = None
    for split in _splits(setting, rule, part):
        yield split.before
        yield split.after
        value = sum(solved[side][0] for side in (split.before, split.after) if side.jobs)
        if split.between:
            value += setting.cost(*split.between)
        if best is None or value < best[0]:
            best = value, split
    assert best is not None
    solved[part] = best


def _splits(setting: Setting, rule: Rule, part: Part) -> Iterable[Split]:
    block, rest = first_block(setting, part)
    if len(block.jobs) == 1:
        return [Split(Part(), (block.jobs[0].job, rest.start), rest)]
    return [Split(block, None, rest)] if rest.jobs else rule(setting, block)


def _completion_order(root: Part, solved: Solved) -> list[int]:
    order = []
    pending: list[Part | int] = [root]
    while pending:
        item = pending.pop()
        if isinstance(item, int):
            order.append(item)
        elif item.jobs:
            before, between, after = solved[item][1]
            pending += [after, between[0], before] if between else [after, before]
    return order
