"""Each window's figures, measured, beside those that tables print."""

from math import log10, pi

import numpy as np

from course._errors import CourseError
from course.dsp.fir._ideal import ideal_response
from course.dsp.fir._windows import WINDOWS, Floats, WindowFigures, checked_length, window
from course.dsp.steps import Table

_SHORTEST = 21
_POINTS_PER_TAP = 256


def measure_window(name: str, length: int = 101, beta: float | None = None) -> WindowFigures:
    """Measure a window's spectrum, and the low-pass filter that it gives with cutoff π/2.

    The attenuation is that of the largest stopband ripple δ. The transition runs from where the
    gain last is 1 - δ to where it first is δ. The Bartlett design falls without rippling, so its
    δ is read on the first shoulder, half a main lobe past the cutoff.

    Examples
    --------
    >>> figures = measure_window("hamming")
    >>> round(figures.side_lobe_db), round(figures.attenuation_db), round(figures.transition, 1)
    (43, 54, 3.4)
    """
    N = checked_length(length)
    taper = window(name, N, beta)
    w, W = _amplitude(taper)
    rising = np.flatnonzero(np.diff(np.abs(W)) > 0)
    null = rising[0] if rising.size else len(w)
    if N < _SHORTEST or 2 * null >= len(w) - 1:
        raise CourseError(
            f"With {N} taps this window is too short to measure: its main lobe must fit well "
            f"inside the band. Use more taps, and at least {_SHORTEST}."
        )
    _, A = _amplitude(taper * ideal_response(np.arange(N) - (N - 1) / 2, pi / 2))
    cutoff = len(w) // 2
    delta = max(np.abs(A[cutoff + null :]).max(), -A.min())
    width = w[np.argmax(delta >= A)] - w[np.flatnonzero(min(1 - delta, A.max()) <= A)[-1]]
    return WindowFigures(
        main_lobe=float(2 * w[null] * N / pi),
        side_lobe_db=20 * log10(W[0] / np.abs(W[null:]).max()),
        transition=float(width * N / (2 * pi)),
        attenuation_db=-20 * log10(delta),
    )


def _amplitude(h: Floats) -> tuple[Floats, Floats]:
    """Return frequencies from 0 to π, and the signed amplitude of symmetric `h` at each."""
    size = 2 ** (_POINTS_PER_TAP * len(h)).bit_length()
    w = 2 * pi * np.fft.rfftfreq(size)
    return w, (np.fft.rfft(h, size) * np.exp(0.5j * (len(h) - 1) * w)).real


def window_table(length: int = 101, beta: float = 6.0) -> Table:
    """Return every window's measured figures, with the usual table's in brackets.

    >>> window_table().rows[3]
    ('Hamming', '8.2 (8)', '42.6 (41)', '3.37 (3.3)', '54.2 (53)')
    """
    rows = []
    for name, entry in WINDOWS.items():
        measured = measure_window(name, length, None if entry.usual else beta)
        cells = [
            f"{value:.{2 if figure == 'transition' else 1}f}"
            + (f" ({getattr(entry.usual, figure):g})" if entry.usual else "")
            for figure, value in vars(measured).items()
        ]
        title = entry.title.capitalize() + ("" if entry.usual else rf", $\beta = {beta:g}$")
        rows.append([title, *cells])
    header = [
        "Window",
        r"Main lobe, in $\pi/N$",
        "Side lobe, dB down",
        r"Transition, in $2\pi/N$",
        "Attenuation, dB",
    ]
    return Table(header, rows, f"Measured at $N = {length}$, with the usual figures in brackets.")
