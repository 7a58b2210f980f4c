"""The worked example: its answer, its table entries, and what Algorithm 1 makes of it."""

from functools import partial

from ....algorithms.outsourcing import published
from ....problems.answer import Answer, Options
from ....problems.numbers import Number
from ....problems.outsourcing import Outsourcing
from ....problems.schedule import Schedule
from ...claims.kinds import Example, Property, charitable, correction, letter
from ...search.scopes import Given
from .algorithms import REPAIRED

_TABLE_1 = Given(
    {
        "problem": "outsourcing",
        "jobs": [{"p": 8, "q": 6}, {"p": 2, "q": 1}, {"p": 6, "q": 4}, {"p": 5, "q": 2}],
        "alpha": 1,
        "beta": 1,
        "due_date": 10,
        "deadline": 17,
    }
)

Entries = list[tuple[int, int, int]]

# By stage: the job goes early, goes late or is outsourced, after all earlier jobs went early.
_PRINTED: Entries = [(0, 2, 1), (2, 5, 2), (7, 8, 6), (13, 15, 13)]
_CORRECTED: Entries = [*_PRINTED[:2], (9, 8, 6), (22, 17, 15)]


def _printed_answer(instance: Outsourcing, options: Options) -> Answer:
    made = instance.jobs[0]
    start = (instance.due_date or 0) - made.p
    return Answer("optimal", Schedule.back_to_back([(made.id, made.p)], start), 7)


def _entries_follow(entries: Entries, instance: Outsourcing, *, guarded: bool) -> str | None:
    wrong = []
    t1: Number = 0
    f: Number = 0
    jobs = sorted(instance.jobs, key=lambda job: job.p)
    for i, (job, row) in enumerate(zip(jobs, entries, strict=True), 1):
        states = [(t1 + job.p, 0), (t1, job.p), (t1, 0)]
        values = [f + instance.alpha * t1, f + instance.alpha * job.p, f + instance.beta * job.q]
        for (early, late), value, entry in zip(states, values, row, strict=True):
            if guarded and early > (instance.due_date or 0):
                wrong.append(f"f_{i}({early}, {late}) is infinite, not {entry}")
            elif value != entry:
                wrong.append(f"f_{i}({early}, {late}) is {value}, not {entry}")
        t1, f = t1 + job.p, values[0]
    return "; ".join(wrong) or None


ANSWER = Example(
    id="li2019/example",
    title="The example's answer",
    statement="In the example it is optimal to make job 1 and outsource the rest, at a cost of 7.",
    note="The paper gives no start time; we end job 1 at `d`.",
    scope=_TABLE_1,
    readings=[letter(_printed_answer)],
)

ENTRIES = Property(
    id="li2019/example-entries",
    title="The example's entries of DP3",
    statement=(
        "The example lists the three branches of DP3 at each stage, after all earlier jobs have "
        "gone to `S1`: twelve values from `f_1(2, 0) = 0` to `f_4(13, 0) = 13`."
    ),
    note="None of the entries in question leads to the example's answer, which is right.",
    why=(
        "Four entries have `t1 > d = 10`, which the guard of DP3 excludes. Even without the "
        "guard, `f_3(13, 0)` is `(13 - 6) + f_2(7, 0) = 9`. The printed 7 and the printed "
        "`f_4(21, 0) = 13` leave out the value of the stage before, and the other two entries of "
        "stage 4 build on that 7."
    ),
    remedy=(
        "Drop the four entries. As an illustration without the guard they would be 9, and 22, 17 "
        "and 15."
    ),
    scope=_TABLE_1,
    readings=[
        letter(partial(_entries_follow, _PRINTED, guarded=True)),
        charitable(partial(_entries_follow, _PRINTED, guarded=False), "without the guard t1 <= d"),
        correction(
            partial(_entries_follow, _CORRECTED, guarded=False),
            "the four entries recomputed without the guard",
        ),
    ],
)

RUN = Example(
    id="li2019/example-run",
    title="Algorithm 1 gives the example's answer",
    statement="Run on the example, Algorithm 1 arrives at the optimum of 7.",
    why=(
        "In step 4 take the shift -8, and let `S2'` hold jobs 2, 4 and 1, of lengths 2, 5 and 8. "
        "They start at 2 and end at 4, 9 and 17, and job 3 is outsourced, so "
        "`f = 2 + 7 + 15 + 4 = 28`. The term `(3 - 0)*(-8)` makes that 4, although the schedule "
        "costs `6 + 1 + 7 + 4 = 18`. Job 2 is shorter than the shift, so the term does not apply "
        "(li2019/shift-length)."
    ),
    remedy="With the repair of li2019/algorithm-1, the algorithm gives the paper's answer.",
    scope=_TABLE_1,
    readings=[letter(published.algorithm_1), REPAIRED],
)
