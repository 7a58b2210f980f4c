"""The sources of a search that tries a fixed number of instances, within a claim's premise."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any

from ...problems.instance import Instance
from ...problems.json_data import Data
from ..catalogue import Variant, find_variants, parse_instance
from ..instances.generating import make_instance
from .engine import Source, source_of
from .wording import counted


@dataclass(frozen=True, kw_only=True)
class Scope:
    """A claim's assumptions, and an exhaustive and a random search within them.

    Attributes
    ----------
    variants
        Variants or problems of the catalogue.
    assumes, assumptions
        The premise, as a test of an instance and in words. Shrinking keeps to it.
    generate
        `generate(rng, n)` replaces the variants' generators, where they seldom meet the premise.
    sizes, random
        The numbers of jobs, taken in turn, and how many instances to draw in all at effort 1.
    tiny, tiny_scope
        `tiny(n)` and its scope in words replace the variants' exhaustive search.
    tiny_sizes
        The numbers of jobs to search exhaustively.
    rare
        Instances that only a long search would draw, such as those that need one part of a repair.
    """

    variants: Sequence[str]
    assumes: Callable[[Any], bool] = lambda instance: True
    assumptions: str = ""
    generate: Callable[[Random, int], Data] | None = None
    sizes: Sequence[int] = (2, 3, 4, 5, 6)
    random: int = 200
    tiny: Callable[[int], Iterable[Data]] | None = None
    tiny_scope: str = ""
    tiny_sizes: Sequence[int] = (1, 2)
    rare: Sequence[Data] = ()

    def sources(self, effort: float, seed: int) -> list[Source[Instance]]:
        return [
            source_of("exhaustive", self.exhaustive()),
            source_of("rare", map(parse_instance, self.rare)),
            source_of("random", self.drawn(effort, seed)),
        ]

    def exhaustive(self) -> Iterator[Instance]:
        for n in self.tiny_sizes:
            for tiny in [self.tiny] if self.tiny else [v.tiny for v in self._variants()]:
                yield from map(parse_instance, tiny(n) if tiny else ())

    def drawn(self, effort: float, seed: int) -> Iterator[Instance]:
        """More effort draws the same instances first, and then others."""
        cells = [(variant.name, n) for n in self.sizes for variant in self._variants()]
        for number in range(scaled(self.random, effort)):
            index, cell = divmod(number, len(cells))
            variant, n = cells[cell]
            if self.generate:
                yield parse_instance(self.generate(Random(f"{seed}/{number}"), n))
            else:
                yield make_instance(variant, n, index, seed)

    def describe(self, effort: float) -> str:
        drawn = f"{scaled(self.random, effort):,} random instances of {jobs_in_words(self.sizes)}"
        if self.rare:
            drawn += f" and {counted(len(self.rare), 'instance')} kept from a longer search"
        if not self.tiny_sizes:
            return drawn
        scopes = dict.fromkeys(self.tiny_scope or v.tiny_scope for v in self._variants())
        return (
            f"every instance of {jobs_in_words(self.tiny_sizes)} ({'; '.join(scopes)}), and {drawn}"
        )

    def _variants(self) -> list[Variant]:
        return [variant for _, variant in find_variants(self.variants)]


@dataclass(frozen=True)
class Given:
    """The instance that a paper prints. It is neither searched around nor shrunk."""

    instance: Data


def scaled(count: int, effort: float) -> int:
    return math.ceil(count * effort)


def jobs_in_words(sizes: Sequence[int]) -> str:
    low, high = min(sizes), max(sizes)
    joint = "or" if high == low + 1 else "to"
    return f"{low} {joint} {high} jobs" if low < high else counted(low, "job")
