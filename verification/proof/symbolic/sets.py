"""Sets that do not reveal an order which differs between runs of Python.

The order of a set of strings or objects depends on their hashes, and those on a random seed or on
addresses. During a run, `set` and `frozenset` are these wrappers around real sets.
"""

import collections.abc
from collections.abc import Callable, Iterator
from types import GenericAlias
from typing import Any, ClassVar

from .runs import current

_ORDER_MATTERS = (
    "it goes through a set, whose order differs between runs of Python. "
    "Use a list, or go through sorted(the_set)"
)
_ORDER_FREE = """
    __len__ __contains__ __eq__ __ne__ __lt__ __le__ __gt__ __ge__ __or__ __ror__ __and__ __rand__
    __sub__ __rsub__ __xor__ __rxor__ copy union intersection difference symmetric_difference
    issubset issuperset isdisjoint
"""
_CHANGING = """
    __ior__ __iand__ __isub__ __ixor__ add discard remove clear update intersection_update
    difference_update symmetric_difference_update
"""


class SetStandIn:
    _kind: ClassVar[type]
    __class_getitem__ = classmethod(GenericAlias)  # type: ignore[var-annotated]

    def __init__(self, items: Any = ()) -> None:
        self._members = self._kind(real_set(items))

    def __iter__(self) -> Iterator[Any]:
        members: Iterator[Any] = iter(self._in_order())
        return members

    def __repr__(self) -> str:
        return repr(self._in_order())

    def __copy__(self) -> Any:
        return type(self)(list(self._members))  # As `copy` rebuilds a real set.

    def _in_order(self) -> Any:
        if len(self._members) > 1 and not all(map(_has_fixed_hash, self._members)):
            current().refuse(_ORDER_MATTERS)
        return self._members


class Set(SetStandIn):
    _kind = set
    __hash__ = None  # type: ignore[assignment]

    def pop(self) -> Any:
        return self._in_order().pop()


class FrozenSet(SetStandIn):
    _kind = frozenset

    def __hash__(self) -> int:
        return hash(self._members)


def real_set(value: Any) -> Any:
    return value._members if issubclass(type(value), SetStandIn) else value


def is_totally_ordered(member: Any) -> bool:
    """Tell whether sorting a set of such members leaves no trace of the set's order."""
    if type(member) is tuple:
        return all(map(is_totally_ordered, member))
    return type(member) in (str, int)


def _has_fixed_hash(member: Any) -> bool:
    if type(member) in (tuple, FrozenSet):
        return all(map(_has_fixed_hash, real_set(member)))
    return type(member) in (int, bool)


def _passed_on(name: str) -> Callable[..., Any]:
    def method(self: SetStandIn, *arguments: Any) -> Any:
        is_member = name in ("add", "discard", "remove", "__contains__")
        given = [a if is_member and type(a) is FrozenSet else real_set(a) for a in arguments]
        result = getattr(self._members, name)(*given)
        if result is self._members:
            return self
        if type(result) in (set, frozenset):
            wrapper: SetStandIn = object.__new__(Set if type(result) is set else FrozenSet)
            wrapper._members = result
            return wrapper
        return result

    return method


for _owner, _names in ((SetStandIn, _ORDER_FREE), (Set, _CHANGING)):
    for _name in _names.split():
        setattr(_owner, _name, _passed_on(_name))
collections.abc.MutableSet.register(Set)
collections.abc.Set.register(FrozenSet)
