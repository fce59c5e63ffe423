"""Transfer functions, roots and recursions as LaTeX that fits the page."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from course.dsp.filters._base import Factors
from course.dsp.filters._roots import grouped, is_symmetric
from course.dsp.steps import Step
from course.dsp.steps._display import Typeset
from course.dsp.steps._latex import (
    DIGITS,
    aligned,
    fraction,
    number,
    polynomial_s,
    polynomial_z,
    power,
    signed_terms,
)

EXPANDED_ORDER = 4
_LINE = 74
_MOST_TERMS = 48


@dataclass(frozen=True, repr=False)
class Equation(Typeset):
    """One equation, with its source in `latex`."""

    latex: str

    def markdown(self) -> str:
        """Return the equation as displayed mathematics."""
        return f"$$\n{self.latex}\n$$"

    def __str__(self) -> str:
        return super().__str__().strip()

    __repr__ = __str__


def width(latex: str) -> int:
    """Return roughly how many characters wide a line of LaTeX is set."""
    return len(re.sub(r"[{}^_]|\\,", "", re.sub(r"\\[A-Za-z]+", "x", latex)))


def lines(pieces: Sequence[str], gap: str = " ") -> list[str]:
    """Join pieces into as few lines as fit the page."""
    joined = list(pieces[:1])
    for piece in pieces[1:]:
        if width(joined[-1] + piece) > _LINE:
            joined.append(piece)
        else:
            joined[-1] += gap + piece
    return joined


def _continued(left: str, pieces: Sequence[str], gap: str = " ", lead: str = "") -> list[str]:
    if len(pieces) > _MOST_TERMS:
        pieces = [*pieces[:10], r"\cdots" if lead else r"+ \cdots", *pieces[-3:]]
    first, *rest = lines(pieces, gap)
    return [f"{left} &= {first}", *(rf"&\quad {lead}{line}" for line in rest)]


def stacked(rows: Sequence[str]) -> str:
    """Return rows aligned at their `&`; a single row stands alone."""
    return aligned(rows) if len(rows) > 1 else rows[0].replace("&", "")


def long_sum(left: str, terms: Sequence[str]) -> str:
    """Return `left` = a sum of signed terms, on as many lines as it needs."""
    return stacked(_continued(left, terms))


def ratio(
    name: str, top: Sequence[str], bottom: Sequence[str], gap: str = " ", lead: str = ""
) -> str:
    """Return `name` = top / bottom, naming the two where a fraction would be too wide."""
    if list(bottom) == ["1"]:
        return stacked(_continued(name, top, gap, lead))
    if max(len(lines(top, gap)), len(lines(bottom, gap))) == 1:
        return f"{name} = {fraction(gap.join(top), gap.join(bottom))}"
    B, A = ("B(z)", "A(z)") if "(z)" in name else ("P(s)", "Q(s)")
    if len(lines(top, gap)) == 1:
        return aligned(
            [f"{name} &= {fraction(gap.join(top), A)}", *_continued(A, bottom, gap, lead)]
        )
    return aligned(
        [
            f"{name} &= {fraction(B, A)}",
            *_continued(B, top, gap, lead),
            *_continued(A, bottom, gap, lead),
        ]
    )


def terms_s(coefficients: np.ndarray) -> list[str]:
    """Return the signed terms of a polynomial that descends in powers of s."""
    top = len(coefficients) - 1
    return signed_terms((c, power("s", top - k)) for k, c in enumerate(coefficients))


def terms_z(coefficients: np.ndarray) -> list[str]:
    """Return the signed terms of a polynomial that ascends in powers of z^-1."""
    return signed_terms((c, power("z", -k)) for k, c in enumerate(coefficients))


def distinct(points: np.ndarray) -> list[tuple[complex, int, bool]]:
    """Return (root, multiplicity, stands for a conjugate pair), real roots first."""
    pairs = is_symmetric(points)
    kept = [(p, m, pairs and p.imag > 0) for p, m in grouped(points) if not pairs or p.imag >= 0]
    return sorted(kept, key=lambda item: (item[2], -item[0].real))


def real_factor(root: complex, pair: bool) -> list[complex]:
    """Return the monic polynomial of a root, or of a root and its conjugate."""
    if not pair:
        return [1, -root]
    return [1, -2 * root.real if abs(root.real) > 1e-12 * abs(root) else 0, abs(root) ** 2]


def _brackets(points: np.ndarray, write: Callable[[list[complex]], str]) -> list[str]:
    written = []
    for root, m, pair in distinct(points):
        text = write(real_factor(root, pair))
        written.append(power(text if text == "s" else f"({text})", m))
    return written


def brackets_s(points: np.ndarray) -> list[str]:
    """Return the real first- and second-order factors in s that have these roots."""
    return _brackets(points, polynomial_s)


def bare(factors: list[str]) -> list[str]:
    """Drop the brackets from a factor that stands alone above or below the line."""
    alone = len(factors) == 1 and factors[0].startswith("(") and factors[0].endswith(")")
    return [factors[0][1:-1]] if alone else factors


def product(name: str, gain: complex, top: list[str], bottom: list[str]) -> str:
    """Return `name` = gain times the factors `top` over the factors `bottom`."""
    constant = signed_terms([(gain, "")])[0]
    top = top if constant == "1" and top else [constant, *top]
    if bottom:
        top, bottom = bare(top), bare(bottom)
    return ratio(name, top, bottom or ["1"], r"\,", r"\times ")


def factored_s(name: str, factors: Factors) -> str:
    """Return H(s) as a product of real first- and second-order factors."""
    return product(name, factors.gain, brackets_s(factors.zeros), brackets_s(factors.poles))


def factored_z(name: str, factors: Factors) -> str:
    """Return H(z) as a product of real first- and second-order factors in z^-1."""
    zeros, poles, gain = factors
    digits = digits_for(poles)
    top, bottom = (_brackets(x[x != 0], lambda p: polynomial_z(p, digits)) for x in (zeros, poles))
    delay = [power("z", len(zeros) - len(poles))] if len(poles) > len(zeros) else []
    return product(name, gain, delay + top, bottom)


def digits_for(poles: np.ndarray) -> int:
    """Return enough significant figures to tell these z-plane poles from the unit circle."""
    gaps = np.abs(1 - np.abs(poles))
    return max(DIGITS, 3 - int(np.log10(gaps[gaps > 1e-12].min(initial=1))))


def root_text(root: complex, pair: bool, digits: int = DIGITS) -> str:
    """Return a root, or a conjugate pair with a plus-or-minus sign."""
    text = number(root, digits)
    if not pair or "j" not in text:
        return text
    return text.replace(" + ", r" \pm ") if " + " in text else rf"\pm {text}"


def root_rows(label: str, points: np.ndarray, digits: int = DIGITS) -> list[str]:
    """Return aligned rows that list roots after a label."""
    items = [
        root_text(root, pair, digits) + (rf"\ (\text{{{m} times}})" if m > 1 else "")
        for root, m, pair in distinct(points)
    ] or [r"\text{none}"]
    first, *rest = lines([f"{item}," for item in items[:-1]] + items[-1:], r"\quad ")
    return [rf"{label}\quad & {first}", *(f"& {line}" for line in rest)]


def root_list(symbol: str, points: np.ndarray) -> str:
    """Return `symbol` = the roots, with conjugates paired and multiplicities stated."""
    return stacked(root_rows(f"{symbol} =", np.asarray(points, complex)))


def zeros_and_poles(factors: Factors, digits: int = DIGITS) -> str:
    """Return the zeros above the poles."""
    zeros = root_rows(r"\text{zeros:}", factors.zeros, digits)
    return aligned(zeros + root_rows(r"\text{poles:}", factors.poles, digits))


def roots_step(factors: Factors, verdict: str) -> Step:
    """Return the step that lists the zeros and poles."""
    return Step(
        "The zeros are the roots of the numerator and the poles those of the denominator, "
        f"once any common factor is cancelled. {verdict}",
        worked=zeros_and_poles(factors),
        values=factors._asdict(),
    )


def difference_equation(b: np.ndarray, a: np.ndarray) -> Equation:
    """Return y[n] in terms of earlier outputs and the input."""
    feedback = [(-c, f"y[n-{k}]") for k, c in enumerate(a) if k]
    forward = [(c, f"x[n-{k}]" if k else "x[n]") for k, c in enumerate(b)]
    return Equation(long_sum("y[n]", signed_terms(feedback + forward)))


def recursion_step(b: np.ndarray, a: np.ndarray, caution: str = "") -> Step:
    """Return the step from H(z) to the difference equation."""
    return Step(
        "Write $H(z) = Y(z)/X(z)$, cross-multiply, and read each $z^{-k}$ as a delay of $k$ "
        f"samples. The feedback terms change sign as they cross to the right-hand side.{caution}",
        r"y[n] = -\sum_{k \ge 1} a_k\,y[n-k] + \sum_{k \ge 0} b_k\,x[n-k]",
        difference_equation(b, a).latex,
        {"b": b, "a": a},
    )


def rows_of(equation: str) -> list[str]:
    """Return an equation's rows, ready to be stacked with others."""
    if not equation.startswith(r"\begin{aligned}"):
        return [equation.replace(" = ", " &= ", 1)]
    rows = equation.removeprefix(r"\begin{aligned} ").removesuffix(r" \end{aligned}")
    return re.split(r" \\\\(?:\[\w+\])? ", rows)
