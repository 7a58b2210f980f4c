"""Reading what a user's function returns, or a user's program prints, as an `Answer`."""

import math
import reprlib
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, get_args

from ...problems.answer import Answer, Claim
from ...problems.errors import InputError, UnreadableAnswer
from ...problems.instance import Instance
from ...problems.json_data import to_data
from ...problems.numbers import Number, exact
from ...problems.schedule import Schedule
from ..catalogue import find_problem
from .orders import is_order, order_answer

_EXPECTED = "expected a number, None (null) for infeasible, a job order, or a schedule"
NO_SOLUTION = ("infeasible", "none", "null")
_VALUE_KEYS = ("objective", "value", "optimum", "cost")


def read_answer(instance: Instance, raw: Any) -> Answer:
    """Take a value, None, a job order, schedule rows, or a result as `solve --json` prints it."""
    if isinstance(raw, Answer):
        return raw
    raw = _without_float_noise(to_data(raw.to_dict() if hasattr(raw, "to_dict") else raw))
    if raw is None or raw == math.inf or (isinstance(raw, str) and raw.lower() in NO_SOLUTION):
        return Answer("infeasible")
    if isinstance(raw, list):
        raw = {"order" if is_order(raw) else "schedule": raw}
    if not isinstance(raw, Mapping):
        return Answer("optimal", value=_number(raw, "answered"))
    order = raw.get("order")
    if isinstance(order, list) and not raw.get("schedule") and raw.get("status") != "infeasible":
        status: Claim = "feasible" if raw.get("status") == "feasible" else "optimal"
        return replace(order_answer(instance, order), status=status, value=_value(raw)[1])
    if raw == {"schedule": []} and find_problem(instance.problem).from_order:
        return order_answer(instance, [])
    try:
        return _read_result(instance, raw)
    except InputError as error:
        raise UnreadableAnswer(f"gave a result that cannot be read ({error})") from None


def _value(raw: Mapping[str, Any]) -> tuple[str | None, Number | None]:
    key = next((key for key in _VALUE_KEYS if key in raw), None)
    return key, None if key is None or raw[key] is None else _number(raw[key], f"gave the {key}")


def _read_result(instance: Instance, raw: Mapping[str, Any]) -> Answer:
    key, value = _value(raw)
    status = raw.get("status")
    if status not in (None, *get_args(Claim)):
        raise InputError(f"must be one of {', '.join(get_args(Claim))}", ("status",))
    # An empty schedule is a real one only beside a decision, as when all jobs are outsourced.
    has_decision = any(raw.get(name) is not None for name in instance.decisions)
    if raw.get("schedule") or (has_decision and "schedule" in raw and status != "infeasible"):
        return Answer(status or "optimal", Schedule.from_dict(raw, instance.decisions), value)
    if value is not None and status != "infeasible":
        return Answer(status or "optimal", value=value)
    if status in ("infeasible", "unknown") or (key and not status):
        return Answer(status or "infeasible")
    if raw.get("schedule") == []:
        return Answer(status or "optimal", Schedule(()))
    raise UnreadableAnswer(f"answered {reprlib.repr(raw)}; {_EXPECTED}")


def _number(raw: object, verb: str) -> Number:
    try:
        return exact(raw)
    except ValueError:
        raise UnreadableAnswer(f"{verb} {reprlib.repr(raw)}; {_EXPECTED}") from None


def _without_float_noise(value: Any) -> Any:
    """Round floats to 13 digits, so that 0.1 + 0.2 is not held against an algorithm."""
    if isinstance(value, Mapping):
        return {key: _without_float_noise(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_without_float_noise(item) for item in value]
    is_noisy = isinstance(value, float) and abs(value) < 1e12
    if isinstance(value, float) and not is_noisy and value.is_integer():
        return int(value)  # Its shortest decimal spelling may be another number.
    return float(f"{value:.13g}") if is_noisy else value
