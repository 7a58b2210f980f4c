"""The algorithms of zhao2020 as printed. Expected values are worked from the paper's formulas."""

from functools import reduce
from operator import or_

import pytest

from schedcheck.algorithms.batching.published import Amendment, solve
from schedcheck.problems.answer import Options
from schedcheck.problems.errors import OutsideAssumptions
from schedcheck.verification.catalogue import parse_instance
from schedcheck.verification.solving.one_method import run_method, score
from tests.support import cases, named

EVERY_AMENDMENT = reduce(or_, Amendment)


def instance_of(times_a, times_b, releases, bound, objective="makespan", capacity=None, d=0):
    jobs = [{"agent": "A", "p": p, "d": d} for p in times_a]
    return parse_instance(
        {
            "problem": "batching",
            "objective": objective,
            "capacity": capacity,
            "release_a": releases[0],
            "release_b": releases[1],
            "bound_b": bound,
            "jobs": jobs + [{"agent": "B", "p": p} for p in times_b],
        }
    )


@pytest.mark.parametrize(
    ("name", "source", "status", "claimed"),
    [
        ("zhao-example-1", "algorithm-3-plain-cases", "optimal", 4),
        ("zhao-example-2", "algorithm-1", "optimal", 6),
        ("zhao-infeasible-accepted", "algorithm-1", "invalid", 5),
        ("zhao-lateness-b-first", "lateness-case-b", "optimal", 6),
        ("zhao-completion-b-first", "completion-case-b", "infeasible", None),
        ("zhao-no-case-applies", "case-split", "infeasible", None),
        ("zhao-dp3-breaks-bound", "dp3", "invalid", 3),
        ("zhao-dp4-misses-solution", "dp4", "infeasible", None),
    ],
)
def test_named_cases_come_out_as_printed(name, source, status, claimed):
    result = run_method(parse_instance(named(name)["instance"]), "published")
    assert (result.source, result.status, result.claimed) == (f"zhao2020/{source}", status, claimed)


def test_case_b_misses_b_first_even_with_the_index_of_dp2_corrected():
    row = named("zhao-completion-b-first")
    answer = solve(parse_instance(row["instance"]), Options(), Amendment.LONE_JOB_BATCHES)
    assert (answer.value, row["optimum"]) == (11, 10)


@pytest.mark.parametrize("file", ["named", "small", "medium"])
def test_the_amended_algorithms_reach_the_known_optima(file):
    solved = 0
    for row in cases(file, "batching"):
        instance = parse_instance(row["instance"])
        try:
            result = score(instance, "amended", solve(instance, Options(), EVERY_AMENDMENT))
        except OutsideAssumptions:
            continue
        status = "infeasible" if row["optimum"] is None else "optimal"
        assert (result.status, result.objective) == (status, row["optimum"]), row
        solved += 1
    assert solved >= 8


@pytest.mark.parametrize("objective", ["max-lateness", "total-completion"])
def test_case_b_is_right_where_all_of_a_fits_before_b(objective):
    for times in [(1, 2, 9), (2, 2, 3, 7), (1, 1, 4, 4, 12), (5,)]:
        instance = instance_of(times, [3], (1, 0), 4 + sum(times), objective)
        answer = solve(instance, Options(), Amendment.LONE_JOB_BATCHES)
        assert answer.source.endswith("case-b")
        assert answer.value == run_method(instance, "brute").objective


@pytest.mark.parametrize(
    ("instance", "assumption"),
    [
        (instance_of([1, 2], [1], (0, 1), 9, "max-lateness", 2), "unbounded batches"),
        (instance_of([1], [], (0, 1), 9), "both agents have jobs"),
        (instance_of([1], [1], (0, 0), 9), "two different release dates"),
        (instance_of([1], [1], (1, 2), 9), "earlier release date is 0"),
        (instance_of([1], [1], (0, 1), 0), "positive bound"),
        (instance_of([1.5], [1], (0, 1), 9), "p of J1 is 1.5"),
        (instance_of([1], [1], (0, 1), 9, "max-lateness", d=-1), "d of J1 is -1"),
        (instance_of([1], [5], (1, 0), 4, "total-completion"), "a feasible instance"),
    ],
)
def test_the_assumption_that_fails_is_named(instance, assumption):
    result = run_method(instance, "published")
    assert result.failure == "not-applicable"
    assert assumption in result.note


@pytest.mark.parametrize(
    "instance",
    [
        instance_of([10**11] * 3, [1], (0, 1), 10**12, "max-lateness"),
        instance_of([10**11] * 3, [2], (1, 0), 10**12, "total-completion"),
        instance_of([10**11] * 3, [1], (0, 1), 9, capacity=1),
        instance_of([1], [10**11] * 3, (1, 0), 10**12, capacity=1),
    ],
)
def test_a_table_that_is_too_large_is_refused(instance):
    result = run_method(instance, "published")
    assert result.failure == "refused"
    assert "MB" in result.note


@pytest.mark.parametrize(
    "instance",
    [
        instance_of([10**6] * 3, [1], (0, 1), 9, capacity=1),
        instance_of([2], [10**6] * 3, (1, 0), 3 * 10**6 + 1, capacity=1),
        instance_of([1] * 3000, [1], (0, 1), 10**4, "total-completion"),
        instance_of([1] * 9000, [1], (1, 0), 9, "max-lateness"),
    ],
)
def test_the_time_limit_ends_a_long_run(instance):
    answer = solve(instance, Options(time_limit=0.05))
    assert (answer.status, answer.value) == ("unknown", None)


def test_costs_beyond_the_precision_of_floats_stay_exact():
    instance = instance_of([1, 3] * 10, [10**15 - 9], (0, 1), 10**15 - 8, "total-completion")
    result = run_method(instance, "published")
    assert result.objective == 10 * 1 + 10 * (10**15 - 8 + 3)
    assert result.claimed == result.objective
