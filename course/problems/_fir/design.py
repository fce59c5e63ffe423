"""From a specification to a window and a length: by the table, and by Kaiser's formulas."""

from math import ceil, floor, log10, pi

from course._errors import CourseError
from course.dsp.filters import Spec
from course.dsp.filters._spec import BAND_NAMES
from course.dsp.fir import WINDOWS, WindowFigures, design_fir, kaiser_beta, kaiser_length
from course.dsp.fir._search import cutoffs, narrowest, needed_db
from course.dsp.steps import Step
from course.dsp.steps._latex import angle, number
from course.marking import Choice, Either, Integer, Number
from course.problems import Dice, Given, Kind, mistake, off_edge, part, quantity
from course.problems._fir.taps import RATES, sampled_at, written

MAX_TAPS = 1000
TABLE: dict[str, WindowFigures] = {name: w.usual for name, w in WINDOWS.items() if w.usual}

_MADE_ODD = "You rounded up to an odd length, which gives a whole number of samples' delay."


def table() -> str:
    """Return the usual table of windows, in Markdown."""
    rows = [
        rf"| {WINDOWS[name].title.capitalize()} | ${row.main_lobe:g}\pi/N$ | {row.side_lobe_db:g} "
        rf"dB | ${row.transition:g} \times 2\pi/N$ | {row.attenuation_db:g} dB |"
        for name, row in TABLE.items()
    ]
    heading = "| Window | Main lobe | Side lobe | Transition | Attenuation |"
    return "\n".join([heading, "|---|---|---|---|---|", *rows])


def first_to_reach(needed: float, column: str = "attenuation_db") -> str | None:
    """Return the window with the narrowest transition of those whose `column` is `needed` dB."""
    return next((name for name, row in TABLE.items() if getattr(row, column) >= needed), None)


class FromSpec(Kind):
    """A low-pass or high-pass specification. `fs` is 0 to set it in rad/sample."""

    passband_over_pi = Given.number(0.01, 0.99)
    stopband_over_pi = Given.number(0.01, 0.99)
    ripple_db = Given.number(0.001, 3)
    attenuation_db = Given.number(10, 120)
    fs = Given.number(0, 1e9).or_else(0)
    #: The length before it is rounded, which each kind works out in its own way.
    estimate: float

    def draw(self, rng: Dice) -> dict:
        low = rng.step(0.2, 0.6, 0.05)
        edges = [low, round(low + rng.choice([0.06, 0.08, 0.1, 0.12, 0.14, 0.15, 0.16]), 2)]
        passband, stopband = rng.shuffled(edges)
        return {
            "passband_over_pi": passband,
            "stopband_over_pi": stopband,
            "ripple_db": rng.choice([0.01, 0.03, 0.1, 0.2, 0.5, 1]),
            "attenuation_db": rng.choice([30, 35, 40, 48, 50, 55, 60, 70]),
            "fs": rng.choice(RATES),
        }

    def check(self) -> None:
        if self.estimate > MAX_TAPS:
            raise CourseError(f"That needs more than {MAX_TAPS} taps. Move the edges apart.")

    def _demands(self) -> str:
        return (
            f"A linear-phase {BAND_NAMES[self.spec.band]} filter with symmetric taps has its "
            f"passband edge at {written(self.passband_over_pi, self.fs)} and its stopband edge at "
            f"{written(self.stopband_over_pi, self.fs)}.{sampled_at(self.fs)} Its passband gain "
            f"may fall no more than {self.ripple_db:g} dB below 1, and its stopband must be at "
            f"least {self.attenuation_db:g} dB down."
        )

    @quantity
    def spec(self) -> Spec:
        unit = self.fs / 2 or pi
        edges = unit * self.passband_over_pi, unit * self.stopband_over_pi
        return Spec(*edges, self.ripple_db, self.attenuation_db, fs=self.fs or None)

    @quantity
    def width(self) -> float:
        return narrowest(self.spec)

    @part(Number("dB"), "the attenuation $A$ that the window must give, to satisfy both bands")
    def A(self) -> float:
        return needed_db(self.spec)

    @part(Number("rad/sample"), r"the ideal filter's cutoff $\omega_c$")
    def cutoff(self) -> float:
        return cutoffs(self.spec)[0]

    def _rounded_up(self, estimate: float) -> int | Either:
        N = ceil(round(estimate, 9))
        if N % 2 or self.spec.band == "highpass":
            return N | 1
        return Either(N, N + 1, note=_MADE_ODD)

    @mistake("Design from a specification")
    def passband_ripple_ignored(self) -> dict:
        r"""You looked only at the stopband. A window leaves ripples of the same size in both
        bands, so compare $\delta_p$ with $\delta_s$, and design for the smaller."""
        return {"A": self.attenuation_db}

    @mistake("Design from a specification")
    def looser_tolerance_used(self) -> dict | None:
        r"""You designed for the passband's tolerance, which is the larger here. The ripples must
        fit inside both $\delta_p$ and $\delta_s$."""
        return {"A": -20 * log10(self.spec.delta_p)}

    @mistake("Design from a specification")
    def cutoff_at_passband_edge(self) -> dict:
        """You put the cutoff at the passband edge. A windowed filter is 6 dB down at its cutoff,
        and its transition band spreads evenly to either side."""
        return {"cutoff": self.spec.pass_edges[0]}

    @mistake("Design from a specification")
    def pi_left_out(self) -> dict:
        r"""Your transition width is too small by a factor of $\pi$. The formula for the length
        needs $\Delta\omega$ in rad/sample, with its $\pi$."""
        return {"width": self.width / pi}

    @mistake("Forced zeros", lesson="08_linear_phase_types")
    def even_length_symmetric_highpass(self) -> dict | None:
        r"""Your length is even. Symmetric taps of even length force a zero at $\omega = \pi$, in
        the middle of this filter's passband."""
        N = ceil(round(self.estimate, 9))
        return {"length": N} if self.spec.band == "highpass" else None

    def _first_step(self) -> str:
        return (
            rf"Here $\delta_p = {number(self.spec.delta_p, 4)}$, "
            rf"$\delta_s = {number(self.spec.delta_s, 4)}$ and $\Delta\omega = {angle(self.width)}$"
            r". Start with $A = -20\log_{10}\min(\delta_p, \delta_s)$."
        )

    def _steps(self, window: str) -> list[Step]:
        """Return the design as far as the estimate, and what measuring it then shows."""
        steps = design_fir(self.spec, window).steps
        first, last = (
            next(k for k, step in enumerate(steps) if name in step.values)
            for name in ("estimated_length", "length")
        )
        further, *rest = steps[first + 1 : last + 1]
        sentence = f"That answers the question, but a real design goes on. {further.sentence}"
        return [*steps[: first + 1], Step(sentence, further.formula, further.worked), *rest]


class ChooseWindow(FromSpec):
    name, title = "fir-choose-window", "Choose a window and a length"

    def check(self) -> None:
        if first_to_reach(self.A) is None:
            raise CourseError("No window in the table is strong enough. Ask for 74 dB at most.")
        super().check()

    def vet(self) -> bool:
        whole = abs(self.estimate - round(self.estimate)) < 1e-9
        clear = all(abs(self.A - row.attenuation_db) > 1 for row in TABLE.values())
        return clear and (whole or off_edge(self.estimate))

    def statement(self) -> str:
        return (
            f"{self._demands()} From the table, choose the window that does this with the fewest "
            f"taps. Find the cutoff, and the least length that the table allows.\n\n{table()}"
        )

    @part(Choice(TABLE), "the window")
    def window(self) -> str | None:
        return first_to_reach(self.A)

    @quantity
    def estimate(self) -> float:
        return TABLE[self.window].transition * 2 * pi / self.width

    @part(Integer(), "the length $N$", marks=2)
    def length(self) -> int | Either:
        return self._rounded_up(self.estimate)

    @mistake("The windows")
    def side_lobe_as_attenuation(self) -> dict | None:
        """You chose by the side lobe, which describes the window's own spectrum. The filter's
        ripple comes from the *area* under the side lobes, and is smaller: read the attenuation."""
        chosen = first_to_reach(self.A, "side_lobe_db")
        return {"window": chosen} if chosen else None

    @mistake("Design from a specification")
    def main_lobe_as_transition(self) -> dict:
        """You used the width of the main lobe. The filter's transition band is narrower than that,
        so your filter is longer than it need be."""
        return {"estimate": TABLE[self.window].main_lobe * pi / self.width}

    @mistake("Design from a specification")
    def length_rounded_down(self) -> dict | None:
        """You rounded the length down, which leaves the transition band too wide."""
        return {"length": floor(self.estimate)} if off_edge(self.estimate) else None

    def hints(self) -> list[str]:
        return [
            "The window sets the size of the ripples, and the length sets the width of the "
            "transition band. Choose the window first.",
            r"Turn both tolerances into $\delta_p = 1 - 10^{-A_p/20}$ and "
            r"$\delta_s = 10^{-A_s/20}$. Then set the table's transition equal to $\Delta\omega$.",
            self._first_step(),
        ]

    def solution(self) -> list[Step]:
        ripple, edges, choice, *rest = self._steps(self.window)
        first = f"Go down the attenuation column to the first that is enough. {choice.sentence}"
        return [ripple, edges, Step(first), *rest]


class Kaiser(FromSpec):
    name, title = "fir-kaiser", "A Kaiser design"

    def check(self) -> None:
        if self.A <= 21:
            raise CourseError("Up to 21 dB the window is rectangular. Raise attenuation_db.")
        super().check()

    def vet(self) -> bool:
        # Some books write 8 for 7.95, which must not change the answer.
        same = ceil(kaiser_length(self.A - 0.05, self.width)) == ceil(self.estimate)
        return same and off_edge(self.estimate) and abs(self.A - 50) > 1

    def statement(self) -> str:
        return (
            f"{self._demands()} Design it with a Kaiser window: find the cutoff, and use Kaiser's "
            "two formulas for the window's shape and its length."
        )

    @part(Number(), r"the shape $\beta$")
    def beta(self) -> float:
        return kaiser_beta(self.A)

    @quantity
    def estimate(self) -> float:
        return kaiser_length(self.A, self.width)

    @part(Integer(), "the length $N$ that the formula calls for, before any measuring", marks=2)
    def length(self) -> int | Either:
        return self._rounded_up(self.estimate)

    @mistake("The Kaiser window")
    def order_for_length(self) -> dict:
        """You stopped at the order. The fraction in Kaiser's formula estimates $N - 1$, and the
        length is the number of taps, rounded up."""
        return {"length": ceil(self.estimate - 1)}

    @mistake("The Kaiser window")
    def wrong_beta_formula(self) -> dict | None:
        r"""You used the straight-line formula for $\beta$, which holds only above 50 dB."""
        line = 0.1102 * (self.A - 8.7)
        return {"beta": line} if self.A < 50 and line > 1.02 * self.beta else None

    def hints(self) -> list[str]:
        return [
            r"The tighter of the two tolerances sets $\beta$. Together with the width of the "
            "transition band, it sets the length.",
            r"Above 50 dB, $\beta = 0.1102(A - 8.7)$. From 21 to 50 dB, "
            r"$\beta = 0.5842(A - 21)^{0.4} + 0.07886(A - 21)$. The length is at least "
            r"$(A - 7.95)/(2.285\,\Delta\omega) + 1$.",
            self._first_step(),
        ]

    def solution(self) -> list[Step]:
        return self._steps("kaiser")
