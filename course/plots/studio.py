"""A signal's spectrum beside a filter, and the design methods side by side."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path

from course.dsp.comparison import METHODS, Candidate
from course.dsp.comparison._methods import Row
from course.plots._marks import axes, line
from course.plots._outlines import closed, joined, lettering, paint
from course.plots._palette import FILTER, GUIDE, INK, SERIES
from course.plots._picture import Picture, figure
from course.plots._responses import frequency_axis
from course.plots._scales import round_up

__all__ = ["delays"]

# The table's units are rows. Each number ends at its column, and its bar starts there.
_WIDTH, _ORDER, _MULTIPLIERS, _DELAY, _BAR = 17.6, 7.7, 10.0, 15.0, 2.3
_TEXT = 0.55
_CHOSEN, _BARS = "#FDF1D6", "#9CC7E4"


def delays(candidates: Sequence[Candidate]) -> Picture:
    """Return a picture of several designs' group delays, across the passband that they share."""
    fig, ax = figure("The group delay of each design across the passband", height=270)
    for i, made in enumerate(candidates):
        passband_delay(ax, made, color=SERIES[i % len(SERIES)], label=METHODS[made.method])
    longest = max(in_time(made.delay[1], made.spec.fs) for made in candidates)
    axes(ax, ylim=(0, round_up(1.05 * longest)))
    return fig


def in_time(samples: float, fs: float | None) -> float:
    """Return a delay in ms, or still in samples if there is no sample rate."""
    return samples * 1000 / fs if fs else samples


def passband_delay(ax: Axes, made: Candidate, *, color: str = FILTER, label: str = "") -> None:
    """Draw a design's group delay where it matters, in the passband."""
    fs = made.spec.fs
    unit = fs / (2 * np.pi) if fs else 1.0
    w = np.array([np.linspace(*band, 300) for band in made.spec.pass_intervals])
    least, most = made.delay
    delay = (
        np.full_like(w, most) if least == most else np.array([*map(made.digital.group_delay, w)])
    )
    frequency_axis(ax, fs=fs, span=round_span(w[0, 0] * unit, w[-1, -1] * unit, np.pi * unit))
    axes(ax, ylabel=f"Group delay ({'ms' if fs else 'samples'})")
    broken = [np.insert(v, 300, np.nan, axis=1).ravel() for v in (w, delay)]
    line(ax, broken[0] * unit, in_time(1, fs) * broken[1], color=color, label=label)


def round_span(low: float, high: float, nyquist: float) -> tuple[float, float]:
    """Return round limits that hold a band, and seldom change as its edges move."""
    step = round_up(high - low) / 4
    return step * (np.ceil(low / step) - 1) if low else 0, min(step * (high // step + 1), nyquist)


def table(ax: Axes, rows: Sequence[Row], chosen: str, fs: float) -> None:
    """Draw one line for each method, with bars for its cost and its longest delay."""
    axes(ax, xlim=(0, _WIDTH), ylim=(len(rows) + 0.5, -0.6), equal=True, bare=True)
    place = 1 + [row.method for row in rows].index(chosen)
    paint(ax, _rectangle(0, _WIDTH, place, 0.5), fill=_CHOSEN)
    paint(ax, _rectangle(0, _WIDTH, 0.45, 0.02), fill=GUIDE)
    paint(ax, joined(_bars(rows)), fill=_BARS)
    headings = [("Method", 0.2, 0), ("Order", _ORDER, 1), ("Multipliers", _MULTIPLIERS, 0.4)]
    headings.append(("Delay (ms)", _DELAY, 0.4))
    words = [lettering(text, (x, -0.05), _TEXT, align) for text, x, align in headings]
    reasons = []
    for y, row in enumerate(rows, 1):
        name = lettering(METHODS[row.method], (0.2, y), _TEXT, 0)
        if row.reason:
            reasons += [name, lettering(row.reason, (_ORDER + 0.7, y), _TEXT, 0)]
        else:
            words += [name, *_numbers(row, y, fs)]
    paint(ax, joined(words), fill=INK)
    paint(ax, joined(reasons), fill="#656D76")


def _numbers(row: Row, y: int, fs: float) -> Iterator[Path]:
    about = "≈" * row.estimated
    yield lettering(f"{about}{row.order}", (_ORDER, y), _TEXT, 1)
    yield lettering(f"{about}{row.multipliers}", (_MULTIPLIERS, y), _TEXT, 1)
    delay = "?" if row.delay is None else f"{about}{float(f'{in_time(row.delay, fs):.3g}'):g}"
    yield lettering(delay, (_DELAY, y), _TEXT, 1)


def _bars(rows: Sequence[Row]) -> Iterator[Path]:
    columns: dict[float, list[float]] = {
        _MULTIPLIERS: [r.multipliers for r in rows],
        _DELAY: [r.delay or 0 for r in rows],
    }
    for x, sizes in columns.items():
        for y, size in enumerate(sizes, 1):
            if size > 0:
                yield _rectangle(x + 0.2, x + 0.2 + _BAR * size / max(sizes), y, 0.28)


def _rectangle(left: float, right: float, y: float, half: float) -> Path:
    return closed([(left, y - half), (right, y - half), (right, y + half), (left, y + half)])
