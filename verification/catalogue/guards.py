"""Laying a failure of a plugin's own code at its door, not at that of the method under test."""

import math
import reprlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from numbers import Real
from typing import Any

from ...problems.errors import InputError, SchedcheckError
from ...problems.json_data import Data
from .importing import describe_crash
from .problem import Problem


class PluginError(InputError):
    """A part of a user's problem failed, so that no answer can be judged."""


@contextmanager
def blaming(problem: str, part: str) -> Iterator[None]:
    try:
        yield
    except (SchedcheckError, MemoryError):
        raise
    except (Exception, SystemExit) as error:
        cause = f"the plugin's {part} failed: {describe_crash(error)}"
        raise PluginError(cause, source=problem) from error


def checked_cost(problem: str, part: str, cost: Any) -> Any:
    if isinstance(cost, bool) or not isinstance(cost, Real) or not -math.inf < cost < math.inf:
        cause = f"the plugin's {part} must return a finite number, not {reprlib.repr(cost)}"
        raise PluginError(cause, source=problem)
    return cost.item() if hasattr(cost, "item") else cost


def with_guards(problem: Problem) -> Problem:
    """Return the same problem, whose functions raise `PluginError` when they fail.

    Random generators are left as they are, as their signatures are read; `draw` guards them.
    """

    def guarded(part: str, function: Callable[..., Any] | None) -> Any:
        return function and partial(_call, problem.name, part, function)

    variants = [
        replace(variant, tiny=variant.tiny and partial(_enumerate, problem.name, variant.tiny))
        for variant in problem.variants
    ]
    return replace(
        problem,
        evaluate=partial(_evaluate, problem),
        classify=guarded("classify", problem.classify),
        from_order=guarded("from_order", problem.from_order),
        transforms={k: guarded(f"transform {k!r}", t) for k, t in problem.transforms.items()},
        variants=variants,
    )


def _call(problem: str, part: str, function: Callable[..., Any], *arguments: Any) -> Any:
    with blaming(problem, part):
        return function(*arguments)


def _evaluate(problem: Problem, *arguments: Any) -> Any:
    cost = _call(problem.name, "evaluator", problem.evaluate, *arguments)
    return checked_cost(problem.name, "evaluator", cost)


def _enumerate(problem: str, tiny: Callable[[int], Iterable[Data]], n: int) -> Iterator[Data]:
    with blaming(problem, "generator of tiny instances"):
        yield from tiny(n)
