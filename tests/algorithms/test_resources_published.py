import pytest

import schedcheck
from tests.support import assert_optimum, cases


@pytest.mark.parametrize("file", ["small", "medium"])
def test_known_optima(file):
    for row in cases(file, "resources"):
        result = assert_optimum(row["instance"], "published", row["optimum"])
        number = 1 if row["instance"].get("budget") else 2
        assert result.source == f"luo2019/algorithm-{number}"


def test_the_hungarian_method_agrees_with_the_library_at_larger_sizes():
    for instance in schedcheck.generate("resources", [15, 40], 6):
        assert_optimum(instance, "published", schedcheck.solve(instance).objective)


@pytest.mark.parametrize("k", [1e-9, 0.001, 30, 1000, 1e6, 1e12])
@pytest.mark.parametrize("goal", [{"budget": 5}, {"budget": 1e-9}, {"alpha": 1e9, "beta": 1e-9}])
def test_extreme_numbers_are_solved_or_refused_but_never_blamed_on_the_paper(k, goal):
    jobs = [{"workloads": [3, 4]}, {"workloads": [5, 2]}]
    result = schedcheck.solve({"problem": "resources", "k": k, "jobs": jobs, **goal}, "published")
    assert (result.status, result.failure) in [("optimal", None), ("unknown", "refused")]


@pytest.mark.parametrize("variant", ["resources/budget", "resources/priced", "due-dates"])
def test_the_time_limit_stops_it(variant):
    result = schedcheck.solve(schedcheck.generate(variant, 8)[0], "published", time_limit=1e-9)
    assert (result.status, result.failure) == ("unknown", None)
