"""Blocks (Lemma 1) and their division at the longest job (Lemma 2)."""

from fractions import Fraction
from functools import partial
from itertools import pairwise

from ....algorithms.two_agent_tardiness.published.decomposition import (
    Length,
    Part,
    dividing_place,
    first_block,
    processing_times,
    whole,
)
from ....algorithms.two_agent_tardiness.published.setting import Setting
from ....problems.answer import Answer, Options
from ....problems.errors import OutsideAssumptions
from ....problems.two_agent_tardiness import TwoAgentTardiness
from ...claims.kinds import Property, Structural, charitable, correction, letter
from ...search.confirming import optimum
from . import scopes
from .orders import Form, best_order, indices, lemma_2_form, only_block, without


def divided(
    setting: Setting, block: Part, length: Length = processing_times, *, at_once: bool = False
) -> Form:
    """Lemma 2's form. With `at_once` it applies only if B1 starts when the block does."""
    k = block.jobs[dividing_place(length(setting, block))].job
    sub_block, _ = first_block(setting, without(block, k))
    if at_once and sub_block.start > block.start:
        raise OutsideAssumptions("the dividing job is released before all others")
    return lemma_2_form(k, indices(block), indices(sub_block))


def _blocks_are_independent(instance: TwoAgentTardiness) -> str | None:
    setting = Setting(instance)
    optima, rest = [], whole(setting)
    while rest.jobs:
        block, rest = first_block(setting, rest)
        jobs = tuple(setting.jobs[index] for index in indices(block))
        optima.append(optimum(instance.model_copy(update={"jobs": jobs})) or 0)
    if len(optima) == 1:
        raise OutsideAssumptions("there is only one block")
    if sum(optima) == (best := best_order(setting).value):
        return None
    return f"the blocks on their own cost {sum(optima)} in all; the optimum is {best}"


def _best_divided(
    instance: TwoAgentTardiness, options: Options, *, at_once: bool = False
) -> Answer:
    setting = Setting(instance)
    return best_order(setting, divided(setting, only_block(setting), at_once=at_once))


def _best_divided_in_wspt_order(instance: TwoAgentTardiness, options: Options) -> Answer:
    """All releases are equal here, so B1 holds every job but k."""
    setting = Setting(instance)
    jobs = setting.jobs
    order = sorted(indices(only_block(setting)), key=lambda j: -Fraction(jobs[j].w, jobs[j].p))
    if any(jobs[first].w < jobs[second].w for first, second in pairwise(order)):
        raise OutsideAssumptions("the weights do not fall in WSPT order")
    k = order[dividing_place([jobs[j].p for j in order])]
    return best_order(setting, lemma_2_form(k, order, [j for j in order if j != k]))


def _best_divided_at_lightest(instance: TwoAgentTardiness, options: Options) -> Answer:
    jobs = Setting(instance).jobs
    if jobs[dividing_place([job.p for job in jobs])].w > min(job.w for job in jobs):
        raise OutsideAssumptions("the longest job is not the lightest")
    return _best_divided(instance, options)


LEMMA_1 = Property(
    id="li2023/lemma-1",
    title="Blocks can be solved one by one",
    statement=(
        "A block is a least set of jobs that keeps the machine busy from its first release until "
        "all of it is done, with no other job released meanwhile. Solving each block on its own "
        "solves the instance."
    ),
    note=(
        "Lemma 1 is worded as a definition; we try the use that Theorem 1 makes of it. Its "
        "`r_i <= t(B)` contradicts the words beside it, and we read `r_i >= t(B)`."
    ),
    scope=scopes.FALLING,
    readings=[letter(_blocks_are_independent)],
)

LEMMA_2 = Structural(
    id="li2023/lemma-2",
    title="Dividing a block, without weights",
    statement=(
        "Let `k` be the last of a block's longest jobs, and `l` the last job of `B1`, the first "
        "sub-block that remains without `k`. In some optimal schedule, either the jobs ahead of "
        "`k` are the others up to `k + delta`, for some `0 <= delta < l - k`, or all of `B1` is "
        "ahead of `k`."
    ),
    note=(
        "The paper quotes this from Tian, Ng and Cheng, who treat total tardiness without weights "
        "or windows, so we first try it there. We judge the wording here, not theirs. Its second "
        "case also puts the jobs up to `l` after job `l`, which cannot be meant."
    ),
    why=(
        "If `k` is released before all other jobs, it runs alone for a while. What is left of it "
        "can then be shorter than a waiting job, and the exchange behind the lemma needs `k` to "
        "be the longest."
    ),
    remedy=(
        "Apply the lemma only where `B1` starts with the block, as step 3 of the algorithm takes "
        "for granted. Otherwise run `k` until the next release, which loses nothing since no "
        "other job is there, and choose the longest job anew by the work that is left."
    ),
    scope=scopes.UNIT_WITHOUT_WINDOWS,
    readings=[
        letter(_best_divided),
        charitable(partial(_best_divided, at_once=True), "only where B1 starts with the block"),
    ],
)

LEMMA_2_WEIGHTED = Structural(
    id="li2023/lemma-2-weighted",
    title="Dividing a block, with falling weights",
    statement=(
        "Lemma 2 also holds for weighted tardiness if weights fall with the index. The proof of "
        "Theorem 1 and the recursion both use it so."
    ),
    note=(
        "We try the simplest case, in which all jobs are released at 0 and no window is in the "
        "way (case 5 of the proof). There, the readings of sub-blocks and of windows all coincide."
    ),
    why=(
        "The lemma rests on an exchange: a job that is shorter than `k`, and due before `k` ends, "
        "can go ahead of `k` at no loss. With weights this needs the shorter job to weigh at "
        "least as much as `k`. Weights that fall with the index give the opposite for each job "
        "after `k`. So it can be best to put a very short job ahead of `k` and to leave behind a "
        "job of smaller index that is longer, and then the jobs ahead of `k` are not a prefix."
    ),
    remedy=(
        "Divide only at a job that is both longest and lightest. If a job due no later than `k` "
        "follows it, exchange the two: that job gains at least as much time as `k` loses, at no "
        "smaller weight, and no job between them is delayed. Lawler's argument then goes through. "
        "If shorter jobs never weigh less, which is his condition, every block has such a job."
    ),
    scope=scopes.CLASSICAL,
    readings=[
        letter(_best_divided),
        charitable(_best_divided_in_wspt_order, "jobs indexed by WSPT, which the lemma also names"),
        correction(_best_divided_at_lightest, "only where the longest job is also the lightest"),
    ],
)
