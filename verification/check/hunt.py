"""Putting a search's instances to the user's algorithm, and keeping count of what they show."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace

from ...problems import clock
from ...problems.instance import Instance
from ...problems.json_data import to_json
from ...problems.numbers import Value
from ..catalogue import Variant
from ..search.engine import INSTANCES, Budget, Probe, Search
from ..search.judging import Judge, Trial
from ..search.streams import Frontier, Streams
from ..solving.result import Result
from ..user_code.subject import Subject
from .pace import Pace

_SHRINK_SECONDS = 10.0
_FRESH_TRIES = 1500
_MOST_DOUBTS = 3
_SPOT_CHECK_SHARE = 0.1
_SPOT_CHECK_SECONDS = 1.0
_SPOT_CHECK_JOBS = range(2, 9)


@dataclass
class Tally:
    """What a search covered."""

    decided: Counter[str] = field(default_factory=Counter)
    outside_assumptions: int = 0
    undecided: int = 0
    largest: int = 0
    with_schedule: int = 0
    spot_checked: int = 0
    worst_ratio: Value | None = None
    notes: list[str] = field(default_factory=list)
    doubts: list[Trial] = field(default_factory=list)
    """Disagreements that could not be laid at the user's door."""


class Hunt:
    def __init__(
        self,
        subject: Subject,
        judge: Judge,
        variants: Sequence[Variant],
        max_jobs: int,
        seed: int,
        seconds: float,
    ) -> None:
        self._subject = subject
        self.judge = judge
        self._pace = Pace(subject.call_limit)
        self.frontier = Frontier(max_jobs)
        self.tally = Tally()
        streams = Streams(judge.problem, variants, self.frontier, seed)
        self._search = Search(
            streams.sources(approximate=judge.ratio is not None),
            Budget(seconds=seconds, shrink_seconds=_SHRINK_SECONDS, fresh_tries=_FRESH_TRIES),
            INSTANCES._replace(fresh_below=streams.smaller_than),
        )
        self._next_spot_check = clock.now()

    def run(self, saved: Iterable[Instance], on_progress: Callable[[float], None]) -> Trial | None:
        """Return the first confirmed failure, shrunk; None if the time ends without one."""
        for instance in saved:
            if failure := self._try(Probe(instance), "saved"):
                return failure
        for source, probe in self._search.probes(on_progress):
            if failure := self._try(probe, source):
                return failure
            if len(self.tally.doubts) >= _MOST_DOUBTS:
                break
        return None

    def _try(self, probe: Probe[Instance], source: str) -> Trial | None:
        instance = probe.case
        answer = self._subject.answer(instance)
        if answer.failure == "not-applicable":
            self.tally.outside_assumptions += 1
            return None
        if answer.failure == "timeout" and self._pace.explains_timeout(instance.n):
            self.tally.undecided += 1
            self._stop_growing(instance.n - 1, f"it {answer.note} on {instance.n} jobs")
            return None
        self._time(instance.n, answer, source)
        if self._matches(answer, probe.expected):
            self._count(instance, answer, source)
            return None
        trial = self.judge.quick(instance, answer)
        if not trial.fault and trial.proofs:
            trial = self._spot_checked(trial)
        if trial.fault or trial.comparison.findings:
            return self._examine(trial)
        if not trial.proofs or answer.status == "unknown":
            self.tally.undecided += 1
            return None
        self._count(instance, answer, source)
        self._learn(trial, source)
        return None

    def _spot_checked(self, trial: Trial) -> Trial:
        """Now and then ask a model too: the reference may share the fault of the user's code."""
        started = clock.now()
        if started < self._next_spot_check or trial.instance.n not in _SPOT_CHECK_JOBS:
            return trial
        trial = self.judge.confirm(trial, _SPOT_CHECK_SECONDS)
        self.tally.spot_checked += len(trial.proofs) > 1
        self._next_spot_check = started + (clock.now() - started) / _SPOT_CHECK_SHARE
        return trial

    def _matches(self, answer: Result, expected: Value | None) -> bool:
        if expected is None or answer.value is None or answer.failure:
            return False
        return self.judge.problem.same(answer.value, expected)

    def _time(self, n: int, answer: Result, source: str) -> None:
        self.frontier.answered += 1
        # Scaled instances are slow for a pseudo-polynomial algorithm, whatever their size.
        if answer.failure or source == "metamorphic":
            return
        self._pace.record(n, answer.seconds)
        if self._pace.should_stop_growing(n):
            self._stop_growing(n, f"{n} jobs already take {self._pace.typical(n):.2g} s")

    def _stop_growing(self, max_jobs: int, reason: str) -> None:
        if 1 <= max_jobs < self.frontier.max_jobs:
            self.frontier.max_jobs = max_jobs
            self.tally.notes.append(f"Sizes were kept to {max_jobs} jobs: {reason}.")

    def _count(self, instance: Instance, answer: Result, source: str) -> None:
        self.tally.decided[source] += 1
        self.tally.largest = max(self.tally.largest, instance.n)
        self.tally.with_schedule += answer.schedule is not None

    def _learn(self, trial: Trial, source: str) -> None:
        optimum = trial.proofs[0].value
        if optimum is not None and source != "metamorphic":
            self.frontier.last_solved = trial.instance, optimum
        self._note_ratio(trial)

    def _note_ratio(self, trial: Trial) -> None:
        if self.judge.ratio is None or (ratio := trial.ratio) is None:
            return
        if self.tally.worst_ratio is None or ratio > self.tally.worst_ratio:
            self.tally.worst_ratio, self.frontier.worst = ratio, trial.instance

    def _examine(self, trial: Trial) -> Trial | None:
        """Shrink first: models confirm small instances at once, and may never prove large ones."""
        if trial.fault and not trial.reference_is_wrong:
            trial = self._smallest(trial)
        trial = self.judge.confirm(trial)
        if trial.reference_is_wrong and len(self.judge.methods) > 1:
            self._replace_reference(trial)
            return self._try(Probe(trial.instance), "small random")
        if trial.fault not in (None, "conflict"):
            return trial
        self.tally.doubts.append(trial)
        return None

    def _replace_reference(self, trial: Trial) -> None:
        """Start counting again, against the next method: earlier agreements mean nothing."""
        wrong, *rest = self.judge.methods
        self.judge = replace(self.judge, methods=tuple(rest))
        note = (
            f"{rest[0]} took over as the reference, because {trial.comparison.finding(wrong)} "
            f"on {to_json(trial.instance.to_dict())}"
        )
        self.tally = Tally(notes=[*self.tally.notes, note])
        self.frontier.forget_answers()

    def _smallest(self, first: Trial) -> Trial:
        smallest = first
        self._note_ratio(first)
        # Each hang costs its whole limit, so shrinking uses a short one and rechecks at the end.
        patience = 0.25 + 20 * self._pace.typical(first.instance.n)
        limit = min(patience, self._subject.call_limit) if first.fault == "hang" else None

        def fails_alike(instance: Instance) -> bool:
            nonlocal smallest
            answer = self._subject.answer(instance, limit)
            if answer.failure == "not-applicable":
                return False
            trial = self.judge.quick(instance, answer)
            if _family(trial.fault) != _family(first.fault):
                return False
            smallest = trial
            self._note_ratio(trial)
            return True

        search = self._search
        if limit:
            search = replace(search, budget=Budget(shrink_seconds=_SHRINK_SECONDS / 2))
        search.smallest([first.instance], fails_alike)
        if limit is None or smallest is first:
            return smallest
        recheck = self.judge.quick(smallest.instance, self._subject.answer(smallest.instance))
        return recheck if recheck.fault == "hang" else first


def _family(fault: str | None) -> str | None:
    """Shrinking may trade one wrong answer for another, but not for a crash or a hang."""
    return fault if fault in (None, "crash", "hang") else "wrong"
