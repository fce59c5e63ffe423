"""From the taps to the type, the delay and the amplitude response."""

from math import pi, remainder

import numpy as np

from course._errors import CourseError
from course.dsp.filters._write import long_sum, terms_z
from course.dsp.fir import LinearPhase, linear_phase
from course.dsp.fir._types import TYPES
from course.dsp.steps import Step, Steps
from course.dsp.steps._latex import angle, number, signed_terms
from course.marking import Choice, Choices, Curve, Number
from course.marking._filters import typed_sum
from course.problems import Dice, Given, Kind, mistake, part, quantity

III_FOR_IV = {1: 1, 2: 2, 3: 4, 4: 3}
OTHER_PARITY = {1: 2, 2: 1, 3: 4, 4: 3}

_ZEROS = Choices([1, -1, "none"], {"z = 1": 1, "z = -1": -1, "neither": "none"})


def mirrored_taps(rng: Dice, length: int) -> list[int]:
    """Return small whole taps that are symmetric or antisymmetric."""
    sign = rng.choice([1, -1])
    *half, centre = rng.sample([-4, -3, -2, -1, 1, 2, 3, 4, 5, 6], length // 2 + 1)
    return half + [centre if sign > 0 else 0] * (length % 2) + [sign * h for h in half[::-1]]


class FromTaps(Kind):
    """A linear-phase filter, shown as its taps, its transfer function or its equation."""

    taps = Given.list_of(Given.number(-1e6, 1e6), 2, 16)
    shown_as = Given.one_of("taps", "transfer function", "equation").or_else("taps")

    def draw(self, rng: Dice) -> dict:
        return {
            "taps": mirrored_taps(rng, rng.integer(4, 9)),
            "shown_as": rng.choice(["taps", "transfer function", "equation"]),
        }

    def check(self) -> None:
        if not (self.taps[0] and self.taps[-1] and self.found.type):
            raise CourseError("Make taps symmetric or antisymmetric, with no zero at either end.")

    @quantity
    def found(self) -> LinearPhase:
        return linear_phase(self.taps)

    def _filter(self) -> str:
        if self.shown_as == "taps":
            name = "impulse response"
            listed = r",\ ".join(map(number, self.taps))
            latex = rf"h[n] = \{{{listed}\}}, \qquad n = 0, 1, \dots"
        elif self.shown_as == "equation":
            name = "difference equation"
            terms = [(h, f"x[n-{k}]" if k else "x[n]") for k, h in enumerate(self.taps)]
            latex = long_sum("y[n]", signed_terms(terms))
        else:
            name, latex = self.shown_as, long_sum("H(z)", terms_z(np.array(self.taps)))
        return f"A linear-phase FIR filter has the {name}\n\n$$\n{latex}\n$$\n\n"

    def _steps(self, *names: str) -> list[Step]:
        """Return the library's steps that arrive at these quantities."""
        return [step for step in self.found.steps if any(name in step.values for name in names)]


class TypeAndDelay(FromTaps):
    name, title = "linear-phase-type", "Type and delay"

    def statement(self) -> str:
        return self._filter() + (
            "Find its type and its group delay. At which of $z = 1$ and $z = -1$ must *every* "
            "filter of that type have a zero?"
        )

    @part(Choice([1, 2, 3, 4]), "the type, I to IV")
    def type(self) -> int | None:
        return self.found.type

    @part(Number("samples"), "the group delay", marks=2)
    def delay(self) -> float | None:
        return self.found.delay

    @part(_ZEROS, "the values of $z$ at which the type forces a zero")
    def forced(self) -> tuple:
        return TYPES[self.type].forced_zeros or ("none",)

    @mistake("The four types")
    def delay_half_the_length(self) -> dict:
        """You took the delay as $N/2$. The taps run from $n = 0$ to $N - 1$, and the delay is the
        point midway between those two ends."""
        return {"delay": len(self.taps) / 2}

    @mistake("The four types")
    def delay_is_the_order(self) -> dict:
        """That is the delay of the last tap. The filter as a whole delays a signal by the distance
        to its centre of symmetry."""
        return {"delay": len(self.taps) - 1}

    @mistake("The four types")
    def types_iii_and_iv_swapped(self) -> dict:
        """You saw the antisymmetry, but check which antisymmetric type goes with which length.
        They come in the same order as the symmetric ones."""
        return {"type": III_FOR_IV[self.type]}

    @mistake("The four types")
    def order_for_length(self) -> dict:
        """You worked from the order, which is the highest delay. The length $N$ is one more: count
        every tap from $n = 0$, and any that are zero."""
        return {"type": OTHER_PARITY[self.type], "delay": self.delay - 0.5}

    @mistake("The four types")
    def signs_overlooked(self) -> dict | None:
        """You compared the sizes of the mirrored taps. Compare their signs too."""
        return {"type": self.type - 2} if self.type > 2 else None

    @mistake("Forced zeros")
    def dc_and_nyquist_swapped(self) -> dict | None:
        r"""You have the wrong end of the frequency axis. Since $z = e^{j\omega}$, DC is $z = 1$
        and $\omega = \pi$ is $z = -1$."""
        zeros = TYPES[self.type].forced_zeros
        return {"forced": [-zero for zero in zeros]} if zeros else None

    def hints(self) -> list[str]:
        return [
            "Two things fix the type: how the taps mirror each other, and how many there are.",
            r"Write out $h[0]$ to $h[N-1]$, with any zeros. The delay is the centre of that list. "
            r"For the forced zeros, see which taps cancel in $H(1) = \sum h[n]$ and in "
            r"$H(-1) = \sum (-1)^n h[n]$.",
            f"Here $N = {len(self.taps)}$. Start by comparing $h[0] = {number(self.taps[0])}$ with "
            f"$h[{len(self.taps) - 1}] = {number(self.taps[-1])}$.",
        ]

    def solution(self) -> list[Step]:
        return self._steps("type", "delay", "forced_zeros")


class Amplitude(FromTaps):
    name, title = "linear-phase-amplitude", "The amplitude response"

    omega_over_pi = Given.number(0.01, 0.99)

    def draw(self, rng: Dice) -> dict:
        return {
            **super().draw(rng),
            "taps": mirrored_taps(rng, rng.integer(4, 7)),
            "omega_over_pi": rng.choice([0.2, 0.25, 0.3, 0.4, 0.6, 0.7, 0.75, 0.8]),
        }

    def check(self) -> None:
        super().check()
        if abs(self.value) < 1e-6 * max(map(abs, self.taps)):
            raise CourseError("The gain is zero there, so it has no phase. Move omega_over_pi.")

    def vet(self) -> bool:
        return abs(self.value) > 1 and 0.2 < abs(self.phase) < 3

    def statement(self) -> str:
        return self._filter() + (
            r"Write its frequency response as $A(\omega)\,e^{-j\omega\alpha}$ if the taps are "
            r"symmetric, or as $jA(\omega)\,e^{-j\omega\alpha}$ if they are antisymmetric, where "
            r"$A(\omega)$ is real. Then find the magnitude and the phase of $H(e^{j\omega})$ at "
            rf"$\omega = {angle(self.omega)}$."
        )

    @quantity
    def omega(self) -> float:
        return pi * self.omega_over_pi

    @quantity
    def series(self) -> dict[int, float]:
        return self.found.series

    @quantity
    def shift(self) -> float:
        """What is taken from n in the series' nth sinusoid."""
        return 0 if len(self.taps) % 2 else 0.5

    @quantity
    def wave(self) -> str:
        return "cos" if self.found.type <= 2 else "sin"

    @part(Curve(), r"the amplitude response $A(\omega)$", marks=3)
    def amplitude(self) -> str:
        multiples = [n - self.shift for n in self.series]
        waves = [f"{self.wave}({m:g}w)".replace("(1w", "(w") if m else "" for m in multiples]
        return typed_sum(np.array(list(self.series.values())), waves)

    @quantity
    def value(self) -> float:
        return float(np.real(self.amplitude(self.omega)))

    @quantity
    def line(self) -> float:
        """The phase, but for any jump of π."""
        return float(self.found.phase(self.omega))

    @part(Number(), r"the magnitude $\lvert H\rvert$ there")
    def magnitude(self) -> float:
        return abs(self.value)

    @part(Number("rad", absolute=0.003, period=2 * pi), r"the phase there, give or take $2\pi$")
    def phase(self) -> float:
        return remainder(self.line + pi * (self.value < 0), 2 * pi)

    @mistake("The amplitude response")
    def factor_two_missed(self) -> dict:
        r"""Each tap and its mirror image together give *twice* a sinusoid:
        $e^{j\phi} + e^{-j\phi} = 2\cos\phi$ and $e^{j\phi} - e^{-j\phi} = 2j\sin\phi$."""
        return {"series": {n: c / 2 if n else c for n, c in self.series.items()}}

    @mistake("The amplitude response")
    def centre_tap_doubled(self) -> dict:
        """You doubled the centre tap. It is its own mirror image, so it counts only once."""
        return {"series": {n: c if n else 2 * c for n, c in self.series.items()}}

    @mistake("The amplitude response")
    def series_reversed(self) -> dict:
        """Your coefficients are in reverse order. A tap's distance from the centre sets its
        frequency, so the outermost taps give the fastest sinusoid."""
        return {"series": dict(zip(self.series, reversed(self.series.values()), strict=True))}

    @mistake("The amplitude response")
    def half_sample_missed(self) -> dict:
        r"""Your sinusoids have whole multiples of $\omega$. At an even length the centre falls
        between two taps, so no tap is a whole number of samples from it."""
        return {"shift": 0}

    @mistake("The amplitude response")
    def cosines_for_sines(self) -> dict:
        """You used cosines. Mirrored taps of opposite sign give a *difference* of exponentials."""
        return {"wave": "cos"}

    @mistake("The amplitude response")
    def wrong_half_of_the_taps(self) -> dict | None:
        r"""Your amplitude has the wrong sign. Once $e^{-j\omega\alpha}$ is taken out, the taps
        *before* the centre carry the positive exponents, so take the coefficients from those."""
        return {"series": {n: -c for n, c in self.series.items()}} if self.wave == "sin" else None

    @mistake("The amplitude response")
    def amplitude_for_magnitude(self) -> dict:
        r"""A magnitude is never negative. The sign of $A(\omega)$ belongs to the phase."""
        return {"magnitude": self.value}

    @mistake("The amplitude response")
    def jump_of_pi_missed(self) -> dict:
        r"""Your phase leaves out the sign of the amplitude. Where $A(\omega)$ is negative, it adds
        $\pi$."""
        return {"phase": remainder(self.line, 2 * pi)}

    @mistake("The amplitude response")
    def factor_j_missed(self) -> dict:
        r"""Your phase leaves out the factor $j$ that antisymmetric taps bring. It adds $\pi/2$."""
        return {"line": -self.omega * self.found.delay}

    @mistake("The four types")
    def delay_half_the_length(self) -> dict:
        r"""Your phase has the delay $N/2$. The taps run from $n = 0$ to $N - 1$, and $\alpha$ is
        midway between those two ends."""
        return {"line": self.line - self.omega / 2}

    def hints(self) -> list[str]:
        alpha, first, last = number(self.found.delay), self.taps[0], self.taps[-1]
        pair = " ".join(
            signed_terms([(first, rf"e^{{j{alpha}\omega}}"), (last, rf"e^{{-j{alpha}\omega}}")])
        )
        return [
            r"Write $H(e^{j\omega}) = \sum h[n]\,e^{-j\omega n}$, and take out the delay of the "
            "centre.",
            r"Join each tap to its mirror image with Euler's formula. For the phase, add the angle "
            r"of every factor: a negative $A(\omega)$ has one too.",
            rf"Here $\alpha = {alpha}$, and the two outermost taps leave ${pair}$.",
        ]

    def solution(self) -> Steps:
        at = angle(self.omega)
        symmetric, negative = self.found.type <= 2, self.value < 0
        angles = ("" if symmetric else r"\frac{\pi}{2} ") + (
            rf"- {number(self.found.delay)} \times {at}" + r" + \pi" * negative
        )
        total = self.line + pi * negative
        wrapped = "" if abs(total) <= pi else rf" \equiv {angle(self.phase)}"
        return self.found.steps[:4] + Steps(
            [
                Step(
                    f"Put in $\\omega = {at}$. The magnitude is the amplitude without its sign.",
                    worked=rf"A({at}) = {number(self.value)}, \qquad "
                    rf"\lvert H\rvert = {number(self.magnitude)}",
                ),
                Step(
                    "Add the angles of the factors. The amplitude is "
                    + (r"negative, which adds $\pi$." if negative else "positive, and adds none."),
                    worked=rf"\angle H = {angles} = {angle(total)}{wrapped} = "
                    rf"{number(self.phase)}\ \text{{rad}}",
                ),
            ]
        )
