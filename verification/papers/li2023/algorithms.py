"""The recursion, under each reading of its weights and lengths, and its running time."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import permutations
from random import Random

from ....algorithms.two_agent_tardiness import published
from ....algorithms.two_agent_tardiness.published.decomposition import (
    Length,
    Part,
    Split,
    lemma_2_splits,
    processing_times,
    remaining_work,
    with_windows,
)
from ....algorithms.two_agent_tardiness.published.recursion import minimise
from ....algorithms.two_agent_tardiness.published.setting import Setting
from ....problems.answer import Answer, Options
from ....problems.errors import OutsideAssumptions
from ....problems.json_data import Data
from ....problems.two_agent_tardiness import TwoAgentTardiness
from ...claims.kinds import Algorithm, Complexity, Growth, charitable, correction, letter
from ...generators.two_agent_tardiness import generate
from . import scopes
from .orders import without

_BY_REMAINING_WORK = "the longest job is chosen by the work that is left"
_WITH_WINDOWS = "a window counts towards the length of the job that it interrupts"


def _for_any_weights(length: Length, instance: TwoAgentTardiness, options: Options) -> Answer:
    return minimise(Setting(instance), partial(lemma_2_splits, length), options)


def _for_lawlers_weights(instance: TwoAgentTardiness, options: Options) -> Answer:
    if any(a.p < b.p and a.w < b.w for a, b in permutations(instance.jobs, 2)):
        raise OutsideAssumptions("a shorter job weighs less than a longer one")
    return published.solve(instance, options, length=remaining_work)


def _last_job_splits(setting: Setting, block: Part) -> Iterator[Split]:
    """Any job may end the block, unless a later one is no shorter and no heavier."""
    end = block.start + sum(work.left for work in block.jobs)
    for place, (job, left) in enumerate(block.jobs):
        weight, later = setting.jobs[job].w, block.jobs[place + 1 :]
        if not any(other.left >= left and setting.jobs[other.job].w <= weight for other in later):
            yield Split(without(block, job), (job, end), Part())


def _by_last_job(instance: TwoAgentTardiness, options: Options) -> Answer:
    return minimise(Setting(instance), _last_job_splits, options)


def _sum_of_weights_times_tardiness(instance: TwoAgentTardiness, options: Options) -> Answer:
    """All weights are 1 here, so the recursion's value is the unweighted minimum."""
    answer = published.solve(instance, options, length=remaining_work)
    return replace(answer, value=sum(job.w for job in instance.jobs) * (answer.value or 0))


def _one_block(rng: Random, n: int, p_max: int) -> Data:
    return generate(rng, n, p_max=p_max, release_range=0, windows=2, weights="unit", agreeable=True)


_LAST_JOB = correction(_by_last_job, "try each job that can end the block")

ALGORITHM = Algorithm(
    id="li2023/algorithm",
    title="The recursion, with falling weights",
    statement=(
        "Dividing each block as in Lemma 2, and solving the parts in the same way, gives an "
        "optimal schedule."
    ),
    note=(
        "We weigh each job's own tardiness (li2023/formula), and take the sets of jobs from steps "
        "3.1 to 3.5, since those of the displayed formula hold the dividing job twice. Both cases "
        "of Lemma 2 are tried. A dividing job that is released before all others runs until the "
        "next release. The recursion has no term for step 2.1 ii), which is tried as li2023/step-2."
    ),
    why=(
        "The recursion tries only schedules of the form of Lemma 2, and with falling weights all "
        "of them can miss the optimum, even without releases and windows "
        "(li2023/lemma-2-weighted). To the letter it also keeps a dividing job that is partly "
        "done and no longer the longest (li2023/unit-weights)."
    ),
    remedy=(
        "If shorter jobs never weigh less, it was enough in our search to choose the longest job "
        "by the work that is left.\n\n"
        "For any weights, recurse on the job that ends a block. Some job ends at `t(B)`; it may "
        "as well yield to all others, which leaves a smaller instance. Job `j` need not be tried "
        "if a later job `i` is no shorter and no heavier: giving `j` the first `p_j` units of the "
        "time that the two use helps `j` at least as much as it harms `i`. This is exact, but "
        "its time is exponential in the worst case."
    ),
    scope=scopes.FALLING,
    faults=["suboptimal"],
    readings=[
        letter(published.solve, "each job's tardiness has its own weight"),
        charitable(partial(published.solve, length=remaining_work), _BY_REMAINING_WORK),
        charitable(partial(published.solve, length=with_windows), _WITH_WINDOWS),
        correction(_for_lawlers_weights, "by the work left, and shorter jobs never weigh less"),
        _LAST_JOB,
    ],
)

UNIT_WEIGHTS = Algorithm(
    id="li2023/unit-weights",
    title="The recursion, with equal weights",
    statement="The recursion is optimal at least when all weights are 1.",
    note="The paper does not say whether a job that is partly done keeps its full length.",
    why=(
        "The dividing job is chosen by its full processing time. If it runs before the others "
        "can, because they are released later or during a window, the rest of it may be shorter "
        "than they are, and Lemma 2 no longer applies to it (li2023/lemma-2)."
    ),
    remedy=(
        "At the next release, treat the rest of that job as a new job, and choose the longest job "
        "anew. Nothing is lost, since no other job could have used that time, and the new block "
        "meets the premise of Lemma 2."
    ),
    scope=scopes.UNIT,
    readings=[
        letter(published.solve, "the longest job is chosen by its processing time"),
        charitable(partial(published.solve, length=remaining_work), _BY_REMAINING_WORK),
        charitable(partial(published.solve, length=with_windows), _WITH_WINDOWS),
    ],
)

WSPT_ORDER = Algorithm(
    id="li2023/wspt-order",
    title="The recursion, with falling w/p as well",
    statement="The recursion is optimal if the index order is also an order of falling `w/p`.",
    note=(
        "Step 1 orders the jobs by ERD, or WSPT, EDD or SPT. We try this in case ERD, EDD and WSPT "
        "are all meant to agree. If SPT agreed too, the index order itself would be optimal; but "
        "Theorem 1 treats `p_j > p_(j+1)`, so that is not assumed."
    ),
    why=(
        "Every job that misses a long window is delayed by all of it, so choosing the jobs to end "
        "before the window is a knapsack problem. The best filling can take a short job of high "
        "index and leave out a longer one of lower index, which Lemma 2 forbids."
    ),
    remedy="Recurse on the job that ends a block, as under li2023/algorithm.",
    scope=scopes.WSPT,
    readings=ALGORITHM.readings,
)

RISING_WEIGHTS = Algorithm(
    id="li2023/rising-weights",
    title="The recursion, with rising weights",
    statement="The recursion is optimal if weights rise with the index.",
    note=(
        "Theorem 1 assumes falling weights, but its proof twice uses `w_j <= w_(j+1)`, and the "
        "abstract sets no condition on the weights. We try this in case the theorem's inequality "
        "is the misprint."
    ),
    why=(
        "Lemma 2 puts every job of smaller index ahead of the longest job, however heavy that is."
        "\n\nWith free weights no such algorithm can be expected. Without releases and windows "
        "preemption gains nothing, so the problem contains `1||sum wT`. As the paper recalls, that "
        "is strongly NP-hard, and so has no pseudo-polynomial algorithm unless P = NP."
    ),
    remedy="Recurse on the job that ends a block, as under li2023/algorithm.",
    scope=scopes.RISING,
    readings=[
        letter(partial(_for_any_weights, processing_times)),
        charitable(partial(_for_any_weights, remaining_work), _BY_REMAINING_WORK),
        charitable(partial(_for_any_weights, with_windows), _WITH_WINDOWS),
        _LAST_JOB,
    ],
)

FORMULA = Algorithm(
    id="li2023/formula",
    title="The displayed formula for WT",
    statement=(
        "The least weighted tardiness `WT` of a set of jobs is the sum of their weights times a "
        "minimum over unweighted tardiness `T`."
    ),
    note=(
        "This may be only a way of writing. To set the other faults aside, we use weights of 1 "
        "and choose the longest job by the work that is left."
    ),
    why="Each job's tardiness is multiplied by the weights of all jobs, instead of by its own.",
    remedy=(
        "Drop the sum in front, write `WT` for `T` inside the minimum, and multiply the dividing "
        "job's tardiness by `w_k`. That is the paper's own definition of `WT`."
    ),
    scope=replace(scopes.UNIT, random=100, tiny_sizes=(1, 2)),
    readings=[
        letter(_sum_of_weights_times_tardiness),
        charitable(
            partial(published.solve, length=remaining_work),
            "each job's tardiness has its own weight",
        ),
    ],
)

TIME = Complexity(
    id="li2023/algorithm-time",
    title="The recursion takes O(n^4 P + m)",
    statement="With `n` jobs of total length `P`, and `m` windows, it takes `O(n^4 P + m)` time.",
    note=(
        "A step is one look-up of a part's value. The instances are random single blocks with two "
        "windows, on which the recursion stays far below the bound."
    ),
    run=lambda instance, steps: published.solve(instance, Options(), steps),
    growths=[
        Growth("n", lambda rng, n: _one_block(rng, n, 10), (8, 16, 32)),
        Growth("p_max", lambda rng, p_max: _one_block(rng, 12, p_max), (8, 32, 128)),
    ],
    readings=[letter(lambda i: i.n**4 * sum(job.p for job in i.jobs) + len(i.windows))],
)
