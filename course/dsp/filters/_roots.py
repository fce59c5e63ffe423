"""Roots of a polynomial, with repeated roots exactly equal and close ones kept apart.

An eigenvalue solver scatters an m-fold root over a ring of radius eps^(1/m). A cluster is taken
as one root only if the coefficients, to within their rounding, are those of a polynomial that has
that repeated root. Sensitive simple roots are polished in exact arithmetic.
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import lcm

import numpy as np

from course._errors import CourseError

MAX_ROOTS = 1024
EPS = float(np.finfo(float).eps)
_MAX_REFINED = 100
_ACCURATE = 1e-11
_SWEEPS = 500

Exact = tuple[Fraction, Fraction]


def roots(coefficients: np.ndarray) -> np.ndarray:
    """Return the roots of a polynomial whose coefficients descend.

    >>> roots(np.array([1, -3, 3, -1])).real
    array([1., 1., 1.])
    """
    nonzero = np.flatnonzero(coefficients)
    if not len(nonzero):
        return np.zeros(0, complex)
    p = np.asarray(coefficients)[nonzero[0] : nonzero[-1] + 1]
    at_origin = np.zeros(len(coefficients) - 1 - nonzero[-1], complex)
    found, sensitivity = sharpened(p, estimates(p))
    doubtful = int((sensitivity * EPS > _ACCURATE).sum())
    if doubtful and len(found) <= _MAX_REFINED:
        repeated = _repeated(p / p[0], found, doubtful)
        exact = [(Fraction(c.real), Fraction(c.imag)) for c in p.astype(complex)]
        found = polished(exact, found) if repeated is None else repeated
    if not np.iscomplexobj(p):
        found = paired(found)
    return np.concatenate([found, at_origin])


def estimates(p: np.ndarray) -> np.ndarray:
    """Return the eigenvalues of the companion matrix."""
    if len(p) - 1 > MAX_ROOTS:
        raise CourseError(
            f"That needs the roots of a polynomial of degree {len(p) - 1}, and the limit is "
            f"{MAX_ROOTS}. Use a shorter filter; an FIR filter's response and output need no roots."
        )
    with np.errstate(all="ignore"):
        monic = p / p[0]
    if not np.isfinite(monic).all():
        raise CourseError(
            "The coefficients differ in size by more than floating point can hold. "
            "Set the negligible ones to zero, or rescale the frequency."
        )
    # An end coefficient that is next to nothing, as a window's can be, gives one root far from
    # the rest. Left in the matrix, that root would cost the others their digits.
    if _has_remote_root(monic):
        return np.append(-monic[1], estimates(p[1:]))
    if _has_remote_root(monic[::-1]):
        return np.append(estimates(p[:-1]), -p[-1] / p[-2])
    return np.roots(monic).astype(complex)


def _has_remote_root(p: np.ndarray) -> bool:
    """Say whether one root is more than 1e11 times as large as any other."""
    if len(p) < 4 or not abs(p[1]) > 1e9 * abs(p[0]):
        return False
    others = np.abs(p[2:] / p[1]) ** (1 / np.arange(1, len(p) - 1))
    return bool(abs(p[1]) > 1e11 * abs(p[0]) * others.max())


def _terms(p: np.ndarray, points: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return p(x), x p'(x) and the sum of the terms' sizes, all scaled so as not to overflow."""
    inside = np.abs(points) <= 1
    powers = np.vander(np.where(inside, points, 1 / points), len(p))
    terms = np.where(inside[:, None], powers, powers[:, ::-1]) * p
    return terms.sum(axis=1), terms @ np.arange(len(p))[::-1], np.abs(terms).sum(axis=1)


def sharpened(p: np.ndarray, found: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the roots, after Newton's method if it is needed and safe, and their sensitivity.

    That is how far each root moves for a change in the coefficients, both relative.
    """
    if len(found) < 2:
        return found, np.ones(len(found))
    with np.errstate(all="ignore"):
        value, slope, size = _terms(p, found)
        # One very large root, as from a tiny first coefficient, costs the others their digits.
        for _ in range(3):
            if (np.abs(value) <= 8 * len(p) * EPS * size).all():
                break
            step = found * value / slope
            spacing = np.partition(np.abs(found[:, None] - found), 1)[:, 1]
            if not (np.abs(step) < 1e-2 * spacing).all():
                break
            found = found - step
            value, slope, size = _terms(p, found)
        sensitivity = np.maximum(size, np.abs(value) / EPS) / np.abs(slope)
    return found, np.where(np.isnan(sensitivity), np.inf, sensitivity)


def _repeated(p: np.ndarray, found: np.ndarray, most: int) -> np.ndarray | None:
    """Return the roots with multiplicities of up to `most`, or None if all are simple."""
    with np.errstate(all="ignore"):
        # Rescaling by a power of two is exact, and brings the roots near the unit circle.
        exponent = round(float(np.log2(np.abs(p[-1]))) / len(found))
        scale = 2.0**exponent
        p, left = p * 2.0 ** (-exponent * np.arange(len(p))), found / scale
        taylor = [p]
        for k in range(1, most + 1):
            taylor.append(np.polyder(taylor[-1]) / k)
        points: list[complex] = []
        counts = []
        # A root of multiplicity m is a simple root of the derivative of order m - 1.
        for m in range(most, 1, -1):
            for point in _common_roots(taylor[: m + 1]) if m <= len(left) else []:
                distance = np.abs(left - point)
                nearest = np.argsort(distance)[:m]
                claimed = min((abs(point - other) for other in points), default=np.inf)
                if len(nearest) == m and distance[nearest].max() < claimed:
                    points.append(point)
                    counts.append(m)
                    left = np.delete(left, nearest)
        if not points:
            return None
        fitted = _fit(p, np.array([*points, *left]), np.array(counts + [1] * len(left)))
    return None if fitted is None else fitted * scale


def _common_roots(taylor: list[np.ndarray]) -> np.ndarray:
    """Return the points where all but the last of these derivatives vanish within rounding."""
    if not np.isfinite(taylor[-2]).all():
        return np.zeros(0, complex)
    points = np.roots(taylor[-2]).astype(complex)
    step = np.polyval(taylor[-2], points) / np.polyval(taylor[-1], points)
    points = np.where(np.isfinite(step), points - step, points)
    for q in taylor[-3::-1]:
        noise = 4 * len(taylor[0]) * EPS * np.polyval(np.abs(q), np.abs(points))
        points = points[np.abs(np.polyval(q, points)) <= noise]
        if not len(points):
            break
    return points


def _fit(p: np.ndarray, points: np.ndarray, counts: np.ndarray) -> np.ndarray | None:
    """Fit roots of given multiplicities to `p` by Gauss-Newton; None if they cannot match it."""
    weight = 1 / np.poly(-np.abs(np.repeat(points, counts)))
    for _ in range(8):
        every = np.repeat(points, counts)
        misfit = (np.poly(every) - p) * weight
        if not np.isfinite(misfit).all():
            return None
        if np.abs(misfit).max() <= len(p) * EPS:
            return _tidied(p, every, weight)
        columns = [np.poly(np.delete(every, last - 1)) for last in np.cumsum(counts)]
        jacobian = np.array(columns).T * counts * weight[1:, None]
        points = points + np.linalg.lstsq(jacobian, misfit[1:], rcond=None)[0]
    return None


def _tidied(p: np.ndarray, found: np.ndarray, weight: np.ndarray) -> np.ndarray:
    """Prefer short decimals, such as exactly 1, where they fit the coefficients as well."""
    short = np.round(found, 10)
    short = np.where(np.abs(short - found) < 1e-13 * np.abs(found), short, found)
    return short if np.abs((np.poly(short) - p) * weight).max() <= len(p) * EPS else found


def polished(exact: Sequence[Exact], found: np.ndarray) -> np.ndarray:
    """Improve every root at once by Aberth's iteration, evaluating the polynomial exactly."""
    unit = lcm(*(part.denominator for c in exact for part in c))
    p = [(int(re * unit), int(im * unit)) for re, im in exact]
    # A nudge lets a conjugate pair become two real roots, and the reverse.
    points = np.where(found == 0, EPS, found) * (1 + 1e-9 * np.exp(1j + np.arange(len(found)) * 1j))
    moving = set(range(len(points)))
    with np.errstate(all="ignore"):
        for _ in range(_SWEEPS):
            for k in sorted(moving):
                newton = _newton_step(p, complex(points[k]))
                step = newton / (1 - newton * np.sum(1 / (points[k] - np.delete(points, k))))
                if np.isfinite(step):
                    points[k] -= step
                if not abs(step) > 2 * EPS * abs(points[k]):
                    moving.remove(k)
    return points


def _newton_step(p: list[tuple[int, int]], point: complex) -> complex:
    """Return p(point) / p'(point), by Horner's rule in whole numbers."""
    shift = max(0, 64 - int(np.frexp(abs(point))[1]))
    x, y = (int(Fraction(part) * 2**shift) for part in (point.real, point.imag))
    re = im = d_re = d_im = 0
    for k, (c_re, c_im) in enumerate(p):
        d_re, d_im = d_re * x - d_im * y + re, d_re * y + d_im * x + im
        re, im = re * x - im * y + (c_re << shift * k), re * y + im * x + (c_im << shift * k)
    size = (d_re**2 + d_im**2) << shift
    if not size:
        return 0j
    return complex((re * d_re + im * d_im) / size, (im * d_re - re * d_im) / size)


def paired(points: np.ndarray, tolerance: float = 1e-10) -> np.ndarray:
    """Return the points as exact conjugate pairs and reals, if they are nearly so."""
    if is_symmetric(points):
        return points
    on_axis = np.abs(points.imag) <= tolerance * np.abs(points)
    upper, lower = (points[~on_axis & (sign * points.imag > 0)] for sign in (1, -1))
    if len(upper) != len(lower):
        return points
    for point in upper:
        distance = np.abs(lower - point.conjugate())
        if distance.min() > tolerance * abs(point):
            return points
        lower = np.delete(lower, distance.argmin())
    return np.concatenate([np.column_stack([upper, upper.conj()]).ravel(), points[on_axis].real])


def is_symmetric(points: np.ndarray) -> bool:
    """Say whether the points are their own mirror image in the real axis."""
    return bool((np.sort(points) == np.sort(points.conj())).all())


def cancelled(
    zeros: np.ndarray, poles: np.ndarray, tolerance: float
) -> tuple[np.ndarray, np.ndarray]:
    """Return the zeros and poles without those that coincide, to a relative tolerance."""
    close = np.abs(zeros[:, None] - poles) <= tolerance * np.abs(poles)
    if not close.any():
        return zeros, poles
    keep_zero, keep_pole = np.ones(len(zeros), bool), np.ones(len(poles), bool)
    for k in np.flatnonzero(close.any(axis=1)):
        partners = np.flatnonzero(close[k] & keep_pole)
        if len(partners):
            keep_zero[k] = keep_pole[partners[0]] = False
    return zeros[keep_zero], poles[keep_pole]


def grouped(points: np.ndarray) -> list[tuple[complex, int]]:
    """Return each distinct root with its multiplicity."""
    return list(Counter(map(complex, points)).items())


def expanded(points: np.ndarray) -> np.ndarray:
    """Return the monic polynomial with these roots, descending."""
    if len(points) <= 16:
        return np.atleast_1d(np.poly(points))
    return np.poly(points[spread_order(points)])


def spread_order(points: np.ndarray, *, pairs: bool = False) -> list[int]:
    """Return the Leja order: each point far from those before, so partial products stay small.

    With `pairs`, each point stands for itself and its conjugate.
    """
    order: list[int] = []
    score = np.zeros(len(points))
    for _ in points:
        order.append(int(score.argmax()))
        score += np.log(np.abs(points - points[order[-1]]) + EPS)
        if pairs:
            score += np.log(np.abs(points - points[order[-1]].conjugate()) + EPS)
        score[order[-1]] = -np.inf
    return order
