"""What holds for every lesson: it is built, its links lead somewhere, and its LaTeX renders."""

import re
from functools import cache
from itertools import pairwise
from urllib.parse import unquote

import nbformat
import pytest
from latex2mathml.converter import convert

from course import labs
from course.book._stills import WIDGET_VIEW
from course.labs._quick_check import entries
from tests.lessons.lesson import ROOT
from tools.build_lessons import read

LESSONS = sorted((ROOT / "lessons").glob("*.md"))
LONGEST_CELL = 12
LARGEST_NOTEBOOK = 1_500_000
MATH = re.compile(r"\$\$(.+?)\$\$|\$(.+?)\$", re.DOTALL)
each_lesson = pytest.mark.parametrize("lesson", LESSONS, ids=[path.stem for path in LESSONS])


@cache
def sources(path, kind):
    notebook = read(path) if path.suffix == ".md" else nbformat.read(path, as_version=4)
    return [cell.source for cell in notebook.cells if cell.cell_type == kind]


def built(lesson):
    return ROOT / "notebooks" / f"{lesson.stem}.ipynb"


def strings(value):
    if isinstance(value, dict | list):
        return [
            s
            for item in (value.values() if isinstance(value, dict) else value)
            for s in strings(item)
        ]
    return [value] if isinstance(value, str) else []


def prose(lesson):
    """Return the lesson's Markdown and that of its quick checks, without any code."""
    checks = [entry for name, entry in entries().items() if name[:2] == lesson.name[:2]]
    texts = sources(lesson, "markdown") + strings(checks)
    return [re.sub(r"```.*?```|`[^`]*`", "code", text, flags=re.DOTALL) for text in texts]


def anchors(notebook):
    """Return the ids that JupyterLab gives to a notebook's headings."""
    text = "\n".join(sources(notebook, "markdown"))
    return [title.strip().replace(" ", "-") for title in re.findall(r"(?m)^#+ (.+)$", text)]


@each_lesson
def test_the_notebook_is_built_from_the_lesson(lesson):
    cure = f"Run: python tools/build_lessons.py {lesson.name[:2]}"
    assert built(lesson).exists(), cure
    notebook = nbformat.read(built(lesson), as_version=4)
    nbformat.validate(notebook)
    cells = [[(c.id, c.cell_type, c.source) for c in n.cells] for n in (notebook, read(lesson))]
    assert cells[0] == cells[1], cure
    assert all(cell.execution_count for cell in notebook.cells if cell.cell_type == "code"), cure
    text = built(lesson).read_text(encoding="utf-8")
    assert WIDGET_VIEW not in text and "widgets" not in notebook.metadata, cure
    assert len(text) < LARGEST_NOTEBOOK


def test_every_notebook_has_a_lesson():
    assert sorted((ROOT / "notebooks").glob("*.ipynb")) == [built(lesson) for lesson in LESSONS]


@each_lesson
def test_links_lead_somewhere(lesson):
    text = MATH.sub("", "\n".join(prose(lesson)))
    broken = []
    for link in re.findall(r"\]\((?!https?:)([^)]*)\)", text):
        file, _, anchor = unquote(link).partition("#")
        target = (ROOT / "notebooks" / file).resolve() if file else built(lesson)
        if not target.is_file() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert not broken


@each_lesson
def test_headings_can_be_linked_to(lesson):
    titles = anchors(lesson)
    assert len(titles) == len(set(titles)), "Two headings are the same."
    assert not [title for title in titles if re.search(r"[$`*()\[\]]", title)]


@each_lesson
def test_latex_renders(lesson):
    for text in prose(lesson):
        outside = MATH.sub("x", text)
        assert not re.search(r"\$|\\[A-Za-z(\[]", outside), f"LaTeX outside dollars in:\n{text}"
        assert not re.search(r"[\x00-\x09\x0b-\x1f]", text), f"A control character in:\n{text}"
        for line in text.splitlines():
            assert "$$" not in line or line.strip("> ") == "$$", f"$$ shares a line: {line}"
            if line.startswith("|"):
                assert not any("|" in m[0] for m in MATH.finditer(line)), f"Use \\lvert: {line}"
        for displayed, inline in MATH.findall(text):
            latex = displayed or inline
            assert inline == inline.strip(), f"A space beside a dollar: ${inline}$"
            assert "\n\n" not in latex, f"A blank line in: {latex}"
            assert not re.search(r"\\(tag|color|newcommand|def|label)\b", latex), latex
            assert len(re.findall(r"(?<!\\)\{", latex)) == len(re.findall(r"(?<!\\)\}", latex)), (
                latex
            )
            assert "\\" not in convert(latex), f"An unknown command in: {latex}"


@each_lesson
def test_cells_are_short_and_need_no_pyplot(lesson):
    for source in sources(lesson, "code"):
        assert len(source.splitlines()) <= LONGEST_CELL, source
        assert "pyplot" not in source and "%matplotlib" not in source


@each_lesson
def test_a_prediction_comes_before_each_lab(lesson):
    cells = read(lesson).cells
    for before, cell in pairwise(cells):
        if cell.cell_type == "code" and set(re.findall(r"labs\.(\w+)\(", cell.source)) & {
            *labs.LABS
        }:
            assert "**Predict.**" in before.source and "<details>" in before.source, cell.source


def test_every_lab_and_quick_check_is_in_a_lesson():
    code = "\n".join(source for lesson in LESSONS for source in sources(lesson, "code"))
    assert not [name for name in labs.LABS if f"labs.{name}(" not in code]
    assert not [name for name in entries() if f'quick_check("{name}")' not in code]
