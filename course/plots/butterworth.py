"""The figures of the lesson on Butterworth filters."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from course import plots
from course.dsp.filters import Spec
from course.dsp.iir import butterworth, design_iir

__all__ = ["family", "ideal_lowpass", "pole_circles", "price_of_order", "tolerances"]


def ideal_lowpass() -> plots.Picture:
    """Return the ideal low-pass gain beside its impulse response."""
    picture, (gain, impulse) = plots.figure(
        "The ideal low-pass gain is a rectangle. Its impulse response is a sinc, which is already "
        "ringing before the impulse arrives at t = 0.",
        panels=2,
        widths=(2, 3),
        height=260,
    )
    plots.axes(gain, xlabel="Ω", ylabel="Gain |H|", xticks={0: "0", 1: r"$\Omega_c$"})
    plots.line(gain, [0, 1, 1, 2.2], [1, 1, 0, 0])
    t = np.linspace(0, 5.5, 300)
    plots.line(impulse, -t, np.sinc(t), color=plots.ALERT, label="Before the impulse arrives")
    plots.line(impulse, t, np.sinc(t), label="After it")
    plots.axes(impulse, xlabel=r"t, in units of $\pi/\Omega_c$", ylabel="h(t) / h(0)")
    return picture


def tolerances() -> plots.Picture:
    """Return a low-pass specification with its edges and limits named."""
    picture, ax = plots.figure(
        "A low-pass specification. Up to the passband edge the gain must stay near 1, and from the "
        "stopband edge on it must stay near 0. A smooth curve runs between the shaded regions."
    )
    spec = Spec.from_gains(1, 1.6, pass_gain=0.8, stop_gain=0.22, analog=True)
    plots.axes(ax, xlim=(0, 2.8), ylim=(0, 1.35), xlabel="Ω")
    plots.axes(ax, xticks={0: "0", 1: r"$\Omega_p$", 1.6: r"$\Omega_s$"}, ylabel="Gain |H|")
    limits = {0.22: r"$\delta_s$", 0.8: r"$1-\delta_p$", 1.2: r"$1+\delta_p$"}
    plots.axes(ax, yticks={0: "0", 1: "1", **limits})
    plots.magnitude(ax, design_iir(spec, match=0.5).analog, spec=spec, label="One filter that fits")
    plots.text(ax, 0.5, 0.4, "Passband:\nlose at most $A_p$ dB", size=10)
    plots.text(ax, 1.3, 1.05, "Transition band:\nno demands", size=10)
    plots.text(ax, 2.2, 0.7, "Stopband:\nlose at least $A_s$ dB", size=10)
    return picture


def family(orders: Sequence[int] = (1, 2, 4, 8)) -> plots.Picture:
    """Return the gains for several orders with a cutoff of 1 rad/s, as ratios and in dB."""
    picture, (ratio, db) = plots.figure(
        "Butterworth gains for several orders. All cross at the cutoff, 3 dB down. A higher order "
        "is flatter before it, and falls along a steeper straight line in dB after it.",
        panels=2,
    )
    for order, color in zip(orders, plots.SERIES, strict=False):
        H = butterworth(order)
        plots.magnitude(ratio, H, span=(0, 3), color=color, label=f"N = {order}")
        plots.magnitude(db, H, db=True, span=(0.1, 100), log=True, color=color)
    plots.hline(ratio, 0.5**0.5, label="Half power")
    return picture


def pole_circle(ax: Axes, order: int, cutoff: float = 1.0, reach: float | None = None) -> None:
    """Draw the 2N poles of H(s)H(-s) on their circle, with those of H(s) picked out."""
    kept = butterworth(order, cutoff).poles
    plots.s_plane(ax, reach=reach or 1.4 * cutoff)
    plots.circle(ax, cutoff, style="--")
    plots.roots(ax, poles=kept, label="Poles of H(s)")
    plots.roots(ax, poles=-kept, color=plots.GUIDE, label="Poles of H(−s)")


def pole_circles(orders: Sequence[int] = (2, 3, 4)) -> plots.Picture:
    """Return the pole circle for each of a few orders, with a cutoff of 1 rad/s."""
    picture, _ = plots.figure(
        "The poles of H(s)H(−s) are evenly spaced on a circle, and none is on the imaginary axis. "
        "Those on the left belong to H(s). An odd order has one on the real axis.",
        panels=len(orders),
    )
    for ax, order in zip(picture.axes, orders, strict=True):
        pole_circle(ax, order)
        plots.axes(ax, title=f"N = {order}", xticks=(-1, 0, 1), yticks=(-1, 0, 1))
    return picture


def price_of_order(orders: Sequence[int] = (1, 2, 4, 8)) -> plots.Picture:
    """Return the phase and group delay for several orders, with a cutoff of 1 rad/s."""
    picture, (phase, delay) = plots.figure(
        "Phase and group delay of Butterworth filters. A higher order delays more, and its delay "
        "has a taller peak just below the cutoff.",
        panels=2,
        height=280,
    )
    for order, color in zip(orders, plots.SERIES, strict=False):
        H = butterworth(order)
        plots.phase(phase, H, span=(0, 3), color=color, label=f"N = {order}")
        plots.group_delay(delay, H, span=(0, 3), color=color)
    return picture
