"""Reading a name as people type or paste it: plain, in Unicode, or in LaTeX."""

import re
import unicodedata
from collections.abc import Mapping
from difflib import get_close_matches
from functools import lru_cache

from ..errors import InputError
from .name import Name, either
from .terms import CONSTRAINTS, ENVIRONMENTS, OBJECTIVES, Term

MAX_MACHINES = 10_000

_SYMBOLS = {
    "\N{GREEK CAPITAL LETTER SIGMA}": "sum",
    "\N{N-ARY SUMMATION}": "sum",
    "\N{GREEK SMALL LETTER ALPHA}": "alpha",
    "\N{GREEK SMALL LETTER BETA}": "beta",
    "\N{INFINITY}": "inf",
    "\N{COMBINING MACRON}": "bar",
    "\N{COMBINING OVERLINE}": "bar",
    "\N{MINUS SIGN}": "-",
    "\N{EN DASH}": "-",
    "\N{HYPHEN}": "-",
}
_LATEX_SPACE = r"\$|~|\\[,;:! ]|\\(left|right|big|Big|quad|displaystyle|limits|nolimits)(?![a-z])"
_LATEX_FONT = r"\\(text(rm|it|sf|tt|normal)?|math(rm|it|cal|sf)|mbox|operatorname|rm|it)(?![a-z])"
_BAR = r"\\(mid|vert|textbar)(?![a-z])|\N{DIVIDES}"
_DOUBLE_BAR = r"\\(Vert|parallel)(?![a-z])|\N{DOUBLE VERTICAL LINE}|\N{PARALLEL TO}"
_THROUGHPUT = re.compile(r"sum(w[ijk])?\(1-u[ijk]\)")
# Here the case matters: f is any cost function, E is earliness, and D is often a deadline.
_OTHER_MEANING = re.compile(r"fmax|(?i:sum)(f[ijk]?|E[ijk])|D[ijk]")


def is_notation(text: str) -> bool:
    """Tell whether a text is meant as three-field notation, even if it is not valid."""
    if re.search(rf"\||{_BAR}|{_DOUBLE_BAR}", text):
        return True
    return text.count("/") == 2 and _alpha(text.partition("/")[0]) is not None


@lru_cache(maxsize=4096)
def parse_name(text: str) -> Name:
    """Read a name, or raise `InputError` with the term that is unknown or does not combine."""
    try:
        return _parse(text)
    except InputError as error:
        raise InputError(error.cause, source=text.strip()) from None


def _parse(text: str) -> Name:
    first, second, third = _fields(text)
    alpha = _alpha(first)
    if alpha is None:
        raise InputError(
            f"unknown machine environment `{first}`; choose {either(*ENVIRONMENTS)}. "
            f"A letter may be followed by 1 to {MAX_MACHINES:,} machines, as in `P2`"
        )
    written: dict[str, str] = {}
    # Some authors list due dates among the constraints; the objective brings them anyway.
    due_dates = [raw for raw in _split(second, ",;") if re.fullmatch("d[ijk]", _plain(raw))]
    for raw in _split(second, ",;"):
        if _plain(raw) and raw not in due_dates:
            written[_term(raw, CONSTRAINTS, "constraint")] = raw
    note = ""
    for raw in _split(third, "+"):
        if not _plain(raw):
            raise InputError("an objective is missing, such as `Cmax` or `sum wjCj`")
        if throughput := _THROUGHPUT.fullmatch(_plain(raw).lower()):
            objective = "sum wjUj" if throughput[1] else "sum Uj"
            note = (
                f"`{raw}` is solved as `{objective}`: the best schedules are the same, "
                "but the value counts the late jobs, not those on time"
            )
            if len(_split(third, "+")) > 1:
                raise InputError(f"`{raw}` is maximised, so it cannot be added to a cost")
        else:
            objective = _term(raw, OBJECTIVES, "objective")
        if objective in written:
            raise InputError(f"the objective has `{raw}` twice")
        written[objective] = raw
    constraints, objectives = (
        tuple(term for term in table if term in written) for table in (CONSTRAINTS, OBJECTIVES)
    )
    name = Name(alpha, constraints, objectives, note)
    name.check(written)
    if due_dates and "d" not in name.keys:
        raise InputError(
            f"`{due_dates[0]}` needs an objective with due dates; "
            "for dates that must be met, write `deadline`"
        )
    return name


def _fields(text: str) -> list[str]:
    text = re.sub(_LATEX_SPACE, " ", text).strip()
    text = re.sub(r"^\\[(\[](.*)\\[)\]]$", r"\1", text)
    text = re.sub(_DOUBLE_BAR, "||", re.sub(_BAR, "|", text))
    # `\|` is a double bar in LaTeX, and a single one in a Markdown table.
    text = text.replace("\\|", "||" if text.count("|") == 1 else "|")
    fields = text.split("|" if "|" in text else "/")
    if len(fields) != 3:
        raise InputError(
            f"has {len(fields)} fields, and a name has three: machines|constraints|objective, "
            "as in `1|rj|Lmax` or `P2||Cmax`"
        )
    return [field.strip() for field in fields]


def _split(field: str, separators: str) -> list[str]:
    """Split at the separators that stand outside brackets."""
    terms, depth = [""], 0
    for character in field:
        depth += (character in "({") - (character in ")}")
        if character in separators and depth <= 0:
            terms.append("")
        else:
            terms[-1] += character
    return [term.strip() for term in terms]


def _plain(raw: str) -> str:
    text = unicodedata.normalize("NFKD", re.sub(_LATEX_FONT, "", raw))
    text = re.sub(r"[\s_{}\\$*]", "", text.translate(str.maketrans(_SYMBOLS)))
    return re.sub(r"^(?i:sum|sigma)([ijk](=1\^n)?)?", "sum", text)


def _alpha(raw: str) -> str | None:
    text = _plain(raw).capitalize()
    match = re.fullmatch(r"1|[A-Z](?:m|([1-9][0-9]{0,8}))?", text)
    known = match and text[0] in ENVIRONMENTS and int(match[1] or 1) <= MAX_MACHINES
    return text if known else None


def _term(raw: str, table: Mapping[str, Term], kind: str) -> str:
    text = _plain(raw)
    if not _OTHER_MEANING.fullmatch(text):
        for term in table.values():
            if re.fullmatch(term.spelling.replace("#", "[ijk]"), text.lower()):
                return term.text
    nearest = get_close_matches(text, table, n=1, cutoff=0.7)
    advice = f"did you mean `{nearest[0]}`?" if nearest else f"choose from: {', '.join(table)}"
    raise InputError(f"unknown {kind} `{raw}`; {advice}")
