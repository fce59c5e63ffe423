"""What grading found: the plain data that grades.csv, the feedback pages and the report show."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

#: A flag whose code starts with this means "we are not sure whose work this is".
#: `course export` holds such a grade back.
IDENTITY = "identity"

_CAPITALS = "Butterworth Chebyshev Hamming Hann Hz Kaiser Nyquist dB DC FIR IIR ROC III IV II H T"
_SPELLINGS = {word.lower(): word for word in _CAPITALS.split()} | {"pi": "π", "2n": "2N"}


@dataclass(frozen=True)
class Flag:
    """Something that the instructor should look at. Students never see flags."""

    code: str  # lower case with hyphens: "several-files", "identity-mismatch"
    detail: str = ""  # one plain sentence


@dataclass(frozen=True)
class NamedMistake:
    """A known mistake that an answer matched."""

    name: str
    explanation: str  # Markdown
    lesson: str = ""  # the lesson's stem, such as "03_butterworth"
    section: str = ""  # a heading in that lesson

    @property
    def title(self) -> str:
        """The name in words.

        >>> NamedMistake("dc-and-nyquist-swapped", "").title, NamedMistake("wrong-roc", "").title
        ('DC and Nyquist swapped', 'Wrong ROC')
        """
        words = " ".join(_SPELLINGS.get(word, word) for word in re.split("[-_]", self.name))
        return re.sub(r"^[a-z](?![A-Z])", lambda first: first[0].upper(), words)


@dataclass(frozen=True)
class PartResult:
    """One part of a question."""

    name: str
    status: str  # right, follow_through, wrong, unanswered, unreadable, timed_out or written
    answer: str = ""  # what the student gave, as plain text
    score: float | None = None
    max_score: float | None = None


@dataclass(frozen=True)
class Question:
    """A question of the assignment, as the whole class has it."""

    name: str  # "q1"
    title: str
    points: float
    manual: bool = False  # free text, which the instructor marks


@dataclass(frozen=True)
class QuestionResult:
    """One student's work on one question."""

    name: str
    score: float  # in the assignment's points, with any manual mark applied
    statement: str = ""  # Markdown, with this student's numbers
    parts: tuple[PartResult, ...] = ()
    feedback: str = ""  # Markdown, written by the course
    mistakes: tuple[NamedMistake, ...] = ()
    figure: bytes | None = None  # PNG that belongs to the statement
    feedback_figure: bytes | None = None  # PNG that belongs to the feedback
    solution: str = ""  # Markdown; empty unless the instructor releases worked solutions
    overridden: bool = False  # the score is the instructor's
    awaiting_mark: bool = False  # free text that nobody has marked yet
    comment: str = ""  # the instructor's, plain text


@dataclass(frozen=True)
class FailedCell:
    """A cell that raised or was stopped."""

    number: int  # counted from 1 among the notebook's code cells
    cause: str  # plain text: "ZeroDivisionError: division by zero"
    source: str = ""


@dataclass(frozen=True)
class StudentResult:
    """One row of grades.csv."""

    student_id: str  # empty when nobody can be named
    name: str
    status: str  # graded, unreadable, missing or superseded
    score: float | None = None  # after any late penalty; None leaves the cell blank
    questions: tuple[QuestionResult, ...] = ()
    flags: tuple[Flag, ...] = ()
    file: str = ""  # Submission.file
    cause: str = ""  # why it was not graded; the student sees this
    failed_cells: tuple[FailedCell, ...] = ()
    submitted: datetime | None = None
    lateness: str = ""  # a sentence for the student; empty when on time
    penalty: float = 0.0  # points that lateness cost
    comment: str = ""  # the instructor's, plain text
    aliases: tuple[str, ...] = ()  # the student's other ids on the roster, for export


@dataclass(frozen=True)
class ClassResults:
    """Everything that one run of `course grade` found."""

    title: str
    questions: tuple[Question, ...]
    students: tuple[StudentResult, ...]  # in the order of grades.csv
    confinement: str = ""  # plain sentences: how student code was confined, or that it was not
    confined: bool = True
    notes: tuple[str, ...] = ()  # anything else that the report should say, plain text
    lesson_url: str = ""  # the web book's address, or a pattern with {lesson} in it

    @property
    def max_score(self) -> float:
        """The points of the whole assignment."""
        return sum(question.points for question in self.questions)

    def awaiting_marks(self) -> Iterator[tuple[Question, StudentResult, str]]:
        """Yield each free-text answer that nobody has marked, one question after another."""
        for question in self.questions:
            for student in self.students:
                for work in student.questions:
                    waits = work.awaiting_mark and student.status != "superseded"
                    if waits and work.name == question.name:
                        yield question, student, "\n".join(part.answer for part in work.parts)
