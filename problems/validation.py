"""Validation with pydantic: quick for plain values, with one message that gives place and cause."""

import reprlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails, core_schema

from .errors import InputError, Location
from .suggestions import unknown_name

_QUICK, _GENERAL = "<quick>", "<general>"
_WRONG_TYPE = {
    "tuple_type": "must be a list",
    "list_type": "must be a list",
    "dict_type": "must be an object",
    "model_type": "must be an object",
    "string_type": "must be text",
}


@dataclass(frozen=True)
class ReadBy:
    """Validates a field with `read`. Values that fit `unless` pass without a call into Python."""

    read: Callable[[object], Any]
    unless: core_schema.CoreSchema = field(compare=False)

    def __get_pydantic_core_schema__(
        self, source: object, handler: object
    ) -> core_schema.CoreSchema:
        general = core_schema.no_info_plain_validator_function(self.read)
        return core_schema.union_schema(
            [(self.unless, _QUICK), (general, _GENERAL)],
            mode="left_to_right",
            serialization=core_schema.simple_ser_schema("any"),
        )


def first_cause(error: ValidationError, model: type[BaseModel]) -> InputError:
    """Pick the error to report. A misspelt key goes first: it also causes a missing one."""
    details = [each for each in error.errors(include_url=False) if not _is_quick(each)]
    detail = min(details, key=lambda detail: detail["type"] != "extra_forbidden")
    location, kind, context = detail["loc"], detail["type"], detail.get("ctx", {})
    if kind == "extra_forbidden":
        keys = _keys_at(model, location[:-1])
        return InputError(unknown_name("key", location[-1], keys), location[:-1])
    location = tuple(key for key in location if key != _GENERAL)
    if isinstance(inner := context.get("error"), InputError):
        return InputError(inner.cause, location + inner.location)
    if kind == "missing":
        return InputError("is missing", location)
    if kind == "too_short" and context["min_length"] == 1:
        return InputError("must not be empty", location)
    if kind == "value_error":
        return InputError(str(inner), location)
    cause = _WRONG_TYPE.get(kind) or detail["msg"].replace("Input should", "must")
    return InputError(f"{cause}, not {reprlib.repr(detail['input'])}", location)


def _is_quick(detail: ErrorDetails) -> bool:
    return detail["loc"][-1:] == (_QUICK,) and detail["type"] != "extra_forbidden"


def _keys_at(model: type[BaseModel], location: Location) -> list[str]:
    for key in location:
        if isinstance(key, str) and key in model.model_fields:
            model = next(_models_in(model.model_fields[key].annotation), model)
    return list(model.model_fields)


def _models_in(annotation: object) -> Iterator[type[BaseModel]]:
    if arguments := get_args(annotation):
        for argument in arguments:
            yield from _models_in(argument)
    elif isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
