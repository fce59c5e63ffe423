"""One formula, and the sequence that each of its rings stands for."""

from functools import cache

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from course import labs, plots
from course._errors import CourseError
from course.dsp.transforms import Inverse, inverse_ztransform, possible_rocs
from course.labs._catalogue._sequences import sidedness, typeset, verdicts
from course.plots.sequences import stems_within

_FORMULAS = {
    "0.5 and 1.2": "1/(1 - 0.5z^-1) + 1/(1 - 1.2z^-1)",
    "0.5 and −0.8": "1/(1 - 0.5z^-1) + 1/(1 + 0.8z^-1)",
    "0.5 and 1": "1/(1 - 0.5z^-1) + 1/(1 - z^-1)",
    "±j0.8 and 1.25": "2/(1 + 0.64z^-2) + 1/(1 - 1.25z^-1)",
}
_N = np.arange(-12, 13)


def roc_rings() -> labs.Lab:
    """Pick a ring between the poles, and see which sequence the formula then stands for."""
    return labs.Lab(
        _draw,
        {
            "radius": labs.slider("Pick the ring at |z| =", 1.4, 0.1, 1.5, 0.05),
            "formula": labs.choice("Poles at", _FORMULAS),
        },
        alt="Poles and zeros with one ring shaded, and the sequence whose ROC is that ring",
        panels=2,
        widths=(2, 3),
        height=330,
    )


@cache
def _sequences(formula: str) -> list[tuple[Inverse, NDArray, list[str]]]:
    """Return each ring's sequence, with its samples and its readouts."""
    every = [inverse_ztransform(formula, roc) for roc in possible_rocs(formula)]
    return [
        (x, x(_N), [f"**{x.roc}**: {sidedness(x)}", f"h[n] = {typeset(x)}", *verdicts(x)])
        for x in every
    ]


def _draw(plane: Axes, stems: Axes, *, radius: float, formula: str) -> list[str]:
    every = _sequences(formula)
    picked = [entry for entry in every if round(radius, 9) in entry[0].roc]
    plots.z_plane(plane, every[0][0].transform, roc=picked[0][0].roc if picked else None, reach=1.6)
    plots.circle(plane, radius, color=plots.ACCENT, width=1.6, label="The circle that you pick")
    if not picked:
        raise CourseError(
            f"The circle |z| = {radius:g} runs through a pole, so it lies in no ROC. "
            "Move it in or out."
        )
    _, samples, readouts = picked[0]
    stems_within(stems, _N, samples, 4)
    plots.axes(stems, ylabel="h[n]", title=f"H(z) = {typeset(formula)}")
    return readouts
