"""Aliased copies of an analog response adding up as T changes, seen and heard."""

from math import pi, sqrt

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from course import labs, plots
from course._errors import CourseError
from course.dsp.filters import AnalogFilter, DigitalFilter
from course.dsp.iir import aliased_copies, butterworth, discretize, transform

_CUTOFF, _RESONANCE = 2 * pi * 800, 2 * pi * 1500
_FILTERS = {
    "Low-pass, 2 poles, 800 Hz": butterworth(2, _CUTOFF),
    "Low-pass, 6 poles, 800 Hz": butterworth(6, _CUTOFF),
    "Low-pass, 1 pole, 800 Hz": butterworth(1, _CUTOFF),
    "Resonance at 1500 Hz": AnalogFilter([_RESONANCE**2 / 20], [1, _RESONANCE / 20, _RESONANCE**2]),
    "High-pass, 2 poles, 800 Hz": transform(butterworth(2), "highpass", _CUTOFF),
}
_TOP_HZ, _LAST_MS, _FLOOR_DB = 8000.0, 4.0, -60.0
_COPIES = 4
# At this rate a bilinear filter stands in for the analog one, to the ear.
_NEARLY_ANALOG = 96_000.0
_SOUND_SECONDS = 1.5


def impulse_aliasing() -> labs.Lab:
    """Change the sampling period, and watch the copies of an analog response close in."""
    return labs.Lab(
        _draw,
        {
            "T_ms": labs.slider("Period T (ms)", 0.2, 0.1, 0.5, 0.01),
            "analog": labs.choice("Analog filter", _FILTERS),
            "db": labs.toggle("Gain in dB"),
        },
        alt="An analog gain, its shifted copies and the digital gain that they add up to; beside "
        "them, the analog impulse response and its samples",
        panels=2,
        widths=(2, 1),
        sounds={"Noise, analog filter": _analog_sound, "Noise, digital filter": _digital_sound},
    )


def _sampled(analog: AnalogFilter, T: float) -> DigitalFilter:
    if len(analog.zeros) == len(analog.poles):
        raise CourseError(
            "There is no digital filter. A high-pass gain never dies away, so endlessly many "
            "copies overlap at full strength, however small T is."
        )
    return discretize(analog, T, "impulse_invariance", scale_by_T=True)


def _draw(gain: Axes, time: Axes, *, T_ms: float, analog: AnalogFilter, db: bool) -> list[str]:
    T, level = T_ms / 1000, plots.decibels if db else np.abs
    nyquist = 0.5 / T
    limits = (_FLOOR_DB, 10) if db else (0, 2.8 if analog.order == 1 else 1.2)
    plots.axes(gain, xlim=(0, _TOP_HZ), ylim=limits)
    plots.axes(gain, xlabel="f (Hz)", ylabel="Gain (dB)" if db else "Gain")
    plots.shade(gain, [0, nyquist], *limits, alpha=0.12, label="Below $f_s/2$")
    f = np.linspace(0, _TOP_HZ, 801)
    rows = level(aliased_copies(analog, 2 * pi * f * T, T, _COPIES))
    plots.line(gain, f, rows[_COPIES], label="Analog", cut=True)
    # The copies centred from -f_s to the right-hand edge.
    in_view = [_COPIES + 1, *range(_COPIES - round(_TOP_HZ * T), _COPIES)]
    for row in rows[in_view]:
        plots.line(
            gain, f, row, color=plots.ALERT, style="--", width=1, label="Its copies", cut=True
        )
    H = _sampled(analog, T)
    plots.line(
        gain, f, level(H.response(2 * pi * f * T)), color=plots.OUTPUT, label="Digital", cut=True
    )
    _impulse_response(time, analog, H, T)
    return [
        f"f_s = **{1 / T:.0f} Hz**",
        *(
            f"At {name}: analog {abs(analog.response(w / T)):.3g}, "
            f"digital **{abs(H.response(w)):.3g}**"
            for name, w in (("0 Hz", 0), ("f_s/2", pi))
        ),
        *["The jump at t = 0 adds a constant to the copies."] * (analog.order == 1),
    ]


def _impulse_response(ax: Axes, analog: AnalogFilter, H: DigitalFilter, T: float) -> None:
    ms, n = np.linspace(0, _LAST_MS, 250), np.arange(int(_LAST_MS / (1000 * T) + 1e-9) + 1)
    plots.axes(ax, xlim=(-0.1, _LAST_MS + 0.1), xlabel="t (ms)", ylabel="$h_a(t)$ (1/ms)")
    plots.line(ax, ms, analog.impulse_response(ms / 1000) / 1000, width=1.2)
    plots.dots(
        ax, 1000 * T * n, H.impulse_response(n.size) / (1000 * T), color=plots.OUTPUT, size=5
    )


def _noise(fs: float) -> NDArray:
    """Return white noise with the same power in each hertz, whatever the rate."""
    return np.random.default_rng(0).normal(0, sqrt(fs / 40_000), round(_SOUND_SECONDS * fs))


def _analog_sound(analog: AnalogFilter) -> tuple[NDArray, float]:
    return discretize(analog, 1 / _NEARLY_ANALOG).filter(_noise(_NEARLY_ANALOG)), _NEARLY_ANALOG


def _digital_sound(T_ms: float, analog: AnalogFilter) -> tuple[NDArray, float]:
    fs = 1000 / T_ms
    return _sampled(analog, 1 / fs).filter(_noise(fs)), fs
