"""Whole Butterworth and Chebyshev designs by the bilinear transform."""

from course.dsp.filters import DigitalFilter
from course.dsp.iir import discretize
from course.problems import Dice, mistake, off_edge
from course.problems._bilinear.warping import MAP, PREWARP, Warped
from course.problems._iir.design import DigitalDesign
from course.problems._iir.lowpass import AsksEpsilon


class Design(Warped, DigitalDesign):
    """What the two families share."""

    method = "bilinear"

    def edges_and_rate(self, rng: Dice, gaps: list[float]) -> dict:
        """Draw the edges, one of `gaps` times π apart, and how they are stated."""
        passband = rng.choice([0.15, 0.2, 0.25, 0.3])
        edges = passband, passband + rng.choice(gaps)
        if rng.choice([True, False]):
            p, s = (round(edge, 2) for edge in edges)
            return {"passband": p, "stopband": s, "unit": "pi", "T": rng.choice([0.1, 0.2, 1])}
        fs = rng.choice([200, 400, 1000, 2000])
        p, s = (round(edge * fs / 2) for edge in edges)
        return {"passband": p, "stopband": s, "unit": "Hz", "T": 1 / fs}

    def vet(self) -> bool:
        return 2 <= self.order <= 3 and off_edge(self.exact_order)

    def statement(self) -> str:
        return (
            f"Design a digital low-pass filter by the bilinear transform, ${MAP}$. {self.demands()}"
        )

    @mistake("The bilinear map")
    def two_over_t_lost_in_the_map(self) -> dict:
        """You prewarped with $2/T$, but left it out when you replaced $s$. The constant cancels
        only if both steps use the same one."""
        return {"digital": discretize(self.analog, 2, "bilinear")}

    @mistake("The bilinear map")
    def numerator_not_multiplied(self) -> dict:
        """Your denominator is right. To clear its fractions you multiplied by $(1 + z^{-1})^N$,
        and the numerator must be multiplied too: that puts $N$ zeros at $z = -1$."""
        return {"digital": DigitalFilter(self.digital.b[:1], self.digital.a)}

    def hints(self) -> list[str]:
        return [
            f"The map will squeeze the frequency axis, so prewarp both edges first: ${PREWARP}$. "
            "Design the analog filter for those, and then replace $s$.",
            *self.analog_hints(),
        ]


class Butterworth(Design):
    name, title = "bilinear-butterworth", "A full Butterworth design"

    family = "butterworth"
    butterworth_order_formula = unit_dc_gain_at_even_order = sinh_and_cosh_swapped = None

    def draw(self, rng: Dice) -> dict:
        return {
            **self.edges_and_rate(rng, [0.25, 0.3, 0.35]),
            "ripple_db": rng.choice([1, 1.5, 2]),
            "attenuation_db": rng.choice([12, 15, 18, 20]),
        }


class Chebyshev(Design, AsksEpsilon):
    name, title = "bilinear-chebyshev", "A full Chebyshev design"

    family = "chebyshev1"
    passband_edge_as_cutoff = None

    def draw(self, rng: Dice) -> dict:
        return {
            **self.edges_and_rate(rng, [0.15, 0.2, 0.25, 0.3]),
            "ripple_db": rng.choice([1, 1.5, 2]),
            "attenuation_db": rng.choice([12, 15, 18, 20, 25]),
        }
