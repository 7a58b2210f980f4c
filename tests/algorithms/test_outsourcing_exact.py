import os
import shutil
import subprocess
import sys
from random import Random

import numpy as np
import pytest

from schedcheck import Options, generate, solve
from schedcheck.algorithms.outsourcing import exact, sparse, tables
from schedcheck.algorithms.outsourcing.plan import Job, Task
from schedcheck.problems.clock import Deadline
from schedcheck.verification.catalogue import parse_instance
from schedcheck.verification.solving.one_method import run_method
from tests.support import PUBLIC, ROOT, assert_optimum, needs_public


def outsourcing(jobs, alpha=1, **times):
    jobs = [{"p": p, "q": q} for p, q in jobs]
    return {"problem": "outsourcing", "jobs": jobs, "alpha": alpha, "beta": 1, **times}


def random_task(rng, case, weight):
    times = [rng.randint(1, 15) for _ in range(rng.randint(1, 7))]
    room = rng.randint(max(times), sum(times) + 3)
    jobs = [Job(p, rng.randint(1, 40 * weight), f"J{j}") for j, p in enumerate(times)]
    due = rng.randint(0, room) if case == "fixed" else None
    return Task(sorted(jobs, reverse=True), 0 if case == "knapsack" else weight, due, room)


@pytest.mark.parametrize(("weight", "dtype"), [(1, np.int32), (10**12, np.int64)])
@pytest.mark.parametrize("case", ["knapsack", "deadline", "fixed"])
def test_a_table_and_its_sparse_form_agree(case, weight, dtype):
    rng = Random(case)
    for _ in range(100):
        task = random_task(rng, case, weight)
        table = tables.table_for(task)
        assert table.dtype is dtype
        plans = table.solve(Deadline(None)), sparse.solve(task, Deadline(None), 2**30)
        assert plans[0].gain == plans[1].gain
        for runs, due, gain in plans:
            assert sum(task.gain(job, start + job.p, due) for start, job in runs) == gain


@pytest.mark.parametrize("label_cost", [0, 10**30], ids=["sparse", "table"])
def test_either_form_agrees_with_enumeration(monkeypatch, label_cost):
    monkeypatch.setattr(exact, "_LABEL_COST", label_cost)
    for variant in ("outsourcing/deadline", "outsourcing/fixed"):
        for instance in generate(variant, [3, 5], 50, seed=3):
            assert_optimum(instance, "exact", solve(instance, "brute").objective)


@pytest.mark.parametrize("due_date", [None, 5])
@pytest.mark.parametrize("bits", [29, 30, 31, 32, 56, 59])
def test_costs_at_the_edges_of_the_integer_types(monkeypatch, bits, due_date):
    monkeypatch.setattr(exact, "_LABEL_COST", 10**30)
    rng = Random(bits)
    for alpha in (0, 2**bits // 500, 2**bits // 20):
        jobs = [(rng.randint(2, 9), rng.randint(2**bits // 16, 2**bits // 2)) for _ in range(5)]
        data = outsourcing(jobs, alpha, due_date=due_date, deadline=13)
        assert_optimum(data, "exact", solve(data, "brute").objective)


def test_free_due_date_matches_the_plain_recurrence():
    for instance in generate("outsourcing/free", 80, 9):
        gains = [0]
        for job in sorted(instance.jobs, key=lambda job: -job.p):
            own = [instance.beta * job.q - instance.alpha * job.p * (k // 2) for k in range(81)]
            made = [gain + own[k] for k, gain in enumerate(gains, 1)]
            gains = [0, *map(max, gains[1:], made), made[-1]]
        all_prices = instance.beta * sum(job.q for job in instance.jobs)
        assert_optimum(instance, "exact", all_prices - max(gains))


def test_a_table_too_large_is_refused_with_its_size():
    parameters = {"p_max": 10**12, "price": 4, "deadline_share": 0.5}
    result = solve(generate("outsourcing/fixed", 40, parameters=parameters)[0])
    assert result.failure == "refused"
    assert "MB, and the limit is 1,800 MB; round the data" in result.note


def test_a_front_stops_at_the_memory_limit():
    rng = Random(0)
    times = [rng.randint(10**11, 10**12) for _ in range(15)]
    data = outsourcing(zip(times, times, strict=True), alpha=0, deadline=sum(times) // 2)
    result = run_method(parse_instance(data), "exact", Options(memory_mb=1))
    assert result.status == "feasible"
    assert "limit of 1 MB" in result.note
    assert result.bound <= solve(data).bound <= result.objective


@needs_public
def test_public_knapsacks():
    answers = (PUBLIC / "knapsack" / "answers.tsv").read_text().splitlines()
    assert answers
    for name, profit in map(str.split, answers):
        n, capacity, *numbers = (PUBLIC / "knapsack" / name).read_text().split()
        numbers = numbers[: 2 * int(n)]
        jobs = zip(numbers[1::2], numbers[::2], strict=True)
        instance = parse_instance(outsourcing(jobs, alpha=0, deadline=capacity))
        result = solve(instance)
        assert result.status == "optimal"
        made = sum(job.q for job in instance.jobs) - result.objective
        # One published answer is rounded to four decimals.
        assert float(made) == pytest.approx(float(profit), rel=0, abs=1e-4)


@pytest.mark.parametrize("disable_jit", ["0", "1"])
def test_kernels_run_where_no_cache_can_be_written(tmp_path, disable_jit):
    package = tmp_path / "schedcheck"
    for folder in ("api", "problems", "algorithms", "formats", "verification"):
        target = package if folder == "api" else package / folder
        shutil.copytree(ROOT / folder, target, ignore=shutil.ignore_patterns("__pycache__"))
    # A file in the folder's place blocks even the superuser, who ignores permissions.
    blocked = package / "algorithms" / "outsourcing" / "__pycache__"
    blocked.touch()
    instance = generate("outsourcing/fixed", 12, parameters={"price": 4, "deadline_share": 0.3})[0]
    program = (
        f"import sys, schedcheck; print(schedcheck.solve({instance.to_dict()}).objective); "
        "print(sys.modules['schedcheck.algorithms.outsourcing.kernels'].__file__)"
    )
    caches = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"], str(blocked))
    environment = os.environ | caches | {"NUMBA_DISABLE_JIT": disable_jit}
    output = subprocess.check_output(
        [sys.executable, "-c", program], cwd=tmp_path, env=environment, text=True
    )
    assert output.splitlines() == [
        str(solve(instance).objective),
        str(blocked.parent / "kernels.py"),
    ]
