"""The roots in z of a polynomial in z^-1, with their multiplicities.

Multiplicity is settled before any root is located, by square-free factorisation, so a repeated
root is never mistaken for close ones, nor close ones for a repeated root.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
import sympy

from course._errors import CourseError
from course.dsp.transforms import _closed_forms as closed
from course.dsp.transforms import _polynomials as poly
from course.dsp.transforms._floats import repeated_roots
from course.dsp.transforms._limits import MAX_ORDER, MAX_ORDER_WITH_LETTERS
from course.dsp.transforms._polynomials import Polynomial
from course.dsp.transforms._values import MP, NOISE, ONE, TWO, J, Value, chopped

ROUNDING = 1e-12  # how far apart two roots of floating-point coefficients may be, yet be the same

_W = sympy.Dummy("w")
_LARGEST_FACTORED = 24
_MOST_OPERATIONS = 200


@dataclass(frozen=True)
class Root:
    """A root. `quadratic` is the factor that it shares with its partner, if it is one of a pair."""

    value: Value
    multiplicity: int = 1
    quadratic: Polynomial = ()
    polar: tuple[Value, Value] | None = None

    @property
    def factor(self) -> Polynomial:
        """1 - p z^-1."""
        return ONE, -self.value

    @property
    def radius(self) -> Value:
        return abs(self.polar[0] if self.polar else self.value)


def roots(p: Polynomial) -> list[Root]:
    """Return the roots of p[0] + p[1] z^-1 + ..., whose first and last coefficients are not 0."""
    p = poly.scale(p, p[0].reciprocal)
    if len(p) < 2:
        return []
    if is_rounded(p):
        return _of_rounded(p)
    return [
        replace(root, multiplicity=multiplicity)
        for factor, multiplicity in _factors(p)
        for root in _of_square_free(poly.scale(factor, factor[0].reciprocal))
    ]


def is_rounded(p: Polynomial) -> bool:
    """Say whether any coefficient is only a decimal."""
    return any(c.exact is None for c in p) and not any(c.has_letters for c in p)


def merged(found: Iterable[Root], tolerance: Any = NOISE) -> tuple[Root, ...]:
    """Join equal roots, and sort from the origin outwards."""
    distinct: list[Root] = []
    for root in found:
        for k, other in enumerate(distinct):
            if root.value.equals(other.value, tolerance):
                better = root if other.value.exact is None else other
                distinct[k] = replace(better, multiplicity=other.multiplicity + root.multiplicity)
                break
        else:
            distinct.append(root)
    return tuple(sorted(distinct, key=_place))


def _place(root: Root) -> tuple[float, float, float]:
    angle = float(MP.arg(root.value.digits))
    return float(abs(root.value.digits)), abs(angle), -angle


def real_factors(found: Iterable[Root]) -> list[tuple[Polynomial, int]]:
    """Return the factors of these roots, with partners joined into their quadratic."""
    factors, waiting = [], list(found)
    while waiting:
        root = waiting.pop(0)
        partners = [
            other
            for other in waiting
            if root.quadratic
            and other.multiplicity == root.multiplicity
            and poly.same(other.quadratic, root.quadratic)
        ]
        if partners:
            waiting.remove(partners[0])
        factors.append((root.quadratic if partners else root.factor, root.multiplicity))
    return factors


def _factors(p: Polynomial) -> list[tuple[Polynomial, int]]:
    """Return square-free factors, irreducible ones where that is cheap."""
    if len(p) == 2:
        return [(p, 1)]
    if all(c.is_rational for c in p):
        whole = sympy.Poly([c.exact for c in reversed(p)], _W, domain=sympy.QQ)
        _, found = whole.factor_list() if len(p) <= _LARGEST_FACTORED + 1 else whole.sqf_list()
        return [(_coefficients(factor), power) for factor, power in found]
    if len(p) <= MAX_ORDER_WITH_LETTERS + 1 and (found := _factors_with_symbols(p)):
        return [(part, m * power) for factor, power in found for part, m in _square_free(factor)]
    return _square_free(p)


def _coefficients(p: sympy.Poly) -> Polynomial:
    return tuple(Value(c) for c in reversed(p.all_coeffs()))


def _factors_with_symbols(p: Polynomial) -> list[tuple[Polynomial, int]]:
    whole = sympy.Add(*(c.expr * _W**k for k, c in enumerate(p)))
    if sympy.count_ops(whole) > _MOST_OPERATIONS or whole.has(sympy.I, sympy.Float):
        return []
    powers = (part.as_base_exp() for part in sympy.Mul.make_args(closed.factored(whole)))
    return [(_coefficients(sympy.Poly(f, _W)), int(power)) for f, power in powers if f.has(_W)]


def _square_free(p: Polynomial) -> list[tuple[Polynomial, int]]:
    """Split by multiplicity with Euclid's algorithm on the digits."""
    if any(c.has_letters for c in p) or len(p) > MAX_ORDER + 1:
        return [(p, 1)]
    chain = [tuple(c.decimal() for c in p)]
    while len(chain[-1]) > 1:
        chain.append(_common_factor(chain[-1], poly.derivative(chain[-1])))
    if len(chain) == 2:
        return [(p, 1)]
    at_least = [poly.divide(f, g)[0] for f, g in pairwise(chain)] + [(ONE,)]
    exactly = (poly.divide(f, g)[0] for f, g in pairwise(at_least))
    return [(f, m) for m, f in enumerate(exactly, 1) if len(f) > 1]


def _common_factor(p: Polynomial, q: Polynomial) -> Polynomial:
    while q:
        p, q = q, poly.divide(p, q)[1]
    return p


def _of_square_free(p: Polynomial) -> list[Root]:
    if len(p) == 2:
        return [Root((-p[1]).tidy())]
    if len(p) == 3 and not is_rounded(p) and (pair := _of_quadratic(p)):
        return pair
    if any(c.has_letters for c in p):
        raise CourseError(
            f"A factor of degree {len(p) - 1} with letters in it has no roots that can be "
            "written down. Put numbers for the letters, or type it as a product of factors."
        )
    located = [(Value(None, digits).recognised(), 1) for digits in _locate(p)]
    return paired(located, real=all(c.is_real for c in p))


def _of_quadratic(p: Polynomial) -> list[Root]:
    """Solve 1 + p1 z^-1 + p2 z^-2 in closed form, or return nothing if that would not help."""
    summands = [Value(term) for term in sympy.Add.make_args(-p[1].expr)]
    if len(summands) == 2 and (summands[0] * summands[1]).equals(p[2]) and summands[0].is_real:
        return [Root(summand) for summand in summands]
    centre, radius = -p[1] / TWO, Value(closed.square_root(p[2].expr))
    angle = _angle_with_cosine((centre / radius).tidy())
    if angle is not None:
        offset = J * radius * Value(sympy.sin(angle.expr))
    else:
        gap = (centre * centre - p[2]).tidy()
        if gap.exact is None or not (gap.has_letters or gap.is_rational or centre.is_rational):
            return []
        if not gap.has_letters and not gap.is_real:
            return []
        turn = J if gap.is_real and gap.expr.is_nonpositive else ONE
        offset = turn * Value(closed.square_root((gap * turn * turn).expr))
    first, second = (centre + offset).tidy(), (centre - offset).tidy()
    if angle is not None and radius.is_real:
        return [Root(first, 1, p, (radius, angle)), Root(second, 1, p, (radius, -angle))]
    return [Root(first, 1, p), Root(second, 1, p)]


def _angle_with_cosine(cosine: Value) -> Value | None:
    """Return θ, if the value is written as ±cos θ or ±sin θ or is the cosine of a part of π."""
    if not cosine.has_letters and cosine.is_real and abs(cosine.digits) < 1:
        angle = Value(None, MP.expj(MP.acos(cosine.digits))).angle()
        if angle.exact is not None:
            return angle
    sign, call = cosine.expr.as_coeff_Mul()
    if abs(sign) != 1 or not isinstance(call, sympy.cos | sympy.sin):
        return None
    theta = call.args[0] if isinstance(call, sympy.cos) else sympy.pi / 2 - call.args[0]
    angle = Value(theta if sign == 1 else sympy.pi - theta)
    if angle.has_letters or not angle.is_real:
        return angle if angle.is_real else None
    return abs(angle - Value(2 * sympy.pi * int(MP.nint(angle.digits / (2 * MP.pi)))))


def _of_rounded(p: Polynomial) -> list[Root]:
    real = all(c.is_real for c in p)
    floats = np.array([complex(c) for c in p])
    if 2 < len(p) <= MAX_ORDER + 1 and (found := repeated_roots(floats.real if real else floats)):
        return paired([(Value(None, MP.mpc(root)), m) for root, m in found], real, 1e-9)
    located = [(Value(None, digits), m) for f, m in _square_free(p) for digits in _locate(f)]
    return paired(located, real)


def paired(found: list[tuple[Value, int]], real: bool, tolerance: Any = NOISE) -> list[Root]:
    """Return the roots; those of a real polynomial are made real, or exactly conjugate."""
    if not real:
        return [Root(value, m) for value, m in found]
    result = []
    for value, m in found:
        if abs(value.digits.imag) <= tolerance * abs(value.digits):
            result.append(Root(value.real, m))
        elif value.digits.imag > 0:
            quadratic = (ONE, -TWO * value.real, value.real**2 + value.imag**2)
            result += [Root(value, m, quadratic), Root(value.conjugate(), m, quadratic)]
    return result


def _locate(p: Polynomial) -> list[Any]:
    """Return the digits of simple roots: all 200 for a possible denominator, else a float's."""
    degree = len(p) - 1
    size = MP.root(abs(p[-1].digits / p[0].digits), degree)
    scaled = [c.digits / p[0].digits / size**k for k, c in enumerate(p)]
    floats = np.array([complex(c) for c in scaled])
    too_wide = CourseError("The coefficients differ too much in size for the roots to be located.")
    if not np.isfinite(floats).all():
        raise too_wide
    rough = np.roots(floats if floats.imag.any() else floats.real)
    if degree > MAX_ORDER:
        return [chopped(size * MP.mpc(root)) for root in rough]
    # The nudge lets two real guesses become a complex pair, and parts equal ones.
    guesses = [
        MP.mpc(root + 1e-13 * (abs(root) or 1) * 1j ** (0.7 * k + 0.3))
        for k, root in enumerate(rough)
    ]
    try:
        found = MP.polyroots(scaled, maxsteps=150, extraprec=300, roots_init=guesses)
    except MP.NoConvergence:
        raise too_wide from None
    return [chopped(size * root) for root in found]
