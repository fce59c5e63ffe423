"""Whether a sampled filter still meets the specification that its analog parent met."""

from math import ceil, floor, pi

import numpy as np

from course._errors import CourseError
from course.dsp.filters import AnalogFilter, DigitalFilter, Spec
from course.dsp.iir import butterworth, discretize
from course.dsp.steps import Step
from course.dsp.steps._latex import aligned, number
from course.marking import Choice, Number
from course.problems import Dice, Given, Kind, mistake, part, quantity
from course.problems._iir.lowpass import BUTTERWORTH

_LOSS = Number("dB", absolute=0.01)
_BANDS = Choice(["neither", "passband", "stopband", "both"], {"none": "neither", "met": "neither"})


def _missed(passband: bool, stopband: bool) -> str:
    return _BANDS.options[int(passband) + 2 * int(stopband)]


class Aliasing(Kind):
    name, title = "impulse-aliasing", "Does it meet its specification?"

    #: The edges are multiples of π rad/sample; the analog cutoff is in rad/s, with T = 1.
    passband = Given.number(0.05, 0.9)
    stopband = Given.number(0.1, 0.99)
    ripple_db = Given.number(0.1, 10)
    attenuation_db = Given.number(1, 100)
    cutoff = Given.number(0.3, 3)

    def draw(self, rng: Dice) -> dict:
        passband, stopband = rng.choice([0.2, 0.25, 0.3]), rng.step(0.55, 0.75, 0.05)
        cutoff = round(passband * pi * rng.step(1.1, 1.3, 0.05), 2)
        near, far = -butterworth(2, cutoff).magnitude_db([passband * pi, stopband * pi])
        return {
            "passband": passband,
            "stopband": stopband,
            "ripple_db": (ceil(10 * near) + rng.choice([0, 5])) / 10,
            "attenuation_db": floor(far) - rng.choice([0, 3]),
            "cutoff": cutoff,
        }

    def check(self) -> None:
        if self.stopband <= self.passband:
            raise CourseError("This is a low-pass filter: put stopband above passband.")
        near, far = self.analog_losses
        if near > self.ripple_db or far < self.attenuation_db:
            raise CourseError("The analog filter must meet the specification. Relax the losses.")
        check = self.spec.check(self.digital)
        if self.missed != _missed(check.passband_margin_db < 0, check.stopband_margin_db < 0):
            raise CourseError("The edges alone do not decide this case. Change the losses.")

    def vet(self) -> bool:
        margins = self.losses - [self.ripple_db, self.attenuation_db]
        return bool(abs(margins).min() > 0.06)

    def statement(self) -> str:
        return (
            f"A digital low-pass filter may lose at most {self.ripple_db:g} dB up to "
            rf"${self.passband:g}\pi$, and must lose at least {self.attenuation_db:g} dB from "
            rf"${self.stopband:g}\pi$ to $\pi$ rad/sample. With $T = 1$, the second-order "
            f"Butterworth filter whose cutoff is {self.cutoff:g} rad/s meets both demands, and "
            f"impulse invariance turns it into\n\n$$\n{self.digital.latex()}\n$$\n\n"
            "Find this digital filter's loss at each band edge. Does it meet the specification?"
        )

    @quantity
    def omegas(self) -> np.ndarray:
        return pi * np.array([self.passband, self.stopband])

    @quantity
    def spec(self) -> Spec:
        return Spec(self.passband * pi, self.stopband * pi, self.ripple_db, self.attenuation_db)

    @quantity
    def analog(self) -> AnalogFilter:
        return butterworth(2, self.cutoff)

    @quantity
    def analog_losses(self) -> np.ndarray:
        return -self.analog.magnitude_db(self.omegas)

    @quantity
    def digital(self) -> DigitalFilter:
        """The sampled filter, as the statement prints it."""
        H = discretize(self.analog, 1, "impulse_invariance")
        return DigitalFilter(H.b.round(4), H.a.round(4))

    @quantity
    def losses(self) -> np.ndarray:
        return -self.digital.magnitude_db(self.omegas)

    @part(_LOSS, "the loss at the passband edge", marks=2)
    def passband_loss(self) -> float:
        return self.losses[0]

    @part(_LOSS, "the loss at the stopband edge", marks=2)
    def stopband_loss(self) -> float:
        return self.losses[1]

    @quantity
    def misses(self) -> tuple[bool, bool]:
        near, far = abs(self.passband_loss), abs(self.stopband_loss)
        return near > self.ripple_db, far < self.attenuation_db

    @part(_BANDS, "which band, if any, misses its demand")
    def missed(self) -> str:
        return _missed(*self.misses)

    @mistake("Aliasing")
    def analog_response_checked(self) -> dict:
        r"""That is the analog filter's loss. Sampling adds shifted copies of its response, so the
        digital filter's is different: evaluate $H(z)$ itself, at $z = e^{j\omega}$."""
        return {"losses": self.analog_losses}

    @mistake("The specification", lesson=BUTTERWORTH)
    def ten_for_twenty(self) -> dict:
        r"""You took $10\log_{10}$ of an amplitude gain. That is for ratios of power; for
        amplitudes, use $20\log_{10}$."""
        return {"losses": self.losses / 2}

    @mistake("The specification", lesson=BUTTERWORTH)
    def gain_for_attenuation(self) -> dict:
        """That is a gain in decibels. The loss is its negative."""
        return {"losses": -self.losses}

    @mistake("When the design misses")
    def evaluated_at_j_omega(self) -> dict:
        r"""You put $z = j\omega$, as you would for $s$. A digital filter's frequency response lies
        on the unit circle, $z = e^{j\omega}$."""
        return {"losses": -20 * np.log10(abs(self.digital(1j * self.omegas)))}

    @mistake("The specification", lesson=BUTTERWORTH)
    def stopband_limit_reversed(self) -> dict:
        """Look again at the stopband. The passband's loss must stay below its limit, but the
        stopband's must stay above."""
        return {"misses": (self.misses[0], not self.misses[1])}

    def hints(self) -> list[str]:
        z = np.exp(-1j * self.omegas[0])
        return [
            "The analog filter's response is no guarantee here. Work from $H(z)$ alone.",
            r"Put $z^{-1} = \cos\omega - j\sin\omega$ at each edge. The numerator's size does not "
            r"depend on $\omega$, and the loss is $-20\log_{10}\lvert H\rvert$.",
            f"At the passband edge, $z^{{-1}} = {number(z, 4)}$ and "
            f"$z^{{-2}} = {number(z**2, 4)}$.",
        ]

    def _edge_step(self, band: str, omega: float, loss: float) -> Step:
        below = complex(np.polyval(self.digital.a[::-1], np.exp(-1j * omega)))
        gain = number(abs(self.digital.response(omega)))
        return Step(
            rf"Put $z = e^{{j{number(omega / pi)}\pi}}$, the {band} edge. The delay in the "
            "numerator has size 1.",
            worked=aligned(
                [
                    rf"\lvert H\rvert &= \frac{{{number(abs(self.digital.b[1]))}}}"
                    rf"{{\lvert {number(below)}\rvert}} = {gain}",
                    rf"A &= -20\log_{{10}}{gain} = {number(loss, 4)}\ \text{{dB}}",
                ]
            ),
        )

    def solution(self) -> list[Step]:
        near, far = (number(loss, 4) for loss in self.losses)
        signs = r">" if self.misses[0] else r"\le", r"<" if self.misses[1] else r"\ge"
        words = ["missed" if miss else "met" for miss in self.misses]
        before = " and ".join(f"${number(loss, 4)}$ dB" for loss in self.analog_losses)
        cure = (
            "Here the analog design had enough room to absorb it."
            if self.missed == "neither"
            else "A smaller $T$ would not help, since $T$ cancels in a design: leave more room by "
            "raising the order, or use the bilinear transform."
        )
        return [
            *map(self._edge_step, ("passband", "stopband"), self.omegas, self.losses),
            Step(
                f"Compare each loss with its limit. The analog filter loses {before} at these "
                f"edges, and the change is aliasing. {cure}",
                worked=aligned(
                    [
                        rf"{near} &{signs[0]} {self.ripple_db:g} && \text{{passband {words[0]}}}",
                        rf"{far} &{signs[1]} {self.attenuation_db:g} && "
                        rf"\text{{stopband {words[1]}}}",
                    ]
                ),
            ),
        ]
