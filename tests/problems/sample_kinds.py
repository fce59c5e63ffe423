"""An instructor's file. With the Butterworth kinds, it uses every answer type and key."""

from math import floor, inf, pi

import numpy as np

import course
from course.dsp.iir import analog_spec, butterworth, cutoff_range, minimum_order
from course.dsp.steps import Step
from course.marking import (
    Between,
    Cascade,
    Choice,
    Choices,
    Curve,
    DifferenceEquation,
    Digital,
    Function,
    Integer,
    Meets,
    Number,
    Parallel,
    Passes,
    Region,
    Roots,
    Sequence,
    Transform,
    Vector,
    YesNo,
    either_T,
)
from course.problems import Given, Kind, mistake, off_edge, part, quantity


class Sample(Kind):
    def statement(self):
        return self.title

    def hints(self):
        return ["Start.", "Go on."]

    def solution(self):
        return [Step("Work it out.")]


class Design(Sample):
    name, title = "sample-design", "A bilinear design"
    edge, ratio = Given.number(0.05, 0.4), Given.number(1.3, 2.4)

    def draw(self, rng):
        return {"edge": rng.step(0.1, 0.3, 0.02), "ratio": rng.step(1.5, 2.2, 0.1)}

    def vet(self):
        return off_edge(minimum_order(self.analog).exact_order)

    @quantity
    def spec(self):
        return course.Spec(self.edge * pi, self.edge * self.ratio * pi, 1, 15)

    @quantity
    def analog(self):
        return analog_spec(self.spec)

    @part(Integer(), "the order")
    def order(self):
        return minimum_order(self.analog).order

    @part(Number("rad/s"), "the cutoff")
    def cutoff(self):
        return Between(*cutoff_range(self.analog, order=self.order))

    @part(Roots(), "the analog poles")
    def poles(self):
        return butterworth(self.order, self.cutoff).poles

    @part(Digital(), "$H(z)$")
    def H(self):
        Ha = course.AnalogFilter.from_zpk([], self.poles, np.prod(-self.poles).real)
        return Meets(self.spec, course.discretize(Ha, 1, "bilinear"), max_order=self.order)

    @mistake()
    def rounded_down(self):
        """Round up."""
        return {"order": floor(minimum_order(self.analog).exact_order)}

    @mistake()
    def no_prewarping(self):
        """Prewarp the edges."""
        return {"analog": course.Spec(self.spec.passband, self.spec.stopband, 1, 15, analog=True)}

    @mistake()
    def two_over_t_lost(self):
        """The map has a factor $2/T$."""
        return {"cutoff": self.cutoff / 2}


class TwoPoles(Sample):
    p, q = Given.number(0.1, 0.5), Given.number(-0.95, -0.55)

    def draw(self, rng):
        return {"p": 1 / rng.integer(2, 7), "q": rng.step(-0.9, -0.6, 0.05)}

    @quantity
    def system(self):
        return course.DigitalFilter([1, 2, 1], np.poly([self.p, self.q]))


class Pair(TwoPoles):
    name, title = "sample-transform", "A two-sided sequence"

    @part(Transform(), "$X(z)$")
    def X(self):
        return f"z/(z - {self.p}) + 2z/(z - {self.q})"

    @part(Region(), "its ROC")
    def roc(self):
        return sorted(abs(self.X.poles))

    @part(YesNo("stable", "unstable"), "whether it is stable")
    def stable(self):
        return self.roc[0] < 1 < self.roc[1]

    @part(Sequence(), "$x[n]$")
    def x(self):
        return f"({self.p})^n u[n] - 2({self.q})^n u[-n-1]"

    @mistake()
    def taken_as_causal(self):
        """One term is left-sided."""
        return {"roc": (-self.q, inf), "x": f"({self.p})^n u[n] + 2({self.q})^n u[n]"}


class Forms(TwoPoles):
    name, title = "sample-forms", "One system in several forms"

    @part(DifferenceEquation(), "the equation")
    def equation(self):
        return self.system

    @part(Vector(), "the first samples")
    def h(self):
        return self.equation.impulse_response(5)

    @part(Cascade(order=1), "a cascade")
    def cascade(self):
        return [([1, 1], [1, -pole]) for pole in (self.p, self.q)]

    @part(Parallel(order=1), "a parallel form")
    def parallel(self):
        p, q = self.p, self.q
        terms = [([(1 + 1 / a) ** 2 / (1 - b / a)], [1, -a]) for a, b in ((p, q), (q, p))]
        return [1 / (p * q), *terms]

    @part(Digital(), "$H(z)$, with or without $T$")
    def H(self):
        return either_T(self.system, 0.1)

    @mistake()
    def feedback_sign(self):
        """Feedback terms change sign as they cross the equals sign."""
        return {"equation": course.DigitalFilter(self.system.b, [1, *-self.system.a[1:]])}


class Types(Sample):
    name, title, conceptual = "sample-types", "Choose a type", True
    length = Given.integer(3, 9)

    def draw(self, rng):
        return {"length": rng.integer(3, 9)}

    @part(Choice([1, 2, 3, 4]), "the symmetric type")
    def type(self):
        return 1 if self.length % 2 else 2

    @part(Choices([1, 2, 3, 4]), "the types of this length")
    def types(self):
        return [self.type, self.type + 2] if self.type < 3 else [self.type - 2, self.type]

    @part(Curve(), "the amplitude of the moving sum")
    def amplitude(self):
        return f"sin({self.length}w/2)/sin(w/2)"

    @part(Vector(), "any symmetric taps")
    def taps(self):
        def fault(h):
            sound = len(h) == self.length and h.any() and np.allclose(h, h[::-1])
            return None if sound else "These are not symmetric taps of that length."

        return Passes([1] * self.length, fault)

    @mistake()
    def order_for_length(self):
        """The length is the number of taps."""
        return {"length": self.length + 1}


class Code(Sample):
    name, title = "sample-code", "Code a leaky sum"
    leak = Given.number(0.1, 0.9)

    def draw(self, rng):
        return {"leak": rng.step(0.1, 0.9, 0.02)}

    @part(Function("leaky(x)", Vector(), [(np.arange(5.0),), (np.ones(1),), ([1j, 2],)]), "code")
    def leaky(self):
        leak = self.leak

        def leaky(x):
            return [sum(leak ** (n - k) * x[k] for k in range(n + 1)) for n in range(np.size(x))]

        return leaky

    @mistake()
    def no_leak(self):
        """Each step shrinks the sum."""
        return {"leaky": np.cumsum}
