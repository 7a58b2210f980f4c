"""The worker's side: run tasks from standard input until it closes."""

import os
import pickle
import sys
import traceback
from contextlib import suppress
from typing import IO

import cloudpickle

from ...problems import clock
from ...problems.errors import InputError
from .janitor import kill_tree
from .wire import GREETING, Kind, receive, send


def _take_over_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Keep the pipes private, so that no `print`, `input` or solver log can touch them."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    replies.write(GREETING)
    return requests, replies


def _set_up(payload: bytes) -> None:
    paths, files, objects = pickle.loads(payload)
    # Appended, so that a user's random.py hides nothing of the standard library.
    sys.path += [path for path in paths if path not in sys.path]
    for plugin in (*files, *pickle.loads(objects)):
        from ..catalogue import load_plugin

        load_plugin(plugin)


def _run(setup: bytes, payload: bytes, replies: IO[bytes]) -> tuple[Kind, bytes]:
    try:
        try:
            if setup:
                _set_up(setup)
            function, args = pickle.loads(payload)
        except ModuleNotFoundError as error:
            return Kind.MODULE_MISSING, str(error.name).encode()
        except (AttributeError, pickle.UnpicklingError) as error:
            advice = "put the code in a file, and name it as FILE.py:FUNCTION"
            raise InputError(f"cannot be sent to a worker process ({error}); {advice}") from None
        send(replies, Kind.CLOCK_RUNNING)
        return Kind.RETURNED, cloudpickle.dumps(function(*args))
    except BaseException as error:
        return Kind.RAISED, _portable(error)


def _portable(error: BaseException) -> bytes:
    trace = "".join(traceback.format_exception(error))
    error.add_note(f"In the worker process:\n{trace}")
    try:
        payload: bytes = cloudpickle.dumps(error)
        pickle.loads(payload)
    except Exception:
        return pickle.dumps(RuntimeError(trace))
    return payload


def _serve() -> None:
    requests, replies = _take_over_pipes()
    clock.observers.append(
        lambda stopped: send(replies, Kind.CLOCK_STOPPED if stopped else Kind.CLOCK_RUNNING)
    )
    setup = b""
    while (message := receive(requests))[0] != Kind.CLOSED:
        kind, payload = message
        if kind == Kind.SETUP:
            setup = payload
            continue
        kind, reply = _run(setup, payload, replies)
        if kind != Kind.RAISED:
            setup = b""
        send(replies, kind, reply)


if __name__ == "__main__":
    with suppress(BrokenPipeError):
        _serve()
    kill_tree(os.getpid())
