"""TOML as people write it: syntax errors with their cure, and tables read key by key."""

import math
import re
import tomllib
from collections.abc import Collection
from pathlib import Path
from typing import Any, NoReturn

from course._errors import CourseError
from course._text import decode
from course.problems._framework.variants import suggestion

MAX_BYTES = 1_000_000

_CURES = [
    (r"[“”‘’]", 'Use straight quotes ("), not the curly ones of a word processor.'),
    (r"^```", "Remove the lines of backticks."),
    (r"^\s*\[\s*questions?\s*\]", "Start each question with [[question]], in double brackets."),
    (r"^\s*due\s*=", "Write it as due = 2027-02-15T23:59:00-05:00."),
    (r"=\s*(True|False)\b", "Write true and false in lower case."),
    (r'".*\\', "Put text that holds backslashes, such as LaTeX, in single quotes: '...'."),
    (r"\{.*[\w\"']\s*:", "Write a table as {name = value}, with = and not a colon."),
    (r"^\s*\w+\s*:", "Write name = value, with = and not a colon."),
    (r"=\s*\d+,\d+\s*$", "Write decimals with a point, as in 2.5."),
    (r"=\s*-?\.\d", "Put a 0 before the decimal point, as in 0.5."),
    (r"\d\s*\*?\s*(pi|π)|\d/\d", "TOML does no arithmetic: write the number out."),
    (r"^\s*\w+\s*=\s*[^\s\d\"'\[{]", 'Put text in quotes, as in kind = "butterworth-order".'),
]


def read_text(path: Path) -> str:
    """Return the text of a small file that someone typed, with Unix line ends."""
    if not path.is_file():
        cause = "is not a file" if path.exists() else "does not exist"
        raise CourseError(f"{path} {cause}. Give the path of the assignment's TOML file.")
    if path.stat().st_size > MAX_BYTES:
        raise CourseError(f"{path} is over {MAX_BYTES:,} bytes. Check that it is the right file.")
    return re.sub(r"\r\n?", "\n", decode(path.read_bytes(), str(path)).text).rstrip("\0\x1a")


def read_toml(path: Path) -> dict[str, Any]:
    """Return a TOML file's top table."""
    text = read_text(path).replace("\N{NO-BREAK SPACE}", " ")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise CourseError(f"{path} is not valid TOML: {error}.{_advice(text, error)}") from None
    except RecursionError:
        raise CourseError(f"{path} nests its brackets too deeply. Remove them.") from None


def _advice(text: str, error: tomllib.TOMLDecodeError) -> str:
    place = re.search(r"at line (\d+)", str(error))
    line = text.split("\n")[int(place[1]) - 1] if place else text.rstrip().rpartition("\n")[2]
    cures = [cure for pattern, cure in _CURES if re.search(pattern, line[:500])]
    if "overwrite" in str(error):
        cures = ["Give each key once, and start each question with [[question]]."]
    cures.append("Each line is name = value, with text in quotes that are closed.")
    return f"\n    {line.strip()[:100]}\n{cures[0]}"


class Fields:
    """A TOML table whose errors say where they are."""

    def __init__(self, table: dict[str, Any], where: str, known: Collection[str]) -> None:
        self._table = table
        self._where = where
        for key in table:
            if key not in known:
                near = suggestion(key.lower(), dict.fromkeys(known))
                self.refuse(
                    f'"{key}" is not a setting here.{near} The settings are {", ".join(known)}.'
                )

    def refuse(self, message: str) -> NoReturn:
        """Raise `CourseError` with the place put before the message."""
        raise CourseError(f"{self._where}: {message}")

    def get(self, key: str, expected: Any, default: Any, example: str) -> Any:
        """Return a value of the expected type, or the default if the key is absent."""
        value = self._table.get(key, default)
        if key in self._table and not isinstance(value, expected):
            self.refuse(f"{key} cannot be {_shown(value)}. Write it as in {key} = {example}.")
        return value

    def text(self, key: str, default: str = "") -> str:
        """Return trimmed text."""
        text = self.get(key, str, default, '"some text"').strip()
        if re.search(r"[\b\f\r]|\t(?:imes|heta|au|an|ext|frac|o)(?![a-z])", text):
            self.refuse(
                f"a backslash in {key} was read as a control character. "
                "Put text that holds LaTeX in single quotes: '...' or '''...'''."
            )
        return text

    def flag(self, key: str, default: bool) -> bool:
        """Return true or false."""
        return self.get(key, bool, default, "true")

    def number(
        self, key: str, default: Any, low: float, high: float, *, whole: bool = False
    ) -> Any:
        """Return a number from `low` to `high`."""
        if key not in self._table:
            return default
        value = self._table[key]
        if (
            type(value) not in (int, float)
            or not low <= value <= high
            or (whole and value != math.floor(value))
        ):
            self.refuse(
                f"{key} cannot be {_shown(value)}. Give a {'whole ' * whole}number from "
                f"{low:,} to {high:,}, without quotes."
            )
        return int(value) if value == int(value) else value


def _shown(value: object) -> str:
    if isinstance(value, dict | list):
        return "a table" if isinstance(value, dict) else "a list"
    return f'"{value[:60]}"' if isinstance(value, str) else str(value).lower()
