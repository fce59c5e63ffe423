"""Partial fractions with a double pole."""

from typing import Any

from course._errors import CourseError
from course.dsp.steps import Step, Steps
from course.marking import Number
from course.problems import Dice, Given, mistake, part, quantity
from course.problems._inverse.inversion import FOR_EVERY_N, SEQUENCE, Inversion
from course.problems._inverse.residues import (
    pleasant,
)
from course.problems._ztransform.notation import (
    COEFFICIENT,
    INSIDE,
    POLE,
    display,
    exact,
    exponential,
    factor,
    polynomial,
    ring,
    tex,
    total,
)


class RepeatedPole(Inversion):
    name, title = "inverse-repeated-pole", "A repeated pole"

    b = Given.list_of(COEFFICIENT, 1, 3)
    double = POLE
    single = POLE

    def draw(self, rng: Dice) -> dict:
        double, single = rng.sample(("1", "-1", "2", *INSIDE[:3], *INSIDE[5:8]), 2)
        b = [rng.choice([1, 2, 3, 4, 6, 8, 9]), rng.integer(-4, 4)]
        return {"b": b, "double": double, "single": single}

    def check(self) -> None:
        if abs(exact(self.double) - exact(self.single)) < 0.05:
            raise CourseError("Put the two poles at least 0.05 apart.")
        if not (self.A and self.C):
            raise CourseError("A zero cancels a pole. Change b.")

    def vet(self) -> bool:
        constants = {self.A, self.B, self.C}
        return len(constants) == 3 and pleasant(constants)

    @quantity
    def transform(self) -> str:
        return f"({polynomial(self.b)})/({factor(self.single)}{factor(self.double)}^2)"

    @quantity
    def roc(self) -> tuple[float, float]:
        return ring([exact(self.single), exact(self.double)], 2)

    def statement(self) -> str:
        q, p = factor(self.single), factor(self.double)
        return (
            f"A causal sequence has the transform{display('X(z)', self.transform)}Write it as"
            f"{display('X(z)', f'A/{q} + B/{p} + C/{p}^2')}and so find the sequence."
        )

    @part(Number(), "$A$")
    def A(self) -> Any:
        return self._residue(self.b, self.single, [self.double] * 2)

    @part(Number(), "$C$")
    def C(self) -> Any:
        return self._residue(self.b, self.double, [self.single])

    @part(Number(), "$B$")
    def B(self) -> Any:
        return exact(self.b[0]) - exact(self.A) - exact(self.C)

    @quantity
    def ramp(self) -> str:
        """What multiplies p^n u[n] in the inverse of the squared factor."""
        return "(n + 1)"

    @quantity
    def terms(self) -> list[tuple]:
        single, double = exponential(self.single), exponential(self.double)
        return [(self.A, single), (self.B, double), (self.C, f"{self.ramp} {double}")]

    @part(SEQUENCE, FOR_EVERY_N, marks=3)
    def x(self) -> str:
        return total(self.terms)

    @mistake("Repeated poles")
    def first_power_left_out(self) -> dict:
        """You have no term in the first power of the repeated factor. A double pole needs two
        fractions, and covering up finds only the one with the square."""
        return {"B": 0, "x": total(self.terms[::2])}

    @mistake("Repeated poles")
    def chain_rule_lost(self) -> dict:
        r"""You differentiated with respect to $z^{-1}$ and stopped there. The factor is
        $1 - pz^{-1}$, so that derivative must still be divided by $-p$."""
        return {"B": -exact(self.double) * exact(self.B)}

    @mistake("Repeated poles")
    def wrong_repeated_pair(self) -> dict:
        r"""You inverted $1/(1 - pz^{-1})^2$ as $n\,p^n u[n]$, but that pair has $pz^{-1}$ in its
        numerator. With 1 above the line, the sequence cannot be 0 at $n = 0$."""
        return {"ramp": "n"}

    @mistake("Repeated poles")
    def repeated_pair_delayed(self) -> dict:
        r"""You inverted $1/(1 - pz^{-1})^2$ as $n\,p^{n-1} u[n]$, which is the pair for
        $z/(z - p)^2$. Your fraction is $z^2/(z - p)^2$: the same sequence, one sample earlier."""
        return {"ramp": f"({total([(1 / exact(self.double), 'n')])})"}

    @mistake("Repeated poles")
    def square_ignored(self) -> dict:
        """You inverted the squared fraction as a plain exponential. Squaring a transform convolves
        the sequence with itself, which brings a factor that grows with $n$."""
        return {"ramp": ""}

    def hints(self) -> list[str]:
        covered = f"({polynomial(self.b)})/{factor(self.single)}"
        return [
            "Covering up a factor gives two of the three constants. Which two?",
            r"For the third, compare both sides at one easy point, such as $z^{-1} = 0$. Then use "
            r"$1/(1 - pz^{-1})^2 \leftrightarrow (n + 1)\,p^n u[n]$.",
            f"Cover up the squared factor: $C$ is the value of ${tex(covered)}$ at "
            f"$z^{{-1}} = {tex(1 / exact(self.double))}$.",
        ]

    def solution(self) -> Steps:
        A, B, C = map(tex, (self.A, self.B, self.C))
        constants = Step(
            "Read off the constants that were asked for. At $z^{-1} = 0$ every denominator is 1, "
            "so they add up to $x[0]$: that is also the quickest way to $B$.",
            worked=rf"A = {A}, \quad B = {B}, \quad C = {C}, \qquad "
            f"A + B + C = {tex(exact(self.b[0]))}",
        )
        return super().solution() + Steps([constants])
