"""What a piece of bytecode does with a value. Whatever is not recognised counts as a risk."""

import builtins
import dis
from collections.abc import Iterator
from types import CodeType

READS_ATTRIBUTE = ("LOAD_ATTR", "LOAD_METHOD", "LOAD_SUPER_ATTR", "IMPORT_FROM")
READS_GLOBAL = ("LOAD_GLOBAL", "LOAD_NAME")
READS_VARIABLE = ("LOAD_FAST", "LOAD_DEREF", "LOAD_CLOSURE", "LOAD_CLASSDEREF")

Span = tuple[tuple[int, int], tuple[int, int]]
_COMPARES = ("CONTAINS_OP", "COMPARE_OP")
_KEYWORD_CALL = ["LOAD_CONST", "CALL_KW"]  # Python 3.13 loads the keywords' names first.
_ORDER_FREE_METHODS = ("add", "discard", "remove", "update", "clear", "issubset", "isdisjoint")
_ORDER_FREE_CALLS = ("len", "bool", "set", "frozenset")
_RETURN_NO_ARGUMENT = frozenset(vars(builtins)) - {"min", "max", "next", "sum"}


def with_nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for item in code.co_consts:
        if isinstance(item, CodeType):
            yield from with_nested(item)


class Instructions:
    def __init__(self, code: CodeType) -> None:
        self.code = code
        self.steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]

    def line(self, index: int) -> int:
        positions = self.steps[index].positions
        return (positions and positions.lineno) or self.code.co_firstlineno

    def beside_is(self, index: int) -> list[str] | None:
        """Name the variables beside an `is` that its line does not change. None if it is safe."""
        steps, line = self.steps, self.line(index)
        stored = [
            s.argval for i, s in enumerate(steps) if "STORE" in s.opname and self.line(i) == line
        ]
        stored += [name for names in stored if isinstance(names, tuple) for name in names]
        names: list[str] = []
        for place in (index - 1, index - 2):
            step = steps[place]
            if steps[place + 1].is_jump_target:
                break
            if step.opname == "LOAD_CONST" and any(step.argval is x for x in (None, True, False)):
                return None
            if not step.opname.startswith((*READS_VARIABLE, *READS_GLOBAL)):
                break
            if isinstance(step.argval, tuple):
                names += step.argval[::-1][: place - index + 3]
                break
            names.append(step.argval)
        return [name for name in names if name not in stored]

    def makes_set(self, index: int) -> bool:
        """Tell whether a set in braces begins here. No stand-in can take the place of one."""
        step = self.steps[index]
        if step.opname == "BUILD_SET":
            return self.code.co_name != "<setcomp>"
        if step.opname != "LOAD_CONST" or self.steps[index + 1].opname == "SET_UPDATE":
            return False
        return (
            isinstance(step.argval, frozenset) or getattr(step.argval, "co_name", "") == "<setcomp>"
        )

    def ignores_order(self, index: int, follows_variable: bool = True) -> bool:
        """Tell whether the set that begins here is only asked for its members or its size."""
        following, user, callee = self._use(index)
        if following is None or self._is_looped_over(index):
            return False
        name, code = following.argval, self.code
        if following.opname in ("STORE_FAST", "STORE_DEREF") and name not in code.co_freevars:
            return follows_variable and all(
                step.argval == name and inner.ignores_order(place, follows_variable=False)
                for inner in map(Instructions, with_nested(code))
                for place, step in enumerate(inner.steps)
                if any(kind in step.opname for kind in READS_VARIABLE)
                and step.opname != "LOAD_CLOSURE"
                and name in (step.argval if isinstance(step.argval, tuple) else [step.argval])
            )
        if following.opname in READS_ATTRIBUTE:
            return name in _ORDER_FREE_METHODS
        is_tested = following.opname.startswith(("POP_JUMP", "UNARY_NOT", "TO_BOOL"))
        return is_tested or user in _COMPARES or callee in _ORDER_FREE_CALLS

    def may_become_set(self, index: int) -> bool:
        """Tell whether the result of `keys()` or `items()` can reach an operator such as `-`."""
        calls = [
            i
            for i in range(index + 1, index + 4)
            if self.steps[i : i + 1] and self.steps[i].opname == "CALL"
        ]
        if not calls or self.steps[calls[0]].arg:
            return False
        following, user, callee = self._use(calls[0])
        goes_through = ("GET_ITER", "LIST_EXTEND", "UNPACK_SEQUENCE", "UNPACK_EX")
        if any(step.opname in goes_through for step in self.steps[calls[0] + 1 : calls[0] + 2]):
            return False
        is_only_argument = following is not None and following.opname in (
            "PRECALL",
            "CALL",
            "LOAD_CONST",
        )
        return not (
            user in _COMPARES or callee in _RETURN_NO_ARGUMENT or (callee and is_only_argument)
        )

    def _is_looped_over(self, index: int) -> bool:
        """Newer Pythons give a loop the place of its iterable, which hides the loop from `_use`."""
        own = self._span(index)
        is_comprehension = (
            self.steps[index].opname == "LOAD_CONST"
            and self.steps[index + 1].opname == "MAKE_FUNCTION"
        )
        loops = [
            i
            for i in range(index + 1, len(self.steps))
            if self.steps[i].opname == "GET_ITER" and self._span(i) == own
        ]
        return len(loops) > is_comprehension

    def _use(self, index: int) -> tuple[dis.Instruction | None, str, str]:
        """For a step's expression: the next step, the operation on it, and a built-in callee."""
        if (own := self._span(index)) is None:
            return None, "", ""
        spans = {i: span for i in range(len(self.steps)) if (span := self._span(i))}
        later = [i for i in spans if i > index and not _within(spans[i], own)]
        if not later:
            return None, "", ""
        around = [i for i in later if _within(own, spans[i])]
        user = next((i for i in around if all(_within(spans[i], spans[j]) for j in around)), None)
        if user is not None and [step.opname for step in self.steps[user:][:2]] == _KEYWORD_CALL:
            user += 1
        operation = "" if user is None else self.steps[user].opname
        callees = [
            step.argval
            for i, step in enumerate(self.steps)
            if user is not None and operation.startswith(("PRECALL", "CALL", "KW_NAMES"))
            if step.opname == "LOAD_GLOBAL" and i in spans and spans[i][0] == spans[user][0]
        ]
        callee = callees[0] if callees and callees[0] in vars(builtins) else ""
        return self.steps[later[0]], operation, callee

    def _span(self, index: int) -> Span | None:
        match self.steps[index].positions:
            case (int(first), int(last), int(start), int(end)):
                return (first, start), (last, end)
        return None


def _within(inner: Span, outer: Span) -> bool:
    return outer[0] <= inner[0] and inner[1] <= outer[1]
