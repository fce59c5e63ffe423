"""Two designs as a student writes them out, each with room for one slip.

Every line is worked correctly from the lines above it, unless it holds the slip. The lines are
yielded in turn, so a script may be read only as far as it makes sense.
"""

from collections.abc import Iterator
from math import ceil, floor, pi, radians, sqrt
from typing import NamedTuple

import numpy as np

from course.dsp.filters import AnalogFilter, Spec
from course.dsp.fir import WINDOWS, ideal_response
from course.dsp.iir import butterworth, discretize, minimum_order, prewarp, ripple_factor
from course.dsp.steps._latex import number, signed_sum
from course.problems._fir.design import TABLE, first_to_reach


class Line(NamedTuple):
    """One step: what it does, its working up to the boxed result, that result, and what follows."""

    sentence: str
    before: str
    value: float
    after: str = ""

    @property
    def latex(self) -> str:
        """The working, with its result in a box."""
        return rf"{self.before} \boxed{{{number(self.value)}}}{self.after}"


class Slip(NamedTuple):
    """Where a slip is, counting from 1, and what is wrong there."""

    step: int
    cause: str


_HERTZ = r"The sample rate is $2\pi$ rad/sample, not $\pi$."
IIR_SLIPS = {
    "sample-rate-as-pi": Slip(1, _HERTZ),
    "no-prewarping": Slip(2, "The edges were not prewarped, though the bilinear map follows."),
    "angle-not-halved": Slip(2, r"Prewarping takes the tangent of $\omega/2$, not of $\omega$."),
    "twenty-for-ten": Slip(3, r"$1 + \varepsilon^2$ is a ratio of powers: divide the dB by 10."),
    "order-rounded-down": Slip(4, "The order was rounded down, which misses the specification."),
    "wrong-root": Slip(5, r"$(\Omega_p/\Omega_c)^N = \varepsilon$, so the root is the $N$th."),
    "cutoff-missed": Slip(6, r"Putting $s/\Omega_c$ for $s$ scales the middle coefficient too."),
    "two-over-t-lost": Slip(7, "The map must have the same factor $2/T$ as the prewarping."),
    "feedback-sign": Slip(8, "Feedback terms change sign as they cross the equals sign."),
}
FIR_SLIPS = {
    "nyquist-as-two-pi": Slip(1, r"It is $f_s$ that is $2\pi$ rad/sample, not $f_s/2$."),
    "transition-halved": Slip(2, "The transition band runs the whole way between the edges."),
    "side-lobe-as-attenuation": Slip(3, "The side lobe was read in place of the attenuation."),
    "main-lobe-as-transition": Slip(4, "The main lobe was read in place of the transition."),
    "cutoff-at-passband-edge": Slip(5, "The cutoff is the 6 dB point, midway between the edges."),
    "delay-half-the-length": Slip(6, "The delay is $(N - 1)/2$, not $N/2$."),
    "centre-tap-without-pi": Slip(7, r"The limit keeps the $\pi$ below the line."),
    "calculator-in-degrees": Slip(8, "The sine was taken in degrees, but its angle is in radians."),
}


def _edges(spec: Spec, scale: float, top: str, bottom: float) -> tuple[float, float, Line]:
    wp, ws = scale * spec.pass_edges[0], scale * spec.stop_edges[0]
    low, high = (
        rf"\frac{{{top} \cdot {number(f)}}}{{{number(bottom)}}}"
        for f in np.ravel([spec.passband, spec.stopband])
    )
    working = rf"\omega_p = {low} = {number(wp)}, \qquad \omega_s = {high} ="
    return wp, ws, Line("Turn the edges into rad/sample.", working, ws)


def _analog_edge(w: float, slip: str) -> tuple[str, float]:
    if slip == "no-prewarping":
        return f"{number(w)}/1", w
    if slip == "angle-not-halved":
        return rf"2\tan({number(w)})", prewarp(2 * w)
    return rf"2\tan({number(w)}/2)", prewarp(w)


def iir_script(spec: Spec, slip: str = "") -> Iterator[Line]:
    """Yield a bilinear Butterworth design with T = 1. From step 6 it takes the order to be 2."""
    scale, top = (0.5, r"\pi") if slip == "sample-rate-as-pi" else (1, r"2\pi")
    wp, ws, line = _edges(spec, scale, top, spec.fs or 0)
    yield line

    (low, Wp), (high, Ws) = _analog_edge(wp, slip), _analog_edge(ws, slip)
    working = rf"\Omega_p = {low} = {number(Wp)}, \qquad \Omega_s = {high} ="
    yield Line("Find the analog edges.", working, Ws)

    per = 20 if slip == "twenty-for-ten" else 10
    losses = spec.ripple_db * 10 / per, spec.attenuation_db * 10 / per
    epsilon, lambda_ = map(ripple_factor, losses)
    working = (
        rf"\varepsilon = \sqrt{{10^{{{spec.ripple_db:g}/{per}}} - 1}} = {number(epsilon)}, \qquad "
        rf"\lambda = \sqrt{{10^{{{spec.attenuation_db:g}/{per}}} - 1}} ="
    )
    yield Line(r"Turn the losses into $\varepsilon$ and $\lambda$.", working, lambda_)

    exact = minimum_order(Spec(Wp, Ws, *losses, analog=True)).exact_order
    N = floor(exact) if slip == "order-rounded-down" else ceil(exact)
    working = (
        rf"\frac{{\log({number(lambda_)}/{number(epsilon)})}}{{\log({number(Ws)}/{number(Wp)})}} = "
        rf"{exact:.3f}, \qquad N ="
    )
    yield Line("Find the order.", working, N)

    root = 2 * N if slip == "wrong-root" else N
    cutoff = Wp / epsilon ** (1 / root)
    working = rf"\Omega_c = \frac{{{number(Wp)}}}{{{number(epsilon)}^{{1/{root}}}}} ="
    yield Line("Find the cutoff that meets the passband exactly.", working, cutoff)
    yield from _second_order(cutoff, slip)


def _second_order(cutoff: float, slip: str) -> Iterator[Line]:
    _, q1, q0 = butterworth(2, cutoff).den
    q1 = sqrt(2) if slip == "cutoff-missed" else q1
    yield Line(
        r"Scale the prototype $1/(s^2 + \sqrt{2}\,s + 1)$ to that cutoff.",
        rf"H_a(s) = \frac{{{number(q0)}}}{{s^2 +",
        q1,
        rf"\,s + {number(q0)}}}",
    )

    c = 1 if slip == "two-over-t-lost" else 2
    H = discretize(AnalogFilter([q0], [1, q1, q0]), T=2 / c, method="bilinear")
    yield Line(
        rf"Substitute $s = {'2' * (c == 2)}(1 - z^{{-1}})/(1 + z^{{-1}})$, and tidy up.",
        rf"H(z) = \frac{{{number(H.b[0])}\,(1 + z^{{-1}})^2}}"
        rf"{{{signed_sum([(1, ''), (H.a[1], 'z^{-1}')])} +",
        H.a[2],
        r"\,z^{-2}}",
    )

    sign = 1 if slip == "feedback-sign" else -1
    terms = [(H.b[0], "(x[n] + 2x[n-1] + x[n-2])"), (sign * H.a[1], "y[n-1]")]
    working = f"y[n] = {signed_sum(terms)} +"
    yield Line("Write the difference equation.", working, sign * H.a[2], r"\,y[n-2]")


def fir_script(spec: Spec, slip: str = "") -> Iterator[Line]:
    """Yield a low-pass design from the table of windows, as far as the central taps."""
    scale = 2 if slip == "nyquist-as-two-pi" else 1
    wp, ws, line = _edges(spec, scale, r"2\pi", (spec.fs or 0) / scale)
    yield line

    width, working = ws - wp, f"{number(ws)} - {number(wp)}"
    if slip == "transition-halved":
        width, working = width / 2, f"({working})/2"
    yield Line("Find the width of the transition band.", rf"\Delta\omega = {working} =", width)

    column = "side_lobe_db" if slip == "side-lobe-as-attenuation" else "attenuation_db"
    name = first_to_reach(spec.attenuation_db, column) or "blackman"
    row = TABLE[name]
    yield Line(
        "The stopband is the tighter demand. Take the first window in the table that meets it, "
        "and note the attenuation that it gives.",
        rf"\text{{{WINDOWS[name].title.capitalize()}:}}\quad",
        getattr(row, column),
        rf"\ \text{{dB}} \ge {spec.attenuation_db:g}\ \text{{dB}}",
    )

    lobe = slip == "main-lobe-as-transition"
    exact = (row.main_lobe if lobe else 2 * row.transition) * pi / width
    top = rf"{row.main_lobe:g}\pi" if lobe else rf"{row.transition:g} \times 2\pi"
    N = ceil(round(exact, 9)) | 1
    working = rf"\frac{{{top}}}{{{number(width)}}} = {exact:.2f}, \qquad N ="
    yield Line("Find the least odd length.", working, N)

    cutoff, working = (wp + ws) / 2, rf"({number(wp)} + {number(ws)})/2 ="
    if slip == "cutoff-at-passband-edge":
        cutoff, working = wp, r"\omega_p ="
    yield Line("Place the ideal filter's cutoff.", rf"\omega_c = {working}", cutoff)

    span, working = (N, f"{N}") if slip == "delay-half-the-length" else (N - 1, f"({N} - 1)")
    yield Line("Find the delay.", rf"\alpha = {working}/2 =", span / 2)
    yield from _central_taps(cutoff, slip)


def _central_taps(cutoff: float, slip: str) -> Iterator[Line]:
    centre, beside = ideal_response([0, 1], cutoff)
    working = rf"{number(cutoff)}/\pi ="
    if slip == "centre-tap-without-pi":
        centre, working = cutoff, r"\omega_c ="
    yield Line("Find the ideal response at its centre.", rf"h_d[\alpha] = {working}", centre)

    if slip == "calculator-in-degrees":
        beside = ideal_response([1], radians(cutoff))[0]
    working = rf"h_d[\alpha \pm 1] = \frac{{\sin({number(cutoff)})}}{{\pi}} ="
    yield Line("Find it one sample to either side.", working, beside)
