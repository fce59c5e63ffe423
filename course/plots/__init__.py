"""Drawings of filters, transforms and signals, each onto an Axes that it is given.

`figure` makes Axes that show themselves in a notebook; any Matplotlib Axes will do as well. Each
lesson's own figures are in a module named after its topic, such as `plots.butterworth`.
"""

import importlib as _importlib
import pkgutil as _pkgutil
from types import ModuleType as _ModuleType

from course.plots._marks import (
    arrow,
    axes,
    circle,
    dots,
    explain,
    hline,
    line,
    polygon,
    shade,
    stems,
    text,
    vline,
)
from course.plots._palette import ACCENT, ALERT, FILTER, GUIDE, INK, INPUT, OUTPUT, SERIES
from course.plots._picture import Picture, figure
from course.plots._planes import ring, roots, s_plane, z_plane
from course.plots._responses import (
    decibels,
    frequency_axis,
    group_delay,
    magnitude,
    mask,
    phase,
    spectrum,
)
from course.plots._scales import round_up

__all__ = [
    "ACCENT", "ALERT", "FILTER", "GUIDE", "INK", "INPUT", "OUTPUT", "SERIES", "Picture", "arrow",
    "axes", "circle", "decibels", "dots", "explain", "figure", "frequency_axis", "group_delay",
    "hline", "line", "magnitude", "mask", "phase", "polygon", "ring", "roots", "round_up",
    "s_plane", "shade", "spectrum", "stems", "text", "vline", "z_plane",
]  # fmt: skip


def _topics() -> list[str]:
    return [m.name for m in _pkgutil.iter_modules(__path__) if not m.name.startswith("_")]


def __getattr__(name: str) -> _ModuleType:
    if name not in _topics():
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return _importlib.import_module(f"{__name__}.{name}")


def __dir__() -> list[str]:
    return [*__all__, *_topics()]
