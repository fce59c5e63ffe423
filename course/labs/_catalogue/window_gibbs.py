"""The overshoot beside a jump, which narrows with the length but does not shrink."""

from math import pi

import numpy as np
from matplotlib.axes import Axes

from course import labs, plots
from course.dsp.fir import linear_phase, windowed_fir
from course.labs._catalogue._windows import fixed_window_menu

_CUTOFF = pi / 2
_SPAN = 5  # Of the close-up, on each side of the cutoff, in units of 2π/N.


def window_gibbs() -> labs.Lab:
    """Lengthen a truncated ideal low-pass filter, and watch its largest ripple."""
    return labs.Lab(
        _draw,
        {
            "length": labs.slider("Length N", 21, 7, 201, 2),
            "window": fixed_window_menu("rectangular"),
        },
        alt="A truncated low-pass filter's amplitude, and a close-up that zooms in as it lengthens",
        panels=2,
        widths=(3, 2),
    )


def _draw(whole: Axes, close: Axes, *, length: int, window: str) -> list[str]:
    amplitude = linear_phase(windowed_fir(length, _CUTOFF, window=window)).amplitude
    unit = 2 * pi / length
    plots.frequency_axis(whole)
    plots.axes(whole, title="The whole band")
    plots.axes(close, xlim=(-_SPAN, _SPAN), title="The jump, magnified N times")
    plots.axes(close, xlabel="Distance from the cutoff, in units of 2π/N")
    near = np.linspace(max(0, _CUTOFF - _SPAN * unit), min(pi, _CUTOFF + _SPAN * unit), 601)
    w = np.union1d(np.linspace(0, pi, 1001), near)
    A = amplitude(w)
    for ax, x, y, jump in (
        (whole, w, A, _CUTOFF),
        (close, (near - _CUTOFF) / unit, amplitude(near), 0),
    ):
        plots.axes(ax, ylim=(-0.2, 1.2), ylabel="Amplitude A")
        ideal = [x[0], jump, jump, x[-1]], [1, 1, 0, 0]
        plots.line(ax, *ideal, color=plots.GUIDE, width=1.2, label="Ideal")
        plots.line(ax, x, y, width=1.4, label="N taps")
    peak, distance = A.max(), _CUTOFF - w[A.argmax()]
    middle = f"At the cutoff, A = **{amplitude(_CUTOFF):.3f}**"
    if peak <= 1:
        return ["**No overshoot**: A stays below 1", middle]
    plots.dots(whole, _CUTOFF - distance, peak, color=plots.ALERT, label="Largest overshoot")
    if distance < _SPAN * unit:
        plots.dots(close, -distance / unit, peak, color=plots.ALERT)
    return [
        f"Overshoot **{100 * (peak - 1):.2f}%**",
        f"It lies **{distance / pi:.3f}π** before the cutoff",
        middle,
    ]
