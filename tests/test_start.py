"""`course start` gives a student a copy of the course and never touches their work."""

import pytest

from course import CourseError
from course._materials import FIRST_LESSON
from course._start import start


def copy(directory, solutions=False):
    said = []
    start(directory, solutions=solutions, launch=False, say=said.append)
    return "\n".join(said)


def test_solutions_come_only_when_asked_for(tmp_path):
    folder = tmp_path / "mon cours été"
    copy(folder)
    assert sorted(path.name for path in folder.iterdir()) == ["exercises", "notebooks"]
    assert len(list(folder.glob("notebooks/*.ipynb"))) == 12
    copy(folder, solutions=True)
    assert len(list(folder.glob("solutions/*.ipynb"))) == 11


def test_a_second_run_keeps_edits_and_restores_what_is_missing(tmp_path):
    copy(tmp_path)
    edited, deleted = tmp_path / "notebooks/03_butterworth.ipynb", tmp_path / FIRST_LESSON
    original = deleted.read_bytes()
    edited.write_text("my work", encoding="utf-8")
    deleted.unlink()
    said = copy(tmp_path)
    assert edited.read_text(encoding="utf-8") == "my work"
    assert deleted.read_bytes() == original
    assert "Kept your own version of: notebooks/03_butterworth.ipynb." in said


@pytest.mark.parametrize("blocker", ["course", "course/notebooks"])
def test_a_file_in_the_way_is_named_and_kept(tmp_path, blocker):
    path = tmp_path / blocker
    path.parent.mkdir(exist_ok=True)
    path.write_text("mine", encoding="utf-8")
    with pytest.raises(CourseError, match=f"{path.name} is a file"):
        copy(tmp_path / "course")
    assert path.read_text(encoding="utf-8") == "mine"
