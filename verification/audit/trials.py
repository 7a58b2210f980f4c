"""`audit`: choosing the claims, and trying each in a worker."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from ...problems.errors import InputError
from ...problems.suggestions import unknown_name
from ..claims.kinds import Theorem
from ..claims.records import ClaimRecord
from ..claims.trial import broken, conclude, try_claim
from ..papers.lookup import claim_of, find_paper, paper_keys
from ..workers import Lost, Pool, Task
from ..workers.progress import progress_bar
from .ledger import Ledger
from .ledger_files import check_folder, write_folder

MAX_EFFORT = 1000


def audit(
    papers: str | Sequence[str] | None = None,
    *,
    effort: float = 1,
    seed: int = 0,
    workers: int | None = None,
    out: str | Path | None = None,
    progress: bool = False,
) -> Ledger:
    """Try the papers' claims, and give each a verdict with its evidence.

    Parameters
    ----------
    papers
        Papers such as `bao2024`, or single claims such as `bao2024/lemma-4`. By default all.
    effort
        Multiplies the number of random instances.
    seed
        The same seed and effort give the same ledger, whatever the number of workers.
    workers
        Worker processes; by default one per core. With 1 the audit runs in this process.
    out
        A folder for the ledger as Markdown and LaTeX, and for the counterexamples.
    progress
        Show a progress bar, if standard error is a terminal.

    Returns
    -------
    Ledger
        A refuted claim is a result, not an error. `errors` lists failures of schedcheck itself.

    Raises
    ------
    InputError
        For an unknown paper or claim, or a folder that cannot be written.
    """
    if not 0 < effort <= MAX_EFFORT:
        raise InputError(f"the effort must be above 0 and at most {MAX_EFFORT}, not {effort:g}")
    names = [papers] if isinstance(papers, str) else papers or paper_keys()
    chosen = _choose(names)
    if out is not None:
        check_folder(Path(out))
    trials = [claim for claim in chosen if not isinstance(claim_of(claim), Theorem)]
    records: dict[str, ClaimRecord] = {}
    with progress_bar("audit", len(trials), progress) as advance:
        for record in _try_all(trials, effort, seed, workers):
            records[record.id] = record
            advance(len(records))
    for claim in chosen:
        _conclude(claim, records)
    own = [claim for claim in chosen if claim_of(claim).under in chosen and claim not in names]
    listed = tuple(records[claim] for claim in chosen if claim not in own)
    ledger = Ledger(listed, effort, seed, tuple(records[claim] for claim in own))
    if out is not None:
        write_folder(ledger, Path(out))
    return ledger


def _choose(names: Sequence[str]) -> list[str]:
    """Return the ids in the papers' order. A claim brings its parts and our checks along."""
    chosen: set[str] = set()
    for name in names:
        key, _, rest = name.partition("/")
        if key not in paper_keys():
            raise InputError(unknown_name("paper", key, paper_keys()))
        ids = [claim.id for claim in find_paper(key).claims]
        if rest and name not in ids:
            raise InputError(unknown_name("claim", name, ids))
        chosen |= _with_parts(name) if rest else set(ids)
    keys = [key for key in paper_keys() if any(name.startswith(key) for name in chosen)]
    return [claim.id for key in keys for claim in find_paper(key).claims if claim.id in chosen]


def _with_parts(claim_id: str) -> set[str]:
    claim = claim_of(claim_id)
    others = find_paper(claim_id.partition("/")[0]).claims
    parts = [other.id for other in others if other.under == claim_id]
    parts += claim.parts if isinstance(claim, Theorem) else ()
    return {claim_id}.union(*map(_with_parts, parts))


def _conclude(claim_id: str, records: dict[str, ClaimRecord]) -> None:
    if isinstance(claim := claim_of(claim_id), Theorem):
        for part in claim.parts:
            _conclude(part, records)
        records[claim_id] = conclude(claim, records)


def _try_all(
    ids: Sequence[str], effort: float, seed: int, workers: int | None
) -> Iterator[ClaimRecord]:
    if workers == 1:
        yield from (_try(claim_id, effort, seed) for claim_id in ids)
        return
    with Pool(workers) as pool:
        tasks = (Task(_try, (claim_id, effort, seed), tag=claim_id) for claim_id in ids)
        for task, value in pool.run(tasks):
            yield broken(claim_of(task.tag), value.note) if isinstance(value, Lost) else value


def _try(claim_id: str, effort: float, seed: int) -> ClaimRecord:
    return try_claim(claim_of(claim_id), effort, seed)
