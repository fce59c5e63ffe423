"""The zero-input and zero-state responses, and their sum."""

from functools import cache

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from course import labs, plots
from course.dsp.filters import DigitalFilter
from course.dsp.formulas import parse
from course.dsp.transforms._samples import responses
from course.labs._catalogue._sequences import doubled_until, typeset

_Coefficients = tuple[tuple[float, ...], tuple[float, ...]]
_SYSTEMS: dict[str, _Coefficients] = {
    "Ringing: poles 0.6 ± j0.6": ((0.52,), (1, -1.2, 0.72)),
    "Smoothing: poles 0.25 and 0.5": ((0.375,), (1, -0.75, 0.125)),
    "Accumulating: poles 0.5 and 1": ((1,), (1, -1.5, 0.5)),
    "Unstable: poles 0.9 ± j0.5": ((0.26,), (1, -1.8, 1.06)),
}
_INPUTS = {
    "Step": "u[n]",
    "Impulse": "delta[n]",
    "Decay, (1/4)ⁿ": "(1/4)^n",
    "Tone, cos(πn/4)": "cos(pi n/4)",
}
_N = np.arange(25)


def inverse_responses() -> labs.Lab:
    """Change the initial conditions and the input, and see which part of the response follows."""
    return labs.Lab(
        _draw,
        {
            "y1": labs.slider("y[−1]", -1.0, -2, 2, 0.1),
            "y2": labs.slider("y[−2]", 0.5, -2, 2, 0.1),
            "size": labs.slider("Size of the input", 1.0, -2, 2, 0.1),
            "x": labs.choice("Input", _INPUTS),
            "system": labs.choice("System", _SYSTEMS),
        },
        alt="The zero-input response, the zero-state response, and their sum",
        panels=3,
    )


@cache
def _samples(x: str) -> NDArray:
    return parse(x)(n=_N).real


@cache
def _equation(system: _Coefficients) -> str:
    return typeset(DigitalFilter(*system).difference_equation)


def _draw(
    *panels: Axes, y1: float, y2: float, size: float, x: str, system: _Coefficients
) -> list[str]:
    drive = size * _samples(x)
    free, forced = responses(*system, drive, y_past=[y1, y2])
    parts = {
        "Zero-input: the past alone": (free, (y1, y2), plots.ACCENT),
        "Zero-state: the input alone": (forced, (0.0, 0.0), plots.FILTER),
        "Their sum, y[n]": (free + forced, (y1, y2), plots.OUTPUT),
    }
    top = 1.08 * doubled_until(np.abs([free, forced, free + forced]).max(), least=3)
    for ax, (title, (y, past, color)) in zip(panels, parts.items(), strict=True):
        plots.axes(ax, xlim=(-3, len(_N)), ylim=(-top, top), title=title)
        plots.stems(ax, _N, y, color=color)
        plots.dots(
            ax, [-1, -2], past, color=plots.INK, size=5, hollow=True, label="Initial conditions"
        )
    plots.axes(panels[0], ylabel="Output")
    plots.line(panels[1], _N, drive, color=plots.INPUT, style=":", width=1.4, label="Input x[n]")
    first = (typeset(f"{round(y[0], 3) + 0.0:.3f}") for y, _, _ in parts.values())
    return [
        _equation(system),
        "At n = 0: zero-input {}, zero-state {}, sum **{}**".format(*first),
    ]
