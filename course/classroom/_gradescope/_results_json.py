"""One student's result in Gradescope's form. It is all plain text, so their words stay text."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from course.classroom._results import Question, QuestionResult, StudentResult
from course.dsp.steps._plain import plain

_LINK = re.compile(r"\[([^\[\]]*)\]\(\.\./notebooks/[^()]*\)")


def results_json(
    student: StudentResult, questions: Sequence[Question], *, at_once: bool
) -> dict[str, Any]:
    """Unless marks are shown `at_once`, they wait, or resubmitting would give away the key."""
    visibility = "visible" if at_once else "after_published"
    works = {work.name: work for work in student.questions}
    tests = [
        _question(q, works.get(q.name, QuestionResult(q.name, 0)), visibility) for q in questions
    ]
    cells = (f"Code cell {cell.number}: {cell.cause}" for cell in student.failed_cells)
    solutions = (f"{w.name}\n{_text(w.solution)}" for w in student.questions if w.solution)
    flags = (f"{flag.code}: {flag.detail}" for flag in student.flags)
    for name, paragraphs, shown in [
        ("Cells that did not run to their end", cells, visibility),
        ("Worked solutions", solutions, "after_published"),
        ("Flags, for the instructor", flags, "hidden"),
    ]:
        if output := "\n\n".join(paragraphs):
            tests.append(_entry(name, output, shown))
    return {
        "score": round(student.score or 0, 4),
        "output": _receipt(student),
        "output_format": "text",
        "stdout_visibility": "hidden",
        "tests": tests,
    }


def _entry(name: str, output: str, visibility: str) -> dict[str, Any]:
    return {"name": name, "output": output, "output_format": "text", "visibility": visibility}


def _question(question: Question, work: QuestionResult, visibility: str) -> dict[str, Any]:
    answers = "\n".join(f"{part.name}: {part.answer or 'not answered'}" for part in work.parts)
    mistakes = ", ".join(mistake.name for mistake in work.mistakes)
    paragraphs = [
        _text(work.statement),
        answers and f"Your answer\n{answers}",
        "Your instructor marks this question." if question.manual else _text(work.feedback),
        mistakes and f"Mistakes: {mistakes}",
    ]
    points = 0 if question.manual else question.points
    output = "\n\n".join(filter(None, paragraphs))
    return _entry(f"{question.name}: {question.title}", output, visibility) | {
        "score": round(work.score, 4),
        "max_score": points,
        "status": "passed" if work.score >= points - 1e-6 else "failed",
    }


def _receipt(student: StudentResult) -> str:
    """What the student sees at once. It says nothing of whether an answer is right."""
    if student.status != "graded":
        return f"Your file could not be graded. {student.cause}"
    blank = [w.name for w in student.questions if all(p.status == "unanswered" for p in w.parts)]
    failed = [str(cell.number) for cell in student.failed_cells]
    lines = [
        "Your notebook was read and run.",
        blank and f"No answer was found for: {', '.join(blank)}.",
        failed and f"These code cells did not run to their end: {', '.join(failed)}.",
        student.lateness,
    ]
    return "\n".join(str(line) for line in lines if line)


def _text(markdown: str) -> str:
    return plain(_LINK.sub(r"\1", markdown))
