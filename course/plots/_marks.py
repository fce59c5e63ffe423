"""The marks that every figure is made of. Each is cheap to draw again in a lab."""

import textwrap
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, Polygon
from matplotlib.text import Annotation
from numpy.typing import ArrayLike, NDArray

from course.plots._palette import FILTER, GUIDE, INK
from course.plots._sheet import TEXT_SIZE, sheet, tick_label

Limits = tuple[float, float]
Ticks = str | Mapping[float, str] | Iterable[float]
_NONE = np.empty(0)


def axes(
    ax: Axes,
    *,
    xlim: Limits | None = None,
    ylim: Limits | None = None,
    xlabel: str | None = None,
    ylabel: str | None = None,
    title: str | None = None,
    xticks: Ticks | None = None,
    yticks: Ticks | None = None,
    logx: bool | None = None,
    logy: bool | None = None,
    equal: bool | None = None,
    bare: bool | None = None,
) -> None:
    """Set limits, labels and ticks. Use this in place of the Axes' own `set_` methods.

    Parameters
    ----------
    xlim, ylim : limits; left out, they hold whatever is drawn.
    xticks, yticks : "pi", "integer", positions, or a mapping from position to label.
    equal : one unit is the same length on both axes.
    bare : no frame, ticks or grid, as for a diagram.
    """
    given = {
        "xlim": _limits(xlim), "ylim": _limits(ylim), "xlabel": xlabel, "ylabel": ylabel,
        "title": title, "xticks": _ticks(xticks), "yticks": _ticks(yticks), "logx": logx,
        "logy": logy, "equal": equal, "bare": bare,
    }  # fmt: skip
    sheet(ax).set({name: value for name, value in given.items() if value is not None})


def _limits(limits: Limits | None) -> Limits | None:
    return None if limits is None else (float(limits[0]), float(limits[1]))


def _ticks(ticks: Ticks | None) -> Any:
    if ticks is None or isinstance(ticks, str):
        return ticks
    if isinstance(ticks, Mapping):
        return tuple(ticks.items())
    return tuple((position, tick_label(position)) for position in ticks)


def _floats(values: ArrayLike) -> NDArray:
    return np.atleast_1d(np.asarray(values, dtype=float))


def _line(ax: Axes, x: ArrayLike, y: ArrayLike, across: str = "", **style: Any) -> None:
    """Draw one Line2D. Along the axis named by `across`, 0 to 1 spans the whole Axes."""

    def make() -> Line2D:
        transform = {"x": ax.get_yaxis_transform(), "y": ax.get_xaxis_transform()}
        return ax.add_line(Line2D([], [], transform=transform.get(across, ax.transData), **style))

    xs, ys = _floats(x), _floats(y)
    if xs.shape != ys.shape:
        xs, ys = np.broadcast_arrays(xs, ys)
    sheet(ax).mark(("line", across, *style.items()), make).set_data(xs, ys)
    sheet(ax).include(_NONE if across == "x" else xs, _NONE if across == "y" else ys)


def line(
    ax: Axes,
    x: ArrayLike,
    y: ArrayLike,
    *,
    color: str = FILTER,
    style: str = "-",
    width: float = 1.8,
    alpha: float = 1.0,
    label: str = "",
    cut: bool = False,
) -> None:
    """Draw a curve; NaN breaks it. With `cut`, it stops at the limits already set by `axes`."""
    if cut:
        settings = sheet(ax).settings
        x, y = _cut(_floats(x), _floats(y), settings.get("ylim"))
        y, x = _cut(y, x, settings.get("xlim"))
    _line(ax, x, y, color=color, linestyle=style, linewidth=width, alpha=alpha, label=label)


def _cut(u: NDArray, v: NDArray, limits: Limits | None) -> tuple[NDArray, NDArray]:
    """End a curve exactly where `v` crosses a limit, and resume it where it comes back."""
    for limit, sign in zip(sorted(limits or ()), (-1, 1), strict=False):
        v = np.clip(v, -1e150, 1e150)
        beyond = sign * (v - limit) > 0
        if beyond.any():
            i = np.flatnonzero(beyond[1:] != beyond[:-1])
            crossing = u[i] + (u[i + 1] - u[i]) * (limit - v[i]) / (v[i + 1] - v[i])
            u = np.insert(np.where(beyond, np.nan, u), i + 1, crossing)
            v = np.insert(np.where(beyond, np.nan, v), i + 1, limit)
    return u, v


def dots(
    ax: Axes,
    x: ArrayLike,
    y: ArrayLike,
    *,
    color: str = FILTER,
    marker: str = "o",
    size: float = 6,
    hollow: bool = False,
    label: str = "",
) -> None:
    """Draw a marker at each point."""
    _line(
        ax, x, y, color=color, linestyle="none", marker=marker, markersize=size, label=label,
        markerfacecolor="none" if hollow else color, zorder=3,
        markeredgewidth=1.8 if hollow or marker in "x+" else 0,
    )  # fmt: skip


def stems(
    ax: Axes, n: ArrayLike, values: ArrayLike, *, color: str = FILTER, label: str = ""
) -> None:
    """Draw a sequence against n, as stems with heads."""
    ns, heights = _floats(n), _floats(values)
    tips = np.column_stack([np.zeros_like(heights), heights, np.full_like(heights, np.nan)])
    hline(ax, 0, style="-", width=0.8)
    line(ax, np.repeat(ns, 3), tips.ravel(), color=color, width=1.2 if ns.size < 80 else 0.7)
    dots(ax, ns, heights, color=color, size=5.5 if ns.size < 45 else 3.5, label=label)
    if ns.size:
        margin = max(0.6, 0.02 * np.ptp(ns))
        sheet(ax).include(np.array([ns.min() - margin, ns.max() + margin]), np.zeros(2))
    sheet(ax).set({"xlabel": "n (samples)", "xticks": "integer"} | sheet(ax).settings)


def vline(
    ax: Axes, x: float, *, color: str = GUIDE, style: str = ":", width: float = 1.2, label: str = ""
) -> None:
    """Draw a vertical line across the Axes."""
    _line(
        ax, x, [0, 1], "y", color=color, linestyle=style, linewidth=width, label=label, zorder=1.5
    )


def hline(
    ax: Axes, y: float, *, color: str = GUIDE, style: str = ":", width: float = 1.2, label: str = ""
) -> None:
    """Draw a horizontal line across the Axes."""
    _line(
        ax, [0, 1], y, "x", color=color, linestyle=style, linewidth=width, label=label, zorder=1.5
    )


def polygon(
    ax: Axes,
    x: ArrayLike,
    y: ArrayLike,
    *,
    color: str = GUIDE,
    alpha: float = 0.2,
    edge: str = "none",
    label: str = "",
) -> None:
    """Fill the shape with these corners. It does not move automatic limits."""

    def make() -> Polygon:
        face = to_rgba(color, alpha)
        patch = Polygon([(0, 0)], facecolor=face, edgecolor=edge, linewidth=1, label=label)
        ax.add_artist(patch)
        return patch

    corners = np.column_stack(np.broadcast_arrays(_floats(x), _floats(y)))
    sheet(ax).mark(("polygon", color, alpha, edge, label), make).set_xy(corners)


def shade(
    ax: Axes,
    x: ArrayLike,
    low: ArrayLike,
    high: ArrayLike,
    *,
    color: str = GUIDE,
    alpha: float = 0.2,
    label: str = "",
) -> None:
    """Fill between two curves or levels; `shade(ax, [x0, x1], y0, y1)` is a rectangle."""
    xs, lows, highs = np.broadcast_arrays(_floats(x), _floats(low), _floats(high))
    outline = np.concatenate([xs, xs[::-1]]), np.concatenate([lows, highs[::-1]])
    polygon(ax, *outline, color=color, alpha=alpha, label=label)
    sheet(ax).include(*outline)


def circle(
    ax: Axes,
    radius: float = 1.0,
    centre: complex = 0,
    *,
    color: str = GUIDE,
    style: str = "-",
    width: float = 1.0,
    label: str = "",
) -> None:
    """Draw a circle, as far as it lies within the limits already set."""
    z = centre + radius * np.exp(2j * np.pi * np.linspace(0, 1, 121))
    line(ax, z.real, z.imag, color=color, style=style, width=width, label=label, cut=True)


def text(
    ax: Axes,
    x: float,
    y: float,
    words: str,
    *,
    color: str = INK,
    ha: str = "center",
    va: str = "center",
    offset: tuple[float, float] = (0, 0),
    size: float = TEXT_SIZE - 0.5,
) -> None:
    """Write at a point, moved by `offset` points. Text is slow: a lab returns its readouts."""

    def make() -> Annotation:
        return ax.annotate(
            "", (0, 0), offset, textcoords="offset points", color=color, ha=ha, va=va, size=size
        )

    note = sheet(ax).mark(("text", color, ha, va, offset, size), make)
    note.xy = (x, y)
    note.set_text(words)


def arrow(ax: Axes, start: complex, end: complex, *, color: str = INK, width: float = 1.2) -> None:
    """Draw an arrow between two points, each given as x + jy."""

    def make() -> FancyArrowPatch:
        patch = FancyArrowPatch(
            (0, 0), (1, 1), arrowstyle="-|>", mutation_scale=10, shrinkA=0, shrinkB=0,
            color=color, linewidth=width, zorder=2.5,
        )  # fmt: skip
        ax.add_artist(patch)
        return patch

    patch = sheet(ax).mark(("arrow", color, width), make)
    patch.set_positions((start.real, start.imag), (end.real, end.imag))


def explain(ax: Axes, words: str) -> None:
    """Replace a panel's picture by a plain sentence that says why there is none."""
    panel = sheet(ax)
    panel.begin()
    axes(ax, xlim=(0, 1), ylim=(0, 1), bare=True)
    polygon(ax, [0, 1, 1, 0], [0, 0, 1, 1], alpha=0.1)
    width, height = panel.room
    lines = textwrap.wrap(words, int(width * 13), max_lines=max(1, int(height * 5.5)))
    text(ax, 0.5, 0.5, "\n".join(lines).replace("$", r"\$"))
    panel.explanation = words
