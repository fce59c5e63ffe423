"""The class list, from a plain sheet or from an LMS's gradebook."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from pathlib import Path

from course._errors import CourseError
from course.classroom._collect import Origin
from course.classroom._sheets._layout import Layout, find_layout, participant
from course.classroom._sheets._sheet import Row, Sheet, read_sheet
from course.classroom._sheets._values import fold, letters, read_id, read_time, unpadded


@dataclass(frozen=True)
class Student:
    """One person on the roster."""

    student_id: str
    name: str
    id_cells: tuple[str, ...] = ()  # one for each column of ids, blank or not
    lms_id: str = ""
    submitted: datetime | None = None

    @property
    def ids(self) -> tuple[str, ...]:
        """Every id that the student might type."""
        return tuple(dict.fromkeys(filter(None, [self.student_id, *self.id_cells])))


@dataclass(frozen=True)
class Roster:
    """The students, and the ways to recognise one. A look-up that fits two of them finds none."""

    students: tuple[Student, ...]
    lms: str = ""

    def find(self, typed_id: str) -> Student | None:
        """Return the student with this id, email address or mailbox name."""
        key = fold(typed_id).removeprefix("#")
        exact = self._by_id.get(key)
        mailbox = self._by_id.get(key.partition("@")[0]) if not self._has_emails else None
        return _only(exact or self._by_short_id.get(unpadded(key)) or mailbox)

    def uploader(self, origin: Origin) -> Student | None:
        """Return the student whom the LMS names in a file's name."""
        if origin.lms == "blackboard" and (student := self.find(origin.lms_id)):
            return student
        if origin.lms and origin.lms == self.lms:
            found = _only(self._by_lms_id.get(origin.lms_id))
            # Moodle numbers its participants afresh for each assignment.
            if found or self.lms != "moodle":
                return found
        return _only(self._by_name.get(letters(origin.lms_name)))

    def similar(self, typed_id: str) -> Student | None:
        """Return the student whose id is about one keystroke away."""
        near = {s for key in _shortened(fold(typed_id)[:64]) for s in self._by_typo.get(key, ())}
        return _only(near)

    def preferring(self, typed_ids: Iterable[str]) -> Roster:
        """Return the roster with `student_id` taken from the column that most students typed."""
        typed = {unpadded(fold(typed_id)) for typed_id in typed_ids} - {""}
        votes = Counter(
            column
            for student in self.students
            for column, cell in enumerate(student.id_cells)
            if unpadded(fold(cell)) in typed
        )
        if not votes:
            return self
        best = max(sorted(votes), key=votes.__getitem__)
        students = [replace(s, student_id=s.id_cells[best] or s.student_id) for s in self.students]
        distinct = len({fold(student.student_id) for student in students}) == len(students)
        return Roster(tuple(students), self.lms) if distinct else self

    def _index(self, keys: Callable[[Student], Iterable[str]]) -> dict[str, set[Student]]:
        index = defaultdict(set)
        for student in self.students:
            for key in filter(None, keys(student)):
                index[key].add(student)
        return dict(index)

    @cached_property
    def _by_id(self) -> dict[str, set[Student]]:
        return self._index(lambda s: map(fold, s.ids))

    @cached_property
    def _by_short_id(self) -> dict[str, set[Student]]:
        return self._index(lambda s: (unpadded(fold(i).partition("@")[0]) for i in s.ids))

    @cached_property
    def _by_lms_id(self) -> dict[str, set[Student]]:
        return self._index(lambda s: [s.lms_id])

    @cached_property
    def _by_name(self) -> dict[str, set[Student]]:
        return self._index(lambda s: spellings(s.name))

    @cached_property
    def _by_typo(self) -> dict[str, set[Student]]:
        return self._index(lambda s: (key for i in s.ids for key in _shortened(fold(i)[:64])))

    @cached_property
    def _has_emails(self) -> bool:
        return any("@" in key for key in self._by_id)


def spellings(name: str) -> set[str]:
    """Return a name's letters with the family name at either end.

    >>> sorted(spellings("Doe, Jane"))
    ['doejane', 'janedoe']
    """
    words = [letters(word) for word in re.split(r"[\s,]+", name)[:12]]
    return {"".join(words[i:] + words[:i]) for i in range(len(words))}


def _shortened(key: str) -> list[str]:
    return [key, *(key[:i] + key[i + 1 :] for i in range(len(key)))]


def _only(students: set[Student] | None) -> Student | None:
    return next(iter(students)) if students and len(students) == 1 else None


def read_roster(path: str | Path) -> Roster:
    """Read a class list. A student who is listed twice, as in two sections, counts once."""
    sheet = read_sheet(Path(path))
    layout = find_layout(sheet)
    first: dict[str, tuple[Row, Student]] = {}
    for row, student in student_rows(sheet, layout):
        earlier, known = first.setdefault(fold(student.student_id), (row, student))
        if letters(known.name) != letters(student.name) or known.lms_id != student.lms_id:
            raise sheet.error(
                row,
                f"the id {student.student_id} is also on line {earlier.line}, for somebody else. "
                "Give each student an id of their own.",
            )
    if not first:
        raise CourseError(f"{path} has a header but no students. Add a row for each.")
    return Roster(tuple(student for _, student in first.values()), layout.lms)


def student_rows(sheet: Sheet, layout: Layout) -> Iterator[tuple[Row, Student]]:
    """Yield the rows that are students, passing over an LMS's own rows and any footnote."""
    submitted = layout.column("lastmodifiedsubmission")
    for row in layout.body:
        name = " ".join(filter(None, map(row.get, layout.names)))
        lms_id = row.get(layout.lms_id)
        if row.cells == layout.header.cells or _is_footnote(row, layout):
            continue
        if layout.lms == "canvas" and (not lms_id or name in ("Student, Test", "Test Student")):
            continue
        if any(row.cells[len(layout.header.cells) :]):
            raise sheet.error(
                row, "the row has more cells than the header. Put quotes round a name with a comma."
            )
        try:
            cells = tuple(read_id(row.get(column)) for column in layout.ids)
            lms_id = participant(lms_id) if layout.lms == "moodle" else read_id(lms_id)
        except CourseError as error:
            raise sheet.error(row, str(error)) from None
        if student_id := next(filter(None, [*cells, lms_id]), ""):
            yield row, Student(student_id, name, cells, lms_id, _time(row.get(submitted)))
        elif name:
            raise sheet.error(row, f"{name} has no id. Type one in, or delete the row.")


def _is_footnote(row: Row, layout: Layout) -> bool:
    first, *others = filter(None, row.cells)
    if letters(first) in ("total", "totals", "average", "pointspossible"):
        return True
    alone = not others and len(layout.header.cells) > 1
    return alone and first == row.get(0) and re.search(r"^# |:|\d \w|\w \d", first) is not None


def _time(cell: str) -> datetime | None:
    try:
        return read_time(cell)
    except CourseError:  # "-" where nothing was handed in
        return None
