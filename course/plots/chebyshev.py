"""The figures of the lesson on Chebyshev filters."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from course import plots
from course.dsp.filters import AnalogFilter, Spec
from course.dsp.iir import (
    butterworth,
    chebyshev1,
    chebyshev_ellipse,
    chebyshev_value,
    design_iir,
    half_power_frequency,
)
from course.dsp.iir._families import FAMILIES

__all__ = [
    "delay_by_pole",
    "four_families",
    "odd_and_even",
    "pole_ellipses",
    "polynomials",
    "same_order",
    "two_edges",
    "unknown_filter",
]

FAMILY_NAMES = {name: f.title[0].upper() + f.title[1:] for name, f in FAMILIES.items()}
FAMILY_COLORS = {
    "butterworth": plots.ALERT,
    "chebyshev1": plots.FILTER,
    "chebyshev2": plots.OUTPUT,
    "elliptic": plots.ACCENT,
}


def same_order() -> plots.Picture:
    """Return six Butterworth poles and six Chebyshev poles against the melody's specification."""
    picture, (close, whole) = plots.figure(
        "Two sixth-order gains. The Butterworth uses its 1 dB allowance only at the passband edge, "
        "and misses the stopband. The Chebyshev ripples across the whole allowance, and clears it.",
        panels=2,
        widths=(2, 3),
    )
    spec = Spec(1600, 2500, ripple_db=1, attenuation_db=40, analog=True)
    plots.axes(close, xlim=(0, 1900), ylim=(-2, 0.3), title="The passband, close up")
    plots.axes(whole, xlim=(0, 4000), ylim=(-60, 4), title="Both bands")
    for ax in (close, whole):
        # The gains depend only on ratios of frequencies, so the edges may stay in Hz.
        plots.axes(ax, xlabel="f (Hz)")
        plots.mask(ax, spec, db=True)
        for family in ("butterworth", "chebyshev1"):
            H, label = design_iir(spec, family, order=6).analog, f"{FAMILY_NAMES[family]}, N = 6"
            plots.magnitude(ax, H, db=True, color=FAMILY_COLORS[family], label=label)
    return picture


def polynomials(orders: Sequence[int] = (2, 3, 4, 5)) -> plots.Picture:
    """Return each C_N(x) beside the power of x that a Butterworth filter uses."""
    picture, _ = plots.figure(
        "Chebyshev polynomials swing between −1 and 1 while x does, and then climb far faster than "
        "the plain power of x of the same degree.",
        panels=len(orders),
        height=270,
    )
    x = np.linspace(-1.5, 1.5, 401)
    for ax, N in zip(picture.axes, orders, strict=True):
        plots.axes(ax, xlim=(-1.5, 1.5), ylim=(-3, 3), xlabel="x", title=f"N = {N}")
        plots.axes(ax, xticks=(-1, 0, 1), yticks=(-3, -1, 0, 1, 3))
        plots.shade(ax, [-1, 1], -1, 1, color=plots.OUTPUT, alpha=0.12)
        plots.line(ax, x, chebyshev_value(N, x), cut=True, label="$C_N(x)$")
        plots.line(ax, x, x**N, color=plots.ALERT, style="--", width=1.2, cut=True, label="$x^N$")
    return picture


def unknown_filter() -> plots.Picture:
    """Return a gain curve whose order, ripple and edge are to be read off."""
    picture, ax = plots.figure(
        "A gain that starts at 0.84, rises to 1, dips to 0.84, rises to 1 again, and falls through "
        "0.84 for the last time at 300 rad/s.",
        height=240,
    )
    plots.axes(ax, ylim=(0.4, 1.06), yticks=(0.4, 0.6, 0.84, 1))
    plots.magnitude(ax, chebyshev1(4, ripple_db=1.5, cutoff=300), span=(0, 400))
    return picture


def construction(ax: Axes, H: AnalogFilter, minor: float, major: float, reach: float) -> None:
    """Draw poles on their ellipse, each joined to the Butterworth pole that it slid in from."""
    start = butterworth(H.order, major).poles
    slid = start.real * minor / major + 1j * start.imag
    turn = np.linspace(0, 2 * np.pi, 121)
    paths = np.column_stack([start, slid, np.full(H.order, complex(np.nan, np.nan))]).ravel()
    plots.s_plane(ax, reach=reach)
    plots.circle(ax, major, style="--")
    plots.line(ax, minor * np.cos(turn), major * np.sin(turn), width=1)
    plots.line(ax, paths.real, paths.imag, color=plots.GUIDE, width=0.8)
    plots.roots(ax, poles=start, color=plots.GUIDE, label="Butterworth poles")
    plots.roots(ax, poles=H.poles, label="Chebyshev poles")


def pole_ellipses(order: int = 4, ripples: Sequence[float] = (0.01, 0.5, 3)) -> plots.Picture:
    """Return the pole ellipse for each of a few ripples in dB, with the ripple edge at 1 rad/s."""
    picture, _ = plots.figure(
        "Chebyshev poles lie on an ellipse, level with the Butterworth poles on the circle round "
        "it. More ripple makes the ellipse thinner.",
        panels=len(ripples),
    )
    ellipses = [chebyshev_ellipse(order, ripple) for ripple in ripples]
    reach = 1.15 * max(major for _, major in ellipses)
    for ax, ripple, ellipse in zip(picture.axes, ripples, ellipses, strict=True):
        construction(ax, chebyshev1(order, ripple), *ellipse, reach)
        plots.axes(ax, title=f"N = {order}, {ripple:g} dB", xticks=(-1, 0, 1), yticks=(-1, 0, 1))
    return picture


def odd_and_even() -> plots.Picture:
    """Return an odd order, an even order, and the even order wrongly given a DC gain of 1."""
    picture, (odd, even) = plots.figure(
        "An odd order starts at a peak and an even order in a trough. Forcing an even order to "
        "start at 1 lifts its peaks above 1.",
        panels=2,
        height=270,
    )
    for ax, N, title in ((odd, 3, "N = 3 starts at a peak"), (even, 4, "N = 4 starts in a trough")):
        H = chebyshev1(N, ripple_db=2)
        plots.axes(ax, ylim=(0, 1.35), title=title)
        plots.shade(
            ax,
            [0, 1],
            abs(H.response(1)),
            1,
            color=plots.OUTPUT,
            alpha=0.12,
            label="2 dB of ripple",
        )
        plots.magnitude(ax, H, span=(0, 1.6), label="The right gain")
    lifted = AnalogFilter.from_zpk([], H.poles, H.gain / abs(H.response(0)))
    plots.magnitude(even, lifted, color=plots.ALERT, style="--", label="Forced to 1 at DC")
    return picture


def two_edges(order: int = 3, ripple_db: float = 1) -> plots.Picture:
    """Return a gain with its ripple edge, at 1 rad/s, and its 3 dB frequency marked."""
    picture, ax = plots.figure(
        "The gain leaves the ripple band at the cutoff, and is 3 dB down only further on.",
        height=240,
    )
    H = chebyshev1(order, ripple_db)
    half = half_power_frequency(order, ripple_db).frequency
    plots.axes(ax, ylim=(-2 * max(3, ripple_db), 0.5))
    plots.shade(ax, [0, 1], -ripple_db, 0, color=plots.OUTPUT, alpha=0.12)
    plots.magnitude(ax, H, db=True, span=(0, 1.25 * half))
    plots.hline(ax, H.magnitude_db(half))
    plots.dots(ax, 1, -ripple_db, color=plots.OUTPUT, size=8, label="Edge of the ripple band")
    plots.dots(ax, half, H.magnitude_db(half), color=plots.ALERT, marker="s", label="3 dB down")
    return picture


def four_families(order: int = 4) -> plots.Picture:
    """Return each family's gain at one order, with losses small enough to show on a plain scale."""
    picture, _ = plots.figure(
        "At one order: Butterworth has no ripple and falls slowest, Chebyshev I ripples in the "
        "passband, Chebyshev II in the stopband, and elliptic in both, falling fastest.",
        panels=len(FAMILIES),
        height=230,
    )
    spec = Spec(1, 2, ripple_db=1, attenuation_db=20, analog=True)
    for ax, (family, title) in zip(picture.axes, FAMILY_NAMES.items(), strict=True):
        plots.axes(ax, title=title, xticks=(0, 1, 2, 3), yticks=(0, 0.5, 1))
        H = design_iir(spec, family, order=order).analog
        plots.magnitude(ax, H, span=(0, 3), color=FAMILY_COLORS[family])
    return picture


def delay_by_pole(order: int = 6, ripple_db: float = 1) -> plots.Picture:
    """Return the group delay of a Butterworth and a Chebyshev filter, and each pole's share."""
    picture, _ = plots.figure(
        "Each pole adds a bump to the group delay. The Chebyshev poles are nearer the imaginary "
        "axis, so their bumps are taller and narrower, and the total peaks at the passband edge.",
        panels=2,
        height=270,
    )
    spec = Spec(1, 2, ripple_db, attenuation_db=ripple_db + 20, analog=True)
    filters = {f: design_iir(spec, f, order=order).analog for f in ("butterworth", "chebyshev1")}
    top = plots.round_up(1.05 * filters["chebyshev1"].group_delay(np.linspace(0, 1.5, 601)).max())
    for ax, (family, H) in zip(picture.axes, filters.items(), strict=True):
        plots.axes(ax, ylim=(0, top), title=f"{FAMILY_NAMES[family]}, N = {order}")
        plots.group_delay(ax, H, span=(0, 1.5), label="The whole filter")
        for pole in H.poles:
            one = AnalogFilter.from_zpk([], [pole], 1)
            plots.group_delay(ax, one, color=plots.GUIDE, width=1, label="One pole's share")
    return picture
