"""Answers that are several numbers: in order, or in any order."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from course._errors import CourseError
from course.marking._answer import TOLERANCE, Answer, count, listing, refuse
from course.marking._numbers import LARGEST, comparable, scalar
from course.marking._typed import typed_list

MAX_ROOTS = 200
MAX_TYPED_ITEMS = 500


def numbers(given: Any, *, infinite: bool = False) -> np.ndarray:
    """Return a list, a row, a column, a typed list or one number as a flat array."""
    items = typed_list(given) if isinstance(given, str) else given
    if isinstance(items, dict):
        raise refuse(items)
    if not isinstance(items, list):
        items = [items]
    if len(items) == 1 and isinstance(items[0], list):
        items = items[0]
    if all(type(item) is float and abs(item) <= LARGEST for item in items):
        return np.array(items, dtype=float)
    if sum(isinstance(item, str) for item in items) > MAX_TYPED_ITEMS:
        raise CourseError(f"It holds more than {MAX_TYPED_ITEMS} typed numbers.")
    flat = [item[0] if isinstance(item, list) and len(item) == 1 else item for item in items]
    if any(isinstance(item, list) for item in flat):
        raise CourseError("It is a list of lists.")
    flat = [each for item in flat for each in _both_signs(item)]
    return np.array([scalar(item, infinite=infinite) for item in flat])


def _both_signs(item: Any) -> list[Any]:
    return typed_list(item) if isinstance(item, str) and ("±" in item or "+-" in item) else [item]


def plain_list(values: np.ndarray) -> list[Any]:
    """Return an array as Python numbers, real where they can be."""
    return [value.real if value.imag == 0 else value for value in values.tolist()]


@dataclass(frozen=True)
class Vector(Answer):
    """Numbers in order, such as taps or samples. An FIR filter is read as its taps.

    Parameters
    ----------
    start : the index of the first entry, for feedback.
    index : the index's letter, for feedback.
    tolerance : the error allowed, relative to each entry; a tenth of it, relative to the largest
        entry, is allowed besides.
    padded : whether zeros at the end are ignored.

    Examples
    --------
    >>> Vector().value_of("1/4, 1/2, 1/4").tolist()
    [0.25, 0.5, 0.25]
    """

    start: int = 0
    index: str = "n"
    tolerance: float = TOLERANCE
    padded: bool = False

    def expected(self) -> str:
        return "a list of numbers in order, to four figures"

    def read(self, given: Any) -> np.ndarray:
        if isinstance(given, dict) and given["type"] == "digital" and given.get("a") == [1]:
            given = given["b"]
        return numbers(given)

    def _misses(self, value: np.ndarray, key: np.ndarray, slack: float) -> np.ndarray | None:
        """Return where the two differ, or None if their lengths do."""
        if self.padded:
            length = max(len(value), len(key))
            value, key = (np.pad(v, (0, length - len(v))) for v in (value, key))
        if len(value) != len(key):
            return None
        allowed = self.tolerance * (abs(key) + abs(key).max(initial=0) / 10) + 1e-14
        return np.flatnonzero(abs(value - key) > slack * allowed)

    def matches(self, value: np.ndarray, key: np.ndarray, slack: float = 1.0) -> bool:
        misses = self._misses(value, key, slack)
        return misses is not None and not len(misses)

    def advise(self, value: np.ndarray, key: np.ndarray) -> str:
        misses = self._misses(value, key, 1.0)
        if misses is None:
            side = "many" if len(value) > len(key) else "few"
            return f"It has {count(len(value), 'value')}, which is too {side}."
        if len(misses) == len(key) > 1:
            return "Every value differs. Work the first one again, slowly."
        return f"It differs at ${self.index}$ = {listing((misses + self.start).tolist())}."

    def plausible(self, value: np.ndarray, key: np.ndarray) -> bool:
        if len(value) != len(key) or not comparable(abs(value).max(), abs(key).max()):
            return False
        varied = 2 * len(np.unique(value)) > len(np.unique(key.round(9)))
        return varied and bool(2 * np.count_nonzero(value) > np.count_nonzero(key.round(9)))

    def write(self, value: np.ndarray) -> list[Any]:
        return plain_list(value)


@dataclass(frozen=True)
class Roots(Answer):
    """Poles, zeros or any other numbers whose order does not matter but whose repeats do.

    Infinity may be among them. `{root: multiplicity}` and "a ± jb" are understood.

    >>> Roots().value_of("0, -1 ± 2j").tolist()
    [0j, (-1+2j), (-1-2j)]
    """

    tolerance: float = TOLERANCE

    def expected(self) -> str:
        return "a list in any order, each as often as it occurs, such as `[2, 1+3j, 1-3j]`"

    def read(self, given: Any) -> np.ndarray:
        if isinstance(given, dict) and given["type"] == "mapping":
            if not all(type(times) is int and 0 < times < 50 for _, times in given["pairs"]):
                raise CourseError("A dictionary must map each root to its multiplicity.")
            given = [root for root, times in given["pairs"] for _ in range(times)]
        roots = numbers(given, infinite=True).astype(complex)
        if len(roots) > MAX_ROOTS:
            raise CourseError(f"It has more than {MAX_ROOTS} roots.")
        return roots

    def _strays(self, value: np.ndarray, key: np.ndarray, slack: float) -> list[int]:
        """Return the places in `value` of those that find no partner in `key`."""
        scale = abs(key[np.isfinite(key)]).max(initial=0) or 1.0
        free = key.tolist()
        strays = []
        for place, root in enumerate(value.tolist()):
            near = [
                (0 if root == other else abs(root - other), k)
                for k, other in enumerate(free)
                if root == other
                or abs(root - other) <= slack * self.tolerance * (abs(other) or scale / 50) < np.inf
            ]
            if near:
                free.pop(min(near)[1])
            else:
                strays.append(place)
        return strays

    def value_of(self, answer: Any) -> np.ndarray:
        roots = super().value_of(answer)
        # A computed key has rounding noise where it means zero.
        noise = 1e-12 * abs(roots[np.isfinite(roots)]).max(initial=0)
        roots.real[abs(roots.real) < noise] = 0
        roots.imag[abs(roots.imag) < noise] = 0
        return roots

    def matches(self, value: np.ndarray, key: np.ndarray, slack: float = 1.0) -> bool:
        return len(value) == len(key) and not self._strays(value, key, slack)

    def advise(self, value: np.ndarray, key: np.ndarray) -> str:
        strays = self._strays(value, key, 1.0)
        if not strays:
            return "Some are missing. List each one as often as it occurs."
        if len(value) > len(key):
            return f"You list {len(value)}, which is too many."
        if len(strays) == len(value):
            return "None of these belongs."
        places = listing([place + 1 for place in strays])
        return f"Counting from 1, look again at number {places} in your list."

    def plausible(self, value: np.ndarray, key: np.ndarray) -> bool:
        if len(value) != len(key) or not len(key):
            return False
        sizes = [abs(roots[np.isfinite(roots)]).max(initial=0) for roots in (value, key)]
        varied = len(np.unique(value)) >= len(np.unique(key.round(9)))
        return varied and comparable(*sizes) and bool(value.imag.any() or not key.imag.any())

    def write(self, value: np.ndarray) -> list[Any]:
        return plain_list(value)
