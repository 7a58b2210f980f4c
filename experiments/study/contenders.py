"""The methods of a run, each with its limits and its fingerprint."""

import os
import pickle
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ...formats.escaping import printable
from ...problems.answer import Options
from ...problems.errors import InputError
from ...problems.suggestions import unknown_name
from ...verification.catalogue import Method, Problem
from ...verification.solving.cross_checking import checking_methods
from ...verification.user_code.methods import (
    FunctionCall,
    FunctionInFile,
    ProgramCall,
    command_method,
    function_method,
)
from .fingerprints import digest, files_digest
from .settings import OwnMethod, Run, Study

KNOWN = "known"
"""The name under which an optimum from a file takes part in a comparison."""

_TABLES_SHARE_OF_CAP = 0.75


@dataclass(frozen=True)
class Contender:
    """A method under its name in a study. `own` is None for a method of the catalogue."""

    name: str
    own: Method | None
    kind: str
    options: Options
    time_limit: float
    memory_mb: int
    solver: str | None
    fingerprint: str

    @cached_property
    def sealed(self) -> bytes:
        """Pickled once, for all of its tasks."""
        return pickle.dumps(self)

    @property
    def timeout(self) -> float:
        """When to stop it by force. A solver needs a moment to hand over what it has."""
        return self.time_limit + (0.1 if self.own else 2 + self.time_limit / 10)


class Roster:
    """Finds the methods that a study names. Paths are relative to `base`."""

    def __init__(self, study: Study, base: Path, surroundings: str) -> None:
        self._study = study
        self._base = base
        self._surroundings = surroundings
        self._own: dict[str, tuple[Method, str]] = {}
        for name, table in study.methods.items():
            try:
                self._add(name, table)
            except InputError as error:
                raise InputError(str(error), ("methods", name)) from None

    def contenders(self, run: Run, problems: Sequence[Problem]) -> Mapping[str, list[Contender]]:
        """Give each problem those of a run's methods that it has."""
        for name in run.methods or ():
            if ".py:" in name and name not in self._own:
                self._add(name, OwnMethod(function=name))
            if not any(self._find(problem, name) for problem in problems):
                known = dict.fromkeys(name for problem in problems for name in problem.methods)
                raise InputError(unknown_name("method", name, [*known, *self._own]))
        return {problem.name: self._line_up(run, problem) for problem in problems}

    def _line_up(self, run: Run, problem: Problem) -> list[Contender]:
        for name in self._own:
            if name.partition(":")[0] in (KNOWN, *problem.methods):
                raise InputError(f"the name {name!r} is taken; give your own method another")
        names = dict.fromkeys(run.methods or [*default_methods(problem), *self._study.methods])
        # One method under two names would confirm itself.
        found: dict[object, tuple[str, Contender]] = {}
        for name in names:
            if method := self._find(problem, name):
                contender = self._contender(run, name, method)
                engine = method.solve if contender.own else contender.name
                if (first := found.setdefault(engine, (name, contender))[0]) != name:
                    raise InputError(f"{first!r} and {name!r} are the same method")
        if not found:
            raise InputError(f"{problem.name} has none of the methods {', '.join(names)}")
        return [contender for _, contender in found.values()]

    def _find(self, problem: Problem, name: str) -> Method | None:
        if name in self._own:
            return self._own[name][0]
        stem, colon, solver = name.partition(":")
        method = problem.methods.get(stem)
        return method if not colon or (solver and method and method.build) else None

    def _contender(self, run: Run, name: str, method: Method) -> Contender:
        own, contents = self._own.get(name, (None, ""))
        time_limit = run.time_limit or self._study.time_limit
        memory_mb = run.memory_mb or self._study.memory_mb
        options = Options(
            time_limit=time_limit,
            solver=(run.solver or self._study.solver).lower(),
            memory_mb=int(memory_mb * _TABLES_SHARE_OF_CAP),
        )
        solver = None
        if method.build:
            # On the run's own solver it is plain `milp`, as referees and hand-overs call it.
            stem, _, solver = name.partition(":")
            solver = solver.lower() or options.solver
            name = stem if solver == options.solver else f"{stem}:{solver}"
        # Any method of the catalogue may hand its work to the MILP, so the solver counts for all.
        identity = contents or options.solver
        fingerprint = digest(self._surroundings, name, identity, time_limit, memory_mb)
        return Contender(
            name, own, method.kind, options, time_limit, memory_mb, solver, fingerprint
        )

    def _add(self, name: str, table: OwnMethod) -> None:
        if not name.strip() or printable(name) != name:
            raise InputError("a method's name must be one line of visible text")
        if table.function is not None:
            method = function_method(table.function, self._base)
        else:
            method = command_method(table.command or (), self._base)
        files = _files_of(method)
        for pattern in table.depends_on:
            files += matching_files(pattern, self._base, recursive=True)
        self._own[name] = method, digest(table.function, table.command, files_digest(files))


def default_methods(problem: Problem) -> list[str]:
    """Return the algorithms, what checks them, and last the papers' algorithms."""
    kinds = {name: method.kind for name, method in problem.methods.items()}
    checked = [name for name, kind in kinds.items() if kind not in ("brute", "published")]
    published = [name for name, kind in kinds.items() if kind == "published"]
    return list(dict.fromkeys([*checked, *checking_methods(problem), *published]))


def matching_files(pattern: str, base: Path, recursive: bool = False) -> list[Path]:
    """Return a file, the visible files of a folder, or the files that a pattern matches."""
    path = base / Path(pattern).expanduser()
    if path.is_dir():
        found = path.rglob("*") if recursive else path.iterdir()
    elif path.exists():
        return [path]
    else:
        root = Path(path.anchor) if Path(pattern).expanduser().is_absolute() else base
        found = root.glob(str(path.relative_to(root)))
    files = sorted(
        file
        for file in found
        if file.is_file() and not file.name.startswith((".", "~$")) and file.suffix != ".pyc"
    )
    if not files:
        raise InputError(f"no file matches {pattern!r}")
    return files


def _files_of(method: Method) -> list[Path]:
    """Return a function's file, or a program and those of its arguments that are files."""
    call = method.solve
    if isinstance(call, ProgramCall):
        # Unlike Path.is_file, this takes an argument too long to be a file's name.
        return [call.cwd / word for word in call.arguments if os.path.isfile(call.cwd / word)]  # noqa: PTH113
    if isinstance(call, FunctionCall) and isinstance(call.function, FunctionInFile):
        return [call.function.file]
    return []
