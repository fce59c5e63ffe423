"""Answers that are a filter split into sections."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce
from operator import add, mul
from typing import Any

from course._errors import CourseError
from course.dsp.formulas import _tree
from course.marking._filters import Ratio, causal_filter
from course.marking._lists import plain_list
from course.marking._rational import Rational
from course.marking._ratios import sections


@dataclass(frozen=True)
class Sections:
    """The sections as they were given, and the whole that they make."""

    parts: tuple[Rational, ...]
    whole: Rational


@dataclass(frozen=True)
class Cascade(Ratio):
    """Real sections of at most `order`, whose product is the filter, paired in any way.

    >>> split = Cascade(order=1)
    >>> key = split.value_of([([1], [1, -0.5]), ([1, 1], [1, 0.25])])
    >>> split.matches(split.value_of("(1 + z^-1)/((1 - 0.5z^-1)(1 + 0.25z^-1))"), key)
    True
    >>> split.matches(split.value_of(([1, 1], [1, -0.25, -0.125])), key)
    False
    """

    order: int = 2

    def expected(self) -> str:
        return (
            f"a list of real sections of order {self.order} at most, each a pair `(b, a)` or a "
            "formula in $z$ in quotes; any gain may stand in the list as a number"
        )

    def read(self, given: Any) -> Sections:
        factors = self._factors(given)
        return Sections(tuple(factors), reduce(mul, factors))

    def ratio(self, value: Sections) -> Rational:
        return value.whole

    def _order(self, section: Rational) -> int:
        return max(len(section.b), len(section.a)) - 1

    def _fault(self, value: Sections) -> str:
        if any(self._order(section) > self.order for section in value.parts):
            return f"Split it further: no section may be above order {self.order}."
        if any(section.b.imag.any() or section.a.imag.any() for section in value.parts):
            return "Every coefficient must be real: keep each conjugate pair in one section."
        return ""

    def matches(self, value: Sections, key: Sections, slack: float = 1.0) -> bool:
        return self._fault(value) == self._fault(key) and super().matches(value, key, slack)

    def advise(self, value: Sections, key: Sections) -> str:
        return (
            self._fault(value) or f"Put your sections together again. {super().advise(value, key)}"
        )

    def write(self, value: Sections) -> list[Any]:
        filters = [causal_filter(section) for section in value.parts]
        return [(plain_list(H.b), plain_list(H.a)) for H in filters]


@dataclass(frozen=True)
class Parallel(Cascade):
    """Real sections of at most `order`, and any direct terms, whose sum is the filter.

    >>> split = Parallel(order=1)
    >>> key = split.value_of([2, ([3], [1, -0.5])])
    >>> split.matches(split.value_of("3z/(z - 1/2) + 2"), key)
    True
    """

    def expected(self) -> str:
        return (
            f"a list of real sections of order {self.order} at most, each a pair `(b, a)` or a "
            "formula in $z$ in quotes; any direct term stands in the list too"
        )

    def read(self, given: Any) -> Sections:
        terms = [term for term in sections(given, "z", _tree.Sum) if len(term.b)]
        whole = reduce(add, terms, Rational.of(0))
        if not len(whole.b):
            raise CourseError("It is zero everywhere.")
        return Sections(tuple(terms), whole)

    def _order(self, section: Rational) -> int:
        return super()._order(section) if len(section.a) > 1 else 0
