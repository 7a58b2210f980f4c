import pandas as pd
import pytest

import schedcheck
from schedcheck.experiments.benchmarks import reach, speed
from schedcheck.experiments.benchmarks.mutants import mutants_of, mutate, unmutated
from schedcheck.experiments.benchmarks.oracle import changed_answer
from schedcheck.verification.catalogue import find_problem
from tests.support import cases, run_cli

DUE_DATES = "schedcheck.algorithms.due_dates.exact:solve"


def test_each_mutant_changes_one_thing_that_computes():
    source = (
        "def f(a: int, b: tuple[1]):\n    if a < b:\n        raise ValueError(2)\n    return a + 1"
    )
    made = {change: changed for _, _, change, changed in mutate(source)}
    assert set(made) == {
        "a < b -> False",
        "a < b -> True",
        "a < b -> a <= b",
        "a + 1 -> a - 1",
        "1 -> 0",
        "1 -> 2",
    }
    assert made["a < b -> a <= b"] == source.replace("<", "<=")


def test_the_oracle_tells_a_faulty_mutant_from_the_original():
    faulty = next(m for m in mutants_of(DUE_DATES) if m.change.startswith("min("))
    assert changed_answer("due-dates", schedcheck.Method(faulty))
    assert changed_answer("due-dates", schedcheck.Method(unmutated(DUE_DATES))) is None


def test_speed_counts_a_wrong_optimum():
    row = cases("small", "due-dates")[0]
    instance = find_problem("due-dates").instance.from_dict(row["instance"])
    known = [(instance, row["optimum"]), (instance, row["optimum"] + 1)]
    assert [row["wrong"] for row in speed.measure_instances("x", 60, known)] == [False, True]


def test_reach_is_the_last_size_that_is_proved():
    small = schedcheck.Method(DUE_DATES, max_jobs=13)
    rows = pd.DataFrame(reach.climb(reach.Family("x", "due-dates"), "small", small, 2, 0))
    assert (list(rows["n"]), set(rows["verdict"])) == ([12, 12], {"agree"})


@pytest.mark.parametrize("arguments", [["sped"], ["--effort", "0"], ["speed", "--data", "."]])
def test_bad_usage_gets_one_message(tmp_path, arguments):
    done = run_cli("benchmark", *arguments, cwd=tmp_path)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
