"""Answers that are a ratio of polynomials: a transform, a digital filter, an analog filter."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass, field
from functools import reduce
from operator import mul
from typing import Any, ClassVar

import numpy as np

from course._errors import CourseError
from course.dsp.filters import AnalogFilter, DigitalFilter
from course.dsp.formulas import _tree
from course.dsp.formulas._region import split_region
from course.marking._answer import TOLERANCE, Answer
from course.marking._likeness import alike, coefficient_errors
from course.marking._lists import numbers, plain_list
from course.marking._numbers import comparable, scalar
from course.marking._rational import Rational
from course.marking._ratios import filter_fields, sections
from course.marking._typed import written

#: Above this order a key is written as sections, since its coefficients would lose accuracy.
_EXPANDED = 8
_MAX_RECURSIVE = 100
_MAX_ANALOG = 40


@dataclass(frozen=True)
class Ratio(Answer):
    """What these answers share: they are compared as functions, however they are written."""

    tolerance: float = field(default=2 * TOLERANCE, kw_only=True)
    variable: ClassVar[str] = "z"

    @abstractmethod
    def ratio(self, value: Any) -> Rational:
        """Return a value as one ratio of polynomials."""

    def _factors(self, given: Any) -> list[Rational]:
        factors = sections(given, self.variable, _tree.Product)
        if not all(len(factor.b) for factor in factors):
            raise CourseError("It is zero everywhere.")
        return factors

    def _alike(self, value: Rational, key: Rational, slack: float = 1.0) -> bool:
        return alike(value, key, slack * self.tolerance, analog=self.variable == "s")

    def matches(self, value: Any, key: Any, slack: float = 1.0) -> bool:
        return self._alike(self.ratio(value), self.ratio(key), slack)

    def advise(self, value: Any, key: Any) -> str:
        mine, right = self.ratio(value), self.ratio(key)
        if self._alike(mine, right, slack=3):
            return "It is close. Check each coefficient, and keep four figures or more throughout."
        if len(mine.a) != len(right.a):
            return f"It has too {'many' if len(mine.a) > len(right.a) else 'few'} poles."
        if coefficient_errors(mine, right)[1] > self.tolerance:
            return "Its poles are in the wrong places: check the denominator first."
        one, other = (Rational(f.b / f.b[0], right.a, right.advance) for f in (mine, right))
        if not self._alike(one, other):
            return "Its poles are right, but its zeros are not: check the numerator."
        if mine.advance != right.advance:
            return f"Its poles are right. Check the powers of ${self.variable}$ in the numerator."
        return "Its poles and zeros are right, but its gain is not."

    def plausible(self, value: Any, key: Any) -> bool:
        mine, right = self.ratio(value), self.ratio(key)
        if len(mine.a) != len(right.a) or (len(right.a) == 1 and len(mine.b) != len(right.b)):
            return False
        return comparable(*(abs(f.a[-1]) ** (1 / len(f.a)) for f in (mine, right)))


@dataclass(frozen=True)
class Transform(Ratio):
    """A rational function of z, causal or not. Ask for its ROC in a `Region` part.

    Its value has `.b`, `.a`, `.advance`, `.poles` and `.zeros`, and can be called with z.

    >>> X = Transform()
    >>> X.matches(X.value_of("z/(z - 0.5)"), X.value_of("1/(1 - 0.5z^-1)"))
    True
    """

    def expected(self) -> str:
        return 'a formula in $z$, in quotes, such as `"7z/(z - 0.9)"` or `"7/(1 - 0.9z^-1)"`'

    def read(self, given: Any) -> Rational:
        formula = split_region(given)[0] if isinstance(given, str) else given
        return reduce(mul, self._factors(formula))

    def ratio(self, value: Rational) -> Rational:
        return value

    def write(self, value: Rational) -> str:
        top = typed_sum(value.b, [_power(value.advance - k) for k in range(len(value.b))])
        bottom = typed_sum(value.a, [_power(-k) for k in range(len(value.a))])
        return top if len(value.a) == 1 else f"({top})/({bottom})"


def _power(exponent: int) -> str:
    return {0: "", 1: "z"}.get(exponent, f"z^{exponent}")


def typed_sum(coefficients: np.ndarray, symbols: list[str]) -> str:
    """Return a sum as the grammar reads it.

    >>> typed_sum(np.array([1, -0.5, 0, -1]), ["", "z", "z^2", "z^3"])
    '1 - 0.5 z - z^3'
    """
    terms = []
    for coefficient, symbol in zip(plain_list(coefficients), symbols, strict=True):
        text = written(coefficient)
        if isinstance(coefficient, complex):
            text = f"({text})"
        elif symbol and "/" in text:
            text = f"{'-' * text.startswith('-')}({text.lstrip('-')})"
        if coefficient:
            unit = symbol and text in ("1", "-1")
            terms.append(text[:-1] + symbol if unit else f"{text} {symbol}".strip())
    return " + ".join(terms).replace("+ -", "- ")


def causal_filter(function: Rational) -> DigitalFilter:
    """Return a function of z as a filter."""
    if function.advance > 0:
        raise CourseError("It is not causal: its numerator has the higher power of z.")
    return DigitalFilter(np.pad(function.b, (-function.advance, 0)), function.a)


def _from_roots(given: Any, variable: str) -> list[Any] | None:
    """Return the zeros, poles and gain of a filter that was given by them."""
    if isinstance(given, dict) and given["type"] in ("design", "digital", "analog"):
        held = filter_fields(given, variable)
        if "gain" in held and scalar(held["gain"]):
            return [numbers(held["zeros"]), numbers(held["poles"]), scalar(held["gain"])]
    return None


@dataclass(frozen=True)
class Digital(Ratio):
    """A digital filter: a formula, `(b, a)`, taps, sections, or an object of the course or SciPy.

    Its value is a `DigitalFilter`.

    >>> H = Digital()
    >>> H.matches(H.value_of(([2, 2, 0], [4, -2])), H.value_of("0.5(z + 1)/(z - 1/2)"))
    True
    """

    def expected(self) -> str:
        return (
            "the pair `(b, a)` in ascending powers of $z^{-1}$, or a formula in $z$ in quotes, "
            "factored or not, to four figures"
        )

    def read(self, given: Any) -> DigitalFilter:
        factors = self._factors(given)
        whole = causal_filter(reduce(mul, factors))
        if whole.order > _MAX_RECURSIVE and not whole.is_fir:
            raise CourseError(f"With feedback, an order above {_MAX_RECURSIVE} cannot be marked.")
        if roots := _from_roots(given, "z"):
            return DigitalFilter.from_zpk(*roots)
        if whole.order <= _EXPANDED or whole.is_fir or len(factors) == 1:
            return whole
        # Sections are kept apart: multiplied out, those of a sharp filter lose their poles.
        zeros, poles = (np.concatenate([np.roots(getattr(f, c)) for f in factors]) for c in "ba")
        at_origin = sum(f.advance for f in factors) - len(zeros) + len(poles)
        return DigitalFilter.from_zpk(
            np.pad(zeros, (0, max(at_origin, 0))),
            np.pad(poles, (0, max(-at_origin, 0))),
            np.prod([f.b[0] for f in factors]),
        )

    def ratio(self, value: DigitalFilter) -> Rational:
        return Rational.of(value.b, value.a)

    def write(self, value: DigitalFilter) -> Any:
        if value.order > _EXPANDED and not value.is_fir:
            return value.sos.tolist()
        return plain_list(value.b), plain_list(value.a)


@dataclass(frozen=True)
class Designed(Digital):
    """A digital filter that is designed by computer, and marked on what it does.

    It is read as `Digital` is. Its key is a rule, whose findings follow any named mistake.

    >>> Designed().value_of([0.5, 0.5]).order
    1
    """

    def expected(self) -> str:
        return (
            "a filter or design from `course`, an array of second-order sections, the pair "
            "`(b, a)` or an array of taps, without rounding"
        )

    def matches(self, value: DigitalFilter, key: DigitalFilter, slack: float = 1.0) -> bool:
        # Two designs that look alike in the passband can be decibels apart in the stopband.
        w = np.linspace(0, np.pi, 64)
        return value.order == key.order and np.allclose(value.response(w), key.response(w))

    def plausible(self, value: DigitalFilter, key: DigitalFilter) -> bool:
        return value.order > 1 and value.is_stable and value.is_real


@dataclass(frozen=True)
class Analog(Ratio):
    """An analog filter: a formula, `(num, den)`, sections, or an object of the course or SciPy.

    Its value is an `AnalogFilter`.

    >>> H = Analog()
    >>> H.matches(H.value_of("2/((s + 1)(s + 2))"), H.value_of(([4], [2, 6, 4])))
    True
    """

    variable: ClassVar[str] = "s"

    def expected(self) -> str:
        return (
            "the pair `(num, den)` in descending powers of $s$, or a formula in $s$ in quotes, "
            "factored or not, to four figures"
        )

    def read(self, given: Any) -> AnalogFilter:
        whole = reduce(mul, self._factors(given))
        if max(len(whole.num), len(whole.den)) > _MAX_ANALOG + 1:
            raise CourseError(f"An order above {_MAX_ANALOG} cannot be marked.")
        roots = _from_roots(given, "s")
        return AnalogFilter.from_zpk(*roots) if roots else AnalogFilter(whole.num, whole.den)

    def ratio(self, value: AnalogFilter) -> Rational:
        return Rational.descending(value.num, value.den)

    def write(self, value: AnalogFilter) -> tuple[list[Any], list[Any]]:
        return plain_list(value.num), plain_list(value.den)
