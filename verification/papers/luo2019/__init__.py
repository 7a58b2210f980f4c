"""The claims of Luo (2019), on resources and workloads that depend on the place."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from random import Random

from ....algorithms.resources import published
from ....algorithms.steps import Steps
from ....problems.json_data import Data
from ....problems.resources import Resources
from ...claims.kinds import Algorithm, Complexity, Growth, Paper, Property, Theorem, letter
from ...generators.resources import generate_budget, generate_priced
from ...search.scopes import Scope
from . import lemmas

_BUDGET = Scope(variants=["resources/budget"], sizes=(2, 3, 4, 5))
_PRICED = replace(_BUDGET, variants=["resources/priced"])
_SIZES = (8, 32, 128)

Generate = Callable[[Random, int], Data]


def _with_long_paths(generate: Generate, rng: Random, n: int) -> Data:
    """With workloads j*r, each new job displaces all the jobs before it."""
    numbers = range(1, n + 1)
    return generate(rng, n) | {"jobs": [{"workloads": [j * r for r in numbers]} for j in numbers]}


def _time(number: int, run: Callable[[Resources, Steps], object], generate: Generate) -> Complexity:
    return Complexity(
        id=f"luo2019/algorithm-{number}-time",
        title=f"Algorithm {number} takes O(n^3)",
        statement=f"Algorithm {number} takes `O(n^3)` time.",
        note="The paper names no assignment method; we count the steps of the Hungarian one.",
        run=run,
        growths=[
            Growth("n (random workloads)", generate, _SIZES),
            Growth("n (workloads j*r)", partial(_with_long_paths, generate), _SIZES),
        ],
        readings=[letter(lambda instance: instance.n**3)],
    )


def _theorem(number: int, problem: str) -> Theorem:
    return Theorem(
        id=f"luo2019/theorem-{number}",
        title=f"The {problem} problem is solved in O(n^3)",
        statement=f"Algorithm {number} solves the {problem} problem in `O(n^3)` time.",
        parts=[f"luo2019/algorithm-{number}", f"luo2019/algorithm-{number}-time"],
    )


PAPER = Paper(
    key="luo2019",
    citation=(
        "Luo. Single Machine Scheduling Problem with Controllable Job Processing Times and "
        "Position-Dependent Workloads. Hans Publishers, ISSN 2324-7991, 2019"
    ),
    summary="Both algorithms and all closed forms agree with enumeration and numerical allocation.",
    introduction=(
        "Job `j` at place `r` with resource `u` takes `(w_jr/u)^k`. The budget problem minimises "
        "the makespan with at most `U` resource, and the priced problem minimises "
        "`alpha*makespan + beta*U`. For a sequence, `B` is the sum of `w^(k/(k+1))` over its "
        "jobs. Every formula is held against a numerical allocation that uses none of them, to "
        "a relative `10^-6`."
    ),
    claims=[
        Property(
            id="luo2019/lemma-1",
            title="No idle time",
            statement="Some optimal schedule starts at time 0 and has no idle time.",
            note="The best such schedule is tried with idle time before every subset of its jobs.",
            scope=replace(_BUDGET, random=100),
            readings=[letter(lemmas.idle_time_never_helps)],
        ),
        Property(
            id="luo2019/lemma-2",
            title="The best allocation for a sequence",
            statement="For a given sequence, a job's best resource is `U * w^(k/(k+1)) / B`.",
            scope=_BUDGET,
            readings=[letter(lemmas.allocation)],
        ),
        Property(
            id="luo2019/equation-10",
            title="The least makespan of a sequence",
            statement="For a given sequence, the least makespan is `B^(k+1) / U^k`.",
            scope=_BUDGET,
            readings=[letter(lemmas.makespan)],
        ),
        Algorithm(
            id="luo2019/algorithm-1",
            title="Algorithm 1 is optimal",
            statement=(
                "The assignment of jobs to places with the least `B`, with the resources of "
                "Lemma 2, solves the budget problem."
            ),
            scope=replace(_BUDGET, sizes=(2, 3, 4, 5, 6), random=400),
            against="brute",
            readings=[letter(published.solve)],
        ),
        _time(1, published.algorithm_1, generate_budget),
        _theorem(1, "budget"),
        Property(
            id="luo2019/lemma-3",
            title="The best total resource for a sequence",
            statement="For a given sequence, the best `U` is `B * (k*alpha/beta)^(1/(k+1))`.",
            scope=_PRICED,
            readings=[letter(lemmas.total_resource)],
        ),
        Property(
            id="luo2019/least-price",
            title="The least price of a sequence",
            statement=(
                "For a given sequence, the least cost is `L*B`, with "
                "`L = (beta*alpha^(1/k)/k)^(k/(k+1)) + (k*alpha*beta^k)^(1/(k+1))`."
            ),
            scope=_PRICED,
            readings=[letter(lemmas.least_price)],
        ),
        Algorithm(
            id="luo2019/algorithm-2",
            title="Algorithm 2 is optimal",
            statement=(
                "The same assignment, with the total resource of Lemma 3 shared out by Lemma 2, "
                "solves the priced problem."
            ),
            note="Algorithm 2 reports no value, so we take `L*B` for it.",
            scope=replace(_PRICED, sizes=(2, 3, 4, 5, 6), random=400),
            against="brute",
            readings=[letter(published.solve)],
        ),
        _time(2, published.algorithm_2, generate_priced),
        _theorem(2, "priced"),
    ],
)
