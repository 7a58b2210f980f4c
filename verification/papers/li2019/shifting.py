"""Cases 2 and 3: solving at a shifted due date, and converting the value back."""

from functools import lru_cache, partial
from typing import NamedTuple

from ....problems.answer import Answer, Options
from ....problems.errors import OutsideAssumptions
from ....problems.numbers import Number, magnitude
from ....problems.outsourcing import Outsourcing
from ...claims.kinds import Property, Structural, charitable, letter, repair
from . import scopes
from .enumeration import Plan, length, sides


class _Shifted(NamedTuple):
    """A feasible plan whose S1' and S2' meet at `d + shift`."""

    plan: Plan
    shift: Number

    def table_value(self, instance: Outsourcing) -> Number:
        return self.plan._replace(due_date=self.plan.due_date + self.shift).cost(instance)

    def term(self) -> Number:
        return (len(self.plan.late) - len(self.plan.early) + 2 * (self.shift > 0)) * self.shift

    def straddles(self) -> bool:
        """Is the job that should straddle d longer than the shift?"""
        nearest = self.plan.early[-1:] if self.shift > 0 else self.plan.late[:1]
        return not self.shift or length(nearest) > magnitude(self.shift)


@lru_cache(maxsize=1)
def _candidates(instance: Outsourcing) -> list[_Shifted]:
    """Return each pair of sides unshifted, started at 0 and ended at the deadline."""
    due_date, deadline = instance.due_date or 0, instance.deadline or 0
    p_max = max(job.p for job in instance.jobs)
    found = []
    for early, late in sides(instance.jobs):
        lead = length(early)
        for meeting in dict.fromkeys([due_date, lead, deadline - length(late)]):
            plan = Plan(early, (), late, meeting - lead, due_date)
            if magnitude(meeting - due_date) <= p_max and plan.fits(instance):
                found.append(_Shifted(plan, meeting - due_date))
    return found


def _never_misprices(instance: Outsourcing, *, weighted: bool, guarded: bool) -> str | None:
    """Without the guard only too small a value counts, since only that can displace an optimum."""
    shifted = [c for c in _candidates(instance) if c.shift and (c.straddles() or not guarded)]
    if not shifted:
        raise OutsideAssumptions("no schedule falls under case 2 or 3")
    for candidate in shifted:
        value = candidate.table_value(instance)
        term = candidate.term() * (instance.alpha if weighted else 1)
        cost = candidate.plan.cost(instance)
        if value + term < cost or (guarded and value + term > cost):
            return (
                f"the sequence {candidate.plan} costs {cost}, but with s = {candidate.shift}, "
                f"f = {value} and a term of {term} the formula gives {value + term}"
            )
    return None


def _best_kept(
    instance: Outsourcing, options: Options, *, guarded: bool = False, term_first: bool = False
) -> Answer:
    """Keep one plan per shift and state, with ties in the paper's favour; return the cheapest."""
    kept: dict[tuple[Number, ...], tuple[tuple[Number, Number], Plan]] = {}
    for candidate in _candidates(instance):
        if candidate.straddles() or not guarded:
            plan = candidate.plan
            state = candidate.shift, length(plan.early), length(plan.late)
            term = instance.alpha * candidate.term() if term_first else 0
            rank = candidate.table_value(instance) + term, plan.cost(instance)
            if state not in kept or rank < kept[state][0]:
                kept[state] = rank, plan
    (_, cost), best = min(kept.values(), key=lambda entry: entry[0][1])
    return Answer("optimal", best.schedule(), cost)


SHIFT_TERM = Property(
    id="li2019/shift-term",
    title="The term that undoes a shift of the due date",
    statement=(
        "Let `S1'` (`n1` jobs) end and `S2'` (`n2` jobs) start at `d + s`, with the critical job "
        "last in `S1'` if `s > 0` and first in `S2'` if `s < 0`. If they cost `f` about `d + s`, "
        "then about `d` they cost `f + (n2 - n1 + 2)*s` if `s > 0`, and `f + (n2 - n1)*s` if "
        "`s < 0`."
    ),
    why="The term counts units of time, so it lacks the factor `alpha` that `f` has.",
    remedy=(
        "Multiply the term by `alpha`. Moving the due date from `d + s` back to `d` adds `s` to "
        "the deviation of each job of `S2'` and takes `s` from that of each job of `S1'`, except "
        "that for `s > 0` the critical job gains `s`. Each unit of deviation costs `alpha`."
    ),
    scope=scopes.SHORT_JOBS,
    readings=[
        letter(partial(_never_misprices, weighted=False, guarded=True)),
        repair(partial(_never_misprices, weighted=True, guarded=True), "the term times alpha"),
    ],
)

SHIFT_LENGTH = Property(
    id="li2019/shift-length",
    title="The term may be used for every shift",
    statement=(
        "Cases 2 and 3 take a minimum over all `0 < |s| <= p_max` and all schedules that start at "
        "0 or end at `D`, so the term must price none of them below its cost."
    ),
    note="To set the other faults aside, we multiply by `alpha` and try feasible schedules only.",
    why=(
        "The term assumes that the job next to `d + s` straddles `d`, and nothing checks this. "
        "For `s > 0` it credits `n1 - 1` jobs with being `s` less early, although a job that ends "
        "between `d` and `d + s` is tardy. For `s < 0` it credits `n2` jobs with being `|s|` less "
        "tardy, although a job that ends between `d + s` and `d` is early."
    ),
    remedy=(
        "Use the term only if the last job of `S1'` (for `s > 0`) or the first job of `S2'` (for "
        "`s < 0`) is longer than `|s|`. Then no job ends strictly between `d` and `d + s`, so each "
        "deviation changes by exactly `|s|`, with the sign that the term assumes. By Lemma 4, an "
        "optimal schedule with a critical job passes this guard."
    ),
    scope=scopes.SHORT_JOBS,
    readings=[
        letter(partial(_never_misprices, weighted=True, guarded=False)),
        repair(
            partial(_never_misprices, weighted=True, guarded=True),
            "only where the job next to d + s is longer than the shift",
        ),
    ],
)

SHIFT_ORDER = Structural(
    id="li2019/shift-order",
    title="DP3 at a shifted due date keeps an optimum",
    statement=(
        "For some shift and some state `(t1, t2)`, the schedule that DP3 keeps is optimal for "
        "the true due date, so the term can be added after DP3 has taken its minimum."
    ),
    note=(
        "To set the other faults aside, we price each kept schedule at its true cost, drop the "
        "infeasible ones, and break every tie of DP3 in the paper's favour. The fault is rare, "
        "so the random instances have two jobs that are together as long as a third, and prices "
        "that make the choice between them close."
    ),
    why=(
        "The term depends on `n1` and `n2`, which the state `(t1, t2)` does not determine: one "
        "long job and two short ones can fill the same length. DP3 keeps whichever is cheaper "
        "about `d + s`, and the other can be cheaper about `d`."
    ),
    remedy=(
        "Charge the term inside the recurrence: `-alpha*s` for each job that joins `S1'`, "
        "`alpha*s` for each that joins `S2'`, and `2*alpha*s` once if `s > 0`. These sum to the "
        "term, so each minimum compares true costs, and the running time is unchanged. The paper "
        "writes the term for every stage `i`, so this may be what was meant."
    ),
    scope=scopes.NEAR_TIES,
    against="exact",
    readings=[
        letter(_best_kept),
        charitable(partial(_best_kept, guarded=True), "DP3 sees only schedules that straddle d"),
        repair(
            partial(_best_kept, guarded=True, term_first=True),
            "only schedules that straddle d, compared with their terms",
        ),
    ],
)
