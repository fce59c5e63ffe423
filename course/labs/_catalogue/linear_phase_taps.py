"""Taps dragged under a symmetry, with their amplitude, phase and zeros."""

from math import ceil, pi

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from course import labs, plots
from course._errors import CourseError
from course.dsp.filters import DigitalFilter
from course.dsp.fir import LinearPhase, linear_phase
from course.dsp.fir._types import TYPES

_SIGNS = {"Symmetric": 1, "Antisymmetric": -1, "Off": 0}


def linear_phase_taps() -> labs.Lab:
    """Drag the taps of an FIR filter, with their mirror images following, and see its type."""
    taps = labs.points("Tap", [], move="y", step=0.05)
    length = labs.slider("Length N", 5, 2, 9)
    symmetry = labs.choice("Symmetry", _SIGNS)

    def offer(h: NDArray) -> None:
        taps.value = [complex(n, h[n]) for n in range(_free(len(h), symmetry.value))]

    def keep_heights(_: int) -> None:
        h = _hump(length.value)
        left = [tap.imag for tap in taps.value[: ceil(len(h) / 2)]]
        h[: len(left)] = left
        offer(_mirrored(h[: ceil(len(h) / 2)], len(h), 1))

    offer(_hump(length.value))
    lab = labs.Lab(
        _draw,
        {"taps": taps, "length": length, "symmetry": symmetry},
        alt="An FIR filter's taps, which can be dragged, beside its amplitude, phase and zeros",
        panels="ABD;ACD",
        widths=(7, 8, 7),
        height=350,
    )
    return lab.when("length", lambda N: offer(_hump(N))).when("symmetry", keep_heights)


def _hump(length: int) -> NDArray:
    """Return the taps that each length starts from."""
    return 1 - 0.2 * np.floor(np.abs(np.arange(length) - (length - 1) / 2))


def _free(length: int, sign: int) -> int:
    """Return how many taps the symmetry leaves you to choose."""
    return {1: ceil(length / 2), -1: length // 2, 0: length}[sign]


def _mirrored(chosen: NDArray, length: int, sign: int) -> NDArray:
    h = np.zeros(length)
    h[length - len(chosen) :] = sign * chosen[::-1]
    h[: len(chosen)] = chosen
    return h


def _draw(
    stems: Axes,
    gain: Axes,
    phase: Axes,
    plane: Axes,
    *,
    taps: tuple[complex, ...],
    length: int,
    symmetry: int,
) -> list[str]:
    free = _free(length, symmetry)
    if len(taps) != free:
        raise CourseError(f"This length and symmetry leave {free} taps to choose. Give {free}.")
    h = _mirrored(np.imag(taps), length, symmetry)
    _draw_taps(stems, h, free)
    found = linear_phase(h)
    H = DigitalFilter(h)
    w = plots.frequency_axis(gain)
    size = np.abs(H.response(w))
    top = max(1, 2 ** ceil(np.log2(size.max()) - 1e-9))
    plots.axes(gain, ylim=(-1.1 * top, 1.1 * top), ylabel="A and |H|", yticks=(-top, 0, top))
    plots.hline(gain, 0, style="-", width=0.8)
    plots.line(gain, w, size, color=plots.GUIDE, style="--", width=1.3, label="Gain |H|")
    plots.axes(phase, yticks={-pi: "−π", 0: "0", pi: "π"})
    plots.phase(phase, H, wrap=True)
    plots.axes(plane, title="Zeros")
    plots.z_plane(plane, zeros=H.zeros, reach=2.5)
    if found.type is None:
        return [
            "✗ **Not linear phase**: the taps are neither symmetric nor antisymmetric.",
            "The phase bends, and there is no real amplitude to draw.",
        ]
    plots.line(gain, w, found.amplitude(w), label="Amplitude A")
    forced = np.array(found.forced_zeros)
    plots.dots(gain, np.angle(forced), 0 * forced, color=plots.ALERT, size=7, label="Forced zero")
    plots.dots(plane, forced, 0 * forced, color=plots.ALERT, size=7)
    return _readouts(found)


def _draw_taps(ax: Axes, h: NDArray, free: int) -> None:
    n = np.arange(len(h))
    plots.axes(ax, xlim=(-0.6, len(h) - 0.4), ylim=(-1.2, 1.2), xticks=n.tolist())
    plots.axes(ax, ylabel="h[n]", title="Drag a blue tap")
    plots.vline(ax, n.mean())
    plots.stems(ax, n[free:], h[free:], color=plots.GUIDE)
    plots.stems(ax, n[:free], h[:free])


def _readouts(found: LinearPhase) -> list[str]:
    kind = TYPES[found.type or 0]
    series = ", ".join(f"{kind.letter}({n}) = {value:z.2f}" for n, value in found.series.items())
    return [
        f"**Type {kind.numeral}**, delay **{found.delay:g}**",
        f"A(0) = **{found.amplitude(0):z.2f}**, A(π) = **{found.amplitude(pi):z.2f}**",
        series,
    ]
