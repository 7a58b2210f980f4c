"""The one form that every part of an objective takes."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from ..numbers import Number

Total = Literal["sum", "max"]
Measure = Literal["lateness", "tardiness", "late", "earliness", "rejection"]

MEASURES: dict[Measure, Callable[[Number], Number]] = {
    "lateness": lambda excess: excess,
    "tardiness": lambda excess: excess if excess > 0 else 0,
    "late": lambda excess: 1 if excess > 0 else 0,
    "earliness": lambda excess: -excess if excess < 0 else 0,
    "rejection": lambda excess: 0,
}
"""For a job that runs, as functions of its completion time minus its offset."""


class Cost(NamedTuple):
    """A sum or a maximum over the jobs. `Cmax`, `Fmax` and `Lmax` differ only in the offsets."""

    total: Total
    measure: Measure
    weights: tuple[Number, ...]
    offsets: tuple[Number, ...]

    @property
    def is_time(self) -> bool:
        """Whether the measure is a length of time, not a count."""
        return self.measure not in ("late", "rejection")

    def of(self, completions: Sequence[Number | None]) -> Number:
        """Return the cost of the jobs' completion times, where None means rejected."""
        jobs = zip(self.weights, self.offsets, completions, strict=True)
        if self.measure == "rejection":
            return sum(weight for weight, _, end in jobs if end is None)
        measure = MEASURES[self.measure]
        values = [weight * measure(end - offset) for weight, offset, end in jobs if end is not None]
        return sum(values) if self.total == "sum" else max(values, default=0)
