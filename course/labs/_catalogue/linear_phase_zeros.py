"""One zero, dragged, and the mirror images that linear phase demands."""

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from course import labs, plots
from course._errors import CourseError
from course.dsp.filters import DigitalFilter
from course.dsp.fir import complete_zeros, linear_phase
from course.dsp.fir._types import TYPES

_REACH = 2.2
_NEAREST = 1e-3
_GROUPS = {
    "single": "**Alone**: it is its own conjugate and its own reciprocal",
    "unit_pair": "**A pair** on the circle: the conjugate is the reciprocal",
    "real_pair": "**A real pair**: each is its own conjugate",
    "quad": "**A group of four**",
}


def linear_phase_zeros() -> labs.Lab:
    """Drag one zero of a linear-phase filter, and see its conjugate and reciprocals follow."""
    return labs.Lab(
        _draw,
        {
            "zero": labs.roots("Zero", [0.6 + 0.4j], mirrors=lambda z: [z]),
            "kind": labs.choice("Type", {kind.numeral: n for n, kind in TYPES.items()}),
            "reciprocals": labs.toggle("Keep the reciprocals", True),
        },
        alt="A zero that can be dragged, its mirror images, and their taps, gain and group delay",
        panels="ABC;ADD",
        widths=(8, 5, 6),
        height=370,
    )


def _draw(
    plane: Axes, taps: Axes, gain: Axes, delay: Axes, *, zero: NDArray, kind: int, reciprocals: bool
) -> list[str]:
    plots.z_plane(plane, reach=_REACH)
    if len(zero) != 1:
        raise CourseError("This lab follows one zero. Give exactly one.")
    z = complex(zero[0])
    plots.dots(plane, z.real, z.imag, size=7, label="Drag this zero")
    if abs(z) < _NEAREST:
        raise CourseError(
            "A zero at the origin has its reciprocal at infinity, and the two together are only a "
            "delay. Drag it away from the origin."
        )
    completed = complete_zeros([z], type=kind)
    (group,) = completed.groups
    kept = [m for m in group.zeros if reciprocals or np.isclose(abs(m), abs(z), rtol=1.5e-4)]
    zeros = np.array([*kept, *completed.added])
    ray = 2 * _REACH * z / abs(z)
    plots.line(
        plane, [ray.real, 0, ray.real], [ray.imag, 0, -ray.imag],
        color=plots.GUIDE, style=":", width=1, cut=True,
    )  # fmt: skip
    plots.roots(plane, zeros=zeros, label="All the zeros")
    added = np.array(completed.added)
    plots.dots(plane, added, 0 * added, color=plots.ALERT, size=5, label="Added for the type")
    H = DigitalFilter.from_zpk(zeros, np.zeros(len(zeros)), 1)
    _draw_filter(taps, gain, delay, H)
    found = linear_phase(H.b)
    if found.type is None:
        return [f"Radius **{abs(z):.2f}**", "✗ No symmetry in the taps: the delay is not constant"]
    return [
        f"Radius **{abs(z):.2f}**, reciprocal **{1 / abs(z):.2f}**",
        _GROUPS[group.kind],
        f"✓ Type {TYPES[found.type].numeral}, N = {found.length}, delay **{found.delay:g}**",
    ]


def _draw_filter(taps: Axes, gain: Axes, delay: Axes, H: DigitalFilter) -> None:
    plots.axes(taps, xlim=(-0.6, 6.6), ylim=(-1.2, 1.2), ylabel="h[n], scaled", xticks=range(7))
    plots.stems(taps, range(len(H.b)), H.b / np.abs(H.b).max())
    w = plots.frequency_axis(gain)
    size = np.abs(H.response(w))
    plots.axes(gain, ylim=(-60, 4), ylabel="Gain (dB), scaled")
    plots.axes(gain, xticks={0: "0", np.pi / 2: "0.5π", np.pi: "π"})
    plots.line(gain, w, plots.decibels(size / size.max()), cut=True)
    plots.axes(delay, ylim=(-4, 7), ylabel="Delay (samples)")
    plots.group_delay(delay, H)
