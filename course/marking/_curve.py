"""An answer that is a formula in frequency, such as an amplitude response."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from course._errors import CourseError
from course.dsp.formulas import parse
from course.marking._answer import TOLERANCE, Answer, refuse
from course.marking._numbers import comparable
from course.marking._typed import in_lower_case

_POINTS = np.pi * (np.arange(96) + 0.382) / 96


@dataclass(frozen=True)
class Graph:
    """A formula in frequency that has been read. Call it with the values of ω."""

    text: str

    def __call__(self, w: ArrayLike) -> np.ndarray:
        formula = parse(self.text)
        if others := sorted(formula.letters - {"w", "W", "omega", "Omega"}):
            raise CourseError(f"It uses {', '.join(others)}, where only w may stand.")
        return formula(**dict.fromkeys(formula.letters | {"w"}, w))


@dataclass(frozen=True)
class Curve(Answer):
    """A real or complex formula in ω (or w), compared by value from 0 to π.

    >>> A = Curve()
    >>> A.matches(A.value_of("2 + 2cos(w)"), A.value_of("4 cos(ω/2)^2"))
    True
    """

    tolerance: float = TOLERANCE

    def expected(self) -> str:
        return r'a formula in quotes, with `w` for $\omega$, such as `"7 + 9 cos(6w)"`'

    def read(self, given: Any) -> Graph:
        if not isinstance(given, str):
            raise refuse(given)
        graph = Graph(in_lower_case(given.split("=", 1)[-1].strip()))
        if not np.isfinite(graph(_POINTS)).all():
            raise CourseError("It is not finite at every frequency.")
        return graph

    def _misses(self, value: np.ndarray, key: np.ndarray, slack: float = 1.0) -> np.ndarray:
        return abs(value - key) > slack * self.tolerance * (abs(key) + abs(key).max() / 5)

    def matches(self, value: Graph, key: Graph, slack: float = 1.0) -> bool:
        return not self._misses(value(_POINTS), key(_POINTS), slack).any()

    def advise(self, value: Graph, key: Graph) -> str:
        mine, right = value(_POINTS), key(_POINTS)
        if not self._misses(abs(mine), abs(right)).any():
            return "Its magnitude is right, but its sign or phase is not."
        worst = _POINTS[abs(mine - right).argmax()] / np.pi
        return rf"It is furthest out near $\omega = {worst:.1f}\pi$. Try that frequency by hand."

    def plausible(self, value: Graph, key: Graph) -> bool:
        mine, right = value(_POINTS), key(_POINTS)
        return comparable(mine.std(), right.std())

    def write(self, value: Graph) -> str:
        return value.text
