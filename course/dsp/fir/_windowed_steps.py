"""The window method, as it is written on the board."""

from __future__ import annotations

from math import pi
from typing import TYPE_CHECKING

from course.dsp.filters._spec import BAND_NAMES
from course.dsp.fir._ideal import PASS_PI
from course.dsp.fir._windows import WINDOWS
from course.dsp.steps import Step, Steps
from course.dsp.steps._latex import aligned, angle, factor, number

if TYPE_CHECKING:
    from course.dsp.fir._windowed import WindowedFIR

_MOST_ROWS = 13
_ORIGINS = {
    "lowpass": "the inverse DTFT of a gain of 1 up to the cutoff and 0 above it",
    "highpass": "an all-pass filter minus a low-pass one",
    "bandpass": "a wide low-pass filter minus a narrow one",
    "bandstop": "an all-pass filter minus a band-pass one",
}


def cutoff_symbols(count: int) -> list[str]:
    """Return the LaTeX name of each cutoff."""
    return [r"\omega_c"] if count == 1 else [r"\omega_{c1}", r"\omega_{c2}"]


def frequency(w: float) -> str:
    """Return a digital frequency as a multiple of π, unless it is rounder without."""
    return min(angle(w), number(w), key=lambda text: len(text.replace(r"\pi", "")))


def windowed_steps(F: WindowedFIR) -> Steps:
    """Return the whole solution."""
    title = (
        f"Design a {BAND_NAMES[F.band]} filter of length $N = {F.length}$ "
        f"with the {WINDOWS[F.window].title} window."
    )
    return Steps([*([_from_hertz(F, F.fs)] if F.fs else []), *tap_steps(F)], title)


def tap_steps(F: WindowedFIR) -> list[Step]:
    """Return the steps from the length, the cutoffs and the window to the taps."""
    steps = [_delay(F), _ideal(F), _window(F), _product(F)]
    return steps if F.scale == 1 else [*steps, _normalised(F)]


def _from_hertz(F: WindowedFIR, fs: float) -> Step:
    worked = [
        rf"{symbol} = \frac{{2\pi \cdot {number(w * fs / (2 * pi))}}}{{{number(fs)}}} = {angle(w)}"
        for symbol, w in zip(cutoff_symbols(len(F.cutoffs)), F.cutoffs, strict=True)
    ]
    return Step(
        "Turn Hz into rad/sample.", r"\omega = \frac{2\pi f}{f_s}", r", \qquad ".join(worked)
    )


def _delay(F: WindowedFIR) -> Step:
    N = F.length
    return Step(
        f"The {N} taps (order {N - 1}) run from $n = 0$ to ${N - 1}$. Centre the response between "
        r"those ends: this delay $\alpha$ makes the filter causal, and the symmetry makes its "
        "phase linear.",
        r"\alpha = \frac{N - 1}{2}",
        rf"\alpha = \frac{{{N} - 1}}{{2}} = {number((N - 1) / 2)}",
        {"length": N, "delay": (N - 1) / 2},
    )


def _ideal(F: WindowedFIR) -> Step:
    alpha = (F.length - 1) / 2
    # Each term is a low-pass response; they alternate in sign, from the widest down.
    top = [r"\pi"] if F.band in PASS_PI else []
    symbols = top + cutoff_symbols(len(F.cutoffs))[::-1]
    values = top + [frequency(w) for w in F.cutoffs[::-1]]

    def alternating(terms: list[str]) -> str:
        return terms[0] + "".join(f" {'-+'[k % 2]} {term}" for k, term in enumerate(terms[1:]))

    def response(edges: list[str], m: str) -> str:
        sines = [rf"\sin({m})" if edge == "1" else rf"\sin[{edge}({m})]" for edge in edges]
        return rf"h_d[n] &= \frac{{{alternating(sines)}}}{{\pi({m})}}"

    general = [response(symbols, r"n - \alpha")]
    worked = [response(values, f"n - {number(alpha)}")]
    sentence = f"Write the ideal response with that delay. It is {_ORIGINS[F.band]}."
    if F.length % 2:
        sentence += r" At $n = \alpha$ the formula reads $0/0$, so take its limit."
        general.append(rf"h_d[\alpha] &= \frac{{{alternating(symbols)}}}{{\pi}}")
        worked.append(
            rf"h_d[{int(alpha)}] &= \frac{{{alternating(values)}}}{{\pi}} = "
            + number(F.ideal[int(alpha)])
        )
    return Step(
        sentence, aligned(general), aligned(worked), {"cutoffs": F.cutoffs, "ideal": F.ideal}
    )


def _window(F: WindowedFIR) -> Step:
    chosen, values = WINDOWS[F.window], {"window": F.taper}
    if F.window == "rectangular" or F.length == 1:
        sentence = "Here the window only cuts the response to length."
        return Step(sentence, rf"w[n] = 1, \qquad 0 \le n \le {F.length - 1}", values=values)
    worked = chosen.formula.replace("N-1", str(F.length - 1))
    sentence = f"Write the {chosen.title} window. Its $N - 1$, not $N$, keeps it symmetric."
    if F.beta is not None:
        worked = worked.replace(r"\beta", number(F.beta))
        sentence += " $I_0$ is the modified Bessel function of order zero."
    return Step(sentence, f"w[n] = {chosen.formula}", f"w[n] = {worked}", values)


def _product(F: WindowedFIR) -> Step:
    N, h = F.length, F.ideal * F.taper
    rows = [
        f"{'' if 2 * n == N - 1 else f'h[{n}] = '}h[{N - 1 - n}] &= "
        rf"{number(F.ideal[n])} \times {factor(F.taper[n])} = {number(h[n])}"
        for n in range((N + 1) // 2)
    ]
    sentence = "Multiply the two, tap by tap. By symmetry you need work out only half."
    if len(rows) > _MOST_ROWS:
        rows = [*rows[:3], r"&\vdots", *rows[-4:]]
        sentence += " Here are the outermost taps and the central ones."
    return Step(sentence, r"h[n] = h[N-1-n] = h_d[n]\,w[n]", aligned(rows), {"taps": h})


def _normalised(F: WindowedFIR) -> Step:
    centre, w = (F.length - 1) // 2, frequency(F._reference)
    return Step(
        rf"Divide every tap by the gain at $\omega_0 = {w}$, so that the gain there is exactly 1.",
        r"G = \sum_n h[n]\cos[\omega_0(n - \alpha)], \qquad h[n] \to \frac{h[n]}{G}",
        rf"G = {number(1 / F.scale)}, \qquad h[{centre}] \to "
        rf"\frac{{{number(F.b[centre] / F.scale)}}}{{{number(1 / F.scale)}}} = "
        + number(F.b[centre]),
        {"taps": F.b},
    )
