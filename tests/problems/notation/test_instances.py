import pickle
import re
from fractions import Fraction

import pytest

from schedcheck import BrokenRule, InputError, Piece, Schedule
from schedcheck.problems.notation import evaluate
from schedcheck.verification.catalogue import parse_instance


def make(name, *jobs, **keys):
    """The jobs are A, B, C; a bare value is `p`."""
    rows = [job if isinstance(job, dict) else {"p": job} for job in jobs]
    named = [{"id": letter, **row} for letter, row in zip("ABC", rows, strict=False)]
    return parse_instance({"problem": name, "jobs": named, **keys})


def schedule(rows, **decisions):
    """From text such as "A 0 2 1, B 2 3 1"."""
    words = [row.split() for row in rows.split(",") if row]
    return Schedule(tuple(Piece(job, *map(int, numbers)) for job, *numbers in words), decisions)


def after(*ids):
    return {"p": 1, "after": list(ids)}


def test_data_has_exactly_the_keys_of_the_name():
    instance = make("P_2|prec;r_j|C_max", {"p": 0.5, "r": 1}, after("A"))
    assert instance.to_dict() == {
        "problem": "P2|rj,prec|Cmax",
        "machines": 2,
        "jobs": [
            {"id": "A", "p": 0.5, "r": 1, "after": []},
            {"id": "B", "p": 1, "r": 0, "after": ["A"]},
        ],
    }
    assert parse_instance(instance.to_dict()) == instance == pickle.loads(pickle.dumps(instance))


@pytest.mark.parametrize(
    ("name", "jobs", "keys", "message"),
    [
        ("1||Cmax", [{"p": 1, "r": 0}], {}, "jobs[0].r: `r` needs `rj`"),
        ("1||Cmax", [1], {"setups": [[0]]}, "`setups` needs `sij`"),
        ("1|rj|Cmax", [1], {}, "jobs[0].r: is missing"),
        ("P||Cmax", [1], {}, "machines: is missing"),
        ("P2||Cmax", [1], {"machines": 3}, "is 3, but `P2` has 2"),
        ("Q2||Cmax", [1], {"speeds": [1]}, "speeds: must have 2 entries"),
        ("F||Cmax", [[1, 2], [1]], {}, "jobs[1].p: must have 2 entries"),
        ("J2||Cmax", [{"p": [1], "route": [3]}], {}, "names machine 3"),
        ("J2||Cmax", [{"p": [1], "route": [1, 2]}], {}, "each step of the route"),
        ("P2|Mj|Cmax", [{"p": 1, "eligible": []}], {}, "must not be empty"),
        ("1|sij|Cmax", [1, 1], {"setups": [[0, 1], [1]]}, "setups[1]: must have 2"),
        ("1|prec|Cmax", [after("X")], {}, "names 'X'"),
        ("1|prec|Cmax", [after("B"), after("A")], {}, "cycle"),
        ("1|intree|Cmax", [1, after("A"), after("A")], {}, "A has the successors B and C"),
        ("1|outtree|Cmax", [1, 1, after("A", "B")], {}, "C has 2 predecessors"),
        ("1|chains|Cmax", [1, 1, after("A", "B")], {}, "`chains` does not allow"),
        ("1|tree|Cmax", [1, after("A"), after("A", "B")], {}, "`tree` does not allow"),
        ("1|pj=p|Cmax", [2, 3], {}, "every p must be 2"),
        ("O|pij=1|Cmax", [[1, 2]], {}, "every p must be 1"),
        ("1|p-batch,sizej|Cmax", [{"p": 1, "size": 3}], {"capacity": 2}, "more than the capacity"),
    ],
)
def test_bad_data_is_placed(name, jobs, keys, message):
    with pytest.raises(InputError, match=re.escape(message)):
        make(name, *jobs, **keys)


def test_whole_numbers_give_each_part_of_the_objective_its_own_factor():
    instance = make("Q|pj=1|Cmax+sum Uj", {"d": 0.25}, speeds=[1.5, 1])
    whole, scale = instance.in_whole_numbers()
    assert whole.operations == (({1: 8, 2: 12},),)
    assert sum(cost.of([8]) for cost in whole.costs) == scale.cost * (Fraction(2, 3) + 1)


FLOW = make("F2|prmu,no-wait|sum Cj", [1, 2], [2, 1])
LOOP = make("J2||Cmax", {"p": [1, 2, 3], "route": [1, 2, 1]})
SERIAL = make("1|s-batch,prec|sum Cj", 2, after("A"), setup=1, capacity=2)
OVEN = make("1|p-batch,prec|Cmax", 2, 1, after("A"), capacity=2)
REJECT = make("1|rej|Lmax+sum ej", {"p": 1, "d": 5, "e": 2}, {"p": 1, "d": 0, "e": 1})
SETUPS = make("1|sij|Cmax", 1, 1, 1, setups=[[0, 0, 9], [2, 0, 0], [0, 0, 0]])
WINDOW = make("1|rj,deadline,qj,pmtn|Cmax", {"p": 2, "r": 1, "deadline": 5, "q": 4})
ELIGIBLE = make("P2|Mj|Cmax", {"p": 2, "eligible": [1]}, {"p": 1, "eligible": [1, 2]})


@pytest.mark.parametrize(
    ("instance", "answer", "cost"),
    [
        (FLOW, schedule("A 0 1 1, A 1 3 2, B 1 3 1, B 3 4 2"), 7),
        (LOOP, schedule("A 3 6 1, A 0 1 1, A 1 3 2"), 6),
        (SERIAL, schedule("A 1 4, B 1 4"), 8),
        (OVEN, schedule("A 0 2, B 0 2, C 2 3"), 3),
        (REJECT, schedule("A 0 1"), -3),
        (REJECT, schedule("", rejected=["A", "B"]), 3),
        (SETUPS, schedule("A 0 1, B 1 2, C 2 3"), 3),
        (WINDOW, schedule("A 1 2, A 4 5, A 9 9"), 9),
    ],
)
def test_costs(instance, answer, cost):
    assert evaluate(instance, answer) == cost


@pytest.mark.parametrize(
    ("instance", "answer", "rule"),
    [
        (FLOW, schedule("A 0 1 1, A 2 4 2, B 2 4 1, B 4 5 2"), "no-wait"),
        (FLOW, schedule("A 0 1 1, A 4 6 2, B 1 3 1, B 3 4 2"), "permutation"),
        (FLOW, schedule("A 0 1 1, A 1 3 2, B 1 3 1"), "operations"),
        (FLOW, schedule("A 0 1 1, A 0 2 2, B 1 3 1, B 3 4 2"), "job-overlap"),
        (LOOP, schedule("A 0 2 2, A 2 3 1, A 3 6 1"), "route"),
        (LOOP, schedule("A 0 3 1, A 3 5 2, A 5 6 1"), "duration"),
        (SERIAL, schedule("A 0 3, B 0 3"), "setup"),
        (SERIAL, schedule("A 1 3, B 3 4"), "setup"),
        (SERIAL, schedule("B 1 2, A 3 5"), "precedence"),
        (SERIAL, schedule("A 1 3, B 1 3"), "duration"),
        (OVEN, schedule("A 0 2, C 0 2, B 2 3"), "precedence"),
        (OVEN, schedule("A 0 2, B 0 2, C 0 2"), "capacity"),
        (OVEN, schedule("A 0 2, B 0 1, C 2 3"), "batch"),
        (OVEN, schedule("A 0 2, B 1 2, C 2 3"), "overlap"),
        (REJECT, schedule("A 0 1", rejected=[]), "missing-job"),
        (REJECT, schedule("A 0 1", rejected=["A", "B"]), "rejected"),
        (SETUPS, schedule("B 0 1, A 2 3, C 20 21"), "setup"),
        (SETUPS, schedule("A 0 1, B 1 2", rejected=["C"]), "rejected"),
        (WINDOW, schedule("A 0 2"), "release"),
        (WINDOW, schedule("A 1 2, A 5 6"), "deadline"),
        (WINDOW, schedule("A 1 2, A 1 2"), "overlap"),
        (ELIGIBLE, schedule("A 0 2 2, B 0 1 1"), "eligible"),
        (ELIGIBLE, schedule("A 0 2 1, B 1 2 1"), "overlap"),
        (ELIGIBLE, schedule("A 0 2 1, B 0 1"), "machine"),
        (ELIGIBLE, schedule("A 0 2 1, B 0 1 3"), "machine"),
        (ELIGIBLE, schedule("A 0 1 1, A 1 2 1, B 0 1 2"), "no-preemption"),
    ],
)
def test_the_broken_rule_is_named(instance, answer, rule):
    with pytest.raises(BrokenRule) as broken:
        evaluate(instance, answer)
    assert broken.value.rule == rule
