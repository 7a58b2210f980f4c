"""The power of `check`: how many mechanical faults it catches, and how small it makes them."""

from collections.abc import Sequence
from random import Random

import pandas as pd

from ...problems.json_data import Data
from ...verification.catalogue import Method, find_problem
from ...verification.check import check
from ...verification.solving.cross_checking import default_method
from ...verification.workers import Task
from .mutants import Mutant, mutants_of, unmutated
from .oracle import changed_answer
from .setting import Setting, Tables

MUTANTS_PER_PROBLEM = 50


def measure(setting: Setting) -> Tables:
    rows = setting.run(
        "power", list(_tasks(setting.problems, setting.scaled(MUTANTS_PER_PROBLEM), setting.seed))
    )
    mutants = pd.DataFrame(rows)
    groups = [*mutants.groupby("problem", sort=False), ("all", mutants)]
    summary = pd.DataFrame([_summary(str(problem), group) for problem, group in groups])
    return Tables(summary, mutants)


def _tasks(problems: Sequence[str], count: int, seed: int) -> list[Task]:
    tasks = []
    for name in problems:
        problem = find_problem(name)
        target = str(problem.methods[default_method(problem)].solve)
        every = mutants_of(target)
        sample = Random(f"{seed}/{name}").sample(every, min(count, len(every)))
        tasks += [Task(_try, (name, mutant, seed)) for mutant in (unmutated(target), *sample)]
    return tasks


def _try(problem: str, mutant: Mutant, seed: int) -> Data:
    method = Method(mutant)
    is_original = mutant.kind == "none"
    row: Data = {
        "problem": problem,
        "place": f"{mutant.module.rpartition('.')[2]}.py:{mutant.line}",
        "kind": mutant.kind,
        "change": mutant.change,
        "evidence": None if is_original else changed_answer(problem, method),
        "verdict": None,
        "jobs": None,
    }
    if not is_original and row["evidence"] is None:
        return row
    report = check(problem, method, seed=seed)
    jobs = report.counterexample and report.counterexample.n
    return row | {
        "verdict": report.verdict,
        "fault": report.fault,
        "jobs": jobs,
        "seconds": report.seconds,
    }


def _summary(problem: str, rows: pd.DataFrame) -> Data:
    originals, mutants = rows[rows["kind"] == "none"], rows[rows["kind"] != "none"]
    changing = mutants[mutants["evidence"].notna()]
    caught = changing[changing["verdict"] == "fail"]
    return {
        "problem": problem,
        "mutants": len(mutants),
        "change an answer": len(changing),
        "caught": len(caught),
        "caught %": 100 * len(caught) / len(changing) if len(changing) else None,
        "median jobs": caught["jobs"].median(),
        "median s": caught["seconds"].median(),
        "false alarms": int((originals["verdict"] != "pass").sum()),
    }
