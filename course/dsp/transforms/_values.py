"""A number known two ways: to 200 digits, and in closed form while that stays readable.

The digits decide (is this zero? are these the same pole?) and the closed form is what is shown,
so no answer depends on an expression being simplified. A letter is given digits too, those of an
arbitrary positive number, so that only an identity in it comes out as zero.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any
from zlib import crc32

import mpmath
import sympy
from sympy import Expr

from course._errors import CourseError
from course.dsp.transforms import _closed_forms as closed

MP = mpmath.MPContext()
MP.dps = 200
NOISE = MP.mpf(10) ** -130  # relative to the numbers that a result came from

_MOST_BITS = 2000
_MOST_TERMS = 24
_MOST_TERMS_WITH_LETTERS = 100
_LARGEST_RECOGNISED = 10**15
_TOO_LONG = "With letters, this answer is too long to write. Put numbers for some."


class Value:
    """A complex number, or an expression in letters. `exact` is None for a decimal."""

    def __init__(self, exact: Expr | None, digits: Any = None) -> None:
        self.exact = exact
        if digits is not None:
            self.digits = digits if digits.imag else digits.real
        if exact is not None and _is_unwieldy(exact):
            self.digits, self.exact = self.digits, None

    @cached_property
    def digits(self) -> Any:
        """The value as an mpmath number, which is of a real type if the value is real."""
        assert self.exact is not None
        return MP.mpf(self.exact.p) / self.exact.q if self.is_rational else _digits(self.exact)

    @property
    def is_rational(self) -> bool:
        return self.exact is not None and self.exact.is_Rational

    @property
    def is_real(self) -> bool:
        return self.is_rational or not self.digits.imag

    @cached_property
    def has_letters(self) -> bool:
        return self.exact is not None and bool(self.exact.free_symbols)

    @property
    def expr(self) -> Expr:
        """The closed form, or else the decimal, for SymPy."""
        if self.exact is not None:
            return self.exact
        re, im = (sympy.Float(MP.nstr(x, 20), 17) for x in (self.digits.real, self.digits.imag))
        return re + sympy.I * im if self.digits.imag else re

    def __bool__(self) -> bool:
        return bool(self.exact.p if self.is_rational else self.digits)  # type: ignore[union-attr]

    def __complex__(self) -> complex:
        return complex(self.digits)

    def __add__(self, other: Value) -> Value:
        if not (self and other):
            return self or other
        if self.is_rational and other.is_rational:
            return Value(self.expr + other.expr)
        size = max(MP.mag(self.digits), MP.mag(other.digits))
        return self._with(other, operator.add, chopped(self.digits + other.digits, size))

    def __mul__(self, other: Value) -> Value:
        if not (self and other):
            return ZERO
        if self.is_rational and other.is_rational:
            return Value(self.expr * other.expr)
        return self._with(other, closed.product, chopped(self.digits * other.digits))

    def _with(self, other: Value, combine: Callable[[Expr, Expr], Expr], digits: Any) -> Value:
        if not digits:
            return ZERO
        decimal = self.exact is None or other.exact is None
        if decimal and not (self.has_letters or other.has_letters):
            return Value(None, digits)
        return Value(combine(self.expr, other.expr), digits)

    def __neg__(self) -> Value:
        return self * MINUS_ONE

    def __sub__(self, other: Value) -> Value:
        return self + -other

    def __truediv__(self, other: Value) -> Value:
        return self * other.reciprocal

    def __pow__(self, exponent: int) -> Value:
        if exponent < 0:
            return self.reciprocal**-exponent
        if exponent < 2:
            return self if exponent else ONE
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    @cached_property
    def reciprocal(self) -> Value:
        return self._mapped(closed.reciprocal, 1 / self.digits)

    def _mapped(self, function: Callable[[Expr], Expr], digits: Any) -> Value:
        if not digits:
            return ZERO
        return Value(None if self.exact is None else function(self.exact), digits)

    @property
    def real(self) -> Value:
        return (
            self if self.is_real else self._mapped(lambda x: closed.parts(x)[0], self.digits.real)
        )

    @property
    def imag(self) -> Value:
        return self._mapped(lambda x: closed.parts(x)[1], self.digits.imag)

    def conjugate(self) -> Value:
        return self if self.is_real else self.real - J * self.imag

    def __abs__(self) -> Value:
        if self.is_real and not self.has_letters:
            return -self if self.digits < 0 else self
        if self.has_letters or not self.expr.is_Add:
            return self._mapped(sympy.Abs, abs(self.digits))
        square = (self.real**2 + self.imag**2).tidy()
        return square._mapped(sympy.sqrt, abs(self.digits))

    def cos(self) -> Value:
        """Return the cosine."""
        return self._mapped(sympy.cos, chopped(MP.cos(self.digits), 0))

    def angle(self) -> Value:
        """Return the argument, in (-π, π]."""
        digits = MP.arg(self.digits)
        if (turns := _as_fraction(digits / MP.pi)) is not None:
            return Value(turns * sympy.pi)
        if self.exact is None:
            return Value(None, digits)
        slope = (self.imag / self.real).tidy()
        half_turn = 0 if self.digits.real > 0 else sympy.pi * int(MP.sign(digits))
        return slope._mapped(lambda x: sympy.atan(x) + half_turn, digits)

    def equals(self, other: Value, tolerance: Any = NOISE) -> bool:
        """Say whether two values agree, to a relative tolerance."""
        return abs(self.digits - other.digits) <= tolerance * abs(self.digits)

    def decimal(self) -> Value:
        """Return the value without its closed form."""
        return Value(None, self.digits)

    def recognised(self) -> Value:
        """Return the value in closed form, if each part is a fraction or the square root of one."""
        if self.is_rational or self.has_letters:
            return self
        re, im = (_as_surd(part) for part in (self.digits.real, self.digits.imag))
        return self if re is None or im is None else Value(re + sympy.I * im, self.digits)

    def tidy(self) -> Value:
        """Return the value as it is best shown."""
        known = self.recognised()
        if known is not self or self.exact is None or self.is_rational:
            return known
        cancelled = self.is_real and closed.is_polar(self.exact)
        form = closed.tidy(closed.parts(self.exact)[0] if cancelled else self.exact)
        if form is None and self.has_letters:
            raise CourseError(_TOO_LONG)
        return Value(form, self.digits)


def integer(k: int) -> Value:
    """Return a whole number."""
    return Value(sympy.Integer(k))


def constant(expr: Expr) -> Value:
    """Return the value of an expression that a user wrote, which must be finite."""
    value = Value(expr)
    return value if value else ZERO


def chopped(digits: Any, size: Any = None) -> Any:
    """Drop a real or imaginary part that is only rounding beside numbers of 2^size."""
    if not digits:
        return MP.zero
    floor = (MP.mag(digits) if size is None else size) + MP.mag(NOISE)
    re, im = (x if x and MP.mag(x) > floor else MP.zero for x in (digits.real, digits.imag))
    return MP.mpc(re, im) if im else re


def _is_unwieldy(exact: Expr) -> bool:
    if exact.is_Rational:
        return exact.p.bit_length() + exact.q.bit_length() > _MOST_BITS
    terms = sympy.Add.make_args(exact)
    scales = (term.as_coeff_Mul(rational=True)[0] for term in terms)
    huge = any(_is_unwieldy(scale) for scale in scales)
    if not huge and len(terms) <= _MOST_TERMS:
        return False
    if exact.free_symbols and (huge or len(terms) > _MOST_TERMS_WITH_LETTERS):
        raise CourseError(_TOO_LONG)
    return not exact.free_symbols


@lru_cache(maxsize=1024)
def _digits(exact: Expr) -> Any:
    arbitrary = {
        letter: sympy.Rational(2**31 + crc32(letter.name.encode("utf-8")), 2**33 + 17)
        for letter in exact.free_symbols
    }
    found = exact.xreplace(arbitrary).evalf(MP.dps, maxn=2 * MP.dps).as_real_imag()
    if not all(part.is_Number and part.is_finite for part in found):
        raise CourseError("Part of the formula has no finite value. Look for a division by zero.")
    # A hidden zero, such as cos²(1) + sin²(1) - 1, comes back with no significant bits.
    re, im = (MP.mpf(x._mpf_) if x.is_Float and x._prec > 1 else MP.zero for x in found)
    return chopped(MP.mpc(re, im))


def _as_fraction(x: Any) -> sympy.Rational | None:
    if abs(x) > _LARGEST_RECOGNISED:
        return None
    near = Fraction(int(MP.ldexp(x, 256)), 2**256).limit_denominator(_LARGEST_RECOGNISED)
    if abs(x * near.denominator - near.numerator) > NOISE * abs(near.numerator):
        return None
    return sympy.Rational(near.numerator, near.denominator)


def _as_surd(x: Any) -> Expr | None:
    if (fraction := _as_fraction(x)) is not None:
        return fraction
    square = _as_fraction(x * x)
    return None if square is None else sympy.sqrt(square) * int(MP.sign(x))


ZERO, ONE, TWO, MINUS_ONE = map(integer, (0, 1, 2, -1))
J = Value(sympy.I, MP.j)
