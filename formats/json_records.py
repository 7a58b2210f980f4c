"""Reading JSON and JSON Lines without losing a digit or a repeated key."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from itertools import accumulate, chain
from typing import Any

from ..problems.errors import InputError

MAX_NESTING = 64

_SPACE = re.compile(r"\s*")
_STRING = r'"[^"\\\n]*(?:\\.[^"\\\n]*)*"'
_KEY_OR_BRACE = re.compile(rf"({_STRING})(\s*:)?|[{{}}]")
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'[]{}"\n'))
_DEPTH_STEP = {ord("["): 1, ord("{"): 1, ord("]"): -1, ord("}"): -1}


class _RepeatedKey(Exception):
    pass


def json_values(text: str, source: str) -> Iterator[tuple[int, Any]]:
    """Yield each top-level value with the line that it starts on."""
    if _depth(text) > MAX_NESTING:
        raise InputError(f"nests deeper than the limit of {MAX_NESTING} levels", source=source)
    line, previous, end = 1, 0, 0
    while (start := _after_space(text, end)) < len(text):
        line += text.count("\n", previous, start)
        previous = start
        try:
            value, end = _decode(text, start)
        except json.JSONDecodeError as error:
            raise _syntax_error(error, source, line) from None
        except _RepeatedKey:
            raise _repeated_key(text, start, source) from None
        except (ValueError, ArithmeticError):
            cause = "holds a number with thousands of digits"
            raise InputError(cause, source=f"{source}, line {line}") from None
        yield line, value


def json_value(text: str, source: str) -> Any:
    """Read text that holds exactly one value."""
    values = [value for _, value in json_values(text, source)]
    if len(values) != 1:
        raise InputError(f"must hold one JSON value, not {len(values)}", source=source)
    return values[0]


def _decode(text: str, start: int) -> tuple[Any, int]:
    """Every key has a colon. So no key is repeated if as many keys are read as there are colons."""
    with suppress(ValueError, ArithmeticError):
        value, end = _QUICK.raw_decode(text, start)
        if _has_keys(value, text.count(":", start, end)):
            return value, end
    return _CAREFUL.raw_decode(text, start)


def _has_keys(value: Any, count: int) -> bool:
    level = [value]
    while level:
        objects = [item for item in level if type(item) is dict]
        if not (count := count - sum(map(len, objects))):
            return True
        lists = [item for item in level if type(item) is list]
        level = list(chain(*lists, chain.from_iterable(map(dict.values, objects))))
    return False


def _after_space(text: str, position: int) -> int:
    match = _SPACE.match(text, position)
    return match.end() if match else position


def lossless_decimal(text: str) -> float | Decimal:
    """Use a float, which is much faster, wherever it prints back as the same number."""
    value = float(text)
    is_short = len(text) < 16 and "e" not in text and "E" not in text
    return value if is_short or repr(value) == text else Decimal(text)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        raise _RepeatedKey
    return record


_QUICK = json.JSONDecoder(parse_float=lossless_decimal)
_CAREFUL = json.JSONDecoder(parse_float=lossless_decimal, object_pairs_hook=_object)


def _depth(text: str) -> int:
    unescaped = re.sub(rb"\\.", b"", text.encode(errors="replace"))
    structure = unescaped.translate(None, _NOT_STRUCTURE).replace(b'""', b"")
    brackets = re.sub(rb'"[^"\n]*"?', b"", structure).replace(b"\n", b"")
    return max(accumulate(map(_DEPTH_STEP.__getitem__, brackets)), default=0)


def _repeated_key(text: str, start: int, source: str) -> InputError:
    open_objects: list[set[str]] = []
    for token in _KEY_OR_BRACE.finditer(text, start):
        if token[0] == "{":
            open_objects.append(set())
        elif token[0] == "}":
            open_objects.pop()
        elif token[2]:
            if (key := json.loads(token[1])) in open_objects[-1]:
                break
            open_objects[-1].add(key)
    line = text.count("\n", 0, token.start()) + 1
    return InputError(f"the key {key!r} appears twice", source=f"{source}, line {line}")


def _syntax_error(error: json.JSONDecodeError, source: str, first_line: int) -> InputError:
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip()
    if not rest or (error.msg.startswith("Unterminated") and "\n" not in rest):
        cause = "the file ends in the middle of a record; it may be cut off"
    elif rest.startswith(("//", "/*", "#")):
        cause = "JSON allows no comments"
    elif re.match(r",\s*[]}]", before[-1:] + rest) or re.match(r",\s*[]}]", rest):
        cause = "JSON allows no comma before a closing bracket"
    elif rest.startswith(("'", "\u201c", "\u2018")):
        cause = 'JSON needs straight double quotes (")'
    else:
        cause = f"is not valid JSON: {error.msg.lower().removesuffix(' at')} at {rest[:20]!r}"
    if 1 < first_line < error.lineno:
        cause += f" (in the record from line {first_line})"
    return InputError(cause, source=f"{source}, line {error.lineno}, column {error.colno}")
