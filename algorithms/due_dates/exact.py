"""due-dates, solved by a weight per place and one sort.

Without idle time, the cost of a group is a sum over the stretches of the time axis. A stretch
before the group's due date costs its gammas and the alphas of the places already finished; one
after it costs the betas of the places not yet finished. So place j (from 0) of a group of size s
is charged, per unit of its job's length,

    min(s*gamma + sum(alpha[:j]), sum(beta[j:]))

by its own group, and `min(s*gamma, sum(beta))` by each later one. The first term rises with j
and the second falls, so one due date attains every minimum at once, whatever the sequence.
Longer jobs then take lighter places. O(n log n), in Python integers.
"""

from collections.abc import Sequence
from itertools import accumulate
from operator import lt, mul

from ...problems.answer import Answer, Options
from ...problems.clock import Deadline
from ...problems.due_dates import DueDates, Group
from ...problems.numbers import Number
from ...problems.schedule import Piece, Schedule


def solve(instance: DueDates, options: Options) -> Answer:
    deadline = Deadline(options.time_limit)
    weights, on_time = _place_weights(instance.groups)
    if deadline.expired():
        return Answer("unknown")
    lightest_first = sorted(range(instance.n), key=weights.__getitem__)
    ids, p = [job.id for job in instance.jobs], [job.p for job in instance.jobs]
    longest_first = sorted(range(instance.n), key=p.__getitem__, reverse=True)
    if deadline.expired():
        return Answer("unknown")
    names, lengths = ids.copy(), p.copy()
    for place, job in zip(lightest_first, longest_first, strict=True):
        names[place], lengths[place] = ids[job], p[job]
    ends = [0, *accumulate(lengths)]
    pieces = tuple(map(Piece, names, ends, ends[1:]))
    schedule = Schedule(pieces, {"due_dates": [ends[count] for count in on_time]})
    return Answer("optimal", schedule, sum(map(mul, weights, lengths)))


def _place_weights(groups: Sequence[Group]) -> tuple[list[Number], list[int]]:
    """Return the weight of each place, and how many jobs end by each group's due date."""
    charges = [min(group.size * group.gamma, sum(group.beta)) for group in groups]
    from_later_groups = sum(charges)
    weights: list[Number] = []
    on_time = []
    for group, charge in zip(groups, charges, strict=True):
        from_later_groups -= charge
        before = list(accumulate(group.alpha[:-1], initial=group.size * group.gamma))
        after = list(accumulate(reversed(group.beta)))[::-1]
        early_places = sum(map(lt, before, after))
        on_time.append(len(weights) + early_places if early_places else 0)
        weights += [own + from_later_groups for own in before[:early_places] + after[early_places:]]
    return weights, on_time
