"""One slider between a melody and its hiss."""

from functools import cache
from math import pi

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from course import labs, plots
from course.dsp import iir, signals
from course.dsp.filters import DigitalFilter

_FS = 8000
_ORDER = 8
_HIGHEST_NOTE = 1568
_LOWEST_HISS = 2500


def tour() -> labs.Lab:
    """Move a low-pass filter's cutoff until the hiss is gone and the melody is not."""
    return labs.Lab(
        _draw,
        {"cutoff": labs.slider("Cutoff (Hz)", 3400, 300, 3800, 50)},
        alt="The spectrum of a melody with hiss, before and after a low-pass filter",
        sounds={
            "Before": lambda: (_noisy(), _FS),
            "After": lambda cutoff: (_lowpass(cutoff).filter(_noisy()), _FS),
        },
    )


@cache
def _noisy() -> NDArray[np.float64]:
    return signals.melody(_FS).samples + signals.hiss(fs=_FS).samples


@cache
def _spectrum() -> signals.Spectrum:
    return signals.spectrum(_noisy(), _FS, segment=512)


def _lowpass(cutoff: float) -> DigitalFilter:
    return iir.discretize(iir.butterworth(_ORDER, iir.prewarp(2 * pi * cutoff / _FS)))


def _draw(ax: Axes, *, cutoff: int) -> list[str]:
    H = _lowpass(cutoff)
    plots.axes(ax, ylim=(-100, 5), ylabel="Level, and gain (dB)")
    f, before = _spectrum().frequencies, _spectrum().db
    after = before + plots.decibels(H.response(f, fs=_FS))
    plots.line(ax, f, before, color=plots.INPUT, label="Before", cut=True)
    plots.line(ax, f, after, color=plots.OUTPUT, label="After", cut=True)
    plots.magnitude(ax, H, db=True, fs=_FS, label="The filter's gain")
    note, hiss = abs(H.response([_HIGHEST_NOTE, _LOWEST_HISS], fs=_FS))
    return [
        f"{'✓' if note >= 0.9 else '✗'} The melody keeps **{note:.0%}** of its amplitude "
        f"at {_HIGHEST_NOTE} Hz (aim for 90% or more)",
        f"{'✓' if hiss <= 0.02 else '✗'} The hiss keeps **{hiss:.1%}** "
        f"at {_LOWEST_HISS} Hz (aim for 2% or less)",
    ]
