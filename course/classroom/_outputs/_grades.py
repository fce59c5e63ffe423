"""grades.csv."""

from __future__ import annotations

import csv
import io
import re
from dataclasses import dataclass
from pathlib import Path

from course._errors import CourseError
from course.classroom._results import IDENTITY, ClassResults, Flag, StudentResult
from course.classroom._sheets._sheet import as_text, read_sheet
from course.classroom._sheets._values import points_text, read_number

GRADES = "grades.csv"
COLUMNS = ("student_id", "name", "status", "score", "max_score", "flags", "file")
FLAG_SEPARATOR = "; "
AWAITING = "awaiting-mark"


def grades_csv(results: ClassResults) -> bytes:
    """Return the sheet in UTF-8, with no byte-order mark to spoil its first header."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow([*COLUMNS, *(question.name for question in results.questions)])
    for student in results.students:
        scores = {work.name: points_text(work.score) for work in student.questions}
        flags = (f"{f.code}: {f.detail}" if f.detail else f.code for f in _flags(student))
        writer.writerow(
            [
                as_text(student.student_id),
                as_text(student.name),
                student.status,
                "" if student.score is None else points_text(student.score),
                points_text(results.max_score),
                as_text(" ".join(FLAG_SEPARATOR.join(flags).split()).replace(".; ", "; ")),
                as_text(student.file),
                *(scores.get(question.name, "") for question in results.questions),
            ]
        )
    return text.getvalue().encode("utf-8", errors="replace")


def all_flags(student: StudentResult) -> list[Flag]:
    """Return the student's flags, with the cause of an unreadable file among them."""
    told = student.status != "unreadable" or any(student.cause in f.detail for f in student.flags)
    return [*student.flags] if told else [Flag("unreadable", student.cause), *student.flags]


def _flags(student: StudentResult) -> list[Flag]:
    flags = [flag for flag in all_flags(student) if flag.code != AWAITING]
    waiting = [work.name for work in student.questions if work.awaiting_mark]
    return [*flags, Flag(AWAITING, ", ".join(waiting))] if waiting else flags


@dataclass(frozen=True)
class Grade:
    """A row of grades.csv, read back."""

    student_id: str
    name: str
    status: str
    score: float | None
    max_score: float
    flags: str
    file: str

    @property
    def doubts(self) -> set[str]:
        """The codes of the flags that leave it open whose work this is."""
        return set(re.findall(f"(?:^|{FLAG_SEPARATOR})({IDENTITY}[a-z-]*)", self.flags))

    @property
    def why_doubted(self) -> str:
        """Those flags in words, without the cure that each of them repeats."""
        pattern = f"(?:^|{FLAG_SEPARATOR})({IDENTITY}.*?)(?= To settle it|{FLAG_SEPARATOR}|$)"
        return " ".join(re.findall(pattern, self.flags))

    @property
    def awaits_marks(self) -> bool:
        """Whether the score still lacks a manual mark."""
        return re.search(f"(^|{FLAG_SEPARATOR}){AWAITING}", self.flags) is not None


def read_grades(folder: Path) -> list[Grade]:
    """Read grades.csv, even if a spreadsheet has saved it since."""
    if not (folder / GRADES).is_file():
        raise CourseError(
            f"There is no {GRADES} in {folder}. Run `course grade` first; "
            "if you gave it --out, name that folder with --graded."
        )
    sheet = read_sheet(folder / GRADES)
    header, *rows = sheet.rows
    if lacking := [column for column in COLUMNS if column not in header.cells]:
        raise sheet.error(header, f"there is no column {lacking[0]}. Run `course grade` again.")
    grades = []
    for row in rows:
        student_id, name, status, score, most, flags, file = (
            row.get(header.cells.index(column)) for column in COLUMNS
        )
        points, max_score = read_number(score), read_number(most)
        if max_score is None or (points is None and (score or status == "graded")):
            raise sheet.error(row, "a score is not a number. Run `course grade` again.")
        grades.append(Grade(student_id, name, status, points, max_score, flags, file))
    return grades
