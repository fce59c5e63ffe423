"""Results for a small class, made without running anything."""

from course.classroom._results import (
    ClassResults,
    NamedMistake,
    PartResult,
    Question,
    QuestionResult,
    StudentResult,
)

QUESTIONS = (Question("q1", "Order", 8), Question("q2", "Explain", 2, manual=True))
ROUNDED = NamedMistake("rounded-down", "Round $N$ up.", "03_butterworth", "The order")


def student(student_id, name="", score=8, *, essay="", **fields):
    order = QuestionResult(
        "q1",
        score,
        statement=r"Find $N$ for $\Omega_p = 2$.",
        parts=(PartResult("order", "right" if score == 8 else "wrong", "4"),),
        feedback="See [the lesson](../notebooks/03_butterworth.ipynb#The-order).",
        mistakes=() if score == 8 else (ROUNDED,),
    )
    written = PartResult("text", "written" if essay else "unanswered", essay)
    questions = (order, QuestionResult("q2", 0, parts=(written,), awaiting_mark=bool(essay)))
    fields.setdefault("file", f"{student_id}.ipynb")
    return StudentResult(student_id, name, "graded", score, questions, **fields)


def results(*students, **fields):
    return ClassResults("Homework 3: IIR design", QUESTIONS, students, **fields)
