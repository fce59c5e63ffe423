"""Frequency responses, specifications and spectra.

Each function sets a panel's limits and labels only where nothing has set them yet, so the first
call on a panel (or an earlier `axes`) decides, and later curves share its frequency axis.
"""

from math import pi
from typing import Any, TypedDict, Unpack

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike, NDArray

from course.dsp.filters import AnalogFilter, DigitalFilter, Spec
from course.dsp.signals import spectrum as measure_spectrum
from course.plots._marks import axes, line, polygon
from course.plots._palette import GUIDE, INPUT
from course.plots._scales import round_up
from course.plots._sheet import sheet

POINTS = 601
_MOST_POINTS = 8001
_DEEPEST_DB = -400.0

Filter = AnalogFilter | DigitalFilter


class Style(TypedDict, total=False):
    """How a curve looks; see `line`."""

    color: str
    style: str
    width: float
    alpha: float
    label: str


def _default(ax: Axes, **settings: Any) -> None:
    axes(ax, **{name: v for name, v in settings.items() if name not in sheet(ax).settings})


def decibels(values: ArrayLike) -> NDArray:
    """Return 20 log10 of each magnitude, with a very low floor in place of minus infinity."""
    return 20 * np.log10(np.maximum(np.abs(values), 10 ** (_DEEPEST_DB / 20)))


def frequency_axis(
    ax: Axes,
    *,
    analog: bool = False,
    fs: float | None = None,
    span: tuple[float, float] | None = None,
    log: bool = False,
) -> NDArray:
    """Label the x axis as frequency, and return frequencies across it, in its units.

    The units are rad/sample, with ticks in π; rad/s if `analog`; Hz if `fs` is given.
    """
    if analog:
        _default(ax, xlabel="Ω (rad/s)", xlim=span or ((0.1, 10) if log else (0, 3)))
    else:
        top = fs / 2 if fs else pi
        label = "f (Hz)" if fs else "ω (rad/sample)"
        _default(ax, xlabel=label, xlim=span or (top / 1000 if log else 0, top))
        if not fs and not log:
            _default(ax, xticks="pi")
    _default(ax, logx=log)
    return _grid(ax, POINTS)


def _grid(ax: Axes, count: int) -> NDArray:
    settings = sheet(ax).settings
    low, high = settings["xlim"]
    return np.geomspace(low, high, count) if settings["logx"] else np.linspace(low, high, count)


def _frequencies(
    ax: Axes, H: Filter, fs: float | None, span: tuple[float, float] | None, log: bool
) -> tuple[NDArray, NDArray]:
    """Return where to plot a response, and the same in the filter's own units."""
    analog = isinstance(H, AnalogFilter)
    if analog and span is None:
        corners = np.abs(H.poles[H.poles != 0]) if np.any(H.poles) else np.ones(1)
        low, high = 10 ** np.round(np.log10([corners.min(), corners.max()]))
        span = (low / 10, high * 10) if log else (0, round_up(3 * corners.max()))
    x = frequency_axis(ax, analog=analog, fs=fs, span=span, log=log)
    unit = 2 * pi / fs if fs and not analog else 1.0
    if isinstance(H, DigitalFilter) and H.is_fir:
        x = _grid(ax, min(max(POINTS, 6 * H.order + 1), _MOST_POINTS))
    else:
        # A narrow peak or notch can fall between the points of an even grid.
        roots = np.concatenate([H.poles, H.zeros])
        sharp = np.abs(roots.imag if analog else np.angle(roots)) / unit
        x = np.union1d(x, sharp[(x[0] < sharp) & (sharp < x[-1])])
    return x, x * unit


def _gain_axis(ax: Axes, db: bool, floor: float, peak: float) -> None:
    if db:
        headroom = 0.06 * -floor
        top = headroom if peak <= headroom else 20 * np.ceil(min(peak, 100) / 20) + headroom
        _default(ax, ylabel="Gain (dB)", ylim=(floor, top))
    else:
        top = 1.15 if peak <= 1.14 else 1.04 * round_up(min(peak, 1e6))
        _default(ax, ylabel="Gain |H|", ylim=(0, top))


def magnitude(
    ax: Axes,
    H: Filter,
    *,
    db: bool = False,
    floor: float = -80,
    spec: Spec | None = None,
    fs: float | None = None,
    span: tuple[float, float] | None = None,
    log: bool = False,
    **style: Unpack[Style],
) -> None:
    """Draw a filter's gain against frequency.

    Parameters
    ----------
    db, floor : in decibels, down to `floor`; otherwise as a plain ratio.
    spec : a specification to shade. Its sample rate, if it has one, puts the axis in Hz.
    fs : the sample rate, for an axis in Hz. Give it with every curve on the panel.
    span, log : the frequencies shown, in the axis's units, and whether the axis is logarithmic.
    """
    if spec is not None:
        fs = fs or spec.fs
        span = span or _span_of(spec, log)
    x, w = _frequencies(ax, H, fs, span, log)
    gain = decibels(H.response(w)) if db else np.abs(H.response(w))
    _gain_axis(ax, db, floor, gain[np.isfinite(gain)].max(initial=0))
    if spec is not None:
        mask(ax, spec, db=db, floor=floor, fs=fs)
    line(ax, x, gain, cut=True, **style)


def _span_of(spec: Spec, log: bool) -> tuple[float, float] | None:
    if not spec.analog:
        return None
    edges = spec.pass_edges + spec.stop_edges
    return (min(edges) / 10, max(edges) * 10) if log else (0, round_up(1.3 * max(edges)))


def mask(
    ax: Axes, spec: Spec, *, db: bool = False, floor: float = -80, fs: float | None = None
) -> None:
    """Shade where a specification forbids the gain to go. The arguments are as for `magnitude`."""
    fs = fs or spec.fs
    x = frequency_axis(ax, analog=spec.analog, fs=fs, span=_span_of(spec, False))
    _gain_axis(ax, db, floor, 0)
    bottom, top = sheet(ax).settings["ylim"]
    levels = [spec.pass_gain, 1 + spec.delta_p, spec.stop_gain]
    least, most, stop = np.clip(decibels(levels) if db else levels, bottom, top)
    unit = fs / (2 * pi) if fs and not spec.analog else 1.0
    forbidden = [
        *((band, bottom, least) for band in spec.pass_intervals),
        *((band, most, top) for band in spec.pass_intervals),
        *((band, stop, top) for band in spec.stop_intervals),
    ]
    for band, low, high in forbidden:
        left, right = np.clip(np.multiply(band, unit), x[0], x[-1])
        if left < right and low < high:
            corners = [left, right, right, left], [low, low, high, high]
            polygon(ax, *corners, edge=GUIDE, label="Forbidden by the specification")


def phase(
    ax: Axes,
    H: Filter,
    *,
    wrap: bool = False,
    fs: float | None = None,
    span: tuple[float, float] | None = None,
    log: bool = False,
    **style: Unpack[Style],
) -> None:
    """Draw a filter's phase: unwrapped, or between -π and π if `wrap`. See `magnitude`."""
    x, w = _frequencies(ax, H, fs, span, log)
    response = H.response(w)
    angle = np.angle(response) if wrap else H.phase(w)
    size = np.abs(response)
    # Where the response is zero it has no phase, and rounding would choose one at random.
    angle = np.where(size > 1e-13 * size[np.isfinite(size)].max(initial=0), angle, np.nan)
    _default(ax, ylabel="Phase (rad)", yticks="pi")
    if wrap:
        _default(ax, ylim=(-1.1 * pi, 1.1 * pi))
    jumps = np.flatnonzero(np.abs(np.diff(angle)) > 0.9 * pi) + 1
    line(ax, np.insert(x, jumps, np.nan), np.insert(angle, jumps, np.nan), cut=True, **style)


def group_delay(
    ax: Axes,
    H: Filter,
    *,
    fs: float | None = None,
    span: tuple[float, float] | None = None,
    log: bool = False,
    **style: Unpack[Style],
) -> None:
    """Draw a filter's group delay, in samples (in seconds if it is analog). See `magnitude`."""
    x, w = _frequencies(ax, H, fs, span, log)
    _default(ax, ylabel=f"Group delay ({'s' if isinstance(H, AnalogFilter) else 'samples'})")
    line(ax, x, H.group_delay(w), cut=True, **style)


def spectrum(
    ax: Axes,
    signal: ArrayLike,
    fs: float | None = None,
    *,
    floor: float = -100,
    **style: Unpack[Style],
) -> None:
    """Draw a signal's spectrum in dB against Hz; a full-scale sine peaks at 0 dB.

    `signal` is samples, with `fs` in Hz, or anything that `course.load_signal` returns.
    """
    measured = measure_spectrum(signal, fs)
    frequency_axis(ax, fs=2 * measured.frequencies[-1])
    _default(ax, ylabel="Level (dB)")
    _gain_axis(ax, True, floor, measured.db.max())
    look: Style = {"color": INPUT, "width": 1.0}
    line(ax, measured.frequencies, measured.db, cut=True, **(look | style))
