"""From a second-order H(s) to H(z): two real poles, or a complex pair."""

from math import pi
from typing import Any

import numpy as np

from course._errors import CourseError
from course.dsp.filters import AnalogFilter, DigitalFilter
from course.dsp.iir import discretize, s_to_z
from course.dsp.steps import Steps
from course.dsp.steps._latex import number, polynomial_s
from course.marking import Digital, Either, Roots, Vector, either_T
from course.problems import Dice, Given, Kind, mistake, part, quantity

_METHOD = "impulse_invariance"
_RATE = Given.number(1e-3, 1e6)
_RULE = (
    r"Sampling turns each term $A/(s - s_k)$ into $A/(1 - e^{s_k T}z^{-1})$. Add the two new terms "
    "over a common denominator."
)


class Sampled(Kind):
    """A kind adds `analog`, `terms`, and the parts `poles` and `H`."""

    #: The numerator of H(s), in descending powers.
    num = Given.list_of(Given.number(-1e9, 1e9), 1, 2)
    T = Given.number(1e-9, 1e3)

    analog: Any
    #: The residue and the digital pole of each partial fraction.
    terms: Any
    poles: Any

    def check(self) -> None:
        if len(self.analog.poles) < 2 or not self.num[0]:
            raise CourseError("Begin num with a number other than 0, and let it cancel no pole.")
        if not 0.01 <= abs(self.analog.poles).max() * self.T <= 10:
            raise CourseError("Choose T so that the larger pole's size times T is 0.01 to 10.")

    def statement(self) -> str:
        return (
            f"Use impulse invariance, with $T = {number(self.T)}$ s, to find the digital filter "
            f"that corresponds to\n\n$$\n{self.analog.latex()}\n$$\n\n"
            r"You may take $h[n] = h_a(nT)$ or $h[n] = T\,h_a(nT)$. If $h_a(t)$ jumps at $t = 0$, "
            "use its value just after the jump."
        )

    @quantity
    def sampled(self) -> DigitalFilter:
        (A, p), (B, q) = self.terms
        b = np.array([A + B, -A * q - B * p])
        b[abs(b) < 1e-12 * abs(A)] = 0
        return DigitalFilter(np.real_if_close(b, 1e6), np.poly([p, q]))

    @mistake("Sampling the impulse response")
    def exponent_sign(self) -> dict:
        """Your exponent has the wrong sign, so your poles are outside the unit circle. A pole
        $s_k$ goes to $e^{s_k T}$, and a stable $s_k$ has a negative real part already."""
        return {"poles": 1 / self.poles}

    @mistake("Sampling the impulse response")
    def period_left_out(self) -> dict:
        """You used $e^{s_k}$. The samples are at $t = nT$, so the period belongs in the exponent,
        whichever convention you follow for the gain."""
        return {"poles": np.exp(self.analog.poles), "sampled": discretize(self.analog, 1, _METHOD)}

    @mistake("Complex poles")
    def zeros_mapped_like_poles(self) -> dict | None:
        """You moved the zero by $e^{sT}$ too. That is the matched z-transform, another method.
        Impulse invariance maps partial fractions, and the zero is whatever their sum gives."""
        if len(self.num) == 1:
            return None
        b = self.analog.gain * np.poly(np.exp(self.analog.zeros * self.T))
        return {"sampled": DigitalFilter(b, self.sampled.a)}

    @mistake("Mapping the poles")
    def factors_mapped_one_by_one(self) -> dict | None:
        """You replaced each factor of the denominator and kept the numerator. The rule holds for a
        sum of terms, not for a product, so expand in partial fractions first."""
        return None if len(self.num) > 1 else {"sampled": DigitalFilter(self.num, self.sampled.a)}

    @mistake("Mapping the poles")
    def numerator_delay_lost(self) -> dict | None:
        """Your numerator has lost its $z^{-1}$. Here $h_a(0) = 0$, so $h[0] = 0$: written as
        `(b, a)`, the list `b` must begin with a zero."""
        H = self.sampled
        return None if len(self.num) > 1 else {"sampled": DigitalFilter(H.b[1:], H.a)}

    def solution(self) -> Steps:
        return Steps(discretize(self.analog, self.T, _METHOD).steps)


class RealPoles(Sampled):
    name, title = "impulse-real-poles", "From H(s) to H(z): real poles"

    #: The poles are at minus these.
    rates = Given.list_of(_RATE, 2, 2)

    def draw(self, rng: Dice) -> dict:
        slow = rng.integer(1, 4)
        return {
            "num": rng.choice([[rng.integer(2, 12)], [rng.integer(1, 2), rng.integer(1, 9)]]),
            "rates": [slow, slow + rng.integer(1, 4)],
            "T": rng.choice([0.1, 0.2, 0.25, 0.4, 0.5]),
        }

    def check(self) -> None:
        if self.rates[1] < 1.05 * self.rates[0]:
            raise CourseError("Make the second of rates at least 5% larger than the first.")
        super().check()

    def vet(self) -> bool:
        simple = all((4 * residue).is_integer() for residue in self.residues.round(9))
        return simple and 0.4 <= self.rates[1] * self.T <= 2.5

    @quantity
    def analog(self) -> AnalogFilter:
        return AnalogFilter(self.num, np.poly(np.negative(self.rates)))

    def _fractions(self) -> str:
        first, second = (polynomial_s([1, rate]) for rate in self.rates)
        return f"the list $[A_1, A_2]$ for which $H_a(s) = A_1/({first}) + A_2/({second})$"

    @part(Vector(start=1, index="k"), _fractions)
    def residues(self) -> list[float]:
        terms = sorted(self.analog.partial_fractions(), key=lambda term: abs(term[1]))
        return [residue.real for residue, _, _ in terms]

    @part(Roots(), "the poles of $H(z)$")
    def poles(self) -> np.ndarray:
        return s_to_z(np.negative(self.rates), self.T, _METHOD)

    @quantity
    def terms(self) -> list[tuple[complex, complex]]:
        # The slower pole is the nearer to the unit circle, on whichever side a slip has put it.
        slow_first = sorted(self.poles, key=lambda pole: -abs(pole) / (1 + abs(pole) ** 2))
        return list(zip(self.residues, slow_first, strict=True))

    @part(Digital(), "the digital filter $H(z)$", marks=2)
    def H(self) -> Either:
        return either_T(self.sampled, self.T)

    @mistake("Partial fractions", lesson="02_inverse_z_transform")
    def residue_signs(self) -> dict:
        r"""Both residues have the wrong sign. To find the one over $s + a$, cover that factor and
        put $s = -a$ into what is left."""
        return {"residues": -self.residues}

    def hints(self) -> list[str]:
        first, second = (polynomial_s([1, rate]) for rate in self.rates)
        return [
            "You can sample $h_a(t)$ once you have it as a sum of exponentials.",
            _RULE,
            f"The denominator is $({first})({second})$. For $A_1$, cover the first factor and put "
            f"$s = {number(-self.rates[0])}$ into what is left.",
        ]


class ComplexPair(Sampled):
    name, title = "impulse-complex-pair", "From H(s) to H(z): a complex pair"

    #: The poles are at -decay ± j frequency.
    decay = _RATE
    frequency = _RATE

    def draw(self, rng: Dice) -> dict:
        decay, frequency = rng.choice([0.5, 1, 2, 3]), rng.integer(2, 6)
        return {
            "num": rng.choice([[frequency * rng.integer(1, 3)], [1, decay + rng.integer(0, 2)]]),
            "decay": decay,
            "frequency": frequency,
            "T": rng.choice([0.1, 0.2, 0.25, 0.4, 0.5]),
        }

    def check(self) -> None:
        if self.frequency * self.T >= pi:
            raise CourseError("Keep frequency times T below π, or the resonance is aliased.")
        super().check()

    def vet(self) -> bool:
        return 0.5 <= self.frequency * self.T <= 2.5 and 0.1 <= self.decay * self.T <= 1

    @quantity
    def analog(self) -> AnalogFilter:
        return AnalogFilter(self.num, [1, 2 * self.decay, self.decay**2 + self.frequency**2])

    @part(Roots(), "the poles of $H_a(s)$, in rad/s")
    def analog_poles(self) -> np.ndarray:
        return self.analog.poles

    @part(Roots(), "the poles of $H(z)$")
    def poles(self) -> np.ndarray:
        return s_to_z(self.analog_poles, self.T, _METHOD)

    @quantity
    def terms(self) -> list[tuple[complex, complex]]:
        own = AnalogFilter.from_zpk(self.analog.zeros, self.analog_poles, self.analog.gain)
        fractions = sorted(own.partial_fractions(), key=lambda term: np.exp(term[1] * self.T).imag)
        poles = sorted(self.poles, key=np.imag)
        return [(residue, pole) for (residue, _, _), pole in zip(fractions, poles, strict=True)]

    @part(Digital(), "the digital filter $H(z)$, with real coefficients", marks=3)
    def H(self) -> Either:
        return either_T(self.sampled, self.T)

    @mistake("Complex poles")
    def angle_in_degrees(self) -> dict:
        """Your calculator is set to degrees. The imaginary part of $s_k T$ is an angle in
        radians."""
        exponents = self.analog_poles * self.T
        return {"poles": np.exp(exponents.real + 1j * np.radians(exponents.imag))}

    @mistake("Complex poles")
    def sine_term_lost(self) -> dict | None:
        """You used the rule for a numerator $s + a$, where $-a$ is the poles' real part. This one
        differs from that by a constant, which adds a damped sine: split it, and use both rules."""
        if len(self.num) == 1:
            return None
        a = self.sampled.a
        return {"sampled": DigitalFilter(self.num[0] * np.array([1, a[1] / 2]), a)}

    @mistake("Complex poles")
    def radius_not_squared(self) -> dict:
        """The last coefficient of your denominator is the poles' radius. It is the product of the
        two poles, which is the radius squared."""
        H = self.sampled
        return {"sampled": DigitalFilter(H.b, [*H.a[:2], abs(self.poles[0])])}

    @mistake("Complex poles")
    def factor_two_lost(self) -> dict:
        r"""The middle coefficient of your denominator is half what it should be. It is minus the
        sum of both poles, $-2r\cos\theta$."""
        H = self.sampled
        return {"sampled": DigitalFilter(H.b, H.a * [1, 0.5, 1])}

    def hints(self) -> list[str]:
        return [
            "Complete the square in the denominator. The impulse response is a decaying "
            "oscillation, and so are its samples.",
            f"{_RULE} They are conjugates, so their sum is real.",
            rf"The denominator is $(s + {number(self.decay)})^2 + {number(self.frequency)}^2$. "
            r"Poles at $re^{\pm j\theta}$ give the denominator $1 - 2r\cos\theta\,z^{-1} + "
            r"r^2z^{-2}$.",
        ]
