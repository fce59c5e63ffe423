"""Where the forward and backward differences put a pair of poles, and whether they stay stable."""

import numpy as np

from course._errors import CourseError
from course.dsp.filters import AnalogFilter
from course.dsp.filters._write import root_text
from course.dsp.iir import s_to_z
from course.dsp.steps import Step
from course.dsp.steps._latex import number
from course.marking import Choice, Number, Roots
from course.problems import Dice, Given, Kind, mistake, part, quantity

_METHODS = Choice(
    ["neither", "forward", "backward", "both"],
    {"none": "neither"}
    | {f"{way} {word}": way for way in ("forward", "backward") for word in ("difference", "only")},
)


def _which(forward: bool, backward: bool) -> str:
    return _METHODS.options[int(forward) + 2 * int(backward)]


class Differences(Kind):
    name, title = "bilinear-difference-methods", "Difference methods and stability"

    #: The poles are at -decay ± j frequency.
    decay = Given.number(1e-3, 1e6)
    frequency = Given.number(1e-3, 1e6)
    T = Given.number(1e-9, 1e3)

    def draw(self, rng: Dice) -> dict:
        return {
            "decay": rng.integer(1, 5),
            "frequency": rng.integer(2, 6),
            "T": rng.choice([0.1, 0.2, 0.25, 0.4, 0.5]),
        }

    def check(self) -> None:
        if abs(abs(self.forward[0]) - 1) < 1e-3:
            raise CourseError("The forward difference's poles are on the unit circle. Change T.")

    def vet(self) -> bool:
        return 0.04 < abs(abs(self.forward[0]) - 1) < 1

    def statement(self) -> str:
        square = self.decay**2 + self.frequency**2
        Ha = AnalogFilter([square], [1, 2 * self.decay, square])
        return (
            f"The analog filter\n\n$$\n{Ha.latex()}\n$$\n\nis made digital, with "
            f"$T = {number(self.T)}$ s, in two ways: by replacing each derivative with a forward "
            "difference, and with a backward difference. Find the poles of each digital filter, "
            "and say which is stable. Below what period is the forward difference stable?"
        )

    @quantity
    def analog_poles(self) -> np.ndarray:
        return -self.decay + np.array([1j, -1j]) * self.frequency

    @part(Roots(), "the poles from the forward difference", marks=2)
    def forward(self) -> np.ndarray:
        return s_to_z(self.analog_poles, self.T, "forward_difference")

    @part(Roots(), "the poles from the backward difference", marks=2)
    def backward(self) -> np.ndarray:
        return s_to_z(self.analog_poles, self.T, "backward_difference")

    @part(_METHODS, "which of the two filters is stable")
    def stable(self) -> str:
        return _which(*(abs(poles).max() < 1 for poles in (self.forward, self.backward)))

    @part(Number("s"), "the period at which the forward difference stops being stable", marks=2)
    def limit(self) -> float:
        return 2 * self.decay / abs(self.analog_poles[0]) ** 2

    @mistake("Difference methods")
    def forward_and_backward_swapped(self) -> dict:
        """You swapped the two methods. The forward difference looks ahead, $(y[n+1] - y[n])/T$, so
        it puts $s = (z - 1)/T$; the backward one puts $s = (1 - z^{-1})/T$."""
        return {"forward": self.backward, "backward": self.forward}

    @mistake("Difference methods")
    def reciprocal_missed(self) -> dict:
        """Those are values of $z^{-1}$. Solving $s = (1 - z^{-1})/T$ takes one more step: the
        poles are their reciprocals."""
        return {"backward": 1 / self.backward}

    @mistake("Difference methods")
    def stability_taken_for_granted(self) -> dict:
        """A stable analog filter need not stay stable. One of these maps sends part of the left
        half-plane outside the unit circle, so work out each pole's distance from the origin."""
        return {"stable": "both"}

    @mistake("Causality and stability", lesson="01_z_transform_roc")
    def half_plane_test_in_z(self) -> dict:
        """You seem to have asked whether the poles are in the left half-plane. That is the test
        in $s$; in $z$ they must be inside the unit circle."""
        return {"stable": _which(*(p.real.max() < 0 for p in (self.forward, self.backward)))}

    @mistake("Difference methods")
    def imaginary_part_ignored(self) -> dict:
        r"""That limit is for a real pole. For a complex one, the imaginary part of $1 + sT$ counts
        towards $\lvert z\rvert$ too."""
        return {"limit": 2 / self.decay}

    def hints(self) -> list[str]:
        return [
            "You do not need $H(z)$. Each method is a substitution for $s$, so find the analog "
            "poles, and ask which $z$ gives each of them.",
            "The forward difference puts $s = (z - 1)/T$, and the backward difference "
            "$s = (1 - z^{-1})/T$. Solve each for $z$.",
            f"The analog poles are $s = {root_text(self.analog_poles[0], True)}$. For the limit, "
            r"keep $T$ as a letter and solve $\lvert 1 + sT\rvert^2 = 1$.",
        ]

    def solution(self) -> list[Step]:
        s, ahead, behind = (
            root_text(poles[0], True) for poles in (self.analog_poles, self.forward, self.backward)
        )
        T, a, b = number(self.T), number(self.decay), number(self.frequency)
        radii = [number(abs(poles[0])) for poles in (self.forward, self.backward)]
        outcome = (
            "At this period the forward difference's are inside too, so both filters are stable."
            if self.stable == "both"
            else "The forward difference's are outside, so only the backward filter is stable."
        )
        return [
            Step("Find the analog poles.", worked=rf"(s + {a})^2 + {b}^2 = 0, \qquad s = {s}"),
            Step(
                "The forward difference puts $s = (z - 1)/T$.",
                "z = 1 + sT",
                f"z = 1 + {T}({s}) = {ahead}",
            ),
            Step(
                "The backward difference puts $s = (1 - z^{-1})/T$.",
                r"z = \frac{1}{1 - sT}",
                rf"z = \frac{{1}}{{1 - {T}({s})}} = {behind}",
            ),
            Step(
                "Compare the radii with 1. The backward difference always keeps stable poles "
                f"inside the unit circle. {outcome}",
                worked=rf"\text{{forward: }}\lvert z\rvert = {radii[0]}, \qquad "
                rf"\text{{backward: }}\lvert z\rvert = {radii[1]}",
            ),
            Step(
                r"For poles at $-\sigma \pm j\Omega$, find the period that puts $1 + sT$ on the "
                "unit circle.",
                r"(1 - \sigma T)^2 + (\Omega T)^2 = 1 \quad\Rightarrow\quad "
                r"T = \frac{2\sigma}{\sigma^2 + \Omega^2}",
                rf"T = \frac{{2 \cdot {a}}}{{{a}^2 + {b}^2}} = {number(self.limit)}\ \text{{s}}",
            ),
        ]
