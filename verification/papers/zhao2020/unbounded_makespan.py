"""Section 2.1: makespan with unbounded batches."""

from functools import partial

from ....algorithms.batching.published import Amendment, solve
from ...claims.kinds import Algorithm, Claim, Complexity, Structural, Theorem, letter, repair
from . import forms
from .instances import counting, growing, unbounded
from .premises import algorithm_scope, amended, form_scope, variants

_FAMILY = "unbounded-makespan"

CLAIMS: tuple[Claim, ...] = (
    Structural(
        id="zhao2020/property-1",
        title="Makespan: one batch for each agent",
        statement="With unbounded batches, some schedule of least makespan has one batch of A "
        "and one of B.",
        scope=form_scope(variants(_FAMILY)),
        readings=[letter(forms.best_with(forms.one_batch_each))],
    ),
    Algorithm(
        id="zhao2020/algorithm-1",
        title="Algorithm 1: makespan, B released later",
        statement="Run A first if `max(p_A, r) + p_B <= Q_B`. Otherwise there is no solution if "
        "`p_A <= r`, and if `p_A > r` it is optimal to run B at `r` and A after it.",
        note="The fault concerns infeasible instances only. We count them because step 2 sets "
        "out to recognise them; the proof of Theorem 1 leaves them aside.",
        why="Step 2 reports infeasibility only when `p_A <= r`. When `p_A > r` it starts B at "
        "`r` without testing that B then ends in time. If `r + p_B > Q_B` as well, no schedule "
        "is feasible, and yet the algorithm returns one.",
        remedy="In step 2, report no solution whenever `r + p_B > Q_B`. B cannot end before "
        "`r + p_B`, so the test is necessary. It is sufficient because the schedule of step 2 "
        "ends B at exactly that time.",
        scope=algorithm_scope("algorithm-1", variants(_FAMILY, "b")),
        readings=[
            letter(solve),
            repair(amended(Amendment.CHECK_BOUND), "step 2 tests r + p_B <= Q_B"),
        ],
        faults=["infeasible-schedule"],
    ),
    Algorithm(
        id="zhao2020/algorithm-1-if-feasible",
        title="Algorithm 1 on feasible instances",
        statement="Algorithm 1 finds an optimal schedule whenever there is one.",
        scope=algorithm_scope(
            "algorithm-1", variants(_FAMILY, "b"), "a feasible instance", if_feasible=True
        ),
        readings=[letter(solve)],
    ),
    Algorithm(
        id="zhao2020/algorithm-2",
        title="Algorithm 2: makespan, A released later",
        statement="Run A at `r` and then B if `r + p_A + p_B <= Q_B`. Otherwise run B at 0 and "
        "then A if `p_B <= Q_B`. Otherwise there is no solution.",
        scope=algorithm_scope("algorithm-2", variants(_FAMILY, "a")),
        readings=[letter(solve)],
    ),
    Complexity(
        id="zhao2020/algorithms-1-2-time",
        title="Algorithms 1 and 2 take linear time",
        statement="Algorithms 1 and 2 take `O(n)` steps.",
        run=counting("algorithm-1", "algorithm-2"),
        growths=[
            growing(name, partial(unbounded, "makespan", case), size, 50, 200, 800)
            for name, case, size in [
                ("n_A (Algorithm 1)", "b-late", "n_a"),
                ("n_B (Algorithm 1)", "b-late", "n_b"),
                ("n_A (Algorithm 2)", "b", "n_a"),
                ("n_B (Algorithm 2)", "b", "n_b"),
            ]
        ],
        readings=[letter(lambda instance: instance.n)],
    ),
    Theorem(
        id="zhao2020/theorem-1",
        title="Unbounded makespan in linear time",
        statement="Algorithms 1 and 2 find an optimal schedule in `O(n)` steps.",
        note="Like its proof, we take the theorem to speak of instances that have a solution.",
        parts=[
            "zhao2020/algorithm-1-if-feasible",
            "zhao2020/algorithm-2",
            "zhao2020/algorithms-1-2-time",
        ],
    ),
)
