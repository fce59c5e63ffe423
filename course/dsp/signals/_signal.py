"""Samples that know their sample rate."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from course._errors import CourseError
from course.dsp.filters import _input


def real_samples(samples: ArrayLike) -> NDArray[np.float64]:
    """Return a read-only copy of one channel of finite real samples."""
    values = _input.real_array(samples, "The samples")
    if values.ndim != 1 or not values.size:
        raise CourseError("A signal is one row of real numbers, such as [0.0, 0.5, 1.0].")
    return _input.frozen(values)


@dataclass(frozen=True, eq=False, repr=False)
class Signal:
    """One channel of samples. NumPy and `H.filter` take it as they take an array.

    Attributes
    ----------
    samples : a read-only array. Full scale for sound is 1.
    fs : the sample rate, in Hz.
    name : a few words for a legend.
    notes : what the reader did with a file, such as averaging two channels; plain text.

    Examples
    --------
    >>> Signal([0, 1, 0, -1], fs=8)
    <Signal: 4 samples at 8 Hz, 0.5 s>
    """

    samples: NDArray[np.float64]
    fs: float
    name: str = ""
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "samples", real_samples(self.samples))
        object.__setattr__(self, "fs", _input.positive(self.fs, "The sample rate fs, in Hz,"))

    @property
    def times(self) -> NDArray[np.float64]:
        """The time of each sample, in seconds from the first."""
        return np.arange(len(self), dtype=float) / self.fs

    @property
    def duration(self) -> float:
        """The length in seconds."""
        return len(self) / self.fs

    def __len__(self) -> int:
        return len(self.samples)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.samples, dtype=dtype, copy=copy)

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        size = f"{len(self)} samples at {self.fs:g} Hz, {self.duration:.3g} s"
        return "\n".join([f"<Signal{name}: {size}>", *self.notes])
