"""Which column of a table is the signal, and what its sample rate is."""

import re
from itertools import pairwise
from math import isclose

import numpy as np
from numpy.typing import NDArray

from course._errors import CourseError
from course.dsp.signals._cells import Column, Columns

_SECONDS = {
    "s": 1.0, "sec": 1.0, "secs": 1.0, "second": 1.0, "seconds": 1.0,
    "ms": 1e-3, "msec": 1e-3, "millis": 1e-3, "millisecond": 1e-3, "milliseconds": 1e-3,
    "us": 1e-6, "μs": 1e-6, "usec": 1e-6, "micros": 1e-6, "microsecond": 1e-6, "microseconds": 1e-6,
    "ns": 1e-9, "nanoseconds": 1e-9, "ps": 1e-12,
    "min": 60.0, "minutes": 60.0, "h": 3600.0, "hours": 3600.0, "days": 86400.0,
}  # fmt: skip
_PREFIXES = {"": 1.0, "k": 1e3, "K": 1e3, "M": 1e6, "G": 1e9, "m": 1e-3}
_TIME_WORDS = {"t", "time", "times", "timestamp", "zeit", "temps", "tiempo", "tempo", "seconds"}
_VALUE = r"(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)"
_LABEL_END = r"[ :=]*(?:[(\[](\w*)[)\]])?[ :=]*"
_RATE = re.compile(
    rf"\b(?:sampl(?:e|ing)[ _]?(?:rate|frequency)|fs){_LABEL_END}{_VALUE}(?![\d.,]| \d) ?([\w/]*)",
    re.IGNORECASE,
)
_INTERVAL = re.compile(
    rf"\bsampl(?:e|ing)[ _]?(?:interval|period){_LABEL_END}{_VALUE} ?(\w*)", re.IGNORECASE
)
_SOUND_RATES = (11025, 22050, 44100, 88200, 176400)
# A missing row puts some time at least half a step off the best straight line.
_JITTER = 0.25


def signal_from_columns(
    table: Columns, fs: float | None, channel: int | str | None
) -> tuple[NDArray[np.float64], float, list[str]]:
    """Return the samples, the sample rate and notes on what was done."""
    if len(table.lines) < 2:
        raise CourseError("The file has only one row of numbers. Put one sample on each line.")
    time, channels = _time_and_channels(table)
    samples = _choose(channels, channel).values
    stated = _stated_rate(table.top)
    if time is not None:
        rate, notes = _rate_from_times(time, table.lines, fs, stated)
    elif fs is not None:
        rate, notes = fs, []
    elif stated is not None:
        rate, notes = stated, [f"The sample rate, {stated:g} Hz, is from the file's heading."]
    else:
        raise CourseError(
            "The file has no column of times in seconds, so its sample rate is unknown. "
            "Give it in Hz: load_signal(..., fs=8000)."
        )
    return samples, rate, table.notes + notes


def _words(column: Column) -> list[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", column.heading)
    return re.findall(r"[^\W\d_]+", spaced.casefold())


def _unit(column: Column) -> float | None:
    """Return the seconds in one of the column's units, if its heading says."""
    units = [_SECONDS[word] for word in _words(column) if word in _SECONDS]
    return 1.0 if column.clock else next(reversed(units), None)


def _time_and_channels(table: Columns) -> tuple[Column | None, list[Column]]:
    """Set aside the time column, and any column that only counts the rows."""
    columns = list(table.columns)
    named = [c for c in columns if c.clock or _TIME_WORDS.intersection(_words(c))]
    time = next((c for c in named if _climbs(c.values)), None)
    if time is None and named and len(columns) > 1:
        time = named[0]
    columns = [c for c in columns if c is not time and not c.clock]
    if not columns:
        raise CourseError("The file has times but no samples. Save both columns.")
    if len(columns) > 1 and columns[0] is table.columns[0] and _counts(columns[0]):
        columns.pop(0)
    if time is None and len(columns) > 1 and _climbs(columns[0].values):
        time = columns.pop(0)
    return (None if time is None or _counts(time) else time), columns


def _counts(column: Column) -> bool:
    whole = column.values[0].is_integer() and bool((np.diff(column.values) == 1).all())
    return whole and _unit(column) is None


def _climbs(values: NDArray[np.float64]) -> bool:
    return bool((np.diff(values) >= 0).all() and values[-1] > values[0])


def _choose(channels: list[Column], channel: int | str | None) -> Column:
    if channel is None and len(channels) == 1:
        return channels[0]
    for number, column in enumerate(channels, 1):
        names = {column.heading.casefold(), *column.heading.casefold().split()[:1]}
        if channel == number or (isinstance(channel, str) and channel.casefold() in names):
            return column
    listing = ", ".join(
        f"channel={number}" + (f" ({column.heading[:30]})" if column.heading else "")
        for number, column in enumerate(channels[:8], 1)
    )
    cause = f"{len(channels)} columns of samples" if channel is None else f"no channel {channel!r}"
    raise CourseError(f"The file has {cause}. Choose one: {listing}.")


def _stated_rate(top: list[list[str]]) -> float | None:
    """Return the sample rate that an instrument wrote above or beside its samples."""
    for cells, below in pairwise(top):
        # One make writes "Increment" as a heading, with the sampling interval beneath it.
        beneath = dict(zip(cells, below, strict=False)).get("Increment")
        text = f"sample interval {beneath}" if beneath else " ".join(cells[:3])
        found = _RATE.search(text) or _INTERVAL.search(text)
        if not found or re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", found[2]):
            continue
        value, unit = float(found[2].replace(",", ".")), found[1] or found[3]
        if found.re is _RATE:
            value *= _PREFIXES.get(re.sub(r"(?i)hz|sa?/s|sps", "", unit), 1.0)
        elif value:
            value = 1 / (value * _SECONDS.get(unit.casefold(), 1.0))
        if 0 < value < np.inf:
            return float(f"{value:.12g}")
    return None


def _rate_from_times(
    time: Column, lines: list[int], fs: float | None, stated: float | None
) -> tuple[float, list[str]]:
    unit = _unit(time)
    t, n = time.values - time.values[0], np.arange(len(lines))
    known = fs or stated
    if known and _rounded_from(time.values, 1 / (known * (unit or 1.0))):
        return known, []
    step, offset = np.polyfit(n, t, 1)
    scatter = np.abs(t - step * n - offset).max()
    if step <= 0 or scatter > _JITTER * step or np.ptp(np.diff(t)) > 0.9 * step:
        i = int(np.argmax(np.abs(np.diff(t) - np.median(np.diff(t)))))
        raise CourseError(
            f"The times in the file do not rise in even steps: line {lines[i + 1]} goes from "
            f"{time.values[i]:.10g} to {time.values[i + 1]:.10g}. A filter needs evenly spaced "
            "samples. Restore any missing rows; if the times are only rounded, give fs."
        )
    doubt = max(2 * scatter / t[-1], 1e-10)
    rate = _roundest(1 / (step * (unit or 1.0)), doubt)
    if known and isclose(known, rate, rel_tol=max(doubt, 1e-3)):
        return known, []
    if fs is None:
        return rate, [] if unit else ["The times have no unit, and are taken to be in seconds."]
    if unit is None:
        return fs, [f"The times would give {rate:g} Hz if they were seconds; your fs is used."]
    raise CourseError(
        f"The times in the file give a sample rate of {rate:g} Hz, but you gave fs={fs:g}. "
        "Leave fs out, or correct the unit in the time column's heading."
    )


def _rounded_from(times: NDArray[np.float64], step: float) -> bool:
    """Say whether `times` are evenly spaced by `step`, but written with few decimals."""
    for decimals in range(12):
        if np.array_equal(times.round(decimals), times):
            quantum = 10.0**-decimals
            drift = np.ptp(times - step * np.arange(len(times)))
            return bool(
                drift <= quantum * (0.5 if isclose(quantum, step) else 1.001) < np.ptp(times)
            )
    return False


def _roundest(rate: float, doubt: float) -> float:
    """Return the roundest rate that the times allow: 44100, where they give 44100.03."""
    candidates = [*_SOUND_RATES, *(float(f"{rate:.{digits}g}") for digits in range(1, 13))]
    return float(next(c for c in candidates if isclose(c, rate, rel_tol=doubt)))
