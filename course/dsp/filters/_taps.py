"""The response and delay of a list of taps, of any length, without finding its zeros."""

from math import isqrt

import numpy as np

from course.dsp.filters._roots import EPS

_CHUNK = 4096


def spectrum(taps: np.ndarray, w: np.ndarray) -> np.ndarray:
    """Return the sum of taps[n] exp(-jwn)."""
    if len(taps) <= 64 and w.size > 4 * len(taps):
        return np.polyval(taps[::-1], np.exp(-1j * w)) + 0j
    # With n = width * row + column, two short tables of powers replace one long one.
    width = isqrt(len(taps) - 1) + 1
    table = np.zeros(width * width, complex)
    table[: len(taps)] = taps
    flat, values = w.ravel(), np.empty(w.size, complex)
    for start in range(0, w.size, _CHUNK):
        part = flat[start : start + _CHUNK]
        columns = np.vander(np.exp(-1j * part), width, increasing=True)
        rows = np.vander(np.exp(-1j * width * part), width, increasing=True)
        values[start : start + _CHUNK] = (rows @ table.reshape(width, width) * columns).sum(axis=1)
    return values.reshape(w.shape)


def is_linear_phase(taps: np.ndarray) -> bool:
    """Say whether the taps are symmetric or antisymmetric, to within rounding."""
    taps = np.trim_zeros(taps)
    mirrored = taps[::-1].conj()
    misfit = min(np.abs(taps + sign * mirrored).max(initial=0) for sign in (1, -1))
    return bool(misfit <= 16 * EPS * np.abs(taps).max(initial=0))


def delay(taps: np.ndarray, w: np.ndarray) -> np.ndarray:
    """Return the group delay in samples; at a zero of the response, its limit there."""
    nonzero = np.flatnonzero(taps)
    if not len(nonzero):
        return np.zeros(w.shape)
    taps = taps[nonzero[0] : nonzero[-1] + 1] / np.abs(taps).max()
    centre = (nonzero[0] + nonzero[-1]) / 2
    if is_linear_phase(taps):
        return np.full(w.shape, centre)
    # Where the first m moments vanish there is an m-fold zero, and the next two give the limit.
    half = (len(taps) - 1) / 2
    position = np.linspace(-1, 1, len(taps))
    flat, delays = w.ravel(), np.full(w.size, centre)
    open_, moment = np.arange(w.size), spectrum(taps, w.ravel())
    for m in range(min(len(taps), 64)):
        clear = np.abs(moment) > 1e-9 * np.abs(taps).sum()
        taps = taps * position
        following = spectrum(taps, flat[open_])
        delays[open_[clear]] += half * (following[clear] / moment[clear]).real / (m + 1)
        open_, moment = open_[~clear], following[~clear]
        if not len(open_):
            break
    return delays.reshape(w.shape)
