"""From a band-pass or band-stop specification back to its prototype's edge and order."""

from math import hypot
from typing import ClassVar

from course._errors import CourseError
from course.dsp.filters import Spec
from course.dsp.filters._spec import BAND_NAMES, epsilon_step
from course.dsp.iir import Transformation, minimum_order, prototype_edge
from course.dsp.steps import Step, Steps
from course.dsp.steps._latex import number
from course.marking import Either, Integer, Number, Roots
from course.problems import Dice, Given, mistake, off_edge, part, quantity
from course.problems._iir.lowpass import FAMILY_NAMES, Ordered

_PAIR = Given.list_of(Given.number(1e-3, 1e9), 2, 2)


class TwoEdged(Ordered):
    """What the two bands share."""

    passband = _PAIR
    stopband = _PAIR

    band: ClassVar[str]
    #: The prototype frequency that has the same gain as Ω, in LaTeX.
    image: ClassVar[str]

    # Here it changes only the order, and so cannot be told from rounding down.
    twenty_for_ten = None

    def losses(self, rng: Dice) -> dict:
        """Draw everything but the edges."""
        return {
            "ripple_db": rng.choice([0.5, 1, 2, 3]),
            "attenuation_db": rng.choice([15, 20, 25, 30, 35, 40]),
            "family": rng.choice(FAMILY_NAMES),
        }

    def check(self) -> None:
        if self.spec.band != self.band:
            inner = "passband" if self.band == "bandpass" else "stopband"
            raise CourseError(
                f"This is a {BAND_NAMES[self.band]} filter: put both {inner} edges between the "
                "other two."
            )
        super().check()

    def vet(self) -> bool:
        lowest = minimum_order(self.spec, self.family).order
        finite = max(self.candidates) < 30
        return finite and 2 <= self.order == lowest <= 7 and off_edge(self.exact_order)

    def task(self) -> str:
        """Return the end of the statement."""
        return (
            f"It is to be made from a {FAMILY_NAMES[self.family]} low-pass prototype whose "
            "passband edge is 1 rad/s. Find the transformation's centre and bandwidth, the "
            "stopband edge that the prototype needs, and its lowest order."
        )

    @quantity
    def spec(self) -> Spec:
        return Spec(self.passband, self.stopband, self.ripple_db, self.attenuation_db, analog=True)

    @part(Number("rad/s"), r"the centre frequency $\Omega_0$")
    def centre(self) -> float:
        return Transformation(self.band, self.spec.passband).centre

    @part(Number("rad/s"), "the bandwidth $B$")
    def bandwidth(self) -> float:
        return Transformation(self.band, self.spec.passband).bandwidth

    @quantity
    def candidates(self) -> list[float]:
        """The prototype frequency of each stopband edge."""
        middle, half = hypot(self.centre, self.bandwidth / 2), self.bandwidth / 2
        change = Transformation(self.band, (middle - half, middle + half))
        return change.to_prototype(self.stopband).tolist()

    @part(Number("rad/s"), r"the prototype's stopband edge $\Omega_r$", marks=2)
    def edge(self) -> float:
        return min(self.candidates)

    @quantity
    def edges(self) -> tuple[float, float]:
        # An inverted ratio gives a negative order, and whoever works on from it drops the sign.
        return 1.0, max(self.edge, 1 / self.edge)

    @part(Integer(), "the prototype's order $N$", marks=2)
    def order(self) -> int:
        return self.least_order

    @part(Integer(), "how many poles the finished filter has")
    def pole_count(self) -> int:
        return 2 * self.order

    @mistake("Band-pass")
    def arithmetic_centre(self) -> dict:
        r"""You took the midpoint of the passband edges. The transformation treats $\Omega$ and
        $\Omega_0^2/\Omega$ alike, so its centre is their geometric mean."""
        return {"centre": sum(self.passband) / 2}

    @mistake("Band-pass")
    def bandwidth_of_stopband(self) -> dict:
        """You measured between the stopband edges. $B$ is the distance between the two
        frequencies that go to the prototype's 1 rad/s, so it is set by the passband."""
        return {"bandwidth": self.stopband[1] - self.stopband[0]}

    @mistake("Two stopband edges")
    def less_critical_edge(self) -> dict:
        """The two stopband edges go to different prototype frequencies, and you kept the larger.
        A filter designed for that one misses the other: keep the one nearer to the passband."""
        return {"edge": max(self.candidates)}

    @mistake("Band-pass")
    def order_not_doubled(self) -> dict:
        """That is the prototype's number of poles. The substitution is of second degree in $s$, so
        each of them becomes two."""
        return {"pole_count": self.order}

    def hints(self) -> list[str]:
        return [
            "The transformation is symmetric on a logarithmic frequency axis. What lies halfway "
            "between the passband edges on such an axis?",
            rf"The filter's gain at $\Omega$ is the prototype's at ${self.image}$. Work that out "
            "for both stopband edges. Which of the two is harder to meet?",
            rf"The passband edges give $\Omega_0^2 = {number(self.centre**2)}$. Here "
            rf"$\varepsilon = {number(self.epsilon)}$"
            rf" and $\lambda = {number(self.lambda_)}$. The order is the least whole "
            f"${self.order_formula()}$.",
        ]

    def solution(self) -> Steps:
        doubled = Step(
            "The substitution is of second degree in $s$, so each pole of the prototype becomes "
            "two.",
            worked=rf"2N = 2 \cdot {self.order} = {self.pole_count}",
        )
        order = minimum_order(self.lowpass_spec, self.family).steps[-1]
        edge = prototype_edge(self.spec, centre="passband").steps
        return Steps([*edge, epsilon_step(self.spec), order, doubled])


class Bandpass(TwoEdged):
    name, title = "prototype-to-bandpass", "Band-pass: prototype edge and order"
    band, image = "bandpass", r"\lvert\Omega^2 - \Omega_0^2\rvert/(B\Omega)"

    def draw(self, rng: Dice) -> dict:
        low = rng.choice([20, 40, 100, 200, 400])
        high = round(low * rng.choice([2, 2.5, 3, 4, 5]))
        below, above = rng.choice([0.25, 0.4, 0.5, 0.6, 0.75]), rng.choice([1.5, 1.8, 2, 2.5, 3])
        stopband = [round(low * below), round(high * above)]
        return {"passband": [low, high], "stopband": stopband, **self.losses(rng)}

    def statement(self) -> str:
        (p1, p2), (s1, s2) = self.passband, self.stopband
        return (
            f"An analog band-pass filter may lose at most {self.ripple_db:g} dB from {p1:g} to "
            f"{p2:g} rad/s, and must lose at least {self.attenuation_db:g} dB below {s1:g} rad/s "
            f"and above {s2:g} rad/s. {self.task()} Send the prototype's edge to both passband "
            "edges."
        )

    @mistake("Two stopband edges")
    def ratio_inverted(self) -> dict:
        """Your fraction is upside down: that is the band-stop mapping. A prototype's stopband edge
        is always above its passband edge of 1."""
        return {"candidates": [1 / w for w in self.candidates]}

    @mistake("Two stopband edges")
    def edges_simply_divided(self) -> dict:
        """You divided one edge by its neighbour, as for a low-pass or high-pass. The band-pass
        transformation is not a simple scaling: put each stopband edge through its mapping."""
        (p1, p2), (s1, s2) = self.passband, self.stopband
        return {"candidates": [p1 / s1, s2 / p2]}


class Bandstop(TwoEdged):
    name, title = "prototype-to-bandstop", "Band-stop: prototype edge, order and zeros"
    band, image = "bandstop", r"B\Omega/\lvert\Omega^2 - \Omega_0^2\rvert"

    def draw(self, rng: Dice) -> dict:
        low = rng.choice([20, 40, 100, 200, 400])
        high = round(low * rng.choice([5, 6, 8, 9, 10]))
        above, below = rng.choice([1.5, 1.6, 1.75, 2]), rng.choice([0.45, 0.5, 0.6, 0.7])
        stopband = [round(low * above), round(high * below)]
        return {"passband": [low, high], "stopband": stopband, **self.losses(rng)}

    def statement(self) -> str:
        (p1, p2), (s1, s2) = self.passband, self.stopband
        return (
            f"An analog band-stop filter must lose at least {self.attenuation_db:g} dB from {s1:g} "
            f"to {s2:g} rad/s, and at most {self.ripple_db:g} dB below {p1:g} rad/s and above "
            f"{p2:g} rad/s. {self.task()} Where are the finished filter's zeros? You may centre "
            "the filter on the passband edges or on the stopband edges; take the largest bandwidth "
            "that the passbands then allow."
        )

    def vet(self) -> bool:
        # In a narrow stopband, the prototype's edge is too sensitive to a rounded centre.
        clear = abs(self.inner.centre / self.centre - 1) > 0.04
        return clear and self.stopband[1] >= 1.5 * self.stopband[0] and super().vet()

    @quantity
    def outer(self) -> Transformation:
        """The transformation that is centred on the passband edges."""
        return Transformation(self.band, self.spec.passband)

    @quantity
    def inner(self) -> Transformation:
        """The transformation that is centred on the stopband edges."""
        return prototype_edge(self.spec).transformation

    @part(Number("rad/s"), r"the centre frequency $\Omega_0$")
    def centre(self) -> Either:
        note = "You centred on the stopband edges, so the later parts are marked for that design."
        return Either(self.outer.centre, self.inner.centre, note=note)

    @part(Number("rad/s"), "the bandwidth $B$")
    def bandwidth(self) -> float:
        inner, outer = (abs(self.centre / t.centre - 1) for t in (self.inner, self.outer))
        return (self.inner if inner < min(outer, 0.01) else self.outer).bandwidth

    @part(Roots(), "the finished filter's zeros, in rad/s")
    def zeros(self) -> list[complex]:
        return [1j * self.centre, -1j * self.centre] * self.order

    @mistake("Band-stop")
    def ratio_inverted(self) -> dict:
        """Your fraction is upside down: that is the band-pass mapping. A prototype's stopband edge
        is always above its passband edge of 1."""
        return {"candidates": [1 / w for w in self.candidates]}

    @mistake("Band-stop")
    def zeros_at_origin(self) -> dict:
        """Zeros at $s = 0$ belong to a band-pass, and would block DC. The prototype's zeros are at
        infinity: which values of $s$ make the band-stop substitution infinite?"""
        return {"zeros": [0] * self.order}

    @mistake("Band-stop")
    def zeros_listed_once(self) -> dict:
        """Those are the right places, but the prototype has $N$ zeros at infinity, and each gives
        a pair. List each zero as often as it occurs."""
        return {"zeros": self.zeros[:2]}

    def solution(self) -> Steps:
        zeros = Step(
            "The prototype has $N$ zeros at infinity. The substitution is infinite where its "
            "denominator vanishes, so each of them gives a pair of zeros at the centre frequency.",
            r"s^2 + \Omega_0^2 = 0",
            rf"s = \pm j{number(self.centre)}, \quad \text{{each {self.order} times}}",
        )
        better = Step(
            "Centring on the stopband edges is right too, and never needs a higher order. The "
            "zeros then move to the new centre.",
            r"\Omega_0^2 = \Omega_{s1}\Omega_{s2}, \qquad "
            r"B = \min_i \frac{\lvert\Omega_{pi}^2 - \Omega_0^2\rvert}{\Omega_{pi}}, \qquad "
            r"\Omega_r = \frac{B}{\Omega_{s2} - \Omega_{s1}}",
            rf"\Omega_0 = {number(self.inner.centre)}, \qquad B = {number(self.inner.bandwidth)}, "
            rf"\qquad \Omega_r = {number(prototype_edge(self.spec).edge)}, \qquad "
            f"N = {minimum_order(self.spec, self.family).order}",
        )
        return Steps([*super().solution(), zeros, better])
