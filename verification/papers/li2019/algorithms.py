"""The printed algorithms and their running times."""

from collections.abc import Callable, Collection
from functools import partial
from random import Random

from ....algorithms.outsourcing import published
from ....algorithms.outsourcing.published import Cases, Repair
from ....algorithms.steps import Steps
from ....problems.answer import Answer, Options
from ....problems.json_data import Data
from ....problems.numbers import Number
from ....problems.outsourcing import Outsourcing
from ...claims.kinds import Algorithm, Complexity, Growth, Property, charitable, letter, repair
from ...generators.outsourcing import generate_free
from ...search.confirming import best_of
from ...solving.one_method import score
from . import scopes
from .enumeration import least_cost, length

REPAIRED = repair(
    partial(published.algorithm_1, repairs=frozenset(Repair)),
    "the term times alpha and inside the minimum, with two guards on the shift",
)


def _dp3_is_right(instance: Outsourcing) -> str | None:
    result = score(instance, "paper", published.dp3(instance, Options()))
    if result.status != "optimal":
        return result.note
    if result.objective == (best := least_cost(instance, straddling=False)):
        return None
    return f"DP3 gives {result.objective}; the best schedule without a critical job costs {best}"


def _by_true_cost(
    instance: Outsourcing, options: Options, repairs: Collection[Repair] = ()
) -> Answer:
    winners = Cases(instance, options, repairs=repairs).winners()
    return best_of(instance, (schedule for _, schedule in winners))


DP1 = Algorithm(
    id="li2019/dp1",
    title="DP1: chosen due date and deadline",
    statement="DP1 finds an optimal schedule when `d` and `D` are both ours to choose.",
    note=(
        "The paper asks for `d < D`, yet DP1 may end its last job at `d` and report `D = d`. "
        "Where `d` is chosen, we allow that."
    ),
    scope=scopes.FREE,
    readings=[letter(published.dp1)],
)

DP2 = Algorithm(
    id="li2019/dp2",
    title="DP2: chosen due date, given deadline",
    statement="DP2 finds an optimal schedule when `D` is given and `d` is ours to choose.",
    scope=scopes.DEADLINE,
    readings=[letter(published.dp2)],
)

DP3 = Property(
    id="li2019/dp3",
    title="DP3: given due date, no critical job",
    statement="For given `d` and `D`, DP3 finds the best schedule in which no job straddles `d`.",
    note="It is held against all such schedules, in any order and with any idle time.",
    scope=scopes.GIVEN,
    readings=[letter(_dp3_is_right)],
)

ALGORITHM_1 = Algorithm(
    id="li2019/algorithm-1",
    title="Algorithm 1: given due date and deadline",
    statement=(
        "For given `d` and `D`, an optimal schedule is the best of three: that of DP3, and the "
        "best that start at 0 and that end at `D` when DP3 is run at `d + s` for each "
        "`0 < |s| <= p_max` and a term converts its values back."
    ),
    note=(
        "We take `n1` and `n2` from the schedule that DP3 keeps for a state, and let step 5 "
        "compare the values that steps 2 to 4 report."
    ),
    why=(
        "Steps 3 and 4 have four faults. The term lacks the factor `alpha` (li2019/shift-term). "
        "It is applied to shifts longer than the job that should straddle `d`, where it is too "
        "small and can make a cost negative (li2019/shift-length). It is added after DP3 has "
        "chosen between schedules whose terms differ (li2019/shift-order). And `d + s` may lie "
        "before 0 or after `D`, where DP3 still fills the other side, so the schedule starts "
        "before 0 or ends after `D`."
        "\n\nPricing the three schedules anew in step 5 does not help, since a value that is too "
        "small may by then have displaced the optimum in step 3 or 4."
    ),
    remedy=(
        "Skip each shift with `d + s` outside `[0, D]`. Let the first job to join `S1'` (for "
        "`s > 0`) or `S2'` (for `s < 0`) be longer than `|s|`. Charge `-alpha*s` with each job of "
        "`S1'`, `alpha*s` with each job of `S2'`, and `2*alpha*s` once if `s > 0`. Every candidate "
        "is then feasible and never priced below its cost, and by Lemmas 3 and 4 an optimal one "
        "is priced exactly. The method and its running time remain the paper's."
    ),
    scope=scopes.SHORT_JOBS,
    faults=["misreported", "infeasible-schedule", "suboptimal"],
    readings=[
        letter(published.algorithm_1),
        charitable(_by_true_cost, "step 5 compares the true costs of the feasible schedules"),
        charitable(
            partial(_by_true_cost, repairs=frozenset(Repair) - {Repair.STRADDLING}),
            "also the term times alpha and inside the minimum, and d + s within [0, D]",
        ),
        REPAIRED,
    ],
)


def _roomy(rng: Random, n: int, p_max: int) -> Data:
    """Neither date cuts a table short."""
    data = generate_free(rng, n, p_max=p_max)
    total = sum(job["p"] for job in data["jobs"])
    return data | {"due_date": total, "deadline": 2 * total}


def _total(instance: Outsourcing) -> Number:
    return length(instance.jobs)


def _time(
    name: str,
    solve: Callable[[Outsourcing, Options, Steps], Answer],
    formula: str,
    bound: Callable[[Outsourcing], Number],
    **dates: None,
) -> Complexity:
    return Complexity(
        id=f"li2019/{name.lower().replace(' ', '-')}-time",
        title=f"{name} takes O({formula})",
        statement=f"{name} takes `O({formula})` time.",
        note="A step is one branch of the recurrence in one state.",
        run=lambda instance, steps: solve(instance, Options(), steps),
        growths=[
            Growth("n", lambda rng, n: _roomy(rng, n, 4) | dates, (8, 16, 32)),
            Growth("p_max", lambda rng, p_max: _roomy(rng, 4, p_max) | dates, (8, 16, 32)),
        ],
        readings=[letter(bound)],
    )


DP1_TIME = _time("DP1", published.dp1, "n^3", lambda i: i.n**3, due_date=None, deadline=None)
DP2_TIME = _time("DP2", published.dp2, "n^3 P", lambda i: i.n**3 * _total(i), due_date=None)
DP3_TIME = _time("DP3", published.dp3, "n P^2", lambda i: i.n * _total(i) ** 2)
ALGORITHM_1_TIME = _time(
    "Algorithm 1",
    published.algorithm_1,
    "n P^2 p_max",
    lambda i: i.n * _total(i) ** 2 * max(job.p for job in i.jobs),
)
