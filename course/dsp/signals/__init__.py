"""Signals to filter: read from a file or synthesised, with their spectrum and their noise."""

from course.dsp.signals._cells import MAX_CSV_ROWS
from course.dsp.signals._load import MAX_CSV_BYTES, MAX_WAV_BYTES, load_signal
from course.dsp.signals._measure import Spectrum, find_delay, snr, spectrum
from course.dsp.signals._signal import Signal
from course.dsp.signals._synthesis import (
    chirp,
    click_train,
    hiss,
    hum,
    melody,
    noisy_melody,
    tones,
)

__all__ = [
    "MAX_CSV_BYTES",
    "MAX_CSV_ROWS",
    "MAX_WAV_BYTES",
    "Signal",
    "Spectrum",
    "chirp",
    "click_train",
    "find_delay",
    "hiss",
    "hum",
    "load_signal",
    "melody",
    "noisy_melody",
    "snr",
    "spectrum",
    "tones",
]
