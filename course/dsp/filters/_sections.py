"""Second-order sections that keep a filter's delay."""

import numpy as np

from course.dsp.filters._base import Factors
from course.dsp.filters._roots import spread_order


def sections(factors: Factors, real: bool) -> np.ndarray:
    """Return rows [b0, b1, b2, 1, a1, a2], with the gain in the first."""
    zeros, poles, gain = factors
    if not len(poles):
        return np.array([[gain, 0, 0, 1, 0, 0]])
    delay = len(poles) - len(zeros)
    rows = _real_rows(zeros, poles) if real else _complex_rows(zeros, poles)
    if len(rows) > 12:
        rows = _interleaved(rows)
    # Each missing zero was filled in at the origin. Shifting the row takes it out again.
    for row in rows:
        while delay and row[2] == 0:
            row[:3] = 0, row[0], row[1]
            delay -= 1
    rows[0, :3] *= gain
    return rows


def _real_rows(zeros: np.ndarray, poles: np.ndarray) -> np.ndarray:
    from scipy.signal import zpk2sos

    return zpk2sos(np.append(zeros, np.zeros(len(poles) - len(zeros))), poles, 1.0)


def _complex_rows(zeros: np.ndarray, poles: np.ndarray) -> np.ndarray:
    size = len(poles) + len(poles) % 2
    z, p = (np.append(x, np.zeros(size - len(x))).reshape(-1, 2) for x in (zeros, poles))
    return np.array(
        [[*np.poly(top), *np.poly(bottom)] for top, bottom in zip(z, p, strict=True)]
    ).astype(complex)


def _interleaved(rows: np.ndarray) -> np.ndarray:
    """Order a long cascade so that no stretch of it amplifies rounding noise."""
    quadratics = rows[:, 3:] if rows[:, 4:].any() else rows[:, :3]
    points = np.array([max(np.roots(q), key=lambda root: root.imag) for q in quadratics], complex)
    return rows[spread_order(points, pairs=True)]
