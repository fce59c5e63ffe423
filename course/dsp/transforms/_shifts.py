"""Sequences in which a letter says where a step or an impulse falls, as in u[n] - u[n-N].

The letter is a whole number, large enough for the steps to fall in one order. The sequence is then
a sum of ordinary ones, each delayed by a multiple of the letter.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import ceil, inf
from numbers import Integral
from typing import Any, NoReturn

import sympy
from numpy.typing import ArrayLike
from sympy import Expr, Heaviside, KroneckerDelta

from course._errors import CourseError
from course.dsp.steps import Step, Steps
from course.dsp.transforms._describing import causality_and_stability
from course.dsp.transforms._forward_steps import PAIR, term_steps
from course.dsp.transforms._pairs import transform_of
from course.dsp.transforms._pieces import Pieces, pieces, stretches
from course.dsp.transforms._polynomials import scale
from course.dsp.transforms._ratio import Ratio, total
from course.dsp.transforms._reading import N, plain_symbols
from course.dsp.transforms._results import Transform, expr_of
from course.dsp.transforms._values import ONE, Value
from course.dsp.transforms._writing import Writer, equation, stacked

_FAR = 200  # stands in for the letter while the steps are put in order
_TRIAL = 11  # added to the letter's least value, to find the ROC

Groups = dict[int, Pieces]


@dataclass(frozen=True, repr=False, eq=False)
class ShiftedTransform(Transform):
    """A transform with a letter in a power of z. Its poles and zeros await a number for it."""

    _letter: sympy.Symbol
    _groups: Groups
    _given: Callable[[int], Transform]

    def __call__(self, z: ArrayLike, /, **letters: Any) -> Any:
        shift = letters.pop(self._letter.name, None)
        if not isinstance(shift, Integral):
            raise CourseError(f"Give the shift a whole number, as in X(2, {self._letter}=5).")
        return self._given(int(shift))(z, **letters)

    @cached_property
    def expr(self) -> Expr:
        z = sympy.Symbol("z")
        terms = (z ** (-k * self._letter) * expr_of(_ratio(g)) for k, g in self._groups.items())
        return plain_symbols(sympy.Add(*terms))

    def _refuse(self) -> NoReturn:
        raise CourseError(
            f"The poles, zeros and coefficients depend on {self._letter}. Put a number for it."
        )

    poles = zeros = b = a = poles_at_infinity = zeros_at_infinity = property(_refuse)

    def _terms(self, writer: Writer) -> list[str]:
        terms = []
        for k, group in self._groups.items():
            ratio = _ratio(group)
            sign = -ONE if writer.number(ratio.b[0]).startswith("-") else ONE
            top = writer.powers(scale(ratio.b, sign), ratio.delay)
            above = writer.bracket(" ".join(top)) if len(top) > 1 or " " in top[0] else top[0]
            if k:
                shift = writer.power("z", writer.number(Value(-k * self._letter)))
                above = shift if above == "1" else writer.times(above, shift)
            terms.append((sign, writer.fraction(above, writer.product(ratio.factors))))
        return writer.terms(terms)

    @property
    def latex(self) -> str:
        return " ".join(self._terms(self._writer))

    def _equation(self) -> str:
        return equation("X(z)", self._terms(self._writer))

    def __str__(self) -> str:
        return " ".join(self._terms(self._writer.text))


def shift_letter(terms: list[Expr]) -> sympy.Symbol | None:
    """Return the letter that places a step or an impulse, if there is one."""
    switches = (s for term in terms for s in term.atoms(Heaviside, KroneckerDelta) if s.has(N))
    letters = sorted({letter for s in switches for letter in s.free_symbols} - {N}, key=str)
    if len(letters) > 1:
        raise CourseError(
            f"Which step comes first depends on {letters[0]} and {letters[1]}. Only one letter may "
            "be a shift: put numbers for the others."
        )
    return letters[0] if letters else None


def shifted_transform(
    terms: list[Expr], letter: sympy.Symbol, typed: str, transform: Callable[[Pieces], Transform]
) -> Transform:
    """Return the transform. `transform` is the ordinary one, which settles the ROC."""

    def given(shift: int) -> Transform:
        return transform(pieces([term.xreplace({letter: sympy.Integer(shift)}) for term in terms]))

    groups, least = _grouped(terms, letter)
    if any(wave.base.expr.has(letter) for _, waves in groups.values() for wave in waves):
        raise CourseError(f"{letter} is both a shift and part of a pole. Put a number for it.")
    # Poles may cancel by chance for one value of the letter, but not for its neighbour too.
    trial = max((given(least + _TRIAL + k) for k in (0, 1)), key=lambda X: len(X._X.poles))

    def explain(result: Transform) -> Steps:
        return _steps(result, groups, letter, least, typed)

    return ShiftedTransform(trial._X, trial._ring, trial._writer, explain, letter, groups, given)


def _grouped(terms: list[Expr], letter: sympy.Symbol) -> tuple[Groups, int]:
    """Return each g_k in x[n] = Σ g_k[n - k letter], and the least letter for which that holds."""
    found: dict[int, list[Expr]] = {}
    least = 1

    def add(k: int, smooth: Expr, gate: Expr) -> None:
        found.setdefault(k, []).append(smooth.xreplace({N: N + k * letter}) * gate)

    for term in terms:
        for first, last, x in stretches(_placed(term, letter), -inf, inf):
            (k, start), (i, stop) = _decoded(first), _decoded(last + 1)
            on = Heaviside(N - start, 1) if first > -inf else sympy.S.One
            off = Heaviside(stop - 1 - N, 1) if last < inf else sympy.S.One
            if i == k or first == -inf or last == inf:
                add(k if first > -inf else i, x, on * off)
            else:
                least = max(least, ceil((start - stop) / (i - k)))
                add(k, x, on)
                add(i, -x, Heaviside(N - stop, 1))
    groups = {k: pieces(found[k]) for k in sorted(found)}
    return {k: group for k, group in groups.items() if _ratio(group).b}, least


def _placed(term: Expr, letter: sympy.Symbol) -> Expr:
    switches = [s for s in term.atoms(Heaviside, KroneckerDelta) if s.has(N)]
    for switch in switches:
        inside = switch.args[0] - (switch.args[1] if isinstance(switch, KroneckerDelta) else 0)
        offset, rest = inside.as_coeff_Add()
        multiple = rest.coeff(letter)
        if not (multiple.is_Integer and abs(rest - multiple * letter) == abs(N)) or (
            abs(offset) > _FAR // 4 or abs(multiple) > 4
        ):
            raise CourseError(
                f"With a letter as a shift, write each step simply, as in u[n - {letter} + 1], "
                f"with offsets up to {_FAR // 4}. Or put a number for {letter}."
            )
    return term.xreplace({s: s.xreplace({letter: sympy.Integer(_FAR)}) for s in switches})


def _decoded(n: Any) -> tuple[int, int]:
    """Return k and c, where n stands for k letter + c."""
    k = round(n / _FAR) if abs(n) < inf else 0
    return k, n - k * _FAR if abs(n) < inf else 0


def _ratio(group: Pieces) -> Ratio:
    impulses, waves = group
    return total([Ratio.of_samples(impulses), *map(transform_of, waves)])


def _steps(
    result: Transform, groups: Groups, letter: sympy.Symbol, least: int, typed: str
) -> Steps:
    writer, name = result._writer, sympy.latex(letter)
    labels = [f"_{{{i}}}" for i in range(1, len(groups) + 1)]
    shifts = [
        " ".join(writer.terms([(ONE, "n"), (Value(sympy.Integer(-k)), name)])) for k in groups
    ]
    delayed = writer.terms((ONE, f"g{i}[{n}]") for i, n in zip(labels, shifts, strict=True))
    named = list(zip(labels, groups.values(), strict=True))
    steps = [
        Step(
            f"Take ${name}$ to be a whole number, at least {least}. Write $x[n]$ as sequences "
            f"whose own steps do not move with ${name}$.",
            "",
            stacked(
                [equation("x[n]", delayed)]
                + [equation(f"g{i}[n]", writer.sequence(*group)) for i, group in named]
            ),
        )
    ]
    for number, group in enumerate(groups.values(), 1):
        steps += term_steps(group, writer, "G", str(number))
    remark = "The ROC runs to the poles, and a shift moves none of them except at $0$ or $\\infty$."
    if result._X.cancelled:
        remark = "In the sum, zeros cancel poles, so the ROC is wider than the terms' own."
    steps += [
        Step(
            f"Shift each transform, and add. {remark}",
            rf"g[n-k] {PAIR} z^{{-k}}\,G(z)",
            stacked([result._equation(), rf"\text{{ROC: }} {result.roc.latex}"]),
            {"X": str(result), "roc": result.roc},
        ),
        causality_and_stability(result),
    ]
    return Steps(steps, f"Find the z-transform, and its ROC, of\n\n$$\nx[n] = {typed}\n$$")
