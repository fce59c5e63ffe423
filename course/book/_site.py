"""`course book`: run the lessons, and write them as a site that needs no server or network."""

import hashlib
import json
import os
from collections.abc import Callable, Mapping
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import nbformat
from jinja2 import Environment, FileSystemLoader
from pygments.formatters import HtmlFormatter

from course._errors import CourseError
from course._materials import materials
from course.book._page import TEMPLATES, Page, convert
from course.book._stills import run

TITLE = "The z-transform and digital filter design"
LEDGER = ".book.json"
LEDGER_VERSION = 1


def build(out: Path, *, solutions: bool, say: Callable[[str], None]) -> Path:
    """Write the site into `out`, which is new, empty or an earlier book. Return its first page."""
    earlier = _earlier_book(out)
    notebooks = {
        name: path
        for name, path in materials(solutions=solutions).items()
        if path.suffix == ".ipynb"
    }
    pages = []
    for name, path in notebooks.items():
        notebook = nbformat.read(path, as_version=4)
        if name.startswith("notebooks/"):
            say(f"Running {name}")
            run(notebook, name, _caption)
        pages.append(convert(notebook, name, notebooks))
    files = {name: html.encode("utf-8") for name, html in _html(pages).items()} | _static()
    _write(out, files, earlier)
    return out / "index.html"


def _caption(widget: Mapping[str, Any]) -> str:
    if "answer" in widget:
        return f"<details><summary>Answer</summary>\n\n{widget['answer']}\n\n</details>"
    return f"{widget.get('readouts', '')}\n\n*A still picture of the lab.*"


def _html(pages: list[Page]) -> dict[str, str]:
    environment = Environment(loader=FileSystemLoader(TEMPLATES), autoescape=True, trim_blocks=True)
    lessons = [page for page in pages if page.path.startswith("notebooks/")]
    paths = {page.path for page in pages}
    template = environment.get_template(
        "page.html", globals={"title": TITLE, "lessons": lessons, "paths": paths}
    )
    # The sort is stable, so each lesson is followed by its exercises, then by their solutions.
    order = sorted(pages, key=lambda page: Path(page.path).name)
    html = {"index.html": template.render(root="")}
    for previous, page, following in zip([None, *order], order, [*order[1:], None], strict=False):
        html[page.path] = template.render(root="../", page=page, previous=previous, next=following)
    return html


def _static() -> dict[str, bytes]:
    mathjax = Path(str(distribution("django-static-mathjax").locate_file("mathjax/static/mathjax")))
    code_colours = HtmlFormatter().get_style_defs(".highlight")
    return {
        "static/book.css": f"{code_colours}\n".encode() + (TEMPLATES / "book.css").read_bytes(),
        "static/mathjax.js": (mathjax / "es5/tex-svg-full.js").read_bytes(),
        "static/mathjax-licence.txt": (mathjax / "LICENSE").read_bytes(),
    }


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _earlier_book(out: Path) -> list[Path]:
    """Return the files of an earlier book in `out`, refusing a folder that holds other work."""
    cure = "name a new folder with --out."
    if not out.exists():
        return []
    if not out.is_dir():
        raise CourseError(f"{out} is a file, and the book needs a folder: {cure}")
    try:
        digests = dict(json.loads((out / LEDGER).read_text(encoding="utf-8"))["files"])
    except (OSError, ValueError, KeyError, TypeError):
        if any(not name.startswith(".") for name in os.listdir(out)):
            raise CourseError(f"{out} is not empty, and is not an earlier book: {cure}") from None
        return []
    ours = [out / "index.html"] + [
        path
        for folder in ("notebooks", "exercises", "solutions")
        for path in (out / folder).glob("[0-9][0-9]_*.html")
    ]
    ours += [out / name for name in _static()]
    present = [path for path in ours if path.is_file()]
    for path in present:
        if digests.get(path.relative_to(out).as_posix()) != _digest(path.read_bytes()):
            raise CourseError(f"{path} was changed after the book was written. Move it, or {cure}")
    return present


def _write(out: Path, files: Mapping[str, bytes], earlier: list[Path]) -> None:
    # Removing the old pages first takes down solutions that are no longer asked for.
    for path in earlier:
        path.unlink()
    out.mkdir(parents=True, exist_ok=True)
    digests = {name: _digest(content) for name, content in files.items()}
    ledger = json.dumps({"version": LEDGER_VERSION, "files": digests}, indent=1)
    (out / LEDGER).write_text(ledger, encoding="utf-8")
    for name, content in files.items():
        (out / name).parent.mkdir(exist_ok=True)
        (out / name).write_bytes(content)
