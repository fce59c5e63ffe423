"""The inverse z-transform by long division: samples, one at a time."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from course._errors import CourseError
from course.dsp.steps import Step, Steps
from course.dsp.steps._display import Typeset
from course.dsp.transforms import _polynomials as poly
from course.dsp.transforms._describing import listing
from course.dsp.transforms._fractions import Fractions, residues
from course.dsp.transforms._inverse import read_problem
from course.dsp.transforms._inverse_steps import problem, standard_form
from course.dsp.transforms._limits import MAX_QUOTIENT_TERMS, require
from course.dsp.transforms._polynomials import Polynomial
from course.dsp.transforms._ratio import Ratio, Reduced, total
from course.dsp.transforms._reading import Given
from course.dsp.transforms._results import Transform, as_array
from course.dsp.transforms._roots import real_factors
from course.dsp.transforms._values import ZERO, Value
from course.dsp.transforms._writing import Writer, equation, stacked

_MOST_WRITTEN_OUT = 6


@dataclass(frozen=True)
class _Division:
    """z^-first b/a, in powers of z^-1 if `step` is 1 and in powers of z if it is -1."""

    b: Polynomial
    a: Polynomial
    first: int
    step: int

    @staticmethod
    def of(b: Polynomial, a: Polynomial, delay: int, step: int) -> _Division:
        if step == 1:
            return _Division(b, a, delay, 1)
        return _Division(b[::-1], a[::-1], delay + len(b) - len(a), -1)

    def samples(self, count: int) -> dict[int, Value]:
        quotient, _ = poly.series(self.b, self.a, count)
        return {self.first + self.step * k: c.tidy() for k, c in enumerate(quotient)}

    def written(self, writer: Writer) -> str:
        top = writer.polynomial(self.b, self.first, self.step)
        return writer.fraction(top, writer.polynomial(self.a, 0, self.step))


@dataclass(frozen=True, repr=False, eq=False)
class LongDivision(Typeset):
    """The samples that long division finds: `values[k]` is x at `n[k]`."""

    _given: Given
    _X: Transform
    _divisions: tuple[_Division, ...]
    _samples: dict[int, Value]
    _count: int

    @property
    def n(self) -> NDArray[np.int64]:
        """The indices, in ascending order."""
        return np.array(list(self._samples))

    @property
    def values(self) -> Any:
        """The samples: an array, or a tuple of SymPy expressions if there are letters."""
        return as_array(self._samples.values())

    @cached_property
    def steps(self) -> Steps:
        """The worked solution, one subtraction a step."""
        writer = self._X._writer
        steps = [standard_form(self._given, self._X)]
        if len(self._divisions) > 1:
            steps.append(_split_step(self._divisions, writer))
        for division in self._divisions:
            steps += _division_steps(division, self._count, writer)
        steps.append(
            Step(
                "The coefficient of $z^{-n}$ is the sample $x[n]$.",
                r"X(z) = \sum_{n=-\infty}^{\infty} x[n]\,z^{-n}",
                self._listed(),
                {"n": self.n, "values": self.values},
            )
        )
        return Steps(
            steps, problem("Find the first samples by long division, for", self._given, self._X)
        )

    def _listed(self) -> str:
        shown = [f"x[{n}] = {self._X._writer.number(c)}" for n, c in self._samples.items()]
        return stacked(listing("samples", shown))

    def markdown(self) -> str:
        """Return the samples as displayed mathematics."""
        return f"$$\n{self._listed()}\n$$"

    def __str__(self) -> str:
        return " ".join(self._X._writer.text.sequence(self._samples, ()))

    def __repr__(self) -> str:
        return ", ".join(
            f"x[{n}] = {self._X._writer.text.number(c)}" for n, c in self._samples.items()
        )

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))


def long_division(X: Any, roc: Any = None, count: int = 6) -> LongDivision:
    """Return the first samples of a sequence, by dividing its z-transform out as a power series.

    Parameters
    ----------
    X, roc : as for `inverse_ztransform`.
    count : how many samples, from where a one-sided sequence starts. For a two-sided one, that
        many on each side: n runs from -count to count - 1.

    Examples
    --------
    >>> long_division(([1, 2, 1], [1, -1.5, 0.5]), "|z| > 1", count=3)
    x[0] = 1, x[1] = 3.5, x[2] = 5.75
    >>> long_division(([1, 2, 1], [1, -1.5, 0.5]), "|z| < 0.5", count=3)
    x[-2] = 28, x[-1] = 10, x[0] = 2
    """
    if not isinstance(count, Integral) or count < 1:
        raise CourseError("count is the number of samples to find: a whole number, 1 or more.")
    require(count, MAX_QUOTIENT_TERMS, "The number of samples by long division")
    given, result = read_problem(X, roc)
    reduced, ring = result._X, result._ring
    if ring.left and ring.right:
        divisions = right, left = _split(result)
        found = right.samples(max(0, count - right.first)), left.samples(count)
        samples = {
            n: (found[0].get(n, ZERO) + found[1].get(n, ZERO)).tidy() for n in range(-count, count)
        }
        return LongDivision(given, result, divisions, samples, count)
    division = _Division.of(reduced.b, reduced.a, reduced.delay, -1 if ring.left else 1)
    samples = dict(sorted(division.samples(count).items()))
    return LongDivision(given, result, (division,), samples, count)


def _split(result: Transform) -> tuple[_Division, _Division]:
    """Part X into the fractions of its left-sided poles, and the rest."""
    X: Reduced = result._X
    b, advance = poly.delayed(X.b, max(0, X.delay)), max(0, -X.delay)
    parts = (
        Fractions(pole, residues(b, X, pole, advance), "left", 0) for pole in result._ring.left
    )
    left = total(ratio for part in parts for ratio in part.ratios())
    inner, outer = (
        poly.tidy(poly.product(real_factors(p))) for p in (result._ring.right, result._ring.left)
    )
    rest = Ratio(X.b, (), X.delay) + -(replace(left, factors=()) * Ratio(inner))
    top, _ = poly.divide(rest.b, outer)
    return (
        _Division.of(poly.tidy(top), inner, rest.delay, 1),
        _Division.of(poly.tidy(left.b), outer, left.delay, -1),
    )


def _split_step(divisions: tuple[_Division, ...], writer: Writer) -> Step:
    return Step(
        "The ROC is a ring, so the sequence is two-sided, and no one division gives both sides. "
        "Use partial fractions to part the poles that the ring surrounds from those beyond it. "
        "Divide each part its own way, and add the two series.",
        "",
        equation("X(z)", [divisions[0].written(writer), f"+ {divisions[1].written(writer)}"]),
    )


def _division_steps(division: _Division, count: int, writer: Writer) -> Iterator[Step]:
    a, step = division.a, division.step
    side, variable = ("right", "z^{-1}") if step == 1 else ("left", "z")
    yield Step(
        f"A {side}-sided sequence is a series in rising powers of ${variable}$, so arrange the "
        "numerator and the denominator in that order.",
        "",
        division.written(writer),
    )
    rest = division.b
    for k in range(min(count, _MOST_WRITTEN_OUT)):
        at = division.first + step * k
        (c,), after = poly.series(rest, a, 1)
        if c:
            term = writer.polynomial((c.tidy(),), at)
            before = writer.polynomial(rest, at, step)
            taken = writer.polynomial(poly.tidy(poly.scale(a, c)), at, step)
            yield Step(
                f"Divide the leading terms to get ${term}$. Subtract that times the denominator.",
                "",
                equation(
                    f"{writer.bracket(before)} - {writer.bracket(taken)}",
                    writer.polynomial(poly.tidy(after), at + step, step),
                ),
            )
        rest = poly.tidy(after)
    quotient, remainder = poly.series(division.b, a, count)
    terms = writer.powers(poly.tidy(quotient), division.first, step) + [r"+ \cdots"] * bool(
        remainder
    )
    sentence = (
        "Carry on in the same way, and collect" if count > _MOST_WRITTEN_OUT and rest else "Collect"
    )
    yield Step(f"{sentence} the quotient.", "", equation(r"\text{quotient}", terms))
