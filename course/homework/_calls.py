"""How the arguments of `hw` calls are read, alike in a notebook and under the grader."""

import dis
from collections.abc import Mapping
from types import FunctionType
from typing import Any

import numpy as np

_IN_ANY_FUNCTION = ("RESUME", "NOP", "RETURN_VALUE")

EXTRA = "+"
"""Ends the name of a problem drawn by `hw.another`, as in ``q1+``."""


def question_name(question: object) -> str:
    """Return a question's name as the handout spells it.

    >>> question_name(" Q1"), question_name(2)
    ('q1', 'q2')
    """
    name = str(question).strip().lower()
    return f"q{name}" if name[:1].isdecimal() else name


def answered(parts: Mapping[str, object]) -> dict[str, object]:
    """Return the parts that hold something: not `...`, blank text or an untouched skeleton.

    >>> answered({"order": 0, "cutoff": ..., "text": " ", "f": lambda N: ...})
    {'order': 0}
    """
    return {part: value for part, value in parts.items() if not _is_blank(value)}


def _is_blank(value: object) -> bool:
    if isinstance(value, FunctionType):
        steps = dis.get_instructions(value)
        return [s.argval for s in steps if s.opname not in _IN_ANY_FUNCTION] == [...]
    return value is ... or (isinstance(value, str) and value.strip() in ("", "..."))


def with_arrays(data: Any) -> Any:
    """Return a fresh copy of JSON data in which each list of numbers is an array.

    >>> with_arrays({"fs": 8000, "x": [1, 0.5]})
    {'fs': 8000, 'x': array([1. , 0.5])}
    """
    if isinstance(data, dict):
        return {name: with_arrays(value) for name, value in data.items()}
    if not isinstance(data, list):
        return data
    if all(isinstance(item, int | float) for item in data):
        return np.array(data, dtype=float)
    return [with_arrays(item) for item in data]
