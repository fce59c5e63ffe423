"""From H(z) to a structure, as it is written on the board."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from course.dsp.filters import DigitalFilter, _write
from course.dsp.steps import Step, Steps
from course.dsp.steps._latex import aligned, fraction, number, polynomial_z, power, signed_terms
from course.dsp.structures import _sections
from course.dsp.structures._diagram import Cost
from course.dsp.structures._layouts import Section

if TYPE_CHECKING:
    from course.dsp.structures._realization import Realization

_MOST_ROWS = 14


def cost_in_words(cost: Cost) -> str:
    """Return, for example, "1 delay, 2 multipliers and 2 adders"."""
    a, b, c = (f"{n} {name[:-1] if n == 1 else name}" for name, n in cost._asdict().items())
    return f"{a}, {b} and {c}"


def realization_steps(exact: Realization, final: Realization) -> Steps:
    """Return the whole solution. `final` is `exact`, or `exact` rounded."""
    derive = {
        "direct1": _direct1,
        "direct2": _direct2,
        "transposed": _transposed,
        "cascade": _cascade,
        "parallel": _parallel,
        "linear_phase": _folded,
    }[exact.structure]
    rounding = [] if final.bits is None else _rounding(exact, final)
    title = f"Realise this filter in {exact.title}.\n\n{exact.original.markdown()}"
    return Steps([*derive(exact), *rounding, _cost(final)], title)


def _rows(rows: Sequence[str]) -> str:
    return aligned(rows if len(rows) <= _MOST_ROWS else [*rows[:6], r"&\vdots", *rows[-2:]])


def _equation(left: str, terms: Iterable[tuple[complex, str]], digits: int = 5) -> list[str]:
    """Return the aligned rows of one sum."""
    return _write._continued(left, signed_terms(terms, digits))


def _past(symbol: str, k: int) -> str:
    return f"{symbol}[n-{k}]" if k else f"{symbol}[n]"


def _digits(R: Realization) -> int:
    return _write.digits_for(R.original.poles)


def _recursion(R: Realization) -> Step:
    b, a = map(np.array, R.sections[0])
    return _write.recursion_step(b, a)


def _direct1(R: Realization) -> list[Step]:
    if len(R.sections[0].a) == 1:
        sentence = (
            "There is no feedback, so the two direct forms are the same: one line of delays holds "
            "the past inputs, and each is multiplied by its tap and added in."
        )
    else:
        sentence = (
            "Draw that equation as it stands. One line of delays holds the past inputs, which are "
            "multiplied by the $b_k$. A second holds the past outputs, multiplied by the $-a_k$."
        )
    return [_recursion(R), Step(sentence)]


def _direct2(R: Realization) -> list[Step]:
    b, a = R.sections[0]
    if len(a) == 1:
        return _direct1(R)
    feedback = [(1, "x[n]"), *((-c, _past("w", k)) for k, c in enumerate(a) if k)]
    forward = [(c, _past("w", k)) for k, c in enumerate(b)]
    swap = Step(
        "Filters in series commute. Put the poles first, and call their output $w[n]$.",
        r"W(z) = \frac{X(z)}{A(z)}, \qquad Y(z) = B(z)\,W(z)",
    )
    share = Step(
        "Both halves now need only past values of $w$, so they share one line of delays. The "
        "feedback multipliers are the $-a_k$: each term changes sign as it crosses over.",
        r"w[n] = x[n] - \sum_{k \ge 1} a_k\,w[n-k], \qquad y[n] = \sum_{k \ge 0} b_k\,w[n-k]",
        aligned(_equation("w[n]", feedback) + _equation("y[n]", forward)),
        {"b": np.array(b), "a": np.array(a)},
    )
    return [swap, share]


def _transposed(R: Realization) -> list[Step]:
    order = R.sections[0].order
    b, a = (np.pad(p, (0, order + 1 - len(p))) for p in R.sections[0])
    rows = []
    for k in range(order + 1):
        terms = [(b[k], "x[n]"), (-a[k] if k else 0, "y[n]"), (k < order, f"v_{{{k + 1}}}[n-1]")]
        rows += _equation(f"v_{{{k}}}[n]" if k else "y[n]", terms)
    reverse = Step(
        "Take direct form II, reverse every arrow, and swap input with output. Forks become "
        "adders and adders become forks, and $H(z)$ is unchanged. Each delay now holds a partial "
        "sum $v_k$ of the difference equation.",
        r"y[n] = b_0\,x[n] + v_1[n-1], \qquad v_k[n] = b_k\,x[n] - a_k\,y[n] + v_{k+1}[n-1]",
        _rows(rows),
    )
    return [_recursion(R), reverse]


def _ratio(section: Section, digits: int) -> str:
    return fraction(polynomial_z(section.b, digits), polynomial_z(section.a, digits))


def _listed(R: Realization) -> str:
    """Return every coefficient of a structure, section by section."""
    if R.structure not in ("cascade", "parallel"):
        return DigitalFilter(*R.sections[0]).latex()
    rows = [f"g &= {number(R.gain)}"] if R.structure == "cascade" else []
    for k, section in enumerate(R.sections, 1):
        if len(section.a) == 1:
            rows += _write._continued(f"H_{{{k}}}(z)", _write.terms_z(np.array(section.b)))
        else:
            rows.append(f"H_{{{k}}}(z) &= {_ratio(section, _digits(R))}")
    return _rows(rows)


def _cascade(R: Realization) -> list[Step]:
    H = R.original
    roots = Step(
        "Find the zeros and poles. Those at the origin need no hardware of their own.",
        worked=_write.zeros_and_poles(H._factors, _digits(R)) if H.order <= 2 * _MOST_ROWS else "",
        values={"zeros": H.zeros, "poles": H.poles},
    )
    pairs = Step(
        "Group them in twos. Keep each complex root with its conjugate, so that the coefficients "
        "are real, and put each pair of poles with the nearest zeros, which tame its peak.",
        r"(1 - p\,z^{-1})(1 - p^* z^{-1}) = 1 - 2\operatorname{Re}(p)\,z^{-1} "
        r"+ \lvert p\rvert^2 z^{-2}",
        _listed(R),
        {"gain": R.gain, "sections": R.sections},
    )
    chain = Step(
        "Build each section in direct form II, and feed its output to the next. The gain $g$ is "
        "applied once, not in every section.",
        r"H(z) = g \prod_k H_k(z)",
    )
    return [roots, pairs, chain]


def _parallel(R: Realization) -> list[Step]:
    H = R.original
    direct, residues = _sections.expansion(H)
    if not residues:
        sentence = "There are no poles but those at the origin, so $H(z)$ is all direct terms."
        return [Step(sentence, worked=_listed(R), values={"sections": R.sections})]
    if direct.any():
        first = Step(
            "In powers of $z^{-1}$, the numerator's degree reaches the denominator's. Divide, "
            "highest powers first. The quotient $C(z)$ becomes a branch of its own.",
            r"\frac{B(z)}{A(z)} = C(z) + \frac{R(z)}{A(z)}",
            _write.long_sum("C(z)", _write.terms_z(direct)),
            {"direct": direct},
        )
    else:
        first = Step(
            "In powers of $z^{-1}$, the numerator's degree is below the denominator's, so there "
            "are no direct terms."
        )
    sentence = "Write each term as a section, all fed by $x[n]$, and add their outputs."
    formula = r"H(z) = \sum_k H_k(z)"
    if H.is_real and any(pole.imag for pole in residues):
        sentence += " A complex pole joins its conjugate, which makes the coefficients real."
        formula = (
            r"\frac{r}{1 - p\,z^{-1}} + \frac{r^*}{1 - p^* z^{-1}} = "
            r"\frac{2\operatorname{Re}(r) - 2\operatorname{Re}(r p^*)\,z^{-1}}"
            r"{1 - 2\operatorname{Re}(p)\,z^{-1} + \lvert p\rvert^2 z^{-2}}"
        )
    last = Step(sentence, formula, _listed(R), {"sections": R.sections})
    return [first, *_residues(H, residues, _digits(R)), last]


def _residues(H: DigitalFilter, residues: dict[complex, list[complex]], digits: int) -> list[Step]:
    rows = []
    for pole, values in residues.items():
        if len(values) == 1:
            below = np.prod(1 - H.poles[H.poles != pole] / pole)
            working = fraction(number(values[0] * below), number(below))
            found = " = ".join(dict.fromkeys([working, number(values[0])]))
            rows.append(rf"p &= {number(pole, digits)}: & r &= {found}")
    sentence = "Find a simple pole's residue: cover up its factor, and put $z = p$ in what is left."
    formula = r"r = \left.(1 - p\,z^{-1})\,H(z)\right\rvert_{z = p}"
    steps = [Step(sentence, formula, _rows(rows))] if rows else []
    steps += [_repeated(H, p, values, digits) for p, values in residues.items() if len(values) > 1]
    return [*steps[:-1], replace(steps[-1], values={**steps[-1].values, "residues": residues})]


def _repeated(H: DigitalFilter, pole: complex, residues: list[complex], digits: int) -> Step:
    """Return the residues of a repeated pole, as the first terms of a power series."""
    M = len(residues)
    zeros, others = list(H.zeros), [p for p in H.poles if p != pole]
    if 0 in zeros:
        zeros.remove(0)
    else:
        others.append(0)
    top, bottom = (np.atleast_1d(np.poly(np.subtract(r, pole)))[::-1] for r in (zeros, others))
    top = H.gain * top

    def series(coefficients: Sequence[complex] | np.ndarray, more: bool) -> list[str]:
        terms = signed_terms((c, power("v", k)) for k, c in enumerate(coefficients[:M]))
        return terms + [r"+ \cdots"] * more

    rows = _write._continued("P(v)", series(top, len(top) > M))
    rows += _write._continued("Q(v)", series(bottom, len(bottom) > M))
    rows += _write._continued("P(v)/Q(v)", series(residues[::-1], len(bottom) > 1 or len(top) > M))
    rows += [f"r_{{{m}}} &= {number(residues[m])}" for m in reversed(range(M))]
    return Step(
        f"The pole $p = {number(pole, digits)}$ is repeated, with $M = {M}$. Write $H(z)/z$ in "
        "powers of $z$, cover up $(z - p)^M$, and put $z = p + v$ in what is left. Divide in "
        f"rising powers of $v$: the first {M} coefficients are the residues, last one first. "
        "The pole's terms share one section.",
        aligned(
            [
                r"\left.(z - p)^M\,\frac{H(z)}{z}\right\rvert_{z = p + v} &= \frac{P(v)}{Q(v)} "
                r"= r_{M-1} + r_{M-2}\,v + \cdots",
                r"\text{the pole's terms} &= \sum_{m=0}^{M-1} "
                r"\frac{r_m\,z^{-m}}{(1 - p\,z^{-1})^{m+1}}",
            ]
        ),
        _rows(rows),
        {"covered": (top, bottom)},
    )


def _folded(R: Realization) -> list[Step]:
    b = R.sections[0].b
    lead, last = int(np.flatnonzero(b)[0]), len(b) - 1
    sign = "+" if b[lead] == b[last] else "-"
    terms = [
        (b[k], _past("x", k) if k == far else f"({_past('x', k)} {sign} {_past('x', far)})")
        for k in range(lead, (lead + last) // 2 + 1)
        for far in [lead + last - k]
    ]
    fold = Step(
        f"The taps are {'symmetric' if sign == '+' else 'antisymmetric'}, so two samples share "
        f"each one. {'Add' if sign == '+' else 'Subtract'} them first, and one multiplier does "
        "the work of two. Folding the line of delays back on itself brings the two together.",
        rf"h[k]\,x[n-k] + h[M-k]\,x[n-M+k] = h[k]\,(x[n-k] {sign} x[n-M+k])",
        _write.stacked([f"M &= {lead + last}", *_equation("y[n]", terms)]),
        {"b": np.array(b)},
    )
    return [fold]


def _rounding(exact: Realization, final: Realization) -> list[Step]:
    steps = [
        Step(
            f"Round each coefficient to $B = {final.bits}$ binary places. A gain or a numerator "
            "that is all below $1/2$ is first scaled up by a power of two, and scaled back after.",
            r"\hat c = 2^{-B}\operatorname{round}(2^B c)",
            _listed(final),
            {"gain": final.gain, "sections": final.sections},
        )
    ]
    if not exact.original.is_fir:
        before, after = (np.abs(H.poles).max(initial=0) for H in (exact.original, final.digital))
        verdict = "stable" if final.digital.is_stable else "**not stable**"
        digits = _digits(exact)
        worked = rf"\max\lvert p\rvert: \quad {number(before, digits)} \to {number(after, digits)}"
        sentence = f"See where the outermost pole has gone. The rounded filter is {verdict}."
        steps.append(Step(sentence, worked=worked, values={"pole_radius": after}))
    return steps


def _cost(R: Realization) -> Step:
    return Step(
        "Count the parts. A gain of 0, 1 or $-1$ needs no multiplier, and each adder joins two "
        f"signals. This structure has **{cost_in_words(R.cost)}**.",
        values=R.cost._asdict(),
    )
