"""Keys that admit more than one answer, and a key joined to its answer type."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

from course.marking._answer import Answer


class Key:
    """The right answers to a part: some examples, and perhaps a rule that admits others.

    The first example is the one that is shown, and that later parts build on.
    """

    #: Whether whatever resembles an example is right, without asking the rule.
    by_example = True

    def __init__(self, *examples: Any, note: str = "") -> None:
        self.examples = examples
        self.note = note

    def admits(self, answer: Answer, value: Any, slack: float) -> bool:
        """Say whether the rule makes `value` right."""
        return False

    def advise(self, value: Any) -> str:
        """Return what the rule can say about a wrong value."""
        return ""

    def remark(self, value: Any) -> str:
        """Return what to say about a right value that is not the first example."""
        return self.note

    def describes(self, value: Any) -> bool:
        """Say whether `value` is as good as an example, though it matches none."""
        return False


class Either(Key):
    """Several answers are right. `note` is shown with any but the first.

    >>> Either(0.5, 0.05, note="You scaled by $T$, as SciPy does.").examples
    (0.5, 0.05)
    """


class Between(Key):
    """Any number from `low` to `high` is right.

    `below` and `above` say what goes wrong outside the range. If a wrong earlier answer leaves
    `low` above `high`, only those two values follow from it.

    >>> Between(0.70, 0.77, below="The passband loses too much.").examples
    (0.7, 0.77)
    """

    def __init__(self, low: float, high: float, *, below: str = "", above: str = "") -> None:
        super().__init__(low, high)
        self._below, self._above = below, above

    def admits(self, answer: Answer, value: Any, slack: float) -> bool:
        low, high = self.examples
        return not isinstance(value, complex) and bool(low <= value <= high)

    def advise(self, value: Any) -> str:
        if isinstance(value, complex):
            return ""
        return self._below if value < self.examples[0] else self._above


class Passes(Key):
    """Any answer is right in which `test` finds no fault; `example` is one.

    `test` takes the value that the answer type has read. It returns None, or Markdown that says
    what is wrong.

    >>> even = Passes(2, lambda n: "That is odd." if n % 2 else None)
    >>> even.advise(3)
    'That is odd.'
    """

    by_example = False

    def __init__(self, example: Any, test: Callable[[Any], str | None]) -> None:
        super().__init__(example)
        self._test = test

    def admits(self, answer: Answer, value: Any, slack: float) -> bool:
        return not self._test(value)

    def advise(self, value: Any) -> str:
        return self._test(value) or ""


class Symptom(Key):
    """What a mistake returns if it shows in too many answers to list; `example` is one.

    `test` takes the value that the answer type has read, and says whether it shows the mistake.

    >>> Symptom(-1, lambda n: n < 0).describes(-7)
    True
    """

    def __init__(self, example: Any, test: Callable[[Any], bool]) -> None:
        super().__init__(example)
        self._test = test

    def describes(self, value: Any) -> bool:
        return bool(self._test(value))


class Target:
    """What one part should be: a key, read by its answer type."""

    def __init__(self, answer: Answer, key: Any) -> None:
        self.answer = answer
        self.key = key if isinstance(key, Key) else Key(key)

    @cached_property
    def values(self) -> list[Any]:
        """The key's examples, as the answer type reads them."""
        return [self.answer.value_of(example) for example in self.key.examples]

    @property
    def value(self) -> Any:
        """The example that is shown."""
        return self.values[0]

    def resembles(self, value: Any, slack: float = 1.0) -> bool:
        """Say whether `value` is one of the examples."""
        return self.key.describes(value) or any(
            self.answer.matches(value, example, slack) for example in self.values
        )

    def accepts(self, value: Any, slack: float = 1.0) -> bool:
        """Say whether `value` is right."""
        if self.key.by_example and self.resembles(value, slack):
            return True
        return self.key.admits(self.answer, value, slack)

    def remark(self, value: Any) -> str:
        """Return the key's note, if a right value follows the other convention."""
        usual = not self.key.note or self.answer.matches(value, self.value)
        return "" if usual else self.key.remark(value)

    def advise(self, value: Any) -> str:
        """Return something useful about a wrong value."""
        return self.key.advise(value) or self.answer.advise(value, self.value)
