import pytest

from schedcheck.problems.answer import Options
from schedcheck.verification.catalogue import BUILT_IN
from schedcheck.verification.instances.generating import make_instance
from schedcheck.verification.solving.one_method import run_method
from tests.support import assert_optimum, cases


@pytest.mark.parametrize("problem", BUILT_IN)
def test_known_optima(problem):
    for row in cases("small", problem) + cases("named", problem):
        if len(row["instance"]["jobs"]) <= 7:
            assert_optimum(row["instance"], "brute", row["optimum"])


def test_refuses_a_large_instance():
    result = run_method(make_instance("due-dates", 30), "brute")
    assert (result.status, result.failure) == ("unknown", "refused")


def test_claims_no_proof_at_the_time_limit():
    result = run_method(make_instance("due-dates", 8), "brute", Options(time_limit=1e-9))
    assert (result.status, result.bound) == ("feasible", None)
