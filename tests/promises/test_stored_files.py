"""What instructors and students stored with a release opens whole, and is graded the same.

Each folder of `fixtures/` was written by the release whose format version it bears, and is never
changed. Version 1 has a question of every kind, one of the instructor's own, and a written one.
"""

import csv
import json
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

FIXTURES = sorted(Path(__file__).with_name("fixtures").iterdir())


@pytest.fixture(params=FIXTURES, ids=[path.name for path in FIXTURES])
def stored(request, tmp_path):
    return shutil.copytree(request.param, tmp_path / "term")


def course(folder, *arguments):
    command = [sys.executable, "-m", "course", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr


def grades(folder):
    """Return the rows of grades.csv. A flag's wording may improve, so only its code is kept."""
    with (folder / "hw/graded/grades.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        row["flags"] = [flag.partition(":")[0] for flag in row["flags"].split("; ") if ":" in flag]
    return rows


def test_the_class_is_graded_the_same(stored):
    before, overrides = grades(stored), (stored / "hw/graded/overrides.csv").read_bytes()
    assert len({row["score"] for row in before}) > 4
    course(stored, "grade", "hw", "submissions.zip", "--roster", "gradebook.csv", "--rerun")
    assert grades(stored) == before
    assert (stored / "hw/graded/overrides.csv").read_bytes() == overrides


def test_the_stored_grades_export_the_same(stored):
    course(stored, "export", "hw", "--into", "gradebook.csv", "--out", "again.csv")
    assert (stored / "again.csv").read_bytes() == (stored / "gradebook-filled.csv").read_bytes()


def test_the_assignment_file_is_still_the_one_released(stored):
    files = [stored / "hw/manifest.json", stored / "hw/handout/hw.ipynb"]
    before = [path.read_bytes() for path in files]
    course(stored, "release", "hw.toml", "--out", "hw")
    assert [path.read_bytes() for path in files] == before


def test_a_student_still_sees_their_questions_and_marks(stored, capsys):
    with zipfile.ZipFile(stored / "submissions.zip") as download:
        notebook = json.loads(download.read("exampleada_101_9001_hw.ipynb"))
    namespace = {}
    for cell in notebook["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "code" and "hw.check()" not in source:
            exec(source, namespace)
    shown = capsys.readouterr().out
    assert "✓" in shown and "✗" not in shown
