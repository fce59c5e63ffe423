"""The magnitude response: a point on it, and the order and cutoff read back from it."""

from __future__ import annotations

from math import log10, pi
from typing import TYPE_CHECKING

from course._errors import CourseError
from course.dsp.iir import butterworth, ripple_factor
from course.dsp.steps import Step
from course.dsp.steps._latex import number
from course.marking import Either, Integer, Number
from course.problems import Dice, Given, Kind, mistake, part, quantity

if TYPE_CHECKING:
    from course.plots import Picture

_RESPONSE = r"\lvert H(j\Omega)\rvert = \frac{1}{\sqrt{1 + (\Omega/\Omega_c)^{2N}}}"


class Attenuation(Kind):
    name, title = "butterworth-attenuation", "Attenuation at a frequency"

    order = Given.integer(1, 20)
    cutoff = Given.number(1e-3, 1e9)
    frequency = Given.number(1e-3, 1e9)
    unit = Given.one_of("rad/s", "Hz").or_else("rad/s")

    def draw(self, rng: Dice) -> dict:
        cutoff, unit = rng.choice([100, 200, 400, 500, 1000, 2000]), rng.choice(["rad/s", "Hz"])
        ratios = [0.2, 0.25, 0.3, 0.4, 0.5] if unit == "Hz" else [1.2, 1.25, 1.5, 1.8, 2, 2.5, 3]
        frequency = round(cutoff * rng.choice(ratios))
        return {"order": rng.integer(2, 6), "cutoff": cutoff, "frequency": frequency, "unit": unit}

    def statement(self) -> str:
        return (
            f"A Butterworth low-pass filter of order {self.order} has a gain of 1 at DC, and its "
            f"3 dB cutoff at {self.cutoff:g} rad/s. A sine wave of {self.frequency:g} {self.unit} "
            "passes through it. By what factor is its amplitude multiplied, and what loss is that "
            "in decibels?"
        )

    @quantity
    def omega(self) -> float:
        return 2 * pi * self.frequency if self.unit == "Hz" else self.frequency

    @part(Number(absolute=0), r"the gain $\lvert H(j\Omega)\rvert$")
    def gain(self) -> float:
        return abs(butterworth(self.order, self.cutoff).response(self.omega))

    @part(Number("dB"), "the attenuation")
    def attenuation(self) -> float:
        return -20 * log10(self.gain)

    @mistake("The Butterworth response")
    def square_root_missed(self) -> dict:
        r"""That is $\lvert H\rvert^2$, the gain in power. An amplitude is multiplied by its square
        root."""
        return {"gain": self.gain**2}

    @mistake("The Butterworth response")
    def power_n_for_2n(self) -> dict:
        """You raised the frequency ratio to the power $N$. Under the square root it is $2N$."""
        return {"gain": (1 + (self.omega / self.cutoff) ** self.order) ** -0.5}

    @mistake("The specification")
    def hz_for_rad_per_s(self) -> dict:
        r"""You divided a frequency in hertz by a cutoff in rad/s. Convert it first:
        $\Omega = 2\pi f$."""
        return {"omega": self.frequency}

    @mistake("The specification")
    def ten_for_twenty(self) -> dict:
        r"""You took $10\log_{10}$ of an amplitude gain. That is for ratios of power; for
        amplitudes, use $20\log_{10}$."""
        return {"attenuation": -10 * log10(self.gain)}

    @mistake("The specification")
    def gain_for_attenuation(self) -> dict:
        """That is a gain in decibels. Attenuation is the loss, which is positive."""
        return {"attenuation": 20 * log10(self.gain)}

    def hints(self) -> list[str]:
        return [
            "The gain depends only on the order, and on the frequency divided by the cutoff.",
            rf"Use ${_RESPONSE}$, with both frequencies in rad/s.",
            rf"Here $\Omega/\Omega_c = {number(self.omega / self.cutoff)}$. Once you have the "
            r"gain, the attenuation is $-20\log_{10}\lvert H\rvert$.",
        ]

    def solution(self) -> list[Step]:
        ratio = number(self.omega / self.cutoff)
        omega = (r"2\pi \cdot " if self.unit == "Hz" else "") + number(self.frequency)
        return [
            Step(
                "Compare the frequency with the cutoff, both in rad/s.",
                worked=rf"\frac{{\Omega}}{{\Omega_c}} = \frac{{{omega}}}{{{number(self.cutoff)}}} "
                f"= {ratio}",
            ),
            Step(
                "Put the ratio into the Butterworth response.",
                _RESPONSE,
                rf"\lvert H\rvert = \frac{{1}}{{\sqrt{{1 + {ratio}^{{{2 * self.order}}}}}}} = "
                + number(self.gain),
            ),
            Step(
                "Express the loss in decibels.",
                r"A = -20\log_{10}\lvert H\rvert",
                rf"A = -20\log_{{10}}({number(self.gain)}) = "
                rf"{number(self.attenuation)}\ \text{{dB}}",
            ),
        ]


class FromPlot(Kind):
    name, title = "butterworth-from-plot", "Read the order off a plot"

    true_order = Given.integer(1, 8)
    true_cutoff = Given.number(1e-3, 1e9)
    first = Given.number(1e-3, 1e10)
    ratio = Given.one_of(2, 4, 10)

    def draw(self, rng: Dice) -> dict:
        decade = rng.choice([1, 10, 100])
        return {
            "true_order": rng.integer(2, 6),
            "true_cutoff": decade * rng.choice([10, 12, 15, 20, 25]),
            "first": decade * rng.choice([50, 60, 70, 80, 90, 100]),
            "ratio": rng.choice([2, 4, 10]),
        }

    def check(self) -> None:
        if not 2 <= self.first / self.true_cutoff <= 20:
            raise CourseError("Put first between 2 and 20 times true_cutoff, on the straight part.")

    def vet(self) -> bool:
        return self.losses[1] < 160

    def statement(self) -> str:
        return (
            "The figure shows the gain of a Butterworth low-pass filter, with two points marked: "
            f"{self.first:g} rad/s and {self.first * self.ratio:g} rad/s. Find the filter's "
            "order from the slope between them. Then calculate its cutoff from either point."
        )

    @quantity
    def losses(self) -> list[float]:
        """The attenuation at the marked points, as the figure prints it."""
        H = butterworth(self.true_order, self.true_cutoff)
        return [round(-float(H.magnitude_db(self.first * r)), 2) for r in (1, self.ratio)]

    @quantity
    def slope(self) -> float:
        """In dB a decade."""
        return (self.losses[1] - self.losses[0]) / log10(self.ratio)

    @part(Integer(), "the order $N$", marks=2)
    def order(self) -> int:
        return round(self.slope / 20)

    @part(Number("rad/s", tolerance=0.01), r"the 3 dB cutoff $\Omega_c$")
    def cutoff(self) -> Either:
        points = zip((self.first, self.first * self.ratio), self.losses, strict=True)
        return Either(*(omega / ripple_factor(loss) ** (1 / self.order) for omega, loss in points))

    @mistake("The Butterworth response")
    def ten_db_a_decade(self) -> dict:
        """You counted 10 dB a decade for each order. Far above the cutoff the gain falls as
        $1/\\Omega^N$, which is $20N$ dB a decade."""
        return {"order": round(self.slope / 10)}

    @mistake("The Butterworth response")
    def not_a_decade(self) -> dict | None:
        """You took the drop between the points as the drop in a decade, but their frequencies are
        not in the ratio 10. Divide by the logarithm of their ratio."""
        drop = self.losses[1] - self.losses[0]
        return {"slope": drop} if drop > 10 else None

    @mistake("The specification")
    def twenty_for_ten(self) -> dict:
        r"""You used $10^{A/20}$ where $10^{A/10}$ belongs: $1 + (\Omega/\Omega_c)^{2N}$ is a ratio
        of powers."""
        return {"order": self.order, "losses": [loss / 2 for loss in self.losses]}

    def figure(self) -> Picture:
        from course import plots

        points = [(self.first * r, -A) for r, A in zip((1, self.ratio), self.losses, strict=True)]
        labels = [f"{gain:.2f} dB at {omega:g} rad/s".replace("-", "−") for omega, gain in points]
        alt = f"The gain is flat, then falls in a straight line through {' and '.join(labels)}"
        picture, ax = plots.figure(alt, width=640)
        H = butterworth(self.true_order, self.true_cutoff)
        span = (self.first / 100, 40 * self.first * self.ratio)
        plots.magnitude(ax, H, db=True, floor=-20 * (self.losses[1] // 20 + 2), span=span, log=True)
        plots.dots(ax, *zip(*points, strict=True), color=plots.ALERT)
        for (omega, gain), label in zip(points, labels, strict=True):
            plots.text(ax, omega, gain, label, ha="left", offset=(7, 5))
        return picture

    def hints(self) -> list[str]:
        return [
            "Far above the cutoff the curve is a straight line. What sets its slope?",
            r"The slope is $20N$ dB a decade, and the points are $\log_{10}(\Omega_2/\Omega_1)$ "
            "decades apart.",
            f"The gain drops by {self.losses[1] - self.losses[0]:.2f} dB in "
            f"{log10(self.ratio):.4g} of a decade. For the cutoff, solve "
            r"$10^{A/10} = 1 + (\Omega/\Omega_c)^{2N}$ at one point.",
        ]

    def solution(self) -> list[Step]:
        near, far = map(number, self.losses)
        power = rf"\left(10^{{{number(self.losses[0] / 10)}}} - 1\right)^{{1/{2 * self.order}}}"
        return [
            Step(
                "Far above the cutoff the gain falls by $20N$ dB a decade. Measure the slope.",
                r"N \approx \frac{A_2 - A_1}{20\log_{10}(\Omega_2/\Omega_1)}",
                rf"N \approx \frac{{{far} - {near}}}{{20\log_{{10}} {self.ratio}}} = "
                rf"{self.slope / 20:.3f} \quad\Rightarrow\quad N = {self.order}",
            ),
            Step(
                "Solve the response for the cutoff, at the first point.",
                r"\Omega_c = \frac{\Omega_1}{\left(10^{A_1/10} - 1\right)^{1/(2N)}}",
                rf"\Omega_c = \frac{{{number(self.first)}}}{{{power}}} = "
                rf"{number(self.cutoff, 4)}\ \text{{rad/s}}",
            ),
        ]
