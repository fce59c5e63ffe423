"""What the labs on windows share."""

import ipywidgets as widgets

from course import labs
from course.dsp.fir import WINDOWS


def window_controls(value: str) -> dict[str, widgets.Widget]:
    """Return a menu of all six windows, and a slider for β. Moving the slider chooses Kaiser's."""
    menu = labs.choice("Window", {w.title.capitalize(): name for name, w in WINDOWS.items()}, value)
    beta = labs.slider("Kaiser's β", 5.0, 0, 10, 0.05)
    beta.observe(lambda _: menu.set_trait("value", "kaiser"), "value")
    return {"window": menu, "beta": beta}


def fixed_window_menu(value: str) -> widgets.Widget:
    """Return a menu of the windows that have no β."""
    fixed = {w.title.capitalize(): name for name, w in WINDOWS.items() if w.usual}
    return labs.choice("Window", fixed, value)


def beta_for(window: str, beta: float) -> float | None:
    """Return the slider's β if this window has one."""
    return beta if window == "kaiser" else None
