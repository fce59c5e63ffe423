"""A filter measured against a specification."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from math import inf, log10
from typing import TYPE_CHECKING

from course._errors import CourseError
from course.dsp.filters import _input
from course.dsp.filters._analog import AnalogFilter
from course.dsp.filters._digital import DigitalFilter
from course.dsp.filters._extremes import Gain
from course.dsp.steps import Step, Steps
from course.dsp.steps._display import Typeset
from course.dsp.steps._latex import aligned, number

if TYPE_CHECKING:
    from course.dsp.filters._spec import Spec

TOLERANCE_DB = 1e-6


@dataclass(frozen=True)
class Check(Typeset):
    """What `Spec.check` measured. It is true if the specification is met.

    Attributes
    ----------
    stable : whether the filter is stable.
    ripple_db, passband_frequency : the greatest loss in the passband, and where.
    peak_db, peak_frequency : the greatest gain in the passband, and where.
    attenuation_db, stopband_frequency : the least loss in the stopband, and where.
        Frequencies are in rad/sample, or rad/s for an analog filter.
    """

    spec: Spec
    stable: bool
    ripple_db: float
    passband_frequency: float
    peak_db: float
    peak_frequency: float
    attenuation_db: float
    stopband_frequency: float
    tolerance_db: float = TOLERANCE_DB

    @property
    def _ceiling_db(self) -> float:
        return _db(1 + self.spec.delta_p)

    @property
    def passband_margin_db(self) -> float:
        """How far the passband is inside the nearer of its two limits; negative if outside."""
        return min(self.spec.ripple_db - self.ripple_db, self._ceiling_db - self.peak_db)

    @property
    def stopband_margin_db(self) -> float:
        """How much more the stopband loses than it must; negative if it loses too little."""
        return self.attenuation_db - self.spec.attenuation_db

    @property
    def met(self) -> bool:
        """Whether the filter is stable and inside the limits of both bands."""
        margins = (self.passband_margin_db, self.stopband_margin_db)
        return self.stable and all(margin >= -self.tolerance_db for margin in margins)

    def __bool__(self) -> bool:
        return self.met

    @property
    def verdict(self) -> str:
        """One sentence in Markdown: met or missed, and by how much."""
        passband, stopband = self._say(self.passband_margin_db), self._say(self.stopband_margin_db)
        bands = f"the passband is {passband}, and the stopband is {stopband}"
        if not self.stable:
            return "The specification is **not met**: the filter is unstable."
        if self.met:
            return f"The specification is **met**: {bands}."
        too_high = self.peak_db > self._ceiling_db + self.tolerance_db
        cause = f" The passband gain is too high: ${number(self.peak_db, 3)}$ dB." * too_high
        return f"The specification is **not met**: {bands}.{cause}"

    def _say(self, margin: float) -> str:
        if abs(margin) <= self.tolerance_db:
            return "met exactly"
        size = f"${number(abs(margin), 3)}$ dB"
        return f"met with {size} to spare" if margin > 0 else f"missed by {size}"

    def markdown(self) -> str:
        """Return the verdict."""
        return self.verdict

    def _row(self, name: str, w: float, db: float, limit: float, sign: int) -> str:
        """Compare a gain in dB with its upper (`sign` 1) or lower (-1) limit."""
        holds = sign * (db - limit) <= self.tolerance_db
        relation = ((r"<", r"\ge"), (r">", r"\le"))[sign > 0][holds]
        digits = 5 if holds or number(db) != number(limit) else 9
        return (
            rf"\text{{{name}:}}\quad & {number(10 ** (db / 20))}\ \text{{at}}\ "
            rf"{self.spec._frequency(w)}, \quad {number(round(db, 9), digits)}\ \text{{dB}} "
            rf"{relation} {number(limit, digits)}\ \text{{dB}}"
        )

    @cached_property
    def steps(self) -> Steps:
        """The worst gain in each band beside its limit, and the verdict."""
        spec = self.spec
        rows = [
            self._row(
                "passband, lowest", self.passband_frequency, -self.ripple_db, -spec.ripple_db, -1
            ),
            self._row("passband, highest", self.peak_frequency, self.peak_db, self._ceiling_db, 1),
            self._row(
                "stopband, highest",
                self.stopband_frequency,
                -self.attenuation_db,
                -spec.attenuation_db,
                1,
            ),
        ]
        if self.peak_db <= self.tolerance_db:
            del rows[1]
        names = ["met", "ripple_db", "peak_db", "attenuation_db"]
        names += ["passband_margin_db", "stopband_margin_db"]
        step = Step(
            f"Check the worst gain in each band, not only the gain at its edges. {self.verdict}",
            r"1 - \delta_p \le |H| \le 1 + \delta_p\ \text{in the passband}, \qquad "
            r"|H| \le \delta_s\ \text{in the stopband}",
            aligned(rows),
            {name: getattr(self, name) for name in names},
        )
        return Steps([step])


def check(spec: Spec, H: AnalogFilter | DigitalFilter, tolerance_db: float) -> Check:
    """Measure `H` over every band of `spec`."""
    if not isinstance(H, AnalogFilter if spec.analog else DigitalFilter):
        kind, cure = (
            ("analog", "an AnalogFilter, such as design.analog")
            if spec.analog
            else ("digital", "a DigitalFilter, such as design.digital or DigitalFilter(b, a)")
        )
        raise CourseError(
            f"The specification is {kind}, and cannot be checked against "
            f"{'None' if H is None else 'this ' + type(H).__name__}. Give {cure}."
        )
    tolerance = abs(_input.real(tolerance_db, "The tolerance"))
    gain = Gain(H)
    low_at, low = gain.extreme(spec.pass_intervals, -1)
    high_at, high = gain.extreme(spec.pass_intervals, 1)
    leak_at, leak = gain.extreme(spec.stop_intervals, 1)
    return Check(
        spec, H.is_stable, -_db(low), low_at, _db(high), high_at, -_db(leak), leak_at, tolerance
    )


def _db(gain: float) -> float:
    return 20 * log10(gain) if gain else -inf
