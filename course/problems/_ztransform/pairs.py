"""From a sum of exponentials to its transform and its region of convergence."""

from math import inf, isclose
from typing import Any

from course.dsp.steps import Steps
from course.marking import Region, Transform
from course.marking._rational import Rational
from course.problems import Dice, Given, Kind, mistake, part, quantity
from course.problems._ztransform.notation import (
    INSIDE,
    LEFT,
    OUTSIDE,
    POLE,
    RIGHT,
    WEIGHT,
    by_size,
    display,
    exact,
    exponential,
    factor,
    key_for,
    polynomial,
    require_apart,
    reversed_in_time,
    ring,
    tex,
    total,
)

_WEIGHTS = (1, 2, 3, 4, 5, -1, -2, -3, -4)
_UP_TO_ZERO = "u[-n]"


class Exponentials(Kind):
    """Two exponentials, each with its own step. The base of smaller size comes first."""

    bases = Given.list_of(POLE, 2, 2)
    weights = Given.list_of(WEIGHT, 2, 2)

    #: Each term's step: a quantity of each kind.
    gates: Any

    def check(self) -> None:
        require_apart(self.bases)

    @quantity
    def terms(self) -> list[tuple]:
        """Each term's weight, base and step."""
        pairs = zip(map(exact, self.weights), map(exact, self.bases), strict=True)
        ordered = sorted(pairs, key=lambda pair: abs(pair[1]))
        return [(*pair, step) for pair, step in zip(ordered, self.gates, strict=True)]

    @quantity
    def sequence(self) -> str:
        return total((weight, exponential(base, step)) for weight, base, step in self.terms)

    def statement(self) -> str:
        return (
            f"Find the z-transform of{display('x[n]', self.sequence)}and its region of "
            "convergence. You may leave the transform as a sum of fractions."
        )

    @quantity
    def numerators(self) -> list[list]:
        """What stands above each term's factor 1 - base z^-1, in rising powers of z^-1."""
        return [
            {RIGHT: [weight], LEFT: [-weight], _UP_TO_ZERO: [0, -weight * base]}[step]
            for weight, base, step in self.terms
        ]

    def _sum(self, sign: int = 1) -> Rational:
        first, second = (
            Rational.of([float(c) for c in b], [1, -sign * float(pole)])
            for b, pole in zip(self.numerators, by_size(self.bases), strict=True)
        )
        return first + second

    @part(Transform(), "the transform $X(z)$", marks=2)
    def X(self) -> dict:
        return key_for(self._sum())

    @part(Region(), "its ROC", marks=2)
    def roc(self) -> tuple[float, float]:
        bases = by_size(self.bases)
        # An X with neither pole on its proper circle is a guess, and leads nowhere.
        related = any(isclose(abs(p), abs(a), rel_tol=0.01) for p in self.X.poles for a in bases)
        return ring(self.X.poles if related else bases, self.gates.count(RIGHT))

    @mistake("The region of convergence")
    def left_sided_minus_lost(self) -> dict:
        """You transformed a left-sided term as if it were right-sided. Its sum runs over negative
        $n$, and that brings a minus sign: it is $-a^n u[-n-1]$ that has the transform
        $1/(1 - az^{-1})$."""
        pairs = zip(self.numerators, self.gates, strict=True)
        return {"numerators": [b if step == RIGHT else [-c for c in b] for b, step in pairs]}

    @mistake("The definition")
    def positive_powers(self) -> dict:
        """You summed $x[n]z^n$, which gives the transform of $x[-n]$. In the definition $x[n]$
        multiplies $z^{-n}$, so a geometric series in $a^n$ has the ratio $az^{-1}$."""
        inner, outer = self.roc
        return {
            "X": key_for(reversed_in_time(self.X)),
            "roc": (1 / outer, 1 / inner if inner else inf),
        }

    @mistake("The table of pairs")
    def pole_sign(self) -> dict:
        """The signs in your denominators are reversed. The term $a^n$ has its pole at $z = a$, so
        its denominator is $1 - az^{-1}$, with $a$ keeping its own sign."""
        return {"X": key_for(self._sum(sign=-1))}

    @mistake("The table of pairs")
    def numerator_z_lost(self) -> dict:
        """You wrote $1/(z - a)$ for $1/(1 - az^{-1})$. Multiplying above and below by $z$ gives
        $z/(z - a)$; without that $z$, the sequence is delayed by one sample."""
        return {"numerators": [[0, *b] for b in self.numerators]}

    @mistake("Two-sided sequences")
    def roc_as_union(self) -> dict:
        """Your region holds points where only one of the two terms converges. The sum needs both,
        so take the part that their regions share, not their union."""
        near, far = ring(self.X.poles, 1)
        return {"roc": {0: (0, far), 1: (0, inf), 2: (near, inf)}[self.gates.count(RIGHT)]}

    @mistake("Poles and zeros")
    def roc_bounded_by_zeros(self) -> dict | None:
        """An edge of your region passes through a zero. The sum converges perfectly well where
        $X(z)$ is 0: only poles bound an ROC."""
        radii = [abs(zero) for zero in self.X.zeros if zero]
        if not radii:
            return None
        inner, outer = self.roc
        inwards = radii[0] < outer and inner
        return {"roc": (radii[0], outer) if inwards else (inner, radii[0])}

    def hints(self) -> list[str]:
        weight, base, step = self.terms[0]
        top = polynomial(self.numerators[0])
        side = ">" if step == RIGHT else "<"
        return [
            "The transform is linear: take one term at a time, and note where each converges.",
            r"$a^n u[n]$ and $-a^n u[-n-1]$ both have the transform $1/(1 - az^{-1})$: the first "
            r"for $\lvert z\rvert > \lvert a\rvert$, the second for "
            r"$\lvert z\rvert < \lvert a\rvert$.",
            f"The term ${tex(total([(weight, exponential(base, step))]))}$ gives "
            rf"${tex(f'({top})/{factor(base)}')}$ for $\lvert z\rvert {side} {tex(abs(base))}$. "
            "Do the same for the other, and see where both converge.",
        ]

    def solution(self) -> Steps:
        from course.dsp.transforms import ztransform

        # The last two steps, on poles and on stability, answer what is not asked here.
        return Steps(ztransform(self.sequence).steps[:-2])


class OneSided(Exponentials):
    name, title = "ztransform-one-sided", "A transform and its ROC"

    side = Given.one_of("right", "left").or_else("right")

    def draw(self, rng: Dice) -> dict:
        return {
            "bases": [rng.choice(INSIDE), rng.choice(INSIDE + OUTSIDE)],
            "weights": [rng.integer(1, 5), rng.choice(_WEIGHTS)],
            "side": rng.choice(["right", "right", "left"]),
        }

    @quantity
    def gates(self) -> tuple[str, str]:
        return (RIGHT, RIGHT) if self.side == "right" else (LEFT, LEFT)

    @mistake("The region of convergence")
    def roc_on_wrong_side(self) -> dict:
        r"""Your region is on the wrong side of the poles. For $n > 0$, $z^{-n}$ shrinks when
        $\lvert z\rvert$ is large; for $n < 0$, when it is small. Which values of $n$ does this
        sequence occupy?"""
        return {"roc": ring(self.X.poles, self.gates.count(LEFT))}


class TwoSided(Exponentials):
    name, title = "ztransform-two-sided", "A two-sided sequence"

    left_ends_at = Given.one_of(-1, 0).or_else(-1)

    def draw(self, rng: Dice) -> dict:
        return {
            "bases": [rng.choice(INSIDE), rng.choice(INSIDE[:5] + OUTSIDE)],
            "weights": [rng.integer(1, 5), rng.choice(_WEIGHTS)],
            "left_ends_at": rng.choice([-1, -1, 0]),
        }

    @quantity
    def gates(self) -> tuple[str, str]:
        return RIGHT, LEFT if self.left_ends_at else _UP_TO_ZERO

    @mistake("Two-sided sequences")
    def roc_taken_as_causal(self) -> dict:
        """You took the region outside the outermost pole. That rule is for right-sided sequences;
        out there, the sum of the left-sided term diverges."""
        return {"roc": ring(self.X.poles, 2)}

    @mistake("The region of convergence")
    def sample_at_zero_lost(self) -> dict:
        """You used the pair for $u[-n-1]$, which stops at $n = -1$. The step $u[-n]$ is also 1 at
        $n = 0$, and that sample adds to the transform."""
        return {"gates": (RIGHT, LEFT)}

    def hints(self) -> list[str]:
        extra = r" Note that $a^n u[-n] = \delta[n] + a^n u[-n-1]$." * (self.left_ends_at == 0)
        nudge, pairs, start = super().hints()
        return [nudge, pairs + extra, start]
