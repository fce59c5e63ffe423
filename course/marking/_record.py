"""The answer record: a snapshot of any value as JSON, from which it is marked.

A live answer is marked through its record too, so the notebook and the grader cannot disagree.
Numbers, text, lists, truth values and None stand as themselves, under "value"; everything else
is a dictionary with a "type".
"""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass
from typing import Any

import numpy as np

from course._errors import CourseError
from course.marking._calls import OutOfTime, decode_input, time_limit
from course.marking._objects import simplified

RECORD_VERSION = 1
#: The most numbers, characters and levels of nesting that one answer may hold.
MAX_ITEMS = 100_000
MAX_TEXT = 10_000
MAX_DEPTH = 6
_SHOWN = 80

UNANSWERED: dict[str, Any] = {"type": "unanswered"}
TIMED_OUT: dict[str, Any] = {"type": "timed_out"}


class _Unrecorded(Exception):
    """The value is not one that a record may hold."""


@dataclass
class _Encoder:
    """Encodes values until its allowance of items and characters has run out."""

    items: int = MAX_ITEMS
    characters: int = MAX_TEXT

    def record(self, value: Any) -> dict[str, Any]:
        try:
            return {"type": "value", "value": self._encode(value, 0)}
        except _Unrecorded as reason:
            return {"type": "unreadable", "reason": str(reason)}
        except (Exception, SystemExit):
            return {"type": "unreadable", "reason": "It could not be inspected."}

    def _encode(self, value: Any, depth: int) -> Any:
        self.items -= 1
        if self.items < 0 or depth > MAX_DEPTH:
            raise _Unrecorded("It is too large, or nested too deeply.")
        if value is ...:
            raise _Unrecorded("It still has three dots in it.")
        if value is None or type(value) is bool:
            return value
        if isinstance(value, str):
            self.characters -= str.__len__(value)
            if self.characters < 0:
                raise _Unrecorded(f"It has more than {MAX_TEXT} characters.")
            return str.encode(value, errors="replace").decode()
        if isinstance(value, np.ndarray | np.generic):
            if value.size > self.items:
                raise _Unrecorded(f"It has more than {MAX_ITEMS} numbers.")
            listed = value.tolist()
            return _number(listed) if isinstance(listed, np.number) else self._encode(listed, depth)
        if isinstance(value, numbers.Number):
            return _number(value)
        return self._compound(value, depth)

    def _compound(self, value: Any, depth: int) -> Any:
        if isinstance(value, list | tuple | range | Set | type({}.values())):
            return [self._encode(item, depth + 1) for item in value]
        if isinstance(value, Mapping):
            return {"type": "mapping", "pairs": self._encode(list(value.items()), depth)}
        simple = simplified(value)
        if simple is value:
            return {"type": "object", "name": type(value).__name__[:_SHOWN]}
        if isinstance(simple, tuple):
            tag, fields = simple
            return {"type": tag} | {n: self._encode(v, depth + 1) for n, v in fields.items()}
        return self._encode(simple, depth + 1)


def _number(value: Any) -> Any:
    if isinstance(value, numbers.Integral) and abs(int(value)) < 2**53:
        return int(value)
    try:
        z = complex(value)
    except OverflowError:
        raise _Unrecorded("It holds a number that is far too large.") from None
    if not z.imag and math.isfinite(z.real):
        return z.real
    return {"type": "number", "real": repr(z.real), "imag": repr(z.imag)}


def capture(value: Any, probes: Sequence[Any] | None = None) -> dict[str, Any]:
    """Return a snapshot of an answer as strict JSON of bounded size. Never raises.

    A function is called on `probes`, if there are any.

    >>> capture(np.array([1, 0.5])), capture(...)
    ({'type': 'value', 'value': [1.0, 0.5]}, {'type': 'unanswered'})
    """
    if value is ...:
        return dict(UNANSWERED)
    if probes is not None and callable(value):
        return capture_calls(value, probes)
    record = _Encoder().record(value)
    opaque = isinstance(record.get("value"), dict) and record["value"]["type"] == "object"
    return {"type": "function"} if opaque and callable(value) else record


def capture_calls(function: Callable[..., Any], probes: Sequence[Any]) -> dict[str, Any]:
    """Return a record of what a function returns, or raises, on each list of JSON arguments.

    >>> capture_calls(lambda x: 1 / x, [[2], [0]])["results"]
    [{'type': 'value', 'value': 0.5}, {'type': 'raised', 'error': 'ZeroDivisionError: ...'}]
    """
    if not callable(function):
        return capture(function)
    encoder = _Encoder()
    try:
        with time_limit(function) as borrowed, np.errstate(all="ignore"):
            results = [_called(function, arguments, encoder) for arguments in probes]
    except OutOfTime:
        return dict(TIMED_OUT)
    if all(result == UNANSWERED for result in results):
        return dict(UNANSWERED)
    return {"type": "calls", "results": results} | ({"borrowed": borrowed[0]} if borrowed else {})


def _called(function: Callable[..., Any], arguments: Any, encoder: _Encoder) -> dict[str, Any]:
    try:
        result = function(*decode_input(arguments))
    except (Exception, SystemExit) as error:
        first = error.args[0] if error.args and type(error.args[0]) is str else ""
        text = f"{type(error).__name__}: {first}".removesuffix(": ")[:200]
        return {"type": "raised", "error": text.encode(errors="replace").decode()}
    return UNANSWERED if result is ... else encoder.record(result)


def restore(record: Any) -> Any:
    """Return a record's value as plain Python, or raise `CourseError` if it holds none."""
    match record:
        case {"type": "value", "value": value}:
            return _decoded(value, 0)
        case {"type": "calls", "results": list()}:
            return record
        case {"type": "function"}:
            raise CourseError("It is a function.")
        case {"type": "unreadable", "reason": str(reason)}:
            raise CourseError(reason[:200])
    raise CourseError("It holds no value.")


def _decoded(value: Any, depth: int) -> Any:
    if depth > MAX_DEPTH + 2 or (isinstance(value, str | list) and len(value) > MAX_ITEMS):
        raise CourseError("It is too large, or nested too deeply.")
    if isinstance(value, list):
        return [item if type(item) is float else _decoded(item, depth + 1) for item in value]
    if not isinstance(value, dict):
        return value
    if value["type"] == "number":
        real, imag = float(value["real"]), float(value["imag"])
        return complex(real, imag) if imag else real
    return {name: _decoded(item, depth + 1) for name, item in value.items()}


def describe(record: Any) -> str:
    """Return what the student gave, as short plain text. It is untrusted: escape it.

    >>> describe(capture([1, 2 + 1j, "x"]))
    '[1, 2+1j, "x"]'
    """
    match record:
        case {"type": "unanswered" | "timed_out"}:
            return "..."
        case {"type": "function" | "calls"}:
            return "a function"
    try:
        text = _shown(restore(record))
    except Exception:
        return "(no readable value)"
    return text if len(text) <= 3 * _SHOWN else f"{text[: 3 * _SHOWN]}…"


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join([*map(_shown, value[:12]), *['…'] * (len(value) > 12)])}]"
    if isinstance(value, dict):
        if value["type"] == "object":
            return f"<{value['name']}>"
        fields = (f"{name}={_shown(item)}" for name, item in value.items() if name != "type")
        return f"{value['type']}({', '.join(fields)})"
    if isinstance(value, str):
        return '"' + "".join(c if c.isprintable() else " " for c in value[: 3 * _SHOWN]) + '"'
    return f"{value:.6g}" if isinstance(value, float | complex) else str(value)
