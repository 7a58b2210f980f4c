"""The algorithms of li2019, as printed and as repaired."""

from fractions import Fraction

import pytest

from schedcheck.algorithms.outsourcing import published
from schedcheck.algorithms.outsourcing.published import Repair
from schedcheck.problems.answer import Options
from schedcheck.verification.catalogue import parse_instance
from schedcheck.verification.solving.one_method import run_method, score
from tests.support import assert_optimum, cases, named

KNOWN = cases("small", "outsourcing") + cases("medium", "outsourcing")


def data(jobs, due_date=None, deadline=None, alpha=1):
    return {
        "problem": "outsourcing",
        "jobs": [{"p": p, "q": q} for p, q in jobs],
        "alpha": alpha,
        "beta": 1,
        "due_date": due_date,
        "deadline": deadline,
    }


def repaired(instance, repairs=frozenset(Repair)):
    result = score(instance, "paper", published.algorithm_1(instance, Options(), repairs=repairs))
    return result.status, result.objective


def test_dp1_and_dp2_find_the_known_optima():
    rows = [row for row in KNOWN if row["instance"].get("due_date") is None]
    results = [assert_optimum(row["instance"], "published", row["optimum"]) for row in rows]
    assert {result.source for result in results} == {"li2019/dp1", "li2019/dp2"}


def test_the_repaired_algorithm_1_finds_the_known_optima():
    rows = [(parse_instance(row["instance"]), row) for row in cases("small", "outsourcing")]
    rows = [(i, row) for i, row in rows if i.due_date is not None and i.due_date < i.deadline]
    assert len(rows) >= 10
    for instance, row in rows:
        assert repaired(instance) == ("optimal", row["optimum"]), row


@pytest.mark.parametrize(("name", "claimed"), [("li2019-example", 4), ("li2019-negative-cost", -1)])
def test_algorithm_1_reports_less_than_the_optimum(name, claimed):
    instance = parse_instance(named(name)["instance"])
    result = run_method(instance, "published")
    assert (result.claimed, result.failure) == (claimed, "misreported")
    assert result.source == "li2019/algorithm-1"
    assert repaired(instance) == ("optimal", named(name)["optimum"])


@pytest.mark.parametrize(
    ("repair", "case"),
    [
        (Repair.ALPHA, data([(2, 3)], 1, 2, alpha=2)),
        (Repair.STRADDLING, data([(1, 0), (3, 3)], 1, 4)),
        (Repair.RANGE, data([(3, 2)], 1, 2)),
        (Repair.EVERY_STAGE, data([(5, 10), (4, 17), (9, 22), (14, 31)], 11, 23)),
    ],
)
def test_each_repair_is_needed(repair, case):
    instance = parse_instance(case)
    best = "optimal", run_method(instance, "brute").objective
    assert repaired(instance) == best
    assert repaired(instance, set(Repair) - {repair}) != best


def test_a_given_due_date_needs_no_deadline():
    instance = parse_instance(data([(4, 50), (3, 50), (2, 50)], 3))
    assert repaired(instance) == ("optimal", run_method(instance, "brute").objective)


def test_costs_beyond_floating_point_stay_exact():
    price = 10**17 + 1
    assert_optimum(data([(2, price), (2, price + 1)], deadline=3), "published", price)


@pytest.mark.parametrize(
    ("case", "assumption"),
    [
        (data([(Fraction(1, 2), 1)]), "whole numbers, but p of J1 is 0.5"),
        (data([(1, 1)], 3, 3), "due date is before the deadline"),
    ],
)
def test_the_assumption_that_fails_is_named(case, assumption):
    result = run_method(parse_instance(case), "published")
    assert result.failure == "not-applicable"
    assert assumption in result.note


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (data([(10**12, 1)], deadline=10**12), "MB"),
        (data([(10**9, 1)], 5, 10), "MB"),
        (data([(3000, 1)] * 2, 2000, 4000), "without a time limit"),
    ],
)
def test_tables_that_are_too_large_are_refused(case, cause):
    result = run_method(parse_instance(case), "published")
    assert result.failure == "refused"
    assert cause in result.note


def test_the_time_limit_is_honoured():
    instance = parse_instance(data([(500, 1)] * 9, 600, 1200))
    answer = published.solve(instance, Options(time_limit=0.01))
    assert (answer.status, answer.source) == ("unknown", "li2019/algorithm-1")
