"""The tool that runs a lesson into a notebook."""

import nbformat
import pytest

from course import CourseError
from tools.build_lessons import build


def lesson(folder, code):
    path = folder / "99_trial.md"
    path.write_text(f"# Trial\n\n```python\n{code}\n```\n", encoding="utf-8")
    return path


def test_a_build_is_repeatable_and_keeps_a_still_in_place_of_a_lab(tmp_path):
    path = lesson(tmp_path, "from course import labs\nlabs.butterworth_poles()")
    notebook = build(path)
    assert nbformat.writes(notebook) == nbformat.writes(build(path))
    still, caption = notebook.cells[1].outputs
    assert still.data.keys() == {"image/png", "text/plain"}
    assert "3.01 dB" in caption.data["text/markdown"]


def test_a_warning_stops_the_build(tmp_path):
    with pytest.raises(CourseError, match="careful"):
        build(lesson(tmp_path, "import warnings\nwarnings.warn('careful')"))
