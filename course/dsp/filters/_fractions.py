"""Partial fractions from zeros and poles, in floats or in any other kind of number."""

from collections import Counter
from collections.abc import Sequence
from typing import Any


def partial_fractions(
    zeros: Sequence[Any], poles: Sequence[Any], gain: Any
) -> list[tuple[Any, Any, int]]:
    """Return (residue, pole, power) for each term residue / (s - pole)^power.

    >>> partial_fractions([], [-1, -2], 2)
    [(2.0, -1, 1), (-2.0, -2, 1)]
    """
    terms = []
    for pole, m in Counter(poles).items():
        # The first m Taylor coefficients of (s - pole)^m H(s) about the pole.
        series = [gain] + [0] * (m - 1)
        others = [other for other in poles if other != pole]
        for i in range(max(len(zeros), len(others))):
            if i < len(zeros):
                for k in reversed(range(m)):
                    series[k] = series[k] * (pole - zeros[i]) + (series[k - 1] if k else 0)
            if i < len(others):
                for k in range(m):
                    series[k] = (series[k] - (series[k - 1] if k else 0)) / (pole - others[i])
        terms += [(series[m - power], pole, power) for power in range(1, m + 1)]
    return terms
