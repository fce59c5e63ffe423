"""The figures of the lessons on the z-transform and its inverse."""

from math import pi
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from course import plots
from course.dsp.filters import DigitalFilter
from course.dsp.transforms import inverse_ztransform, possible_rocs, ztransform

__all__ = ["damped_cosines", "every_roc", "four_shapes", "pole_zero", "two_filters", "weighting"]

_HEADROOM = 1.1


def stems_within(
    ax: Axes,
    n: ArrayLike,
    values: ArrayLike,
    top: float,
    *,
    signed: bool = True,
    color: str = plots.FILTER,
    label: str = "",
) -> None:
    """Draw a sequence on a fixed scale. A sample larger than `top` ends in an arrowhead.

    The scale runs from -`top`, or from 0 if the sequence is not `signed`. The legend shows
    `label`, or else what an arrowhead means.
    """
    n, values = np.asarray(n, dtype=float), np.asarray(values, dtype=float)
    edge = _HEADROOM * top
    plots.axes(ax, ylim=(-edge if signed else -0.04 * top, edge))
    beyond = np.abs(values) > top * (1 + 1e-9)
    plots.stems(ax, n, np.where(beyond, np.nan, values), color=color, label=label)
    for sign, marker in ((1, "^"), (-1, "v")):
        if (where := n[beyond & (sign * values > 0)]).size:
            tip = sign * (top + edge) / 2
            heights = np.tile([0, tip, np.nan], where.size)
            plots.line(ax, np.repeat(where, 3), heights, color=color, width=1.2, alpha=0.55)
            plots.dots(ax, where, tip, color=color, marker=marker, size=6.5)
    if not label:
        plots.dots(ax, [], [], color=plots.GUIDE, marker="^", size=6.5, label="Off the scale")


def two_filters() -> plots.Picture:
    """Return the impulse responses of the two recursions that open lesson 1."""
    picture, panels = plots.figure(
        "Two impulse responses. That of filter A rings and dies away. That of filter B grows "
        "without limit.",
        panels=2,
        height=250,
    )
    feedback = {"A": [1, -1.8, 0.9], "B": [1, -0.6, -0.5]}
    for ax, (name, a) in zip(panels, feedback.items(), strict=True):
        plots.stems(ax, range(60), DigitalFilter([1], a).impulse_response(60))
        plots.axes(ax, title=f"Filter {name}", ylabel="h[n]")
    return picture


def weighting() -> plots.Picture:
    """Return a growing sequence, weighted by r^-n for three values of r."""
    picture, panels = plots.figure(
        "The growing sequence 1.1 to the n, weighted by r to the minus n. With r = 1 it grows, "
        "with r = 1.1 it stays level, and with r = 1.3 it dies away.",
        panels=3,
        height=230,
    )
    n = np.arange(-3, 15)
    outcomes = {1: "grows", 1.1: "stays level", 1.3: "dies away"}
    for ax, (r, outcome) in zip(panels, outcomes.items(), strict=True):
        plots.stems(ax, n, (1.1 / r) ** n * (n >= 0), color=plots.INPUT)
        plots.axes(ax, ylim=(-0.2, 4.2), title=f"r = {r}: {outcome}", ylabel=r"$x[n]\,r^{-n}$")
    return picture


def four_shapes() -> plots.Picture:
    """Return a finite, a right-sided, a left-sided and a two-sided sequence, each over its ROC."""
    picture, panels = plots.figure(
        "Four sequences, each above its ROC. A finite one converges everywhere but at 0 and "
        "infinity, a right-sided one outside a circle, a left-sided one inside a circle, and a "
        "two-sided one in a ring.",
        panels="ABCD;EFGH",
        heights=(2, 3),
        height=390,
    )
    shapes = {
        "Finite": "u[n+2] - u[n-3]",
        "Right-sided": "0.7^n u[n]",
        "Left-sided": "1.4^n u[-n-1]",
        "Two-sided": "0.7^n u[n] + 1.4^n u[-n-1]",
    }
    n = np.arange(-7, 8)
    for above, below, (name, x) in zip(panels[:4], panels[4:], shapes.items(), strict=True):
        X = ztransform(x)
        plots.stems(above, n, inverse_ztransform(X)(n), color=plots.INPUT)
        plots.axes(above, title=name, ylim=(-0.1, 1.15), yticks=(0, 1))
        plots.z_plane(below, roc=X.roc, reach=2)
        plots.axes(below, title=str(X.roc), xticks=(-1, 0, 1), yticks=(-1, 0, 1))
    plots.axes(panels[0], ylabel="x[n]")
    return picture


def pole_zero(X: Any) -> plots.Picture:
    """Return the poles, zeros and ROC of a result of `ztransform`, beside its sequence."""
    picture, (plane, samples) = plots.figure(
        f"The poles and zeros of X(z) = {X}, with the ROC {X.roc} shaded, and its sequence.",
        panels=2,
        widths=(2, 3),
    )
    plots.z_plane(plane, X, roc=X.roc)
    n = np.arange(-8, 13)
    x = inverse_ztransform(X)(n)
    plots.stems(samples, n, x.real, color=plots.INPUT)
    plots.axes(samples, ylabel="x[n]" if np.isrealobj(x) else "Re x[n]")
    return picture


def every_roc(X: str) -> plots.Picture:
    """Return each ROC that a real X(z) can have, over its sequence. Two to four fit."""
    rocs = possible_rocs(X)
    count = len(rocs)
    picture, panels = plots.figure(
        f"The {count} regions of convergence of {X}, each above the sequence that it picks.",
        panels=f"{'ABCD'[:count]};{'EFGH'[:count]}",
        heights=(5, 4),
        height=440,
    )
    n = np.arange(-4, 7)
    for plane, samples, roc in zip(panels[:count], panels[count:], rocs, strict=True):
        x = inverse_ztransform(X, roc)
        plots.z_plane(plane, x.transform, roc=roc)
        plots.axes(plane, title=str(roc))
        plots.stems(samples, n, x(n), color=plots.INPUT)
        plots.axes(samples, ylabel="x[n]")
    return picture


def damped_cosines() -> plots.Picture:
    """Return three conjugate pairs of poles, and the sequence of each."""
    picture, (plane, *rows) = plots.figure(
        "Three pairs of poles and their sequences. A larger angle gives a faster oscillation, and "
        "a smaller radius a faster decay.",
        panels="AB;AC;AD",
        widths=(2, 3),
        height=380,
    )
    plots.z_plane(plane, reach=1.2)
    n = np.arange(36)
    pairs = [(0.95, 0.15), (0.95, 0.4), (0.75, 0.15)]
    for ax, (r, turn), color in zip(rows, pairs, plots.SERIES, strict=False):
        plots.roots(plane, poles=r * np.exp(np.array([1j, -1j]) * pi * turn), color=color)
        x = r**n * np.cos(pi * turn * n)
        plots.stems(ax, n, x, color=color, label=f"Radius {r}, angle {turn}π")
        plots.axes(ax, ylim=(-1.2, 1.2), yticks=(-1, 0, 1), ylabel="x[n]")
    return picture
