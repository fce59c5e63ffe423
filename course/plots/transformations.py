"""The figures of the lesson on frequency transformations."""

import numpy as np

from course import plots
from course.dsp.filters import AnalogFilter, Spec
from course.dsp.filters._spec import BAND_NAMES
from course.dsp.iir import (
    Transformation,
    butterworth,
    chebyshev1,
    design_iir,
    prototype_edge,
    transform,
)

__all__ = ["four_bands", "frequency_map", "geometric_centre", "two_centres"]


def four_bands() -> plots.Picture:
    """Return one prototype as a low-pass, a high-pass, a band-pass and a band-stop."""
    picture, _ = plots.figure(
        "Four filters made from one Chebyshev prototype. All have the same depth of ripple; only "
        "the frequencies at which things happen differ.",
        panels=len(BAND_NAMES),
        height=230,
    )
    for ax, (band, name) in zip(picture.axes, BAND_NAMES.items(), strict=True):
        H = transform(chebyshev1(3, 1), band, (2, 8) if band.startswith("band") else 4)
        plots.axes(ax, title=name.capitalize(), xticks=(0, 4, 8, 12, 16), yticks=(0, 0.5, 1))
        plots.magnitude(ax, H, span=(0, 16))
    return picture


def frequency_map(band: str, edges: float | tuple[float, float]) -> plots.Picture:
    """Return the prototype's gain, the map of frequencies, and the gain that the two make."""
    picture, (before, between, after) = plots.figure(
        "Each frequency of the new filter is sent to a prototype frequency, and takes the gain "
        "that it finds there. The passband is whatever is sent between 0 and 1.",
        panels=3,
        height=270,
    )
    prototype, change = chebyshev1(3, 1), Transformation(band, edges)
    top = 2 * np.max(edges) if change.centre else 4 * change.bandwidth
    W = np.linspace(top / 1000, top, 600)
    plots.axes(before, title="The prototype", xlabel="|x|")
    plots.magnitude(before, prototype, span=(0, 3), color=plots.INPUT)
    plots.shade(before, [0, 1], 0, 1.15, color=plots.OUTPUT, alpha=0.12, label="Passband")
    plots.axes(between, title="The map", xlim=(0, top), ylim=(0, 3))
    plots.axes(between, xlabel="Ω (rad/s)", ylabel="Prototype frequency |x|")
    plots.line(between, W, change.to_prototype(W), color=plots.INK, cut=True)
    plots.shade(between, [0, top], 0, 1, color=plots.OUTPUT, alpha=0.12)
    plots.axes(after, title=f"The {BAND_NAMES[change.band]} filter")
    plots.magnitude(after, transform(prototype, band, edges), span=(0, top))
    passes = change.to_prototype(W) <= 1
    plots.shade(after, W, 0, 1.15 * passes, color=plots.OUTPUT, alpha=0.12)
    for ax, x, y in ((before, 1, None), (between, edges, 1), (after, edges, None)):
        height = abs(prototype.response(1)) if y is None else y
        plots.dots(ax, x, height, color=plots.ALERT, label="Passband edge")
    return picture


def geometric_centre(edges: tuple[float, float] = (2, 8)) -> plots.Picture:
    """Return a first-order prototype's band-pass on a plain and a logarithmic frequency axis."""
    picture, _ = plots.figure(
        "A band-pass gain peaks at the geometric mean of its edges, below their average. It is "
        "lopsided on a plain axis, and symmetric on a logarithmic one.",
        panels=2,
        height=260,
    )
    H, centre = transform(butterworth(1), "bandpass", edges), np.sqrt(np.prod(edges))
    plain, log = picture.axes
    plots.axes(plain, title="Plain axis")
    plots.magnitude(plain, H, span=(0, 5 * centre))
    plots.axes(log, title="Logarithmic axis", xticks=[centre * 2.0**k for k in range(-3, 4)])
    plots.magnitude(log, H, span=(centre / 12, centre * 12), log=True)
    for ax in picture.axes:
        plots.dots(ax, edges, abs(H.response(edges)), color=plots.ALERT, label="Passband edges")
        plots.vline(ax, centre, color=plots.OUTPUT, style="--", label="Their geometric mean")
        plots.vline(ax, sum(edges) / 2, label="Their average")
    return picture


def two_centres(spec: Spec) -> plots.Picture:
    """Return the Butterworth band-stop centred on its passband edges, and on its stopband edges."""
    picture, _ = plots.figure(
        "Two band-stop filters that meet one specification. The one centred on the passband edges "
        "has its notch to one side of the stopband. The other has it in the middle.",
        panels=2,
    )
    filters = {"passband": _centred_on_passband(spec), "stopband": design_iir(spec).analog}
    low, high = spec.pass_edges
    for ax, (band, H) in zip(picture.axes, filters.items(), strict=True):
        plots.axes(ax, title=f"Centred on the {band} edges: {H.order} poles")
        plots.axes(ax, xticks=spec.pass_edges + spec.stop_edges)
        floor, span = -2.5 * spec.attenuation_db, (low / 2.5, high * 2.5)
        plots.magnitude(ax, H, db=True, floor=floor, spec=spec, span=span, log=True)
    return picture


def _centred_on_passband(spec: Spec) -> AnalogFilter:
    edge = prototype_edge(spec, centre="passband").edge
    prototype = design_iir(Spec(1, edge, spec.ripple_db, spec.attenuation_db, analog=True))
    return transform(prototype.analog, spec.band, spec.passband)
