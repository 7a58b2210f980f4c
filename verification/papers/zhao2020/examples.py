"""The paper's two worked examples, which share their jobs."""

from collections.abc import Mapping

from ....problems.answer import Answer
from ....problems.schedule import Piece, Schedule
from ...catalogue.problem import Solve
from ...claims import Example, Given, control, letter
from .instances import data

_TIMES_A, _TIMES_B = (1, 2, 3), (1, 2)


def _printed(value: int, batches: Mapping[tuple[int, int], tuple[str, ...]]) -> Solve:
    pieces = tuple(Piece(job, *span) for span, jobs in batches.items() for job in jobs)
    return lambda instance, options: Answer("optimal", Schedule(pieces), value)


INTRODUCTION = Example(
    id="zhao2020/example-1",
    title="The example of the introduction",
    statement=(
        "A has the processing times 1, 2, 3 and is released at 0. B has the times 1, 2 and is "
        "released at 2. With `b = 2` and `Q_B = 7`, A can end at 4 and no earlier, and B then ends "
        "at 6."
    ),
    note="Our copy lacks Figure 2, so we rebuilt the schedule from these two end times.",
    scope=Given(data(_TIMES_A, _TIMES_B, releases=(0, 2), bound=7, capacity=2)),
    readings=[letter(_printed(4, {(0, 1): ("J1",), (1, 4): ("J2", "J3"), (4, 6): ("J4", "J5")}))],
    controls=[
        control(
            _printed(5, {(0, 2): ("J1", "J2"), (2, 5): ("J3",), (5, 7): ("J4", "J5")}),
            "it is optimal to batch A's two shortest jobs",
        )
    ],
)

ALGORITHM_1 = Example(
    id="zhao2020/example-2",
    title="The example of Algorithm 1",
    statement=(
        "With the jobs of the first example, unbounded batches, `r = 1` and `Q_B = 4`, it is "
        "optimal to start B at 1 and A at 3."
    ),
    scope=Given(data(_TIMES_A, _TIMES_B, releases=(0, 1), bound=4)),
    readings=[letter(_printed(6, {(1, 3): ("J4", "J5"), (3, 6): ("J1", "J2", "J3")}))],
    controls=[
        control(
            _printed(7, {(0, 2): ("J1", "J2"), (2, 4): ("J4", "J5"), (4, 7): ("J3",)}),
            "it is optimal to run two jobs of A before B",
        )
    ],
)
