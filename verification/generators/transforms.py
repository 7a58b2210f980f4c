"""Changes to an instance whose effect on the optimum is known, for metamorphic checks."""

from collections.abc import Callable, Collection
from functools import partial
from random import Random

from ...problems.json_data import Data
from ...problems.notation import is_notation
from ...problems.notation.editing import with_jobs
from ...problems.numbers import Number
from .instance_numbers import key_of, numbers_of, with_numbers

Transform = Callable[[Data, Random], tuple[Data, Number]]


def reorder_jobs(data: Data, rng: Random) -> tuple[Data, Number]:
    places = rng.sample(range(len(data["jobs"])), len(data["jobs"]))
    if is_notation(data["problem"]):
        return with_jobs(data, places), 1
    return data | {"jobs": [data["jobs"][place] for place in places]}, 1


def scaling(*keys: str) -> Transform:
    """Multiply the numbers under these keys by one factor, which multiplies the optimum too."""
    return partial(_scale, keys)


def shifting(*keys: str) -> Transform:
    """Add one amount to the numbers under these keys, which leaves the optimum as it is."""
    return partial(_shift, keys)


def _scale(keys: Collection[str], data: Data, rng: Random) -> tuple[Data, Number]:
    factor = rng.choice([2, 3, 10])
    return _changed(data, keys, lambda number: number * factor), factor


def _shift(keys: Collection[str], data: Data, rng: Random) -> tuple[Data, Number]:
    amount = rng.choice([1, 7, 100])
    return _changed(data, keys, lambda number: number + amount), 1


def _changed(data: Data, keys: Collection[str], change: Callable[[Number], Number]) -> Data:
    numbers = numbers_of(data).items()
    return with_numbers(data, {at: change(value) for at, value in numbers if key_of(at) in keys})
