"""WAV files, brought to one channel with full scale 1."""

import io
import warnings

import numpy as np
from numpy.typing import NDArray

from course._errors import CourseError

_RESAVE = "Export it again from a sound editor, as PCM or floating-point WAV."


def is_wav(data: bytes) -> bool:
    """Say whether the bytes begin as a WAV file does."""
    return data.startswith((b"RIFF", b"RIFX", b"RF64"))


def read_wav(
    data: bytes, fs: float | None, channel: int | str | None
) -> tuple[NDArray[np.float64], float, list[str]]:
    """Return the samples, the sample rate and notes on what was done."""
    rate, frames, notes = _frames(data)
    if fs is not None and fs != rate:
        raise CourseError(
            f"The file was recorded at {rate} Hz, but you gave fs={fs:g}. "
            "Leave fs out: a WAV file carries its own sample rate."
        )
    samples = frames.astype(float).reshape(len(frames), -1)
    if frames.dtype.kind == "u":
        samples = (samples - 128) / 128
    elif frames.dtype.kind == "i":
        samples /= 2.0 ** (8 * frames.dtype.itemsize - 1)
    count = samples.shape[1]
    if channel is not None:
        if channel not in range(1, count + 1):
            raise CourseError(f"The file has no channel {channel!r}. Choose from 1 to {count}.")
        return samples[:, int(channel) - 1], rate, notes
    mixed = samples.mean(axis=1)
    if count > 1:
        if np.abs(mixed).max() < 0.01 * np.abs(samples).max():
            raise CourseError(
                "The channels of the file cancel when they are averaged. Choose one: channel=1."
            )
        notes.append(f"The {count} channels are averaged. For the first alone, give channel=1.")
    return mixed, rate, notes


def _frames(data: bytes) -> tuple[int, NDArray[np.generic], list[str]]:
    from scipy.io import wavfile

    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            rate, frames = wavfile.read(io.BytesIO(data))
    except Exception as error:  # SciPy meets a damaged header with errors of many kinds.
        compressed = "Unknown wave file format" in str(error)
        cause = "a compressed WAV file" if compressed else "damaged or cut short"
        raise CourseError(f"The file is {cause}. {_RESAVE}") from None
    if not frames.size or not rate:
        raise CourseError(f"The file has no {'samples' if rate else 'sample rate'}. {_RESAVE}")
    short = any("EOF" in str(warning.message) for warning in caught)
    return rate, frames, ["The file ends before its header says it should."] if short else []
