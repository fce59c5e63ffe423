"""A user's text file: which encoding it is in, and what separates the cells of a table."""

import codecs
import csv
import re
from collections import Counter
from dataclasses import dataclass

from course._errors import CourseError

SEPARATORS = "\t;,|"

# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_OTHER_ALPHABETS = [
    "cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "cp949", "cp950", "gb18030",
]  # fmt: skip
# Each code page, with the core of it that holds its everyday letters, and words in those letters.
_EVERYDAY = {
    "cp1251": ("cp1251", r"(?=.*[А-Я])(?:(?:[А-ЯЁІЇЄ]?[а-яёіїє]+|[А-ЯЁІЇЄ])(?: |$))+"),
    "cp949": ("euc_kr", r"[ -~가-힣]+"),
    "gb18030": ("gb2312", r"[ -~一-鿿·，（）]+"),
    "cp932": ("shift_jis", r"[ -~\u3000-ヿ一-鿿（）]+"),
}
_SAMPLE = 65536
_SAMPLE_LINES = 200
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
# An accent within a Latin word. In no code page does real text have the bytes of one in UTF-8.
_ACCENT = re.compile(r"[A-Za-z]{2}[À-ſ]|[A-Za-z][À-ſ][A-Za-z]|(?<![^\0-@])[À-ſ][a-z]{2}")
_LINE_END = re.compile(r"\r\n|\r|\n")
_DECLARATION = re.compile(r'"?sep=(.)"?[ \t,;]*(?:\r\n|\r|\n)', re.IGNORECASE)


@dataclass(frozen=True)
class Decoded:
    """A file's text, with its line ends as they were, and how to write it back.

    Attributes
    ----------
    text : without the byte-order mark.
    encoding : the name of a Python codec.
    mark : the byte-order mark that the file began with, or nothing.
    guessed : true for a legacy code page, which no file declares. ASCII is right and the bytes
        survive a round trip, but an accented letter may be shown as another.
    """

    text: str
    encoding: str
    mark: bytes = b""
    guessed: bool = False

    @property
    def newline(self) -> str:
        """The file's first line end."""
        found = _LINE_END.search(self.text)
        return found.group() if found else "\n"

    def doubt(self, name: str) -> str:
        """Return a warning that shows how a word was read, if the encoding is only a guess."""
        word = re.search(r"\w{0,20}[^\0-\x7f]\w{0,20}", self.text) if self.guessed else None
        if word is None:
            return ""
        return (
            f"{name} is not in UTF-8, and was read as {self.encoding}, which gives {word[0]!r}. "
            "If that is misspelt, save the file as UTF-8 and run this again."
        )

    def encode(self, text: str) -> bytes:
        """Return `text` as this file would hold it; what its code page lacks becomes `?`."""
        return self.mark + text.encode(self.encoding, errors="replace")


def decode(data: bytes, name: str = "The file") -> Decoded:
    r"""Return the text in `data`. `name` stands for the file in messages.

    >>> decode("µs".encode("utf-16")).text, decode(b"Ren\xe9e").text
    ('µs', 'Renée')
    """
    mark = next((mark for mark in _MARKS if data.startswith(mark)), b"")
    declared = _MARKS[mark] if mark else _unmarked_utf16(data)
    try:
        decoded = Decoded(data[len(mark) :].decode(declared or "utf-8"), declared or "utf-8", mark)
    except UnicodeDecodeError as error:
        if mark:
            raise CourseError(
                f"{name} is marked as {_MARKS[mark].upper()}, but is cut short or damaged at byte "
                f"{error.start + len(mark)}. Save it again as UTF-8."
            ) from None
        _refuse_damaged_utf8(data, error.start, name)
        encoding = _code_page(data)
        decoded = Decoded(data.decode(encoding), encoding, guessed=True)
    start = decoded.text[:_SAMPLE].rstrip("\0")
    if "\0" in start or len(_CONTROL.findall(start)) > 1 + len(start) // 100:
        raise CourseError(f"{name} is not a text file. Save it as plain text, in UTF-8.")
    return decoded


def _unmarked_utf16(data: bytes) -> str | None:
    """Recognise UTF-16 by its ASCII characters, each of which has one zero byte."""
    start = data[:_SAMPLE]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) <= max(len(start) // 16, 4 * min(even, odd)):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _code_page(data: bytes) -> str:
    """Return the likeliest legacy encoding among those that give `data` back unchanged."""
    for encoding in [*_likely_code_pages(data), "cp1252"]:
        try:
            if data.decode(encoding).encode(encoding) == data:
                return encoding
        except UnicodeError:
            continue
    return "latin-1"


def _likely_code_pages(data: bytes) -> list[str]:
    words = re.findall(rb"(?<![A-Za-z])[A-Za-z]*[\x80-\xff][@-~\x80-\xff]*", data[:_SAMPLE])
    joined = b"".join(words)
    high = sum(byte > 127 for byte in joined)
    if 2 * high >= len(joined) and high >= 2 * len(words) > 0:
        return _other_alphabets(b" ".join(words))

    # A few accents among Latin letters are too little for statistics. Take the page under
    # which the fewest words have a symbol, or a capital, in an unlikely place.
    def oddities(encoding: str) -> int:
        spelt = (word.decode(encoding, errors="replace") for word in words if len(word) > 2)
        letters = (word.replace("’", "").strip("“”‘«»°\xa0") for word in spelt)
        return sum(
            not (word.isalpha() and (word.isupper() or word[1:].islower())) for word in letters
        )

    return sorted(["cp1252", "cp1250", "mac_roman"], key=oddities)


def _other_alphabets(words: bytes) -> list[str]:
    """Rank the code pages of words that are not in Latin letters."""
    from charset_normalizer import from_bytes

    # A list of names is too short for statistics, but each script's everyday letters stand out.
    everyday = [
        page
        for page, (core, pattern) in _EVERYDAY.items()
        if re.fullmatch(pattern, words.decode(core, errors="replace"))
    ]
    return everyday or [
        match.encoding for match in from_bytes(words, cp_isolation=_OTHER_ALPHABETS)
    ]


def _refuse_damaged_utf8(data: bytes, start: int, name: str) -> None:
    """Refuse UTF-8 with a stray byte: any code page would garble all its other accents."""
    text = data.decode("utf-8", errors="replace")
    bad = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", errors="ignore")) > 2 * bad or _ACCENT.search(text):
        line = data.count(b"\n", 0, start) + 1
        raise CourseError(
            f"{name} is in UTF-8, but line {line} has a character in another encoding. "
            "Type that line again, and save the file as UTF-8."
        ) from None


def declared_separator(text: str) -> tuple[str | None, str]:
    r"""Return the separator that Excel's first line `sep=;` names, and the text after that line.

    >>> declared_separator("sep=;\na;b")
    (';', 'a;b')
    """
    found = _DECLARATION.match(text)
    return (found.group(1), text[found.end() :]) if found else (None, text)


def find_separator(text: str, candidates: str = SEPARATORS) -> str | None:
    r"""Return what separates a table's cells, or None if it has one column.

    The separator is the candidate that cuts the most lines into one same number of cells, so a
    title above the table does not mislead. Of equals the earlier wins: a semicolon beats the
    commas in names and decimals.

    >>> find_separator("Marks, term 1\nname;mark\nDoe, Jane;7,5\nRoe, Sam;8,0")
    ';'
    """
    declared, text = declared_separator(text)
    if declared:
        return declared
    lines = [line for line in _LINE_END.split(text[:_SAMPLE]) if line.strip()][:_SAMPLE_LINES]

    def agreeing(separator: str) -> int:
        widths = Counter(len(row) for row in csv.reader(lines, delimiter=separator))
        single = widths.pop(1, 0)
        return max(widths.values()) if widths and 2 * widths.total() >= single else 0

    counts = {separator: agreeing(separator) for separator in candidates}
    enough = max(1, 0.75 * max(counts.values()))
    return next((separator for separator in candidates if counts[separator] >= enough), None)
