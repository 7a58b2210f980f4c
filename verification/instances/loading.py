"""Instances from files, and back."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...formats.json_records import json_values
from ...formats.opening import open_file
from ...formats.output import check_output, write_records
from ...formats.public import PUBLIC_FORMATS, read_public
from ...formats.reading import Draft, Reading
from ...formats.tables.form import Form, read_jobs
from ...formats.text import source_name
from ...problems.errors import InputError
from ...problems.instance import FORMAT_VERSION, Instance
from ...problems.json_data import Data
from ...problems.numbers import Value, exact
from ...problems.suggestions import unknown_name
from ..catalogue import InstanceLike, Problem, all_problems, find_problem, parse_instance, resolve


@dataclass(frozen=True)
class Entry:
    """An instance with what its file says about it. An optimum of None means infeasible."""

    instance: Instance
    name: str
    has_optimum: bool = False
    optimum: Value | None = None
    record: Mapping[str, Any] = field(default_factory=dict)


def load_all(
    path: str | Path,
    *,
    problem: str | None = None,
    format: str | None = None,
    settings: Mapping[str, Any] | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> list[Instance]:
    """Read every instance in a file.

    Parameters
    ----------
    path
        JSON, JSON Lines, a table of jobs (CSV, TSV, xlsx), or a public benchmark file.
    problem
        The problem, where the file does not name it.
    format
        `total-tardiness`, `orlib-wt`, `knapsack` or `orlib-assignment`. Others are recognised.
    settings
        Keys of the instance, such as `{"deadline": 17}`. They win over the file.
    columns
        A table's own column names by key, such as `{"p": "Minutes"}`.
    decimal
        `point` or `comma`, for a table in which 1,234 could be either.
    encoding
        The text's encoding, where it is not recognised.
    sheet
        The sheet of a workbook, where several could be the table.

    Raises
    ------
    InputError
        With the file, the row or key, and the cause.
    """
    reading = Reading(
        problem=problem,
        format=format,
        settings=settings or {},
        columns=columns or {},
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
    )
    return [entry.instance for entry in load_entries(path, reading)]


def load(path: str | Path, **options: Any) -> Instance:
    """Read a file that holds one instance. The options are those of `load_all`."""
    instances = load_all(path, **options)
    if len(instances) != 1:
        raise InputError(f"holds {len(instances)} instances, not one", source=source_name(path))
    return instances[0]


def save(instances: InstanceLike | Iterable[InstanceLike], path: str | Path) -> Path:
    """Write one instance or several, whole or not at all.

    Parameters
    ----------
    instances
        Instances, or JSON-shaped data.
    path
        A `.jsonl` file gets a line for each. A `.json` file gets an object, or a list of several.
    """
    check_output(path, (".json", ".jsonl"))
    many = [instances] if isinstance(instances, Instance | Mapping) else list(instances)
    return write_records(path, [stored_form(parse_instance(instance)) for instance in many])


def stored_form(instance: Instance) -> Data:
    return {"format_version": FORMAT_VERSION, **instance.to_dict()}


def table_form(problem: Problem) -> Form:
    form: Form = resolve(problem.table) or Form()
    return form


def load_entries(path: str | Path, reading: Reading | None = None) -> list[Entry]:
    reading = reading or Reading()
    source, settings = source_name(path), dict(reading.settings)
    problem = find_problem(reading.problem.partition("/")[0]) if reading.problem else None
    content = open_file(path, reading)
    if not isinstance(content, str):
        if problem is None:
            raise InputError(_needs_problem(), source=source)
        drafts = [read_jobs(content, problem.instance, table_form(problem), reading)]
        settings = {key: settings[key] for key in settings if key in drafts[0].data}
    elif reading.format and reading.format in PUBLIC_FORMATS:
        drafts = read_public(reading.format, content, source, settings.pop("n", None))
    else:
        drafts = list(_json_drafts(content, source))
    if not drafts:
        raise InputError("holds no instance", source=source)
    if reading.pick is not None and not 1 <= reading.pick <= len(drafts):
        raise InputError(f"has instances 1 to {len(drafts)}, not {reading.pick}", source=source)
    stem = Path(source).stem
    return [
        _entry(draft, f"{stem}#{number}" if len(drafts) > 1 else stem, problem, settings)
        for number, draft in enumerate(drafts, 1)
        if reading.pick in (None, number)
    ]


def _needs_problem() -> str:
    problems = ", ".join(problem.name for problem in all_problems())
    return (
        f"is not JSON; a table needs --problem ({problems}), "
        f"and a benchmark file needs --format ({', '.join(PUBLIC_FORMATS)})"
    )


def _json_drafts(text: str, source: str) -> Iterator[Draft]:
    values = list(json_values(text, source))
    for line, value in values:
        where = f"{source}, line {line}" if len(values) > 1 else source
        is_list = isinstance(value, list)
        for number, item in enumerate(value if is_list else [value], 1):
            place = f"{where}, item {number}" if is_list else where
            if not isinstance(item, dict):
                raise InputError("must be an object with `problem` and `jobs`", source=place)
            if isinstance(item.get("instance"), dict):
                yield Draft(item["instance"], place, record=item)
            else:
                yield Draft(item, place)


def _entry(draft: Draft, name: str, problem: Problem | None, settings: Data) -> Entry:
    data = {**({"problem": problem.name} if problem else {}), **draft.data, **settings}
    if problem and data["problem"] != problem.name:
        cause = f"is an instance of {data['problem']!r}, but --problem says {problem.name!r}"
        raise InputError(cause, source=draft.source)
    try:
        instance = parse_instance(data)
    except InputError as error:
        raise _placed(error, draft, data, settings) from None
    record = draft.record
    try:
        optimum = None if record.get("optimum") is None else exact(record["optimum"])
    except ValueError as error:
        raise InputError(str(error), ("optimum",), draft.source) from None
    # Settings make it another instance, whose optimum the file does not know.
    has_optimum = "optimum" in record and not settings
    return Entry(instance, str(record.get("name") or name), has_optimum, optimum, record)


def _placed(error: InputError, draft: Draft, data: Data, settings: Data) -> InputError:
    """Point to the setting, the row or the key that a validation error came from."""
    if error.location and error.location[0] in settings:
        return InputError(error.cause, source=f"--set {error.path}")
    if not error.location and data["problem"] in (known := {p.name: p for p in all_problems()}):
        keys = known[data["problem"]].instance.model_fields
        for key in settings.keys() - keys.keys():
            return InputError(unknown_name("key", key, keys), source="--set")
    if place := draft.place(error.location):
        return InputError(error.cause, source=f"{draft.source}, {place}")
    if len(error.location) == 1 and error.cause == "is missing" and error.path != "jobs":
        cause = f"is missing; add it, or give --set {error.path}=VALUE"
        return InputError(cause, error.location, draft.source)
    return error.within(draft.source)
