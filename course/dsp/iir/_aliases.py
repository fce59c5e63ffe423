"""The response of an impulse-invariant filter as the sum of its aliases, which needs no zeros.

With T = 1, H(e^jw) is h_a(0+)/2 plus the sum of H_a(jw + 2πjk) over every k. The three nearest
copies are taken from their factors, so the stopband keeps its digits. The rest are smooth, and
add up to a power series in s = jw.
"""

from functools import cache
from math import comb, pi

import numpy as np

from course.dsp.filters._base import Factors
from course.dsp.filters._roots import EPS

_TERMS = 80
# The sum is trusted where it is at least this fraction of the sizes of its terms.
_LEAST_SHARE = 1e-3


def can_sum(analog: Factors) -> bool:
    """Say whether the series converges quickly, and the gain is far from any limit."""
    return bool(np.abs(analog.poles).max() < pi and 1e-100 < abs(analog.gain) < 1e100)


def alias_sum(analog: Factors, w: np.ndarray) -> np.ndarray:
    """Return H(e^jw) for h[n] = h_a(n); NaN where rounding or truncation could spoil it."""
    zeros, poles, gain = analog
    s = 1j * np.angle(np.exp(1j * w.ravel()))
    near = analog.at(s + 2j * pi * np.array([[-1], [0], [1]]))
    weights, bounds = _weights()
    far = gain * weights @ _derivatives(zeros, poles)
    # With these roots no term of any product is negative, so nothing cancels.
    far_size = abs(gain) * bounds @ _derivatives(-np.abs(zeros), np.abs(poles))
    value = near.sum(axis=0) + np.polyval(far[::-1], s)
    size = np.abs(near).sum(axis=0) + np.polyval(far_size[::-1], np.abs(s))
    return np.where(np.abs(value) > _LEAST_SHARE * size, value, np.nan).reshape(w.shape)


def _derivatives(zeros: np.ndarray, poles: np.ndarray) -> np.ndarray:
    """Return the coefficients of 1, 1/s, 1/s^2, ... in H_a(s), for unit gain.

    After the first, they are h_a(t) and its derivatives at t = 0+.
    """
    series = np.append(np.zeros(len(poles) - len(zeros)), np.poly(zeros))
    for geometric in np.vander(poles, _TERMS + 1, increasing=True):
        series = np.convolve(series, geometric)[: _TERMS + 1]
    return series


@cache
def _weights() -> tuple[np.ndarray, np.ndarray]:
    """Return what each 1/s^n in H_a(s) adds to each power of s in the far copies, and bounds.

    A term 1/(s - p) adds g(s - p), where g(x) is 1/2 plus the sum of 1/(x + 2πjk) over |k| > 1.
    """
    from scipy.special import zeta

    g = np.zeros(_TERMS)
    even = np.arange(2, _TERMS + 1, 2)
    g[0], g[1::2] = 0.5, -2 * (-1) ** (even // 2) * zeta(even, 2) / (2 * pi) ** even
    weights, last = np.zeros((2, _TERMS, _TERMS + 1))
    # A constant in H_a(s) is an impulse. It counts once, and the near copies hold it three times.
    weights[0, 0] = -2
    for q in range(_TERMS):
        for n in range(q + 1):
            weights[q - n, n + 1] = (-1) ** n * comb(q, n) * g[q]
            last[q - n, n + 1] = q == _TERMS - 1
    # The last term stands for those left out, so it counts in full and not as a rounding error.
    return weights, np.abs(weights) * (1 + last / EPS)
