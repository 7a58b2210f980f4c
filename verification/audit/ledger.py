"""The verdicts of one audit."""

import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import TYPE_CHECKING, get_args

from ...formats.markup import WIDTH
from ...formats.text_tables import aligned
from ...problems.json_data import Data
from ..claims.kinds import Paper, Theorem
from ..claims.records import ClaimRecord, Verdict
from ..papers.lookup import claim_of, find_paper

if TYPE_CHECKING:
    import pandas as pd

VERDICTS: tuple[Verdict, ...] = get_args(Verdict)


@dataclass(frozen=True)
class Ledger:
    """A verdict with evidence on each claim. `ledger["bao2024/lemma-4"]` is one record.

    Attributes
    ----------
    records
        What the papers assert, in their order, and any other claim that was asked for by its id.
        Each has `id`, `verdict`, `instances`, `control` and `counterexample`.
    effort, seed
        The settings that reproduce it.
    supporting
        Our own checks, which stand under those claims and are not counted.
    """

    records: tuple[ClaimRecord, ...]
    effort: float
    seed: int
    supporting: tuple[ClaimRecord, ...] = ()

    @property
    def errors(self) -> dict[str, str]:
        """What went wrong in schedcheck itself, by claim."""
        return {record.id: record.error for record in every_record(self) if record.error}

    @property
    def table(self) -> "pd.DataFrame":
        """A row per claim: `id`, `title`, `verdict`, `instances` and `repair`."""
        import pandas as pd

        rows = [(r.id, claim_of(r.id).title, r.verdict, r.instances, r.repair) for r in self]
        return pd.DataFrame(rows, columns=["id", "title", "verdict", "instances", "repair"])

    def to_list(self) -> list[Data]:
        """Return the ledger as `audit --json` prints it."""
        return [
            record.to_dict() | {"supporting": [own.to_dict() for own in under(self, record)]}
            for record in self
        ]

    def __iter__(self) -> Iterator[ClaimRecord]:
        return iter(self.records)

    def __getitem__(self, claim_id: str) -> ClaimRecord:
        return {record.id: record for record in every_record(self)}[claim_id]

    def __str__(self) -> str:
        lines = [line for _, records in by_paper(self) for line in (*_rows(self, records), "")]
        counts = count_verdicts(self)
        if counts:
            lines.append(", ".join(f"{verdict}: {counts[verdict]}" for verdict in VERDICTS))
        if any(claim_of(record.id).under for record in every_record(self)):
            lines.append("'our check' marks what the paper does not assert. It is not counted.")
        lines.append("'holds' means that the search found no counterexample. It is not a proof.")
        return "\n".join(lines)


def by_paper(ledger: Ledger) -> Iterator[tuple[Paper, list[ClaimRecord]]]:
    for key, records in groupby(ledger, key=lambda record: record.id.partition("/")[0]):
        yield find_paper(key), list(records)


def every_record(ledger: Ledger) -> tuple[ClaimRecord, ...]:
    return ledger.records + ledger.supporting


def under(ledger: Ledger, record: ClaimRecord) -> list[ClaimRecord]:
    return [own for own in ledger.supporting if claim_of(own.id).under == record.id]


def with_supporting(ledger: Ledger, records: Iterable[ClaimRecord]) -> list[ClaimRecord]:
    """Follow each record with our own checks of it."""
    return [each for record in records for each in (record, *under(ledger, record))]


def count_verdicts(records: Iterable[ClaimRecord]) -> Counter[Verdict]:
    """Count only what a paper itself asserts."""
    return Counter(record.verdict for record in records if not claim_of(record.id).under)


def title_of(record: ClaimRecord) -> str:
    claim = claim_of(record.id)
    return f"our check: {claim.title}" if claim.under else claim.title


def _rows(ledger: Ledger, listed: list[ClaimRecord]) -> Iterator[str]:
    records = with_supporting(ledger, listed)
    cells = [
        ("  " * (r not in listed) + r.id, f"{r.verdict:17}", f"{r.instances:,}") for r in records
    ]
    header, *starts = aligned([("claim", "verdict", "instances"), *cells], right=[2])

    def row(start: str, title: str) -> list[str]:
        indent = " " * (len(start) + 2)
        return textwrap.wrap(title, WIDTH, initial_indent=f"{start}  ", subsequent_indent=indent)

    yield from row(header, "what the paper says")
    for r, start in zip(records, starts, strict=True):
        yield from row(start, title_of(r))
        remark = _remark(r).replace("`", "")
        yield from textwrap.wrap(remark, WIDTH, initial_indent="    ", subsequent_indent="    ")


def _remark(record: ClaimRecord) -> str:
    if isinstance(claim := claim_of(record.id), Theorem):
        return "" if record.verdict == "holds" else f"see {', '.join(claim.parts)}"
    if record.verdict == "refuted" and (case := record.counterexample):
        return f"on {case.instance.n} job{'s' * (case.instance.n > 1)}: {case.detail}"
    if record.verdict == "refuted":
        return record.readings[0].detail
    return f"repair: {record.repair}" if record.repair else record.reason
