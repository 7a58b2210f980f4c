"""What the written ledger and the findings say, as blocks."""

from collections.abc import Iterator, Mapping
from typing import Any

from ...formats.describing import describe_decisions
from ...formats.markup import Block, Bullets, Heading, Link, Paragraph, Picture, Table
from ...problems.instance import Instance
from ...problems.numbers import show
from ..claims.kinds import Algorithm, Claim, Optimality, Paper, Property, Theorem
from ..claims.records import ClaimRecord, Counterexample, ReadingRecord
from ..papers.known_faults import outcome
from ..papers.lookup import claim_of
from ..search.scopes import Scope
from ..solving.one_method import run_method
from ..solving.result import Result
from .ledger import VERDICTS, Ledger, by_paper

_CAVEAT = (
    "We read each paper in a text conversion of its Chinese PDF, so a slip in a formula may be the "
    "conversion's. Check the printed page before you cite a finding."
)
_MEANINGS = [
    "`holds`: the stated search found no counterexample. That is no proof.",
    "`holds-with-repair`: wrong to the letter, but holds with the named guard, index or reading.",
    "`refuted`: wrong under every reading tried, the most charitable one included.",
    "`undecided`: the search says nothing either way.",
]
_ROLES = {
    "letter": "To the letter",
    "charitable": "Read charitably",
    "repair": "With a repair",
    "correction": "Our correction",
}


def ledger_page(ledger: Ledger) -> Iterator[Block]:
    """Every claim in full, beside the files of its counterexamples."""
    yield from _opening(ledger, "Audit ledger")
    for paper, records in by_paper(ledger):
        yield from _overview(paper, records)
        for record in records:
            yield from evidence(record, with_files=True)


def findings_page(ledger: Ledger) -> Iterator[Block]:
    """Only a claim that does not hold gets a section. A theorem is left to its parts."""
    yield from _opening(ledger, "Findings")
    yield summary(ledger)
    yield Paragraph(
        "The sections below cover what fails or is undecided. For any claim, "
        "`schedcheck audit ID` and the audit's `ledger.md` state the reading and the search."
    )
    for paper, records in by_paper(ledger):
        yield from _overview(paper, records)
        for record in records:
            if record.verdict != "holds" and not isinstance(claim_of(record.id), Theorem):
                yield from evidence(record)


def summary(ledger: Ledger, page: str = "") -> Table:
    """A row per paper, linked to its part of `page`."""
    rows: list[list[str | Link]] = []
    for paper, records in by_paper(ledger):
        verdicts = [record.verdict for record in records]
        counts = (str(verdicts.count(verdict)) for verdict in VERDICTS)
        rows.append([Link(paper.key, f"{page}#{paper.key}"), *counts, paper.summary])
    header = ("paper", "hold", "hold with repair", "refuted", "undecided", "in short")
    return Table("lrrrrp", header, rows)


def _opening(ledger: Ledger, title: str) -> Iterator[Block]:
    yield Heading(1, title)
    command = f"schedcheck audit --effort {ledger.effort:g} --seed {ledger.seed}"
    yield Paragraph(f"The verdicts and counterexamples come from `{command}`. {_CAVEAT}")
    yield Bullets(_MEANINGS)


def _overview(paper: Paper, records: list[ClaimRecord]) -> Iterator[Block]:
    yield Heading(2, paper.key)
    yield from _prose(f"{paper.citation}.\n\n{paper.introduction}")
    rows = [(f"`{r.id}`", _title(claim_of(r.id)), r.verdict, f"{r.instances:,}") for r in records]
    yield Table("lplr", ("claim", "what the paper says", "verdict", "instances"), rows)


def _title(claim: Claim) -> str:
    if not isinstance(claim, Theorem):
        return claim.title
    return f"{claim.title} (from {', '.join(part.partition('/')[2] for part in claim.parts)})"


def evidence(record: ClaimRecord, *, with_files: bool = False) -> Iterator[Block]:
    """Say what a claim asserts, what was tried, and where and why it fails."""
    claim = claim_of(record.id)
    yield Heading(3, f"{record.id}: {record.verdict}")
    yield from _prose(claim.statement, "Claim.")
    yield from _prose(claim.note, "Reading.")
    if isinstance(claim, Theorem):
        parts = ", ".join(f"`{part}`" for part in claim.parts)
        yield Paragraph(f"It fares as the worst of {parts}.", "Search.")
    elif record.search:
        yield Paragraph(f"We tried {record.search}.{_premise(claim)}", "Search.")
        yield Bullets([_reading(reading) for reading in record.readings])
    yield from _prose(record.error, "The trial failed.")
    if record.verdict in ("refuted", "holds-with-repair"):
        yield from _prose(claim.why, "Why it fails.")
        for stem, case in saved_cases(record).items():
            yield from _counterexample(record, case)
            if with_files:
                yield from _files(claim, case, stem)
        yield from _prose(claim.remedy, "Repair." if record.repair else "Correction.")


def saved_cases(record: ClaimRecord) -> dict[str, Counterexample]:
    """Name a claim's counterexamples by their files. Those of a theorem are its parts'."""
    cases = () if isinstance(claim_of(record.id), Theorem) else record.counterexamples
    return {record.id + (f"_{i}" if i > 1 else ""): case for i, case in enumerate(cases, 1)}


def _prose(text: str, lead: str = "") -> Iterator[Paragraph]:
    for number, paragraph in enumerate(filter(None, text.split("\n\n"))):
        yield Paragraph(paragraph, "" if number else lead)


def _premise(claim: Claim) -> str:
    scope = claim.scope if isinstance(claim, Optimality | Property) else None
    if isinstance(scope, Scope) and scope.assumptions:
        return f" An instance counts only under this premise: {scope.assumptions}."
    return ""


def _reading(reading: ReadingRecord) -> str:
    instances = f"{reading.instances:,} instance{'s' * (reading.instances != 1)}"
    fate = {
        "survived": f"no failure on {instances}",
        "failed": f"fails on {reading.failures:,} of {instances}" if reading.failures else "fails",
        "undecided": "undecided",
    }[reading.outcome]
    return f"{_label(reading)}: {fate}{reading.detail and '; '}{reading.detail}."


def _label(reading: ReadingRecord) -> str:
    return _ROLES[reading.role] + ("" if reading.name == "as printed" else f" ({reading.name})")


def _counterexample(record: ClaimRecord, case: Counterexample) -> Iterator[Block]:
    labels = {reading.name: _label(reading) for reading in record.readings}
    first, *others = (f"{labels[name]}: {detail}." for name, detail in case.details.items())
    yield Paragraph(first, "Counterexample.")
    items = list(_instance(case.instance))
    if case.answer and case.answer.schedule:
        items.append(f"The claim's schedule{_costing(case.answer)}: {_schedule(case.answer)}.")
    confirmed = f"confirmed by {' and '.join(f'`{name}`' for name in case.confirmed_by)}"
    if case.optimal.schedule:
        items.append(f"Optimal{_costing(case.optimal)}, {confirmed}: {_schedule(case.optimal)}.")
    else:
        items.append(f"No schedule is feasible, {confirmed}.")
    yield Bullets(items + others)


def _files(claim: Claim, case: Counterexample, stem: str) -> Iterator[Block]:
    method = " --method published" if isinstance(claim, Algorithm) and _replays(case) else ""
    yield Picture(f"{stem}.png", f"Gantt charts for {claim.id}")
    yield Paragraph(f"Replay it in this folder: `schedcheck solve {stem}.json --check{method}`")


def _replays(case: Counterexample) -> bool:
    """`published` may take another reading than the one that fails here."""
    result = run_method(case.instance, "published")
    return case.answer is not None and outcome(result) == outcome(case.answer)


def _instance(instance: Instance) -> Iterator[str]:
    data = instance.to_dict()
    settings = {}
    for key, value in data.items():
        if value and isinstance(value, list) and isinstance(value[0], dict):
            rows = (f"{row.get('id', i)} ({_fields(row)})" for i, row in enumerate(value, 1))
            yield f"{key.capitalize()}: {', '.join(rows)}."
        elif key != "problem":
            settings[key] = value
    if fields := _fields(settings):
        yield f"Settings: {fields}."


def _fields(data: Mapping[str, Any]) -> str:
    shown = {key: value for key, value in data.items() if key != "id" and value is not None}
    return ", ".join(f"`{key} = {_value(value)}`" for key, value in shown.items())


def _value(value: Any) -> str:
    return f"[{', '.join(map(_value, value))}]" if isinstance(value, list) else show(value)


def _costing(result: Result) -> str:
    return "" if result.objective is None else f", at cost {show(result.objective)}"


def _schedule(result: Result) -> str:
    assert result.schedule is not None
    pieces = sorted(result.schedule.pieces, key=lambda piece: piece.start)
    work = ", ".join(f"{job} from {show(start)} to {show(end)}" for job, start, end in pieces)
    return "; ".join([work or "no job runs", *describe_decisions(result.schedule)])
