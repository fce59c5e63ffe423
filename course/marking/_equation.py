"""An answer that is a difference equation."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from course._errors import CourseError
from course.dsp.filters import DigitalFilter
from course.dsp.formulas import _tree, parse
from course.marking._answer import refuse
from course.marking._filters import Digital, causal_filter, typed_sum
from course.marking._rational import Rational, from_tree
from course.marking._record import capture, restore

_SAMPLE = re.compile(r"([xy])\s*[\[(]\s*n\s*(?:([-+−–])\s*(\d{1,3})\s*)?[\])]", re.IGNORECASE)


@dataclass(frozen=True)
class DifferenceEquation(Digital):
    """An equation in x[n-k] and y[n-k], arranged and scaled in any way.

    Its value is a `DigitalFilter`; the key may be one too.

    >>> H = DifferenceEquation().value_of("2y[n+1] - y[n] = 4x[n]")
    >>> DifferenceEquation().write(H)
    'y[n] = 0.5 y[n-1] + 2 x[n-1]'
    """

    def expected(self) -> str:
        return 'an equation in quotes, such as `"y[n] = 0.9 y[n-1] + x[n] - 7 x[n-2]"`'

    def value_of(self, answer: Any) -> DigitalFilter:
        given = restore(capture(answer))
        return self.read(given) if isinstance(given, str) else super().read(given)

    def read(self, given: Any) -> DigitalFilter:
        if not isinstance(given, str):
            raise refuse(given)
        sides = given.replace("==", "=").split("=")
        if len(sides) != 2:
            raise CourseError("It needs exactly one equals sign.")
        difference = _transformed(*sides)
        inputs, outputs, neither, both = (
            from_tree(difference, "z", {"x": x, "y": y})
            for x, y in ((1, 0), (0, 1), (0, 0), (2, 3))
        )
        if len(neither.b) or not np.isclose(both(1.3), 2 * inputs(1.3) + 3 * outputs(1.3)):
            raise CourseError("Each term must be a number times one sample of x or y.")
        if not (len(inputs.b) and len(outputs.b)):
            raise CourseError("It needs terms in both x and y.")
        return causal_filter(Rational.of(-1) * inputs * outputs**-1)

    def advise(self, value: DigitalFilter, key: DigitalFilter) -> str:
        for letter, mine, right in (("y", value.a, key.a), ("x", value.b, key.b)):
            if not self._alike(Rational.of(mine), Rational.of(right)):
                return f"With $y[n]$ alone on the left, check the terms in ${letter}$."
        return ""

    def write(self, value: DigitalFilter) -> str:
        outputs = [f"y[n-{k}]" for k in range(1, len(value.a))]
        inputs = [f"x[n-{k}]" if k else "x[n]" for k in range(len(value.b))]
        return f"y[n] = {typed_sum(np.append(-value.a[1:], value.b), outputs + inputs)}"


def _transformed(left: str, right: str) -> _tree.Node:
    """Return the z-transform of the left side minus the right, with x and y for X and Y."""

    def term(sample: re.Match[str]) -> str:
        sign = "" if sample[2] == "+" else "-"
        return f" ({sample[1].lower()}*z^({sign}{sample[3] or 0}))"

    if re.search(r"[xyznXYZ]", _SAMPLE.sub("", f"{left} {right}").replace("exp", "")):
        raise CourseError("Write each sample with its index, as in x[n] or y[n-1].")
    formula = parse(f"({_SAMPLE.sub(term, left)}) - ({_SAMPLE.sub(term, right)})")
    if others := sorted(formula.letters - {"x", "y", "z"}):
        raise CourseError(f"It uses {', '.join(others)}, where a number should stand.")
    return formula._root
