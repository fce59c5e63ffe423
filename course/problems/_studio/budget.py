"""Meeting a mask within a budget, by any method."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING, cast

import numpy as np

from course._errors import CourseError
from course.dsp.filters import DigitalFilter, Spec
from course.dsp.filters._spec import BAND_NAMES
from course.dsp.fir import design_fir, linear_phase, windowed_fir
from course.dsp.iir import design_iir
from course.dsp.steps import Step
from course.dsp.steps._latex import number
from course.marking import Designed, Meets, Number, Symptom
from course.problems import Dice, Given, Kind, mistake, part, quantity

if TYPE_CHECKING:
    from course.plots import Picture

_METHODS = {
    "butterworth": "Butterworth",
    "chebyshev1": "Chebyshev I",
    "chebyshev2": "Chebyshev II",
    "elliptic": "elliptic",
    "kaiser": "Kaiser window",
}
_NARROWEST = 0.01


def has_linear_phase(H: DigitalFilter) -> bool:
    """Say whether a filter's taps are symmetric or antisymmetric, to six figures."""
    return H.is_fir and H.is_real and linear_phase(H, tolerance=1e-6).type is not None


def multiplications(H: DigitalFilter) -> int:
    """Return what one sample costs, by the statement's rule."""
    if not H.is_fir:
        return 2 * H.order + 1
    taps = len(np.trim_zeros(H.b))
    return (taps + 1) // 2 if has_linear_phase(H) else taps


def _spec(demands: tuple[float, ...]) -> Spec:
    passband, stopband, ripple_db, attenuation_db, fs = demands
    return Spec(passband, stopband, ripple_db, attenuation_db, fs=fs)


@lru_cache(maxsize=64)
def _designed(demands: tuple[float, ...], method: str) -> DigitalFilter:
    if method == "kaiser":
        return design_fir(_spec(demands), method).digital
    return cast(DigitalFilter, design_iir(_spec(demands), method).digital)


class Budget(Kind):
    name, title = "studio-budget", "Meet a mask within a budget"
    invites = ("design_iir", "design_fir", "windowed_fir", "iir", "fir")

    passband = Given.number(1e-3, 1e9)
    stopband = Given.number(1e-3, 1e9)
    ripple_db = Given.number(0.01, 2)
    attenuation_db = Given.number(15, 90)
    fs = Given.number(1e-2, 1e10)
    budget = Given.integer(3, 1000)
    linear = Given.one_of(True, False).or_else(False)

    def draw(self, rng: Dice) -> dict:
        fs, low = rng.choice([2000, 8000, 16000, 48000]), rng.integer(12, 32)
        edges = rng.shuffled([fs * low // 100, fs * (low + rng.integer(3, 6)) // 100])
        demands = (*edges, rng.choice([0.2, 0.5, 1]), rng.choice([40, 45, 50, 60]), fs)
        linear = rng.choice([True, False, False])
        method = "kaiser" if linear else rng.choice(["chebyshev1", "elliptic"])
        budget = multiplications(_designed(demands, method)) + rng.integer(1, 2 if linear else 1)
        names = ("passband", "stopband", "ripple_db", "attenuation_db", "fs")
        return {**dict(zip(names, demands, strict=True)), "budget": budget, "linear": linear}

    def check(self) -> None:
        if abs(self.passband - self.stopband) < _NARROWEST * self.fs:
            raise CourseError(f"Keep the edges at least {_NARROWEST:g} times fs apart.")
        if (least := multiplications(self.example)) > self.budget:
            raise CourseError(f"Raise budget to {least} or more.")

    def statement(self) -> str:
        passes, stops = ("up to", "from") if self.spec.band == "lowpass" else ("from", "up to")
        phase = " The waveform's shape matters, so its phase must be exactly linear." * self.linear
        return (
            f"Design a {BAND_NAMES[self.spec.band]} filter for a sample rate of {self.fs:g} Hz, by "
            f"any method. Its gain must stay within {self.ripple_db:g} dB of 1 "
            rf"($1 \pm {number(self.spec.delta_p, 4)}$) {passes} {self.passband:g} Hz, and be at "
            f"least {self.attenuation_db:g} dB down {stops} {self.stopband:g} Hz.{phase}\n\n"
            f"The processor can afford **{self.budget} multiplications** a sample. Count $2N + 1$ "
            "for an IIR filter of order $N$: here no gain is free, so this is more than the studio "
            "shows. For an FIR filter count one a tap, or half as many, "
            "rounded up, if it has linear phase and so can be folded. You may use the course's "
            "design functions, or SciPy's."
        )

    @quantity
    def demands(self) -> tuple[float, ...]:
        return self.passband, self.stopband, self.ripple_db, self.attenuation_db, self.fs

    @quantity
    def spec(self) -> Spec:
        return _spec(self.demands)

    @quantity
    def method(self) -> str:
        return "kaiser" if self.linear else "elliptic"

    @quantity
    def example(self) -> DigitalFilter:
        return _designed(self.demands, self.method)

    def _fault(self, H: DigitalFilter) -> str | None:
        if self.linear and not has_linear_phase(H):
            return "Its phase is not linear."
        if (cost := multiplications(H)) > self.budget:
            return f"It needs {cost} multiplications a sample, and the budget is {self.budget}."
        return None

    @part(Designed(), "your filter", marks=4)
    def H(self) -> Meets:
        return Meets(self.spec, self.example, test=self._fault, by_hand=False)

    @quantity
    def lag(self) -> float:
        """The group delay at the passband edge, in samples."""
        return float(self.H.group_delay(self.spec.pass_edges[0]))

    @part(Number("ms", tolerance=0.01), "your filter's group delay at the passband edge")
    def delay(self) -> float:
        return 1000 * self.lag / self.fs

    def _meets(self, H: DigitalFilter) -> bool:
        return self.spec.check(H, tolerance_db=0.02).met

    @mistake("Comparing the methods")
    def over_budget(self) -> dict:
        """Your filter fits the mask, but costs too much. Compare the methods: one that spends all
        of the ripple allowed, in both bands, needs the fewest coefficients."""
        dear: DigitalFilter
        if self.linear:
            taps = 2 * len(self.example.b) + 1
            dear = windowed_fir(
                taps, self.example.cutoffs, self.spec.band, "kaiser", self.example.beta
            )
        else:
            dear = _designed(self.demands, "kaiser")

        def shows(H: DigitalFilter) -> bool:
            right_phase = has_linear_phase(H) or not self.linear
            return right_phase and multiplications(H) > self.budget and self._meets(H)

        return {"H": Symptom(dear, shows)}

    @mistake("Comparing the methods")
    def feedback_for_linear_phase(self) -> dict | None:
        """Your filter has feedback. That is cheap, but no causal IIR filter has exactly linear
        phase."""
        if not self.linear:
            return None
        return {"H": Symptom(_designed(self.demands, "elliptic"), lambda H: not H.is_fir)}

    @mistake("Writing the specification")
    def edges_divided_by_the_sample_rate(self) -> dict:
        r"""Your filter's edges are at half the frequencies asked for. It is $f_s/2$ that becomes
        $\pi$ rad/sample, or 1 in SciPy's units. Passing `fs=` avoids the conversion."""
        demands = (*self.demands[:4], 2 * self.fs)
        halved, example = _spec(demands), _designed(demands, self.method)
        return {"H": Symptom(example, lambda H: halved.check(H, tolerance_db=0.1).met)}

    @mistake("Checking a design")
    def cutoff_at_passband_edge(self) -> dict:
        """You put the cutoff at the passband edge. A windowed filter is 6 dB down at its cutoff,
        and a Butterworth filter 3 dB, which is more than the passband may lose."""
        edge = self.spec.pass_edges[0]

        def shows(H: DigitalFilter) -> bool:
            return abs(H.magnitude_db(edge) + (6.02 if H.is_fir else 3.01)) < 0.15

        return {"H": Symptom(windowed_fir(2 * self.budget - 1, edge, self.spec.band), shows)}

    @mistake("Comparing the methods")
    def delay_in_samples(self) -> dict:
        """That is the delay in samples. Each sample lasts $1/f_s$ seconds."""
        return {"delay": self.lag}

    def figure(self) -> Picture:
        from course import plots

        alt = f"The mask of a {BAND_NAMES[self.spec.band]} filter: the gain must avoid the shading"
        picture, ax = plots.figure(alt, width=560, height=220)
        plots.mask(ax, self.spec, db=True, floor=-20 * (self.attenuation_db // 20 + 1))
        return picture

    def hints(self) -> list[str]:
        return [
            "Write the specification once, design it by several methods, and count their costs.",
            "`course.design_iir(spec, family=...)` and `course.design_fir(spec)` each have a "
            "`.digital` filter. `spec.check(H)` measures it, and `H.group_delay(w)` gives samples "
            "at `w` in rad/sample.",
            f"Start with `spec = {self._source()}`.",
        ]

    def _source(self) -> str:
        numbers = ", ".join(f"{x:g}" for x in self.demands[:4])
        return f"course.Spec({numbers}, fs={self.fs:g})"

    def solution(self) -> list[Step]:
        rows = [r"\text{method} & \text{order} & \text{multiplications} &"]
        for method, title in _METHODS.items():
            try:
                H = _designed(self.demands, method)
            except CourseError:
                continue
            verdict = "over budget" if multiplications(H) > self.budget else "will do"
            if self.linear and not H.is_fir:
                verdict = "phase not linear"
            rows.append(
                rf"\text{{{title}}} & {H.order} & {multiplications(H)} & \text{{{verdict}}}"
            )
        call = "design_fir(spec, " if self.linear else "design_iir(spec, "
        return [
            Step(
                f"Write `spec = {self._source()}`, and find the least order of each method.",
                worked=r"\begin{array}{lrrl} " + r" \\ ".join(rows) + r" \end{array}",
            ),
            Step(
                f'Any that will do earns the marks. Take `course.{call}"{self.method}").digital`.'
            ),
            *self.spec.check(self.example).steps,
            Step(
                "Find its group delay at the passband edge, and turn samples into time.",
                r"t = \frac{\tau(\omega_p)}{f_s}",
                rf"t = \frac{{{number(self.lag)}}}{{{number(self.fs)}}}\ \text{{s}} = "
                rf"{number(self.delay, 4)}\ \text{{ms}}",
            ),
        ]
