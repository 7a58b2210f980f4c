"""Calling vetted functions, and stopping at whatever an unknown number cannot notice itself."""

import dis
import signal
import sys
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from fractions import Fraction
from functools import cache
from itertools import pairwise, starmap
from operator import ge, is_, le
from types import CodeType, FrameType
from typing import Any, NamedTuple

from ....problems.numbers import Number
from .runs import Abort, Place, Run, Stuck
from .unknowns import TYPE_TEST, Kind, Unknown, exact_quotient, form_of
from .vetting import KEEPS_STATE, Vetting

_new_fraction = vars(Fraction)["__new__"]
# Whether two equal values of these types are one object is an accident.
_WITHOUT_IDENTITY = (Unknown, int, float, Fraction, tuple, str)
# Real numbers might not raise these, and an `except` would hide the difference.
_MAY_COME_FROM_AN_UNKNOWN = (TypeError, AttributeError, RecursionError, MemoryError)


class Crash(NamedTuple):
    """Stands for the value of a call that raised an exception."""

    kind: str


class Guard:
    """Runs calls of some functions. Use it in the main thread of a worker process."""

    def __init__(self, functions: Sequence[Any], call_limit: float) -> None:
        self.vetting = Vetting(functions)
        self._call_limit = call_limit
        self._traced = {
            key: marks
            for key, marks in self.vetting.marks.items()
            if marks.barred or marks.identities or marks.code.co_exceptiontable
        }
        self._before = [list(watched.read()) for watched in self.vetting.watched]

    def run(
        self,
        call: Callable[[], Any],
        values: Sequence[Number] = (),
        signs: Sequence[int] | None = None,
        whole: bool = False,
    ) -> tuple[Run, Any]:
        """Return the record of a call and its value, or raise `Stuck`.

        Without `signs`, the call is a replay on real numbers.
        """
        if self.vetting.barred:
            raise Stuck(self.vetting.barred)
        run = Run(
            values, signs or (), whole=whole, codes=self.vetting.marks, is_ours=self.vetting.is_ours
        )
        with self._watching(run, is_symbolic=signs is not None):
            try:
                value = call()
            except Abort:
                value = None
            except (RecursionError, MemoryError) as error:
                run.note(f"the function raised {type(error).__name__}")
                value = None
            except BaseException as error:
                value = Crash(type(error).__name__)
                for frame, line in traceback.walk_tb(error.__traceback__):
                    if id(frame.f_code) in self.vetting.marks:
                        run.raised_at = Place(frame.f_code.co_filename, line)
        for watched, before in zip(self.vetting.watched, self._before, strict=True):
            after = watched.read()
            if len(after) != len(before) or not all(map(is_, after, before)):
                run.note(f"a call changes `{watched.name}`. {KEEPS_STATE}", watched.place)
        if run.stopped:
            raise Stuck(run.stopped)
        return run, value

    @contextmanager
    def _watching(self, run: Run, is_symbolic: bool) -> Iterator[None]:
        with ExitStack() as undo:
            Run.active = run
            undo.callback(setattr, Run, "active", None)
            if hasattr(signal, "setitimer"):
                cause = f"one call was still running here after {self._call_limit:g} s"
                signal.signal(signal.SIGVTALRM, lambda *_: run.refuse(cause))
                signal.setitimer(signal.ITIMER_VIRTUAL, self._call_limit, 1)
                undo.callback(signal.setitimer, signal.ITIMER_VIRTUAL, 0)
            if is_symbolic:
                Fraction.__new__ = staticmethod(_fraction)  # type: ignore[method-assign]
                undo.callback(setattr, Fraction, "__new__", _new_fraction)
                for namespace in self.vetting.namespaces.values():
                    for name in _STAND_INS.keys() - namespace.keys():
                        namespace[name] = _STAND_INS[name]
                        undo.callback(namespace.pop, name)
                if self._traced:
                    undo.callback(sys.settrace, sys.gettrace())
                    sys.settrace(self._on_call)
            yield

    def _on_call(self, frame: FrameType, event: str, argument: Any) -> Any:
        return self._on_step if id(frame.f_code) in self._traced else None

    def _on_step(self, frame: FrameType, event: str, argument: Any) -> Any:
        marks, run = self._traced[id(frame.f_code)], Run.active
        if run is None:
            return None
        if event == "line":
            if cause := marks.barred.get(frame.f_lineno):
                run.refuse(cause)
            for names in marks.identities.get(frame.f_lineno, ()):
                if not any(_has_identity(frame, name) for name in names):
                    run.refuse("it uses `is` on what may be numbers. Use ==")
        may_be_caught = event == "exception" and marks.code.co_exceptiontable
        if may_be_caught and issubclass(argument[0], _MAY_COME_FROM_AN_UNKNOWN):
            run.note(f"it raised {argument[0].__name__}, perhaps only on an unknown number")
        return self._on_step


def _has_identity(frame: FrameType, name: str) -> bool:
    code = frame.f_code
    is_local = name in (*code.co_varnames, *code.co_cellvars, *code.co_freevars)
    kind = type((frame.f_locals if is_local else frame.f_globals).get(name, 0))
    return kind is bool or not issubclass(kind, _WITHOUT_IDENTITY)


def _fraction(cls: type, numerator: Any = 0, denominator: Any = None, **options: Any) -> Any:
    if type(numerator) is Unknown or type(denominator) is Unknown:
        if cls is not Fraction and Run.active:
            Run.active.refuse("it uses a subclass of Fraction")
        return exact_quotient(numerator, denominator)
    return _new_fraction(cls, numerator, denominator, **options)


def _isinstance(value: Any, classes: Any) -> bool:
    """Answer only if every type that the number may have gives the same answer."""
    if type(value) is not Unknown or Run.active is None:
        return isinstance(value, classes)
    is_int = Run.active.whole and form_of(value).kind is Kind.INT
    samples = (1,) if is_int else (1, 0.5, Fraction(1, 3))
    answers = {isinstance(sample, classes) for sample in samples}
    if len(answers) > 1:
        Run.active.refuse(TYPE_TEST)
    return answers.pop()


class _Sorted:
    """The result of `sorted` where it is only compared, as in `times == sorted(times)`.

    Sorting would take a path for each of the n! orders, only to find that they are not sorted.
    """

    def __init__(self, items: list[Any], reverse: bool) -> None:
        self._items, self._reverse = items, reverse

    def __len__(self) -> int:
        return len(self._items)

    def __eq__(self, other: object) -> bool:
        items = self._items
        if type(other) is list and len(other) == len(items) and all(map(is_, items, other)):
            return all(starmap(ge if self._reverse else le, pairwise(items)))
        return sorted(items, reverse=self._reverse) == other


def _sorted(iterable: Any, /, *, key: Any = None, reverse: Any = False) -> Any:
    items, caller = list(iterable), sys._getframe(1)
    is_plain = key is None and type(reverse) is bool and all(type(x) is Unknown for x in items)
    if is_plain and _is_compared_next(caller.f_code, caller.f_lasti):
        return _Sorted(items, reverse)
    return sorted(items, key=key, reverse=reverse)


@cache
def _is_compared_next(code: CodeType, offset: int) -> bool:
    later = (step for step in dis.get_instructions(code) if step.offset > offset)
    step = next(later)
    step = next(later) if step.opname in ("LOAD_FAST", "LOAD_DEREF", "LOAD_FAST_BORROW") else step
    return step.opname == "COMPARE_OP" and step.argval in ("==", "!=")


_STAND_INS = {"isinstance": _isinstance, "print": lambda *_, **__: None, "sorted": _sorted}
