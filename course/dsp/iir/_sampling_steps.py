"""The steps of impulse invariance."""

from dataclasses import replace
from math import factorial

import numpy as np

from course.dsp.filters import AnalogFilter, DigitalFilter, _write
from course.dsp.iir._substitution_steps import result_step
from course.dsp.steps import Step
from course.dsp.steps._latex import factor, number, polynomial_z, power, signed_terms

Term = tuple[complex, complex, int]
# Past this many poles, the working of a residue is too wide for the page.
_MOST_POLES_WORKED = 3


def sampling_steps(Ha: AnalogFilter, T: float, scale: bool, H: DigitalFilter) -> list[Step]:
    """Return partial fractions, the mapped poles, each sampled term, and their sum."""
    terms = Ha.partial_fractions()
    direct = Ha.gain if len(Ha.zeros) == len(Ha.poles) else 0
    first = [_fractions_step(Ha, terms, direct), _poles_step(Ha, T)]
    sampled = _sampled_step(Ha, terms, direct, T, scale)
    total = result_step(
        f"Add the terms over a common denominator.{_at_zero(Ha)}", H, factored=False
    )
    if direct or len(_write.distinct(Ha.poles)) > 1:
        return [*first, sampled, total]
    # A single term is H(z) already.
    values = {**sampled.values, **total.values}
    return [*first, replace(sampled, sentence=sampled.sentence + _at_zero(Ha), values=values)]


def _fractions_step(Ha: AnalogFilter, terms: list[Term], direct: complex) -> Step:
    repeated = any(m > 1 for _, _, m in terms)
    pieces = signed_terms([(direct, "")]) if direct else []
    for root, _, pair in _write.distinct(Ha.poles):
        for residue, pole, m in terms:
            if pole == root and residue:
                term = _signed_fraction(number(residue), _pole_factor(pole, m), bool(pieces))
                pieces.append(term + r" + \text{c.c.}" * pair)
    sentence = "Expand $H_a(s)$ in partial fractions, since each term has a known impulse response."
    if any("c.c." in piece for piece in pieces):
        sentence += " Each c.c. stands for the complex conjugate of the term before it."
    formula = (
        r"H_a(s) = \sum_{k,m} \frac{A_{km}}{(s - s_k)^m} \quad\Rightarrow\quad "
        r"h_a(t) = \sum_{k,m} A_{km}\,\frac{t^{m-1}}{(m-1)!}\,e^{s_k t}\,u(t)"
        if repeated
        else r"H_a(s) = \sum_k \frac{A_k}{s - s_k} \quad\Rightarrow\quad "
        r"h_a(t) = \sum_k A_k\,e^{s_k t}\,u(t)"
    )
    if not repeated:
        sentence += r" Each residue is $A_k = (s - s_k)\,H_a(s)$, evaluated at $s = s_k$."
    worked = _write.long_sum("H_a(s)", pieces or ["0"])
    if not repeated and 1 < len(terms) <= _MOST_POLES_WORKED:
        sentence += (
            " That is the numerator at $s_k$, over the product of $s_k$ minus each other pole."
        )
        worked = _write.stacked(_residue_rows(Ha, terms) + _write.rows_of(worked))
    return Step(sentence, formula, worked, {"partial_fractions": terms})


def _pole_factor(pole: complex, m: int) -> str:
    """Return (s - pole)^m, with the pole's real and imaginary parts as terms of their own."""
    constant = number(-pole)
    below = f"s - {constant[1:]}" if constant.startswith("-") else f"s + {constant}"
    below = below if pole else "s"
    return power(f"({below})" if m > 1 and pole else below, m)


def _signed_fraction(top: str, bottom: str, follows: bool) -> str:
    """Return a fraction as a term of a sum. A lone minus sign on top goes in front."""
    if top.startswith("-") and " + " not in top and " - " not in top:
        return ("- " if follows else "-") + rf"\frac{{{top[1:]}}}{{{bottom}}}"
    return "+ " * follows + rf"\frac{{{top}}}{{{bottom}}}"


def _residue_rows(Ha: AnalogFilter, terms: list[Term]) -> list[str]:
    """Return the working of the residue at each simple pole; of a pair, at the upper one."""
    residues, rows = {pole: residue for residue, pole, _ in terms}, []
    for k, (pole, _, _) in enumerate(_write.distinct(Ha.poles), 1):
        top = number(Ha.gain * np.prod(pole - Ha.zeros))
        gaps = _write.bare([f"({number(pole - other)})" for other in residues if other != pole])
        rows += [
            rf"s_{k} &= {number(pole)}",
            rf"A_{k} &= \frac{{{top}}}{{{''.join(gaps)}}} = {number(residues[pole])}",
        ]
        if len(terms) == 2 or not pole.imag:
            rows[-2:] = [rows[-2] + r", \qquad " + rows[-1].replace("&", "")]
    return rows


def _poles_step(Ha: AnalogFilter, T: float) -> Step:
    images = np.exp(Ha.poles * T)
    digits = _write.digits_for(images)
    rows = []
    for pole, _, pair in _write.distinct(Ha.poles):
        image = complex(np.exp(pole * T))
        image = complex(image.real, abs(image.imag)) if pair else image
        exponent = _write.root_text(pole * T, pair)
        rows.append(rf"e^{{{exponent}}} &= {_write.root_text(image, pair, digits)}")
    return Step(
        "Sampling at $t = nT$ turns each exponential into a geometric sequence, so each pole moves "
        "to $e^{s_k T}$. The zeros do not follow this rule.",
        r"e^{s_k nT} = p_k^n, \qquad p_k = e^{s_k T}",
        _write.stacked(rows),
        {"mapped_poles": images},
    )


def _parallel_terms(Ha: AnalogFilter, T: float, size: float) -> list[tuple[np.ndarray, np.ndarray]]:
    """Return (b, a) for each real pole or conjugate pair of h[n] = size * h_a(nT)."""
    terms, parts = Ha.partial_fractions(), []
    for root, count, pair in _write.distinct(Ha.poles):
        own = [root, root.conjugate()] if pair else [root]
        a = np.poly(np.exp(np.repeat(own, count) * T))
        t = T * np.arange(len(a) - 1)
        samples = [
            size * residue * t ** (m - 1) / factorial(m - 1) * np.exp(pole * t)
            for residue, pole, m in terms
            if pole in own
        ]
        b = np.convolve(a, np.sum(samples, axis=0))[: len(t)]
        b = np.where(np.abs(b) > 1e-13 * np.abs(samples).max(), b, 0)
        parts.append((b.real, a.real) if Ha.is_real else (b, a))
    return parts


def _sampled_step(
    Ha: AnalogFilter, terms: list[Term], direct: complex, T: float, scale: bool
) -> Step:
    parts = _parallel_terms(Ha, T, T if scale else 1.0)
    digits = _write.digits_for(np.exp(Ha.poles * T))
    pieces = signed_terms([(direct, "")]) if direct else []
    for b, a in parts:
        top, bottom = polynomial_z(b, digits), polynomial_z(a, digits)
        pieces.append(_signed_fraction(top, bottom, bool(pieces)))
    times = r"T\," if scale else ""
    sentence = f"Take the z-transform of $h[n] = {times}h_a(nT)$ term by term."
    if scale:
        sentence += f" The factor $T = {factor(T)}$ keeps the analog filter's passband gain."
    if direct:
        sentence += " The constant term is an impulse, and is carried over as it is."
    rules = [rf"\frac{{A}}{{s - s_k}} &\to \frac{{{times}A}}{{1 - p_k z^{{-1}}}}"]
    if any(pair for _, _, pair in _write.distinct(Ha.poles)):
        sentence += " A conjugate pair adds up to one real second-order term."
        rules.append(
            rf"\frac{{A}}{{s - s_k}} + \text{{c.c.}} &\to {times}\frac{{2\,\mathrm{{Re}}(A) - "
            r"2\,\mathrm{Re}(A p_k^*)\,z^{-1}}{1 - 2\,\mathrm{Re}(p_k)\,z^{-1} + "
            r"|p_k|^2 z^{-2}}"
        )
    if any(m > 1 for _, _, m in terms):
        sentence += " A repeated pole brings powers of $n$, and each is a derivative in $z$."
        rules.append(
            rf"\frac{{A}}{{(s - s_k)^m}} &\to {times}\frac{{A\,T^{{m-1}}}}{{(m-1)!}}"
            r"\left(-z\frac{d}{dz}\right)^{m-1}\frac{1}{1 - p_k z^{-1}}"
        )
    values = {"parallel_terms": parts, "direct_term": direct}
    return Step(sentence, _write.stacked(rules), _write.long_sum("H(z)", pieces), values)


def _at_zero(Ha: AnalogFilter) -> str:
    """Return a remark on how the impulse response begins."""
    excess = len(Ha.poles) - len(Ha.zeros)
    if excess > 1:
        return " Since $h_a(0) = 0$, the numerator has no constant term: keep its $z^{-1}$."
    if excess == 1:
        return " Here $h_a(t)$ jumps at $t = 0$, and $h[0]$ takes the value just after the jump."
    return ""
