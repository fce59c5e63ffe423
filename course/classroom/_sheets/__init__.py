"""Rosters, gradebooks and the overrides sheet."""

from course.classroom._sheets._adjustments import Adjustments, Overrides
from course.classroom._sheets._overrides import find_overrides, read_overrides
from course.classroom._sheets._roster import Roster, Student, read_roster
from course.classroom._sheets._sheet import encoding_doubt
from course.classroom._sheets._values import fold

__all__ = [
    "Adjustments",
    "Overrides",
    "Roster",
    "Student",
    "encoding_doubt",
    "find_overrides",
    "fold",
    "read_overrides",
    "read_roster",
]
