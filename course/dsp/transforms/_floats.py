"""What floating-point coefficients were meant to be: fractions, and repeated roots."""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

_EPS = float(np.finfo(float).eps)
_DECIMAL_DIGITS = 12
_LARGEST_DENOMINATOR = 100_000
_ISOLATION = 3  # how much farther from other roots a cluster must be than its members are apart


def intended(x: float) -> Fraction | None:
    """Return the short decimal or simple fraction that x is a rounding of, if there is one.

    >>> intended(0.1 + 0.2), intended(1 / 3), intended(2**0.5)
    (Fraction(3, 10), Fraction(1, 3), None)
    """
    stored = Fraction(x)
    decimal = Fraction(f"{x:.{_DECIMAL_DIGITS}g}")
    for candidate in (decimal, stored.limit_denominator(_LARGEST_DENOMINATOR)):
        if abs(candidate - stored) <= Fraction(8 * _EPS) * abs(stored):
            return candidate
    return stored if x.is_integer() and abs(x) < 2**53 else None


def repeated_roots(coefficients: NDArray) -> list[tuple[complex, int]] | None:
    """Return roots and multiplicities, if the coefficients are a rounding of repeated roots.

    Rounding scatters an m-fold root into a ring of radius about eps^(1/m). Each way of gathering
    neighbours is tried, coarsest first, and kept only if it gives the coefficients back to within
    rounding. So roots that are close, but that the coefficients tell apart, stay distinct.
    """
    if not np.isfinite(coefficients).all():
        return None
    scattered = np.roots(coefficients)
    if len(scattered) < len(coefficients) - 1 or not scattered.all():
        return None
    with np.errstate(all="ignore"):
        allowed = len(scattered) * _EPS * np.poly(-np.abs(scattered))[1:]
        for clusters in _gatherings(scattered):
            counts = np.array([len(cluster) for cluster in clusters])
            centres = np.array([scattered[cluster].mean() for cluster in clusters], dtype=complex)
            fitted = _fit(centres, counts, coefficients[1:], allowed)
            if fitted is not None:
                return list(zip(fitted.tolist(), counts.tolist(), strict=True))
    return None


def _gatherings(roots: NDArray) -> list[list[list[int]]]:
    """Return the partitions into well separated clusters, coarsest first."""
    distance = np.abs(roots[:, None] - roots) / np.maximum.outer(np.abs(roots), np.abs(roots))
    labels = np.arange(len(roots))
    found = []
    while (apart := np.where(labels[:, None] != labels, distance, np.inf)).min() < 0.5:
        i, k = np.unravel_index(apart.argmin(), apart.shape)
        labels[labels == labels[k]] = labels[i]
        clusters = [np.flatnonzero(labels == label).tolist() for label in np.unique(labels)]
        if all(_is_isolated(cluster, distance) for cluster in clusters):
            found.append(clusters)
    return found[::-1]


def _is_isolated(cluster: list[int], distance: NDArray) -> bool:
    if len(cluster) == 1:
        return True
    spacing = np.sort(distance[np.ix_(cluster, cluster)])[:, 1].max()
    outside = np.delete(distance[cluster], cluster, axis=1)
    return bool(outside.min(initial=np.inf) > _ISOLATION * spacing)


def _fit(roots: NDArray, counts: NDArray, target: NDArray, allowed: NDArray) -> NDArray | None:
    """Move roots of fixed multiplicities, by Gauss-Newton, until they give the coefficients."""
    for _ in range(6):
        miss = (np.poly(np.repeat(roots, counts))[1:] - target) / allowed
        if not np.abs(miss).max() < 1e-2 / _EPS:
            return None
        if np.abs(miss).max() <= 1:
            return roots
        fewer = counts - np.eye(len(counts), dtype=int)
        slopes = [m * np.poly(np.repeat(roots, c)) for m, c in zip(counts, fewer, strict=True)]
        roots = roots + np.linalg.lstsq(np.transpose(slopes) / allowed[:, None], miss)[0]
    return None
