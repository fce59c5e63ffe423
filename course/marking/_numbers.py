"""Answers that are one number."""

from __future__ import annotations

import cmath
import re
from dataclasses import dataclass
from math import remainder
from typing import Any

from course._errors import CourseError
from course.marking._answer import PLAUSIBLE_FACTOR, TOLERANCE, Answer, refuse
from course.marking._typed import typed_number

LARGEST = 1e150

_UNIT = re.compile(
    r"(?<![a-z])(?P<prefix>[kmµμ]?)(?P<unit>hz|db|rad(?:ian)?s?\s*/\s*sample"
    r"|rad(?:ian)?s?\s*/\s*s(?:ec(?:ond)?)?|rad(?:ian)?s?|samples?|taps?|s|sec(?:ond)?s?)\.?$",
    re.IGNORECASE,
)
_PREFIXES = {"": 1, "k": 1e3, "K": 1e3, "M": 1e6, "m": 1e-3, "µ": 1e-6, "μ": 1e-6}


def scalar(given: Any, *, infinite: bool = False) -> float | complex:
    """Return a number or typed number, as a float unless it is complex."""
    if isinstance(given, str):
        given = typed_number(given)
    if isinstance(given, bool) or not isinstance(given, int | float | complex):
        raise refuse(given)
    value = complex(given)
    if cmath.isinf(value) and infinite:
        return cmath.inf
    if not cmath.isfinite(value):
        raise CourseError(f"It holds {'NaN' if cmath.isnan(value) else 'infinity'}.")
    if max(abs(value.real), abs(value.imag)) > LARGEST:
        raise CourseError("It holds a number that is far too large.")
    return value.real if abs(value.imag) <= 1e-12 * abs(value.real) else value


def _unit_name(unit: str) -> str:
    unit = re.sub(r"rad(ian)?s?", "rad", "".join(unit.lower().split()))
    unit = re.sub(r"sec(ond)?s?", "s", unit).replace("samples", "sample").replace("taps", "tap")
    return unit.replace("rad/sample", "rad")


def _quantity(given: Any, unit: str, infinite: bool = False) -> float | complex:
    """Return one number, which may be alone in a list, or typed with its unit."""
    if isinstance(given, list) and len(given) == 1:
        given = given[0]
    typed = _UNIT.search(given.strip()) if isinstance(given, str) else None
    if not typed or not typed.start():
        return scalar(given, infinite=infinite)
    if unit and _unit_name(typed[0].rstrip(".")) == _unit_name(unit):
        return scalar(given.strip()[: typed.start()], infinite=infinite)
    counted = not unit and _unit_name(typed["unit"]) in ("sample", "tap")
    if not counted and _unit_name(typed["unit"]) != _unit_name(unit):
        raise CourseError(f"It is in {typed[0]}.")
    return _PREFIXES[typed["prefix"]] * scalar(given.strip()[: typed.start()], infinite=infinite)


@dataclass(frozen=True)
class Integer(Answer):
    """A whole number, which must be exact.

    >>> Integer().value_of("N = 4"), Integer().value_of(4.0)
    (4, 4)
    """

    def expected(self) -> str:
        return "a whole number"

    def read(self, given: Any) -> int:
        value = _quantity(given, "")
        if isinstance(value, complex) or abs(value - round(value)) > 1e-9:
            raise CourseError("It is not a whole number.")
        return round(value)

    def advise(self, value: int, key: int) -> str:
        return f"It is too {'large' if value > key else 'small'}."

    def plausible(self, value: int, key: int) -> bool:
        if key <= 0:
            return abs(value - key) <= max(2, -key)
        return value > 0 and (abs(value - key) <= 3 or key / 2.5 <= value <= 2.5 * key)


@dataclass(frozen=True)
class Number(Answer):
    """A real or complex number.

    Parameters
    ----------
    unit : such as "rad/s". The student may type it after the number.
    tolerance : the error allowed, relative to the key.
    absolute : a further error allowed, for keys at or near zero.
    period : values that differ by a multiple of this agree: 2π for a phase.
    infinite : whether infinity can be an answer.

    Examples
    --------
    >>> Number("Hz").value_of("1.5 kHz"), Number().value_of("1/4")
    (1500.0, 0.25)
    """

    unit: str = ""
    tolerance: float = TOLERANCE
    absolute: float = 1e-12
    period: float | None = None
    infinite: bool = False

    def expected(self) -> str:
        return f"a number{f' in {self.unit}' if self.unit else ''}, to four figures"

    def read(self, given: Any) -> float | complex:
        return _quantity(given, self.unit, self.infinite)

    def matches(self, value: complex, key: complex, slack: float = 1.0) -> bool:
        if cmath.isinf(value) or cmath.isinf(key):
            return value == key
        error = value - key
        if self.period and not isinstance(error, complex):
            error = remainder(error, self.period)
        return abs(error) <= slack * (self.tolerance * abs(key) + self.absolute)

    def advise(self, value: complex, key: complex) -> str:
        if self.matches(value, key, slack=6):
            return "It is close. Check each step, and keep four figures or more throughout."
        if isinstance(value, complex) and not isinstance(key, complex):
            return "It should be real."
        if isinstance(key, complex) or self.period:
            return "Check both its size and its angle." if isinstance(key, complex) else ""
        if value.real * key.real < 0:
            return "Check the sign, for a start."
        size = "large" if abs(value) > abs(key) else "small"
        far = not abs(key) / 4 < abs(value) < 4 * abs(key)
        if far and self.unit:
            return f"It is far too {size}: check the units."
        return f"It is {'far ' * far}too {size}."

    def plausible(self, value: complex, key: complex) -> bool:
        if not isinstance(key, complex) and (isinstance(value, complex) or value * key < 0):
            return False
        return comparable(abs(value), abs(key))


def comparable(size: float, right: float) -> bool:
    """Say whether a size is near enough to the right one to be an honest attempt at it."""
    return bool(right / PLAUSIBLE_FACTOR < size < right * PLAUSIBLE_FACTOR)
