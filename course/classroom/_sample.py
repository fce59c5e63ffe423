"""A trial class of invented students, with the mistakes and mishaps of a real one."""

import csv
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from course._errors import CourseError
from course.classroom._command import program, shell_word
from course.classroom._handout import to_text
from course.classroom._key import solved
from course.classroom._manifest import Manifest
from course.classroom._release import release
from course.homework._frozen import TEXT_PART, answer_call

_TOML = """\
title = "Trial homework: Butterworth filters"
feedback = "format"    # students learn only that an answer is readable; "full" marks it at once
due = 2027-02-15T23:59:00-05:00
solutions = true       # each feedback page shows the worked solution
pool = 12              # variants of each question

[late]
percent_per_day = 10

[[question]]
kind = "butterworth-order"
points = 4

[[question]]
kind = "butterworth-poles"
points = 4

[[question]]
kind = "butterworth-attenuation"
points = 2

[[question]]
text = 'Why is the order $N$ always rounded up, even from 3.1?'
points = 2
model_answer = "The formula gives the least order that meets both edges, so any less misses one."
"""
_ESSAYS = (
    "Order 3 would not fall steeply enough to reach the stopband attenuation in time.",
    "Because N has to be a whole number.",
    "The exact order is a minimum. Rounding down breaks one of the two edge conditions.",
)
_ENDLESS_LOOP = "N = 1\nwhile N > 0:\n    N += 1"


class _Student(NamedTuple):
    first: str
    last: str
    mistakes: tuple[str, ...] = ()
    mishap: str = ""

    @property
    def login(self) -> str:
        return f"{self.first[0]}{self.last}".lower()

    @property
    def name(self) -> str:
        return f"{self.first} {self.last}"


_CLASS = (
    _Student("Ada", "Example"),
    _Student("Ben", "Sample", ("order-rounded-down",)),
    _Student("Chloé", "Specimen", ("order-rounded-down", "right-half-plane-poles-kept")),
    _Student("Dev", "Placeholder", ("twenty-for-ten",)),
    _Student("Eli", "Mockup", ("passband-edge-as-cutoff",), "late"),
    _Student("Fay", "Fictitious", ("order-rounded-down",), "two uploads"),
    _Student("Gus", "Standin", ("right-half-plane-poles-kept",), "endless loop"),
    _Student("Hana", "Pretend", ("passband-edge-as-cutoff",), "blank id"),
    _Student("Ivo", "Invented", (), "syntax error"),
    _Student("Jun", "Imaginary", (), "cut short"),
    _Student("Kim", "Madeup", ("order-rounded-down", "twenty-for-ten")),
    _Student("Lou", "Notreal", (), "mistyped id"),
    _Student("Max", "Nobody", (), "absent"),
)
_FIRST_CANVAS_ID = 101


def make_sample(directory: Path, *, say: Callable[[str], None] = print) -> None:
    """Fill a new folder with a released homework and what Canvas would hand back for it."""
    if directory.exists() and (directory.is_file() or any(directory.iterdir())):
        raise CourseError(f"{directory} is not empty. Name a new folder: course sample trial")
    directory.mkdir(parents=True, exist_ok=True)
    (directory / "hw1.toml").write_text(_TOML, encoding="utf-8")
    manifest = release(directory / "hw1.toml", say=lambda line: None)
    with zipfile.ZipFile(directory / "submissions.zip", "w", zipfile.ZIP_DEFLATED) as download:
        for name, text in _uploads(manifest):
            download.writestr(name, text)
    roster = [["student_id", "name"], *([student.login, student.name] for student in _CLASS)]
    _write_csv(directory / "roster.csv", roster)
    _write_csv(directory / "gradebook.csv", _gradebook(manifest))
    say(_next_steps(directory))


def _uploads(manifest: Manifest) -> Iterator[tuple[str, str]]:
    for canvas_id, student in enumerate(_CLASS, _FIRST_CANVAS_ID):
        if student.mishap == "absent":
            continue
        late = "_LATE" * (student.mishap == "late")
        prefix = f"{(student.last + student.first).lower()}{late}_{canvas_id}_{canvas_id}"
        text = _notebook(manifest, student, _ESSAYS[canvas_id % len(_ESSAYS)])
        yield f"{prefix}01_hw1.ipynb", text[:500] if student.mishap == "cut short" else text
        if student.mishap == "two uploads":
            mended = _notebook(manifest, student._replace(mistakes=()), _ESSAYS[0])
            yield f"{prefix}02_hw1-1.ipynb", mended


def _notebook(manifest: Manifest, student: _Student, essay: str) -> str:
    typed = {"blank id": "", "mistyped id": student.login[:-1]}.get(student.mishap, student.login)
    answers = {}
    for question in manifest.questions:
        if question.free_text:
            values = {TEXT_PART: f'"{essay}"'}
        else:
            problem = manifest.problem(question.name, typed)
            wrong = problem.wrong_answers()
            made = next((wrong[name] for name in student.mistakes if name in wrong), {})
            values = {part: _as_typed(value) for part, value in {**problem.key, **made}.items()}
        answers[question.name] = answer_call(question, values)
    if student.mishap == "endless loop":
        answers["q1"] = f"{_ENDLESS_LOOP}\n{answers['q1']}"
    if student.mishap == "syntax error":
        answers["q3"] = answers["q3"].removesuffix(")")
    return to_text(solved(manifest, typed, name=student.name, answers=answers, steps=False))


def _as_typed(value: object) -> str:
    """Return numbers, or lists of them, to the five figures that a student might copy down."""
    if isinstance(value, list | tuple):
        items = ", ".join(map(_as_typed, value))
        return f"[{items}]" if isinstance(value, list) else f"({items})"
    return f"{value:.5g}"


def _gradebook(manifest: Manifest) -> list[list[object]]:
    rows: list[list[object]] = [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", f"{manifest.title} (4567)"],
        ["    Points Possible", "", "", "", "", manifest.max_score],
    ]
    for canvas_id, student in enumerate(_CLASS, _FIRST_CANVAS_ID):
        name = f"{student.last}, {student.first}"
        rows.append([name, canvas_id, f"S{canvas_id:06d}", student.login, "Trial class", ""])
    return rows


def _write_csv(path: Path, rows: list[list[object]] | list[list[str]]) -> None:
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows(rows)


def _next_steps(directory: Path) -> str:
    def at(name: str) -> str:
        return shell_word(directory / name)

    return f"""\
Made a trial class of {len(_CLASS)} invented students in {directory}:

  hw1.toml          the assignment, as you would write it
  hw1/              its release: the handout to post, and the private manifest
  submissions.zip   the students' work, as Canvas would hand it back
  roster.csv        the class list
  gradebook.csv     Canvas's gradebook, not yet filled in

Grade it (one notebook has an endless loop, which is stopped):
  {program()} grade {at("hw1")} {at("submissions.zip")} --roster {at("roster.csv")} --timeout 3
Open {directory / "hw1/graded/report.html"} in a browser. Then fill in the gradebook:
  {program()} export {at("hw1")} --into {at("gradebook.csv")}"""
