"""What the search needs of each kind of claim."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence

from ....problems.instance import Instance
from ....problems.schedule import Schedule
from ...search.frontier import Frontier
from ..kinds import Stated
from ..records import Counterexample
from .supervising import guarded

AS_STATED = "as stated"
Suspects = Mapping[Instance, Schedule | None]


class Unsettled(Exception):
    """The claim may fail on this instance, but the evidence is not enough to say so."""


class Test(ABC):
    """Puts one claim to instances within its premise.

    Attributes
    ----------
    sizes, draws
        The numbers of jobs to take in turn, and how many random instances to test at effort 1.
    fewest, real_size, fewest_of_real_size
        A claim holds only after so many instances, of which so many had `real_size` jobs or more.
    control
        A false statement that the search must refute, or else the claim was never at risk.
    unrefuted_control
        Why the claim is undecided if the search does not.
    suspects
        Instances on which a proof failed, and which deserve a longer look, with any schedule
        that Z3 found.
    """

    sizes: Sequence[int]
    draws: int
    fewest: int
    real_size: int
    fewest_of_real_size: int
    control: str
    unrefuted_control: str

    def __init__(self, claim: Stated, frontier: Frontier) -> None:
        self.claim, self.frontier = claim, frontier
        self.function = guarded(claim.function)
        self.suspects: Suspects = {}

    @abstractmethod
    def fails(self, instance: Instance) -> bool:
        """Raise `Refusal` to leave the instance out, `Unsettled`, or `UserFault`."""

    @abstractmethod
    def refutes_control(self, instance: Instance) -> bool: ...

    @abstractmethod
    def confirmed(self, instance: Instance) -> Counterexample | None:
        """Return a failure with its evidence, if independent methods bear it out."""

    def basis(self) -> str:
        """Say what each instance was compared with, as the end of a sentence."""
        return ""
