"""Each kind of wrong answer is reported for what it is, and against the right method."""

from types import SimpleNamespace

import pytest

from schedcheck.problems.answer import Answer, Options
from schedcheck.problems.errors import HandOver, InputError, OutsideAssumptions, Refusal
from schedcheck.problems.schedule import Piece, Schedule
from schedcheck.verification.catalogue import Method, parse_instance
from schedcheck.verification.solving.comparison import compare
from schedcheck.verification.solving.cross_checking import cross_check, settle, solve
from schedcheck.verification.solving.one_method import run_method, score
from schedcheck.verification.solving.result import Result
from tests.support import cases, named

INSTANCE = parse_instance(
    {"problem": "two-agent-tardiness", "jobs": [{"p": 1, "d": 1}, {"p": 3, "d": 3}]}
)
BEST = Schedule.back_to_back([("J1", 1), ("J2", 3)])  # costs 1
WORSE = Schedule.back_to_back([("J2", 3), ("J1", 1)])  # costs 3
OVERLAPPING = Schedule((Piece("J1", 0, 1), Piece("J2", 0, 3)))


def judged(**answers):
    return compare(INSTANCE, [score(INSTANCE, name, answer) for name, answer in answers.items()])


def faults(comparison):
    return {finding.method: finding.fault for finding in comparison.findings}


def raising(error):
    def method(instance, options):
        raise error

    return run_method(INSTANCE, "mine", method=Method(method))


def test_two_proofs_agree():
    comparison = judged(exact=Answer("optimal", BEST), milp=Answer("optimal", BEST, 1))
    assert (comparison.verdict, comparison.confirmed.objective) == ("agree", 1)


def test_one_proof_alone_is_undecided():
    assert judged(exact=Answer("optimal", BEST)).verdict == "undecided"


@pytest.mark.parametrize(
    ("answer", "fault"),
    [
        (Answer("optimal", WORSE), "suboptimal"),
        (Answer("optimal", value=3), "suboptimal"),
        (Answer("optimal", OVERLAPPING), "infeasible-schedule"),
        (Answer("infeasible"), "false-infeasible"),
        (Answer("infeasible", BEST), "misreported"),
        (Answer("optimal", BEST, 0), "misreported"),
        (Answer("optimal", BEST, 2), "misreported"),
        (Answer("feasible", WORSE, 2), "misreported"),
        (Answer("feasible", BEST, bound=2), "misreported"),
        (Answer("feasible", WORSE, bound=2), "wrong-bound"),
        (Answer("unknown", bound=2), "wrong-bound"),
    ],
)
@pytest.mark.parametrize("witness", ["optimal", "feasible"])
def test_the_evaluator_names_the_culprit_even_without_a_proof(answer, fault, witness):
    comparison = judged(exact=answer, milp=Answer(witness, BEST))
    assert (comparison.verdict, faults(comparison)) == ("disagree", {"exact": fault})


def test_a_solver_can_be_the_culprit():
    comparison = judged(exact=Answer("optimal", BEST), milp=Answer("optimal", WORSE))
    assert faults(comparison) == {"milp": "suboptimal"}


def test_a_majority_does_not_outvote_the_evaluator():
    wrong = Answer("optimal", WORSE)
    comparison = judged(exact=wrong, milp=wrong, cpsat=Answer("feasible", BEST))
    assert faults(comparison) == {"exact": "suboptimal", "milp": "suboptimal"}
    assert comparison.confirmed is None


@pytest.mark.parametrize("late", [Answer("feasible", BEST, bound=0), Answer("unknown")])
def test_out_of_time_is_not_agreement(late):
    best = Answer("optimal", BEST)
    assert judged(exact=best, milp=late).verdicts == {"exact": "undecided", "milp": "undecided"}
    comparison = judged(exact=best, milp=late, cpsat=best)
    assert comparison.verdict == "undecided"
    assert comparison.verdicts == {"exact": "agree", "milp": "undecided", "cpsat": "agree"}


def test_an_unfinished_incumbent_may_carry_slack():
    result = score(INSTANCE, "milp", Answer("feasible", BEST, 5, 0))
    assert (result.failure, result.objective) == (None, 1)


def test_one_solver_does_not_convict_a_bare_value_but_a_referee_does():
    results = [
        score(INSTANCE, "mine", Answer("optimal", value=0)),
        score(INSTANCE, "milp", Answer("feasible", WORSE, bound=1)),
    ]
    open_case = compare(INSTANCE, results)
    assert (open_case.verdict, set(faults(open_case).values())) == ("disagree", {"conflict"})
    settled = settle(INSTANCE, results, Options())
    assert faults(settled) == {"mine": "unattainable"}
    assert settled.referees[0].method == "brute"


def test_a_referee_clears_a_right_value_against_a_wrong_solver():
    results = [
        score(INSTANCE, "mine", Answer("optimal", value=1)),
        score(INSTANCE, "milp", Answer("optimal", WORSE)),
    ]
    assert settle(INSTANCE, results, Options()).verdicts == {"mine": "agree", "milp": "disagree"}


def test_the_algorithm_referees_what_brute_force_cannot():
    jobs = [{"workloads": [1 + (3 * j + r * r) % 5 for r in range(9)]} for j in range(9)]
    instance = parse_instance({"problem": "resources", "k": 1, "budget": 9, "jobs": jobs})
    results = [score(instance, "mine", Answer("optimal", value=1)), run_method(instance, "milp")]
    settled = settle(instance, results, Options())
    assert faults(settled) == {"mine": "unattainable"}
    assert [referee.method for referee in settled.referees] == ["exact"]


def test_two_solvers_on_one_model_are_one_witness():
    twice = dict.fromkeys(("milp", "milp:cbc"), Answer("optimal", BEST))
    assert judged(**twice).verdict == "undecided"
    assert set(faults(judged(mine=Answer("optimal", value=0), **twice)).values()) == {"conflict"}
    assert judged(cpsat=Answer("optimal", BEST), **twice).verdict == "agree"


@pytest.mark.parametrize(
    ("answer", "own", "overall"),
    [
        (Answer("optimal", WORSE), "heuristic", "agree"),
        (Answer("infeasible"), "heuristic", "agree"),
        (Answer("feasible", OVERLAPPING), "disagree", "disagree"),
        (Answer("feasible", value=0), "disagree", "disagree"),
    ],
)
def test_a_heuristic_may_miss_the_optimum_but_not_lie(answer, own, overall):
    mine = run_method(INSTANCE, "mine", method=Method(lambda *_: answer, "heuristic"))
    comparison = compare(INSTANCE, [mine, *(run_method(INSTANCE, m) for m in ("exact", "brute"))])
    assert (comparison.verdicts["mine"], comparison.verdict) == (own, overall)
    assert Result.from_dict(mine.to_dict()).heuristic


def test_two_methods_of_the_users_do_not_confirm_each_other():
    wrong = Answer("optimal", WORSE)
    assert judged(old=wrong, new=wrong).verdict == "undecided"
    assert judged(new=Answer("optimal", BEST), known=Answer("optimal", value=1)).verdict == "agree"


def test_a_heuristic_confirms_nobody():
    mine = run_method(
        INSTANCE, "mine", method=Method(lambda *_: Answer("optimal", BEST), "heuristic")
    )
    assert compare(INSTANCE, [mine, run_method(INSTANCE, "exact")]).verdict == "undecided"


@pytest.mark.parametrize(
    ("error", "failure", "own", "overall"),
    [
        (ZeroDivisionError(), "crash", "error", "error"),
        (MemoryError(), "memory", "error", "error"),
        (TimeoutError(), "timeout", "undecided", "undecided"),
        (Refusal("too large"), "refused", "undecided", "undecided"),
        (OutsideAssumptions("needs unit weights"), "not-applicable", "skipped", "agree"),
    ],
)
def test_failures_keep_their_kind(error, failure, own, overall):
    result = raising(error)
    others = [score(INSTANCE, name, Answer("optimal", BEST)) for name in ("exact", "milp")]
    comparison = compare(INSTANCE, [result, *others])
    assert (result.failure, comparison.verdicts["mine"], comparison.verdict) == (
        failure,
        own,
        overall,
    )


def test_work_handed_over_does_not_confirm_itself():
    handed = raising(HandOver("brute", "too hard"))
    assert (handed.objective, handed.handed_to) == (1, "brute")
    assert compare(INSTANCE, [handed, run_method(INSTANCE, "brute")]).verdict == "undecided"


def test_the_tolerance_of_resources_is_relative():
    row = cases("small", "resources")[0]
    instance = parse_instance(row["instance"])
    for factor, verdict in [(1 + 5e-7, "agree"), (1 + 2e-6, "disagree"), (1 - 2e-6, "disagree")]:
        mine = score(instance, "mine", Answer("optimal", value=row["optimum"] * factor))
        assert compare(instance, [mine, run_method(instance, "brute")]).verdict == verdict


def test_cross_check_agrees_on_infeasibility():
    comparison = cross_check(named("zhao-infeasible-accepted")["instance"])
    assert (comparison.verdict, comparison.confirmed.status) == ("agree", "infeasible")


def test_unknown_method_gets_a_suggestion():
    with pytest.raises(InputError, match="did you mean 'cpsat'"):
        solve(INSTANCE, "cp-sat")


@pytest.mark.parametrize("row", cases("small")[::20])
def test_a_result_reads_back_from_its_dict(row):
    result = solve(row["instance"], "brute")
    assert Result.from_dict(result.to_dict()).to_dict() == result.to_dict()


def test_results_and_comparisons_display_themselves_in_a_notebook():
    shown = []
    for value in (solve(INSTANCE, "brute"), cross_check(INSTANCE, ["brute", "cpsat"])):
        value._repr_pretty_(SimpleNamespace(text=shown.append), False)
    assert shown[0].startswith("brute: optimal, objective 1")
    assert "J2       1    4" in shown[0]
    assert "agree: independent methods" in shown[1]
