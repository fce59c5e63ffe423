"""Write everything that `course grade` leaves in its results folder."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from course._errors import CourseError
from course.classroom._outputs._folder import KEPT, ResultsFolder
from course.classroom._outputs._grades import GRADES, grades_csv
from course.classroom._outputs._lessons import LESSONS
from course.classroom._outputs._pages import (
    FEEDBACK,
    REPORT,
    feedback_page,
    page_names,
    report_pages,
)
from course.classroom._results import ClassResults
from course.classroom._sheets._overrides import OVERRIDES, blank_overrides, find_overrides


def check_out(out: Path) -> None:
    """Refuse a folder in which the results would take the place of somebody's own files."""
    for path in (*out.parents, out, out / FEEDBACK, out / LESSONS):
        if path.exists() and not path.is_dir():
            raise CourseError(f"{path} is a file, where a folder is needed. Choose another --out.")
    folder = ResultsFolder(out)
    for name in (GRADES, REPORT):
        if folder.is_foreign(name):
            raise CourseError(
                f"{out / name} was not written by `course grade`, so it is left alone. "
                "Move it away, or choose another folder with --out."
            )


def own_files(out: Path) -> list[Path]:
    """Return what grading has put in `out`, which may be the very folder of the submissions."""
    return [*ResultsFolder(out).written(), out / KEPT, *filter(None, [find_overrides(out)])]


def write_outputs(
    results: ClassResults, out: Path, tick: Callable[[], object] | None = None
) -> list[str]:
    """Write the sheets and pages, calling `tick` after each student. Return notices to print."""
    check_out(out)
    folder, pages = ResultsFolder(out), page_names(results.students)
    try:
        for student, page in zip(results.students, pages, strict=True):
            if page:
                folder.write(page, _encoded(feedback_page(results, student)))
            if tick:
                tick()
        folder.remove_stale(FEEDBACK)
        for name, html in report_pages(results, pages):
            folder.write(name, _encoded(html))
        folder.remove_stale(LESSONS)
        sheet = find_overrides(out)
        if sheet is None or (sheet.name == OVERRIDES and folder.is_untouched(OVERRIDES)):
            folder.write(OVERRIDES, blank_overrides(results))
        folder.write(GRADES, grades_csv(results))
        folder.close({s.student_id: list(s.aliases) for s in results.students if s.aliases})
    except OSError as error:
        raise CourseError(
            f"{error.filename2 or error.filename or out} cannot be written: {error.strerror}. "
            "If it is open in another program, close it. Then run the same command again."
        ) from None
    return folder.notices


def _encoded(page: str) -> bytes:
    return page.encode("utf-8", errors="replace")
