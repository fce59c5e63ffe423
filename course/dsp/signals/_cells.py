"""The columns of numbers in a text table, whatever stands above them and however they are spelt."""

import csv
import io
import re
from collections import Counter
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from course._errors import CourseError
from course._text import declared_separator, find_separator

MAX_CSV_ROWS = 1_100_000

_NUMBER = re.compile(r"[-+]?(?:\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d+)?")
_CLOCK = re.compile(r"(?:[\d./-]+[ T])?(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?)(?:Z|[-+]\d\d:?\d\d)?")
_NOT_A_NUMBER = re.compile(r"[-+]?(nan|inf|infinity)|n/?a|null|#[A-Z/0]+[!?]?", re.IGNORECASE)
_COMMA_DECIMAL = re.compile(r"[-+]?\d+(,\d+)?([eE][-+]?\d+)?")
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_TYPOGRAPHY = str.maketrans({"−": "-", "\xa0": " ", "\u202f": " ", "\u200b": "", "\ufeff": ""})
_TYPOGRAPHY |= {wide: chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)}
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[ '](?=\d{3}(?!\d))")
_SPOILT = re.compile(r"|\d+|[^\d:=]*\d+[.,]\d+\D*")
_UNCOMMENT = re.compile(r"^[#%] +(?=[^\W\d])")
_SAMPLE_ROWS = 200

Row = tuple[int, list[str]]


@dataclass(frozen=True)
class Column:
    """A column of numbers. A column of clock times is in seconds, and has `clock` set."""

    heading: str
    values: NDArray[np.float64]
    clock: bool = False


@dataclass(frozen=True)
class Columns:
    """A table's numbers, the line that each row is on, and the first rows as text."""

    columns: list[Column]
    lines: list[int]
    top: list[list[str]]
    notes: list[str]


def read_columns(text: str, decimal: str | None) -> Columns:
    """Return the columns of numbers in `text`."""
    declared, body = declared_separator(text.translate(_TYPOGRAPHY).rstrip("\0\x1a"))
    lines = io.StringIO(body, newline=None).read().split("\n")
    if len(lines) - lines.count("") > MAX_CSV_ROWS or max(map(len, lines)) > MAX_CSV_ROWS:
        raise CourseError(
            f"The file is too large: the limit is {MAX_CSV_ROWS:,} rows, and as many characters "
            "in a row. Save a shorter piece, with one sample on each line."
        )
    separator = declared or _separator(lines, decimal)
    rows = _rows(lines, separator, first=2 if declared else 1)
    places = _numeric_places(rows)
    above, data, below = _split(rows, places)
    if len(data) == 1 and len(places) > 2:
        line, cells = data[0]
        above, data, places = [], [(line, [cell]) for cell in cells[places[0] :]], (0,)
    decimal = decimal or _decimal_mark(data, places, separator)
    columns = [_column(above, data, place, decimal) for place in places]
    notes = [f"The text from line {below[0][0]} on is left out."] if below else []
    return Columns(columns, [line for line, _ in data], [cells for _, cells in rows[:50]], notes)


def _separator(lines: list[str], decimal: str | None) -> str | None:
    """Return the separator, judged by the last lines, which are clear of any title."""
    filled = [line.strip(" ") for line in lines if line.strip()]
    last = [line for line in filled[-_SAMPLE_ROWS:] if re.match(r'[\s",;|]*[-+.]?\d', line)]
    separator = find_separator("\n".join(last or filled))
    if separator not in (None, ","):
        return separator
    if last and all(re.fullmatch(r"[^ ]*\d( +[-+]?[\d.][^ ]*(?<!,))+", line) for line in last):
        return "," if any(":" in line for line in last) else " "
    if any("," in line for line in last) and all(map(_COMMA_DECIMAL.fullmatch, last)):
        decimal = decimal or _comma_or_columns(filled, last)
        return None if decimal == "," else ","
    return separator


def _comma_or_columns(lines: list[str], numbers: list[str]) -> str:
    """Return the decimal mark of lines such as `3,25`: one number, or two whole ones?"""
    if any(re.search(r"^-0,|,0\d|[eE]", line) for line in numbers):
        return ","
    firsts = [float(line.partition(",")[0]) for line in numbers]
    steps = set(np.diff(firsts))
    if len(numbers) > 2 and len(steps) == 1 and min(steps) > 0:
        return "."
    heading = [line for line in lines[:_SAMPLE_ROWS] if not _COMMA_DECIMAL.fullmatch(line)][-1:]
    if heading:
        return "." if "," in heading[0] else ","
    example = next(line for line in numbers if "," in line)
    raise CourseError(
        f"In the file, {example} could be one number with a decimal comma, or two columns. "
        'Put a heading above each column, or give decimal="," for one and decimal="." for two.'
    )


def _rows(lines: list[str], separator: str | None, first: int) -> list[Row]:
    """Return the rows that hold anything, each with its line number."""
    reader = csv.reader(
        (_UNCOMMENT.sub("", line).strip(" ") for line in lines),
        delimiter=separator or "\x1f",
        skipinitialspace=True,
    )
    try:
        rows = ((reader.line_num + first - 1, list(map(_tidy, row))) for row in reader)
        return [row for row in rows if any(row[1])]
    except csv.Error:
        raise CourseError(
            f"The file cannot be read as a table near line {reader.line_num}. "
            "Look for a quotation mark that is never closed, or save it again as CSV."
        ) from None


def _tidy(cell: str) -> str:
    cell = cell.strip()
    return _SPACED_THOUSANDS.sub("", cell) if " " in cell or "'" in cell else cell


def _is_number(cells: list[str], place: int) -> bool:
    return place < len(cells) and bool(
        _NUMBER.fullmatch(cells[place]) or _CLOCK.fullmatch(cells[place])
    )


def _numeric_places(rows: list[Row]) -> tuple[int, ...]:
    """Return which cells of a row usually hold numbers."""
    patterns = Counter(
        tuple(place for place in range(len(cells)) if _is_number(cells, place))
        for _, cells in rows[-_SAMPLE_ROWS:]
    )
    del patterns[()]
    if not patterns:
        raise CourseError(
            "The file has no column of numbers. It should be a WAV file, or a table with one "
            "sample on each line, and any units in the heading."
        )
    return max(patterns, key=lambda places: (patterns[places], len(places)))


def _split(rows: list[Row], places: tuple[int, ...]) -> tuple[list[Row], list[Row], list[Row]]:
    """Return the rows above the numbers, the rows of numbers, and any closing text."""

    def begun(cells: list[str]) -> bool:
        cell = "".join(cells[places[0] : places[0] + 1])
        return _is_number(cells, places[0]) or bool(_NOT_A_NUMBER.fullmatch(cell))

    start = next(i for i, row in enumerate(rows) if all(_is_number(row[1], p) for p in places))
    while start and begun(rows[start - 1][1]):
        start -= 1
    # Under a heading, a row that is nearly numbers is a spoilt sample, not a second heading.
    if start > 1 and len(cells := rows[start - 1][1]) > places[-1]:
        nearly = [cells[place] for place in places]
        start -= any(nearly) and all(map(_SPOILT.fullmatch, nearly))
    end = len(rows)
    while not begun(rows[end - 1][1]) and not any(_is_number(rows[end - 1][1], p) for p in places):
        end -= 1
    for line, cells in rows[start:end]:
        if len(cells) > places[-1] + 1 and _is_number(cells, places[-1] + 1):
            raise CourseError(
                f"Line {line} of the file has more numbers than most lines. Give every line the "
                "same columns; with decimal commas, separate them by semicolons."
            )
    return rows[:start], rows[start:end], rows[end:]


def _decimal_mark(data: list[Row], places: tuple[int, ...], separator: str | None) -> str:
    """Return the decimal mark, from the first number that can be read only one way."""
    doubtful = ""
    for _, cells in data:
        for cell in (cells[place] for place in places if _is_number(cells, place)):
            marks = re.findall("[.,]", cell)
            if _EITHER_WAY.fullmatch(cell):
                doubtful = doubtful or cell
            elif marks and not _CLOCK.fullmatch(cell):
                return marks[-1] if marks.count(marks[-1]) == 1 else ".,".replace(marks[-1], "")
    if doubtful and ("," in doubtful) != (separator == ";"):
        raise CourseError(
            f"In the file, the mark in {doubtful} could be a decimal mark or could separate "
            'thousands. Say which mark is the decimal one: decimal="," or decimal=".".'
        )
    return "," if "," in doubtful else "."


def _column(above: list[Row], data: list[Row], place: int, decimal: str) -> Column:
    # Oscilloscopes put the name on one line and the unit on the next.
    headings = [cells[place] for _, cells in above[-2:] if len(cells) > place]
    if len(above) > 1 and sum(map(bool, above[-2][1])) < max(2, sum(map(bool, data[0][1]))):
        headings = above[-1][1][place : place + 1]
    heading = " ".join(filter(None, headings))
    clock = bool(_CLOCK.fullmatch("".join(data[0][1][place : place + 1])))
    thousands = ".,".replace(decimal, "")
    grouped = re.compile(rf"[-+]?[1-9]\d{{0,2}}([{thousands}]\d{{3}})+([{decimal}]\d*)?")
    values = np.full(len(data), np.nan)
    for i, (_, cells) in enumerate(data):
        try:
            cell = cells[place]
            if clock:
                values[i] = _seconds(cell)
            elif thousands not in cell or grouped.fullmatch(cell):
                values[i] = float(cell.replace(thousands, "").replace(decimal, "."))
        except (ValueError, IndexError):
            break
    if not np.isfinite(values).all():
        line, cells = data[int(np.argmin(np.isfinite(values)))]
        cell = "".join(cells[place : place + 1])
        raise CourseError(
            f"Line {line} of the file has {repr(cell[:40]) if cell else 'nothing'} in column "
            f"{place + 1}, where a number such as 1{decimal}5 should be. Put the value in; "
            "leaving a sample out would shift all that follow."
        )
    return Column(heading, np.unwrap(values, period=86400) if clock else values, clock)


def _seconds(clock: str) -> float:
    found = _CLOCK.fullmatch(clock)
    if not found:
        raise ValueError(clock)
    hours, minutes, seconds = (float(part.replace(",", ".")) for part in found.groups())
    return 3600 * hours + 60 * minutes + seconds
