"""The four classical approximations, each as the few formulas that set it apart."""

from abc import ABC, abstractmethod
from math import acosh, asinh, cosh, exp, hypot, log, log1p, pi, sinh, sqrt
from typing import Any

import numpy as np

from course._errors import CourseError
from course.dsp.filters import _input
from course.dsp.filters._base import Factors
from course.dsp.filters._roots import paired

MAX_ORDER = 80
_NONE = np.zeros(0, complex)


def read_order(order: Any) -> int:
    """Return a prototype's order."""
    return _input.whole(order, "The order", 1, MAX_ORDER)


def pole_angles(N: int) -> np.ndarray:
    """Return φ_k = (2k - 1)π / 2N, from the imaginary axis, for the poles above the real axis."""
    return (2 * np.arange(1, N // 2 + 1) - 1) * (pi / (2 * N))


def ellipse_poles(N: int, minor: float, major: float) -> np.ndarray:
    """Return s_1, ..., s_N on the left half of an ellipse, as exact conjugates."""
    angles = pole_angles(N)
    upper = -minor * np.sin(angles) + 1j * major * np.cos(angles)
    return np.concatenate([upper, [-minor] * (N % 2), upper[::-1].conj()])


def ellipse_axes(N: int, epsilon: float) -> tuple[float, float]:
    """Return the semi-axes of the Chebyshev pole ellipse, for a ripple edge of 1."""
    v = asinh(1 / epsilon) / N
    return sinh(v), cosh(v)


class Family(ABC):
    """A kind of low-pass prototype. `ratio` is always λ/ε."""

    name: str
    title: str
    cutoff_meaning: str

    @abstractmethod
    def exact_order(self, edge: float, ratio: float) -> float:
        """Return the order, unrounded, that reaches λ at `edge` times the passband edge."""

    @abstractmethod
    def reach(self, N: int, ratio: float) -> float:
        """Return the stopband edge that order N achieves, over its passband edge."""

    @abstractmethod
    def factors(self, N: int, epsilon: float, lambda_: float) -> Factors:
        """Return the filter whose cutoff is 1 rad/s and whose peak gain is 1."""

    def cutoff(self, N: int, epsilon: float, lambda_: float) -> float:
        """Return the cutoff that puts the passband edge at 1 rad/s."""
        return 1.0


class Butterworth(Family):
    name, title, cutoff_meaning = "butterworth", "Butterworth", "the 3 dB frequency"

    def exact_order(self, edge: float, ratio: float) -> float:
        return log(ratio) / log(edge)

    def reach(self, N: int, ratio: float) -> float:
        return ratio ** (1 / N)

    def cutoff(self, N: int, epsilon: float, lambda_: float) -> float:
        return epsilon ** (-1 / N)

    def factors(self, N: int, epsilon: float, lambda_: float) -> Factors:
        return Factors(_NONE, ellipse_poles(N, 1.0, 1.0), 1.0)


class Chebyshev1(Family):
    name, title, cutoff_meaning = "chebyshev1", "Chebyshev I", "the edge of the ripple band"

    def exact_order(self, edge: float, ratio: float) -> float:
        return acosh(ratio) / acosh(edge)

    def reach(self, N: int, ratio: float) -> float:
        return cosh(acosh(ratio) / N)

    def factors(self, N: int, epsilon: float, lambda_: float) -> Factors:
        poles = ellipse_poles(N, *ellipse_axes(N, epsilon))
        return Factors(_NONE, poles, 1 / (epsilon * 2 ** (N - 1)))


class Chebyshev2(Chebyshev1):
    name, title = "chebyshev2", "Chebyshev II"
    cutoff_meaning = "the frequency at which the stopband ripple begins"

    def cutoff(self, N: int, epsilon: float, lambda_: float) -> float:
        return self.reach(N, lambda_ / epsilon)

    def factors(self, N: int, epsilon: float, lambda_: float) -> Factors:
        upper = 1j / np.cos(pole_angles(N))
        poles = 1 / ellipse_poles(N, *ellipse_axes(N, 1 / lambda_))
        gain = (N / lambda_) if N % 2 else 1 / hypot(1, lambda_)
        return Factors(np.concatenate([upper, upper.conj()]), poles, gain)


class Elliptic(Family):
    name, title, cutoff_meaning = "elliptic", "elliptic", "the edge of the ripple band"

    def exact_order(self, edge: float, ratio: float) -> float:
        return period_ratio(1 / ratio) / period_ratio(1 / edge)

    def reach(self, N: int, ratio: float) -> float:
        periods = period_ratio(1 / ratio) / N
        if periods >= 1:
            return 1 / _modulus(periods)
        return 1 / sqrt(1 - _modulus(1 / periods) ** 2)

    def factors(self, N: int, epsilon: float, lambda_: float) -> Factors:
        from scipy.signal import ellipap

        if self.reach(N, lambda_ / epsilon) < 1 + 1e-8:
            raise CourseError(
                f"An elliptic filter of order {N} with these losses has a transition band too "
                "narrow for floating point. Lower the order, or widen the transition band."
            )
        zeros, poles, gain = ellipap(N, *(10 * log1p(x**2) / log(10) for x in (epsilon, lambda_)))
        z, p = (paired(np.atleast_1d(x).astype(complex)) for x in (zeros, poles))
        return Factors(z, p, float(gain))


def period_ratio(k: float) -> float:
    """Return K'(k) / K(k), the ratio of the complete elliptic integrals of modulus k."""
    from scipy.special import ellipkm1

    return float(ellipkm1(k * k) / ellipkm1((1 - k) * (1 + k)))


def _modulus(periods: float) -> float:
    """Invert `period_ratio` by theta series, which need few terms when `periods` is 1 or more."""
    q = exp(-pi * periods)
    theta2 = 2 * exp(-pi * periods / 4) * sum(q ** (n * n + n) for n in range(5))
    theta3 = 1 + 2 * sum(q ** (n * n) for n in range(1, 5))
    return (theta2 / theta3) ** 2


FAMILIES = {f.name: f for f in (Butterworth(), Chebyshev1(), Chebyshev2(), Elliptic())}


def read_family(name: Any) -> Family:
    """Return the family of that name."""
    return FAMILIES[_input.choice(name, "The family", FAMILIES)]
