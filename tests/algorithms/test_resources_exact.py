import pickle
from itertools import count
from random import Random

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from schedcheck import Options, solve
from schedcheck.algorithms.resources import assignment
from schedcheck.problems.clock import Deadline
from schedcheck.verification.catalogue import parse_instance
from schedcheck.verification.solving.one_method import run_method
from tests.support import PUBLIC, assert_optimum, needs_public


def resources(matrix, k=1, **objective):
    jobs = [{"workloads": row} for row in matrix]
    return {"problem": "resources", "k": k, "jobs": jobs, **(objective or {"budget": 1})}


@pytest.mark.parametrize("largest", [3, 10, 10**6])
def test_matches_the_bare_assignment(largest):
    for seed in range(10):
        costs = np.random.default_rng(seed).integers(1, largest, (30, 30))
        least = int(costs[linear_sum_assignment(costs)].sum())
        assert_optimum(resources((costs**2).tolist()), "exact", least**2)


@pytest.mark.parametrize("looks_at_the_clock", [0, 5, 19, 20])
def test_the_time_limit_leaves_a_schedule_and_a_true_bound(looks_at_the_clock, monkeypatch):
    data = resources([[job * place for place in range(1, 21)] for job in range(1, 21)])
    optimum = sum((job * (21 - job)) ** 0.5 for job in range(1, 21)) ** 2
    looks = count()
    monkeypatch.setattr(assignment, "_CELLS_PER_CALL", 1)
    monkeypatch.setattr(Deadline, "expired", lambda _: next(looks) >= looks_at_the_clock)
    result = solve(data)
    if looks_at_the_clock == 20:
        assert (result.status, result.objective) == ("optimal", pytest.approx(optimum))
    else:
        assert (result.status, result.failure) == ("feasible", None)
        assert 0 < result.bound <= optimum <= result.objective * (1 + 1e-12)


@needs_public
def test_public_assignment():
    n, *costs = map(int, (PUBLIC / "assignment" / "assign100.txt").read_text().split())
    assert_optimum(resources((np.reshape(costs, (n, n)) ** 2).tolist()), "exact", 305**2)


def test_extreme_numbers_give_the_optimum_or_a_refusal():
    rng = Random(0)
    outcomes = set()
    for _ in range(300):
        workload, a, b = (10.0 ** rng.randint(-15, 15) for _ in range(3))
        matrix = [[workload * 10 ** rng.uniform(-3, 3) for _ in range(3)] for _ in range(3)]
        objective = rng.choice([{"budget": a}, {"alpha": a, "beta": b}])
        data = resources(matrix, rng.choice([1e-9, 0.01, 1, 7, 200, 1e12]), **objective)
        result = solve(data)
        outcomes.add(result.failure or result.status)
    assert outcomes == {"optimal", "refused"}


def test_a_matrix_too_large_is_refused_with_its_size():
    instance = parse_instance(resources([list(range(1, 601))] * 600))
    result = run_method(instance, "exact", Options(memory_mb=1))
    assert result.failure == "refused"
    assert "about 2 MB, and the limit is 1 MB" in result.note


def test_workloads_behave_as_a_tuple():
    instance = parse_instance(resources([[3, 4.5], [5, 2]]))
    row = instance.jobs[0].workloads
    assert row == (3, 4.5)
    assert (len(row), row[-1], row[:1], hash(row)) == (2, 4.5, (3,), hash((3, 4.5)))
    assert pickle.loads(pickle.dumps(instance)) == instance
    assert parse_instance(instance.to_dict()) == instance
    assert parse_instance(instance.model_dump()) == instance
