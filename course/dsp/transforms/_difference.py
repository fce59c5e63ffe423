"""Difference equations with initial conditions, by the one-sided z-transform."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from course._errors import CourseError
from course.dsp.steps import Step, Steps
from course.dsp.transforms import _polynomials as poly
from course.dsp.transforms._describing import cancellation, listing
from course.dsp.transforms._forward import read_input, transform_pieces
from course.dsp.transforms._inverse import Inverse, described, invert
from course.dsp.transforms._inverse_steps import fraction_steps, kept_factors
from course.dsp.transforms._polynomials import Polynomial
from course.dsp.transforms._ratio import Ratio, Reduced
from course.dsp.transforms._reading import Given, in_decimals, quotient, read_values
from course.dsp.transforms._results import ClosedForm, Transform
from course.dsp.transforms._roc import Ring
from course.dsp.transforms._values import ONE, ZERO, Value
from course.dsp.transforms._writing import Writer, equation, index, stacked, width


@dataclass(frozen=True)
class _Problem:
    b: Polynomial
    a: Polynomial
    y_past: Polynomial
    x_past: Polynomial
    x: ClosedForm
    X: Reduced

    @property
    def stored(self) -> Polynomial:
        """What the initial conditions add to the right-hand side of the transformed equation."""
        carried = _carried(self.a, self.y_past)
        return poly.add(_carried(self.b, self.x_past), poly.scale(carried, -ONE))


@dataclass(frozen=True, repr=False, eq=False)
class Solution(ClosedForm):
    """y[n] for n ≥ 0 (it is 0 before). Call it for samples.

    Attributes
    ----------
    zero_input : the response to the initial conditions alone.
    zero_state : the response to the input alone, from rest.
    transform : the one-sided Y(z).
    """

    zero_input: Inverse
    zero_state: Inverse
    transform: Transform
    _problem: _Problem

    @cached_property
    def steps(self) -> Steps:
        """The worked solution."""
        return Steps(_steps(self), _title(self._problem, self._writer))


def solve_difference(
    b: Any, a: Any, x: Any = None, y_past: Any = None, x_past: Any = None
) -> Solution:
    """Solve a[0] y[n] + a[1] y[n-1] + ... = b[0] x[n] + b[1] x[n-1] + ... for n ≥ 0.

    Parameters
    ----------
    b, a : the coefficients of the input and of the output.
    x : the input for n ≥ 0: a formula in n, or samples from n = 0, followed by zeros. None is no
        input.
    y_past, x_past : y[-1], y[-2], ... and x[-1], x[-2], ..., latest first. Those left out are 0.

    Examples
    --------
    >>> y = solve_difference([1], [1, "-3/2", "1/2"], x="(1/4)^n", y_past=[4, 10])
    >>> y
    y[n] = (1/3) (1/4)^n u[n] + (1/2)^n u[n] + (2/3) u[n]
    >>> y.zero_input
    y_zi[n] = 3 (1/2)^n u[n] - 2 u[n]
    """
    lists = {
        "b": b,
        "a": a,
        "y_past": () if y_past is None else y_past,
        "x_past": () if x_past is None else x_past,
    }
    top, bottom, outputs, inputs = (read_values(numbers, name) for name, numbers in lists.items())
    if not (bottom and bottom[0]):
        raise CourseError("a[0] multiplies y[n], so it cannot be 0. Shift n so that it is not.")
    for name, past, coefficients in (("y_past", outputs, bottom), ("x_past", inputs, top)):
        if any(past[max(1, len(coefficients)) - 1 :]):
            raise CourseError(
                f"{name} has {len(past)} values, but the equation looks back only "
                f"{max(0, len(coefficients) - 1)}. Give {name[0]}[-1] first, and no more than that."
            )
    (impulses, waves), decimals = read_input(() if x is None else x)
    writer = Writer(decimals or in_decimals(*lists.values()))
    X, _ = transform_pieces((impulses, waves), writer)
    problem = _Problem(
        top, bottom, outputs, inputs, ClosedForm(impulses, tuple(waves), writer, "x"), X
    )
    free, forced = quotient(problem.stored or (ZERO,), bottom), quotient(top, bottom) * X.ratio()
    zero_input, zero_state = _causal(free, writer, "y_{zi}"), _causal(forced, writer, "y_{zs}")
    whole = (
        _causal(free + forced, writer, "y")
        if free.b and forced.b
        else zero_input
        if free.b
        else zero_state
    )
    return Solution(
        whole._impulses, whole._waves, writer, "y", zero_input, zero_state, whole.transform, problem
    )


def _causal(ratio: Ratio, writer: Writer, name: str) -> Inverse:
    Y = ratio.reduced()
    result = Transform(Y, Ring(right=Y.poles), writer, described)
    return invert(Given(ratio, Y, writer.decimals), result, name)


def _carried(coefficients: Polynomial, past: Polynomial) -> Polynomial:
    """Return the terms that delays bring in from before n = 0, as a polynomial in z^-1."""
    return poly.trimmed(
        sum((c * value for c, value in zip(coefficients[k + 1 :], past, strict=False)), ZERO)
        for k in range(len(coefficients) - 1)
    )


def _side(coefficients: Polynomial, name: str, writer: Writer) -> list[str]:
    return writer.terms((c, f"{name}[{index(k)}]") for k, c in enumerate(coefficients))


def _balanced(left: list[str], right: list[str]) -> str:
    if width(" ".join(left + right)) < 66:
        return f"{' '.join(left)} = {' '.join(right)}"
    return equation("", [*left, f"= {right[0]}", *right[1:]], sign="")


def _title(problem: _Problem, writer: Writer) -> str:
    known = [
        f"{name}[{-k}] = {writer.number(value)}"
        for name, past in (("y", problem.y_past), ("x", problem.x_past))
        for k, value in enumerate(past, 1)
    ]
    lines = [
        _balanced(_side(problem.a, "y", writer), _side(problem.b, "x", writer)),
        problem.x._equation(),
        *listing("initial conditions", known or [r"\text{at rest}"]),
    ]
    return f"Solve, for $n \\ge 0$,\n\n$$\n{stacked(lines)}\n$$"


def _transformed(
    coefficients: Polynomial, name: str, past: Polynomial, writer: Writer
) -> list[str]:
    def delayed(k: int) -> str:
        earlier = [(value, writer.power("z", i - k)) for i, value in enumerate(past[:k], 1)]
        terms = writer.terms([(ONE, writer.times(writer.power("z", -k), name)), *earlier[::-1]])
        return terms[0] if len(terms) == 1 else rf"\left[{' '.join(terms)}\right]"

    return writer.terms((c, delayed(k)) for k, c in enumerate(coefficients) if c)


def _steps(y: Solution) -> Iterator[Step]:
    problem, writer = y._problem, y._writer
    yield Step(
        "Take the one-sided z-transform of both sides. Each delay brings in the samples from "
        "before $n = 0$.",
        r"y[n-k] \quad\longleftrightarrow\quad z^{-k}\,Y(z) + y[-k] + y[-k+1]\,z^{-1} + \cdots "
        r"+ y[-1]\,z^{-(k-1)}",
        _balanced(
            _transformed(problem.a, "Y(z)", problem.y_past, writer),
            _transformed(problem.b, "X(z)", problem.x_past, writer),
        ),
    )
    b, a, stored = map(writer.polynomial, (problem.b, problem.a, poly.tidy(problem.stored)))
    yield Step(
        "Solve for $Y(z)$. One part comes from the initial conditions alone (zero-input), the "
        "other from the input alone (zero-state).",
        "Y(z) = Y_{zi}(z) + Y_{zs}(z)",
        stacked(
            [
                f"Y_{{zi}}(z) = {writer.fraction(stored, a) if problem.stored else 0}",
                rf"Y_{{zs}}(z) = {writer.fraction(b, a) if a != '1' else writer.bracket(b)}\,X(z)",
            ]
        ),
    )
    if problem.stored:
        yield from _inverted(y.zero_input, "Y_{zi}", "Invert the zero-input part first.")
    if problem.X.b:
        yield Step("Transform the input.", "", f"X(z) = {writer.ratio(problem.X.ratio())}")
        yield from _inverted(
            y.zero_state, "Y_{zs}", "Multiply, to get the zero-state part." + _resonance(y)
        )
    yield Step(
        "Add the two responses.",
        "y[n] = y_{zi}[n] + y_{zs}[n]",
        stacked([y.zero_input._equation(), y.zero_state._equation(), y._equation()]),
        {"y": str(y)},
    )
    if not y.transform._X.has_letters and not any(
        c.has_letters for c in problem.stored + problem.X.b
    ):
        yield _check(y)


def _resonance(y: Solution) -> str:
    grown = any(
        pole.value.equals(own.value) and pole.multiplicity > own.multiplicity
        for pole in y.zero_state.transform._X.poles
        for own in y._problem.X.poles
    )
    return " The input shares a pole with the system, so that pole is repeated: resonance." * grown


def _inverted(part: Inverse, name: str, sentence: str) -> Iterator[Step]:
    Y, writer = part.transform, part._writer
    sentence += " Every term is right-sided, since the solution starts at $n = 0$."
    if Y._X.cancelled:
        sentence += " " + cancellation(Y._X.cancelled, writer)
    sides = [writer.ratio(part._given.ratio), *[Y.latex] * bool(Y._X.cancelled)]
    yield Step(sentence, "", equation(f"{name}(z)", *sides))
    kept = kept_factors(part._given, part._expansion)
    yield from fraction_steps(Y, part._expansion, part, name, kept, one_sided=True)


def _check(y: Solution) -> Step:
    problem, writer = y._problem, y._writer
    x0 = problem.X.b[0] if problem.X.b and not problem.X.delay else ZERO
    products = [
        *zip(problem.b, (x0, *problem.x_past), strict=False),
        *((-c, value) for c, value in zip(problem.a[1:], problem.y_past, strict=False)),
    ]
    first: Value = (sum((c * value for c, value in products), ZERO) / problem.a[0]).tidy()
    terms = writer.terms((c, writer.bracket(writer.number(value))) for c, value in products)
    if not problem.a[0].equals(ONE):
        terms = [writer.fraction(" ".join(terms), writer.number(problem.a[0]))]
    return Step(
        "Check: put $n = 0$ in the equation itself. The formula must give the same $y[0]$.",
        "",
        equation("y[0]", terms, writer.number(first)),
        {"y0": first.expr},
    )
