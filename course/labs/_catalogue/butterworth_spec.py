"""Meeting a shaded specification by hand."""

from matplotlib.axes import Axes

from course import labs, plots
from course.dsp.filters import Spec
from course.dsp.iir import butterworth, minimum_order
from course.labs._catalogue._readouts import tick

_TASKS = {
    "Gentle": Spec(20, 30, ripple_db=2, attenuation_db=10, analog=True),
    "Deep": Spec(15, 40, ripple_db=1, attenuation_db=32, analog=True),
    "Sharp": Spec(22, 30, ripple_db=1, attenuation_db=17, analog=True),
}


def butterworth_spec() -> labs.Lab:
    """Find an order and a cutoff that keep a Butterworth filter out of the shaded regions."""
    return labs.Lab(
        _draw,
        {
            "order": labs.slider("Order N", 2, 1, 12),
            "cutoff": labs.slider("Cutoff Ω_c (rad/s)", 20.0, 12, 32, 0.1),
            "spec": labs.choice("Specification", _TASKS),
        },
        alt="A Butterworth gain against a shaded specification, and a close-up of the passband",
        panels=2,
        widths=(3, 2),
    )


def _draw(whole: Axes, close: Axes, *, order: int, cutoff: float, spec: Spec) -> list[str]:
    H = butterworth(order, cutoff)
    check = spec.check(H)
    plots.axes(whole, xlim=(0, 50), ylim=(-45, 3), title="Both bands")
    plots.axes(close, xlim=(0, 30), ylim=(-4, 0.3), title="The passband, close up")
    for ax in (whole, close):
        plots.magnitude(ax, H, db=True, spec=spec)
    if not check.met:
        verdict = "✗ Not met."
    elif order > minimum_order(spec, "butterworth").order:
        verdict = "✓ Met, but a lower order can do it."
    else:
        verdict = "✓ **Met, with the lowest order that can.**"
    return [
        f"{tick(check.passband_margin_db)} Loses **{check.ripple_db:.2f} dB** "
        f"at Ω_p = {spec.passband:g} (at most {spec.ripple_db:g})",
        f"{tick(check.stopband_margin_db)} Loses **{check.attenuation_db:.2f} dB** "
        f"at Ω_s = {spec.stopband:g} (at least {spec.attenuation_db:g})",
        verdict,
    ]
