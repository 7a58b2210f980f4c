"""A study given as Python objects, brought into the form that a study file has."""

import operator
from collections.abc import Iterable, Mapping
from numbers import Integral
from pathlib import PurePath
from typing import Any

from ...problems.instance import Instance
from ...verification.catalogue import Problem, load_plugin
from .settings import Study, parse_study


def study_from_python(data: Mapping[str, Any]) -> Study:
    study = plain(data)
    if "plugins" in data:
        # A problem is loaded by now, and has no file to name.
        given = data["plugins"] if isinstance(data["plugins"], list | tuple) else [data["plugins"]]
        study["plugins"] = [plain(item) for item in given if not isinstance(item, Problem)]
    if isinstance(methods := study.get("methods"), dict):
        study["methods"] = {
            name: {"function": table} if callable(table) else table
            for name, table in methods.items()
        }
    return parse_study(study)


def plain(value: Any) -> Any:
    """Turn ranges, tuples, paths and NumPy's integers into TOML's types. Load and name problems."""
    if isinstance(value, Problem):
        load_plugin(value)
        return value.name
    if isinstance(value, PurePath):
        return str(value)
    if isinstance(value, str | bool | Instance) or callable(value):
        return value
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, Iterable):
        return [plain(item) for item in value]
    return operator.index(value) if isinstance(value, Integral) else value
