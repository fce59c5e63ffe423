"""Sound: never loud, and never without being asked for."""

import base64
import io
import wave
from collections.abc import Mapping
from numbers import Real

import numpy as np
from IPython.display import HTML
from numpy.typing import ArrayLike, NDArray

from course._errors import CourseError
from course.labs._markup import markup

LOUDEST = 0.3
MAX_SECONDS = 30
LOWEST_RATE, HIGHEST_RATE = 8000, 96000
_FADE_SECONDS = 0.01


def wav(samples: ArrayLike, fs: float, full_scale: float = 1.0) -> bytes:
    """Return the first `MAX_SECONDS` as a WAV file, faded at the ends, its peak at most `LOUDEST`.

    Quiet signals are not turned up, so what a filter takes away can be heard to be gone.
    """
    x = _playable(samples, fs)
    x = x * (LOUDEST / max(full_scale, np.abs(x).max()))
    rate = round(min(max(fs, LOWEST_RATE), HIGHEST_RATE))
    if not LOWEST_RATE <= fs <= HIGHEST_RATE:  # Browsers refuse such rates.
        from scipy.signal import resample

        x = np.clip(resample(x, max(1, round(x.size * rate / fs))), -LOUDEST, LOUDEST)
    from_end = np.minimum(np.arange(x.size), np.arange(x.size)[::-1])
    x = x * np.minimum(1, from_end / (_FADE_SECONDS * rate))
    file = io.BytesIO()
    with wave.open(file, "wb") as writer:
        writer.setparams((1, 2, rate, 0, "NONE", ""))
        writer.writeframes(np.round(x * 32767).astype(np.int16).tobytes())
    return file.getvalue()


def _playable(samples: ArrayLike, fs: float) -> NDArray:
    if not (isinstance(fs, Real) and 1 <= fs < np.inf):
        raise CourseError(f"Cannot play at a rate of {fs!r}. Give fs in Hz, such as 8000.")
    x = np.asarray(samples)
    if x.ndim != 1 or not x.size or x.dtype.kind not in "iuf":
        raise CourseError("There is nothing to play. Give one channel: a list of real samples.")
    x = x[: int(MAX_SECONDS * fs)].astype(float)
    if not np.isfinite(x).all():
        raise CourseError(
            "This signal has infinite or undefined samples, so it cannot be played. "
            "If it came out of a filter, check that the filter is stable."
        )
    return x


def listen(sounds: ArrayLike | Mapping[str, ArrayLike], fs: float) -> HTML:
    """Return a player for one signal, or a row of labelled players that share one volume.

    Parameters
    ----------
    sounds : samples with a full scale of 1, or a mapping from label to samples.
    fs : the sample rate, in Hz.

    Examples
    --------
    >>> tone = np.sin(2 * np.pi * 440 * np.arange(4000) / 8000)
    >>> players = listen({"Before": tone, "After": tone / 4}, fs=8000)
    """
    named = sounds if isinstance(sounds, Mapping) else {"": sounds}
    peak = max([1.0, *(np.abs(_playable(x, fs)).max() for x in named.values())])
    players = (
        f'<figure style="margin:0"><figcaption>{markup(str(label))}</figcaption><audio controls '
        f'src="data:audio/wav;base64,{base64.b64encode(wav(x, fs, peak)).decode()}">'
        "</audio></figure>"
        for label, x in named.items()
    )
    return HTML(f'<div style="display:flex;flex-wrap:wrap;gap:12px">{"".join(players)}</div>')
