"""Running a user's program once, with limits on its time and its output."""

import signal
import subprocess
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO

import psutil

from ...problems.clock import Deadline
from ...problems.errors import InputError, UnreadableAnswer

MAX_OUTPUT_BYTES = 256 * 2**20
_ERROR_TAIL_BYTES = 300


def run_program(arguments: Sequence[str], text: str, cwd: Path, seconds: float | None) -> str:
    """Return what a program prints for `text`; raise `TimeoutError` or `UnreadableAnswer`."""
    # Files, not pipes: neither a full pipe nor a child that keeps one open can block us.
    with (
        tempfile.TemporaryFile() as given,
        tempfile.TemporaryFile() as printed,
        tempfile.TemporaryFile() as errors,
    ):
        given.write(text.encode())
        given.seek(0)
        try:
            process = subprocess.Popen(
                arguments, stdin=given, stdout=printed, stderr=errors, cwd=cwd
            )
        except OSError as error:
            raise InputError(f"cannot be run: {error.strerror}", source=arguments[0]) from None
        try:
            _wait(process, seconds, (printed, errors))
        finally:
            if process.returncode is None:
                _kill_tree(process)
        if process.returncode:
            raise UnreadableAnswer(_describe_exit(process.returncode, errors))
        printed.seek(0)
        return printed.read().decode("utf-8-sig", errors="replace")


def _wait(
    process: "subprocess.Popen[bytes]", seconds: float | None, outputs: Sequence[IO[bytes]]
) -> None:
    deadline = Deadline(seconds)
    started = time.perf_counter()
    while process.poll() is None:
        if deadline.expired():
            raise TimeoutError(f"gave no answer within {seconds:g} s")
        if sum(output.tell() for output in outputs) > MAX_OUTPUT_BYTES:
            raise UnreadableAnswer(f"printed more than {MAX_OUTPUT_BYTES // 2**20} MB")
        # Naps grow with the runtime, so they add about 2% to it at most.
        time.sleep(min(0.02, max(1e-4, (time.perf_counter() - started) / 50)))


def _kill_tree(process: "subprocess.Popen[bytes]") -> None:
    with suppress(psutil.Error):
        for child in psutil.Process(process.pid).children(recursive=True):
            with suppress(psutil.Error):
                child.kill()
    process.kill()
    process.wait()


def _describe_exit(status: int, errors: IO[bytes]) -> str:
    errors.seek(max(0, errors.tell() - _ERROR_TAIL_BYTES))
    last_lines = errors.read().decode(errors="replace").strip().splitlines()[-1:]
    how = (
        f"exit status {status}" if status > 0 else f"signal {-status} ({signal.strsignal(-status)})"
    )
    return ": ".join([f"ended with {how}", *last_lines])
