"""What the kinds that invert a ratio by partial fractions share."""

from collections.abc import Iterable
from typing import Any

from course.dsp.steps import Steps
from course.marking import Sequence
from course.problems import Kind, mistake, quantity
from course.problems._inverse.residues import (
    SEQUENCE_TOLERANCE,
    cover_up,
)
from course.problems._ztransform.notation import (
    LEFT,
    RIGHT,
    exact,
    total,
)

FOR_EVERY_N = "the sequence $x[n]$, with its steps, so that it holds for every $n$"
SEQUENCE = Sequence(tolerance=SEQUENCE_TOLERANCE)
RESIDUES = (1, 2, 3, 4, 5, -1, -2, -3, -4)


class Inversion(Kind):
    """A ratio with the numerator `b`, to be inverted."""

    #: Quantities of each kind: X(z) as typed, its ROC, and each term's (coefficient, symbol).
    transform: Any
    roc: Any
    terms: Any

    @quantity
    def inverse_z(self) -> Any:
        """What z^-1 is at a pole, as a function of the pole."""
        return lambda pole: 1 / pole

    def _residue(self, b: Iterable[Any], pole: Any, others: Iterable[Any]) -> Any:
        return cover_up(b, others, self.inverse_z(exact(pole)))

    @mistake("Partial fractions")
    def pole_put_for_inverse_z(self) -> dict:
        """After covering up a factor, you put the pole in place of $z^{-1}$. The factor
        $1 - pz^{-1}$ vanishes at $z = p$, where $z^{-1}$ is $1/p$."""
        return {"inverse_z": lambda pole: pole}

    @mistake("The ROC picks the sequence")
    def step_left_off(self) -> dict:
        r"""Your formula has no step, so it runs on for all $n$. A right-sided term is zero before
        $n = 0$, and a left-sided one from there on: multiply each by $u[n]$ or $u[-n-1]$."""
        bare = [(c, symbol.removesuffix(RIGHT).removesuffix(LEFT)) for c, symbol in self.terms]
        return {"x": total(bare)}

    @mistake("By inspection")
    def negative_pole_unbracketed(self) -> dict | None:
        """A term with a negative pole should alternate in sign, and yours does not. Put the pole
        in brackets: `(-0.9)^n` alternates, but `-0.9^n` means `-(0.9^n)`."""
        if not any("(-" in symbol for _, symbol in self.terms):
            return None
        typed = [(-c if "(-" in s else c, s.replace("(-", "(")) for c, s in self.terms]
        return {"x": total(typed)}

    def solution(self) -> Steps:
        from course.dsp.transforms import inverse_ztransform

        return Steps(inverse_ztransform(self.transform, self.roc).steps)
