"""From an order and a ripple to the pole ellipse, the poles and H(s)."""

from math import hypot

import numpy as np

from course.dsp.filters import AnalogFilter
from course.dsp.iir import chebyshev1, chebyshev_ellipse
from course.dsp.iir._families import ellipse_poles
from course.dsp.steps import Steps
from course.dsp.steps._latex import number
from course.marking import Analog, Number, Roots
from course.problems import Dice, Given, mistake, part, quantity
from course.problems._iir.lowpass import BUTTERWORTH, AsksEpsilon, loss_db


class Poles(AsksEpsilon):
    name, title = "chebyshev-poles", "Poles and transfer function"

    order = Given.integer(1, 10)
    cutoff = Given.number(1e-3, 1e9)

    def draw(self, rng: Dice) -> dict:
        return {
            "order": rng.integer(2, 4),
            "ripple_db": rng.choice([0.5, 0.75, 1, 1.5, 2, 2.5]),
            "cutoff": rng.choice([2, 3, 4, 5, 8, 10, 20]),
        }

    def statement(self) -> str:
        return (
            f"A Chebyshev type I low-pass filter of order {self.order} ripples by "
            f"{self.ripple_db:g} dB from DC to {self.cutoff:g} rad/s, and its peak gain is 1. Find "
            "the ellipse on which its poles lie, the poles, and the transfer function."
        )

    @quantity
    def axes(self) -> tuple[float, float]:
        return chebyshev_ellipse(self.order, loss_db(self.epsilon), self.cutoff)

    @part(Number("rad/s"), "the ellipse's semi-axis $a$, along the real axis")
    def a(self) -> float:
        return self.axes[0]

    @part(Number("rad/s"), "its semi-axis $b$, along the imaginary axis")
    def b(self) -> float:
        return self.axes[1]

    @part(Roots(), "the poles, in rad/s", marks=2)
    def poles(self) -> np.ndarray:
        return ellipse_poles(self.order, self.a, self.b)

    @quantity
    def dc_gain(self) -> float:
        return abs(chebyshev1(self.order, loss_db(self.epsilon)).response(0))

    @part(Analog(), "the transfer function $H(s)$", marks=2)
    def H(self) -> AnalogFilter:
        return AnalogFilter.from_zpk([], self.poles, self.dc_gain * abs(np.prod(self.poles)))

    @mistake("The pole ellipse")
    def sinh_and_cosh_swapped(self) -> dict:
        r"""You swapped $\sinh$ and $\cosh$. The ellipse is tall and thin, which brings the poles
        near the imaginary axis: the smaller one, $\sinh v$, scales the real parts."""
        return {"axes": self.axes[::-1]}

    @mistake("The pole ellipse")
    def not_divided_by_order(self) -> dict:
        r"""You took $v = \sinh^{-1}(1/\varepsilon)$, and did not divide it by the order $N$."""
        return {"axes": chebyshev_ellipse(1, loss_db(self.epsilon), self.cutoff)}

    @mistake("The pole ellipse")
    def cutoff_ignored(self) -> dict:
        """This is the normalised filter, whose ripple ends at 1 rad/s. Multiply both semi-axes,
        and so every pole, by the edge of the ripple band."""
        return {"cutoff": 1}

    @mistake("The poles", lesson=BUTTERWORTH)
    def wrong_half_plane(self) -> dict:
        """Your poles are in the right half-plane, where they make the filter unstable. $H(s)$
        takes the left half of the ellipse."""
        return {"poles": -self.poles}

    @mistake("The gain at DC")
    def unit_dc_gain_at_even_order(self) -> dict:
        r"""You made the gain 1 at DC. At even order $C_N(0) = \pm 1$, so the response starts at
        the bottom of its ripple, $1/\sqrt{1 + \varepsilon^2}$, and your peaks rise above 1."""
        return {"dc_gain": 1.0}

    @mistake("The gain at DC")
    def dc_gain_lowered_at_odd_order(self) -> dict:
        r"""You divided the gain by $\sqrt{1 + \varepsilon^2}$, which is the rule for even orders.
        At odd order $C_N(0) = 0$, so the response starts at the top of its ripple."""
        return {"dc_gain": 1 / hypot(1, self.epsilon)}

    def hints(self) -> list[str]:
        return [
            "The poles have the Butterworth angles, but their real and imaginary parts are scaled "
            "by different amounts. Both depend on the ripple.",
            r"With $v = \sinh^{-1}(1/\varepsilon)/N$, the semi-axes are $a = \Omega_c\sinh v$ and "
            r"$b = \Omega_c\cosh v$. The poles are $-a\sin\phi_k + jb\cos\phi_k$, with "
            r"$\phi_k = (2k - 1)\pi/(2N)$.",
            rf"Here $\varepsilon^2 = {number(self.epsilon**2)}$ and "
            rf"$\phi_1 = {number(90 / self.order)}^\circ$. For the numerator, ask whether this "
            "order starts at the top or the bottom of its ripple.",
        ]

    def solution(self) -> Steps:
        return Steps(chebyshev1(self.order, self.ripple_db, self.cutoff).steps)
