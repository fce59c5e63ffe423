"""From a few zeros to all of them, and to the taps."""

import numpy as np

from course._errors import CourseError
from course.dsp.fir import CompletedZeros, complete_zeros
from course.dsp.fir._types import TYPES
from course.dsp.steps import Steps
from course.dsp.steps._latex import number
from course.marking import Integer, Roots, Vector
from course.marking._answer import listing
from course.problems import Dice, Given, Kind, mistake, part, quantity
from course.problems._phase.taps import III_FOR_IV

_REAL = [(0.5, 0), (2, 0), (0.25, 0), (4, 0), (0.4, 0), (0.8, 0), (5, 0)]
_ON_CIRCLE = [(0, 1), (0.6, 0.8), (0.8, 0.6)]
_GENERAL = [(0.5, 0.5), (1, 1), (0, 0.5), (0, 2), (1, 2), (2, 1), (0.2, 0.4), (0.4, 0.2)]
_MIXES: list[list[list]] = [[_GENERAL], [_GENERAL], [_REAL, _ON_CIRCLE], [_GENERAL, _REAL]]


class CompleteZeros(Kind):
    name, title = "linear-phase-zeros", "Complete the zeros"

    #: Each is a real part and an imaginary part.
    known = Given.list_of(Given.list_of(Given.number(-100, 100), 2, 2), 1, 4)
    type = Given.integer(1, 4)

    def draw(self, rng: Dice) -> dict:
        groups = rng.choice(_MIXES)
        points = [rng.choice(group) for group in groups]
        return {
            "known": [[x * rng.choice([1, -1]), y * rng.choice([1, -1])] for x, y in points],
            "type": rng.integer(1, 4),
        }

    def check(self) -> None:
        if any(abs(zero) < 0.01 for zero in self.points):
            raise CourseError("Keep each known zero at least 0.01 from the origin.")

    def vet(self) -> bool:
        return self.length <= 7

    def statement(self) -> str:
        places = listing([f"$z = {number(zero)}$" for zero in self.points])
        return (
            f"A type {TYPES[self.type].numeral} linear-phase FIR filter has real taps, and "
            f"{'a zero' if len(self.points) == 1 else 'zeros'} at {places}. It is as short as such "
            "a filter can be. Find all its zeros, its length, and its taps, scaled so that "
            "$h[0] = 1$."
        )

    @quantity
    def points(self) -> list[complex]:
        return [complex(*pair) for pair in self.known]

    @quantity
    def completed(self) -> CompletedZeros:
        return complete_zeros(self.points, self.type)

    @part(Roots(), "all the zeros, with those that you were given", marks=3)
    def zeros(self) -> np.ndarray:
        return self.completed.zeros

    @part(Integer(), "the length $N$")
    def length(self) -> int:
        return len(self.zeros) + 1

    @part(Vector(), "the taps, from $h[0]$", marks=2)
    def taps(self) -> np.ndarray:
        return np.poly(self.zeros).round(12) + 0.0

    def _with(self, mirrors: list[complex]) -> dict:
        """Return the known zeros with these mirrors alone, and any forced zeros."""
        distinct = dict.fromkeys(np.round([*self.points, *mirrors], 12).tolist())
        return {"zeros": [*distinct, *self.completed.added]}

    @mistake("Zero groups")
    def reciprocal_forgotten(self) -> dict:
        r"""Your zeros make the taps real, but not the phase linear. Mirrored taps give
        $H(z) = \pm z^{-(N-1)}H(1/z)$, so the reciprocal of every zero is a zero too."""
        return self._with([zero.conjugate() for zero in self.points])

    @mistake("Zero groups")
    def conjugate_forgotten(self) -> dict:
        """Your zeros would give complex taps. With real taps, the conjugate of every zero is a
        zero too, and that includes the zeros that you have added."""
        return self._with([1 / zero for zero in self.points])

    @mistake("Zero groups")
    def unit_circle_pair_doubled(self) -> dict:
        """You list a pair twice. On the unit circle a zero's reciprocal *is* its conjugate, so
        the group has only two members."""
        pairs = [group for group in self.completed.groups if group.kind == "unit_pair"]
        return {"zeros": [*self.completed.zeros, *(z for pair in pairs for z in pair.zeros)]}

    @mistake("Forced zeros")
    def forced_zero_forgotten(self) -> dict:
        """Your zeros have all their mirrors, but they make a filter of another type. Which zeros
        does this type have, whatever its taps?"""
        return {"completed": complete_zeros(self.points)}

    @mistake("Forced zeros")
    def types_iii_and_iv_swapped(self) -> dict:
        r"""Those are the forced zeros of the other antisymmetric type. Test this type's sines at
        both $\omega = 0$ and $\omega = \pi$."""
        return {"type": III_FOR_IV[self.type]}

    @mistake("The four types")
    def order_for_length(self) -> dict:
        """The number of zeros is the order. Count the coefficients of a polynomial of that
        degree."""
        return {"length": len(self.zeros)}

    def hints(self) -> list[str]:
        zero = self.points[0]
        return [
            "Real taps give each zero one mirror, and linear phase gives it another. The type may "
            "force zeros of its own.",
            r"With $z_0$ come $z_0^*$, $1/z_0$ and $1/z_0^*$, though some may coincide. Multiply "
            r"the factors $1 - z_i z^{-1}$ in conjugate pairs, to keep the numbers real.",
            rf"Use $1/z_0 = z_0^*/\lvert z_0\rvert^2$. For $z_0 = {number(zero)}$, "
            rf"$\lvert z_0\rvert^2 = {number(abs(zero) ** 2)}$.",
        ]

    def solution(self) -> Steps:
        return self.completed.steps
