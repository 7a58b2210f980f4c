"""The claims of Li, Tang, Zhao and Zhang (2023), on weighted tardiness around fixed windows."""

from ...claims.kinds import Paper, Theorem
from . import algorithms, interruptions, lemmas

PAPER = Paper(
    key="li2023",
    citation=(
        "Li, Tang, Zhao, Zhang. Total Weighted Tardiness with Preempted Jobs and Fixed Time "
        "Windows on a Single Two-Agent Machine. Journal of Chongqing Normal University (Natural "
        "Science), 2023(1)"
    ),
    summary=(
        "Theorem 1 and the recursion fail for falling weights. With equal weights the recursion "
        "holds, if the longest job is chosen by the work that is left."
    ),
    introduction=(
        "Agent B's jobs hold the machine in fixed windows. Agent A's jobs have releases, may be "
        "preempted, and cost `w*max(0, C - d)`. They are indexed by release, then due date, then "
        "length. The paper assumes that releases and due dates agree, and Theorem 1 that weights "
        "fall (do not rise) with the index. A job is ahead of another if it has priority over it. "
        "The method carries a decomposition for unweighted tardiness over to weights, and that "
        "step fails. The paper has no worked example."
    ),
    claims=[
        lemmas.LEMMA_1,
        lemmas.LEMMA_2,
        lemmas.LEMMA_2_WEIGHTED,
        interruptions.PART_1,
        interruptions.PART_2,
        Theorem(
            id="li2023/theorem-1",
            title="Lemma 2 carries over to windows and weights",
            statement=(
                "With falling weights and fixed windows, some optimal schedule has the form of "
                "Lemma 2, except that a short job may run on its arrival."
            ),
            parts=[interruptions.PART_1.id, interruptions.PART_2.id],
        ),
        interruptions.STEP_2,
        algorithms.FORMULA,
        algorithms.ALGORITHM,
        algorithms.UNIT_WEIGHTS,
        algorithms.WSPT_ORDER,
        algorithms.RISING_WEIGHTS,
        algorithms.TIME,
    ],
)
