"""A whole design by impulse invariance."""

from collections.abc import Callable
from functools import partial

from course.dsp.filters import AnalogFilter, DigitalFilter
from course.dsp.iir import prewarp
from course.problems import Dice, mistake, off_edge, quantity
from course.problems._iir.design import Designed, DigitalDesign


def _starts_at_zero(H: DigitalFilter) -> str | None:
    if abs(H.b[0]) <= 0.02 * abs(H.b).max():
        return None
    return "Its $h[0]$ is not zero, as $h_a(0)$ is, so it is not the sampled analog filter."


class Design(DigitalDesign):
    name, title = "impulse-design", "A full design by impulse invariance"
    method = "impulse_invariance"

    # Drawn designs are of order 3. At order 2, aliasing spoils one that meets its passband exactly.
    unit_dc_gain_at_even_order = None

    def draw(self, rng: Dice) -> dict:
        family = rng.choice(["butterworth", "chebyshev1"])
        passband = rng.choice([0.15, 0.2, 0.25])
        gap = rng.step(0.25, 0.45, 0.05) if family == "butterworth" else rng.step(0.1, 0.3, 0.05)
        return {
            "family": family,
            "passband": passband,
            "stopband": round(passband + gap, 2),
            "ripple_db": rng.choice([1, 1.5, 2]),
            "attenuation_db": rng.choice([15, 16, 18, 20, 22]),
            "T": rng.choice([0.1, 0.2, 0.5, 1]),
        }

    def vet(self) -> bool:
        return self.order == 3 and off_edge(self.exact_order) and self.spec.check(self.digital).met

    def statement(self) -> str:
        return (
            f"Design a digital low-pass filter by impulse invariance. {self.demands()} You need "
            r"not allow for aliasing, and you may take $h[n] = T\,h_a(nT)$ or $h[n] = h_a(nT)$."
        )

    @quantity
    def warp(self) -> Callable[[float], float]:
        return lambda omega: omega / self.T

    def designs(self) -> Designed:
        test = _starts_at_zero if self.order > 1 else None
        return Designed(self.spec, self.digital, self.nearest, T=self.T, test=test)

    @mistake("A full design")
    def prewarped(self) -> dict:
        r"""You prewarped the edge. That undoes the warping of the bilinear map, and sampling has
        none: here $\omega = \Omega T$."""
        return {"warp": partial(prewarp, T=self.T)}

    @mistake("A full design")
    def multiplied_by_t(self) -> dict:
        r"""You multiplied by $T$. Since $\omega = \Omega T$, the analog edge is the digital one
        divided by $T$."""
        return {"warp": lambda omega: omega * self.T}

    @mistake("Sampling the impulse response")
    def exponent_sign(self) -> dict:
        """Your exponents have the wrong sign, so your digital poles are outside the unit circle.
        A pole $s_k$ goes to $e^{s_k T}$, and a stable $s_k$ has a negative real part already."""
        gain = self.analog.gain * (-1) ** (len(self.poles) + 1)
        return {"analog": AnalogFilter.from_zpk([], -self.poles, gain)}

    @mistake("Mapping the poles")
    def numerator_delay_lost(self) -> dict | None:
        """Your numerator has lost a factor $z^{-1}$. The gain is unchanged, but $h_a(0) = 0$, so
        $h[0] = 0$: written as `(b, a)`, the list `b` must begin with a zero."""
        H = self.digital
        return {"digital": DigitalFilter(H.b[1:], H.a)} if self.order > 1 else None

    def hints(self) -> list[str]:
        return [
            r"Sampling keeps the frequency axis straight, $\omega = \Omega T$. Design an analog "
            "filter for those edges, expand it in partial fractions, and sample each term.",
            *self.analog_hints(),
        ]
