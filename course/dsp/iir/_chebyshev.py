"""Chebyshev polynomials, the pole ellipse and the 3 dB frequency."""

from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from math import acos, acosh, cos, cosh, log10, sqrt
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from course.dsp.filters import AnalogFilter, _input
from course.dsp.filters._spec import decibels, ripple_factor
from course.dsp.iir._families import MAX_ORDER, ellipse_axes, ellipse_poles, read_order
from course.dsp.iir._prototype_steps import loss_step
from course.dsp.steps import Step, Steps
from course.dsp.steps._display import Typeset
from course.dsp.steps._latex import number


def chebyshev_value(N: int, x: ArrayLike) -> Any:
    """Return C_N(x): cos(N arccos x) for |x| <= 1, and cosh(N arccosh x) above 1.

    >>> float(chebyshev_value(3, 2))
    26.0
    """
    from scipy.special import eval_chebyt

    return eval_chebyt(_input.whole(N, "The order", 0, MAX_ORDER), _input.real_array(x, "x"))


def chebyshev_coefficients(N: int) -> list[int]:
    """Return the coefficients of C_N, descending, from C_(n+1) = 2x C_n - C_(n-1).

    >>> chebyshev_coefficients(4)
    [8, 0, -8, 0, 1]
    """
    current, following = [1], [0, 1]
    for _ in range(_input.whole(N, "The order", 0, MAX_ORDER)):
        terms = zip_longest([0, *following], current, fillvalue=0)
        current, following = following, [2 * shifted - earlier for shifted, earlier in terms]
    return current[::-1]


def ripple_points(N: int) -> tuple[np.ndarray, np.ndarray]:
    """Return where C_N is 0 and where it is ±1, from x = 1 down to 0: the peaks and the troughs."""
    x = np.sin(np.arange(N, -1, -1) * np.pi / (2 * N))
    return x[1::2], x[::2]


def chebyshev_ellipse(order: int, ripple_db: float, cutoff: float = 1.0) -> tuple[float, float]:
    """Return the real and imaginary semi-axes, in rad/s, of a Chebyshev I filter's pole ellipse.

    >>> [round(axis, 4) for axis in chebyshev_ellipse(3, ripple_db=1)]
    [0.4942, 1.1154]
    """
    minor, major = ellipse_axes(read_order(order), ripple_factor(ripple_db))
    cutoff = _input.positive(cutoff, "The cutoff")
    return cutoff * minor, cutoff * major


class Squeezed(NamedTuple):
    """A Chebyshev I filter, its ripple in dB, and the edge of its ripple band in rad/s."""

    filter: AnalogFilter
    ripple_db: float
    cutoff: float


def squeezed_butterworth(N: int, width: float) -> Squeezed:
    """Return the filter made by multiplying the real parts of the Butterworth poles by `width`.

    With tanh v = width, the troughs are at tanh Nv. A width of 1 leaves the Butterworth filter.
    """
    decay = ((1 - width) / (1 + width)) ** N
    trough = (1 - decay) / (1 + decay)
    poles = ellipse_poles(N, width, 1.0)
    gain = np.prod(-poles).real * (1 if N % 2 else trough)
    H = AnalogFilter.from_zpk([], poles, gain)
    return Squeezed(H, 20 * log10(1 / trough), sqrt(1 - width**2))


@dataclass(frozen=True)
class HalfPower(Typeset):
    """The 3 dB frequency of a Chebyshev I low-pass filter, as `.frequency` in rad/s."""

    order: int
    ripple_db: float
    cutoff: float

    @property
    def frequency(self) -> float:
        """The highest frequency at which the power gain is one half."""
        level = 1 / ripple_factor(self.ripple_db)
        ratio = cosh(acosh(level) / self.order) if level >= 1 else cos(acos(level) / self.order)
        return self.cutoff * ratio

    def __float__(self) -> float:
        return self.frequency

    def markdown(self) -> str:
        """Return the result in a sentence."""
        return f"The gain is 3 dB down at ${number(self.frequency)}$ rad/s."

    @cached_property
    def steps(self) -> Steps:
        """ε, the condition for half power, and its solution."""
        epsilon = ripple_factor(self.ripple_db)
        condition = Step(
            "The power gain is one half where the second term of its denominator equals 1.",
            r"\frac{1}{1 + \varepsilon^2 C_N^2(\Omega/\Omega_c)} = \frac{1}{2} "
            r"\quad\Rightarrow\quad C_N(\Omega/\Omega_c) = \frac{1}{\varepsilon}",
            rf"C_{{{self.order}}}(\Omega/{number(self.cutoff)}) = {number(1 / epsilon)}",
        )
        f, where = (
            (r"\cosh", "That is above 1, so the point lies beyond the ripple band")
            if epsilon < 1
            else (r"\cos", "The ripple itself reaches 3 dB, so the last such point is in the band")
        )
        solve = Step(
            rf"{where}, where $C_N(x) = {f}(N{f}^{{-1}}x)$.",
            rf"\Omega_{{3\,\text{{dB}}}} = \Omega_c{f}\left(\frac{{1}}{{N}}{f}^{{-1}}"
            r"\frac{1}{\varepsilon}\right)",
            rf"\Omega_{{3\,\text{{dB}}}} = {number(self.cutoff)}{f}\left(\frac{{1}}{{{self.order}}}"
            rf"{f}^{{-1}}{number(1 / epsilon)}\right) = {number(self.frequency)}\ \text{{rad/s}}",
            {"frequency": self.frequency},
        )
        return Steps([loss_step("epsilon", self.ripple_db, epsilon), condition, solve])


def half_power_frequency(order: int, ripple_db: float, cutoff: float = 1.0) -> HalfPower:
    """Return the 3 dB frequency of the Chebyshev I filter whose ripple ends at `cutoff` rad/s.

    >>> round(half_power_frequency(3, ripple_db=1).frequency, 4)
    1.0949
    """
    ripple_db = decibels(ripple_db, "The ripple")
    return HalfPower(read_order(order), ripple_db, _input.positive(cutoff, "The cutoff"))
