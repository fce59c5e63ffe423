"""A formula that has been read."""

from __future__ import annotations

import cmath
from dataclasses import dataclass, field
from functools import lru_cache
from numbers import Number
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from course._errors import CourseError
from course.dsp.formulas import _tree
from course.dsp.formulas._evaluate import evaluate
from course.dsp.formulas._grammar import read
from course.dsp.formulas._limits import MAX_LENGTH, Unreadable
from course.dsp.formulas._typeset import latex

if TYPE_CHECKING:
    import sympy


@dataclass(frozen=True)
class Formula:
    """A typed formula. Call it with a value, or an array, for each of its letters.

    >>> parse("0.5^n u[n]")(n=range(-1, 3)).real.tolist()
    [0.0, 1.0, 0.5, 0.25]
    """

    text: str
    _root: _tree.Node = field(repr=False)

    @property
    def letters(self) -> frozenset[str]:
        """The variables and parameters that it uses; Greek letters are spelt out."""
        return _tree.letters(self._root)

    @property
    def latex(self) -> str:
        """The formula as it was understood, without dollar signs."""
        return latex(self._root)

    def __call__(self, /, **values: ArrayLike) -> NDArray[np.complex128]:
        """Return complex values, in the shape of the arguments; inf or nan where undefined."""
        if unknown := sorted(self.letters - values.keys()):
            wanted = f"a formula in {' and '.join(values)} alone" if values else "a number"
            raise CourseError(
                f"The formula uses {', '.join(unknown)}, but {wanted} is needed here. "
                "Put in a number for each other letter."
            )
        return evaluate(self._root, values)

    def to_sympy(self, /, **symbols: sympy.Expr) -> sympy.Expr:
        """Return it exactly, with any of its letters replaced by the given expressions.

        >>> parse("0.5z^-1").to_sympy()
        1/(2*z)
        """
        from course.dsp.formulas._exact import to_sympy

        return to_sympy(self._root, symbols)

    def __str__(self) -> str:
        return self.text


def parse(text: str) -> Formula:
    """Read a formula, or raise `CourseError` pointing at the place that cannot be read.

    >>> sorted(parse("x[n] = aⁿ cos(ω₀n) u[n]").letters)
    ['a', 'n', 'omega0']
    """
    if not isinstance(text, str):
        raise CourseError(f"A formula is text in quotes, not a {type(text).__name__}.")
    if len(text) > MAX_LENGTH:
        raise CourseError(f"The formula has {len(text)} characters; the limit is {MAX_LENGTH}.")
    return _parse(text)


@lru_cache(maxsize=512)
def _parse(text: str) -> Formula:
    try:
        return Formula(text, read(text))
    except Unreadable as fault:
        raise fault.pointing(text) from None


def read_number(value: Any) -> complex:
    """Return a number that is given as one, or as text. It may be infinite, but never nan.

    >>> read_number("1/4 - 3j"), read_number("2∠0°")
    ((0.25-3j), (2+0j))
    """
    if isinstance(value, str):
        number = complex(parse(value)())
    elif isinstance(value, Number | np.number) or getattr(value, "is_number", False):
        try:
            number = complex(value)  # type: ignore[arg-type]
        except (OverflowError, TypeError):
            raise CourseError("This number is too large to work with.") from None
    else:
        raise CourseError(f"A number is needed here, not a {type(value).__name__}.")
    if cmath.isnan(number):
        raise CourseError(f"{str(value)[:60]} has no value. Look for a division by zero.")
    return number
