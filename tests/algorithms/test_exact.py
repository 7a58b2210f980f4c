"""What holds for `exact` on due-dates, outsourcing, batching and resources alike."""

import json
import re
from fractions import Fraction
from unittest.mock import patch

import pytest

from schedcheck import generate, solve
from schedcheck.algorithms.batching import subset_sum
from schedcheck.algorithms.outsourcing import sparse, tables
from schedcheck.algorithms.resources import exact as resources
from schedcheck.verification.catalogue import find_variants
from schedcheck.verification.generators.instance_numbers import key_of, numbers_of, with_numbers
from tests.support import ROOT, assert_optimum, cases

PROBLEMS = ["due-dates", "outsourcing", "batching", "resources"]
VARIANTS = [variant.name for problem in PROBLEMS for _, variant in find_variants(problem)]
TIMES = {"p", "d", "q", "due_date", "deadline", "release_a", "release_b", "bound_b"}


@pytest.mark.parametrize("file", ["small", "medium", "named"])
def test_known_optima(file):
    rows = [row for problem in PROBLEMS for row in cases(file, problem)]
    assert rows
    for row in rows:
        assert_optimum(row["instance"], "exact", row["optimum"])


@pytest.mark.parametrize("variant", VARIANTS)
def test_agrees_with_enumeration(variant):
    for instance in generate(variant, [1, 2, 3, 4, 5], 30, seed=1):
        assert_optimum(instance, "exact", solve(instance, "brute").objective)


@pytest.mark.parametrize("unit", [Fraction(1, 10), 10**7, 10**12, 10**15])
@pytest.mark.parametrize("problem", ["due-dates", "outsourcing", "batching"])
def test_decimal_and_huge_times_stay_exact(problem, unit):
    for instance in generate(problem, 4, 6, seed=2):
        data = instance.to_dict()
        # The offsets keep a common factor from scaling the times back down.
        times = {
            place: value * unit + offset % 3
            for offset, (place, value) in enumerate(numbers_of(data).items())
            if key_of(place) in TIMES
        }
        data = with_numbers(data, times)
        assert_optimum(data, "exact", solve(data, "brute").objective)


@pytest.mark.parametrize("problem", ["outsourcing", "batching"])
def test_the_time_limit_leaves_a_schedule_and_a_true_bound(problem):
    stopped = 0
    for instance in generate(problem, 12, 12):
        best, hurried = solve(instance), solve(instance, time_limit=1e-9)
        assert hurried.failure is None
        if best.status == "infeasible":
            assert hurried.status == "infeasible"
        else:
            assert hurried.bound <= best.objective <= hurried.objective
        stopped += hurried.status == "feasible"
    assert stopped >= 5


@pytest.mark.parametrize(
    ("problem", "owner", "name"),
    [
        ("outsourcing", tables.Knapsack, "solve"),
        ("outsourcing", tables.ByCount, "solve"),
        ("outsourcing", tables.ByInterval, "solve"),
        ("outsourcing", sparse, "_by_fronts"),
        ("outsourcing", sparse, "_by_intervals"),
        ("batching", subset_sum, "_by_bitset"),
        ("batching", subset_sum, "_by_halves"),
        ("resources", resources, "assign"),
    ],
)
def test_the_default_instances_of_verify_reach_every_algorithm(problem, owner, name):
    with patch.object(owner, name, autospec=True, side_effect=getattr(owner, name)) as spy:
        for instance in generate(problem, instances=5):
            assert solve(instance).failure is None
    assert spy.called


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_example_in_the_docs(problem):
    page = (ROOT / "docs" / "problems" / f"{problem}.md").read_text(encoding="utf-8")
    example, optimum = re.search(r"```json(.*?)```\s+The optimum is (\d+)", page, re.S).groups()
    assert_optimum(json.loads(example), "exact", int(optimum))


def test_due_dates_beyond_64_bits():
    big = 10**18
    group = {"alpha": [big, big], "beta": [big, big - 1], "gamma": big}
    data = {"problem": "due-dates", "jobs": [{"p": big}, {"p": big - 1}], "groups": [group]}
    assert_optimum(data, "exact", big * (big - 1) + (big - 1) * (2 * big - 1))
