"""Poles and zeros to drag, with the gain and the impulse response that they give."""

from cmath import rect
from math import pi

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from course import labs, plots
from course._errors import CourseError
from course.dsp import signals
from course.dsp.filters import DigitalFilter
from course.labs._catalogue._sequences import doubled_until
from course.plots.sequences import stems_within

_FS = 8000
_N = np.arange(40)
_TALLEST_STEM = 64


def roc_poles_zeros() -> labs.Lab:
    """Drag the poles and zeros of a causal filter, and see its gain and impulse response."""
    return labs.Lab(
        _draw,
        {
            "poles": labs.roots("Poles ×", [0.6 + 0.6j], most=3),
            "zeros": labs.roots("Zeros ○", [-0.5 + 0.6j], most=3),
            "w": labs.pi_slider("Measure at ω", 0.4),
        },
        alt="Poles and zeros that can be dragged, the gain against frequency, and h[n]",
        panels="AB;AC",
        widths=(4, 5),
        height=380,
        sounds={"Noise": lambda: (_noise(), _FS), "Through the filter": _filtered},
    )


def _filter(poles: NDArray, zeros: NDArray) -> DigitalFilter:
    """Return the causal filter with h[0] = 1: roots at the origin make the counts equal."""
    count = max(len(poles), len(zeros))
    zeros, poles = (np.append(roots, np.zeros(count - len(roots))) for roots in (zeros, poles))
    return DigitalFilter.from_zpk(zeros, poles)


def _noise() -> NDArray:
    return signals.hiss(1.5, _FS, above=0).samples


def _filtered(poles: NDArray, zeros: NDArray) -> tuple[NDArray, float]:
    H = _filter(poles, zeros)
    if not H.is_stable:
        raise CourseError("This filter is not stable. Drag the poles inside the circle to hear it.")
    return H.filter(_noise()), _FS


def _draw(
    plane: Axes, gain: Axes, impulse: Axes, *, poles: NDArray, zeros: NDArray, w: float
) -> list[str]:
    H = _filter(poles, zeros)
    edge = np.abs(H.poles).max(initial=0)
    plots.z_plane(plane, roc=(edge, np.inf), reach=1.4)
    at_origin = {"poles": H.poles[H.poles == 0], "zeros": H.zeros[H.zeros == 0]}
    plots.roots(
        plane,
        poles=np.append(poles[poles != 0], at_origin["poles"]),
        zeros=np.append(zeros[zeros != 0], at_origin["zeros"]),
    )
    point = rect(1, w)
    to_zeros = _spokes(plane, H.zeros, point, plots.INPUT, "To the zeros")
    to_poles = _spokes(plane, H.poles, point, plots.ACCENT, "To the poles")
    plots.dots(plane, point.real, point.imag, color=plots.INK, label=r"$z = e^{j\omega}$")

    h = H.impulse_response(len(_N))
    stems_within(impulse, _N, h, doubled_until(min(np.abs(h).max(), _TALLEST_STEM), least=4))
    plots.axes(impulse, ylabel="h[n]")
    notes = [f"ROC: |z| > {round(edge, 3):g}" if len(H.poles) else "ROC: all z"]
    if np.count_nonzero(H.poles) < np.count_nonzero(poles):
        notes.append("A zero on top of a pole **cancels** it")
    if not H.is_stable:
        plots.explain(
            gain,
            "The ROC leaves out the unit circle, so there is no frequency response. Drag every "
            "pole back inside the circle.",
        )
        return [*notes, "✗ **Not stable**: h[n] does not die away"]
    there = _draw_gain(gain, H, w)
    return [
        *notes,
        "✓ Stable",
        f"Gain at {w / pi:.2f}π = {to_zeros:.3f} (zero distances) ÷ {to_poles:.3f} "
        f"(pole distances) = **{there:.3f}**",
    ]


def _spokes(ax: Axes, roots: NDArray, point: complex, color: str, label: str) -> float:
    """Join each root to the point, and return the product of the lengths."""
    ends = np.array([[root, point, complex(np.nan, np.nan)] for root in roots]).ravel()
    plots.line(ax, ends.real, ends.imag, color=color, width=1, cut=True, label=label)
    return float(np.prod(np.abs(point - roots)))


def _draw_gain(ax: Axes, H: DigitalFilter, w: float) -> float:
    """Draw the gain, with a dot at `w`, and return the gain there."""
    peaks = np.append(plots.frequency_axis(ax), np.abs(np.angle(H.poles)))
    frequencies = np.union1d(peaks, np.append(np.abs(np.angle(H.zeros)), w))
    gain = np.abs(H.response(frequencies))
    top = doubled_until(gain.max(), least=2)
    plots.axes(ax, ylim=(-0.04 * top, 1.05 * top), ylabel="Gain |H|")
    plots.line(ax, frequencies, gain)
    there = float(gain[np.searchsorted(frequencies, w)])
    plots.dots(ax, w, there, color=plots.INK)
    return there
