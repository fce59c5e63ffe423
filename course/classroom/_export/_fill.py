"""Fill in the gradebook that an LMS gave the instructor."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count
from pathlib import Path

from course._errors import CourseError
from course.classroom._collect import origins
from course.classroom._export._column import column_points, find_column, uses_decimal_comma
from course.classroom._export._matching import Match, match
from course.classroom._files import write_new
from course.classroom._manifest import load
from course.classroom._outputs._folder import ResultsFolder
from course.classroom._outputs._grades import Grade, read_grades
from course.classroom._outputs._pages import points
from course.classroom._sheets._layout import find_layout
from course.classroom._sheets._overrides import OVERRIDES, confirmed_files, find_overrides
from course.classroom._sheets._roster import Roster, Student, student_rows
from course.classroom._sheets._sheet import Row, read_sheet
from course.classroom._sheets._values import letters, read_number

_NO_GRADE_YET = {"", "needsgrading", "needsmarking", "inprogress"}
_NOT_TO_BE_GRADED = {"ex", "excused", "exempt", "na"}

#: The lists that an export may print, in order.
_HEADINGS = {
    "awaiting": "Too low for now, because an answer that awaits your mark counts as 0",
    "doubtful": "Held back, because it is not sure whose work it is. To settle it, put the "
    "student_id and the file in a row of overrides.csv, and grade again",
    "unmatched": "Not exported, because they match no row of the gradebook",
    "absent": "In the gradebook, but with no grade to fill in",
    "ungraded": "Left as they were, with nothing graded (--missing-zero gives them 0)",
    "different": "Left as they were, because they have another grade (--replace changes it)",
    "excused": "Left as they were, because they are excused",
    "inferred": "Filled in without a matching id: check these",
}


@dataclass(frozen=True)
class Exported:
    """The file that was written, and everybody whom the instructor should look at."""

    path: Path
    column: str
    filled: int
    factor: float
    lists: Mapping[str, Sequence[str]]
    warnings: Sequence[str]

    def summary(self) -> str:
        """Return plain text for the terminal."""
        scaled = f", multiplied by {self.factor:.4g}" if self.factor != 1 else ""
        grades = "1 grade" if self.filled == 1 else f"{self.filled} grades"
        wrote = f"Wrote {self.path}, with {grades} in {self.column!r}{scaled}."
        # Warnings come last, where a long list cannot push them off the screen.
        return "\n\n".join([wrote + _listed(self.lists), *self.warnings])


def export(
    assignment: Path,
    into: Path,
    out: Path | None = None,
    *,
    graded: Path | None = None,
    column: str | None = None,
    scale: bool | None = None,
    missing_zero: bool = False,
    replace: bool = False,
) -> Exported:
    """Write a copy of the gradebook `into` with the assignment's scores in one column."""
    manifest = load(assignment)
    graded = graded or (assignment if assignment.is_dir() else assignment.parent) / "graded"
    grades = [grade for grade in read_grades(graded) if grade.status != "superseded"]
    sheet = read_sheet(into)
    layout = find_layout(sheet)
    place = find_column(sheet, layout, [manifest.title, manifest.name], column)
    ours = grades[0].max_score if grades else manifest.max_score
    factor = _factor(ours, column_points(layout, place), scale, into)
    rows = list(student_rows(sheet, layout))
    matches = _matches(grades, Roster(tuple(student for _, student in rows), layout.lms), graded)

    plan = _Plan(factor, missing_zero, replace)
    plan.take(matches, rows, place)
    if not any(found.student for found in matches):
        raise CourseError(
            f"Nobody who was graded matches a row of {into}. Check that it is this class's "
            "gradebook, or grade again with a --roster that links the two kinds of id."
            + _listed(plan.lists)
        )
    mark = "," if uses_decimal_comma(layout) else "."
    data = sheet.filled(place, {row: text.replace(".", mark) for row, text in plan.cells.items()})
    path = _write_new(data, into, out)
    warnings = list(_warnings(graded, len(plan.lists.get("awaiting", ())), plan.filled))
    return Exported(path, layout.header.get(place), plan.filled, factor, dict(plan.lists), warnings)


def _warnings(graded: Path, awaiting: int, filled: int) -> Iterator[str]:
    sheet, folder = find_overrides(graded), ResultsFolder(graded)
    if sheet and folder.is_older_than(sheet) and not folder.is_untouched(sheet.name):
        yield (
            f"NOT READY TO UPLOAD: {sheet} was saved after the last grading, so its changes are "
            "not in these grades. Grade again, then export again."
        )
    elif awaiting:
        yield (
            f"NOT READY TO UPLOAD: unmarked answers count as 0 in {awaiting} of {filled} grades. "
            f"Give the marks in {sheet or graded / OVERRIDES}, grade again, then export again."
        )


def _factor(ours: float, theirs: float | None, scale: bool | None, into: Path) -> float:
    if scale and not (theirs and ours):
        raise CourseError(f"{into} does not say what the column is out of. Leave out --scale.")
    if not theirs or not ours or abs(theirs - ours) < 0.005 or scale is False:
        return 1.0
    if scale is None:
        raise CourseError(
            f"The assignment is out of {points(ours)}, but its column in {into} is out of "
            f"{points(theirs)}. Give --scale to convert the scores, or --no-scale to copy them."
        )
    return theirs / ours


def _matches(grades: list[Grade], book: Roster, graded: Path) -> list[Match]:
    aliases, confirmed = ResultsFolder(graded).aliases, confirmed_files(graded)
    origin = origins([grade.file for grade in grades], {})
    matches = [
        match(g, [g.student_id, *aliases.get(g.student_id, [])], origin[g.file], book, confirmed)
        for g in grades
    ]
    claims = Counter(m.student for m in matches if m.grade.status == "graded" and not m.doubt)
    return [
        replace(m, doubt=f"one of several grades for {_who(m.student)}")
        if m.student and claims[m.student] > 1 and m.grade.status == "graded" and not m.doubt
        else m
        for m in matches
    ]


class _Plan:
    """Decides each row: a number for its cell, or a line in one of the lists."""

    def __init__(self, factor: float, missing_zero: bool, replace: bool) -> None:
        self._factor, self._missing_zero, self._replace = factor, missing_zero, replace
        self.cells: dict[Row, str] = {}
        self.lists: dict[str, list[str]] = defaultdict(list)
        self.filled = 0

    def take(self, matches: list[Match], rows: list[tuple[Row, Student]], column: int) -> None:
        credited: dict[Student, Match] = {}
        for found in sorted(matches, key=lambda m: m.grade.status == "graded"):
            if found.doubt:
                self.lists["doubtful"].append(f"{_whose(found.grade)}: {found.doubt}")
            elif found.student is None:
                self.lists["unmatched"].append(_whose(found.grade))
            else:
                credited[found.student] = found
        doubted = {found.student for found in matches if found.doubt}
        for row, student in rows:
            own = credited.get(student)
            if student in doubted and (own is None or own.grade.status != "graded"):
                continue  # listed already, and not to be given 0 as if nothing had come
            if own is None:
                self.lists["absent"].append(_who(student))
            else:
                self._decide(row, row.get(column), _who(student), own)

    def _decide(self, row: Row, old: str, who: str, found: Match) -> None:
        grade = found.grade
        new = points((grade.score or 0) * self._factor)
        same = read_number(old) == float(new)
        if letters(old) in _NOT_TO_BE_GRADED:
            self.lists["excused"].append(f"{who}: {old}")
        elif grade.score is None and not self._missing_zero:
            self.lists["ungraded"].append(f"{who}: {grade.status}")
        elif not (same or self._replace or letters(old) in _NO_GRADE_YET):
            self.lists["different"].append(f"{who}: {old} there, {new} here")
        else:
            self.filled += 1
            if not same:
                self.cells[row] = new
            if grade.awaits_marks:
                self.lists["awaiting"].append(who)
            if found.remark:
                self.lists["inferred"].append(f"{_whose(grade)}: {found.remark}")


def _who(person: Student | Grade) -> str:
    label = person.student_id or "no id"
    return f"{label} ({person.name})" if person.name else label


def _whose(grade: Grade) -> str:
    return f"{_who(grade)}, {grade.file}" if grade.file else _who(grade)


def _listed(lists: Mapping[str, Sequence[str]]) -> str:
    text = ""
    for name, heading in _HEADINGS.items():
        if lists.get(name):
            lines = ("".join(c if c.isprintable() else " " for c in line) for line in lists[name])
            text += f"\n\n{heading}:" + "".join(f"\n  {line}" for line in lines)
    return text


def _write_new(data: bytes, into: Path, out: Path | None) -> Path:
    """Write to `out`, or to the first free name beside the gradebook. Nothing is replaced."""
    if out and out.exists() and out.samefile(into):
        raise CourseError(f"{out} is the gradebook itself, which is kept. Choose another --out.")
    tails = chain(["-filled"], (f"-filled-{n}" for n in count(2)))
    for path in [out] if out else (into.with_stem(into.stem + tail) for tail in tails):
        if write_new(path, data):
            return path
    raise CourseError(f"{out} exists already. Delete it, or choose another --out.")
