"""Shapes and lettering as paths in data units, with y running down.

Any number of them are drawn as one artist, which is many times quicker than one for each, and the
lettering grows and shrinks with the diagram that it labels.
"""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.textpath import TextPath, text_to_path
from numpy.typing import NDArray

from course.plots._sheet import sheet

Point = tuple[float, float]

_FONT = FontProperties(family="DejaVu Sans", style="normal", weight="normal", size=100)
_HALF_CAPITAL = 0.36


@lru_cache(maxsize=256)
def _glyph(character: str) -> tuple[NDArray, NDArray, float]:
    """Return a character's corners and path codes at a size of 1, and its width."""
    if character == " ":
        return np.empty((0, 2)), np.empty(0, np.uint8), 0.32
    outline = TextPath((0, 0), character, prop=_FONT, usetex=False)
    padded, bars = (
        text_to_path.get_text_width_height_descent(words, _FONT, False)[0]
        for words in (f"|{character}|", "||")
    )
    corners = np.multiply(outline.vertices, (0.01, -0.01))
    return corners, np.asarray(outline.codes), (padded - bars) / 100


@lru_cache(maxsize=2048)
def _word(words: str) -> tuple[NDArray, NDArray, float]:
    corners, codes, widths = zip(*map(_glyph, words), strict=True)
    starts = np.cumsum([0, *widths])
    placed = [c + np.array([x, _HALF_CAPITAL]) for c, x in zip(corners, starts, strict=False)]
    return np.concatenate(placed), np.concatenate(codes), starts[-1]


def lettering(words: str, at: Point, size: float, align: float = 0.5) -> Path:
    """Return words centred on a height. `align` is 0 to start at the point, and 1 to end there."""
    corners, codes, width = _word(words)
    return Path(corners * size + (at[0] - align * width * size, at[1]), codes)


def closed(corners: Iterable[Point]) -> Path:
    """Return the polygon with these corners."""
    first, *others = corners
    return Path([first, *others, first], closed=True)


def joined(paths: Iterable[Path]) -> Path:
    """Return several paths as one."""
    return Path.make_compound_path(*paths)


def paint(
    ax: Axes, path: Path, *, fill: str = "none", edge: str = "none", width: float = 1.0
) -> None:
    """Draw a path, on top of those drawn before it."""

    def make() -> PathPatch:
        patch = PathPatch(
            path, facecolor=fill, edgecolor=edge, linewidth=width, zorder=2, snap=False
        )
        ax.add_artist(patch)
        return patch

    sheet(ax).mark(("path", fill, edge, width), make).set_path(path)
