"""A change of phase alone, with every frequency kept at its own size."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def quadratic_phase(w: NDArray, delay: float, spread: float) -> NDArray:
    """Return θ(ω) from 0 to π, whose group delay is `quadratic_delay`."""
    return -delay * w - spread * w**2 / (2 * np.pi)


def quadratic_delay(w: NDArray, delay: float, spread: float) -> NDArray:
    """Return a group delay that climbs evenly from `delay` samples at 0, by `spread` at π."""
    return delay + spread * w / np.pi


def disperse(x: ArrayLike, delay: float, spread: float) -> NDArray:
    """Return `x` after a filter of gain 1 and phase `quadratic_phase`, cut to its own length.

    >>> disperse([1, 0, 0], delay=2, spread=0).round(9).tolist() == [0, 0, 1]
    True
    """
    samples = np.asarray(x, dtype=float)
    # The padding keeps what is delayed from wrapping round to the start.
    size = 2 ** int(2 * (samples.size + abs(delay) + abs(spread))).bit_length()
    turn = np.exp(1j * quadratic_phase(2 * np.pi * np.fft.rfftfreq(size), delay, spread))
    return np.fft.irfft(np.fft.rfft(samples, size) * turn, size)[: samples.size]
