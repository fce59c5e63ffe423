"""A design and its response, without steps, beside the same calls to SciPy.

Run with `python benchmarks/design.py`. Each time is the best of several rounds.
"""

from collections.abc import Callable
from functools import partial
from math import pi
from time import process_time
from timeit import repeat
from typing import Any

import numpy as np
from scipy import signal

import course

W = np.linspace(0, pi, 512)
CALLS = 40
SCIPY_NAMES = {
    "butterworth": "butter",
    "chebyshev1": "cheby1",
    "chebyshev2": "cheby2",
    "elliptic": "ellip",
}
EDGES = {
    "low-pass": (0.6, 0.9),
    "high-pass": (0.9, 0.6),
    "band-pass": ((0.9, 1.3), (0.7, 1.6)),
    "band-stop": ((0.7, 1.6), (0.9, 1.3)),
}


def design(edges: Any, attenuation: float, family: str, method: str) -> Any:
    spec = course.Spec(*edges, 1, attenuation, analog=method == "analog")
    return course.design_iir(spec, family, None if spec.analog else method)


def ours(edges: Any, attenuation: float, family: str, method: str) -> np.ndarray:
    return design(edges, attenuation, family, method).filter.response(W)


def scipy_analog(edges: Any, attenuation: float, family: str) -> np.ndarray:
    name = SCIPY_NAMES[family]
    zpk = signal.iirdesign(*edges, 1, attenuation, analog=True, ftype=name, output="zpk")
    return signal.freqs_zpk(*zpk, W)[1]


def scipy_bilinear(edges: Any, attenuation: float, family: str) -> np.ndarray:
    zpk = signal.iirdesign(
        *edges, 1, attenuation, ftype=SCIPY_NAMES[family], output="zpk", fs=2 * pi
    )
    return signal.freqz_zpk(*zpk, W)[1]


def scipy_impulse(edges: Any, attenuation: float, family: str) -> np.ndarray:
    analog = signal.iirdesign(*edges, 1, attenuation, analog=True, ftype=SCIPY_NAMES[family])
    b, a, _ = signal.cont2discrete(analog, 1, "impulse")
    return signal.freqz(b.ravel(), a, W)[1]


def milliseconds(call: Callable[[], Any]) -> float:
    call()
    return 1000 * min(repeat(call, timer=process_time, number=CALLS, repeat=5)) / CALLS


def main() -> None:
    cases = [(band, 40, family, "bilinear") for family in SCIPY_NAMES for band in EDGES]
    cases += [(band, 40, "butterworth", "analog") for band in ("low-pass", "band-pass")]
    cases += [("low-pass", db, "butterworth", "impulse_invariance") for db in (15, 25, 40, 80)]
    cases += [(band, 40, "chebyshev1", "impulse_invariance") for band in ("low-pass", "band-pass")]
    # This one's zeros crowd together, so its response comes from the aliasing sum.
    cases += [("band-pass", 70, "butterworth", "impulse_invariance")]
    print(f"{'design':<44}{'order':>6}{'course ms':>11}{'SciPy ms':>10}{'ratio':>7}")
    for band, db, family, method in cases:
        peer = {"bilinear": scipy_bilinear, "analog": scipy_analog}.get(method, scipy_impulse)
        mine = milliseconds(partial(ours, EDGES[band], db, family, method))
        theirs = milliseconds(partial(peer, EDGES[band], db, family))
        order = design(EDGES[band], db, family, method).order
        name = f"{family} {band}, {method}"
        print(f"{name:<44}{order:>6}{mine:>11.2f}{theirs:>10.2f}{mine / theirs:>7.2f}")


if __name__ == "__main__":
    main()
