"""The base of every instance type."""

import reprlib
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, ClassVar, NamedTuple, Self

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator
from pydantic_core.core_schema import str_schema

from .errors import InputError, Refusal
from .json_data import Data, to_data
from .numbers import Number, Value
from .schedule import Schedule
from .validation import ReadBy, first_cause

FORMAT_VERSION = 1
"""Stored instances carry this as `format_version`; a file without the key is version 1."""

MAX_JOBS = 1_000_000


def check_format_version(version: object) -> None:
    """Raise `InputError` unless this is the version that can be read."""
    if version in (FORMAT_VERSION, str(FORMAT_VERSION)):
        return
    if str(version).isdecimal() and str(version) != "0":
        cause = f"is {version}, and this schedcheck reads version {FORMAT_VERSION}; upgrade it"
    else:
        cause = f"must be a version number such as {FORMAT_VERSION}, not {reprlib.repr(version)}"
    raise InputError(cause, ("format_version",))


def _job_id(raw: object) -> str:
    if type(raw) is str and raw.strip():
        return raw
    if isinstance(raw, bool) or not isinstance(raw, str | int) or not str(raw).strip():
        raise ValueError(f"must be a name or a whole number, not {raw!r}")
    return str(raw)


class Record(BaseModel):
    """An immutable part of an instance, which refuses unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class Job(Record):
    """The base of every job type. Missing ids become J1, J2, ... by position."""

    id: Annotated[str, ReadBy(_job_id, unless=str_schema(strict=True, pattern="[!-~]"))]


class Landmark(NamedTuple):
    """A moment to mark on a Gantt chart or, with an `end`, a span to shade."""

    label: str
    time: Value
    end: Value | None = None


class Scale(NamedTuple):
    """The factors by which an instance's times and its objective were multiplied."""

    time: Number = 1
    cost: Number = 1


class Instance(Record):
    """The base of every instance type: a frozen pydantic model with `problem` and `jobs`.

    A subclass gives `problem` a default, narrows `jobs`, and may override the hooks below.
    """

    problem: str
    jobs: tuple[Job, ...]

    decisions: ClassVar[tuple[str, ...]] = ()
    """What a schedule decides besides its pieces."""
    time_decisions: ClassVar[tuple[str, ...]] = ()
    """Those of `decisions` that are times, or lists of times."""

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """Validate JSON-shaped data, or raise `InputError` with the key and the cause."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise first_cause(error, cls) from None

    def to_dict(self) -> Data:
        """Return the instance as JSON-shaped data, with every default filled in."""
        data: Data = to_data(self)
        return data

    @property
    def n(self) -> int:
        """The number of jobs."""
        return len(self.jobs)

    def in_whole_numbers(self) -> tuple[Self, Scale]:
        """Return an equivalent instance in the smallest whole numbers, and its scale."""
        return self, Scale()

    def rescaled(self, **fields: Any) -> Self:
        """Return a copy with scaled fields, or raise `Refusal` if they left the valid range."""
        try:
            return self.from_dict({**dict(self), **fields})
        except InputError as error:
            raise Refusal(
                f"in whole numbers, {error.path} would pass 10^18; round the data to fewer digits"
            ) from None

    def without_job(self, index: int) -> Iterator[Data]:
        """Yield the ways to remove one job, for shrinking. They need not all be valid."""
        data = self.to_dict()
        del data["jobs"][index]
        yield data

    def landmarks(self, schedule: Schedule) -> list[Landmark]:
        """Return the due dates, deadlines and windows to draw beside a schedule."""
        return []

    def job_families(self) -> dict[str, str]:
        """Map job ids to the name of a family whose jobs are drawn alike."""
        return {}

    @model_validator(mode="before")
    @classmethod
    def _fill_in_ids(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        data = dict(data)
        check_format_version(data.pop("format_version", FORMAT_VERSION))
        if isinstance(jobs := data.get("jobs"), list | tuple):
            if not 1 <= len(jobs) <= MAX_JOBS:
                raise InputError(f"must hold 1 to {MAX_JOBS:,} jobs, not {len(jobs):,}", ("jobs",))
            data["jobs"] = [
                {**job, "id": f"J{number}"}
                if isinstance(job, dict) and job.get("id") is None
                else job
                for number, job in enumerate(jobs, 1)
            ]
        return data

    @model_validator(mode="after")
    def _ids_differ(self) -> Self:
        if len({job.id for job in self.jobs}) == len(self.jobs):
            return self
        seen: set[str] = set()
        for index, job in enumerate(self.jobs):
            if job.id in seen:
                raise InputError(f"duplicate id {job.id!r}", ("jobs", index, "id"))
            seen.add(job.id)
        return self
