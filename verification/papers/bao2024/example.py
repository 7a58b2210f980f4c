"""Example 1: its data, and the figures that the paper prints for it."""

from collections.abc import Mapping, Sequence

from ....algorithms.due_dates.published import Charges, Place, weights
from ....problems.answer import Answer, Options
from ....problems.due_dates import DueDates
from ....problems.schedule import Schedule
from ...search.scopes import Given
from .lemmas import listed

_TIMES = (3, 5, 9, 12, 14, 16, 19, 20, 21, 25, 27, 29, 30, 32, 33, 35, 38, 38, 39, 40)
GIVEN = Given(
    {
        "problem": "due-dates",
        "jobs": [{"p": p} for p in _TIMES],
        "groups": [
            {"alpha": [1, 3, 4, 5], "beta": [1, 4, 5, 4], "gamma": 2},
            {"alpha": [5, 2, 3, 4, 5], "beta": [2, 2, 4, 5, 6], "gamma": 3},
            {"alpha": [1, 2, 3, 3, 2], "beta": [2, 2, 5, 8, 6], "gamma": 4},
            {"alpha": [1, 3, 4, 5, 4, 3], "beta": [3, 1, 8, 9, 3, 5], "gamma": 4},
        ],
    }
)
PLACES = [2, 1, 2, 2]
WEIGHTS = (42, 43, 43, 38, 51, 53, 51, 47, 42, 48, 50, 47, 42, 34, 28, 31, 29, 21, 12, 9)
SEQUENCE = (10, 9, 8, 13, 3, 1, 2, 7, 12, 5, 4, 6, 11, 14, 17, 15, 16, 18, 19, 20)
DUE_DATES = (46, 105, 187, 353)
STEP_4_DUE_DATES = (46, 105, 187, 333)
VALUE = 15_911


def printed_answer(
    instance: DueDates,
    options: Options,
    due_dates: Sequence[int] = DUE_DATES,
    value: int | None = VALUE,
) -> Answer:
    jobs = (instance.jobs[number - 1] for number in SEQUENCE)
    schedule = Schedule.back_to_back(((job.id, job.p) for job in jobs), due_dates=list(due_dates))
    return Answer("optimal", schedule, value)


def printed_weights(
    instance: DueDates, place: Place, charges: Charges, errata: Mapping[int, int] | None = None
) -> str | None:
    places = [place(group) for group in instance.groups]
    if places != PLACES:
        return f"Step 1 gives k = {listed(places)}, where the paper has {listed(PLACES)}"
    printed = {**dict(enumerate(WEIGHTS, 1)), **(errata or {})}
    differences = [
        f"weight {number} is {weight}, where the paper has {printed[number]}"
        for number, weight in enumerate(weights(instance.groups, places, charges), 1)
        if weight != printed[number]
    ]
    return "; ".join(differences) or None
