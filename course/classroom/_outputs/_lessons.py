"""Links to the lessons: into a posted book, or to copies of sections kept beside the report."""

from __future__ import annotations

import json
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

from markupsafe import Markup

from course._errors import CourseError
from course._html import render
from course._materials import materials
from course.classroom._results import NamedMistake

LESSONS = "lessons"
_LESSON = re.compile(r"\.\./notebooks/(\w+)\.ipynb(#.*)?")
_ABSOLUTE = ("https://", "http://", "file://")


def check_lesson_url(url: str) -> None:
    """Refuse an address that would give a broken link on every page."""
    if url and not url.startswith(_ABSOLUTE):
        raise CourseError(
            f"--lesson-url is {url}, which is not a whole address. Give the one at which the "
            "web book is posted, such as https://example.edu/dsp."
        )


def anchor(heading: str) -> str:
    """Return the name by which Jupyter and the web book know a section."""
    return heading.replace(" ", "-")


@dataclass(frozen=True)
class LessonLinks:
    """Sends links to lessons to `url`: the web book's, or an address with `{lesson}` in it."""

    url: str = ""

    def __call__(self, address: str) -> str | None:
        lesson = _LESSON.fullmatch(address)
        if lesson and self.url:
            book = self.url.removesuffix("index.html").rstrip("/") + "/notebooks/{lesson}.html"
            pattern = self.url if "{lesson}" in self.url else book
            return pattern.replace("{lesson}", lesson[1]) + (lesson[2] or "")
        return address if address.startswith(("https://", "http://", "mailto:", "data:")) else None

    def of(self, mistake: NamedMistake) -> str | None:
        """Return the address of the section that treats a mistake."""
        section = "#" + quote(anchor(mistake.section)) if mistake.section else ""
        return self(f"../notebooks/{mistake.lesson}.ipynb{section}")


@dataclass(frozen=True)
class Excerpt:
    """Some sections of one lesson, as HTML by their headings."""

    title: str
    sections: dict[str, Markup]


def excerpts(mistakes: Iterable[NamedMistake]) -> dict[str, Excerpt]:
    """Return the sections that the mistakes point to, by lesson, as far as the course has them."""
    wanted = defaultdict(set)
    for mistake in mistakes:
        wanted[mistake.lesson].add(mistake.section)
    files = materials(solutions=False)
    found = {
        lesson: _excerpt(json.loads(path.read_bytes())["cells"], headings)
        for lesson, headings in sorted(wanted.items())
        if (path := files.get(f"notebooks/{lesson}.ipynb"))
    }
    return {lesson: excerpt for lesson, excerpt in found.items() if excerpt.sections}


def _excerpt(cells: list[dict[str, Any]], headings: Collection[str]) -> Excerpt:
    title, heading = "".join(cells[0]["source"]).partition("\n")[0].lstrip("# "), ""
    sections: dict[str, Markup] = defaultdict(Markup)
    for cell in cells:
        source = "".join(cell["source"])
        if cell["cell_type"] == "markdown":
            for piece in re.split(r"(?m)^(?=## )", source):
                if piece.startswith("## "):
                    heading, _, piece = piece.removeprefix("## ").partition("\n")
                if heading in headings:
                    sections[heading] += _prose(piece)
        elif heading in headings and "quick_check" not in source:
            sections[heading] += Markup().join(_outputs(source, cell.get("outputs", [])[:1]))
    return Excerpt(title, dict(sections))


def _outputs(source: str, outputs: list[dict[str, Any]]) -> Iterator[Markup]:
    """Yield a cell's picture or worked steps. Its code is shown only beside a bare value."""
    for output in outputs:
        data = {kind: "".join(value) for kind, value in output.get("data", {}).items()}
        text = data.get("text/plain") or "".join(output.get("text", ""))
        if picture := data.get("image/png"):
            yield Markup('<img src="data:image/png;base64,{}" alt="{}">').format(picture, text)
        elif "text/markdown" in data:
            yield _prose(data["text/markdown"])
        elif "text/html" not in data:
            yield Markup("<pre>{}</pre><pre>{}</pre>").format(source, text)


def _prose(markdown: str) -> Markup:
    return render(markdown, LessonLinks(), trusted=True)
