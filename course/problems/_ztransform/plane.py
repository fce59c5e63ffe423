"""Causality and stability, read from a drawn region of convergence."""

from __future__ import annotations

from collections.abc import Callable
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from course._errors import CourseError
from course.dsp.steps import Step
from course.marking import Choices
from course.problems import Dice, Given, Kind, mistake, part, quantity
from course.problems._ztransform.notation import (
    require_apart,
    ring,
)

if TYPE_CHECKING:
    from course.plots import Picture


class System(NamedTuple):
    """One panel of the figure."""

    poles: list[float]
    zero: float
    inner: float
    outer: float

    @property
    def region(self) -> str:
        """The ROC in words."""
        if self.outer == inf:
            return f"outside the circle of radius {self.inner:g}"
        if not self.inner:
            return f"inside the circle of radius {self.outer:g}"
        return f"between the circles of radius {self.inner:g} and {self.outer:g}"

    @property
    def holds_unit_circle(self) -> bool:
        """Whether the ROC does."""
        return self.inner < 1 < self.outer

    @property
    def poles_inside(self) -> bool:
        """Whether every pole is inside the unit circle."""
        return all(abs(pole) < 1 for pole in self.poles)


_LETTERS = "ABCD"
_RINGS = ("inner", "middle", "outer")
_SYSTEMS = Choices(_LETTERS)


class CausalStable(Kind):
    name, title = "ztransform-causal-stable", "Causal or stable?"

    poles = Given.list_of(Given.list_of(Given.number(-1.8, 1.8), 2, 2), 4, 4)
    zeros = Given.list_of(Given.number(-1.8, 1.8), 4, 4)
    rings = Given.list_of(Given.one_of(*_RINGS), 4, 4)

    def draw(self, rng: Dice) -> dict:
        radii = [(0.4, 0.7), (0.3, 0.7), (0.5, 1.5), (0.6, 1.4), (0.4, 1.6), (1.3, 1.7)]
        chosen = rng.sample(radii, 4)
        clear = [
            [z for z in (0, 0.5, 1.2, 1.8) if all(abs(z - r) > 0.25 for r in p)] for p in chosen
        ]
        return {
            "poles": [[r * rng.choice([1, -1]) for r in pair] for pair in chosen],
            "zeros": [rng.choice(sizes) * rng.choice([1, -1]) for sizes in clear],
            "rings": rng.shuffled([*_RINGS, rng.choice(_RINGS)]),
        }

    def check(self) -> None:
        for poles, zero in zip(self.poles, self.zeros, strict=True):
            require_apart(poles)
            if any(min(abs(p), abs(abs(p) - 1), abs(p - zero)) < 0.19 for p in poles):
                raise CourseError(
                    "So that the figure can be read, keep each pole 0.2 from the origin, from "
                    "the unit circle and from its system's zero."
                )
        if not (self.causal and self.stable and self.two_sided):
            raise CourseError("Include a causal, a stable and a two-sided system.")

    def vet(self) -> bool:
        inside = self._those(lambda s: s.poles_inside)
        return bool(inside) and inside != list(self.stable)

    def statement(self) -> str:
        return (
            "The figure shows the poles (crosses), the zeros (rings) and the region of convergence "
            "(shaded) of the transfer functions of four systems, A to D, each with the unit "
            "circle. None has a pole at infinity. Which systems are causal, which are stable, and "
            "which have an impulse response that goes on for ever in both directions?"
        )

    @quantity
    def systems(self) -> dict[str, System]:
        panels = zip(_LETTERS, self.poles, self.zeros, self.rings, strict=True)
        return {
            letter: System(poles, zero, *ring(poles, _RINGS.index(which)))
            for letter, poles, zero, which in panels
        }

    def _those(self, test: Callable[[System], bool]) -> list[str]:
        return [letter for letter, system in self.systems.items() if test(system)]

    @part(_SYSTEMS, "the causal systems")
    def causal(self) -> list[str]:
        return self._those(lambda s: s.outer == inf)

    @part(_SYSTEMS, "the stable systems", marks=2)
    def stable(self) -> list[str]:
        return self._those(lambda s: s.holds_unit_circle)

    @part(_SYSTEMS, "those whose impulse response is two-sided")
    def two_sided(self) -> list[str]:
        return self._those(lambda s: s.inner > 0 and s.outer < inf)

    @mistake("Causality and stability")
    def stable_means_poles_inside(self) -> dict:
        """You chose the systems whose poles are all inside the unit circle. That test holds only
        for a causal system. In general, ask whether the ROC holds the unit circle."""
        return {"stable": self._those(lambda s: s.poles_inside)}

    @mistake("Causality and stability")
    def zeros_affect_stability(self) -> dict | None:
        """You ruled out a system that has a zero outside the unit circle. Zeros may lie anywhere:
        they have no say in stability."""
        wrong = self._those(lambda s: s.holds_unit_circle and abs(s.zero) < 1)
        return {"stable": wrong} if wrong else None

    @mistake("Causality and stability")
    def causal_means_roc_inside(self) -> dict:
        """You chose the regions that lie inside the poles, and those belong to left-sided
        sequences. A causal one has only negative powers of $z$, which shrink as $z$ grows."""
        return {"causal": self._those(lambda s: s.inner == 0)}

    @mistake("Causality and stability")
    def causal_means_poles_inside(self) -> dict:
        """You chose as causal the systems whose poles are inside the unit circle. The unit circle
        has no bearing on causality: look at how far the ROC reaches."""
        return {"causal": self._those(lambda s: s.poles_inside)}

    @mistake("Two-sided sequences")
    def not_causal_means_two_sided(self) -> dict:
        """You counted every system that is not causal. A response may also run to the left only;
        one that runs both ways has a pole on each side of its ROC."""
        return {"two_sided": self._those(lambda s: s.outer < inf)}

    def figure(self) -> Picture:
        from course import plots

        alt = " ".join(
            f"{letter}: poles at {s.poles[0]:g} and {s.poles[1]:g}, a zero at {s.zero:g}, shaded "
            f"{s.region}."
            for letter, s in self.systems.items()
        )
        picture, panels = plots.figure(f"Four z-planes. {alt}", "AB;CD", width=600, height=560)
        for ax, (letter, s) in zip(panels, self.systems.items(), strict=True):
            plots.z_plane(ax, poles=s.poles, zeros=[s.zero], roc=(s.inner, s.outer), reach=2.1)
            plots.axes(ax, title=f"System {letter}")
        return picture

    def hints(self) -> list[str]:
        return [
            "All three answers can be read from the shaded regions alone.",
            r"A system is stable when $\sum \lvert h[n]\rvert$ is finite, which is to say that the "
            r"transform converges at $\lvert z\rvert = 1$. Where does a causal one converge?",
            f"The ROC of A lies {self.systems['A'].region}. Does it reach infinity? Does it hold "
            "the unit circle? Is there a pole on each side of it?",
        ]

    def solution(self) -> list[Step]:
        rules = Step(
            "A system is causal if its ROC reaches infinity, and stable if its ROC holds the unit "
            "circle. Poles within the ROC's inner edge give right-sided terms, and those beyond "
            "its outer edge give left-sided ones. The zeros play no part."
        )
        return [rules, *(Step(_verdict(letter, s)) for letter, s in self.systems.items())]


def _verdict(letter: str, s: System) -> str:
    side = "causal" if s.outer == inf else "two-sided" if s.inner else "left-sided"
    causal = side if s.outer == inf else f"{side} and not causal"
    holds, stable = ("holds", "stable") if s.holds_unit_circle else ("misses", "not stable")
    return (
        f"The ROC of {letter} lies {s.region}, so $h[n]$ is {causal}. It {holds} the unit circle, "
        f"so the system is {stable}."
    )
