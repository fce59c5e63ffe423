"""A whole IIR design, as it is written on the board."""

from __future__ import annotations

from dataclasses import replace
from math import pi
from typing import TYPE_CHECKING

from course._errors import CourseError
from course.dsp.filters import AnalogFilter, DigitalFilter
from course.dsp.filters._spec import epsilon_step
from course.dsp.iir._bands import transformation_steps
from course.dsp.iir._discretize import METHOD_NAMES
from course.dsp.iir._order import edges_text
from course.dsp.iir._prototype_steps import Lowpass, lowpass_steps
from course.dsp.iir._sampling_steps import sampling_steps
from course.dsp.iir._substitution_steps import recursion_step, substitution_steps
from course.dsp.steps import Step, Steps
from course.dsp.steps._latex import aligned, angle, number, signed_sum

if TYPE_CHECKING:
    from course.dsp.iir._design import IIRDesign

# Searching for a repair means designing again, which is slow past this many poles.
_MOST_POLES_TO_REPAIR = 16


def design_steps(d: IIRDesign) -> Steps:
    """Return every step from the specification to the check."""
    steps = _analog_steps(d)
    if d.digital is not None:
        if d.method == "bilinear":
            steps += substitution_steps(d.analog, d.T, "bilinear", d.digital)
        else:
            steps += sampling_steps(d.analog, d.T, True, d.digital)
        steps.append(recursion_step(d.digital))
    check = d.check.steps[0]
    steps.append(replace(check, sentence=f"{check.sentence} {outcome(d)}".rstrip()))
    by = f", and {METHOD_NAMES[d.method]} with $T = {number(d.T)}$" if d.method else ""
    family = d.cutoff_range._least._family.title
    return Steps(steps, f"{d.spec.markdown()} Use the {family} approximation{by}.")


def steps_of(d: IIRDesign, H: AnalogFilter | DigitalFilter) -> Steps:
    """Return the steps that lead to one of a design's filters."""
    return d.steps if H is d.filter else Steps(_analog_steps(d), d.steps.title)


def _analog_steps(d: IIRDesign) -> list[Step]:
    least, spec = d.cutoff_range._least, d.spec
    steps = [_hertz_step(d)] if spec.fs else []
    if not spec.analog:
        steps.append(_edges_step(d))
    steps += [epsilon_step(spec), *least._edge.steps, least._step(d.order), _cutoff_step(d)]
    lowpass = Lowpass(least._family, d.order, _working_cutoff(d), spec.epsilon, spec.lambda_)
    if spec.band == "lowpass":
        return steps + lowpass_steps(lowpass, d.analog, "H_a(s)")
    steps += lowpass_steps(lowpass, d.prototype, "H_p(s)")
    return steps + transformation_steps(d.prototype, d.transformation, d.analog)


def _subscripts(d: IIRDesign) -> list[str]:
    return ["p", "s"] if len(d.spec.pass_edges) == 1 else ["{p1}", "{p2}", "{s1}", "{s2}"]


def _hertz_step(d: IIRDesign) -> Step:
    fs = d.spec.fs or 1.0
    rows = [
        rf"\omega_{name} &= 2\pi \cdot \frac{{{number(w * fs / (2 * pi))}}}{{{number(fs)}}} = "
        + angle(w)
        for name, w in zip(_subscripts(d), d.spec.pass_edges + d.spec.stop_edges, strict=True)
    ]
    return Step(
        "Turn the edges from Hz into rad/sample.", r"\omega = 2\pi\frac{f}{f_s}", aligned(rows)
    )


def _edges_step(d: IIRDesign) -> Step:
    digital, analog = (s.pass_edges + s.stop_edges for s in (d.spec, d.analog_spec))
    if d._prewarped:
        sentence = (
            "Prewarp the edges. The bilinear map will squeeze the frequency axis, so design the "
            "analog filter at the frequencies that land on the digital edges."
        )
        formula = r"\Omega = \frac{2}{T}\tan\left(\frac{\omega}{2}\right)"
        worked = [signed_sum([(2 / d.T, rf"\tan({angle(w / 2)})")]) for w in digital]
    else:
        sentence = (
            "Find the analog edges without prewarping, as if the bilinear map were linear."
            if d.method == "bilinear"
            else "Find the analog edges. Sampling does not warp frequency, so do not prewarp."
        )
        formula = r"\Omega = \frac{\omega}{T}"
        worked = [rf"\frac{{{angle(w)}}}{{{number(d.T)}}}" for w in digital]
    rows = [
        rf"\Omega_{name} &= {numbers} = {number(W)}\ \text{{rad/s}}"
        for name, numbers, W in zip(_subscripts(d), worked, analog, strict=True)
    ]
    values = {"analog_passband": d.analog_spec.passband, "analog_stopband": d.analog_spec.stopband}
    return Step(sentence, formula, aligned(rows), values)


def _working_cutoff(d: IIRDesign) -> float:
    """Return the cutoff of the low-pass filter that the steps build."""
    return d._prototype_cutoff * (d.transformation.bandwidth if d.spec.band == "lowpass" else 1)


def _cutoff_step(d: IIRDesign) -> Step:
    step = d.cutoff_range._step()
    matched = dict(zip(d.cutoff_range._prototype[::-1], ("stopband", "passband"), strict=True))
    band = matched.get(d._prototype_cutoff)
    choice = rf"Take $\Omega_c = {number(_working_cutoff(d))}$"
    choice += f", which meets the {band} exactly." if band else "."
    if d.spec.band != "lowpass":
        choice += f" The transformation will move it to {edges_text(d.cutoff)} rad/s."
    return replace(
        step, sentence=f"{step.sentence} {choice}", values={**step.values, "cutoff": d.cutoff}
    )


def outcome(d: IIRDesign) -> str:
    """Return why a design misses its specification and what to do, or nothing if it meets it."""
    if d.check.met:
        return ""
    least = d.cutoff_range._least.order
    if d.order < least:
        return f"The order is too low: it takes at least {least}."
    low, high = d.cutoff_range._prototype
    if not low * (1 - 1e-9) <= d._prototype_cutoff <= high * (1 + 1e-9):
        return f"The cutoff is out of range. {d.cutoff_range.markdown()}"
    if d.method == "impulse_invariance":
        return (
            "The analog filter meets its specification, so the cause is **aliasing**: sampling "
            "adds shifted copies of its response. A smaller $T$ does not help, as $T$ cancels. "
            + _repair(d)
        )
    if d.method == "bilinear" and not d._prewarped:
        return "The edges were not prewarped, so the bilinear map has moved them down."
    return "The cause is rounding error: the bands are too narrow for floating point."


def _repair(d: IIRDesign) -> str:
    """Return a change that is measured to cure the aliasing, if a small one does."""
    orders = range(d.order, d.order + 3) if len(d.analog.poles) <= _MOST_POLES_TO_REPAIR else []
    for order in orders:
        if (share := _share_that_meets(d, order)) is not None:
            change = f"order={order}, " * (order > d.order) + f"match={share}"
            return f"Leaving room in both bands repairs it: design again with `{change}`."
    return "The bilinear transform has no aliasing: design again with `method='bilinear'`."


def _share_that_meets(d: IIRDesign, order: int) -> float | None:
    """Bisect `match`, giving more room to whichever band is missed."""
    cutoffs, low, high = replace(d.cutoff_range, order=order), 0.0, 1.0
    for _ in range(6):
        share = round((low + high) / 2, 2)
        try:
            check = replace(
                d, cutoff_range=cutoffs, _prototype_cutoff=cutoffs._between(share)
            ).check
        except CourseError:
            break
        if check.met:
            return share
        if max(check.passband_margin_db, check.stopband_margin_db) < 0:
            break
        low, high = (share, high) if check.passband_margin_db < 0 else (low, share)
    return None
