"""Finding problems and variants by name, and adding plugins."""

from collections.abc import Iterable, Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

from ...problems.errors import InputError
from ...problems.instance import Instance
from ...problems.suggestions import unknown_name
from .importing import import_user_file
from .problem import Problem, Variant

InstanceLike = Instance | Mapping[str, Any]

ENTRY_POINT_GROUP = "schedcheck.problems"
BUILT_IN = ("due-dates", "outsourcing", "two-agent-tardiness", "batching", "resources")

_problems: dict[str, Problem] = {}
_plugin_files: dict[Path, list[Problem]] = {}
_entry_points_loaded = False


def register(problem: Problem) -> Problem:
    """Add a problem to this process's catalogue. Worker processes see only plugins."""
    if problem.name in BUILT_IN or _problems.setdefault(problem.name, problem) is not problem:
        raise InputError(f"a problem named {problem.name!r} exists already")
    return problem


def load_plugin(path: str | Path) -> list[Problem]:
    """Add every `Problem` that a Python file defines at its top level, and return them."""
    file = Path(path).resolve()
    if file not in _plugin_files:
        members = vars(import_user_file(path)).values()
        found = {id(member): member for member in members if isinstance(member, Problem)}
        if not found:
            raise InputError("defines no schedcheck.Problem at its top level", source=str(path))
        _plugin_files[file] = [register(problem) for problem in found.values()]
    return _plugin_files[file]


def loaded_plugins() -> list[Path]:
    """Return the plugin files that a worker process must load too."""
    return list(_plugin_files)


def all_problems() -> list[Problem]:
    _load_entry_points()
    names = dict.fromkeys([*BUILT_IN, *_problems])
    return [find_problem(name) for name in names]


def find_problem(name: str) -> Problem:
    if name not in _problems:
        if name in BUILT_IN:
            _problems[name] = import_module(f"{__package__}.{name.replace('-', '_')}").PROBLEM
        else:
            known = [problem.name for problem in all_problems()]
            if name not in known:
                raise InputError(unknown_name("problem", name, known))
    return _problems[name]


def find_variants(names: str | Iterable[str] | None = None) -> list[tuple[Problem, Variant]]:
    """Look up variants. A problem's name means all of its variants, and no name means all."""
    wanted = [names] if isinstance(names, str) else list(names or ())
    pairs = [(problem, variant) for problem in all_problems() for variant in problem.variants]
    found = {}
    for name in wanted:
        matches = {v.name: (p, v) for p, v in pairs if name in (p.name, v.name)}
        if not matches:
            known = dict.fromkeys(entry.name for pair in pairs for entry in pair)
            raise InputError(unknown_name("variant", name, known))
        found.update(matches)
    return list(found.values()) if wanted else pairs


def find_variant(name: str) -> tuple[Problem, Variant]:
    """Look up one variant by its full name."""
    problem = find_problem(name.partition("/")[0])
    for variant in problem.variants:
        if variant.name == name:
            return problem, variant
    raise InputError(unknown_name("variant", name, (variant.name for variant in problem.variants)))


def parse_instance(data: InstanceLike) -> Instance:
    """Validate JSON-shaped data as an instance of the problem that it names."""
    if isinstance(data, Instance):
        return data
    if not isinstance(data, Mapping):
        raise InputError(f"an instance must be an object, not a {type(data).__name__}")
    if not isinstance(name := data.get("problem"), str):
        known = ", ".join(problem.name for problem in all_problems())
        cause = "is missing" if name is None else "must be text"
        raise InputError(f"{cause}; choose from: {known}", ("problem",))
    return find_problem(name).instance.from_dict(data)


def _load_entry_points() -> None:
    global _entry_points_loaded
    if _entry_points_loaded:
        return
    from importlib.metadata import entry_points

    _entry_points_loaded = True
    for entry in entry_points(group=ENTRY_POINT_GROUP):
        try:
            problem = entry.load()
        except Exception as error:
            raise InputError(f"plugin {entry.value} failed to load: {error!r}") from error
        if not isinstance(problem, Problem):
            raise InputError(f"plugin {entry.value} is not a schedcheck.Problem")
        register(problem)
