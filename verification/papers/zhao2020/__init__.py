"""The claims of zhao2020: two agents with their own release dates on a batch machine."""

from ...claims.kinds import Paper
from . import (
    bounded_a_late,
    bounded_b_late,
    examples,
    unbounded_a_late,
    unbounded_b_late,
    unbounded_makespan,
)

PAPER = Paper(
    key="zhao2020",
    citation='Zhao, Gong and Che, "The Competing Job Sets Scheduling Problems With Two Types of '
    'Release Dates on Batching-Machine", Acta Automatica Sinica 46(1), 2020, 168-177',
    summary="Properties 1 to 7, both reductions, Algorithm 2 and DP1 hold. Algorithm 1, DP3 and "
    "DP4 each need a guard, and DP2 an index. With A released later, case b) misses B at time 0.",
    introduction="Agents A and B share a machine that runs up to `b` jobs of one agent as a "
    "batch, which lasts as long as its longest job. One agent is released at 0 and the other at "
    "`r > 0`. B must end by `Q_B`, and A's makespan, maximum lateness or total completion time "
    "is minimised. All data are non-negative whole numbers.\n\n"
    "We write `p_A` and `p_B` for the longest job of each agent, and `P` for the sum of A's "
    "times. FBLPT sorts an agent's jobs longest first and cuts them into batches of `b`; `T_A` "
    "and `T_B` are the total lengths of those batches. In a schedule `(S1, X_B, S2)` all of B "
    "runs as one block between two parts of A, and `(S1, X_A, S2)` is its mirror image.\n\n"
    "The paper's seven properties hold, and its approach is sound. The faults lie at the "
    "edges of its case analyses, and each is put right in a line. We read a property as a "
    "statement about some optimal schedule, which is what its proof shows, and count `b = n` as "
    "unbounded. A counterexample with `b = 1` becomes one with `b = 2` if every job is doubled.",
    claims=(
        examples.INTRODUCTION,
        *unbounded_makespan.CLAIMS,
        examples.ALGORITHM_1,
        *unbounded_b_late.CLAIMS,
        *unbounded_a_late.CLAIMS,
        *bounded_b_late.CLAIMS,
        *bounded_a_late.CLAIMS,
    ),
)
