"""The defining sum, term by term, as z crosses the edge of the ROC."""

from cmath import isfinite, rect
from functools import cache

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from course import labs, plots
from course.dsp.formulas import parse
from course.dsp.transforms import Transform, ztransform
from course.dsp.transforms._samples import partial_sums, series_terms
from course.labs._catalogue._sequences import doubled_until, number, typeset
from course.plots.sequences import stems_within

_SEQUENCES = {
    "Right-sided": "0.8^n u[n]",
    "Left-sided": "-0.8^n u[-n-1]",
    "Two-sided": "0.8^n u[n] - 1.25^n u[-n-1]",
    "Growing": "1.1^n u[n]",
}
_LAST = 60
_LAST_STEM = 20
_WIDEST_SPIRAL = 16  # room for a whole turn of a sum that runs away
_N = np.arange(-_LAST, _LAST + 1)


def roc_partial_sums() -> labs.Lab:
    """Move z across the edge of the ROC, and watch the sum settle or run away."""
    return labs.Lab(
        _draw,
        {
            "radius": labs.slider("Radius |z|", 0.9, 0.5, 1.5, 0.01),
            "angle": labs.pi_slider("Angle of z", 0.17),
            "x": labs.choice("x[n]", {f"{k}: {typeset(x)}": x for k, x in _SEQUENCES.items()}),
        },
        alt="A point z and the ROC, the size of each term of the sum there, and the path that the "
        "partial sums take",
        panels=3,
    )


@cache
def _transformed(x: str) -> tuple[Transform, NDArray]:
    return ztransform(x), parse(x)(n=_N).real


def _draw(
    plane: Axes, sizes: Axes, path: Axes, *, radius: float, angle: float, x: str
) -> list[str]:
    X, samples = _transformed(x)
    radius = round(radius, 9)  # A slider's steps must land exactly on the edge.
    z = rect(radius, angle)
    terms = series_terms(samples, z)
    sums, value = partial_sums(terms), complex(X(z))

    plots.z_plane(plane, roc=X.roc, reach=1.6)
    plots.dots(plane, z.real, z.imag, color=plots.INK, size=7, label="z")
    plots.axes(plane, title="Where z is", xticks=(-1, 0, 1), yticks=(-1, 0, 1))

    near = np.abs(_N) <= _LAST_STEM
    stems_within(sizes, _N[near], np.abs(terms[near]), 3, signed=False, color=plots.INPUT)
    plots.axes(sizes, title="The size of each term", ylabel=r"$|x[n]\,z^{-n}|$")

    _draw_sums(path, sums, value, settles=radius in X.roc)
    return [
        _verdict(X, radius),
        f"Sum over |n| ≤ {_LAST}: **{number(sums[-1])}**",
        f"Formula: **{number(value)}**" if isfinite(value) else "The formula divides by zero here",
    ]


def _draw_sums(ax: Axes, sums: NDArray, value: complex, *, settles: bool) -> None:
    target = np.array([value] if isfinite(value) else [], dtype=complex)
    runaway = 0 if settles else min(np.abs([sums.real, sums.imag]).max(), _WIDEST_SPIRAL)
    reach = doubled_until(max(1.1 * np.abs(target).max(initial=0), runaway), least=4)
    span = (-reach, reach)
    plots.axes(ax, xlim=span, ylim=span, equal=True, title="The running total")
    plots.axes(ax, xlabel="Real part", ylabel="Imaginary part")
    plots.line(ax, sums.real, sums.imag, width=1, cut=True, label="Partial sums")
    seen = sums[np.maximum(np.abs(sums.real), np.abs(sums.imag)) <= reach]
    plots.dots(ax, seen.real, seen.imag, size=3.5)
    plots.dots(
        ax, target.real, target.imag, color=plots.ALERT, marker="*", size=12, label="The formula"
    )


def _verdict(X: Transform, radius: float) -> str:
    roc = typeset(X.roc)
    if radius in X.roc:
        return f"✓ **In the ROC**, {roc}: the terms die away"
    if radius in tuple(X.roc):
        return f"✗ **On the edge** of {roc}: the terms never shrink"
    return f"✗ **Not in the ROC**, {roc}: the terms grow"
