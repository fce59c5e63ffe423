"""Positions to put a lab's controls in, and what must hold in each."""

import ipywidgets as widgets
import numpy as np
from matplotlib.text import Text

from course.labs._points import Points
from course.labs._upload import Upload


def ends(control):
    """Return the extreme values of a control: for a menu, all of them."""
    if isinstance(control, Points):
        left, right, bottom, top = control.view["limits"]
        places = [complex(left, bottom), complex(right, top)]
        if control.is_plane:
            places += [0, 1, -1, 1j]
        return [_moved(control, [place] * len(control.value)) for place in places]
    if isinstance(control, widgets.FloatLogSlider):
        return [control.base**control.min, control.base**control.max]
    if isinstance(control, widgets.Combobox):
        return [*control.options, "", "?<b>$"]
    if isinstance(control, widgets.Checkbox):
        return [False, True]
    if isinstance(control, Upload):
        return []
    if hasattr(control, "options"):
        return list(control._options_values)
    return [control.min, control.max]


def anywhere(control, rng):
    """Return a value that a student could give a control."""
    if isinstance(control, Points):
        left, right, bottom, top = control.view["limits"]
        count = len(control.value)
        return _moved(
            control, rng.uniform(left, right, count) + 1j * rng.uniform(bottom, top, count)
        )
    extremes = ends(control) or [control.value]
    if not hasattr(control, "step") or rng.random() < 0.25:
        return extremes[rng.integers(len(extremes))]
    steps = int(rng.integers(round((control.max - control.min) / control.step) + 1))
    value = control.min + steps * control.step
    return control.base**value if isinstance(control, widgets.FloatLogSlider) else value


def _moved(control, places):
    """Return the places, as far as each handle is free to go there."""
    return [
        complex(place.real if "x" in free else x, place.imag if "y" in free else y)
        for (x, y, free), place in zip(control.handles, places, strict=True)
    ]


def position(lab):
    """Return where the controls are, for a failure message."""
    return {name: control.value for name, control in lab.controls.items()}


def assert_true_picture(lab):
    """No fault; and each panel holds an explanation, or marks that all lie within its axes."""
    if lab.errors:
        raise AssertionError(f"The lab failed at {position(lab)}") from lab.errors[0]
    for number, ax in enumerate(lab.figure.axes):
        where = f"panel {number}, at {position(lab)}"
        assert ax.has_data() or ax.texts, f"Blank {where}"
        for line in ax.lines:
            points = (line.get_transform() - ax.transAxes).transform(line.get_xydata())
            points = points[np.isfinite(points).all(axis=1)]
            assert np.all(np.abs(points - 0.5) <= 0.502), f"A curve leaves {where}"
    said = " ".join(lab.readouts).split()
    assert not {"nan", "-nan", "+nan"} & set(said), f"NaN in {lab.readouts}, at {position(lab)}"


def assert_words_fit(figure):
    """No title, axis label or legend runs off the figure."""
    words = [
        t for ax in figure.axes for t in (ax.title, ax.xaxis.label, ax.yaxis.label) if ax.axison
    ]
    for artist in [*words, *figure.legends]:
        if not isinstance(artist, Text) or artist.get_text():
            box = artist.get_tightbbox()
            room = figure.bbox.padded(2)
            assert room.contains(box.x0, box.y0) and room.contains(box.x1, box.y1), f"Cut: {artist}"
