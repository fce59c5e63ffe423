"""An answer that is a function, marked on inputs that the student has not seen."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from course._errors import CourseError
from course.marking._answer import Answer, code, reason, refuse
from course.marking._calls import decode_input, encode_input
from course.marking._record import describe, restore


@dataclass(frozen=True)
class Outcome:
    """What one call came to: a value, or Markdown saying why there is none."""

    value: Any = None
    shown: str = ""
    fault: str = ""


@dataclass(frozen=True)
class Behaviour:
    """A function's outcome on each test input; for a key, the function too."""

    outcomes: tuple[Outcome, ...]
    function: Callable[..., Any] | None = None


@dataclass(frozen=True)
class Function(Answer):
    """A Python function. The key is a function too.

    Parameters
    ----------
    signature : such as "poles(N, cutoff)".
    returns : the answer type of its result.
    inputs : a tuple of arguments for each call: numbers, text, lists and NumPy arrays. They are
        tried smallest first, and are no part of the form.
    own_filtering : fail a function that leaves its filtering to SciPy or to `course`.

    Examples
    --------
    >>> from course.marking import Integer
    >>> double = Function("double(n)", Integer(), [(5,), (0,), (2,)])
    >>> from course.marking._record import capture
    >>> square = double.read(capture(lambda n: n * n, double.probes))
    >>> double.advise(square, double.value_of(lambda n: 2 * n))
    'It passes 2 of the 3 tests. The smallest that fails is `double(5)`: it returned `25`. ...'
    """

    signature: str
    returns: Answer
    inputs: Any = field(default=(), repr=False)
    own_filtering: bool = False

    @cached_property
    def probes(self) -> list[list[Any]]:
        """The inputs as JSON, smallest first."""
        return [encode_input(arguments) for arguments in sorted(self.inputs, key=_size)]

    def expected(self) -> str:
        return f"the name of a function `{self.signature}`, without brackets"

    def form(self) -> dict[str, Any]:
        return {"type": "Function", "signature": self.signature}

    def read(self, given: Any) -> Behaviour:
        if not (isinstance(given, dict) and given["type"] == "calls"):
            raise refuse(given)
        if len(given["results"]) != len(self.probes):
            raise CourseError("It was not called on this problem's test inputs.")
        if self.own_filtering and "borrowed" in given:
            name = code(str(given["borrowed"])[:40])
            fault = f"it leaves the work to a library's {name}. Write the loop yourself."
            return Behaviour((Outcome(fault=fault),) * len(self.probes))
        return Behaviour(tuple(self._outcome(result) for result in given["results"]))

    def _outcome(self, result: dict[str, Any]) -> Outcome:
        if result["type"] == "raised":
            return Outcome(fault=f"it raised {code(str(result['error'])[:200])}.")
        shown = code(describe(result))
        try:
            return Outcome(self.returns.read(restore(result)), shown)
        except CourseError as error:
            return Outcome(fault=f"it returned {shown}, which cannot be read. {reason(error)}")

    def value_of(self, answer: Any) -> Behaviour:
        # An author's function is trusted, so it runs at full speed and without a limit.
        outcomes = []
        for arguments in self.probes:
            try:
                with np.errstate(all="ignore"):
                    result = answer(*decode_input(arguments))
                outcomes.append(Outcome(self.returns.value_of(result)))
            except Exception as error:
                outcomes.append(Outcome(fault=f"it raised {code(repr(error))}."))
        return Behaviour(tuple(outcomes), answer)

    def _failures(self, value: Behaviour, key: Behaviour, slack: float) -> list[int]:
        def agree(one: Outcome, other: Outcome) -> bool:
            if one.fault or other.fault:
                return bool(one.fault and other.fault)
            return self.returns.matches(one.value, other.value, slack)

        pairs = enumerate(zip(value.outcomes, key.outcomes, strict=True))
        return [k for k, (one, other) in pairs if not agree(one, other)]

    def matches(self, value: Behaviour, key: Behaviour, slack: float = 1.0) -> bool:
        works = any(not outcome.fault for outcome in value.outcomes)
        return works and not self._failures(value, key, slack)

    def advise(self, value: Behaviour, key: Behaviour) -> str:
        failures = self._failures(value, key, 1.0)
        first, total = failures[0], len(self.probes)
        outcome = value.outcomes[first]
        result = outcome.fault or (
            f"it returned {outcome.shown}. "
            + self.returns.advise(outcome.value, key.outcomes[first].value)
        )
        call = f"{self.signature.partition('(')[0]}({_arguments(self.probes[first])})"
        return (
            f"It passes {total - len(failures)} of the {total} tests. "
            f"The smallest that fails is {code(call)}: {result}"
        ).strip()

    def plausible(self, value: Behaviour, key: Behaviour) -> bool:
        return False

    def write(self, value: Behaviour) -> Any:
        return value.function


def _size(arguments: tuple[Any, ...]) -> tuple[int, list[float]]:
    """Order inputs by how many numbers they hold, then by the numbers' sizes."""
    arrays = [np.ravel(argument) for argument in arguments]
    sizes = [float(abs(x)) for array in arrays if array.dtype.kind in "iufc" for x in array]
    return len(sizes), sizes


def _arguments(probe: list[Any]) -> str:
    return ", ".join(
        f"np.array({value.tolist()})" if isinstance(value, np.ndarray) else repr(value)
        for value in decode_input(probe)
    )
