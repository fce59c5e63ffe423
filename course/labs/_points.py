"""Points that are dragged on a panel with the pointer, or moved with the arrow keys."""

from collections.abc import Callable, Iterable
from typing import Any

import anywidget
import ipywidgets as widgets
import numpy as np
import traitlets
from matplotlib.axes import Axes
from numpy.typing import NDArray

from course.labs._browser import static

_NEW_PLACES = (0.6 + 0.5j, -0.5 + 0.6j, 0.1 + 0.8j, -0.7 + 0.25j, 0.3 + 0.3j, -0.2 + 0.4j)


class Points(anywidget.AnyWidget):
    """Handles over one panel. `value` is a tuple of x + jy, which Python may set too."""

    _esm = static("points.js")
    value = traitlets.Any(())
    description = traitlets.Unicode().tag(sync=True)
    # Each is [x, y, the directions in which it moves]. The browser edits this list.
    handles: Any = traitlets.List().tag(sync=True, echo_update=False)
    view: Any = traitlets.Dict().tag(sync=True)
    step = traitlets.Float().tag(sync=True)
    is_plane = traitlets.Bool(False).tag(sync=True)

    def __init__(self, value: Iterable[complex], panel: int, move: str, **traits: Any) -> None:
        super().__init__(**traits)
        self.panel = panel
        self.toolbar: widgets.Widget | None = None
        self._move = move
        self._in_step = False
        self.add_class("course-overlay")
        self.value = value

    def place_over(self, ax: Axes) -> None:
        """Tell the browser where the panel is in the picture, and what its edges stand for."""
        self.view = {
            "box": [float(edge) for edge in ax.get_position().bounds],
            "limits": [float(limit) for limit in (*ax.get_xlim(), *ax.get_ylim())],
        }

    def _directions(self, point: complex) -> str:
        return self._move

    @traitlets.validate("value")
    def _as_complex(self, proposal: Any) -> tuple[complex, ...]:
        value = tuple(complex(point) for point in proposal.value)
        if not self._in_step:
            self._set_quietly("handles", [[z.real, z.imag, self._directions(z)] for z in value])
        return value

    @traitlets.observe("handles")
    def _follow_handles(self, change: Any) -> None:
        if not self._in_step:
            self._set_quietly("value", [complex(x, y) for x, y, _ in change.new])

    def _set_quietly(self, name: str, value: Any) -> None:
        self._in_step = True
        try:
            setattr(self, name, value)
        finally:
            self._in_step = False


class Roots(Points):
    """Poles or zeros of a real filter: a pair has one entry in `value`, and a real root one."""

    def __init__(
        self,
        label: str,
        value: Iterable[complex],
        panel: int,
        most: int | None,
        mirrors: Callable[[complex], Iterable[complex]] | None,
    ) -> None:
        self._mirrors = mirrors
        self.most = most
        super().__init__(value, panel, "xy", description=label, step=0.02, is_plane=True)
        if most:
            self._buttons = [
                self._button("+ pair", lambda: self._add(real=False)),
                self._button("+ real", lambda: self._add(real=True)),
                self._button("remove", self._remove),
            ]
            self.toolbar = widgets.HBox([widgets.Label(label), *self._buttons])
            self.toolbar.add_class("course-toolbar")
            self.observe(self._offer_buttons, "handles")
            self._offer_buttons()

    @property
    def argument(self) -> NDArray:
        """Every root: those that are dragged, and those that follow them."""
        every: list[complex] = []
        for x, y, directions in self.handles:
            z = complex(x, y)
            pair = [z, z.conjugate()] if directions == "xy" else [z]
            every.extend(self._mirrors(z) if self._mirrors else pair)
        return np.array(every, dtype=complex)

    def _directions(self, point: complex) -> str:
        return "xy" if point.imag or self._mirrors else "x"

    def _button(self, label: str, act: Callable[[], None]) -> widgets.Button:
        button = widgets.Button(description=label)
        button.on_click(lambda _: act())
        return button

    def _add(self, *, real: bool) -> None:
        places = [complex(z.real) if real else z for z in _NEW_PLACES]
        z = max(places, key=lambda place: min((abs(place - v) for v in self.value), default=0))
        self.handles = [*self.handles, [z.real, z.imag, self._directions(z)]]

    def _remove(self) -> None:
        self.handles = self.handles[:-1]

    def _offer_buttons(self, _: Any = None) -> None:
        pair, real, remove = self._buttons
        pair.disabled = real.disabled = len(self.handles) >= (self.most or 0)
        remove.disabled = not self.handles


def points(
    label: str, value: Iterable[complex], *, panel: int = 0, move: str = "xy", step: float = 0.02
) -> Points:
    """Return handles to drag on a panel with fixed, linear limits. Draw the points yourself.

    Parameters
    ----------
    value : where they start, each as x + jy. The drawing function gets such a tuple.
    panel : which panel, counting from 0.
    move : "xy", or "x" or "y" for one direction only.
    step : how far an arrow key moves one, in the panel's units; with Shift, five times as far.
    """
    return Points(value, panel, move, description=label, step=step)


def roots(
    label: str,
    value: Iterable[complex],
    *,
    panel: int = 0,
    most: int | None = None,
    mirrors: Callable[[complex], Iterable[complex]] | None = None,
) -> Roots:
    """Return poles or zeros to drag on a plane. They snap to the real axis and the unit circle.

    The drawing function gets an array of all the roots. A complex one brings its conjugate, and a
    real one slides along the axis.

    Parameters
    ----------
    value : where they start; name one of each conjugate pair.
    panel : which panel, counting from 0. Give that plane a fixed `reach`.
    most : if given, buttons add and remove roots, up to this many entries.
    mirrors : from one dragged point to its whole group, itself included, in place of the pair.
        The point may be exactly 0, real, or on the unit circle.

    Examples
    --------
    >>> roots("Poles", [0.5j, 0.9]).argument.tolist()
    [0.5j, -0.5j, (0.9+0j)]
    """
    return Roots(label, value, panel, most, mirrors)
