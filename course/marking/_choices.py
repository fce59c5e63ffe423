"""Answers picked from a few: yes or no, one option, several options."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from course._errors import CourseError
from course.marking._answer import Answer, refuse

_FILLERS = {"type", "types", "window", "filter", "step", "the", "method", "option", "it", "is"}
_FILLERS |= {"system", "systems"}
_SYNONYMS = {
    "i": "1", "ii": "2", "iii": "3", "iv": "4", "one": "1", "two": "2", "three": "3", "four": "4",
    "hanning": "hann", "vonhann": "hann", "rect": "rectangular", "rectangle": "rectangular",
    "boxcar": "rectangular", "triangular": "bartlett", "triangle": "bartlett",
    "lp": "lowpass", "lpf": "lowpass", "hp": "highpass", "hpf": "highpass", "bp": "bandpass",
    "bpf": "bandpass", "bs": "bandstop", "bsf": "bandstop", "bandreject": "bandstop",
    "butter": "butterworth", "cheby": "chebyshev", "ellip": "elliptic", "cauer": "elliptic",
}  # fmt: skip


def _spelling(option: Any) -> str:
    """Return an option without its case, punctuation, filler words and Roman numerals."""
    if isinstance(option, float) and option.is_integer():
        option = int(option)
    text = re.sub(r"^type(?=[iv]+$)", "", str(option).strip().casefold())
    words = re.findall(r"(?<!\w)-\d+|\d+|[^\W\d_]+", text)
    joined = "".join(_SYNONYMS.get(word, word) for word in words if word not in _FILLERS)
    return _SYNONYMS.get(joined, joined) or text


@dataclass(frozen=True)
class YesNo(Answer):
    """True or False. `yes` and `no` are further words for them.

    >>> YesNo("stable", "unstable").value_of("Not stable")
    False
    """

    yes: str = "yes"
    no: str = "no"
    guessable: ClassVar[bool] = True

    def expected(self) -> str:
        return "`True` or `False`"

    def read(self, given: Any) -> bool:
        if isinstance(given, bool):
            return given
        if not isinstance(given, str):
            raise refuse(given)
        word = _spelling(given)
        if word in ("yes", "y", "true", "t", _spelling(self.yes)):
            return True
        denials = [prefix + _spelling(self.yes) for prefix in ("not", "non")]
        if word in ("no", "n", "false", "f", _spelling(self.no), *denials):
            return False
        raise CourseError("It is neither yes nor no.")


@dataclass(frozen=True)
class Choice(Answer):
    """One of `options`, in any letter case.

    Roman numerals, words such as "type" and "window", and the usual other names of windows and
    bands are understood. `aliases` maps any further spelling to its option.

    >>> Choice([1, 2, 3, 4]).value_of("Type III"), Choice(["hann", "hamming"]).value_of("Hanning")
    (3, 'hann')
    """

    options: Any
    aliases: Mapping[str, Any] | None = None
    guessable: ClassVar[bool] = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "options", tuple(self.options))
        if len({_spelling(option) for option in self.options}) < len(self.options):
            raise CourseError(f"Two of the options {self.options} read alike. Reword one.")

    def _shown(self) -> str:
        return ", ".join(f'`"{o}"`' if isinstance(o, str) else f"`{o}`" for o in self.options)

    def expected(self) -> str:
        return f"one of {self._shown()}"

    def read(self, given: Any) -> Any:
        if given is None and None in self.options:
            return None
        if isinstance(given, list) and len(given) == 1:
            given = given[0]
        if isinstance(given, bool) or not isinstance(given, str | int | float):
            raise refuse(given)
        known = {_spelling(alias): option for alias, option in (self.aliases or {}).items()}
        known |= {_spelling(option): option for option in self.options}
        if _spelling(given) not in known:
            raise CourseError("It is not one of the options.")
        return known[_spelling(given)]


@dataclass(frozen=True)
class Choices(Choice):
    """Every one of `options` that applies, in any order.

    Where `"none"` is an option, an empty list is refused, so that the student is told to say so.

    >>> Choices([1, 2, 3, 4]).value_of("types IV and I")
    (1, 4)
    """

    def expected(self) -> str:
        return f"a list of all that apply, from {self._shown()}"

    def read(self, given: Any) -> tuple[Any, ...]:
        if isinstance(given, str):
            pieces = re.split(r"[,;&/]|\band\b|\bor\b", given, flags=re.IGNORECASE)
            given = [word for piece in pieces for word in self._apart(piece)]
        items = given if isinstance(given, list) else [given]
        if not items and "none" in self.options:
            raise refuse(given)
        chosen = [Choice.read(self, item) for item in items]
        return tuple(option for option in self.options if option in chosen)

    def _apart(self, piece: str) -> list[str]:
        """Split "A C" into its options, but leave "type 2" whole."""
        words, known = piece.split(), set(map(_spelling, self.options))
        several = _spelling(piece) not in known and known.issuperset(map(_spelling, words))
        return words if several or not words else [piece]

    def advise(self, value: Any, key: Any) -> str:
        return "Test each option on its own: the list must hold all that apply, and no others."

    def plausible(self, value: Any, key: Any) -> bool:
        return bool(value)

    def write(self, value: Any) -> list[Any]:
        return list(value)
