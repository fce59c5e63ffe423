"""Whether two rational functions are the same, to the accuracy of a hand calculation.

No single test will do. Rounding the coefficients of a sharp filter to four figures moves its
response by several per cent, and rounding its partial fractions moves its coefficients as much.
So two functions agree if their coefficients, or their poles and residues, or their values do.
"""

from __future__ import annotations

import numpy as np

from course.marking._rational import Rational, aligned

_MAX_FRACTIONS = 16


def alike(value: Rational, key: Rational, tolerance: float, analog: bool) -> bool:
    """Say whether `value` is `key`, give or take rounding."""
    if analog:
        value, key = value.stretched(_unit(key)), key.stretched(_unit(key))
    errors = coefficient_errors(value, key)
    if errors and errors[0] <= tolerance and errors[1] <= tolerance * (1 if analog else 0.5):
        return True
    if _fractions_agree(value, key, tolerance / 4):
        return True
    # The response can hide one coefficient that is plainly wrong.
    if errors and max(coefficient_errors(value, key, floor=0.2)) > 2 * tolerance:
        return False
    points = _points(key, analog, max(len(value.b), len(key.b)))
    right = key(points)
    allowed = tolerance * (abs(right) + np.quantile(abs(right), 0.8) / 5)
    # The value may have a pole on one of the points, and is then simply unlike the key.
    with np.errstate(divide="ignore", invalid="ignore"):
        return bool(np.all(abs(value(points) - right) <= allowed))


def coefficient_errors(value: Rational, key: Rational, floor: float = 0.02) -> tuple[float, ...]:
    """Return the worst relative error above and below the line; () if the orders differ."""
    if len(value.a) != len(key.a):
        return ()
    pairs = aligned(value.b, value.advance, key.b, key.advance), (value.a, key.a)
    return tuple(_error(mine, right, floor) for mine, right in pairs)


def _error(mine: np.ndarray, right: np.ndarray, floor: float) -> float:
    return float((abs(mine - right) / (abs(right) + floor * abs(right).max())).max())


def _unit(key: Rational) -> float:
    """Return the geometric mean of the sizes of the poles, or failing those the zeros."""
    polynomial = key.a if len(key.a) > 1 else key.b
    return float(abs(polynomial[-1] / polynomial[0]) ** (1 / max(len(polynomial) - 1, 1)))


def _points(key: Rational, analog: bool, length: int) -> np.ndarray:
    """Return points on the frequency axis, or beside it if a pole lies on it."""
    poles = np.roots(key.a)
    if analog:
        shift = 0.0 if np.all(abs(poles.real) > 0.02 * abs(poles)) else 0.137
        return shift + 1j * np.geomspace(0.01, 100, 161)
    radius = next((r for r in (1, 1.15, 0.87, 1.3) if np.all(abs(abs(poles) - r) > 0.02)), 1.5)
    count = max(128, min(2 * length, 1024))
    return radius * np.exp(2j * np.pi * (np.arange(count) + 0.382) / count)


def _fractions_agree(value: Rational, key: Rational, tolerance: float) -> bool:
    order = len(key.a) - 1
    if len(value.a) - 1 != order or not 1 < order <= _MAX_FRACTIONS:
        return False
    right, mine = np.roots(key.a), np.roots(value.a)
    mine = mine[abs(right[:, None] - mine).argmin(axis=1)]
    gaps = abs(right[:, None] - right) + np.diag(np.full(order, np.inf))
    if np.any(abs(mine - right) > tolerance * abs(right)) or gaps.min() < 0.02 * abs(right).max():
        return False
    residues = [_residues(f, poles) for f, poles in ((value, mine), (key, right))]
    if not _error(residues[0], residues[1], floor=0.05) <= tolerance:
        return False
    # What is left without the poles' terms, the direct terms, must agree too.
    x = 3 * abs(right).max() * np.exp(1j * np.arange(1, 6))
    x = np.concatenate([x, x * abs(right).min() / abs(right).max() / 9])
    terms = [r / (x[:, None] - p) for r, p in zip(residues, (mine, right), strict=True)]
    rest = value(x) - terms[0].sum(axis=1) - key(x) + terms[1].sum(axis=1)
    return bool(np.all(abs(rest) <= tolerance * (abs(key(x)) + abs(terms[1]).max())))


def _residues(function: Rational, poles: np.ndarray) -> np.ndarray:
    return np.polyval(function.num, poles) / np.polyval(np.polyder(function.den), poles)
