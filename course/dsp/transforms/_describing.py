"""The steps that read a finished X(z): poles, zeros, causality and stability."""

from collections.abc import Sequence
from dataclasses import replace

from course._errors import CourseError
from course.dsp.steps import Step
from course.dsp.transforms._limits import MAX_ORDER
from course.dsp.transforms._results import Transform
from course.dsp.transforms._roots import Root
from course.dsp.transforms._values import ZERO, Value
from course.dsp.transforms._writing import Writer, stacked, width

_PER_LINE = 60


def located(root: Root, writer: Writer) -> str:
    """Return a root, in polar form if that is how it was met."""
    if root.polar is None:
        return writer.number(root.value)
    radius, angle = root.polar
    return writer.terms([(radius, turn(angle, writer))])[0]


def turn(angle: Value, writer: Writer) -> str:
    """Return e^(j angle)."""
    negative = writer.number(angle).startswith("-")
    size = writer.terms([(-angle if negative else angle, "@")])[0].removesuffix("@")
    return f"e^{{{'-' * negative}j {size.removesuffix(chr(92) + ',')}}}"


def times(multiplicity: int) -> str:
    """Return the note of a multiplicity, if it is above 1."""
    word = {2: "double", 3: "triple"}.get(multiplicity, f"{multiplicity} times")
    return rf"\ \text{{({word})}}" if multiplicity > 1 else ""


def listing(label: str, items: Sequence[str]) -> list[str]:
    """Return the lines of a labelled list."""
    lines = [rf"\text{{{label}: }}"]
    for k, item in enumerate(items or [r"\text{none}"]):
        if k and width(lines[-1] + item) > _PER_LINE:
            lines.append(r"\qquad")
        lines[-1] += f" {item}" + (r",\quad" if k < len(items) - 1 else "")
    return [line.removesuffix(r"\quad") for line in lines]


def cancellation(cancelled: Sequence[Root], writer: Writer) -> str:
    """Return the sentence that names the poles that zeros cancel."""
    places = ", ".join(f"$z = {located(root, writer)}$" for root in cancelled)
    return (
        f"The numerator and the denominator both vanish at {places}, so cancel their common factor."
    )


def poles_and_zeros(result: Transform) -> Step:
    X, writer = result._X, result._writer

    def places(roots: Sequence[Root], at_origin: int, at_infinity: int) -> list[str]:
        origin = [Root(ZERO, at_origin)] if at_origin > 0 else []
        finite = [located(root, writer) + times(root.multiplicity) for root in [*origin, *roots]]
        return finite + [r"\infty" + times(at_infinity)] * (at_infinity > 0)

    values = {"poles": result.poles}
    try:
        known = len(X.b) <= MAX_ORDER // 2 and X.zeros is not None
    except CourseError:
        known = False
    zeros = places(X.zeros if known else (), X.at_origin, X.delay)
    if known:
        values["zeros"] = result.zeros
    else:
        zeros.append(rf"\text{{the {len(X.b) - 1} roots of the numerator}}")
    return Step(
        "The poles are the roots of the denominator and the zeros those of the numerator. Write "
        "both in positive powers of $z$ to see any at the origin. Counting those at $0$ and "
        r"$\infty$, there are as many poles as zeros.",
        "",
        stacked(
            listing("poles", places(X.poles, -X.at_origin, -X.delay)) + listing("zeros", zeros)
        ),
        values,
    )


def causality_and_stability(result: Transform) -> Step:
    if result.causal:
        causal = "The ROC reaches out to infinity and includes it, so the sequence is **causal**."
    elif result._ring.left:
        causal = "The ROC stops short of infinity, so the sequence is **not causal**."
    else:
        causal = (
            "There is a pole at infinity: the sequence starts before $n = 0$, and is "
            "**not causal**."
        )
    stable = {
        True: "The ROC holds the unit circle, so the sequence is absolutely summable: as an "
        "impulse response, it is **stable**.",
        False: "The ROC does not hold the unit circle, so the sequence is not absolutely "
        "summable: as an impulse response, it is **not stable**.",
        None: "As an impulse response it is **stable** only if the ROC holds the unit circle, "
        f"that is, if ${_on_the_circle(result)}$.",
    }[result.stable]
    return Step(f"{causal} {stable}", values={"causal": result.causal, "stable": result.stable})


def _on_the_circle(result: Transform) -> str:
    roc = replace(result.roc, includes_zero=True, includes_infinity=True)
    inner, outer = roc._written[:2]
    return (
        f"{inner} < " * (not roc.includes_zero) + "1" + f" < {outer}" * (not roc.includes_infinity)
    )
