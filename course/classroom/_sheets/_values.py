"""Ids, names, numbers and dates, as people type them and as spreadsheets rewrite them."""

from __future__ import annotations

import re
import unicodedata
from datetime import date, datetime, time, timedelta

from course._errors import CourseError

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_CLOCK = re.compile(
    r"[t ,]+(?:at )?(\d\d?)(?::(\d\d)(?::(\d\d)(?:\.\d+)?)?|(?= ?[ap]\.?m)) ?(?:([ap])\.?m\.?)?"
    r" ?(z|utc|[+-]\d\d:?\d\d)?$"
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b")
_DAY_ZERO = datetime(1899, 12, 30)  # spreadsheets count days from here
_END_OF_DAY = time(23, 59, 59)


def fold(text: str) -> str:
    """Return an id trimmed and case folded."""
    return unicodedata.normalize("NFKC", text).strip().casefold()


def letters(text: str) -> str:
    """Return only the letters and digits, without case or accents.

    >>> letters("  Matrikel-Nr. "), letters("Zoë O'Neil")
    ('matrikelnr', 'zoeoneil')
    """
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def read_id(cell: str) -> str:
    """Return an id, without what Brightspace (#) or a spreadsheet (.0) adds."""
    if re.fullmatch(r"\d([.,]\d+)?E\+\d+", cell, re.I):
        raise CourseError(
            f"the id {cell} was rounded by a spreadsheet, and its digits are lost. "
            "Format the column as text and enter the ids again."
        )
    return re.sub(r"^(\d+)[.,]0+$", r"\1", cell.removeprefix("#"))


def unpadded(folded: str) -> str:
    """Return a numeric id as a spreadsheet would leave it, without its leading zeros."""
    return (folded.lstrip("0") or "0") if folded.isdecimal() else folded


def read_number(cell: str) -> float | None:
    """Return a number with a decimal point or comma, or None if the cell is something else."""
    cell = fold(cell)
    if re.fullmatch(r"[+-]?(\d{1,15}[.,]?\d*|[.,]\d+)(e[+-]?\d\d?)?", cell):
        return float(cell.replace(",", "."))
    return None


def points_text(points: float) -> str:
    """Return points with no more decimals than they need.

    >>> points_text(4.0), points_text(8 / 3)
    ('4', '2.6667')
    """
    return f"{points + 0.0:.4f}".rstrip("0").rstrip(".")


def read_time(cell: str) -> datetime:
    """Return a date and time. A date alone means the end of that day.

    >>> str(read_time("2/17/2027 9:05 PM")), str(read_time("03-Feb-27"))
    ('2027-02-17 21:05:00', '2027-02-03 23:59:59')
    """
    text = " ".join(fold(cell).split())
    serial = read_number(text)
    if serial is not None and 36_526 <= serial < 73_051:  # the years 2000 to 2099
        moment = _DAY_ZERO + timedelta(seconds=round(serial * 86_400))
        return moment if serial % 1 else datetime.combine(moment, _END_OF_DAY)
    clock = _CLOCK.search(text)
    try:
        day = _day(text[: clock.start()] if clock else text, cell)
        return datetime.combine(day, _clock(clock) if clock else _END_OF_DAY)
    except CourseError:
        raise
    except ValueError:
        raise CourseError(f"{cell!r} is not a date. Write it like 2027-02-17 23:59.") from None


def _clock(found: re.Match[str]) -> time:
    hour, minute, second = (int(part or 0) for part in found.groups()[:3])
    if found[4] and hour <= 12:
        hour = hour % 12 + 12 * (found[4] == "p")
    zone = "Z" if found[5] in ("z", "utc") else found[5] or ""
    return time.fromisoformat(f"{hour:02}:{minute:02}:{second:02}{zone}")


def _day(text: str, cell: str) -> date:
    bare = re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", _WEEKDAY.sub("", text))
    words = re.findall(r"\d{1,8}|[^\W\d]+", bare)
    if len(words) == 1 and len(words[0]) == 8:
        return date.fromisoformat(words[0])
    if len(words) != 3:
        raise ValueError(text)
    numbers = [int(word) for word in words if word.isdecimal()]
    if len(numbers) == 2:
        (name,) = (word for word in words if not word.isdecimal())
        month = _MONTHS.index(name[:3]) + 1
        day, year = numbers[::-1] if numbers[0] > 31 else numbers
    elif len(words[0]) == 4:
        year, month, day = numbers
    else:
        day, month, year = numbers
        if month > 12:
            day, month = month, day
        elif (
            0 < day <= 12 and month not in (0, day) and "." not in text
        ):  # with dots, the day comes first
            first, second = (
                f"{d} {_MONTHS[m - 1].title()}" for d, m in [(day, month), (month, day)]
            )
            raise CourseError(
                f"{cell!r} could be {first} or {second}. Write the month's name, "
                "or an extension as a length of time such as '2 days'."
            )
    year += 2000 * (year < 100)
    if not 2000 <= year < 2100:
        raise ValueError(text)
    return date(year, month, day)
