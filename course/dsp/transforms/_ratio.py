"""Rational functions of z: as they are built up, and in lowest terms."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, reduce

from course.dsp.transforms import _polynomials as poly
from course.dsp.transforms._closed_forms import is_polar
from course.dsp.transforms._limits import (
    MAX_ORDER,
    MAX_ORDER_WITH_LETTERS,
    MAX_SPAN,
    MAX_ZEROS,
    require,
)  # fmt: skip
from course.dsp.transforms._polynomials import Polynomial
from course.dsp.transforms._roots import ROUNDING, Root, is_rounded, merged, real_factors, roots
from course.dsp.transforms._values import NOISE, ONE, ZERO, Value

Factors = tuple[tuple[Polynomial, int], ...]
Roots = tuple[Root, ...]


@dataclass(frozen=True)
class Ratio:
    """z^-delay b / (a product of factors), all in powers of z^-1.

    b[0] is not zero, and each factor starts with 1. For the zero function, b is empty.
    """

    b: Polynomial = ()
    factors: Factors = ()
    delay: int = 0

    def __post_init__(self) -> None:
        require(max(len(self.b) - 1, abs(self.delay)), MAX_SPAN, "The highest power of z")
        _require_order(self.factors)

    @staticmethod
    def of(b: Iterable[Value], factors: Factors = (), delay: int = 0) -> Ratio:
        """Return the ratio for a numerator that may start or end with zeros."""
        b = poly.trimmed(b)
        leading = next((k for k, c in enumerate(b) if c), None)
        return Ratio() if leading is None else Ratio(b[leading:], factors, delay + leading)

    @staticmethod
    def of_samples(samples: Mapping[int, Value]) -> Ratio:
        """Return the transform of a finite sequence."""
        first, last = min(samples, default=0), max(samples, default=0)
        return Ratio.of((samples.get(k, ZERO) for k in range(first, last + 1)), delay=first)

    @cached_property
    def a(self) -> Polynomial:
        """The denominator, multiplied out."""
        return poly.product(self.factors)

    def __add__(self, other: Ratio) -> Ratio:
        if not (self.b and other.b):
            return self if self.b else other
        common = self.factors + tuple((f, 0) for f, _ in other.factors if not self._power(f))
        common = tuple((f, max(power, other._power(f))) for f, power in common)
        _require_order(common)
        delay = min(self.delay, other.delay)
        return Ratio.of(
            poly.add(self._over(common, delay), other._over(common, delay)), common, delay
        )

    def _power(self, factor: Polynomial) -> int:
        return sum(power for f, power in self.factors if poly.same(f, factor))

    def _over(self, common: Factors, delay: int) -> Polynomial:
        missing = poly.product((f, power - self._power(f)) for f, power in common)
        return poly.delayed(poly.multiply(self.b, missing), self.delay - delay)

    def __mul__(self, other: Ratio) -> Ratio:
        factors = tuple((f, power + other._power(f)) for f, power in self.factors)
        factors += tuple((f, power) for f, power in other.factors if not self._power(f))
        return Ratio.of(poly.multiply(self.b, other.b), factors, self.delay + other.delay)

    def __neg__(self) -> Ratio:
        return self * Ratio((-ONE,))

    def reciprocal(self) -> Ratio:
        """Return 1 over a ratio that is not zero."""
        scale = self.b[0].reciprocal
        factors = ((poly.tidy(poly.scale(self.b, scale)), 1),) if len(self.b) > 1 else ()
        return Ratio(poly.scale(self.a, scale), factors, -self.delay)

    def with_real_factors(self) -> Ratio:
        """Return it with each pair of factors in r e^(jθ) and r e^(-jθ) multiplied together."""
        factors, waiting = [], list(self.factors)
        while waiting:
            f, power = waiting.pop(0)
            mirror = next((g for g in waiting if g[1] == power and _are_mirrored(f, g[0])), None)
            if mirror:
                waiting.remove(mirror)
            factors.append((poly.tidy(poly.multiply(f, mirror[0])) if mirror else f, power))
        return replace(self, factors=tuple(factors))

    @property
    def _is_rounded(self) -> bool:
        return any(is_rounded(factor) for factor, _ in self.factors)

    def sifted(self, poles: Iterable[Root] | None = None) -> tuple[Roots, Roots]:
        """Find the poles, unless they are given. Return those that stay, and those that cancel."""
        if poles is None:
            poles = [
                replace(root, multiplicity=root.multiplicity * power)
                for factor, power in self.factors
                for root in roots(factor)
            ]
        rounded = self._is_rounded
        poles = merged(poles, ROUNDING if rounded else NOISE)
        counts = [_shared(self.b, pole, rounded or is_rounded(self.b)) for pole in poles]
        cancelled = [replace(p, multiplicity=k) for p, k in zip(poles, counts, strict=True) if k]
        kept = tuple(
            replace(pole, multiplicity=pole.multiplicity - k)
            for pole, k in zip(poles, counts, strict=True)
            if k < pole.multiplicity
        )
        return kept, tuple(cancelled)

    def reduced(self, poles: Iterable[Root] | None = None) -> Reduced:
        """Return it in lowest terms."""
        kept, cancelled = self.sifted(poles)
        common = poly.product(real_factors(cancelled))
        a = poly.product(real_factors(kept)) if self._is_rounded else _without(self.a, common)
        return Reduced(_without(self.b, common), a, self.delay, kept, cancelled)


def total(ratios: Iterable[Ratio]) -> Ratio:
    """Return the sum, over a common denominator."""
    return reduce(Ratio.__add__, ratios, Ratio())


def _are_mirrored(f: Polynomial, g: Polynomial) -> bool:
    polar = len(f) == len(g) == 2 and is_polar(f[1].expr)
    return polar and g[1].equals(Value(None, f[1].digits.conjugate()))


def _require_order(factors: Factors) -> None:
    order = sum((len(factor) - 1) * power for factor, power in factors)
    require(order, MAX_ORDER, "The order of the denominator")
    if any(c.has_letters for factor, _ in factors for c in factor):
        require(order, MAX_ORDER_WITH_LETTERS, "The order of a denominator with letters")


def _shared(b: Polynomial, pole: Root, rounded: bool) -> int:
    """Return how many times a pole is cancelled by the numerator."""
    if rounded and len(b) <= MAX_ORDER + 1:
        # A small value is not enough: a numerator is small all round a zero of high multiplicity.
        near = roots(b) if poly.vanishes(b, pole.value, 1e-9) else []
        count = sum(zero.multiplicity for zero in near if zero.value.equals(pole.value, ROUNDING))
        return min(count, pole.multiplicity)
    rest = tuple(c.decimal() for c in b)
    for count in range(pole.multiplicity):
        if len(rest) < 2 or not poly.vanishes(rest, pole.value):
            return count
        rest = poly.derivative(rest)
    return pole.multiplicity


def _without(p: Polynomial, factor: Polynomial) -> Polynomial:
    """Divide by a known factor, from the end at which rounding does not grow."""
    if len(factor) == 1:
        return poly.tidy(p)
    if is_rounded(p) and abs(factor[-1].digits) > 1:
        return poly.tidy(poly.divide(p, factor)[0])
    return poly.tidy(poly.series(p, factor, len(p) - len(factor) + 1)[0])


@dataclass(frozen=True)
class Reduced:
    """z^-delay b/a in lowest terms, with a[0] = 1. `poles` and `zeros` leave out 0 and infinity."""

    b: Polynomial
    a: Polynomial
    delay: int
    poles: tuple[Root, ...]
    cancelled: tuple[Root, ...] = ()

    @cached_property
    def zeros(self) -> tuple[Root, ...]:
        require(len(self.b) - 1, MAX_ZEROS, "The number of zeros to locate")
        return merged(roots(self.b)) if self.b else ()

    @property
    def at_origin(self) -> int:
        """The number of zeros at z = 0; negative for poles."""
        return len(self.a) - len(self.b) - self.delay if self.b else 0

    @property
    def is_real(self) -> bool:
        return all(c.is_real for c in self.b + self.a)

    @property
    def has_letters(self) -> bool:
        return any(c.has_letters for c in self.b + self.a)

    def ratio(self) -> Ratio:
        """Return it with its denominator in factors, unless that would lose exactness."""
        if all(pole.value.exact is not None for pole in self.poles):
            return Ratio(self.b, tuple(real_factors(self.poles)), self.delay)
        return Ratio(self.b, ((self.a, 1),), self.delay)
