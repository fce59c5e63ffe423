"""A sequence in n, and a region of convergence."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache
from math import inf, isinf
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from course._errors import CourseError
from course.dsp.formulas import parse, read_roc
from course.marking._answer import TOLERANCE, Answer, listing, refuse
from course.marking._numbers import comparable
from course.marking._typed import in_lower_case, written

#: Sequences are compared from -REACH to REACH.
REACH = 40

_LABEL = re.compile(r"^[\s$]*[^\W\d][\w{}]*\s*(?:[(\[]\s*n\s*[)\]])?\s*=(?!=)")
#: What ends one case of a formula, such as " for n >= 0," or " (n < 0) and".
_CONDITION = re.compile(
    r"(?:,? ?\b(?:for all|for|if|when) |[,; ] ?(\()?)n ?(>=|≥|>|<=|≤|<) ?(-?\d{1,3})(?(1)\))"
    r" ?(?:$|[,;] ?(?:and )?|and |(?=else ))"
)
_COUNTED = re.compile(r"n ?= ?(0(?=, ?1\b)|1(?=, ?2\b))(?:, ?\d){1,4},? ?(?:\.\.\.|…)")
_ZERO_ELSEWHERE = re.compile(r"(?:(?:0|zero),? (?:otherwise|elsewhere)|(?:else|otherwise) 0)?")
_STEPS = {">=": "n-({})", "≥": "n-({})", ">": "n-1-({})", "<=": "{}-n", "≤": "{}-n", "<": "{}-1-n"}


def _with_steps(text: str) -> str:
    """Return a formula that is given case by case as one sum, with a step for each case.

    >>> _with_steps("0.5^n for n >= 0, 2^n for n < 0")
    '(0.5^n) u[n-(0)] + (2^n) u[0-1-n]'
    """
    cases, place = [], 0
    line = " ".join(text.replace("−", "-").split())
    line = _COUNTED.sub(r"n >= \1", line)
    for condition in _CONDITION.finditer(line):
        body = _LABEL.sub("", line[place : condition.start()]).strip(", ")
        cases.append(f"({body}) u[{_STEPS[condition[2]].format(condition[3])}]")
        place = condition.end()
    return " + ".join(cases) if cases and _ZERO_ELSEWHERE.fullmatch(line[place:]) else text


@dataclass(frozen=True)
class Samples:
    """A sequence that has been read. Call it with the values of n."""

    text: str

    def __call__(self, n: ArrayLike) -> np.ndarray:
        values = parse(self.text)(n=n)
        return values.real if np.all(abs(values.imag) <= 1e-9 * abs(values)) else values


@lru_cache(maxsize=512)
def _from(first: int, sequence: Samples) -> np.ndarray:
    """Return the samples up to REACH. Marking compares each sequence with many others."""
    return sequence(np.arange(first, REACH + 1))


@dataclass(frozen=True)
class Sequence(Answer):
    """A formula in n, compared sample by sample on both sides of n = 0.

    Parameters
    ----------
    start : if given, samples before it are not compared: 0 for a solution that holds for n ≥ 0.
    tolerance : the error allowed near n = 0. It grows with n, as a rounded base's error does.

    Examples
    --------
    >>> x = Sequence()
    >>> x.matches(x.value_of("u[n] - delta[n]"), x.value_of("u[n-1]"))
    True
    """

    start: int | None = None
    tolerance: float = 2 * TOLERANCE

    @property
    def _n(self) -> np.ndarray:
        return np.arange(-REACH if self.start is None else self.start, REACH + 1)

    def _samples(self, sequence: Samples) -> np.ndarray:
        return _from(int(self._n[0]), sequence)

    def expected(self) -> str:
        return 'a formula in $n$, in quotes, such as `"7(0.9)^n u[n] - delta[n-6]"`'

    def read(self, given: Any) -> Samples:
        if isinstance(given, bool) or not isinstance(given, str | int | float):
            raise refuse(given)
        sequence = Samples(_with_steps(_LABEL.sub("", in_lower_case(str(given))).strip()))
        undefined = self._n[~np.isfinite(self._samples(sequence))]
        if len(undefined):
            raise CourseError(f"It has no finite value where n is {min(undefined, key=abs)}.")
        return sequence

    def _misses(self, value: Samples, key: Samples, slack: float) -> np.ndarray:
        n, right = self._n, self._samples(key)
        size = abs(right)
        padded = np.concatenate([[0], size, [0]])
        nearby = np.maximum(size, np.maximum(padded[2:], padded[:-2]) / 2)
        core = size[np.argsort(abs(n), kind="stable")]
        floor = core[core > 1e-12 * core[:21].max()][:3].max(initial=0) / 10
        allowed = self.tolerance * ((1 + abs(n) / 8) * nearby + floor) + 1e-14
        return n[abs(self._samples(value) - right) > slack * allowed]

    def matches(self, value: Samples, key: Samples, slack: float = 1.0) -> bool:
        return value == key or not len(self._misses(value, key, slack))

    def advise(self, value: Samples, key: Samples) -> str:
        misses = self._misses(value, key, 1.0)
        nearest = sorted(misses.tolist(), key=abs)
        shown = [*sorted(nearest[:5]), *nearest[5:]]
        where = f"It differs at $n$ = {listing(shown, most=5)}."
        if self.start is None and misses.max() < 0:
            return f"{where} It is right for $n \\ge 0$: check each term's step function."
        if self.start is None and misses.min() >= 0:
            return f"{where} It is right for $n < 0$."
        return where

    def plausible(self, value: Samples, key: Samples) -> bool:
        n = self._n[abs(self._n) <= 8]
        mine, right = abs(value(n)), abs(key(n))
        lasting = 3 * np.count_nonzero(mine) > np.count_nonzero(right)
        return bool(lasting and comparable(mine.max(), right.max()))

    def write(self, value: Samples) -> str:
        return value.text


def _joins_whole_plane(given: str | list[Any]) -> bool:
    """Say whether this is a union that leaves nothing out: a known slip, and so worth reading."""
    halves = re.split(r"\bor\b|∪", given) if isinstance(given, str) else []
    if len(halves) != 2:
        return False
    disc, outside = sorted(map(read_roc, halves))
    return disc[0] == 0 and 0 < outside[0] < disc[1] and isinf(outside[1])


@dataclass(frozen=True)
class Region(Answer):
    """A region of convergence. Its value is the pair of radii, `(inner, outer)`.

    >>> Region().value_of("1/2 < |z|")
    (0.5, inf)
    """

    tolerance: float = TOLERANCE

    def expected(self) -> str:
        return 'a region in quotes, such as `"|z| > 7"`, `"|z| < 7"` or `"1/7 < |z| < 7"`'

    def read(self, given: Any) -> tuple[float, float]:
        if not isinstance(given, str | list) or given == [None, None]:
            raise refuse(given)
        if any(isinstance(radius, bool) for radius in given):
            raise CourseError("A radius must be a number.")
        return (0.0, inf) if _joins_whole_plane(given) else read_roc(given)

    def _edges(self, value: Any, key: Any, slack: float) -> list[bool]:
        return [
            mine == right
            or (not isinf(right) and abs(mine - right) <= slack * self.tolerance * right)
            for mine, right in zip(value, key, strict=True)
        ]

    def matches(self, value: Any, key: Any, slack: float = 1.0) -> bool:
        return all(self._edges(value, key, slack))

    def advise(self, value: Any, key: Any) -> str:
        rule = "An ROC holds no pole, and each of its edges passes through one."
        inner, outer = self._edges(value, key, 1.0)
        if inner == outer:
            return rule
        return f"Look again at its {'outer' if inner else 'inner'} edge. {rule}"

    def plausible(self, value: Any, key: Any) -> bool:
        return value != (0, inf)

    def write(self, value: Any) -> str:
        inner, outer = map(written, value)
        if isinf(value[1]):
            return f"|z| > {inner}"
        return f"{inner} < |z| < {outer}" if value[0] else f"|z| < {outer}"
