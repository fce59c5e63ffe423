"""How each method carries points and frequencies between the s-plane and the z-plane."""

from math import pi
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from course._errors import CourseError
from course.dsp.filters import AnalogFilter, _input
from course.dsp.filters._base import Factors
from course.dsp.filters._roots import EPS
from course.dsp.iir._bands import check_gain, read_analog

METHODS = ("bilinear", "impulse_invariance", "backward_difference", "forward_difference")


def read_period(T: Any) -> float:
    """Return a sampling period in seconds."""
    return _input.positive(T, "The sampling period T")


def read_method(method: Any) -> str:
    """Return the name of a way to discretise."""
    return _input.choice(method, "The method", METHODS)


def prewarp(omega: ArrayLike, T: float = 1.0) -> Any:
    """Return the analog frequency (rad/s) that the bilinear map sends to `omega` (rad/sample).

    >>> round(prewarp(pi / 2), 6)
    2.0
    """
    omega = _input.real_array(omega, "The digital frequency")
    if (np.abs(omega) > pi).any():
        raise CourseError(
            f"The digital frequency {np.abs(omega).max():g} is above π. "
            "Give rad/sample: 2*pi*f/fs for a frequency f in Hz."
        )
    return _plain(2 / read_period(T) * np.tan(omega / 2))


def unwarp(Omega: ArrayLike, T: float = 1.0) -> Any:
    """Return the digital frequency (rad/sample) to which the bilinear map sends `Omega` (rad/s).

    >>> round(unwarp(2) / pi, 6)
    0.5
    """
    return _plain(2 * np.arctan(_input.real_array(Omega, "The frequency") * read_period(T) / 2))


def weights(method: str, T: float) -> tuple[float, float]:
    """Return (u, v) such that the method puts s = (1 - z^-1) / (u + v z^-1)."""
    share = {"bilinear": 0.5, "backward_difference": 1.0, "forward_difference": 0.0}[method]
    return T * share, T * (1 - share)


def s_to_z(s: ArrayLike, T: float = 1.0, method: str = "bilinear") -> Any:
    """Return where a method sends the point `s`. Impulse invariance moves only poles this way.

    >>> s_to_z(-1, T=1, method="backward_difference")
    0.5
    """
    s, T, method = _input.array(s, "The values of s"), read_period(T), read_method(method)
    with np.errstate(all="ignore"):
        if method == "impulse_invariance":
            return _plain(np.exp(s * T))
        u, v = weights(method, T)
        return _plain(np.where(u * s == 1, np.inf, (1 + v * s) / (1 - u * s)))


def z_to_s(z: ArrayLike, T: float = 1.0, method: str = "bilinear") -> Any:
    """Return the point that a method sends to `z`; for impulse invariance, in the first strip.

    >>> z_to_s(0, T=1)
    -2.0
    """
    z, T, method = _input.array(z, "The values of z"), read_period(T), read_method(method)
    with np.errstate(all="ignore"):
        if method == "impulse_invariance":
            return _plain(np.log(np.abs(z)) / T + 1j * np.angle(z) / T)
        u, v = weights(method, T)
        return _plain(np.where(u * z == -v, np.inf, (z - 1) / (u * z + v)))


def aliased_copies(Ha: AnalogFilter, omega: ArrayLike, T: float = 1.0, copies: int = 2) -> Any:
    """Return H_a(j(ω + 2πk)/T) for k = -copies, ..., copies, one row each.

    With every copy, the rows add up to the impulse-invariant response scaled by T, less
    T h_a(0)/2 if the impulse response starts with a jump.

    >>> aliased_copies(AnalogFilter([1], [1, 1]), [0, 1, 2], copies=1).shape
    (3, 3)
    """
    count = _input.whole(copies, "The number of copies", 0, 10_000)
    shifts = 2 * pi * np.arange(-count, count + 1)
    frequencies = np.add.outer(shifts, _input.real_array(omega, "The frequencies"))
    return read_analog(Ha).response(frequencies / read_period(T))


def substitute(analog: Factors, method: str, T: float) -> Factors:
    """Return the factors in z that replacing s by (z - 1) / (u z + v) gives."""
    u, v = weights(method, T)
    excess = len(analog.poles) - len(analog.zeros)
    # Each factor s - r becomes ((1 - u r) z - (1 + v r)) / (u z + v).
    top = [_linear(1 - u * r, -1 - v * r) for r in analog.zeros.tolist()] + [(u, v)] * excess
    bottom = [_linear(1 - u * r, -1 - v * r) for r in analog.poles.tolist()] + [(u, v)] * -excess
    gain = complex(analog.gain)
    for above, below in zip(top, bottom, strict=True):
        gain *= (above[0] or above[1]) / (below[0] or below[1])
    zeros, poles = (np.array([-c / m for m, c in side if m], complex) for side in (top, bottom))
    if len(zeros) > len(poles):
        cause = (
            f"the pole at s = {1 / u:g} goes to z = ∞" if u else "H(s) has more zeros than poles"
        )
        cure = "Choose another T." if u else "Use the bilinear map or the backward difference."
        raise CourseError(f"The digital filter would need future input, because {cause}. {cure}")
    if analog.gain:
        check_gain(gain)
    return Factors(zeros, poles, gain.real if abs(gain.imag) <= 1e-12 * abs(gain) else gain)


def _linear(slope: complex, constant: complex) -> tuple[complex, complex]:
    """Return two differences from 1, either as exactly zero if it is only rounding error."""
    return (slope if abs(slope) > 8 * EPS else 0, constant if abs(constant) > 8 * EPS else 0)


def _plain(values: np.ndarray) -> Any:
    return values if np.ndim(values) else values.item()
