"""A region of convergence, as people write one."""

import re
from math import inf
from typing import Any

from course._errors import CourseError
from course.dsp.formulas._formula import read_number
from course.dsp.formulas._limits import MAX_LENGTH

_EXAMPLES = 'Write it as "|z| > 1/2", "|z| < 2", "1/2 < |z| < 2" or a pair of radii, (0.5, 2).'
_SPELLINGS = {
    r"^(?:roc|r)\s?[:=]?(?![a-z])|\$|\\left|\\right": "",
    r"\\[lr]vert|∣": "|",
    r"\|\s?z\s?\||abs\(z\)": "z",
    r"<=|≤|\\leq?\b|\\lt\b": "<",
    r">=|≥|\\geq?\b|\\gt\b": ">",
}
_BEFORE_REGION = re.compile(r"(?:(?:[,;]|\b(?:for|with|roc)\b[:=]?)\s*)+", re.IGNORECASE)
_EVERYWHERE = re.compile(
    r"((all|every)( of)? z|everywhere|(the )?(entire|whole) (z.)?plane|z(?= ?[≠!]))"
    r"(,? ?(except|but|[≠]|!=)( ?(z ?= ?)?(0|∞|inf(inity)?)( and|,)?)+)?",
    re.IGNORECASE,
)
#: A ring's radii are the same with or without the points 0 and ∞.
_END_POINT = re.compile(
    r"(?:,| and)? ?\(?(?:(?:except|excluding|including)(?: at| for)?(?: z ?=)?|z ?(?:≠|!=))"
    r" ?(?:0|∞|oo|inf(?:inity)?)\)?$",
    re.IGNORECASE,
)


def read_roc(roc: Any) -> tuple[float, float]:
    """Return the inner and outer radius of a region of convergence.

    It may be text, a pair of radii (None for no bound), or anything with `.inner` and `.outer`.

    >>> read_roc("|z| > 1/2"), read_roc("2 > |z| > 0.25"), read_roc((0, "1/4"))
    ((0.5, inf), (0.25, 2.0), (0.0, 0.25))
    """
    if isinstance(roc, str):
        lower, upper = bounds(roc)
        inner, outer = max(map(_radius, lower), default=0.0), min(map(_radius, upper), default=inf)
    elif hasattr(roc, "inner") and hasattr(roc, "outer"):
        inner, outer = _radius(roc.inner), _radius(roc.outer)
    else:
        try:
            low, high = roc
        except (TypeError, ValueError):
            raise CourseError(f"This is not a region of convergence. {_EXAMPLES}") from None
        inner, outer = _radius(0 if low is None else low), _radius(inf if high is None else high)
    if inner >= outer:
        raise CourseError(
            f"The region {inner:g} < |z| < {outer:g} is empty. "
            "The inner radius must be smaller than the outer one."
        )
    return inner, outer


def split_region(text: str) -> tuple[str, str]:
    """Return a formula and the ROC that follows it, which is empty if there is none.

    >>> split_region("z/(z - 1),  ROC: |z| > 1"), split_region("z/(z - 1)")
    (('z/(z - 1)', '|z| > 1'), ('z/(z - 1)', ''))
    """
    gaps = _BEFORE_REGION.finditer(text) if len(text) <= MAX_LENGTH else ()
    outside = (g for g in gaps if text.count("(", 0, g.start()) == text.count(")", 0, g.start()))
    gap = next(outside, None)
    if gap and ("roc" in gap[0].lower() or re.search(r"[<>≤≥]", text[gap.end() :])):
        return text[: gap.start()].rstrip(), text[gap.end() :].strip()
    return text, ""


def bounds(typed: str) -> tuple[list[str], list[str]]:
    """Return the formulas that |z| is said to be above, and those that it is below."""
    if len(typed) > MAX_LENGTH:
        raise CourseError(f"The ROC has {len(typed)} characters; the limit is {MAX_LENGTH}.")
    text = " ".join(typed.split())
    for pattern, replacement in _SPELLINGS.items():
        text = re.sub(pattern, replacement, text, flags=re.IGNORECASE).strip()
    if _EVERYWHERE.fullmatch(text):
        return [], []
    text = _END_POINT.sub("", text)
    if pair := re.fullmatch(r"[(\[]([^,<>]+),([^,<>]+)[)\]]", text):
        return [pair[1]], [pair[2]]
    unreadable = CourseError(f"The ROC {typed[:60]!r} cannot be read. {_EXAMPLES}")
    if re.search(r"\bor\b|∪", text):
        raise CourseError(f"An ROC is a single ring, never a union of regions. {_EXAMPLES}")
    lower, upper = [], []
    for clause in re.split(r"\band\b|&+|∩|,(?!\d)", text):
        parts = [part.strip().replace("Z", "z") for part in re.split("([<>])", clause)]
        if len(parts) not in (3, 5) or len(set(parts[1::2])) > 1:
            raise unreadable
        for left, sign, right in zip(parts[::2], parts[1::2], parts[2::2], strict=False):
            small, large = (left, right) if sign == "<" else (right, left)
            if (small == "z") == (large == "z") or not (small and large):
                raise unreadable
            if large == "z":
                lower.append(small)
            else:
                upper.append(large)
    return lower, upper


def _radius(value: Any) -> float:
    radius = read_number(value)
    if radius.imag or radius.real < 0:
        raise CourseError(
            f"A radius of an ROC cannot be {str(value).strip()[:40]}. "
            "It is a distance from the origin: use the pole's magnitude."
        )
    return radius.real
