"""Drawing cases from sources within a budget, and shrinking a case that fails."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from ...problems import clock
from ...problems.instance import Instance
from ...problems.numbers import Value
from ..instances.shrinking import shrink, size

Case = TypeVar("Case")

_IDLE_PENALTY = 1e-3
_FRESH_SECONDS = 2.0


class Probe(NamedTuple, Generic[Case]):
    case: Case
    expected: Value | None = None
    """The optimum, where it follows from an earlier instance."""


class Source(NamedTuple, Generic[Case]):
    name: str
    probes: Iterator[Probe[Case] | None]
    """None means that there is nothing to offer yet."""
    time_share: float = 1


def source_of(name: str, cases: Iterable[Case]) -> Source[Case]:
    return Source(name, (Probe(case) for case in cases))


@dataclass(frozen=True, kw_only=True)
class Budget:
    """What a search may spend. Without any seconds its outcome is the same on every machine.

    Attributes
    ----------
    seconds
        The sources share this time. With None each source is used up, one after another.
    shrink_starts
        How many of the smallest failures to shrink.
    fresh_tries
        How many fresh, smaller cases to try after shrinking, which can end in a local minimum.
    """

    seconds: float | None = None
    shrink_starts: int = 1
    shrink_tries: int = 5000
    shrink_seconds: float | None = None
    fresh_tries: int = 0


class Shrinker(Protocol[Case]):
    def __call__(
        self, case: Case, fails: Callable[[Case], bool], /, *, max_tries: int, seconds: float | None
    ) -> Case: ...


class Space(NamedTuple, Generic[Case]):
    """How cases of one kind are ordered and simplified."""

    size: Callable[[Case], Any]
    shrink: Shrinker[Case]
    fresh_below: Callable[[Case], Iterable[Case]] = lambda case: ()


INSTANCES = Space[Instance](size, shrink)


def shrink_nothing(case: Case, *_: object, **limits: object) -> Case:
    """For cases that must stay as they were given or drawn."""
    return case


@dataclass(frozen=True)
class Search(Generic[Case]):
    """A case is an instance, or the source of a reduction. The caller judges each one."""

    sources: Sequence[Source[Case]]
    budget: Budget
    space: Space[Case]

    def probes(
        self, on_progress: Callable[[float], None] = lambda seconds: None
    ) -> Iterator[tuple[str, Probe[Case]]]:
        """Yield cases with their source's name. The caller's time counts against that source."""
        if (seconds := self.budget.seconds) is None:
            for source in self.sources:
                yield from ((source.name, probe) for probe in source.probes if probe)
            return
        deadline = clock.Deadline(seconds)
        spent = dict.fromkeys(self.sources, 0.0)
        while spent and not deadline.expired():
            source = min(spent, key=lambda source: spent[source] / source.time_share)
            started = clock.now()
            try:
                probe = next(source.probes)
            except StopIteration:
                del spent[source]
                continue
            if probe:
                yield source.name, probe
            spent[source] += clock.now() - started if probe else _IDLE_PENALTY
            on_progress(seconds - deadline.remaining())

    def smallest(self, failures: Iterable[Case], still_fails: Callable[[Case], bool]) -> Case:
        """Return the simplest case found, from these, on which `still_fails` holds."""
        budget, space = self.budget, self.space

        def shrunk(case: Case) -> Case:
            return space.shrink(
                case, still_fails, max_tries=budget.shrink_tries, seconds=budget.shrink_seconds
            )

        starts = sorted(failures, key=space.size)[: budget.shrink_starts]
        best = min(map(shrunk, starts), key=space.size)
        while (fresh := self._fresh_failure(best, still_fails)) is not None:
            best = shrunk(fresh)
        return best

    def _fresh_failure(self, case: Case, still_fails: Callable[[Case], bool]) -> Case | None:
        deadline = clock.Deadline(self.budget.shrink_seconds and _FRESH_SECONDS)
        for fresh in islice(self.space.fresh_below(case), self.budget.fresh_tries):
            if deadline.expired():
                break
            if still_fails(fresh):
                return fresh
        return None
