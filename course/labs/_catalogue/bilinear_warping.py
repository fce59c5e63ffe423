"""The warping curve between an analog response and the digital one, prewarped or not."""

from math import pi

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from course import labs, plots
from course.dsp import iir, signals
from course.dsp.filters import AnalogFilter, DigitalFilter

# Each has its edge, peak or notch at 1 rad/s.
_SHAPES = {
    "Edge": iir.chebyshev1(5, ripple_db=1),
    "Peak": AnalogFilter([0.1, 0], [1, 0.1, 1]),
    "Notch": AnalogFilter([1, 0, 1], [1, 0.2, 1]),
}
_TOP = 7.0
_FS = 8000


def bilinear_warping() -> labs.Lab:
    """Aim an edge, a peak or a notch at a digital frequency, with and without prewarping."""
    return labs.Lab(
        _draw,
        {
            "target": labs.pi_slider("Target ω", 0.5, 0.05, 0.8),
            "prewarp": labs.toggle("Prewarp", True),
            "shape": labs.choice("Filter", _SHAPES),
        },
        alt="An analog gain on its side, the warping curve, and below it the digital gain. A line "
        "runs from the analog design frequency to the curve, and down to where it lands.",
        panels="AB;DC",
        widths=(2, 5),
        heights=(8, 7),
        height=410,
        sounds={"A tone at the target": _tone, "The tone, filtered": _filtered_tone},
    )


def _design(target: float, prewarp: bool, shape: AnalogFilter) -> tuple[float, AnalogFilter]:
    """Return the frequency at which the analog filter is designed, for T = 1, and that filter."""
    W = iir.prewarp(target) if prewarp else target
    return W, iir.transform(shape, "lowpass", W)


def _draw(
    side: Axes, curve: Axes, below: Axes, plane: Axes, *, target: float, prewarp: bool,
    shape: AnalogFilter,
) -> list[str]:  # fmt: skip
    W, analog = _design(target, prewarp, shape)
    H, landed = iir.discretize(analog), iir.unwarp(W)
    Ws = np.union1d(np.linspace(0, _TOP, 250), np.minimum(W * np.linspace(0, 1.5, 151), _TOP))
    plots.axes(side, xlim=(1.15, 0), ylim=(0, _TOP), xlabel="Analog gain", ylabel="Ω (rad/s)")
    plots.line(side, np.abs(analog.response(Ws)), Ws)
    plots.hline(side, W, color=plots.ALERT, style="-")

    plots.frequency_axis(curve)
    plots.axes(curve, ylim=(0, _TOP), ylabel="Ω (rad/s), for T = 1")
    plots.line(curve, iir.unwarp(Ws), Ws, color=plots.INK, label="Ω = (2/T) tan(ω/2)")
    plots.line(curve, [0, pi], [0, pi], color=plots.GUIDE, style="--", width=1, label="Ω = ω/T")
    plots.line(
        curve, [0, landed, landed], [W, W, 0], color=plots.ALERT, width=1.2, label="Where it lands"
    )
    plots.dots(curve, landed, W, color=plots.ALERT)

    plots.axes(below, ylim=(0, 1.15), ylabel="Digital gain")
    plots.magnitude(below, H, color=plots.OUTPUT)
    plots.vline(below, landed, color=plots.ALERT, style="-")
    for ax in (curve, below):
        plots.vline(ax, target, color=plots.INK, width=1.6, label="Target")
    _plane(plane, H, target)
    miss = f"✗ {100 * (1 - landed / target):.1f}% low" if not prewarp else "✓ On target"
    return [
        f"Designed at Ω = **{W:.3f}** rad/s",
        f"Lands at **{landed / pi:.3f}π** ({landed * _FS / (2 * pi):.0f} Hz, if f_s = {_FS} Hz)",
        miss,
        f"Gain at the target: **{abs(H.response(target)):.3f}**",
    ]


def _plane(ax: Axes, H: DigitalFilter, target: float) -> None:
    plots.z_plane(ax, H, reach=1.3, color=plots.OUTPUT)
    ray = 1.25 * np.exp(1j * target)
    plots.line(ax, [0, ray.real], [0, ray.imag], color=plots.INK, style=":", width=1.6)


def _tone(target: float) -> tuple[NDArray, float]:
    return signals.tones([target * _FS / (2 * pi)], fs=_FS).samples, _FS


def _filtered_tone(target: float, prewarp: bool, shape: AnalogFilter) -> tuple[NDArray, float]:
    _, analog = _design(target, prewarp, shape)
    return iir.discretize(analog).filter(_tone(target)[0]), _FS
