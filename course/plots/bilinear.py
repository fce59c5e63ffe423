"""The figures of the lesson on difference methods, the bilinear map and warping."""

from collections.abc import Sequence
from functools import cache
from math import pi

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from course import plots
from course.dsp.filters import Spec
from course.dsp.filters._spec import BAND_NAMES
from course.dsp.iir import design_iir, s_to_z, unwarp

__all__ = ["both_methods", "designs", "squeezed_axis", "three_areas"]


def three_areas() -> plots.Picture:
    """Return the area that each rule takes for the integral over one sampling period."""
    picture, _ = plots.figure(
        "The area under a rising curve, over one period. The backward difference takes a rectangle "
        "that is too tall, the forward difference one that is too short, and the trapezoidal rule "
        "joins the two samples by a straight line, which is far closer.",
        panels=3,
        height=240,
    )
    t = np.linspace(-0.5, 1.5, 60)
    x = 0.8 + t - 0.25 * t**2
    old, new = np.interp([0, 1], t, x)
    tops = {
        "Backward: T x[n]": (new, new),
        "Forward: T x[n−1]": (old, old),
        "Trapezoid: their average": (old, new),
    }
    for ax, (title, top) in zip(picture.axes, tops.items(), strict=True):
        plots.axes(ax, title=title, xlim=(-0.5, 1.5), ylim=(0, 2), xlabel="t", ylabel="x(t)")
        plots.axes(ax, xticks={0: "(n−1)T", 1: "nT"}, yticks={0: "0"})
        plots.polygon(ax, [0, 0, 1, 1], [0, *top, 0], color=plots.FILTER, edge=plots.FILTER)
        plots.line(ax, t, x, color=plots.INPUT)
        plots.dots(ax, [0, 1], [old, new], color=plots.INPUT)
    return picture


@cache
def _outline(method: str) -> tuple[NDArray, NDArray]:
    """Return the images of the imaginary axis and of a far arc that closes it on the left."""
    axis = 2j * np.tan(np.linspace(-1.565, 1.565, 161))
    arc = axis[-1] * np.exp(1j * np.linspace(0, pi, 9))
    return s_to_z(axis, 1, method), s_to_z(arc, 1, method)


def left_half_image(ax: Axes, method: str, *, color: str = plots.OUTPUT, label: str = "") -> None:
    """Shade the image of the left half-plane on a z-plane, edged by that of the imaginary axis.

    Neither depends on T. `method` is "backward_difference", "forward_difference" or "bilinear".
    """
    axis, arc = _outline(method)
    region = np.concatenate([axis, arc])
    plots.polygon(ax, region.real, region.imag, color=color, alpha=0.1)
    plots.line(ax, axis.real, axis.imag, color=color, width=1.5, label=label, cut=True)


def squeezed_axis() -> plots.Picture:
    """Return the warping curve, with evenly spaced analog frequencies and where they land."""
    picture, ax = plots.figure(
        "The digital frequency against the analog one. The curve starts along the straight line "
        "ω = ΩT, then bends over and never reaches π, so evenly spaced analog frequencies land "
        "closer and closer together."
    )
    W, even = np.linspace(0, 12.5, 300), np.arange(1, 13)
    plots.axes(ax, xlim=(0, 12.5), ylim=(0, 1.08 * pi), yticks="pi")
    plots.axes(ax, xlabel="Analog frequency, as ΩT (rad)", ylabel="ω (rad/sample)")
    for each, w in zip(even, unwarp(even), strict=True):
        plots.line(ax, each * np.array([1, 1, 0]), [0, w, w], color=plots.GUIDE, width=0.8)
    plots.line(ax, W, unwarp(W), label="Bilinear: ω = 2 arctan(ΩT/2)")
    plots.line(ax, W, W, color=plots.ALERT, style="--", label="No warping: ω = ΩT", cut=True)
    plots.dots(ax, even, unwarp(even))
    return picture


def designs(specs: Sequence[Spec], family: str = "butterworth") -> plots.Picture:
    """Return the bilinear design for each specification, side by side."""
    picture, _ = plots.figure(
        "Bilinear designs, each of which stays out of its specification's shaded regions.",
        panels=len(specs),
        height=270,
    )
    for ax, spec in zip(picture.axes, specs, strict=True):
        design = design_iir(spec, family)
        plots.axes(ax, title=f"{BAND_NAMES[spec.band].capitalize()}, N = {design.order}")
        plots.magnitude(ax, design.filter, db=True, floor=-40, spec=spec)
    return picture


def both_methods(spec: Spec, family: str = "butterworth") -> plots.Picture:
    """Return the gains and group delays of two designs: impulse-invariant and bilinear."""
    picture, (gain, delay) = plots.figure(
        "Two designs for one specification. Their passbands are alike, but the bilinear gain falls "
        "much faster towards π. Their group delays are close.",
        panels=2,
    )
    plots.mask(gain, spec, db=True, floor=-120)
    for method, name, color, style in (
        ("impulse_invariance", "Impulse invariance", plots.ALERT, "--"),
        ("bilinear", "Bilinear", plots.FILTER, "-"),
    ):
        H = design_iir(spec, family, method).filter
        plots.magnitude(gain, H, db=True, fs=spec.fs, color=color, style=style, label=name)
        plots.group_delay(delay, H, fs=spec.fs, color=color, style=style)
    return picture
