"""What appears under a cell: Markdown and pictures, which every theme and viewer can show."""

import base64
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from course._errors import CourseError
from course.dsp.steps._plain import plain

_PNG_WIDTH = slice(16, 20)
_LESSONS = ("../notebooks", "notebooks", "dsp-course/notebooks")


class Output(NamedTuple):
    """One `display_data` output of a notebook cell."""

    data: dict[str, str]
    metadata: dict[str, Any]


def outputs(markdown: str, png: bytes | None = None, alt: str = "") -> list[Output]:
    """Return the text, then the figure if there is one."""
    text = Output({"text/markdown": markdown, "text/plain": plain(markdown)}, {})
    if not png:
        return [text]
    picture = {"image/png": base64.b64encode(png).decode(), "text/plain": f"[Figure: {alt}]"}
    return [text, Output(picture, {"image/png": {"width": _width(png), "alt": alt}})]


def _width(png: bytes) -> int:
    """Return the width in CSS pixels. Figures are drawn at twice that, to be sharp."""
    return int.from_bytes(png[_PNG_WIDTH], "big") // 2


def emit(markdown: str, png: bytes | None = None, alt: str = "") -> None:
    """Show Markdown and a figure in a notebook, or plain text anywhere else."""
    ipython = sys.modules.get("IPython")
    shell = ipython.get_ipython() if ipython else None
    for output in outputs(_relink(markdown), png, alt):
        if shell:
            shell.display_pub.publish(output.data, output.metadata)
        else:
            print(output.data["text/plain"])


def _relink(markdown: str) -> str:
    """Point links at the lessons, also from a handout that was not saved in `exercises`."""
    folder = next((folder for folder in _LESSONS if Path(folder).is_dir()), _LESSONS[0])
    return markdown.replace(f"]({_LESSONS[0]}/", f"]({folder}/")


@contextmanager
def without_traceback() -> Iterator[None]:
    """Have IPython show a `CourseError` as its message alone."""
    try:
        yield
    except CourseError as error:
        lines = [str(error)]
        error._render_traceback_ = lambda: lines  # type: ignore[attr-defined]
        raise


def points(value: float) -> str:
    """Return an amount of points in words.

    >>> points(1), points(8 / 3)
    ('1 point', '2.67 points')
    """
    return f"{round(value, 2):g} point{'' if value == 1 else 's'}"
