"""A lab: controls wired to a drawing function."""

import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from math import prod
from typing import Any

import ipywidgets as widgets
from numpy.typing import ArrayLike

from course import plots
from course._errors import CourseError
from course.labs._browser import Action, Frame, Screen, quick_png
from course.labs._controls import argument, put
from course.labs._lifetime import close_tree, close_when_cell_reruns
from course.labs._markup import readout_html, readout_markdown, split_quotation
from course.labs._points import Points
from course.labs._sound import wav
from course.plots._picture import DRAWING, HEIGHT, Picture
from course.plots._sheet import sheet

_DENSEST = 2
_ERRORS_KEPT = 100


class Lab(widgets.VBox):
    """Controls, a picture that follows them, and readouts. It displays itself.

    Each change is drawn at once. The browser holds back all but the newest value of a control
    until that frame is done, so a fast drag leaves no backlog.

    Parameters
    ----------
    draw : takes each panel's Axes in order, then each control's value by name, and draws the whole
        picture with `course.plots`. It may return readouts, as one string or several. If it raises
        `CourseError`, the message is shown, and fills the panels that are still empty.
    controls : name to control.
    alt : what the picture shows, for a reader who cannot see it.
    panels, widths, heights, height : as for `course.plots.figure`.
    sounds : button label to a function that returns (samples, fs).
    downloads : button label to a function that returns (file name, text or bytes).
        Both are called only on a click, with the values of those controls that they name.

    Attributes
    ----------
    controls : name to ipywidget.
    figure : the Matplotlib figure.
    errors : the exceptions that callbacks met, other than `CourseError`; each was shown in the lab.
    readouts : the lines under the picture.
    explanation : why there is no picture for this position, or for part of it; usually empty.
    image : the `ipywidgets.Image` that holds the current frame.

    Examples
    --------
    >>> from course import labs, plots
    >>> def draw(ax, *, a):
    ...     plots.stems(ax, range(10), [a**n for n in range(10)])
    ...     return f"The samples add up to {1 / (1 - a):.3g}"
    >>> lab = Lab(draw, {"a": labs.slider("a", 0.5, 0, 0.9, 0.1)}, alt="The sequence a to the n")
    >>> lab.controls["a"].value = 0.8
    >>> lab.readouts
    ('The samples add up to 5',)
    """

    def __init__(
        self,
        draw: Callable[..., str | Iterable[str] | None],
        controls: Mapping[str, widgets.Widget],
        *,
        alt: str,
        panels: int | str = 1,
        widths: Sequence[float] | None = None,
        heights: Sequence[float] | None = None,
        height: int = HEIGHT,
        sounds: Mapping[str, Callable[..., tuple[ArrayLike, float]]] | None = None,
        downloads: Mapping[str, Callable[..., tuple[str, str | bytes]]] | None = None,
    ) -> None:
        self.controls = dict(controls)
        self.errors: list[Exception] = []
        self.readouts: tuple[str, ...] = ()
        self.explanation = ""
        self.image = Frame(alt=alt)
        self._draw = draw
        self._new_picture = partial(
            Picture, alt, panels, widths=widths, heights=heights, height=height
        )
        self._picture = self._new_picture()
        self.figure = self._picture.figure
        self._screen = Screen().add_class("course-overlay")
        self._text = widgets.HTML()
        self._followers: list[tuple[widgets.Widget, Callable[[Any], None]]] = []
        self._held = False
        self._actions = [
            Action(partial(self._make, make, is_sound), description=label, is_sound=is_sound)
            for is_sound, makers in ((True, sounds), (False, downloads))
            for label, make in (makers or {}).items()
        ]
        super().__init__(self._parts())
        self.add_class("course-lab")
        self._redraw()
        for control in self.controls.values():
            control.observe(self._changed, "value")
        self._screen.observe(self._changed, "density")
        close_when_cell_reruns(self)

    def set(self, **values: Any) -> "Lab":
        """Move several controls, draw once, and return the lab."""
        if unknown := values.keys() - self.controls.keys():
            raise CourseError(
                f"This lab has no control {min(unknown)!r}. It has: {', '.join(self.controls)}."
            )
        with self._one_frame():
            for name, value in values.items():
                put(self.controls[name], value, name)
        return self

    def when(self, name: str, follow: Callable[[Any], None]) -> "Lab":
        """Call `follow(value)` now and whenever that control changes, to adjust other controls.

        One frame is drawn afterwards. Returns the lab.
        """
        self._followers.append((self.controls[name], follow))
        self._changed({"owner": self.controls[name]})
        return self

    def close(self) -> None:
        """Remove the lab and free its figure. Running its cell again does this for you."""
        if getattr(self, "comm", None) is not None:
            self._held = True
            close_tree(self)
            self._picture._backgrounds.clear()
        super().close()

    def _parts(self) -> list[widgets.Widget]:
        controls = self.controls.values()
        dragged = [control for control in controls if isinstance(control, Points)]
        listed = [c.toolbar if isinstance(c, Points) else c for c in controls]
        groups = {
            "course-controls": [control for control in listed if control is not None],
            "course-picture": [self.image, self._screen, *dragged],
            "course-actions": self._actions,
        }
        boxes = [widgets.Box(group).add_class(name) for name, group in groups.items() if group]
        return [*boxes, self._text]

    def _arguments(self) -> dict[str, Any]:
        return {name: argument(control) for name, control in self.controls.items()}

    @contextmanager
    def _one_frame(self) -> Iterator[None]:
        with DRAWING:
            was_held, self._held = self._held, True
            try:
                yield
            finally:
                self._held = was_held
                if not was_held:
                    self._redraw()

    def _changed(self, change: Mapping[str, Any]) -> None:
        problem = ""
        with self._one_frame():
            try:
                for control, follow in self._followers:
                    if control is change["owner"]:
                        follow(argument(control))
            except Exception as error:
                problem = self._describe(error)
        if problem:
            self._say(problem)

    def _redraw(self) -> None:
        scale = min(max(self._screen.density, 1), _DENSEST)
        with DRAWING:
            try:
                problem = self._compose()
                frame = quick_png(self._picture.pixels(scale))
            except Exception as error:
                problem = self._describe(error)
                self._picture.clear()
                self._explain_empty_panels(problem)
                frame = quick_png(self._picture.pixels(scale))
            self.image.value = frame
            self._say(problem)
            in_panels = (sheet(ax).explanation for ax in self._picture.axes)
            self.explanation = problem or " ".join(dict.fromkeys(filter(None, in_panels)))
            for control in self.controls.values():
                if isinstance(control, Points):
                    ax = self._picture.axes[control.panel]
                    if not sheet(ax).explanation:
                        control.place_over(ax)

    def _compose(self) -> str:
        """Run the drawing function, and return its reason for stopping, if it gave one."""
        self._picture.clear()
        self.readouts = ()
        try:
            said = self._draw(*self._picture.axes, **self._arguments())
            self.readouts = (said,) if isinstance(said, str) else tuple(said or ())
        except CourseError as error:
            self._explain_empty_panels(str(error))
            return str(error)
        return ""

    def _explain_empty_panels(self, message: str) -> None:
        words, _ = split_quotation(message)
        empty = [ax for ax in self._picture.axes if sheet(ax).is_empty]
        largest = max(empty, key=lambda ax: prod(ax.get_position(True).size), default=None)
        for ax in empty:
            plots.explain(ax, words if ax is largest else "Nothing to draw here.")

    def _describe(self, error: Exception) -> str:
        if isinstance(error, CourseError):
            return str(error)
        self.errors.append(error)
        del self.errors[:-_ERRORS_KEPT]
        return f"This lab met a fault of its own, not yours: {type(error).__name__}: {error}"

    def _say(self, problem: str) -> None:
        self.explanation = problem
        self._text.value = readout_html(self.readouts, problem)

    def _make(self, make: Callable[..., Any], is_sound: bool) -> tuple[str, bytes] | None:
        wanted = inspect.signature(make).parameters
        takes_all = any(p.kind is p.VAR_KEYWORD for p in wanted.values())
        try:
            made = make(**{k: v for k, v in self._arguments().items() if takes_all or k in wanted})
            name, content = ("sound.wav", wav(*made)) if is_sound else made
            return name, content.encode("utf-8") if isinstance(content, str) else content
        except Exception as error:
            self._say(self._describe(error))
            return None

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        still, metadata = self._picture._repr_mimebundle_()
        readouts = readout_markdown(self.readouts)
        metadata["course"] = {"readouts": readouts, "errors": list(map(repr, self.errors))}
        return {**super()._repr_mimebundle_(**kwargs), **still}, metadata

    def __repr__(self) -> str:
        return f"<Lab with controls {', '.join(self.controls)}>"
