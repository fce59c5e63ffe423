"""Time a windowed design and its response beside the same SciPy calls. The target is 2 times."""

from collections.abc import Callable
from functools import partial
from math import pi
from time import process_time
from timeit import repeat

import numpy as np
from scipy import signal

import course

W = np.linspace(0, pi, 512)
CASES = [
    (7, 1.0, "lowpass", "rectangular", None),
    (25, 0.2 * pi, "lowpass", "hamming", None),
    (75, 0.25 * pi, "highpass", "kaiser", 5.65),
    (201, (0.2 * pi, 0.5 * pi), "bandpass", "blackman", None),
    (1001, (0.2 * pi, 0.5 * pi), "bandstop", "hann", None),
]


def ours(*case: object) -> np.ndarray:
    return course.windowed_fir(*case).response(W)


def scipys(length: int, cutoff: object, band: str, window: str, beta: float | None) -> np.ndarray:
    taper = {"rectangular": "boxcar", "kaiser": ("kaiser", beta)}.get(window, window)
    h = signal.firwin(length, cutoff, window=taper, pass_zero=band, scale=False, fs=2 * pi)
    return signal.freqz(h, worN=W)[1]


def milliseconds(call: Callable[[], object], number: int = 50) -> float:
    return 1e3 * min(repeat(call, timer=process_time, number=number, repeat=7)) / number


def main() -> None:
    print(f"{'design and 512-point response':34}{'course ms':>10}{'SciPy ms':>10}{'ratio':>7}")
    for case in CASES:
        np.testing.assert_allclose(ours(*case), scipys(*case), atol=1e-10)
        mine, theirs = (milliseconds(partial(design, *case)) for design in (ours, scipys))
        label = f"{case[0]} taps, {case[2]}, {case[3]}"
        print(f"{label:34}{mine:10.3f}{theirs:10.3f}{mine / theirs:7.2f}")
    spec = course.Spec(0.2 * pi, 0.3 * pi, ripple_db=0.1, attenuation_db=60)
    search = milliseconds(partial(course.design_fir, spec), number=10)
    print(f"\ndesign_fir, 60 dB, measuring every length (SciPy has no such call): {search:.1f} ms")


if __name__ == "__main__":
    main()
