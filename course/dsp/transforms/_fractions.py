"""Partial fractions in powers of z^-1, and the sequence that each stands for."""

from __future__ import annotations

from dataclasses import dataclass, replace
from math import factorial
from typing import Literal

import sympy

from course._errors import CourseError
from course.dsp.transforms import _polynomials as poly
from course.dsp.transforms._limits import MAX_ORDER_INVERTED_WITH_LETTERS, require
from course.dsp.transforms._polynomials import Polynomial
from course.dsp.transforms._ratio import Ratio, Reduced
from course.dsp.transforms._roc import Ring
from course.dsp.transforms._roots import Root, real_factors
from course.dsp.transforms._values import MP, ONE, TWO, ZERO, Value, integer
from course.dsp.transforms._waves import Side, Wave

_MOST_DIRECT_TERMS = 8
_FEWEST_SPLIT = 3  # direct terms, before a numerator with gaps is taken in groups instead
_MOST_GROUPS = 3
_MOST_DIGITS_LOST = 100
_MOST_EXACT_POLES = 4  # of a denominator with irrational coefficients; more give decimal residues

Method = Literal["proper", "divided", "grouped", "peeled"]


@dataclass(frozen=True)
class Fractions:
    """z^-delay times the sum of residues[k-1]/(1 - p z^-1)^k, for one pole p."""

    pole: Root
    residues: Polynomial
    side: Side
    delay: int

    def ratios(self) -> list[Ratio]:
        """Return each fraction, without the delay."""
        return [Ratio.of([c], ((self.pole.factor, k),)) for k, c in enumerate(self.residues, 1)]

    def wave(self) -> Wave:
        """Return the sequence: 1/(1 - p z^-1)^k stands for (n+1)...(n+k-1)/(k-1)! p^n u[n]."""
        polynomial: Polynomial = ()
        for k, residue in enumerate(self.residues):
            rising = poly.product(((integer(i), ONE), 1) for i in range(1, k + 1))
            polynomial = poly.add(polynomial, poly.scale(rising, residue / integer(factorial(k))))
        signed = polynomial if self.side == "right" else poly.scale(polynomial, -ONE)
        return Wave(poly.tidy(signed), self.pole.value, self.side, self.delay)

    def real_waves(self) -> list[Wave]:
        """Return this pole's sequence added to its conjugate's, as damped cosines."""
        wave = self.wave()
        radius, angle = self.pole.polar or (abs(wave.base), wave.base.angle())
        waves = []
        for k, c in enumerate(wave.polynomial):
            forms = [(c.real, ZERO), (c.imag, Value(sympy.pi / 2))]
            if c and not (c.has_letters or c.expr.has(sympy.sin, sympy.cos)):
                forms = [(abs(c), c.angle())]
            waves += [
                replace(wave, polynomial=(*(ZERO,) * k, (TWO * size).tidy()), base=radius,
                        frequency=angle, phase=phase)
                for size, phase in forms
                if size
            ]  # fmt: skip
        return waves


@dataclass(frozen=True)
class Group:
    """z^-delay b/a, with b of lower degree than a, and its fractions."""

    b: Polynomial
    delay: int
    fractions: tuple[Fractions, ...]


@dataclass(frozen=True)
class Expansion:
    """X(z) = z^-delay direct + the groups; `method` says how they were parted."""

    direct: Polynomial
    delay: int
    groups: tuple[Group, ...]
    method: Method


def expand(X: Reduced, ring: Ring) -> Expansion:
    """Return the partial fractions of X, in the form whose sequence is the simplest to read."""
    if not X.poles:
        return Expansion(X.b, X.delay, (), "divided")
    b, delay, order = X.b, X.delay, len(X.a) - 1
    tangled = len(X.poles) > 2 or any(pole.quadratic for pole in X.poles)
    if tangled and any(pole.value.has_letters for pole in X.poles):
        require(order, MAX_ORDER_INVERTED_WITH_LETTERS, "The number of poles, with letters,")
    if delay > 0 and delay + len(b) <= order:
        b, delay = poly.delayed(b, delay), 0
    excess = len(b) - order
    direct: Polynomial = ()
    method: Method
    if excess <= 0:
        method, parts = "proper", [(b, 0)]
    elif excess >= _FEWEST_SPLIT and (parts := _groups(b, order)):
        method = "grouped"
    elif excess > _MOST_DIRECT_TERMS and ring.right:
        _require_precision(ring, excess)
        direct, rest = poly.series(b, X.a, excess)
        method, parts = "peeled", [(rest, excess)]
    else:
        direct, rest = poly.divide(b, X.a)
        method, parts = "divided", [(rest, 0)]
    groups = (_group(poly.tidy(part), delay + shift, X, ring) for part, shift in parts)
    return Expansion(poly.tidy(direct), delay, tuple(groups), method)


def _groups(b: Polynomial, order: int) -> list[tuple[Polynomial, int]]:
    """Return a numerator as a few short, delayed pieces, or nothing if it has too many."""
    starts: list[int] = []
    for k, c in enumerate(b):
        if c and (not starts or k >= starts[-1] + order):
            starts.append(k)
    if len(starts) > _MOST_GROUPS:
        return []
    return [(poly.trimmed(b[k : k + order]), k) for k in starts]


def _require_precision(ring: Ring, length: int) -> None:
    """Refuse where left-sided terms and the first samples would cancel to nothing."""
    growth = max((MP.log10(abs(pole.value.digits)) for pole in ring.left), default=0)
    spread = growth - min(0, MP.log10(abs(ring.right[-1].value.digits)))
    if ring.left and length * spread > _MOST_DIGITS_LOST:
        raise CourseError(
            f"The numerator is too long for a two-sided ROC: terms would cancel to over "
            f"{_MOST_DIGITS_LOST} digits. Invert 1/a alone, and convolve its samples with b."
        )


def _group(b: Polynomial, delay: int, X: Reduced, ring: Ring) -> Group:
    found: list[Fractions] = []
    for pole in X.poles:
        side: Side = "left" if any(pole.value.equals(p.value) for p in ring.left) else "right"
        mirror = found[-1] if found and X.is_real and not X.has_letters else None
        if mirror and mirror.pole.value.digits == MP.conj(pole.value.digits):
            values = tuple(c.conjugate() for c in mirror.residues)
        else:
            values = residues(b, X, pole)
        found.append(Fractions(pole, values, side, delay))
    return Group(b, delay, tuple(found))


def residues(b: Polynomial, X: Reduced, pole: Root, advance: int = 0) -> Polynomial:
    """Return the numerators of z^advance b/a over (1 - p z^-1)^k, for k = 1 to the multiplicity.

    With v = 1 - p z^-1, they are the first terms of the power series of v^m b/a, backwards.
    Where the poles are formulas, b is divided by one factor of a at a time, which keeps them short.
    """
    m, at = pole.multiplicity, pole.value.reciprocal
    numeric = not (X.has_letters or all(c.is_rational for c in X.a))
    if numeric and len(X.a) - 1 > _MOST_EXACT_POLES and len(X.poles) > 2:
        at = at.decimal()
    quotient = poly.taylor(b, at, m)
    if all(c.is_rational for c in X.a) or any(p.value.exact is None for p in X.poles):
        below = [poly.scale(poly.taylor(X.a, at, 2 * m)[m:], (-pole.value) ** -m)]
    else:
        others = real_factors(other for other in X.poles if other is not pole)
        below = [poly.taylor(factor, at, m) for factor, power in others for _ in range(power)]
    for factor in below + [(at, ONE)] * advance:
        quotient, _ = poly.series(quotient, factor, m)
    return poly.tidy(c * (-at) ** i for i, c in enumerate(quotient))[::-1]


def shares(group: Group, real: bool) -> list[tuple[Fractions, list[Wave]]]:
    """Return each pole's waves. If X is real, one pole of a conjugate pair speaks for both."""
    found = []
    for part in group.fractions:
        pole = part.pole
        if not real or pole.value.is_real or (pole.value.has_letters and not pole.polar):
            found.append((part, [wave] if (wave := part.wave()).polynomial else []))
        elif pole.value.digits.imag > 0:
            found.append((part, part.real_waves()))
    return [(part, waves) for part, waves in found if waves]
