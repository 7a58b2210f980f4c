"""How far the general solvers reach, and how `exact` and `published` compare at that size."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from statistics import median

import pandas as pd

from ...problems.answer import Options
from ...problems.instance import Instance
from ...problems.json_data import Data
from ...verification.catalogue import Method, find_problem, find_variants
from ...verification.instances.generating import make_instance
from ...verification.solving.comparison import compare
from ...verification.solving.one_method import run_method
from ...verification.solving.result import Result, is_proof
from ...verification.workers import Lost, Pool, Task
from .peers import peer_methods
from .setting import Setting, Tables

SIZES = (6, 8, 10, 12, 15, 20, 30, 40, 60, 100, 150, 250, 400, 600, 1000)
INSTANCES = 10
SECONDS = 10.0
_EASY_SECONDS = 1.0
_MEMORY_MB = 4096


@dataclass(frozen=True)
class Family:
    name: str
    variant: str
    parameters: Data = field(default_factory=dict)
    sizes: tuple[int, ...] = SIZES

    @property
    def problem(self) -> str:
        return self.variant.partition("/")[0]

    def instance(self, n: int, index: int, seed: int) -> Instance:
        return make_instance(self.variant, n, index, seed, {"p_max": 20} | self.parameters)


_CLASSIC = Family(
    "two-agent-tardiness, no releases or windows",
    "two-agent-tardiness",
    {"windows": 0, "release_range": 0, "weights": "any", "agreeable": False},
    # Times rise so steeply here that the usual steps would stop far short of the limit.
    (6, 8, 10, 12, 15, 20, 24, 26, 28, 30, 35, 40),
)


def measure(setting: Setting) -> Tables:
    families = list(_families(setting))
    count = setting.scaled(INSTANCES)
    tasks = [
        Task(climb, (family, name, method, count, setting.seed))
        for family in families
        for name, method in _solvers(family).items()
    ]
    details = pd.DataFrame([row for rows in setting.run("reach", tasks) for row in rows])
    summary = [_summary(f.name, details[details["family"] == f.name]) for f in families]
    return Tables(pd.DataFrame(summary), details)


def _families(setting: Setting) -> Iterator[Family]:
    for _, variant in find_variants(setting.problems):
        yield Family(variant.name, variant.name)
        if variant.name == _CLASSIC.variant:
            yield _CLASSIC


def _solvers(family: Family) -> dict[str, Method]:
    methods = find_problem(family.problem).methods.items()
    ours = {name: method for name, method in methods if method.kind == "model"}
    # The peers have no preemption, so of that problem they state only the classic case.
    return ours if family.name == _CLASSIC.variant else ours | peer_methods(family.problem)


def climb(family: Family, name: str, method: Method, count: int, seed: int) -> list[Data]:
    """Find the largest size at which the solver proves 9 instances in 10, and compare there."""
    with Pool(1, silent=True) as pool:
        answers: dict[tuple[int, int], Result] = {}

        def answer(n: int, index: int) -> Result:
            if (n, index) not in answers:
                answers[n, index] = _run(pool, family.instance(n, index, seed), name, method)
            return answers[n, index]

        def passes(n: int) -> bool:
            misses = (index for index in range(count) if not _is_proved(answer(n, index)))
            return all(number < count // 10 for number, _ in enumerate(misses))

        def is_easy(n: int) -> bool:
            first = (answer(n, index) for index in range(min(2, count)))
            return all(_is_proved(result) and result.seconds < _EASY_SECONDS for result in first)

        sizes = family.sizes
        rung = next((i for i, n in enumerate(sizes) if not is_easy(n)), len(sizes) - 1)
        while rung + 1 < len(sizes) and passes(sizes[rung]):
            rung += 1
        n = next((n for n in sizes[rung::-1] if passes(n)), 0)
        return [
            _row(pool, family, family.instance(n, index, seed), answer(n, index))
            for index in range(count if n else 0)
        ]


def _row(pool: Pool, family: Family, instance: Instance, result: Result) -> Data:
    _run(pool, instance, "exact")  # Warms its imports and caches.
    exact = _run(pool, instance, "exact")
    return {
        "family": family.name,
        "solver": result.method,
        "n": instance.n,
        "proved": _is_proved(result),
        "seconds": min(result.seconds, SECONDS),
        "exact seconds": exact.seconds,
        "published seconds": _published_seconds(pool, instance),
        "verdict": compare(instance, [exact, result]).verdict,
    }


def _published_seconds(pool: Pool, instance: Instance) -> float:
    """A second is plenty to place it; a run cut off or refused counts as infinite."""
    result = _run(pool, instance, "published", seconds=_EASY_SECONDS)
    if result.failure == "not-applicable":
        return math.nan
    return math.inf if result.status == "unknown" else result.seconds


def _run(
    pool: Pool,
    instance: Instance,
    name: str,
    method: Method | None = None,
    seconds: float = SECONDS,
) -> Result:
    options = Options(time_limit=seconds)
    outcome = pool.call(
        run_method, instance, name, options, method, timeout=seconds + 2, memory_mb=_MEMORY_MB
    )
    if isinstance(outcome, Lost):
        return Result(problem=instance.problem, method=name, status="unknown", seconds=seconds)
    return outcome


def _is_proved(result: Result) -> bool:
    return is_proof(result) and result.seconds <= SECONDS


def _summary(family: str, rows: pd.DataFrame) -> Data:
    solvers = {str(solver): group for solver, group in rows.groupby("solver", sort=False)}
    reached = {solver: int(group["n"].max()) for solver, group in solvers.items()}
    name = max(solvers, key=lambda solver: (reached[solver], -median(solvers[solver]["seconds"])))
    best = solvers[name]
    return {
        "family": family,
        **{solver: reached.get(solver) for solver in ("milp", "cpsat", "didppy", "pyjobshop")},
        "best s": best["seconds"].median(),
        "published ms": 1000 * best["published seconds"].median(),
        "exact ms": 1000 * best["exact seconds"].median(),
        "ratio": best["seconds"].median() / best["exact seconds"].median(),
        "disagree": int((rows["verdict"] == "disagree").sum()),
    }
