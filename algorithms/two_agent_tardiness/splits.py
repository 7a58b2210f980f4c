"""The sets of Lawler's decomposition and their splits. The rules are given in `lawler`.

Jobs are numbered by due date, and ranked by length, the lighter one higher among equals. A set
holds the jobs numbered `first` to `last` that rank no higher than its longest. These three numbers
are packed into its code, and `EMPTY` is the code of no jobs. Running sums give the length of any
part of a set at once, so the search for splits can leap over jobs.
"""

from typing import NamedTuple

from ..compiled import inlined, kernel
from .arrays import Ints, P, cost, real

EMPTY = 0

PLACE, OWN_COST, BEFORE, AFTER, AFTER_START = range(5)
"""The columns of a split. The longest job follows the jobs numbered up to `PLACE`."""

_BITS = 20
_MASK = (1 << _BITS) - 1


class Sets(NamedTuple):
    """`due` is in free time. `loads[r, j]` is the length of the jobs before j that rank below r."""

    jobs: Ints
    windows: Ints
    due: Ints
    rank: Ints
    by_rank: Ints
    loads: Ints


@inlined
def unpack(code: int) -> tuple[int, int, int]:
    """Return a set's first, last and longest job."""
    return code >> 2 * _BITS & _MASK, code >> _BITS & _MASK, code & _MASK


@inlined
def costly_part(sets: Sets, first: int, last: int, top: int, start: int) -> int:
    """Return the code of a range's jobs that rank below `top`, less those that go last on time."""
    _, _, due, rank, by_rank, loads = sets
    origin = start - loads[top, first]
    while last >= first and origin + loads[top, last + 1] <= due[last]:
        last = _first_at_least(due, first, last, origin + loads[top, last + 1]) - 1
    if loads[top, last + 1] == loads[top, first]:
        return EMPTY
    first, last = _member(rank, top, first, 1), _member(rank, top, last, -1)
    top -= 1
    while not first <= by_rank[top] <= last:
        top -= 1
    return int(((1 << _BITS | first) << _BITS | last) << _BITS | by_rank[top])


@kernel
def list_splits(sets: Sets, code: int, start: int, splits: Ints) -> int:
    """Write the splits of a set that pass the rules, and return their number."""
    jobs, windows, due, rank, _, loads = sets
    first, last, longest = unpack(code)
    top = rank[longest] + 1
    origin = start - loads[top, first]
    count, place = 0, longest
    while place <= last:
        end = origin + loads[top, place + 1]
        if end > due[last]:
            place, end = last, origin + loads[top, last + 1]
        following = _member(rank, top, place + 1, 1) if place < last else last + 1
        if place < last and end > due[following]:
            # The end only rises, so pass all the jobs that are due before it.
            place = _member(rank, top, _first_at_least(due, following, last, end) - 1, -1)
        elif place != longest and end <= due[place]:
            # The due dates only rise, so go on until the end is after this one.
            place = _first_at_least(loads[top], place + 1, last + 2, due[place] - origin + 1) - 1
        else:
            if not _gains_by_overtaking(sets, longest, place, end):
                delayed = start + jobs[longest, P]
                if place == longest and costly_part(sets, first, place, top - 1, delayed) == EMPTY:
                    place, end = first - 1, delayed
                splits[count, PLACE], splits[count, AFTER_START] = place, end
                splits[count, OWN_COST] = cost(jobs, longest, real(windows, end))
                splits[count, BEFORE] = costly_part(sets, first, place, top - 1, start)
                splits[count, AFTER] = costly_part(sets, place + 1, last, top - 1, end)
                count += 1
            place = following
    return count


@inlined
def _gains_by_overtaking(sets: Sets, longest: int, place: int, end: int) -> bool:
    """Say whether the cost must fall if one job up to `place`, or the last few, move behind.

    Those moved are taken to have cost nothing before, and the jobs left ahead only gain.
    """
    jobs, windows, due, rank, _, _ = sets
    real_end = real(windows, end)
    before = cost(jobs, longest, real_end)
    moved_cost, time = 0, end
    for job in range(place, longest, -1):
        if time - due[job] > jobs[longest, P]:
            break  # So late a job seldom pays to move, and to stop looking is always safe.
        if rank[job] < rank[longest]:
            sooner = real(windows, end - jobs[job, P])
            if cost(jobs, longest, sooner) + cost(jobs, job, real_end) < before:
                return True
            moved_cost += cost(jobs, job, real(windows, time))
            time -= jobs[job, P]
            if cost(jobs, longest, real(windows, time)) + moved_cost < before:
                return True
    return False


@inlined
def _member(rank: Ints, top: int, job: int, step: int) -> int:
    """Return the nearest job, from this one on in one direction, that ranks below `top`."""
    while rank[job] >= top:
        job += step
    return job


@inlined
def _first_at_least(rising: Ints, low: int, high: int, value: int) -> int:
    """Return the first place from `low` on that holds at least `value`, or else `high`."""
    while low < high:
        middle = (low + high) >> 1
        is_below = rising[middle] < value
        low, high = middle + 1 if is_below else low, high if is_below else middle
    return low
