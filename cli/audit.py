"""`schedcheck audit`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from .common import (
    AsJson,
    Effort,
    Exit,
    Seed,
    Workers,
)


def command(
    papers: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[PAPER]...",
            help="Papers (bao2024), or claims to see in full (bao2024/lemma-4).  [default: all]",
        ),
    ] = None,
    effort: Effort = 1,
    seed: Seed = 0,
    workers: Workers = None,
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="Gets the ledger and the counterexamples.")
    ] = Path("schedcheck-audit"),
    as_json: AsJson = False,
) -> None:
    """Give a verdict with evidence on each claim of the papers."""
    from ..formats.markup import to_text
    from ..problems.json_data import to_json
    from ..verification.audit import audit
    from ..verification.audit.evidence import evidence

    ledger = audit(papers, effort=effort, seed=seed, workers=workers, out=out, progress=True)
    if as_json:
        print(to_json(ledger.to_list()))
    else:
        for record in ledger:
            if record.id in (papers or ()):
                print(to_text(evidence(record)), end="\n\n")
        print(ledger)
    sys.stdout.flush()
    print(f"The evidence is in {out / 'ledger.md'} and ledger.tex beside it.", file=sys.stderr)
    for claim, error in ledger.errors.items():
        print(f"error: the trial of {claim} failed in schedcheck itself: {error}", file=sys.stderr)
    raise typer.Exit(Exit.FAULT if ledger.errors else Exit.DONE)
