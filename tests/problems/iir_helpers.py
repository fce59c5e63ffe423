"""Textbook formulas and SciPy, standing in for a student who works to four figures."""

from functools import cache
from math import acosh, cosh, pi, sqrt, tan

import numpy as np
import pytest
from scipy import signal

from tests.problems.pools import variants
from tests.problems.spellings import by_hand


@cache
def each(name, size=16):
    return variants(name, size, seed=1)


def four(value):
    return by_hand(np.asarray(value).tolist())


def factor(db):
    return sqrt(10 ** (db / 10) - 1)


def lost(mark):
    return [name for name, part in mark.parts.items() if part.score < part.max_score]


def assert_same_filter(key, b, a):
    """Compare coefficients that may differ by zeros at the end, or by a common scale."""
    for mine, theirs in zip(key, (np.ravel(b), a), strict=True):
        size = max(len(mine), len(theirs))
        mine, theirs = (np.pad(side, (0, size - len(side))) for side in (mine, theirs))
        assert mine == pytest.approx(theirs / a[0], rel=1e-7, abs=1e-10)


def assert_same_roots(mine, theirs):
    mine, theirs = (np.sort_complex(np.round(roots, 7)) for roots in (mine, theirs))
    assert mine == pytest.approx(theirs, rel=1e-6, abs=1e-6)


def scipy_order(family, passband, stopband, numbers, **options):
    choose = signal.buttord if family == "butterworth" else signal.cheb1ord
    return choose(passband, stopband, numbers["ripple_db"], numbers["attenuation_db"], **options)[0]


def scipy_lowpass(family, order, cutoff, numbers):
    if family == "butterworth":
        return signal.butter(order, cutoff, analog=True, output="zpk")
    return signal.cheby1(order, numbers["ripple_db"], cutoff, analog=True, output="zpk")


def cutoff_between(family, order, edges, numbers, share):
    """Return the cutoff `share` of the way from meeting the passband to meeting the stopband."""
    epsilon, lambda_ = factor(numbers["ripple_db"]), factor(numbers["attenuation_db"])
    if family == "butterworth":
        low, high = edges[0] / epsilon ** (1 / order), edges[1] / lambda_ ** (1 / order)
    else:
        low, high = edges[0], edges[1] / cosh(acosh(lambda_ / epsilon) / order)
    return low + share * (high - low)


def digital_edges(numbers):
    scale = 2 * pi * numbers["T"] if numbers["unit"] == "Hz" else pi
    return scale * numbers["passband"], scale * numbers["stopband"]


def designed(p, *, order=None, share=0, rounded=four):
    """Return the answers to a full design, each worked from the rounded ones before it."""
    n, T, bilinear = p.numbers, p.numbers["T"], p.kind.name.startswith("bilinear")
    family = n.get("family", "butterworth" if "butterworth" in p.kind.name else "chebyshev1")
    edges = rounded([2 / T * tan(w / 2) if bilinear else w / T for w in digital_edges(n)])
    order = order or scipy_order(family, *edges, n, analog=True)
    cutoff = rounded(cutoff_between(family, order, edges, n, share))
    _, poles, gain = scipy_lowpass(family, order, cutoff, n)
    poles = rounded(poles)
    analog = [rounded(gain)], np.poly(poles).real
    if bilinear:
        b, a = signal.zpk2tf(*signal.bilinear_zpk([], poles, analog[0][0], 1 / T))
    else:
        b, a, _ = signal.cont2discrete(analog, T, method="impulse")
    answers = {
        "epsilon": rounded(factor(n["ripple_db"])),
        "analog_passband": edges[0],
        "analog_stopband": edges[1],
        "order": order,
        "cutoff": cutoff,
        "poles": poles,
        "H": (rounded(np.ravel(b).round(14)), rounded(a)),
    }
    return {name: answers[name] for name in p.forms}
