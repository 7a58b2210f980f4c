import subprocess
import sys
import threading
from pathlib import Path

import pytest

from schedcheck import Problem
from schedcheck.experiments.study.object_digest import object_digest
from tests.experiments.kit import cell
from tests.support import ROOT

CELL = """
import functools, math
import numpy as np
LIMIT, NAMES, TABLE = 1, {"a", "b", "c"}, np.array([5, 6])
class Rule:
    def key(self): return 2
@functools.cache
def cached(n): return 3 if n else cached(1)
def make(k):
    def solve(data, power=4):
        return [k + LIMIT + Rule().key() + cached(0) + TABLE[0] + math.pi for _ in NAMES]
    return solve
solve = functools.partial(make(7), power=8)
unused = 9
"""


def digest_of(text):
    return object_digest(cell(text)["solve"])


@pytest.mark.parametrize("old", [*"1234578", '"c"', "math.pi"])
def test_every_change_that_a_function_can_reach_shows(old):
    assert digest_of(CELL.replace(old, "0", 1)) != digest_of(CELL) == digest_of(CELL)


def test_a_restart_or_an_unrelated_edit_changes_nothing():
    edited = "\n\n" + CELL.replace("9", "0")
    module = "from schedcheck.experiments.study.object_digest import object_digest"
    script = f"{edited}\n{module}\nprint(object_digest(solve))"
    printed = subprocess.check_output([sys.executable, "-c", script], text=True, timeout=60)
    assert printed.strip() == digest_of(CELL)


def test_a_module_that_is_imported_inside_the_function_counts(monkeypatch):
    Path("late_helper.py").write_text("x = 1")
    monkeypatch.syspath_prepend(Path.cwd())
    text = "def solve(data):\n    from late_helper import x"
    before = digest_of(text)
    assert digest_of(text) == before
    Path("late_helper.py").write_text("x = 2")
    assert digest_of(text) != before


@pytest.mark.parametrize("example", ["common_due_date.py", "learning.py"])
def test_a_problem_that_is_defined_again_is_the_same(example):
    def digests():
        values = cell((ROOT / "examples" / example).read_text()).values()
        return [object_digest(value) for value in values if isinstance(value, Problem)]

    assert digests() == digests() != []


def test_what_cannot_be_looked_into_is_never_taken_for_unchanged():
    lock = threading.Lock()
    assert object_digest(lambda: lock) != object_digest(lambda: lock)
