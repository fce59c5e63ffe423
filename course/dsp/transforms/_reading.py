"""What users give for X(z), or for a list of numbers, as exact values."""

from __future__ import annotations

import cmath
from collections.abc import Mapping, Sized
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from numbers import Rational
from typing import Any

import numpy as np
import sympy

from course._errors import CourseError
from course.dsp.formulas import Formula, _tree, parse, read_number
from course.dsp.formulas._exact import to_sympy
from course.dsp.transforms import _polynomials as poly
from course.dsp.transforms._floats import intended
from course.dsp.transforms._limits import MAX_ORDER, MAX_SPAN, require
from course.dsp.transforms._polynomials import Polynomial
from course.dsp.transforms._ratio import Ratio, Reduced, total
from course.dsp.transforms._roots import is_rounded, paired, real_factors
from course.dsp.transforms._values import MP, ONE, ZERO, Value, chopped, constant

N = sympy.Symbol("n", integer=True)

_FORMS = 'Give text such as "z/(z - 0.5)", a pair (b, a) of coefficient lists, or a DigitalFilter.'


@dataclass(frozen=True)
class Given:
    """X(z) as it was given: in LaTeX if it was typed, and whether it was written in decimals."""

    ratio: Ratio
    reduced: Reduced
    decimals: bool
    typed: str = ""
    lists: tuple[Polynomial, Polynomial] | None = None


def formula_of(source: Any) -> Formula:
    """Read text, a formula, or a SymPy expression."""
    return parse(source if isinstance(source, str) else str(source))


def is_formula(source: Any) -> bool:
    return isinstance(source, str | Formula | sympy.Expr)


def expression(node: _tree.Node) -> sympy.Expr:
    """Return a tree for SymPy, with n a whole number and other letters real."""
    real = {name: sympy.Symbol(name, real=True) for name in _tree.letters(node)}
    return to_sympy(node, real | {"n": N})


def plain_symbols(expr: sympy.Expr) -> sympy.Expr:
    """Drop the assumptions on letters, so that `subs("a", 2)` and `Symbol("a")` match them."""
    return expr.xreplace({letter: sympy.Symbol(letter.name) for letter in expr.free_symbols})


def read_values(numbers: Any, name: str) -> Polynomial:
    """Return a list of numbers exactly if all are short decimals or fractions, else as decimals."""
    items = _items(numbers, name)
    floats = {k: _finite(x, name) for k, x in enumerate(items) if not _is_exact(x)}
    meant = {k: (intended(x.real), intended(x.imag)) for k, x in floats.items()}
    exact = all(None not in parts for parts in meant.values())

    def value(k: int) -> Value:
        if k not in floats:
            return _exact_value(items[k], name)
        if exact:
            return constant(sympy.Rational(meant[k][0]) + sympy.I * sympy.Rational(meant[k][1]))
        return _decimal(floats[k])

    return tuple(map(value, range(len(items))))


def in_decimals(*lists: Any) -> bool:
    """Say whether numbers were written as decimals, and so are best shown that way."""
    items = [x for numbers in lists for x in _items(numbers, "")]
    floats = [x for x in items if isinstance(x, float | np.floating) and x % 1]
    typed = any(isinstance(x, str) and "." in x for x in items)
    return typed or (bool(floats) and all(float(f"{x:.12g}") == round(x, 14) for x in floats))


def _items(numbers: Any, name: str) -> list[Any]:
    if isinstance(numbers, np.ndarray) and numbers.ndim == 0:
        return [numbers.item()]
    if isinstance(numbers, Mapping | set | bytes) or numbers is None:
        raise CourseError(f"{name} must be a list of numbers, such as [1, -0.5].")
    if isinstance(numbers, str) or not isinstance(numbers, Sized):
        return [numbers]
    require(len(numbers), MAX_SPAN, f"The length of {name}")
    return list(numbers)  # type: ignore[call-overload]


def _is_exact(x: Any) -> bool:
    return isinstance(x, Rational) or is_formula(x)


def _finite(x: Any, name: str) -> complex:
    try:
        number = read_number(float(str(x)) if isinstance(x, np.float32) else x)
    except CourseError:
        number = cmath.nan
    if not cmath.isfinite(number):
        raise CourseError(f"{name} must be a flat list of finite numbers, but holds {x!r:.40}.")
    return number


def _exact_value(x: Any, name: str) -> Value:
    if isinstance(x, Rational):
        return Value(sympy.Rational(Fraction(int(x.numerator), int(x.denominator))))
    formula = formula_of(x)
    if formula.letters & {"n", "z"}:
        raise CourseError(f"{name} must be a list of constants, but holds {formula.text:.40}.")
    return constant(expression(formula._root))


def _decimal(x: complex) -> Value:
    return Value(None, chopped(MP.mpc(x))) if x else ZERO


def read_rational(X: Any) -> Given:
    """Read X(z) from a formula, a pair (b, a), or a digital filter."""
    if is_formula(X):
        formula = formula_of(X)
        if "n" in formula.letters or ("s" in formula.letters and "z" not in formula.letters):
            raise CourseError(
                "X(z) must be a formula in z, such as z/(z - 0.5). For a sequence in n, use "
                "ztransform; for an analog H(s), use discretize."
            )
        ratio = _rational(formula._root).with_real_factors()
        return Given(ratio, ratio.reduced(), "." in formula.text, formula.latex)
    if all(hasattr(X, name) for name in ("b", "a", "zeros", "poles")):
        return _of_filter(X)
    if not isinstance(X, tuple | list | np.ndarray) or len(X) != 2:
        raise CourseError(f"This is not a z-transform. {_FORMS}")
    if not any(isinstance(part, Sized) for part in X):
        raise CourseError(
            "Two lone numbers could be two samples, or a numerator and a denominator. "
            f"For samples, write ([{X[0]}, {X[1]}], [1])."
        )
    b, a = read_values(X[0], "b"), read_values(X[1], "a")
    ratio = quotient(b, a)
    return Given(ratio, ratio.reduced(), in_decimals(*X), lists=(b, a))


def quotient(b: Polynomial, a: Polynomial) -> Ratio:
    """Return b/a."""
    if not b:
        raise CourseError("b is empty. Give at least one coefficient, such as [1].")
    if not any(a):
        raise CourseError("The denominator is zero. Give a nonzero coefficient in a, such as [1].")
    return Ratio.of(b) * Ratio.of(a).reciprocal()


def _of_filter(H: Any) -> Given:
    """Take a filter's own poles and zeros, since its coefficients may have lost them."""
    b, a = read_values(H.b, "b"), read_values(H.a, "a")
    ratio = quotient(b, a)
    if not is_rounded(a) or not ratio.b:
        return Given(ratio, ratio.reduced(), in_decimals(H.b, H.a))
    real = all(c.is_real for c in b + a)
    poles, zeros = (
        paired([(_decimal(root), 1) for root in found if root], real, 1e-14)
        for found in (H.poles, H.zeros)
    )
    top = ratio.b
    if len(zeros) == len(top) - 1 <= MAX_ORDER:
        top = poly.scale(poly.product(real_factors(zeros)), top[0])
    ratio = Ratio(top, tuple(real_factors(poles)), ratio.delay)
    return Given(ratio, ratio.reduced(poles), True)


def _rational(node: _tree.Node, power: int = 1) -> Ratio:
    """Return a tree, to a whole power. Powers go inside products, to keep the typed factors."""
    if "z" not in _tree.letters(node):
        return _raised(Ratio.of([constant(expression(node))]), power)
    match node:
        case _tree.Name():
            return Ratio((ONE,), delay=-power)
        case _tree.Sum(terms):
            return _raised(total(map(_rational, terms)), power)
        case _tree.Product(factors):
            return reduce(Ratio.__mul__, (_rational(factor, power) for factor in factors))
        case _tree.Power(base, exponent) if (k := expression(exponent)).is_Integer:
            return _rational(base, power * int(k))
    raise CourseError(
        "X(z) must be a ratio of polynomials in z: every power of z must be a whole number, "
        "written as a number, and z cannot stand inside a function or an exponent."
    )


def _raised(ratio: Ratio, power: int) -> Ratio:
    if power < 0 and not ratio.b:
        raise CourseError("X(z) divides by zero. Check its denominator.")
    base = ratio.reciprocal() if power < 0 else ratio
    if abs(power) > 1 and len(base.b) > 1:
        require(abs(power) * (len(base.b) - 1), 4 * MAX_ORDER, "The degree of a bracket's power")
    return reduce(Ratio.__mul__, [base] * abs(power), Ratio((ONE,)))
