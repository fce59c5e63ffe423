"""What users get back: a transform with its ROC, and a sequence in closed form."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import sympy
from numpy.typing import ArrayLike, NDArray

from course._errors import CourseError
from course.dsp.formulas import parse
from course.dsp.steps import Steps
from course.dsp.steps._display import Typeset
from course.dsp.transforms import _waves
from course.dsp.transforms._limits import MAX_POINTS, require
from course.dsp.transforms._ratio import Ratio, Reduced
from course.dsp.transforms._reading import plain_symbols
from course.dsp.transforms._roc import ROC, Ring
from course.dsp.transforms._roots import Root
from course.dsp.transforms._values import MP, ZERO, Value
from course.dsp.transforms._waves import Wave
from course.dsp.transforms._writing import Writer, equation, stacked, width

_MOST_PRECISE = 2000
_CANCELLATION = 1e4


@dataclass(frozen=True, repr=False, eq=False)
class Transform(Typeset):
    """A rational X(z) in lowest terms, with its region of convergence.

    Call it for its value. `str()` gives the formula as text that can be typed back in.

    >>> from course import ztransform
    >>> X = ztransform("(1/2)^n u[n-1]")
    >>> print(X, "for", X.roc)
    ((1/2) z^-1)/(1 - (1/2) z^-1) for |z| > 1/2
    >>> X(1), X.poles.tolist(), X.zeros_at_infinity, X.causal, X.stable
    (1.0, [(0.5+0j)], 1, True, True)
    """

    _X: Reduced
    _ring: Ring
    _writer: Writer
    _explain: Callable[[Transform], Steps]

    def __call__(self, z: ArrayLike, /, **letters: ArrayLike) -> Any:
        """Return the formula's value at each z, given a number for each letter.

        Outside the ROC the formula still has a value, though the defining sum has none.
        """
        points = _numbers(z, "z")
        if self._X.has_letters:
            return _with_letters(str(self), z=points, **letters)
        result = _evaluate(self._X, points.astype(complex).ravel()).reshape(points.shape)
        real = self._X.is_real and np.isrealobj(points)
        return _unwrapped(result.real if real else result)

    @cached_property
    def expr(self) -> sympy.Expr:
        """X(z) for SymPy, in the plain symbol z."""
        return plain_symbols(expr_of(self._X.ratio()))

    @cached_property
    def roc(self) -> ROC:
        """The region of convergence."""
        return self._ring.roc(self._writer, self._X)

    @property
    def poles(self) -> Any:
        """The finite poles, those at 0 too, each as often as its multiplicity.

        A complex array, sorted outwards; a tuple of SymPy expressions if any has a letter.
        """
        return _listed(self._X.poles, -self._X.at_origin)

    @property
    def zeros(self) -> Any:
        """The finite zeros, in the same form as `poles`."""
        return _listed(self._X.zeros, self._X.at_origin)

    @property
    def poles_at_infinity(self) -> int:
        """How many poles lie at infinity."""
        return max(0, -self._X.delay)

    @property
    def zeros_at_infinity(self) -> int:
        """How many zeros lie at infinity."""
        return max(0, self._X.delay)

    @property
    def advance(self) -> int:
        """The power of z in X(z) = z^advance b/a; 0 unless there are poles at infinity."""
        return self.poles_at_infinity

    @property
    def b(self) -> Any:
        """The numerator's coefficients, ascending in powers of z^-1."""
        return as_array((ZERO,) * self.zeros_at_infinity + self._X.b or (ZERO,))

    @property
    def a(self) -> Any:
        """The denominator's coefficients, ascending in powers of z^-1, with a[0] = 1."""
        return as_array(self._X.a)

    @property
    def causal(self) -> bool:
        """Whether the sequence is zero for all n < 0."""
        return self.roc.includes_infinity

    @property
    def stable(self) -> bool | None:
        """Whether the ROC holds the unit circle; None if that depends on a letter."""
        return self._ring.is_stable

    @cached_property
    def steps(self) -> Steps:
        """The worked solution."""
        return self._explain(self)

    @property
    def latex(self) -> str:
        """The formula, without its name or ROC."""
        return self._writer.ratio(self._X.ratio())

    def markdown(self) -> str:
        """Return X(z) and its ROC as displayed mathematics."""
        formula, region = self._equation(), rf"\text{{ROC: }} {self.roc.latex}"
        wide = width(formula + region) > 66
        both = stacked([formula, region]) if wide else rf"{formula}, \qquad {region}"
        return f"$$\n{both}\n$$"

    def _equation(self) -> str:
        X = self._X
        return equation("X(z)", self.latex if X.poles else self._writer.powers(X.b, X.delay))

    def __str__(self) -> str:
        return self._writer.text.ratio(self._X.ratio())

    def __repr__(self) -> str:
        return f"X(z) = {self},  ROC: {self.roc}"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))


@dataclass(frozen=True, repr=False, eq=False)
class ClosedForm(Typeset):
    """A sequence as a formula in n. Call it for samples; `str()` can be typed back in."""

    _impulses: Mapping[int, Value]
    _waves: tuple[Wave, ...]
    _writer: Writer
    _name: str

    def __call__(self, n: ArrayLike, /, **letters: ArrayLike) -> Any:
        """Return the sample at each whole number n, given a number for each letter."""
        indices = _numbers(n, "n")
        if np.iscomplexobj(indices) or not np.all(np.abs(indices) < 2**53) or np.any(indices % 1):
            raise CourseError("A sequence has samples only at whole numbers n, such as range(8).")
        values = [*self._impulses.values(), *(v for wave in self._waves for v in wave.values)]
        if any(value.has_letters for value in values):
            return _with_letters(str(self), n=indices, **letters)
        flat = indices.astype(np.int64).ravel()
        result = _waves.values(self._impulses, self._waves, flat).reshape(indices.shape)
        real = all(value.is_real for value in values)
        return _unwrapped(result.real.copy() if real else result)

    @cached_property
    def expr(self) -> sympy.Expr:
        """The formula for SymPy, in the plain symbol n, with u[n] as Heaviside(n, 1)."""
        n = sympy.Symbol("n")
        spikes = (c.expr * sympy.KroneckerDelta(n, k) for k, c in self._impulses.items())
        return plain_symbols(sympy.Add(*spikes, *(wave.expr(n) for wave in self._waves)))

    @property
    def latex(self) -> str:
        """The formula on one line, without its name."""
        return " ".join(self._writer.sequence(self._impulses, self._waves))

    def _equation(self) -> str:
        return equation(f"{self._name}[n]", self._writer.sequence(self._impulses, self._waves))

    def markdown(self) -> str:
        """Return the formula as displayed mathematics."""
        return f"$$\n{self._equation()}\n$$"

    def __str__(self) -> str:
        return " ".join(self._writer.text.sequence(self._impulses, self._waves))

    def __repr__(self) -> str:
        return f"{self._name.replace('{', '').replace('}', '')}[n] = {self}"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))


def expr_of(ratio: Ratio) -> sympy.Expr:
    """Return a ratio for SymPy."""
    z = sympy.Symbol("z")

    def written(p: Iterable[Value], delay: int = 0) -> sympy.Expr:
        return sympy.Add(*(c.expr * z ** (-k) for k, c in enumerate(p, delay)))

    below = (written(factor) ** -power for factor, power in ratio.factors)
    return sympy.Mul(written(ratio.b, ratio.delay), *below)


def _numbers(given: ArrayLike, name: str) -> NDArray:
    if isinstance(given, range):
        require((given.stop - given.start) // given.step, MAX_POINTS, "The number of samples")
    try:
        array = np.asarray("" if given is None else given)
        if array.dtype == object:
            array = array.astype(complex)
            array = array if array.imag.any() else array.real
    except (TypeError, ValueError, OverflowError):
        array = np.asarray("")
    if array.dtype.kind not in "iufc":
        raise CourseError(
            f"{name} must be a number or an array of numbers. For a formula, use .expr."
        )
    return array


def _with_letters(text: str, /, **values: ArrayLike) -> Any:
    result = parse(text)(**{name: _numbers(value, name) for name, value in values.items()})
    real = np.all(np.abs(result.imag) <= 1e-12 * np.abs(result).max(initial=0))
    return _unwrapped(result.real.copy() if real else result)


def _unwrapped(result: NDArray) -> Any:
    return result.item() if result.ndim == 0 else result


def as_array(values: Iterable[Value]) -> Any:
    values = list(values)
    if any(value.has_letters for value in values):
        return tuple(plain_symbols(value.expr) for value in values)
    array = np.array([complex(value) for value in values], dtype=complex)
    return array if array.imag.any() else array.real.copy()


def _listed(roots: Iterable[Root], at_origin: int) -> Any:
    repeated = [_shown(root) for root in roots for _ in range(root.multiplicity)]
    listed = as_array([ZERO] * at_origin + repeated)
    return listed if isinstance(listed, tuple) else listed.astype(complex)


def _shown(root: Root) -> Value:
    if root.polar is None:
        return root.value
    radius, angle = root.polar
    return Value(radius.expr * sympy.exp(sympy.I * angle.expr), root.value.digits)


def _evaluate(X: Reduced, z: NDArray) -> NDArray:
    """Work in z inside the unit circle and in 1/z outside it, so that no power overflows."""
    b = np.array([complex(c) for c in X.b or (ZERO,)])
    inside = np.abs(z) < 1
    with np.errstate(all="ignore"):
        x = np.where(inside, z, np.where(np.isinf(z), 0, 1 / z))
        top = np.where(inside, np.polyval(b, x), np.polyval(b[::-1], x))
        size = np.where(inside, np.polyval(abs(b), abs(x)), np.polyval(abs(b[::-1]), abs(x)))
        doubtful = np.isfinite(z) & ~(size < _CANCELLATION * np.abs(top))
        for k in np.flatnonzero(doubtful)[: _MOST_PRECISE * 10 // max(10, len(b))]:
            digits = [c.digits for c in (X.b if inside[k] else X.b[::-1])]
            top[k] = complex(MP.polyval(digits, MP.mpc(z[k]) ** (1 if inside[k] else -1)))
        power = np.where(inside, X.at_origin, X.delay)
        bottom = x ** np.maximum(-power, 0)
        for pole in X.poles:
            p = complex(pole.value)
            bottom *= np.where(inside, x - p, 1 - p * x) ** pole.multiplicity
        return np.where(bottom == 0, np.inf, top * x ** np.maximum(power, 0) / bottom)
