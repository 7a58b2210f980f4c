"""The recursion of li2023, as printed.

The text needs a reading in several places. We take these, and the audit tries the others.

- The printed formula multiplies a sum of weights by unweighted tardiness. We weigh each job's own
  tardiness, as the paper's definition of WT does.
- The formula's sets hold the dividing job twice. We take the sets of steps 3.1 to 3.5.
- Step 3 takes the first sub-block to start with the block. Where it does not, the dividing job is
  the only one released. We run it until the next release, and it stays the dividing job.
- Step 2 adds a window to the job that it interrupts, without saying in which schedule. We let
  windows delay completions, and choose the dividing job by processing time, as Lemma 2 does.
- Step 2.1 ii) starts a job on its arrival, but the recursion has no term for that. We follow the
  recursion. The claim li2023/algorithm also tries it with both parts of step 2, and neither helps.
"""

from functools import partial

from ....problems.answer import Answer, Options
from ....problems.two_agent_tardiness import TwoAgentTardiness
from ...steps import Steps
from .decomposition import Length, lemma_2_splits, processing_times
from .recursion import minimise
from .setting import Setting, require_falling_weights


def solve(
    instance: TwoAgentTardiness,
    options: Options,
    steps: Steps | None = None,
    *,
    length: Length = processing_times,
) -> Answer:
    """Run the recursion, dividing each block at the job that is longest by `length`."""
    setting = Setting(instance)
    require_falling_weights(setting)
    return minimise(setting, partial(lemma_2_splits, length), options, steps)
