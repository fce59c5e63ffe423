"""Read a submitted notebook leniently, keeping its text and dropping its outputs."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import Any

from course._errors import CourseError
from course._text import decode

_CURE = "Save the notebook in JupyterLab and hand in that .ipynb file."
_SIGNATURES = {
    b"%PDF": "a PDF",
    b"PK\x03\x04": "a zip or an Office document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"{\\rtf": "a rich-text document",
    b"<": "a web page",
}
_NEWEST_FORMAT = 4


@dataclass(frozen=True)
class Notebook:
    """The source of a notebook's cells, in order."""

    code: tuple[str, ...]
    markdown: tuple[str, ...] = ()
    metadata: dict[str, Any] = field(default_factory=dict)


def read_notebook(data: bytes) -> Notebook:
    """Read nbformat 2 to 4, asking for nothing but cells that have a type and a source."""
    document = _parse(data)
    cells = [cell for cell in _cells(document) if isinstance(cell, dict)]
    metadata = document.get("metadata")
    metadata = metadata if isinstance(metadata, dict) else {}
    return Notebook(
        code=tuple(_source(cell) for cell in cells if cell.get("cell_type") == "code"),
        markdown=tuple(_source(cell) for cell in cells if cell.get("cell_type") == "markdown"),
        metadata={key: value for key, value in metadata.items() if key != "widgets"},
    )


def _parse(data: bytes) -> dict[str, Any]:
    head = data[:4096].removeprefix(b"\xef\xbb\xbf").lstrip()
    if not data.lstrip(b"\xef\xbb\xbf \t\r\n\0"):
        raise CourseError(f"The file is empty. {_CURE}")
    for signature, kind in _SIGNATURES.items():
        if head.startswith(signature):
            raise CourseError(f"The file is {kind}, not a notebook. {_CURE}")
    text = _text(data)
    if not text.lstrip().startswith(("{", "[")):
        raise CourseError(f"The file is a script or other text, not a notebook. {_CURE}")
    try:
        document = json.loads(text, strict=False)
    except (ValueError, RecursionError) as error:
        where = f" at line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        raise CourseError(
            f"The notebook's JSON is broken{where}: the file was cut short or edited as text. "
            f"{_CURE}"
        ) from None
    return document if isinstance(document, dict) else {}


def _text(data: bytes) -> str:
    encoding = json.detect_encoding(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        try:
            return decode(data).text
        except CourseError:  # a stray byte should cost one character, and not the notebook
            return data.decode(encoding, errors="replace")


def _cells(document: dict[str, Any]) -> list[Any]:
    if isinstance(document.get("cells"), list):
        return document["cells"]
    if isinstance(document.get("worksheets"), list):
        sheets = [sheet for sheet in document["worksheets"] if isinstance(sheet, dict)]
        return [cell for sheet in sheets for cell in _cells({"cells": sheet.get("cells") or []})]
    version = document.get("nbformat")
    if isinstance(version, int) and version > _NEWEST_FORMAT:
        raise CourseError(f"The notebook is in format {version}; save it in format 4.")
    raise CourseError(f"The file is JSON but has no cells, so it is not a notebook. {_CURE}")


def _source(cell: dict[str, Any]) -> str:
    source = cell.get("source", cell.get("input"))
    if isinstance(source, list):
        lines = [line for line in source if isinstance(line, str)]
        # Format 2 stored its lines without their ends.
        bare = "input" in cell and not any(line.endswith("\n") for line in lines)
        source = ("\n" if bare else "").join(lines)
    if not isinstance(source, str):
        return ""
    return source if source.isascii() else source.encode("utf-8", errors="replace").decode("utf-8")
