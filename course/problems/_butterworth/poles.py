"""From an order and a cutoff to the poles: by hand, and in code."""

from collections.abc import Callable
from math import pi

import numpy as np

from course.dsp.filters import AnalogFilter
from course.dsp.iir import butterworth
from course.dsp.steps import Step, Steps
from course.dsp.steps._latex import number
from course.marking import Analog, Function, Roots
from course.problems import Dice, Given, Kind, mistake, part, quantity

_CIRCLE = r"The poles of $H(s)H(-s)$ are evenly spaced on a circle. What is its radius?"
_ANGLES = (
    r"The stable poles are $s_k = \Omega_c(-\sin\phi_k + j\cos\phi_k)$, with "
    r"$\phi_k = (2k - 1)\pi/(2N)$ for $k = 1, \dots, N$."
)


class Poles(Kind):
    name, title = "butterworth-poles", "Poles and transfer function"

    order = Given.integer(1, 10)
    cutoff = Given.number(1e-3, 1e9)
    unit = Given.one_of("rad/s", "Hz").or_else("rad/s")

    def draw(self, rng: Dice) -> dict:
        return {
            "order": rng.integer(2, 5),
            "cutoff": rng.choice([0.5, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 20]),
            "unit": rng.choice(["rad/s", "rad/s", "Hz"]),
        }

    def statement(self) -> str:
        return (
            f"A Butterworth low-pass filter of order {self.order} has its 3 dB cutoff at "
            f"{self.cutoff:g} {self.unit}, and a gain of 1 at DC. Find its poles and its transfer "
            "function."
        )

    @quantity
    def radius(self) -> float:
        return 2 * pi * self.cutoff if self.unit == "Hz" else self.cutoff

    @part(Roots(), "the poles, in rad/s", marks=2)
    def poles(self) -> np.ndarray:
        return butterworth(self.order, self.radius).poles

    @part(Analog(), "the transfer function $H(s)$", marks=2)
    def H(self) -> AnalogFilter:
        return AnalogFilter.from_zpk([], self.poles, np.prod(-self.poles).real)

    @mistake("The poles")
    def right_half_plane_poles_kept(self) -> dict:
        """You kept all $2N$ poles of $H(s)H(-s)$. Those in the right half-plane belong to $H(-s)$,
        and would make the filter unstable."""
        return {"poles": [*self.poles, *-self.poles]}

    @mistake("The poles")
    def wrong_half_plane(self) -> dict:
        """Your poles are in the right half-plane, where they make the filter unstable. $H(s)$
        takes the other half of the poles of $H(s)H(-s)$."""
        return {"poles": -self.poles}

    @mistake("The poles")
    def cutoff_ignored(self) -> dict:
        r"""This is the normalised filter, whose cutoff is 1 rad/s. The poles lie on a circle of
        radius $\Omega_c$."""
        return {"radius": 1}

    @mistake("The specification")
    def hz_for_rad_per_s(self) -> dict:
        r"""You used the cutoff in hertz. The $s$-plane is measured in rad/s:
        $\Omega_c = 2\pi f_c$."""
        return {"radius": self.cutoff}

    @mistake("The poles")
    def numerator_left_at_one(self) -> dict:
        """Your denominator is right, but with 1 above it the gain at DC is not 1. Put $s = 0$ to
        see what the numerator must be."""
        return {"H": AnalogFilter.from_zpk([], self.poles, 1)}

    def hints(self) -> list[str]:
        first = (
            rf"$\Omega_c = {number(self.radius)}$ rad/s and $\phi_1 = {90 / self.order:g}^\circ$"
        )
        return [
            _CIRCLE,
            _ANGLES,
            rf"Here {first}. Each conjugate pair then gives a factor "
            r"$s^2 + 2\Omega_c\sin\phi_k\,s + \Omega_c^2$.",
        ]

    def solution(self) -> Steps:
        convert = Step(
            "Turn the cutoff into rad/s.",
            r"\Omega_c = 2\pi f_c",
            rf"\Omega_c = 2\pi \cdot {number(self.cutoff)} = {number(self.radius)}",
        )
        first = Steps([convert] if self.unit == "Hz" else [])
        return first + butterworth(self.order, self.radius).steps


def butterworth_poles(N: int, cutoff: float) -> np.ndarray:
    k = np.arange(1, N + 1)
    phi = (2 * k - 1) * np.pi / (2 * N)
    return cutoff * (-np.sin(phi) + 1j * np.cos(phi))


class CodePoles(Kind):
    name, title = "butterworth-code-poles", "Code the poles"

    order = Given.integer(1, 6)
    cutoff = Given.number(0.01, 1e4)

    def draw(self, rng: Dice) -> dict:
        return {"order": rng.integer(2, 4), "cutoff": rng.integer(2, 20)}

    def statement(self) -> str:
        example = r",\ ".join(number(p, 4) for p in butterworth(self.order, self.cutoff).poles)
        return (
            "Write a function `butterworth_poles(N, cutoff)` that returns the poles of the "
            "Butterworth low-pass filter of order `N` whose 3 dB cutoff is `cutoff` rad/s, as a "
            "list or array in any order. Use NumPy, but no filter-design function. For example, "
            f"`butterworth_poles({self.order}, {self.cutoff:g})` gives\n\n$$\n{example}\n$$"
        )

    def _tests(self) -> Function:
        cutoffs = [1.0, self.cutoff / 40, 7.0 * self.cutoff + 1]
        inputs = [(N, cutoff) for N in (1, 2, 3, 4, 7, 10) for cutoff in cutoffs]
        return Function("butterworth_poles(N, cutoff)", Roots(tolerance=1e-4), inputs)

    @part(_tests, "your code", marks=3)
    def poles(self) -> Callable:
        return butterworth_poles

    @mistake("The poles")
    def right_half_plane_poles_kept(self) -> dict:
        """Your function returns all $2N$ poles of $H(s)H(-s)$. Keep only those in the left
        half-plane."""
        return {"poles": lambda N, W: [*butterworth_poles(N, W), *-butterworth_poles(N, W)]}

    @mistake("The poles")
    def wrong_half_plane(self) -> dict:
        """Your poles are in the right half-plane, where they make the filter unstable. Check the
        sign of the real part."""
        return {"poles": lambda N, W: -butterworth_poles(N, W)}

    @mistake("The poles")
    def cutoff_ignored(self) -> dict:
        """Your poles are on the unit circle whatever the cutoff. The cutoff is their radius."""
        return {"poles": lambda N, W: butterworth_poles(N, 1)}

    @mistake("The poles")
    def counted_from_zero(self) -> dict:
        r"""Your angles are one place out, so a pole strays into the right half-plane. In
        $(2k - 1)\pi/(2N)$, $k$ runs from 1 to $N$, but `range(N)` starts at 0."""
        return {"poles": lambda N, W: butterworth_poles(N, W) * np.exp(-1j * pi / N)}

    def hints(self) -> list[str]:
        return [
            _CIRCLE,
            _ANGLES,
            "Start with `k = np.arange(1, N + 1)`: NumPy then works on every angle at once. "
            "Python writes $j$ as `1j`.",
        ]

    def solution(self) -> Steps:
        plan = Step(
            "Make an array of $k$ from 1 to $N$, turn it into angles, and return the points at "
            "those angles on the left half of the circle. For odd $N$ the middle angle is "
            r"$90^\circ$, so the real pole needs no case of its own.",
            r"\phi_k = \frac{(2k - 1)\pi}{2N}, \qquad s_k = \Omega_c(-\sin\phi_k + j\cos\phi_k)",
        )
        return Steps([plan]) + butterworth(self.order, self.cutoff).steps[:1]
