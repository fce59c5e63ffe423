"""Any X(z), in any of its ROCs, as the sum of its partial fractions' sequences."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from course import labs, plots
from course._errors import CourseError
from course.dsp.formulas import parse
from course.dsp.transforms import ROC, Inverse, Term, inverse_ztransform, possible_rocs
from course.labs._catalogue._sequences import number, sidedness, typeset, verdicts
from course.plots.sequences import stems_within

_EXAMPLES = (
    "z/(3z^2 - 4z + 1)",
    "1/(1 - (3/4)z^-1 + (1/8)z^-2)",
    "(1 + 2z^-1 + z^-2)/(1 - (3/2)z^-1 + (1/2)z^-2)",
    "(1 + z^-1)/(1 - z^-1 + (1/2)z^-2)",
    "1/((1 - z^-1)(1 - (1/2)z^-1)^2)",
    "1/(1 - 1.2z^-1 + 0.72z^-2) + 1/(1 + 1.25z^-1)",
)
_COLORS = plots.SERIES[:2] + plots.SERIES[3:6]  # Green is the ROC's, and black is the sum's.
_LONGEST_READOUT = 110
_LARGEST, _SMALLEST = 1e100, 1e-100


@dataclass(frozen=True)
class _Frame:
    x: Inverse
    n: NDArray
    shares: list[NDArray]
    total: NDArray
    top: float
    readouts: list[str]


def inverse_terms() -> labs.Lab:
    """Type X(z), pick its ROC, and see each term's share of the sequence."""
    formula = labs.entry("X(z), then Enter", _EXAMPLES[0], _EXAMPLES)
    ring = labs.choice("ROC", _menu(_EXAMPLES[0]))

    def offer_rings(text: str) -> None:
        try:
            ring.options = list(_menu(text).items())
        except CourseError:  # The picture says why.
            ring.options = [("None to choose from", 0)]
        ring.index = len(ring.options) - 1

    lab = labs.Lab(
        _draw,
        {"formula": formula, "ring": ring},
        alt="The poles and ROC of the X(z) that you type, each term's sequence, and their sum",
        panels="AB;AC",
        widths=(2, 3),
        height=370,
    )
    return lab.when("formula", offer_rings)


@lru_cache(maxsize=32)
def _rocs(formula: str) -> tuple[ROC, ...]:
    if not formula.strip():
        raise CourseError(f"Type a ratio of polynomials in z, such as {_EXAMPLES[0]}.")
    if letters := sorted(parse(formula).letters - {"z"}):
        raise CourseError(
            f"A picture needs numbers, and z is the only letter here. Replace {', '.join(letters)}."
        )
    return possible_rocs(formula)


def _menu(formula: str) -> dict[str, int]:
    rocs = _rocs(formula)
    return {f"Ring {k + 1} of {len(rocs)}: {typeset(roc)}": k for k, roc in enumerate(rocs)}


@lru_cache(maxsize=32)
def _frame(formula: str, ring: int) -> _Frame:
    x = inverse_ztransform(formula, _rocs(formula)[ring])
    X = x.transform
    first, last = -X.advance, max(0, len(X.b) - len(X.a))
    n = np.arange(first - 8, last + 11)
    shares, total = [term(n) for term in x.terms], x(n)
    sizes = np.abs([total, *shares]).max(axis=0)
    # A term that grows must not flatten the samples near the start, where the shares are compared.
    peak = min(sizes.max(), 3 * sizes[(first - 1 <= n) & (n <= last + 3)].max())
    if np.isnan(sizes).any() or (peak and not _SMALLEST < peak < _LARGEST):
        raise CourseError("These samples are too large or too small to draw. Try milder numbers.")
    listed = [f"{_name(term)}: **{_short(term)}**" for term in x.terms[: len(_COLORS)]]
    readouts = [*listed * (len(x.terms) <= len(_COLORS)), f"x[n] is {sidedness(x)}", *verdicts(x)]
    return _Frame(x, n, shares, total, plots.round_up(peak), readouts)


def _name(term: Term) -> str:
    if term.pole is None:
        return "Direct terms"
    pole = number(complex(term.pole))
    is_pair = " + j" in pole and np.isrealobj(term(0))
    return f"Poles {pole.replace(' + ', ' ± ')}" if is_pair else f"Pole {pole}"


def _short(term: Term) -> str:
    text = typeset(term)
    return text if len(text) <= _LONGEST_READOUT else "too long to print here"


def _draw(plane: Axes, parts: Axes, whole: Axes, *, ring: int, formula: str) -> list[str]:
    frame = _frame(formula, ring)
    x = frame.x
    plots.z_plane(plane, x.transform, roc=x.roc, color=plots.INK)
    if np.iscomplexobj(frame.total):
        raise CourseError(
            "This sequence is complex, and the stems are real. Use real coefficients."
        )
    for ax, label in ((parts, "The terms"), (whole, "Their sum, x[n]")):
        plots.axes(ax, xlim=(frame.n[0] - 0.7, frame.n[-1] + 0.7), ylabel=label)
    if 0 < len(x.terms) <= len(_COLORS):
        _draw_shares(plane, parts, frame)
    else:
        plots.explain(
            parts, f"There are {len(x.terms)} terms. This panel shows 1 to {len(_COLORS)}."
        )
    stems_within(whole, frame.n, frame.total, frame.top, color=plots.INK)
    return frame.readouts


def _draw_shares(plane: Axes, parts: Axes, frame: _Frame) -> None:
    """Draw the terms side by side, and give each one's poles its colour."""
    terms = frame.x.terms
    for k, (term, share, color) in enumerate(zip(terms, frame.shares, _COLORS, strict=False)):
        beside = 0.6 * (k - (len(terms) - 1) / 2) / len(terms)
        shown = share != 0
        stems_within(
            parts, frame.n[shown] + beside, share[shown], frame.top, color=color, label=_name(term)
        )
        if term.pole is not None:
            pole = complex(term.pole)
            plots.roots(plane, poles=list({pole, pole.conjugate()}), color=color)
