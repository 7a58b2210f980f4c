import pytest

import schedcheck
from schedcheck.experiments.benchmarks.peers import peer_methods
from schedcheck.verification.catalogue import parse_instance
from schedcheck.verification.solving.one_method import run_method
from tests.support import cases

pytest.importorskip("didppy")
pytest.importorskip("pyjobshop")


@pytest.mark.parametrize("problem", ["due-dates", "outsourcing", "batching"])
def test_didppy_gives_the_known_optima(problem):
    method, proved = peer_methods(problem)["didppy"], 0
    for row in cases("small", problem):
        result = run_method(parse_instance(row["instance"]), "didppy", method=method)
        if result.failure != "not-applicable":
            assert (result.failure, result.objective) == (None, row["optimum"]), result.note
            proved += 1
    assert proved >= 15


@pytest.mark.parametrize("peer", ["didppy", "pyjobshop"])
def test_peers_solve_classic_tardiness_and_decline_the_rest(peer):
    problem = "two-agent-tardiness"
    method = peer_methods(problem)[peer]
    classic = {"windows": 0, "release_range": 0}
    for instance in schedcheck.generate(problem, [2, 5], 8, parameters=classic):
        result = run_method(instance, peer, method=method)
        assert result.status == "optimal"
        assert result.objective == schedcheck.solve(instance, "brute").objective
    [with_windows] = schedcheck.generate(problem, 3, parameters={"windows": 1})
    assert run_method(with_windows, peer, method=method).failure == "not-applicable"
