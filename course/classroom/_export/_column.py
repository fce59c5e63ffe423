"""Which column of a gradebook is this assignment's, and how many points the LMS gives it."""

from __future__ import annotations

import re
from collections.abc import Sequence

from course._errors import CourseError
from course.classroom._sheets._layout import Layout
from course.classroom._sheets._sheet import Sheet
from course.classroom._sheets._values import fold, letters, read_number

#: What each LMS appends to an assignment's title to make a header.
_SUFFIXES = {
    "canvas": re.compile(r"\s*\(\d+\)$"),
    "blackboard": re.compile(r"\s*(\[[^\[\]]*\])?\s*\|\d+$"),
    "brightspace": re.compile(r"\s+Points Grade\s*(<.*>)?$", re.I),
}
_GRADE_HEADERS = ("grade", "score", "mark", "bewertung", "calificacion", "valutazione", "cijfer")
_POINTS_IN_HEADER = re.compile(r"(?:\[[^\[\]:]*:\D*|MaxPoints:\s*)(\d+(?:[.,]\d+)?)")


def find_column(sheet: Sheet, layout: Layout, titles: Sequence[str], wanted: str | None) -> int:
    """Return the column that `wanted` names, or else the one whose header fits a title."""
    headers, suffix = layout.header.cells, _SUFFIXES.get(layout.lms)
    identifying = {*layout.ids, *layout.names, layout.lms_id}
    labels = {
        column: _words(suffix.sub("", header) if suffix else header)
        for column, header in enumerate(headers)
        if header and column not in identifying
    }
    assignments = [
        column
        for column, label in labels.items()
        if not suffix or (suffix.search(headers[column]) and label[-1:] != ["total"])
    ]
    if wanted is not None:
        attempts = [
            [c for c in labels if fold(headers[c]) == fold(wanted)],
            [c for c in labels if labels[c] == _words(wanted)],
            [c for c in assignments if _holds(_words(headers[c]), _words(wanted))],
        ]
    else:
        ours = [_words(part) for title in titles for part in (title, title.partition(":")[0])]
        attempts = [
            [c for c in assignments if labels[c] in ours],
            [c for c in assignments if any(_holds(labels[c], title) for title in ours)],
            assignments if suffix else [c for c in labels if letters(headers[c]) in _GRADE_HEADERS],
        ]
    found = next(filter(None, attempts), [])
    if len(found) == 1:
        return found[0]
    choices = "".join(f"\n  {headers[column]}" for column in found or assignments or labels)
    raise CourseError(
        f"{sheet.path} has {'several columns that fit' if found else 'no column of grades for'} "
        f"{wanted or titles[0]!r}. Create the assignment in the LMS before you download the "
        f"gradebook, or choose with --column from:{choices or ' (none)'}"
    )


def _words(title: str) -> list[str]:
    """Return a title's words and numbers, so that "Homework 03" and "hw3" agree."""
    words = re.findall(r"[^\W\d_]+|\d+", fold(title))
    return ["hw" if word == "homework" else word.lstrip("0") for word in words]


def _holds(words: list[str], part: list[str]) -> bool:
    return bool(part) and any(words[i : i + len(part)] == part for i in range(len(words)))


def column_points(layout: Layout, column: int) -> float | None:
    """Return what the LMS marks the column out of, if the file says."""
    if stated := _POINTS_IN_HEADER.findall(layout.header.get(column)):
        return read_number(stated[-1])
    if layout.lms == "canvas":
        # Its own rows come first and have no ID. Only "Points Possible" holds numbers.
        own = (row.get(column) for row in layout.body if not row.get(layout.lms_id))
        return next(filter(None, map(read_number, own)), None)
    if layout.lms == "moodle" and layout.body:
        maximum = layout.column("maximumgrade")
        return read_number(layout.body[0].get(column + 1 if maximum is None else maximum))
    return None


def uses_decimal_comma(layout: Layout) -> bool:
    """Whether the gradebook writes 7,5."""
    cells = (cell for row in layout.body for cell in row.cells)
    marks = [found[1] for cell in cells if (found := re.fullmatch(r"\d+([.,])\d\d?", cell))]
    return marks.count(",") > marks.count(".")
