"""The instance type of a name: its fields are the keys of the name's terms."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Self

from pydantic import create_model, model_validator

from ..errors import InputError
from ..instance import Instance, Job, Landmark, Scale
from ..json_data import Data
from ..numbers import Number, simplest
from ..schedule import Schedule
from .costs import Cost
from .editing import without_job
from .keys import INSTANCE_KEYS, JOB_KEYS, Key, field_of, unused_key
from .name import Name
from .restrictions import check_data
from .spelling import parse_name
from .whole_numbers import in_whole_numbers

Operation = Mapping[int, Number]
"""The machines that may run an operation, with its duration on each."""


class NotationJob(Job):
    """A job. The keys that its problem does not use have neutral values."""

    name: ClassVar[Name]

    if TYPE_CHECKING:
        p: Any
        route: tuple[int, ...]
        r: Number
        d: Number
        deadline: Number | None
        q: Number
        w: Number
        a: Number
        b: Number
        e: Number
        size: Number
        eligible: tuple[int, ...] | None
        after: tuple[str, ...]

    def __reduce__(self) -> tuple[Any, ...]:
        return _blank, (self.name, True), self.__getstate__()


class NotationInstance(Instance):
    """An instance of a name. The package's docstring describes the views that methods use."""

    name: ClassVar[Name]
    jobs: tuple[NotationJob, ...]

    if TYPE_CHECKING:
        machines: int | None
        speeds: tuple[Number, ...] | None
        capacity: Number | None
        setup: Number
        setups: tuple[tuple[Number, ...], ...] | None

    @cached_property
    def m(self) -> int:
        """The number of machines."""
        return self.name.machines or self.machines or len(self.speeds or self.jobs[0].p)

    @cached_property
    def places(self) -> dict[str, int]:
        """Each job's place in `jobs`, by its id."""
        return {job.id: place for place, job in enumerate(self.jobs)}

    @cached_property
    def operations(self) -> tuple[tuple[Operation, ...], ...]:
        return tuple(map(self._operations_of, self.jobs))

    @cached_property
    def predecessors(self) -> tuple[tuple[int, ...], ...]:
        return tuple(tuple(self.places[other] for other in job.after) for job in self.jobs)

    @cached_property
    def costs(self) -> tuple[Cost, ...]:
        def column(key: str, otherwise: int) -> tuple[Number, ...]:
            if key.startswith("-"):
                return tuple(-value for value in column(key[1:], otherwise))
            return tuple(getattr(job, key) for job in self.jobs) if key else (otherwise,) * self.n

        return tuple(
            Cost(part.total, part.measure, column(part.weight, 1), column(part.offset, 0))
            for part in self.name.parts
        )

    def setup_time(self, first: int, second: int) -> Number:
        return self.setups[first][second] if self.setups and first != second else 0

    def in_whole_numbers(self) -> tuple[Self, Scale]:
        return in_whole_numbers(self)

    def without_job(self, index: int) -> Iterator[Data]:
        return without_job(self.to_dict(), index)

    def landmarks(self, schedule: Schedule) -> list[Landmark]:
        return [Landmark("due date", self.jobs[0].d)] if self.name.has("dj=d") else []

    def _operations_of(self, job: NotationJob) -> tuple[Operation, ...]:
        machines = range(1, self.m + 1)
        if self.name.is_shop:
            return tuple({k: p} for k, p in zip(job.route or machines, job.p, strict=True))
        allowed = sorted(job.eligible) if job.eligible else machines
        if self.speeds:
            return ({k: simplest(Fraction(job.p, self.speeds[k - 1])) for k in allowed},)
        if self.name.environment == "R":
            return ({k: job.p[k - 1] for k in allowed},)
        return (dict.fromkeys(allowed, job.p),)

    def __reduce__(self) -> tuple[Any, ...]:
        return _blank, (self.name, False), self.__getstate__()

    @model_validator(mode="before")
    @classmethod
    def _keys_suit_the_name(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        written = data.get("problem", str(cls.name))
        if not isinstance(written, str) or parse_name(written) != cls.name:
            raise InputError(f"must be {str(cls.name)!r}, not {written!r}", ("problem",))
        _refuse_unused(cls.name, data, INSTANCE_KEYS)
        jobs = data.get("jobs")
        if jobs and isinstance(jobs, list | tuple) and all(isinstance(j, dict) for j in jobs):
            given = set().union(*jobs)
            if not given <= cls.name.keys | {"id"}:
                for place, job in enumerate(jobs):
                    _refuse_unused(cls.name, job, JOB_KEYS, "jobs", place)
            elif forgotten := cls.name.keys_of_some_job - given:
                raise InputError("is missing", ("jobs", 0, min(forgotten)))
        return {**data, "problem": str(cls.name)}

    @model_validator(mode="after")
    def _data_suit_the_name(self) -> Self:
        check_data(self)
        return self


def _refuse_unused(
    name: Name, data: Mapping[str, Any], keys: Mapping[str, Key], *location: str | int
) -> None:
    for key in data:
        if key in keys and key not in name.keys:
            raise InputError(f"{unused_key(key)}; {name} does not use it", (*location, key))


@cache
def _job_type(name: Name) -> type[NotationJob]:
    job_type: type[NotationJob] = _model(name, NotationJob, JOB_KEYS)
    return job_type


@cache
def instance_type(name: Name) -> type[NotationInstance]:
    """Return the class of a name's instances."""
    jobs = tuple[_job_type(name), ...]  # type: ignore[misc,valid-type]
    fields = {"problem": (str, str(name)), "jobs": (jobs, ...)}
    model: type[NotationInstance] = _model(name, NotationInstance, INSTANCE_KEYS, **fields)
    model.decisions = ("rejected",) if name.has("rej") else ()
    return model


def _model(name: Name, base: Any, keys: Mapping[str, Key], **fields: Any) -> Any:
    fields |= {key: field_of(name, key) for key in keys if key in name.keys}
    model = create_model(base.__name__, __base__=base, __module__=__name__, **fields)
    model.name = name
    for key in keys.keys() - name.keys:
        setattr(model, key, keys[key].neutral)
    return model


def _blank(name: Name, is_job: bool) -> object:
    """For pickle, which cannot import a class that was made for one name."""
    return object.__new__(_job_type(name) if is_job else instance_type(name))
