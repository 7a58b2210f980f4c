"""resources: a job at place r that gets resource u > 0 takes `(workloads[r]/u)**k`.

With `budget`, minimise the makespan; with `alpha` and `beta`, minimise
`alpha*makespan + beta*total resource`. Optima are irrational, so this problem uses floats.
"""

import math
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import PlainSerializer, PlainValidator, model_validator

from . import rules
from .errors import BrokenRule, InputError
from .instance import Instance, Job
from .json_data import Data
from .numbers import MAX_MAGNITUDE, positive, show
from .schedule import Schedule

TOLERANCE = 1e-6
"""The relative difference within which two objectives count as equal."""

TIME_ROUNDING = 1e-6
"""Relative rounding allowed in a schedule's times. The cost uses recomputed durations."""

BUDGET_ROUNDING = 1e-6
"""Relative rounding allowed in the resources. The cost is that of scaling them to the budget."""


class Workloads(Sequence[float]):
    """An immutable row of floats, packed so that n rows become a matrix without n*n objects."""

    __slots__ = ("packed",)

    def __init__(self, workloads: Iterable[float]) -> None:
        self.packed = array("d", workloads).tobytes()

    def __len__(self) -> int:
        return len(self.packed) // 8

    def __getitem__(self, place: Any) -> Any:
        if isinstance(place, slice):
            return tuple(self)[place]
        return memoryview(self.packed).cast("d")[place]

    def __iter__(self) -> Iterator[float]:
        return iter(self.tolist())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Workloads | tuple) and tuple(self) == tuple(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return repr(tuple(self))

    def tolist(self) -> list[float]:
        return array("d", self.packed).tolist()


def _amount(raw: object) -> float:
    return float(positive(raw))


def _workloads(raw: object) -> Workloads:
    if isinstance(raw, Workloads):
        return raw
    if not isinstance(raw, list | tuple):
        raise ValueError("must be a list with a workload for each place")
    # A matrix has n*n entries, so plain rows skip the check of each entry.
    is_plain = raw and set(map(type, raw)) <= {int, float}
    if is_plain and min(raw) > 0 and max(raw) <= MAX_MAGNITUDE and math.isfinite(sum(raw)):
        return Workloads(raw)
    workloads = []
    for place, workload in enumerate(raw):
        try:
            workloads.append(_amount(workload))
        except ValueError as error:
            raise InputError(str(error), (place,)) from None
    return Workloads(workloads)


Amount = Annotated[float, PlainValidator(_amount)]


class ResourcesJob(Job):
    workloads: Annotated[Workloads, PlainValidator(_workloads), PlainSerializer(Workloads.tolist)]


class Resources(Instance):
    """`alpha` and `beta` are positive: with either at zero no schedule attains the infimum."""

    problem: Literal["resources"] = "resources"
    jobs: tuple[ResourcesJob, ...]
    k: Amount
    budget: Amount | None = None
    alpha: Amount | None = None
    beta: Amount | None = None

    decisions: ClassVar[tuple[str, ...]] = ("resources",)

    @model_validator(mode="after")
    def _square_with_one_objective(self) -> Self:
        for index, job in enumerate(self.jobs):
            if len(job.workloads) != self.n:
                raise InputError(
                    f"has {len(job.workloads)} workloads, but there are {self.n} places",
                    ("jobs", index, "workloads"),
                )
        for name, price in (("alpha", self.alpha), ("beta", self.beta)):
            if self.budget is None and price is None:
                raise InputError("is missing; give either budget, or alpha and beta", (name,))
            if self.budget is not None and price is not None:
                raise InputError("cannot go with budget; give one or the other", (name,))
        return self

    def without_job(self, index: int) -> Iterator[Data]:
        for place in range(self.n):
            data = next(super().without_job(index))
            for job in data["jobs"]:
                del job["workloads"][place]
            yield data


def evaluate(instance: Resources, schedule: Schedule) -> float:
    workloads = {job.id: job.workloads for job in instance.jobs}
    pieces = rules.exact_pieces(schedule, workloads, rules.real_number)
    rules.each_job_once(pieces, workloads)
    rules.no_overlap(pieces, TIME_ROUNDING)
    amounts = _amounts(instance, schedule)
    makespan = 0.0
    for place, (job, start, end) in enumerate(pieces):
        try:
            duration: float = (workloads[job][place] / amounts[job]) ** instance.k
        except OverflowError:
            duration = math.inf
        if not math.isclose(start + duration, end, rel_tol=TIME_ROUNDING):
            rules.lasts(job, float(end - start), duration)
        makespan = max(makespan, float(start)) + duration
    total = math.fsum(amounts.values())
    if instance.budget is not None and total > instance.budget * (1 + BUDGET_ROUNDING):
        raise BrokenRule(
            "budget", f"the jobs use {total!r}, more than the budget {show(instance.budget)}"
        )
    if instance.alpha is None or instance.beta is None:
        excess = max(1.0, total / (instance.budget or total))
        return makespan * math.pow(excess, instance.k)
    return instance.alpha * makespan + instance.beta * total


def _amounts(instance: Resources, schedule: Schedule) -> dict[str, float]:
    given = rules.decision(schedule, "resources")
    if not isinstance(given, Mapping):
        raise BrokenRule("resource", "resources must map each job id to an amount")
    amounts = {
        str(job): float(rules.real_number(amount, f"the resource of {job}"))
        for job, amount in given.items()
    }
    for job in instance.jobs:
        if amounts.get(job.id, 0) <= 0:
            raise BrokenRule("resource", f"{job.id} must get a positive amount of resource")
    if unknown := amounts.keys() - {job.id for job in instance.jobs}:
        raise BrokenRule("unknown-job", f"{min(unknown)} is not a job of this instance")
    return amounts
