"""Controls, each one line to declare. A lab's drawing function gets their values by name."""

from collections.abc import Iterable, Mapping
from math import floor, log10, pi
from numbers import Real
from typing import Any

import ipywidgets as widgets
from traitlets import TraitError

from course._errors import CourseError
from course.labs._markup import markup

_MOST_BUTTON_LETTERS = 34


class _PiSlider(widgets.FloatSlider):
    @property
    def argument(self) -> float:
        return self.value * pi


def argument(control: widgets.Widget) -> Any:
    """Return what the drawing function gets from a control."""
    return control.argument if hasattr(type(control), "argument") else control.value


def put(control: widgets.Widget, value: Any, name: str) -> None:
    """Set a control, or refuse: a slider left to itself would move to its end without a word.

    A choice takes an option's value, or the words on it.
    """
    if isinstance(value, Real) and hasattr(control, "max"):
        low, high = control.min, control.max
        if isinstance(control, widgets.FloatLogSlider):
            low, high = control.base**low, control.base**high
        slack = 1e-9 * (high - low)
        if not low - slack <= value <= high + slack:
            raise CourseError(f"The {name} slider runs from {low:g} to {high:g}, not to {value}.")
    labels = getattr(control, "_options_labels", ())
    if isinstance(value, str) and value in labels:
        control.label = value
        return
    try:
        control.value = value
    except (TraitError, TypeError, ValueError):
        options = ", ".join(map(repr, labels))
        cure = f"Choose from {options}." if options else f"Give a value like {control.value!r}."
        raise CourseError(f"The {name} control cannot be set to {value!r}. {cure}") from None


def _labelled(label: str) -> dict[str, Any]:
    return {"description": markup(label), "description_allow_html": True}


def _decimals(step: float) -> str:
    places = max(0, -floor(log10(step) + 1e-9))
    return f".{places + (abs(round(step, places) - step) > 1e-12)}f"


def slider(label: str, value: float, low: float, high: float, step: float = 1) -> widgets.Widget:
    """Return a slider: of integers if all four numbers are.

    >>> slider("Order N", 2, 1, 10).value
    2
    """
    numbers = {"value": value, "min": low, "max": high, "step": step}
    if all(isinstance(number, int) for number in numbers.values()):
        return widgets.IntSlider(**numbers, **_labelled(label))
    return widgets.FloatSlider(**numbers, readout_format=_decimals(step), **_labelled(label))


def pi_slider(
    label: str, value: float, low: float = 0, high: float = 1, step: float = 0.01
) -> widgets.Widget:
    """Return a slider set and shown in multiples of π. The drawing function gets radians."""
    control = _PiSlider(
        value, min=low, max=high, step=step, readout_format=_decimals(step), **_labelled(label)
    )
    return control.add_class("course-pi")


def log_slider(label: str, value: float, low: float, high: float) -> widgets.Widget:
    """Return a slider that moves by equal ratios, fifty to the decade.

    >>> log_slider("Cutoff (Hz)", 100, 10, 1000).value
    100.0
    """
    return widgets.FloatLogSlider(
        value, min=log10(low), max=log10(high), step=0.02, readout_format=".3r", **_labelled(label)
    )


def choice(
    label: str, options: Iterable[str] | Mapping[str, Any], value: Any = None
) -> widgets.Widget:
    """Return buttons, or a menu if they would not fit. A mapping goes from label to value."""
    pairs = list(options.items()) if isinstance(options, Mapping) else [(o, o) for o in options]
    fits = sum(len(name) + 3 for name, _ in pairs) <= _MOST_BUTTON_LETTERS
    kind = widgets.ToggleButtons if fits else widgets.Dropdown
    return kind(options=pairs, value=pairs[0][1] if value is None else value, **_labelled(label))


def toggle(label: str, value: bool = False) -> widgets.Widget:
    """Return a tick box."""
    return widgets.Checkbox(value, **_labelled(label))


def entry(label: str, value: str, examples: Iterable[str] = ()) -> widgets.Widget:
    """Return a box to type in, read on Enter, which offers `examples` once it is emptied."""
    box = widgets.Combobox(
        value, options=list(examples), continuous_update=False, **_labelled(label)
    )
    return box.add_class("course-wide")
