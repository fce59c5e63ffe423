"""Every assignment in exercises/: its notebooks are up to date, and they grade as they should."""

import ast
import csv
import re
import shutil
from functools import cache
from pathlib import Path

import nbformat
import pytest
from typer.testing import CliRunner

from course.classroom import _manifest
from course.cli import app
from tests.homework.helpers import carried, read
from tools.build_exercises import ROOT, notebooks

ASSIGNMENTS = sorted((ROOT / "exercises").glob("*.toml"))
NUMBER = re.compile(r"(?<![\w.])(-?\d+\.\d*(?:e[-+]?\d+)?|-?\d+e[-+]?\d+)")

each_assignment = pytest.mark.parametrize("toml", ASSIGNMENTS, ids=lambda path: path.stem)


def course(*arguments):
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    @cache
    def folder(toml):
        out = tmp_path_factory.mktemp(toml.stem)
        course("release", toml, "--out", out)
        return out

    return folder


def meaning(cell):
    """Return a cell's words and numbers, without what differs from one machine to the next."""
    text = "".join(cell["source"])
    if "homework.load(" in text:
        text = text.rpartition("globals()")[0] + re.sub(r"png='[^']+'", "png", repr(carried(text)))
    elif cell["cell_type"] == "code":
        text = ast.unparse(ast.parse(text))
    for output in cell.get("outputs", []):
        text += "".join(output["data"].get("text/markdown", "a picture"))
    pieces = NUMBER.split(text)
    return pieces[::2], [float(number) for number in pieces[1::2]]


def test_every_notebook_has_its_assignment():
    for folder in ("exercises", "solutions"):
        stems = sorted(path.stem for path in (ROOT / folder).glob("*.ipynb"))
        assert stems == [toml.stem for toml in ASSIGNMENTS]


@each_assignment
def test_the_notebooks_are_up_to_date(toml, release):
    cure = f"run: python tools/build_exercises.py {toml.stem[:2]}"
    for path, built in notebooks(_manifest.load(release(toml))).items():
        kept = read(path)
        nbformat.validate(kept)
        assert len(kept["cells"]) == len(built["cells"]), cure
        for old, new in zip(*(map(meaning, each["cells"]) for each in (kept, built)), strict=True):
            assert old[0] == new[0], cure
            assert old[1] == pytest.approx(new[1], rel=1e-6, abs=1e-12), cure
        assert f"../notebooks/{path.name}" in path.read_text(encoding="utf-8")


@each_assignment
def test_untouched_scores_zero_and_solved_scores_full_marks(toml, release, tmp_path):
    (tmp_path / "in").mkdir()
    for folder in ("exercises", "solutions"):
        shutil.copy(ROOT / folder / f"{toml.stem}.ipynb", tmp_path / "in" / f"{folder}.ipynb")
    course("grade", release(toml), tmp_path / "in", "--out", tmp_path / "out", "--jobs", 1)
    with (tmp_path / "out/grades.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = {Path(row["file"]).stem: row for row in csv.DictReader(file)}
    assert float(rows["exercises"]["score"]) == 0
    assert float(rows["solutions"]["score"]) == float(rows["solutions"]["max_score"]) > 0
    assert rows["solutions"]["flags"] == ""
