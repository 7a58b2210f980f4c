"""Sections 2.2 and 2.3 with A released later: cases a) to c), for both objectives."""

import math
from collections.abc import Callable
from functools import partial

from ....algorithms.batching.published import Amendment, solve
from ....problems.answer import Answer, Options
from ....problems.batching import Batching, Objective
from ...claims.kinds import Algorithm, Claim, Complexity, charitable, correction, letter, repair
from ...search.scopes import Scope
from .instances import counting, growing, table_bound, table_growths, unbounded
from .premises import algorithm_scope, amended, longest, variants

_OBJECTIVES: dict[str, Objective] = {"lateness": "max-lateness", "completion": "total-completion"}
_PREMISES = {
    "a": "`p_B <= r`",
    "b": "`r < p_B <= Q_B - r - t`, where `t` is A's shortest time",
    "c": "`p_B > r` and `p_B >= Q_B - r`",
}
_LONE_JOBS = Amendment.LONE_JOB_BATCHES

_CASE_B_NOTE = (
    "We try the case only where some job of A fits between `r` and B, so that its inequality "
    "holds for a real `S1`. If the inequality is instead required for every `t` up to `P`, the "
    "case is sound, but every instance in which only a part of A fits before B then falls under "
    "no case at all."
)
_CASE_B_WHY = (
    "Every schedule that the formula describes waits until `r`, runs a non-empty `S1`, and only "
    "then runs B. But B is free to start at 0. It then ends at `p_B`, and A loses only "
    "`p_B - r`, whereas a job of `S2` loses all of `p_B`. That schedule is never considered, and "
    "it can be the only optimal one when B's bound leaves no room for the whole of A. Allowing "
    "`t = 0` does not help, since the formula then starts B at `r`."
)
_CASE_B_REMEDY = (
    "Take the better of the formula and the schedule of case c), which runs B at 0 and all of A "
    "from `p_B`. Either some job of A precedes B, and the formula covers the schedule, or none "
    "does, and B is best started at 0. The running time is unchanged."
)


def _scope(section: str, case: str) -> Scope:
    family = variants(f"unbounded-{_OBJECTIVES[section]}", "a")
    premise = f"a feasible instance; {_PREMISES[case]}"
    return algorithm_scope(f"{section}-case-{case}", family, premise)


def _b_at_time_0(section: str, case: str) -> Algorithm:
    condition, start = ("p_B <= r", "r") if case == "a" else ("p_B >= Q_B - r", "p_B")
    return Algorithm(
        id=f"zhao2020/{section}-case-{case}",
        title=f"{section.capitalize()}, A released later: case {case})",
        statement=f"If `{condition}`, it is optimal to run B at 0, and A from `{start}` by the "
        "DP of Brucker et al.",
        note="" if case == "a" else "We read the cases in order, so a) is taken where both apply.",
        scope=_scope(section, case),
        readings=[letter(solve)],
    )


def _cited_time(section: str, formula: str, bound: Callable[[int], float]) -> Complexity:
    family = partial(unbounded, _OBJECTIVES[section], p_max=10_000)
    return Complexity(
        id=f"zhao2020/{section}-cases-a-c-time",
        title=f"{section.capitalize()}: the time of cases a) and c)",
        statement=f"In cases a) and c), the cited DP schedules A in `O({formula})` steps.",
        run=counting(f"{section}-case-a", f"{section}-case-c"),
        growths=[
            growing(f"n_A (case {case})", partial(family, case), "n_a", 40, 80, 160, 320)
            for case in "ac"
        ],
        readings=[letter(lambda instance: bound(len(instance.jobs_of("A"))))],
    )


def _only_if_all_of_a_fits(instance: Batching, options: Options) -> Answer:
    load = sum(job.p for job in instance.jobs_of("A"))
    if instance.release_a + load + longest(instance, "B") > instance.bound_b:
        return Answer("infeasible", note="none of cases a) to c) applies")
    return solve(instance, options, _LONE_JOBS)


_FOR_EVERY_T = charitable(_only_if_all_of_a_fits, "the inequality must hold for every t")

CLAIMS: tuple[Claim, ...] = (
    _b_at_time_0("lateness", "a"),
    Algorithm(
        id="zhao2020/lateness-case-b",
        title="Lateness, A released later: case b)",
        statement="If `r < p_B <= Q_B - r - t` with `0 < t <= P`, the optimum is the least value "
        "of formula (2), `r + max(f(l, t), t + p_B + L_max(S2))`, with `f` from DP1.",
        note=_CASE_B_NOTE,
        why=_CASE_B_WHY,
        remedy=_CASE_B_REMEDY,
        scope=_scope("lateness", "b"),
        readings=[
            letter(solve),
            charitable(amended(Amendment.EMPTY_FIRST_PART), "t = 0 is allowed"),
            _FOR_EVERY_T,
            correction(amended(Amendment.TRY_B_FIRST), "also try B at time 0"),
        ],
        faults=["suboptimal"],
    ),
    _b_at_time_0("lateness", "c"),
    _cited_time("lateness", "n_A^2", lambda n: n**2),
    _b_at_time_0("completion", "a"),
    Algorithm(
        id="zhao2020/completion-case-b",
        title="Completion, A released later: case b)",
        statement="If `r < p_B <= Q_B - r - t` with `0 < t <= P`, the optimum is the least value "
        "of formula (4), `f(l, t) + (t + p_B) * (n_A - l) + sum C(S2) + n_A * r`, with `f` from "
        "DP2.",
        note=_CASE_B_NOTE,
        why=f"{_CASE_B_WHY}\n\nTo the letter the case also inherits `h < l-1` from DP2. It then "
        "misses every `S1` with a batch of one job, and has no finite value if no other `S1` "
        "fits. The fault above remains when that index is corrected.",
        remedy=f"Use DP2 with `h <= l-1`. {_CASE_B_REMEDY}",
        scope=_scope("completion", "b"),
        readings=[
            letter(solve),
            charitable(amended(_LONE_JOBS), "h <= l-1 in DP2"),
            charitable(
                amended(_LONE_JOBS | Amendment.EMPTY_FIRST_PART), "h <= l-1, and t = 0 is allowed"
            ),
            _FOR_EVERY_T,
            correction(
                amended(_LONE_JOBS | Amendment.TRY_B_FIRST), "h <= l-1, and also try B at time 0"
            ),
        ],
        faults=["suboptimal", "false-infeasible"],
    ),
    _b_at_time_0("completion", "c"),
    _cited_time("completion", "n_A * log n_A", lambda n: n * math.log2(n)),
    Complexity(
        id="zhao2020/case-b-time",
        title="The running time of case b)",
        statement="For either objective, case b) takes `O(n_A^2 * P + n_B)` steps.",
        run=counting("lateness-case-b", "completion-case-b"),
        growths=[
            growth
            for section, objective in _OBJECTIVES.items()
            for growth in table_growths(objective, "b", f" ({section})")
        ],
        readings=[letter(table_bound)],
    ),
    Algorithm(
        id="zhao2020/case-split",
        title="Cases a) to c) cover every instance",
        statement="With A released later, one of cases a) to c) gives a schedule for every "
        "feasible instance, for lateness and for total completion time alike.",
        note="We try the instances with `r < p_B < Q_B - r` in which no job of A fits before B. "
        "Case b) can be said to include them, with a `t` at which no batch can end; its formula "
        "is then infinite, which comes to the same.",
        why="Let `p_1` be A's shortest time, and take `r < p_B` and "
        "`Q_B - r - p_1 < p_B < Q_B - r`. Case a) needs `p_B <= r`, and case c) needs "
        "`p_B >= Q_B - r`. Case b) needs a `t > 0` with `r + t + p_B <= Q_B`, but a non-empty "
        "`S1` takes at least `p_1`, which is too long. So no schedule is given, although B fits "
        "at time 0. Allowing `t = 0` gives one that starts B at `r`, which delays A needlessly.",
        remedy="Widen case c) to `p_B > Q_B - r - p_1`. No job of A can then precede B, so it is "
        "optimal to run B at 0 and all of A after it.",
        scope=algorithm_scope(
            "case-split",
            [name for goal in _OBJECTIVES.values() for name in variants(f"unbounded-{goal}", "a")],
            "`r < p_B < Q_B - r`; no job of A fits before B",
        ),
        readings=[
            letter(solve),
            charitable(amended(Amendment.EMPTY_FIRST_PART), "t = 0 is allowed"),
            repair(amended(Amendment.WIDER_CASE_C), "the third case takes p_B > Q_B - r - p_1"),
        ],
        faults=["false-infeasible"],
    ),
)
