"""Sounds for the lessons. Each is computed, the same every time, and well below full scale."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from course._errors import CourseError
from course.dsp.filters import MAX_SAMPLES
from course.dsp.filters._input import positive
from course.dsp.signals._signal import Signal, real_samples

_PEAK = 0.4
_FADE = 0.01
_BEAT = 0.25
# A pentatonic phrase: semitones above G4 (392 Hz), and beats.
_TUNE = [(0, 1), (4, 1), (7, 1), (9, 1), (12, 2), (9, 1), (7, 1), (4, 1), (2, 1), (0, 2)]
_HISS_FROM = 2500.0


def melody(fs: float = 8000) -> Signal:
    """Return a three-second tune. Its notes and their overtones lie from 392 to 1568 Hz.

    >>> melody()
    <Signal 'melody': 24000 samples at 8000 Hz, 3 s>
    """
    t = _times(_BEAT * sum(beats for _, beats in _TUNE), fs, highest=1568)
    x, start = np.zeros_like(t), 0.0
    for semitones, beats in _TUNE:
        age = np.maximum(t - start, 0)
        phase = 2 * np.pi * 392 * 2 ** (semitones / 12) * age
        envelope = _rise(age / 0.02) * np.exp(-3 * age / (beats * _BEAT))
        x += envelope * (np.sin(phase) + 0.35 * np.exp(-4 * age) * np.sin(2 * phase))
        start += beats * _BEAT
    x *= _rise((t[-1] - t) / 0.1)
    return Signal(_PEAK * x / np.abs(x).max(), fs, "melody")


def hum(mains: float = 50, duration: float = 3, fs: float = 8000) -> Signal:
    """Return mains hum: `mains` Hz with its second and third harmonics, for `duration` seconds."""
    mains = positive(mains, "The mains frequency")
    parts = tones([mains, 2 * mains, 3 * mains], duration, fs, amplitudes=[0.15, 0.08, 0.06])
    return Signal(parts.samples, fs, "hum")


def hiss(
    duration: float = 3, fs: float = 8000, *, above: float = _HISS_FROM, seed: int = 0
) -> Signal:
    """Return noise of RMS 0.05 that is flat from `above` Hz to fs/2; `above=0` makes it white."""
    t = _times(duration, fs, highest=above)
    # The legacy generator's stream is the one that NumPy promises never to change.
    bins = np.fft.rfft(np.random.RandomState(seed).standard_normal(len(t)))
    bins[:-1][np.fft.rfftfreq(len(t), 1 / fs)[:-1] < above] = 0
    x = np.fft.irfft(bins, len(t))
    return Signal(0.05 * x / np.sqrt(np.mean(x**2)), fs, "hiss")


def noisy_melody(fs: float = 8000, *, mains: float = 50, seed: int = 0) -> Signal:
    """Return `melody() + hum() + hiss()`: hum up to three times `mains`, and hiss from 2500 Hz.

    >>> noisy_melody()
    <Signal 'melody with hum and hiss': 24000 samples at 8000 Hz, 3 s>
    """
    tune = melody(fs)
    noise = hum(mains, tune.duration, fs).samples + hiss(tune.duration, fs, seed=seed).samples
    return Signal(tune.samples + noise, fs, "melody with hum and hiss")


def tones(
    frequencies: float | Sequence[float],
    duration: float = 1,
    fs: float = 8000,
    *,
    amplitudes: Sequence[float] | None = None,
) -> Signal:
    """Return a sum of sines, faded in and out over 10 ms. One above fs/2 aliases, as it should.

    Parameters
    ----------
    frequencies : in Hz.
    duration : in seconds.
    amplitudes : one for each frequency. By default they are equal and add up to 0.4.

    Examples
    --------
    >>> tones([440, 660], duration=0.5)
    <Signal '440 + 660 Hz': 4000 samples at 8000 Hz, 0.5 s>
    """
    pitches = real_samples(np.atleast_1d(frequencies))
    sizes = real_samples(
        [_PEAK / len(pitches)] * len(pitches) if amplitudes is None else amplitudes
    )
    if len(sizes) != len(pitches):
        raise CourseError(f"Give one amplitude for each of the {len(pitches)} frequencies.")
    t = _times(duration, fs)
    x = sum(size * np.sin(2 * np.pi * f * t) for f, size in zip(pitches, sizes, strict=True))
    return Signal(x * _fades(t), fs, " + ".join(f"{f:g}" for f in pitches) + " Hz")


def chirp(start: float = 100, stop: float = 3500, duration: float = 2, fs: float = 8000) -> Signal:
    """Return a sine that sweeps steadily from `start` to `stop` Hz. Past fs/2 it aliases."""
    start, stop = real_samples([start, stop])
    t = _times(duration, fs)
    cycles = start * t + (stop - start) * t**2 / (2 * duration)
    return Signal(_PEAK / 2 * np.sin(2 * np.pi * cycles) * _fades(t), fs, "chirp")


def click_train(rate: float = 4, duration: float = 2, fs: float = 8000) -> Signal:
    """Return `rate` one-sample clicks a second, the first after half an interval.

    Each click is an impulse, so a filter turns it into a copy of h[n] that you can hear.
    """
    x = np.zeros_like(_times(duration, fs, highest=positive(rate, "The rate of clicks")))
    x[np.arange(fs / rate / 2, len(x) - 0.5, fs / rate).astype(int)] = _PEAK
    return Signal(x, fs, "clicks")


def _times(duration: float, fs: float, highest: float = 0) -> NDArray[np.float64]:
    count = positive(duration, "The duration") * positive(fs, "The sample rate fs, in Hz,")
    if not 2 <= count <= MAX_SAMPLES:
        raise CourseError(
            f"{duration:g} s at {fs:g} Hz is {count:g} samples. The range is 2 to {MAX_SAMPLES:,}."
        )
    if highest >= fs / 2:
        raise CourseError(
            f"This sound reaches {highest:g} Hz, so fs must be above {2 * highest:g}."
        )
    return np.arange(round(count), dtype=float) / fs


def _rise(x: NDArray[np.float64]) -> NDArray[np.float64]:
    """Go smoothly from 0 to 1 as x does."""
    return np.sin(np.pi / 2 * np.clip(x, 0, 1)) ** 2


def _fades(t: NDArray[np.float64]) -> NDArray[np.float64]:
    fade = min(_FADE, t[-1] / 20)
    return _rise(t / fade) * _rise((t[-1] - t) / fade)
