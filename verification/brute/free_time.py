"""Running a job that may be interrupted in the time that a machine has left."""

from collections.abc import Iterable

from ...problems.numbers import Number

Span = tuple[Number, Number]


def first_free_time(release: Number, length: Number, busy: Iterable[Span]) -> list[Span]:
    """Return the earliest spans of that total length. `busy` is in order of time."""
    spans = []
    time, left = release, length
    for start, end in busy:
        if time + left <= start:
            break
        if time < start:
            spans.append((time, start))
            left -= start - time
        time = max(time, end)
    return [*spans, (time, time + left)]
