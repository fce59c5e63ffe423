"""A typed sequence, taken apart into impulses and waves.

Steps, impulses and |n| cut the n axis into stretches, on each of which the formula is smooth.
A short stretch is sampled. A long or endless one is multiplied out into waves.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from math import inf
from typing import Any

import sympy
from sympy import Abs, Expr, Heaviside, KroneckerDelta

from course._errors import CourseError
from course.dsp.transforms import _polynomials as poly
from course.dsp.transforms._limits import MAX_ORDER, MAX_SHIFT, MAX_TERMS, require
from course.dsp.transforms._reading import N
from course.dsp.transforms._values import MP, ONE, TWO, ZERO, Value, chopped, constant, integer
from course.dsp.transforms._waves import Side, Wave

_LONGEST_SAMPLED = 8
_LARGEST_EXPONENT = 10 * MAX_SHIFT
_CLASS = (
    "An endless sequence must be a sum of terms like n^k a^n cos(wn + φ), each switched on or off "
    "by steps; others have no rational transform."
)

Pieces = tuple[dict[int, Value], list[Wave]]


class _Unsupported(Exception):
    """A smooth part that is not a sum of waves."""


def pieces(terms: list[Expr]) -> Pieces:
    """Return the impulses and waves of a sum, term by term as it was typed where possible."""
    try:
        return _gathered(terms)
    except _Unsupported:
        pass
    try:  # The terms may still cancel outside a finite stretch.
        return _gathered([sympy.Add(*terms)])
    except _Unsupported as error:
        raise CourseError(str(error)) from None


def _gathered(terms: list[Expr]) -> Pieces:
    impulses: dict[int, Value] = {}
    waves: list[Wave] = []
    for term in terms:
        zero_powers = {p: KroneckerDelta(p.exp, 0) for p in term.atoms(sympy.Pow) if p.base == 0}
        for first, last, smooth in _joined(stretches(term.xreplace(zero_powers), -inf, inf)):
            samples, found = _on_stretch(smooth, first, last)
            for k, value in samples.items():
                impulses[k] = impulses.get(k, ZERO) + value
            waves += found
            require(len(waves), MAX_TERMS, "The number of terms")
    return {k: value for k, value in impulses.items() if value}, _like_terms_added(waves)


def stretches(x: Expr, first: Any, last: Any) -> Iterator[tuple[Any, Any, Expr]]:
    """Yield the first n, the last n and the formula of each stretch on which x is smooth."""
    kinds = (Heaviside, KroneckerDelta, Abs)
    switches = {s for s in x.atoms(*kinds) if s.has(N)}
    inner = {s: _line(s) for s in switches if not any(arg.has(*switches) for arg in s.args)}
    if not inner:
        yield first, last, x
        return
    cuts = sorted({k for s, line in inner.items() for k in _cuts(s, *line) if first < k <= last})
    for start, stop in zip([first, *cuts], [*cuts, last + 1], strict=True):
        probe = start if start > -inf else stop - 1 if stop < inf else 0
        settled = {s: _settled(s, *line, probe) for s, line in inner.items()}
        yield from stretches(x.xreplace(settled), start, stop - 1)


def _line(switch: Expr) -> tuple[Expr, Expr]:
    inside = (
        switch.args[0] - switch.args[1] if isinstance(switch, KroneckerDelta) else switch.args[0]
    )
    if letters := inside.free_symbols - {N}:
        raise CourseError(
            f"The letter {min(map(str, letters))} moves a step, an impulse or |...|, which it "
            "cannot do here. Put a number for it."
        )
    try:
        slope, offset = _linear(inside)
    except _Unsupported:
        slope = offset = sympy.nan
    if not (slope.is_real and offset.is_real and slope):
        raise CourseError("A step, an impulse or |...| must hold a line in n, as in u[2n - 3].")
    require(abs(float(offset / slope)), MAX_SHIFT, "The shift of a step or an impulse")
    return slope, offset


def _cuts(switch: Expr, slope: Expr, offset: Expr) -> list[int]:
    """Return each n at which the switch differs from what it was at n - 1."""
    up, down = int(sympy.ceiling(-offset / slope)), int(sympy.floor(-offset / slope))
    if isinstance(switch, KroneckerDelta):
        return [up, up + 1] if up == down else []
    return [up if slope > 0 or isinstance(switch, Abs) else down + 1]


def _settled(switch: Expr, slope: Expr, offset: Expr, n: int) -> Expr:
    height = slope * n + offset
    if isinstance(switch, Abs):
        return switch.args[0] * sympy.sign(height or slope)
    return sympy.Integer(bool(height >= 0 if isinstance(switch, Heaviside) else height == 0))


def _joined(found: Iterator[tuple[Any, Any, Expr]]) -> list[tuple[Any, Any, Expr]]:
    joined: list[tuple[Any, Any, Expr]] = []
    for first, last, x in found:
        if joined and joined[-1][2] == x:
            first = joined.pop()[0]
        joined.append((first, last, x))
    return [stretch for stretch in joined if stretch[2] != 0]


def _on_stretch(x: Expr, first: Any, last: Any) -> Pieces:
    finite = last - first < inf
    try:
        waves = _waves(x)
    except _Unsupported:
        if not finite:
            raise
        return {k: _sample(x, k) for k in range(first, last + 1)}, []
    if last - first < _LONGEST_SAMPLED:
        return {k: sum((w.sample(k) for w in waves), ZERO) for k in range(first, last + 1)}, []
    if finite:
        ends = [replace(w, polynomial=poly.scale(w.polynomial, -ONE)) for w in waves]
        return {}, _from(waves, "right", first) + _from(ends, "right", last + 1)
    if first == -inf and last == inf:
        return {}, _from(waves, "right", 0) + _from(waves, "left", 0)
    return {}, _from(waves, "right", first) if last == inf else _from(waves, "left", last + 1)


def _sample(x: Expr, k: int) -> Value:
    at = {N: sympy.Integer(k)}
    for part in sympy.postorder_traversal(x):
        if isinstance(part, sympy.Pow | sympy.exp | sympy.factorial) and part.args[-1].has(N):
            size = abs(constant(part.args[-1].xreplace(at)).digits)
            require(float(size), _LARGEST_EXPONENT, f"An exponent at n = {k}")
    value = x.xreplace(at)
    if value.has(sympy.nan, sympy.zoo, sympy.oo):
        raise CourseError(f"The sequence has no value at n = {k}. Look for a division by zero.")
    return constant(value)


def _from(waves: list[Wave], side: Side, delay: int) -> list[Wave]:
    """Write waves in n as waves in n - delay."""
    shift = integer(delay)
    return [
        Wave(
            poly.scale(poly.taylor(w.polynomial, shift, len(w.polynomial)), w.base**delay),
            w.base, side, delay, w.frequency, w.phase + w.frequency * shift,
        )
        for w in waves
    ]  # fmt: skip


def _waves(x: Expr) -> list[Wave]:
    """Multiply out a smooth formula."""
    if not x.has(N):
        return [Wave((value,), ONE)] if (value := constant(x)) else []
    if x == N:
        return [Wave((ZERO, ONE), ONE)]
    if x.is_Add:
        return _like_terms_added([wave for term in x.args for wave in _waves(term)])
    if x.is_Mul:
        return reduce(_multiplied, map(_waves, x.args))
    if isinstance(x, sympy.cos | sympy.sin):
        slope, offset = _linear(x.args[0], x)
        offset -= sympy.pi / 2 if isinstance(x, sympy.sin) else 0
        return _sinusoid(Wave((ONE,), ONE, frequency=constant(slope), phase=constant(offset)))
    if isinstance(x, sympy.cosh | sympy.sinh):
        return _waves(x.rewrite(sympy.exp))
    base, exponent = x.as_base_exp()
    if not base.has(N):
        slope, offset = _linear(exponent, x)
        return [Wave((constant(base**offset),), constant(base**slope))]
    if exponent.is_Integer and exponent > 1:
        require(int(exponent), MAX_ORDER, "The power of a term in n")
        return reduce(_multiplied, [_waves(base)] * int(exponent))
    raise _unsupported(x)


def _unsupported(x: Expr) -> _Unsupported:
    written = str(x).replace("**", "^")
    return _Unsupported(f"The factor {written:.60} is outside the supported class. {_CLASS}")


def _linear(x: Expr, whole: Expr | None = None) -> tuple[Expr, Expr]:
    slope = x.diff(N)
    if slope.has(N) or not x.is_polynomial(N):
        raise _unsupported(x if whole is None else whole)
    return slope, x.xreplace({N: sympy.S.Zero})


def _sinusoid(wave: Wave) -> list[Wave]:
    """Give a wave a positive frequency, or none if its cosine is only ±1 times a constant."""
    if not chopped(MP.sin(wave.frequency.digits), 0):
        polynomial = poly.scale(wave.polynomial, wave.phase.cos())
        base = wave.base * wave.frequency.cos().recognised()
        return [Wave(polynomial, base)] if polynomial else []
    frequency = wave.frequency
    if (
        frequency.expr.could_extract_minus_sign()
        if frequency.has_letters
        else frequency.digits.real < 0
    ):
        return [replace(wave, frequency=-frequency, phase=-wave.phase)]
    return [wave]


def _multiplied(these: list[Wave], those: list[Wave]) -> list[Wave]:
    require(len(these) * len(those), MAX_TERMS, "The number of terms")
    return _like_terms_added([wave for v in these for w in those for wave in _times(v, w)])


def _times(v: Wave, w: Wave) -> list[Wave]:
    """Multiply two waves: cos A cos B = (cos(A + B) + cos(A - B))/2."""
    require(len(v.polynomial) + len(w.polynomial) - 1, MAX_ORDER, "The order of a pole")
    polynomial, base = poly.multiply(v.polynomial, w.polynomial), v.base * w.base
    both = Wave(polynomial, base, frequency=v.frequency + w.frequency, phase=v.phase + w.phase)
    if not (v.frequency and w.frequency):
        return [both]
    both = replace(both, polynomial=poly.scale(polynomial, TWO.reciprocal))
    beat = replace(both, frequency=v.frequency - w.frequency, phase=v.phase - w.phase)
    return _sinusoid(both) + _sinusoid(beat)


def _like_terms_added(waves: list[Wave]) -> list[Wave]:
    distinct: list[Wave] = []
    for wave in waves:
        for k, other in enumerate(distinct):
            same_step = (wave.side, wave.delay) == (other.side, other.delay)
            if same_step and poly.same(wave.values[-3:], other.values[-3:]):
                distinct[k] = replace(other, polynomial=poly.add(other.polynomial, wave.polynomial))
                break
        else:
            distinct.append(wave)
    return [wave for wave in distinct if wave.polynomial]
