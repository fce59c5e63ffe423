"""The numbers that a problem is posed with, and what each may be."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf
from typing import Any

import numpy as np

_LARGEST = 1e100


@dataclass(frozen=True)
class Given:
    """One of a kind's numbers. Declared in the class, it is read as `self.name`.

    Attributes
    ----------
    description : completes "it must be ...".
    allows : says whether a plain JSON value will do.
    default : stands in when an instructor's `given` fixes every number that has none.

    Examples
    --------
    >>> Given.list_of(Given.integer(-9, 9), 2, 4).description
    'a list of 2 to 4 items, each a whole number from -9 to 9'
    """

    description: str
    allows: Callable[[Any], bool]
    default: Any = ...

    @classmethod
    def number(cls, low: float = -inf, high: float = inf) -> Any:
        """A finite real number from `low` to `high`."""
        return cls(
            f"a number{_bounds(low, high)}",
            lambda x: type(x) in (int, float) and low <= x <= high and abs(x) < _LARGEST,
        )

    @classmethod
    def integer(cls, low: int, high: int) -> Any:
        """A whole number from `low` to `high`."""
        return cls(
            f"a whole number{_bounds(low, high)}", lambda x: type(x) is int and low <= x <= high
        )

    @classmethod
    def one_of(cls, *options: Any) -> Any:
        """One of some words, numbers or truth values."""
        return cls(
            f"one of {', '.join(map(repr, options))}",
            lambda x: any(x == o and isinstance(x, bool) == isinstance(o, bool) for o in options),
        )

    @classmethod
    def text(cls, longest: int = 200) -> Any:
        """Text, such as a formula or the fraction "1/3"."""
        return cls(
            f"text of 1 to {longest} characters", lambda x: type(x) is str and 0 < len(x) <= longest
        )

    @classmethod
    def list_of(cls, item: Given, shortest: int = 1, longest: int = 64) -> Any:
        """A list whose every entry is an `item`."""
        length = shortest if shortest == longest else f"{shortest} to {longest}"
        return cls(
            f"a list of {length} items, each {item.description}",
            lambda x: (
                type(x) is list and shortest <= len(x) <= longest and all(map(item.allows, x))
            ),
        )

    def or_else(self, default: Any) -> Any:
        """Return the same, with a default."""
        return replace(self, default=default)


def _bounds(low: float, high: float) -> str:
    if high == inf:
        return "" if low == -inf else f" of at least {low:g}"
    return f" of at most {high:g}" if low == -inf else f" from {low:g} to {high:g}"


def plain_json(value: Any) -> Any:
    """Return a copy with lists for tuples and arrays, and Python's numbers for NumPy's."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, dict):
        return {name: plain_json(item) for name, item in value.items()}
    return [plain_json(item) for item in value] if isinstance(value, list | tuple) else value
