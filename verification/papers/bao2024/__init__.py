"""The claims of Bao, Lyu and Wang (2024), on multiple common due dates."""

import math
from dataclasses import replace
from functools import partial

from ....algorithms.due_dates import published
from ....algorithms.steps import Steps
from ....problems.answer import Options
from ....problems.due_dates import DueDates
from ...claims.kinds import (
    Algorithm,
    Complexity,
    Example,
    Optimality,
    Paper,
    Property,
    Structural,
    charitable,
    correction,
    letter,
    repair,
)
from . import example, lemmas, readings
from .scope import GROWTHS, SCOPE

_LEMMA_1 = Structural(
    id="bao2024/lemma-1",
    title="No idle time",
    statement="An optimal schedule starts at time 0 and has no idle time.",
    note="The best schedule without idle time is held against a model that allows idle time.",
    scope=replace(SCOPE, sizes=(2, 3, 4, 5), random=60),
    against="milp",
    readings=[letter(lemmas.without_idle_time, "for some optimal schedule")],
)

_LEMMA_2 = Property(
    id="bao2024/lemma-2",
    title="A due date is a completion time",
    statement="For a given sequence, some job's completion time is a best due date of a group.",
    why=(
        "The proof moves a due date that lies between two completions, and leaves out the stretch "
        "before the first. There the cost of a group of `s` jobs has the slope "
        "`s*gamma - sum(beta)`. If that is positive, the best due date is 0."
    ),
    remedy=(
        "Allow the due date 0, as Step 1 of Algorithm 1 already does. A group's cost is convex "
        "and piecewise linear in its due date, so it is least at 0 or at a bend, and it bends "
        "only where one of its jobs ends."
    ),
    scope=SCOPE,
    readings=[
        letter(lemmas.at_a_completion),
        repair(partial(lemmas.at_a_completion, or_zero=True), "the due date may also be 0"),
    ],
)

_LEMMA_3 = Property(
    id="bao2024/lemma-3",
    title="Which job ends at the due date",
    statement=(
        "The best due date of a group of `s` jobs is the completion at the place `k` with "
        "`sum(alpha_j, j < k) - sum(beta_j, j > k) + s*gamma <= 0` and "
        "`sum(alpha_j, j <= k) - sum(beta_j, j > k) + s*gamma >= 0`."
    ),
    note=(
        "Any `k` that meets both inequalities is right; the fault is that often none does. "
        "Example 1 uses `k_3 = 2`, which meets only the repaired ones, so the authors may well "
        "have meant those."
    ),
    why=(
        "When the due date moves to the left, the job at place `k` becomes tardy too, and the "
        "proof omits its `beta_k`. So the first inequality is too strict."
    ),
    remedy=(
        "Sum the betas of the first inequality over `j >= k`, and take the due date 0 if no `k` "
        "fits. The two sums are then the slopes of the convex cost on either side of the due date."
    ),
    scope=SCOPE,
    readings=[
        letter(lemmas.at_place_k),
        charitable(partial(lemmas.at_place_k, or_zero=True), "due date 0 if no k fits"),
        repair(
            partial(lemmas.at_place_k, own_beta=True, or_zero=True),
            "the first sum of betas starts at k, and the due date is 0 if no k fits",
        ),
    ],
)

_LEMMA_4 = Property(
    id="bao2024/lemma-4",
    title="The cost as a weighted sum of job lengths",
    statement=(
        "With each due date at place `k`, the cost is `sum(omega_j * p_[j])`. By equation (3), "
        "`omega_j` is `(n - N_(i-1) + 1)*gamma_i`, plus the group's alphas before place `j` if "
        "`j <= k`, and else its betas from place `j` on."
    ),
    note=(
        "For the places after `k`, the proof and Example 1 have `N_i` where equation (3) has "
        "`N_(i-1)`. Both forms are tried, on instances where no group is as well off with the "
        "due date 0."
    ),
    why=(
        "A job delays the due date of every later group `h`, which costs `n_h*gamma_h` per unit "
        "of time. The weights price all those later jobs at the job's own `gamma_i`. They also "
        "count one job too many: from group `i` on there are `n - N_(i-1)` jobs."
    ),
    remedy=(
        "Replace the gamma term by the sum of `n_h*gamma_h` over the groups `h >= i` for the "
        "places up to `k`, and over `h > i` for the others. This is what remains when each due "
        "date is written as the sum of the job lengths before it."
    ),
    scope=SCOPE,
    readings=[
        letter(partial(lemmas.weighted_sum, charges=published.equation_3)),
        charitable(
            partial(lemmas.weighted_sum, charges=readings.proof_charges), "the proof's weights"
        ),
        repair(
            partial(lemmas.weighted_sum, charges=readings.recounted_charges),
            "the proof's weights without the extra job",
        ),
        correction(
            partial(lemmas.weighted_sum, charges=readings.corrected_charges),
            "each later group at its own gamma",
        ),
    ],
)

_LEMMA_5 = Property(
    id="bao2024/lemma-5",
    title="Opposite orders give the least sum",
    statement="`sum(x_j * y_j)` is least when one sequence rises and the other falls.",
    note="The sum itself is missing from the text conversion.",
    scope=replace(SCOPE, random=200),
    readings=[letter(lemmas.opposite_orders)],
)

_ALGORITHM_1 = Algorithm(
    id="bao2024/algorithm-1",
    title="Algorithm 1 is optimal",
    statement=(
        "Finding each `k` by Lemma 3 (due date 0 if there is none) and giving longer jobs the "
        "places with smaller weights (3) yields an optimal schedule and its cost."
    ),
    note=(
        "The lower limit on `k` is missing from the text conversion; we let `k` be any place of "
        "the group. In Step 4 we read `n_h` for the `n_i` that ends the sum over group `h`."
    ),
    why=(
        "The weights of Lemma 4 are not the cost of a place. So the value is wrong, and where "
        "the gammas differ they can rank the places wrongly, which spoils the sequence too. To "
        "the letter, Step 1 also falls back on the due date 0 wherever Lemma 3 misses its `k`."
    ),
    remedy=(
        "Find `k` by the repaired Lemma 3. Let place `j` of a group of `s` jobs weigh `s*gamma` "
        "plus the alphas before it if `j <= k`, and else the betas from it on. Add "
        "`min(n_h*gamma_h, sum(beta_h))` for each later group `h`: when delayed, that group "
        "either moves its due date along or keeps it at 0 and is tardy throughout. As `k` does "
        "not depend on the sequence, these weights give the least cost of every sequence, and "
        "Lemma 5 gives the best one."
    ),
    scope=SCOPE,
    faults=["misreported", "suboptimal"],
    readings=[
        letter(published.solve),
        charitable(readings.as_in_the_example, "k and the weights as in Example 1"),
        charitable(
            readings.schedule_alone,
            "as in Example 1, judging only the schedule, where no due date is 0",
        ),
        repair(readings.recounted, "as in Example 1, without the extra job"),
        correction(readings.corrected, "each later group at its own rate"),
    ],
)


def _run_both(instance: DueDates, steps: Steps) -> None:
    published.algorithm_1(instance, steps)
    readings.corrected(instance, Options(), steps)


_TIME = Complexity(
    id="bao2024/algorithm-1-time",
    title="Algorithm 1 takes O(n log n)",
    statement="Algorithm 1 takes `O(n log n)` time.",
    note="The sums of Steps 1 and 2 are kept as running totals. Our correction is counted too.",
    run=_run_both,
    growths=GROWTHS,
    readings=[letter(lambda instance: instance.n * math.log2(instance.n))],
)

_THEOREM_1 = Optimality(
    id="bao2024/theorem-1",
    title="Solvable in O(n log n), by our correction",
    statement="The problem can be solved in `O(n log n)` time.",
    note=(
        "The theorem names no algorithm. The paper derives it from Algorithm 1, which fails, but "
        "the corrected algorithm takes the same steps and bears it out."
    ),
    scope=replace(SCOPE, sizes=(2, 3, 4, 5), random=200),
    against="brute",
    readings=[letter(readings.corrected, "with the corrected Algorithm 1 as the witness")],
)

_as_in_the_proof = partial(
    example.printed_weights, place=readings.repaired_place, charges=readings.proof_charges
)
_EXAMPLE_WEIGHTS = Property(
    id="bao2024/example-1-weights",
    title="Example 1 follows Steps 1 and 2",
    statement="For Example 1, Step 1 and equation (3) give the printed `k` and the 20 weights.",
    why=(
        "The example follows the repaired Lemma 3 and the weights in the proof of Lemma 4. Even "
        "so, weights 11 and 16 are off, as if they took their group's second alpha for its first. "
        "This is no slip of the text conversion: the printed total uses the printed weights."
    ),
    remedy="Read the steps in that way, with 49 for weight 11 and 29 for weight 16.",
    scope=example.GIVEN,
    readings=[
        letter(
            partial(example.printed_weights, place=published.step_1, charges=published.equation_3)
        ),
        charitable(_as_in_the_proof, "the repaired Lemma 3 and the proof's weights"),
        repair(
            partial(_as_in_the_proof, errata={11: 49, 16: 29}),
            "the repaired Lemma 3, the proof's weights, and two weights recomputed",
        ),
    ],
)

_with_step_4 = partial(example.printed_answer, due_dates=example.STEP_4_DUE_DATES)
_EXAMPLE = Example(
    id="bao2024/example-1",
    title="Example 1 has the optimum 15,911",
    statement="The printed sequence, with due dates 46, 105, 187 and 353, is optimal at 15,911.",
    note="We read `m = 20` as `n = 20` and `m = 4`. By Step 4 the last due date is 333, not 353.",
    why=(
        "15,911 is the sum of the printed weights times the job lengths, which by the fault in "
        "Lemma 4 is not the cost. The wrong weights also lead to a sequence that is not optimal."
    ),
    remedy="The corrected Algorithm 1 gives the optimum.",
    scope=example.GIVEN,
    readings=[
        letter(example.printed_answer),
        charitable(_with_step_4, "the last due date is 333"),
        charitable(partial(_with_step_4, value=None), "with 333, judging only the schedule"),
        correction(readings.corrected, "the corrected Algorithm 1"),
    ],
)

PAPER = Paper(
    key="bao2024",
    citation=(
        "Bao, Lyu and Wang. An Algorithm for Multiple Common Due-Date Assignments Scheduling "
        "Problem. Journal of Chongqing Normal University (Natural Science), 2024(1)"
    ),
    summary=(
        "The place weights misprice later groups, so Algorithm 1 and its example are not optimal. "
        "With corrected weights the O(n log n) result stands."
    ),
    introduction=(
        "The sequence is cut into `m` groups of given sizes `n_i`, with `N_i = n_1 + ... + n_i`, "
        "and each group gets a due date `d` of our choice. The job at place `j` of a group costs "
        "`alpha_j*earliness + beta_j*tardiness + gamma*d`. The paper gives every place a weight "
        "and matches long jobs to light places. The method is sound, but the weights are not."
    ),
    claims=[
        _LEMMA_1,
        _LEMMA_2,
        _LEMMA_3,
        _LEMMA_4,
        _LEMMA_5,
        _ALGORITHM_1,
        _TIME,
        _THEOREM_1,
        _EXAMPLE_WEIGHTS,
        _EXAMPLE,
    ],
)
