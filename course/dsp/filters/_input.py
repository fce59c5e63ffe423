"""Arguments turned into numbers, or refused with the cause and the cure."""

import reprlib
from collections.abc import Collection
from difflib import get_close_matches
from math import isfinite, nan
from typing import Any

import numpy as np

from course._errors import CourseError

shown = reprlib.repr


def real(value: Any, name: str) -> float:
    """Return one finite real number. `name` begins the message."""
    try:
        refused = isinstance(value, str | bytes | bool | complex) or getattr(value, "ndim", 0) > 0
        number = nan if refused else float(value)
    except (TypeError, ValueError, OverflowError):
        number = nan
    if not isfinite(number):
        raise CourseError(f"{name} is {shown(value)}. Give one finite real number.")
    return number


def positive(value: Any, name: str) -> float:
    """Return one finite number above zero."""
    number = real(value, name)
    if number <= 0:
        raise CourseError(f"{name} is {number:g}. Give a number above zero.")
    return number


def whole(value: Any, name: str, low: int, high: int) -> int:
    """Return a whole number from `low` to `high`."""
    number = real(value, name)
    if number != int(number) or not low <= number <= high:
        raise CourseError(f"{name} is {number:.10g}. Give a whole number from {low} to {high}.")
    return int(number)


def choice(value: Any, name: str, options: Collection[str]) -> str:
    """Return the option that `value` names, whatever its case, spaces and hyphens."""
    if isinstance(value, str) and value in options:
        return value
    spellings = {option.replace("_", ""): option for option in options}
    word = "".join(filter(str.isalnum, value.lower())) if isinstance(value, str) else ""
    if word in spellings:
        return spellings[word]
    begun = [spelling for spelling in spellings if word and spelling.startswith(word)]
    close = begun or get_close_matches(word, spellings, n=1, cutoff=0.5)
    guess = f" Did you mean {spellings[close[0]]!r}?" if close else ""
    raise CourseError(f"{name} {shown(value)} is not known.{guess} Use: {', '.join(options)}.")


def array(values: Any, name: str) -> np.ndarray:
    """Return finite numbers of any shape, as floats unless they are complex."""
    try:
        numbers = np.asarray(values)
        if numbers.dtype.kind == "O":
            numbers = real_if_possible(numbers.astype(complex))
        numeric = numbers.dtype.kind in "biufc"
    except (TypeError, ValueError, OverflowError):
        numeric = False
    if not numeric:
        raise CourseError(f"{name} must be numbers, such as [1, 0.5], not {shown(values)}.")
    if not np.isfinite(numbers).all():
        raise CourseError(f"{name} must be finite. Remove the NaN or infinity in {shown(values)}.")
    return numbers.astype(complex if numbers.dtype.kind == "c" else float, copy=False)


def real_array(values: Any, name: str) -> np.ndarray:
    """Return finite real numbers of any shape."""
    numbers = real_if_possible(array(values, name))
    if numbers.dtype.kind == "c":
        raise CourseError(f"{name} must be real. Leave out the factor j.")
    return numbers


def vector(values: Any, name: str, limit: int, *, empty: bool = False) -> np.ndarray:
    """Return a flat list of at most `limit` finite numbers."""
    if isinstance(values, range) and values[limit:]:
        raise CourseError(f"{name} has too many entries. Give at most {limit}.")
    numbers = real_if_possible(np.atleast_1d(array(values, name)))
    if numbers.ndim != 1:
        raise CourseError(f"{name} has shape {numbers.shape}. Give one flat list of numbers.")
    if len(numbers) > limit:
        raise CourseError(f"{name} has {len(numbers)} entries. Give at most {limit}.")
    if not (len(numbers) or empty):
        raise CourseError(f"{name} is empty. Give at least one number, such as [1].")
    return numbers


def real_if_possible(numbers: np.ndarray) -> np.ndarray:
    """Drop imaginary parts that are all exactly zero."""
    return numbers.real if numbers.dtype.kind == "c" and not numbers.imag.any() else numbers


def frozen(numbers: Any) -> np.ndarray:
    """Return a copy that cannot be written to."""
    copy = np.array(numbers)
    copy.flags.writeable = False
    return copy
