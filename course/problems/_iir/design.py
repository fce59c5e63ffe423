"""A whole digital low-pass design: edges, order, cutoff, poles and H(z), by either method."""

from collections.abc import Callable
from math import pi
from typing import Any, ClassVar

import numpy as np

from course._errors import CourseError
from course.dsp.filters import AnalogFilter, DigitalFilter, Spec
from course.dsp.iir import chebyshev_ellipse, design_iir, discretize, z_to_s
from course.dsp.iir._families import ellipse_poles
from course.dsp.steps import Steps
from course.dsp.steps._latex import number
from course.marking import Answer, Between, Digital, Integer, Meets, Number, Roots, either_T
from course.problems import Given, mistake, part, quantity
from course.problems._iir.lowpass import BUTTERWORTH, CHEBYSHEV, FAMILY_NAMES, Built, loss_db


class Designed(Meets):
    """`example`, the same design at any other valid cutoff, or any filter that meets `spec`.

    Rounding or aliasing can make a sound design miss by a little, so `nearest` takes a filter and
    returns the sound design that is most like it. With `T`, each may also be divided by T.
    """

    def __init__(
        self,
        spec: Spec,
        example: DigitalFilter,
        nearest: Callable[[DigitalFilter], DigitalFilter],
        *,
        T: float = 1,
        test: Callable[[DigitalFilter], str | None] | None = None,
    ) -> None:
        super().__init__(spec, example, max_order=example.order, test=test)
        self._nearest, self._T = nearest, T
        if T != 1:
            both = either_T(example, 1 / T)
            self.examples, self.note = both.examples, both.note

    def _lacks_T(self, H: DigitalFilter) -> bool:
        gain = abs(H.response(0))
        return bool(abs(gain * self._T - 1) < abs(gain - 1))

    def _with_T(self, H: DigitalFilter) -> DigitalFilter:
        return DigitalFilter(self._T * H.b, H.a) if self._T != 1 and self._lacks_T(H) else H

    def admits(self, answer: Answer, value: Any, slack: float) -> bool:
        H = self._with_T(value)
        comparable = H.is_stable and H.order == self._max_order and H.poles.all()
        if comparable and answer.matches(H, self._nearest(H), slack):
            return True
        return super().admits(answer, H, slack)

    def advise(self, value: Any) -> str:
        return super().advise(self._with_T(value))

    def remark(self, value: Any) -> str:
        return self.note if self.note and self._lacks_T(value) else ""


class DigitalDesign(Built):
    """A kind adds `method`, `warp`, its statement and its own mistakes."""

    #: The edges are multiples of π rad/sample, or are in Hz at the sample rate 1/T.
    passband = Given.number(1e-3, 1e9)
    stopband = Given.number(1e-3, 1e9)
    unit = Given.one_of("pi", "Hz").or_else("pi")
    T = Given.number(1e-9, 1e3).or_else(1)

    method: ClassVar[str]
    #: Takes a digital edge to the analog one.
    warp: Any

    def check(self) -> None:
        if self.stopband <= self.passband:
            raise CourseError("This is a low-pass filter: put stopband above passband.")
        if self.stopband * self.radians >= pi:
            raise CourseError(
                'Keep stopband below 1, as a multiple of π; or, with unit = "Hz", below 1/(2T).'
            )
        super().check()

    def demands(self) -> str:
        """Return the specification in words."""
        if self.unit == "Hz":
            p, s = f"{self.passband:g} Hz", f"{self.stopband:g} Hz"
            top = f"{0.5 / self.T:g} Hz"
            rate = f"The sample rate is $f_s = {number(1 / self.T)}$ Hz; take $T = 1/f_s$."
        else:
            p, s = (rf"${number(edge)}\pi$" for edge in (self.passband, self.stopband))
            top, rate = r"$\pi$ rad/sample", f"Take $T = {number(self.T)}$ s."
        ripple = (
            "Use all the ripple allowed, and make the peak gain 1."
            if self.family == "chebyshev1"
            else "Give the analog filter a gain of 1 at DC."
        )
        return (
            f"It may lose at most {self.ripple_db:g} dB up to {p}, and must lose at least "
            f"{self.attenuation_db:g} dB from {s} to {top}. {rate} Start from the analog "
            f"{FAMILY_NAMES[self.family]} filter of lowest order, with any cutoff that meets both "
            f"demands. {ripple}"
        )

    @quantity
    def radians(self) -> float:
        """How many rad/sample make one of the statement's units."""
        return 2 * pi * self.T if self.unit == "Hz" else pi

    @quantity
    def spec(self) -> Spec:
        scale, fs = (1, 1 / self.T) if self.unit == "Hz" else (pi, None)
        edges = scale * self.passband, scale * self.stopband
        return Spec(*edges, self.ripple_db, self.attenuation_db, fs=fs)

    @part(Number("rad/s"), r"the analog passband edge $\Omega_p$")
    def analog_passband(self) -> float:
        return self.warp(self.radians * self.passband)

    @part(Number("rad/s"), r"the analog stopband edge $\Omega_s$")
    def analog_stopband(self) -> float:
        return self.warp(self.radians * self.stopband)

    @quantity
    def edges(self) -> list[float]:
        # Wrong edges may be negative or swapped; whoever works on from them mends that first.
        return sorted([abs(self.analog_passband), abs(self.analog_stopband)])

    @part(Integer(), "the order $N$", marks=2)
    def order(self) -> int:
        return self.least_order

    @part(Number("rad/s"), lambda self: f"the analog filter's {self.cutoff_meaning()}")
    def cutoff(self) -> Between:
        return self.cutoffs

    @part(Roots(), "the analog filter's poles, in rad/s", marks=2)
    def poles(self) -> np.ndarray:
        return self.lowpass(self.cutoff).poles

    @quantity
    def analog(self) -> AnalogFilter:
        return AnalogFilter.from_zpk([], self.poles, self.dc_gain * abs(np.prod(self.poles)))

    @quantity
    def digital(self) -> DigitalFilter:
        return self.digitised(self.analog)

    @part(Digital(), "the digital filter $H(z)$", marks=3)
    def H(self) -> Designed:
        return self.designs()

    def designs(self) -> Designed:
        """Return every H(z) that is right."""
        return Designed(self.spec, self.digital, self.nearest)

    def digitised(self, Ha: AnalogFilter) -> DigitalFilter:
        """Return the method's image of an analog filter, with the same passband gain."""
        return discretize(Ha, self.T, self.method, scale_by_T=True)

    def nearest(self, H: DigitalFilter) -> DigitalFilter:
        """Return the design whose cutoff is valid, and nearest to the one that made `H`."""
        sizes = abs(z_to_s(H.poles, self.T, self.method)), abs(self.lowpass(1).poles)
        cutoff = (np.prod(sizes[0]) / np.prod(sizes[1])) ** (1 / self.order)
        return self.digitised(self.lowpass(np.clip(cutoff, *self.cutoffs.examples)))

    @mistake("The poles", lesson=BUTTERWORTH)
    def wrong_half_plane(self) -> dict:
        """Your poles are in the right half-plane, where they make the filter unstable. $H_a(s)$
        takes the other half of the poles of $H_a(s)H_a(-s)$."""
        return {"poles": -self.poles}

    @mistake("The pole ellipse", lesson=CHEBYSHEV)
    def sinh_and_cosh_swapped(self) -> dict | None:
        r"""You swapped $\sinh$ and $\cosh$. The ellipse is tall and thin, which brings the poles
        near the imaginary axis: the smaller one, $\sinh v$, scales the real parts."""
        if self.family == "butterworth":
            return None
        minor, major = chebyshev_ellipse(self.order, loss_db(self.epsilon), self.cutoff)
        return {"poles": ellipse_poles(self.order, major, minor)}

    @mistake("Why T cancels in a design", lesson="06_impulse_invariance")
    def period_taken_as_one(self) -> dict | None:
        """You worked with $T = 1$. That leads to the same $H(z)$, since $T$ cancels. But the analog
        edges, cutoff and poles are proportional to $1/T$, and this question fixes $T$."""
        return None if self.T == 1 else {"T": 1, "radians": self.radians, "spec": self.spec}

    def analog_hints(self) -> list[str]:
        """Return the hints that lead from the analog edges to the poles."""
        cutoff = (
            r"$\Omega_c = \Omega_p/\varepsilon^{1/N}$ meets the passband exactly"
            if self.family == "butterworth"
            else r"$\Omega_c = \Omega_p$ will do, and the poles lie on an ellipse"
        )
        return [
            rf"With $\Omega_r = \Omega_s/\Omega_p$, the order is the least whole "
            rf"${self.order_formula()}$. Then {cutoff}.",
            rf"Here $\Omega_p = {number(self.edges[0])}$ rad/s, $\varepsilon = "
            rf"{number(self.epsilon)}$ and $\lambda = {number(self.lambda_)}$.",
        ]

    def solution(self) -> Steps:
        return Steps(design_iir(self.spec, self.family, self.method, self.T).steps)
