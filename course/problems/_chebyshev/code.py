"""The recursion for the Chebyshev polynomials, in code."""

from collections.abc import Callable
from functools import partial
from math import acos, cos

from course.dsp.iir import chebyshev_value
from course.dsp.steps import Step
from course.dsp.steps._latex import aligned, factor, number
from course.marking import Function, Number
from course.problems import Dice, Given, Kind, mistake, part

_RECURSION = r"C_{n+1}(x) = 2x\,C_n(x) - C_{n-1}(x)"


def chebyshev_polynomial(N: int, x: float) -> float:
    current, following = 1.0, x  # C_0 and C_1
    for _ in range(N):
        current, following = following, 2 * x * following - current
    return current


def _recurred(N: int, x: float, *, start: int = 1, weight: int = 2, sign: int = -1) -> float:
    """Run the recursion with some of its constants wrong."""
    current, following = 1.0, start * x
    for _ in range(N):
        current, following = following, weight * x * following + sign * current
    return current


class CodeRecursion(Kind):
    name, title = "chebyshev-code-recursion", "Code the recursion"

    order = Given.integer(2, 8)
    x = Given.number(-5, 5)

    def draw(self, rng: Dice) -> dict:
        size = rng.choice([0.2, 0.3, 0.4, 0.6, 0.8, 1.2, 1.5, 2, 2.5])
        return {"order": rng.integer(3, 5), "x": rng.choice([1, -1]) * size}

    def statement(self) -> str:
        return (
            "Write a function `chebyshev_polynomial(N, x)` that returns $C_N(x)$ for any whole "
            r"$N \ge 0$ and any real number $x$, inside $[-1, 1]$ or outside. Use the recursion "
            "that gives each polynomial from the two before it, and no library's Chebyshev "
            f"function. For example, `chebyshev_polynomial({self.order}, {self.x:g})` gives "
            f"${number(float(chebyshev_value(self.order, self.x)), 7)}$."
        )

    def _tests(self) -> Function:
        points = [0.0, 0.15 + abs(self.x) / 8, -1.0, 1.1 + abs(self.x) / 4, -1.75]
        inputs = [(N, x) for N in (0, 1, 2, 3, 6, 13) for x in points]
        return Function("chebyshev_polynomial(N, x)", Number(tolerance=1e-6, absolute=1e-9), inputs)

    @part(_tests, "your code", marks=3)
    def polynomial(self) -> Callable:
        return chebyshev_polynomial

    @mistake("Chebyshev polynomials")
    def earlier_term_added(self) -> dict:
        r"""You added $C_{n-1}$. The recursion comes from $\cos(n+1)\theta + \cos(n-1)\theta =
        2\cos\theta\cos n\theta$, so that term is subtracted."""
        return {"polynomial": partial(_recurred, sign=1)}

    @mistake("Chebyshev polynomials")
    def factor_two_lost(self) -> dict:
        """Your recursion multiplies $C_n$ by $x$. It must be by $2x$."""
        return {"polynomial": partial(_recurred, weight=1)}

    @mistake("Chebyshev polynomials")
    def started_from_two_x(self) -> dict:
        r"""You started from $C_1 = 2x$, which gives the polynomials of the second kind. Here
        $C_1(x) = \cos(\cos^{-1}x)$."""
        return {"polynomial": partial(_recurred, start=2)}

    @mistake("Chebyshev polynomials")
    def one_step_too_many(self) -> dict:
        """Your function returns $C_{N+1}$. Either the loop runs once too often, or you return the
        later of the two values that it keeps."""
        return {"polynomial": lambda N, x: chebyshev_polynomial(N + 1, x)}

    @mistake("Chebyshev polynomials")
    def order_zero_missed(self) -> dict:
        """Your function is right from $N = 1$ up, but returns $C_1$ when it is asked for $C_0$."""
        return {"polynomial": lambda N, x: chebyshev_polynomial(max(N, 1), x)}

    @mistake("Chebyshev polynomials")
    def cosine_form_only(self) -> dict:
        r"""$\cos(N\cos^{-1}x)$ works only for $\lvert x\rvert \le 1$, and the whole stopband lies
        outside that. The recursion holds for every $x$."""
        return {"polynomial": lambda N, x: cos(N * acos(x))}

    def hints(self) -> list[str]:
        return [
            r"Start from $C_n(\cos\theta) = \cos n\theta$. What are $C_0$ and $C_1$?",
            f"The recursion is ${_RECURSION}$, so you need to keep only the latest two values.",
            "Begin with `current, following = 1, x`, and move both on by one order, `N` times. "
            "Python can assign the two at once.",
        ]

    def solution(self) -> list[Step]:
        C = [float(chebyshev_value(n, self.x)) for n in range(self.order + 1)]
        rows = [
            rf"C_{{{n}}} &= 2 \cdot {factor(self.x)} \cdot {factor(C[n - 1], 7)} - "
            f"{factor(C[n - 2], 7)} = {number(C[n], 7)}"
            for n in range(2, self.order + 1)
        ]
        return [
            Step(
                "Keep two neighbouring values, starting with $C_0$ and $C_1$, and move them on $N$ "
                "times. The earlier one is then $C_N$, so $N = 0$ needs no case of its own.",
                rf"C_0(x) = 1, \qquad C_1(x) = x, \qquad {_RECURSION}",
            ),
            Step(f"Trace the example, with $x = {number(self.x)}$.", worked=aligned(rows)),
        ]
