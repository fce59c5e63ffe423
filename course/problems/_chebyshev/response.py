"""The magnitude response: its 3 dB frequency, and the order and ripple read back from it."""

from __future__ import annotations

from math import log10
from typing import TYPE_CHECKING

from course.dsp.iir import chebyshev1, chebyshev_ellipse, half_power_frequency, ripple_factor
from course.dsp.iir._prototype_steps import loss_step
from course.dsp.steps import Step, Steps
from course.dsp.steps._latex import number
from course.marking import Integer, Number
from course.problems import Dice, Given, Kind, mistake, part, quantity
from course.problems._iir.lowpass import BUTTERWORTH, AsksEpsilon, loss_db

if TYPE_CHECKING:
    from course.plots import Picture


class HalfPower(AsksEpsilon):
    name, title = "chebyshev-half-power", "The 3 dB frequency"

    ripple_db = Given.number(0.01, 3)
    order = Given.integer(1, 12)
    cutoff = Given.number(1e-3, 1e9)

    def draw(self, rng: Dice) -> dict:
        return {
            "order": rng.integer(2, 5),
            "ripple_db": rng.choice([0.25, 0.4, 0.5, 0.75, 1]),
            "cutoff": rng.choice([20, 50, 100, 200, 400, 500, 2000]),
        }

    def statement(self) -> str:
        return (
            f"A Chebyshev type I low-pass filter of order {self.order} ripples by "
            f"{self.ripple_db:g} dB from DC to {self.cutoff:g} rad/s. At what frequency has its "
            "gain fallen 3 dB below the peak, that is, to half power?"
        )

    # The answer is always near the edge, so the usual tolerance would reward a guess.
    @part(Number("rad/s", tolerance=0.002), "the 3 dB frequency", marks=2)
    def frequency(self) -> float:
        return half_power_frequency(self.order, loss_db(self.epsilon), self.cutoff).frequency

    @mistake("The 3 dB frequency")
    def edge_taken_as_3_db(self) -> dict:
        """That is the edge of the ripple band, where the loss is only $A_p$. Unlike a Butterworth
        cutoff it is not the 3 dB point, which lies a little further out."""
        return {"frequency": self.cutoff}

    @mistake("The 3 dB frequency")
    def butterworth_cutoff_formula(self) -> dict:
        r"""You solved $\varepsilon x^N = 1$, as for a Butterworth filter. Here the condition is
        $\varepsilon\,C_N(x) = 1$, and $C_N$ rises much faster than $x^N$."""
        return {"frequency": self.cutoff / self.epsilon ** (1 / self.order)}

    @mistake("The 3 dB frequency")
    def arcsinh_for_arccosh(self) -> dict:
        r"""You used $\sinh^{-1}(1/\varepsilon)$, which gives the long semi-axis of the pole
        ellipse. The 3 dB frequency is near that, but comes from $\cosh^{-1}(1/\varepsilon)$."""
        return {"frequency": chebyshev_ellipse(self.order, loss_db(self.epsilon), self.cutoff)[1]}

    @mistake("The 3 dB frequency")
    def order_left_out(self) -> dict:
        r"""You took $\Omega/\Omega_c = 1/\varepsilon$, but that is the value of $C_N$, not of its
        argument. Invert $C_N(x) = \cosh(N\cosh^{-1}x)$."""
        return {"frequency": self.cutoff / self.epsilon}

    @mistake("The 3 dB frequency")
    def cutoff_ignored(self) -> dict:
        r"""That is the ratio $\Omega/\Omega_c$. Multiply it by the edge of the ripple band."""
        return {"cutoff": 1}

    @mistake("The 3 dB frequency")
    def ratio_inverted(self) -> dict:
        """You divided the edge by the factor instead of multiplying. Inside the ripple band the
        loss never reaches 3 dB, so the answer must lie above the edge."""
        return {"frequency": self.cutoff**2 / self.frequency}

    def hints(self) -> list[str]:
        return [
            r"The power gain is $1/(1 + \varepsilon^2 C_N^2(\Omega/\Omega_c))$. When is it one "
            "half?",
            r"You need $C_N(\Omega/\Omega_c) = 1/\varepsilon$. That is above 1, where "
            r"$C_N(x) = \cosh(N\cosh^{-1}x)$.",
            rf"Here $1/\varepsilon = {number(1 / self.epsilon)}$. Take $\cosh^{{-1}}$ of it, "
            r"divide by $N$, and take $\cosh$ again.",
        ]

    def solution(self) -> Steps:
        return half_power_frequency(self.order, self.ripple_db, self.cutoff).steps


class FromPlot(Kind):
    name, title = "chebyshev-from-plot", "Read the order and ripple off a plot"

    true_order = Given.integer(2, 9)
    trough = Given.number(0.5, 0.95)
    cutoff = Given.number(1e-3, 1e5)

    def draw(self, rng: Dice) -> dict:
        return {
            "true_order": rng.integer(4, 8),
            "trough": rng.step(0.74, 0.92, 0.01),
            "cutoff": rng.choice([10, 20, 50, 100, 200]),
        }

    def statement(self) -> str:
        return (
            r"The figure shows the gain $\lvert H(j\Omega)\rvert$ of a Chebyshev type I low-pass "
            f"filter whose ripple band ends at {self.cutoff:g} rad/s. Find its order, its ripple "
            "in decibels, and its ripple factor."
        )

    @quantity
    def turns(self) -> list[str]:
        """Where the curve is level, from DC upwards. The last is always a peak."""
        return [("peak", "trough")[k % 2] for k in reversed(range(self.true_order))]

    @part(Integer(), "the order $N$", marks=2)
    def order(self) -> int:
        return len(self.turns)

    @part(Number("dB"), "the ripple $A_p$", marks=2)
    def ripple_db(self) -> float:
        return -20 * log10(self.trough)

    @part(Number(), r"the ripple factor $\varepsilon$")
    def epsilon(self) -> float:
        return ripple_factor(abs(self.ripple_db))

    @mistake("Reading a plot")
    def only_peaks_counted(self) -> dict:
        r"""You counted only the peaks, where $C_N = 0$. Each trough, where $C_N = \pm 1$, counts
        towards the order too."""
        return {"order": self.turns.count("peak")}

    @mistake("The gain at DC")
    def dc_not_counted(self) -> dict:
        """You seem to have left out DC. The curve is level there, so it is a peak or a trough like
        the others, and which of the two tells you whether the order is odd or even."""
        return {"order": self.order - 1}

    @mistake("Reading a plot")
    def edge_counted(self) -> dict:
        """You seem to have counted the edge of the ripple band. The curve passes through that
        point without turning, so it is not a trough."""
        return {"order": self.order + 1}

    @mistake("The specification", lesson=BUTTERWORTH)
    def ten_for_twenty(self) -> dict:
        r"""You took $10\log_{10}$ of an amplitude gain. That is for ratios of power; for
        amplitudes, use $20\log_{10}$."""
        return {"ripple_db": self.ripple_db / 2}

    @mistake("The specification", lesson=BUTTERWORTH)
    def gain_for_attenuation(self) -> dict:
        """That is the gain of a trough in decibels. The ripple is the loss, which is positive."""
        return {"ripple_db": -self.ripple_db}

    @mistake("Ripple and epsilon")
    def epsilon_for_its_square(self) -> dict:
        r"""That is $\varepsilon^2$. The troughs are at $1/\sqrt{1 + \varepsilon^2}$, so a square
        root is still to be taken."""
        return {"epsilon": self.epsilon**2}

    def figure(self) -> Picture:
        from course import plots

        alt = (
            f"The gain ripples between 1 and {self.trough:g}. From DC it passes through: "
            f"{', '.join(self.turns)}. It then falls through {self.trough:g} at {self.cutoff:g} "
            "rad/s, and on towards zero"
        )
        picture, ax = plots.figure(alt, width=640)
        top = 1.4 * self.cutoff
        plots.magnitude(ax, chebyshev1(self.order, self.ripple_db, self.cutoff), span=(0, top))
        plots.vline(ax, self.cutoff)
        for level in (1, self.trough):
            plots.hline(ax, level)
            plots.text(ax, top, level, f"{level:g}", ha="right", va="top", offset=(-6, -3))
        return picture

    def hints(self) -> list[str]:
        return [
            r"The gain is $1/\sqrt{1 + \varepsilon^2 C_N^2}$. What is $C_N$ at a peak, and at a "
            "trough?",
            "Counting the one at DC, the ripple band holds $N$ peaks and troughs in all.",
            f"The troughs are at a gain of {self.trough:g}, so "
            rf"$A_p = -20\log_{{10}}{self.trough:g}$. Then $\varepsilon^2 = 10^{{A_p/10}} - 1$.",
        ]

    def solution(self) -> list[Step]:
        peaks, parity = self.turns.count("peak"), "odd" if self.order % 2 else "even"
        return [
            Step(
                r"The gain has a peak where $C_N = 0$, and a trough where $C_N = \pm 1$. Count "
                "both, with the one at DC but not the edge, where the curve does not turn. As a "
                f"check, a {self.turns[0]} at DC means an {parity} order.",
                r"N = \text{peaks} + \text{troughs}",
                f"N = {peaks} + {self.order - peaks} = {self.order}",
            ),
            Step(
                "The ripple is the loss at a trough.",
                r"A_p = -20\log_{10}\lvert H\rvert_{\min}",
                rf"A_p = -20\log_{{10}}{self.trough:g} = {number(self.ripple_db)}\ \text{{dB}}",
            ),
            loss_step("epsilon", self.ripple_db, self.epsilon),
        ]
