"""A ratio of polynomials in floating point: the common ground of every way to write a filter."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import add, mul

import numpy as np
from numpy.typing import ArrayLike

from course._errors import CourseError
from course.dsp.formulas import _tree
from course.dsp.formulas._evaluate import evaluate

#: The longest numerator and denominator that an answer may have.
MAX_NUMERATOR = 4096
MAX_DENOMINATOR = 101


@dataclass(frozen=True, eq=False)
class Rational:
    """x^advance (b[0] + b[1]/x + ...) / (1 + a[1]/x + ...), where x is z or s.

    Neither `b` nor `a` begins or ends with a zero; for the function 0, `b` is empty.

    >>> X = Rational.of([0, 2], [2, -1])
    >>> X.b.tolist(), X.a.tolist(), X.advance, X.poles.tolist(), float(X(1.0))
    ([1.0], [1.0, -0.5], -1, [0.5], 2.0)
    """

    b: np.ndarray
    a: np.ndarray
    advance: int = 0

    @classmethod
    def of(cls, b: ArrayLike, a: ArrayLike = 1.0, advance: int = 0) -> Rational:
        """Return the function whose coefficients ascend in powers of 1/x."""
        top, bottom = np.atleast_1d(b) * 1.0, np.atleast_1d(a) * 1.0
        if not bottom.any():
            raise CourseError("Its denominator is zero.")
        if not top.any():
            return cls(np.zeros(0), np.ones(1))
        advance += int(np.flatnonzero(bottom)[0] - np.flatnonzero(top)[0])
        top, bottom = _trimmed(top), _trimmed(bottom)
        if max(len(top), abs(advance)) > MAX_NUMERATOR or len(bottom) > MAX_DENOMINATOR:
            raise CourseError("Its order is too high to be marked.")
        top, bottom = top / bottom[0], bottom / bottom[0]
        if not (np.isfinite(top).all() and np.isfinite(bottom).all()):
            raise CourseError("Its coefficients are not all finite.")
        return cls(_real_if_close(top), _real_if_close(bottom), advance)

    @classmethod
    def descending(cls, num: ArrayLike, den: ArrayLike) -> Rational:
        """Return the function whose coefficients descend in powers of x."""
        return cls.of(num, den, np.size(num) - np.size(den))

    def __call__(self, x: ArrayLike) -> np.ndarray:
        w = 1 / np.asarray(x)
        return np.polyval(self.b[::-1], w) / np.polyval(self.a[::-1], w) / w**self.advance

    def __mul__(self, other: Rational) -> Rational:
        if not (len(self.b) and len(other.b)):
            return Rational.of(0)
        b, a = np.convolve(self.b, other.b), np.convolve(self.a, other.a)
        return Rational.of(b, a, self.advance + other.advance)

    def __add__(self, other: Rational) -> Rational:
        if not (len(self.b) and len(other.b)):
            return self if len(self.b) else other
        a, mine, theirs = self.a, self.b, other.b
        if not np.array_equal(a, other.a):
            mine, theirs = np.convolve(mine, other.a), np.convolve(theirs, a)
            a = np.convolve(a, other.a)
        mine, theirs = aligned(mine, self.advance, theirs, other.advance)
        total = mine + theirs
        total[abs(total) <= 1e-13 * abs(mine)] = 0
        return Rational.of(total, a, max(self.advance, other.advance))

    def __pow__(self, exponent: int) -> Rational:
        base = self if exponent >= 0 else Rational.of(self.a, self.b, -self.advance)
        if len(base.b) == len(base.a) == 1:
            return Rational.of(base.b ** abs(exponent), 1, base.advance * abs(exponent))
        return reduce(mul, [base] * abs(exponent), Rational.of(1))

    @property
    def _at_origin(self) -> int:
        """The number of zeros at x = 0; negative for poles."""
        return self.advance - len(self.b) + len(self.a)

    @property
    def num(self) -> np.ndarray:
        """The numerator, in descending powers of x."""
        return np.pad(self.b, (0, max(self._at_origin, 0)))

    @property
    def den(self) -> np.ndarray:
        """The denominator, in descending powers of x."""
        return np.pad(self.a, (0, max(-self._at_origin, 0)))

    @cached_property
    def poles(self) -> np.ndarray:
        """The finite poles, those at the origin too."""
        return np.concatenate([np.roots(self.a), np.zeros(max(-self._at_origin, 0))])

    @property
    def zeros(self) -> np.ndarray:
        """The finite zeros, those at the origin too."""
        return np.roots(self.num)

    def stretched(self, unit: float) -> Rational:
        """Return the function of x / `unit`."""
        b, a = (c / unit ** np.arange(len(c)) for c in (self.b, self.a))
        return Rational(b * unit**self.advance, a, self.advance)


def _trimmed(coefficients: np.ndarray) -> np.ndarray:
    places = np.flatnonzero(coefficients)
    return coefficients[places[0] : places[-1] + 1]


def _real_if_close(coefficients: np.ndarray) -> np.ndarray:
    nearly = abs(coefficients.imag).max() <= 1e-9 * abs(coefficients).max()
    return coefficients.real if nearly else coefficients


def aligned(
    one: np.ndarray, one_advance: int, other: np.ndarray, other_advance: int
) -> tuple[np.ndarray, np.ndarray]:
    """Return two lists of coefficients, padded so that equal powers share an index."""
    top = max(one_advance, other_advance)
    first, second = top - one_advance, top - other_advance
    rows = np.zeros((2, max(first + len(one), second + len(other))), np.result_type(one, other))
    rows[0, first : first + len(one)] = one
    rows[1, second : second + len(other)] = other
    return rows[0], rows[1]


def from_tree(node: _tree.Node, variable: str, values: Mapping[str, float]) -> Rational:
    """Return a typed formula, multiplied out. `values` holds any letters but the variable."""
    if variable not in _tree.letters(node):
        return Rational.of(evaluate(node, values))
    match node:
        case _tree.Name():
            return Rational.of(1, 1, advance=1)
        case _tree.Sum(terms):
            return reduce(add, (from_tree(term, variable, values) for term in terms))
        case _tree.Product(factors):
            return reduce(mul, (from_tree(factor, variable, values) for factor in factors))
        case _tree.Power(base, exponent) if not _tree.letters(exponent):
            power = complex(evaluate(exponent, {}))
            if not power.imag and power.real.is_integer() and abs(power) <= MAX_NUMERATOR:
                return from_tree(base, variable, values) ** int(power.real)
    raise CourseError(f"It is not a ratio of polynomials in {variable}.")
