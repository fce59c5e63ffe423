"""What has been drawn on one Axes, kept so that drawing it again is cheap.

Drawing functions describe the whole picture every time. The sheet hands back last frame's artist
wherever the style is the same, and touches limits, ticks and labels only when they differ.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeVar

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import (
    FixedFormatter,
    FixedLocator,
    FuncFormatter,
    LogLocator,
    MaxNLocator,
    NullLocator,
)
from numpy.typing import NDArray

from course.plots._palette import GRID, INK
from course.plots._scales import limits_for, pi_ticks

A = TypeVar("A", bound=Artist)

TEXT_SIZE = 9.5
_MOST_INTERVALS = 6
_DEFAULTS: dict[str, Any] = {
    "xlim": None, "ylim": None, "xlabel": "", "ylabel": "", "title": "", "xticks": None,
    "yticks": None, "logx": False, "logy": False, "equal": False, "bare": False,
}  # fmt: skip


class Sheet:
    """The marks and settings of one Axes. A `managed` one waits for `finish` to apply settings."""

    def __init__(self, ax: Axes, *, managed: bool) -> None:
        self.ax = ax
        self.managed = managed
        self.settings: dict[str, Any] = {}
        self.applied: dict[str, Any] = {}
        self.explanation = ""
        # Room for an explanation, in inches. It is fixed, so no frame depends on the one before.
        share = ax.get_position(original=True).size
        self.room = np.multiply(share, ax.figure.bbox.size) / ax.figure.dpi
        self._marks: list[tuple[Hashable, Artist]] = []
        self._spare: dict[Hashable, list[Artist]] = defaultdict(list)
        self._extents: list[tuple[NDArray, NDArray]] = []
        ax._course_sheet = self  # type: ignore[attr-defined]

    def begin(self) -> None:
        """Start a new frame, with nothing on it."""
        for key, artist in reversed(self._marks):
            self._spare[key].append(artist)
        kept = {artist for artists in self._spare.values() for artist in artists}
        for artist in self._children():
            if artist not in kept:
                artist.remove()
        self.ax.containers.clear()
        self.ax.set_prop_cycle(None)
        self._marks, self._extents, self.settings, self.explanation = [], [], {}, ""

    def mark(self, style: Hashable, make: Callable[[], A]) -> A:
        """Return a spare artist of this style, or a new one."""
        artist: Any = self._spare[style].pop() if self._spare.get(style) else make()
        self._marks.append((style, artist))
        return artist

    def include(self, x: NDArray, y: NDArray) -> None:
        """Make automatic limits hold these points."""
        self._extents.append((x, y))
        if not self.managed and x.size == y.size:
            self.ax.update_datalim(np.column_stack([x, y]))
            self.ax.autoscale_view()

    def set(self, settings: Mapping[str, Any]) -> None:
        """Note limits, ticks or labels; the last word in a frame counts."""
        self.settings.update(settings)
        if not self.managed:
            self._apply(self.settings)

    def finish(self) -> bool:
        """End the frame, dropping what was not drawn again. Return whether a setting changed."""
        for artists in self._spare.values():
            for artist in artists:
                artist.remove()
        self._spare.clear()
        wanted = _DEFAULTS | self.settings
        for index, name in enumerate("xy"):
            if wanted[f"{name}lim"] is None:
                wanted[f"{name}lim"] = self._automatic_limits(index, wanted[f"log{name}"])
        changed = wanted != self.applied
        self._apply(wanted)
        return changed

    @property
    def is_empty(self) -> bool:
        """Whether this frame has drawn nothing so far."""
        spare = sum(map(len, self._spare.values()))
        return len(self._children()) == spare

    def artists(self) -> list[Artist]:
        """Return the finished frame's artists, those made directly on the Axes too, in order."""
        marks = [artist for _, artist in self._marks]
        known = set(marks)
        return marks + [artist for artist in self._children() if artist not in known]

    def _children(self) -> list[Artist]:
        ax = self.ax
        fixed = {ax.xaxis, ax.yaxis, ax.patch, *ax.spines.values()}
        return [a for a in ax.get_children() if a not in fixed and a._remove_method]  # type: ignore[attr-defined]

    def _automatic_limits(self, index: int, log: bool) -> tuple[float, float]:
        values = [extent[index] for extent in self._extents]
        if len(self._children()) > len(self._marks):
            self.ax.relim()
            values.append(self.ax.dataLim.get_points()[:, index])
        return limits_for(np.concatenate([[], *values]), snug=index == 0, log=log)

    def _apply(self, wanted: Mapping[str, Any]) -> None:
        ax = self.ax
        changed = {
            name
            for name in wanted
            if name not in self.applied or wanted[name] != self.applied[name]
        }
        self.applied = dict(wanted)
        for name, axis in (("x", ax.xaxis), ("y", ax.yaxis)):
            log, limits = wanted.get(f"log{name}", False), wanted.get(f"{name}lim")
            if f"log{name}" in changed and log != (axis.get_scale() == "log"):
                getattr(ax, f"set_{name}lim")(1, 10)  # Valid on either scale.
                getattr(ax, f"set_{name}scale")("log" if log else "linear")
            if changed & {f"log{name}", f"{name}lim", f"{name}ticks"}:
                if limits:
                    getattr(ax, f"set_{name}lim")(limits)
                _set_ticks(axis, wanted.get(f"{name}ticks"), log)
            if f"{name}label" in changed:
                axis.set_label_text(wanted[f"{name}label"], size=TEXT_SIZE, color=INK)
        if "title" in changed:
            ax.set_title(wanted["title"], size=TEXT_SIZE + 0.5, color=INK, y=1.0, pad=5)
        if "equal" in changed:
            ax.set_aspect("equal" if wanted["equal"] else "auto")
        if "bare" in changed:
            ax.axison = not wanted["bare"]


def sheet(ax: Axes) -> Sheet:
    """Return the sheet of any Axes."""
    return getattr(ax, "_course_sheet", None) or Sheet(ax, managed=False)


def dress(ax: Axes) -> None:
    """Give an Axes the course's look, whatever the rcParams say."""
    ax.set_facecolor("white")
    ax.tick_params(labelsize=TEXT_SIZE - 1, labelcolor=INK, length=0, pad=4)
    ax.grid(color=GRID, linewidth=0.8)
    ax.set_axisbelow(True)
    ax.spines[:].set_color("#AEB4BB")


class _RoomyLocator(MaxNLocator):
    """Round ticks, as many as have room for their labels."""

    def __call__(self) -> Any:
        axis: Any = self.axis
        points = axis.axes.bbox.width * 72 / axis.axes.figure.dpi
        for intervals in range(_MOST_INTERVALS, 1, -1):
            self.set_params(nbins=intervals)
            ticks = super().__call__()
            gap = points * (ticks[1] - ticks[0]) / abs(np.ptp(axis.get_view_interval()))
            letters = max(len(tick_label(tick)) for tick in ticks)
            if axis.axis_name == "y" or gap > 0.62 * TEXT_SIZE * (letters + 0.5):
                break
        return ticks


def _set_ticks(axis: Axis, ticks: Any, log: bool) -> None:
    axis.set_minor_locator(NullLocator())
    if ticks == "pi":
        ticks = tuple(pi_ticks(*axis.get_view_interval()).items())
    if isinstance(ticks, tuple):
        axis.set_major_locator(FixedLocator([position for position, _ in ticks]))
        axis.set_major_formatter(FixedFormatter([label for _, label in ticks]))
        return
    linear = _RoomyLocator(_MOST_INTERVALS, steps=[1, 2, 5, 10], integer=ticks == "integer")
    axis.set_major_locator(LogLocator(numticks=8) if log else linear)
    axis.set_major_formatter(FuncFormatter(lambda value, _: tick_label(value)))


def tick_label(value: float) -> str:
    """Return a number as a tick shows it, without the slow mathematics renderer.

    >>> tick_label(-0.5), tick_label(2e6)
    ('−0.5', '2×10⁶')
    """
    mantissa, _, exponent = f"{value + 0.0:.6g}".partition("e")
    if exponent:
        raised = str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
        mantissa = f"{mantissa}×10{raised}".removeprefix("1×")
    return mantissa.replace("-", "−")
