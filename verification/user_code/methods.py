"""A user's function or program as a `Method`. Both get the instance as JSON-shaped data."""

import os
import shlex
import shutil
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from ...problems import clock
from ...problems.answer import Answer, Options
from ...problems.errors import InputError, UnreadableAnswer
from ...problems.instance import Instance
from ...problems.json_data import Data, to_json
from ...problems.suggestions import unknown_name
from ..catalogue import Method
from ..catalogue.importing import describe_crash, import_user_file
from .answers import read_answer, read_output
from .programs import run_program

UserFunction = Callable[[Data], Any]


@dataclass(frozen=True)
class FunctionInFile:
    """A function that is imported by the process that calls it."""

    file: Path
    name: str

    @classmethod
    def parse(cls, spec: str, base: Path = Path()) -> "FunctionInFile":
        file, _, name = spec.rpartition(":")
        if not file or not name.isidentifier():
            raise InputError(f"{spec!r} must name a function as FILE.py:FUNCTION")
        if not (base / file).is_file():
            raise InputError("no such file", source=str(base / file))
        return cls((base / file).resolve(), name)

    def load(self) -> UserFunction:
        members = vars(import_user_file(self.file))
        if not callable(members.get(self.name)):
            known = [name for name, member in members.items() if callable(member)]
            raise InputError(unknown_name("function", self.name, known), source=str(self.file))
        function: UserFunction = members[self.name]
        return function


def load_function(function: UserFunction | FunctionInFile) -> UserFunction:
    if not isinstance(function, FunctionInFile):
        return function
    with clock.untimed():
        loaded = function.load()
        if "numba" in sys.modules:
            # Importing this keeps the user's compile time off the clock too.
            import_module("schedcheck.algorithms.compiled")
    return loaded


def as_function(target: str | UserFunction, base: Path = Path()) -> UserFunction | FunctionInFile:
    if isinstance(target, str):
        return FunctionInFile.parse(target, base)
    if not callable(target):
        raise InputError(f"expected a function or 'FILE.py:FUNCTION', not {target!r}")
    return target


@dataclass(frozen=True)
class FunctionCall:
    function: UserFunction | FunctionInFile

    def __call__(self, instance: Instance, options: Options) -> Answer:
        function = load_function(self.function)
        try:
            returned = function(instance.to_dict())
        except (InputError, SystemExit) as error:
            # Raised by the user's code, these are its crash and not a wrong use of schedcheck.
            raise UnreadableAnswer(describe_crash(error)) from error
        return read_answer(instance, returned)


@dataclass(frozen=True)
class ProgramCall:
    arguments: tuple[str, ...]
    cwd: Path

    def __call__(self, instance: Instance, options: Options) -> Answer:
        text = to_json(instance.to_dict()) + "\n"
        return read_output(
            instance, run_program(self.arguments, text, self.cwd, options.time_limit)
        )


def function_method(target: str | UserFunction, base: Path = Path()) -> Method:
    """Wrap a function, or `FILE.py:FUNCTION` relative to `base`."""
    name = target if isinstance(target, str) else getattr(target, "__name__", "function")
    return Method(FunctionCall(as_function(target, base)), "user", name)


def command_method(command: str | Sequence[str], cwd: Path = Path()) -> Method:
    """Wrap a program that runs in `cwd`. The command is split into words; no shell sees it."""
    try:
        words = shlex.split(command, posix=os.name != "nt") if isinstance(command, str) else command
    except ValueError as error:
        raise InputError(f"the command {command!r} cannot be split into words: {error}") from None
    if not words:
        raise InputError("the command is empty")
    cwd = cwd.resolve()
    is_path = Path(words[0]).name != words[0]
    program = shutil.which(cwd / words[0] if is_path else words[0])
    if program is None:
        raise InputError(f"the command {words[0]!r} was not found, or is not executable")
    return Method(ProgramCall((str(program), *words[1:]), cwd), "user", shlex.join(words))
