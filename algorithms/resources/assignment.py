"""The assignment problem by shortest augmenting paths, in steps short enough to keep a time limit.

scipy solves it in the same way, but cannot be stopped, and takes a minute on a hard matrix of
4,000 rows.

Each column has a price. Every row that has a column has the one that is cheapest for it, net of
prices. A new row gets one by the cheapest chain of moves that ends at a free column (Dijkstra),
and prices then change so that the rule holds again. O(n^2) a row.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...problems.clock import Deadline
from ..compiled import kernel

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

_FREE = -1
_CELLS_PER_CALL = 50_000_000
"""The most that the kernel reads between two looks at the clock."""


class Assignment(NamedTuple):
    """`bound` is None if the assignment is the cheapest, and else a lower bound on its cost."""

    row_at: Ints
    bound: float | None


def assign(cost: Floats, deadline: Deadline) -> Assignment:
    """Give each column a row. At the deadline, the remaining rows take the free columns."""
    n = len(cost)
    # Any first prices are valid. These shorten the chains.
    price = cost.min(axis=0)
    row_at, column_of = np.full(n, _FREE, np.int64), np.full(n, _FREE, np.int64)
    step = max(1, _CELLS_PER_CALL // n**2)
    for first in range(0, n, step):
        if deadline.expired():
            row_at[row_at == _FREE] = np.arange(first, n)
            # Every column is paid for once, and no row costs less than its cheapest column.
            return Assignment(row_at, float(price.sum() + sum((r - price).min() for r in cost)))
        _add_rows(cost, price, row_at, column_of, first, min(n, first + step))
    return Assignment(row_at, None)


@kernel
def _add_rows(
    cost: Floats, price: Floats, row_at: Ints, column_of: Ints, first: int, last: int
) -> None:
    n = len(cost)
    came_from = np.empty(n, np.int64)
    for new_row in range(first, last):
        distance = np.full(n, np.inf)
        # Dijkstra has still to reach columns[:left].
        columns, left = np.arange(n), n
        row, offset, nearest, column = new_row, 0.0, 0.0, _FREE
        while row != _FREE:
            nearest, at = np.inf, 0
            for index in range(left):
                other = columns[index]
                through_row = offset + cost[row, other] - price[other]
                if through_row < distance[other]:
                    distance[other], came_from[other] = through_row, row
                if distance[other] < nearest or (
                    distance[other] == nearest and row_at[other] == _FREE
                ):
                    nearest, at = distance[other], index
            left -= 1
            column = columns[at]
            columns[at], columns[left] = columns[left], column
            row = row_at[column]
            if row != _FREE:
                offset = nearest - (cost[row, column] - price[column])
        for reached in columns[left:]:
            price[reached] -= nearest - distance[reached]
        while column != _FREE:
            row = came_from[column]
            row_at[column] = row
            column_of[row], column = column, column_of[row]
