"""The private record of a release: every pool, and all else that grading needs."""

from __future__ import annotations

import hashlib
import json
from dataclasses import asdict, dataclass, fields
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from course._errors import CourseError
from course.classroom._assignment import Settings
from course.classroom._late import LatePolicy
from course.classroom._own_kinds import find_kind, load_own_kinds
from course.homework import _frozen
from course.homework._frozen import Variant
from course.homework._identity import pick

if TYPE_CHECKING:
    from course.problems import Kind, Problem

MANIFEST = "manifest.json"
MANIFEST_VERSION = 1
_FORMAT = "course-manifest"


@dataclass(frozen=True)
class Question(_frozen.Question):
    """A question, with the settings that its pool was drawn from and any model answer."""

    recipe: dict[str, Any]
    model_answer: str


@dataclass(frozen=True)
class Manifest(Settings):
    """A released assignment.

    Attributes
    ----------
    name : the TOML file's stem, which goes into the choice of each student's variants.
    tag : the name and a fingerprint of the pools; the handout's set-up cell repeats it.
    own_kinds : the source of each of the instructor's Python files, by file name.
    """

    name: str
    tag: str
    own_kinds: dict[str, str]
    questions: tuple[Question, ...]

    @property
    def max_score(self) -> float:
        """The points of all the questions."""
        return sum(question.points for question in self.questions)

    @cached_property
    def digest(self) -> str:
        """A hash that changes whenever anything in the manifest does."""
        return hashlib.sha256(to_text(self).encode()).hexdigest()

    def question(self, name: str) -> Question:
        """Return the question called `name`."""
        return {question.name: question for question in self.questions}[name]

    def kind(self, question: str) -> type[Kind]:
        """Return a question's kind, which may be the instructor's own."""
        return find_kind(self.question(question).kind, self.own)

    def variant(self, question: str, student_id: str) -> Variant:
        """Return what the handout shows to whoever types this id."""
        return self.question(question).variant(self.name, student_id)

    def problem(self, question: str, student_id: str) -> Problem:
        """Return that variant with its key."""
        variants = self.question(question).variants
        index = pick(self.name, question, student_id, len(variants))
        if (question, index) not in self._problems:
            numbers = variants[index].numbers or {}
            self._problems[question, index] = self.kind(question).problem(numbers)
        return self._problems[question, index]

    @cached_property
    def own(self) -> dict[str, type[Kind]]:
        """The instructor's own kinds, by name."""
        return load_own_kinds(self.own_kinds)

    @cached_property
    def _problems(self) -> dict[tuple[str, int], Problem]:
        return {}

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}


def to_text(manifest: Manifest) -> str:
    """Return the content of manifest.json."""
    stored = {"format": _FORMAT, "version": MANIFEST_VERSION, **asdict(manifest)}
    stored["due"] = manifest.due and manifest.due.isoformat()
    return json.dumps(stored, indent=1) + "\n"


def load(path: Path) -> Manifest:
    """Read a release's manifest, given the file or its folder."""
    file = path if path.is_file() and path.suffix == ".json" else path / MANIFEST
    if not file.is_file():
        raise CourseError(_not_a_release(path))
    try:
        stored = json.loads(file.read_bytes())
        if stored.pop("format") != _FORMAT:
            raise KeyError("format")
        if (version := stored.pop("version")) <= MANIFEST_VERSION:
            return _from_json(stored)
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise CourseError(
            f"{file} is damaged, or is not a manifest. Restore it from a backup, or release the "
            "same TOML file into a new folder with the same version of the course."
        ) from None
    raise CourseError(
        f"{file} has format {version}, and this copy of the course reads up to "
        f"{MANIFEST_VERSION}. Install the version that released it, or a newer one."
    )


def _from_json(stored: dict[str, Any]) -> Manifest:
    questions = tuple(map(Question.from_json, stored["questions"]))
    if not questions or not all(q.variants and q.points > 0 for q in questions):
        raise ValueError("an empty question")
    due = stored["due"] and datetime.fromisoformat(stored["due"])
    late = stored["late"] and LatePolicy(**stored["late"])
    return Manifest(**{**stored, "questions": questions, "due": due, "late": late})


def _not_a_release(path: Path) -> str:
    if path.suffix == ".toml":
        return (
            f"{path} only describes the assignment. Give the folder that `course release` made "
            f"from it, such as {path.with_suffix('')}."
        )
    cause = f"has no {MANIFEST}" if path.exists() else "does not exist"
    return f"{path} {cause}. Give the folder that `course release FILE.toml --out DIR` made."
