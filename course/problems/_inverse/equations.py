"""Difference equations: to and from the transfer function, and solved from initial conditions."""

from typing import Any

import numpy as np

from course._errors import CourseError
from course.dsp.steps import Step, Steps
from course.marking import DifferenceEquation, Sequence, Transform
from course.problems import Dice, Given, Kind, mistake, part, quantity
from course.problems._inverse.residues import (
    SEQUENCE_TOLERANCE,
    causal_sequence,
    causal_terms,
    pleasant,
)
from course.problems._ztransform.notation import (
    COEFFICIENT,
    INSIDE,
    POLE,
    WEIGHT,
    by_size,
    display,
    exact,
    expanded,
    exponential,
    pair,
    polynomial,
    ratio,
    tex,
    total,
)

Coefficients = list[Any] | np.ndarray

_RESPONSE = Sequence(start=0, tolerance=SEQUENCE_TOLERANCE)
_DELAY = r"y[n-k] \leftrightarrow z^{-k}\,Y(z)"


def _samples(letter: str, coefficients: Coefficients) -> list[tuple[Any, str]]:
    return [(c, f"{letter}[n-{k}]" if k else f"{letter}[n]") for k, c in enumerate(coefficients)]


def _sum_tex(terms: list[tuple[Any, str]]) -> str:
    """Return a sum of samples as LaTeX. The grammar knows no x[n], so each stands in as a name."""
    latex = tex(total((c, f"w_{k}") for k, (c, _) in enumerate(terms)))
    for k, (_, sample) in enumerate(terms):
        latex = latex.replace(f"w_{{{k}}}", sample)
    return latex


def _recursion(b: Coefficients, a: Coefficients) -> str:
    """Return the equation with its term in y[n] alone on the left, as LaTeX."""
    feedback = _samples("y", [-exact(c) for c in a])[1:]
    return f"{_sum_tex(_samples('y', a[:1]))} = {_sum_tex(feedback + _samples('x', b))}"


def _feedback_negated(a: Coefficients) -> list[Any]:
    return [a[0], *(-exact(c) for c in a[1:])]


def _floats(*polynomials: Coefficients) -> tuple[list[float], ...]:
    return tuple([float(exact(c)) for c in each] for each in polynomials)


class BothWays(Kind):
    name, title = "inverse-equation-and-transfer-function", "From the equation to H(z), and back"

    b = Given.list_of(COEFFICIENT, 1, 4)
    a = Given.list_of(COEFFICIENT, 2, 4)
    numerator = Given.list_of(COEFFICIENT, 1, 4)
    denominator = Given.list_of(COEFFICIENT, 2, 4)

    def draw(self, rng: Dice) -> dict:
        def small() -> int:
            return rng.choice([1, 2, 3, -1, -2, -3])

        return {
            "b": [rng.integer(1, 6), *rng.choice([[small()], [0, small()], [small(), small()]])],
            "a": [rng.choice([4, 5, 8]), small(), rng.choice([1, 2, -1])],
            "numerator": [rng.integer(1, 6), small()],
            "denominator": [rng.choice([2, 4, 5]), rng.choice([1, 2, -1, -2]), small()],
        }

    def check(self) -> None:
        ends = [self.b[-1], self.a[0], self.a[-1], self.numerator[0], self.denominator[0]]
        if not all(map(exact, [*ends, self.denominator[-1]])):
            raise CourseError(
                "Only b may begin with 0, and only numerator may end with it. Remove the others."
            )
        if len(self.numerator) > len(self.denominator):
            raise CourseError("A causal system's numerator is no longer than its denominator.")

    def vet(self) -> bool:
        systems = (_floats(self.b, self.a), _floats(self.numerator, self.denominator))
        return all(abs(np.polyval(b, np.roots(a))).min() > 0.1 for b, a in systems)

    @quantity
    def G(self) -> str:
        top, bottom = (polynomial(c, len(c) - 1) for c in (self.numerator, self.denominator))
        return f"({top})/({bottom})"

    def statement(self) -> str:
        return (
            f"One causal system obeys\n\n$$\n{_recursion(self.b, self.a)}\n$$\n\nFind its transfer "
            f"function $H(z)$. Another has the transfer function{display('G(z)', self.G)}"
            "Find a difference equation for it, with input $x[n]$ and output $y[n]$."
        )

    @quantity
    def first(self) -> tuple[list, list]:
        """Each system's (b, a)."""
        return self.b, self.a

    @quantity
    def second(self) -> tuple[list, list]:
        return [0] * (
            len(self.denominator) - len(self.numerator)
        ) + self.numerator, self.denominator

    @part(Transform(), "the transfer function $H(z)$ of the first system", marks=2)
    def H(self) -> dict:
        return pair(*self.first)

    @part(DifferenceEquation(), "the difference equation of the second", marks=2)
    def equation(self) -> dict:
        return pair(*self.second)

    def _both(self, slip: Any) -> dict:
        return {"first": slip(*self.first), "second": slip(*self.second)}

    @mistake("Difference equations")
    def feedback_sign(self) -> dict:
        """Your feedback terms have the wrong signs. The denominator holds the coefficients of $y$
        when they are all on the left; each changes sign as it crosses the equals sign."""
        return self._both(lambda b, a: (b, _feedback_negated(a)))

    @mistake("Difference equations")
    def leading_coefficient_dropped(self) -> dict:
        """You took the coefficient of $y[n]$ to be 1. It is the denominator's first coefficient:
        keep it, or divide every other coefficient by it."""
        return self._both(lambda b, a: (b, [1, *a[1:]]))

    @mistake("Difference equations")
    def input_not_divided(self) -> dict:
        """You divided the terms in $y$ by the coefficient of $y[n]$, but not the terms in $x$, so
        your gain is wrong. Divide both sides."""
        return self._both(lambda b, a: ([exact(c) * exact(a[0]) for c in b], a))

    @mistake("Difference equations")
    def upside_down(self) -> dict:
        """Input and output have changed places. The transfer function is $Y(z)/X(z)$, so its
        numerator goes with the terms in $x$, and its denominator with those in $y$."""
        a = self.denominator
        return {"first": self.first[::-1], "second": (a, self.numerator)}

    @mistake("Properties", lesson="01_z_transform_roc")
    def positive_powers(self) -> dict:
        """You matched a delay of $k$ samples with $z^k$. A delay is $z^{-k}$, and $z^k$ is an
        advance."""
        b, a = self.first
        return {
            "H": pair(b[::-1], a[::-1], advance=len(b) - len(a)),
            "second": (self.numerator[::-1], self.denominator[::-1]),
        }

    @mistake("Difference equations")
    def delay_lost(self) -> dict:
        """Your terms in $x$ come too early. The numerator of $G(z)$ has the lower degree, so when
        you divide above and below by the same power of $z$, it begins with a delay."""
        return {"second": (self.numerator, self.denominator)}

    def hints(self) -> list[str]:
        return [
            "Both directions rest on one property: what does a delay do to a transform?",
            f"With the system at rest, ${_DELAY}$. A transfer function is $Y(z)/X(z)$.",
            f"For the first, collect the terms in $y$: ${self._collected(*self.first)}$. For the "
            f"second, divide above and below by $z^{{{len(self.denominator) - 1}}}$.",
        ]

    def _collected(self, b: list, a: list) -> str:
        return f"{_sum_tex(_samples('y', a))} = {_sum_tex(_samples('x', b))}"

    def _transformed(self, b: list, a: list) -> str:
        return rf"\left({tex(polynomial(a))}\right)Y(z) = \left({tex(polynomial(b))}\right)X(z)"

    def solution(self) -> list[Step]:
        b, a = self.second
        monic = [[exact(c) / exact(a[0]) for c in side] for side in (b, a)]
        return [
            Step(
                "For the first system, bring every term in $y$ to the left. Those that cross "
                "change sign.",
                worked=self._collected(*self.first),
            ),
            Step("Transform both sides.", _DELAY, self._transformed(*self.first)),
            Step("Divide.", worked=rf"H(z) = \frac{{Y(z)}}{{X(z)}} = {tex(ratio(*self.first))}"),
            Step(
                f"For the second, divide above and below by $z^{{{len(a) - 1}}}$, so that every "
                "power stands for a delay.",
                worked=rf"G(z) = \frac{{Y(z)}}{{X(z)}} = {tex(ratio(b, a))}",
            ),
            Step("Cross-multiply.", worked=self._transformed(b, a)),
            Step("Read each $z^{-k}$ as a delay of $k$ samples.", worked=self._collected(b, a)),
            Step("To run it as a recursion, solve for $y[n]$.", worked=_recursion(*monic)),
        ]


class Solve(Kind):
    name, title = "inverse-difference-equation", "A difference equation with initial conditions"

    poles = Given.list_of(POLE, 1, 2)
    past = Given.list_of(COEFFICIENT, 1, 2)
    amplitude = WEIGHT
    base = POLE

    def draw(self, rng: Dice) -> dict:
        poles = rng.sample((*INSIDE[:3], *INSIDE[5:8], "1", "-1"), 2)
        return {
            "poles": poles,
            "past": [rng.choice([1, 2, 3, 4, 6, -1, -2, -4]) for _ in poles],
            "amplitude": rng.choice([1, 2, 3, 4, 5, 6]),
            "base": rng.choice([c for c in ("1", "1", "-1", "1/2", "2") if c not in poles]),
        }

    def check(self) -> None:
        if len(self.past) != len(self.poles) or not any(map(exact, self.past)):
            raise CourseError("past holds y[-1], y[-2]: one for each pole, and not all of them 0.")
        if np.diff(sorted(map(exact, [*self.poles, self.base]))).min() < 0.05:
            raise CourseError("Keep the poles and the input's base at least 0.05 apart.")

    def vet(self) -> bool:
        distinct = all(self.stored) and len({abs(exact(y)) for y in self.past}) == len(self.past)
        return distinct and pleasant((r for r, _ in self.free + self.forced), denominator=6)

    @quantity
    def input(self) -> str:
        return total([(self.amplitude, exponential(self.base))])

    def statement(self) -> str:
        past = " and ".join(f"$y[{-k}] = {tex(exact(y))}$" for k, y in enumerate(self.past, 1))
        return (
            f"A causal system obeys\n\n$$\n{_recursion([1], expanded(self.poles))}\n$$\n\n"
            f"Its input is $x[n] = {tex(self.input)}$, and it starts from {past}. Use the "
            r"one-sided z-transform to find its output for $n \ge 0$."
        )

    @part(Transform(), "the transfer function $H(z)$")
    def H(self) -> dict:
        return pair([1], expanded(self.poles))

    @quantity
    def modes(self) -> list:
        """The poles of H(z)."""
        return by_size(np.roots(self.H.a))

    @quantity
    def stored(self) -> list:
        """The numerator that the initial conditions give, in rising powers of z^-1."""
        a, past = [*map(exact, self.H.a)], [*map(exact, self.past)]
        return [
            -sum(c * y for c, y in zip(a[k + 1 :], past, strict=False)) for k in range(len(past))
        ]

    @quantity
    def free(self) -> list[tuple]:
        return causal_terms(self.stored, self.modes)

    @quantity
    def forced(self) -> list[tuple]:
        if self.H.advance > 0:
            raise ValueError("The system is not causal.")
        b = [0] * -self.H.advance + [exact(self.amplitude) * exact(c) for c in self.H.b]
        return causal_terms(b, [*self.modes, exact(self.base)])

    @quantity
    def worked_parts(self) -> tuple[str, str]:
        """The two responses as they follow from H(z), whose like terms can be collected."""
        return causal_sequence(self.free), causal_sequence(self.forced)

    @part(_RESPONSE, "the zero-input response, from the initial conditions alone", marks=2)
    def zero_input(self) -> str:
        return self.worked_parts[0]

    @part(_RESPONSE, "the zero-state response, from the input alone", marks=2)
    def zero_state(self) -> str:
        return self.worked_parts[1]

    @part(_RESPONSE, "the whole output $y[n]$")
    def y(self) -> str:
        parts = self.zero_input.text, self.zero_state.text
        if parts != self.worked_parts:
            return "({}) + ({})".format(*parts)
        free = {pole: residue for residue, pole in self.free}
        return causal_sequence((r + free.get(pole, 0), pole) for r, pole in self.forced)

    @mistake("Difference equations")
    def feedback_sign(self) -> dict:
        """Your feedback terms have the wrong signs. Bring every term in $y$ to the left before you
        read off the denominator: each changes sign as it crosses."""
        return {"H": pair([1], _feedback_negated(expanded(self.poles)))}

    @mistake("Initial conditions")
    def initial_conditions_ignored(self) -> dict:
        """You treated the system as if it started at rest. In the one-sided transform, each delay
        brings in a sample from before $n = 0$: $y[n-1]$ becomes $z^{-1}Y(z) + y[-1]$."""
        return {"zero_input": "0", "y": self.zero_state.text}

    @mistake("Initial conditions")
    def initial_conditions_sign(self) -> dict:
        """The initial conditions have come in with the wrong sign. They are added in the transform
        of a delay, $z^{-1}Y(z) + y[-1]$, and change sign only if they cross the equals sign."""
        return {"stored": [-c for c in self.stored]}

    @mistake("Initial conditions")
    def initial_conditions_swapped(self) -> dict:
        """You exchanged $y[-1]$ and $y[-2]$. In the transform of $y[n-2]$, the sample at $n = 0$
        is $y[-2]$, and $y[-1]$ follows one step later, with $z^{-1}$."""
        return {"past": self.past[::-1]}

    @mistake("Initial conditions")
    def delayed_condition_lost(self) -> dict:
        """A delay of two brings in two past samples, and you kept only one. The transform of
        $y[n-2]$ is $z^{-2}Y(z) + y[-2] + y[-1]z^{-1}$."""
        return {"stored": self.stored[:1]}

    @mistake("Difference equations")
    def impulse_response_for_output(self) -> dict:
        """You inverted $H(z)$ alone, which gives the response to an impulse. Multiply by $X(z)$
        first: the input's pole adds a term of its own."""
        return {"forced": causal_terms(self.H.b, self.modes)}

    def hints(self) -> list[str]:
        a = expanded(self.poles)
        return [
            "Transform both sides, and sort $Y(z)$ into what comes from the initial conditions and "
            "what comes from the input.",
            r"One-sided, $y[n-1] \leftrightarrow z^{-1}Y(z) + y[-1]$ and "
            r"$y[n-2] \leftrightarrow z^{-2}Y(z) + y[-2] + y[-1]z^{-1}$. The zero-state part is "
            "$H(z)X(z)$.",
            "With no input, the transformed equation is "
            rf"$\left({tex(polynomial(a))}\right)Y(z) = {tex(polynomial(self.stored))}$. Solve "
            "for $Y(z)$, and expand it in partial fractions.",
        ]

    def solution(self) -> Steps:
        from course.dsp.transforms import solve_difference

        a = expanded(self.poles)
        first = Step(
            "Bring every term in $y$ to the left. With the system at rest, their coefficients are "
            "the denominator of the transfer function.",
            worked=f"H(z) = {tex(f'1/({polynomial(a)})')}",
        )
        y = solve_difference([1], list(a), self.input, y_past=[*map(exact, self.past)])
        return Steps([first]) + y.steps
