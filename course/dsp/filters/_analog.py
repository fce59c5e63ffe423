"""A continuous-time filter."""

from functools import cached_property
from math import factorial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from course._errors import CourseError
from course.dsp.filters import _input, _write
from course.dsp.filters._base import COMMON_FACTOR, Factors, Filter
from course.dsp.filters._fractions import partial_fractions
from course.dsp.filters._roots import EPS, expanded, roots
from course.dsp.steps import Step, Steps

MAX_DEGREE = 160


class AnalogFilter(Filter):
    """The causal filter H(s) = num(s) / den(s).

    Parameters
    ----------
    num, den : coefficients in descending powers of s. `den[0]` is normalised to 1.

    Examples
    --------
    >>> Ha = AnalogFilter([2], [1, 3, 2])
    >>> print(Ha)
    H_a(s) = 2/(s^2 + 3 s + 2)
    >>> Ha.poles.real, float(abs(Ha.response(0)))
    (array([-2., -1.]), 1.0)
    """

    def __init__(self, num: ArrayLike, den: ArrayLike = 1) -> None:
        top = np.trim_zeros(_input.vector(num, "The numerator", MAX_DEGREE + 1), "f")
        bottom = np.trim_zeros(_input.vector(den, "The denominator", MAX_DEGREE + 1), "f")
        if not len(bottom):
            raise CourseError("The denominator is zero. Give at least one nonzero coefficient.")
        top = top if len(top) else np.zeros(1)
        with np.errstate(over="ignore"):
            scaled = [_input.array(p / bottom[0], "Each ratio to den[0]") for p in (top, bottom)]
        factors = Factors(roots(top), roots(bottom), scaled[0][0].item())
        self.__dict__.update(
            num=_input.frozen(scaled[0]),
            den=_input.frozen(scaled[1]),
            _factors=factors.reduced(COMMON_FACTOR),
        )

    @staticmethod
    def from_zpk(zeros: ArrayLike, poles: ArrayLike, gain: complex = 1.0) -> "AnalogFilter":
        """Return the filter gain * prod(s - zeros) / prod(s - poles)."""
        factors = Factors.read(zeros, poles, gain)
        if max(len(factors.zeros), len(factors.poles)) > MAX_DEGREE:
            raise CourseError(
                f"That is too many zeros or poles. Give at most {MAX_DEGREE} of each."
            )
        return AnalogFilter._of(factors)

    @cached_property
    def num(self) -> np.ndarray:
        """The numerator, in descending powers of s."""
        return _coefficients(self.zeros, self.gain)

    @cached_property
    def den(self) -> np.ndarray:
        """The denominator, in descending powers of s; the first is 1."""
        return _coefficients(self.poles, 1.0)

    @property
    def order(self) -> int:
        """The number of poles, counting any at infinity."""
        return max(len(self.poles), len(self.zeros))

    @property
    def is_stable(self) -> bool:
        """Whether every pole is strictly in the left half-plane, and none is at infinity."""
        left = self.poles.real < -8 * EPS * np.abs(self.poles)
        return bool(left.all()) and len(self.zeros) <= len(self.poles)

    def __call__(self, s: ArrayLike) -> Any:
        """Return H(s) at any complex `s`."""
        return self._factors.at(_input.array(s, "The values of s"))[()]

    def response(self, W: ArrayLike) -> Any:
        """Return H(jW) at frequencies `W` in rad/s."""
        return self._factors.at(1j * _input.real_array(W, "The frequencies"))[()]

    def group_delay(self, W: ArrayLike) -> Any:
        """Return minus the slope of the phase, in seconds, at frequencies `W` in rad/s.

        A root on the imaginary axis only makes the phase jump, and adds no delay.
        """
        W = _input.real_array(W, "The frequencies")
        delay = np.zeros(W.shape)
        for sign, points in ((1, self.zeros), (-1, self.poles)):
            for root in points[np.abs(points.real) > 1e-12 * np.abs(points)]:
                delay += sign * root.real / np.abs(1j * W - root) ** 2
        return delay[()]

    def partial_fractions(self) -> list[tuple[complex, complex, int]]:
        """Return (residue, pole, power) for each term residue / (s - pole)^power.

        The polynomial part, if there is one, is left out.
        """
        return partial_fractions(self.zeros.tolist(), self.poles.tolist(), self.gain)

    def impulse_response(self, t: ArrayLike) -> Any:
        """Return h_a(t) at times `t` in seconds, taking h_a(0) from the right.

        If H(s) does not vanish at infinity, the impulse at t = 0 is left out.
        """
        t = _input.real_array(t, "The times")
        after = np.maximum(t, 0)
        h, size = np.zeros(t.shape, complex), np.zeros(t.shape)
        for residue, pole, m in self.partial_fractions():
            term = residue * after ** (m - 1) / factorial(m - 1) * np.exp(pole * after)
            h, size = h + term, size + np.abs(term)
        if size.max(initial=0) > 1e6 * np.abs(h).max(initial=0):
            h = self._precise_impulse_response(after)
        return np.where(t < 0, 0, h.real if self.is_real else h)[()]

    def _precise_impulse_response(self, t: np.ndarray) -> np.ndarray:
        """Sum the same terms with more digits, for when they nearly cancel."""
        from course.dsp.filters._precise import context

        mp = context(128 + 32 * self.order)
        zeros, poles = ([mp.mpc(root) for root in points] for points in (self.zeros, self.poles))
        terms = partial_fractions(zeros, poles, mp.mpc(self.gain))
        values = [
            sum(r * time ** (m - 1) / factorial(m - 1) * mp.exp(p * time) for r, p, m in terms)
            for time in map(mp.mpf, t.ravel().tolist())
        ]
        return np.array(values, complex).reshape(t.shape)

    def latex(self, name: str = "H_a(s)", factored: bool | None = None) -> str:
        """Return the transfer function as a LaTeX equation; above order 4, in factors."""
        if factored or (factored is None and self.order > _write.EXPANDED_ORDER):
            return _write.factored_s(name, self._factors)
        return _write.ratio(name, _write.terms_s(self.num), _write.terms_s(self.den))

    def _analysis(self) -> Steps:
        verdict = (
            "Every pole is in the left half-plane, so the filter is stable."
            if self.is_stable
            else "Not every pole is inside the left half-plane, so the filter is not stable."
        )
        given = Step("Start from the transfer function.", worked=self.latex())
        return Steps([given, _write.roots_step(self._factors, verdict)])

    def __repr__(self) -> str:
        zeros, poles = self.zeros.tolist(), self.poles.tolist()
        return f"AnalogFilter.from_zpk({zeros}, {poles}, {self.gain})"


def _coefficients(points: np.ndarray, gain: complex) -> np.ndarray:
    with np.errstate(all="ignore"):
        values = gain * expanded(points)
    if not np.isfinite(values).all():
        raise CourseError(
            "Multiplied out, this filter's coefficients are too large for floating point. "
            "Use its zeros, poles and gain, or measure frequency in larger units."
        )
    return _input.frozen(values)
