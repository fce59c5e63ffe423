"""Run lessons/*.md into notebooks/*.ipynb: `python tools/build_lessons.py [NN ...]`.

The notebooks keep their pictures for readers without a kernel. They keep no widgets, times or
random ids, so building an unchanged lesson changes nothing.
"""

import argparse
import hashlib
import sys
import time
from collections import Counter
from pathlib import Path

import jupytext
import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError

ROOT = Path(__file__).resolve().parent.parent
LESSONS = ROOT / "lessons"
NOTEBOOKS = ROOT / "notebooks"
SECONDS_PER_CELL = 120
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


class LessonError(Exception):
    """A cell raised an exception, or wrote to standard error."""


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
    client = NotebookClient(
        notebook,
        timeout=SECONDS_PER_CELL,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(NOTEBOOKS)}},
        extra_arguments=["--log-level=ERROR"],
    )
    try:
        client.execute()
    except (CellExecutionError, CellTimeoutError) as error:
        raise LessonError(str(error)) from None
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [kept for output in cell.outputs for kept in _still(output, cell.source)]
    return notebook


def _still(output: nbformat.NotebookNode, source: str) -> list[nbformat.NotebookNode]:
    """Return an output without its widget, followed by a word on how to bring that to life."""
    if output.get("name") == "stderr":
        raise LessonError(f"This cell wrote to standard error:\n{source}\n\n{output.text}")
    if output.get("data", {}).pop(WIDGET_VIEW, None) is None:
        return [output]
    lab = output.metadata.pop("course", {})
    if lab.get("errors"):
        raise LessonError(f"The lab in this cell failed:\n{source}\n\n{lab['errors']}")
    caption = lab.get("caption", "*Run the cell above to answer.*")
    return [output, nbformat.v4.new_output("display_data", {"text/markdown": caption})]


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
        except LessonError as error:
            print(f"{lesson.name} failed. {error}", file=sys.stderr)
            failed = True
            continue
        target = NOTEBOOKS / f"{lesson.stem}.ipynb"
        target.write_text(text, encoding="utf-8", newline="\n")
        print(f"{target.name}: {len(text) // 1024} kB, {time.perf_counter() - start:.1f} s")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
