"""Direct form II, in code."""

from collections.abc import Callable

import numpy as np

from course.dsp.steps import Step, Steps
from course.dsp.steps._latex import number
from course.dsp.structures import realize
from course.marking import Function, Vector
from course.problems import Dice, mistake, part
from course.problems._structure.system import (
    REAL_POLES,
    FromCoefficients,
    displayed,
    feedback_negated,
    multiplied,
)

_IMPULSE = [1, 0, 0, 0]


def direct2(b: np.ndarray, a: np.ndarray, x: np.ndarray) -> np.ndarray:
    b, a = np.divide(b, a[0]), np.divide(a, a[0])
    w = np.zeros(max(len(b), len(a)))  # w[k] holds w[n-k]
    y = np.zeros(len(x))
    for n in range(len(x)):
        w[0] = x[n] - np.dot(a[1:], w[1 : len(a)])
        y[n] = np.dot(b, w[: len(b)])
        w = np.roll(w, 1)
    return y


def _smeared(b: np.ndarray, a: np.ndarray, x: np.ndarray) -> np.ndarray:
    """Return the output if every delay is given w[n-1], as shifting from the top does."""

    def merged(p: np.ndarray) -> np.ndarray:
        return np.array([p[0], p[1:].sum()])

    return direct2(merged(b), merged(a), x)


class CodeDirectForm(FromCoefficients):
    name, title = "structure-code-direct2", "Code direct form II"

    def draw(self, rng: Dice) -> dict:
        p, q = rng.sample(REAL_POLES, 2)
        return {"b": rng.sample([1, 2, 3, -1, -2], 2), "a": multiplied([1, -p], [1, -q])}

    def statement(self) -> str:
        example = r",\ ".join(number(y, 4) for y in self.system.impulse_response(len(_IMPULSE)))
        b, a = (f"[{', '.join(f'{c:g}' for c in p)}]" for p in (self.b, self.a))
        return (
            "Write a function `direct2(b, a, x)` that passes the samples `x` through a filter in "
            "direct form II, starting from rest, and returns one output for each input. All three "
            "are NumPy arrays, perhaps of integers. `b` and `a` ascend in powers of $z^{-1}$; they "
            "may differ in length, and `a[0]` need not be 1. Use one line of delays, and no "
            f"library's filtering function. For example, with `b` = `{b}`, `a` = `{a}` and "
            f"`x` = `{_IMPULSE}`, it returns{displayed(example)}"
        )

    def _tests(self) -> Function:
        ramp = [1.0, 2.0, -1.0, 3.0, 0.0, -2.0, 1.5]
        cases = [
            ([3.0], [1.0], [2.0]),
            ([1.0], [1.0, -0.5], [1.0, 0.0, 0.0]),
            ([1.0, 2.0], [1.0], [1.0, 0.0, 3.0]),
            ([1.0, 1.0], [2.0, 1.0], [1.0, 1.0, 1.0]),
            ([1.0], [1.0, 0.25], [3, 0, 1, 0]),
            ([0.0, 1.0, 2.0, 3.0], [1.0, 0.5], [1.0, 2.0]),
            ([0.0, 1.0, 2.0, 3.0], [1.0, 0.5], ramp),
            (self.b, self.a, ramp),
            (np.convolve(self.b, [2, 0, 1]), np.convolve(self.a, [4, -1]), ramp),
        ]
        inputs = [tuple(map(np.array, case)) for case in cases]
        return Function("direct2(b, a, x)", Vector(tolerance=1e-4), inputs, own_filtering=True)

    @part(_tests, "your code", marks=3)
    def output(self) -> Callable:
        return direct2

    @mistake("Direct forms")
    def feedback_sign(self) -> dict:
        """Your function adds the feedback terms. The $a_k$ are the denominator's coefficients, so
        they change sign as they cross to the right-hand side."""
        return {"output": lambda b, a, x: direct2(b, feedback_negated(a), x)}

    @mistake("Direct forms")
    def leading_coefficient_ignored(self) -> dict:
        """Your function takes `a[0]` to be 1. Divide both `b` and `a` by it first."""
        return {"output": lambda b, a, x: direct2(b, np.append(1, a[1:]), x)}

    @mistake("Direct forms")
    def only_a_normalised(self) -> dict:
        """Your function divides `a` by `a[0]`, but not `b`, which changes the gain. If you divide
        both, check that `a[0]` has not become 1 by the time you reach `b`."""
        return {"output": lambda b, a, x: direct2(b, a / a[0], x)}

    @mistake("Direct forms")
    def delays_shifted_from_the_top(self) -> dict:
        """Your function copies the newest value down the whole line of delays. Move the oldest
        first, or shift them all at once."""
        return {"output": _smeared}

    @mistake("Direct forms")
    def integer_output(self) -> dict:
        """Your outputs lose their fractions when `x` holds integers. `np.zeros_like(x)` copies the
        type of `x`; `np.zeros(len(x))` holds floats."""
        return {"output": lambda b, a, x: direct2(b, a, x).astype(x.dtype)}

    def hints(self) -> list[str]:
        return [
            "For each sample: find the new $w[n]$, then the output, then move the delays along.",
            r"With $a_0 = 1$, $w[n] = x[n] - \sum_{k \ge 1} a_k\,w[n-k]$ and "
            r"$y[n] = \sum_{k \ge 0} b_k\,w[n-k]$.",
            "Divide `b` and `a` by `a[0]`. Then start with `w = np.zeros(max(len(b), len(a)))`, "
            "and let `w[k]` hold $w[n-k]$.",
        ]

    def solution(self) -> Steps:
        plan = Step(
            "Keep the line of delays in one array. For each sample, work out the first equation, "
            "then the second, and only then shift the array by one place. `np.roll` moves the "
            "oldest value to the top, where the next $w[n]$ overwrites it."
        )
        return Steps([*realize(self.system, "direct2").steps[:-1], plan])
