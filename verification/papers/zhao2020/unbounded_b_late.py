"""Sections 2.2 and 2.3: their properties, and DP1 and DP2 for B released later."""

from ....algorithms.batching.published import Amendment, solve
from ...claims.kinds import Algorithm, Claim, Complexity, Structural, Theorem, letter, repair
from . import forms
from .instances import counting, table_bound, table_growths
from .premises import algorithm_scope, amended, form_scope, variants

_LATENESS, _COMPLETION = "unbounded-max-lateness", "unbounded-total-completion"

CLAIMS: tuple[Claim, ...] = (
    Structural(
        id="zhao2020/property-2",
        title="Lateness: B in one batch, A shortest first",
        statement="With unbounded batches, some schedule of least maximum lateness runs B as one "
        "batch and A's jobs in order of length.",
        scope=form_scope(variants(_LATENESS)),
        readings=[letter(forms.best_with(forms.shortest_first_around_b))],
    ),
    Structural(
        id="zhao2020/property-2-remark",
        title="Lateness: due dates may rise with length",
        statement="A job of A may join the batch of one that is no shorter and due no later. So "
        "times and due dates can be taken to rise together.",
        scope=form_scope(variants(_LATENESS)),
        readings=[letter(forms.best_with(forms.rising_due_dates_around_b))],
    ),
    Algorithm(
        id="zhao2020/dp1",
        title="DP1: lateness, B released later",
        statement="Let the `l` shortest jobs of A end at `t`, with least maximum lateness "
        "`f(l, t) = min over 0 <= h <= l-1 of max(f(h, t - p_l), t - d_(h+1))`. B follows, and "
        "ends at `C_B = max(t, r) + p_B`. The DP of Brucker et al. schedules the rest of A as if "
        "from time 0, at cost `L_max(S2)`. The optimum is the least value of formula (1), "
        "`max(f(l, t), C_B + L_max(S2))`, over all `l` and `t` with `C_B <= Q_B`.",
        note="The proof of Theorem 2 repeats the recurrence with `p_h` for `p_l`, which may be "
        "the conversion's slip; we follow the algorithm's own text. To make due dates rise, we "
        "give each job the earliest due date among itself and the jobs after it in order of "
        "length.",
        scope=algorithm_scope("dp1", variants(_LATENESS, "b")),
        readings=[letter(solve)],
    ),
    Complexity(
        id="zhao2020/dp1-time",
        title="The running time of DP1",
        statement="DP1 and formula (1) take `O(n_A^2 * P + n_B)` steps.",
        run=counting("dp1"),
        growths=table_growths("max-lateness", "b-late"),
        readings=[letter(table_bound)],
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
        readings=[letter(forms.best_with(forms.shortest_first_around_b))],
    ),
    Algorithm(
        id="zhao2020/dp2",
        title="DP2: total completion, B released later",
        statement="As DP1, with `f(l, t) = min over 0 <= h < l-1 of f(h, t - p_l) + (l - h) * t` "
        "and formula (3), `f(l, t) + (n_A - l) * C_B + sum C(S2)`, for the total completion time.",
        note="This is almost surely a misprint, and it may be the conversion's: DP1 writes the "
        "same range as both `h <= l-1` and `h < l`.",
        why="The last batch before B holds jobs `h+1` to `l`. With `h < l-1` it holds two jobs "
        "or more, so no batch before B can be a single job, and `f(1, t)` is a minimum over "
        "nothing. The optimum is missed whenever it needs such a batch.",
        remedy="Let `h` run up to `l-1`, as in DP1. The recurrence then tries every last batch "
        "of the `l` shortest jobs, which by Property 3 is all that is needed.",
        scope=algorithm_scope("dp2", variants(_COMPLETION, "b")),
        readings=[letter(solve), repair(amended(Amendment.LONE_JOB_BATCHES), "h <= l-1")],
        faults=["suboptimal"],
    ),
    Complexity(
        id="zhao2020/dp2-time",
        title="The running time of DP2",
        statement="DP2 and formula (3) take `O(n_A^2 * P + n_B)` steps.",
        run=counting("dp2"),
        growths=table_growths("total-completion", "b-late"),
        readings=[letter(table_bound)],
    ),
    Theorem(
        id="zhao2020/theorem-3",
        title="Completion, B released later, is solved",
        statement="With unbounded batches and B released later, DP2 gives the least total "
        "completion time in `O(n_A^2 * P + n_B)` steps.",
        note="The result stands. Only the range of `h` in DP2 needs its repair.",
        parts=["zhao2020/dp2", "zhao2020/dp2-time"],
    ),
)
