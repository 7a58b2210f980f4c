import schedcheck as sc
from schedcheck.verification.audit.ledger import in_full


def test_a_users_claim_is_no_papers_and_a_job_order_is_shown_without_times():
    problem = sc.sequencing_problem("opening", {"p": (1, 9)}, lambda order: order[0]["p"])

    @sc.algorithm(problem, jobs=3)
    def as_given(instance):
        """The given order is optimal."""
        return instance["jobs"]

    [record] = sc.audit(as_given, effort=0.1, workers=1)
    text = " ".join(in_full(record).split())
    assert "The claim. The given order" in text
    assert "J2, then J1" in text
    assert "from 0 to" not in text
