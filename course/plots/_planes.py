"""Poles, zeros and regions of convergence."""

from math import inf
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike, NDArray

from course.plots._marks import axes, circle, dots, hline, polygon, text, vline
from course.plots._palette import FILTER, OUTPUT
from course.plots._scales import round_up
from course.plots._sheet import sheet

_SAME_PLACE = 0.006  # Of the plane's half-width: closer than this, two markers look like one.


def z_plane(
    ax: Axes,
    system: Any = None,
    *,
    poles: ArrayLike = (),
    zeros: ArrayLike = (),
    roc: Any = None,
    reach: float | None = None,
    color: str = FILTER,
) -> None:
    """Draw the z-plane with its unit circle.

    Parameters
    ----------
    system : anything with `.poles` and `.zeros`; or give those two yourself.
    roc : a ring to shade, as (inner, outer) or anything with `.inner` and `.outer`.
    reach : half the width of the view; left out, every finite root is in view.
    """
    ps, zs = _roots(system, poles, zeros)
    reach = reach or max(1.5, _reach(ps, zs))
    _plane(ax, reach, "Re z", "Im z")
    if roc is not None:
        ring(ax, *((roc.inner, roc.outer) if hasattr(roc, "inner") else roc))
    circle(ax)
    roots(ax, poles=ps, zeros=zs, color=color)


def s_plane(
    ax: Axes,
    system: Any = None,
    *,
    poles: ArrayLike = (),
    zeros: ArrayLike = (),
    reach: float | None = None,
    color: str = FILTER,
) -> None:
    """Draw the s-plane, in rad/s. The arguments are those of `z_plane`."""
    ps, zs = _roots(system, poles, zeros)
    _plane(ax, reach or _reach(ps, zs), "σ = Re s (1/s)", "Ω = Im s (rad/s)")
    roots(ax, poles=ps, zeros=zs, color=color)


def roots(
    ax: Axes, *, poles: ArrayLike = (), zeros: ArrayLike = (), color: str = FILTER, label: str = ""
) -> None:
    """Add crosses and rings to a plane, with multiplicities, and say how many are out of view."""
    (left, right), (bottom, top) = (
        sheet(ax).settings.get(name, (-inf, inf)) for name in ("xlim", "ylim")
    )
    missing = []
    for values, name, marker, rise in ((zeros, "zero", "o", 7), (poles, "pole", "x", -7)):
        z = _complexes(values)
        seen = z[(left <= z.real) & (z.real <= right) & (bottom <= z.imag) & (z.imag <= top)]
        if hidden := z.size - seen.size:
            missing.append(f"{hidden} {name}{'s' * (hidden > 1)}")
        if not seen.size:
            continue
        size = 8 if marker == "o" else 7
        dots(
            ax,
            seen.real,
            seen.imag,
            color=color,
            marker=marker,
            size=size,
            hollow=True,
            label=label,
        )
        width = (right - left) / 2 if right < inf else np.abs(seen).max()
        for place, count in _repeated(seen, _SAME_PLACE * width):
            text(ax, place.real, place.imag, str(count), color=color, ha="left", offset=(5, rise))
    if missing and right < inf:
        words = f"{' and '.join(missing)} out of view"
        text(ax, left, bottom, words, color=color, ha="left", va="bottom", offset=(3, 3), size=8)


def ring(ax: Axes, inner: float, outer: float, *, color: str = OUTPUT, label: str = "ROC") -> None:
    """Shade inner < |z| < outer on a plane that is already drawn; `outer` may be infinite."""
    inner, outer = float(inner), float(outer)
    far = 2 * np.abs(sheet(ax).settings.get("xlim", ax.get_xlim())).max()
    if inner >= outer:
        return
    turn = np.exp(2j * np.pi * np.linspace(0, 1, 91))
    outline = np.concatenate([min(outer, far) * turn, min(inner, far) * turn[::-1]])
    polygon(ax, outline.real, outline.imag, color=color, label=label)
    for radius in (inner, outer):
        if 0 < radius < far:
            circle(ax, radius, color=color, style="--")


def _plane(ax: Axes, reach: float, xlabel: str, ylabel: str) -> None:
    span = (-reach, reach)
    axes(ax, xlim=span, ylim=span, xlabel=xlabel, ylabel=ylabel, equal=True)
    hline(ax, 0, style="-", width=0.8)
    vline(ax, 0, style="-", width=0.8)


def _complexes(values: Any) -> NDArray:
    return np.array([complex(value) for value in np.ravel(values)], dtype=complex)


def _roots(system: Any, poles: ArrayLike, zeros: ArrayLike) -> tuple[NDArray, NDArray]:
    if system is not None:
        poles, zeros = system.poles, system.zeros
    return _complexes(poles), _complexes(zeros)


def _reach(poles: NDArray, zeros: NDArray) -> float:
    sizes = np.abs(np.concatenate([poles, zeros]))
    return round_up(1.12 * sizes[np.isfinite(sizes)].max(initial=0))


def _repeated(z: NDArray, tolerance: float) -> list[tuple[complex, int]]:
    """Return each place that holds more than one root, with how many."""
    groups = []
    while z.size:
        together = np.abs(z - z[0]) <= tolerance
        if together.sum() > 1:
            groups.append((z[together].mean(), int(together.sum())))
        z = z[~together]
    return groups
