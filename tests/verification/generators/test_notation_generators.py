from itertools import islice
from random import Random

import pytest

from schedcheck import InputError, generate, shrink, solve
from schedcheck.verification.catalogue import find_variant, parse_instance
from schedcheck.verification.generators.notation import random_names
from schedcheck.verification.generators.transforms import reorder_jobs
from schedcheck.verification.presenting.catalogue_tables import explained, explanation_lines

NAMES = random_names(60, seed=5)


@pytest.mark.parametrize("name", NAMES)
def test_generators_are_valid_and_transforms_keep_their_promise(name):
    problem, variant = find_variant(name)
    assert {parse_instance(data).n for data in islice(variant.tiny(2), 0, 200, 7)} == {2}
    assert {instance.n for instance in generate(name, 12, 3)} == {12}
    for instance in generate(name, 2 if name[0] in "FOJ" else 4, 2):
        optimum = solve(instance, "brute").objective
        for transform in (reorder_jobs, *problem.transforms.values()):
            data, factor = transform(instance.to_dict(), Random(1))
            assert solve(data, "brute").objective == (optimum and optimum * factor)


def test_the_exhaustive_scope_has_every_precedence_graph():
    graphs = {"prec": 25, "intree": 16, "chains": 13}
    for term, count in graphs.items():
        assert len(list(find_variant(f"1|{term},pj=1|Cmax")[1].tiny(3))) == count


def test_parameters_are_those_of_the_name():
    (instance,) = generate("R||sum wjCj", 30, parameters={"machines": "4", "p_max": 2, "w_max": 1})
    assert (instance.m, {job.w for job in instance.jobs}) == (4, {1})
    assert {p for job in instance.jobs for p in job.p} == {1, 2}
    with pytest.raises(InputError, match="parameter 'machines'"):
        generate("P2||Cmax", 3, parameters={"machines": 4})
    with pytest.raises(InputError, match="machines must be at least 1"):
        generate("P||Cmax", 3, parameters={"machines": 0})


def test_any_spelling_draws_the_same_instances():
    assert generate("1/r_j/L_max", 4, 3) == generate("1|rj|Lmax", 4, 3)


def test_shrinking_keeps_precedences_and_setups_in_step():
    def fails(instance):
        pairs = [(i, j) for j, before in enumerate(instance.predecessors) for i in before]
        return any(instance.setup_time(i, j) for i, j in pairs)

    name = "R|chains,pij=p,Mj,sij|Cmax"
    small = shrink(generate(name, 6, parameters={"density": 1})[0], fails)
    assert (list(small.places), small.m, sum(map(sum, small.setups))) == (["J1", "J2"], 1, 1)
    assert fails(small)


def test_shrinking_drops_operations():
    small = shrink(generate("J||Cmax", 3, parameters={"machines": 4})[0], lambda instance: True)
    assert small.to_dict()["jobs"] == [{"id": "J1", "p": [1], "route": [1]}]


def test_shrinking_finds_the_edge_of_a_large_number():
    large = parse_instance({"problem": "1|pj=p|Cmax", "jobs": [{"p": 10**12}] * 2})
    small = shrink(large, lambda i: i.n == 2 and sum(j.p for j in i.jobs) > 2**31, max_tries=200)
    assert [job.p for job in small.jobs] == [2**30 + 1] * 2


def test_a_name_is_explained_with_an_example():
    (explanation,) = explained(["batching", "Q|r_j|Lmax"])
    assert parse_instance(explanation["example"]).problem == "Q|rj|Lmax"
    text = "\n".join(explanation_lines(explanation))
    assert all(words in text for words in ("release date", "speeds", "largest lateness"))
