"""The studio's signal: built in, uploaded or read from a path, and measured once."""

from collections.abc import Callable
from functools import cached_property
from itertools import pairwise
from math import ceil, log2
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from course._errors import CourseError
from course.dsp import signals
from course.dsp.signals import Signal
from course.labs._upload import MAX_UPLOAD_BYTES

UPLOADED, AT_PATH = "Uploaded file", "File at path"
MOST_MEASURED = 2_000_000
FEWEST_SAMPLES = 16
RATES = (1e-6, 1e12)

_BOXES = " In this lab, use the boxes in the top row."


def _whistling(fs: float) -> Signal:
    whistle = signals.tones(1080, 3, fs, amplitudes=[0.15])
    return Signal(signals.melody(fs).samples + whistle.samples, fs, "melody with a whistle")


BUILT_IN: dict[str, Callable[[float], Signal]] = {
    "Hum and hiss": signals.noisy_melody,
    "60 Hz hum, hiss": lambda fs: signals.noisy_melody(fs, mains=60),
    "A whistle": _whistling,
}


class Source(NamedTuple):
    """What the top row of controls says."""

    signal: str = next(iter(BUILT_IN))
    upload: tuple[str, bytes | None] | None = None
    path: str = ""
    fs: str = ""
    channel: str = ""
    decimal: str = ""


class Recording:
    """A signal, with its spectrum.

    Attributes
    ----------
    span : the frequencies that the studio covers, in Hz.
    notes : what was done to the file, or to its picture.
    """

    def __init__(self, signal: Signal) -> None:
        x, fs = signal.samples[:MOST_MEASURED], signal.fs
        _require_usable(signal)
        self.signal, self.notes = signal, list(signal.notes)
        # The axis reaches below mains hum at any audio rate, and never spans five decades.
        self.span = (max(min(fs / 2000, 10), fs / 40000), fs / 2)
        size = np.abs(x).max()
        found = signals.spectrum(x / size, fs, segment=2 ** ceil(log2(2 * fs / self.span[0])))
        self._frequencies, self._levels = found.frequencies, found.db + 20 * np.log10(size)
        highest = self._levels[self._frequencies >= self.span[0]].max()
        if not -40 <= highest <= 0:
            shift = -20 * ceil(highest / 20)
            self._levels += shift
            self.notes.append(f"The spectrum is drawn {abs(shift)} dB {_way(shift)}, to fit.")
        if len(signal) > len(x):
            self.notes.append(f"The spectrum is that of the first {len(x) / fs:.3g} s.")

    def peaks(self, grid: NDArray) -> tuple[NDArray, NDArray]:
        """Return the spectrum's highest point between each two frequencies, in Hz and dB."""
        cuts = np.unique(np.searchsorted(self._frequencies, grid, "right"))
        highest = [a + self._levels[a:b].argmax() for a, b in pairwise(cuts.tolist())]
        return self._frequencies[highest], self._levels[highest]

    @cached_property
    def full_scale(self) -> float:
        """What to divide by before playing, so that before and after share one volume."""
        return max(1.0, float(np.abs(self.signal.samples).max()))

    def up_to_loudest(self, within: int, count: int) -> NDArray:
        """Return the samples that end with `count` round the largest of the first `within`."""
        x = self.signal.samples
        return x[: max(count, int(np.abs(x[:within]).argmax()) + count // 2)]


def _way(shift: int) -> str:
    return "higher" if shift > 0 else "lower"


def _require_usable(signal: Signal) -> None:
    if len(signal) < FEWEST_SAMPLES:
        raise CourseError(
            f"A spectrum needs at least {FEWEST_SAMPLES} samples, and this has {len(signal)}."
        )
    if not RATES[0] <= signal.fs <= RATES[1]:
        raise CourseError(
            f"The sample rate is {signal.fs:g} Hz, and the studio takes {RATES[0]:g} to "
            f"{RATES[1]:g}. Check the unit of the times, or of fs."
        )
    if (signal.samples[:MOST_MEASURED] == signal.samples[0]).all():
        raise CourseError(
            f"This signal stays at {signal.samples[0]:g}, so there is nothing to filter. "
            "Try another channel."
        )


def read(source: Source) -> Recording | str:
    """Return the recording, or the reason why there is none."""
    try:
        return Recording(_signal(source))
    except CourseError as error:
        asks = any(f"{name}=" in str(error) for name in ("fs", "channel", "decimal"))
        return str(error).replace("load_signal(..., fs=8000)", "fs=8000, say") + _BOXES * asks


def _signal(source: Source) -> Signal:
    fs = _rate(source.fs)
    if source.signal in BUILT_IN:
        made = BUILT_IN[source.signal](8000 if fs is None else fs)
        unused = source.channel.strip() or source.decimal
        notes = ("Channel and Decimal apply only to a file.",) if unused else ()
        return Signal(made.samples, made.fs, made.name, notes)
    heading = source.channel.strip()
    channel = int(heading) if heading.isdecimal() and len(heading) < 4 else heading or None
    name, file = _file(source)
    return signals.load_signal(file, fs, channel=channel, decimal=source.decimal or None, name=name)


def _file(source: Source) -> tuple[str | None, str | bytes]:
    if source.signal == AT_PATH:
        # File managers put quotation marks round a path that they copy.
        if path := source.path.strip().strip("\"'"):
            return None, path
        raise CourseError("Type the path of a WAV or CSV file in the Path box, and press Enter.")
    if source.upload is None:
        raise CourseError("Press Upload, and choose a WAV or CSV file.")
    name, content = source.upload
    if content is None:
        raise CourseError(
            f"{name} is too large: the size limit is {MAX_UPLOAD_BYTES // 10**6} MB. "
            "Save a shorter piece; a few seconds are enough."
        )
    return name, content


def _rate(text: str) -> float | None:
    try:
        return float(text.lower().strip().removesuffix("hz")) if text.strip() else None
    except ValueError:
        raise CourseError(
            f"{text!r} is not a sample rate. Type a number of Hz in the fs box, such as 8000."
        ) from None
