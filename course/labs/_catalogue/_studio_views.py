"""The studio's views of a signal and its filter. `made` is None when there is no filter."""

from math import ceil, floor, log10, pi

import numpy as np
from matplotlib.axes import Axes

from course import plots
from course.dsp.comparison import Candidate
from course.dsp.filters import Spec
from course.labs._catalogue._studio_source import Recording
from course.plots._sheet import tick_label
from course.plots.studio import in_time, passband_delay, round_span

_FLOOR_DB = -110
_SHOWN, _SEARCHED = 600, 100_000


def spectrum(ax: Axes, recording: Recording, spec: Spec | None, made: Candidate | None) -> None:
    """The spectrum before and after, under the filter's gain and the specification."""
    low, high = recording.span
    decades = [10.0**k for k in range(floor(log10(low)), ceil(log10(high)))]
    marks = [m * d for d in decades for m in (1, 3) if low <= m * d <= high]
    roomy = len(marks) <= 7 and low >= 0.01 and high < 1e5
    ticks = {mark: tick_label(mark) for mark in marks if roomy or mark in decades}
    plots.axes(ax, xlim=recording.span, logx=True, xticks=ticks)
    _levels(ax, recording, spec, made)


def edges(ax: Axes, recording: Recording, made: Candidate) -> None:
    """The same on a linear axis, from just below the lowest edge to just above the highest."""
    nyquist = recording.signal.fs / 2
    hz = np.multiply([*made.spec.pass_edges, *made.spec.stop_edges], nyquist / pi)
    plots.axes(ax, xlim=round_span(hz.min(), hz.max(), nyquist))
    _levels(ax, recording, made.spec, made)


def _levels(ax: Axes, recording: Recording, spec: Spec | None, made: Candidate | None) -> None:
    fs = recording.signal.fs
    plots.axes(ax, ylim=(_FLOOR_DB, 8), ylabel="Level and gain (dB)")
    f, levels = recording.peaks(plots.frequency_axis(ax, fs=fs))
    if spec:
        plots.mask(ax, spec, db=True)
    plots.line(ax, f, levels, color=plots.INPUT, width=1, label="Input", cut=True)
    if made and f.size:
        after = levels + plots.decibels(made.digital.response(2 * pi * f / fs))
        plots.line(ax, f, after, color=plots.OUTPUT, width=1, label="Output", cut=True)
    if made:
        plots.magnitude(ax, made.digital, db=True, fs=fs, width=1.4, label="Filter")


def passband(ax: Axes, recording: Recording, made: Candidate) -> None:
    """The gain in the passband, close up."""
    spec, fs = made.spec, recording.signal.fs
    low, high = np.ravel(spec.pass_intervals)[[0, -1]] * fs / (2 * pi)
    reach = plots.round_up(1.3 * spec.ripple_db)
    plots.axes(ax, xlim=round_span(low, high, fs / 2), ylim=(-reach, reach))
    plots.magnitude(ax, made.digital, db=True, spec=spec, label="Filter")


def delay(ax: Axes, recording: Recording, made: Candidate) -> None:
    """The group delay in the passband."""
    passband_delay(ax, made, label="Filter")


def waveform(ax: Axes, recording: Recording, made: Candidate) -> None:
    """A loud stretch of the signal, before and after."""
    x = recording.up_to_loudest(_SEARCHED, _SHOWN)
    t = in_time(1, recording.signal.fs) * np.arange(len(x))[-_SHOWN:]
    plots.axes(ax, xlabel="t (ms)", ylabel="Signal")
    plots.line(ax, t, x[-_SHOWN:], color=plots.INPUT, width=0.8, label="Input")
    plots.line(ax, t, made.digital.filter(x)[-_SHOWN:], color=plots.OUTPUT, width=1, label="Output")
