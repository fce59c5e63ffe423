"""A worked solution, as a teaching assistant would write it on the board."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any, overload

from course.dsp.steps._display import Typeset


@dataclass(frozen=True)
class Step(Typeset):
    """One step: what to do, the general formula, and the formula with this problem's numbers.

    Attributes
    ----------
    sentence : Markdown, with any mathematics between dollar signs.
    formula, worked : LaTeX, without dollar signs. Either may be empty.
    values : the unrounded quantities that the step arrives at, by name.
    """

    sentence: str
    formula: str = ""
    worked: str = ""
    values: Mapping[str, Any] = field(default_factory=dict, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", MappingProxyType(dict(self.values)))

    def markdown(self) -> str:
        """Return the sentence, then each formula as displayed mathematics."""
        displayed = [f"$$\n{latex}\n$$" for latex in (self.formula, self.worked) if latex]
        return "\n\n".join([self.sentence, *displayed])


class Steps(Typeset, Sequence[Step]):
    r"""A numbered list of steps. Slices keep their numbers, and `+` joins two solutions.

    >>> steps = Steps([Step("Halve it.", r"y = \frac{x}{2}", r"y = \frac{1 + 5}{2} = 3")])
    >>> print(steps)
    Step 1. Halve it.
        y = x/2
        y = (1 + 5)/2 = 3
    """

    def __init__(self, steps: Iterable[Step], title: str = "", *, first: int = 1) -> None:
        self._steps = tuple(steps)
        self._title = title
        self._first = first

    @property
    def title(self) -> str:
        """The problem that is being solved, in Markdown; may be empty."""
        return self._title

    @property
    def values(self) -> dict[str, Any]:
        """Every step's unrounded quantities, by name. A later step overrides an earlier one."""
        return {name: value for step in self._steps for name, value in step.values.items()}

    def markdown(self) -> str:
        """Return the title and the numbered steps."""
        numbered = [
            f"**Step {number}.** {step.markdown()}"
            for number, step in enumerate(self._steps, self._first)
        ]
        return "\n\n".join(filter(None, [self._title, *numbered]))

    @overload
    def __getitem__(self, index: int) -> Step: ...
    @overload
    def __getitem__(self, index: slice) -> Steps: ...
    def __getitem__(self, index: int | slice) -> Step | Steps:
        if isinstance(index, slice):
            start = index.indices(len(self))[0]
            title = self._title if start == 0 else ""
            return Steps(self._steps[index], title, first=self._first + start)
        return self._steps[index]

    def __len__(self) -> int:
        return len(self._steps)

    def __add__(self, other: Iterable[Step]) -> Steps:
        return Steps([*self._steps, *other], self._title, first=self._first)

    def __repr__(self) -> str:
        return str(self)
