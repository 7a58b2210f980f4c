"""The claims of Li, Fan, Chen, Guo, Yang and Li (2019), on outsourcing around a due date."""

from ...claims.kinds import Claim, Paper, Theorem
from . import algorithms, example, lemmas, shifting


def _theorem(number: int, title: str, statement: str, *parts: Claim) -> list[Claim]:
    """Return the parts, followed by the theorem that asserts them."""
    ids = [part.id for part in parts]
    return [
        *parts,
        Theorem(id=f"li2019/theorem-{number}", title=title, statement=statement, parts=ids),
    ]


PAPER = Paper(
    key="li2019",
    citation=(
        "Li, Fan, Chen, Guo, Yang, Li. Single-Machine Just-in-Time Scheduling with Outsourcing. "
        "Journal of Chongqing Normal University (Natural Science), 2019(6)"
    ),
    summary=(
        "The lemmas, DP1 to DP3 and the hardness proof hold. Algorithm 1 misprices shifted "
        "schedules, even below zero; it is right after four small repairs."
    ),
    introduction=(
        "A job is outsourced at `beta*q`, or made at `alpha*|C - d|` and finished by the deadline "
        "`D`. All data are whole numbers, `d < D`, and `P` is the total processing time. `S1` "
        "holds the jobs that end by `d`, and `S2` those that start at `d` or later; a job that "
        "straddles `d` is critical. The faults that affect an answer all lie in steps 3 and 4 of "
        "Algorithm 1, which deal with a critical job."
    ),
    claims=[
        lemmas.LEMMA_1,
        lemmas.LEMMA_2,
        *_theorem(
            1,
            "Chosen dates: solved in O(n^3)",
            "With `d` and `D` ours to choose, DP1 solves the problem in `O(n^3)` time.",
            algorithms.DP1,
            algorithms.DP1_TIME,
        ),
        *_theorem(
            2,
            "A given deadline makes it NP-hard",
            "With `D` given, the problem is NP-hard.",
            lemmas.knapsack("chosen", due_date_given=False),
            lemmas.knapsack("given", due_date_given=True),
        ),
        *_theorem(
            3,
            "Given deadline: solved in O(n^3 P)",
            "With `D` given and `d` ours to choose, DP2 solves the problem in `O(n^3 P)` time.",
            algorithms.DP2,
            algorithms.DP2_TIME,
        ),
        lemmas.LEMMA_3,
        lemmas.LEMMA_4,
        lemmas.LEMMA_4_PROOF,
        *_theorem(
            4,
            "No critical job: solved in O(n P^2)",
            "DP3 solves the case without a critical job in `O(n P^2)` time.",
            algorithms.DP3,
            algorithms.DP3_TIME,
        ),
        shifting.SHIFT_TERM,
        shifting.SHIFT_LENGTH,
        shifting.SHIFT_ORDER,
        *_theorem(
            5,
            "Given dates: solved in O(n P^2 p_max)",
            "With `d` and `D` given, Algorithm 1 solves the problem in `O(n P^2 p_max)` time.",
            algorithms.ALGORITHM_1,
            algorithms.ALGORITHM_1_TIME,
        ),
        example.ANSWER,
        example.ENTRIES,
        example.RUN,
    ],
)
