"""From a specification to an IIR filter."""

from dataclasses import dataclass
from functools import cached_property, partial
from math import tan
from typing import Any

import numpy as np

from course._errors import CourseError
from course.dsp.filters import AnalogFilter, Check, DigitalFilter, Spec, _input
from course.dsp.filters._base import Factors
from course.dsp.filters._spec import BAND_NAMES, Edges
from course.dsp.iir._aliases import alias_sum, can_sum
from course.dsp.iir._bands import Transformation, scaled
from course.dsp.iir._design_steps import design_steps, outcome, steps_of
from course.dsp.iir._discretize import METHOD_NAMES
from course.dsp.iir._edge import read_spec
from course.dsp.iir._maps import read_method, read_period, substitute
from course.dsp.iir._order import CutoffRange, cutoff_range, edges_text
from course.dsp.iir._sampling import sample, sample_in_floats
from course.dsp.steps import Steps
from course.dsp.steps._display import Typeset


@dataclass(frozen=True, repr=False)
class IIRDesign(Typeset):
    """What `design_iir` returns: the filter, and everything on the way to it.

    Attributes
    ----------
    spec : the specification as given.
    method : how the analog filter is made digital; None for an analog specification.
    T : the sampling period in seconds.
    cutoff_range : the cutoffs that meet the analog passband and stopband exactly.
    """

    spec: Spec
    method: str | None
    T: float
    cutoff_range: CutoffRange
    _prototype_cutoff: float
    _prewarped: bool

    @property
    def family(self) -> str:
        """The family's name."""
        return self.cutoff_range._least._family.name

    @property
    def order(self) -> int:
        """The prototype's order. A band-pass or band-stop filter has twice as many poles."""
        return self.cutoff_range.order

    @property
    def exact_order(self) -> float:
        """What the order formula gives, before rounding up."""
        return self.cutoff_range._least.exact_order

    @property
    def analog_spec(self) -> Spec:
        """The specification that the analog filter is designed to, in rad/s."""
        return self.cutoff_range._least._edge.spec

    @property
    def transformation(self) -> Transformation:
        """What takes the prototype to the band that is specified."""
        return self.cutoff_range._least._edge.transformation

    @property
    def cutoff(self) -> Edges:
        """The analog filter's cutoff in rad/s; a pair for a band-pass or band-stop.

        It is the 3 dB frequency (Butterworth), the edge of the ripple band (Chebyshev I and
        elliptic), or where the stopband ripple begins (Chebyshev II).
        """
        return self.transformation.from_prototype(self._prototype_cutoff)

    @cached_property
    def _prototype(self) -> Factors:
        family = self.cutoff_range._least._family
        factors = family.factors(self.order, self.spec.epsilon, self.spec.lambda_)
        return scaled(factors, self._prototype_cutoff)

    @cached_property
    def prototype(self) -> AnalogFilter:
        """The low-pass filter for a passband edge of 1 rad/s."""
        return AnalogFilter._of(self._prototype.reduced())

    @cached_property
    def analog(self) -> AnalogFilter:
        """The analog filter."""
        factors = self.transformation._apply(self._prototype).reduced()
        return AnalogFilter._of(factors, _derivation=partial(steps_of, self))

    @cached_property
    def digital(self) -> DigitalFilter | None:
        """The digital filter; None for an analog specification."""
        if self.method is None:
            return None
        # T cancels, so time is counted in samples, where no power of T can overflow.
        analog = self.transformation._apply(self._prototype, self.T)
        if self.method == "bilinear":
            factors: Factors | None = substitute(analog, "bilinear", 1.0)
        else:
            factors = sample_in_floats(analog, 1.0) if can_sum(analog) else sample(analog, 1.0)
        if abs(factors.poles if factors else np.exp(analog.poles)).max() > 1 - 1e-13:
            raise CourseError(
                "The poles are too near the unit circle for floating point. Widen the bands, "
                "lower the sample rate, or relax the losses."
            )
        derivation = partial(steps_of, self)
        if factors:
            return DigitalFilter._of(factors.reduced(), _derivation=derivation)
        # Crowded zeros are slow to find, and the response can do without them.
        find, shortcut = partial(sample, analog, 1.0), partial(alias_sum, analog)
        return DigitalFilter._deferred(find, shortcut, _derivation=derivation)

    @property
    def filter(self) -> AnalogFilter | DigitalFilter:
        """The filter that the specification asks for, digital or analog."""
        return self.digital or self.analog

    @cached_property
    def check(self) -> Check:
        """The filter measured against the specification."""
        return self.spec.check(self.filter)

    @cached_property
    def steps(self) -> Steps:
        """The whole design, from the specification to the check."""
        return design_steps(self)

    def markdown(self) -> str:
        """Return a summary, the transfer function, and whether the specification is met."""
        family = self.cutoff_range._least._family.title
        by = f", by {METHOD_NAMES[self.method]}" if self.method else ""
        return (
            f"The {family} {BAND_NAMES[self.spec.band]} design of order {self.order}{by}, with "
            f"analog cutoff {edges_text(self.cutoff)} rad/s.\n\n{self.filter.markdown()}\n\n"
            f"{self.check.verdict} {outcome(self)}".rstrip()
        )

    def __repr__(self) -> str:
        return str(self)


def design_iir(
    spec: Spec,
    family: str = "butterworth",
    method: str | None = "bilinear",
    T: float | None = None,
    match: str | float = "passband",
    *,
    order: int | None = None,
    cutoff: float | None = None,
    prewarp: bool = True,
) -> IIRDesign:
    """Return the lowest-order filter of a family for a specification, with `.steps`.

    Parameters
    ----------
    family : "butterworth", "chebyshev1", "chebyshev2" or "elliptic".
    method : "bilinear" or "impulse_invariance"; not used for an analog specification.
        Aliasing can make the second miss the specification: see `.check`.
    T : the sampling period in seconds: 1 by default, or 1/fs if the specification has a rate.
        It scales the analog filter and leaves the digital one unchanged.
    match : which edge is met exactly, "passband" or "stopband"; or a number from 0 (passband)
        to 1 (stopband) that shares the spare room between the two.
    order : a prototype order to use in place of the least.
    cutoff : an analog cutoff in rad/s to use in place of `match`; low-pass and high-pass only.
    prewarp : False skips prewarping, to show what the bilinear map then does.

    Examples
    --------
    >>> from math import pi
    >>> d = design_iir(Spec(0.2 * pi, 0.3 * pi, 1, 15), match="stopband")
    >>> d.order, round(d.cutoff, 4), d.check.met
    (6, 0.7662, True)
    """
    spec = read_spec(spec)
    if method is not None or not spec.analog:
        method = read_method("bilinear" if method is None else method)
    method, T = None if spec.analog else method, _period(spec, T)
    if method == "impulse_invariance" and spec.band in ("highpass", "bandstop"):
        raise CourseError(
            f"Impulse invariance cannot make a {BAND_NAMES[spec.band]} filter: the analog response "
            "does not fall at high frequency, so its aliases overlap. Use method='bilinear'."
        )
    prewarped = method == "bilinear" and bool(prewarp)
    edges = analog_spec(spec, method if prewarp and method else "impulse_invariance", T)
    _check_method(method)
    cutoffs = cutoff_range(edges, family, order)
    design = IIRDesign(spec, method, T, cutoffs, _choose_cutoff(cutoffs, match, cutoff), prewarped)
    # Building the filter now brings any refusal to this call.
    _ = design.filter
    return design


def analog_spec(spec: Spec, method: str = "bilinear", T: float | None = None) -> Spec:
    """Return the analog specification, in rad/s, that a method turns into the digital `spec`.

    >>> from math import pi
    >>> round(analog_spec(Spec(pi / 2, 3 * pi / 4, 1, 15)).passband, 6)
    2.0
    """
    spec, method = read_spec(spec), read_method(method)
    if spec.analog:
        return spec
    _check_method(method)
    T = _period(spec, T)
    p, s = (
        [2 * tan(w / 2) / T if method == "bilinear" else w / T for w in edges]
        for edges in (spec.pass_edges, spec.stop_edges)
    )
    return Spec(p, s, spec.ripple_db, spec.attenuation_db, analog=True)  # type: ignore[arg-type]


def _check_method(method: str | None) -> None:
    if method and method.endswith("difference"):
        raise CourseError(
            "A difference method does not keep the shape of the response, so it cannot design to a "
            "specification. Use 'bilinear' or 'impulse_invariance', or call discretize yourself."
        )


def _period(spec: Spec, T: float | None) -> float:
    return 1 / (spec.fs or 1.0) if T is None else read_period(T)


def _choose_cutoff(cutoffs: CutoffRange, match: Any, cutoff: float | None) -> float:
    """Return the cutoff of the prototype whose passband edge is 1."""
    if isinstance(match, str):
        share = float(_input.choice(match, "The match", ("passband", "stopband")) == "stopband")
    elif not 0 <= (share := _input.real(match, "The match")) <= 1:
        raise CourseError(
            f"The match is {share:g}. Give 'passband', 'stopband', or a number from 0 to 1."
        )
    if cutoff is None:
        return cutoffs._between(share)
    change = cutoffs._least._edge.transformation
    if change.centre:
        raise CourseError(
            "A band-pass or band-stop filter has two cutoffs, which move together. "
            "Leave out cutoff, and give match a number from 0 (passband) to 1 (stopband)."
        )
    return float(change.to_prototype(_input.positive(cutoff, "The cutoff")))
