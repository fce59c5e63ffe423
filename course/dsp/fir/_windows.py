"""The six windows, with the figures that tables give for them and the figures that they have."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from math import pi
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import i0

from course._errors import CourseError
from course.dsp.filters import _input

MAX_LENGTH = 4095
MAX_BETA = 40.0

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class WindowFigures:
    """What a window does to a design.

    Attributes
    ----------
    main_lobe : the width of the window's main lobe, from null to null, in units of π/N.
    side_lobe_db : how far its highest side lobe is below the main lobe.
    transition : the width of a low-pass filter's transition band, in units of 2π/N.
    attenuation_db : that filter's least stopband attenuation.
    """

    main_lobe: float
    side_lobe_db: float
    transition: float
    attenuation_db: float


@dataclass(frozen=True)
class Window:
    """A window's name, its formula in LaTeX, and its line of the usual table (Kaiser has none).

    `shape(x, beta)` is its value at a distance x from the centre, where the ends are at 1.
    """

    name: str
    title: str
    formula: str = field(repr=False)
    usual: WindowFigures | None
    shape: Callable[[Floats, float], Floats] = field(repr=False)


def _blackman(x: Floats, beta: float) -> Floats:
    # 0.42 + 0.5 cos(πx) + 0.08 cos(2πx), factored so that the ends are exactly zero.
    c = np.cos(pi * x)
    return (1 + c) * (0.34 + 0.16 * c)


_ALL = [
    Window("rectangular", "rectangular", "1", WindowFigures(4, 13, 0.9, 21), lambda x, _: x**0),
    Window(
        "bartlett",
        "Bartlett",
        r"1 - \left\lvert \frac{2n}{N-1} - 1 \right\rvert",
        WindowFigures(8, 25, 3.05, 25),
        lambda x, _: 1 - x,
    ),
    Window(
        "hann",
        "Hann",
        r"0.5 - 0.5\cos\left(\frac{2\pi n}{N-1}\right)",
        WindowFigures(8, 31, 3.1, 44),
        lambda x, _: 0.5 + 0.5 * np.cos(pi * x),
    ),
    Window(
        "hamming",
        "Hamming",
        r"0.54 - 0.46\cos\left(\frac{2\pi n}{N-1}\right)",
        WindowFigures(8, 41, 3.3, 53),
        lambda x, _: 0.54 + 0.46 * np.cos(pi * x),
    ),
    Window(
        "blackman",
        "Blackman",
        r"0.42 - 0.5\cos\left(\frac{2\pi n}{N-1}\right) + 0.08\cos\left(\frac{4\pi n}{N-1}\right)",
        WindowFigures(12, 57, 5.5, 74),
        _blackman,
    ),
    Window(
        "kaiser",
        "Kaiser",
        r"\frac{I_0\left(\beta\sqrt{1 - \left(\frac{2n}{N-1} - 1\right)^2}\right)}{I_0(\beta)}",
        None,
        lambda x, beta: i0(beta * np.sqrt(1 - x**2)) / i0(beta),
    ),
]
WINDOWS: Mapping[str, Window] = MappingProxyType({window.name: window for window in _ALL})


def find_window(name: Any) -> Window:
    """Return the window that `name` spells."""
    key = _input.choice(name, "The window", [*WINDOWS, "hanning"])
    return WINDOWS["hann" if key == "hanning" else key]


def checked_length(length: Any) -> int:
    """Return `length` if it is a number of taps."""
    return _input.whole(length, "The length, which is the number of taps,", 1, MAX_LENGTH)


def checked_beta(window: Window, beta: Any) -> float:
    """Return Kaiser's β, or 0 for a window that has none."""
    if window.usual is not None:
        if beta is not None:
            raise CourseError(
                f'The {window.title} window has no beta. Leave it out, or use window="kaiser".'
            )
        return 0.0
    if beta is None or not 0 <= _input.real(beta, "Beta") <= MAX_BETA:
        raise CourseError(
            f"The Kaiser window needs beta, from 0 to {MAX_BETA:g}, and has beta={beta!r}. "
            "For 60 dB of attenuation it is kaiser_beta(60) = 5.65."
        )
    return float(beta)


def window(name: str, length: int, beta: float | None = None) -> Floats:
    """Return w[0] to w[length - 1] of a symmetric window.

    Parameters
    ----------
    name : rectangular, bartlett, hann (or hanning), hamming, blackman or kaiser.
    beta : the Kaiser window's shape; 0 is rectangular.

    Examples
    --------
    >>> window("hann", 5).tolist()
    [0.0, 0.5, 1.0, 0.5, 0.0]
    """
    chosen, N = find_window(name), checked_length(length)
    alpha = (N - 1) / 2
    return chosen.shape(np.abs(np.arange(N) - alpha) / (alpha or 1), checked_beta(chosen, beta))


def kaiser_beta(attenuation_db: float) -> float:
    """Return the β that Kaiser's formula gives for a ripple `attenuation_db` below 1.

    >>> round(kaiser_beta(60), 3)
    5.653
    """
    A = _input.positive(attenuation_db, "The attenuation, in dB,")
    if A > 50:
        return 0.1102 * (A - 8.7)
    return 0.5842 * (A - 21) ** 0.4 + 0.07886 * (A - 21) if A > 21 else 0.0


def kaiser_length(attenuation_db: float, transition: float) -> float:
    """Return Kaiser's estimate of the length, not yet rounded up. It can fall just short.

    Parameters
    ----------
    transition : the width of the transition band, in rad/sample.

    Examples
    --------
    >>> round(kaiser_length(60, 0.1 * pi), 1)
    73.5
    """
    A = _input.positive(attenuation_db, "The attenuation, in dB,")
    if _input.positive(transition, "The transition width") >= pi:
        raise CourseError(
            f"The transition width is {transition:g}. Give it in rad/sample, below π."
        )
    # Below 21 dB the window is already rectangular, and can be made no narrower.
    return (max(A, 21) - 7.95) / (2.285 * transition) + 1
