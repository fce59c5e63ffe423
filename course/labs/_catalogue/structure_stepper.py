"""A signal passing through a block diagram, one sample at a time."""

from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from course import labs, plots
from course._errors import CourseError
from course.dsp.filters import DigitalFilter
from course.dsp.structures import STRUCTURES, Realization, realize
from course.plots.structures import diagram

_SAMPLES = 12
_MOST_COEFFICIENTS, _LARGEST, _SMALLEST = 7, 1000, 1e-6
_FILTERS = {
    "Second order": ("1, 1/3", "1, -3/4, 1/8"),
    "Third order": ("2, 4, 4, 2", "1, -1, 3/4, -1/4"),
    "Symmetric FIR": ("0.1, 0.2, 0.4, 0.2, 0.1", "1"),
    "Antisymmetric FIR": ("0.5, 2, -2, -0.5", "1"),
}
_INPUTS = {"Impulse": (1,), "Step": (1,) * _SAMPLES, "1, 2, 3": (1, 2, 3)}


def structure_stepper() -> labs.Lab:
    """Step a signal through any structure, and read the value on every wire."""
    forms = {title[0].upper() + title[1:]: name for name, title in STRUCTURES.items()}
    lab = labs.Lab(
        _draw,
        {
            "n": labs.slider("Sample n", 0, 0, _SAMPLES - 1),
            "structure": labs.choice("Structure", forms, "direct2"),
            "preset": labs.choice("Start from", _FILTERS),
            "x": labs.choice("Input", _INPUTS),
            "b": labs.entry("b_0, b_1, …", "1").remove_class("course-wide"),
            "a": labs.entry("1, a_1, a_2, …", "1").remove_class("course-wide"),
        },
        alt="A block diagram with the value on each wire, beside the input and output so far",
        panels="AB;AC",
        widths=(8, 3),
        height=380,
    )

    def fill_in(preset: tuple[str, str]) -> None:
        lab.set(b=preset[0], a=preset[1])

    return lab.when("preset", fill_in)


def _draw(
    wires: Axes, before: Axes, after: Axes, *, n: int, structure: str, x: tuple[int, ...],
    b: str, a: str, preset: tuple[str, str],
) -> list[str]:  # fmt: skip
    realization, trace, expected = _run(b, a, structure, x)
    diagram(wires, realization, {name: values[n] for name, values in trace.items()})
    key = {"Coefficient": plots.FILTER, "Held in a delay": plots.ALERT, "Worked out": plots.OUTPUT}
    for label, color in key.items():
        plots.dots(wires, [], [], color=color, marker="s", label=label)
    for ax, name, color in ((before, "x[n]", plots.INPUT), (after, "y[n]", plots.OUTPUT)):
        plots.axes(ax, xlim=(-0.7, _SAMPLES - 0.3), ylabel=name)
        plots.dots(ax, range(_SAMPLES), trace[name], color=plots.GUIDE, size=2.5)
        plots.stems(ax, range(n + 1), trace[name][: n + 1], color=color)
    return [
        f"The diagram gives y[{n}] = **{trace['y[n]'][n]:z.4f}**".replace("-", "−"),
        f"The difference equation gives **{expected[n]:z.4f}**".replace("-", "−"),
        repr(realization),
    ]


@lru_cache(maxsize=8)
def _run(
    b: str, a: str, structure: str, start: tuple[int, ...]
) -> tuple[Realization, dict[str, NDArray], NDArray]:
    H = DigitalFilter(_coefficients(b, "b"), _coefficients(a, "a"))
    x = np.pad(start, (0, _SAMPLES - len(start)))
    if structure == "linear_phase" and not H.is_fir:
        raise CourseError(
            "Only an FIR filter with symmetric or antisymmetric taps can be folded, and this one "
            "has feedback. Start from one of the FIR filters, or choose another structure."
        )
    realization = realize(H, structure)
    return realization, realization.trace(x), H.filter(x)


def _coefficients(text: str, name: str) -> list[float]:
    parts = [word.partition("/") for word in text.replace("−", "-").replace(",", " ").split()]
    try:
        values = [float(top) / float(bottom if bar else 1) for top, bar, bottom in parts]
    except (ValueError, ZeroDivisionError):
        values = []
    if not 1 <= len(values) <= _MOST_COEFFICIENTS:
        raise CourseError(
            f"Type {name} as 1 to {_MOST_COEFFICIENTS} numbers or fractions with commas between "
            "them, such as 1, -3/4, 0.125."
        )
    if not all(value == 0 or _SMALLEST <= abs(value) <= _LARGEST for value in values):
        raise CourseError(
            f"Here, each number in {name} is 0 or has a size from {_SMALLEST:f} to {_LARGEST}."
        )
    return values
