"""The stages from two losses and two edges to an analog low-pass filter."""

from math import ceil, floor, log10
from typing import Any

from course._errors import CourseError
from course.dsp.filters import AnalogFilter, Spec
from course.dsp.iir import (
    MAX_ORDER,
    butterworth,
    chebyshev1,
    cutoff_range,
    minimum_order,
    ripple_factor,
)
from course.marking import Between, Number
from course.problems import Given, Kind, mistake, part, quantity

BUTTERWORTH, CHEBYSHEV = "03_butterworth", "04_chebyshev"
FAMILY_NAMES = {"butterworth": "Butterworth", "chebyshev1": "Chebyshev type I"}
#: The highest order that an instructor's numbers may call for.
MAX_SET_ORDER = 12
_TOO_HIGH = f"The order passes the limit of {MAX_SET_ORDER}. Move the edges apart, or ask for less."


def loss_db(factor: float) -> float:
    """Return the loss that a value of ε or λ stands for.

    >>> round(loss_db(3), 6)
    10.0
    """
    return 10 * log10(1 + factor**2)


class Rippled(Kind):
    """A problem that allows some loss in the passband."""

    ripple_db = Given.number(0.01, 10)

    @quantity
    def epsilon(self) -> float:
        return ripple_factor(self.ripple_db)

    @mistake("The specification", lesson=BUTTERWORTH)
    def twenty_for_ten(self) -> dict:
        r"""You used $10^{A/20}$ where $10^{A/10}$ belongs. The response formula is for
        $\lvert H\rvert^2$, a ratio of powers, so $\varepsilon^2 = 10^{A_p/10} - 1$."""
        losses = {"ripple_db", "attenuation_db"} & self.givens.keys()
        return {name: getattr(self, name) / 2 for name in losses}


class AsksEpsilon(Rippled):
    """The same, with ε as its first part. List it last among a kind's bases."""

    @part(Number(), r"the ripple factor $\varepsilon$")
    def epsilon(self) -> float:
        return ripple_factor(self.ripple_db)

    @mistake("Ripple and epsilon", lesson=CHEBYSHEV)
    def epsilon_for_its_square(self) -> dict:
        r"""That is $\varepsilon^2$. The ripple fixes $1 + \varepsilon^2 = 10^{A_p/10}$, so a square
        root is still to be taken."""
        return {"epsilon": self.epsilon**2}


class Ordered(Rippled):
    """A specification that fixes an order. A kind adds `edges`, and the part `order`."""

    attenuation_db = Given.number(1, 200)
    family = Given.one_of(*FAMILY_NAMES).or_else("butterworth")
    #: The passband and stopband edges of the analog low-pass filter.
    edges: Any
    order: Any

    def check(self) -> None:
        if self.order > MAX_SET_ORDER:
            raise CourseError(_TOO_HIGH)

    @quantity
    def lambda_(self) -> float:
        return ripple_factor(self.attenuation_db)

    @quantity
    def lowpass_spec(self) -> Spec:
        passband, stopband = self.edges
        return Spec(passband, stopband, loss_db(self.epsilon), loss_db(self.lambda_), analog=True)

    @quantity
    def exact_order(self) -> float:
        return minimum_order(self.lowpass_spec, self.family).exact_order

    @quantity
    def least_order(self) -> int:
        if self.exact_order > MAX_ORDER:
            raise CourseError(_TOO_HIGH)
        return max(1, ceil(self.exact_order - 1e-9))

    def order_formula(self) -> str:
        """Return the family's bound on the order, for a hint."""
        f = r"\log" if self.family == "butterworth" else r"\cosh^{-1}"
        return rf"N \ge {f}(\lambda/\varepsilon)/{f}(\Omega_r)"

    @mistake("The order", lesson=BUTTERWORTH)
    def order_rounded_down(self) -> dict | None:
        """You rounded the order down. The formula gives the least order that meets the
        specification, so any lower one misses it: always round up."""
        return {"order": floor(self.exact_order)} if self.exact_order > 1 else None

    @mistake("The order", lesson=CHEBYSHEV)
    def butterworth_order_formula(self) -> dict:
        r"""This comes from Butterworth's order formula. Beyond its ripple band a Chebyshev
        polynomial grows as $\cosh(N\cosh^{-1}x)$, faster than $x^N$, so each logarithm becomes
        $\cosh^{-1}$."""
        return {"exact_order": minimum_order(self.lowpass_spec, "butterworth").exact_order}


class Built(Ordered):
    """The same, carried on to the filter. A kind adds the part `cutoff`, keyed by `cutoffs`."""

    cutoff: Any

    @quantity
    def cutoffs(self) -> Between:
        return Between(
            *cutoff_range(self.lowpass_spec, self.family, self.order),
            below="With this cutoff the passband edge loses more than is allowed.",
            above="With this cutoff the stopband edge does not lose enough.",
        )

    def cutoff_meaning(self) -> str:
        """Return what the family's cutoff is, for a part's label."""
        if self.family == "butterworth":
            return r"3 dB cutoff $\Omega_c$"
        return r"cutoff $\Omega_c$, where its ripple band ends"

    def lowpass(self, cutoff: float) -> AnalogFilter:
        """Return the family's filter of this working's order and ripple."""
        if self.family == "butterworth":
            return butterworth(self.order, cutoff)
        return chebyshev1(self.order, loss_db(self.epsilon), cutoff)

    @quantity
    def dc_gain(self) -> float:
        return abs(self.lowpass(1).response(0))

    @mistake("The cutoff", lesson=BUTTERWORTH)
    def passband_edge_as_cutoff(self) -> dict | None:
        """You gave the passband edge as the cutoff. A Butterworth filter loses 3 dB at its cutoff,
        so the two coincide only when $A_p$ is 3 dB. Solve for the cutoff from the loss allowed."""
        return {"cutoff": self.edges[0]} if self.family == "butterworth" else None

    @mistake("The gain at DC", lesson=CHEBYSHEV)
    def unit_dc_gain_at_even_order(self) -> dict:
        r"""You gave the low-pass filter a gain of 1 at DC. At even order a Chebyshev filter starts
        at the bottom of its ripple, $1/\sqrt{1 + \varepsilon^2}$, so your peaks rise above 1."""
        return {"dc_gain": 1.0}
