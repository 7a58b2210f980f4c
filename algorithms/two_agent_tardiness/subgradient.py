"""Conjugate subgradient steps, which tune the prices of a Lagrangian bound."""

import math
from collections.abc import Callable

import numpy as np

from ...problems.clock import Deadline
from .arrays import Floats, Ints
from .scale import HIGHEST_PRICE, NO_PATH

_PATIENCE = 10
_SHRINK = 0.7
_GROW = 1.03
_LONGEST = 1e30


class Ascent:
    """The best prices so far, and the bound `best` that they give.

    `evaluate` returns the bound for some prices, and a direction in which it rises. `reshape` is a
    positive definite map that makes a better direction of that. Any prices give a valid bound, so
    floats are safe here.
    """

    def __init__(
        self,
        evaluate: Callable[[Ints], tuple[int, Ints]],
        reshape: Callable[[Ints], Floats],
        prices: Floats,
    ) -> None:
        self._evaluate, self._reshape = evaluate, reshape
        self.best = -NO_PATH
        self.restart(prices, 1.0)

    def restart(self, prices: Floats | Ints, step: float) -> None:
        self.step, self._stalled = step, 0
        self._direction, self._move = np.zeros((2, len(prices)))
        self._try(prices.astype(float))

    def climb(self, steps: int, goal: int, deadline: Deadline) -> None:
        """Move the prices toward a bound above `goal`."""
        for _ in range(steps):
            if self.best > goal or deadline.expired():
                return
            # Keeping the last direction, at the same length as the new one, damps zigzags.
            move = self._reshape(self._slope)
            carried = math.sqrt(_square(self._slope, move) / _square(self._direction, self._move))
            if carried * max(abs(self._direction).max(), abs(self._move).max()) > _LONGEST:
                carried = 0  # Where directions nearly cancel, this would grow until it overflows.
            self._direction = self._slope + carried * self._direction
            self._move = move + carried * self._move
            reach = self.step * (goal + 1 - self._value) / _square(self._direction, self._move)
            self._stalled += 1
            if self._try(self._trial + reach * self._move):
                self.step, self._stalled = min(1.0, self.step * _GROW), 0
            elif self._stalled == _PATIENCE:
                self.step, self._stalled = self.step * _SHRINK, 0

    def _try(self, trial: Floats) -> bool:
        self._trial = trial.clip(-HIGHEST_PRICE, HIGHEST_PRICE)
        prices = self._trial.astype(np.int64)
        self._value, self._slope = self._evaluate(prices)
        is_better = self._value > self.best
        if is_better:
            self.best, self.prices = self._value, prices
        return is_better


def _square(direction: Floats | Ints, reshaped: Floats) -> float:
    return max(1e-3, float((direction * reshaped).sum()))
