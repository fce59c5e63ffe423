"""Limits and ticks that people would choose."""

from fractions import Fraction
from math import ceil, floor, log10, pi

import numpy as np
from numpy.typing import NDArray

_ROUND = (1.0, 1.2, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0, 10.0)
_MARGIN = 0.04


def round_up(value: float) -> float:
    """Return the next round number: a limit that stays put while `value` moves a little.

    >>> round_up(0.83), round_up(17), round_up(200)
    (1.0, 20.0, 200.0)
    """
    if not value > 1e-300:
        return 1.0
    decade = 10.0 ** floor(log10(value))
    return next(float(f"{m * decade:.3g}") for m in _ROUND if m * decade >= value * (1 - 1e-9))


def limits_for(values: NDArray, *, snug: bool, log: bool) -> tuple[float, float]:
    """Return limits that hold every finite value: the exact span if `snug`, else round ones."""
    values = values[np.isfinite(values) & (values > 0 if log else True)]
    if not values.size:
        return (0.1, 10.0) if log else (0.0, 1.0)
    low, high = float(values.min()), float(values.max())
    if snug and high > low:
        return low, high
    if log:
        return 10.0 ** floor(log10(low)), 10.0 ** max(ceil(log10(high)), floor(log10(low)) + 1)
    top = round_up(max(high, -low))
    # The smaller side moves in quarters of the larger, so the axes seldom change.
    low = min(0, floor(4 * low / top + 1e-9)) * top / 4
    high = max(0 if low else 1, ceil(4 * high / top - 1e-9)) * top / 4
    margin = _MARGIN * (high - low)
    return low - margin, high + margin


def pi_ticks(low: float, high: float, most: int = 6) -> dict[float, str]:
    """Return at most `most` ticks between two angles, labelled as multiples of π.

    >>> list(pi_ticks(0, pi).values())
    ['0', '0.2π', '0.4π', '0.6π', '0.8π', 'π']
    """
    low, high = sorted((low / pi, high / pi))
    decade = Fraction(10) ** floor(log10((high - low) / most))
    for multiple in (1, 2, 5, 10, 20):
        step = multiple * decade
        counts = range(ceil(low / step - 1e-9), floor(high / step + 1e-9) + 1)
        if len(counts) <= most:
            break
    return {float(k * step) * pi: _times_pi(float(k * step)) for k in counts}


def _times_pi(multiple: float) -> str:
    return {0: "0", 1: "π", -1: "−π"}.get(multiple, f"{multiple:g}π".replace("-", "−"))  # type: ignore[call-overload]
