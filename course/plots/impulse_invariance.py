"""The figures of the lesson on impulse invariance."""

from math import pi

import numpy as np
from matplotlib.axes import Axes

from course import plots
from course.dsp.filters import AnalogFilter
from course.dsp.iir import IIRDesign, aliased_copies, discretize

__all__ = ["against_specification", "copies", "same_samples", "sampled"]


def same_samples() -> plots.Picture:
    """Return cosines of 1000 Hz and 7000 Hz, and the samples that they share at 8000 Hz."""
    picture, ax = plots.figure(
        "A cosine of 1000 Hz and one of 7000 Hz pass through the same samples, taken 8000 times a "
        "second.",
        height=240,
    )
    ms, instants = np.linspace(0, 2, 1200), np.arange(17) / 8
    plots.axes(ax, xlim=(-0.03, 2.03), ylim=(-1.2, 1.2), xlabel="t (ms)", ylabel="Amplitude")
    plots.line(ax, ms, np.cos(2 * pi * ms), label="1000 Hz")
    plots.line(ax, ms, np.cos(14 * pi * ms), color=plots.ALERT, width=1, label="7000 Hz")
    plots.dots(ax, instants, np.cos(2 * pi * instants), color=plots.INK, label="Samples of either")
    return picture


def sampled(Ha: AnalogFilter, T: float, duration: float) -> plots.Picture:
    """Return `duration` seconds of h_a(t), with the impulse response of its digital version."""
    picture, ax = plots.figure(
        "The digital filter's impulse response lies exactly on the analog filter's.", height=250
    )
    t, n = np.linspace(0, duration, 600), np.arange(int(duration / T) + 1)
    plots.axes(ax, xlim=(-0.02 * duration, 1.02 * duration), xlabel="t (s)")
    plots.axes(ax, ylabel="Impulse response")
    plots.line(ax, t, Ha.impulse_response(t), label="Analog, $h_a(t)$")
    h = discretize(Ha, T, "impulse_invariance").impulse_response(n.size)
    plots.stems(ax, n * T, h, color=plots.OUTPUT, label="Digital, h[n], drawn at t = nT")
    return picture


def copies(Ha: AnalogFilter, T: float) -> plots.Picture:
    """Return the gain of each shifted copy of H_a, and of their sum, over two periods."""
    picture, ax = plots.figure(
        "Copies of the analog gain stand at every multiple of 2π. Their tails overlap, so the "
        "digital gain differs from the analog one, most of all near π.",
        height=270,
    )
    w = plots.frequency_axis(ax, span=(-2.5 * pi, 2.5 * pi))
    ticks = {-2 * pi: "−2π", -pi: "−π", 0: "0", pi: "π", 2 * pi: "2π"}
    plots.axes(ax, xticks=ticks, ylim=(0, 1.15), ylabel="Gain")
    plots.shade(ax, [-pi, pi], 0, 1.15, alpha=0.1, label="One period")
    below, own, above = np.abs(aliased_copies(Ha, w, T, copies=1))
    plots.line(ax, w, own, label="Analog, k = 0", cut=True)
    for copy in (below, above):
        plots.line(ax, w, copy, color=plots.ALERT, style="--", width=1.2, label="Copies, k = ±1")
    H = discretize(Ha, T, "impulse_invariance", scale_by_T=True)
    plots.line(ax, w, np.abs(H.response(w)), color=plots.OUTPUT, label="Digital, times T")
    return picture


def against_specification(design: IIRDesign) -> plots.Picture:
    """Return a low-pass design's analog and digital gains, whole and close to the passband."""
    picture, (whole, close) = plots.figure(
        "The analog and the digital gain against the shaded specification, and a close-up of the "
        "passband, where aliasing has moved the digital gain.",
        panels=2,
    )
    spec = design.spec
    plots.axes(whole, title="Both bands")
    plots.axes(close, title="The passband, close up", xlim=(0, 1.2 * spec.pass_edges[0]))
    plots.axes(close, ylim=(spec.pass_gain - 0.3 * spec.delta_p, 1 + 0.1 * spec.delta_p))
    for ax in (whole, close):
        _both_gains(ax, design)
    return picture


def _both_gains(ax: Axes, design: IIRDesign) -> None:
    w = plots.frequency_axis(ax)
    plots.mask(ax, design.spec)
    analog = np.abs(design.analog.response(w / design.T))
    plots.line(ax, w, analog, style="--", label="Analog, at Ω = ω/T", cut=True)
    plots.magnitude(ax, design.filter, color=plots.OUTPUT, label="Digital")
