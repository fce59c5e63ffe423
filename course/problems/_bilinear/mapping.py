"""From H(s) to H(z) by the bilinear map: by hand, and in code."""

from collections.abc import Callable

import numpy as np

from course._errors import CourseError
from course.dsp.filters import AnalogFilter, DigitalFilter
from course.dsp.iir import discretize
from course.dsp.steps import Step, Steps
from course.dsp.steps._latex import number
from course.marking import DifferenceEquation, Digital, Function
from course.problems import Dice, Given, Kind, mistake, part, quantity
from course.problems._bilinear.warping import MAP


class Mapped(Kind):
    """A stable analog filter and a sample rate."""

    num = Given.list_of(Given.number(-1e12, 1e12), 1, 5)
    den = Given.list_of(Given.number(-1e12, 1e12), 2, 5)
    fs = Given.number(1e-3, 1e9)

    def draw(self, rng: Dice) -> dict:
        damping, constant = rng.integer(2, 6), rng.choice([4, 5, 6, 8, 9, 10, 16])
        num = rng.choice([[constant], [constant], [damping, 0], [1, rng.integer(1, 3)]])
        return {"num": num, "den": [1, damping, constant], "fs": rng.choice([2.5, 3, 4, 5])}

    def check(self) -> None:
        if not (self.analog.is_stable and self.analog.order and self.analog.gain):
            raise CourseError("Give a stable analog filter, with at least one pole.")

    @quantity
    def analog(self) -> AnalogFilter:
        return AnalogFilter(self.num, self.den)

    @quantity
    def T(self) -> float:
        return 1 / self.fs


class Map(Mapped):
    name, title = "bilinear-map", "From H(s) to H(z)"

    def statement(self) -> str:
        return (
            f"Apply the bilinear transform, at a sample rate of {self.fs:g} Hz and with no "
            f"prewarping, to\n\n$$\n{self.analog.latex()}\n$$\n\n"
            "Then write the difference equation that runs the digital filter."
        )

    @part(Digital(), "the digital filter $H(z)$", marks=3)
    def H(self) -> DigitalFilter:
        return discretize(self.analog, self.T, "bilinear")

    @part(DifferenceEquation(), "its difference equation")
    def equation(self) -> DigitalFilter:
        return self.H

    @mistake("The bilinear map")
    def two_over_t_lost(self) -> dict:
        """You replaced $s$ by $(1 - z^{-1})/(1 + z^{-1})$ alone. The map has the factor $2/T$ in
        front, without which the sample rate plays no part."""
        return {"T": 2}

    @mistake("The bilinear map")
    def one_over_t(self) -> dict:
        """Your constant is $1/T$, as in a difference method. The trapezoidal rule averages two
        samples, which makes it $2/T$."""
        return {"T": 2 * self.T}

    @mistake("The bilinear map")
    def t_for_fs(self) -> dict:
        """You used the sample rate as $T$. They are reciprocals, so the constant is
        $2/T = 2f_s$."""
        return {"T": self.fs}

    @mistake("The bilinear map")
    def map_inverted(self) -> dict:
        """You put $1 + z^{-1}$ on top, which turns the response end for end. DC must stay at DC:
        $z = 1$ has to give $s = 0$."""
        b, a = (side * (-1) ** np.arange(len(side)) for side in (self.H.b, self.H.a))
        return {"H": DigitalFilter(b, a)}

    @mistake("The bilinear map")
    def numerator_not_multiplied(self) -> dict:
        """Your denominator is right. To clear its fractions you multiplied by a power of
        $1 + z^{-1}$, and the numerator must be multiplied too: that puts zeros at $z = -1$."""
        zeros = [zero for zero in self.H.zeros if abs(zero + 1) > 1e-9]
        return {"H": DigitalFilter(self.H.gain * np.atleast_1d(np.poly(zeros)), self.H.a)}

    @mistake("Difference equations", lesson="02_inverse_z_transform")
    def feedback_sign(self) -> dict:
        """Your feedback terms have the wrong sign. The denominator's coefficients change sign as
        they cross to the right-hand side."""
        return {"equation": DigitalFilter(self.H.b, [1, *-self.H.a[1:]])}

    def hints(self) -> list[str]:
        return [
            "No partial fractions are needed: the bilinear transform is a plain substitution.",
            f"Put ${MAP}$, with $T = 1/f_s$.",
            f"Here $2/T = {number(2 / self.T)}$. Multiply above and below by "
            f"$(1 + z^{{-1}})^{{{self.analog.order}}}$, collect the powers of $z^{{-1}}$, and "
            "divide by the denominator's first coefficient.",
        ]

    def solution(self) -> Steps:
        return Steps(discretize(self.analog, self.T, "bilinear").steps)


def cleared(polynomial: list, N: int, T: float) -> np.ndarray:
    """Substitute for s, and multiply by (1 + z^-1)^N."""
    total = np.zeros(N + 1)
    for k, coefficient in enumerate(polynomial[::-1]):
        # s^k becomes (2/T)^k (1 - z^-1)^k (1 + z^-1)^(N - k).
        total += coefficient * (2 / T) ** k * np.poly([1] * k + [-1] * (N - k))
    return total


def bilinear_filter(num: list, den: list, T: float) -> tuple:
    N = len(den) - 1
    b, a = cleared(num, N, T), cleared(den, N, T)
    return b / a[0], a / a[0]


class Code(Mapped):
    name, title = "bilinear-code", "Code the bilinear transform"

    def statement(self) -> str:
        H = discretize(self.analog, self.T, "bilinear")
        b, a = (", ".join(f"{c + 0:.4g}" for c in side.round(12)) for side in (H.b, H.a))
        return (
            "Write a function `bilinear_filter(num, den, T)` that applies the bilinear transform, "
            "with sampling period `T`, to an analog filter of any order. The lists `num` and `den` "
            "descend in powers of $s$, and `num` is no longer than `den`. Return `(b, a)` in "
            "ascending powers of $z^{-1}$. Use NumPy, but no filter-design function. For example, "
            f"`bilinear_filter({self.num}, {self.den}, {self.T:g})` gives `([{b}], [{a}])`."
        )

    def _tests(self) -> Function:
        pole = 1 + abs(self.analog.poles[0]) * self.T
        inputs = [
            ([3.0], [1.0, 3.0], 0.1),
            ([2.0, 0.0], [2.0, round(pole, 2)], 0.4),
            ([1.0, 0.0, 4.0], [1.0, 0.5, 4.0], 0.25),
            ([1.0, 3.0], [1.0, 2.0, 2.0, 1.0], 1.5),
        ]
        return Function("bilinear_filter(num, den, T)", Digital(tolerance=1e-4), inputs)

    @part(_tests, "your code", marks=3)
    def code(self) -> Callable:
        return bilinear_filter

    @mistake("The bilinear map")
    def two_over_t_lost(self) -> dict:
        """Your result does not depend on `T`. Each power of $s$ brings the same power of $2/T$."""
        return {"code": lambda num, den, T: bilinear_filter(num, den, 2)}

    @mistake("The bilinear map")
    def one_over_t(self) -> dict:
        """Your constant is $1/T$, as in a difference method. The trapezoidal rule averages two
        samples, which makes it $2/T$."""
        return {"code": lambda num, den, T: bilinear_filter(num, den, 2 * T)}

    @mistake("The bilinear map")
    def t_for_fs(self) -> dict:
        """You treated `T` as the sample rate. It is the period, so the constant is `2 / T`."""
        return {"code": lambda num, den, T: bilinear_filter(num, den, 1 / T)}

    @mistake("The bilinear map")
    def numerator_not_multiplied(self) -> dict:
        """When `num` is shorter than `den`, your filter lacks its zeros at $z = -1$. Numerator and
        denominator must be multiplied by the same power of $1 + z^{-1}$."""
        return {"code": lambda num, den, T: tuple(cleared(p, len(p) - 1, T) for p in (num, den))}

    @mistake("Conventions", lesson="00_start_here")
    def powers_reversed(self) -> dict:
        """You read the lists in ascending powers of $s$. They descend: the last entry is the
        constant term."""
        return {"code": lambda num, den, T: bilinear_filter(num[::-1], den[::-1], T)}

    def hints(self) -> list[str]:
        return [
            f"Put ${MAP}$, and multiply above and below by $(1 + z^{{-1}})^N$, where $N$ is the "
            "denominator's degree. What does one term $c_k s^k$ become?",
            r"It becomes $c_k(2/T)^k(1 - z^{-1})^k(1 + z^{-1})^{N-k}$, in the numerator and the "
            "denominator alike.",
            "`np.poly([1] * k + [-1] * (N - k))` gives the coefficients of that product. Add up "
            "the terms, and remember that `num[-1]` goes with $k = 0$.",
        ]

    def solution(self) -> Steps:
        plan = Step(
            "Let $N$ be the denominator's degree. Replace each term of both polynomials as below, "
            "add up the terms, and divide by `a[0]`. The steps that follow work the example.",
            r"c_k s^k \to c_k\left(\frac{2}{T}\right)^k(1 - z^{-1})^k(1 + z^{-1})^{N-k}",
        )
        return Steps([plan, *discretize(self.analog, self.T, "bilinear").steps[:-1]])
