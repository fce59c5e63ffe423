"""Exact numbers, and the formulas made of them, as text.

One piece of text serves as the key, as the statement once typeset, and as the input from which
the library works the solution.
"""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import reduce
from math import inf
from typing import Any

import numpy as np

from course._errors import CourseError
from course.dsp.formulas import parse
from course.marking._filters import typed_sum
from course.marking._rational import Rational
from course.marking._typed import written
from course.problems import Given

RIGHT, LEFT = "u[n]", "u[-n-1]"
#: Poles that are pleasant by hand, as `Given` numbers.
INSIDE = ("1/2", "1/3", "1/4", "2/3", "3/4", "-1/2", "-1/3", "-1/4", "-2/3", "-3/4")
OUTSIDE = ("3/2", "2", "3", "4", "-3/2", "-2", "-3")

_FRACTION = re.compile(r"-?[0-9]{1,4}(/[1-9][0-9]{0,2})?")


def rational(low: float, high: float) -> Any:
    """Return a `Given` number or fraction, of either sign, whose size is from `low` to `high`."""

    def allows(x: Any) -> bool:
        if type(x) is str and _FRACTION.fullmatch(x):
            return low <= abs(Fraction(x)) <= high
        return type(x) in (int, float) and low <= abs(x) <= high and round(x, 3) == x

    wanted = 'a number of up to three decimal places, or a fraction such as "-1/3",'
    return Given(f"{wanted} of size {low:g} to {high:g}", allows)


POLE, WEIGHT, COEFFICIENT = rational(0.1, 10), rational(0.01, 100), rational(0, 1000)


def exact(value: Any) -> Any:
    """Return a `Fraction` for a given number, or for a float that is one; others as they are.

    >>> exact("-1/3"), exact(0.75 + 0j), exact(1j)
    (Fraction(-1, 3), Fraction(3, 4), 1j)
    """
    if isinstance(value, str | int | Fraction):
        return Fraction(value)
    number = complex(value)
    if number.imag:
        return number
    near = Fraction(number.real).limit_denominator(1000)
    return near if abs(near - number.real) <= 1e-12 * abs(number.real) else number.real


def by_size(poles: Iterable[Any]) -> list[Any]:
    """Return exact poles, the one nearest the origin first."""
    return sorted(map(exact, poles), key=abs)


def require_apart(poles: Iterable[Any]) -> None:
    """Raise unless two poles lie on circles that are clearly different."""
    near, far = by_size(poles)
    if abs(far) < 1.1 * abs(near):
        raise CourseError("Make the two poles differ in size by a tenth or more.")


def ring(poles: Iterable[Any], right_sided: int) -> tuple[float, float]:
    """Return the ROC that lies outside that many poles, not counting any at the origin.

    >>> ring([2, 0, -0.5], 1)
    (0.5, 2.0)
    """
    radii = [0.0, *sorted(float(abs(pole)) for pole in poles if pole), inf]
    return radii[right_sided], radii[right_sided + 1]


def expanded(roots: Iterable[Any]) -> np.ndarray:
    """Return the coefficients of the product of the factors 1 - root z^-1."""
    return reduce(np.convolve, ([1, -exact(root)] for root in roots), np.array([Fraction(1)]))


def total(terms: Iterable[tuple[Any, str]]) -> str:
    """Return the sum of `coefficient * symbol`."""
    coefficients, symbols = zip(*terms, strict=True)
    return typed_sum(np.array([*map(exact, coefficients)], dtype=object), list(symbols)) or "0"


def power_of_z(exponent: int) -> str:
    """Return a power of z; the zeroth is empty, ready to follow a coefficient."""
    return {0: "", 1: "z"}.get(exponent, f"z^{exponent}")


def polynomial(coefficients: Iterable[Any], first: int = 0) -> str:
    """Return a sum of falling powers of z, from the power `first`.

    >>> polynomial([1, "-1/2", 0, 2])
    '1 - (1/2) z^-1 + 2 z^-3'
    """
    return total((c, power_of_z(first - k)) for k, c in enumerate(coefficients))


def ratio(b: Sequence[Any], a: Sequence[Any]) -> str:
    """Return a ratio of polynomials in z^-1."""
    return f"({polynomial(b)})/({polynomial(a)})"


def pair(b: Iterable[Any], a: Iterable[Any], advance: int = 0) -> dict[str, list]:
    """Return z^advance b/a as a key, which is quicker to read than a formula."""
    return {
        "b": [0] * -advance + [complex(exact(c)) for c in b],
        "a": [0] * advance + [complex(exact(c)) for c in a],
    }


def key_for(X: Rational, delay: int = 0) -> dict[str, list]:
    """Return z^-delay X(z) as a key."""
    return pair(X.b, X.a, X.advance - delay)


def reversed_in_time(X: Rational) -> Rational:
    """Return X(1/z)."""
    return Rational.of(X.b[::-1], X.a[::-1], len(X.b) - len(X.a) - X.advance)


def factor(pole: Any) -> str:
    """Return 1 - pole z^-1, in brackets."""
    return f"({polynomial([1, -exact(pole)])})"


def exponential(base: Any, step: str = RIGHT) -> str:
    """Return base^n times a step.

    >>> exponential("-1/2", LEFT), exponential(1)
    ('(-1/2)^n u[-n-1]', 'u[n]')
    """
    return step if exact(base) == 1 else f"({written(exact(base))})^n {step}".strip()


def tex(formula: Any) -> str:
    """Return a typed formula, or a number, as LaTeX."""
    return parse(formula if isinstance(formula, str) else written(exact(formula))).latex


def display(left: str, formula: str) -> str:
    """Return an equation as a paragraph of its own."""
    return f"\n\n$$\n{left} = {tex(formula)}\n$$\n\n"


def region_tex(roc: Sequence[float]) -> str:
    """Return an ROC as an inequality in LaTeX."""
    inner, outer = roc
    if outer == inf:
        return rf"\lvert z\rvert > {tex(inner)}"
    return f"{tex(inner)} < " * bool(inner) + rf"\lvert z\rvert < {tex(outer)}"
