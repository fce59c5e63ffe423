"""What analog and digital filters share: zeros, poles and a gain."""

from abc import abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from course.dsp.filters import _input
from course.dsp.filters._roots import EPS, MAX_ROOTS, cancelled, is_symmetric, paired
from course.dsp.steps import Steps
from course.dsp.steps._display import Typeset

# How closely a computed zero and pole must agree to be one common factor.
COMMON_FACTOR = 2e-11


class Factors(NamedTuple):
    """The function gain * prod(x - zeros) / prod(x - poles)."""

    zeros: np.ndarray
    poles: np.ndarray
    gain: Any

    @classmethod
    def read(cls, zeros: ArrayLike, poles: ArrayLike, gain: complex) -> "Factors":
        """Validate a user's zeros, poles and gain."""
        z = _input.vector(zeros, "The list of zeros", MAX_ROOTS, empty=True).astype(complex)
        p = _input.vector(poles, "The list of poles", MAX_ROOTS, empty=True).astype(complex)
        k = _input.vector(gain, "The gain", 1).item()
        return cls(paired(z), paired(p), k).reduced()

    def reduced(self, tolerance: float = 2 * EPS) -> "Factors":
        """Return the same function without common factors, in arrays that cannot be changed."""
        zeros, poles = cancelled(self.zeros, self.poles, tolerance)
        return Factors(_input.frozen(zeros), _input.frozen(poles), self.gain)

    def at(self, x: np.ndarray) -> np.ndarray:
        """Evaluate, taking zeros and poles in turn so that high orders do not overflow."""
        value = np.full(x.shape, self.gain, complex)
        zeros, poles = self.zeros.tolist(), self.poles.tolist()
        with np.errstate(all="ignore"):
            for k in range(max(len(zeros), len(poles))):
                if k < len(zeros):
                    value *= x - zeros[k]
                if k < len(poles):
                    value /= x - poles[k]
        if not np.isfinite(value).all():
            value[np.isin(x, self.poles)] = np.inf
        return value


class Filter(Typeset):
    """An immutable rational transfer function."""

    _factors: Factors
    _derivation: Callable[[Any], Steps] | None = None

    @classmethod
    def _of(cls, factors: Factors, **attributes: Any) -> Self:
        made = cls.__new__(cls)
        made.__dict__.update(_factors=factors, **attributes)
        return made

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(
            f"A filter cannot be changed. Make a new one with the {name} you want."
        )

    def __delattr__(self, name: str) -> None:
        raise AttributeError("A filter cannot be changed.")

    @property
    def zeros(self) -> np.ndarray:
        """The finite zeros, each as often as it is repeated, after cancelling common factors."""
        return self._factors.zeros

    @property
    def poles(self) -> np.ndarray:
        """The finite poles, each as often as it is repeated, after cancelling common factors."""
        return self._factors.poles

    @property
    def gain(self) -> Any:
        """The constant in front of the product of the zeros' factors over the poles'."""
        return self._factors.gain

    @cached_property
    def is_real(self) -> bool:
        """Whether the coefficients are real."""
        return not self.gain.imag and is_symmetric(self.zeros) and is_symmetric(self.poles)

    @abstractmethod
    def response(self, w: ArrayLike, /) -> Any:
        """Return the complex frequency response."""

    @abstractmethod
    def latex(self) -> str:
        """Return the transfer function as a LaTeX equation."""

    @abstractmethod
    def _analysis(self) -> Steps:
        """Return the steps from the transfer function to its roots and stability."""

    @cached_property
    def steps(self) -> Steps:
        """How the filter was derived; for one given directly, its roots and stability."""
        return self._derivation(self) if self._derivation else self._analysis()

    def magnitude_db(self, w: ArrayLike) -> Any:
        """Return the gain in dB at frequencies `w`; minus infinity at a zero."""
        with np.errstate(divide="ignore"):
            return 20 * np.log10(np.abs(self.response(w)))

    def phase(self, w: ArrayLike) -> Any:
        """Return the phase in radians, unwrapped along the frequencies `w`."""
        angle = np.angle(self.response(w))
        return np.unwrap(angle) if np.ndim(angle) else angle

    def markdown(self) -> str:
        """Return the transfer function as displayed mathematics."""
        return f"$$\n{self.latex()}\n$$"

    def __str__(self) -> str:
        return super().__str__().strip()
