from contextlib import suppress
from fractions import Fraction
from itertools import permutations, product

import pytest

from schedcheck import BrokenRule, cross_check, generate, solve
from schedcheck.problems.notation import evaluate
from schedcheck.verification.brute.notation.orders import from_order
from schedcheck.verification.catalogue import parse_instance
from schedcheck.verification.generators.notation import random_names
from tests.support import assert_optimum, cases

EARLY = "sum(ajEj+bjTj)"


@pytest.mark.parametrize("method", ["brute", "exact"])
def test_known_optima(method):
    for case in cases("notation"):
        optimum = case["optimum"]
        assert_optimum(case["instance"], method, optimum and Fraction(optimum))


@pytest.mark.parametrize(
    "name",
    [
        *random_names(30, seed=7),
        f"1|rj,deadline,sij|{EARLY}",
        f"1|s-batch,rej|Lmax+{EARLY}+sum ej",
        f"P2|prec|Cmax+sum wjUj+{EARLY}",
        f"O2|no-wait|{EARLY}",
        "F3|prec,prmu|sum wjTj",
        "J2|sij,no-wait|Cmax",
    ],
)
def test_brute_force_agrees_with_a_model(name):
    for instance in generate(name, 3 if name[0] in "OJ" else 4, 3):
        assert cross_check(instance, ["brute", "cpsat"]).verdict == "agree", instance


@pytest.mark.parametrize("name", ["1||sum wjTj", "1|rj,pmtn|sum wjFj", "1|rj,pj=1|sum wjCj"])
def test_exact_uses_the_tardiness_algorithms(name):
    for instance in generate(name, 6, 6):
        result = assert_optimum(instance, "exact", solve(instance, "brute").objective)
        assert not result.handed_to


def test_a_method_that_hands_over_is_not_independent():
    instance = generate("1|rj|sum wjTj", 4)[0]
    comparison = cross_check(instance, ["exact", "brute"])
    assert (comparison.verdict, comparison.results[0].handed_to) == ("undecided", "brute")
    assert "handed to cpsat" in solve(generate("P2||Cmax", 9)[0]).note


def best_of(instance, all_orders):
    costs = []
    for orders in all_orders:
        with suppress(BrokenRule):
            costs.append(evaluate(instance, from_order(instance, orders)))
    return min(costs, default=None)


@pytest.mark.parametrize(
    "name",
    [
        f"1|rj,deadline|{EARLY}",
        "1|rj,pmtn,prec|Lmax",
        "1|rj,p-batch,sizej|sum wjCj",
        f"1|s-batch,prec|{EARLY}",
        "P|rj,prec|sum wjCj",
        "F3|no-wait,sij|sum Tj",
    ],
)
def test_some_order_gives_the_optimum(name):
    for instance in generate(name, 4, 4):
        orders = ([order] for order in permutations(instance.places))
        assert best_of(instance, orders) == solve(instance, "brute").objective


@pytest.mark.parametrize(
    "name", ["F2|rj|sum Cj", "O2|prec|Lmax", "J2|rcrc|Cmax", "J2|no-wait|Cmax"]
)
def test_some_orders_of_the_machines_give_the_optimum(name):
    for instance in generate(name, 3, 3):
        jobs = list(zip(instance.places, instance.operations, strict=True))
        visits = [[job for job, steps in jobs for step in steps if k in step] for k in (1, 2)]
        orders = product(*(set(permutations(listed)) for listed in visits))
        assert best_of(instance, orders) == solve(instance, "brute").objective


def test_one_order_on_parallel_machines_is_list_scheduling():
    instance = parse_instance({"problem": "P2||Cmax", "jobs": [{"p": p} for p in (3, 3, 2, 2, 2)]})
    ids = list(instance.places)
    assert evaluate(instance, from_order(instance, [ids])) == 7
    assert evaluate(instance, from_order(instance, [ids[:2], ids[2:]])) == 6


def test_jobs_left_out_of_an_order_are_rejected():
    instance = generate("1|rej|Cmax+sum ej", 3)[0]
    assert from_order(instance, [["J2"]]).decisions == {"rejected": ["J1", "J3"]}
    assert evaluate(instance, from_order(instance, [[]])) == sum(job.e for job in instance.jobs)


@pytest.mark.parametrize(
    ("orders", "rule"),
    [
        ([["J1"]], "missing-job"),
        ([["J1", "J2", "J3"]], "unknown-job"),
        ([["J1", "J2", "J1"]], "order"),
        ([["J1", "J2"]] * 3, "order"),
        ([["J1", "J2"], ["J1"]], "operations"),
        ([["J2", "J1"], ["J1", "J2"]], "order"),
    ],
)
def test_a_bad_order_breaks_a_rule(orders, rule):
    jobs = [{"p": [1, 1], "route": [1, 2]}, {"p": [1, 1], "route": [2, 1]}]
    with pytest.raises(BrokenRule) as broken:
        from_order(parse_instance({"problem": "J2||Cmax", "jobs": jobs}), orders)
    assert broken.value.rule == rule
