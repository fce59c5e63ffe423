"""The poles and zeros of a transform, those at the origin and at infinity too."""

from __future__ import annotations

from math import inf

import numpy as np

from course._errors import CourseError
from course.dsp.steps import Step
from course.marking import Either, Integer, Roots
from course.problems import Dice, Given, Kind, mistake, part, quantity
from course.problems._ztransform.notation import (
    COEFFICIENT,
    INSIDE,
    OUTSIDE,
    display,
    exact,
    expanded,
    polynomial,
    tex,
    total,
)

#: Denominators whose poles are a conjugate pair with simple real and imaginary parts.
_RESONANT = (
    [1, -1, "1/2"], [1, 1, "1/2"], [1, 0, "1/4"], [1, 0, "4/9"], [1, "-1/2", "1/8"],
    [1, "1/2", "5/16"], [1, -2, 2], [1, "-2/3", "2/9"],
)  # fmt: skip


def _roots(coefficients: list) -> list[complex]:
    """Return the roots of a polynomial of degree 1 or 2, a double root exactly."""
    first, second, *third = map(exact, coefficients)
    if not third:
        return [complex(-second / first)]
    spread = complex(second**2 - 4 * first * third[0]) ** 0.5
    return [complex(np.round((-second + s) / (2 * first), 14)) for s in (spread, -spread)]


def _listed(roots: list[complex]) -> str:
    def one(root: complex) -> str:
        x, y = (round(c, 4) if isinstance(exact(c), float) else c for c in (root.real, root.imag))
        return tex(total([(x, ""), (y, "j")]))

    return r",\ ".join(one(complex(root)) for root in roots)


class PolesAndZeros(Kind):
    name, title = "ztransform-poles-zeros", "Poles and zeros"

    b = Given.list_of(COEFFICIENT, 2, 3)
    a = Given.list_of(COEFFICIENT, 2, 3)
    delay = Given.integer(0, 5).or_else(0)

    def draw(self, rng: Dice) -> dict:
        zeros = rng.sample(("1", "-1", "1/2", "-1/2", *OUTSIDE), rng.integer(1, 2))
        real = [str(c) for c in expanded(rng.sample(INSIDE, 2))]
        return {
            "b": [str(c) for c in rng.integer(1, 4) * expanded(zeros)],
            "a": rng.choice([real, rng.choice(_RESONANT)]),
            "delay": rng.choice([0, 0, 1, 2, 2, 3]),
        }

    def check(self) -> None:
        if not all(exact(c[end]) for c in (self.b, self.a) for end in (0, -1)):
            raise CourseError("Neither b nor a may begin or end with 0. For a delay, set delay.")
        if any(abs(z - p) < 0.01 * abs(p) for z in _roots(self.b) for p in _roots(self.a)):
            raise CourseError("A zero cancels a pole. Move one of them.")

    def vet(self) -> bool:
        return self.at_origin != 0

    def statement(self) -> str:
        X = f"({polynomial(self.b, -self.delay)})/({polynomial(self.a)})"
        return (
            f"Find every zero and every pole of{display('X(z)', X)}in the finite $z$-plane. "
            "How many zeros does it have at infinity?"
        )

    @quantity
    def at_origin(self) -> int:
        """The number of zeros at z = 0; negative for poles."""
        return len(self.a) - len(self.b) - self.delay

    @quantity
    def factors(self) -> tuple[list[complex], list[complex]]:
        """The zeros and the poles that lie away from the origin."""
        return _roots(self.b), _roots(self.a)

    @part(Roots(), "the finite zeros", marks=2)
    def zeros(self) -> Either:
        finite = self.factors[0] + [0] * self.at_origin
        return Either(finite, *[finite + [inf] * self.delay] * bool(self.delay))

    @part(Roots(), "the finite poles", marks=2)
    def poles(self) -> list[complex]:
        return self.factors[1] + [0] * -self.at_origin

    @part(Integer(), "the number of zeros at infinity")
    def at_infinity(self) -> int:
        return max(len(self.poles) - int(np.isfinite(self.zeros).sum()), 0)

    @mistake("Poles and zeros")
    def roots_at_origin_left_out(self) -> dict:
        """The roots that you list are right, but you have not looked at $z = 0$. Multiply above
        and below by a power of $z$ until no negative power is left, and see what factor
        appears."""
        return {"at_origin": 0}

    @mistake("Poles and zeros")
    def solved_for_inverse_z(self) -> dict:
        """You found the values of $z^{-1}$ that make each polynomial vanish. Poles and zeros are
        values of $z$: the factor $1 - pz^{-1}$ vanishes at $z = p$."""
        return {"factors": [[1 / root for root in roots] for roots in self.factors]}

    @mistake("Poles and zeros")
    def root_signs(self) -> dict:
        """Your signs are reversed. The factor $z + c$ vanishes at $z = -c$."""
        return {"factors": [[-root for root in roots] for roots in self.factors]}

    @mistake("Poles and zeros")
    def poles_and_zeros_swapped(self) -> dict:
        """You have exchanged the two. Zeros are the roots of the numerator, where $X(z)$ is 0;
        poles are those of the denominator, where it is infinite."""
        return {"zeros": self.poles, "poles": self.zeros[np.isfinite(self.zeros)]}

    @quantity
    def degree(self) -> int:
        """The highest power of z^-1."""
        return max(len(self.a), len(self.b) + self.delay) - 1

    def hints(self) -> list[str]:
        return [
            "Poles and zeros are values of $z$, so write $X(z)$ in positive powers of $z$.",
            "A factor $z$ on its own is a root at the origin. Counting those at infinity, there "
            "are as many zeros as poles.",
            f"Multiply above and below by $z^{{{self.degree}}}$, then factor each polynomial.",
        ]

    def solution(self) -> list[Step]:
        top, bottom = polynomial(self.b, self.degree - self.delay), polynomial(self.a, self.degree)
        zeros, poles = self.zeros.tolist(), self.poles.tolist()
        return [
            Step(
                f"Multiply above and below by $z^{{{self.degree}}}$, to clear the negative powers.",
                worked=f"X(z) = {tex(f'({top})/({bottom})')}",
            ),
            Step(
                "The zeros are the roots of the numerator. Any factor $z$ is a root at the origin.",
                worked=rf"{tex(top)} = 0 \quad\Rightarrow\quad z = {_listed(zeros)}",
            ),
            Step(
                "The poles are the roots of the denominator.",
                worked=rf"{tex(bottom)} = 0 \quad\Rightarrow\quad z = {_listed(poles)}",
            ),
            Step(
                "Far from the origin, $X(z)$ falls by one power of $z$ for each pole that no "
                "finite zero balances. Each such power is a zero at infinity.",
                worked=f"{len(poles)} - {len(zeros)} = {self.at_infinity}",
            ),
        ]
