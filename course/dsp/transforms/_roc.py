"""The region of convergence: a ring between two poles."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import inf
from typing import Any

import sympy

from course._errors import CourseError
from course.dsp.formulas import parse, read_roc
from course.dsp.formulas._region import bounds
from course.dsp.steps._display import Typeset
from course.dsp.transforms._ratio import Reduced
from course.dsp.transforms._reading import expression, plain_symbols
from course.dsp.transforms._roots import ROUNDING, Root
from course.dsp.transforms._values import ONE, Value, constant
from course.dsp.transforms._writing import Writer

_TYPED = 1e-9  # how near a typed radius must be to a pole's to mean it
_RIGHT = {"causal", "right", "rightsided"}
_LEFT = {"anticausal", "left", "leftsided"}


@dataclass(frozen=True, repr=False)
class ROC(Typeset):
    """The ring `inner < |z| < outer`.

    Attributes
    ----------
    inner, outer : the radii, as floats; SymPy expressions where they depend on a letter.
        `outer` is `math.inf` for a right-sided sequence, and `inner` is 0 for a left-sided one.
    includes_zero, includes_infinity : whether a ring that reaches that point also holds it.

    >>> roc = ROC(0.5, 2)
    >>> print(roc, 1j in roc)
    0.5 < |z| < 2 True
    """

    inner: Any = 0.0
    outer: Any = inf
    includes_zero: bool = field(default=True, compare=False, kw_only=True)
    includes_infinity: bool = field(default=True, compare=False, kw_only=True)
    _written: tuple[str, ...] = field(default=(), compare=False, kw_only=True)

    def __post_init__(self) -> None:
        if not self._written:
            inner, outer = read_roc((self.inner, self.outer))
            written = tuple(f"{r:.{digits}g}" for digits in (5, 15) for r in (inner, outer))
            for name, value in (("inner", inner), ("outer", outer), ("_written", written)):
                object.__setattr__(self, name, value)
        object.__setattr__(self, "includes_zero", self.includes_zero and self.inner == 0)
        object.__setattr__(self, "includes_infinity", self.includes_infinity and self.outer == inf)

    def __contains__(self, z: complex) -> bool:
        if isinstance(self.inner, sympy.Expr) or isinstance(self.outer, sympy.Expr):
            raise CourseError(f"Whether {self} holds a point depends on its letters. Give numbers.")
        ends = {0: self.includes_zero, inf: self.includes_infinity}
        return bool(ends.get(abs(z), self.inner < abs(z) < self.outer))

    def __iter__(self) -> Iterator[Any]:
        return iter((self.inner, self.outer))

    @property
    def latex(self) -> str:
        """The inequality, without dollar signs."""
        return self._inequality(*self._written[:2], r"\lvert z\rvert", r"\infty", r"\text{all } z")

    def markdown(self) -> str:
        """Return the inequality as inline mathematics."""
        return f"${self.latex}$"

    def __str__(self) -> str:
        return self._inequality(*self._written[2:], "|z|", "∞", "all z")

    __repr__ = __str__

    def _inequality(self, *words: str) -> str:
        inner, outer, z, infinity, everywhere = words
        outer = infinity if self.outer == inf else outer
        if self.includes_infinity:
            return everywhere if self.includes_zero else f"{z} > {inner}"
        return f"{z} < {outer}" if self.includes_zero else f"{inner} < {z} < {outer}"


@dataclass(frozen=True)
class Ring:
    """An ROC, known by the poles that it lies outside of and those that it lies inside of."""

    right: tuple[Root, ...] = ()
    left: tuple[Root, ...] = ()

    def roc(self, writer: Writer, X: Reduced | None = None) -> ROC:
        """Return the radii. `X` tells whether there is a pole at 0 or at infinity."""
        inner, outer = _edge(self.right, max), _edge(self.left, min)
        return ROC(
            _radius(inner, sympy.Max) if inner else 0.0,
            _radius(outer, sympy.Min) if outer else inf,
            includes_zero=X is None or X.at_origin >= 0,
            includes_infinity=X is None or X.delay >= 0,
            _written=tuple(
                _written(radii, name, w)
                for w in (writer, writer.text)
                for radii, name in ((inner, "max"), (outer, "min"))
            ),
        )

    @property
    def is_empty(self) -> bool:
        """Whether it is empty whatever the letters stand for."""
        inner, outer = _edge(self.right, max), _edge(self.left, min)
        return any(_is_below(low, high) is False for low in inner for high in outer)

    @property
    def is_stable(self) -> bool | None:
        """Whether it holds the unit circle; None if that depends on a letter."""
        tests = [_is_below(r, ONE) for r in _edge(self.right, max)]
        tests += [_is_below(ONE, r) for r in _edge(self.left, min)]
        return False if False in tests else None if None in tests else True


def _is_below(low: Value, high: Value) -> bool | None:
    if _same_radius(low, high):
        return False
    undecided = (low.has_letters or high.has_letters) and (low.expr / high.expr).free_symbols
    return None if undecided else bool(low.digits < high.digits)


def _same_radius(r: Value, other: Value) -> bool:
    exact = r.exact is not None and other.exact is not None
    return r.equals(other) if exact else r.equals(other, ROUNDING)


def _edge(poles: Sequence[Root], extreme: Any) -> list[Value]:
    """Return the radii that may be the edge: the extreme number, and each one with a letter."""
    numbers = [pole for pole in poles if not pole.value.has_letters]
    radii = [extreme(numbers, key=lambda p: abs(p.value.digits)).radius] if numbers else []
    for radius in (pole.radius for pole in poles if pole.value.has_letters):
        # The roots of a quadratic share a radius while they are complex, and no longer.
        varies = any(power.exp.is_Rational and power.exp.q > 1 for power in _powers(radius))
        if not any(r.expr == radius.expr if varies else radius.equals(r) for r in radii):
            radii.append(radius)
    numbers_only = [r for r in radii if not r.has_letters]
    first = [extreme(numbers_only, key=lambda r: r.digits)] if numbers_only else []
    return first + [r for r in radii if r.has_letters]


def _powers(radius: Value) -> list[sympy.Pow]:
    return [power for power in radius.expr.atoms(sympy.Pow) if power.free_symbols]


def _radius(radii: list[Value], extreme: Any) -> Any:
    if any(r.has_letters for r in radii):
        return plain_symbols(extreme(*(r.expr for r in radii)))
    return 1.0 if _same_radius(radii[0], ONE) else float(radii[0].digits)


def _written(radii: list[Value], name: str, writer: Writer) -> str:
    listed = ", ".join(map(writer.number, radii)) or "0"
    return listed if len(radii) < 2 else "\\" * writer.latex + name + writer.bracket(listed)


def rings(poles: tuple[Root, ...]) -> list[Ring]:
    """Return every ring that these poles, sorted outwards, leave free."""
    if len(poles) > 1 and any(pole.value.has_letters for pole in poles):
        raise CourseError("The order of these poles depends on their letters. Give numbers.")
    candidates = (Ring(poles[:k], poles[k:]) for k in range(len(poles) + 1))
    return [ring for ring in candidates if not ring.is_empty]


def choose(poles: tuple[Root, ...], roc: Any, writer: Writer) -> Ring:
    """Return the whole ring that a user's ROC names, or lies within."""
    word = "".join(filter(str.isalnum, roc.lower())) if isinstance(roc, str) else ""
    if word in _RIGHT | _LEFT:
        return Ring(right=poles) if word in _RIGHT else Ring(left=poles)
    if word == "stable":
        return _stable(poles, writer)
    if word.isalpha() and "z" not in word and word != "everywhere":
        raise CourseError(
            f'{roc[:40]!r} does not name one ROC. Give "causal", "anticausal", "stable", or a '
            'ring such as "1/2 < |z| < 2".'
        )
    if any(pole.value.has_letters for pole in poles):
        return _with_letters(
            poles, str(ROC(*roc) if isinstance(roc, tuple | list) else roc), writer
        )
    inner, outer = (_meant(radius, poles) for radius in read_roc(roc))
    right = tuple(p for p in poles if abs(p.value.digits) <= inner * (1 + ROUNDING))
    left = tuple(p for p in poles[len(right) :] if abs(p.value.digits) >= outer * (1 - ROUNDING))
    if held := [pole for pole in poles if pole not in right + left]:
        choices = "; ".join(str(ring.roc(writer)) for ring in rings(poles))
        raise CourseError(
            f"The region {_as_typed(roc)} holds the pole at z = {_named(held[0], writer)}, "
            f"and an ROC never holds a pole. The possible ROCs are: {choices}."
        )
    return Ring(right, left)


def _as_typed(roc: Any) -> str:
    return roc.strip() if isinstance(roc, str) and "|" in roc[:40] else str(ROC(*read_roc(roc)))


def _named(pole: Root, writer: Writer) -> str:
    text = writer.text.number(pole.value)
    return (
        text
        if len(text) < 15 or pole.value.has_letters
        else f"{complex(pole.value):.6g}".replace("+0j", "")
    )


def _meant(radius: float, poles: tuple[Root, ...]) -> float:
    """Return the pole's radius that a typed one stands for: 0.333 is 1/3, but 0.9 is not 0.9005."""
    radii = [float(abs(pole.value.digits)) for pole in poles]
    nearest = min(radii, key=lambda r: abs(r - radius), default=radius)
    figures = len(f"{radius:.14e}".partition("e")[0].replace(".", "").rstrip("0"))
    endless = float(f"{nearest:.9g}") != nearest
    rounds_to_it = figures >= 3 and endless and float(f"{nearest:.{figures}g}") == radius
    return nearest if rounds_to_it or abs(nearest - radius) <= _TYPED * nearest else radius


def _stable(poles: tuple[Root, ...], writer: Writer) -> Ring:
    for pole in poles:
        if _same_radius(pole.radius, ONE):
            raise CourseError(
                f"No ROC is stable: the pole at z = {_named(pole, writer)} lies on the unit "
                'circle, so no ROC can hold that circle. Choose another, such as "causal".'
            )
        if pole.value.has_letters:
            raise CourseError('Which ROC is stable depends on the letters. Try roc="causal".')
    inside = sum(abs(pole.value.digits) < 1 for pole in poles)
    return Ring(poles[:inside], poles[inside:])


def _with_letters(poles: tuple[Root, ...], roc: str, writer: Writer) -> Ring:
    lower, upper = (
        [
            abs(constant(x))
            for text in side
            if (x := expression(parse(text)._root)) not in (0, sympy.oo)
        ]
        for side in bounds(roc)
    )
    right = tuple(p for p in poles if any(_is_below(r, p.radius) is False for r in lower))
    left = tuple(p for p in poles if any(_is_below(p.radius, r) is False for r in upper))
    if lower and not upper and right:
        return Ring(right=poles)
    if upper and not lower and left:
        return Ring(left=poles)
    for pole in poles:
        if (pole in right) == (pole in left):
            raise CourseError(
                f"The ROC does not say on which side the pole at z = {_named(pole, writer)} lies. "
                'Bound it by the poles, as in "|a| < |z| < |b|", or give "causal" or "anticausal".'
            )
    return Ring(right, left)
