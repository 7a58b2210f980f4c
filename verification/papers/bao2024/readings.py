"""Other readings of Algorithm 1, and our correction. All run the printed steps."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from ....algorithms.due_dates.published import algorithm_1, step_1
from ....problems.answer import Answer, Options
from ....problems.due_dates import DueDates, Group
from ....problems.errors import OutsideAssumptions
from ....problems.numbers import Number

repaired_place = partial(step_1, own_beta=True)


def proof_charges(groups: Sequence[Group], extra: int = 1) -> Iterator[tuple[Number, Number]]:
    """The proof of Lemma 4 has N_i, not N_{i-1}, for the places after k."""
    remaining = sum(group.size for group in groups)
    for group in groups:
        yield (remaining + extra) * group.gamma, (remaining - group.size + extra) * group.gamma
        remaining -= group.size


recounted_charges = partial(proof_charges, extra=0)


def corrected_charges(groups: Sequence[Group]) -> Iterator[tuple[Number, Number]]:
    """A job delays every later group, which pays in its own gammas or, if less, its own betas."""
    rates = [min(group.size * group.gamma, sum(group.beta)) for group in groups]
    later = sum(rates)
    for group, rate in zip(groups, rates, strict=True):
        later -= rate
        yield later + group.size * group.gamma, later


def positive_places(instance: DueDates) -> list[int]:
    """Return each group's k, where no group is as well off with the due date 0."""
    if any(group.size * group.gamma >= sum(group.beta) for group in instance.groups):
        raise OutsideAssumptions("a group takes the due date 0")
    return [repaired_place(group) for group in instance.groups]


def printed_schedule(instance: DueDates, options: Options) -> Answer:
    return replace(algorithm_1(instance), value=None)


def as_in_the_example(instance: DueDates, options: Options) -> Answer:
    return algorithm_1(instance, place=repaired_place, charges=proof_charges)


def recounted(instance: DueDates, options: Options) -> Answer:
    return algorithm_1(instance, place=repaired_place, charges=recounted_charges)


def schedule_alone(instance: DueDates, options: Options) -> Answer:
    positive_places(instance)
    return replace(as_in_the_example(instance, options), value=None)


def corrected(instance: DueDates, options: Options) -> Answer:
    return algorithm_1(instance, place=repaired_place, charges=corrected_charges)
