"""A filter taken apart into sections, their coefficients rounded, and the filter put together."""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from itertools import combinations
from math import frexp, ldexp
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike

from course._errors import CourseError
from course.dsp.filters import DigitalFilter
from course.dsp.filters._fractions import partial_fractions
from course.dsp.filters._input import real_if_possible
from course.dsp.filters._roots import estimates, paired, polished
from course.dsp.structures._layouts import Coefficients, Section

_NOISE = 1e-14
_MOST_POLISHED = 60


def section(b: ArrayLike, a: ArrayLike = 1) -> Section:
    """Return a section without zeros at the ends of its coefficients."""
    top, bottom = (real_if_possible(np.trim_zeros(np.atleast_1d(p), "b") + 0.0) for p in (b, a))
    return Section(tuple(top.tolist()) or (0.0,), tuple(bottom.tolist()))


def _tidied(computed: np.ndarray) -> np.ndarray:
    """Restore the exact 1, -1 and 0 that finding roots has blurred, which cost no multiplier."""
    p = np.where(
        np.abs(np.abs(computed.real) - 1) + np.abs(computed.imag) < _NOISE,
        np.sign(computed.real),
        computed,
    )
    if len(p) == 3 and abs(p[1]) ** 2 < _NOISE**2 * abs(p[0] * p[2]):
        p[1] = 0
    return p


def in_cascade(H: DigitalFilter) -> tuple[complex, tuple[Section, ...]]:
    """Return one gain, and sections whose numerators begin with 1."""
    if not H.gain:
        return 0.0, ()
    leading = [row[np.flatnonzero(row[:3])[0]] for row in H.sos]
    sections = [
        section(_tidied(row[:3] / first), _tidied(row[3:]))
        for row, first in zip(H.sos, leading, strict=True)
    ]
    return H.gain, tuple(s for s in _fewest_delays(sections) if s.order)


def _fewest_delays(sections: list[Section]) -> list[Section]:
    """Swap numerators where that saves a delay, as it does when the order is odd."""
    for i, j in combinations(range(len(sections)), 2):
        (b1, a1), (b2, a2) = sections[i], sections[j]
        swapped = Section(b2, a1), Section(b1, a2)
        if swapped[0].order + swapped[1].order < sections[i].order + sections[j].order:
            sections[i], sections[j] = swapped
    return sections


class Expansion(NamedTuple):
    """H(z) as direct terms plus, for each pole, residues r[m] of z^-m / (1 - pole z^-1)^(m+1)."""

    direct: np.ndarray
    residues: dict[complex, list[complex]]


def expansion(H: DigitalFilter) -> Expansion:
    """Expand H(z)/z, whose pole at the origin gives the direct terms."""
    if H.is_fir:
        return Expansion(H.b, {})
    residues: dict[complex, list[complex]] = {}
    try:
        for residue, pole, _ in partial_fractions(
            H.zeros.tolist(), [*H.poles.tolist(), 0j], H.gain
        ):
            residues.setdefault(pole, []).append(residue)
        finite = all(np.isfinite(values).all() for values in residues.values())
    except OverflowError:
        finite = False
    if not finite:
        raise CourseError("This filter's residues are too large for floating point. Use a cascade.")
    direct = np.array(residues.pop(0j))
    kept = sorted((p for p in residues if not H.is_real or p.imag >= 0), key=lambda p: -abs(p))
    return Expansion(direct.real if H.is_real else direct, {p: residues[p] for p in kept})


def pole_section(pole: complex, residues: Sequence[complex], real: bool) -> Section:
    """Return one pole's terms over a common denominator, with its conjugate's if it has one."""
    b, a = np.zeros(0, complex), np.ones(1, complex)
    for residue in residues:
        b = np.append(b, residue) - pole * np.append(0, b)
        a = np.convolve(a, [1, -pole])
    if real and pole.imag:
        b, a = 2 * np.convolve(b, a.conj()), np.convolve(a, a.conj())
    size = np.abs(b)
    b, a = (b.real, a.real) if real else (b, a)
    return section(_tidied(np.where(np.abs(b) < _NOISE * size, 0, b)), _tidied(a))


def in_parallel(H: DigitalFilter) -> tuple[Section, ...]:
    """Return the direct terms, if any, then a section for each real pole or conjugate pair."""
    direct, residues = expansion(H)
    poles = [pole_section(pole, values, H.is_real) for pole, values in residues.items()]
    return tuple([section(_tidied(direct))] if direct.any() or not poles else []) + tuple(poles)


def round_to(values: Coefficients, bits: int, *, shift: bool) -> Coefficients:
    """Round to `bits` binary places; with `shift`, after doubling until the largest reaches 1/2."""
    places = bits - (min(frexp(max(map(abs, values)))[1], 0) if shift else 0)

    def nearest(x: float) -> float:
        return x if abs(x) >= 2.0**53 else ldexp(round(ldexp(x, places)), -places)

    return tuple(
        complex(nearest(v.real), nearest(v.imag)) if v.imag else nearest(v.real) for v in values
    )


def product(gain: complex, sections: Sequence[Section]) -> DigitalFilter:
    """Return the filter that a cascade makes."""
    rows = [[*s.b, 0, 0][:3] + [*s.a, 0, 0][:3] for s in sections]
    return DigitalFilter.from_sos([[gain, 0, 0, 1, 0, 0], *rows])


def total(sections: Sequence[Section]) -> DigitalFilter:
    """Return the filter that sections in parallel make."""
    parts = [DigitalFilter(*s) for s in sections]
    if len(parts) == 1:
        return parts[0]
    exact = all(part.is_real for part in parts)

    def numbers(p: Coefficients) -> Any:
        return np.array([Fraction(c.real) for c in p] if exact else p)

    # In a narrow band the terms cancel to many digits, so they are added exactly.
    bottoms = [numbers(s.a) for s in sections]
    terms = [
        reduce(np.convolve, bottoms[:i] + bottoms[i + 1 :], numbers(s.b))
        for i, s in enumerate(sections)
    ]
    b, a = reduce(polynomial.polyadd, terms), reduce(np.convolve, bottoms)
    top = np.trim_zeros(b, "f")
    if not exact or not 0 < len(top) <= _MOST_POLISHED:
        return DigitalFilter(b, a)
    zeros = paired(polished([(c, Fraction()) for c in top], estimates(top.astype(float))))
    poles = np.concatenate([DigitalFilter(1, s.a).poles for s in sections])
    return DigitalFilter.from_zpk(
        np.append(zeros, np.zeros(max(len(a) - len(b), 0))),
        np.append(poles, np.zeros(max(len(b) - len(a), 0))),
        top[0],
    )
