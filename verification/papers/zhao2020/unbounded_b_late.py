"""Sections 2.2 and 2.3: their properties, and DP1 and DP2 for B released later."""

import operator
from functools import partial

from ....algorithms.batching.published import Amendment, solve
from ...claims import (
    Algorithm,
    Claim,
    Complexity,
    Structural,
    Theorem,
    control,
    letter,
    repair,
)
from . import forms
from .instances import TIGHTER_TABLE, counting, table_bound, table_growths
from .premises import algorithm_scope, amended, form_scope, strict_bound, variants

_LATENESS, _COMPLETION = "unbounded-max-lateness", "unbounded-total-completion"

CLAIMS: tuple[Claim, ...] = (
    Structural(
        id="zhao2020/property-2",
        title="Lateness: B in one batch, A shortest first",
        statement="With unbounded batches, some schedule of least maximum lateness runs B as one "
        "batch and A's jobs in order of length.",
        scope=form_scope(variants(_LATENESS)),
        readings=[letter(forms.best_with(forms.shortest_first_around_b))],
        controls=[
            control(
                forms.best_with(forms.one_batch_on_each_side),
                "A also has at most one batch on each side of B",
            )
        ],
    ),
    Structural(
        id="zhao2020/property-2-remark",
        title="Lateness: due dates may rise with length",
        statement=(
            "A job of A may join the batch of another job that is at least as long and is due no "
            "later. So we may assume that processing times and due dates rise together."
        ),
        scope=form_scope(variants(_LATENESS)),
        readings=[letter(forms.best_with(forms.rising_due_dates_around_b))],
        controls=[
            control(
                forms.best_with(partial(forms.rising_due_dates_around_b, compare=operator.ne)),
                "it may also join a job that is due later",
            )
        ],
    ),
    Algorithm(
        id="zhao2020/dp1",
        title="DP1: lateness, B released later",
        statement=(
            "DP1 finds `f(l, t)`, the least maximum lateness of the `l` shortest jobs of A if they "
            "end at `t`. B follows them, and the dynamic program of Brucker et al. schedules the "
            "rest of A. The optimum is the least value of formula (1) over all `l` and `t` for "
            "which B ends by `Q_B`."
        ),
        note=(
            "The proof of Theorem 2 repeats the recurrence with `p_h` in place of `p_l`; we follow "
            "the algorithm's own text. To make the due dates rise, we give each job the earliest "
            "due date among itself and the jobs that follow it in order of length."
        ),
        scope=algorithm_scope("dp1", variants(_LATENESS, "b")),
        readings=[letter(solve)],
        controls=[strict_bound()],
    ),
    Complexity(
        id="zhao2020/dp1-time",
        title="The running time of DP1",
        statement="DP1 and formula (1) take `O(n_A^2 * P + n_B)` steps.",
        run=counting("dp1"),
        growths=table_growths("max-lateness", "b-late"),
        readings=[letter(table_bound)],
        controls=[TIGHTER_TABLE],
    ),
    Theorem(
        id="zhao2020/theorem-2",
        title="Lateness, B released later, is solved",
        statement="With unbounded batches and B released later, the least maximum lateness is "
        "found in `O(n_A^2 * P + n_B)` steps.",
        parts=["zhao2020/dp1", "zhao2020/dp1-time"],
    ),
    Structural(
        id="zhao2020/property-3",
        title="Completion: B in one batch, A shortest first",
        statement="With unbounded batches, some schedule of least total completion time runs B "
        "as one batch and A's jobs in order of length.",
        scope=form_scope(variants(_COMPLETION)),
        proof_jobs=3,
        whole_numbers=True,
        readings=[letter(forms.best_with(forms.shortest_first_around_b))],
        controls=[
            control(
                forms.best_with(forms.one_batch_on_each_side),
                "A also has at most one batch on each side of B",
            )
        ],
    ),
    Algorithm(
        id="zhao2020/dp2",
        title="DP2: total completion, B released later",
        statement=(
            "DP2 does for the total completion time what DP1 does for lateness. Its recurrence is "
            "`f(l, t) = min over 0 <= h < l-1 of f(h, t - p_l) + (l - h) * t`, and the optimum is "
            "the least value of formula (3)."
        ),
        note=(
            "This is almost surely a misprint: DP1 writes the same range correctly, both as `h <= "
            "l-1` and as `h < l`."
        ),
        why=(
            "The last batch before B holds the jobs `h+1` to `l`. With `h < l-1` it holds at least "
            "two jobs, so no batch before B can be a single job. DP2 misses the optimum whenever "
            "it needs such a batch."
        ),
        remedy="Let `h` run up to `l-1`, as in DP1.",
        scope=algorithm_scope("dp2", variants(_COMPLETION, "b")),
        readings=[letter(solve), repair(amended(Amendment.LONE_JOB_BATCHES), "`h <= l-1`")],
        faults=["suboptimal"],
        controls=[strict_bound(Amendment.LONE_JOB_BATCHES)],
    ),
    Complexity(
        id="zhao2020/dp2-time",
        title="The running time of DP2",
        statement="DP2 and formula (3) take `O(n_A^2 * P + n_B)` steps.",
        run=counting("dp2"),
        growths=table_growths("total-completion", "b-late"),
        readings=[letter(table_bound)],
        controls=[TIGHTER_TABLE],
    ),
    Theorem(
        id="zhao2020/theorem-3",
        title="Completion, B released later, is solved",
        statement="With unbounded batches and B released later, DP2 gives the least total "
        "completion time in `O(n_A^2 * P + n_B)` steps.",
        note="The result stands. Only the range of `h` in DP2 needs to be repaired.",
        parts=["zhao2020/dp2", "zhao2020/dp2-time"],
    ),
)
