"""The folder of an audit: the ledger, and each counterexample with its Gantt charts."""

from pathlib import Path

from ...formats.markup import to_latex, to_markdown
from ...formats.output import check_output, write_json, write_text
from ...problems.instance import FORMAT_VERSION
from ...problems.json_data import Data
from ...problems.numbers import show
from ..claims.records import Counterexample
from ..solving.result import Result
from .document import ledger_page
from .evidence import saved_cases
from .ledger import Ledger, every_record


def check_folder(folder: Path) -> None:
    check_output(folder / "ledger.md", (".md",))
    check_output(folder / "ledger.tex", (".tex",))


def write_folder(ledger: Ledger, folder: Path) -> None:
    for record in every_record(ledger):
        for stem, case in saved_cases(record).items():
            write_json(folder / f"{stem}.json", _stored_form(record.id, case))
            _draw(case, folder / f"{stem}.png")
    blocks = list(ledger_page(ledger))
    write_text(folder / "ledger.md", to_markdown(blocks))
    write_text(folder / "ledger.tex", to_latex(blocks))


def _stored_form(claim_id: str, case: Counterexample) -> Data:
    return {
        "format_version": FORMAT_VERSION,
        "claim": claim_id,
        "fault": case.fault,
        "failed_readings": case.details,
        "instance": case.instance.to_dict(),
        "optimum": case.optimal.objective,
        "confirmed_by": case.confirmed_by,
        "paper_answer": case.answer and _timeless(case.answer),
        "optimal_answer": _timeless(case.optimal),
    }


def _timeless(result: Result) -> Data:
    """Leave out the runtime, so that equal audits write equal files."""
    return {key: value for key, value in result.to_dict().items() if key != "seconds"}


def _draw(case: Counterexample, path: Path) -> None:
    from ...formats.gantt import write_gantt

    best = case.optimal
    title = f"Optimal: cost {show(best.objective)}" if best.schedule else "No schedule is feasible"
    panels = [(title, best.schedule)]
    if case.answer:
        panels.insert(0, (f"The claim: {case.detail}", case.answer.schedule))
    write_gantt(case.instance, panels, path)
