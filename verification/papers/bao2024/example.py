"""Example 1: its data, and the figures that the paper prints for it."""

from collections.abc import Mapping, Sequence
from functools import partial

from ....algorithms.due_dates import published
from ....algorithms.due_dates.published import Charges, Place, weights
from ....problems.answer import Answer, Options
from ....problems.due_dates import DueDates
from ....problems.schedule import Schedule
from ...claims import Example, Given, Property, charitable, control, correction, letter, repair
from . import readings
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


_as_in_the_proof = partial(
    printed_weights, place=readings.repaired_place, charges=readings.proof_charges
)
_recomputed = partial(_as_in_the_proof, errata={11: 49, 16: 29})
STEPS = Property(
    id="bao2024/example-1-weights",
    title="Example 1 follows Steps 1 and 2",
    statement=(
        "For Example 1, Step 1 and equation (3) give the printed values of `k` and the 20 printed "
        "weights."
    ),
    why=(
        "The example follows the repaired Lemma 3, and the weights in the proof of Lemma 4. Even "
        "then, weights 11 and 16 differ; they seem to use their group's second alpha in place of "
        "the first. This does not come from the text conversion, since the printed total uses the "
        "printed weights."
    ),
    remedy="Read the steps as the example does, and print 49 for weight 11 and 29 for weight 16.",
    scope=GIVEN,
    readings=[
        letter(partial(printed_weights, place=published.step_1, charges=published.equation_3)),
        charitable(_as_in_the_proof, "the repaired Lemma 3 and the proof's weights"),
        repair(
            _recomputed,
            "the repaired Lemma 3, the proof's weights, and two weights recomputed",
        ),
    ],
    controls=[
        control(partial(_recomputed, errata={11: 49}), "only weight 11 is recomputed"),
        control(partial(_recomputed, errata={16: 29}), "only weight 16 is recomputed"),
        control(partial(_recomputed, place=published.step_1), "Lemma 3 stays as printed"),
        control(
            partial(_recomputed, charges=published.equation_3), "equation (3) stays as printed"
        ),
    ],
)

_with_step_4 = partial(printed_answer, due_dates=STEP_4_DUE_DATES)
ANSWER = Example(
    id="bao2024/example-1",
    title="Example 1 has the optimum 15,911",
    statement=(
        "The printed sequence, with the due dates 46, 105, 187 and 353, is optimal and costs "
        "15,911."
    ),
    note="We read `m = 20` as `n = 20` and `m = 4`. By Step 4 the last due date is 333, not 353.",
    why=(
        "15,911 is the sum of the printed weights times the processing times. Because of the fault "
        "in Lemma 4, this is not the schedule's cost. The same weights also lead to a sequence "
        "that is not optimal."
    ),
    remedy="Solve the example with the corrected Algorithm 1.",
    scope=GIVEN,
    readings=[
        letter(printed_answer),
        charitable(_with_step_4, "the last due date is 333"),
        charitable(partial(_with_step_4, value=None), "it is 333, and only the schedule is judged"),
        correction(readings.corrected, "the corrected Algorithm 1"),
    ],
)
