from dataclasses import replace

import pytest

import schedcheck
from schedcheck.algorithms.due_dates import published as bao
from schedcheck.algorithms.resources import published as luo
from schedcheck.verification.papers.known_faults import explained_by
from schedcheck.verification.solving.comparison import compare
from tests.support import named

TWO_JOBS = named("bao-two-jobs")["instance"]


def checked(instance):
    return schedcheck.cross_check(instance, ["published", "exact", "brute"])


def test_every_fault_of_algorithm_1_is_explained():
    comparisons = map(checked, schedcheck.generate("due-dates", [1, 3, 5], 15))
    faulty = [comparison for comparison in comparisons if comparison.finding("published")]
    assert len(faulty) > 30
    assert {explained_by(c, "published") for c in faulty} == {"bao2024/algorithm-1"}


def test_beyond_the_models_the_remedy_confirms_the_one_proof():
    [instance] = schedcheck.generate("due-dates", 500)
    paper, exact = (schedcheck.solve(instance, method) for method in ("published", "exact"))
    assert explained_by(compare(instance, [paper, exact]), "published") == "bao2024/algorithm-1"
    assert explained_by(compare(instance, [paper]), "published") is None
    too_high = replace(exact, objective=exact.objective + 1, bound=exact.bound + 1)
    assert explained_by(compare(instance, [paper, too_high]), "published") is None


def test_a_slip_in_a_step_that_the_flaw_does_not_touch_is_not_excused(monkeypatch):
    match = bao.match
    monkeypatch.setattr(bao, "match", lambda *arguments: match(*arguments)[::-1])
    comparison = checked(TWO_JOBS)
    assert comparison.finding("published")
    assert explained_by(comparison, "published") is None


def test_a_fault_of_an_algorithm_that_holds_is_not_excused(monkeypatch):
    monkeypatch.setattr(luo, "equation_10", lambda *arguments: 0.001)
    comparison = checked(schedcheck.generate("resources/budget", 3)[0])
    assert comparison.finding("published")
    assert explained_by(comparison, "published") is None


@pytest.mark.parametrize(
    "change",
    [{"claimed": 24}, {"status": "invalid"}, {"failure": "crash"}, {"source": "bao2024/lemma-4"}],
)
def test_an_answer_that_the_printed_steps_do_not_give_is_not_excused(change):
    comparison = checked(TWO_JOBS)
    paper, *others = comparison.results
    altered = compare(comparison.instance, [replace(paper, **change), *others])
    assert explained_by(comparison, "published") == "bao2024/algorithm-1"
    assert explained_by(altered, "published") is None


def test_only_a_published_method_is_excused():
    comparison = checked(TWO_JOBS)
    paper, exact, brute = comparison.results
    posing = compare(comparison.instance, [replace(paper, method="milp"), exact, brute])
    assert explained_by(posing, "milp") is None
