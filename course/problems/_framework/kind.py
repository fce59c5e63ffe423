"""The base of every exercise kind."""

from __future__ import annotations

import sys
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, ClassVar

from course._errors import CourseError
from course.dsp.steps import Step
from course.marking import Answer, Mistake
from course.marking._keys import Target
from course.problems._framework import variants
from course.problems._framework.dice import Dice
from course.problems._framework.given import Given
from course.problems._framework.members import Part, Quantity, WrongSolver
from course.problems._framework.problem import Problem

if TYPE_CHECKING:
    from course.plots._picture import Picture


class Kind:
    """A family of problems. A subclass is the kind; an instance is one working of one problem.

    A subclass declares its `Given` numbers, each `@part` and each `@mistake`, and writes `draw`,
    `statement`, `hints` and `solution`. One without a `name` of its own is a base for others.

    Attributes
    ----------
    name, title : such as "butterworth-order" and "Order and cutoff".
    topic : the lesson's stem; by default the `TOPIC` of the kind's module or package.
    conceptual : True for a kind with fewer than 30 variants.
    invites : the solvers that it asks for, such as "design_iir", which grading then does not flag.
    parts, mistakes, givens : what the kind declares, by name.

    Examples
    --------
    >>> from course.marking import Number
    >>> from course.problems import mistake, part
    >>> class Nyquist(Kind):
    ...     name, title = "nyquist", "The Nyquist frequency"
    ...     fs = Given.number(1)
    ...     def draw(self, rng):
    ...         return {"fs": 1000 * rng.integer(4, 48)}
    ...     def statement(self):
    ...         return f"A signal is sampled at {self.fs} Hz."
    ...     @part(Number("Hz"), "the Nyquist frequency")
    ...     def limit(self):
    ...         return self.fs / 2
    ...     @mistake()
    ...     def not_halved(self):
    ...         "Each cycle needs two samples."
    ...         return {"limit": self.fs}
    >>> Nyquist.problem({"fs": 8000}).mark(limit="8 kHz").mistakes
    ['not-halved']
    """

    name: ClassVar[str] = ""
    title: ClassVar[str] = ""
    topic: ClassVar[str] = ""
    conceptual: ClassVar[bool] = False
    invites: ClassVar[tuple[str, ...]] = ()
    givens: ClassVar[Mapping[str, Given]] = {}
    parts: ClassVar[Mapping[str, Part]] = {}
    mistakes: ClassVar[Mapping[str, Mistake]] = {}
    _solvers: ClassVar[Mapping[str, WrongSolver]] = {}

    # What an author writes.

    def draw(self, rng: Dice) -> Mapping[str, Any]:
        """Return a value for each `Given`, as plain JSON."""
        raise CourseError(f"The kind {self.name} needs a method draw(self, rng).")

    def check(self) -> None:
        """Raise `CourseError` if the numbers, each allowed alone, make no problem together."""

    def vet(self) -> bool:
        """Say whether drawn numbers are pleasant to work by hand, and off any rounding edge."""
        return True

    def statement(self) -> str:
        """Return the problem in Markdown. The list of parts, with forms and units, is added."""
        raise CourseError(f"The kind {self.name} needs a method statement(self).")

    def hints(self) -> Sequence[str]:
        """Return Markdown hints, from a nudge to the first step."""
        return ()

    def solution(self) -> Sequence[Step]:
        """Return the worked solution: `Steps`, or a list of `Step`."""
        return ()

    def figure(self) -> Picture | None:
        """Return a picture from `course.plots.figure`, if the problem needs one."""
        return None

    def data(self) -> Mapping[str, Any]:
        """Return any JSON that the student may fetch, such as a signal's samples."""
        return {}

    # What others call.

    @classmethod
    def problem(cls, numbers: Mapping[str, Any]) -> Problem:
        """Return the problem with exactly these numbers, or raise `CourseError` saying why not."""
        return variants.posed(cls, numbers)

    @classmethod
    def variant(cls, seed: int | str = 0, given: Mapping[str, Any] | None = None) -> Problem:
        """Return the vetted problem that `seed` picks. `given` fixes some or all of its numbers."""
        return next(variants.variants(cls, seed, given))

    @classmethod
    def pool(
        cls, size: int, seed: int | str = 0, given: Mapping[str, Any] | None = None
    ) -> list[dict[str, Any]]:
        """Return the numbers of `size` different vetted problems, or of all if there are fewer."""
        found = zip(range(size), variants.variants(cls, seed, given), strict=False)
        return [problem.numbers for _, problem in found]

    # How a working goes.

    def __init__(
        self,
        numbers: Mapping[str, Any],
        replaced: Mapping[str, Any] = MappingProxyType({}),
        carried: Mapping[str, Any] = MappingProxyType({}),
        right: Kind | None = None,
    ) -> None:
        """Start a working in which a mistake `replaced` values, or the student `carried` some."""
        self._right = right or self
        self._keys = {name: key for name, key in replaced.items() if name in self.parts}
        self._answers: dict[str, Answer] = {}
        self._targets: dict[str, Target] = {}
        others = {name: value for name, value in replaced.items() if name not in self.parts}
        self.__dict__.update({**numbers, **others, **carried})

    def _answer(self, part: str) -> Answer:
        """Return a part's answer type, which no mistake changes."""
        right = self._right
        if part not in right._answers:
            answer = self.parts[part].answer
            right._answers[part] = answer if isinstance(answer, Answer) else answer(right)
        return right._answers[part]

    def _target(self, part: str) -> Target:
        if part not in self._targets:
            key = self._keys[part] if part in self._keys else self.parts[part].solve(self)
            self._targets[part] = Target(self._answer(part), key)
        return self._targets[part]

    def __init_subclass__(cls) -> None:
        members = _members(cls)
        cls.topic = cls.topic or _topic(cls.__module__)
        cls.title = vars(cls).get("title") or cls.name
        cls.givens = MappingProxyType({n: m for n, m in members.items() if isinstance(m, Given)})
        cls.parts = MappingProxyType({n: m for n, m in members.items() if isinstance(m, Part)})
        cls._solvers = {
            member.name or name.replace("_", "-"): member
            for name, member in members.items()
            if isinstance(member, WrongSolver)
        }
        cls.mistakes = MappingProxyType(
            {
                name: Mistake(name, wrong.explanation, wrong.lesson or cls.topic, wrong.section)
                for name, wrong in cls._solvers.items()
            }
        )
        if vars(cls).get("name") and not cls.parts:
            raise CourseError(f"The kind {cls.name} asks for nothing. Give it at least one @part.")


def _members(kind: type) -> dict[str, Any]:
    """Return what a kind and its bases declare, in order. A redeclared part keeps its place."""
    members: dict[str, Any] = {}
    for base in reversed(kind.__mro__):
        for name, member in vars(base).items():
            if isinstance(member, Given | Quantity | WrongSolver) and hasattr(Kind, name):
                raise CourseError(f"{kind.__name__} cannot use the name {name}: Kind needs it.")
            if not isinstance(members.get(name), Part):
                members.pop(name, None)
            members[name] = member
    return members


def _topic(module: str) -> str:
    while module:
        if topic := getattr(sys.modules.get(module), "TOPIC", ""):
            return topic
        module = module.rpartition(".")[0]
    return ""
