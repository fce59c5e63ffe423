"""What every answer type does: read an answer, compare it with a key, and advise."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from typing import Any, ClassVar

from course._errors import CourseError
from course.marking._record import capture, restore

#: Relative tolerance: room for four-figure intermediates, and a tenth of an error of 5%.
TOLERANCE = 0.005
#: A wrong value is carried forward only if it is within this factor of the right one.
PLAUSIBLE_FACTOR = 100


@dataclass(frozen=True)
class Answer(ABC):
    """A type of answer. It holds no key, so its `form` can go to students.

    A key is read exactly as a student's answer is, so an author may give it in any form that a
    student may.
    """

    #: Whether a guess stands a fair chance.
    guessable: ClassVar[bool] = False

    @abstractmethod
    def expected(self) -> str:
        """Return Markdown that says which form to answer in."""

    @abstractmethod
    def read(self, given: Any) -> Any:
        """Return the value of a restored record, or raise `CourseError` saying why it has none."""

    def matches(self, value: Any, key: Any, slack: float = 1.0) -> bool:
        """Say whether two values agree, within `slack` times the tolerance."""
        return bool(value == key)

    def advise(self, value: Any, key: Any) -> str:
        """Return something useful about a wrong value that does not give the key away."""
        return ""

    def plausible(self, value: Any, key: Any) -> bool:
        """Say whether a wrong value leaves later parts a real problem to solve."""
        return True

    def write(self, value: Any) -> Any:
        """Return a value as the plain Python that a student might type."""
        return value

    def value_of(self, answer: Any) -> Any:
        """Return the value of a live answer."""
        return self.read(restore(capture(answer)))

    def form(self) -> dict[str, Any]:
        """Return the JSON from which this answer type can be rebuilt."""
        options = {item.name: getattr(self, item.name) for item in fields(self)}
        return {"type": type(self).__name__, "options": _listed(options)}


def _listed(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _listed(item) for name, item in value.items()}
    return [_listed(item) for item in value] if isinstance(value, tuple | list) else value


def refuse(given: Any) -> CourseError:
    """Return the error for an answer that is the wrong sort of thing altogether."""
    if given is None or isinstance(given, bool):
        return CourseError(f"It is {given}.")
    if isinstance(given, list):
        return CourseError(f"It is a list of {len(given)}." if given else "It is an empty list.")
    if isinstance(given, dict):
        name = given.get("name", given["type"])
        return CourseError(f"It is of type {name}.")
    return CourseError("It is text." if isinstance(given, str) else "It is a single number.")


def count(number: int, noun: str) -> str:
    """Return a number with its noun, singular or plural."""
    return f"{number} {noun}{'' if number == 1 else 's'}"


def listing(items: list[Any], most: int = 6) -> str:
    """Return the first few items as a phrase.

    >>> listing([1, 2, 3]), listing([1, 2, 3], most=2)
    ('1, 2 and 3', '1, 2 and more')
    """
    words = [str(item) for item in items[:most]] + ["more"] * (len(items) > most)
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def code(text: str) -> str:
    """Return untrusted text as one Markdown code span, so that it stays text."""
    # JupyterLab looks for mathematics before it looks for code, so dollar signs go too.
    return f"`{' '.join(text.replace('`', chr(39)).replace('$', '＄').split()) or ' '}`"


def reason(error: Exception) -> str:
    """Return a reader's complaint as one line of Markdown. It may quote what was typed."""
    if not isinstance(error, CourseError):
        return ""
    sentence, _, pointer = str(error).partition("\n\n")
    harmless = re.fullmatch(r"""(?:[^\W_]|[ ,;'"()=^?+/-]|[.:](?![a-zA-Z/]))*""", sentence)
    said = sentence[:300] if harmless else code(sentence[:300])
    line, _, caret = pointer.partition("\n")
    place = line[caret.find("^") :].strip() if "^" in caret else ""
    return f"{said} The trouble starts at {code(place[:20])}." if place else said
