"""Counting an algorithm's steps while it runs, so that a time bound is tested without a clock."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from pydantic import BaseModel

from ..problems.clock import Deadline

Model = TypeVar("Model", bound=BaseModel)

_OPERATIONS = ("lt", "le", "gt", "ge", "neg", "add", "radd", "sub", "rsub", "mul", "rmul")


@dataclass(slots=True)
class Steps:
    """A tally of constant-time steps."""

    count: int = 0
    deadline: Deadline | None = None
    """Once it has passed, `add` raises TimeoutError."""

    def add(self, steps: int = 1) -> None:
        """Count work that `watch` cannot see, such as the cells of an array just filled."""
        self.count += steps
        if self.deadline and self.deadline.expired():
            raise TimeoutError

    def watch(self, instance: Model) -> Model:
        """Copy an instance so that every comparison, sum and product of its numbers is a step.

        The results are watched too, so the algorithm needs no counting code of its own.
        """

        def counting(operation: Callable[..., Any]) -> Callable[..., Any]:
            def counted(*operands: Any) -> Any:
                self.count += 1
                result = operation(*operands)
                return watched(result) if type(result) is int else result

            return counted

        methods = {f"__{name}__": counting(getattr(int, f"__{name}__")) for name in _OPERATIONS}
        watched = type("Watched", (int,), methods)

        def copy(value: Any) -> Any:
            if isinstance(value, BaseModel):
                return value.model_copy(update={name: copy(field) for name, field in value})
            if isinstance(value, tuple):
                return tuple(map(copy, value))
            return watched(value) if type(value) is int else value

        copied: Model = copy(instance)
        return copied
