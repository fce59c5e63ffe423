"""From a block diagram back to the transfer function."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from course.dsp.filters import DigitalFilter
from course.dsp.filters._write import recursion_step
from course.dsp.steps import Step
from course.dsp.steps._latex import aligned, factor, fraction, number, polynomial_z, signed_sum
from course.dsp.structures import Realization, realize
from course.dsp.structures._layouts import Section
from course.dsp.structures._sections import product, section, total
from course.marking import DifferenceEquation, Digital, Vector
from course.problems import Dice, Given, mistake, part, quantity
from course.problems._structure.system import (
    REAL_POLES,
    RESONATORS,
    FromCoefficients,
    feedback_negated,
    multiplied,
)

if TYPE_CHECKING:
    from course.plots import Picture

_GAINS = [-3, -2, -1.5, -0.5, 0.5, 1.5, 2, 3, 4]
_RECOGNISED = {
    "direct1": "Inputs and outputs each have a line of delays: this is direct form I.",
    "direct2": "The feedback comes first, and shares its delays with the forward paths: this is "
    "direct form II.",
    "transposed": "The delays lie between the adders: this is transposed direct form II.",
    "cascade": "Each section's output is the next one's input: this is a cascade.",
    "parallel": "Every branch is fed by $x[n]$, and their outputs are added: this is the parallel "
    "form.",
}


def _ratio(each: Section) -> str:
    return fraction(polynomial_z(each.b), polynomial_z(each.a))


def _in_words(each: Section) -> str:
    forward = f"forward gains {', '.join(f'{b:.5g}' for b in each.b)} from 0 delays upwards"
    back = ", ".join(f"{-a + 0:.5g}" for a in each.a[1:])
    return f"{forward}, and feedback gains {back} from 1 delay upwards" if back else forward


class FromDiagram(FromCoefficients):
    name, title = "structure-from-diagram", "H(z) from a diagram"

    structure = Given.one_of(*_RECOGNISED)

    def draw(self, rng: Dice) -> dict:
        structure = rng.choice(_RECOGNISED)
        p, q = rng.sample(REAL_POLES, 2)
        g, r, s = rng.sample(_GAINS, 3)
        b, a = [g, r, s], multiplied([1, -p], [1, -q])
        if structure == "parallel":
            b = multiplied(g * np.array(a) + [r + s, -r * q - s * p, 0])
        elif structure == "cascade":
            b = multiplied([g], [1, rng.choice([1, -1])], [1, rng.choice([0, 1, -1]), 1])
            a = multiplied([1, -p], rng.choice(RESONATORS))
        elif rng.choice([True, False]):
            a = rng.choice(RESONATORS)
        return {"b": b, "a": a, "structure": structure}

    def vet(self) -> bool:
        return all(self.a) and all(self.h.round(9))

    def statement(self) -> str:
        return (
            "The figure shows a causal filter. Each triangle multiplies by the number beside it, "
            "and each adder adds its inputs with no change of sign. Find the filter's transfer "
            "function, one difference equation that relates $y$ to $x$, and the start of its "
            "impulse response."
        )

    @quantity
    def drawn(self) -> Realization:
        return realize(self.system, self.structure)

    @quantity
    def sections(self) -> list[Section]:
        return list(self.drawn.sections)

    @part(Digital(), "the transfer function $H(z)$", marks=3)
    def H(self) -> tuple[np.ndarray, np.ndarray]:
        cascade = self.structure == "cascade"
        H = product(self.drawn.gain, self.sections) if cascade else total(self.sections)
        return H.b.round(12), H.a.round(12)

    @part(DifferenceEquation(), "the difference equation")
    def equation(self) -> DigitalFilter:
        return self.H

    @part(Vector(), "$h[0]$, $h[1]$ and $h[2]$")
    def h(self) -> np.ndarray:
        return self.equation.impulse_response(3)

    @mistake("Direct forms")
    def feedback_sign(self) -> dict:
        """You copied the feedback multipliers straight into the denominator. They belong to terms
        on the right of $y[n] = \\dots$, and change sign when you collect $Y(z)$ on the left."""
        return {"sections": [section(b, feedback_negated(a)) for b, a in self.sections]}

    @mistake("Direct forms")
    def feedback_sign_in_equation(self) -> dict:
        """You copied the denominator's signs to the right-hand side. Cross-multiplying puts those
        terms on the left, so they change sign as they cross."""
        return {"equation": DigitalFilter(self.H.b, feedback_negated(self.H.a))}

    @mistake("Direct forms")
    def forward_and_feedback_swapped(self) -> dict | None:
        """You have the two sets of multipliers the wrong way round. Follow the arrows: those in a
        loop make the denominator, and the others the numerator."""
        if len(self.sections) > 1:
            return None
        return {"H": (feedback_negated(self.a), feedback_negated([1, *self.b[1:]]))}

    @mistake("Cascade form")
    def gain_left_out(self) -> dict | None:
        """You left out the multiplier that stands before the first section."""
        return {"H": product(1, self.sections)} if self.structure == "cascade" else None

    @mistake("Parallel form")
    def direct_term_missed(self) -> dict | None:
        """You left out the branch that has no delay. It adds to the output like the others."""
        recursive = [each for each in self.sections if len(each.a) > 1]
        return {"sections": recursive} if self.structure == "parallel" else None

    @mistake("Parallel form")
    def branches_multiplied(self) -> dict | None:
        """You multiplied the branches. That is for sections in a chain; these share one input, and
        their outputs are added."""
        simple = all(each.order <= 2 for each in self.sections)
        return {"H": product(1, self.sections)} if self.structure == "parallel" and simple else None

    def figure(self) -> Picture:
        from course.plots.structures import picture

        layout = _RECOGNISED[self.structure].partition(":")[0].replace("$", "")
        gain = f" The input is first multiplied by {self.drawn.gain:.5g}." * (self.drawn.gain != 1)
        each = " ".join(f"Part {k} has {_in_words(s)}." for k, s in enumerate(self.sections, 1))
        return picture(self.drawn, f"A block diagram. {layout}.{gain} {each}", names=False)

    def hints(self) -> list[str]:
        return [
            "Follow the arrows. Which multipliers lie in a loop, and which lead only forwards?",
            "Name the output of each adder, and write its equation with $z^{-1}$ for a delay. A "
            "loop of gain $c\\,z^{-1}$ gives a factor $1/(1 - c\\,z^{-1})$.",
            f"{_RECOGNISED[self.structure]} The first forward multiplier is "
            f"${number(self.sections[0].b[0])}$.",
        ]

    def solution(self) -> list[Step]:
        several = len(self.sections) > 1 or self.drawn.gain != 1
        names = [f"H_{{{k}}}(z)" if several else "H(z)" for k in range(1, len(self.sections) + 1)]
        read = Step(
            f"{_RECOGNISED[self.structure]} The forward multipliers are the $b_k$. The feedback "
            "multipliers $c_k$ change sign when the output's terms are collected on the left.",
            r"Y = \sum_k b_k z^{-k} X + \sum_{k \ge 1} c_k z^{-k} Y \quad\Rightarrow\quad "
            r"\frac{Y}{X} = \frac{\sum_k b_k z^{-k}}{1 - \sum_{k \ge 1} c_k z^{-k}}",
            aligned(f"{name} &= {_ratio(s)}" for name, s in zip(names, self.sections, strict=True)),
        )
        if self.structure == "cascade":
            how, joined = "Multiply the gain and the sections.", factor(self.drawn.gain)
            joined += r"\," + r"\,".join(names)
        else:
            how, joined = "Add the branches, over a common denominator.", " + ".join(names)
        join = Step(how, f"H(z) = {joined}", self.H.latex(factored=False))
        return [read, *[join] * several, recursion_step(self.H.b, self.H.a), self._first_samples()]

    def _first_samples(self) -> Step:
        b, a = (np.pad(p, (0, 3)) for p in (self.H.b, self.H.a))
        rows = []
        for n, value in enumerate(self.h):
            terms = [(b[n], ""), *((-a[k], f"h[{n - k}]") for k in range(1, n + 1))]
            rows.append(
                f"h[{n}] &= " + " = ".join(dict.fromkeys([signed_sum(terms), number(value)]))
            )
        return Step(r"Run the equation from rest, with $x[n] = \delta[n]$.", worked=aligned(rows))
