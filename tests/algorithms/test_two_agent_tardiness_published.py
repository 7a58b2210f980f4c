"""The recursion of li2023, as printed and under its other readings."""

import pytest

from schedcheck.algorithms.two_agent_tardiness import published
from schedcheck.algorithms.two_agent_tardiness.published.decomposition import (
    Part,
    Work,
    lemma_2_splits,
    processing_times,
    remaining_work,
    whole,
)
from schedcheck.algorithms.two_agent_tardiness.published.setting import Setting
from schedcheck.problems.answer import Options
from schedcheck.verification.catalogue import parse_instance
from schedcheck.verification.instances.generating import generate
from schedcheck.verification.solving.one_method import run_method, score
from tests.support import named


def instance_of(jobs, windows=()):
    jobs = [dict(zip("prdw", job, strict=False)) for job in jobs]
    return parse_instance({"problem": "two-agent-tardiness", "jobs": jobs, "windows": windows})


def by_remaining_work(instance):
    return score(instance, "paper", published.solve(instance, Options(), length=remaining_work))


@pytest.mark.parametrize(
    ("name", "claimed"), [("li2023-falling-weights", 64), ("li2023-unit-weights", 39)]
)
def test_the_named_faults_come_from_a_partly_done_job(name, claimed):
    instance = parse_instance(named(name)["instance"])
    result = run_method(instance, "published")
    assert (result.status, result.objective) == ("optimal", claimed)
    assert result.source == "li2023/algorithm"
    assert by_remaining_work(instance).objective == named(name)["optimum"]


def test_falling_weights_fail_without_releases_or_windows():
    instance = instance_of([(4, 0, 0, 2), (3, 0, 1, 1), (1, 0, 2, 1)])
    assert run_method(instance, "brute").objective == 17
    assert run_method(instance, "published").objective == 18
    assert by_remaining_work(instance).objective == 18


def test_equal_weights_are_solved_by_remaining_work():
    parameters = {"weights": "unit", "agreeable": True}
    for instance in generate("two-agent-tardiness", [1, 3, 5], 60, parameters=parameters):
        result = by_remaining_work(instance)
        assert result.status == "optimal"
        assert result.objective == run_method(instance, "brute").objective


def test_both_cases_of_lemma_2_are_offered():
    setting = Setting(instance_of([(5, 0, 1), (1, 0, 2), (1, 1, 3), (2, 0, 2), (1, 6, 9)]))
    *first_case, second_case = lemma_2_splits(processing_times, setting, whole(setting))
    assert [split.between for split in first_case] == [(0, 5), (0, 6), (0, 8)]
    assert [work.job for work in second_case.before.jobs] == [1, 2, 3]
    assert second_case.after == Part((Work(0, 5), Work(4, 1)), 4)


def test_decimals_and_touching_windows():
    instance = instance_of([(1.5, 0, 1), (0.5, 1.25, 2)], [[2, 3], [1, 2]])
    result = run_method(instance, "published")
    assert (result.status, result.objective) == ("optimal", 4.5)


@pytest.mark.parametrize(
    ("jobs", "assumption"),
    [
        ([(1, 0, 5), (1, 1, 2)], "J1 is released before J2 and due after it"),
        ([(1, 0, 1, 1), (1, 0, 2, 3)], "J1 comes before J2 and weighs less"),
    ],
)
def test_the_assumption_that_fails_is_named(jobs, assumption):
    result = run_method(instance_of(jobs), "published")
    assert result.failure == "not-applicable"
    assert assumption in result.note


def test_the_limits_are_honoured():
    instance = instance_of([(1000 - j, 0, j) for j in range(300)])
    assert published.solve(instance, Options(time_limit=0.01)).status == "unknown"
    assert run_method(instance, "published", Options(memory_mb=1)).failure == "refused"


def test_depth_is_not_limited_by_pythons_stack():
    instance = instance_of([(1, 0, j) for j in range(1200)])
    assert run_method(instance, "published").objective == 1200
