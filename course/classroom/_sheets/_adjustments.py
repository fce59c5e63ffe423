"""What the overrides sheet says about each student."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property
from pathlib import Path
from typing import Any

from course._errors import CourseError
from course.classroom._sheets._values import fold, unpadded


@dataclass(frozen=True)
class Adjustments:
    """What the sheet says about one student. The comment under "" is on the whole assignment."""

    marks: Mapping[str, float] = field(default_factory=dict)
    comments: Mapping[str, str] = field(default_factory=dict)
    extension: datetime | timedelta | None = None
    waived: bool = False
    submitted: datetime | None = None

    def due(self, due: datetime | None) -> datetime | None:
        """Return this student's deadline. A time with no zone is in that of the class's."""
        if due is None or self.extension is None:
            return due
        if isinstance(self.extension, timedelta):
            return due + self.extension
        return self.extension.replace(tzinfo=self.extension.tzinfo or due.tzinfo)


@dataclass(frozen=True)
class Entry:
    """One row."""

    line: int
    student_id: str
    file: str
    question: str
    comment: str
    values: Mapping[str, Any]  # a mark under its question's name, "extension", "submitted"


@dataclass(frozen=True)
class Overrides:
    """The rows that say something."""

    path: Path | None = None
    entries: tuple[Entry, ...] = ()

    def of(self, *ids: str) -> Adjustments:
        """Gather the rows of the student who has these ids. A file's name serves as an id."""
        keys = {key for i in ids for key in (fold(i), unpadded(fold(i)))}
        entries = sorted(
            (e for key in keys for e in self._by_id.get(key, ())), key=lambda e: e.line
        )
        values: dict[str, Any] = {}
        lines: dict[str, int] = {}
        comments: dict[str, list[str]] = defaultdict(list)
        for entry in entries:
            for name, value in entry.values.items():
                if values.setdefault(name, value) != value:
                    raise self._error(
                        entry,
                        f"line {lines[name]} says otherwise about {name}. Keep one.",
                    )
                lines.setdefault(name, entry.line)
            if entry.comment and entry.comment not in comments[entry.question]:
                comments[entry.question].append(entry.comment)
        extension, submitted = values.pop("extension", None), values.pop("submitted", None)
        waived = extension == "waived"
        joined = {question: "\n".join(texts) for question, texts in comments.items()}
        return Adjustments(values, joined, None if waived else extension, waived, submitted)

    def owner(self, file: str) -> str | None:
        """Return the id that the instructor has written beside this file."""
        return self._owners[file].student_id if file in self._owners else None

    def check(self, ids: Iterable[str], files: Iterable[str]) -> None:
        """Refuse a row that would have no effect, or that could be for either of two students."""
        known, known_files = defaultdict(set), set(files)
        for key in map(fold, ids):
            known[key].add(key)
            known[unpadded(key)].add(key)
        for entry in self.entries:
            fits = known.get(fold(entry.student_id), set())
            if entry.file and entry.file not in known_files:
                problem = f"no submission is called {entry.file!r}. Copy the name from grades.csv."
            elif not entry.file and not fits:
                problem = (
                    f"nobody in the class has the id {entry.student_id!r}. Copy it from grades.csv."
                )
            elif len(fits) > 1:
                problem = (
                    f"{entry.student_id} could be {' or '.join(sorted(fits))}. "
                    "Leave student_id blank, and name the student's file instead."
                )
            else:
                continue
            raise self._error(entry, problem)

    @cached_property
    def _by_id(self) -> dict[str, list[Entry]]:
        index = defaultdict(list)
        for entry in self.entries:
            index[fold(entry.student_id or entry.file)].append(entry)
        return dict(index)

    @cached_property
    def _owners(self) -> dict[str, Entry]:
        return {entry.file: entry for entry in self.entries if entry.file and entry.student_id}

    def refuse_conflicts(self) -> None:
        """Refuse two rows that contradict each other."""
        for entry in self.entries:
            other = self._owners.get(entry.file, entry)
            if entry.student_id and fold(other.student_id) != fold(entry.student_id):
                raise self._error(
                    entry, f"line {other.line} gives this file to somebody else. Keep one."
                )
        for key in self._by_id:
            self.of(key)

    def _error(self, entry: Entry, message: str) -> CourseError:
        return CourseError(f"{self.path}, line {entry.line}: {message}")
