"""Run lessons/*.md into notebooks/*.ipynb: `python tools/build_lessons.py [NN ...]`.

The notebooks keep their pictures for readers without a kernel. They keep no widgets, times or
random ids, so building an unchanged lesson changes nothing.
"""

import argparse
import hashlib
import sys
import time
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import jupytext
import nbformat

from course import CourseError
from course.book._stills import run

ROOT = Path(__file__).resolve().parent.parent
LESSONS = ROOT / "lessons"
NOTEBOOKS = ROOT / "notebooks"
METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def find(prefix: str) -> Path:
    """Return the lesson whose file name starts with `prefix`."""
    found = sorted(LESSONS.glob(f"{Path(prefix).stem}*.md"))
    if len(found) != 1:
        names = ", ".join(path.stem for path in sorted(LESSONS.glob("*.md")))
        raise SystemExit(f"{prefix!r} does not name one lesson. The lessons are: {names}.")
    return found[0]


def read(lesson: Path) -> nbformat.NotebookNode:
    """Return a lesson as a notebook that has not been run. A cell's id comes from its source."""
    notebook = jupytext.reads(lesson.read_text(encoding="utf-8"), fmt="md")
    notebook.metadata = nbformat.from_dict(METADATA)
    notebook.nbformat_minor = 5
    seen: Counter[str] = Counter()
    for cell in notebook.cells:
        seen[cell.source] += 1
        cell.id = hashlib.sha256(f"{seen[cell.source]}{cell.source}".encode()).hexdigest()[:10]
        cell.metadata.pop("lines_to_next_cell", None)
    return notebook


def build(lesson: Path) -> nbformat.NotebookNode:
    """Return a lesson as a notebook with its outputs."""
    notebook = read(lesson)
    run(notebook, lesson.name, _caption)
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            if output.get("name") == "stderr":
                raise CourseError(
                    f"A cell of {lesson.name} warned:\n{cell.source}\n\n{output.text}"
                )
    return notebook


def _caption(said: Mapping[str, Any]) -> str:
    """Return what goes under a widget's still: a word on how to bring it to life."""
    if "readouts" not in said:
        return "*Run the cell above to answer.*"
    return f"{said['readouts']}\n\n*A still picture. Run the cell above for the controls.*".strip()


def main() -> int:
    """Build the lessons named on the command line, or all of them."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lessons", nargs="*", metavar="NN", help="a lesson's number")
    lessons = [find(prefix) for prefix in parser.parse_args().lessons]
    failed = False
    for lesson in lessons or sorted(LESSONS.glob("*.md")):
        start = time.perf_counter()
        try:
            text = nbformat.writes(build(lesson)) + "\n"
        except CourseError as error:
            print(error, file=sys.stderr)
            failed = True
            continue
        target = NOTEBOOKS / f"{lesson.stem}.ipynb"
        target.write_text(text, encoding="utf-8", newline="\n")
        print(f"{target.name}: {len(text) // 1024} kB, {time.perf_counter() - start:.1f} s")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
