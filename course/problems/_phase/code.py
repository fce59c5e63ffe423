"""The classifier, in code."""

from collections.abc import Callable

import numpy as np

from course.dsp.steps import Step
from course.marking import Choice, Function
from course.problems import Dice, mistake, part
from course.problems._phase.taps import III_FOR_IV, OTHER_PARITY, FromTaps, mirrored_taps

_PROBES = [
    [2], [1, 1], [1, -1], [1, 2], [1, 3, 1], [1, 0, -1], [1, 3, -1], [1, 2, 3, 1], [1, 2, -2, 1],
    [2, 0, 0, -2], [1, 2, 0, 2, -1], [3, 1, 4, -1, -3], [0.1 + 0.2, 1, 0.3], [0.1 + 0.2, -0.3],
    [1e-12, 2e-12, 3e-12], [1e-12, -1e-12], [1, 2, 2.001, 1],
]  # fmt: skip


def phase_type(h: np.ndarray) -> int | None:
    h = np.asarray(h, dtype=float)
    allowed = 1e-9 * np.max(np.abs(h))
    odd = len(h) % 2 == 1
    if np.max(np.abs(h - h[::-1])) <= allowed:
        return 1 if odd else 2
    if np.max(np.abs(h + h[::-1])) <= allowed:
        return 3 if odd else 4
    return None


def _judged_by(same: Callable[[np.ndarray, np.ndarray], bool]) -> dict:
    """Return a classifier that compares the taps with their mirror image in a faulty way."""

    def classify(h: np.ndarray) -> int | None:
        signs = ((1, 1), (3, -1))
        return next((t + 1 - len(h) % 2 for t, sign in signs if same(h, sign * h[::-1])), None)

    return {"classify": classify}


def _close(one: np.ndarray, other: np.ndarray) -> bool:
    return bool(np.allclose(one, other, rtol=1e-9, atol=0))


def _renumbered(types: dict[int, int]) -> dict:
    return {"classify": lambda h: types.get(phase_type(h) or 0)}


class CodeClassifier(FromTaps):
    name, title = "linear-phase-code", "Code the classifier"

    shown_as = None

    def draw(self, rng: Dice) -> dict:
        return {"taps": mirrored_taps(rng, rng.integer(4, 7))}

    def statement(self) -> str:
        return (
            "Write a function `phase_type(h)` that returns the linear-phase type of an FIR filter, "
            "1 to 4, or `None` if it has none. `h` is a NumPy array of one or more real taps, and "
            "neither end is zero. Computed taps carry rounding error, so count two values as equal "
            "if they differ by no more than $10^{-9}$ times the size of the largest tap. For "
            f"example, `phase_type(np.array({self.taps}))` is `{self.found.type}`."
        )

    def _tests(self) -> Function:
        h = np.array(self.taps, dtype=float)
        own = [
            np.convolve(h, factor) for factor in ([1, 1], [1, -1], [1, 0, -1], [1, 2, 1], [1, 2])
        ]
        inputs = [(np.array(taps, dtype=float),) for taps in (*_PROBES, *own)]
        return Function("phase_type(h)", Choice([1, 2, 3, 4, None]), inputs)

    @part(_tests, "your code", marks=3)
    def classify(self) -> Callable:
        return phase_type

    @mistake("The four types")
    def types_iii_and_iv_swapped(self) -> dict:
        """Your function swaps the two antisymmetric types. They come in the same order of length
        as the symmetric ones."""
        return _renumbered(III_FOR_IV)

    @mistake("The four types")
    def order_for_length(self) -> dict:
        """Your function has odd and even the wrong way round. The types go by the length,
        `len(h)`, not by the order."""
        return _renumbered(OTHER_PARITY)

    @mistake("The four types")
    def centre_tap_unchecked(self) -> dict:
        """Your function skips the centre tap. It is its own mirror image, so antisymmetry asks
        something of it too."""
        return _judged_by(lambda h, mirror: _close(h[: len(h) // 2], mirror[: len(h) // 2]))

    @mistake("The four types")
    def only_the_ends_compared(self) -> dict:
        """Your function decides from the first and last taps. Every pair must obey the same
        rule."""
        return _judged_by(lambda h, mirror: _close(h[0], mirror[0]))

    @mistake("The four types")
    def exact_comparison(self) -> dict:
        """Your function compares taps exactly, so rounding error hides their symmetry. In floating
        point, `0.1 + 0.2 == 0.3` is false."""
        return _judged_by(np.array_equal)

    @mistake("The four types")
    def fixed_tolerance(self) -> dict:
        """Your tolerance is a fixed amount, as in `np.allclose`, so very small taps all look
        equal. Scaling a filter does not change its type: scale the tolerance with the taps."""
        return _judged_by(np.allclose)

    def hints(self) -> list[str]:
        return [
            "There are two questions to ask: how the taps mirror each other, and how many there "
            "are.",
            "`h[::-1]` is the mirror image. Symmetric taps make `h - h[::-1]` zero, and "
            "antisymmetric taps make `h + h[::-1]` zero.",
            "Start with `allowed = 1e-9 * np.max(np.abs(h))`, and compare "
            "`np.max(np.abs(h - h[::-1]))` with it.",
        ]

    def solution(self) -> list[Step]:
        plan = Step(
            "Compare the whole array with its reverse, and then with minus its reverse. That "
            "compares the centre tap with itself, so an antisymmetric filter's must be zero with "
            "no case of its own. Then let the length choose between the two types. In the example:"
        )
        return [plan, *self._steps("type")]
