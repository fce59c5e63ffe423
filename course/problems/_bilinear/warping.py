"""Prewarping one frequency, and the slips that every prewarping invites."""

from collections.abc import Callable
from functools import partial
from math import atan, pi, radians, tan
from typing import Any

from course._errors import CourseError
from course.dsp.iir import prewarp, unwarp
from course.dsp.steps import Step
from course.dsp.steps._latex import angle, number
from course.marking import Number
from course.problems import Dice, Given, Kind, mistake, part, quantity

MAP = r"s = \frac{2}{T}\,\frac{1 - z^{-1}}{1 + z^{-1}}"
PREWARP = r"\Omega = \frac{2}{T}\tan\left(\frac{\omega}{2}\right)"


class Warped(Kind):
    """A problem that takes digital frequencies to analog ones. A kind adds `T`."""

    T: Any

    @quantity
    def warp(self) -> Callable[[float], float]:
        return partial(prewarp, T=self.T)

    @mistake("Prewarping")
    def no_prewarping(self) -> dict:
        r"""You used $\Omega = \omega/T$. The bilinear map squeezes the frequency axis, so an edge
        placed there lands too low. Prewarp it first."""
        return {"warp": lambda omega: omega / self.T}

    @mistake("Warping")
    def angle_not_halved(self) -> dict:
        r"""You took $\tan\omega$. The map has $\tan(\omega/2)$, which reaches infinity at
        $\omega = \pi$ and not before."""
        return {"warp": lambda omega: 2 / self.T * tan(omega)}

    @mistake("Prewarping")
    def two_over_t_lost(self) -> dict:
        r"""You gave $\tan(\omega/2)$ without the factor $2/T$. That suits a map whose constant is
        1, but prewarping must use the same constant as the map, which here is $2/T$."""
        return {"warp": partial(prewarp, T=2)}

    @mistake("Prewarping")
    def t_for_fs(self) -> dict:
        """You mixed up the period and the sample rate. They are reciprocals, so the constant is
        $2/T = 2f_s$."""
        return {"warp": partial(prewarp, T=1 / self.T)}


class Prewarp(Warped):
    name, title = "bilinear-prewarp", "Prewarp an edge"

    edge = Given.number(1e-3, 1e9)
    fs = Given.number(1e-3, 1e9)

    def draw(self, rng: Dice) -> dict:
        fs = rng.choice([1000, 2000, 8000, 10000, 16000, 48000])
        share = rng.choice([0.125, 0.15, 0.175, 0.2, 0.225, 0.3, 0.35, 0.375, 0.4])
        return {"edge": round(fs * share), "fs": fs}

    def check(self) -> None:
        if self.edge >= self.fs / 2:
            raise CourseError("Keep edge below half of fs.")

    def statement(self) -> str:
        return (
            f"A digital filter for a sample rate of {self.fs:g} Hz is to have a band edge at "
            f"{self.edge:g} Hz. It will be made from an analog filter by the bilinear map, "
            f"${MAP}$. Where must the analog filter's edge be? If you skipped that step, and put "
            f"the analog edge at {self.edge:g} Hz, where would the digital edge land?"
        )

    @quantity
    def T(self) -> float:
        return 1 / self.fs

    @part(Number("rad/sample"), r"the digital edge $\omega$")
    def omega(self) -> float:
        return 2 * pi * self.edge * self.T

    @part(Number("rad/s"), r"the prewarped analog edge $\Omega$", marks=2)
    def analog_edge(self) -> float:
        return self.warp(self.omega)

    @part(Number("Hz"), "where the digital edge lands without prewarping", marks=2)
    def landing(self) -> float:
        return unwarp(self.omega / self.T, self.T) * self.fs / (2 * pi)

    @mistake("Conventions", lesson="00_start_here")
    def pi_at_the_sample_rate(self) -> dict:
        r"""You put $\omega = \pi$ at the sample rate. It is at half the sample rate:
        $\omega = 2\pi f/f_s$."""
        return {"omega": self.omega / 2}

    @mistake("Prewarping")
    def angle_in_degrees(self) -> dict:
        r"""Your calculator is set to degrees, and $\omega/2$ is in radians."""
        return {"warp": lambda omega: prewarp(radians(omega), self.T)}

    @mistake("Prewarping")
    def hz_for_rad_per_s(self) -> dict:
        r"""You prewarped correctly, but gave the result in hertz. The question asks for rad/s:
        $\Omega = 2\pi f$."""
        return {"analog_edge": self.analog_edge / (2 * pi)}

    @mistake("Warping")
    def warped_the_wrong_way(self) -> dict:
        r"""You used $\tan$, which goes from digital to analog. The map itself goes the other way,
        by $\tan^{-1}$, and moves every frequency down."""
        return {"landing": prewarp(self.omega, self.T) / (2 * pi)}

    @mistake("Warping")
    def arctangent_not_doubled(self) -> dict:
        r"""$\tan^{-1}(\Omega T/2)$ is only $\omega/2$. Double it before you turn it into hertz."""
        return {"landing": atan(self.omega / 2) * self.fs / (2 * pi)}

    @mistake("Warping")
    def warping_ignored(self) -> dict:
        r"""That is where the edge would stay if $\omega = \Omega T$. The bilinear map bends the
        axis, and moves every frequency down."""
        return {"landing": self.edge}

    @mistake("Warping")
    def landing_left_in_radians(self) -> dict:
        r"""That is where the edge lands, but in rad/sample. Turn it into hertz:
        $f = \omega f_s/(2\pi)$."""
        return {"landing": 2 * pi * self.landing / self.fs}

    def hints(self) -> list[str]:
        return [
            r"Put $z = e^{j\omega}$ and $s = j\Omega$ into the map. How are the two frequencies "
            "related?",
            rf"${PREWARP}$. For the last part, solve that for $\omega$, with $\Omega = 2\pi f$.",
            rf"Here $2/T = {number(2 * self.fs)}$ and $\omega/2 = {angle(self.omega / 2)}$. Set "
            "your calculator to radians.",
        ]

    def solution(self) -> list[Step]:
        f, fs, landed = number(self.edge), number(self.fs), 2 * pi * self.landing * self.T
        return [
            Step(
                "Turn the edge into rad/sample.",
                r"\omega = 2\pi\frac{f}{f_s}",
                rf"\omega = 2\pi \cdot \frac{{{f}}}{{{fs}}} = {angle(self.omega)} = "
                + number(self.omega),
            ),
            Step(
                "Find the analog frequency that the map sends there.",
                PREWARP,
                rf"\Omega = 2 \cdot {fs}\tan({angle(self.omega / 2)}) = "
                rf"{number(self.analog_edge)}\ \text{{rad/s}}",
            ),
            Step(
                r"Without prewarping, the analog edge is $\Omega = 2\pi f$. Send that through the "
                "map.",
                r"\omega' = 2\tan^{-1}\left(\frac{\Omega T}{2}\right)",
                rf"\omega' = 2\tan^{{-1}}\left(\frac{{2\pi \cdot {f}}}{{2 \cdot {fs}}}\right) = "
                + number(landed),
            ),
            Step(
                f"Turn that back into hertz. The edge lands {1 - self.landing / self.edge:.1%} "
                "too low.",
                worked=rf"f' = \frac{{{number(landed)}}}{{2\pi}} \cdot {fs} = "
                rf"{number(self.landing)}\ \text{{Hz}}",
            ),
        ]
