"""Counting delays, multipliers and adders."""

import numpy as np

from course.dsp.filters import DigitalFilter
from course.dsp.steps import Step
from course.dsp.structures import Cost, realize
from course.marking import Either, Integer
from course.problems import Dice, Given, mistake, part, quantity
from course.problems._structure.system import FromCoefficients, displayed, multiplied

_FORWARD = [0, 1, -1, 0.2, -0.3, 0.4, 0.5, -0.6, 0.7, 1.5]
_FEEDBACK = [-0.3, -0.2, -0.1, 0.1, 0.2, 0.3]


class CountTheCost(FromCoefficients):
    name, title = "structure-cost", "Count the cost"

    fir_length = Given.integer(3, 201)

    def draw(self, rng: Dice) -> dict:
        a = [1, *(rng.choice([0, *_FEEDBACK]) for _ in range(rng.integer(1, 3)))]
        return {
            "b": multiplied(rng.sample(_FORWARD, rng.integer(3, 5))),
            "a": [*a, rng.choice(_FEEDBACK)],
            "fir_length": rng.integer(15, 41),
        }

    def vet(self) -> bool:
        return self.system.is_stable and not {0, 1, -1}.isdisjoint(self.b)

    def statement(self) -> str:
        return (
            f"A designer must choose between the IIR filter{displayed(self.system.latex())}and a "
            f"symmetric FIR filter of length {self.fir_length}, none of whose taps is 0, 1 or "
            "$-1$. Count what each would cost. A gain of 0, 1 or $-1$ needs no multiplier, and an "
            "adder joins two signals."
        )

    @quantity
    def canonical(self) -> Cost:
        return realize(self.system, "direct2").cost

    @quantity
    def folded(self) -> Cost:
        return realize(DigitalFilter(np.full(self.fir_length, 0.3)), "linear_phase").cost

    @part(Integer(), "the IIR filter's delays in direct form I")
    def delays_1(self) -> int:
        return realize(self.system, "direct1").cost.delays

    @part(Integer(), "its delays in direct form II")
    def delays_2(self) -> int:
        return self.canonical.delays

    @part(Integer(), "its multipliers in direct form II")
    def multipliers(self) -> int:
        return self.canonical.multipliers

    @part(Integer(), "its adders in direct form II")
    def adders(self) -> int:
        return self.canonical.adders

    @part(Integer(), "the FIR filter's multipliers in the folded linear-phase form")
    def fir_multipliers(self) -> int:
        return self.folded.multipliers

    @part(Integer(), "its adders in that form")
    def fir_adders(self) -> int:
        return self.folded.adders

    @mistake("Counting the cost")
    def a_delay_for_each_coefficient(self) -> dict:
        """You counted a delay for every coefficient. The $z^0$ terms need none: it is the highest
        power of $z^{-1}$ that sets the length of a line of delays."""
        return {"delays_1": self.delays_1 + 2, "delays_2": self.delays_2 + 1}

    @mistake("Counting the cost")
    def zero_coefficient_saves_a_delay(self) -> dict:
        """You dropped a delay where a coefficient is zero. The samples must still pass through it
        to reach the delays beyond."""
        delays = [np.count_nonzero(p[1:]) for p in (self.b, self.a)]
        return {"delays_1": sum(delays), "delays_2": max(delays)}

    @mistake("Direct forms")
    def delays_not_shared(self) -> dict:
        """You gave direct form II two lines of delays. Both halves read the same signal $w[n]$, so
        they share one."""
        return {"delays_2": self.delays_1}

    @mistake("Counting the cost")
    def free_gains_counted(self) -> dict:
        """You counted a multiplier for a gain of 1 or $-1$. That is a wire, or a subtraction. The
        leading 1 of the denominator is not in the diagram at all."""
        units = sum(abs(c) == 1 for c in [*self.b, *self.a[1:]])
        return {
            "multipliers": Either(self.multipliers + units + 1, self.multipliers + (units or 1))
        }

    @mistake("Counting the cost")
    def an_adder_for_each_term(self) -> dict:
        """You counted an adder for every term. Adding two terms takes one adder, and each further
        term takes one more."""
        return {"adders": self.adders + 1}

    @mistake("Counting the cost")
    def symmetry_unused(self) -> dict:
        """You gave every tap a multiplier. In the folded form, two samples that share a tap are
        added first and multiplied once."""
        return {"fir_multipliers": self.fir_length}

    @mistake("Counting the cost")
    def centre_tap_lost(self) -> dict:
        """You counted the pairs of taps. At an odd length the centre tap has no partner, and still
        needs a multiplier."""
        return {"fir_multipliers": self.fir_length // 2}

    @mistake("Counting the cost")
    def folding_halves_the_adders(self) -> dict:
        """You counted only the adders after the multipliers. Each pair of samples needs one
        before its multiplier too."""
        return {"fir_adders": self.fir_multipliers - 1}

    def hints(self) -> list[str]:
        return [
            "Sketch each structure, or write its difference equation, and count from that.",
            "The highest powers of $z^{-1}$ set the delays. Each coefficient other than 0, 1 and "
            "$-1$ needs a multiplier. A sum needs one adder fewer than it has terms.",
            f"The numerator has degree {len(self.b) - 1} and the denominator {len(self.a) - 1}. "
            f"The FIR filter has {self.fir_length // 2} pairs of equal taps.",
        ]

    def solution(self) -> list[Step]:
        top, bottom, N = len(self.b) - 1, len(self.a) - 1, self.fir_length
        centre = ", and so does the centre tap" if N % 2 else ""
        return [
            Step(
                "Direct form I keeps past inputs and past outputs in separate lines. Direct form "
                "II shares one line, as long as the longer of the two.",
                worked=rf"\text{{I:}}\ {top} + {bottom} = {self.delays_1}, \qquad "
                rf"\text{{II:}}\ \max({top}, {bottom}) = {self.delays_2}",
            ),
            *realize(self.system, "direct2").steps[1:],
            Step(
                f"Fold the FIR filter. Each of its {N // 2} pairs of samples is added, and then "
                f"needs one multiplier{centre}. Summing the products takes one adder fewer than "
                "there are products. So folding saves multipliers, but no adders.",
                worked=rf"\text{{multipliers:}}\ \lceil {N}/2 \rceil = {self.fir_multipliers}, "
                rf"\qquad \text{{adders:}}\ {N // 2} + {self.fir_multipliers - 1} = "
                f"{self.fir_adders}",
            ),
        ]
