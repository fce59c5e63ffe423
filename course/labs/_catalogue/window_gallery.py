"""Each window's shape, its spectrum, and the low-pass filter that it makes."""

from math import pi

import numpy as np
from matplotlib.axes import Axes

from course import labs, plots
from course.dsp.filters import DigitalFilter
from course.dsp.fir import measure_window, windowed_fir
from course.labs._catalogue._windows import beta_for, window_controls

_FLOOR = -120


def window_gallery() -> labs.Lab:
    """Compare the six windows, and see what the length changes and what it does not."""
    return labs.Lab(
        _draw,
        {
            "length": labs.slider("Length N", 31, 21, 81),
            **window_controls("hamming"),
        },
        alt="A window, its spectrum in dB, and the gain of a low-pass filter made with it",
        panels=3,
        widths=(4, 5, 5),
    )


def _draw(
    shape: Axes, spectrum: Axes, gain: Axes, *, length: int, window: str, beta: float
) -> list[str]:
    F = windowed_fir(length, pi / 2, window=window, beta=beta_for(window, beta))
    figures = measure_window(window, length, F.beta)
    plots.axes(shape, xlim=(-2, 82), ylim=(-0.04, 1.06), ylabel="w[n]", title="The window")
    plots.axes(shape, xlabel="n (samples)")
    plots.shade(shape, np.arange(length), 0, F.taper, color=plots.FILTER, alpha=0.12)
    plots.dots(shape, np.arange(length), F.taper, size=3.5)
    plots.axes(spectrum, title="Its spectrum", ylabel="|W| (dB from its peak)")
    plots.axes(gain, title="A low-pass filter, cutoff 0.5π")
    for ax, H, level in (
        (spectrum, DigitalFilter(F.taper / F.taper.sum()), figures.side_lobe_db),
        (gain, F, figures.attenuation_db),
    ):
        plots.axes(ax, yticks=range(_FLOOR, 1, 20))
        plots.magnitude(ax, H, db=True, floor=_FLOOR, width=1.2)
        plots.hline(ax, -level, color=plots.ALERT, style="--")
    return [
        f"Main lobe **{figures.main_lobe / length:.3f}π** = {figures.main_lobe:.1f}π/N",
        f"Side lobe **{figures.side_lobe_db:.1f} dB** down",
        f"Transition **{2 * figures.transition / length:.3f}π** = {figures.transition:.2f} × 2π/N",
        f"Attenuation **{figures.attenuation_db:.1f} dB**",
    ]
