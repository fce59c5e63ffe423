"""Numbers and polynomials as LaTeX, rounded the same way in every solution."""

import re
from collections.abc import Iterable
from itertools import pairwise
from math import isinf, pi
from operator import add

DIGITS = 5

_TALL = re.compile(r"\\(d?frac|sum|prod|begin)(?![a-z])")


def number(value: complex, digits: int = DIGITS) -> str:
    r"""Return a real or complex number to `digits` significant figures.

    >>> number(0.000737826682), number(-0.5 + 0.8660254j), number(8.4847e11)
    ('0.00073783', '-0.5 + j0.86603', '8.4847\\times 10^{11}')
    """
    z = complex(value)
    # One part that is rounding noise beside the other is not shown.
    noise = 0.0 if isinf(abs(z)) else 1e-12 * abs(z)
    if abs(z.imag) <= noise:
        return _real(z.real, digits)
    size = _real(abs(z.imag), digits)
    imaginary = "j" if size == "1" else f"j{size}"
    if abs(z.real) <= noise:
        return imaginary if z.imag > 0 else f"-{imaginary}"
    return f"{_real(z.real, digits)} {'+' if z.imag > 0 else '-'} {imaginary}"


def _real(x: float, digits: int) -> str:
    if isinf(x):
        return r"\infty" if x > 0 else r"-\infty"
    mantissa, _, exponent = f"{x + 0.0:.{digits}g}".partition("e")
    if not exponent:
        return mantissa
    if 0 < int(exponent) < 6:
        return f"{float(f'{mantissa}e{exponent}'):.0f}"
    return rf"{mantissa}\times 10^{{{int(exponent)}}}"


def factor(value: complex, digits: int = DIGITS) -> str:
    """Return a number, bracketed where it could not be multiplied or raised to a power bare.

    >>> factor(2), factor(-2)
    ('2', '(-2)')
    """
    text = number(value, digits)
    return text if text.replace(".", "").isdigit() else f"({text})"


def angle(radians: float, digits: int = DIGITS) -> str:
    r"""Return an angle, or a digital frequency, as a multiple of π.

    >>> angle(0.2 * pi), angle(-pi)
    ('0.2\\pi', '-\\pi')
    """
    return signed_sum([(radians / pi, r"\pi")], digits)


def signed_terms(terms: Iterable[tuple[complex, str]], digits: int = DIGITS) -> list[str]:
    """Return each nonzero `coefficient * symbol`, all but the first behind its sign."""
    written: list[str] = []
    for coefficient, symbol in terms:
        if coefficient == 0:
            continue
        text = number(coefficient, digits)
        if " + " in text or " - " in text:
            text = f"({text})"
        negative = text.startswith("-")
        size = text.removeprefix("-")
        if symbol and size == "1":
            size = ""
        gap = r"\," if symbol and size and symbol != r"\pi" else ""
        signs = ("+ ", "- ") if written else ("", "-")
        written.append(f"{signs[negative]}{size}{gap}{symbol}")
    return written or ["0"]


def signed_sum(terms: Iterable[tuple[complex, str]], digits: int = DIGITS) -> str:
    """Return the sum of `coefficient * symbol` on one line.

    >>> signed_sum([(1, "x[n]"), (0, "x[n-1]"), (-1, "y[n-1]")])
    'x[n] - y[n-1]'
    """
    return " ".join(signed_terms(terms, digits))


def power(symbol: str, exponent: int) -> str:
    """Return a power of a symbol; the zeroth is empty, ready to follow a coefficient."""
    return {0: "", 1: symbol}.get(exponent, f"{symbol}^{{{exponent}}}")


def polynomial_s(coefficients: Iterable[complex], symbol: str = "s", digits: int = DIGITS) -> str:
    """Return a polynomial whose coefficients descend in powers of `symbol`.

    >>> polynomial_s([1, -1, 2])
    's^{2} - s + 2'
    """
    values = list(coefficients)
    top = len(values) - 1
    return signed_sum([(c, power(symbol, top - k)) for k, c in enumerate(values)], digits)


def polynomial_z(coefficients: Iterable[complex], digits: int = DIGITS) -> str:
    """Return a polynomial whose coefficients ascend in powers of z^-1.

    >>> polynomial_z([1, 0, -1])
    '1 - z^{-2}'
    """
    return signed_sum([(c, power("z", -k)) for k, c in enumerate(coefficients)], digits)


def fraction(top: str, bottom: str) -> str:
    """Return `top` over `bottom`, or `top` alone over 1."""
    return top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}"


def aligned(lines: Iterable[str]) -> str:
    """Return lines stacked and aligned at each one's `&`, with room above and below tall ones."""
    rows = list(lines)
    tall = [bool(_TALL.search(row)) for row in rows]
    breaks = ["", *(r" \\[6pt] " if any(pair) else r" \\ " for pair in pairwise(tall))]
    return rf"\begin{{aligned}} {''.join(map(add, breaks, rows))} \end{{aligned}}"
