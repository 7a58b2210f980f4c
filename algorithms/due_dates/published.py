"""Algorithm 1 of Bao, Lyu and Wang (2024), as printed, faults included.

Step 1 finds in each group the place k whose job ends at the due date. Step 2 weighs every place
by equation (3) and gives longer jobs the lighter places. Steps 3 and 4 cut the sequence into
groups, and read off the due dates and the value. O(n log n).

Places count from 1 within their group, and k = 0 stands for the due date 0. Step 4 sums each
earlier group h up to n_i, which we read as n_h.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate

from ...problems.answer import Answer, Options
from ...problems.clock import Deadline
from ...problems.due_dates import DueDates, DueDatesJob, Group
from ...problems.numbers import Number
from ...problems.schedule import Schedule

Place = Callable[[Group], int]
Charges = Callable[[Sequence[Group]], Iterator[tuple[Number, Number]]]
"""Yields for each group the gamma term of its places up to k, and that of those after k."""


def solve(instance: DueDates, options: Options) -> Answer:
    return algorithm_1(instance, time_limit=options.time_limit)


def admissible_places(group: Group, *, own_beta: bool = False) -> list[int]:
    """List the k that meet Lemma 3. With `own_beta` its first sum of betas starts at k."""
    alphas, betas, gammas = _sums(group.alpha), _sums(group.beta), group.size * group.gamma
    return [
        k
        for k in range(1, group.size + 1)
        if alphas[k - 1] - (betas[-1] - betas[k - own_beta]) + gammas <= 0
        and alphas[k] - (betas[-1] - betas[k]) + gammas >= 0
    ]


def step_1(group: Group, *, own_beta: bool = False) -> int:
    """Of several k take the last, as Example 1 does."""
    return max(admissible_places(group, own_beta=own_beta), default=0)


def equation_3(groups: Sequence[Group]) -> Iterator[tuple[Number, Number]]:
    """Both cases have (n - N_{i-1} + 1) * gamma_i."""
    before = _sums([group.size for group in groups])
    for group, jobs_before in zip(groups, before, strict=False):
        charge = (before[-1] - jobs_before + 1) * group.gamma
        yield charge, charge


def weights(groups: Sequence[Group], places: Sequence[int], charges: Charges) -> list[Number]:
    omega: list[Number] = []
    for group, k, (early, tardy) in zip(groups, places, charges(groups), strict=True):
        alphas, betas = _sums(group.alpha), _sums(group.beta)
        omega += [alphas[j - 1] + early for j in range(1, k + 1)]
        omega += [betas[-1] - betas[j - 1] + tardy for j in range(k + 1, group.size + 1)]
    return omega


def match(jobs: Sequence[DueDatesJob], omega: Sequence[Number]) -> list[DueDatesJob]:
    """Give the longest job the lightest place, the next longest the next lightest, and so on."""
    by_length = _ranking([-job.p for job in jobs])
    job_at = dict(zip(_ranking(omega), by_length, strict=True))
    return [jobs[job_at[place]] for place in range(len(jobs))]


def step_4(
    groups: Sequence[Group], places: Sequence[int], sequence: Sequence[DueDatesJob]
) -> Schedule:
    ends = _sums([job.p for job in sequence])
    before = accumulate((group.size for group in groups), initial=0)
    due_dates = [ends[first + k] if k else 0 for k, first in zip(places, before, strict=False)]
    return Schedule.back_to_back(((job.id, job.p) for job in sequence), due_dates=due_dates)


def algorithm_1(
    instance: DueDates,
    *,
    place: Place = step_1,
    charges: Charges = equation_3,
    time_limit: float | None = None,
) -> Answer:
    """The audit tries other readings of Step 1 and equation (3) through `place` and `charges`."""
    deadline = Deadline(time_limit)
    places = [place(group) for group in instance.groups]
    omega = weights(instance.groups, places, charges)
    sequence = match(instance.jobs, omega)
    if deadline.expired():
        return Answer("unknown", note="out of time")
    value = sum(weight * job.p for weight, job in zip(omega, sequence, strict=True))
    schedule = step_4(instance.groups, places, sequence)
    return Answer("optimal", schedule, value, source="bao2024/algorithm-1")


def _sums(numbers: Sequence[Number]) -> list[Number]:
    return list(accumulate(numbers, initial=0))


def _ranking(keys: Sequence[Number]) -> list[int]:
    return sorted(range(len(keys)), key=keys.__getitem__)
