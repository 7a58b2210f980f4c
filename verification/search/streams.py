"""The sources of a search that runs for a time: endless seeded streams, from small to large."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count, cycle
from random import Random

from ...problems.errors import InputError
from ...problems.instance import Instance
from ...problems.json_data import Data
from ...problems.numbers import Value
from ..catalogue import Problem, Variant
from ..generators.instance_numbers import numbers_of, with_numbers
from ..generators.transforms import reorder_jobs
from ..instances.generating import draw, parameter_defaults
from .engine import Probe, Source

EXHAUSTIVE_SIZES = (1, 2, 3)
SMALL_SIZES = (1, 2, 3, 3, 4, 4, 5, 5, 5, 6, 6, 6, 7, 7, 8)
_ANSWERS_PER_SIZE = 3
_DRAWS_PER_SIZE = 200
_LONGEST_JOB = (5, 10, 20, 20, 100)


@dataclass
class Frontier:
    """What the search has learnt so far, which the sources read."""

    max_jobs: int
    reached: int = 1
    answered: int = 0
    last_solved: tuple[Instance, Value] | None = None
    worst: Instance | None = None
    exhausted_sizes: list[int] = field(default_factory=list)
    trusts_earlier_answers: bool = True

    def forget_answers(self) -> None:
        self.last_solved = self.worst = None
        self.trusts_earlier_answers = False


class Streams:
    def __init__(
        self, problem: Problem, variants: Sequence[Variant], frontier: Frontier, seed: int
    ) -> None:
        self._problem = problem
        self._variants = variants
        self._frontier = frontier
        self._seed = seed
        self._have_p_max = {v.name for v in variants if "p_max" in parameter_defaults(v)}

    def sources(self, approximate: bool) -> list[Source[Instance]]:
        sources = [
            Source("exhaustive", self._exhaustive(), 0.1),
            Source("edge-case", self._small("edge", self._edge_case), 0.3),
            Source("small random", self._small("small", self._random), 0.3),
            Source("growing random", self._growing(), 0.22),
            Source("metamorphic", self._metamorphic(), 0.08),
        ]
        return [*sources, Source("near-worst", self._near_worst(), 0.3)] if approximate else sources

    def smaller_than(self, instance: Instance) -> Iterator[Instance]:
        """Yield fresh instances of fewer jobs."""
        if (n := instance.n) == 1:
            return
        rng = self._rng(f"below {n}")
        for variant in cycle(self._variants):
            size = rng.choice([n - 1, rng.randint(1, n - 1)])
            yield rng.choice([self._edge_case, self._random])(variant, rng, size)

    def _rng(self, source: str) -> Random:
        return Random(f"{self._seed}/{self._problem.name}/{source}")

    def _random(self, variant: Variant, rng: Random, n: int) -> Instance:
        has_scale = variant.name in self._have_p_max
        return draw(variant, rng, n, {"p_max": rng.choice(_LONGEST_JOB)} if has_scale else {})

    def _edge_case(self, variant: Variant, rng: Random, n: int) -> Instance:
        return draw(variant, rng, n, {}, edge_case=True)

    def _exhaustive(self) -> Iterator[Probe[Instance] | None]:
        enumerators = [variant.tiny for variant in self._variants if variant.tiny]
        for n in EXHAUSTIVE_SIZES:
            if n > self._frontier.max_jobs or not enumerators:
                return
            for tiny in enumerators:
                yield from (Probe(self._problem.instance.from_dict(data)) for data in tiny(n))
            self._frontier.exhausted_sizes.append(n)

    def _small(
        self, source: str, make: Callable[[Variant, Random, int], Instance]
    ) -> Iterator[Probe[Instance] | None]:
        rng = self._rng(source)
        for variant in cycle(self._variants):
            n = min(rng.choice(SMALL_SIZES), self._frontier.reached, self._frontier.max_jobs)
            yield Probe(make(variant, rng, n))

    def _growing(self) -> Iterator[Probe[Instance] | None]:
        """Climb a job at a time, so that a slow algorithm shows its growth before it stalls."""
        rng, frontier, variants = self._rng("growing"), self._frontier, cycle(self._variants)
        makers = cycle([self._random, self._random, self._edge_case])
        for n in count(1):
            answers = 0
            for _ in range(_DRAWS_PER_SIZE):
                if answers >= _ANSWERS_PER_SIZE or n > frontier.max_jobs:
                    break
                before = frontier.answered
                yield Probe(next(makers)(next(variants), rng, n))
                answers += frontier.answered - before
            if n >= frontier.max_jobs:
                frontier.reached = frontier.max_jobs
                break
            frontier.reached = n
        while True:
            n = rng.randint(min(SMALL_SIZES[-1], frontier.max_jobs), frontier.max_jobs)
            yield Probe(rng.choice([self._random, self._edge_case])(next(variants), rng, n))

    def _metamorphic(self) -> Iterator[Probe[Instance] | None]:
        rng = self._rng("metamorphic")
        for transform in cycle([reorder_jobs, *self._problem.transforms.values()]):
            solved, self._frontier.last_solved = self._frontier.last_solved, None
            if solved is None:
                yield None
                continue
            data, factor = transform(solved[0].to_dict(), rng)
            yield self._if_valid(data, solved[1] * factor)

    def _near_worst(self) -> Iterator[Probe[Instance] | None]:
        """Nudge the instance with the worst ratio so far: tight examples are rarely random."""
        rng = self._rng("near-worst")
        while True:
            if self._frontier.worst is None:
                yield None
                continue
            data = self._frontier.worst.to_dict()
            numbers = list(numbers_of(data).items())
            changes = {
                place: min(1000, rng.choice([value - 1, value + 1, value // 2, value * 2]))
                for place, value in rng.sample(numbers, min(len(numbers), rng.randint(1, 3)))
            }
            yield self._if_valid(with_numbers(data, changes))

    def _if_valid(self, data: Data, expected: Value | None = None) -> Probe[Instance] | None:
        try:
            instance = self._problem.instance.from_dict(data)
        except InputError:
            return None
        wanted = any(self._problem.variant_of(instance) == v.name for v in self._variants)
        return Probe(instance, expected) if wanted else None
