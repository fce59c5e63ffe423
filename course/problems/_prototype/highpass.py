"""A whole analog high-pass design."""

import numpy as np

from course._errors import CourseError
from course.dsp.filters import AnalogFilter
from course.dsp.iir import design_iir, prototype_edge, transform
from course.dsp.steps import Steps
from course.dsp.steps._latex import number
from course.marking import Analog, Between, Integer, Meets, Number
from course.problems import Dice, Given, mistake, off_edge, part, quantity
from course.problems._iir.lowpass import BUTTERWORTH, FAMILY_NAMES, Built
from course.problems._iir.units import EdgesInUnits


class Highpass(Built, EdgesInUnits):
    name, title = "prototype-to-highpass", "Design a high-pass filter"

    passband = Given.number(1e-3, 1e9)
    stopband = Given.number(1e-3, 1e9)
    unit = Given.one_of("rad/s", "Hz").or_else("rad/s")

    def draw(self, rng: Dice) -> dict:
        stopband, family = rng.choice([2, 4, 10, 20, 40, 50, 100]), rng.choice(FAMILY_NAMES)
        ratios = [3, 3.5, 4, 5] if family == "butterworth" else [2, 2.5, 3, 4]
        return {
            "passband": round(stopband * rng.choice(ratios)),
            "stopband": stopband,
            "ripple_db": rng.choice([1, 1.5, 2]),
            "attenuation_db": rng.choice([15, 18, 20, 22, 25, 30]),
            "family": family,
            "unit": rng.choice(["rad/s", "rad/s", "Hz"]),
        }

    def check(self) -> None:
        if self.stopband >= self.passband:
            raise CourseError("This is a high-pass filter: put stopband below passband.")
        super().check()

    def vet(self) -> bool:
        return 2 <= self.order <= 3 and off_edge(self.exact_order)

    def statement(self) -> str:
        ripple = " that uses all the ripple allowed" * (self.family == "chebyshev1")
        return (
            f"An analog high-pass filter must lose at least {self.attenuation_db:g} dB up to "
            f"{self.stopband:g} {self.unit}, and at most {self.ripple_db:g} dB from "
            f"{self.passband:g} {self.unit} upwards. Its peak gain is 1. Design it from a "
            f"{FAMILY_NAMES[self.family]} low-pass prototype{ripple}, with its passband edge at "
            "1 rad/s. Take the lowest order, and any cutoff that meets both demands."
        )

    @part(Number("rad/s"), r"the prototype's stopband edge $\Omega_r$")
    def edge(self) -> float:
        return prototype_edge(self.spec).edge

    @quantity
    def edges(self) -> tuple[float, float]:
        # An inverted ratio gives a negative order, and whoever works on from it drops the sign.
        return 1.0, max(self.edge, 1 / self.edge)

    @part(Integer(), "the order $N$", marks=2)
    def order(self) -> int:
        return self.least_order

    @part(Number("rad/s"), lambda self: f"the prototype's {self.cutoff_meaning()}")
    def cutoff(self) -> Between:
        return self.cutoffs

    @quantity
    def prototype(self) -> AnalogFilter:
        poles = self.lowpass(self.cutoff).poles
        return AnalogFilter.from_zpk([], poles, self.dc_gain * abs(np.prod(poles)))

    @quantity
    def highpass(self) -> AnalogFilter:
        return transform(self.prototype, "highpass", self.spec.passband)

    @part(Analog(), "the high-pass filter $H(s)$", marks=3)
    def H(self) -> Meets:
        return Meets(self.spec, self.highpass, max_order=self.order)

    @mistake("High-pass")
    def ratio_inverted(self) -> dict:
        r"""You took $\Omega_s/\Omega_p$, as for a low-pass. The high-pass transformation turns
        the frequency axis over, and a prototype's stopband edge is always above 1."""
        return {"edge": 1 / self.edge}

    @mistake("The plan")
    def passband_edge_as_cutoff(self) -> dict | None:
        """That is the normalised Butterworth filter, which loses 3 dB at 1 rad/s. This prototype
        may lose only $A_p$ there, so solve for its cutoff from the loss allowed."""
        return {"cutoff": 1} if self.family == "butterworth" else None

    @mistake("The plan")
    def highpass_cutoff_given(self) -> dict:
        """That is the finished high-pass filter's cutoff. This part asks for the prototype's, on
        the scale where its passband edge is 1 rad/s."""
        return {"cutoff": self.spec.passband / self.cutoff, "highpass": self.highpass}

    @mistake("High-pass")
    def lowpass_substitution(self) -> dict:
        r"""You replaced $s$ by $s/\Omega_p$, which only moves the edge: your filter still passes
        DC. A high-pass needs $s$ below the line, so that low and high frequencies change places."""
        return {"highpass": transform(self.prototype, "lowpass", self.spec.passband)}

    @mistake("High-pass")
    def stopband_edge_substituted(self) -> dict:
        """You put the stopband edge into the substitution. The prototype's 1 rad/s is its passband
        edge, so it must land on the high-pass filter's passband edge."""
        return {"highpass": transform(self.prototype, "highpass", self.spec.stopband)}

    @mistake("High-pass")
    def zeros_at_origin_lost(self) -> dict:
        """Your denominator is right. To clear its fractions you multiplied by $s^N$, and the
        numerator must be multiplied too: those zeros at $s = 0$ are what block DC."""
        H = self.highpass
        return {"highpass": AnalogFilter.from_zpk([], H.poles, H.gain)}

    @mistake("The specification", lesson=BUTTERWORTH)
    def hz_for_rad_per_s(self) -> dict:
        r"""You put the edge into the substitution in hertz. The ratio of the edges is the same in
        any unit, but $s$ is in rad/s: $\Omega = 2\pi f$."""
        return {"radians": 1}

    def hints(self) -> list[str]:
        cutoff = r"\varepsilon^{-1/N}" if self.family == "butterworth" else "1"
        return [
            r"The substitution $s \to \Omega_p/s$ gives the high-pass, at $\Omega$, the "
            r"prototype's gain at $\Omega_p/\Omega$. Where does the stopband edge go?",
            rf"Design the prototype as any low-pass: ${self.order_formula()}$, and "
            rf"$\Omega_c = {cutoff}$ meets its passband exactly.",
            rf"Here $\varepsilon = {number(self.epsilon)}$ and $\lambda = {number(self.lambda_)}$. "
            rf"Once you have the prototype, replace $s$ by ${number(self.spec.passband)}/s$ and "
            "multiply above and below by $s^N$.",
        ]

    def solution(self) -> Steps:
        return self.conversion() + design_iir(self.spec, self.family).steps
