"""The verdicts on zhao2020, each found by search."""

from dataclasses import replace

import pytest

from schedcheck.algorithms.batching.published import source_of
from schedcheck.verification.catalogue import parse_instance
from schedcheck.verification.claims import Question, Scope, Theorem, letter
from schedcheck.verification.claims.trial import conclude, try_claim
from schedcheck.verification.instances.generating import generate
from schedcheck.verification.papers.known_faults import explained_by
from schedcheck.verification.papers.lookup import find_claim
from schedcheck.verification.papers.zhao2020 import PAPER, forms
from schedcheck.verification.solving.comparison import compare
from schedcheck.verification.solving.one_method import run_method
from tests.support import named

REFUTED = {"lateness-case-b", "completion-case-b"}
REPAIRED = {
    *("algorithm-1", "dp2", "theorem-3", "case-split", "batch-length-sum"),
    *("dp3", "algorithm-3", "theorem-5", "dp4-form", "dp4", "theorem-7"),
}


def compared(instance):
    return compare(instance, [run_method(instance, m) for m in ("published", "exact", "brute")])


def tried_at_random(claim):
    if isinstance(getattr(claim, "scope", None), Scope):
        claim = replace(claim, scope=replace(claim.scope, tiny_sizes=()))
    return try_claim(claim, effort=0.3)


def test_random_search_alone_finds_the_verdicts():
    theorems = [claim for claim in PAPER.claims if isinstance(claim, Theorem)]
    trials = {claim.id: tried_at_random(claim) for claim in PAPER.claims if claim not in theorems}
    records = [*trials.values(), *(conclude(theorem, trials) for theorem in theorems)]
    expected = {claim.id: "holds" for claim in PAPER.claims}
    expected |= {f"zhao2020/{name}": "refuted" for name in REFUTED}
    expected |= {f"zhao2020/{name}": "holds-with-repair" for name in REPAIRED}
    assert {record.id: record.verdict for record in records} == expected
    for record in records:
        assert not record.error
        assert bool(record.counterexamples) == (record.verdict != "holds"), record.id
        assert all(found.instance.n <= 3 for found in record.counterexamples), record.id


@pytest.mark.parametrize(
    ("name", "claim"),
    [
        ("zhao-infeasible-accepted", "algorithm-1"),
        ("zhao-lateness-b-first", "lateness-case-b"),
        ("zhao-completion-b-first", "completion-case-b"),
        ("zhao-no-case-applies", "case-split"),
        ("zhao-dp3-breaks-bound", "dp3"),
        ("zhao-dp4-misses-solution", "dp4"),
    ],
)
def test_the_named_faults_are_explained(name, claim):
    comparison = compared(parse_instance(named(name)["instance"]))
    assert explained_by(comparison, "published") == f"zhao2020/{claim}"


def test_every_fault_on_generated_instances_is_explained():
    faulty = [c for c in map(compared, generate("batching", [3, 5], 20, seed=7)) if c.findings]
    assert len(faulty) > 20
    for comparison in faulty:
        assert explained_by(comparison, "published") == source_of(comparison.instance)


def test_a_false_form_is_caught():
    claim = find_claim("zhao2020/property-3")
    wrong = replace(claim, readings=[letter(forms.best_with(forms.one_batch_each))])
    assert try_claim(wrong, 0.2).verdict == "refuted"


@pytest.mark.parametrize("name", ["theorem-4", "theorem-6"])
def test_a_loosened_reduction_is_caught(name):
    claim = find_claim(f"zhao2020/{name}")

    def loosened(numbers):
        data, threshold = claim.readings[0].function(numbers)
        return Question(data | {"bound_b": data["bound_b"] + 1}, threshold + 1)

    assert try_claim(replace(claim, readings=[letter(loosened)]), 0.1).verdict == "refuted"


@pytest.mark.parametrize("name", ["dp1-time", "dp2-time", "dp3-time", "dp4-time"])
def test_the_counted_steps_rule_out_a_smaller_bound(name):
    claim = find_claim(f"zhao2020/{name}")
    bound = claim.readings[0].function
    smaller = replace(claim, readings=[letter(lambda instance: bound(instance) / instance.n)])
    assert try_claim(smaller).verdict == "refuted"
