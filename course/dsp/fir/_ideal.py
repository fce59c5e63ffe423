"""The impulse responses of the four ideal filters."""

from math import pi
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from course._errors import CourseError
from course.dsp.filters import _input
from course.dsp.filters._spec import BAND_NAMES
from course.dsp.fir._windows import Floats

PASS_PI = ("highpass", "bandstop")


def ideal_response(
    n: ArrayLike, cutoff: ArrayLike, band: str = "lowpass", *, fs: float | None = None
) -> Floats:
    """Return h_d[n] of the ideal filter with no delay. For a delay α, pass `n - α`.

    Parameters
    ----------
    cutoff : in rad/sample, or in Hz when `fs` is given; a pair for bandpass and bandstop.
    band : lowpass, highpass, bandpass or bandstop.

    Examples
    --------
    >>> ideal_response([-2, -1, 0, 1, 2], pi / 2).round(4).tolist()
    [0.0, 0.3183, 0.5, 0.3183, 0.0]
    """
    band = checked_band(band)
    return ideal(_input.real_array(n, "The values of n"), checked_cutoffs(cutoff, band, fs), band)


def ideal(m: Floats, cutoffs: tuple[float, ...], band: str) -> Floats:
    """Return the ideal response, as a low-pass, a difference of two, or an all-pass less those."""
    h = _lowpass(m, cutoffs[-1])
    if len(cutoffs) == 2:
        h = h - _lowpass(m, cutoffs[0])
    if band in PASS_PI:
        h = _lowpass(m, pi) - h
    # A tap that is zero on paper must be zero here: at the end of h, rounding noise in its place
    # would give H(z) a spurious zero of enormous size. The sines are good to about ω m ulps.
    return np.where(
        (np.abs(h) < 4e-16 * (pi if band in PASS_PI else cutoffs[-1])) & (m != 0), 0.0, h
    )


def _lowpass(m: Floats, cutoff: float) -> Floats:
    return cutoff / pi * np.sinc(cutoff / pi * m)


def checked_band(band: Any) -> str:
    """Return the band's name, however it is hyphenated."""
    return _input.choice(band, "The band", BAND_NAMES)


def checked_cutoffs(cutoff: Any, band: str, fs: float | None) -> tuple[float, ...]:
    """Return the one or two cutoffs in rad/sample."""
    fs = None if fs is None else _input.positive(fs, "The sample rate fs")
    edges = _input.real_array(cutoff, "The cutoff").ravel().tolist()
    pair = band.startswith("band")
    if len(edges) != 1 + pair:
        wanted = "a pair of cutoffs, such as (0.2*pi, 0.4*pi)" if pair else "one cutoff"
        hint = "" if pair else ' For a pair, give band="bandpass" or band="bandstop".'
        raise CourseError(f"A {BAND_NAMES[band]} filter has {wanted}, not {cutoff!r}.{hint}")
    for edge in edges:
        if fs is not None and not 0 < edge < fs / 2:
            raise CourseError(
                f"The cutoff, {edge:g} Hz, must lie above 0 and below the Nyquist frequency, "
                f"fs/2 = {fs / 2:g} Hz."
            )
        if fs is None and not 0 < edge < pi:
            raise CourseError(
                f"The cutoff, {edge:g}, must lie above 0 and below π, the Nyquist frequency. "
                "Cutoffs are in rad/sample; for Hz, give the sample rate: fs=8000."
            )
    if pair and edges[0] >= edges[1]:
        raise CourseError(f"The cutoffs {cutoff!r} must differ, with the lower first.")
    return tuple(edge if fs is None else 2 * pi * edge / fs for edge in edges)
