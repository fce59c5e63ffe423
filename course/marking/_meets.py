"""Keys for designs: any filter that meets a specification, and the factor T."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from course.dsp.filters import DigitalFilter, Spec
from course.marking._answer import Answer
from course.marking._keys import Either, Key

_FACTOR_T = (
    "You follow the other convention for the factor $T$. Textbooks sample $h[n] = h_a(nT)$, and "
    "SciPy and MATLAB take $h[n] = T\\,h_a(nT)$. Either earns the marks."
)


def either_T(H: DigitalFilter, T: float) -> Either:
    """Return the key that takes an impulse-invariant `H`, with h[n] = h_a(nT), or T times it.

    >>> either_T(DigitalFilter([1], [1, -0.5]), T=0.1).examples[1].b
    array([0.1])
    """
    return Either(H, DigitalFilter(T * H.b, H.a), note=_FACTOR_T)


class Meets(Key):
    """Any filter that meets `spec` is right; `example` is one. For a `Digital` or `Analog` part.

    A wrong answer is told which band fails and by how much, and is drawn on the mask.

    Parameters
    ----------
    max_order : the highest order allowed, if there is a limit.
    test : a further demand. It takes the filter, and returns None or what is wrong.
    tolerance_db : how far a band may be missed.
    by_hand : whether `example` with rounded coefficients is right, even if rounding spoils it.

    Examples
    --------
    >>> from course.marking import Analog
    >>> spec = Spec(1, 10, ripple_db=3.1, attenuation_db=20, analog=True)
    >>> print(Meets(spec, "1/(s + 1)").advise(Analog().value_of("2/(s + 2)")))
    The specification is **not met**: ... the stopband is missed by $5.85$ dB.
    """

    def __init__(
        self,
        spec: Spec,
        example: Any,
        *,
        max_order: int | None = None,
        test: Callable[[Any], str | None] | None = None,
        tolerance_db: float = 0.02,
        by_hand: bool = True,
    ) -> None:
        super().__init__(example)
        self.spec, self.by_example = spec, by_hand
        self._max_order, self._test, self._tolerance_db = max_order, test, tolerance_db

    def admits(self, answer: Answer, value: Any, slack: float) -> bool:
        return not self._fault(value, slack)

    def advise(self, value: Any) -> str:
        return self._fault(value, 1.0)

    def _fault(self, H: Any, slack: float) -> str:
        if self._max_order is not None and H.order > self._max_order:
            return f"Its order, {H.order}, is higher than this problem allows."
        if not H.is_real:
            return "Its coefficients must be real."
        if fault := self._test and self._test(H):
            return fault
        check = self.spec.check(H, tolerance_db=slack * self._tolerance_db)
        return "" if check.met else check.verdict
