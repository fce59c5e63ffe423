"""Two simple poles, and an ROC that decides which way each term runs."""

from fractions import Fraction
from math import lcm
from typing import Any

import numpy as np

from course._errors import CourseError
from course.marking import Number, Roots
from course.problems import Dice, Given, mistake, part, quantity
from course.problems._inverse.inversion import FOR_EVERY_N, RESIDUES, SEQUENCE, Inversion
from course.problems._inverse.residues import (
    over_poles,
)
from course.problems._ztransform.notation import (
    COEFFICIENT,
    INSIDE,
    LEFT,
    OUTSIDE,
    RIGHT,
    by_size,
    display,
    exact,
    expanded,
    exponential,
    ratio,
    region_tex,
    require_apart,
    ring,
    total,
)

_RINGS = ("inner", "middle", "outer")


class GivenRoc(Inversion):
    name, title = "inverse-given-roc", "The inverse for a given ROC"

    b = Given.list_of(COEFFICIENT, 1, 2)
    a = Given.list_of(COEFFICIENT, 3, 3)
    region = Given.one_of(*_RINGS)

    def draw(self, rng: Dice) -> dict:
        poles = [rng.choice(INSIDE), rng.choice(("1", *INSIDE[:2], *OUTSIDE))]
        b, a = over_poles([rng.integer(1, 4), rng.choice(RESIDUES)], poles), expanded(poles)
        scale = lcm(*(c.denominator for c in (*b, *a)))
        return {
            "b": [int(scale * c) for c in b],
            "a": [int(scale * c) for c in a],
            "region": rng.choice(["inner", "middle", "middle", "middle", "outer"]),
        }

    def check(self) -> None:
        if not (exact(self.a[0]) and exact(self.a[2])) or np.iscomplex(self.roots).any():
            raise CourseError("Choose a so that there are two real poles, neither of them at 0.")
        require_apart(self.roots)
        if not all(isinstance(pole, Fraction) and 0.1 <= abs(pole) <= 10 for pole in self.roots):
            raise CourseError("Choose a so that the poles are simple fractions of size 0.1 to 10.")
        if min(abs(self.A1), abs(self.A2)) < 1e-6:
            raise CourseError("A zero cancels a pole. Change b.")

    def vet(self) -> bool:
        return bool(self.b[0]) and max(abs(exact(c)) for c in (*self.a, *self.b)) <= 30

    @quantity
    def transform(self) -> str:
        return ratio(self.b, self.a)

    @quantity
    def roots(self) -> list:
        """The true poles, the one nearer the origin first."""
        return by_size(np.roots([float(exact(c)) for c in self.a]))

    @quantity
    def roc(self) -> tuple[float, float]:
        return ring(self.roots, _RINGS.index(self.region))

    def statement(self) -> str:
        return (
            f"A sequence has the transform{display('X(z)', self.transform)}with the region of "
            f"convergence ${region_tex(self.roc)}$. Write it as\n\n$$\n"
            r"X(z) = \frac{A_1}{1 - p_1z^{-1}} + \frac{A_2}{1 - p_2z^{-1}}, \qquad "
            "\\lvert p_1\\rvert < \\lvert p_2\\rvert\n$$\n\nand so find the sequence."
        )

    @quantity
    def numerator(self) -> list:
        """Once the denominator begins with 1."""
        return [exact(c) / exact(self.a[0]) for c in self.b]

    @quantity
    def gates(self) -> list[tuple[int, str]]:
        """Each term's sign and step."""
        outside = _RINGS.index(self.region)
        return [(1, RIGHT)] * outside + [(-1, LEFT)] * (2 - outside)

    @part(Roots(), "the poles $p_1$ and $p_2$")
    def poles(self) -> list:
        return self.roots

    @part(Number(), "the residue $A_1$, of the pole nearer the origin")
    def A1(self) -> Any:
        near, far = by_size(self.poles)
        return self._residue(self.numerator, near, [far])

    @part(Number(), "the residue $A_2$")
    def A2(self) -> Any:
        near, far = by_size(self.poles)
        return self._residue(self.numerator, far, [near])

    @quantity
    def terms(self) -> list[tuple]:
        fractions = zip((self.A1, self.A2), by_size(self.poles), self.gates, strict=True)
        return [(sign * A, exponential(pole, step)) for A, pole, (sign, step) in fractions]

    @part(SEQUENCE, FOR_EVERY_N, marks=3)
    def x(self) -> str:
        return total(self.terms)

    @mistake("Partial fractions")
    def pole_signs(self) -> dict:
        """The signs of your poles are reversed. The factor $1 - pz^{-1}$ has its pole at $z = p$,
        and $1 + pz^{-1}$ at $z = -p$."""
        return {"poles": -self.poles}

    @mistake("Partial fractions")
    def solved_for_inverse_z(self) -> dict:
        """You found the values of $z^{-1}$ that make the denominator vanish. Poles are values of
        $z$: multiply the denominator by $z^2$, and solve that."""
        return {"poles": 1 / self.poles}

    @mistake("Partial fractions")
    def leading_coefficient_dropped(self) -> dict:
        """You lost the denominator's first coefficient when you factored it. The factors
        $1 - pz^{-1}$ begin with 1, so divide the numerator by that coefficient too."""
        return {"numerator": self.b}

    @mistake("The ROC picks the sequence")
    def always_causal(self) -> dict:
        """You made every term right-sided, which is the answer for the outermost region only.
        A pole that lies beyond the ROC's outer edge gives a left-sided term."""
        return {"gates": [(1, RIGHT)] * 2}

    @mistake("The ROC picks the sequence")
    def sides_swapped(self) -> dict | None:
        """Each of your terms runs the wrong way. If the ROC lies outside a pole, that pole's term
        is right-sided; if it lies inside, left-sided."""
        swapped = [(-sign, LEFT if sign > 0 else RIGHT) for sign, _ in self.gates]
        return None if self.region == "inner" else {"gates": swapped}

    @mistake("The ROC picks the sequence")
    def left_sided_minus_lost(self) -> dict:
        """A left-sided term has lost its minus sign. Inside its pole, $1/(1 - pz^{-1})$ is the
        transform of $-p^n u[-n-1]$."""
        return {"gates": [(1, step) for _, step in self.gates]}

    @mistake("The ROC picks the sequence")
    def left_step_includes_zero(self) -> dict:
        """Your answer is wrong at $n = 0$ alone. A left-sided term ends at $n = -1$, so its step
        is $u[-n-1]$, not $u[-n]$."""
        return {"gates": [(sign, "u[-n]" if sign < 0 else step) for sign, step in self.gates]}

    def hints(self) -> list[str]:
        monic = [exact(c) / exact(self.a[0]) for c in self.a]
        return [
            "The fractions do not depend on the ROC. It decides only which way each term runs.",
            "To find $A_k$, cover up the factor $1 - p_kz^{-1}$ and put $z = p_k$. The fraction is "
            "$A_k p_k^n u[n]$ if the ROC lies outside the pole, and $-A_k p_k^n u[-n-1]$ if not.",
            "Make the denominator begin with 1, and then factor it:"
            + display("X(z)", ratio(self.numerator, monic)).rstrip(),
        ]
