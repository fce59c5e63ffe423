"""From a transfer function to its sections, in cascade and in parallel."""

import numpy as np

from course._errors import CourseError
from course.dsp.filters import DigitalFilter
from course.dsp.filters._write import root_list, zeros_and_poles
from course.dsp.steps import Step, Steps
from course.dsp.steps._latex import fraction, number, polynomial_z
from course.dsp.structures import realize
from course.dsp.structures._sections import expansion, pole_section
from course.marking import Cascade, Number, Parallel, Roots
from course.problems import Dice, mistake, part, quantity
from course.problems._structure.system import (
    REAL_POLES,
    RESONATORS,
    FromCoefficients,
    displayed,
    feedback_negated,
    multiplied,
)


def _real_root(roots: np.ndarray) -> float:
    return float(roots[abs(roots.imag).argmin()].real)


def _bracketed(top: list, bottom: list) -> str:
    return fraction(polynomial_z(top), polynomial_z(bottom))


class Split(FromCoefficients):
    """A filter of order 2 with real poles, or of order 3, with as many zeros as poles."""

    def check(self) -> None:
        super().check()
        if not 3 <= len(self.a) == len(self.b) <= 4:
            raise CourseError("Give b and a the same length, 3 or 4.")
        poles = self.system.poles
        if len(np.unique(poles.round(3))) < len(poles) or (self.first_order and poles.imag.any()):
            raise CourseError("The poles must differ, and at order 2 they must be real.")

    def _denominator(self, rng: Dice) -> list[float]:
        p, q = rng.sample(REAL_POLES, 2)
        return multiplied([1, -p], rng.choice([[1, -q], rng.choice(RESONATORS)]))

    @quantity
    def first_order(self) -> bool:
        return len(self.a) == 3

    def _sections(self) -> str:
        return "first-order sections" if self.first_order else "real sections of order 2 at most"

    @part(Roots(), "the poles")
    def poles(self) -> np.ndarray:
        return self.system.poles

    def _root_hint(self) -> str:
        if self.first_order:
            return f"The poles solve ${polynomial_z(self.a)} = 0$: multiply it by $z^2$ first."
        known = polynomial_z([1, -_real_root(self.system.poles)])
        return f"Divide the denominator by ${known}$, and solve the quadratic that is left."

    def _divided(self, name: str, coefficients: list, roots: np.ndarray) -> list[Step]:
        """Return the step that takes a known root out of a cubic; a quadratic needs none."""
        if self.first_order:
            return []
        known = [1, -_real_root(roots)]
        rest = np.polydiv(coefficients, known)[0].round(10)
        worked = rf"{polynomial_z(coefficients)} = ({polynomial_z(known)})\,({polynomial_z(rest)})"
        return [Step(f"Divide the {name} by the factor that you were given.", worked=worked)]


class InCascade(Split):
    name, title = "structure-cascade", "Cascade form"

    def draw(self, rng: Dice) -> dict:
        a = self._denominator(rng)
        first, second = rng.sample([-3, -2, -1, -0.5, 0.5, 1, 2], 2)
        rest = [1, -second] if len(a) == 3 else [1, rng.choice([-1.2, -1, 0, 1, 1.6]), 1]
        return {"b": multiplied([rng.choice([0.2, 0.5, 2, 3, 4, 5])], [1, -first], rest), "a": a}

    def check(self) -> None:
        super().check()
        if self.first_order and self.system.zeros.imag.any():
            raise CourseError("At order 2 the zeros must be real.")

    def statement(self) -> str:
        known = (
            f"One pole is at $z = {number(_real_root(self.system.poles))}$, and one zero is at "
            f"$z = {number(_real_root(self.system.zeros))}$. "
        )
        return (
            f"A filter has the transfer function{displayed(f'H(z) = {_bracketed(self.b, self.a)}')}"
            f"{'' if self.first_order else known}Find all its poles and zeros, and write it as a "
            f"cascade of {self._sections()}. You may pair them in any way."
        )

    @part(Roots(), "the zeros")
    def zeros(self) -> np.ndarray:
        return self.system.zeros

    @quantity
    def gain(self) -> float:
        return self.b[0]

    @quantity
    def pairs(self) -> list[tuple]:
        """Each section's numerator and denominator, both beginning with 1."""
        if self.first_order:
            roots = zip(np.sort(self.zeros), np.sort(self.poles), strict=True)
            return [([1, -zero], [1, -pole]) for zero, pole in roots]
        split = realize(DigitalFilter.from_zpk(self.zeros, self.poles, 1), "cascade").sections
        return [(np.round(b, 12), np.round(a, 12)) for b, a in split]

    @part(lambda self: Cascade(order=1 if self.first_order else 2), "the sections", marks=3)
    def sections(self) -> list:
        return [self.gain, *self.pairs]

    @mistake("Cascade form")
    def gain_in_every_section(self) -> dict:
        """You put the gain into every section. Sections multiply, so it is then applied more than
        once."""
        return {"gain": self.gain ** len(self.pairs)}

    @mistake("Cascade form")
    def gain_left_out(self) -> dict:
        r"""Your sections have the right poles and zeros, but have lost the gain. Compare your
        product with $H(z)$ as $z \to \infty$."""
        return {"gain": 1}

    @mistake("Direct forms")
    def feedback_sign(self) -> dict:
        """Your denominators hold the feedback multipliers, which are the $-a_k$. A section is
        written with the $a_k$ themselves: a pole at $p$ gives $1 - p\\,z^{-1}$."""
        return {"pairs": [(b, feedback_negated(a)) for b, a in self.pairs]}

    @mistake("Cascade form")
    def root_sign(self) -> dict:
        r"""Your roots have the wrong sign. The factor $1 + c\,z^{-1}$ is zero at $z = -c$."""
        return {"poles": -self.poles, "zeros": -self.zeros, "pairs": self.pairs}

    @mistake("Cascade form")
    def solved_for_inverse_z(self) -> dict:
        """You gave the values of $z^{-1}$ at the roots. Poles and zeros are values of $z$."""
        return {"poles": 1 / self.poles, "zeros": 1 / self.zeros, "pairs": self.pairs}

    def hints(self) -> list[str]:
        return [
            "Sections in cascade multiply, so you need the factors of both polynomials.",
            r"Take out $b_0$ as a gain. A real root $r$ gives $1 - r\,z^{-1}$. A complex root "
            "stays with its conjugate, so that the coefficients are real.",
            self._root_hint(),
        ]

    def solution(self) -> list[Step]:
        sections = r" \cdot ".join(_bracketed(*pair) for pair in self.pairs)
        return [
            *self._divided("denominator", self.a, self.system.poles),
            *self._divided("numerator", self.b, self.system.zeros),
            Step(
                "Multiply each quadratic by $z^2$, and solve it for $z$.",
                worked=zeros_and_poles(self.system._factors),
            ),
            Step(
                r"Give each real root $r$ the factor $1 - r\,z^{-1}$"
                + ("" if self.first_order else ", and keep any conjugate pair as one quadratic")
                + ". The gain $b_0$ is applied once. Any other pairing gives the same $H(z)$.",
                r"H(z) = g \prod_k H_k(z)",
                rf"H(z) = {number(self.gain)} \cdot {sections}",
            ),
        ]


class InParallel(Split):
    name, title = "structure-parallel", "Parallel form"

    def draw(self, rng: Dice) -> dict:
        a = self._denominator(rng)
        known = [1, -_real_root(np.roots(a).round(9)) if len(a) == 4 else -max(np.roots(a).real)]
        rest = np.polydiv(a, known)[0]
        direct, residue, *top = rng.sample([-4, -3, -2, -1, 1, 2, 3, 4, 5, 6], len(a))
        remainder = residue * rest + np.convolve(top, known)
        return {"b": multiplied(direct * np.array(a) + np.append(remainder, 0)), "a": a}

    def statement(self) -> str:
        known = f"One pole is at $z = {number(_real_root(self.system.poles))}$. "
        forms = r"$r/(1 - p\,z^{-1})$"
        if not self.first_order:
            forms += r" or $(\beta_0 + \beta_1 z^{-1})/(1 + a_1 z^{-1} + a_2 z^{-2})$"
        return (
            f"A filter has the transfer function{displayed(f'H(z) = {_bracketed(self.b, self.a)}')}"
            f"{'' if self.first_order else known}Find all its poles. Then write it in parallel "
            f"form, as a constant $C$ plus real sections of the form {forms}."
        )

    @part(Number(), "the constant $C$")
    def direct(self) -> float:
        return self.b[-1] / self.a[-1]

    @quantity
    def residues(self) -> dict[complex, complex]:
        """The residue at each real pole, and at one of each conjugate pair."""
        H = DigitalFilter.from_zpk(self.system.zeros, self.poles, self.system.gain)
        return {pole: residue for pole, (residue,) in expansion(H).residues.items()}

    @quantity
    def branches(self) -> list[tuple]:
        made = (pole_section(pole, [residue], True) for pole, residue in self.residues.items())
        return [(np.round(b, 10), np.round(a, 10)) for b, a in made]

    @part(lambda self: Parallel(order=1 if self.first_order else 2), "every branch", marks=3)
    def sections(self) -> list:
        return [self.direct, *self.branches]

    @mistake("Parallel form")
    def direct_term_missed(self) -> dict:
        """You have no direct term. The numerator's degree reaches the denominator's, so dividing
        leaves a constant, and that needs a branch of its own."""
        return {"direct": 0, "sections": self.branches}

    @mistake("Parallel form")
    def divided_from_the_wrong_end(self) -> dict:
        """Your constant is $b_0$, which is what all the branches add up to at $n = 0$. To leave a
        remainder of lower degree, divide the *highest* powers of $z^{-1}$."""
        return {"direct": self.b[0]}

    @mistake("Parallel form")
    def residues_of_h_not_h_over_z(self) -> dict:
        r"""Your numerators are those of terms in $1/(z - p)$, but you wrote them over
        $1 - p\,z^{-1}$. Cover up $1 - p\,z^{-1}$ itself, or expand $H(z)/z$."""
        return {"residues": {pole: pole * r for pole, r in self.residues.items()}}

    @mistake("Parallel form")
    def residues_swapped(self) -> dict | None:
        """Your numerators are right, but each stands over the other's pole."""
        swapped = zip(self.residues, reversed(self.residues.values()), strict=True)
        return {"residues": dict(swapped)} if self.first_order else None

    @mistake("Direct forms")
    def feedback_sign(self) -> dict:
        """Your denominators hold the feedback multipliers, which are the $-a_k$. A section is
        written with the $a_k$ themselves: a pole at $p$ gives $1 - p\\,z^{-1}$."""
        return {"branches": [(b, feedback_negated(a)) for b, a in self.branches]}

    def hints(self) -> list[str]:
        return [
            "Branches in parallel add, so you need partial fractions. Is the fraction proper?",
            r"$C$ is the ratio of the highest coefficients. For the residue at $p$, multiply "
            r"$H(z)$ by $1 - p\,z^{-1}$ and put $z = p$. Add a complex term to its conjugate.",
            self._root_hint(),
        ]

    def solution(self) -> Steps:
        factored = Step(
            "Solve the quadratic for the poles, and write $H(z)$ in factors.",
            root_list("p", self.poles),
            rf"H(z) = \frac{{{polynomial_z(self.b)}}}{{{self._factors()}}}",
        )
        first = Steps([*self._divided("denominator", self.a, self.system.poles), factored])
        return first + realize(self.system, "parallel").steps[:-1]

    def _factors(self) -> str:
        return r"\,".join(f"({polynomial_z(a)})" for _, a in self.branches)
