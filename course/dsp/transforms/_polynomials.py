"""Polynomials as tuples of values, lowest power first."""

from collections.abc import Iterable
from functools import reduce
from itertools import zip_longest

from course.dsp.transforms._values import MP, NOISE, ONE, ZERO, Value, integer

Polynomial = tuple[Value, ...]


def trimmed(p: Iterable[Value]) -> Polynomial:
    """Drop zero coefficients of the highest powers."""
    kept = list(p)
    while kept and not kept[-1]:
        kept.pop()
    return tuple(kept)


def add(p: Polynomial, q: Polynomial) -> Polynomial:
    return trimmed(x + y for x, y in zip_longest(p, q, fillvalue=ZERO))


def scale(p: Polynomial, factor: Value) -> Polynomial:
    return trimmed(c * factor for c in p)


def delayed(p: Polynomial, k: int) -> Polynomial:
    """Multiply by the k-th power of the variable."""
    return (ZERO,) * k + p if p else ()


def multiply(p: Polynomial, q: Polynomial) -> Polynomial:
    result = [ZERO] * (len(p) + len(q))
    present = [(k, y) for k, y in enumerate(q) if y]
    for i, x in enumerate(p):
        for k, y in present if x else ():
            result[i + k] += x * y
    return trimmed(result)


def product(factors: Iterable[tuple[Polynomial, int]]) -> Polynomial:
    """Multiply out factors, each raised to its power."""
    return reduce(multiply, (p for p, power in factors for _ in range(power)), (ONE,))


def derivative(p: Polynomial) -> Polynomial:
    return tuple(c * integer(k) for k, c in enumerate(p))[1:]


def tidy(p: Iterable[Value]) -> Polynomial:
    return tuple(c.tidy() for c in p)


def same(p: Polynomial, q: Polynomial) -> bool:
    return len(p) == len(q) and all(map(Value.equals, p, q))


def series(p: Polynomial, q: Polynomial, count: int) -> tuple[Polynomial, Polynomial]:
    """Divide from the lowest power: p/q = quotient + x^count remainder/q, with `count` terms."""
    rest = [*p, *[ZERO] * (count + len(q) - len(p))]
    for i in range(count):
        rest[i] /= q[0]
        for k, c in enumerate(q[1:], 1):
            rest[i + k] -= rest[i] * c
    return tuple(rest[:count]), trimmed(rest[count:])


def divide(p: Polynomial, q: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Divide from the highest power: p/q = quotient + remainder/q."""
    count = max(0, len(p) - len(q) + 1)
    quotient, rest = series(p[::-1], q[::-1], count)
    return quotient[::-1], trimmed((*rest, *[ZERO] * (len(p) - count - len(rest)))[::-1])


def taylor(p: Polynomial, at: Value, count: int) -> Polynomial:
    """Return the first `count` coefficients of p(at + x)."""
    rest = [*p, *[ZERO] * (count - len(p))]
    for i in range(count):
        for k in range(len(rest) - 2, i - 1, -1):
            rest[k] += at * rest[k + 1]
    return tuple(rest[:count])


def vanishes(p: Polynomial, root: Value, tolerance: float = NOISE) -> bool:
    """Say whether a polynomial in z^-1 is zero at z = root."""
    digits = [c.digits for c in p]
    size = MP.polyval([abs(c) for c in digits], abs(root.digits))
    return abs(MP.polyval(digits, root.digits)) <= tolerance * size
