"""A paragraph on one claim, for an author to paste into a paper."""

from ...formats.markup import Paragraph
from ..claims.kinds import Theorem
from ..claims.records import ClaimRecord
from ..papers.lookup import claim_for
from . import evidence


def paragraph(record: ClaimRecord) -> Paragraph:
    claim = claim_for(record)
    sentences = [" ".join(claim.statement.split())]
    if isinstance(claim, Theorem):
        sentences += [f"Our verdict is: {record.verdict}.", evidence.from_parts(claim)]
    elif record.verdict == "undecided":
        sentences.append(f"A test with schedcheck left this claim undecided: {record.reason}.")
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
