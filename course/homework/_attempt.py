"""One answer to one question, and what the student is told about it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from course._errors import CourseError
from course.homework._calls import EXTRA
from course.homework._display import points
from course.homework._frozen import Question, Variant
from course.marking._forms import check_form
from course.marking._record import capture, describe

if TYPE_CHECKING:
    from course.marking import Mark
    from course.problems import Problem


@dataclass(frozen=True)
class Attempt:
    """An answer as it was at the call.

    Attributes
    ----------
    variant : the problem that was answered.
    given : a short description of each answered part.
    unreadable : for each part that is not in the expected form, why, in Markdown.
    mark : None when nothing was answered, or when the handout cannot mark.
    """

    variant: Variant
    given: dict[str, str]
    unreadable: dict[str, str]
    mark: Mark | None = None


def problem_of(question: Question, variant: Variant) -> Problem | None:
    """Return the problem with its key, if the handout holds the numbers."""
    if variant.numbers is None:
        return None
    from course.problems import KINDS

    if question.kind not in KINDS:
        raise CourseError(
            f"Your copy of the course is too old to mark {question.name}. Install the version "
            "that your instructor uses, and restart the kernel."
        )
    return KINDS[question.kind].problem(variant.numbers)


def summarise(value: object) -> str:
    """Return a few words by which to tell one answer from another."""
    if isinstance(value, str):
        return value
    return "a function" if callable(value) else describe(capture(value))


def attempt(question: Question, variant: Variant, parts: Mapping[str, object]) -> Attempt:
    """Read the answered parts, and mark them where that is allowed."""
    given = {part: summarise(value) for part, value in parts.items()}
    problem = problem_of(question, variant) if parts else None
    mark = problem.mark(**parts) if problem else None
    faults = {part: _fault(variant, part, value) for part, value in parts.items()}
    return Attempt(variant, given, {part: why for part, why in faults.items() if why}, mark)


def _fault(variant: Variant, part: str, value: object) -> str | None:
    if part in variant.forms:
        return check_form(variant.forms[part], value)
    return None if isinstance(value, str) else 'Write your answer as text, between """ and """.'


def feedback(question: Question, attempt: Attempt) -> str:
    """Return what goes under the answer, in Markdown."""
    if mark := attempt.mark:
        if question.name.endswith(EXTRA) or mark.max_score == question.points:
            return mark.feedback
        earned = f"{round(question.scale(mark), 2):g} of this question's {points(question.points)}"
        return f"{mark.feedback}\n\nThat is {earned}."
    if not attempt.given:
        where = "between the quotes" if question.free_text else "in place of each `...`"
        return f"*Not answered yet. Put your answer {where}, and run the cell again.*"
    lines = [f"- `{part}`: {_part_feedback(part, attempt)}" for part in question.parts]
    lead = "**Not every part can be read.**" if attempt.unreadable else "**Recorded.**"
    return "\n".join([f"{lead} This question is marked after you hand it in.", "", *lines])


def _part_feedback(part: str, attempt: Attempt) -> str:
    if part not in attempt.given:
        return "not answered yet."
    if part in attempt.unreadable:
        return attempt.unreadable[part]
    if part not in attempt.variant.forms:
        words = len(attempt.given[part].split())
        return f"{words} word{'s' * (words != 1)}, for your instructor to read."
    return "readable."


def progress(question: Question, attempt: Attempt | None) -> str:
    """Return how far a question has got, in a few words."""
    if attempt is None or not attempt.given:
        return "not answered"
    notes = [f"`{part}` cannot be read" for part in attempt.unreadable]
    notes += [f"`{part}` not answered" for part in question.parts if part not in attempt.given]
    if notes or not attempt.mark:
        return "; ".join(notes) or "answered"
    return "right" if attempt.mark.score == attempt.mark.max_score else "not right yet"
