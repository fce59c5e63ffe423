"""What the exercises on structures share: a filter given by its coefficients."""

from functools import reduce

import numpy as np
from numpy.typing import ArrayLike

from course._errors import CourseError
from course.dsp.filters import DigitalFilter
from course.problems import Given, Kind, quantity

REAL_POLES = [-0.8, -0.6, -0.5, -0.4, -0.25, -0.2, 0.2, 0.25, 0.4, 0.5, 0.6, 0.8]
#: Denominators with complex poles inside the unit circle.
RESONATORS = [[1, -1, 0.5], [1, 1, 0.5], [1, -0.6, 0.25], [1, 0.6, 0.25], [1, -0.8, 0.8]]


def multiplied(*factors: ArrayLike) -> list[float]:
    """Return the product of polynomials, without floating-point dust."""
    return (np.round(reduce(np.convolve, map(np.asarray, factors)), 10) + 0.0).tolist()


def feedback_negated(a: ArrayLike) -> np.ndarray:
    """Return a denominator with the sign of every term but the first reversed."""
    a = np.asarray(a)
    return np.append(a[0], -a[1:])


def displayed(latex: str) -> str:
    """Return a formula as a paragraph of its own."""
    return f"\n\n$$\n{latex}\n$$\n\n"


class FromCoefficients(Kind):
    """A filter with feedback, whose `b` and `a` ascend in powers of z^-1."""

    b = Given.list_of(Given.number(-1000, 1000), 1, 7)
    a = Given.list_of(Given.number(-1000, 1000), 2, 7)

    def check(self) -> None:
        if self.a[0] != 1 or min(map(abs, (self.b[0], self.b[-1], self.a[-1]))) < 1e-6:
            raise CourseError("Begin a with 1, and put no zero at either end of b or a.")
        if len(self.system.poles) != max(len(self.b), len(self.a)) - 1:
            raise CourseError("A factor of b cancels one of a. Remove it from both.")

    @quantity
    def system(self) -> DigitalFilter:
        return DigitalFilter(self.b, self.a)
