"""Impulse invariance: the filter whose impulse response is samples of an analog one's.

The numerator is what is left when partial fractions nearly cancel, and for a small T or a high
order that is less than their rounding error. The sum is tried in floats, with a bound on its
error, and is done again with enough digits whenever that bound is poor.
"""

import cmath
from collections.abc import Callable
from fractions import Fraction
from math import factorial
from typing import Any

import numpy as np

from course._errors import CourseError
from course.dsp.filters._base import Factors
from course.dsp.filters._fractions import partial_fractions
from course.dsp.filters._roots import EPS, estimates, is_symmetric, paired, polished, sensitivity
from course.dsp.iir._bands import check_gain, scaled

MAX_SAMPLED_POLES = 48
_ACCURACY = 1e-8


def sample(analog: Factors, T: float) -> Factors:
    """Return the filter h[n] = T h_a(nT). An impulse in h_a(t) is kept as one in h[n]."""
    if len(analog.poles) > MAX_SAMPLED_POLES:
        raise CourseError(
            f"The analog filter has {len(analog.poles)} poles, and impulse invariance takes at "
            f"most {MAX_SAMPLED_POLES}. Use the bilinear map, or a lower order."
        )
    zeros, poles, gain = scaled(analog, T)
    if np.maximum(poles.real, 0).sum() > 600:
        raise CourseError(
            "The analog filter is unstable, and grows beyond floating point within a few samples. "
            "Check the signs of its denominator, or use a smaller T."
        )
    real = is_symmetric(zeros) and is_symmetric(poles)
    found, lead = _in_floats(zeros, poles, real) or _in_many_digits(zeros, poles, real)
    if gain and lead:
        check_gain(gain * lead)
    return Factors(paired(found) if real else found, np.exp(poles), gain * lead)


def _numerator(zeros: list, poles: list, exp: Callable[[Any], Any]) -> tuple[list, list]:
    """Return b = a * h for T = 1 and unit gain, and the partial fractions."""
    N, excess = len(poles), len(poles) - len(zeros)
    images = {pole: exp(pole) for pole in poles}
    terms = partial_fractions(zeros, poles, 1 + 0 * poles[0])
    h: list[Any] = [0] * N
    for residue, pole, m in terms:
        term, image = residue / factorial(m - 1), images[pole]
        for n in range(N):
            h[n] += term if m == 1 else term * n ** (m - 1)
            term *= image
    # The initial-value theorem gives h[0] without rounding error.
    h[0] = 1 + h[0] if excess == 0 else int(excess == 1)
    last = int(excess == 0)
    for pole in poles:
        image = images[pole]
        last *= -image
        for n in range(N - 1, 0, -1):
            h[n] -= image * h[n - 1]
    return [*h, last], terms


def _in_floats(zeros: np.ndarray, poles: np.ndarray, real: bool) -> tuple[np.ndarray, Any] | None:
    """Return the numerator's roots and leading coefficient, or None if they cannot be trusted."""
    N = len(poles)
    values, terms = _numerator(zeros.tolist(), poles.tolist(), cmath.exp)
    b = np.array(values, complex).real if real else np.array(values, complex)
    n, images = np.arange(N), np.exp(poles)
    with np.errstate(all="ignore"):
        residues, points, powers = (
            np.array(column)[:, None] for column in zip(*terms, strict=True)
        )
        sizes = (np.abs(residues) * (1.0 * n) ** (powers - 1) * np.exp(points.real * n)).sum(axis=0)
        noise = EPS * np.convolve(sizes, np.poly(-np.abs(images)))[:N]
        first = int(N - len(zeros) > 1)
        error = (noise[first:] / np.abs(b[first:N])).max()
        # The same noise must be small beside the numerator where the filter resonates.
        at_poles = np.abs(np.polyval(b, np.exp(1j * poles.imag))).min()
        if not (error < _ACCURACY and noise.sum() < _ACCURACY * at_poles):
            return None
    p = np.trim_zeros(b)
    found = estimates(p)
    if error * sensitivity(p, found) > 100 * _ACCURACY:
        return None
    return np.append(found, np.zeros(N - first - len(found))), p[0].item()


def _in_many_digits(zeros: np.ndarray, poles: np.ndarray, real: bool) -> tuple[np.ndarray, Any]:
    from course.dsp.filters._precise import context

    # Residues are as large as the reciprocals of the distances between poles.
    distances = np.abs(poles[:, None] - np.concatenate([poles, zeros]))
    closest = np.where(distances > 0, distances, distances[distances > 0].min(initial=1))
    lost = int(np.abs(np.log2(closest)).sum(axis=1).max())
    mp = context(64 * (3 + (2 * lost + 12 * len(poles)) // 64))
    values, _ = _numerator([mp.mpc(z) for z in zeros], [mp.mpc(p) for p in poles], mp.exp)
    b = [mp.mpc(mp.re(value) if real else value) for value in values]
    largest = max(map(abs, b))
    kept = [k for k, value in enumerate(b) if abs(value) > max(1e-200 * largest, 1e-290)]
    if not kept:
        return np.zeros(0, complex), 0.0
    p = [value / largest for value in b[kept[0] : kept[-1] + 1]]
    rounded = np.array(p, complex)
    unit = 2 ** (mp.prec + 700)
    exact = [(Fraction(int(c.real * unit)), Fraction(int(c.imag * unit))) for c in p]
    found = polished(exact, estimates(rounded.real if real else rounded))
    lead = complex(b[kept[0]])
    return np.append(found, np.zeros(len(poles) - kept[-1])), lead.real if real else lead
