"""Putting a search's cases to each reading of a claim, and choosing its counterexamples."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, TypeVar

from ...problems.errors import OutsideAssumptions
from ...problems.instance import Instance
from ..catalogue import find_problem
from ..search.confirming import NoOptimum, confirmers, optimal
from ..search.engine import Search
from .kinds import Reading
from .records import Counterexample, Outcome, ReadingRecord
from .violations import Violation

Case = TypeVar("Case", bound=Hashable)


@dataclass
class Tally(Generic[Case]):
    """The cases that one reading applied to, and its fault on those where it failed."""

    reading: Reading[Any]
    applied: list[Case] = field(default_factory=list)
    faults: dict[Case, str] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Hearing(Generic[Case]):
    """A claim's readings before one search.

    `judge(function, case)` raises `OutsideAssumptions` where the premise does not apply.
    """

    readings: Sequence[Reading[Any]]
    judge: Callable[[Any, Case], Violation | None]
    assumes: Callable[[Case], bool]
    search: Search[Case]

    @cached_property
    def cases(self) -> dict[Case, str]:
        """The distinct cases within the premise, each with the name of its source."""
        drawn = {probe.case: source for source, probe in self.search.probes()}
        return {case: source for case, source in drawn.items() if self.assumes(case)}

    def tally(self) -> list[Tally[Case]]:
        tallies = [Tally[Case](reading) for reading in self.readings]
        for case in self.cases:
            for tally in tallies:
                try:
                    violation = self.judge(tally.reading.function, case)
                except OutsideAssumptions:
                    continue
                tally.applied.append(case)
                if violation:
                    tally.faults[case] = violation.fault
        return tallies

    def try_control(self, control: Reading[Any]) -> ReadingRecord:
        """Stop once the control has one confirmed failure and one success.

        A variant that is wrong on every case would show nothing about the search.
        """
        tried, failure, is_plausible = 0, "", len(self.cases) == 1
        size = self.search.space.size
        # Random cases fail sooner than the many tiny ones, and small ones are quick to confirm.
        for case in sorted(self.cases, key=lambda c: (self.cases[c] == "exhaustive", size(c))):
            try:
                violation = self.judge(control.function, case)
            except OutsideAssumptions:
                continue
            tried += 1
            if violation is None:
                is_plausible = True
            elif not failure and vouchers(violation.instance):
                failure = violation.detail
            if failure and is_plausible:
                break
        outcome: Outcome = "survived" if not failure else "failed" if is_plausible else "undecided"
        return ReadingRecord(
            role=control.role, name=control.name, outcome=outcome, instances=tried, detail=failure
        )

    def counterexamples(self, tallies: Sequence[Tally[Case]]) -> list[Counterexample]:
        """Cover each kind of fault of the first reading, and each other reading that failed.

        The main one defeats all failed readings at once, if the search met such a case. Otherwise
        it defeats the second as well: a case that another reading excuses is easy to dismiss.
        """
        first = tallies[0]
        found: dict[Case, Counterexample | None] = {}

        def add(cases: list[Case], readings: list[Reading[Any]], fault: str | None = None) -> None:
            if cases and (case := self._smallest(cases, readings, fault)) not in found:
                found[case] = self._confirmed(case, readings[0])

        rivals = [t for t in tallies if t.faults and t.reading.role != "correction"]
        if first.faults and len(rivals) > 1:
            common = [case for case in first.faults if all(case in t.faults for t in rivals)]
            add(common, [tally.reading for tally in rivals])
            for rival in rivals[1:]:
                if not _is_defeated(rival.reading, found.values()):
                    both = [case for case in first.faults if case in rival.faults]
                    add(both, [first.reading, rival.reading])
        for fault in dict.fromkeys(first.faults.values()):
            if not any(known and _shows(known, fault) for known in found.values()):
                cases = [case for case, kind in first.faults.items() if kind == fault]
                add(cases, [first.reading], fault)
        for tally in tallies[1:]:
            if not _is_defeated(tally.reading, found.values()):
                add(list(tally.faults), [tally.reading])
        return [counterexample for counterexample in found.values() if counterexample]

    def _violation(self, reading: Reading[Any], case: Case) -> Violation | None:
        try:
            return self.judge(reading.function, case) if self.assumes(case) else None
        except OutsideAssumptions:
            return None

    def _smallest(self, cases: list[Case], readings: list[Reading[Any]], fault: str | None) -> Case:
        def still_fails(case: Case) -> bool:
            violations = (self._violation(reading, case) for reading in readings)
            return all(found and fault in (None, found.fault) for found in violations)

        return self.search.smallest(cases, still_fails)

    def _confirmed(self, case: Case, reading: Reading[Any]) -> Counterexample | None:
        violation = self._violation(reading, case)
        if violation is None or not (methods := vouchers(violation.instance)):
            return None
        others = {
            r.name: found.detail for r in self.readings if (found := self._violation(r, case))
        }
        return Counterexample(
            instance=violation.instance,
            fault=violation.fault,
            answer=violation.answer,
            optimal=optimal(violation.instance),
            confirmed_by=methods,
            details={reading.name: violation.detail} | others,
        )


def vouchers(instance: Instance) -> tuple[str, ...]:
    """Name the methods that confirm the optimum. Where a problem has no model, brute force does."""
    problem = find_problem(instance.problem)
    kinds = {method.kind: name for name, method in problem.methods.items()}
    first = optimal(instance)
    names = (first.handed_to or m if m == first.method else m for m in confirmers(instance))
    confirmed = tuple(dict.fromkeys(names))
    if "model" in kinds or "brute" not in kinds:
        return confirmed
    try:
        optimal(instance, kinds["brute"])
    except NoOptimum:
        return ()
    return (kinds["brute"],)


def reading_record(
    tally: Tally[Case], as_printed: Tally[Case], counterexamples: Sequence[Counterexample]
) -> ReadingRecord:
    """A reading has failed only once a counterexample to it is confirmed."""
    outcome: Outcome = "undecided"
    detail = ""
    if _is_defeated(tally.reading, counterexamples):
        outcome = "failed"
    elif tally.faults:
        detail = "it seems to fail, but no model confirmed the optimum"
    elif not tally.applied:
        detail = "its premise never applied"
    elif tally.reading.role == "repair" and as_printed.faults.keys().isdisjoint(tally.applied):
        detail = "the repair was never tried where the printed claim fails"
    else:
        outcome = "survived"
    return ReadingRecord(
        role=tally.reading.role,
        name=tally.reading.name,
        outcome=outcome,
        instances=len(tally.applied),
        failures=len(tally.faults),
        detail=detail,
    )


def _shows(known: Counterexample, fault: str) -> bool:
    """A misreported value may come with a suboptimal schedule, and then shows both faults."""
    cost, least = known.answer.objective if known.answer else None, known.optimal.objective
    is_worse = cost is not None and least is not None and cost > least
    return fault == known.fault or (fault == "suboptimal" and is_worse)


def _is_defeated(reading: Reading[Any], found: Iterable[Counterexample | None]) -> bool:
    return any(known and reading.name in known.defeats for known in found)
