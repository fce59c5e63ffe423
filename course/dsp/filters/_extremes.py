"""The highest and lowest gain in a band, on a grid that follows the filter's own detail."""

from collections.abc import Callable, Iterable
from math import inf, pi

import numpy as np

from course.dsp.filters._analog import AnalogFilter
from course.dsp.filters._digital import DigitalFilter

_POINTS_PER_TAP = 32
_CANDIDATES = 6
_ZOOMS = 4
_ZOOM = np.linspace(0, 1, 17)
# A root at distance d from the frequency axis shapes the response on the scale of d close by,
# and on the scale of the distance from it farther off.
_OFFSETS = np.sinh(np.arange(-64, 65) / 4)


class Gain:
    """A filter's magnitude, sampled finely enough to show every peak."""

    def __init__(self, H: AnalogFilter | DigitalFilter) -> None:
        self._filter = H
        self._grid, self._values = self._sample()

    def _at(self, w: np.ndarray) -> np.ndarray:
        H = self._filter
        if isinstance(H, DigitalFilter) and not H._uses_taps:
            # The grid needs the factors anyway, and they are quicker than any shortcut.
            return np.abs(H._factors.at(np.exp(1j * w)))
        return np.abs(H.response(w))

    def _sample(self) -> tuple[np.ndarray, np.ndarray]:
        H = self._filter
        if isinstance(H, AnalogFilter):
            points = np.concatenate([H.zeros, H.poles])
            sizes = np.abs(points[points != 0]) if points.any() else np.ones(1)
            sweep = np.geomspace(sizes.min() / 1e6, sizes.max() * 1e6, 1024)
            grid = np.unique(np.concatenate([-sweep, sweep, _around(points)]))
        elif H._uses_taps and H.is_fir:
            size = 1 << (_POINTS_PER_TAP * len(H.b) + 512).bit_length()
            grid = np.linspace(-pi, pi, size, endpoint=False)
            return grid, np.fft.fftshift(np.abs(np.fft.fft(H.b, size)))
        else:
            factors = H._feedback if H._uses_taps else H._factors
            points = np.concatenate([factors.zeros, factors.poles])
            sweep = np.linspace(-pi, pi, _POINTS_PER_TAP * H.order + 513)
            grid = np.unique(np.append(sweep, _around(np.log(points[points != 0]))))
            grid = grid[np.abs(grid) <= pi]
        grid = grid[grid >= 0] if H.is_real else grid
        return grid, self._at(grid)

    def extreme(self, intervals: Iterable[tuple[float, float]], sign: int) -> tuple[float, float]:
        """Return (frequency, gain) where the gain is highest (`sign` 1) or lowest (-1)."""
        bands = list(intervals)
        if not self._filter.is_real:
            bands += [(-high, -low) for low, high in bands]
        return _best([self._search(*band, sign) for band in bands], sign)

    def _search(self, low: float, high: float, sign: int) -> tuple[float, float]:
        inside = slice(np.searchsorted(self._grid, low, "right"), np.searchsorted(self._grid, high))
        ends = np.array([low, high])
        ends[0] = min(self._grid[0], high) if low == -inf else low
        ends[1] = max(self._grid[-1], low) if high == inf else high
        at_ends = self._at(ends)
        w = np.concatenate([ends[:1], self._grid[inside], ends[1:]])
        values = np.concatenate([at_ends[:1], self._values[inside], at_ends[1:]])
        found = [*zip(ends, at_ends, strict=True)]
        if high == inf:
            H = self._filter
            excess = len(H.zeros) - len(H.poles)
            found[1] = inf, abs(H.gain) if excess == 0 else inf if excess > 0 else 0.0
        # Of equal gains the first is named, so the band's own edge goes first.
        found = found[::-1] if low == 0 else found
        return _best([*found, _summit(lambda x: sign * self._at(x), w, sign * values, sign)], sign)


def _best(found: list[tuple[float, float]], sign: int) -> tuple[float, float]:
    """Return the first (frequency, gain) that no other beats by more than rounding error."""
    where, gain = found[0]
    for other_where, other in found[1:]:
        if sign * (other - gain) > 1e-11 * min(gain, other) or np.isnan(gain):
            where, gain = other_where, other
    return float(where), float(gain)


def _around(points: np.ndarray) -> np.ndarray:
    """Return frequencies gathered about each root of the s-plane."""
    points = np.unique(points)
    distance = np.maximum(np.abs(points.real), 1e-7 * np.abs(points))
    return (points.imag[:, None] + distance[:, None] * _OFFSETS).ravel()


def _summit(
    height: Callable[[np.ndarray], np.ndarray], w: np.ndarray, y: np.ndarray, sign: int
) -> tuple[float, float]:
    """Close in on the likeliest peaks of the samples `y`, and return the best with its gain."""
    padded = np.concatenate([[-inf], y, [-inf]])
    peaks = np.flatnonzero((y >= padded[:-2]) & (y >= padded[2:]))
    if not len(peaks):
        return w[0], np.nan
    before, after = np.maximum(peaks - 1, 0), np.minimum(peaks + 1, len(w) - 1)
    with np.errstate(all="ignore"):
        # The top of the parabola through each peak and its neighbours ranks the peaks.
        left, right = w[peaks] - w[before], w[after] - w[peaks]
        rise, fall = (y[peaks] - y[before]) / left, (y[peaks] - y[after]) / right
        slope, bend = (rise * right - fall * left) / (left + right), (rise + fall) / (left + right)
        tops = y[peaks] + np.nan_to_num(slope**2 / (4 * bend))
    best = np.union1d(np.argsort(tops)[-_CANDIDATES:], [0, y[peaks].argmax(), len(peaks) - 1])
    low, high, rows = w[before[best]], w[after[best]], np.arange(len(best))
    for _ in range(_ZOOMS):
        x = low[:, None] + (high - low)[:, None] * _ZOOM
        heights = height(x)
        k = heights.argmax(axis=1)
        low, high = x[rows, np.maximum(k - 1, 0)], x[rows, np.minimum(k + 1, len(_ZOOM) - 1)]
    return x.flat[heights.argmax()], sign * heights.max()
