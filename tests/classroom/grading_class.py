"""A small homework whose answers are easy to work out, and notebooks for it."""

import csv
import json

from rich.console import Console

from course.classroom._grade import grade
from course.classroom._handout import code, handout, quoted, to_text
from course.classroom._release import release

KINDS = '''
from course.marking import Function, Integer
from course.problems import Given, Kind, mistake, part


class Double(Kind):
    name = "double"
    x = Given.integer(3, 10_000)

    def draw(self, rng):
        return {"x": rng.integer(3, 90)}

    def statement(self):
        return f"Double {self.x}."

    def data(self):
        return {"x": self.x}

    @part(Integer(), "twice the number")
    def value(self):
        return 2 * self.x

    @mistake()
    def squared(self):
        """You squared it."""
        return {"value": self.x**2}


class Scale(Double):
    name = "scale"
    invites = ("realize",)

    @part(lambda self: Function("scale(n)", Integer(), [(1,), (self.x,)]), "n times the number")
    def scale(self):
        x = self.x

        def scale(n):
            return n * x

        return scale
'''
TOML = """
title = "Homework 3"
due = 2027-02-15T23:59:00-05:00
kinds = "kinds.py"
pool = 12

[late]
percent_per_day = 10
max_days = 3

[[question]]
kind = "double"
points = 1

[[question]]
kind = "double"
points = 2

[[question]]
kind = "scale"
points = 4

[[question]]
text = "Explain."
points = 3
"""
FULL = 7  # all but the written answer


class Homework:
    """A released homework, and a folder of submissions to it."""

    def __init__(self, folder, name="hw3"):
        self.folder, self.release, self.inbox = folder, folder / name, folder / "submissions"
        (folder / "kinds.py").write_text(KINDS, encoding="utf-8")
        (folder / f"{name}.toml").write_text(TOML, encoding="utf-8")
        self.manifest = release(folder / f"{name}.toml", self.release, say=lambda *_: None)
        self.set_up = handout(self.manifest)["cells"][2]["source"]
        self.out = self.release / "graded"
        self.inbox.mkdir(exist_ok=True)

    def x(self, question, student_id):
        return self.manifest.variant(question, student_id).numbers["x"]

    def cells(self, student_id, name="", *, typed=None):
        """Return five cells: the id, the set-up, and the right answers to q1, q2 and q3."""
        a, b, c = (self.x(question, student_id) for question in ("q1", "q2", "q3"))
        return [
            f"student_id = {quoted(student_id if typed is None else typed)}\nname = {quoted(name)}",
            self.set_up,
            f'kept = {b}\nhw.answer("q1", value={2 * a})',
            'hw.answer("q2", value=2 * kept)',
            f'hw.answer("q3", value={2 * c}, scale=lambda n: n * {c})',
        ]

    def around(self, student_id, *middle):
        """Return right answers with other cells between q1 and q2, from cell 4 on."""
        cells = self.cells(student_id)
        return [*cells[:3], *middle, *cells[3:]]

    def hand_in(self, file, cells, **fields):
        notebook = {"nbformat": 4, "nbformat_minor": 4, "metadata": {}, **fields}
        notebook["cells"] = [code(cell) if isinstance(cell, str) else cell for cell in cells]
        path = self.inbox / file
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(to_text(notebook), encoding="utf-8")
        return path

    def write(self, path, text):
        path = self.folder / path
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def grade(self, **options):
        """Grade the class, and return each row by its file, or by its id if it has none."""
        options = {"console": Console(quiet=True), "jobs": 2, **options}
        self.results = grade(self.release, self.inbox, **options)
        return {row.file or row.student_id: row for row in self.results.students}

    def sheet(self):
        with (self.out / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))


def flags(row):
    return {flag.code for flag in row.flags}


def written(row):
    """Return the JSON that a notebook smuggled out as its written answer."""
    return json.loads(row.questions[3].parts[0].answer)
