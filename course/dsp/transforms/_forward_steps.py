"""The worked solution of a z-transform."""

from collections.abc import Iterator
from dataclasses import replace

import sympy

from course.dsp.steps import Step, Steps
from course.dsp.transforms._describing import cancellation, causality_and_stability, poles_and_zeros
from course.dsp.transforms._pairs import ramps, transform_of
from course.dsp.transforms._pieces import Pieces
from course.dsp.transforms._ratio import Ratio, total
from course.dsp.transforms._results import Transform
from course.dsp.transforms._roc import Ring
from course.dsp.transforms._roots import Root
from course.dsp.transforms._values import ONE, ZERO, Value
from course.dsp.transforms._waves import Wave
from course.dsp.transforms._writing import Writer, equation, index, stacked, width

PAIR = r"\quad\longleftrightarrow\quad"

_RESONATOR = r"1 - 2r\cos(\omega_0)\,z^{-1} + r^2 z^{-2}"
_SINUSOIDS = {
    "cos": (r"\cos(\omega_0 n)", r"1 - r\cos(\omega_0)\,z^{-1}"),
    "sin": (r"\sin(\omega_0 n)", r"r\sin(\omega_0)\,z^{-1}"),
    "any": (r"\cos(\omega_0 n + \phi)", r"\cos\phi - r\cos(\omega_0 - \phi)\,z^{-1}"),
}


def forward_steps(typed: str, parts: Pieces, result: Transform) -> Steps:
    """Return the steps from a sequence to its transform, and what that says about it."""
    writer, (impulses, waves) = result._writer, parts
    terms = writer.sequence(impulses, waves)
    ratios = [Ratio.of_samples(impulses)] * bool(impulses) + list(map(transform_of, waves))
    steps = [_definition(parts, terms), *term_steps(parts, writer, "X")]
    if len(ratios) > 1:
        steps += _added(ratios, result)
    steps.append(_region(waves, result))
    if result._X.b:
        steps += [poles_and_zeros(result), causality_and_stability(result)]
    problem = f"x[n] = {typed}" if typed and width(typed) < 72 else equation("x[n]", terms)
    return Steps(steps, f"Find the z-transform, and its ROC, of\n\n$$\n{problem}\n$$")


def term_steps(parts: Pieces, writer: Writer, name: str, number: str = "") -> Iterator[Step]:
    """Yield the steps that transform each term; several are numbered after `number`."""
    impulses, waves = parts
    count = bool(impulses) + len(waves)
    own = [",".join(filter(None, [number, str(k + 1) * (count > 1)])) for k in range(count)]
    names = [f"{name}_{{{index}}}(z)" if index else f"{name}(z)" for index in own]
    if impulses:
        yield _impulses(names[0], Ratio.of_samples(impulses), writer)
    for label, wave in zip(names[bool(impulses) :], waves, strict=True):
        yield from _wave(label, wave, writer)


def _definition(parts: Pieces, terms: list[str]) -> Step:
    impulses, waves = parts
    sentence = "Start from the definition."
    if len(waves) + bool(impulses) > 1:
        sentence += (
            " The sum is linear, so write $x[n]$ as terms that each run one way from a step, and "
            "transform them one at a time."
        )
    if any(wave.delay for wave in waves):
        sentence += " Where a step is shifted, write its whole term with the same shift."
    return Step(sentence, r"X(z) = \sum_{n=-\infty}^{\infty} x[n]\,z^{-n}", equation("x[n]", terms))


def _impulses(name: str, ratio: Ratio, writer: Writer) -> Step:
    return Step(
        "A sample at $n = k$ gives one term of the sum: its value times $z^{-k}$.",
        rf"\delta[n-k] {PAIR} z^{{-k}}",
        equation(name, writer.powers(ratio.b, ratio.delay)),
    )


def _own_roc(wave: Wave, writer: Writer) -> str:
    if wave.frequency.is_real:
        poles: tuple[Root, ...] = (Root(wave.base),)
    else:
        poles = ramps(wave)[0].reduced().poles
    return (Ring(right=poles) if wave.side == "right" else Ring(left=poles)).roc(writer).latex


def _written(wave: Wave, writer: Writer) -> str:
    return writer.sequence({}, [wave])[0]


def _wave(name: str, wave: Wave, writer: Writer) -> Iterator[Step]:
    roc, result = _own_roc(wave, writer), writer.quotients([transform_of(wave)])[0]
    if len(wave.polynomial) == 1 and not wave.frequency:
        yield _geometric(name, wave, result, writer)
        return
    bare = replace(wave, delay=0, polynomial=(ONE,))
    if _written(bare, writer).startswith("-"):  # Show sin, not -sin: half a turn changes the sign.
        bare = replace(bare, phase=bare.phase - Value(sympy.pi))
    powers = [replace(bare, polynomial=(ZERO,) * k + (ONE,)) for k in range(len(wave.polynomial))]
    last = powers[-1]
    found = ramps(last)
    yield _table_pair(bare, found[0], _written(wave, writer), writer)
    if len(found) > 1:
        yield Step(
            "Each factor $n$ is a derivative in $z$. It repeats the poles and keeps the ROC.",
            rf"n\,x[n] {PAIR} -z\,\frac{{dX(z)}}{{dz}}",
            stacked(_pair(w, X, writer) for w, X in zip(powers[1:], found[1:], strict=True)),
        )
    scaled = _written(replace(wave, delay=0), writer) != _written(last, writer)
    sentence, formula = "Multiply by the term's own coefficients. " * scaled, ""
    if wave.delay:
        sentence += (
            f"The term is written in ${index(wave.delay)}$, and that shift "
            f"multiplies its transform by ${writer.power('z', -wave.delay)}$."
        )
        formula = rf"x[n-k] {PAIR} z^{{-k}} X(z)"
    if sentence:
        yield Step(sentence.strip(), formula, rf"{name} = {result}, \qquad {roc}")


def _pair(wave: Wave, X: Ratio, writer: Writer) -> str:
    return equation(_written(wave, writer), writer.quotients([X]), sign=PAIR)


def _geometric(name: str, wave: Wave, result: str, writer: Writer) -> Step:
    right, size = wave.side == "right", wave.polynomial[0]
    ratio = (
        writer.polynomial((wave.base,), 1)
        if right
        else writer.polynomial((wave.base.reciprocal,), -1)
    )
    series = rf"\sum_{{m={int(not right)}}}^{{\infty}} {writer.bracket(ratio)}^{{m}}"
    total_ = writer.terms([(size, writer.times(writer.power("z", -wave.delay), series))])[0]
    m = index(wave.delay) if right else index(-wave.delay, "-n")
    return Step(
        f"The term ${_written(wave, writer)}$ is {wave.side}-sided. With $m = {m}$ its sum is a "
        f"geometric series, which converges when the ratio ${ratio}$ is less than 1 in size.",
        r"\sum_{m=0}^{\infty} q^m = \frac{1}{1 - q}, \qquad \lvert q\rvert < 1"
        if right
        else r"\sum_{m=1}^{\infty} q^m = \frac{q}{1 - q} = -\frac{1}{1 - q^{-1}}, "
        r"\qquad \lvert q\rvert < 1",
        equation(name, total_, rf"{result}, \qquad {_own_roc(wave, writer)}"),
    )


def _table_pair(bare: Wave, X: Ratio, term: str, writer: Writer) -> Step:
    sign, step, side = ("", "u[n]", ">") if bare.side == "right" else ("-", "u[-n-1]", "<")
    if bare.frequency:
        kind = "any" if bare.phase.cos() else "sin"
        kind = "cos" if abs(bare.phase.cos()).equals(ONE) else kind
        swing, top = _SINUSOIDS[kind]
        formula = rf"r^n {swing}\,{step} {PAIR} {sign}\frac{{{top}}}{{{_RESONATOR}}}"
        values = (
            rf"$r = {writer.number(bare.base)}$ and $\omega_0 = {writer.number(bare.frequency)}$"
        )
        if kind == "any":
            values = values.replace(" and", ",") + rf" and $\phi = {writer.number(bare.phase)}$"
    else:
        formula = rf"a^n {step} {PAIR} {sign}\frac{{1}}{{1 - a z^{{-1}}}}"
        values = f"base ${writer.number(bare.base)}$"
    letter = "r" if bare.frequency else "a"
    return Step(
        f"The term ${term}$ is {bare.side}-sided. Start from this pair in the table, with "
        f"{values}; it holds for ${_own_roc(bare, writer)}$.",
        rf"{formula}, \quad \lvert z\rvert {side} \lvert {letter}\rvert",
        _pair(bare, X, writer),
    )


def _added(ratios: list[Ratio], result: Transform) -> Iterator[Step]:
    writer, X = result._writer, result._X
    whole = writer.ratio(total(ratios)) if X.cancelled else result.latex
    yield Step(
        "Add the transforms, over a common denominator.",
        "",
        equation("X(z)", writer.quotients(ratios), whole),
    )
    if X.cancelled:
        yield Step(cancellation(X.cancelled, writer), "", result._equation())


def _region(waves: list[Wave], result: Transform) -> Step:
    writer, X, roc = result._writer, result._X, result.roc
    own = list(dict.fromkeys(_own_roc(wave, writer) for wave in waves))
    worked = rf"\text{{ROC: }} {roc.latex}"
    if not X.poles:
        sentence = "The sequence is finite, so its sum converges wherever the terms are finite."
        if waves:
            sentence += " With the poles cancelled, the ROC is wider than the terms' own."
    elif X.cancelled:
        sentence = "A pole that cancels does not bound the ROC: it runs to the poles that remain."
    elif len(own) > 1:
        sentence = "Every term must converge, so the ROC is the part that their regions share."
        if len(own) < 5:
            shared = r" \cap ".join(rf"\left\{{{region}\right\}}" for region in own)
            worked = stacked([shared, worked])
    else:
        sentence = "State the ROC with the formula: without it, the answer is not complete."
    if roc.inner == 0 and not roc.includes_zero:
        sentence += " Samples at $n > 0$ bring negative powers of $z$, which rule out $z = 0$."
    if not result._ring.left and not roc.includes_infinity:
        sentence += (
            r" Samples at $n < 0$ bring positive powers of $z$, which rule out $z = \infty$."
        )
    if result._ring.left and result._ring.right and any(p.value.has_letters for p in X.poles):
        sentence += " The transform exists only if ${} < {}$.".format(*roc._written[:2])
    lines = [result._equation()]
    if (rounded := replace(writer, rounded=True).ratio(X.ratio())) != result.latex:
        lines.append(rf"X(z) \approx {rounded}")
    return Step(sentence, "", stacked([*lines, worked]), {"X": str(result), "roc": roc})
