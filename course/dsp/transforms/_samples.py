"""Sums and recursions worked in floating point, quickly enough to follow a slider."""

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.signal import lfilter, lfiltic


def series_terms(x: ArrayLike, z: complex) -> NDArray:
    """Return x[n] z^-n, given the samples from n = -M to n = M.

    >>> series_terms([1, 1, 1], 2).real.tolist()
    [2.0, 1.0, 0.5]
    """
    samples = np.asarray(x)
    return samples * complex(z) ** (len(samples) // 2 - np.arange(len(samples)))


def partial_sums(terms: NDArray) -> NDArray:
    """Return the sums over |n| ≤ 0, 1, ..., M, given the terms from n = -M to n = M.

    >>> partial_sums(np.array([4, 2, 1, 20, 40])).tolist()
    [1, 23, 67]
    """
    M = len(terms) // 2
    return np.cumsum(terms[M:] + terms[M::-1]) - terms[M]


def responses(
    b: ArrayLike, a: ArrayLike, x: ArrayLike, y_past: ArrayLike
) -> tuple[NDArray, NDArray]:
    """Return the zero-input and zero-state responses, given x from n = 0 and y[-1], y[-2], ....

    >>> [part.tolist() for part in responses([1], [1, -0.5], [1, 1], y_past=[4])]
    [[2.0, 1.0], [1.0, 1.5]]
    """
    zero_input, _ = lfilter(b, a, np.zeros(np.shape(x)), zi=lfiltic(b, a, y_past))
    return zero_input, lfilter(b, a, x)
