"""Partial fractions that need a division first."""

from typing import Any

import numpy as np
from numpy.polynomial import polynomial as ascending

from course._errors import CourseError
from course.marking import Number, Vector
from course.problems import Dice, Given, mistake, part, quantity
from course.problems._inverse.inversion import FOR_EVERY_N, RESIDUES, SEQUENCE, Inversion
from course.problems._inverse.residues import (
    cover_up,
    over_poles,
    pleasant,
)
from course.problems._ztransform.notation import (
    COEFFICIENT,
    INSIDE,
    POLE,
    by_size,
    display,
    exact,
    expanded,
    exponential,
    factor,
    polynomial,
    ratio,
    require_apart,
    ring,
    tex,
    total,
)


class Improper(Inversion):
    name, title = "inverse-improper", "An improper fraction"

    b = Given.list_of(COEFFICIENT, 3, 4)
    poles = Given.list_of(POLE, 2, 2)

    def draw(self, rng: Dice) -> dict:
        poles = rng.sample(("1", "-1", "2", *INSIDE[:3], *INSIDE[5:8]), 2)
        direct = [rng.choice([2, 3, 4, 6, 8, -2, -4]) for _ in range(rng.integer(1, 2))]
        proper = over_poles([rng.choice(RESIDUES), rng.choice(RESIDUES)], poles)
        b = ascending.polyadd(np.convolve(direct, expanded(poles)), proper)
        return {"b": [str(c) for c in b], "poles": poles}

    def check(self) -> None:
        require_apart(self.poles)
        if not exact(self.b[-1]):
            raise CourseError("The last entry of b must not be 0.")
        if not all(cover_up(self.b, [], 1 / exact(pole)) for pole in self.poles):
            raise CourseError("A zero cancels a pole. Change b.")

    def vet(self) -> bool:
        return pleasant(self.b)

    @quantity
    def a(self) -> np.ndarray:
        return expanded(self.poles)

    @quantity
    def transform(self) -> str:
        return ratio(self.b, self.a)

    @quantity
    def roc(self) -> tuple[float, float]:
        return ring(by_size(self.poles), 2)

    def statement(self) -> str:
        near, far = map(factor, by_size(self.poles))
        return (
            f"A causal sequence has the transform{display('X(z)', self.transform)}Write it as\n\n"
            f"$$\nX(z) = \\sum_k C_k z^{{-k}} + {tex(f'A_1/{near} + A_2/{far}')}\n$$\n\n"
            "and so find the sequence."
        )

    @part(Vector(index="k", padded=True), "the direct terms $C_k$, starting with $C_0$", marks=2)
    def direct(self) -> list:
        return list(ascending.polydiv(np.array([*map(exact, self.b)]), self.a)[0])

    @quantity
    def remainder(self) -> list:
        taken = np.convolve([*map(exact, self.direct), 0], self.a)
        remainder = [exact(c) - t for c, t in zip(self.b[:2], taken, strict=False)]
        if max(map(abs, remainder)) < 1e-3 * max(map(abs, taken)):
            raise CourseError("The division leaves almost nothing to expand. Change b.")
        return remainder

    @part(Number(), "$A_1$")
    def A1(self) -> Any:
        near, far = by_size(self.poles)
        return self._residue(self.remainder, near, [far])

    @part(Number(), "$A_2$")
    def A2(self) -> Any:
        near, far = by_size(self.poles)
        return self._residue(self.remainder, far, [near])

    def _direct_as(self, symbol: str, sign: str = "-") -> list[tuple]:
        shifts = (f"n{sign}{k}" if k else "n" for k in range(len(self.direct)))
        return [(c, f"{symbol}[{n}]") for c, n in zip(self.direct, shifts, strict=True)]

    @quantity
    def exponentials(self) -> list[tuple]:
        return list(zip((self.A1, self.A2), map(exponential, by_size(self.poles)), strict=True))

    @quantity
    def terms(self) -> list[tuple]:
        return self._direct_as("delta") + self.exponentials

    @part(SEQUENCE, FOR_EVERY_N, marks=2)
    def x(self) -> str:
        return total(self.terms)

    @mistake("Direct terms")
    def direct_term_missed(self) -> dict:
        """You have left out the direct terms. The numerator's degree in $z^{-1}$ is not below the
        denominator's, so the fractions alone cannot add up to $X(z)$. Divide first; each term of
        the quotient is an impulse in $x[n]$."""
        return {"direct": [0], "remainder": self.remainder, "x": total(self.exponentials)}

    @mistake("Direct terms")
    def divided_from_wrong_end(self) -> dict:
        """You divided starting from the constant terms, which gives the first samples of $x[n]$.
        To leave a remainder of lower degree, start from the highest power of $z^{-1}$."""
        samples, _ = np.polydiv([float(exact(c)) for c in self.b], self.a.astype(float))
        return {"direct": samples, "remainder": self.remainder}

    @mistake("Direct terms")
    def direct_term_as_step(self) -> dict:
        r"""You turned a direct term into a step. A constant is the transform of an impulse,
        $\delta[n]$; the transform of $u[n]$ is $1/(1 - z^{-1})$."""
        return {"x": total(self._direct_as("u") + self.exponentials)}

    @mistake("Direct terms")
    def impulse_advanced(self) -> dict:
        r"""An impulse is on the wrong side of $n = 0$. The power $z^{-k}$ is a delay, so it is the
        transform of $\delta[n-k]$."""
        return {"x": total(self._direct_as("delta", "+") + self.exponentials)}

    def hints(self) -> list[str]:
        top, bottom = (polynomial(c[-1:], 1 - len(c)) for c in (self.b, self.a))
        return [
            "Compare the degrees, in $z^{-1}$, above and below the line.",
            "Divide, highest powers of $z^{-1}$ first, until the remainder has degree 1. Expand "
            r"what is left by covering up. Each $z^{-k}$ in the quotient is $\delta[n-k]$.",
            f"The quotient's highest term is ${tex(top)}$ divided by ${tex(bottom)}$. Multiply the "
            "denominator by it, and subtract that from the numerator.",
        ]
