"""Meeting a shaded specification with a window, a length and a cutoff."""

from functools import cache
from math import pi

from matplotlib.axes import Axes

from course import labs, plots
from course.dsp.filters import Check, Spec
from course.dsp.fir import design_fir, windowed_fir
from course.labs._catalogue._readouts import tick
from course.labs._catalogue._windows import beta_for, window_controls

_TASKS = {
    "Low-pass": Spec(0.2 * pi, 0.3 * pi, ripple_db=0.25, attenuation_db=50),
    "High-pass": Spec(0.5 * pi, 0.35 * pi, ripple_db=0.1, attenuation_db=40),
    "Deep": Spec(0.4 * pi, 0.55 * pi, ripple_db=0.1, attenuation_db=70),
}
_FLOOR = -100


def window_mask() -> labs.Lab:
    """Find a window, a length and a cutoff that keep an FIR filter out of the shaded regions."""
    return labs.Lab(
        _draw,
        {
            "length": labs.slider("Length N", 41, 11, 111),
            "cutoff": labs.pi_slider("Cutoff ω_c", 0.2, 0.1, 0.6, 0.005),
            **window_controls("rectangular"),
            "task": labs.choice("Specification", _TASKS.keys()),
        },
        alt="A windowed filter's gain against a shaded specification, and its passband close up",
        panels=2,
        widths=(3, 2),
    )


def _draw(
    whole: Axes, close: Axes, *, length: int, cutoff: float, window: str, beta: float, task: str
) -> list[str]:
    spec = _TASKS[task]
    ((low, high),) = spec.pass_intervals
    plots.axes(whole, ylim=(_FLOOR, 6), title="Both bands")
    plots.axes(close, xlim=(max(0, low - 0.04 * pi), min(pi, high + 0.04 * pi)))
    plots.axes(close, ylim=(-3 * spec.ripple_db, 3 * spec.ripple_db))
    plots.axes(close, title="The passband, close up")
    for ax in (whole, close):
        plots.mask(ax, spec, db=True)
    F = windowed_fir(length, cutoff, spec.band, window, beta_for(window, beta))
    for ax in (whole, close):
        plots.magnitude(ax, F, db=True, width=1.3)
    if plots.decibels(abs(F.response(plots.frequency_axis(close)))).max() < -3 * spec.ripple_db:
        plots.text(close, (low + high) / 2, -2 * spec.ripple_db, "The gain is below this view")
    check = spec.check(F)
    return [
        f"{tick(check.passband_margin_db)} Passband **{-check.ripple_db:+.2f}** to "
        f"**{check.peak_db:+.2f} dB** (within {spec.ripple_db:g})",
        f"{tick(check.stopband_margin_db)} Stopband loses **{check.attenuation_db:z.1f} dB** "
        f"(at least {spec.attenuation_db:g})",
        _verdict(check, length, task),
    ]


def _verdict(check: Check, length: int, task: str) -> str:
    if not check.met:
        return "✗ Not met."
    rival = _library_length(task)
    if length > rival:
        return f"✓ **Met.** The library needs only {rival} taps."
    return f"✓ **Met, and you {'beat' if length < rival else 'equal'} the library's {rival} taps.**"


@cache
def _library_length(task: str) -> int:
    return design_fir(_TASKS[task]).length
