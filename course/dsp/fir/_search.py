"""The shortest windowed filter that meets a specification.

A longer filter is not always a better one, since its ripples slide past the band edges. So every
length is tried in turn: a few frequencies beside each edge rule out nearly all of them at little
cost, and `Spec.check` measures the rest.

Books read the passband ripple A_p in two ways: as the greatest loss, which is `Spec.check`'s rule,
or as the whole swing from trough to peak. A design is held to both.
"""

from collections.abc import Iterator
from math import ceil, log10, pi

import numpy as np

from course.dsp.filters import Check, Spec
from course.dsp.fir._ideal import PASS_PI, ideal
from course.dsp.fir._windowed import WindowedFIR, windowed_fir
from course.dsp.fir._windows import Floats, Window, kaiser_length

_BLOCK = 64
_PROBES = np.arange(24) / 6
_SLACK = 1 + 1e-9


def transitions(spec: Spec) -> list[tuple[float, float]]:
    """Return each transition band as (lower edge, upper edge), in rad/sample."""
    edges = sorted([*spec.pass_edges, *spec.stop_edges])
    return list(zip(edges[::2], edges[1::2], strict=True))


def narrowest(spec: Spec) -> float:
    """Return the width of the narrower transition band."""
    return min(high - low for low, high in transitions(spec))


def cutoffs(spec: Spec) -> tuple[float, ...]:
    """Return the middle of each transition band."""
    return tuple((low + high) / 2 for low, high in transitions(spec))


def needed_db(spec: Spec) -> float:
    """Return how far down the ripple must be. A window gives both bands the same."""
    return spec.attenuation_db if spec.delta_s <= spec.delta_p else -20 * log10(spec.delta_p)


def estimate(spec: Spec, window: Window) -> tuple[float, int]:
    """Return the length by the table or by Kaiser's formula, and that rounded up for use."""
    if window.usual is None:
        exact = kaiser_length(needed_db(spec), narrowest(spec))
    else:
        exact = window.usual.transition * 2 * pi / narrowest(spec)
    length = ceil(round(exact, 9))
    return exact, length | 1 if spec.band in PASS_PI else length


def build(spec: Spec, window: Window, beta: float | None, length: int) -> WindowedFIR:
    """Return the filter of one length for `spec`."""
    return windowed_fir(length, cutoffs(spec), spec.band, window.name, beta)


def swing_db(check: Check) -> float:
    """Return the passband's ripple from its lowest trough to its highest peak."""
    return check.peak_db + check.ripple_db


def satisfies(check: Check) -> bool:
    """Return whether the specification is met on both readings of its passband ripple."""
    return check.met and swing_db(check) <= check.spec.ripple_db


def shortest(spec: Spec, window: Window, beta: float | None, longest: int) -> WindowedFIR | None:
    """Return the shortest filter of at most `longest` taps that meets `spec`, if there is one."""
    for length in _candidates(spec, window, beta or 0.0, longest):
        F = build(spec, window, beta, length)
        if satisfies(spec.check(F, tolerance_db=0)):
            return F
    return None


def _candidates(spec: Spec, window: Window, beta: float, longest: int) -> Iterator[int]:
    for first in range(1, longest + 1, _BLOCK):
        last = min(first + _BLOCK - 1, longest)
        w, target, allowed = _probes(spec, last)
        passing: list[int] = []
        for start in (first,) if spec.band in PASS_PI else (first, first + 1):
            lengths = np.arange(start, last + 1, 2)
            if lengths.size:
                gains = _amplitudes(spec, window, beta, lengths, w)
                inside = (np.abs(gains - target) <= allowed * _SLACK).all(axis=1)
                passed = gains[:, target == 1]
                level = passed.max(axis=1) * spec.pass_gain <= passed.min(axis=1) * _SLACK
                passing += lengths[inside & level].tolist()
        yield from sorted(passing)


def _probes(spec: Spec, length: int) -> tuple[Floats, Floats, Floats]:
    """Return frequencies over the first ripples of each band, the ideal gain, and the tolerance."""
    bands = [(band, 1.0, spec.delta_p) for band in spec.pass_intervals]
    bands += [(band, 0.0, spec.delta_s) for band in spec.stop_intervals]
    reach = _PROBES * pi / length
    w = [np.clip([low + reach, high - reach], low, high) for (low, high), _, _ in bands]
    target, allowed = np.repeat([band[1:] for band in bands], 2 * len(reach), axis=0).T
    return np.ravel(w), target, allowed


def _amplitudes(spec: Spec, window: Window, beta: float, lengths: np.ndarray, w: Floats) -> Floats:
    """Return the gain at `w` of filters whose lengths are all odd or all even, a row each."""
    alpha = (lengths[:, None] - 1) / 2
    m = np.arange(alpha[0, 0] % 1, alpha[-1, 0] + 0.5)
    x = m / np.maximum(alpha, 0.5)
    taper = np.where(m <= alpha, window.shape(np.minimum(x, 1), beta), 0)
    series = ideal(m, cutoffs(spec), spec.band) * np.where(m == 0, 1, 2)
    return np.abs((taper * series) @ np.cos(np.outer(m, w)))
