"""The two-sided z-transform."""

from dataclasses import replace
from functools import partial
from numbers import Integral, Number
from typing import Any

from sympy import Expr, Heaviside, KroneckerDelta

from course._errors import CourseError
from course.dsp.formulas import Formula, _tree
from course.dsp.transforms._forward_steps import forward_steps
from course.dsp.transforms._limits import MAX_SHIFT, require
from course.dsp.transforms._pairs import transform_of
from course.dsp.transforms._pieces import Pieces, pieces
from course.dsp.transforms._ratio import Ratio, Reduced, total
from course.dsp.transforms._reading import (
    N,
    expression,
    formula_of,
    in_decimals,
    is_formula,
    read_values,
)
from course.dsp.transforms._results import ClosedForm, Transform
from course.dsp.transforms._roc import Ring
from course.dsp.transforms._shifts import shift_letter, shifted_transform
from course.dsp.transforms._values import ONE, ZERO
from course.dsp.transforms._writing import Writer


def ztransform(x: Any, start: int = 0) -> Transform:
    """Return the two-sided z-transform of a sequence, with its region of convergence.

    Parameters
    ----------
    x : a formula in n, or a list of samples. A formula is a sum of polynomials times exponentials
        times sinusoids, with steps, impulses and |n|. Other letters are real parameters,
        and one may be a whole-number shift, as in u[n-N].
    start : the n of the first sample, for a list.

    Raises
    ------
    CourseError : if the ROC is empty, or the sequence has no rational transform.

    Examples
    --------
    >>> ztransform("0.5^n u[n] - 2^n u[-n-1]")
    X(z) = (2 - 2.5 z^-1)/((1 - 0.5 z^-1)(1 - 2 z^-1)),  ROC: 0.5 < |z| < 2
    >>> ztransform([1, 2, 3], start=-1)
    X(z) = z + 2 + 3 z^-1,  ROC: 0 < |z| < ∞
    """
    if not isinstance(start, Integral):
        raise CourseError("start is the n of the first sample, so it must be a whole number.")
    require(abs(int(start)), MAX_SHIFT, "The size of start")
    if not _is_written(x):
        return _transform(Writer(in_decimals(x)), "", _samples(x, int(start)))
    if start:
        raise CourseError("start goes with a list of samples. Shift a formula by writing n - k.")
    if isinstance(x, ClosedForm):
        return _transform(x._writer, "", (dict(x._impulses), list(x._waves)))
    formula = formula_of(x)
    terms = _terms(formula)
    transform = partial(_transform, Writer("." in formula.text), formula.latex)
    if letter := shift_letter(terms):
        return shifted_transform(terms, letter, formula.latex, transform)
    return transform(pieces(terms))


def read_input(x: Any) -> tuple[Pieces, bool]:
    """Return the pieces of a sequence from n = 0 on, and whether it was written in decimals."""
    if isinstance(x, Number) and x:
        raise CourseError(
            f'x={x} could be a constant input or a single sample. Write x="{x}" for the first, '
            f"and x=[{x}] for the second."
        )
    if not _is_written(x):
        return _samples(x, 0), in_decimals(x)
    formula = formula_of(x)
    return pieces([term * Heaviside(N, 1) for term in _terms(formula)]), "." in formula.text


def _is_written(x: Any) -> bool:
    return is_formula(x) or isinstance(x, ClosedForm)


def _samples(x: Any, start: int) -> Pieces:
    return {k: c for k, c in enumerate(read_values(x, "x"), start) if c}, []


def _terms(formula: Formula) -> list[Expr]:
    if "z" in formula.letters:
        raise CourseError(
            "A sequence is a formula in n, but this has z in it. To go from X(z) to x[n], "
            "use inverse_ztransform."
        )
    if "n" not in formula.letters and formula.letters & {"k", "m", "t"}:
        raise CourseError("Write the sequence with n as its index, as in 0.5^n u[n].")
    root = formula._root
    terms = root.terms if isinstance(root, _tree.Sum) else (root,)
    return [_in_samples(expression(term)) for term in terms]


def _in_samples(term: Expr) -> Expr:
    """Read u(nT - 2T) as u[n - 2], and δ(nT) as δ[n]: a sampling period is positive."""
    for switch in term.atoms(Heaviside, KroneckerDelta):
        step = isinstance(switch, Heaviside)
        inside = (switch.args[0] if step else switch.args[1] - switch.args[0]).expand()
        period = inside.coeff(N).as_coeff_Mul()[1]
        if period.is_Symbol and not (count := (inside / period).expand()).has(period):
            term = term.xreplace(
                {switch: Heaviside(count, 1) if step else KroneckerDelta(count, 0)}
            )
    return term


def _transform(writer: Writer, typed: str, parts: Pieces) -> Transform:
    X, ring = transform_pieces(parts, writer)
    return Transform(X, ring, writer, partial(forward_steps, typed, parts))


def transform_pieces(parts: Pieces, writer: Writer) -> tuple[Reduced, Ring]:
    """Add the pieces' transforms.

    Each side is reduced alone. Poles may cancel within a side, which widens the ROC; a pole that
    cancelled across sides, as for x[n] = 1, would only hide that there is no ROC.
    """
    impulses, waves = parts
    right, left = (
        total(transform_of(wave) for wave in waves if wave.side == side)
        for side in ("right", "left")
    )
    (outward, gone_right), (inward, gone_left) = right.sifted(), left.sifted()
    ring, cancelled = Ring(outward, inward), gone_right + gone_left
    if ring.is_empty:
        endless = all(any(p.value.equals(q.value) for q in inward) for p in outward)
        cure = (
            "If you meant a sequence that starts at n = 0, multiply it by u[n]."
            if endless
            else "Check the direction of each step."
        )
        raise CourseError(
            "This sequence has no z-transform: its ROC is empty. The sum over n ≥ 0 converges "
            f"only for {Ring(right=ring.right).roc(writer)}, the sum over n < 0 only for "
            f"{Ring(left=ring.left).roc(writer)}, and no z does both. {cure}"
        )
    if waves and not (ring.right or ring.left):
        X = _finite(parts)
        return Reduced(X.b, (ONE,), X.delay, (), cancelled), ring
    sides = right.reduced(outward + gone_right), left.reduced(inward + gone_left)
    whole = total([Ratio.of_samples(impulses), *(side.ratio() for side in sides)])
    return replace(whole.reduced(ring.right + ring.left), cancelled=cancelled), ring


def _finite(parts: Pieces) -> Ratio:
    """Return the transform of waves that cancel at both ends, from its samples."""
    impulses, waves = parts
    samples = dict(impulses)
    for n in range(min(w.delay for w in waves), max(w.delay for w in waves)):
        present = (wave.sample(n) for wave in waves if wave.covers(n))
        samples[n] = sum(present, samples.get(n, ZERO)).tidy()
    return Ratio.of_samples(samples)
