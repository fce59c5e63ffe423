"""From a notebook's answers to points: marking, the instructor's own marks, and lateness."""

import threading
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime, timedelta
from functools import lru_cache
from json import dumps, loads
from typing import TYPE_CHECKING, Any

from course.classroom import _results
from course.classroom._manifest import Manifest, Question
from course.classroom._results import Flag, NamedMistake, PartResult, QuestionResult, StudentResult
from course.classroom._sheets import Adjustments
from course.homework._frozen import TEXT_PART
from course.marking._record import describe

if TYPE_CHECKING:
    from course.problems import Problem

Records = Mapping[str, Any]

UNMARKED = "unmarked"
_PLACES = 6  # of a score: enough to hide the rounding of sums
_REMEMBERED = 2048
_REMEMBERED_LENGTH = 8192


def describe_questions(manifest: Manifest) -> tuple[_results.Question, ...]:
    """Return the questions as the results show them."""
    return tuple(
        _results.Question(q.name, q.title, q.points, q.free_text) for q in manifest.questions
    )


def total(questions: tuple[QuestionResult, ...]) -> float:
    """Return the points of all the questions."""
    return round(sum(question.score for question in questions), _PLACES)


class Marker:
    """Holds the keys. One thread at a time may use them: SymPy and Matplotlib allow no more."""

    def __init__(self, manifest: Manifest, *, solutions: bool) -> None:
        self._manifest, self._solutions = manifest, solutions
        self._lock = threading.Lock()
        self._worked: dict[int, str] = {}
        self._problems: dict[int, Problem] = {}
        # Many students give the very same answer to a variant: the right one, or none.
        self._remembered = lru_cache(_REMEMBERED)(self._mark_text)

    def prepare(self, student_id: str) -> None:
        """Work out a student's keys ahead of their answers."""
        with self._lock:
            for question in self._manifest.questions:
                if not question.free_text:
                    self._manifest.problem(question.name, student_id)

    def lookup(self, what: str, question: str, student_id: str) -> object:
        """Return a variant's "data" or "probes", the only things that a notebook may fetch."""
        if what == "data" or self._manifest.question(question).free_text:
            return self._manifest.variant(question, student_id).data
        with self._lock:
            return dict(self._manifest.problem(question, student_id).probes)

    def mark(self, answers: Mapping[str, Records], student_id: str) -> tuple[QuestionResult, ...]:
        """Mark every question against the variant that an id picks."""
        return tuple(
            self._question(question, answers.get(question.name, {}), student_id)
            for question in self._manifest.questions
        )

    def _question(self, question: Question, records: Records, student_id: str) -> QuestionResult:
        variant = self._manifest.variant(question.name, student_id)
        if question.free_text:
            result = self._written(question, records.get(TEXT_PART))
        else:
            text = dumps(records)
            mark = self._remembered if len(text) <= _REMEMBERED_LENGTH else self._mark_text
            with self._lock:
                problem = self._manifest.problem(question.name, student_id)
                self._problems[id(problem)] = problem
                result = mark(question.name, id(problem), text)
        return replace(result, statement=variant.statement, figure=variant.figure)

    def _written(self, question: Question, record: Any) -> QuestionResult:
        text = record if isinstance(record, str) else describe(record) if record else ""
        text = text.encode("utf-8", "replace").decode("utf-8").strip()
        return QuestionResult(
            question.name,
            0.0,
            parts=(PartResult(TEXT_PART, "written" if text else "unanswered", text),),
            solution=question.model_answer if self._solutions else "",
            awaiting_mark=bool(text),
        )

    def _mark_text(self, name: str, problem_id: int, text: str) -> QuestionResult:
        records = loads(text)
        try:
            return self._mark(self._manifest.question(name), self._problems[problem_id], records)
        except Exception as error:  # a fault in one kind must not cost the class its grades
            cause = f"{type(error).__name__}: {error}"[:200]
            parts = (
                PartResult(part, UNMARKED, describe(record)) for part, record in records.items()
            )
            feedback = (
                f"This answer could not be marked automatically (`{cause.replace('`', '')}`)."
            )
            return QuestionResult(name, 0.0, "", tuple(parts), feedback, awaiting_mark=True)

    def _mark(self, question: Question, problem: "Problem", records: Records) -> QuestionResult:
        mark = problem.mark_records(records)
        scale = question.points / mark.max_score
        parts = tuple(
            PartResult(
                name,
                part.status,
                describe(records[name]) if name in records else "",
                part.score * scale,
                part.max_score * scale,
            )
            for name, part in mark.parts.items()
        )
        known = self._manifest.kind(question.name).mistakes
        named = [known[name] for name in dict.fromkeys(mark.mistakes) if name in known]
        if self._solutions and id(problem) not in self._worked:
            self._worked[id(problem)] = problem.steps.markdown()
        return QuestionResult(
            question.name,
            round(question.scale(mark), _PLACES),
            parts=parts,
            feedback=mark.feedback,
            mistakes=tuple(NamedMistake(m.name, m.explanation, m.lesson, m.section) for m in named),
            feedback_figure=mark.figure,
            solution=self._worked.get(id(problem), ""),
        )


def with_marks(result: StudentResult, changes: Adjustments, manifest: Manifest) -> StudentResult:
    """Apply the instructor's marks and comments. Marks count even where there is no notebook."""
    questions = result.questions
    if not questions and (changes.marks or changes.comments.keys() - {""}):
        questions = tuple(QuestionResult(question.name, 0.0) for question in manifest.questions)
    questions = tuple(
        replace(
            question,
            score=changes.marks.get(question.name, question.score),
            overridden=question.name in changes.marks,
            awaiting_mark=question.awaiting_mark and question.name not in changes.marks,
            comment=changes.comments.get(question.name, ""),
        )
        for question in questions
    )
    flags = list(result.flags)
    for question in questions:
        if question.awaiting_mark and not manifest.question(question.name).free_text:
            detail = f"Marking {question.name} failed; give its mark in the overrides sheet."
            flags.append(Flag("marking-failed", detail))
    return replace(
        result,
        score=total(questions) if result.status == "graded" or changes.marks else None,
        questions=questions,
        flags=tuple(flags),
        comment=changes.comments.get("", ""),
    )


def with_lateness(
    result: StudentResult, manifest: Manifest, due: datetime | None, *, waived: bool, marked: bool
) -> StudentResult:
    """Apply the late policy. `marked` is the LMS's word that the work was late."""
    submitted = result.submitted
    if submitted and due:
        lateness = submitted.replace(tzinfo=submitted.tzinfo or due.tzinfo) - due
    elif marked and not waived:
        detail = "The LMS marks it late, but gives no time, so no points were taken off."
        cure = " To apply the late policy, give `submitted` in the overrides sheet."
        return _flagged(result, Flag("late", detail + cure * bool(manifest.late)))
    else:
        return result
    if lateness <= timedelta(minutes=manifest.late.grace_minutes if manifest.late else 0):
        return result
    kept = manifest.late.factor(lateness) if manifest.late and not waived else 1.0
    cost = f"which costs {100 * (1 - kept):.3g}% of the score" if kept < 1 else "with no penalty"
    sentence = f"Handed in {duration(lateness)} late, {cost}."
    if result.score is not None:
        score = round(result.score * kept, _PLACES)
        result = replace(result, score=score, penalty=round(result.score - score, _PLACES))
    return _flagged(replace(result, lateness=sentence), Flag("late", sentence))


def duration(time: timedelta) -> str:
    """Return a length of time in words, rounded up to the minute.

    >>> duration(timedelta(hours=25, seconds=1))
    '1 day 1 hour 1 minute'
    """
    hours, minutes = divmod(-(-time // timedelta(minutes=1)), 60)
    counts = zip((*divmod(hours, 24), minutes), ("day", "hour", "minute"), strict=True)
    return " ".join(f"{count} {unit}{'s' * (count > 1)}" for count, unit in counts if count)


def _flagged(result: StudentResult, flag: Flag) -> StudentResult:
    return replace(result, flags=(*result.flags, flag))
