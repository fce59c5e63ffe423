"""The feedback pages and the report, as HTML that needs nothing beside it."""

from __future__ import annotations

import base64
import re
from collections import Counter
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from statistics import fmean, median
from urllib.parse import quote

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from course._html import MATH_CSS, render
from course.classroom._outputs import _statistics
from course.classroom._outputs._grades import all_flags
from course.classroom._results import IDENTITY, ClassResults, NamedMistake, StudentResult

FEEDBACK = "feedback"
_LESSON = re.compile(r"\.\./notebooks/(\w+)\.ipynb(#.*)?")
_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.I)
_TOTAL = re.compile(r"\*\*[\d.]+ of (\d+(?:\.\d+)?) marks?\*\*")
_LONGEST_NAME_BYTES = 100
_STATUS_WORDS = {
    "right": "Right",
    "follow_through": "Follows through",
    "wrong": "Not right",
    "unanswered": "Not answered",
    "unreadable": "Could not be read",
    "timed_out": "Ran out of time",
    "written": "Written answer",
    "unmarked": "Could not be marked",
}


@dataclass(frozen=True)
class LessonLinks:
    """Sends links to lessons to `url`: their folder, or an address with `{lesson}` in it."""

    url: str = ""

    def __call__(self, address: str) -> str | None:
        lesson = _LESSON.fullmatch(address)
        if lesson and self.url:
            pattern = (
                self.url if "{lesson}" in self.url else self.url.rstrip("/") + "/{lesson}.ipynb"
            )
            return pattern.replace("{lesson}", lesson[1]) + (lesson[2] or "")
        return address if address.startswith(("https://", "http://", "mailto:", "data:")) else None

    def of(self, mistake: NamedMistake) -> str | None:
        """Return the address of the section that treats a mistake."""
        section = "#" + quote(mistake.section.replace(" ", "-")) if mistake.section else ""
        return self(f"../notebooks/{mistake.lesson}.ipynb{section}")


def page_names(students: tuple[StudentResult, ...]) -> list[str | None]:
    """Name each student's page after their id, safely and uniquely on every file system."""
    taken: set[str] = set()
    names: list[str | None] = []
    for student in students:
        if student.status == "superseded":
            names.append(None)
            continue
        label = student.student_id or f"unidentified-{student.file.removesuffix('.ipynb')}"
        stem = re.sub(r"[^\w.@+-]+", "_", label).strip(".-") or "_"
        stem = stem.encode()[:_LONGEST_NAME_BYTES].decode(errors="ignore")
        stem = "_" + stem if _RESERVED_ON_WINDOWS.fullmatch(stem) else stem
        name, copies = stem, 1
        while name.casefold() in taken:
            copies += 1
            name = f"{stem}~{copies}"
        taken.add(name.casefold())
        names.append(f"{FEEDBACK}/{name}.html")
    return names


def feedback_page(results: ClassResults, student: StudentResult) -> str:
    """Return one student's page. It is given nothing about the others."""
    links = LessonLinks(results.lesson_url)
    return (
        _templates()
        .get_template("feedback.html")
        .render(
            title=results.title,
            max_score=results.max_score,
            questions={question.name: question for question in results.questions},
            student=student,
            links=links,
            markdown=partial(render, link=links),
        )
    )


def report_page(results: ClassResults, pages: list[str | None], lessons: Path) -> str:
    """Return the instructor's report. With no `lesson_url`, it links into the folder `lessons`."""
    links = LessonLinks(results.lesson_url or lessons.resolve().as_uri())
    graded = [student for student in results.students if student.status == "graded"]
    scores = [student.score for student in graded if student.score is not None]
    rows = [(s, page, all_flags(s)) for s, page in zip(results.students, pages, strict=True)]
    flagged = [row for row in rows if row[2]]
    flagged.sort(key=lambda row: not any(flag.code.startswith(IDENTITY) for flag in row[2]))
    return (
        _templates()
        .get_template("report.html")
        .render(
            results=results,
            title=results.title,
            counts=Counter(student.status for student in results.students),
            scores=scores,
            mean=fmean(scores) if scores else None,
            median=median(scores) if scores else None,
            histogram=_statistics.histogram(scores, results.max_score),
            difficulties=_statistics.hardest_first(results.questions, graded),
            mistakes=_statistics.commonest_first(graded),
            awaiting=list(results.awaiting_marks()),
            rows=rows,
            flagged=flagged,
            links=links,
            markdown=partial(render, link=links),
        )
    )


def points(value: float | None) -> str:
    """Return points to two decimals at most."""
    return "–" if value is None else f"{value + 0.0:.2f}".rstrip("0").rstrip(".")


def _scaled(feedback: str, worth: float) -> str:
    """Feedback opens with the problem's own marks. Say so where the points differ from those."""
    total = _TOTAL.match(feedback)
    if total is None or float(total[1]) == worth:
        return feedback
    return f"{total[0]}, scaled to this question's {points(worth)}.{feedback[total.end() :]}"


def _place(mistake: NamedMistake) -> str:
    number, _, topic = mistake.lesson.partition("_")
    lesson = f"Lesson {int(number)}" if number.isdecimal() and topic else mistake.lesson
    return f"{lesson}, “{mistake.section}”" if mistake.section else lesson


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("course.classroom._outputs"),
        autoescape=True,
        auto_reload=False,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=StrictUndefined,
    )
    templates.globals |= {"math_css": Markup(MATH_CSS), "status_words": _STATUS_WORDS}
    templates.filters |= {
        "points": points,
        "place": _place,
        "scaled": _scaled,
        "png": lambda data: Markup("data:image/png;base64," + base64.b64encode(data).decode()),
    }
    return templates
