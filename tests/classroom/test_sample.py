import csv
import shlex
import subprocess
import sys
from pathlib import Path

from typer.testing import CliRunner

from course.classroom import _manifest, _sample
from course.classroom._command import program
from course.cli import app


def rows(path, key):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row[key]: row for row in csv.DictReader(file) if row.get("status") != "superseded"}


def test_the_commands_that_it_prints_grade_the_trial_class(tmp_path):
    trial = tmp_path / "trial class"
    made = CliRunner().invoke(app, ["sample", str(trial)], catch_exceptions=False)
    commands = [line for line in made.output.splitlines() if line.startswith("  course ")]
    assert len(commands) == 2
    for line in commands:
        done = CliRunner().invoke(app, shlex.split(line)[1:], catch_exceptions=False)
        assert done.exit_code == 0, done.output

    grades = rows(trial / "hw1/graded/grades.csv", "student_id")
    assert set(grades) == set(rows(trial / "roster.csv", "student_id"))
    assert float(grades["aexample"]["score"]) == float(grades["ffictitious"]["score"]) == 10
    assert 0 < float(grades["bsample"]["score"]) < 10
    assert 0 < float(grades["gstandin"]["score"]) < 6
    assert grades["jimaginary"]["status"] == "unreadable"
    assert grades["mnobody"]["status"] == "missing"
    assert all(grades[login]["flags"] for login in ("emockup", "hpretend", "lnotreal"))

    manifest = _manifest.load(trial / "hw1")
    known = {
        m for q in manifest.questions if not q.free_text for m in manifest.kind(q.name).mistakes
    }
    assert {name for student in _sample._CLASS for name in student.mistakes} <= known


def test_the_suggested_command_runs_where_course_is_not_on_the_path(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(sys, "argv", [str(Path("course", "__main__.py"))])
    done = subprocess.run(f"{program()} --version", shell=True, capture_output=True, check=True)
    assert done.stdout.startswith(b"course ")
