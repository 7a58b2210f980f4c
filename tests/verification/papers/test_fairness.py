"""Single instances on which a finding could be unfair, or a test could be empty."""

from dataclasses import replace
from itertools import product

import pytest

from schedcheck.algorithms.batching import published as zhao
from schedcheck.algorithms.resources.published import schedule_of
from schedcheck.algorithms.steps import Steps
from schedcheck.problems.answer import Options
from schedcheck.problems.errors import OutsideAssumptions
from schedcheck.verification.catalogue import parse_instance
from schedcheck.verification.claims import Scope, letter, optimum
from schedcheck.verification.claims.trial import try_claim
from schedcheck.verification.papers.lookup import claim_of, find_paper
from schedcheck.verification.papers.luo2019 import lemmas as luo
from schedcheck.verification.papers.zhao2020 import forms
from schedcheck.verification.papers.zhao2020.instances import data
from tests.support import named


def tardiness(jobs, windows=()):
    jobs = [dict(zip("pdw", job, strict=True)) for job in jobs]
    return parse_instance({"problem": "two-agent-tardiness", "jobs": jobs, "windows": windows})


def reading(claim, words):
    [found] = [r for r in claim_of(claim).readings if words in r.name]
    return found.function


def test_the_formula_of_li2023_is_tried_with_weights_that_differ():
    instance = tardiness([(1, 0, 2), (3, 0, 2), (2, 1, 1), (1, 2, 1)])
    assert claim_of("li2023/formula").scope.assumes(instance)
    answer = reading("li2023/formula", "its own weight")(instance, Options())
    assert (answer.value, optimum(instance)) == (19, 18)


def test_theorem_1_of_li2023_fails_in_wspt_order_too():
    jobs = [(7, 7, 4), (8, 15, 4), (9, 17, 4), (7, 18, 3), (3, 20, 1)]
    instance = tardiness(jobs, [[5, 6], [19, 26]])
    assert claim_of("li2023/theorem-1-part-1").scope.assumes(instance)
    answer = reading("li2023/theorem-1-part-1", "WSPT")(instance, Options())
    assert (answer.value, optimum(instance)) == (153, 152)


def test_in_wspt_order_lemma_2_needs_a_window_to_fail():
    claim = claim_of("li2023/lemma-2-weighted")
    in_order = replace(claim, readings=[letter(reading(claim.id, "WSPT"))])
    assert try_claim(in_order, 0.2).counterexample.instance.windows
    scope = replace(claim.scope, assumes=lambda i: claim.scope.assumes(i) and not i.windows)
    [as_printed] = try_claim(replace(in_order, scope=scope), 0.2).readings
    assert as_printed.outcome == "survived"


def test_no_window_in_li2023_is_longer_than_the_longest_job():
    scopes = [c.scope for c in find_paper("li2023").claims if hasattr(c, "scope")]
    for scope in scopes:
        assert scope.assumes(tardiness([(2, 1, 1), (3, 2, 1)], [[1, 4]])) == (
            "there is no window" not in scope.assumptions
        )
        assert not scope.assumes(tardiness([(2, 1, 1), (3, 2, 1)], [[1, 5]]))


def test_step_2_of_li2023_lets_the_next_job_pass():
    instance = tardiness([(2, 0, 5), (3, 1, 1)], [[1, 3]])
    answer = reading("li2023/algorithm", "2.1 ii)")(instance, Options())
    assert [piece.job for piece in answer.schedule.pieces] == ["J2", "J2", "J1"]


@pytest.mark.parametrize("section", ["lateness", "completion"])
def test_a_reading_of_case_b_is_not_blamed_outside_its_premise(section):
    instance = parse_instance(named(f"zhao-{section}-b-first")["instance"])
    claim = claim_of(f"zhao2020/{section}-case-b")
    with pytest.raises(OutsideAssumptions):
        reading(claim.id, "every `t`")(instance, Options())
    assert claim.readings[-1].role == claim_of("zhao2020/dp4").readings[-1].role == "repair"


def test_zhao2020_states_that_times_are_positive():
    scopes = [getattr(claim, "scope", None) for claim in find_paper("zhao2020").claims]
    assert all("positive processing" in s.assumptions for s in scopes if isinstance(s, Scope))
    for section in ("lateness", "completion"):
        claim = claim_of(f"zhao2020/{section}-case-c")
        assert "length 0" in claim.note
        assert claim.title.endswith("p > 0")


@pytest.mark.parametrize("objective", ["max-lateness", "total-completion"])
def test_a_job_of_length_0_breaks_case_c_and_the_stated_change_covers_it(objective):
    def with_zero(times, p_b, r, bound):
        plain = parse_instance(
            data([1, *times], [p_b], releases=(r, 0), bound=bound, objective=objective)
        )
        zero = plain.jobs[0].model_copy(update={"p": 0, "d": 0})
        return plain.model_copy(update={"jobs": (zero, *plain.jobs[1:])})

    def best(form, instance):
        return forms.best_with(form)(instance, Options()).value

    instance = with_zero([], 2, 1, 3)
    assert (best(forms.b_first, instance), best(forms.shortest_first_around_b, instance)) == (2, 1)
    change = zhao.Amendment.EMPTY_FIRST_PART | zhao.Amendment.TRY_B_FIRST
    change |= zhao.Amendment.LONE_JOB_BATCHES
    for times, p_b, r, room in product([[], [1], [2, 2], [1, 3]], (2, 4), (1, 2), range(5)):
        instance = with_zero(times, p_b, r, p_b + room)
        answer = zhao.solve(instance, Options(), change)
        assert answer.value == best(forms.shortest_first_around_b, instance)


@pytest.mark.parametrize(("number", "agent"), [(4, "B"), (5, "A"), (6, "A"), (7, "B")])
def test_the_properties_on_fblpt_are_tried_where_grouping_matters(number, agent):
    claim = claim_of(f"zhao2020/property-{number}")
    drawn = list(filter(claim.scope.assumes, claim.scope.drawn(1, 0)))
    assert sum(2 <= i.capacity < len(i.jobs_of(agent)) for i in drawn) > 200
    assert any("shortest first" in control.name for control in claim.controls)


def test_step_2_is_refuted_within_each_premise_that_its_authors_could_mean():
    jobs = [(6, 0, 3), (5, 1, 3), (3, 2, 2), (6, 2, 1)]
    as_proved, instance = reading("li2023/step-2", "proof"), tardiness(jobs, [[7, 9]])
    assert (as_proved(instance, Options()).value, optimum(instance)) == (97, 96)
    with pytest.raises(OutsideAssumptions, match="after the dividing job"):
        as_proved(tardiness([(8, 0, 2), (7, 1, 2), (3, 2, 1)], [[9, 11]]), Options())
    in_wspt_order, proved = try_claim(claim_of("li2023/step-2"), 0.2).counterexamples
    assert "WSPT" in in_wspt_order.defeats[1]
    assert "proof" in proved.defeats[1]


def test_the_algorithm_of_li2023_fails_first_in_wspt_order_and_with_a_window():
    claim = claim_of("li2023/algorithm")
    case = try_claim(replace(claim, scope=replace(claim.scope, tiny_sizes=())), 0.05).counterexample
    assert case.instance.windows
    assert any("WSPT" in name for name in case.defeats)
    plain = tardiness([(4, 0, 2), (3, 1, 1), (1, 2, 1)])
    assert (claim.readings[0].function(plain, Options()).value, optimum(plain)) == (18, 17)


def test_the_steps_of_algorithm_1_are_its_comparisons():
    def count(n):
        instance = parse_instance(data(range(1, n + 1), [1], releases=(0, 1), bound=10**6))
        zhao.solve(instance, Options(), steps=(steps := Steps()))
        return steps.count

    # Each further job is checked for its sign, compared with the longest, and given its end.
    assert count(30) - count(20) == 3 * 10


def test_the_entries_of_li2019_are_tried_as_minima_and_as_branch_values():
    claim = claim_of("li2019/example-entries")
    wrong = reading(claim.id, "ignores")(parse_instance(claim.scope.instance))
    assert "`f_4(13, 0)` is 10, not 13" in wrong
    assert "f_4(13, 8)" not in wrong
    wrong = reading(claim.id, "are branch values")(parse_instance(claim.scope.instance))
    assert "`f_4(13, 8)` is 17, not 15; `f_4(13, 0)` is 15, not 13" in wrong


@pytest.mark.parametrize("claim", ["li2019/lemma-2", "li2019/dp2"])
def test_li2019_needs_a_due_date_at_the_deadline(claim):
    jobs = [{"p": 2, "q": 5}]
    instance = parse_instance(
        {"problem": "outsourcing", "jobs": jobs, "alpha": 1, "beta": 1, "deadline": 2}
    )
    assert "the least cost is 1" in reading(claim, "`d < D`")(instance)
    assert reading(claim, "may equal")(instance) is None


def test_lemma_1_of_luo2019_notices_a_bad_schedule_in_the_optimums_place(monkeypatch):
    jobs = [{"workloads": [9, 1]}, {"workloads": [1, 9]}]
    instance = parse_instance({"problem": "resources", "k": 1, "budget": 2, "jobs": jobs})
    assert luo.idle_time_never_helps(instance) is None
    best, bad = luo._best_schedule, schedule_of(instance, [0, 1], [1, 1])
    monkeypatch.setattr(luo, "_best_schedule", lambda i: bad if i == instance else best(i))
    assert "costs 18" in luo.idle_time_never_helps(instance)
