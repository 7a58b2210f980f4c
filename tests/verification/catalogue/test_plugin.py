import json
import os
import re

import pandas as pd

from tests.support import PUBLIC, ROOT, needs_public, run_cli

EXAMPLE = ROOT / "examples" / "common_due_date.py"
NAME = "common-due-date"

# This DP never waits before its first job.
FAULTY = EXAMPLE.read_text().replace("best[-1].argmin()", "0")


def public_cases():
    folder = PUBLIC / NAME
    table = re.findall(r"^k = \d+ +\d+ +(.*)$", (folder / "README.txt").read_text(), re.MULTILINE)
    numbers = iter(map(int, (folder / "sch10.txt").read_text().split()))
    for row in table[: next(numbers)]:
        jobs = [{key: next(numbers) for key in "pab"} for _ in range(next(numbers))]
        values = re.sub("[,*]", "", row).split()
        for tenths, value in zip((2, 4, 6, 8), values, strict=True):
            due_date = tenths * sum(job["p"] for job in jobs) // 10
            yield {"problem": NAME, "jobs": jobs, "due_date": due_date}, int(value)


@needs_public
def test_both_methods_reproduce_the_forty_published_values(tmp_path):
    instances, values = zip(*public_cases(), strict=True)
    assert len(values) == 40
    (tmp_path / "all.jsonl").write_text("\n".join(map(json.dumps, instances)))
    for method in ("dp", "milp"):
        done = run_cli(
            "solve", tmp_path / "all.jsonl", "--plugin", EXAMPLE, "--method", method, "--json"
        )
        results = [json.loads(line) for line in done.stdout.splitlines()]
        assert [(r["status"], r["objective"]) for r in results] == [("optimal", v) for v in values]


def test_a_plugin_gets_verify(tmp_path):
    done = run_cli(
        "verify", NAME, "--plugin", EXAMPLE, "--instances", 8, "--sizes", 2, 4, "--out", tmp_path
    )
    results = pd.read_csv(tmp_path / "results.csv")
    assert done.returncode == 0
    assert (len(results), set(results["verdict"])) == (16, {"agree"})


def test_check_catches_a_fault_that_the_reference_shares(tmp_path):
    same_fault = "\ndef solve(data):\n    return dp(CommonDueDate.from_dict(data), None)\n"
    (tmp_path / "faulty.py").write_text(FAULTY + same_fault)
    done = run_cli(
        "check", NAME, "faulty.py:solve", "--plugin", "faulty.py", "--json", cwd=tmp_path
    )
    report = json.loads(done.stdout)
    assert (done.returncode, report["fault"]) == (1, "suboptimal")
    assert len(report["counterexample"]["jobs"]) == 1
    assert "milp took over as the reference" in report["explanation"]


def test_an_entry_point_needs_no_flag(tmp_path):
    metadata = tmp_path / "mine-1.0.dist-info"
    metadata.mkdir()
    (metadata / "METADATA").write_text("Metadata-Version: 2.1\nName: mine\nVersion: 1.0\n")
    (metadata / "entry_points.txt").write_text("[schedcheck.problems]\nmine = mine:PROBLEM\n")
    (tmp_path / "mine.py").write_text(EXAMPLE.read_text())
    arguments = ("verify", NAME, "--instances", 2, "--sizes", 3, "--out", tmp_path / "out")
    done = run_cli(*arguments, env=os.environ | {"PYTHONPATH": str(tmp_path)})
    assert done.returncode == 0, done.stderr
    assert NAME in done.stdout
