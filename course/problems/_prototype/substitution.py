"""A given prototype, moved to another band."""

import numpy as np

from course._errors import CourseError
from course.dsp.filters import AnalogFilter
from course.dsp.filters._spec import BAND_NAMES
from course.dsp.iir import Transformation, transform
from course.dsp.iir._bands import substituted
from course.dsp.steps import Steps
from course.dsp.steps._latex import number
from course.marking import Analog, Integer
from course.problems import Dice, Given, Kind, mistake, part, quantity

_PROTOTYPES = [
    ([1], [1, 1]),
    ([2], [1, 2]),
    ([1], [1, 1.414, 1]),
    ([3], [1, 3, 3]),
    ([1], [1, 2, 1]),
    ([0.98], [1, 1.1, 1.1]),
]
_PAIRS = [(1, 4), (2, 5), (2, 6), (2, 8), (3, 8), (4, 9), (2, 10), (3, 12), (5, 15), (5, 20)]
_RULES = {
    "lowpass": r"s/\Omega_p",
    "highpass": r"\Omega_p/s",
    "bandpass": r"(s^2 + \Omega_0^2)/(Bs)",
    "bandstop": r"Bs/(s^2 + \Omega_0^2)",
}


class Substitution(Kind):
    name, title = "prototype-substitution", "Transform a given prototype"

    num = Given.list_of(Given.number(-1e6, 1e6), 1, 4)
    den = Given.list_of(Given.number(-1e6, 1e6), 2, 5)
    band = Given.one_of(*_RULES)
    edges = Given.list_of(Given.number(1e-3, 1e9), 1, 2)

    def draw(self, rng: Dice) -> dict:
        num, den = rng.choice(_PROTOTYPES)
        band = rng.choice(["highpass", "bandpass", "bandstop"])
        edges = [rng.choice([3, 4, 5, 8, 10, 20])] if band == "highpass" else rng.choice(_PAIRS)
        return {"num": num, "den": den, "band": band, "edges": edges}

    def check(self) -> None:
        H = self.prototype
        if not (H.is_stable and len(H.zeros) < len(H.poles) and H.num[-1]):
            raise CourseError(
                "Give a stable low-pass prototype, with more poles than zeros and no zero at s = 0."
            )

    def statement(self) -> str:
        edges = " and ".join(f"{edge:g}" for edge in self.edges)
        return (
            "This low-pass prototype has its passband edge at 1 rad/s:\n\n"
            f"$$\n{self.prototype.latex('H_p(s)')}\n$$\n\n"
            f"Transform it into a {BAND_NAMES[self.band]} filter whose passband "
            f"{'edge is' if len(self.edges) == 1 else 'edges are'} at {edges} rad/s."
        )

    @quantity
    def prototype(self) -> AnalogFilter:
        return AnalogFilter(self.num, self.den)

    @quantity
    def change(self) -> Transformation:
        return Transformation(self.band, self.edges)

    @part(Analog(), "the function of $s$ that takes the place of $s$")
    def substitution(self) -> AnalogFilter:
        return AnalogFilter(*self.change._polynomials())

    @part(Integer(), "how many poles the new filter has")
    def pole_count(self) -> int:
        return self.prototype.order * self.substitution.order

    @part(Analog(), "its transfer function $H(s)$", marks=3)
    def H(self) -> AnalogFilter:
        num, den = self.prototype.num, self.prototype.den
        both = np.pad(num, (len(den) - len(num), 0)), den
        top, bottom = self.substitution.num, self.substitution.den
        return AnalogFilter(*(substituted(polynomial, top, bottom) for polynomial in both))

    def _centred(self, square: float) -> dict | None:
        """Return the substitution with `square` in place of the centre's square."""
        if len(self.edges) == 1:
            return None
        sides = [[1, 0, square], [self.change.bandwidth, 0]]
        return {"substitution": AnalogFilter(*(sides if self.band == "bandpass" else sides[::-1]))}

    @mistake("The prototype")
    def ratio_inverted(self) -> dict:
        """Your substitution is upside down, which exchanges passband and stopband. It must be
        small at the frequencies that are to pass, as those then see the prototype near DC."""
        return {"substitution": AnalogFilter(*self.change._polynomials()[::-1])}

    @mistake("Band-pass")
    def arithmetic_centre(self) -> dict | None:
        r"""You took the midpoint of the edges as $\Omega_0$. The transformation treats $\Omega$
        and $\Omega_0^2/\Omega$ alike, so its centre is their geometric mean."""
        return self._centred((sum(self.edges) / 2) ** 2)

    @mistake("Band-pass")
    def centre_not_squared(self) -> dict | None:
        r"""You added $\Omega_0$ to $s^2$. It must be $\Omega_0^2$, so that the sum vanishes at
        $s = j\Omega_0$."""
        return self._centred(self.change.centre)

    @mistake("Band-pass")
    def order_not_doubled(self) -> dict:
        """That is the prototype's number of poles. This substitution is of second degree in $s$,
        so each of them becomes two."""
        return {"pole_count": self.prototype.order}

    @mistake("The prototype")
    def numerator_not_multiplied(self) -> dict:
        """Your poles are right, but your numerator is only a constant. Whatever you multiplied the
        denominator by to clear its fractions must multiply the numerator too."""
        return {"H": AnalogFilter.from_zpk([], self.H.poles, self.H.gain)}

    def hints(self) -> list[str]:
        numbers = (
            rf"\Omega_p = {number(self.edges[0])}"
            if len(self.edges) == 1
            else rf"\Omega_0^2 = {number(self.change.centre**2)}$ and $B = "
            + number(self.change.bandwidth)
        )
        return [
            "You need a function of $s$ whose size is below 1 throughout the new passband, and "
            "exactly 1 at each passband edge.",
            f"For a {BAND_NAMES[self.band]} filter, replace $s$ by ${_RULES[self.band]}$.",
            f"Here ${numbers}$. After substituting, multiply above and below by whatever clears "
            "the small fractions.",
        ]

    def solution(self) -> Steps:
        return Steps(transform(self.prototype, self.band, self.change.edges).steps)
