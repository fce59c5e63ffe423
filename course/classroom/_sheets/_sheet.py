"""A spreadsheet as people save it, read into cells of text and written back with few changes."""

from __future__ import annotations

import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime, time
from pathlib import Path
from typing import Any

from course._errors import CourseError
from course._text import Decoded, declared_separator, decode, find_separator

MAX_SHEET_BYTES = 20 * 2**20
MAX_UNPACKED_SHEET_BYTES = 100 * 2**20
MAX_ROWS = 50_000
MAX_COLUMNS = 2_000

_SAVE_AS = "Open it in your spreadsheet program and save it as CSV or .xlsx."
_FORMULA_START = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_LINE_END = re.compile(r"\r\n|\r|\n")
_INVISIBLE = str.maketrans("\xa0\u202f", "  ", "\u200b\ufeff\u200e\u200f\x1a\0")


@dataclass(frozen=True)
class Row:
    """A row that is not blank. Cells past its end read as empty."""

    line: int
    cells: tuple[str, ...]
    spans: tuple[tuple[int, int], ...] = ()  # where each cell stands in a text file

    def get(self, column: int | None) -> str:
        """Return one cell, trimmed."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    """The rows of a text table, or of a workbook's first sheet that holds any."""

    path: Path
    rows: tuple[Row, ...]
    data: bytes
    text: Decoded | None = None  # None for a workbook
    separator: str = ","

    def error(self, row: Row, message: str) -> CourseError:
        """Return the error for a bad row."""
        return CourseError(f"{self.path}, line {row.line}: {message}")

    def filled(self, column: int, numbers: Mapping[Row, str]) -> bytes:
        """Return the file with these numbers in one column. In text, no other byte changes."""
        if self.text is None:
            return _filled_workbook(self.data, column, numbers)
        text, pieces, done = self.text.text, [], 0
        for row in sorted(numbers, key=lambda row: row.line):
            lacking = max(0, column + 1 - len(row.spans))
            start, end = (row.spans[-1][1],) * 2 if lacking else row.spans[column]
            old, new = text[start:end], numbers[row]
            all_quoted = all(text[a] == '"' for a, b in row.spans if b > a) and any(
                text[a] == '"' and self.separator not in text[a:b] for a, b in row.spans if b > a
            )
            if old.startswith('"') or self.separator in new or (all_quoted and not old):
                new = f'"{new}"'
            pieces += [text[done:start], self.separator * lacking, new]
            done = end
        return self.text.encode("".join([*pieces, text[done:]]))


def read_sheet(path: Path) -> Sheet:
    """Read CSV, TSV or xlsx, telling which by the content and not by the name."""
    try:
        if not path.is_file():
            raise CourseError(f"There is no file at {path}. Check the name and the folder.")
        if path.stat().st_size > MAX_SHEET_BYTES:
            raise CourseError(
                f"{path} is larger than the limit of {MAX_SHEET_BYTES >> 20} MB for a sheet. "
                "Save only the rows and columns of your class."
            )
        data = path.read_bytes()
    except OSError as error:
        raise CourseError(f"{path} cannot be read: {error.strerror}.") from None
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise CourseError(f"{path} is an old or password-protected Excel workbook. {_SAVE_AS}")
    if data.startswith(b"PK\x03\x04"):
        return Sheet(path, _limited(path, _workbook_rows(path, data)), data)
    decoded = decode(data, str(path))
    if re.match(r"\s*(<(!doctype|html|table|\?xml)|%PDF)", decoded.text, re.I):
        raise CourseError(f"{path} is a web page or a PDF, not a table. {_SAVE_AS}")
    separator = find_separator(decoded.text) or ","
    rows = _limited(path, _text_rows(path, decoded.text, separator))
    return Sheet(path, rows, data, decoded, separator)


def encoding_doubt(path: Path) -> str:
    """Return a warning if a sheet's encoding can only be guessed, or else nothing."""
    text = read_sheet(path).text
    return text.doubt(str(path)) if text else ""


def as_text(value: str) -> str:
    """Return a cell that no spreadsheet will run as a formula. Reading it undoes this.

    >>> as_text("=1+1"), as_text("Doe, Jane")
    ("'=1+1", 'Doe, Jane')
    """
    value = value.replace("\0", "")
    return "'" + value if _FORMULA_START.match(value) else value


def _cleaned(value: str) -> str:
    value = unicodedata.normalize("NFC", value.translate(_INVISIBLE)).strip()
    if value.startswith("'") and (_FORMULA_START.match(value, 1) or value[1:].isdecimal()):
        return value[1:]
    if value.startswith('="') and value.endswith('"'):  # Excel's way to keep leading zeros
        return value[2:-1]
    return value


def _limited(path: Path, rows: Iterator[Row]) -> tuple[Row, ...]:
    kept: list[Row] = []
    for count, row in enumerate(rows):
        if len(kept) >= MAX_ROWS or len(row.cells) > MAX_COLUMNS or count > 2**20:
            raise CourseError(
                f"{path} has more than {MAX_ROWS:,} rows or {MAX_COLUMNS:,} columns, "
                "which is the limit. Save only the rows and columns of your class."
            )
        if any(row.cells):
            kept.append(row)
    if not kept:
        raise CourseError(f"{path} is empty. Give a sheet with a header and a row a student.")
    return tuple(kept)


def _text_rows(path: Path, text: str, separator: str) -> Iterator[Row]:
    """Split as the csv module would, but keep each cell's place, which that module cannot."""
    cell = re.compile(rf'( *"([^"]*(?:""[^"]*)*)"(?!"))?([^{re.escape(separator)}\r\n]*)')
    position = len(text) - len(declared_separator(text)[1])
    line = 2 if position else 1
    while position < len(text):
        start, spans = position, []
        cells: list[str] = []
        while len(cells) <= MAX_COLUMNS and (found := cell.match(text, position)):
            quoted, rest = found[2] or "", found[3]
            unclosed = found[1] is None and rest.lstrip().startswith('"')
            if unclosed or (rest.strip() and _LINE_END.search(quoted)):
                raise CourseError(
                    f"{path}, line {line}: a quotation mark is opened and not closed. "
                    "Close it or remove it."
                )
            cells.append(_cleaned(quoted.replace('""', '"') + rest))
            spans.append(found.span())
            position = found.end() + 1
            if not text.startswith(separator, found.end()):
                break
        position += text.startswith("\r\n", position - 1)
        yield Row(line, tuple(cells), tuple(spans))
        line += len(_LINE_END.findall(text, start, position))


def _workbook(data: bytes, **options: bool) -> Any:
    from openpyxl import load_workbook

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions that it passes over
        return load_workbook(io.BytesIO(data), **options)


def _first_filled(book: Any) -> Any:
    shown = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    return next((sheet for sheet in shown if any(map(any, sheet.values))), shown[0])


def _workbook_rows(path: Path, data: bytes) -> Iterator[Row]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(info.file_size for info in archive.infolist()) > MAX_UNPACKED_SHEET_BYTES:
                raise ValueError(f"it unpacks to more than {MAX_UNPACKED_SHEET_BYTES >> 20} MB")
        book = _workbook(data, read_only=True, data_only=True)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # other programs often record them wrongly
        for line, cells in enumerate(_first_filled(book).iter_rows(min_row=1, min_col=1), 1):
            yield Row(line, tuple(_cleaned(_shown(cell)) for cell in cells))
    except Exception as error:  # openpyxl's errors share no base class
        raise CourseError(f"{path} cannot be read as .xlsx ({error}). {_SAVE_AS}") from None


def _shown(cell: Any) -> str:
    """Return what a workbook's cell shows, near enough to read it as a CSV file's would be."""
    value = cell.value
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else value.isoformat()
    if isinstance(value, int | float) and not isinstance(value, bool):
        if cell.number_format.endswith("%"):
            return f"{100 * value:.10g}%"
        if value == int(value):
            width = len(cell.number_format) if set(cell.number_format) == {"0"} else 0
            return str(int(value)).zfill(width)
    return "" if value is None else str(value)


def _filled_workbook(data: bytes, column: int, numbers: Mapping[Row, str]) -> bytes:
    book, saved = _workbook(data), io.BytesIO()
    sheet = _first_filled(book)
    for row, number in numbers.items():
        sheet.cell(row.line, column + 1).value = float(number.replace(",", "."))
    book.save(saved)
    return saved.getvalue()
