"""A sequence in n, and a region of convergence."""

from __future__ import annotations

import re
from dataclasses import dataclass
from math import inf, isinf
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from course._errors import CourseError
from course.dsp.formulas import parse, read_roc
from course.marking._answer import TOLERANCE, Answer, listing, refuse
from course.marking._numbers import comparable
from course.marking._typed import in_lower_case

#: Sequences are compared from -REACH to REACH.
REACH = 40

_CONDITION = re.compile(r"(?:,|\bfor\b|\s)\s{0,3}n ?(>=|≥|>|<=|≤|<) ?(-?\d{1,3})\s*$")
_STEPS = {">=": "n-({})", "≥": "n-({})", ">": "n-1-({})", "<=": "{}-n", "≤": "{}-n", "<": "{}-1-n"}


@dataclass(frozen=True)
class Samples:
    """A sequence that has been read. Call it with the values of n."""

    text: str

    def __call__(self, n: ArrayLike) -> np.ndarray:
        values = parse(self.text)(n=n)
        return values.real if np.all(abs(values.imag) <= 1e-9 * abs(values)) else values


@dataclass(frozen=True)
class Sequence(Answer):
    """A formula in n, compared sample by sample on both sides of n = 0.

    Parameters
    ----------
    start : if given, samples before it are not compared: 0 for a solution that holds for n ≥ 0.
    tolerance : the error allowed near n = 0. It grows with n, as a rounded base's error does.

    Examples
    --------
    >>> x = Sequence()
    >>> x.matches(x.value_of("u[n] - delta[n]"), x.value_of("u[n-1]"))
    True
    """

    start: int | None = None
    tolerance: float = 2 * TOLERANCE

    @property
    def _n(self) -> np.ndarray:
        return np.arange(-REACH if self.start is None else self.start, REACH + 1)

    def expected(self) -> str:
        return 'a formula in $n$, in quotes, such as `"7(0.9)^n u[n] - delta[n-6]"`'

    def read(self, given: Any) -> Samples:
        if not isinstance(given, str):
            raise refuse(given)
        given = in_lower_case(given)
        if condition := _CONDITION.search(given):
            body = given[: condition.start()].rstrip().removesuffix("for").rstrip(", ")
            step = _STEPS[condition[1]].format(condition[2])
            given = f"({body.rpartition('=')[2]}) u[{step}]"
        sequence = Samples(given)
        undefined = self._n[~np.isfinite(sequence(self._n))]
        if len(undefined):
            raise CourseError(f"It has no finite value where n is {min(undefined, key=abs)}.")
        return sequence

    def _misses(self, value: Samples, key: Samples, slack: float) -> np.ndarray:
        n, right = self._n, key(self._n)
        size = abs(right)
        padded = np.pad(size, 1)
        nearby = np.maximum(size, np.maximum(padded[2:], padded[:-2]) / 2)
        core = size[np.argsort(abs(n), kind="stable")]
        floor = core[core > 1e-12 * core[:21].max()][:3].max(initial=0) / 10
        allowed = self.tolerance * ((1 + abs(n) / 8) * nearby + floor) + 1e-14
        return n[abs(value(n) - right) > slack * allowed]

    def matches(self, value: Samples, key: Samples, slack: float = 1.0) -> bool:
        return not len(self._misses(value, key, slack))

    def advise(self, value: Samples, key: Samples) -> str:
        misses = self._misses(value, key, 1.0)
        nearest = sorted(misses.tolist(), key=abs)
        shown = [*sorted(nearest[:5]), *nearest[5:]]
        where = f"It differs at $n$ = {listing(shown, most=5)}."
        if self.start is None and misses.max() < 0:
            return f"{where} It is right for $n \\ge 0$: check each term's step function."
        if self.start is None and misses.min() >= 0:
            return f"{where} It is right for $n < 0$."
        return where

    def plausible(self, value: Samples, key: Samples) -> bool:
        n = self._n[abs(self._n) <= 8]
        mine, right = abs(value(n)), abs(key(n))
        lasting = 3 * np.count_nonzero(mine) > np.count_nonzero(right)
        return bool(lasting and comparable(mine.max(), right.max()))

    def write(self, value: Samples) -> str:
        return value.text


@dataclass(frozen=True)
class Region(Answer):
    """A region of convergence. Its value is the pair of radii, `(inner, outer)`.

    >>> Region().value_of("1/2 < |z|")
    (0.5, inf)
    """

    tolerance: float = TOLERANCE

    def expected(self) -> str:
        return 'a region in quotes, such as `"|z| > 7"`, `"|z| < 7"` or `"1/7 < |z| < 7"`'

    def read(self, given: Any) -> tuple[float, float]:
        if not isinstance(given, str | list) or given == [None, None]:
            raise refuse(given)
        if any(isinstance(radius, bool) for radius in given):
            raise CourseError("A radius must be a number.")
        return read_roc(given)

    def _edges(self, value: Any, key: Any, slack: float) -> list[bool]:
        return [
            mine == right
            or (not isinf(right) and abs(mine - right) <= slack * self.tolerance * right)
            for mine, right in zip(value, key, strict=True)
        ]

    def matches(self, value: Any, key: Any, slack: float = 1.0) -> bool:
        return all(self._edges(value, key, slack))

    def advise(self, value: Any, key: Any) -> str:
        rule = "An ROC holds no pole, and each of its edges passes through one."
        inner, outer = self._edges(value, key, 1.0)
        if inner == outer:
            return rule
        return f"Look again at its {'outer' if inner else 'inner'} edge. {rule}"

    def plausible(self, value: Any, key: Any) -> bool:
        return value != (0, inf)

    def write(self, value: Any) -> str:
        inner, outer = (f"{radius:.10g}" for radius in value)
        if isinf(value[1]):
            return f"|z| > {inner}"
        return f"{inner} < |z| < {outer}" if value[0] else f"|z| < {outer}"
