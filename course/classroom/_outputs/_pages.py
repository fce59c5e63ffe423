"""The feedback pages and the report, as HTML that needs nothing beside it."""

from __future__ import annotations

import base64
import re
import sys
from collections import Counter
from collections.abc import Iterator
from functools import cache, partial
from statistics import fmean, median

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from course._html import MATH_CSS, render
from course.classroom._outputs import _statistics
from course.classroom._outputs._grades import all_flags
from course.classroom._outputs._lessons import LESSONS, LessonLinks, anchor, excerpts
from course.classroom._results import IDENTITY, ClassResults, NamedMistake, StudentResult

FEEDBACK = "feedback"
REPORT = "report.html"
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


def page_names(students: tuple[StudentResult, ...]) -> list[str | None]:
    """Name each student's page after their id, safely and uniquely on every file system."""
    taken: set[str] = set()
    names: list[str | None] = []
    for student in students:
        if student.status == "superseded":
            names.append(None)
            continue
        label = student.student_id or f"unidentified-{student.file.removesuffix('.ipynb')}"
        # In a locale that lacks one of its letters, no file could have the name.
        encoding = sys.getfilesystemencoding()
        label = label.encode(encoding, "backslashreplace").decode(encoding)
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


def report_pages(results: ClassResults, pages: list[str | None]) -> Iterator[tuple[str, str]]:
    """Yield the report by its name, after any pages of lessons that it needs for its links."""
    graded = [student for student in results.students if student.status == "graded"]
    mistakes = [common.mistake for common in _statistics.commonest_first(graded)]
    copied = {} if results.lesson_url else excerpts(mistakes)
    template = _templates().get_template("lesson.html")
    for lesson, excerpt in copied.items():
        yield f"{LESSONS}/{lesson}.html", template.render(lesson=lesson, **vars(excerpt))
    links = LessonLinks(results.lesson_url or LESSONS + "/{lesson}.html")
    addresses = {
        m: links.of(m)
        for m in mistakes
        if results.lesson_url or (m.lesson in copied and m.section in copied[m.lesson].sections)
    }
    yield REPORT, _report(results, graded, pages, addresses)


def _report(
    results: ClassResults,
    graded: list[StudentResult],
    pages: list[str | None],
    addresses: dict[NamedMistake, str | None],
) -> str:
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
            addresses=addresses,
            markdown=partial(render, link=LessonLinks(results.lesson_url)),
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


def _with_code(text: str) -> Markup:
    """Return plain text in which whatever stands between backticks is shown as code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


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
        "anchor": anchor,
        "with_code": _with_code,
        "scaled": _scaled,
        "png": lambda data: Markup("data:image/png;base64," + base64.b64encode(data).decode()),
    }
    return templates
