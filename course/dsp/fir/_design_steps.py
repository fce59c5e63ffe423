"""An FIR design from its specification, as it is written on the board."""

from __future__ import annotations

from typing import TYPE_CHECKING

from course.dsp.filters import Spec
from course.dsp.filters._spec import BAND_NAMES
from course.dsp.fir import _search
from course.dsp.fir._ideal import PASS_PI
from course.dsp.fir._windowed_steps import cutoff_symbols, frequency, tap_steps
from course.dsp.fir._windows import MAX_LENGTH, WINDOWS, kaiser_beta
from course.dsp.steps import Step, Steps
from course.dsp.steps._latex import aligned, number

if TYPE_CHECKING:
    from course.dsp.fir._design import FIRDesign

_BETA = (
    r"\beta = \begin{cases} 0.1102\,(A - 8.7) & A > 50 \\ "
    r"0.5842\,(A - 21)^{0.4} + 0.07886\,(A - 21) & 21 < A \le 50 \\ 0 & A \le 21 \end{cases}"
)
_SWING = (
    ", if the passband's whole swing from trough to peak is to stay within $A_p$, as some books ask"
)


def design_steps(design: FIRDesign) -> Steps:
    """Return the whole solution."""
    spec = design.spec
    steps = [_ripple(spec), _edges(spec), _choice(design)]
    if design.beta is not None:
        steps.append(
            _beta(_search.needed_db(spec), "Kaiser's first formula gives the window's shape.")
        )
    steps.append(_estimate(design))
    if design.beta is not None and design.beta != kaiser_beta(_search.needed_db(spec)):
        sentence = (
            r"With that $\beta$, no length near the estimate meets the specification when it is "
            f"measured{_SWING if _swing_binds(spec) else ''}. "
            f"Work it out again for ${number(design._allowance)}$ dB more."
        )
        steps.append(_beta(_search.needed_db(spec) + design._allowance, sentence))
    steps += [_measured(design), *tap_steps(design.digital), *design.check.steps]
    return Steps(steps, spec.markdown())


def _swing_binds(spec: Spec) -> bool:
    """Return whether ripples of the size designed for would swing by more than A_p."""
    delta = min(spec.delta_p, spec.delta_s)
    return (1 + delta) * spec.pass_gain > 1 - delta


def _ripple(spec: Spec) -> Step:
    A, delta = _search.needed_db(spec), min(spec.delta_p, spec.delta_s)
    return Step(
        "A window leaves ripples of the same size in both bands, so design for the smaller of "
        f"the two tolerances. Here it is the {'stop' if delta == spec.delta_s else 'pass'}band's.",
        r"\delta_p = 1 - 10^{-A_p/20}, \qquad \delta_s = 10^{-A_s/20}, \qquad "
        r"A = -20\log_{10}\min(\delta_p, \delta_s)",
        aligned(
            [
                rf"\delta_p &= 1 - 10^{{-{number(spec.ripple_db)}/20}} = {number(spec.delta_p)}",
                rf"\delta_s &= 10^{{-{number(spec.attenuation_db)}/20}} = {number(spec.delta_s)}",
                rf"A &= -20\log_{{10}}({number(delta)}) = {number(A)}\ \text{{dB}}",
            ]
        ),
        {"delta_p": spec.delta_p, "delta_s": spec.delta_s, "needed_db": A},
    )


def _edges(spec: Spec) -> Step:
    bands, cutoffs = _search.transitions(spec), _search.cutoffs(spec)
    rows = [
        rf"{symbol} &= \frac{{{frequency(low)} + {frequency(high)}}}{{2}} = {frequency(cutoff)}"
        for symbol, (low, high), cutoff in zip(
            cutoff_symbols(len(bands)), bands, cutoffs, strict=True
        )
    ]
    widths = ",\\ ".join(f"{frequency(high)} - {frequency(low)}" for low, high in bands)
    widths = rf"\min({widths})" if len(bands) == 2 else widths
    sentence = (
        "The gain is one half at the cutoff and falls evenly about it, so put the cutoff in the "
        "middle of the transition band."
    )
    if len(bands) == 2:
        sentence += " Of the two transition bands, the narrower sets the length."
    if spec.fs is not None:
        sentence += r" Each edge is first turned into rad/sample by $\omega = 2\pi f/f_s$."
    return Step(
        sentence,
        r"\omega_c = \frac{\omega_p + \omega_s}{2}, \qquad "
        r"\Delta\omega = \lvert\omega_s - \omega_p\rvert",
        aligned([*rows, rf"\Delta\omega &= {widths} = {frequency(_search.narrowest(spec))}"]),
        {"cutoffs": cutoffs, "transition": _search.narrowest(spec)},
    )


def _choice(design: FIRDesign) -> Step:
    spec, chosen = design.spec, WINDOWS[design.window]
    A = _search.needed_db(spec)
    if len(design._compared) > 1:
        rows = [r"\text{window} & \text{attenuation} & \text{estimated length}"]
        for window in map(WINDOWS.__getitem__, design._compared):
            reach = f"{window.usual.attenuation_db:g} dB" if window.usual else "adjustable"
            length = _search.estimate(spec, window)[1]
            rows.append(rf"\text{{{window.title}}} & \text{{{reach}}} & {length}")
        sentence = (
            f"These windows reach ${number(A)}$ dB. By hand you might take the first; when each is "
            f"measured, none needs fewer taps than the {chosen.title} window."
        )
        return Step(sentence, worked=r"\begin{array}{lrr} " + r" \\ ".join(rows) + r" \end{array}")
    if chosen.usual is None:
        reason = "No fixed window in the table is strong enough. " if design._compared else ""
        return Step(f"{reason}The Kaiser window can be shaped to give ${number(A)}$ dB.")
    rating = chosen.usual.attenuation_db
    verdict = (
        f"which covers the ${number(A)}$ dB needed."
        if rating >= A
        else f"less than the ${number(A)}$ dB needed. Ripples shrink away from the cutoff, so a "
        "longer filter can still do it, though a stronger window would suit better."
    )
    return Step(f"The table rates the {chosen.title} window at ${rating:g}$ dB, {verdict}")


def _beta(A: float, sentence: str) -> Step:
    a = number(A)
    if A > 50:
        working = rf"0.1102\,({a} - 8.7) = "
    else:
        working = rf"0.5842\,({a} - 21)^{{0.4}} + 0.07886\,({a} - 21) = " if A > 21 else ""
    beta = kaiser_beta(A)
    return Step(sentence, _BETA, rf"\beta = {working}{number(beta)}", {"beta": beta})


def _estimate(design: FIRDesign) -> Step:
    spec, chosen = design.spec, WINDOWS[design.window]
    exact, length = _search.estimate(spec, chosen)
    width, A = frequency(_search.narrowest(spec)), _search.needed_db(spec)
    if chosen.usual is None:
        sentence = "Kaiser's second formula estimates the length."
        sentence += " Below 21 dB the window is rectangular, so use $A = 21$." * (A < 21)
        formula = r"N \approx \frac{A - 7.95}{2.285\,\Delta\omega} + 1"
        working = rf"\frac{{{number(max(A, 21))} - 7.95}}{{2.285 \times {width}}} + 1"
    else:
        top = rf"{chosen.usual.transition:g} \times 2\pi"
        sentence = f"The table gives this window a transition band of ${top}/N$. Solve for $N$."
        formula = rf"N \approx \frac{{{top}}}{{\Delta\omega}}"
        working = rf"\frac{{{top}}}{{{width}}}"
    odd = f" to an odd number, since a {BAND_NAMES[spec.band]} filter must be type I"
    return Step(
        f"{sentence} Round up{odd if spec.band in PASS_PI else ''}.",
        formula,
        rf"N \approx {working} = {number(exact)} \quad\to\quad N = {length}",
        {"estimated_length": length},
    )


def _measured(design: FIRDesign) -> Step:
    spec, N, guess = design.spec, design.length, design.estimated_length
    before = N - (2 if spec.band in PASS_PI else 1)
    checks = {
        length: spec.check(_search.build(spec, WINDOWS[design.window], design.beta, length), 0)
        for length in sorted(n for n in {guess, before, N} if n == N or 2 < n <= MAX_LENGTH)
    }
    swings = any(check.met and not _search.satisfies(check) for check in checks.values())
    headings = ["passband margin", "stopband margin", *["swing"] * swings]
    rows = [" & ".join(["N", *(rf"\text{{{heading}}}" for heading in headings), ""])]
    for length, check in checks.items():
        sizes = (check.passband_margin_db, check.stopband_margin_db, _search.swing_db(check))
        cells = [rf"{number(size, 3)}\ \text{{dB}}" for size in sizes[: len(headings)]]
        verdict = "met" if _search.satisfies(check) else "swings too far" if check else "missed"
        rows.append(" & ".join([str(length), *cells, rf"\text{{{verdict}}}"]))
    outcome = "is just right" if guess == N else "falls short" if guess < N else "is too generous"
    reading = (
        " Some books read $A_p$ as the passband's whole swing, from trough to peak, so keep that "
        f"within ${number(spec.ripple_db)}$ dB as well."
    )
    goal = "does both" if swings else "meets the specification"
    columns = "r" * (len(headings) + 1) + "l"
    return Step(
        f"Now measure the filter at each length.{reading * swings} The estimate {outcome}: the "
        f"shortest filter that {goal} has $N = {N}$.",
        worked=rf"\begin{{array}}{{{columns}}} " + r" \\ ".join(rows) + r" \end{array}",
        values={"length": N},
    )
