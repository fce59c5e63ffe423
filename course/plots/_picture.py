"""A figure that shows itself in a notebook, and is quick to draw again."""

import base64
import io
import threading
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from math import ceil
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image

from course._errors import CourseError
from course.plots._palette import INK
from course.plots._sheet import TEXT_SIZE, Sheet, dress

WIDTH = 860
HEIGHT = 300
STILL_SCALE = 2
_DPI = 100
_BACKGROUNDS_KEPT = 6
# Room round each panel for its labels, and for a row of the legend, in pixels.
_LEFT, _RIGHT, _BELOW, _ABOVE, _TITLE, _LEGEND_ROW = 64, 16, 44, 8, 17, 22

# Widget callbacks may run on a thread of their own, and Matplotlib's text layout is not safe there.
DRAWING = threading.RLock()


class Picture:
    """Panels with one legend above them, made without pyplot. See `figure` for the arguments.

    Attributes
    ----------
    figure : the Matplotlib figure.
    axes : its panels, in reading order (in alphabetical order for a mosaic).
    alt : what the picture shows, for a reader who cannot see it.
    """

    def __init__(
        self,
        alt: str,
        panels: int | str = 1,
        *,
        widths: Sequence[float] | None = None,
        heights: Sequence[float] | None = None,
        height: int = HEIGHT,
        width: int = WIDTH,
    ) -> None:
        self.alt = alt
        self.size = (width, height)
        self.figure = Figure((width / _DPI, height / _DPI), _DPI, facecolor="white")
        self.figure.set_layout_engine("none")
        self._canvas = FigureCanvasAgg(self.figure)
        self._cells = _cells(panels, widths, heights)
        self.axes: tuple[Axes, ...] = tuple(self.figure.add_axes((0, 0, 1, 1)) for _ in self._cells)
        self._sheets = [Sheet(ax, managed=True) for ax in self.axes]
        self._backgrounds: dict[Hashable, Any] = {}
        self._painted: list[tuple] = []
        self._legend: Hashable = ()
        for sheet, (left, right, top, bottom) in zip(self._sheets, self._cells, strict=True):
            dress(sheet.ax)
            cell = np.multiply((right - left, bottom - top), self.size)
            sheet.room = (cell - (3 * _RIGHT, 2 * _ABOVE + _LEGEND_ROW)) / _DPI
        self._arrange(legend_rows=0)

    def clear(self) -> None:
        """Start again with empty panels. What is then drawn as before reuses its artists."""
        for sheet in self._sheets:
            sheet.begin()

    def pixels(self, scale: float = 1) -> NDArray:
        """Return the picture as rows of RGBA, valid until the next call.

        Frames, ticks, labels and the legend are drawn once for each look that they have had.
        """
        with DRAWING:
            marks = self._settle()
            if self.figure.dpi != _DPI * scale:
                self.figure.set_dpi(_DPI * scale)
            self._paint_background(marks)
            renderer = self._canvas.get_renderer()
            for artist in sorted(marks, key=Artist.get_zorder):
                artist.draw(renderer)
            return np.asarray(renderer.buffer_rgba())

    def png(self) -> bytes:
        """Return a small PNG file, at twice the size on the page so that it is sharp anywhere."""
        with DRAWING:
            image = Image.fromarray(self.pixels(STILL_SCALE)).convert("RGB")
        file = io.BytesIO()
        image.quantize(256, Image.Quantize.MAXCOVERAGE).save(file, "png")
        return file.getvalue()

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data = {"image/png": base64.b64encode(self.png()).decode(), "text/plain": self.alt}
        return data, {"image/png": {"width": self.size[0], "alt": self.alt}}

    def __repr__(self) -> str:
        return f"<Picture: {self.alt}>"

    def _settle(self) -> list[Artist]:
        """Apply the limits, labels and legend that drawing asked for, and return the marks."""
        changes = [sheet.finish() for sheet in self._sheets]
        marks = [artist for sheet in self._sheets for artist in sheet.artists()]
        keyed = {str(a.get_label()): a for a in marks if str(a.get_label())[:1] not in "_"}
        legend = tuple((label, _appearance(artist)) for label, artist in keyed.items())
        if legend != self._legend:
            self._legend = legend
            self._arrange(self._set_legend(keyed))
        elif any(changes):
            self._arrange(self._legend_rows)
        return marks

    def _paint_background(self, marks: list[Artist]) -> None:
        """Paint all but the marks: from a stored copy, or else only the panels that changed."""
        looks = [
            (s.ax.get_position(original=True).bounds, *s.applied.items()) for s in self._sheets
        ]
        earlier, self._painted = self._painted or looks, looks
        whole = (self._legend, self.figure.dpi, *looks)
        if self._restore(whole):
            return
        changed = [ax for ax, a, b in zip(self.axes, earlier, looks, strict=True) if a != b]
        steady = (
            None if ax in changed else look for ax, look in zip(self.axes, looks, strict=True)
        )
        rest = (self._legend, self.figure.dpi, *steady)
        with _hidden(marks):
            if not self._restore(rest):
                with _hidden(changed):
                    self._canvas.draw()
                self._store(rest)
            for ax in changed:
                ax.draw(self._canvas.get_renderer())
        self._store(whole)

    def _restore(self, key: Hashable) -> bool:
        if key not in self._backgrounds:
            return False
        self._backgrounds[key] = self._backgrounds.pop(key)
        self._canvas.restore_region(self._backgrounds[key])
        return True

    def _store(self, key: Hashable) -> None:
        self._backgrounds[key] = self._canvas.copy_from_bbox(self.figure.bbox)
        if len(self._backgrounds) > _BACKGROUNDS_KEPT:
            del self._backgrounds[next(iter(self._backgrounds))]

    def _set_legend(self, keyed: dict[str, Artist]) -> int:
        """Put every labelled mark in one legend, and return how many rows that takes."""
        self.figure.legends.clear()
        if not keyed:
            return 0
        needed = sum(50 + 6.6 * len(label.replace("\\", "")) for label in keyed)
        rows = ceil(needed / self.size[0])
        self.figure.legend(
            keyed.values(), keyed, loc="upper center", ncols=ceil(len(keyed) / rows),
            frameon=False, fontsize=TEXT_SIZE - 0.5, labelcolor=INK, borderaxespad=0.1,
            columnspacing=1.4, handlelength=1.7, handletextpad=0.5, labelspacing=0.3,
        )  # fmt: skip
        return rows

    def _arrange(self, legend_rows: int) -> None:
        """Place the panels by fixed margins: a layout engine would cost more than the drawing."""
        self._legend_rows = legend_rows
        width, height = self.size
        free = height - legend_rows * _LEGEND_ROW
        titled = {
            top
            for sheet, (_, _, top, _) in zip(self._sheets, self._cells, strict=True)
            if sheet.applied.get("title")
        }
        for sheet, (left, right, top, bottom) in zip(self._sheets, self._cells, strict=True):
            bare = sheet.applied.get("bare")
            x0 = left * width + (_RIGHT if bare else _LEFT)
            y0 = (1 - bottom) * free + (_ABOVE if bare else _BELOW)
            x1 = right * width - _RIGHT
            y1 = (1 - top) * free - _ABOVE - _TITLE * (top in titled)
            sheet.ax.set_position((x0 / width, y0 / height, (x1 - x0) / width, (y1 - y0) / height))
            sheet.ax.apply_aspect()


@contextmanager
def _hidden(artists: Sequence[Artist]) -> Iterator[None]:
    shown = [artist for artist in artists if artist.get_visible()]
    try:
        for artist in shown:
            artist.set_visible(False)
        yield
    finally:
        for artist in shown:
            artist.set_visible(True)


def _appearance(artist: Artist) -> str:
    getters = ("get_color", "get_facecolor", "get_linestyle", "get_marker")
    return str([getattr(artist, name)() for name in getters if hasattr(artist, name)])


def _cells(
    panels: int | str, widths: Sequence[float] | None, heights: Sequence[float] | None
) -> list[tuple[float, float, float, float]]:
    """Return each panel's left, right, top and bottom, as fractions from the top left."""
    rows = panels.split(";") if isinstance(panels, str) else [range(panels)]
    grid = [list(row) for row in rows]
    shares = widths or [1] * len(grid[0]), heights or [1] * len(grid)
    if not grid[0] or {len(row) for row in grid} != {len(shares[0])} or len(shares[1]) != len(grid):
        raise CourseError(
            f"Cannot lay out the panels {panels!r}. Give a count, or rows of equal length such as "
            '"AB;AC", with one width for each column and one height for each row.'
        )
    x, y = (np.cumsum([0, *share]) / sum(share) for share in shares)
    names = np.array(grid)
    places = (np.nonzero(names == name) for name in np.unique(names))
    return [(x[c.min()], x[c.max() + 1], y[r.min()], y[r.max() + 1]) for r, c in places]


def figure(
    alt: str,
    panels: int | str = 1,
    *,
    widths: Sequence[float] | None = None,
    heights: Sequence[float] | None = None,
    height: int = HEIGHT,
    width: int = WIDTH,
) -> tuple[Picture, Any]:
    """Return a picture and its Axes (a tuple of them, if several). End the cell with the picture.

    Parameters
    ----------
    alt : what the picture shows, for a reader who cannot see it.
    panels : how many, side by side; or a mosaic such as "AB;AC", with rows split by semicolons.
    widths, heights : the columns' and rows' shares.
    height, width : pixels on the page.

    Examples
    --------
    >>> from course import plots
    >>> fig, ax = plots.figure("A sequence that halves at each step")
    >>> plots.stems(ax, range(4), [8, 4, 2, 1])
    >>> fig.png()[1:4]
    b'PNG'
    """
    picture = Picture(alt, panels, widths=widths, heights=heights, height=height, width=width)
    return picture, picture.axes[0] if len(picture.axes) == 1 else picture.axes
