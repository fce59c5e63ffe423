"""From a specification back to the stopband edge of its low-pass prototype."""

from dataclasses import dataclass
from functools import cached_property
from math import isclose
from typing import Any

from course._errors import CourseError
from course.dsp.filters import Spec, _input
from course.dsp.iir._bands import Transformation
from course.dsp.steps import Step, Steps
from course.dsp.steps._display import Typeset
from course.dsp.steps._latex import aligned, number


def read_spec(spec: Any, *, analog: bool = False) -> Spec:
    """Return a specification; if `analog`, only one in rad/s."""
    if not isinstance(spec, Spec):
        raise CourseError(
            f"A specification is needed, not {_input.shown(spec)}. "
            "Give Spec(passband, stopband, ripple_db, attenuation_db)."
        )
    if analog and not spec.analog:
        raise CourseError(
            "This formula works on analog edges, and the specification is digital. "
            "Convert it first with analog_spec(spec, method), or give Spec(..., analog=True)."
        )
    return spec


@dataclass(frozen=True)
class PrototypeEdge(Typeset):
    """Where a specification's stopband falls for the prototype whose passband edge is 1.

    Attributes
    ----------
    transformation : what takes the prototype to the band that is specified.
    candidates : the prototype frequency of each stopband edge.
    """

    spec: Spec
    transformation: Transformation
    candidates: tuple[float, ...]

    @property
    def edge(self) -> float:
        """Ω_r: the least of the candidates, which is the hardest to meet."""
        return min(self.candidates)

    def markdown(self) -> str:
        """Return the result in a sentence."""
        return rf"The prototype's stopband edge is $\Omega_r = {number(self.edge)}$."

    @cached_property
    def steps(self) -> Steps:
        """The centre and bandwidth if there are any, then the prototype's edge."""
        steps = (
            [self._centre_step(), self._pair_step()]
            if self.transformation.centre
            else [self._ratio_step()]
        )
        return Steps(steps, self.spec.markdown())

    def _ratio_step(self) -> Step:
        p, s = number(self.spec.pass_edges[0]), number(self.spec.stop_edges[0])
        if self.spec.band == "lowpass":
            why, symbols, numbers = "", r"\frac{\Omega_s}{\Omega_p}", rf"\frac{{{s}}}{{{p}}}"
        else:
            why = " The high-pass transformation inverts frequency, so the passband edge is on top."
            symbols, numbers = r"\frac{\Omega_p}{\Omega_s}", rf"\frac{{{p}}}{{{s}}}"
        return Step(
            f"Find the stopband edge of a low-pass prototype whose passband edge is 1.{why}",
            rf"\Omega_r = {symbols}",
            rf"\Omega_r = {numbers} = {number(self.edge)}",
            {"prototype_edge": self.edge},
        )

    def _centre_step(self) -> Step:
        centre, B = self.transformation.centre, self.transformation.bandwidth
        values = {"centre": centre, "bandwidth": B}
        on_passband = self.transformation.edges == self.spec.pass_edges
        low, high = map(number, self.spec.pass_edges if on_passband else self.spec.stop_edges)
        first = rf"\Omega_0^2 &= {low} \cdot {high} = {number(centre**2)}, \qquad "
        first += rf"\Omega_0 = {number(centre)}"
        if on_passband:
            return Step(
                "The centre is the geometric mean of the passband edges, and the bandwidth their "
                "difference.",
                r"\Omega_0^2 = \Omega_{p1}\Omega_{p2}, \qquad B = \Omega_{p2} - \Omega_{p1}",
                aligned([first, f"B &= {high} - {low} = {number(B)}"]),
                values,
            )
        widths = ", ".join(number(abs(p - centre**2 / p)) for p in self.spec.pass_edges)
        quotients = ", ".join(
            rf"\frac{{|{number(p**2)} - {number(centre**2)}|}}{{{number(p)}}}"
            for p in self.spec.pass_edges
        )
        rows = [rf"B &= \min\left({quotients}\right)", rf"&= \min({widths}) = {number(B)}"]
        return Step(
            "Centre the filter on the geometric mean of the stopband edges, which gives the lowest "
            "order. Then take the widest $B$ that keeps both passbands: the nearer passband edge "
            "is met, and the other has room to spare.",
            r"\Omega_0^2 = \Omega_{s1}\Omega_{s2}, \qquad "
            r"B = \min_i \frac{|\Omega_{pi}^2 - \Omega_0^2|}{\Omega_{pi}}",
            aligned([first, *rows]),
            values,
        )

    def _pair_step(self) -> Step:
        B, square = number(self.transformation.bandwidth), number(self.transformation.centre**2)

        def image(W: str, squared: str, square: str, B: str) -> str:
            parts = [rf"|{squared} - {square}|", rf"{B} \cdot {W}"]
            top, bottom = parts if self.spec.band == "bandpass" else parts[::-1]
            return rf"\frac{{{top}}}{{{bottom}}}"

        rows = [
            rf"\Omega_{{r{i}}} &= {image(number(W), number(W**2), square, B)} = {number(w)}"
            for i, (W, w) in enumerate(zip(self.spec.stop_edges, self.candidates, strict=True), 1)
        ]
        general = image(r"\Omega_{si}", r"\Omega_{si}^2", r"\Omega_0^2", "B")
        choice = (
            "The two are symmetric about the centre, so they give the same result."
            if isclose(*self.candidates)
            else "Keep the smaller result: it is the harder to meet."
        )
        return Step(
            f"Map each stopband edge to a low-pass prototype whose passband edge is 1. {choice}",
            rf"\Omega_{{ri}} = {general}, \qquad \Omega_r = \min(\Omega_{{r1}}, \Omega_{{r2}})",
            aligned([*rows, rf"\Omega_r &= {number(self.edge)}"]),
            {"prototype_edge": self.edge},
        )


def prototype_edge(spec: Spec, centre: str = "inner") -> PrototypeEdge:
    """Return the stopband edge Ω_r of the low-pass prototype for an analog specification.

    Parameters
    ----------
    centre : for a band-stop, "inner" centres on the stopband edges, which gives the lowest order;
        "passband" centres on the passband edges, as many books do. Other bands are the same
        either way.

    Examples
    --------
    >>> prototype_edge(Spec((2, 8), (1, 32), 1, 20, analog=True)).candidates
    (2.5, 5.25)
    """
    spec = read_spec(spec, analog=True)
    edges = spec.passband
    inner = _input.choice(centre, "The centre", ("inner", "passband")) == "inner"
    if spec.band == "bandstop" and inner:
        (p1, p2), square = spec.pass_edges, spec.stop_edges[0] * spec.stop_edges[1]
        if abs(p1 * p2 - square) > 1e-14 * square:
            edges = (max(p1, square / p2), min(p2, square / p1))
    change = Transformation(spec.band, edges)
    return PrototypeEdge(spec, change, tuple(change.to_prototype(spec.stop_edges).tolist()))
