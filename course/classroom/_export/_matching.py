"""Which student of the gradebook each grade belongs to."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from course.classroom._collect import Origin
from course.classroom._outputs._grades import Grade
from course.classroom._sheets._roster import Roster, Student, spellings
from course.classroom._sheets._values import letters


@dataclass(frozen=True)
class Match:
    """A grade's student, if any. With a `doubt` it is not credited; a `remark` is only shown."""

    grade: Grade
    student: Student | None
    doubt: str = ""
    remark: str = ""


def match(
    grade: Grade, ids: Sequence[str], origin: Origin, book: Roster, confirmed: Collection[str]
) -> Match:
    """Compare what the notebook says with who uploaded it, unless the instructor has decided."""
    named = {student for i in ids if (student := book.find(i))}
    by_id = next(iter(named)) if len(named) == 1 else None
    uploader = book.uploader(origin)
    if grade.file in confirmed and by_id:
        return Match(grade, by_id)
    if grade.doubts == {"identity-missing"} and uploader and uploader.lms_id == origin.lms_id:
        return Match(grade, uploader, remark=f"uploaded by {uploader.name}")
    if grade.doubts:
        return Match(grade, by_id or uploader, doubt=grade.why_doubted)
    if len(named) > 1:
        return Match(grade, None, doubt="their ids belong to several rows of the gradebook")
    if by_id and uploader and by_id != uploader:
        return Match(grade, uploader, doubt=f"{uploader.name} uploaded it, with this id in it")
    if by_id and not uploader and _is_somebody_else(origin, by_id, book):
        doubt = f"{origin.lms_name or origin.lms_id} uploaded it, and is not in the gradebook"
        return Match(grade, by_id, doubt=doubt)
    if by_id:
        return Match(grade, by_id)
    if uploader:
        by_name = origin.lms != "blackboard" and uploader.lms_id != origin.lms_id
        return Match(grade, uploader, remark=f"taken for {uploader.name}" if by_name else "")
    if book.lms == "canvas" and (student := book.uploader(Origin("canvas", grade.student_id))):
        return Match(grade, student, remark=f"taken for the Canvas ID of {student.name}")
    return Match(grade, None)


def _is_somebody_else(origin: Origin, student: Student, book: Roster) -> bool:
    same_system = origin.lms == book.lms and origin.lms in ("canvas", "blackboard")
    return same_system and letters(origin.lms_name) not in spellings(student.name)
