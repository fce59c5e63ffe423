"""A discrete-time filter."""

from collections.abc import Callable
from functools import cached_property
from math import pi
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from course._errors import CourseError
from course.dsp.filters import _input, _taps, _write
from course.dsp.filters._base import COMMON_FACTOR, Factors, Filter
from course.dsp.filters._roots import EPS, MAX_ROOTS, cancelled, expanded, roots
from course.dsp.filters._sections import sections
from course.dsp.steps import Step, Steps

MAX_TAPS = 100_001
MAX_SAMPLES = 10_000_000
# A numerator longer than this is evaluated from its coefficients, not from its zeros.
_SHORT = 40


class DigitalFilter(Filter):
    """The causal filter H(z) = (b[0] + b[1] z^-1 + ...) / (a[0] + a[1] z^-1 + ...).

    Parameters
    ----------
    b, a : coefficients in ascending powers of z^-1. `a[0]` is normalised to 1.

    Examples
    --------
    >>> H = DigitalFilter([0, 2], [2, -1])
    >>> print(H)
    H(z) = (z^-1)/(1 - 0.5 z^-1)
    >>> H.impulse_response(4)
    array([0.  , 1.  , 0.5 , 0.25])
    >>> print(H.difference_equation)
    y[n] = 0.5 y[n-1] + x[n-1]
    """

    _given_coefficients = False
    _find: Callable[[], Factors] | None = None
    _shortcut: Callable[[np.ndarray], np.ndarray] | None = None

    def __init__(self, b: ArrayLike, a: ArrayLike = 1) -> None:
        top = _input.vector(b, "The numerator b", MAX_TAPS)
        bottom = _input.vector(a, "The denominator a", MAX_ROOTS + 1)
        if not bottom.any():
            raise CourseError("The denominator a is zero. For a filter with no feedback, give [1].")
        lead = np.flatnonzero(bottom)[0]
        if top[:lead].any():
            raise CourseError(
                "a[0] is zero, so the output would depend on future input. "
                "Drop the leading zeros of a, or delay b by as many samples."
            )
        top, bottom = top[lead:] if len(top) > lead else np.zeros(1), bottom[lead:]
        with np.errstate(over="ignore"):
            top, bottom = (_input.array(p / bottom[0], "Each ratio to a[0]") for p in (top, bottom))
        self.__dict__.update(b=_input.frozen(top), a=_input.frozen(bottom))
        self.__dict__.update(_given_coefficients=True)

    @staticmethod
    def from_zpk(zeros: ArrayLike, poles: ArrayLike, gain: complex = 1.0) -> "DigitalFilter":
        """Return gain * prod(z - zeros) / prod(z - poles). Each missing zero is a delay."""
        factors = Factors.read(zeros, poles, gain)
        extra = len(factors.zeros) - len(factors.poles)
        if extra > 0:
            raise CourseError(
                "There are more zeros than poles, so the output would depend on future input. "
                f"Add {extra} more at z = 0 to the poles, which only delays the output."
            )
        return DigitalFilter._of(factors)

    @staticmethod
    def from_sos(sos: ArrayLike) -> "DigitalFilter":
        """Return the cascade of second-order sections, each a row [b0, b1, b2, a0, a1, a2]."""
        rows = np.atleast_2d(_input.array(sos, "The sections"))
        if rows.ndim != 2 or rows.shape[1] != 6 or not 0 < len(rows) <= MAX_ROOTS // 2:
            raise CourseError(
                f"The sections have shape {rows.shape}. "
                f"Give 1 to {MAX_ROOTS // 2} rows of six numbers: b0, b1, b2, a0, a1, a2."
            )
        parts = [DigitalFilter(row[:3], row[3:]) for row in rows]
        kept = np.array([[*part.b, 0, 0][:3] + [*part.a, 0, 0][:3] for part in parts])
        return DigitalFilter._of(_product(parts), _sections=kept)

    @staticmethod
    def _deferred(
        find: Callable[[], Factors], shortcut: Callable[[np.ndarray], np.ndarray], **attributes: Any
    ) -> "DigitalFilter":
        """Return a filter that calls `find` for its factors when it first needs them.

        `shortcut` gives the response without them, and NaN wherever it cannot do so accurately.
        """
        made = DigitalFilter.__new__(DigitalFilter)
        made.__dict__.update(_find=find, _shortcut=shortcut, **attributes)
        return made

    @cached_property
    def _factors(self) -> Factors:  # type: ignore[override]
        if self._find:
            return self._find().reduced()
        b, a = np.trim_zeros(self.b, "b"), np.trim_zeros(self.a, "b")
        if not len(b):
            return Factors(np.zeros(0, complex), np.zeros(0, complex), 0.0).reduced()
        zeros, poles = cancelled(roots(b), roots(a), COMMON_FACTOR)
        return Factors(
            _input.frozen(np.append(zeros, np.zeros(max(len(a) - len(b), 0)))),
            _input.frozen(np.append(poles, np.zeros(max(len(b) - len(a), 0)))),
            b[np.flatnonzero(b)[0]].item(),
        )

    @cached_property
    def b(self) -> np.ndarray:
        """The numerator, in ascending powers of z^-1."""
        delay = np.zeros(len(self.poles) - len(self.zeros))
        return _input.frozen(np.append(delay, self.gain * expanded(self.zeros[self.zeros != 0])))

    @cached_property
    def a(self) -> np.ndarray:
        """The denominator, in ascending powers of z^-1; the first is 1."""
        return _input.frozen(expanded(self.poles[self.poles != 0]))

    @cached_property
    def _sections(self) -> np.ndarray:
        return sections(self._factors, self.is_real)

    @property
    def sos(self) -> np.ndarray:
        """Second-order sections as SciPy takes them, delay included; a new array each time."""
        return self._sections.copy()

    @property
    def poles(self) -> np.ndarray:
        """The poles, with those at the origin, after cancelling common factors."""
        if self._given_coefficients and self.is_fir:
            return _input.frozen(np.zeros(self.order, complex))
        return self._factors.poles

    @property
    def order(self) -> int:
        """The longest delay in the difference equation."""
        if self._given_coefficients:
            return int(max(np.flatnonzero(p).max(initial=0) for p in (self.b, self.a)))
        return len(self._factors.poles)

    @property
    def is_fir(self) -> bool:
        """Whether the difference equation has no feedback."""
        return not (self.a[1:] if self._given_coefficients else self._factors.poles).any()

    @cached_property
    def is_real(self) -> bool:
        """Whether the coefficients are real."""
        if self._given_coefficients:
            return not (self.b.imag.any() or self.a.imag.any())
        return super().is_real

    @property
    def is_stable(self) -> bool:
        """Whether every pole is strictly inside the unit circle."""
        margin = 1e-12 if self._given_coefficients else 4 * EPS
        if self._uses_taps and (np.abs(self._feedback.poles) < 1 - margin).all():
            return True
        return bool((np.abs(self.poles) < 1 - margin).all())

    @cached_property
    def _feedback(self) -> Factors:
        """The factors of 1 / A(z)."""
        poles = roots(np.trim_zeros(self.a, "b"))
        return Factors(np.zeros(len(poles), complex), poles, 1.0)

    @cached_property
    def _uses_taps(self) -> bool:
        """Whether to work from b as it stands. A pole on the unit circle may have to cancel."""
        if not self._given_coefficients or self.is_fir:
            return self._given_coefficients
        if len(self.b) <= _SHORT:
            return False
        on_circle = np.abs(np.abs(self._feedback.poles) - 1) < 1e-9
        return len(self.b) > MAX_ROOTS + 1 or not on_circle.any()

    def __call__(self, z: ArrayLike) -> Any:
        """Return H(z) at any complex `z`."""
        z = _input.array(z, "The values of z")
        if self._uses_taps and z.all():
            return (np.polyval(self.b[::-1], 1 / z) * self._feedback.at(z))[()]
        return self._factors.at(z)[()]

    def response(self, w: ArrayLike, fs: float | None = None) -> Any:
        """Return H(e^jw) at frequencies `w` in rad/sample, or in Hz if `fs` is given."""
        w = _frequencies(w, fs)
        if self._shortcut:
            values = self._shortcut(w)
            if (doubtful := np.isnan(values)).any():
                values[doubtful] = self._factors.at(np.exp(1j * w[doubtful]))
            return values[()]
        if not self._uses_taps:
            return self._factors.at(np.exp(1j * w))[()]
        values = _taps.spectrum(self.b, w)
        return (values if self.is_fir else values * self._feedback.at(np.exp(1j * w)))[()]

    def group_delay(self, w: ArrayLike, fs: float | None = None) -> Any:
        """Return minus the slope of the phase, in samples, at `w` in rad/sample (Hz with `fs`).

        At a zero on the unit circle the phase jumps; the value there is the limit from each side.
        """
        w = _frequencies(w, fs)
        if self._uses_taps and (len(self.b) > _SHORT or _taps.is_linear_phase(self.b)):
            return (_taps.delay(self.b, w) + _delay(self._feedback, w))[()]
        return _delay(self._factors, w)[()]

    def filter(self, samples: ArrayLike) -> np.ndarray:
        """Return the output for `samples`, starting at rest. Time runs along the last axis."""
        from scipy import signal

        x = _input.array(samples, "The samples")
        if x.ndim == 0:
            raise CourseError(f"The input is one number. Give a list of samples, such as [{x}].")
        if x.size == 0:
            return x.copy()
        if self._given_coefficients and (self._uses_taps or self._is_plain):
            return signal.lfilter(self.b, self.a, x)
        return signal.sosfilt(self._sections, x)

    @cached_property
    def _is_plain(self) -> bool:
        """Whether the recursion can be run as given: short, and with nothing to cancel."""
        return len(self.a) <= 3 and len(self.poles) == self.order

    def impulse_response(self, length: int) -> np.ndarray:
        """Return h[0], ..., h[length - 1]."""
        return self.filter(np.arange(_input.whole(length, "The length", 0, MAX_SAMPLES)) == 0)

    def step_response(self, length: int) -> np.ndarray:
        """Return the first `length` samples of the output for the input u[n]."""
        return np.cumsum(self.impulse_response(length))

    def __mul__(self, other: "DigitalFilter") -> "DigitalFilter":
        """Return the cascade of two filters."""
        if not isinstance(other, DigitalFilter):
            return NotImplemented
        if self.is_fir and other.is_fir:
            return DigitalFilter(np.convolve(self.b, other.b))
        return DigitalFilter._of(_product([self, other]))

    @property
    def difference_equation(self) -> _write.Equation:
        """The recursion for y[n], which shows itself as mathematics and has `.latex`."""
        return _write.difference_equation(self.b, self.a)

    def latex(self, name: str = "H(z)", factored: bool | None = None) -> str:
        """Return the transfer function as a LaTeX equation; a high-order design, in factors."""
        if factored is None:
            factored = not self._given_coefficients and self.order > _write.EXPANDED_ORDER
        if factored:
            return _write.factored_z(name, self._factors)
        return _write.ratio(name, _write.terms_z(self.b), _write.terms_z(self.a))

    def _analysis(self) -> Steps:
        steps = [
            Step("Start from the transfer function.", worked=self.latex()),
            _write.recursion_step(self.b, self.a),
        ]
        if self.order <= _SHORT:
            verdict = (
                "Every pole is inside the unit circle, so the causal filter is stable."
                if self.is_stable
                else "A pole is on or outside the unit circle, so the causal filter is not stable."
            )
            steps.append(_write.roots_step(self._factors, verdict))
        return Steps(steps)

    def __repr__(self) -> str:
        if self._given_coefficients:
            return f"DigitalFilter({self.b.tolist()}, {self.a.tolist()})"
        return f"DigitalFilter.from_zpk({self.zeros.tolist()}, {self.poles.tolist()}, {self.gain})"


def _frequencies(w: ArrayLike, fs: float | None) -> np.ndarray:
    values = _input.real_array(w, "The frequencies")
    return values if fs is None else values * (2 * pi / _input.positive(fs, "The sample rate fs"))


def _product(parts: list[DigitalFilter]) -> Factors:
    zeros, poles, gains = zip(*(part._factors for part in parts), strict=True)
    return Factors(np.concatenate(zeros), np.concatenate(poles), np.prod(gains).item()).reduced()


def _delay(factors: Factors, w: np.ndarray) -> np.ndarray:
    """Add up each root's delay, in a form that keeps its digits close to the unit circle."""
    delay = np.full(w.shape, (len(factors.poles) - len(factors.zeros)) / 2)
    for sign, points, on_circle in ((-1, factors.zeros, 1e-11), (1, factors.poles, 1e-14)):
        for r, angle in zip(np.abs(points), np.angle(points), strict=True):
            if abs(1 - r) > on_circle:
                distance = (1 - r) ** 2 + 4 * r * np.sin((w - angle) / 2) ** 2
                delay += sign * (1 - r) * (1 + r) / (2 * distance)
    return delay
