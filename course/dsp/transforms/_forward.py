"""The two-sided z-transform."""

from dataclasses import replace
from functools import partial
from numbers import Integral
from typing import Any

from course._errors import CourseError
from course.dsp.formulas import _tree
from course.dsp.transforms._forward_steps import forward_steps
from course.dsp.transforms._limits import MAX_SHIFT, require
from course.dsp.transforms._pairs import transform_of
from course.dsp.transforms._pieces import Pieces, pieces
from course.dsp.transforms._ratio import Ratio, Reduced, total
from course.dsp.transforms._reading import formula_of, in_decimals, is_formula, read_values
from course.dsp.transforms._results import ClosedForm, Transform
from course.dsp.transforms._roc import Ring
from course.dsp.transforms._values import ONE, ZERO
from course.dsp.transforms._writing import Writer


def ztransform(x: Any, start: int = 0) -> Transform:
    """Return the two-sided z-transform of a sequence, with its region of convergence.

    Parameters
    ----------
    x : a formula in n, or a list of samples. A formula is a sum of polynomials times exponentials
        times sinusoids, with steps, impulses and |n|. Other letters are real parameters.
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
    parts, writer, typed = read_sequence(x, start)
    X, ring = transform_pieces(parts, writer)
    return Transform(X, ring, writer, partial(forward_steps, typed, parts))


def read_sequence(x: Any, start: int = 0, *, from_zero: bool = False) -> tuple[Pieces, Writer, str]:
    """Return a sequence's pieces, a writer in its style, and the sequence as typed, in LaTeX."""
    if not isinstance(start, Integral):
        raise CourseError("start is the n of the first sample, so it must be a whole number.")
    require(abs(int(start)), MAX_SHIFT, "The size of start")
    if not (is_formula(x) or isinstance(x, ClosedForm)):
        samples = {k: c for k, c in enumerate(read_values(x, "x"), int(start)) if c}
        return (samples, []), Writer(in_decimals(x)), ""
    if start:
        raise CourseError("start goes with a list of samples. Shift a formula by writing n - k.")
    if isinstance(x, ClosedForm) and not from_zero:
        return (dict(x._impulses), list(x._waves)), x._writer, ""
    formula = formula_of(x)
    if "z" in formula.letters:
        raise CourseError(
            "A sequence is a formula in n, but this has z in it. To go from X(z) to x[n], "
            "use inverse_ztransform."
        )
    if "n" not in formula.letters and formula.letters & {"k", "m", "t"}:
        raise CourseError("Write the sequence with n as its index, as in 0.5^n u[n].")
    root = formula._root
    if from_zero:
        terms = root.terms if isinstance(root, _tree.Sum) else (root,)
        step = _tree.Call("u", _tree.Name("n"))
        root = _tree.Sum(tuple(_tree.Product((term, step)) for term in terms))
    return pieces(root), Writer("." in formula.text), formula.latex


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
    outward, inward = right.reduced(), left.reduced()
    ring = Ring(outward.poles, inward.poles)
    if ring.is_empty:
        raise CourseError(
            "This sequence has no z-transform: its ROC is empty. The sum over n ≥ 0 converges "
            f"only for {Ring(right=ring.right).roc(writer)}, the sum over n < 0 only for "
            f"{Ring(left=ring.left).roc(writer)}, and no z does both. If you meant a sequence "
            "that starts at n = 0, multiply it by u[n]."
        )
    cancelled = outward.cancelled + inward.cancelled
    if waves and not (ring.right or ring.left):
        X = _finite(parts)
        return Reduced(X.b, (ONE,), X.delay, (), cancelled), ring
    whole = total([Ratio.of_samples(impulses), outward.ratio(), inward.ratio()])
    return replace(whole.reduced(ring.right + ring.left), cancelled=cancelled), ring


def _finite(parts: Pieces) -> Ratio:
    """Return the transform of waves that cancel at both ends, from its samples."""
    impulses, waves = parts
    samples = dict(impulses)
    for n in range(min(w.delay for w in waves), max(w.delay for w in waves)):
        present = (wave.sample(n) for wave in waves if wave.covers(n))
        samples[n] = sum(present, samples.get(n, ZERO)).tidy()
    return Ratio.of_samples(samples)
