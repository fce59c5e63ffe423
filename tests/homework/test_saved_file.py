import pytest

from course import CourseError
from course.classroom._handout import to_text
from course.classroom._key import solved
from course.homework import _rehearsal
from tests.homework.helpers import ESSAY, ORDER, opened, released


@pytest.fixture
def desk(tmp_path, monkeypatch, capsys):
    """Return a student's `hw`, and a function that saves their file and checks it."""
    manifest = released(tmp_path, f"pool = 2\n{ORDER}{ESSAY}")
    monkeypatch.chdir(tmp_path)
    hw = opened(tmp_path)["hw"]

    def check(student_id="jdoe", **answers):
        notebook = solved(manifest, student_id, answers=answers, steps=False)
        (tmp_path / "renamed (1).ipynb").write_text(to_text(notebook), encoding="utf-8")
        capsys.readouterr()
        hw.check()
        return " ".join(capsys.readouterr().out.split())

    return hw, check


def test_a_complete_file_is_ready_even_if_it_is_wrong(desk):
    hw, check = desk
    hw.answer("q1", order=99, cutoff=1)
    assert "Ready to hand in" in check(q1='%matplotlib inline\nhw.answer("q1", order=99, cutoff=1)')


def test_gaps_are_listed(desk):
    verdict = desk[1](q1='hw.answer("q1", order="many")', q2='hw.answer("q2", text="")')
    assert "order cannot be read; cutoff not answered" in verdict.replace("`", "")
    assert "q2: not answered" in verdict


def test_an_answer_that_relies_on_a_deleted_cell_is_caught(desk):
    hw, check = desk
    hw.answer("q1", order=4, cutoff=1)
    verdict = check(q1='hw.answer("q1", order=N, cutoff=1)')
    assert "q1: the file gives another answer" in verdict
    assert "NameError" in verdict


def test_a_file_that_never_finishes_is_reported(desk, monkeypatch):
    monkeypatch.setattr(_rehearsal, "TIME_LIMIT", 1)
    assert "Not complete" in desk[1](q1="import time\ntime.sleep(60)")


def test_a_missing_or_different_id_is_caught(desk):
    assert "has no id" in desk[1]("")
    assert "the numbers depend on the id" in desk[1]("someone-else")


def test_a_missing_file_is_reported(desk, capsys):
    desk[0].check()
    assert "not found" in capsys.readouterr().out
    with pytest.raises(CourseError, match="not a saved notebook"):
        desk[0].check("hw.toml")
