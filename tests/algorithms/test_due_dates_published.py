from fractions import Fraction
from random import Random

import pytest

import schedcheck
from schedcheck.algorithms.due_dates import published
from schedcheck.problems.answer import Options
from schedcheck.problems.due_dates import Group, evaluate
from schedcheck.verification.catalogue import parse_instance
from schedcheck.verification.generators.due_dates import generate
from schedcheck.verification.papers.bao2024 import example, readings
from tests.support import cases, named

EXAMPLE = parse_instance(named("bao-example")["instance"])
TWO_JOBS = parse_instance(named("bao-two-jobs")["instance"])


def test_the_example_is_the_papers():
    assert parse_instance(example.GIVEN.instance) == EXAMPLE
    times = [EXAMPLE.jobs[number - 1].p for number in example.SEQUENCE]
    assert sum(w * p for w, p in zip(example.WEIGHTS, times, strict=True)) == 15_911


def test_step_1_follows_the_printed_inequalities():
    assert [published.step_1(group) for group in EXAMPLE.groups] == [2, 1, 1, 2]
    assert [readings.repaired_place(group) for group in EXAMPLE.groups] == [2, 1, 2, 2]
    assert published.step_1(Group(alpha=[1], beta=[2], gamma=1)) == 0


def test_equation_3_has_the_same_gamma_term_on_both_sides_of_k():
    omega = published.weights(EXAMPLE.groups, example.PLACES, published.equation_3)
    assert omega[:9] == [42, 42 + 1, 42 + 9, 42 + 4, 51, 51 + 17, 51 + 15, 51 + 11, 51 + 6]


def test_the_proofs_weights_are_the_examples_but_for_two():
    omega = published.weights(EXAMPLE.groups, example.PLACES, readings.proof_charges)
    pairs = enumerate(zip(omega, example.WEIGHTS, strict=True), 1)
    assert {j: ours for j, (ours, printed) in pairs if ours != printed} == {11: 49, 16: 29}


def test_two_jobs_to_the_letter_and_charitably():
    result = schedcheck.solve(TWO_JOBS, "published")
    assert (result.objective, result.claimed, result.source) == (23, 23, "bao2024/algorithm-1")
    assert evaluate(TWO_JOBS, readings.as_in_the_example(TWO_JOBS, Options()).schedule) == 8


def test_decimals_stay_exact():
    groups = [{"alpha": [1], "beta": [0.3], "gamma": 0.2}]
    data = {"problem": "due-dates", "jobs": [{"p": 0.1}], "groups": groups}
    assert schedcheck.solve(data, "published").claimed == Fraction(7, 100)


@pytest.mark.parametrize("file", ["small", "medium", "named"])
def test_the_correction_finds_the_known_optima(file):
    for row in cases(file, "due-dates"):
        instance = parse_instance(row["instance"])
        answer = readings.corrected(instance, Options())
        assert evaluate(instance, answer.schedule) == answer.value == row["optimum"]


def test_with_one_small_gamma_for_all_groups_the_examples_reading_finds_an_optimal_schedule():
    for seed in range(50):
        data = generate(Random(seed), 8)
        for group in data["groups"]:
            group["gamma"] = 0.9
        instance = parse_instance(data)
        schedule = readings.as_in_the_example(instance, Options()).schedule
        assert evaluate(instance, schedule) == schedcheck.solve(instance).objective
