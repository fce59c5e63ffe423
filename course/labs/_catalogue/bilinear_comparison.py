"""One analog filter made digital by all four methods."""

from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes

from course import labs, plots
from course.dsp import iir
from course.dsp.filters import AnalogFilter, DigitalFilter
from course.plots._responses import Style

_FILTERS = ("Butterworth low-pass", "Chebyshev low-pass", "Butterworth high-pass")
# Each method's name, colour and marker.
_METHODS = {
    "bilinear": ("Bilinear", plots.FILTER, "o"),
    "impulse_invariance": ("Impulse invariance", plots.ALERT, "s"),
    "backward_difference": ("Backward", plots.OUTPUT, "v"),
    "forward_difference": ("Forward", plots.ACCENT, "^"),
}
_ANALOG: Style = {"color": plots.GUIDE, "width": 5, "alpha": 0.4, "label": "Analog"}
_NO_SAMPLES = (
    "A high-pass filter's impulse response begins with an impulse, which has no height to draw "
    "and no value to sample."
)
_LAST = 16.0  # The end of the time axis, as Ω_c t.


def bilinear_comparison() -> labs.Lab:
    """Make one analog filter digital in four ways, and compare gains and impulse responses."""
    return labs.Lab(
        _draw,
        {
            "cutoff": labs.pi_slider("Cutoff Ω_c T", 0.1, 0.04, 0.8),
            "order": labs.slider("Order N", 3, 1, 6),
            "kind": labs.choice("Analog filter", _FILTERS),
            "prewarp": labs.toggle("Prewarp the bilinear", True),
        },
        alt="The gain and the impulse response of an analog filter, and of four digital versions",
        panels=2,
    )


@lru_cache(maxsize=32)
def _analog(kind: str, order: int) -> AnalogFilter:
    """Return the filter with a cutoff of 1 rad/s, so that T alone sets the digital cutoff."""
    lowpass = iir.chebyshev1(order, 1) if kind.startswith("Chebyshev") else iir.butterworth(order)
    return iir.transform(lowpass, "highpass", 1) if kind.endswith("high-pass") else lowpass


def _draw(
    gain: Axes, time: Axes, *, cutoff: float, order: int, kind: str, prewarp: bool
) -> list[str]:
    analog, T = _analog(kind, order), cutoff
    heights = (-0.6, 1.1 * analog.gain) if order == 1 else (-0.3, 0.7)
    falls = len(analog.zeros) < len(analog.poles)
    w = plots.frequency_axis(gain)[::2]
    plots.axes(gain, ylim=(-60, 12), ylabel="Gain (dB)")
    plots.line(gain, w, plots.decibels(analog.response(w / T)), cut=True, **_ANALOG)
    plots.vline(gain, cutoff, label="Cutoff")
    if falls:
        t = np.linspace(0, _LAST, 160)
        plots.axes(time, xlim=(-0.3, _LAST + 0.3), xlabel=r"Time, as $\Omega_c t$ (rad)")
        plots.axes(time, ylim=heights, ylabel=r"$h(t)/\Omega_c$")
        plots.line(time, t, analog.impulse_response(t), **_ANALOG)
    else:
        plots.explain(time, _NO_SAMPLES)
    said = [f"At the cutoff, analog: {_db(analog.magnitude_db(1))}"]
    for method, (name, color, marker) in _METHODS.items():
        # The legend keeps its place for a method that has no curve.
        plots.line(gain, [], [], color=color, label=name)
        if method == "impulse_invariance" and not falls:
            said.append(f"✗ {name}: **cannot** make a high-pass")
            continue
        kept = 1 if prewarp and method == "bilinear" else None
        H = iir.discretize(analog, T, method, scale_by_T=True, prewarp=kept)
        if not H.is_stable:
            said.append(f"✗ {name}: **unstable**, so not drawn")
            continue
        plots.line(gain, w, plots.decibels(H.response(w)), color=color, width=1.5, cut=True)
        if falls:
            _samples(time, H, T, heights, color, marker)
        said.append(f"{name}: **{_db(H.magnitude_db(cutoff))}**")
    return said


def _samples(
    ax: Axes, H: DigitalFilter, T: float, heights: tuple[float, float], color: str, marker: str
) -> None:
    n = np.arange(int(_LAST / T) + 1)
    h = H.impulse_response(n.size) / T
    plots.line(ax, n * T, h, color=color, width=0.8, cut=True)
    low, high = heights
    seen = (low <= h) & (h <= high)
    plots.dots(ax, n[seen] * T, h[seen], color=color, marker=marker, size=3 if n.size > 60 else 4.5)


def _db(level: float) -> str:
    return f"{level:.2f} dB".replace("-", "−")
