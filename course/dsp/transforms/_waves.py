"""The one shape that every endless term has, and the values of a sum of them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import sympy
from numpy.typing import NDArray

from course.dsp.transforms._polynomials import Polynomial
from course.dsp.transforms._values import MP, ZERO, Value, chopped

Side = Literal["right", "left"]

_ALWAYS_PRECISE = 60  # terms times samples: so few are worked to full precision in any case
_MOST_PRECISE = 5000
_CANCELLATION = 1e3


@dataclass(frozen=True)
class Wave:
    """P(m) base^m cos(frequency m + phase), where m = n - delay.

    A right-sided wave is multiplied by u[m], and a left-sided one by u[-m-1].
    """

    polynomial: Polynomial
    base: Value
    side: Side = "right"
    delay: int = 0
    frequency: Value = ZERO
    phase: Value = ZERO

    @property
    def values(self) -> Polynomial:
        return *self.polynomial, self.base, self.frequency, self.phase

    def covers(self, n: Any) -> Any:
        return n >= self.delay if self.side == "right" else n < self.delay

    def expr(self, n: sympy.Symbol) -> sympy.Expr:
        m = n - self.delay
        size = sympy.Add(*(c.expr * m**k for k, c in enumerate(self.polynomial)))
        step = sympy.Heaviside(m if self.side == "right" else -m - 1, 1)
        swing = sympy.cos(self.frequency.expr * m + self.phase.expr)
        return sympy.Mul(size, self.base.expr**m, swing, step)

    def sample(self, n: int) -> Value:
        """Return the formula's value, whether or not the step lets it through."""
        m = Value(sympy.Integer(n - self.delay))
        size = sum((c * m**k for k, c in enumerate(self.polynomial)), ZERO)
        return size * self.base ** (n - self.delay) * (self.frequency * m + self.phase).cos()


def values(
    impulses: Mapping[int, Value], waves: Sequence[Wave], n: NDArray[np.int64]
) -> NDArray[np.complex128]:
    """Return a sequence's samples, working again to full precision those where terms cancel."""
    result = np.zeros(n.shape, dtype=complex)
    if impulses:
        first, last = min(impulses), max(impulses)
        table = np.array([complex(impulses.get(k, ZERO)) for k in range(first, last + 1)])
        inside = (first <= n) & (n <= last)
        result[inside] = table[n[inside] - first]
    if not waves:
        return result
    size = np.abs(result)
    with np.errstate(all="ignore"):
        for wave in waves:
            inside = wave.covers(n)
            term, envelope = _floats(wave, (n[inside] - wave.delay).astype(float))
            result[inside] += term
            size[inside] += envelope
        few = n.size * len(waves) <= _ALWAYS_PRECISE
        doubtful = np.flatnonzero(few | ~np.isfinite(size) | (size > _CANCELLATION * abs(result)))
    nearest = np.argsort(np.abs(n[doubtful]), kind="stable")[: _MOST_PRECISE // len(waves)]
    for k in doubtful[nearest]:
        result[k] = complex(precise(impulses, waves, int(n[k])))
    return result


def _floats(wave: Wave, m: NDArray) -> tuple[NDArray, NDArray]:
    *coefficients, base, frequency, phase = (
        complex(value).real if value.is_real else complex(value) for value in wave.values
    )
    growth = np.power(base, m)
    term = np.polyval(coefficients[::-1], m) * growth * np.cos(frequency * m + phase)
    return term, np.polyval(np.abs(coefficients[::-1]), np.abs(m)) * np.abs(growth)


def precise(impulses: Mapping[int, Value], waves: Sequence[Wave], n: int) -> Any:
    """Return one sample to full precision."""
    result = impulses.get(n, ZERO).digits
    size = abs(result)
    for wave in waves:
        if wave.covers(n):
            m = n - wave.delay
            term = MP.polyval([c.digits for c in wave.polynomial[::-1]], m) * wave.base.digits**m
            result += term * MP.cos(wave.frequency.digits * m + wave.phase.digits)
            size += abs(term)
    return chopped(result, MP.mag(size))
