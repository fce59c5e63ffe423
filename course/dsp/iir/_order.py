"""The least order that meets a specification, and the cutoffs that then do."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import acosh, ceil, inf, log10

from course._errors import CourseError
from course.dsp.filters import Spec
from course.dsp.filters._spec import Edges, epsilon_step
from course.dsp.iir._edge import PrototypeEdge, prototype_edge
from course.dsp.iir._families import MAX_ORDER, Family, period_ratio, read_family, read_order
from course.dsp.steps import Step, Steps
from course.dsp.steps._display import Typeset
from course.dsp.steps._latex import aligned, factor, number


@dataclass(frozen=True, repr=False)
class MinimumOrder(Typeset):
    """The prototype's least order, `.order`, and the formula's unrounded `.exact_order`."""

    _edge: PrototypeEdge
    _family: Family

    @cached_property
    def exact_order(self) -> float:
        """What the order formula gives, before rounding up."""
        ratio = self._edge.spec.lambda_ / self._edge.spec.epsilon
        return self._family.exact_order(self._edge.edge, ratio) if self._edge.edge > 1 else inf

    @property
    def order(self) -> int:
        """The least whole order. Rounding error in an exact whole number does not raise it."""
        if self.exact_order == inf:
            raise CourseError("The edges are equal to within rounding. Move them apart.")
        return max(1, ceil(self.exact_order - 1e-9))

    def markdown(self) -> str:
        """Return the result in a sentence."""
        return (
            f"The least {self._family.title} order is $N = {self.order}$ "
            f"(the formula gives ${number(self.exact_order)}$)."
        )

    def __repr__(self) -> str:
        return f"MinimumOrder(order={self.order}, exact_order={self.exact_order})"

    @cached_property
    def steps(self) -> Steps:
        """ε and λ, the prototype's edge, and the order formula."""
        spec = self._edge.spec
        return Steps(
            [epsilon_step(spec), *self._edge.steps, self._step(self.order)], spec.markdown()
        )

    def _step(self, chosen: int) -> Step:
        formula, worked = self._formula()
        sentence = (
            rf"Find the order at which the {self._family.title} response has fallen far enough by "
            r"$\Omega_r$. Round up: any lower order misses the specification."
        )
        if self._family.name == "elliptic":
            sentence += (
                r" Here $K$ is the complete elliptic integral, $K'(k) = K(\sqrt{1 - k^2})$, "
                r"$k = 1/\Omega_r$ and $d = \varepsilon/\lambda$."
            )
        if chosen != self.order:
            sentence += (
                f" The least order is {self.order}, but this design is to use $N = {chosen}$."
            )
        if self._edge.transformation.centre:
            sentence += f" This is the prototype's order; the final filter has {2 * chosen} poles."
        digits = 9 if number(self.exact_order) == str(self.order - 1) else 5
        return Step(
            sentence,
            rf"N \ge {formula}",
            rf"N \ge {worked} = {number(self.exact_order, digits)} \quad\Rightarrow\quad "
            f"N = {self.order}",
            {"exact_order": self.exact_order, "order": chosen},
        )

    def _formula(self) -> tuple[str, str]:
        spec, edge = self._edge.spec, self._edge.edge
        ratio = spec.lambda_ / spec.epsilon
        if self._family.name == "elliptic":
            top, bottom = (number(period_ratio(1 / x)) for x in (ratio, edge))
            return r"\frac{K'(d)/K(d)}{K'(k)/K(k)}", rf"\frac{{{top}}}{{{bottom}}}"
        name, f = (
            (r"\log_{10}", log10) if self._family.name == "butterworth" else (r"\cosh^{-1}", acosh)
        )
        return (
            rf"\frac{{{name}(\lambda/\varepsilon)}}{{{name}(\Omega_r)}}",
            rf"\frac{{{name}({number(ratio)})}}{{{name}({number(edge)})}} = "
            rf"\frac{{{number(f(ratio))}}}{{{number(f(edge))}}}",
        )

    def _buildable(self) -> int:
        """Return the order, if a filter of that order can be made."""
        if self.order > MAX_ORDER:
            other = "" if self._family.name == "elliptic" else ", or use the elliptic family"
            raise CourseError(
                f"This specification needs {self._family.title} order {self.order}, and the limit "
                f"is {MAX_ORDER}. Widen the transition band or relax the losses{other}."
            )
        return self.order


def minimum_order(spec: Spec, family: str = "butterworth") -> MinimumOrder:
    """Return the least prototype order for an analog specification, with `.steps`.

    >>> least = minimum_order(Spec(20, 30, 2, 10, analog=True))
    >>> least.order, round(least.exact_order, 4)
    (4, 3.3709)
    """
    return MinimumOrder(prototype_edge(spec), read_family(family))


@dataclass(frozen=True, repr=False)
class CutoffRange(Typeset):
    """The cutoffs, in rad/s, that meet each band exactly. It unpacks as (passband, stopband).

    From the minimum order up, every cutoff between the two meets the specification.
    """

    _least: MinimumOrder
    order: int

    @cached_property
    def _prototype(self) -> tuple[float, float]:
        """The two cutoffs for the prototype whose passband edge is 1."""
        family, edge = self._least._family, self._least._edge
        epsilon, lambda_ = edge.spec.epsilon, edge.spec.lambda_
        cutoff = family.cutoff(self.order, epsilon, lambda_)
        return cutoff, cutoff * edge.edge / family.reach(self.order, lambda_ / epsilon)

    def _between(self, share: float) -> float:
        """Return the prototype's cutoff `share` of the way from one to the other, in ratio."""
        low, high = self._prototype
        return low ** (1 - share) * high**share

    @property
    def passband(self) -> Edges:
        """The cutoff that meets the passband exactly; a pair for a band-pass or band-stop."""
        return self._least._edge.transformation.from_prototype(self._prototype[0])

    @property
    def stopband(self) -> Edges:
        """The cutoff that meets the stopband exactly; a pair for a band-pass or band-stop."""
        return self._least._edge.transformation.from_prototype(self._prototype[1])

    def __iter__(self) -> Iterator[Edges]:
        return iter((self.passband, self.stopband))

    def __len__(self) -> int:
        return 2

    def __getitem__(self, index: int) -> Edges:
        return (self.passband, self.stopband)[index]

    def __repr__(self) -> str:
        return f"CutoffRange(passband={self.passband}, stopband={self.stopband})"

    def markdown(self) -> str:
        """Return the result in a sentence."""
        return (
            f"At order {self.order}, a cutoff of {edges_text(self.passband)} rad/s meets the "
            f"passband exactly, and {edges_text(self.stopband)} rad/s the stopband."
        )

    @cached_property
    def steps(self) -> Steps:
        """The order, then the cutoff from each band."""
        least = self._least
        steps = [*least.steps[:-1], least._step(self.order), self._step()]
        if least._edge.spec.band != "lowpass":
            steps.append(Step(f"Map these back from the prototype. {self.markdown()}"))
        return Steps(steps, least.steps.title)

    @property
    def _working(self) -> tuple[float, float]:
        """The two cutoffs for the low-pass filter that the steps build."""
        spec = self._least._edge.spec
        unit = spec.pass_edges[0] if spec.band == "lowpass" else 1.0
        return unit * self._prototype[0], unit * self._prototype[1]

    def _step(self) -> Step:
        family, spec = self._least._family, self._least._edge.spec
        lowpass = spec.band == "lowpass"
        p, s = (
            (spec.pass_edges[0], spec.stop_edges[0]) if lowpass else (1.0, self._least._edge.edge)
        )
        names = (r"\Omega_p", r"\Omega_s") if lowpass else ("1", r"\Omega_r")
        general = _cutoff_formulas(family, *names, r"\varepsilon", r"\lambda", "N", "r")
        reach = number(family.reach(self.order, spec.lambda_ / spec.epsilon))
        given = (number(p), number(s), factor(spec.epsilon), factor(spec.lambda_), str(self.order))
        worked = _cutoff_formulas(family, *given, reach)
        rows = [
            rf"\text{{{band} met exactly:}}\quad \Omega_c &= "
            + " = ".join(dict.fromkeys([numbers, number(value)]))
            for band, numbers, value in zip(
                ("passband", "stopband"), worked, self._working, strict=True
            )
        ]
        whose = "the cutoff" if lowpass else "the prototype's cutoff"
        outcome = (
            "Rounding the order up leaves some room: any cutoff between these two will do."
            if self.order >= self._least.order
            else "The order is too low, so no cutoff meets both bands."
        )
        if family.name == "elliptic":
            outcome += f" At this order the stopband begins $r = {reach}$ times above the cutoff."
        return Step(
            rf"Find {whose} $\Omega_c$, {family.cutoff_meaning}. {outcome}",
            rf"{general[0]} \le \Omega_c \le {general[1]}",
            aligned(rows),
            {"passband_cutoff": self.passband, "stopband_cutoff": self.stopband},
        )


def _cutoff_formulas(
    family: Family, p: str, s: str, epsilon: str, lambda_: str, N: str, reach: str
) -> tuple[str, str]:
    """Return the cutoff from each band, written with these symbols or numbers."""
    if family.name == "butterworth":
        return rf"\frac{{{p}}}{{{epsilon}^{{1/{N}}}}}", rf"\frac{{{s}}}{{{lambda_}^{{1/{N}}}}}"
    if family.name != "elliptic":
        reach = rf"\cosh\left(\cosh^{{-1}}({lambda_}/{epsilon})/{N}\right)"
    if family.name == "chebyshev2":
        return (reach if p == "1" else p + reach), s
    return p, rf"\frac{{{s}}}{{{reach}}}"


def edges_text(edges: Edges) -> str:
    """Return one frequency or a pair, in Markdown."""
    return " and ".join(f"${number(e)}$" for e in (edges if isinstance(edges, tuple) else [edges]))


def cutoff_range(spec: Spec, family: str = "butterworth", order: int | None = None) -> CutoffRange:
    """Return the cutoffs that meet each band of an analog specification exactly, with `.steps`.

    >>> [round(cutoff, 3) for cutoff in cutoff_range(Spec(20, 30, 2, 10, analog=True))]
    [21.387, 22.795]
    """
    least = minimum_order(spec, family)
    return CutoffRange(least, least._buildable() if order is None else read_order(order))
