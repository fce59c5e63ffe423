"""From a low-pass prototype to any of the four bands."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from math import sqrt
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from course._errors import CourseError
from course.dsp.filters import AnalogFilter, _input, _write
from course.dsp.filters._base import Factors
from course.dsp.filters._roots import paired
from course.dsp.filters._spec import BAND_NAMES, Edges, read_edges
from course.dsp.steps import Step, Steps
from course.dsp.steps._display import Typeset
from course.dsp.steps._latex import aligned, factor, number, polynomial_s

_RULES = {
    "lowpass": (r"\frac{s}{\Omega_p}", "Every pole is multiplied by the new edge."),
    "highpass": (
        r"\frac{\Omega_p}{s}",
        "Low and high frequencies change places, and each zero at infinity moves to $s = 0$.",
    ),
    "bandpass": (
        r"\frac{s^2 + \Omega_0^2}{Bs}",
        "Each pole becomes two, so the order doubles; each zero at infinity gives one at $s = 0$.",
    ),
    "bandstop": (
        r"\frac{Bs}{s^2 + \Omega_0^2}",
        "Each pole becomes two, so the order doubles; each zero at infinity gives a pair at "
        r"$s = \pm j\Omega_0$.",
    ),
}


@dataclass(frozen=True)
class Transformation(Typeset):
    """The substitution for s that sends a prototype's 1 rad/s to `edges`.

    Parameters
    ----------
    band : "lowpass", "highpass", "bandpass" or "bandstop".
    edges : one frequency in rad/s, or a pair for a band-pass or band-stop.

    Examples
    --------
    >>> to_band = Transformation("bandpass", (2, 8))
    >>> to_band.centre, to_band.bandwidth, float(to_band.to_prototype(16))
    (4.0, 6.0, 2.5)
    """

    band: str
    edges: Edges

    def __post_init__(self) -> None:
        band = _input.choice(self.band, "The band", BAND_NAMES)
        edges = read_edges(self.edges, "passband")
        if len(edges) != (2 if band.startswith("band") else 1):
            wanted = "a pair of edges, such as (2, 8)" if len(edges) == 1 else "one edge"
            raise CourseError(f"A {BAND_NAMES[band]} transformation takes {wanted}, in rad/s.")
        self.__dict__.update(band=band, edges=edges if len(edges) == 2 else edges[0])

    @classmethod
    def _about(cls, band: str, centre: float, bandwidth: float) -> "Transformation":
        """Return the band-pass or band-stop transformation with this Ω_0 and B."""
        return cls(band, _pair(centre, bandwidth))

    @property
    def centre(self) -> float:
        """Ω_0, the geometric mean of a pair of edges; 0 for a low-pass or high-pass."""
        return sqrt(self.edges[0] * self.edges[1]) if isinstance(self.edges, tuple) else 0.0

    @property
    def bandwidth(self) -> float:
        """B, the distance between a pair of edges; the edge itself if there is one."""
        return self.edges[1] - self.edges[0] if isinstance(self.edges, tuple) else self.edges

    @property
    def _inverts(self) -> bool:
        return self.band in ("highpass", "bandstop")

    def to_prototype(self, W: ArrayLike) -> Any:
        """Return the prototype frequency that has the same gain as `W` rad/s."""
        W = _input.real_array(W, "The frequencies")
        with np.errstate(divide="ignore"):
            w = np.abs(W - self.centre**2 / W if self.centre else W) / self.bandwidth
            return (1 / w if self._inverts else w)[()]

    def from_prototype(self, w: float) -> Edges:
        """Return the frequency, or the pair, in rad/s that has the prototype's gain at `w`."""
        w = _input.positive(w, "The prototype frequency")
        width = self.bandwidth / w if self._inverts else self.bandwidth * w
        return _pair(self.centre, width) if self.centre else width

    def _apply(self, prototype: Factors, unit: float = 1.0) -> Factors:
        """Transform the prototype, and multiply every frequency by `unit`."""
        zeros, poles, gain = _inverted(prototype) if self._inverts else prototype
        zeros, poles, gain = scaled(Factors(zeros, poles, gain), self.bandwidth * unit)
        if not self.centre:
            return Factors(zeros, poles, gain)
        centre = self.centre * unit
        return _padded(_split(zeros, centre), _split(poles, centre), gain, len(poles) - len(zeros))

    def _polynomials(self) -> tuple[list[float], list[float]]:
        """Return the numerator and denominator of what replaces s."""
        B = self.bandwidth
        top, bottom = ([1, 0, self.centre**2], [B, 0]) if self.centre else ([1.0, 0], [B])
        return (bottom, top) if self._inverts else (top, bottom)

    def latex(self) -> str:
        """Return the substitution, with its numbers."""
        top, bottom = map(polynomial_s, self._polynomials())
        return rf"s \to \frac{{{top}}}{{{bottom}}}"

    def markdown(self) -> str:
        """Return the substitution as displayed mathematics."""
        return f"$$\n{self.latex()}\n$$"


def _pair(centre: float, width: float) -> tuple[float, float]:
    """Return the two frequencies with this geometric mean and this difference."""
    upper = width / 2 + sqrt(width**2 / 4 + centre**2)
    return centre**2 / upper, upper


def scaled(factors: Factors, by: float) -> Factors:
    """Return H(s / by)."""
    zeros, poles, gain = factors
    for _ in range(abs(len(poles) - len(zeros))):
        gain = gain * by if len(poles) > len(zeros) else gain / by
    if factors.gain:
        check_gain(gain)
    return Factors(zeros * by, poles * by, gain)


def check_gain(gain: complex) -> None:
    """Refuse a constant that has overflowed or underflowed."""
    if not 1e-300 < abs(gain) < 1e300:
        raise CourseError(
            "At this order and these frequencies, the filter's constant factor is beyond floating "
            "point. Lower the order, or choose units or a sample rate that make the edges near 1."
        )


def _inverted(factors: Factors) -> Factors:
    """Return H(1 / s)."""
    zeros, poles = factors.zeros[factors.zeros != 0], factors.poles[factors.poles != 0]
    gain = factors.gain * complex(np.prod(-zeros) / np.prod(-poles))
    gain = gain.real if abs(gain.imag) < 1e-12 * abs(gain) else gain
    return _padded(1 / zeros, 1 / poles, gain, len(factors.poles) - len(factors.zeros))


def _padded(zeros: np.ndarray, poles: np.ndarray, gain: complex, power: int) -> Factors:
    """Return the factors multiplied by s^power."""
    origin = np.zeros(abs(power))
    if power >= 0:
        return Factors(np.concatenate([zeros, origin]), poles, gain)
    return Factors(zeros, np.concatenate([poles, origin]), gain)


def _split(points: np.ndarray, centre: float) -> np.ndarray:
    """Return both roots of s² - point·s + centre², the smaller found from the larger."""
    half = points / 2
    root = np.sqrt((half - centre) * (half + centre))
    larger = np.where((half.conj() * root).real >= 0, half + root, half - root)
    smaller = np.where((half.imag == 0) & (root.imag != 0), larger.conj(), centre**2 / larger)
    return paired(np.concatenate([larger, smaller]))


def read_analog(Ha: Any) -> AnalogFilter:
    """Return an analog filter, given as one or as (num, den)."""
    if isinstance(Ha, AnalogFilter):
        return Ha
    if isinstance(Ha, tuple) and len(Ha) == 2:
        return AnalogFilter(*Ha)
    raise CourseError(
        f"An analog filter is needed, not this {type(Ha).__name__}. "
        "Give AnalogFilter(num, den), or a design's .analog."
    )


def transform(Ha: AnalogFilter, band: str, edges: Edges) -> AnalogFilter:
    """Return the low-pass `Ha` moved to another band, with `.steps`.

    What `Ha` does at 1 rad/s, the result does at `edges`, in rad/s.

    >>> print(transform(AnalogFilter([1], [1, 1]), "bandpass", (2, 8)))
    H_a(s) = (6 s)/(s^2 + 6 s + 16)
    """
    Ha, change = read_analog(Ha), Transformation(band, edges)
    derivation = partial(_transform_solution, Ha, change)
    return AnalogFilter._of(change._apply(Ha._factors).reduced(), _derivation=derivation)


def _transform_solution(Ha: AnalogFilter, change: Transformation, result: AnalogFilter) -> Steps:
    forms = dict.fromkeys([Ha.latex("H_p(s)"), Ha.latex("H_p(s)", factored=True)])
    rows = [row for form in forms for row in _write.rows_of(form)]
    steps = [Step("Start from the low-pass prototype.", worked=_write.stacked(rows))]
    if isinstance(change.edges, tuple):
        low, high = change.edges
        steps.append(
            Step(
                "The centre is the geometric mean of the two edges, and the bandwidth their "
                "difference.",
                r"\Omega_0 = \sqrt{\Omega_{p1}\Omega_{p2}}, \qquad B = \Omega_{p2} - \Omega_{p1}",
                rf"\Omega_0 = \sqrt{{{number(low)} \cdot {number(high)}}} = "
                rf"{number(change.centre)}, \qquad B = {number(high)} - {number(low)} = "
                + number(change.bandwidth),
                {"centre": change.centre, "bandwidth": change.bandwidth},
            )
        )
    title = f"Make a {BAND_NAMES[change.band]} filter from a prototype whose edge is 1 rad/s."
    return Steps([*steps, *transformation_steps(Ha, change, result)], title)


def transformation_steps(
    prototype: AnalogFilter, change: Transformation, result: AnalogFilter
) -> list[Step]:
    """Return the substitution, what it does to each factor, and the filter it gives."""
    rule, effect = _RULES[change.band]
    substitute = Step(
        f"Substitute for $s$ to make the prototype a {BAND_NAMES[change.band]} filter. {effect}",
        rf"H_a(s) = H_p\!\left({rule}\right)",
        change.latex(),
    )
    points = np.concatenate([prototype.zeros, prototype.poles])
    rows = [
        _factor_row(_write.real_factor(r, pair), change) for r, _, pair in _write.distinct(points)
    ]
    each = Step(
        "Substitute in each factor of the prototype, and write the result as one fraction.",
        worked=aligned(rows),
    )
    split = ""
    if change.centre and result.order > _write.EXPANDED_ORDER:
        slope = "pB" if change.band == "bandpass" else "(B/p)"
        split = rf" To factorise it, solve $s^2 - {slope}s + \Omega_0^2 = 0$ for each pole $p$."
    collect = Step(
        "Put these back into $H_p$. Clear the inner fractions, and divide top and bottom by the "
        f"denominator's leading coefficient.{split}",
        worked=result.latex(),
        values={
            "analog_zeros": result.zeros,
            "analog_poles": result.poles,
            "analog_gain": result.gain,
        },
    )
    return [substitute, each, collect] if rows else [substitute, collect]


def _factor_row(polynomial: list[complex], change: Transformation) -> str:
    top, bottom = change._polynomials()
    m = len(polynomial) - 1
    below = f"({polynomial_s(bottom)})" if m > 1 else polynomial_s(bottom)
    below = factor(bottom[0]) if len(bottom) == 1 else "s" if bottom == [1, 0] else below
    above = polynomial_s(substituted(polynomial, top, bottom))
    return rf"{polynomial_s(polynomial)} &\to \frac{{{above}}}{{{below}{'^2' * (m - 1)}}}"


def substituted(polynomial: Any, top: Sequence[float], bottom: Sequence[float]) -> np.ndarray:
    """Return polynomial(top / bottom) times bottom to its degree, by Horner's rule."""
    first, *rest = np.asarray(polynomial)
    result, cleared = np.array([first]), np.ones(1)
    for coefficient in rest:
        cleared = np.convolve(cleared, bottom)
        result = np.polyadd(np.convolve(result, top), coefficient * cleared)
    return result
