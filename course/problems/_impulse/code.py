"""Impulse invariance in code, from partial fractions to (b, a)."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from course._errors import CourseError
from course.dsp.filters import AnalogFilter, DigitalFilter
from course.dsp.iir import discretize
from course.dsp.steps import Step, Steps
from course.dsp.steps._latex import number
from course.marking import Digital, Either, Function
from course.marking._meets import _FACTOR_T
from course.problems import Dice, Given, Kind, mistake, part, quantity


def impulse_invariant(residues: np.ndarray, poles: np.ndarray, T: float) -> tuple:
    mapped = np.exp(poles * T)
    b = np.zeros(len(poles), dtype=complex)
    for k, residue in enumerate(residues):
        # Over the common denominator, each term is multiplied by all the other poles' factors.
        b += residue * np.poly(np.delete(mapped, k))
    return b.real, np.poly(mapped).real


def _without_delay(residues: np.ndarray, poles: np.ndarray, T: float) -> tuple:
    b, a = impulse_invariant(residues, poles, T)
    return b[np.argmax(abs(b) > 1e-12) :], a


class Code(Kind):
    name, title = "impulse-code", "Code impulse invariance"

    residue = Given.number(0.1, 100)
    #: The example's poles are at minus these.
    rates = Given.list_of(Given.number(0.1, 10), 2, 2)
    T = Given.number(0.05, 0.6)

    def draw(self, rng: Dice) -> dict:
        return {
            "residue": rng.integer(1, 5),
            "rates": sorted(rng.sample(range(1, 6), 2)),
            "T": rng.choice([0.1, 0.2, 0.25, 0.5]),
        }

    def check(self) -> None:
        if self.rates[1] < 1.05 * self.rates[0]:
            raise CourseError("Make the second of rates at least 5% larger than the first.")

    @quantity
    def example(self) -> DigitalFilter:
        gain = self.residue * (self.rates[1] - self.rates[0])
        Ha = AnalogFilter.from_zpk([], np.negative(self.rates), gain)
        return discretize(Ha, self.T, "impulse_invariance")

    def statement(self) -> str:
        H = self.example
        b, a = (", ".join(f"{c + 0:.4g}" for c in side) for side in (H.b, H.a))
        return (
            "Write a function `impulse_invariant(residues, poles, T)` that applies impulse "
            r"invariance to $H_a(s) = \sum_k A_k/(s - s_k)$. The NumPy arrays `residues` and "
            "`poles` hold $A_k$ and $s_k$: one or more distinct poles, real or in conjugate pairs. "
            "Return the real coefficients `(b, a)` in ascending powers of $z^{-1}$, for "
            r"$h[n] = h_a(nT)$ or for $T$ times that. Use NumPy, but no filter-design function. "
            f"For example, residues `[{self.residue:g}, {-self.residue:g}]`, poles "
            f"`[{-self.rates[0]:g}, {-self.rates[1]:g}]` and `T = {self.T:g}` give "
            f"`([{b}], [{a}])` without the factor $T$."
        )

    def _tests(self) -> Function:
        slow, pair = -self.rates[0] / 2, np.array([-1 + 2j, -1 - 2j])
        cases = [
            ([self.residue + 1.0], [slow], self.T),
            ([2.0, -2.0], [slow, slow - 1.5], 0.3),
            ([1 - 0.5j, 1 + 0.5j], pair, 0.4),
            ([-0.5 + 1j, 1, -0.5 - 1j], [pair[0], slow, pair[1]], 1.25),
        ]
        inputs = [(np.array(residues), np.array(poles), T) for residues, poles, T in cases]
        return Function("impulse_invariant(residues, poles, T)", Digital(tolerance=1e-4), inputs)

    @quantity
    def solver(self) -> Callable:
        return impulse_invariant

    @part(_tests, "your code", marks=3)
    def code(self) -> Either:
        return Either(self.solver, lambda A, s, T: self.solver(T * A, s, T), note=_FACTOR_T)

    @mistake("Sampling the impulse response")
    def exponent_sign(self) -> dict:
        """Your exponent has the wrong sign, so your poles are outside the unit circle. `poles`
        holds $s_k$ itself, whose real part is negative already."""
        return {"solver": lambda A, s, T: impulse_invariant(A, -s, T)}

    @mistake("Sampling the impulse response")
    def period_left_out(self) -> dict:
        """Your poles do not depend on `T`. The samples are at $t = nT$, so the period belongs in
        the exponent."""
        return {"solver": lambda A, s, T: impulse_invariant(A, s, 1)}

    @mistake("Mapping the poles")
    def numerator_delay_lost(self) -> dict:
        """When the residues add up to zero, your `b` loses its leading zero. That zero is $h[0]$,
        and without it the whole response comes a sample early."""
        return {"solver": _without_delay}

    def hints(self) -> list[str]:
        return [
            r"Each term $A_k/(s - s_k)$ becomes $A_k/(1 - p_k z^{-1})$, with $p_k = e^{s_k T}$. "
            "What is left is to add the fractions.",
            r"`np.poly(p)` returns the coefficients of $\prod_k(1 - p_k z^{-1})$, in ascending "
            "powers of $z^{-1}$. That is `a`.",
            "For `b`, add up `residues[k] * np.poly(np.delete(p, k))` in a complex array, and "
            "take the real part only at the end.",
        ]

    def solution(self) -> Steps:
        plan = Step(
            "Map the poles, and add the terms over their common denominator. Conjugate terms "
            "cancel each other's imaginary parts, so take the real part last.",
            r"H(z) = \frac{\sum_k A_k \prod_{i \ne k}(1 - p_i z^{-1})}{\prod_i (1 - p_i z^{-1})}, "
            r"\qquad p_i = e^{s_i T}",
        )
        first, *rest = self.example.steps[:-1]
        sentence = f"Follow the example, with $T = {number(self.T)}$. Start from its terms."
        return Steps([plan, replace(first, sentence=sentence), *rest])
