"""The window method: an ideal response, delayed, cut to length and tapered."""

from functools import cached_property
from math import pi

import numpy as np
from numpy.typing import ArrayLike

from course._errors import CourseError
from course.dsp.filters import DigitalFilter, _input
from course.dsp.filters._spec import BAND_NAMES
from course.dsp.fir import _windows
from course.dsp.fir._ideal import PASS_PI, checked_band, checked_cutoffs, ideal
from course.dsp.fir._windowed_steps import windowed_steps
from course.dsp.steps import Steps


class WindowedFIR(DigitalFilter):
    """What `windowed_fir` returns: a `DigitalFilter` that remembers how it was made.

    Attributes
    ----------
    length, band, window, beta, fs : as given; `beta` is None unless the window is Kaiser's.
    cutoffs : one or two, in rad/sample.
    ideal, taper : h_d[n] and w[n], for n = 0 to length - 1.
    scale : what their product is multiplied by; 1 unless the gain was normalised.
    """

    length: int
    band: str
    window: str
    beta: float | None
    fs: float | None
    cutoffs: tuple[float, ...]
    ideal: np.ndarray
    taper: np.ndarray
    scale: float

    @property
    def _reference(self) -> float:
        return _reference(self.band, self.cutoffs)

    @cached_property
    def steps(self) -> Steps:
        """The delay, the ideal response, the window, and their product tap by tap."""
        return windowed_steps(self)


def windowed_fir(
    length: int,
    cutoff: ArrayLike,
    band: str = "lowpass",
    window: str = "hamming",
    beta: float | None = None,
    normalize: bool = False,
    *,
    fs: float | None = None,
) -> WindowedFIR:
    """Return the linear-phase filter h[n] = h_d[n] w[n].

    Parameters
    ----------
    length : the number of taps, order + 1. High-pass and band-stop filters need it odd.
    cutoff : where the ideal response jumps, which becomes the 6 dB point. In rad/sample, or in
        Hz when `fs` is given; a pair for bandpass and bandstop.
    band : lowpass, highpass, bandpass or bandstop.
    window : rectangular, bartlett, hann (or hanning), hamming, blackman or kaiser.
    beta : the Kaiser window's shape.
    normalize : scale the taps to a gain of exactly 1 at DC (at π for a high-pass, and at the
        centre of a band-pass), as SciPy and MATLAB do. Textbooks do not.

    Examples
    --------
    >>> windowed_fir(5, cutoff=pi / 2, window="rectangular").b.round(4).tolist()
    [0.0, 0.3183, 0.5, 0.3183, 0.0]
    """
    N, band, chosen = (
        _windows.checked_length(length),
        checked_band(band),
        _windows.find_window(window),
    )
    cutoffs = checked_cutoffs(cutoff, band, fs)
    if band in PASS_PI and N % 2 == 0:
        raise CourseError(
            f"A {BAND_NAMES[band]} filter cannot have an even length such as {N}: symmetric taps "
            "of even length (type II) force a zero at z = -1, so the gain at π is 0. "
            f"Use an odd length, {N - 1} or {N + 1}."
        )
    m = np.arange(N, dtype=float) - (N - 1) / 2
    desired, taper = ideal(m, cutoffs, band), _windows.window(chosen.name, N, beta)
    if not taper.any():
        raise CourseError(
            f"The {chosen.title} window is zero at both ends, so with 2 taps nothing is left. "
            "Use more taps."
        )
    h, scale = desired * taper + 0.0, 1.0
    if normalize:
        gain = float(h @ np.cos(_reference(band, cutoffs) * m))
        if abs(gain) <= 1e-12 * np.abs(h).sum():
            raise CourseError("This filter has no passband gain to normalise. Use more taps.")
        scale = 1 / gain
    made = WindowedFIR(h * scale)
    made.__dict__.update(length=N, band=band, window=chosen.name, beta=beta, fs=fs, cutoffs=cutoffs)
    made.__dict__.update(ideal=_input.frozen(desired), taper=_input.frozen(taper), scale=scale)
    return made


def _reference(band: str, cutoffs: tuple[float, ...]) -> float:
    """Return the frequency at which the gain is normalised."""
    return {"highpass": pi, "bandpass": sum(cutoffs) / 2}.get(band, 0.0)
