"""What the report says about the class as a whole. Only graded submissions count."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from course.classroom._results import NamedMistake, Question, StudentResult

BINS = 10


@dataclass(frozen=True)
class Difficulty:
    """How the class did on one question."""

    question: Question
    mean: float
    full_marks: int
    unanswered: int
    marked: int

    @property
    def share(self) -> float:
        """The mean as a fraction of the points."""
        return self.mean / self.question.points if self.question.points else 1.0


@dataclass(frozen=True)
class CommonMistake:
    """A mistake, how many students made it, and in which questions."""

    mistake: NamedMistake
    students: int
    questions: tuple[str, ...]


def histogram(scores: Sequence[float], max_score: float) -> list[int]:
    """Count the scores in each tenth of the marks. Full marks go in the last.

    >>> histogram([0, 0.3, 2.9, 3], 3)
    [1, 1, 0, 0, 0, 0, 0, 0, 0, 2]
    """
    shares = (score / max_score if max_score else 1 for score in scores)
    counts = Counter(max(0, min(BINS - 1, int(BINS * share + 1e-9))) for share in shares)
    return [counts[tenth] for tenth in range(BINS)]


def hardest_first(
    questions: Sequence[Question], graded: Sequence[StudentResult]
) -> list[Difficulty]:
    """Rank the questions by mean mark. Free text is left out until all of it is marked."""
    found = []
    for question in questions:
        works = [w for student in graded for w in student.questions if w.name == question.name]
        if works and not any(work.awaiting_mark for work in works):
            full = sum(work.score >= question.points - 1e-6 for work in works)
            blank = sum(all(part.status == "unanswered" for part in w.parts) for w in works)
            mean = fmean(work.score for work in works)
            found.append(Difficulty(question, mean, full, blank, len(works)))
    return sorted(found, key=lambda difficulty: difficulty.share)


def commonest_first(graded: Sequence[StudentResult]) -> list[CommonMistake]:
    """Rank the named mistakes by the number of students, each counted once."""
    examples: dict[tuple[str, str], NamedMistake] = {}
    students, questions = defaultdict(set), defaultdict(set)
    for number, student in enumerate(graded):
        for work in student.questions:
            for mistake in work.mistakes:
                key = mistake.name, mistake.lesson
                examples.setdefault(key, mistake)
                students[key].add(number)
                questions[key].add(work.name)
    found = [
        CommonMistake(
            example, len(students[key]), tuple(sorted(questions[key], key=lambda q: (len(q), q)))
        )
        for key, example in examples.items()
    ]
    return sorted(found, key=lambda common: (-common.students, common.mistake.name))
