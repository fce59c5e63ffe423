"""Impulse invariance: the filter whose impulse response is samples of an analog one's.

The numerator is what is left when partial fractions nearly cancel, and for a small T or a high
order that is less than their rounding error. So it is found in floats by a route that avoids them
and measures its own error, and from partial fractions with enough digits if that error is large.
"""

from fractions import Fraction
from math import factorial
from typing import Any

import numpy as np

from course._errors import CourseError
from course.dsp.filters._base import Factors
from course.dsp.filters._fractions import partial_fractions
from course.dsp.filters._roots import EPS, estimates, is_symmetric, paired, polished, sharpened
from course.dsp.iir._bands import check_gain, scaled

MAX_SAMPLED_POLES = 48
_ACCURACY = 1e-8


def sample(analog: Factors, T: float) -> Factors:
    """Return the filter h[n] = T h_a(nT). An impulse in h_a(t) is kept as one in h[n]."""
    if factors := sample_in_floats(analog, T):
        return factors
    zeros, poles, gain = scaled(analog, T)
    real = is_symmetric(zeros) and is_symmetric(poles)
    return _assembled(*_in_many_digits(zeros, poles, real), poles, gain, real)


def sample_in_floats(analog: Factors, T: float) -> Factors | None:
    """Return what `sample` does, or None if that takes extra digits."""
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
    numerator = _in_floats(zeros, poles, real)
    return _assembled(*numerator, poles, gain, real) if numerator else None


def _assembled(found: np.ndarray, lead: Any, poles: np.ndarray, gain: Any, real: bool) -> Factors:
    if gain and lead:
        check_gain(gain * lead)
    return Factors(paired(found) if real else found, np.exp(poles), gain * lead)


def _exponential_samples(zeros: np.ndarray, poles: np.ndarray) -> np.ndarray:
    """Return the sum of h_a(t)'s exponentials at t = 0, 1, ..., N and at t = 0, -1, ..., -N.

    That sum is a divided difference of num(s) exp(st) over the poles, and so the corner of the
    same function of a matrix J with the poles on its diagonal and ones above it. No pole is ever
    subtracted from another.
    """
    N = len(poles)
    J = np.diag(poles) + np.eye(N, k=1)
    count = N + 18 + int(4 * np.abs(poles).max())
    powers = np.empty((count, N, N), complex)
    powers[0] = np.eye(N)
    for k in range(1, count):
        np.matmul(powers[k - 1], J, out=powers[k])
    taylor = np.ones((2, count))
    taylor[:, 1:] = np.cumprod([[1], [-1]] / np.arange(1, count), axis=1)
    steps = (taylor @ powers.reshape(count, -1)).reshape(2, N, N)
    row = powers[0, 0]
    for zero in zeros:
        row = row @ J - zero * row
    rows = np.empty((N + 1, 2, 1, N), complex)
    rows[0] = row
    for n in range(N):
        np.matmul(rows[n], steps, out=rows[n + 1])
    return rows[:, :, 0, -1].T


def _in_floats(zeros: np.ndarray, poles: np.ndarray, real: bool) -> tuple[np.ndarray, Any] | None:
    """Return the numerator's roots and leading coefficient, or None if they cannot be trusted."""
    N, excess = len(poles), len(poles) - len(zeros)
    if np.abs(poles).max() > 6:
        return None
    a = np.poly(np.exp(poles))
    later, earlier = _exponential_samples(zeros, poles)
    # H(z) is both the sum of h[n] z^-n for n >= 0 and minus that sum for n < 0. The first gives
    # b's early coefficients well and the second its late ones; where they meet shows the error.
    forward = np.convolve(a, later)[:N]
    backward = -np.convolve(a[::-1], earlier[1:])[N - 1 :: -1]
    with np.errstate(all="ignore"):
        gaps = np.nan_to_num(np.abs(forward - backward) / np.abs(forward), nan=np.inf)
    gaps = np.maximum(gaps[:-1], gaps[1:]) if N > 3 else gaps
    meet = int(gaps.argmin()) + 1
    b = np.concatenate([forward[:meet], backward[meet:], [0]]) + (a if excess == 0 else 0)
    b = b.real if real else b
    error = gaps.min() + N * EPS
    # The error must be small beside the numerator where the filter resonates, too.
    at_poles = np.abs(np.vander(np.exp(1j * poles.imag), N + 1) @ b).min()
    p = b[int(excess > 1) : N + (excess == 0)]
    if not (error * np.abs(b).sum() < _ACCURACY * at_poles and p[0] and p[-1]):
        return None
    found, sensitivity = sharpened(p, estimates(p))
    if error * sensitivity.max(initial=1) > 100 * _ACCURACY:
        return None
    return np.append(found, [0] * (excess > 0)), p[0].item()


def _precise_numerator(zeros: list, poles: list, mp: Any) -> list:
    """Return b = a * h from partial fractions, for unit gain."""
    N, excess = len(poles), len(poles) - len(zeros)
    images = {pole: mp.exp(pole) for pole in poles}
    h: list[Any] = [0] * N
    for residue, pole, m in partial_fractions(zeros, poles, mp.mpc(1)):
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
    return [*h, last]


def _in_many_digits(zeros: np.ndarray, poles: np.ndarray, real: bool) -> tuple[np.ndarray, Any]:
    from course.dsp.filters._precise import context

    # Residues are as large as the reciprocals of the distances between poles.
    distances = np.abs(poles[:, None] - np.concatenate([poles, zeros]))
    closest = np.where(distances > 0, distances, distances[distances > 0].min(initial=1))
    lost = int(np.abs(np.log2(closest)).sum(axis=1).max())
    mp = context(64 * (3 + (2 * lost + 12 * len(poles)) // 64))
    values = _precise_numerator([mp.mpc(z) for z in zeros], [mp.mpc(p) for p in poles], mp)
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
