"""The figures of the lesson on linear phase."""

from math import pi

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import trapezoid

from course import plots
from course.dsp.filters import DigitalFilter
from course.dsp.fir import linear_phase, window
from course.dsp.fir._types import TYPES

__all__ = ["four_types", "quadrature_jobs", "signed_amplitude", "two_delays"]

_EXAMPLES = ([1, 2, 3, 2, 1], [1, 2, 3, 3, 2, 1], [1, 2, 0, -2, -1], [1, 2, 3, -3, -2, -1])
_ENDS = {0: "0", pi / 2: "0.5π", pi: "π"}


def two_delays(phase_delay: float = 12, group_delay: float = 40) -> plots.Picture:
    """Return a tone burst before and after a filter with these delays, in samples."""
    picture, (before, after) = plots.figure(
        "A tone burst before and after a filter. The envelope has moved by the group delay, and a "
        "marked crest of the tone by the phase delay.",
        panels="A;B",
        height=330,
    )
    n, centre = np.linspace(0, 150, 901), 55
    for ax, crest, peak, color, name in (
        (before, centre, centre, plots.INPUT, "x[n]"),
        (after, centre + phase_delay, centre + group_delay, plots.OUTPUT, "y[n]"),
    ):
        envelope = np.exp(-0.5 * ((n - peak) / 20) ** 2)
        plots.axes(ax, xlim=(0, 150), ylim=(-1.15, 1.55), xlabel="n (samples)", ylabel=name)
        plots.line(ax, n, envelope * np.cos(2 * pi * (n - crest) / 9), color=color, width=1.4)
        plots.line(ax, n, envelope, color=plots.GUIDE, style="--", width=1.2, label="Envelope")
        plots.dots(ax, crest, np.interp(crest, n, envelope), color=plots.INK, label="One crest")
        plots.vline(ax, centre)
    for delay, height, name in ((phase_delay, 0.65, "Phase"), (group_delay, 1.2, "Group")):
        plots.arrow(after, complex(centre, height), complex(centre + delay, height))
        plots.text(after, centre, height, f"{name} delay", ha="right", offset=(-4, 0))
    return picture


def four_types() -> plots.Picture:
    """Return taps of each type above their amplitude, with the forced zeros marked."""
    picture, panels = plots.figure(
        "Taps of the four types, and their amplitudes. Type II is zero at π, type IV is zero at 0, "
        "and type III is zero at both.",
        panels="ABCD;EFGH",
        height=370,
    )
    for h, kind, taps, gain in zip(_EXAMPLES, TYPES.values(), panels[:4], panels[4:], strict=True):
        found = linear_phase(h)
        plots.axes(taps, ylim=(-3.6, 3.6), title=f"Type {kind.numeral}", ylabel="h[n]")
        plots.axes(taps, xticks=range(len(h)))
        plots.stems(taps, range(len(h)), h)
        plots.vline(taps, (len(h) - 1) / 2, label="Centre of symmetry")
        plots.axes(gain, xlim=(-0.15, pi + 0.15), ylim=(-3, 13), xticks=_ENDS)
        plots.axes(gain, xlabel="ω (rad/sample)", ylabel="Amplitude A")
        w, forced = np.linspace(0, pi, 201), np.angle(kind.forced_zeros)
        plots.hline(gain, 0, style="-", width=0.8)
        plots.line(gain, w, found.amplitude(w))
        plots.dots(gain, forced, 0 * forced, color=plots.ALERT, size=7, label="Forced zero")
    return picture


def signed_amplitude(h: ArrayLike) -> plots.Picture:
    """Return a linear-phase filter both ways: as gain and phase, and as amplitude and a line."""
    picture, (size, angle) = plots.figure(
        "The signed amplitude passes smoothly through zero, and goes with a straight phase. The "
        "gain has a corner there, and its phase jumps by π.",
        panels=2,
    )
    found, H = linear_phase(h), DigitalFilter(h)
    w = plots.frequency_axis(size)
    plots.frequency_axis(angle)
    plots.axes(size, ylabel="A and |H|")
    plots.hline(size, 0, style="-", width=0.8)
    plots.line(size, w, found.amplitude(w), width=3, label="Amplitude A, and its straight phase")
    plots.line(angle, w, found.phase(w), width=3)
    plots.line(
        size, w, np.abs(H.response(w)), color=plots.ALERT, style="--",
        label="Gain |H|, and the angle of H",
    )  # fmt: skip
    plots.axes(angle, ylim=(found.phase(pi) - 0.3, 1.1 * pi))
    plots.phase(angle, H, wrap=True, color=plots.ALERT, style="--")
    return picture


def quadrature_jobs(length: int = 21) -> plots.Picture:
    """Return a differentiator and a Hilbert transformer of odd `length`, and of one tap more."""
    picture, (slope, flat) = plots.figure(
        "Type III and type IV differentiators and Hilbert transformers. Both types follow the "
        "ideal in the middle of the band, but type III falls to zero at π.",
        panels=2,
        height=280,
    )
    for ax, title, ideal in (
        (slope, "Differentiator", lambda w: w),
        (flat, "Hilbert transformer", lambda w: -np.ones_like(w)),
    ):
        w = plots.frequency_axis(ax)
        plots.axes(ax, title=title, ylabel="Amplitude A")
        plots.line(ax, w, ideal(w), color=plots.GUIDE, style="--", label="Ideal")
        for N, color in ((length, plots.ALERT), (length + 1, plots.FILTER)):
            m = (N - 1) / 2 - np.arange(N)
            series = trapezoid(ideal(w) * np.sin(np.outer(m, w)), w) / pi
            found = linear_phase(series * window("hamming", N))
            label = f"Type {TYPES[found.type or 0].numeral}, N = {N}"
            plots.line(ax, w, found.amplitude(w), color=color, label=label)
    return picture
