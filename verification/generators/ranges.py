"""Instances whose fields each come from a range or a list of values."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations_with_replacement, product
from random import Random
from typing import Any

from ...problems.json_data import Data, to_data, to_json
from ...problems.numbers import Number, bounded, show, simplest

_MOST_TINY_JOBS = 32
"""The kinds of job in the exhaustive search, unless two values of each field already make more."""


@dataclass(frozen=True)
class Interval:
    """Draws lie on a grid of `step`. Where the ends are whole numbers, so must all values be."""

    low: Number
    high: Number
    step: Number
    is_whole: bool

    def read(self, raw: object) -> Number:
        value = bounded(raw)
        if not self.low <= value <= self.high or (self.is_whole and not isinstance(value, int)):
            raise ValueError(
                f"must be a {'whole ' * self.is_whole}number from {show(self.low)} to "
                f"{show(self.high)}, the range that the problem declares, not {show(value)}"
            )
        return value

    def draw(self, rng: Random) -> Number:
        return simplest(self.low + self.step * rng.randint(0, (self.high - self.low) // self.step))

    def few(self) -> list[Number]:
        """The ends first. Then a neighbour of the lower one, or the middle between decimals."""
        third = self.low + 1 if self.is_whole else simplest(Fraction(self.low + self.high, 2))
        return list(dict.fromkeys([self.low, self.high, min(third, self.high)]))


@dataclass(frozen=True)
class Choice:
    values: tuple[Number | str, ...]

    def read(self, raw: object) -> Number | str:
        value = str(raw) if isinstance(self.values[0], str) else bounded(raw)
        if value not in self.values:
            raise ValueError(f"must be one of {to_json(to_data(self.values))}, not {raw}")
        return value

    def draw(self, rng: Random) -> Number | str:
        return rng.choice(self.values)

    def few(self) -> list[Number | str]:
        return list(self.values[:3])


Range = Interval | Choice


def as_range(given: object) -> Range:
    """Read `(low, high)` or a list of values, or raise `ValueError` with the cause."""
    if isinstance(given, list | range) and given:
        are_text = all(isinstance(value, str) for value in given)
        return Choice(tuple(given if are_text else map(bounded, given)))
    if not isinstance(given, tuple) or len(given) != 2:
        raise ValueError(f"must be a range such as (1, 20), or a list of values, not {given!r}")
    low, high = map(bounded, given)
    if low > high:
        raise ValueError(f"must give its lower end first, not {given!r}")
    if all(isinstance(end, int) for end in given):
        return Interval(low, high, 1, is_whole=True)
    digits = 2 - math.ceil(math.log10(high - low or 1))
    return Interval(low, high, Fraction(10) ** -max(digits, 1), is_whole=False)


@dataclass(frozen=True)
class Ranges:
    """The generators of a problem, from the ranges of its jobs' fields and of its shared ones."""

    problem: str
    jobs: Mapping[str, Range]
    shared: Mapping[str, Range]

    def generate(self, rng: Random, n: int) -> Data:
        return self._drawn(n, lambda values, count: [values.draw(rng) for _ in range(count)])

    def edge_case(self, rng: Random, n: int) -> Data:
        """Each field takes only a few values, often the ends of its range, so jobs tie."""

        def column(values: Range, count: int) -> list[Any]:
            pool = [*values.few(), values.draw(rng), values.draw(rng)]
            return rng.choices(rng.sample(pool, rng.randint(1, 3)), k=count)

        return self._drawn(n, column)

    def tiny(self, n: int) -> Iterator[Data]:
        scope = self._scope()
        kinds = list(product(*(scope[key] for key in self.jobs)))
        for jobs in combinations_with_replacement(kinds, n):
            for shared in product(*(scope[key] for key in self.shared)):
                yield self._data(jobs, shared)

    @property
    def tiny_scope(self) -> str:
        sets = {key: to_json(to_data(values))[1:-1] for key, values in self._scope().items()}
        return ", ".join(f"{key} in {{{values}}}" for key, values in sets.items())

    def _scope(self) -> dict[str, list[Any]]:
        count = 3 if 3 ** len(self.jobs) <= _MOST_TINY_JOBS else 2
        ranges = {**self.jobs, **self.shared}
        return {key: sorted(values.few()[:count]) for key, values in ranges.items()}

    def _drawn(self, n: int, column: Callable[[Range, int], list[Any]]) -> Data:
        jobs = zip(*(column(values, n) for values in self.jobs.values()), strict=True)
        return self._data(jobs, [column(values, 1)[0] for values in self.shared.values()])

    def _data(self, jobs: Any, shared: Any) -> Data:
        rows = [dict(zip(self.jobs, job, strict=True)) for job in jobs]
        return {"problem": self.problem, "jobs": rows} | dict(zip(self.shared, shared, strict=True))
