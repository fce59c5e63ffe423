"""An assignment's questions as they were at release, and how a handout carries them."""

from __future__ import annotations

import base64
import json
import zlib
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

from course._errors import CourseError
from course.homework._identity import pick

if TYPE_CHECKING:
    from course.marking import Mark
    from course.problems import Problem

HANDOUT_VERSION = 1
FREE_TEXT = "free-text"
TEXT_PART = "text"
_LINE_LENGTH = 100


@dataclass(frozen=True)
class Variant:
    """One problem of a question's pool.

    Attributes
    ----------
    statement : Markdown.
    png, alt : the figure in base 64 and its description; empty if there is none.
    forms : each part's expected form, which says nothing of its key.
    data : what `hw.data` returns.
    numbers : what the kind makes the problem from; None where students may not have it.
    """

    statement: str
    png: str = ""
    alt: str = ""
    forms: dict[str, Any] = field(default_factory=dict)
    data: dict[str, Any] = field(default_factory=dict)
    numbers: dict[str, Any] | None = None

    @property
    def figure(self) -> bytes | None:
        """The figure as a PNG file."""
        return base64.b64decode(self.png) if self.png else None


@dataclass(frozen=True)
class Question:
    """A question and its pool. `kind` is empty in a handout that cannot mark it."""

    name: str
    title: str
    points: float
    kind: str
    parts: tuple[str, ...]
    variants: tuple[Variant, ...]

    @property
    def free_text(self) -> bool:
        """Whether the answer is prose, which the instructor marks."""
        return self.kind == FREE_TEXT

    def variant(self, assignment: str, student_id: str) -> Variant:
        """Return the variant that an id picks."""
        return self.variants[pick(assignment, self.name, student_id, len(self.variants))]

    def scale(self, mark: Mark) -> float:
        """Return the points that a `Mark` earns."""
        return mark.score / mark.max_score * self.points

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Any:
        """Undo `dataclasses.asdict`."""
        variants = tuple(Variant(**variant) for variant in stored["variants"])
        return cls(**{**stored, "parts": tuple(stored["parts"]), "variants": variants})


@dataclass(frozen=True)
class Handout:
    """All that students are given. `practice` allows hints, solutions and fresh numbers."""

    name: str
    tag: str
    practice: bool
    questions: tuple[Question, ...]


def freeze(problem: Problem) -> Variant:
    """Return what is kept of a problem."""
    png = base64.b64encode(problem.figure or b"").decode()
    alt = problem.figure_alt if png else ""
    return Variant(problem.statement, png, alt, problem.forms, problem.data, problem.numbers)


def answer_call(question: Question, values: Mapping[str, str] | None = None) -> str:
    """Return the source of a question's `hw.answer` call; parts without a value get `...`."""
    parts = [f"{part}={(values or {}).get(part, '...')}" for part in question.parts]
    arguments = [f'"{question.name}"', *parts]
    call = f"hw.answer({', '.join(arguments)})"
    if len(call) <= _LINE_LENGTH:
        return call
    return "hw.answer(\n" + "".join(f"    {argument},\n" for argument in arguments) + ")"


def pack(handout: Handout) -> str:
    """Return the handout as one line of ASCII: the version, a colon, and compressed JSON."""
    text = json.dumps(asdict(handout), separators=(",", ":"))
    return f"{HANDOUT_VERSION}:{base64.b64encode(zlib.compress(text.encode(), 9)).decode()}"


def unpack(packed: str) -> Handout:
    """Undo `pack`."""
    version, _, body = packed.partition(":")
    if version.isdecimal() and int(version) > HANDOUT_VERSION:
        raise CourseError(
            f"This handout has format {version}, and your copy of the course reads up to "
            f"{HANDOUT_VERSION}. Install the version that your instructor uses, and restart the "
            "kernel."
        )
    try:
        stored = json.loads(zlib.decompress(base64.b64decode(body)))
        questions = tuple(map(Question.from_json, stored["questions"]))
        return Handout(**{**stored, "questions": questions})
    except (ValueError, KeyError, TypeError, zlib.error):
        raise CourseError(
            "The set-up cell has been changed, so the questions cannot be read. Undo the change, "
            "or copy that cell from a fresh copy of the handout. Your answers are safe."
        ) from None
