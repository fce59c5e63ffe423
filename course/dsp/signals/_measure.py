"""What is in a signal, and how far it is from the one that was wanted."""

from math import inf, log10
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from course._errors import CourseError
from course.dsp.filters._input import positive
from course.dsp.signals._signal import Signal, real_samples

_FLOOR_DB = -200.0
_SUBSAMPLES = 8


class Spectrum(NamedTuple):
    """Frequencies in Hz, from 0 to fs/2, and the amplitude at each."""

    frequencies: NDArray[np.float64]
    amplitudes: NDArray[np.float64]

    @property
    def db(self) -> NDArray[np.float64]:
        """The amplitudes in dB relative to 1, never below -200."""
        return 20 * np.log10(np.maximum(self.amplitudes, 10 ** (_FLOOR_DB / 20)))


def spectrum(signal: ArrayLike, fs: float | None = None, *, segment: int = 4096) -> Spectrum:
    """Return the amplitude spectrum, scaled so that a sine of amplitude A has a peak of height A.

    The power is averaged over overlapping Hann-windowed pieces, which steadies noise. The
    value at 0 Hz is the size of the mean.

    Parameters
    ----------
    signal : a `Signal`, or samples with their `fs` in Hz.
    segment : the samples in a piece. Tones 2 fs/segment apart can just be told apart.

    Examples
    --------
    >>> f, amplitude = spectrum(0.3 * np.sin(2 * np.pi * np.arange(8000) / 8), fs=8000)
    >>> print(f[amplitude.argmax()], amplitude.max().round(3))
    1000.0 0.3
    """
    from scipy.signal import welch

    if fs is None and not isinstance(signal, Signal):
        raise CourseError("Bare samples have no sample rate. Give it in Hz: spectrum(x, fs=8000).")
    rate = positive(getattr(signal, "fs", None) if fs is None else fs, "The sample rate fs, in Hz,")
    x = real_samples(signal)
    size = max(1, min(len(x), int(positive(segment, "The segment's length"))))
    # Padding to twice the length keeps a tone between two bins within 0.4 dB of its height.
    f, power = welch(
        x - x.mean(), rate, nperseg=size, nfft=2 * size, detrend=False, scaling="spectrum"
    )
    power[1:-1] *= 2
    power[0] = x.mean() ** 2
    return Spectrum(f, np.sqrt(power))


def find_delay(clean: ArrayLike, received: ArrayLike) -> float:
    """Return how many samples `received` lags `clean`: the peak of their cross-correlation.

    >>> pulse = np.hanning(21)
    >>> round(find_delay(pulse, np.convolve(pulse, [1, 2, 2, 1])), 3)
    1.5
    """
    x, y = real_samples(clean), real_samples(received)
    size = _padded(len(x) + len(y))
    cross = np.fft.rfft(y, size) * np.fft.rfft(x, size).conj()
    correlation = np.abs(np.fft.irfft(cross, size * _SUBSAMPLES))
    peak = int(correlation.argmax())
    before, at, after = correlation.take([peak - 1, peak, peak + 1], mode="wrap")
    bend = before - 2 * at + after
    lag = (peak + (0.5 * (before - after) / bend if bend else 0)) / _SUBSAMPLES
    return round(float(lag - size if lag > len(y) else lag), 6) + 0.0


def snr(clean: ArrayLike, received: ArrayLike, delay: float | None = None) -> float:
    """Return the signal-to-noise ratio of `received`, in dB, allowing for a delay and a gain.

    The signal is the delayed, scaled copy of `clean` that fits best, and the noise is all the
    rest. So a phase that is not linear counts as noise, though you may not hear it.

    Parameters
    ----------
    delay : in samples, whole or not. By default it is found with `find_delay`.

    Examples
    --------
    >>> from course.dsp.signals import melody, noisy_melody
    >>> round(snr(melody(), noisy_melody()))
    -3
    """
    x, y = real_samples(clean), real_samples(received)
    if not x.any():
        raise CourseError("The clean signal is silent, so there is nothing to compare with.")
    if isinstance(clean, Signal) and isinstance(received, Signal) and clean.fs != received.fs:
        raise CourseError(
            f"The signals are sampled at {clean.fs:g} and {received.fs:g} Hz. Use one rate."
        )
    x, y = x / np.abs(x).max(), y / (np.abs(y).max() or 1)
    lag = find_delay(x, y) if delay is None else delay
    if not -len(x) <= lag <= len(y):
        raise CourseError(f"A delay of {lag:g} samples leaves no overlap. Give a shorter one.")
    size = _padded(len(x) + len(y))
    turn = np.exp(-2j * np.pi * np.fft.rfftfreq(size) * lag)
    delayed = np.fft.irfft(np.fft.rfft(x, size) * turn, size)[: len(y)]
    fitted = delayed * (delayed @ y) / (delayed @ delayed or 1)
    wanted, noise = float(fitted @ fitted), float((y - fitted) @ (y - fitted))
    if not wanted:
        return -inf
    return 10 * log10(wanted / noise) if noise else inf


def _padded(count: int) -> int:
    from scipy.fft import next_fast_len

    return 2 * next_fast_len(count // 2 + 1, real=True)
