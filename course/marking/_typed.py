"""Typed numbers and lists, on top of the formula grammar."""

from __future__ import annotations

import re
from fractions import Fraction

from course._errors import CourseError
from course.dsp.formulas import read_number

_LABEL = re.compile(r"^\s*[^\W\d][\w\[\]() ]{0,20}(=(?!=)|≈)")
_BOTH_SIGNS = re.compile(r"±|\+/?-")
_EMPTY = ("none", "no poles", "no zeros")


def in_lower_case(text: str) -> str:
    """Return a formula with small letters for its variables, or throughout if it is in capitals.

    >>> in_lower_case("COS(PI N) U[N]"), in_lower_case("Heaviside(N) + 1/S")
    ('cos(pi n) u[n]', 'Heaviside(n) + 1/s')
    """
    if text.isupper():
        return text.lower()
    return re.sub(r"(?<![A-Za-z])[NS](?![A-Za-z])", lambda letter: letter[0].lower(), text)


def typed_number(text: str) -> complex:
    """Return the number that some text stands for. Whole and real numbers are complex too."""
    return read_number(in_lower_case(_LABEL.sub("", text).strip().lstrip("≈~")))


def written(number: Fraction | complex) -> str:
    """Return a number as it might be typed: a float as a decimal, unless that recurs.

    >>> written(0.5), written(-1 / 3), written(Fraction(1, 2)), written(2**0.5)
    ('0.5', '-1/3', '1/2', '1.414213562')
    """
    if isinstance(number, float) and 1e-3 < abs(number) < 1e3:
        near = Fraction(number).limit_denominator(1000)
        if 10**10 % near.denominator and abs(near - number) < 1e-9 * abs(number) / near.denominator:
            return str(near)
    return str(number) if isinstance(number, Fraction) else f"{number:.10g}"


def typed_list(text: str) -> list[str]:
    """Return the items of a typed list, with both signs of each ±.

    >>> typed_list("[1 2 3]"), typed_list("{sqrt(2), 1 ± j}")
    (['1', '2', '3'], ['sqrt(2)', '1 + j', '1 - j'])
    """
    text = _LABEL.sub("", text).strip()
    if not text:
        raise CourseError("It is blank.")
    if text.casefold() in _EMPTY:
        return []
    items = _split(text)
    if len(items) == 1 and text[0] in "([{" and _closes_at_end(text):
        items = _split(text[1:-1])
    if len(items) == 1 and all(re.fullmatch(r"-?[\d.][\w./+-]*", w) for w in items[0].split()):
        items = items[0].split()
    return [signed for item in items for signed in _signs(item)]


def _signs(item: str) -> list[str]:
    if not _BOTH_SIGNS.search(item):
        return [item]
    return [_BOTH_SIGNS.sub(sign, item) for sign in "+-"]


def _depths(text: str) -> list[int]:
    """Return how many brackets are open after each character."""
    depth = 0
    return [depth := depth + (c in "([{") - (c in ")]}") for c in text]


def _closes_at_end(text: str) -> bool:
    depths = _depths(text)
    return depths[-1] == 0 and 0 not in depths[:-1]


def _split(text: str) -> list[str]:
    depths = _depths(text)
    cuts = [m.span() for m in re.finditer(r"[,;]|\band\b", text) if not depths[m.start()]]
    starts, ends = [0, *(end for _, end in cuts)], [*(start for start, _ in cuts), len(text)]
    return [item for a, b in zip(starts, ends, strict=True) if (item := text[a:b].strip())]
