"""One filter's coefficients rounded in a direct form, and in sections."""

from functools import lru_cache, partial
from math import pi
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from course import labs, plots
from course._errors import CourseError
from course.dsp import iir, signals
from course.dsp.filters import DigitalFilter
from course.dsp.structures import Realization, realize

_RIPPLE_DB, _ATTENUATION_DB = 1, 50
_FAMILIES = {"Elliptic": "elliptic", "Butterworth": "butterworth"}
_FORMS = {"Cascade": "cascade", "Parallel": "parallel"}


class _Rounded(NamedTuple):
    realization: Realization
    poles: NDArray
    stable: bool


def structure_rounding() -> labs.Lab:
    """Round a low-pass filter's coefficients, and watch its poles and its gain."""
    return labs.Lab(
        _draw,
        {
            "bits": labs.slider("Binary places", 20, 3, 32),
            "form": labs.choice("Sections in", _FORMS),
            "order": labs.slider("Order N", 8, 2, 10),
            "edge": labs.pi_slider("Band edge", 0.15, 0.03, 0.5),
            "family": labs.choice("Family", _FAMILIES),
            "close": labs.toggle("Poles close up", True),
        },
        alt="Exact and rounded poles in a direct form and in sections, and the gains of both",
        panels=3,
        widths=(1, 1, 1.15),
        height=290,
        sounds={
            "Exact": partial(_sound, "exact"),
            "Direct form": partial(_sound, "direct"),
            "Sections": partial(_sound, "sections"),
        },
    )


@lru_cache(maxsize=4)
def _exact(family: str, order: int, edge: float) -> DigitalFilter:
    cutoff = float(iir.prewarp(edge))
    if family == "elliptic":
        return iir.discretize(iir.elliptic(order, _RIPPLE_DB, _ATTENUATION_DB, cutoff))
    return iir.discretize(iir.butterworth(order, cutoff))


@lru_cache(maxsize=8)
def _realized(family: str, order: int, edge: float, structure: str) -> Realization:
    return realize(_exact(family, order, edge), structure)


def _rounded(family: str, order: int, edge: float, structure: str, bits: int) -> _Rounded:
    made = _realized(family, order, edge, structure).rounded(bits)
    # A pole that a zero happens to cancel is still in the hardware, so the feedback is read alone.
    loops = [DigitalFilter(1, section.a) for section in made.sections]
    poles = np.concatenate([loop.poles for loop in loops])
    return _Rounded(made, poles, all(loop.is_stable for loop in loops))


def _draw(
    left: Axes, right: Axes, gain: Axes, *, bits: int, form: str, order: int, edge: float,
    family: str, close: bool,
) -> list[str]:  # fmt: skip
    H = _exact(family, order, edge)
    plots.axes(gain, xlim=(0, pi * min(1, plots.round_up(2 * edge / pi))), ylim=(-70, 15))
    plots.magnitude(gain, H, db=True, color=plots.GUIDE, width=4, alpha=0.45, label="Exact")
    w, readouts = np.linspace(0, edge, 400), []
    for ax, structure, title, color in (
        (left, "direct2", "Direct form", plots.ALERT),
        (right, form, form.capitalize(), plots.FILTER),
    ):
        made = _rounded(family, order, edge, structure, bits)
        _plane(ax, H.poles, made.poles, close, color)
        plots.axes(ax, title=title)
        plots.line(gain, [], [], color=color, label=f"{title}, rounded")
        radius = f"largest pole radius **{np.abs(made.poles).max():.4f}**"
        if made.stable:
            G = made.realization.digital
            plots.magnitude(gain, G, db=True, color=color, width=1.3)
            error = np.abs(plots.decibels(G.response(w)) - H.magnitude_db(w)).max()
            readouts.append(f"✓ {title}: stable, {radius}; {_passband(error)}")
        else:
            readouts.append(f"✗ {title}: **unstable**, so it has no gain curve; {radius}")
    return readouts


def _passband(error_db: float) -> str:
    if error_db > 100:
        return "part of the passband is lost altogether"
    return f"the passband is out by up to **{error_db:.3f} dB**"


def _plane(ax: Axes, exact: NDArray, rounded: NDArray, close: bool, color: str) -> None:
    """Draw both sets of poles. The close-up leaves out the lower half, which is a mirror image."""
    xlim = ylim = (-1.5, 1.5)
    if close:
        exact, rounded = exact[exact.imag >= 0], rounded[rounded.imag >= 0]
        size = plots.round_up(1.15 * max(exact.imag.max(), 1 - exact.real.min()))
        middle = (exact.real.min() + 1) / 2
        xlim, ylim = (middle - 0.55 * size, middle + 0.55 * size), (-0.1 * size, size)
    plots.axes(ax, xlim=xlim, ylim=ylim, equal=True, xlabel="Re z", ylabel="Im z")
    plots.circle(ax)
    plots.dots(ax, exact.real, exact.imag, color=plots.GUIDE, size=5)
    plots.roots(ax, poles=rounded, color=color)


def _sound(
    which: str, *, family: str, order: int, edge: float, **values: Any
) -> tuple[NDArray, float]:
    """Return white noise through one of the filters: every frequency is there to be coloured."""
    H, noise = _exact(family, order, edge), signals.hiss(duration=1.5, above=0)
    if which != "exact":
        structure = "direct2" if which == "direct" else values["form"]
        made = _rounded(family, order, edge, structure, values["bits"])
        if not made.stable:
            raise CourseError(
                "Rounded like this, the filter is unstable: its output grows without limit, so "
                "it is not played. Allow more binary places."
            )
        H = made.realization.digital
    return H.filter(3 * noise.samples), noise.fs
