"""Feasibility rules that several evaluators share. Each raises `BrokenRule`."""

from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import pairwise
from operator import attrgetter
from typing import Any, TypeVar

from .errors import BrokenRule
from .instance import Job
from .numbers import Number, Value, exact, show
from .schedule import Piece, Schedule

AnyJob = TypeVar("AnyJob", bound=Job)


def exact_number(raw: object, what: str) -> Number:
    try:
        return exact(raw)
    except ValueError as error:
        raise BrokenRule("number", f"{what} {error}") from None


def real_number(raw: object, what: str) -> Value:
    """For problems that are solved in floats: an ordinary float needs no slow exact reading."""
    return raw if type(raw) is float and 1e-80 < raw < 1e99 else exact_number(raw, what)


def decision(schedule: Schedule, name: str) -> Any:
    if schedule.decisions.get(name) is None:
        raise BrokenRule("missing-decision", f"the schedule does not give {name}")
    return schedule.decisions[name]


def exact_pieces(
    schedule: Schedule,
    job_ids: Collection[str],
    read: Callable[[object, str], Value] = exact_number,
) -> list[Piece]:
    """Return the pieces in order of start, with exact times, all on known jobs and from time 0."""
    pieces = []
    for piece in schedule.pieces:
        job, start, end = piece
        if job not in job_ids:
            raise BrokenRule("unknown-job", f"{job} is not a job of this instance")
        if type(start) is not int or type(end) is not int:
            start = read(start, f"the start of {job}")
            end = read(end, f"the end of {job}")
            piece = Piece(job, start, end, piece.machine)
        if start < 0:
            raise BrokenRule("negative-time", f"{job} starts at {show(start)}, before time 0")
        if end < start:
            raise BrokenRule("duration", f"{job} ends at {show(end)}, before it starts")
        pieces.append(piece)
    pieces.sort(key=attrgetter("start"))
    return pieces


def each_job_once(pieces: Collection[Piece], job_ids: Collection[str]) -> None:
    """The pieces are all on known jobs, so counting them settles the usual case."""
    if len({piece.job for piece in pieces}) == len(pieces) == len(job_ids):
        return
    seen = set()
    for piece in pieces:
        if piece.job in seen:
            raise BrokenRule("no-preemption", f"{piece.job} runs more than once")
        seen.add(piece.job)
    for job in job_ids:
        if job not in seen:
            raise BrokenRule("missing-job", f"{job} is not scheduled")


def jobs_in_order(
    jobs: Sequence[AnyJob], orders: Sequence[Sequence[str]], all_of_them: bool = True
) -> list[AnyJob]:
    """Return the jobs as one machine's order lists them, each at most once."""
    if len(orders) != 1:
        raise BrokenRule("machine", f"there is one machine, but there are {len(orders)} orders")
    by_id = {job.id: job for job in jobs}
    listed = exact_pieces(Schedule.back_to_back((job, 0) for job in orders[0]), by_id)
    each_job_once(listed, by_id if all_of_them else set(orders[0]))
    return [by_id[job] for job in orders[0]]


def lasts(job: str, duration: Value, required: Value) -> None:
    if duration != required:
        raise BrokenRule("duration", f"{job} runs for {show(duration)}, not {show(required)}")


def starts_after_release(piece: Piece, release: Number) -> None:
    if piece.start < release:
        raise BrokenRule(
            "release",
            f"{piece.job} starts at {show(piece.start)}, before its release at {show(release)}",
        )


def no_overlap(pieces_by_start: Iterable[Piece], slack: float = 0) -> None:
    """`slack` is the relative rounding allowed to problems that are solved in floats."""
    for first, second in pairwise(pieces_by_start):
        if second.start < first.end and first.end - second.start > slack * first.end:
            raise BrokenRule(
                "overlap",
                f"{second.job} starts at {show(second.start)}, "
                f"before {first.job} ends at {show(first.end)}",
            )


def unbroken_sequence(schedule: Schedule, durations: dict[str, Number]) -> list[Piece]:
    """Return the pieces in order, once each job runs alone, unbroken, for its duration."""
    pieces = exact_pieces(schedule, durations)
    each_job_once(pieces, durations)
    for job, start, end in pieces:
        lasts(job, end - start, durations[job])
    no_overlap(pieces)
    return pieces
