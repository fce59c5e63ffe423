"""The inverse z-transform, by partial fractions."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy

from course._errors import CourseError
from course.dsp.formulas._region import split_region
from course.dsp.steps import Steps
from course.dsp.transforms._describing import causality_and_stability, poles_and_zeros
from course.dsp.transforms._fractions import Expansion, expand, shares
from course.dsp.transforms._inverse_steps import inverse_steps
from course.dsp.transforms._reading import Given, plain_symbols, read_rational
from course.dsp.transforms._results import ClosedForm, Transform
from course.dsp.transforms._roc import ROC, choose, rings
from course.dsp.transforms._shifts import ShiftedTransform
from course.dsp.transforms._writing import Writer


@dataclass(frozen=True, repr=False, eq=False)
class Term(ClosedForm):
    """One pole's share of a sequence (a conjugate pair's, for a real one), or its impulses.

    Attributes
    ----------
    pole : the pole, the upper one of a pair; None for the impulses.
    side : "right", "left", or "finite" for the impulses.
    """

    pole: complex | sympy.Expr | None
    side: str


@dataclass(frozen=True, repr=False, eq=False)
class Inverse(ClosedForm):
    """The sequence that an X(z) and an ROC stand for. Call it for samples.

    Attributes
    ----------
    transform : X(z) in lowest terms, with its poles and zeros.
    terms : the shares that add up to the sequence.
    """

    transform: Transform
    terms: tuple[Term, ...]
    _given: Given
    _expansion: Expansion

    @property
    def roc(self) -> ROC:
        """The whole region of convergence, from pole to pole."""
        return self.transform.roc

    @property
    def causal(self) -> bool:
        """Whether the sequence is zero for all n < 0."""
        return self.transform.causal

    @property
    def stable(self) -> bool | None:
        """Whether the ROC holds the unit circle; None if that depends on a letter."""
        return self.transform.stable

    @cached_property
    def steps(self) -> Steps:
        """The worked solution."""
        return inverse_steps(self._given, self.transform, self._expansion, self)


def inverse_ztransform(X: Any, roc: Any = None) -> Inverse:
    """Return the sequence that has this z-transform in this region of convergence.

    Parameters
    ----------
    X : a formula in z; a pair (b, a), ascending in powers of z^-1; a `DigitalFilter`; or what
        `ztransform` returned.
    roc : "causal" (outside every pole), "anticausal" (inside every pole), "stable" (the ring that
        holds the unit circle), text such as "1/3 < |z| < 1", or a pair of radii. By default it is
        the ROC that X carries, or else "causal".

    Raises
    ------
    CourseError : if the ROC holds a pole, or X is not a ratio of polynomials.

    Examples
    --------
    >>> x = inverse_ztransform("z/(3z^2 - 4z + 1)", roc="1/3 < |z| < 1")
    >>> x
    x[n] = -(1/2) (1/3)^n u[n] - (1/2) u[-n-1]
    >>> inverse_ztransform("1/(1 - z^-1)^5")(range(5)).tolist()
    [1.0, 5.0, 15.0, 35.0, 70.0]
    """
    return invert(*read_problem(X, roc))


def possible_rocs(X: Any) -> tuple[ROC, ...]:
    """Return every region of convergence that X(z) can have, from the origin outwards.

    >>> possible_rocs("z/(3z^2 - 4z + 1)")
    (|z| < 1/3, 1/3 < |z| < 1, |z| > 1)
    """
    given = _read(X)
    writer = Writer(given.decimals)
    return tuple(ring.roc(writer, given.reduced) for ring in rings(given.reduced.poles))


def _read(X: Any) -> Given:
    if isinstance(X, ShiftedTransform):
        return read_rational(str(X))
    if isinstance(X, Transform):
        ratio = X._X.ratio()
        return Given(ratio, ratio.reduced(X._X.poles), X._writer.decimals, X.latex)
    return read_rational(split_region(X)[0] if isinstance(X, str) else X)


def read_problem(X: Any, roc: Any) -> tuple[Given, Transform]:
    """Return X(z) as it was given, and in lowest terms with its ROC."""
    given = _read(X)
    if isinstance(X, str) and (typed := split_region(X)[1]):
        if roc is not None:
            raise CourseError(f"The ROC is given twice: {typed} and roc=. Keep one of them.")
        roc = typed
    writer = Writer(given.decimals)
    if isinstance(X, Transform) and (roc is None or roc is X.roc):
        ring = X._ring
    else:
        ring = choose(given.reduced.poles, "causal" if roc is None else roc, writer)
    return given, Transform(given.reduced, ring, writer, described)


def described(X: Transform) -> Steps:
    """Return the steps of a transform that was given, not derived."""
    return Steps([poles_and_zeros(X), causality_and_stability(X)], X.markdown())


def invert(given: Given, X: Transform, name: str = "x") -> Inverse:
    """Return the sequence of a transform, to be shown under the given name."""
    expansion, writer = expand(X._X, X._ring), X._writer
    impulses = {k: c for k, c in enumerate(expansion.direct, expansion.delay) if c}
    terms = [Term(impulses, (), writer, name, None, "finite")] if impulses else []
    found = [share for group in expansion.groups for share in shares(group, X._X.is_real)]
    for pole in X._X.poles:
        if waves := tuple(wave for part, own in found if part.pole is pole for wave in own):
            place = (
                plain_symbols(pole.value.expr) if pole.value.has_letters else complex(pole.value)
            )
            terms.append(Term({}, waves, writer, name, place, waves[0].side))
    waves = tuple(wave for term in terms for wave in term._waves)
    return Inverse(impulses, waves, writer, name, X, tuple(terms), given, expansion)
