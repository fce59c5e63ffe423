"""The instructor's own sheet: manual marks, comments, extensions, and whose a file is."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from course._errors import CourseError
from course.classroom._results import ClassResults, Question
from course.classroom._sheets._adjustments import Entry, Overrides
from course.classroom._sheets._layout import ID_HEADERS
from course.classroom._sheets._sheet import Row, Sheet, as_text, read_sheet
from course.classroom._sheets._values import (
    fold,
    letters,
    points_text,
    read_id,
    read_number,
    read_time,
)

FORMAT = 1
OVERRIDES = "overrides.csv"
_COLUMNS = [
    "student_id", "name", "question", "mark", "out_of", "comment", "extension", "submitted",
    "file", "answer", "notes",
]  # fmt: skip
_MEANINGS = {
    **{letters(column): column for column in _COLUMNS},
    **dict.fromkeys([*ID_HEADERS, "student", "email"], "student_id"),
    **dict.fromkeys(["marks", "score", "points", "grade"], "mark"),
    **dict.fromkeys(["comments", "feedback"], "comment"),
    **dict.fromkeys(["due", "duedate", "deadline"], "extension"),
}
_LENGTH = re.compile(r"\+?(\d{1,4}(?:[.,]\d+)?) ?(w|d|h|min)(?:eeks?|ays?|ours?|rs?|utes?|s)?")
_UNITS = {"w": "weeks", "d": "days", "h": "hours", "min": "minutes"}
_WAIVED = ("waive", "waived", "nopenalty")
_ANSWER_SHOWN = 4000


def find_overrides(out: Path) -> Path | None:
    """Return the sheet in a results folder, whichever form the instructor saved it in."""
    suffixes = (".csv", ".xlsx", ".tsv", ".txt", ".xls", ".ods")
    found = [path for s in suffixes if (path := (out / OVERRIDES).with_suffix(s)).exists()]
    if len(found) > 1:  # "Save as" leaves the blank sheet behind
        found = [path for path in found if not _is_blank(read_sheet(path))] or found[:1]
    if len(found) > 1:
        raise CourseError(
            f"{found[0]} and {found[1].name} both hold overrides. Put them all in one of the two, "
            "and move the other away."
        )
    return found[0] if found else None


def confirmed_files(out: Path) -> set[str]:
    """Return the submissions whose owner the instructor has written down."""
    path = find_overrides(out)
    records = _records(read_sheet(path)) if path else ()
    return {cells["file"] for _, cells in records if cells["student_id"] and cells["file"]}


def _is_blank(sheet: Sheet) -> bool:
    return not any(map(_says_something, (cells for _, cells in _records(sheet))))


def read_overrides(path: Path | None, questions: Sequence[Question]) -> Overrides:
    """Read the sheet, refusing the first bad row with its line and the cause."""
    if path is None:
        return Overrides()
    sheet, entries = read_sheet(Path(path)), []
    for row, cells in _records(sheet):
        try:
            if _says_something(cells):
                entries.append(_entry(row.line, cells, questions))
        except CourseError as error:
            raise sheet.error(row, str(error)) from None
    overrides = Overrides(sheet.path, tuple(entries))
    overrides.refuse_conflicts()
    return overrides


def _records(sheet: Sheet) -> Iterable[tuple[Row, dict[str, str]]]:
    header = max(sheet.rows[:30], key=lambda row: sum(letters(c) in _MEANINGS for c in row.cells))
    columns: dict[str, int] = {}
    for column, cell in enumerate(header.cells):
        version = re.fullmatch(r"format(\d{1,9})", letters(cell))
        if version and int(version[1]) > FORMAT:
            raise sheet.error(
                header,
                f"the sheet is in {cell}, newer than this version reads. Upgrade the package.",
            )
        meaning = _MEANINGS.get(letters(cell))
        if meaning and columns.setdefault(meaning, column) != column:
            raise sheet.error(header, f"two columns give the {meaning}. Keep one.")
    if "student_id" not in columns:
        raise CourseError(f"{sheet.path} has no header. It should read {','.join(_COLUMNS)}.")
    for row in sheet.rows[sheet.rows.index(header) + 1 :]:
        for column, cell in enumerate(row.cells):
            own = letters(header.get(column)).startswith("note")
            if cell and column not in columns.values() and not own:
                where = repr(header.get(column)) if header.get(column) else "no header"
                raise sheet.error(
                    row,
                    f"{cell[:40]!r} stands under {where}, and would be ignored. The columns are "
                    f"{', '.join(_COLUMNS)}. Begin the header of a column of your own with 'note', "
                    "and put quotes round a cell that holds a comma.",
                )
        if row.cells != header.cells:
            yield row, {name: row.get(columns.get(name)) for name in _COLUMNS}


def _says_something(cells: dict[str, str]) -> bool:
    changes = (cells[name] for name in ("mark", "comment", "extension", "submitted"))
    return any(changes) or bool(cells["student_id"] and cells["file"])


def _entry(line: int, cells: dict[str, str], questions: Sequence[Question]) -> Entry:
    if not cells["student_id"] and not cells["file"]:
        raise CourseError("the row names no student. Fill in student_id.")
    question = _question(cells["question"], questions) if cells["question"] else None
    values: dict[str, Any] = {}
    if cells["mark"]:
        if question is None:
            raise CourseError("the mark names no question. Fill in question, such as q1.")
        values[question.name] = _mark(cells["mark"], cells["out_of"], question)
    if cells["extension"]:
        values["extension"] = _extension(cells["extension"])
    if cells["submitted"]:
        values["submitted"] = read_time(cells["submitted"])
    name = question.name if question else ""
    return Entry(line, read_id(cells["student_id"]), cells["file"], name, cells["comment"], values)


def _question(cell: str, questions: Sequence[Question]) -> Question:
    name = re.sub(r"^(?:question|q)? ?0*(\d+)(?:[.,]0+)?$", r"q\1", fold(cell))
    for question in questions:
        if question.name == name:
            return question
    names = ", ".join(question.name for question in questions)
    raise CourseError(f"there is no question {cell!r}. The questions are {names}.")


def _mark(cell: str, out_of: str, question: Question) -> float:
    given, slash, whole = (part.strip() for part in cell.partition("/"))
    mark, points = read_number(given.removesuffix("%").strip()), points_text(question.points)
    if mark is None or (slash and read_number(whole) is None):
        raise CourseError(f"the mark {cell!r} is not a number. Give points from 0 to {points}.")
    for stated in filter(None, (whole, out_of)):
        if abs((read_number(stated) or 0) - question.points) > 0.01:
            raise CourseError(
                f"the mark is out of {stated}, but {question.name} is out of {points}. Mend it."
            )
    if given.endswith("%"):
        mark *= question.points / 100
    if not 0 <= mark <= question.points + 1e-4:
        raise CourseError(
            f"the mark {cell} is outside 0 to {points}, the points of {question.name}."
        )
    return min(mark, question.points)


def _extension(cell: str) -> datetime | timedelta | str:
    if letters(cell) in _WAIVED:
        return "waived"
    if length := _LENGTH.fullmatch(fold(cell)):
        return timedelta(**{_UNITS[length[2]]: float(length[1].replace(",", "."))})
    if not re.search(r"\d{5}|\d\D+\d", cell):
        raise CourseError(
            f"the extension {cell!r} is not understood. Write '2 days', '12 hours', "
            "a new deadline such as 2027-02-17 23:59, or 'waived'."
        )
    return read_time(cell)


def blank_overrides(results: ClassResults) -> bytes:
    """Return the sheet to fill in, with a row for each answer that awaits a mark."""
    text = io.StringIO()
    writer = csv.DictWriter(text, [*_COLUMNS, f"format {FORMAT}"])
    writer.writeheader()
    for question, student, answer in results.awaiting_marks():
        row = {
            "student_id": student.student_id,
            "name": student.name,
            "question": question.name,
            "out_of": points_text(question.points),
            "file": "" if student.student_id else student.file,
            "answer": answer[:_ANSWER_SHOWN],
        }
        writer.writerow({column: as_text(cell) for column, cell in row.items()})
    return text.getvalue().encode("utf-8-sig", errors="replace")
