"""What a filter is asked to do."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from math import expm1, inf, log, log10, pi, sqrt
from typing import Any

import numpy as np

from course._errors import CourseError
from course.dsp.filters import _input
from course.dsp.filters._analog import AnalogFilter
from course.dsp.filters._check import TOLERANCE_DB, Check, check
from course.dsp.filters._digital import DigitalFilter
from course.dsp.steps import Step, Steps
from course.dsp.steps._display import Typeset
from course.dsp.steps._latex import aligned, angle, number

MAX_DB = 300.0
MIN_DB = 1e-9
# Edges stay within this factor of 1, so that their squares and products are safe.
MAX_EDGE = 1e30
BAND_NAMES = {
    "lowpass": "low-pass",
    "highpass": "high-pass",
    "bandpass": "band-pass",
    "bandstop": "band-stop",
}
Edges = float | tuple[float, float]
Intervals = tuple[tuple[float, float], ...]


def ripple_factor(db: float) -> float:
    """Return ε for a passband ripple in dB, or λ for a stopband attenuation.

    >>> round(ripple_factor(1), 5)
    0.50885
    """
    return sqrt(expm1(decibels(db, "The loss") * log(10) / 10))


def decibels(value: Any, name: str) -> float:
    """Return a loss in positive dB."""
    db = _input.real(value, name)
    if not MIN_DB <= db <= MAX_DB:
        sign = f" Losses are positive here: for a gain of {db:g} dB, give {-db:g}." * (db < 0)
        raise CourseError(f"{name} is {db:g} dB. Give from {MIN_DB:g} to {MAX_DB:g} dB.{sign}")
    return db


def read_edges(value: Any, name: str) -> tuple[float, ...]:
    """Return one positive frequency, or an ascending pair."""
    several = isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim)
    edges = tuple(_input.positive(e, f"The {name} edge") for e in (value if several else [value]))
    if len(edges) not in (1, 2):
        raise CourseError(
            f"The {name} has {len(edges)} edges. "
            "Give one for a low-pass or high-pass filter, and two for a band-pass or band-stop."
        )
    if len(edges) == 2 and edges[0] >= edges[1]:
        raise CourseError(
            f"The {name} edges, {edges[0]:g} and {edges[1]:g}, are not in ascending order. "
            "Give two different edges, the lower first."
        )
    if not 1 / MAX_EDGE <= edges[0] <= edges[-1] <= MAX_EDGE:
        raise CourseError(
            f"A {name} edge is outside {1 / MAX_EDGE:g} to {MAX_EDGE:g}. Check its units."
        )
    return edges


@dataclass(frozen=True)
class Spec(Typeset):
    """A magnitude specification. The order of the edges decides which of the four bands it is.

    Parameters
    ----------
    passband, stopband : one edge each, or a pair each for a band-pass or band-stop filter.
        In rad/sample; in rad/s if `analog`; in Hz if `fs` is given.
    ripple_db : the most loss allowed in the passband, in positive dB.
    attenuation_db : the least loss allowed in the stopband, in positive dB.
    analog : whether the filter is to be analog.
    fs : the sample rate in Hz.

    Attributes
    ----------
    band : "lowpass", "highpass", "bandpass" or "bandstop".
    pass_edges, stop_edges : the edges as tuples, in rad/sample (rad/s if `analog`).

    Examples
    --------
    >>> spec = Spec(passband=2000, stopband=1000, ripple_db=1, attenuation_db=40, fs=8000)
    >>> spec.band, round(spec.pass_edges[0] / pi, 6), round(spec.stop_gain, 6)
    ('highpass', 0.5, 0.01)
    """

    passband: Edges
    stopband: Edges
    ripple_db: float
    attenuation_db: float
    analog: bool = False
    fs: float | None = None
    band: str = field(init=False, repr=False, compare=False)
    pass_edges: tuple[float, ...] = field(init=False, repr=False, compare=False)
    stop_edges: tuple[float, ...] = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        if not isinstance(self.analog, bool | np.bool_):
            raise CourseError(
                f"analog is {_input.shown(self.analog)}. Give True or False; "
                "a sample rate is given by name, as in fs=8000."
            )
        if self.analog and self.fs is not None:
            raise CourseError(
                "An analog specification has no sample rate. "
                "Leave out fs, and give the edges in rad/s: 2*pi times their value in Hz."
            )
        fs = None if self.fs is None else _input.positive(self.fs, "The sample rate fs")
        p, s = read_edges(self.passband, "passband"), read_edges(self.stopband, "stopband")
        if not self.analog:
            _below_nyquist(p[-1], "passband", fs)
            _below_nyquist(s[-1], "stopband", fs)
        ripple = decibels(self.ripple_db, "The ripple")
        attenuation = decibels(self.attenuation_db, "The attenuation")
        if attenuation <= ripple:
            raise CourseError(
                f"The attenuation, {attenuation:g} dB, is not above the ripple, {ripple:g} dB. "
                "The stopband must lose more than the passband; are the two swapped?"
            )
        unit = 1.0 if fs is None else 2 * pi / fs
        self.__dict__.update(
            passband=p if len(p) == 2 else p[0],
            stopband=s if len(s) == 2 else s[0],
            ripple_db=ripple,
            attenuation_db=attenuation,
            fs=fs,
            band=_band(p, s),
            pass_edges=tuple(unit * edge for edge in p),
            stop_edges=tuple(unit * edge for edge in s),
        )

    @classmethod
    def from_gains(
        cls,
        passband: Edges,
        stopband: Edges,
        pass_gain: float,
        stop_gain: float,
        analog: bool = False,
        fs: float | None = None,
    ) -> "Spec":
        """Return the specification with this least passband gain and most stopband gain.

        >>> round(Spec.from_gains(0.2 * pi, 0.6 * pi, pass_gain=0.8, stop_gain=0.2).epsilon, 6)
        0.75
        """
        high = _input.real(pass_gain, "The passband gain")
        low = _input.real(stop_gain, "The stopband gain")
        if not 0 < low < high < 1:
            raise CourseError(
                f"The passband gain is {high:g} and the stopband gain {low:g}. "
                "Give plain ratios, not dB, with 0 < stop_gain < pass_gain < 1."
            )
        return cls(passband, stopband, -20 * log10(high), -20 * log10(low), analog, fs)

    @classmethod
    def from_deltas(
        cls,
        passband: Edges,
        stopband: Edges,
        delta_p: float,
        delta_s: float,
        analog: bool = False,
        fs: float | None = None,
    ) -> "Spec":
        """Return the specification whose gains are within `delta_p` of 1 and `delta_s` of 0."""
        pass_gain = 1 - _input.positive(delta_p, "delta_p")
        return cls.from_gains(passband, stopband, pass_gain, delta_s, analog, fs)

    @property
    def pass_gain(self) -> float:
        """The least gain allowed in the passband."""
        return 10 ** (-self.ripple_db / 20)

    @property
    def stop_gain(self) -> float:
        """The most gain allowed in the stopband."""
        return 10 ** (-self.attenuation_db / 20)

    @property
    def delta_p(self) -> float:
        """How far the passband gain may stray from 1, either way."""
        return 1 - self.pass_gain

    @property
    def delta_s(self) -> float:
        """How far the stopband gain may stray from 0."""
        return self.stop_gain

    @cached_property
    def epsilon(self) -> float:
        """ε, such that the least passband gain is 1 / sqrt(1 + ε²)."""
        return ripple_factor(self.ripple_db)

    @cached_property
    def lambda_(self) -> float:
        """λ, such that the most stopband gain is 1 / sqrt(1 + λ²)."""
        return ripple_factor(self.attenuation_db)

    @property
    def discrimination(self) -> float:
        """d = ε / λ. The smaller it is, the more the two bands must differ."""
        return self.epsilon / self.lambda_

    @property
    def selectivity(self) -> float:
        """k, the low-pass prototype's passband edge over its stopband edge, before any warping."""
        inner, outer = self.pass_edges, self.stop_edges
        if self.band in ("highpass", "bandstop"):
            inner, outer = outer, inner
        if len(inner) == 1:
            return inner[0] / outer[0]
        low, high = inner
        return (high - low) / min(abs(edge - low * high / edge) for edge in outer)

    @property
    def pass_intervals(self) -> Intervals:
        """Each passband as (low, high), in rad/sample (rad/s if analog)."""
        return self._intervals(self.pass_edges, self.band in ("lowpass", "bandstop"))

    @property
    def stop_intervals(self) -> Intervals:
        """Each stopband as (low, high), in rad/sample (rad/s if analog)."""
        return self._intervals(self.stop_edges, self.band in ("highpass", "bandpass"))

    def _intervals(self, edges: tuple[float, ...], from_zero: bool) -> Intervals:
        every = tuple(pairwise([0.0, *edges, inf if self.analog else pi]))
        return every[0 if from_zero else 1 :: 2]

    def check(
        self, filter: AnalogFilter | DigitalFilter, tolerance_db: float = TOLERANCE_DB
    ) -> Check:
        """Measure a filter over the whole of each band.

        It passes if it is stable, its passband gain stays within `delta_p` of 1, and its stopband
        gain is at most `delta_s`. A miss of less than `tolerance_db` is put down to rounding.

        >>> Spec(0.1 * pi, 0.9 * pi, 1, 15).check(DigitalFilter([0.5, 0.5])).met
        True
        """
        return check(self, filter, tolerance_db)

    def _frequency(self, w: float) -> str:
        """Return a frequency in LaTeX, in the units that the edges were given in."""
        if self.analog:
            return rf"{number(w)}\ \text{{rad/s}}" if 0 < w < inf else number(w)
        return angle(w) if self.fs is None else rf"{number(w * self.fs / (2 * pi))}\ \text{{Hz}}"

    def _describe(self, intervals: Intervals) -> str:
        symbol = r"\Omega" if self.analog else r"\omega" if self.fs is None else "f"
        return " and ".join(
            rf"${symbol} \ge {self._frequency(low)}$"
            if high == inf
            else rf"${self._frequency(low)} \le {symbol} \le {self._frequency(high)}$"
            for low, high in intervals
        )

    def markdown(self) -> str:
        """Return the specification as a sentence."""
        kind = "An analog" if self.analog else "A digital"
        rate = "" if self.fs is None else f", sampled at ${number(self.fs)}$ Hz,"
        return (
            f"{kind} {BAND_NAMES[self.band]} filter{rate} that loses at most "
            f"${number(self.ripple_db)}$ dB for {self._describe(self.pass_intervals)}, "
            f"and at least ${number(self.attenuation_db)}$ dB "
            f"for {self._describe(self.stop_intervals)}."
        )

    @cached_property
    def steps(self) -> Steps:
        """The same limits as gains, as deviations, and as ε and λ."""
        gains = Step(
            "Turn each loss into a gain, and each gain into a deviation from the ideal.",
            r"1 - \delta_p = 10^{-A_p/20}, \qquad \delta_s = 10^{-A_s/20}",
            aligned(
                [
                    rf"1 - \delta_p &= 10^{{-{number(self.ripple_db)}/20}} = "
                    rf"{number(self.pass_gain)}, \qquad \delta_p = {number(self.delta_p)}",
                    rf"\delta_s &= 10^{{-{number(self.attenuation_db)}/20}} = "
                    + number(self.delta_s),
                ]
            ),
            {"pass_gain": self.pass_gain, "delta_p": self.delta_p, "delta_s": self.delta_s},
        )
        difficulty = Step(
            "Two ratios say how hard the task is: the selectivity $k$ of the low-pass prototype "
            "(near 1 is a sharp edge) and the discrimination $d$ (near 0 is a deep stopband)."
            + (
                "" if self.analog else " The bilinear method prewarps the edges, which changes $k$."
            ),
            r"k = \frac{\Omega_p}{\Omega_s}, \qquad d = \frac{\varepsilon}{\lambda}",
            rf"k = {number(self.selectivity)}, \qquad d = \frac{{{number(self.epsilon)}}}"
            rf"{{{number(self.lambda_)}}} = {number(self.discrimination)}",
            {"selectivity": self.selectivity, "discrimination": self.discrimination},
        )
        return Steps([gains, epsilon_step(self), difficulty], self.markdown())


def epsilon_step(spec: Spec) -> Step:
    """Return the step from losses in dB to ε and λ."""
    return Step(
        r"Turn the two losses into $\varepsilon$ and $\lambda$. The gain must be at least "
        r"$1/\sqrt{1 + \varepsilon^2}$ in the passband and at most $1/\sqrt{1 + \lambda^2}$ "
        "in the stopband.",
        r"\varepsilon = \sqrt{10^{A_p/10} - 1}, \qquad \lambda = \sqrt{10^{A_s/10} - 1}",
        rf"\varepsilon = \sqrt{{10^{{{number(spec.ripple_db)}/10}} - 1}} = {number(spec.epsilon)}, "
        rf"\qquad \lambda = \sqrt{{10^{{{number(spec.attenuation_db)}/10}} - 1}} = "
        + number(spec.lambda_),
        {"epsilon": spec.epsilon, "lambda": spec.lambda_},
    )


def _below_nyquist(edge: float, name: str, fs: float | None) -> None:
    top = pi if fs is None else fs / 2
    if edge < top * (1 - 1e-12):
        return
    limit = "π" if fs is None else f"half the sample rate, {top:g} Hz"
    if edge <= top * (1 + 1e-12):
        raise CourseError(
            f"The {name} edge is at {limit}, the Nyquist frequency, which leaves no band above it. "
            "Move the edge lower."
        )
    cure = (
        "Digital edges are in rad/sample; for Hz, give the sample rate: Spec(..., fs=8000). "
        "For rad/s, give analog=True."
        if fs is None
        else "That is the Nyquist frequency: lower the edge, or sample faster."
    )
    raise CourseError(f"The {name} edge, {edge:g}, is above {limit}. {cure}")


def _band(p: tuple[float, ...], s: tuple[float, ...]) -> str:
    if len(p) != len(s):
        raise CourseError(
            "One band has a pair of edges and the other has only one. Give one edge each for a "
            "low-pass or high-pass filter, and a pair each for a band-pass or band-stop."
        )
    if shared := set(p) & set(s):
        raise CourseError(
            f"The passband and stopband edges are equal, at {min(shared):g}. No filter drops in "
            "no width at all: move them apart to leave a transition band."
        )
    if len(p) == 1:
        return "lowpass" if p < s else "highpass"
    if s[0] < p[0] and p[1] < s[1]:
        return "bandpass"
    if p[0] < s[0] and s[1] < p[1]:
        return "bandstop"
    raise CourseError(
        f"The passband edges ({p[0]:g}, {p[1]:g}) and stopband edges ({s[0]:g}, {s[1]:g}) are out "
        "of order. Put the passband pair between the stopband pair for a band-pass filter, "
        "or the stopband pair between the passband pair for a band-stop."
    )
