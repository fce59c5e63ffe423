"""All the workings of one problem: the right one, each mistake's, and the student's own."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from course._errors import CourseError
from course.marking import Mistake
from course.marking._keys import Target

if TYPE_CHECKING:
    from course.problems._framework.kind import Kind

#: What working with unsuitable numbers raises. Anything else is a fault in the kind.
UNWORKABLE = (ArithmeticError, ValueError, IndexError)
#: Values that differ by no more than this share of a tolerance differ only by rounding error.
IDENTICAL = 1e-5


class Workings:
    """Solves one problem again and again, as marking asks."""

    def __init__(self, kind: type[Kind], numbers: Mapping[str, Any]) -> None:
        self.kind, self.numbers = kind, numbers
        self.right = kind(numbers)
        self._wrong: dict[str, Kind | None] = {}

    @property
    def marks(self) -> dict[str, float]:
        """What each part is worth."""
        return {name: part.marks for name, part in self.kind.parts.items()}

    @property
    def mistakes(self) -> Mapping[str, Mistake]:
        """The kind's mistakes."""
        return self.kind.mistakes

    def keys(self, mistake: str = "") -> dict[str, Target] | None:
        """Return every part's target, with or without a mistake; None if it cannot be made."""
        working = self._working({}, mistake)
        if working is None:
            return None
        with np.errstate(all="ignore"):
            targets = {part: working._target(part) for part in self.kind.parts}
            for target in targets.values():
                _ = target.values
        return targets

    def target(self, part: str, carried: Mapping[str, Any], mistake: str = "") -> Target | None:
        """Return where `carried` earlier answers, and perhaps a mistake, lead; None if nowhere."""
        if not carried and not mistake:
            return self.right._target(part)
        try:
            working = self._working(carried, mistake)
            return working._target(part) if working and working._target(part).values else None
        except Exception:  # A student's value can break a solver in any way at all.
            return None

    def loses_marks(self, answers: Mapping[str, Target], slack: float = 1.0) -> bool:
        """Say whether some answer is wrong, even given the right ones before it.

        A mistake may happen to give a cutoff inside the valid range, and so a sound design.
        """
        carried: dict[str, Any] = {}
        for part, answer in answers.items():
            key = self.right._target(part)
            if not key.accepts(answer.value, slack):
                own = self.target(part, carried) if carried else None
                if own is None or not own.accepts(answer.value, slack):
                    return True
            if not key.answer.matches(answer.value, key.value, IDENTICAL):
                carried[part] = answer.value
        return False

    def _working(self, carried: Mapping[str, Any], mistake: str) -> Kind | None:
        if carried:
            own = self.kind(self.numbers, {}, carried, self.right)
            return self._mistaken(own, carried, mistake) if mistake else own
        if mistake and mistake not in self._wrong:
            self._wrong[mistake] = self._mistaken(self.right, {}, mistake)
        return self._wrong[mistake] if mistake else self.right

    def _mistaken(self, working: Kind, carried: Mapping[str, Any], mistake: str) -> Kind | None:
        with np.errstate(all="ignore"):
            replaced = self.kind._solvers[mistake].solve(working)
        if replaced is None:
            return None
        if not isinstance(replaced, Mapping) or not all(hasattr(self.kind, n) for n in replaced):
            raise FaultyKind(
                f"The mistake {mistake} of {self.kind.name} must return a dictionary whose keys "
                "name the kind's givens, quantities or parts."
            )
        return self.kind(self.numbers, replaced, carried, self.right)


class FaultyKind(CourseError):
    """The kind itself is wrongly written, so other numbers would do no better."""
