"""An analog specification whose two edges may be stated in hertz."""

from math import pi
from typing import Any

from course.dsp.filters import Spec
from course.dsp.steps import Step, Steps
from course.dsp.steps._latex import number
from course.problems import Kind, quantity


class EdgesInUnits(Kind):
    """A kind adds the five givens below, with `unit` as "rad/s" or "Hz"."""

    passband: Any
    stopband: Any
    ripple_db: Any
    attenuation_db: Any
    unit: Any

    @quantity
    def radians(self) -> float:
        """How many rad/s make one of the statement's units."""
        return 2 * pi if self.unit == "Hz" else 1

    @quantity
    def spec(self) -> Spec:
        edges = self.radians * self.passband, self.radians * self.stopband
        return Spec(*edges, self.ripple_db, self.attenuation_db, analog=True)

    def conversion(self) -> Steps:
        """Return the step from hertz to rad/s, if the statement calls for it."""
        convert = Step(
            "Turn the edges into rad/s.",
            r"\Omega = 2\pi f",
            rf"\Omega_p = 2\pi \cdot {number(self.passband)} = {number(self.spec.passband)}, "
            rf"\quad \Omega_s = 2\pi \cdot {number(self.stopband)} = " + number(self.spec.stopband),
        )
        return Steps([convert] if self.unit == "Hz" else [])
