"""Trying a claim, and deriving its verdict from how its readings fared."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations
from random import Random

from ...problems.instance import Instance
from ..catalogue import parse_instance
from ..catalogue.importing import describe_crash
from ..search.engine import INSTANCES, Budget, Search, Space, shrink_nothing, source_of
from ..search.scopes import Given, Scope, scaled
from . import growth
from .counterexamples import Hearing, reading_record
from .kinds import Claim, Complexity, Optimality, Property, Reduction, Source, Structural, Theorem
from .records import WORST_FIRST, ClaimRecord, Counterexample, ReadingRecord, Verdict
from .violations import judge_answer, judge_property, judge_reduction

_BUDGET = Budget(shrink_starts=2, shrink_tries=1500)


def try_claim(
    claim: Claim, effort: float = 1, seed: int = 0, suspects: Sequence[Instance] = ()
) -> ClaimRecord:
    """Try any claim but a theorem. A crash of ours accuses nobody: it leaves it undecided."""
    try:
        return run_trial(claim, effort, seed, suspects)
    except Exception as error:
        return broken(claim, describe_crash(error))


def run_trial(claim: Claim, effort: float, seed: int, suspects: Sequence[Instance]) -> ClaimRecord:
    """`suspects` are tried besides the instances of the claim's scope."""
    if isinstance(claim, Optimality | Property):
        return _try_instances(claim, effort, seed, suspects)
    if isinstance(claim, Reduction):
        return _try_reduction(claim, effort, seed)
    if isinstance(claim, Complexity):
        readings, controls = growth.measure(claim, seed)
        return _record(claim, growth.describe(claim), readings, controls)
    return ClaimRecord(id=claim.id, verdict="undecided", reason="no computation bears on it")


def broken(claim: Claim, error: str) -> ClaimRecord:
    return ClaimRecord(id=claim.id, verdict="undecided", reason="the trial failed", error=error)


def conclude(theorem: Theorem, records: Mapping[str, ClaimRecord]) -> ClaimRecord:
    """Give a theorem the verdict and the evidence of its worst part, and all parts' controls."""
    parts = [records[part] for part in theorem.parts]
    worst = min(parts, key=lambda r: (WORST_FIRST.index(r.verdict), not r.counterexamples))
    return replace(
        worst,
        id=theorem.id,
        instances=sum(part.instances for part in parts),
        search=f"the trials of {', '.join(theorem.parts)}",
        controls=tuple(control for part in parts for control in part.controls),
        reason=worst.reason and f"{worst.id} is undecided",
        error="",
        proof=None,
        proof_limit="",
    )


def _try_instances(
    claim: Optimality | Property, effort: float, seed: int, suspects: Sequence[Instance]
) -> ClaimRecord:
    scope = claim.scope
    against = claim.against if isinstance(claim, Optimality) else ""
    of_answers = partial(judge_answer, against=against, is_form=isinstance(claim, Structural))
    judge = judge_property if isinstance(claim, Property) else of_answers
    if isinstance(scope, Given):
        given = source_of("given", [parse_instance(scope.instance)])
        search = Search([given], _BUDGET, INSTANCES._replace(shrink=shrink_nothing))
        description = "the paper's own instance"
    else:
        sources = [source_of("suspected", suspects), *scope.sources(effort, seed)]
        search = Search(sources, _BUDGET, INSTANCES)
        description = scope.describe(effort) + (against and f", with optima by `{against}`")
    assumes = scope.assumes if isinstance(scope, Scope) else lambda _: True
    hearing = Hearing(readings=claim.readings, judge=judge, assumes=assumes, search=search)
    tallies = hearing.tally()
    found = hearing.counterexamples(tallies)
    readings = [reading_record(tally, tallies[0], found) for tally in tallies]
    return _record(claim, description, readings, map(hearing.try_control, claim.controls), found)


def _try_reduction(claim: Reduction, effort: float, seed: int) -> ClaimRecord:
    count = scaled(claim.random, effort)
    drawn = (claim.generate(Random(f"{seed}/{number}")) for number in range(count))
    sources = [source_of("exhaustive", claim.tiny()), source_of("random", drawn)]
    space = Space[Source](lambda source: (len(source), sum(source)), _shrink_source)
    hearing = Hearing[Source](
        readings=claim.readings,
        judge=partial(judge_reduction, claim),
        assumes=lambda source: len(source) > 0 and min(source) > 0,
        search=Search(sources, _BUDGET, space),
    )
    tallies = hearing.tally()
    found = hearing.counterexamples(tallies)
    readings = []
    for tally in tallies:
        record = reading_record(tally, tallies[0], found)
        yes = sum(map(claim.is_yes, tally.applied))
        detail = record.detail or f"{yes:,} yes and {record.instances - yes:,} no instances"
        one_sided = record.outcome == "survived" and yes in (0, record.instances)
        if one_sided:
            detail = f"a test needs both answers, and there were {detail}"
        outcome = "undecided" if one_sided else record.outcome
        readings.append(replace(record, outcome=outcome, detail=detail))
    description = f"every {claim.source} instance ({claim.tiny_scope}), and {count:,} random ones"
    return _record(claim, description, readings, map(hearing.try_control, claim.controls), found)


def _shrink_source(
    source: Source, still_fails: Callable[[Source], bool], **limits: object
) -> Source:
    while simpler := next(filter(still_fails, _simpler_sources(source)), None):
        source = simpler
    return source


def _simpler_sources(source: Source) -> Iterator[Source]:
    """Change pairs too, since a source often needs an even sum or an even length."""
    places = [chosen for count in (1, 2) for chosen in combinations(range(len(source)), count)]
    for chosen in places:
        yield tuple(number for place, number in enumerate(source) if place not in chosen)
    for chosen in places:
        yield tuple(number - (place in chosen) for place, number in enumerate(source))


def _record(
    claim: Claim,
    search: str,
    readings: Sequence[ReadingRecord],
    controls: Iterable[ReadingRecord],
    found: Sequence[Counterexample] = (),
) -> ClaimRecord:
    """`controls` may be lazy: it is used up only if the claim would hold."""
    verdict = _verdict(readings)
    tried: tuple[ReadingRecord, ...] = ()
    reason = ""
    if verdict == "undecided":
        reason = next(r.detail for r in readings if r.outcome == "undecided")
    elif verdict != "refuted" and (reason := _lack_of_control(tried := tuple(controls))):
        verdict = "undecided"
    wrong = [r.name for r in readings if r.role == "correction" and r.outcome == "failed"]
    errors = [f"our correction fails too: {name}" for name in wrong]
    errors += [r.detail for r in readings if r.failures and r.outcome == "undecided"]
    return ClaimRecord(
        id=claim.id,
        verdict=verdict,
        instances=readings[0].instances,
        search=search,
        readings=tuple(readings),
        counterexamples=tuple(found) if readings[0].outcome == "failed" else (),
        controls=tried,
        reason=reason,
        error=next(iter(errors), ""),
    )


def _lack_of_control(controls: Sequence[ReadingRecord]) -> str:
    for control in controls:
        if control.outcome == "survived":
            return f"the search is too weak: it did not refute the false variant ({control.name})"
        if control.outcome == "undecided":
            return f"the false variant ({control.name}) shows nothing about the search"
    return "" if controls else "no false variant shows that the search could refute it"


def _verdict(readings: Sequence[ReadingRecord]) -> Verdict:
    as_printed, *rescues = (r.outcome for r in readings if r.role != "correction")
    if as_printed != "failed":
        return "holds" if as_printed == "survived" else "undecided"
    if "survived" in rescues:
        return "holds-with-repair"
    return "undecided" if "undecided" in rescues else "refuted"
