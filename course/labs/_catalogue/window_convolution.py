"""The window's spectrum, sliding across the ideal response."""

from math import pi

import numpy as np
from matplotlib.axes import Axes

from course import labs, plots
from course.dsp.fir import linear_phase, windowed_fir
from course.labs._catalogue._windows import fixed_window_menu

_CUTOFF = pi / 2
_TICKS = {-pi: "−π", -_CUTOFF: "−0.5π", 0: "0", _CUTOFF: "0.5π", pi: "π"}


def window_convolution() -> labs.Lab:
    """Slide a window's spectrum along, and see the area in the passband trace the amplitude."""
    return labs.Lab(
        _draw,
        {
            "centre": labs.pi_slider("Frequency ω", 0.2),
            "length": labs.slider("Length N", 21, 11, 41, 2),
            "window": fixed_window_menu("rectangular"),
        },
        alt="A window's spectrum with its area inside the passband shaded, above the amplitude",
        panels="A;B",
        height=390,
    )


def _draw(sliding: Axes, result: Axes, *, centre: float, length: int, window: str) -> list[str]:
    F = windowed_fir(length, _CUTOFF, window=window)
    kernel, amplitude = linear_phase(F.taper).amplitude, linear_phase(F).amplitude
    top = plots.round_up(kernel(0))
    v = np.linspace(-pi, pi, 601)
    inside = np.linspace(-_CUTOFF, _CUTOFF, 301)
    plots.axes(sliding, xlim=(-pi, pi), ylim=(-0.3 * top, 1.05 * top), xticks=_TICKS)
    plots.axes(sliding, xlabel="ν (rad/sample)", ylabel="W(ω − ν)")
    plots.shade(sliding, inside[[0, -1]], -0.3 * top, 1.05 * top, alpha=0.13, label="Passband")
    W = kernel(centre - inside)
    plots.shade(sliding, inside, 0, np.maximum(W, 0), color=plots.OUTPUT, alpha=0.6, label="Adds")
    plots.shade(
        sliding, inside, np.minimum(W, 0), 0, color=plots.ALERT, alpha=0.6, label="Subtracts"
    )
    plots.line(sliding, v, kernel(centre - v), color=plots.INK, width=1)
    plots.axes(result, xlim=(-pi, pi), ylim=(-0.2, 1.2), xticks=_TICKS)
    plots.axes(result, xlabel="ω (rad/sample)", ylabel="Amplitude A")
    plots.line(result, v, amplitude(v), color=plots.GUIDE, width=1)
    traced = np.linspace(0, centre, 301)
    plots.line(result, traced, amplitude(traced), width=2.2, label="Shaded area / 2π")
    plots.dots(result, centre, amplitude(centre), size=8)
    for ax in (sliding, result):
        plots.vline(ax, centre)
    return [f"Shaded area / 2π = A({centre / pi:.2f}π) = **{amplitude(centre):z.4f}**"]
