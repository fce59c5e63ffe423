"""Each method's design for one specification, with what it costs to run and how late it is."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from course._errors import CourseError
from course.dsp.filters import Check, DigitalFilter, Spec, _input
from course.dsp.fir import MAX_LENGTH, WINDOWS, design_fir
from course.dsp.fir._search import estimate, needed_db
from course.dsp.iir import MAX_SAMPLED_POLES, analog_spec, design_iir, minimum_order
from course.dsp.steps import Table
from course.dsp.structures import Cost, realize

METHODS: Mapping[str, str] = MappingProxyType(
    {
        "butterworth": "Butterworth",
        "chebyshev1": "Chebyshev I",
        "chebyshev2": "Chebyshev II",
        "elliptic": "Elliptic",
        "butterworth_impulse": "Butterworth, impulse",
        "chebyshev1_impulse": "Chebyshev I, impulse",
        **{name: f"{name.capitalize()} FIR" for name in WINDOWS},
    }
)

_IMPULSE = "_impulse"
_DELAY_POINTS = 256
_BLUR = 1e-14


@dataclass(frozen=True)
class Candidate:
    """One method's filter for a specification.

    Attributes
    ----------
    spec : the specification.
    method : a key of `METHODS`.
    digital : the filter.
    """

    spec: Spec
    method: str
    digital: DigitalFilter

    @cached_property
    def check(self) -> Check:
        """The filter measured against the specification."""
        return self.spec.check(self.digital)

    @property
    def verdict(self) -> str:
        """Either "Met", or by how much the specification is missed."""
        shortfall = -min(self.check.passband_margin_db, self.check.stopband_margin_db)
        if not self.check.stable:
            return "Unstable"
        return "Met" if self.check.met else f"Missed by {three_figures(shortfall)} dB"

    @cached_property
    def cost(self) -> Cost:
        """The parts for one output sample: in the folded form if it is FIR, else as a cascade."""
        return realize(self.digital, "linear_phase" if self.method in WINDOWS else "cascade").cost

    @cached_property
    def delay(self) -> tuple[float, float]:
        """The least and the greatest group delay in the passband, in samples."""
        if self.method in WINDOWS:
            return ((len(self.digital.b) - 1) / 2,) * 2
        # The delay changes fastest near a band's edges, so the points are closest there.
        spread = np.sin(np.linspace(0, np.pi / 2, _DELAY_POINTS)) ** 2
        w = np.concatenate([low + (high - low) * spread for low, high in self.spec.pass_intervals])
        delays = self.digital.group_delay(w)
        return float(np.nanmin(delays)), float(np.nanmax(delays))


def candidate(spec: Spec, method: str) -> Candidate:
    """Design for `spec` by one of `METHODS`, or raise `CourseError` with the reason it cannot.

    A family's name alone means the bilinear map, and "_impulse" after it impulse invariance.

    >>> spec = Spec(1600, 2500, ripple_db=1, attenuation_db=40, fs=8000)
    >>> candidate(spec, "elliptic").cost
    Cost(delays=4, multipliers=7, adders=8)
    """
    method = _input.choice(method, "The method", METHODS)
    _require_digital(spec)
    if method in WINDOWS:
        return Candidate(spec, method, design_fir(spec, method).digital)
    mapping = "impulse_invariance" if method.endswith(_IMPULSE) else "bilinear"
    H = design_iir(spec, method.removesuffix(_IMPULSE), mapping).filter
    assert isinstance(H, DigitalFilter)
    return Candidate(spec, method, H)


def _require_digital(spec: Spec) -> None:
    if not isinstance(spec, Spec) or spec.analog:
        raise CourseError("Give a digital specification, such as Spec(1600, 2500, 1, 40, fs=8000).")


class Row(NamedTuple):
    """One line of a comparison. `delay` is the greatest, in samples. A `reason` means no filter."""

    method: str
    order: int = 0
    multipliers: int = 0
    delay: float | None = None
    estimated: bool = False
    reason: str = ""


def measured(made: Candidate) -> Row:
    """Return the line of a filter that has been designed."""
    H, method = made.digital, made.method
    bilinear = method not in WINDOWS and not method.endswith(_IMPULSE)
    multipliers = _classical_multipliers(H) if bilinear else made.cost.multipliers
    # A window's end taps may be 0. They still count towards the length, and so towards the delay.
    order = len(H.b) - 1 if method in WINDOWS else H.order
    return Row(method, order, multipliers, made.delay[1])


def _classical_multipliers(H: DigitalFilter) -> int:
    """Count a bilinear design's cascade from its roots, many times faster than building it.

    Its real zeros are all 1 or -1 and it has at most two real poles, so no pairing is in doubt.
    """
    gains = [H.gain]
    for roots in (H.zeros, H.poles):
        real, upper = sorted(roots[roots.imag == 0].real), roots[roots.imag > 0]
        pairs = [
            *zip_longest(real[::2], real[1::2], fillvalue=0),
            *zip(upper, upper.conj(), strict=True),
        ]
        gains += [c for p, q in pairs for c in (p + q, p * q) if abs(c) > _BLUR]
    return int(sum(abs(abs(c) - 1) > _BLUR for c in gains))


def failure(spec: Spec, method: str) -> Row:
    """Return the line of a method that gave no filter."""
    return Row(method, reason=forecast(spec, method).reason or "none was found")


def forecast(spec: Spec, method: str) -> Row:
    """Return a method's line at once: from a formula, wherever designing it could be slow."""
    if method in WINDOWS:
        return _fir_forecast(spec, method)
    if method.endswith(_IMPULSE) and spec.band in ("highpass", "bandstop"):
        return Row(method, reason="would alias")
    try:
        if not method.endswith(_IMPULSE):
            return measured(candidate(spec, method))
        analog = analog_spec(spec, "impulse_invariance")
        poles = minimum_order(analog, method.removesuffix(_IMPULSE)).order * len(spec.pass_edges)
    except CourseError:
        return Row(method, reason="too many poles")
    if poles > MAX_SAMPLED_POLES:
        return Row(method, reason="too many poles")
    return Row(method, poles, 2 * poles - 1, estimated=True)


def _fir_forecast(spec: Spec, method: str) -> Row:
    window = WINDOWS[method]
    if window.usual and window.usual.attenuation_db < needed_db(spec):
        return Row(method, reason=f"rated only {window.usual.attenuation_db:g} dB")
    length = max(estimate(spec, window)[1], 1)
    if length > MAX_LENGTH:
        return Row(method, reason="too many taps")
    return Row(method, length - 1, (length + 1) // 2, (length - 1) / 2, estimated=True)


def compare(spec: Spec) -> Table:
    """Design for `spec` by every method, and return a table of cost, delay and verdict.

    Multipliers are counted for a cascade, or the folded form of an FIR filter. The delay is the
    group delay across the passband: in ms if `spec` has a sample rate, and otherwise in samples.

    >>> compare(Spec(1600, 2500, ripple_db=1, attenuation_db=40, fs=8000)).rows[0][:3]
    ('Butterworth', '8', '13')
    """
    _require_digital(spec)
    unit = "ms" if spec.fs else "samples"
    header = ["Method", "Order", "Multipliers", f"Passband delay ({unit})", "Specification"]
    return Table(header, [[title, *_cells(spec, method)] for method, title in METHODS.items()])


def _cells(spec: Spec, method: str) -> list[str]:
    try:
        made = candidate(spec, method)
    except CourseError:
        return ["", "", "", f"No design: {failure(spec, method).reason}"]
    scale = 1000 / spec.fs if spec.fs else 1
    delays = dict.fromkeys(three_figures(delay * scale) for delay in made.delay)
    row = measured(made)
    return [str(row.order), str(row.multipliers), " to ".join(delays), made.verdict]


def three_figures(value: float) -> str:
    """Return a number to three significant figures, without an exponent."""
    return np.format_float_positional(value, 3, fractional=False, trim="-")
