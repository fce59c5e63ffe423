"""The arithmetic of partial fractions in z^-1, exact wherever the numbers are."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import prod
from typing import Any

import numpy as np

from course.problems._ztransform.notation import exact, expanded, exponential, total

#: Tighter than usual, so that a small term cannot be wrong behind a large one.
SEQUENCE_TOLERANCE = 0.003


def cover_up(b: Iterable[Any], others: Iterable[Any], inverse_z: Any) -> Any:
    """Return the numerator `b` over the factors of the `others` poles, at a value of z^-1.

    >>> cover_up([1], ["1/4"], 2)
    Fraction(2, 1)
    """
    top = sum(exact(c) * inverse_z**k for k, c in enumerate(b))
    return top / prod(1 - exact(pole) * inverse_z for pole in others)


def over_poles(residues: Sequence[Any], poles: Sequence[Any]) -> np.ndarray:
    """Return the numerator of two fractions, once they are over a common denominator."""
    return residues[0] * expanded(poles[1:]) + residues[1] * expanded(poles[:1])


def causal_terms(b: Sequence[Any], poles: Sequence[Any]) -> list[tuple[Any, Any]]:
    """Return (residue, pole) for each of some distinct poles of a proper fraction."""
    if len(b) > len(poles):
        raise ValueError("The fraction is improper.")
    return [
        (cover_up(b, [*poles[:k], *poles[k + 1 :]], 1 / exact(pole)), pole)
        for k, pole in enumerate(poles)
    ]


def causal_sequence(terms: Iterable[tuple[Any, Any]]) -> str:
    """Return the sum of residue * pole^n u[n]."""
    return total((residue, exponential(pole)) for residue, pole in terms)


def pleasant(numbers: Iterable[Any], denominator: int = 4) -> bool:
    """Say whether every number is a small fraction, and not 0."""
    return all(
        isinstance(x, Fraction) and x.denominator <= denominator and 0 < abs(x.numerator) <= 30
        for x in map(exact, numbers)
    )
