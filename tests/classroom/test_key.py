import nbformat
import pytest

from course import CourseError
from course.classroom._key import write_keys
from course.homework._identity import read_identity
from tests.homework.helpers import ESSAY, ORDER, code_cells, read, released, run


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    released(folder, f'feedback = "full"\npool = 5\n{ORDER}{ESSAY}')
    return folder / "hw"


def test_each_key_earns_full_marks_for_its_id(release, tmp_path, capsys):
    ids = ["jdoe", "00123", "Zoë O'Neil"]
    for student_id, path in zip(ids, write_keys(release, ids, tmp_path), strict=True):
        assert path == tmp_path / f"{student_id}.ipynb"
        nbformat.validate(read(path))
        assert read_identity(code_cells(read(path))).student_id == student_id
        run(code_cells(read(path)))
        assert "You have 4 of 4 points" in capsys.readouterr().out


def test_any_id_stays_inside_the_folder_and_stays_text(release, tmp_path):
    ids = ["../up", "a/b", "a%2Fb", "a\\b", "..", "CON", '"; 1/0; "']
    paths = write_keys(release, ids, tmp_path / "keys")
    assert set(tmp_path.rglob("*.ipynb")) == set(paths)
    assert {path.parent for path in paths} == {tmp_path / "keys"}
    assert [run(code_cells(read(path))[:1])["student_id"] for path in paths] == ids


@pytest.mark.parametrize("student_id", [" ", "a\nb", "x" * 300])
def test_what_is_not_an_id_is_refused(release, tmp_path, student_id):
    with pytest.raises(CourseError, match="is not an id"):
        write_keys(release, [student_id], tmp_path)


def test_keys_may_be_written_twice_but_never_over_work(release, tmp_path):
    assert write_keys(release, ["a", "A "], tmp_path) == write_keys(release, ["a"], tmp_path)
    (tmp_path / "c.ipynb").write_bytes(b"work")
    with pytest.raises(CourseError, match="nothing was written"):
        write_keys(release, ["b", "c"], tmp_path)
    assert (tmp_path / "c.ipynb").read_bytes() == b"work"
    assert not (tmp_path / "b.ipynb").exists()
