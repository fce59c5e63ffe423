"""What the labs on the z-transform share: sequences in words, and steady scales."""

import re
from math import ceil, log2

from course.dsp.transforms import Inverse

_RAISED = str.maketrans("-+0123456789n", "⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ")
_EXPONENT = re.compile(r"\^(?:(-?\d+(?![.\d])|n)|\((-?n[-+]\d+)\))")
_LONG_DECIMAL = re.compile(r"\d+\.\d{10,}")
_ROOT = re.compile(r"\*?sqrt\((\d+)\)")


def typeset(formula: object) -> str:
    """Return a formula's text with raised exponents, true minus signs and short decimals.

    >>> typeset("2^n u[-n-1] - 0.5^(n-2) z^-1")
    '2ⁿ u[−n−1] − 0.5ⁿ⁻² z⁻¹'
    >>> typeset("3*sqrt(2) cos(1.28511411211849 n)")
    '3√2 cos(1.2851 n)'
    """
    text = _EXPONENT.sub(lambda found: (found[1] or found[2]).translate(_RAISED), str(formula))
    text = _LONG_DECIMAL.sub(lambda found: f"{float(found[0]):.5g}", text)
    text = _ROOT.sub(r"√\1", text)
    return text.replace("-", "−").replace("pi", "π").replace("sqrt", "√").replace("delta", "δ")


def number(value: complex) -> str:
    """Return a number to three figures.

    >>> number(0.5 - 2j), number(-1 + 1e-17j)
    ('0.5 − j2', '−1')
    """
    real, imag = (part * (abs(part) > 1e-9 * abs(value)) + 0.0 for part in (value.real, value.imag))
    text = f"{real:.3g}" + (f" {'+' if imag > 0 else '-'} j{abs(imag):.3g}" if imag else "")
    return text.replace("-", "−")


def sidedness(x: Inverse) -> str:
    """Return "finite", "right-sided", "left-sided" or "two-sided"."""
    sides = {term.side for term in x.terms} - {"finite"}
    return "two-sided" if len(sides) > 1 else f"{sides.pop()}-sided" if sides else "finite"


def verdicts(x: Inverse) -> list[str]:
    """Return readouts that say whether a sequence is causal, and whether it is stable."""
    return ["✓ Causal" if x.causal else "✗ Not causal", "✓ Stable" if x.stable else "✗ Not stable"]


def doubled_until(peak: float, least: float) -> float:
    """Return a limit that holds `peak` and seldom moves: `least`, doubled as often as needed.

    >>> doubled_until(0.3, least=2), doubled_until(9, least=2)
    (2, 16)
    """
    return least * 2 ** ceil(log2(max(peak / least, 1)) - 1e-9)
