"""Compiling DP kernels with numba."""

import hashlib
import inspect
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
import numpy.ma  # Else numba imports it in a kernel's first call, on the clock.
from numba.core import event
from numba.extending import register_jitable

from ..problems import clock

Function = TypeVar("Function", bound=Callable[..., Any])


class _StopClockWhileCompiling(event.Listener):  # type: ignore[misc]
    def on_start(self, _: object) -> None:
        clock.stop()

    def on_end(self, _: object) -> None:
        clock.resume()


# The compiler lock is also held while a kernel loads from the cache.
event.register("numba:compiler_lock", _StopClockWhileCompiling())


def kernel(function: Function) -> Function:
    """Compile a function on its first call, and cache it on disk where a folder is writable.

    numba tries the package's own folder and then the user's cache folder.
    """
    # numba watches only the kernel's own file, but compiles helpers and constants in too. It
    # names the cache by the function, so this name makes an edit to any neighbour start afresh.
    function.__qualname__ += f"_{_source_digest(Path(inspect.getfile(function)).parent)}"
    try:
        return cast(Function, numba.njit(cache=True, nogil=True)(function))
    except RuntimeError:
        return cast(Function, numba.njit(nogil=True)(function))


def inlined(function: Function) -> Function:
    """Compile a function into the kernels that call it. Called from Python, it stays Python.

    A real call counts references to every array that it is given, which can cost more than a
    small function's own work.
    """
    return cast(Function, register_jitable(forceinline=True, _nrt=False)(function))


unsigned = cast(Callable[[int], int], np.uint64)
"""Marks an index in a kernel's innermost loop, which spares numba's test for a negative one."""


@cache
def _source_digest(folder: Path) -> str:
    sources = (file.read_bytes() for file in sorted(folder.rglob("*.py")))
    return hashlib.sha256(b"\0".join(sources)).hexdigest()[:8]
