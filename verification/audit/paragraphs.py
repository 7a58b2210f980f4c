"""A paragraph on one claim, for an author to paste into a paper."""

from ...formats.markup import Paragraph
from ..claims.kinds import Theorem
from ..claims.records import ClaimRecord
from ..papers.lookup import claim_for
from . import evidence


def paragraph(record: ClaimRecord) -> Paragraph:
    claim = claim_for(record)
    sentences = [_as_sentence(claim.statement)]
    if isinstance(claim, Theorem):
        sentences += [f"Our verdict is: {record.verdict}.", evidence.from_parts(claim)]
    elif record.verdict == "undecided":
        sentences.append(
            f"A test with schedcheck left this claim undecided: {_as_sentence(record.reason)}"
        )
    elif record.verdict == "holds":
        sentences.append(f"With schedcheck, we tried {record.search}. We found no counterexample.")
        sentences.append("" if record.proof else "This is evidence, not a proof.")
    else:
        sentences.append("A search with schedcheck shows that this claim fails as stated.")
        if case := record.counterexample:
            sentences += ["Consider this instance.", *evidence.instance_in_words(record, case)]
            sentences += evidence.findings_on(record, case)
        else:
            sentences += evidence.trials(record)
        if record.repair:
            sentences.append(f"We found no counterexample after this change: {record.repair}.")
    sentences.append(evidence.proved(record))
    return Paragraph(" ".join(filter(None, sentences)), f"{record.id.partition('/')[2]}.")


def _as_sentence(text: str) -> str:
    """End it with a full stop. A lone backtick would turn all that follows into a formula."""
    text = " ".join(text.split())
    if text.count("`") % 2:
        text = "'".join(text.rsplit("`", 1))
    return text if text.rstrip("\"')\u201d").endswith((".", "!", "?")) else f"{text}."
