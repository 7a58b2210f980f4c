"""Rows that summarise the jobs of a table, such as totals and means."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from statistics import mean, median, pstdev, pvariance, stdev, variance
from unicodedata import normalize

from ...problems.errors import InputError
from ...problems.numbers import Number
from ..text import notes
from .columns import Header, plain_name
from .grids import Cell, Row

Statistic = Callable[[list[float]], float]

_MOST_SUMMARIES = 50
_TOTAL = "(?:grand|sub)?(?:totals?|totale|sum|summe|suma|gesamt|somme|итого|合计|总计|小计|总和)"
_STATISTICS: dict[str, tuple[Statistic, ...]] = {
    f"{_TOTAL}|overall|\N{GREEK SMALL LETTER SIGMA}|\N{N-ARY SUMMATION}": (sum,),
    "means?|averages?|avg|mittelwert|durchschnitt|moyenne|promedio|平均值?|均值": (mean,),
    "median|中位数": (median,),
    "max|maximum|largest|longest|最大值?": (max,),
    "min|minimum|smallest|shortest|最小值?": (min,),
    "count|anzahl|number of jobs|计数": (len,),
    "sd|std|stde?v|stddev|deviation|标准差": (stdev, pstdev),
    "var|variance|方差": (variance, pvariance),
    "range|mode|quartile|percentile|summary": (),
}
_LABEL = re.compile(rf"(?<![^\W_])(?:{'|'.join(f'({words})' for words in _STATISTICS)})(?![^\W_])")


def means_summary(label: Cell) -> bool:
    return _statistics(label) is not None


def without_summaries(
    header: Header, rows: list[Row], number: Callable[[Cell], Number]
) -> list[Row]:
    """Leave out the rows whose label and numbers are both those of a summary.

    A job may be called Max, so a row with only the label stays, with a note.
    """
    source, labels = header.grid.source, _labels(header, rows)
    jobs = [row for row in rows if row.number not in labels]
    positions = [at for key in header.found.keys() - {"id", "job"} for at in header.found[key]]

    def numbers(some: Sequence[Row], at: int) -> list[float]:
        found = []
        for row in some:
            with suppress(ValueError, IndexError):
                found.append(float(number(row.cells[at])))
        return found

    def fits(row: Row, statistic: Statistic, others: Sequence[Row]) -> Iterator[bool]:
        stated = [(value, at) for at in positions for value in numbers([row], at)]
        return (_is_statistic(value, statistic, numbers(others, at)) for value, at in stated)

    if len(labels) > _MOST_SUMMARIES:
        cause = f"{len(labels):,} rows have names such as {next(iter(labels.values()))!r}"
        notes.warning("note: %s: %s and were read as jobs; remove any summaries", source, cause)
        return rows
    left_out, group = set(), list[Row]()
    for place, row in enumerate(rows if labels else ()):
        if row.number not in labels:
            if rows[place - 1].number in labels:
                group = []
            group.append(row)
            continue
        label = labels[row.number]
        is_total = re.fullmatch(_TOTAL, plain_name(label))
        # A subtotal covers only the group of rows above it.
        statistics = _statistics(label) or ()
        tests = (list(fits(row, each, some)) for each in statistics for some in (group, jobs))
        if any(any(test) and (is_total or all(test)) for test in tests):
            left_out.add(row.number)
            cause = f"{label!r} was left out, because it summarises other rows"
        elif is_total and jobs and row.number > jobs[-1].number:
            cause = f"looks like totals ({label!r}); remove it, or rename the job"
            raise InputError(cause, source=f"{source}, row {row.number}")
        else:
            cause = f"{label!r} was read as a job; if it summarises other rows, remove it"
        notes.warning("note: %s, row %d: %s", source, row.number, cause)
    # In a very small table, such as the times 1, 2, 3, a sum is mostly chance.
    is_small = len(rows) < 3 or len(rows) * len(positions) < 4
    if not (labels or is_small or header.found.keys() & {"id", "job"}):
        sums = fits(rows[-1], sum, rows[:-1])
        if next(sums, False) and all(sums):
            cause = "was read as a job, but is the sum of the rows above; remove a row of totals"
            notes.warning("note: %s, row %d: %s", source, rows[-1].number, cause)
    return [row for row in rows if row.number not in left_out]


def _labels(header: Header, rows: list[Row]) -> dict[int, Cell]:
    """By row number, find a summary's label: in the id, the first cell or an unused column."""
    ids = header.found.get("id") or header.found.get("job") or []
    used = {at for positions in header.found.values() for at in positions}
    labels = {}
    for row in rows:
        cells = [row.cells[at] for at in ids if row.cells[at:][:1] not in ([], [""])]
        if not cells:
            cells = [cell for at, cell in enumerate(row.cells) if at not in used]
        for cell in dict.fromkeys([*cells, next(filter(None, row.cells), "")]):
            if means_summary(cell):
                labels[row.number] = cell
                break
    return labels


def _statistics(label: Cell) -> tuple[Statistic, ...] | None:
    if not isinstance(label, str) or label.isdecimal():
        return None
    match = _LABEL.search(normalize("NFKC", label).casefold())
    return list(_STATISTICS.values())[(match.lastindex or 0) - 1] if match else None


def _is_statistic(stated: float, statistic: Statistic, values: list[float]) -> bool:
    try:
        value = statistic(values)
    except ValueError:
        return False
    roundings = (value, *(round(value, digits) for digits in range(1, 10)))
    return bool(values) and any(math.isclose(stated, rounded) for rounded in roundings)
