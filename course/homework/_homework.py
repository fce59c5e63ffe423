"""The `hw` object of an exercise notebook."""

from __future__ import annotations

import os
import secrets
from collections import defaultdict
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from course._errors import CourseError
from course.homework._attempt import Attempt, attempt, feedback, problem_of, progress
from course.homework._calls import EXTRA, answered, question_name, with_arrays
from course.homework._display import emit, points, without_traceback
from course.homework._frozen import Handout, Question, Variant, answer_call, freeze
from course.homework._identity import typed
from course.homework._saved import check_saved

if TYPE_CHECKING:
    from course.problems import Problem

_FRESH_DRAWS = 12
_NO_ID = (
    "> **These are not your numbers yet.** Type your id between the quotes of `student_id` in the "
    "first cell, run that cell, and then run this one again.\n\n"
)


class Homework:
    """Your assignment. Questions are named "q1", "q2" and so on.

    The notebook's set-up cell makes one, called `hw`::

        hw.show("q1")
        hw.answer("q1", order=4, cutoff=0.75)
        hw.score()

    Practice notebooks also have `hint`, `solution` and `another`.
    """

    def __init__(self, handout: Handout, namespace: dict[str, Any]) -> None:
        self._handout = handout
        self._namespace = namespace
        self._questions = {question.name: question for question in handout.questions}
        self._attempts: dict[str, Attempt] = {}
        self._hints_shown: dict[str, int] = defaultdict(int)
        self._drawn: dict[str, list[dict[str, Any] | None]] = defaultdict(list)

    def __repr__(self) -> str:
        count = len(self._handout.questions)
        return f'<{self._handout.name}: {count} question{"s" * (count > 1)}; try hw.show("q1")>'

    @without_traceback()
    def show(self, question: str) -> None:
        """Show a question, with your own numbers."""
        asked = self._question(question)
        variant = self._variant(asked)
        emit(self._warning(asked) + variant.statement, variant.figure, variant.alt)

    @without_traceback()
    def answer(self, question: str, /, *unnamed: object, **parts: object) -> None:
        """Answer a question, naming each part: ``hw.answer("q1", order=4, cutoff=0.75)``.

        A part left as `...` is unanswered. Values count as they are at the call, and the last
        call for a question replaces all earlier ones.
        """
        asked = self._question(question)
        known = {part: value for part, value in parts.items() if part in asked.parts}
        tried = self._attempts[asked.name] = attempt(asked, self._variant(asked), answered(known))
        call = answer_call(asked)
        if unnamed:
            raise CourseError(f"Put each part's name before its value: {call}")
        if unknown := [part for part in parts if part not in known]:
            raise CourseError(f"{asked.name} has no part called {unknown[0]}. Write: {call}")
        warning = self._warning(asked) if tried.given else ""
        figure = tried.mark.figure if tried.mark else None
        emit(warning + feedback(asked, tried), figure, "A plot of your answer")

    @without_traceback()
    def data(self, question: str) -> dict[str, Any]:
        """Return what a question gives you to work on, such as a signal, by name."""
        asked = self._question(question)
        data = self._variant(asked).data
        if not data:
            raise CourseError(f'{asked.name} has no data: all of it is in hw.show("{asked.name}").')
        return with_arrays(data)

    @without_traceback()
    def hint(self, question: str) -> None:
        """Show one more hint at each call, from a nudge to the first step. Practice only."""
        asked = self._question(question)
        hints = self._practice_problem(asked, "hints").hints
        self._hints_shown[asked.name] += 1
        shown = [
            f"**Hint {number} of {len(hints)}.** {hint}"
            for number, hint in enumerate(hints[: self._hints_shown[asked.name]], 1)
        ]
        more = "Run this cell again for the next hint."
        last = f'There are no more hints. `hw.solution("{asked.name}")` shows all the working.'
        emit("\n\n".join([*shown, f"*{more if len(shown) < len(hints) else last}*"]))

    @without_traceback()
    def solution(self, question: str) -> None:
        """Show the worked solution for your numbers. Practice only."""
        emit(self._practice_problem(self._question(question), "solutions").steps.markdown())

    @without_traceback()
    def another(self, question: str) -> None:
        """Show the same kind of problem with fresh numbers. Practice only.

        The new problem is named with a plus, as in ``hw.answer("q1+", ...)``. It never counts
        towards your score, and "q1" keeps its own numbers and your answer to them.
        """
        asked = self._question(question_name(question).removesuffix(EXTRA))
        fresh = self._draw(asked, self._practice_problem(asked, "fresh numbers"))
        extra = replace(asked, name=asked.name + EXTRA, variants=(freeze(fresh),))
        self._questions[extra.name] = extra
        self._hints_shown[extra.name] = 0
        how = f"Answer this one with `{answer_call(extra)}`. It is for practice, and is not scored."
        emit(f"{fresh.statement}\n\n{how}", fresh.figure, fresh.figure_alt)

    def score(self) -> None:
        """Show where you stand, from the answer cells that you have run."""
        rows, earned, available = [], 0.0, 0.0
        for question in self._handout.questions:
            tried = self._current_attempt(question)
            worth = points(question.points)
            if self._variant(question).numbers is not None:
                got = question.scale(tried.mark) if tried and tried.mark else 0
                earned, available = earned + got, available + question.points
                worth = f"{round(got, 2):g} of {worth}"
            title = question.title.replace("|", r"\|")
            rows.append(f"| {question.name} | {title} | {progress(question, tried)} | {worth} |")
        total = f"**You have {round(earned, 2):g} of {points(available)}.**"
        lead = total if available else "**Your answers are marked after you hand them in.**"
        emit("\n".join([lead, "", "| | Question | Progress | Points |", "|:-|:-|:-|-:|", *rows]))

    @without_traceback()
    def check(self, path: str | os.PathLike[str] | None = None) -> None:
        """Check that the saved file is complete. Save first, and hand in that file.

        The file is run afresh from top to bottom, as the grader will run it. `path` is needed
        only if the notebook cannot find its own file.
        """
        questions = self._handout.questions
        here = {q.name: tried.given for q in questions if (tried := self._current_attempt(q))}
        emit(check_saved(self._handout, self._namespace, here, path))

    @property
    def _student_id(self) -> str:
        return typed(self._namespace, "student_id")

    def _warning(self, question: Question) -> str:
        matters = len(question.variants) > 1 and not self._handout.practice
        return _NO_ID if matters and not self._student_id else ""

    def _question(self, question: object) -> Question:
        name = question_name(question)
        if name in self._questions:
            return self._questions[name]
        if name.removesuffix(EXTRA) in self._questions:
            raise CourseError(f'There is no {name} yet. Draw it with hw.another("{name[:-1]}").')
        names = ", ".join(f'"{question.name}"' for question in self._handout.questions)
        raise CourseError(f'There is no question "{str(question)[:40]}". Use one of {names}.')

    def _variant(self, question: Question) -> Variant:
        return question.variant(self._handout.name, self._student_id)

    def _current_attempt(self, question: Question) -> Attempt | None:
        """Return the last answer, unless a change of id has since changed the numbers."""
        tried = self._attempts.get(question.name)
        return tried if tried and tried.variant is self._variant(question) else None

    def _practice_problem(self, question: Question, wanted: str) -> Problem:
        if not self._handout.practice:
            raise CourseError(
                f"Graded homework has no {wanted}. The practice notebooks in the course's "
                "exercises folder have them, for the same kinds of question."
            )
        problem = problem_of(question, self._variant(question))
        if problem is None:
            raise CourseError(f"{question.name} is your instructor's own, and has no {wanted}.")
        return problem

    def _draw(self, question: Question, own: Problem) -> Problem:
        """Draw numbers not met before or, when a kind runs out of them, those met longest ago."""
        seen = self._drawn[question.name]
        candidates = []
        for _ in range(_FRESH_DRAWS):
            fresh = own.kind.variant(secrets.randbits(32))
            if fresh.numbers not in [own.numbers, *seen]:
                break
            candidates.append(fresh)
        else:
            order = [*seen, own.numbers]
            fresh = min(candidates, key=lambda candidate: order.index(candidate.numbers))
            seen[:] = [numbers for numbers in seen if numbers != fresh.numbers]
        seen.append(fresh.numbers)
        return fresh
