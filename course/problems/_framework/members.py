"""The decorators with which a kind declares its quantities, parts and mistakes."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from course._errors import CourseError
from course.marking import Answer


class Quantity:
    """A value in the working. It is computed once, unless a mistake has replaced it."""

    def __init__(self, solve: Callable[[Any], Any]) -> None:
        self.solve = solve
        self.__doc__ = solve.__doc__

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, working: Any, owner: type | None = None) -> Any:
        if working is None:
            return self
        value = working.__dict__[self.name] = self._value(working)
        return value

    def _value(self, working: Any) -> Any:
        return self.solve(working)


class Part(Quantity):
    """A value that the student is asked for, and that their own answer can replace."""

    def __init__(
        self,
        solve: Callable[[Any], Any],
        answer: Answer | Callable[[Any], Answer],
        label: str | Callable[[Any], str],
        marks: float,
    ) -> None:
        super().__init__(solve)
        self.answer, self.label, self.marks = answer, label, marks

    def _value(self, working: Any) -> Any:
        return working._target(self.name).value


@dataclass(frozen=True)
class WrongSolver:
    """A mistake's method, with what the decorator was told."""

    solve: Callable[[Any], Mapping[str, Any] | None]
    explanation: str
    section: str
    lesson: str | None
    name: str | None


def quantity(solve: Callable[[Any], Any]) -> Any:
    """Declare an intermediate value, read as `self.name`, which a mistake may replace."""
    return Quantity(solve)


def part(
    answer: Answer | Callable[[Any], Answer], label: str | Callable[[Any], str], *, marks: float = 1
) -> Callable[[Callable[[Any], Any]], Any]:
    """Declare something that the student is asked for. The method returns its key.

    Parts are marked in the order of their declaration. A method that reads an earlier part, as
    `self.name`, is run again on the student's own value: that is all that follow-through needs.

    Parameters
    ----------
    answer : the answer type, or a function of the problem that returns it.
    label : Markdown such as "the order $N$", or a function of the problem that returns it.
    marks : what the part is worth.
    """
    if isinstance(answer, type):
        raise CourseError(f"A part needs an answer type with its brackets: {answer.__name__}().")
    if not marks > 0:
        raise CourseError(f"A part must be worth more than 0 marks, not {marks}.")
    return lambda solve: Part(solve, answer, label, marks)


def mistake(
    section: str = "", *, lesson: str | None = None, name: str | None = None
) -> Callable[[Callable[[Any], Mapping[str, Any] | None]], Any]:
    """Declare a known mistake. The method's docstring is what the student is told.

    The method returns `{name: wrong value}` for any givens, quantities or parts, and the rest of
    the working flows on from those. It returns None where the mistake cannot be made.

    Parameters
    ----------
    section : the heading of the lesson's section that teaches the point.
    lesson : that lesson's stem, if it is not the kind's own topic.
    name : by default the method's, with hyphens.
    """
    if not isinstance(section, str):
        raise CourseError("Write @mistake() with its brackets, and any section's heading inside.")

    def declare(solve: Callable[[Any], Mapping[str, Any] | None]) -> WrongSolver:
        explanation = " ".join((inspect.getdoc(solve) or "").split())
        if not explanation:
            raise CourseError(f"Give the mistake {solve.__name__} a docstring that explains it.")
        return WrongSolver(solve, explanation, section, lesson, name)

    return declare
