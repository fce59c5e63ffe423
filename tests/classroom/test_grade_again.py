"""Grading again: stored runs, the instructor's own marks, lateness, and bad input."""

import io
import json
import re

import pytest
from rich.console import Console

from course import CourseError
from course.classroom import _store
from course.classroom._grade import grade
from course.classroom._key import solved
from course.classroom._release import release
from course.classroom._runner._log import Run
from course.classroom._runner._supervise import Runner
from tests.classroom.grading_class import FULL, Homework, flags


@pytest.fixture
def homework(tmp_path):
    return Homework(tmp_path)


@pytest.fixture
def runs(monkeypatch):
    """The ids of the notebooks that are sent to be run. None really is, to keep this quick."""
    ids = []

    def run(self, job):
        ids.append(job.variables["student_id"])
        return Run()

    monkeypatch.setattr(Runner, "run", run)
    return ids


def outputs(homework):
    files = [homework.out / "grades.csv", *homework.out.rglob("*.html")]
    return {path: path.read_bytes() for path in files}


def test_three_notebooks_get_full_partial_and_no_marks(tmp_path):
    toml = tmp_path / "hw.toml"
    toml.write_text('title = "T"\npool = 2\n' + '[[question]]\nkind = "butterworth-order"\n' * 3)
    manifest = release(toml, tmp_path / "hw", say=lambda *_: None)
    wrong = manifest.problem("q1", "down").wrong_answers()["order-rounded-down"]
    notebooks = {
        "key": solved(manifest, "key"),
        "down": solved(manifest, "down", answers={"q1": f'hw.answer("q1", **{wrong!r})'}),
        "blank": solved(manifest, "blank", answers=dict.fromkeys(["q1", "q2", "q3"], "")),
    }
    (tmp_path / "in").mkdir()
    for name, notebook in notebooks.items():
        (tmp_path / "in" / f"{name}.ipynb").write_text(json.dumps(notebook), encoding="utf-8")
    results = grade(tmp_path / "hw", tmp_path / "in", solutions=True, console=Console(quiet=True))
    blank, down, key = results.students
    assert 0 == blank.score < down.score < key.score == manifest.max_score
    assert [mistake.name for mistake in down.questions[0].mistakes] == ["order-rounded-down"]
    assert down.questions[0].solution == manifest.problem("q1", "down").steps.markdown()
    assert not any(student.flags for student in results.students)


def test_grading_twice_gives_the_same_bytes(homework):
    unsteady = (
        "import os, random\nraise ValueError(object(), os.getcwd(), random.random(), {*'abc'})"
    )
    for student in "abc":
        homework.hand_in(f"{student}.ipynb", homework.around(student, unsteady))
    homework.grade()
    first = outputs(homework)
    homework.grade()
    assert outputs(homework) == first
    homework.grade(rerun=True, jobs=1)
    assert outputs(homework) == first and len(first) == 5


def test_only_what_has_changed_is_run_again(homework, runs, monkeypatch):
    def ran(**options):
        runs.clear()
        homework.grade(**options)
        return sorted(runs)

    for student in "ab":
        homework.hand_in(f"{student}.ipynb", homework.cells(student))
    assert ran() == ["a", "b"]
    assert ran() == ran(jobs=1) == ran(timeout=10) == []
    homework.hand_in("b.ipynb", homework.around("b", "1"))
    assert ran() == ["b"]
    for change in ({"timeout": 5}, {"memory": 500}, {"rerun": True}):
        assert ran(**change) == ["a", "b"]
    for stored in (homework.out / ".runs").iterdir():
        stored.write_bytes(stored.read_bytes().replace(b"false", b"true"))
    assert ran() == ["a", "b"]
    manifest = homework.release / "manifest.json"
    manifest.write_bytes(manifest.read_bytes().replace(b"Homework 3", b"Homework III"))
    assert ran() == ["a", "b"]
    monkeypatch.setattr(_store, "software", lambda: "upgraded")
    assert ran() == ["a", "b"]


def test_an_interrupted_run_resumes(homework, runs, monkeypatch):
    for student in "abcd":
        homework.hand_in(f"{student}.ipynb", homework.cells(student))
    run, console = Runner.run, Console(file=io.StringIO())

    def interrupted(self, job):
        if len(runs) == 2:
            raise KeyboardInterrupt
        return run(self, job)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Runner, "run", interrupted)
        homework.grade(jobs=1, console=console)
    assert "run the same command again" in console.file.getvalue()
    assert len(homework.grade(jobs=1)) == 4
    assert runs == ["a", "b", "c", "d"]


def test_marks_extensions_and_the_late_policy(homework):
    times = {
        "ontime": "15-23-59-00",
        "second": "15-23-59-01",
        "twodays": "17-12-00-00",
        "toolate": "19-00-00-00",
        "extended": "17-12-00-00",
        "waived": "25-00-00-00",
        "marked": "16-12-00-00",
    }
    for who, time in times.items():
        cells = [*homework.cells(who), 'hw.answer("q4", text="Because.")']
        homework.hand_in(f"HW3_{who}_attempt_2027-02-{time}_hw3.ipynb", cells)
    roster = homework.write("roster.csv", "\n".join(["student_id", *times, "paper"]))
    sheet = homework.write(
        homework.out / "overrides.csv",
        "student_id,question,mark,comment,extension\n"
        "extended,,,,2 days\nwaived,,,,waived\nmarked,q4,3,Good.,\nmarked,q1,0,,\npaper,q2,2,,\n",
    )
    text = sheet.read_bytes()
    for _ in range(2):
        rows = {row.student_id: row for row in homework.grade(roster=roster).values()}
        assert {who: row.score for who, row in rows.items()} == pytest.approx(
            {"ontime": FULL, "second": 6.3, "twodays": 5.6, "toolate": 0}
            | {"extended": FULL, "waived": FULL, "marked": 8.1, "paper": 2}
        )
        assert sheet.read_bytes() == text
    assert flags(rows["ontime"]) == flags(rows["extended"]) == set()
    assert rows["twodays"].lateness == (
        "Handed in 1 day 12 hours 1 minute late, which costs 20% of the score."
    )
    essay = rows["marked"].questions[3]
    assert (essay.comment, essay.overridden, essay.awaiting_mark) == ("Good.", True, False)


def test_a_faulty_kind_costs_only_its_own_question(homework, runs, monkeypatch):
    homework.hand_in("a.ipynb", homework.cells("a"))
    monkeypatch.setattr("course.problems.Problem.mark_records", lambda *_: 1 / 0)
    row = homework.grade()["a.ipynb"]
    assert (row.status, flags(row)) == ("graded", {"marking-failed"})


def test_a_worker_that_cannot_start_is_nobodys_fault(homework, monkeypatch):
    homework.hand_in("a.ipynb", homework.cells("a"))
    monkeypatch.setattr("course.classroom._runner._launch._BOOTSTRAP", "import no_such_library")
    with pytest.raises(CourseError, match="no_such_library"):
        homework.grade()
    assert not (homework.out / "grades.csv").exists()


def test_bad_input_is_refused_before_anything_runs(homework, runs, monkeypatch):
    homework.hand_in("a.ipynb", homework.cells("a"))
    for options, message in [
        ({"timeout": 0}, "--timeout"),
        ({"timeout": float("nan")}, "--timeout"),
        ({"memory": 1}, "--memory"),
        ({"jobs": 0}, "--jobs"),
        ({"roster": homework.folder / "none.csv"}, "none.csv"),
        ({"out": homework.folder / "kinds.py"}, "--out"),
    ]:
        with pytest.raises(CourseError, match=re.escape(message)):
            homework.grade(**options)
    homework.write("new/.runs/format.json", '{"version": 2}')
    with pytest.raises(CourseError, match="newer version"):
        homework.grade(out=homework.folder / "new")
    monkeypatch.setenv("COURSE_START_METHOD", "thread")
    with pytest.raises(CourseError, match="spawn"):
        homework.grade()
    assert runs == []
