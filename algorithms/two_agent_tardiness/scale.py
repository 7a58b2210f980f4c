"""The integers in which lower bounds are computed.

Prices need fractions of a unit of cost, and sums of them must fit in 64 bits. So costs are
multiplied by a power of two that gives the known schedule's cost 32 bits, and rounded down. Sums
are then exact, and never above the true cost in the same unit.
"""

from typing import TypeVar

from ..compiled import inlined
from .arrays import Ints

Amount = TypeVar("Amount", int, Ints)

HIGHEST_PRICE = 1 << 38
MOST_TERMS = 1 << 21
NO_PATH = 1 << 61
"""Over twice any sum of `MOST_TERMS` costs and prices, and small enough to be added to itself."""


def shift_for(upper: int) -> int:
    return 32 - upper.bit_length()


@inlined
def scaled(cost: Amount, shift: int) -> Amount:
    return cost << max(shift, 0) >> max(-shift, 0)


def unscaled(value: int, shift: int) -> int:
    """Return the least cost that has at least this value."""
    return -(-value >> shift) if shift >= 0 else value << -shift
