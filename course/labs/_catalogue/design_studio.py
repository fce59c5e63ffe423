"""From a signal to a filter that can be taken elsewhere."""

import re
from collections.abc import Callable
from functools import lru_cache, partial
from itertools import pairwise
from math import log10
from typing import Any

import ipywidgets as widgets
from matplotlib.axes import Axes
from numpy.typing import NDArray

from course import labs
from course._errors import CourseError
from course.dsp import export
from course.dsp.comparison import METHODS, Candidate, candidate
from course.dsp.comparison._methods import failure, forecast, measured, three_figures
from course.dsp.filters import Spec
from course.labs._catalogue import _studio_views as views
from course.labs._catalogue._studio_source import (
    AT_PATH,
    BUILT_IN,
    UPLOADED,
    Recording,
    Source,
    read,
)
from course.labs._sound import MAX_SECONDS
from course.plots.studio import in_time, table

_BANDS = {"Band-pass": "sPPs", "Low-pass": "--Ps", "High-pass": "sP--", "Band-stop": "PssP"}
_EDGES = {"edge1": 180, "edge2": 350, "edge3": 1650, "edge4": 2500}
_VIEWS = {
    "Near the edges": views.edges,
    "Passband": views.passband,
    "Delay": views.delay,
    "Waveform": views.waveform,
}
_SHORTEST_SOUND = 0.05


def design_studio() -> labs.Lab:
    """Load a signal, specify a filter, compare every method, listen, and export."""
    controls = _source_controls() | _design_controls()
    studio = _Studio(controls)
    lab = labs.Lab(
        studio.draw,
        controls,
        alt="A signal and its filter, beside a table of every method's cost and delay",
        panels=2,
        widths=(5, 4),
        height=292,
        sounds={"Before": studio.before, "After": studio.after},
        downloads={
            "SciPy": partial(studio.exported, "designed_filter.py", export.to_python),
            "C header": partial(studio.exported, "designed_filter.h", export.to_c),
            "CSV": partial(studio.exported, "designed_filter.csv", lambda H, fs: export.to_csv(H)),
        },
    )
    with lab._one_frame():
        lab.when("upload", studio.follow_upload)
        lab.when("path", studio.follow_path)
        for name in Source._fields:
            lab.when(name, lambda _: studio.fit_edges())
        lab.when("band", studio.label_edges)
    return lab.add_class("course-studio")


def _source_controls() -> dict[str, widgets.Widget]:
    controls = {
        "signal": labs.choice("Signal", [*BUILT_IN, UPLOADED, AT_PATH]),
        "upload": labs.upload("Upload", ".wav,.csv,.tsv,.txt,.dat"),
        "path": labs.entry("Path", ""),
        "fs": labs.entry("fs", "", ["8000", "16000", "44100"]),
        "channel": labs.entry("Channel", ""),
        "decimal": widgets.Dropdown(
            options=[("auto", ""), ("1.5", "."), ("1,5", ",")], description="Decimal"
        ),
    }
    for name, hint in {"path": "WAV or CSV", "fs": "auto (Hz)", "channel": "auto"}.items():
        controls[name].placeholder = hint
    for name, control in controls.items():
        control.add_class("course-upload" if name == "upload" else "course-source")
    controls["fs"].add_class("course-short")
    return controls


def _design_controls() -> dict[str, widgets.Widget]:
    menus = {
        "band": labs.choice("Band", _BANDS),
        "method": labs.choice("Method", {title: name for name, title in METHODS.items()}),
        "view": labs.choice("View", ["Spectrum", *_VIEWS]),
    }
    edges = {name: labs.log_slider("", hz, 4, 4000) for name, hz in _EDGES.items()}
    for edge in edges.values():
        edge.step = 0.0004  # The browser snaps to steps, and these keep any three figures typed.
        edge.add_class("course-fine")
    return {
        **{name: menu.add_class("course-third") for name, menu in menus.items()},
        **edges,
        "ripple": labs.slider("Ripple A_p (dB)", 1.0, 0.05, 3, 0.05),
        "attenuation": labs.slider("Attenuation A_s (dB)", 40, 10, 100),
    }


class _Studio:
    """The lab's drawing, sounds and files. It keeps the last signal read and the last design."""

    def __init__(self, controls: dict[str, widgets.Widget]) -> None:
        self._controls = controls
        self._read = lru_cache(maxsize=1)(read)
        self._forecast = lru_cache(maxsize=len(METHODS))(forecast)
        self._design = lru_cache(maxsize=len(METHODS))(_attempt)
        self._nyquist = 4000.0

    def follow_upload(self, file: tuple[str, bytes | None] | None) -> None:
        """Turn to a file when one arrives."""
        if file:
            self._controls["signal"].value = UPLOADED

    def follow_path(self, path: str) -> None:
        """Turn to a path when one is typed, and back to the first signal when it is cleared."""
        menu = self._controls["signal"]
        if path.strip():
            menu.value = AT_PATH
        elif menu.value == AT_PATH:
            menu.index = 0

    def fit_edges(self) -> None:
        """Give the sliders a new signal's range. Edges that do not all fit are scaled to it."""
        recording = self._read(Source(*(self._controls[name].value for name in Source._fields)))
        if isinstance(recording, str) or recording.span[1] == self._nyquist:
            return
        low, high = recording.span
        sliders = [self._controls[name] for name in _EDGES]
        edges = [slider.value for slider in sliders]
        if not all(low <= edge < high for edge in edges):
            edges = [hz * high / 4000 for hz in _EDGES.values()]
        for slider, edge in zip(sliders, edges, strict=True):
            with slider.hold_sync():
                slider.min, slider.max = min(slider.min, log10(low)), max(slider.max, log10(high))
                slider.value = edge
                slider.min, slider.max = log10(low), log10(high)
                # In any other order, the browser would clamp the new value to the old range.
                slider.send_state(["min", "max", "value"])
        self._nyquist = high

    def label_edges(self, band: str) -> None:
        """Name each slider for the edge that it now is."""
        for i, (name, role) in enumerate(zip(_EDGES, band, strict=True)):
            words = f"{'Pass' if role == 'P' else 'Stop'} {'from' if i % 2 else 'up to'} (Hz)"
            self._controls[name].description = "Not used" if role == "-" else words
            self._controls[name].disabled = role == "-"

    def draw(self, ax: Axes, beside: Axes, *, view: str, method: str, **values: Any) -> list[str]:
        """Draw as much as the controls allow, and then say what stands in the way."""
        recording = self._recording(values)
        try:
            spec = _spec(recording.signal.fs, values)
        except CourseError:
            views.spectrum(ax, recording, None, None)
            raise
        made = self._design(spec, method)
        chosen = failure(spec, method) if isinstance(made, str) else measured(made)
        rows = [chosen if name == method else self._forecast(spec, name) for name in METHODS]
        table(beside, rows, method, recording.signal.fs)
        if isinstance(made, str):
            views.spectrum(ax, recording, spec, None)
            raise CourseError(made)
        if view in _VIEWS:
            _VIEWS[view](ax, recording, made)
        else:
            views.spectrum(ax, recording, spec, made)
        return _readouts(recording, made)

    def before(self, **values: Any) -> tuple[NDArray, float]:
        """Return as much of the signal as a player takes."""
        recording = self._recording(values)
        signal = recording.signal
        if signal.duration < _SHORTEST_SOUND:
            raise CourseError(
                f"This signal lasts {signal.duration:.3g} s, which is too short to hear. "
                "Choose the Waveform view instead."
            )
        return signal.samples[: int(MAX_SECONDS * signal.fs) + 1] / recording.full_scale, signal.fs

    def after(self, **values: Any) -> tuple[NDArray, float]:
        """Return the same stretch, filtered."""
        x, fs = self.before(**values)
        return self._chosen(values).digital.filter(x), fs

    def exported(self, name: str, write: Callable[..., str], **values: Any) -> tuple[str, str]:
        """Return a file's name, and the filter as its text."""
        made = self._chosen(values)
        return name, write(made.digital, fs=made.spec.fs)

    def _recording(self, values: dict[str, Any]) -> Recording:
        recording = self._read(Source(*(values[name] for name in Source._fields)))
        if isinstance(recording, str):
            raise CourseError(recording)
        return recording

    def _chosen(self, values: dict[str, Any]) -> Candidate:
        made = self._design(_spec(self._recording(values).signal.fs, values), values["method"])
        if isinstance(made, str):
            raise CourseError(made)
        return made


def _spec(fs: float, values: dict[str, Any]) -> Spec:
    """Return the specification, with each edge as its slider shows it: to three figures."""
    roles = zip(values["band"], _EDGES, strict=True)
    edges = [(role, float(f"{values[name]:.3g}")) for role, name in roles if role != "-"]
    for (_, low), (_, high) in pairwise(edges):
        if low >= high:
            raise CourseError(
                f"The edges must rise from each slider to the next, but {low:g} Hz is followed by "
                f"{high:g} Hz. Move one of the two."
            )
    passband, stopband = ([hz for role, hz in edges if role == kind] for kind in "Ps")
    bands = (band[0] if len(band) == 1 else (band[0], band[1]) for band in (passband, stopband))
    return Spec(next(bands), next(bands), values["ripple"], values["attenuation"], fs=fs)


def _attempt(spec: Spec, method: str) -> Candidate | str:
    try:
        return candidate(spec, method)
    except CourseError as error:
        # The cure that the library offers is a line of code, which is of no use among sliders.
        cause = re.split(r"(?<=\.) (?=Use |Widen )", str(error))[0]
        return f"{cause} Choose another method, or ask for less."


def _readouts(recording: Recording, made: Candidate) -> list[str]:
    signal, check = recording.signal, made.check
    ends = dict.fromkeys(three_figures(in_time(d, signal.fs)) for d in made.delay)
    verdict = f"{'✓' if check.met else '✗'} **{made.verdict}**"
    return [
        f"{verdict}: passband **{-check.ripple_db:z.2f}** to **{check.peak_db:+z.2f} dB**, "
        f"stopband **{check.attenuation_db:.2f} dB** down".replace("-", "−"),
        f"Delay **{' to '.join(ends)} ms**",
        f"**{measured(made).multipliers * signal.fs:,.9g}** multiplications a second",
        f"{signal.name}: {signal.duration:.4g} s at {signal.fs:g} Hz",
        *recording.notes,
    ]
