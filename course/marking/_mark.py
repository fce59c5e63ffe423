"""What marking hands back: marks, named mistakes and feedback."""

from __future__ import annotations

import base64
import html
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from functools import cached_property
from types import MappingProxyType
from typing import Any, Literal

from course._errors import CourseError
from course.dsp.steps._display import Typeset

MARK_VERSION = 1

Status = Literal["right", "follow_through", "wrong", "unanswered", "unreadable", "timed_out"]

_SIGNS = {"right": "✓", "follow_through": "✓", "wrong": "✗", "unanswered": "○"}


@dataclass(frozen=True)
class Mistake(Typeset):
    """A known way of going wrong.

    Attributes
    ----------
    name : such as "order-rounded-down".
    explanation : Markdown, addressed to the student, that does not give the key away.
    lesson : the stem of the lesson that teaches the point; empty if none does.
    section : the heading in that lesson.

    Examples
    --------
    >>> Mistake("order-rounded-down", "Round up.", "03_butterworth", "The order").link
    '../notebooks/03_butterworth.ipynb#The-order'
    """

    name: str
    explanation: str
    lesson: str = ""
    section: str = ""

    @property
    def link(self) -> str:
        """The section's address from any of the course's folders; empty if there is none."""
        if not (self.lesson and self.section):
            return ""
        return f"../notebooks/{self.lesson}.ipynb#{self.section.replace(' ', '-')}"

    def markdown(self) -> str:
        """Return the explanation, then a link to the lesson's section."""
        if not self.link:
            return self.explanation
        number = self.lesson.partition("_")[0].lstrip("0") or "0"
        return f"{self.explanation} See [lesson {number}, “{self.section}”]({self.link})."


@dataclass(frozen=True)
class PartMark:
    """The mark for one part of a problem.

    Attributes
    ----------
    status : right, follow_through, wrong, unanswered, unreadable or timed_out.
    message : Markdown. Anything that the student typed stands in a code span.
    mistakes : the names of those first recognised in this part.
    """

    status: Status
    score: float
    max_score: float
    message: str
    mistakes: tuple[str, ...] = ()


@dataclass(frozen=True, repr=False)
class Mark(Typeset):
    """The mark for one problem. It shows itself as feedback in a notebook.

    Attributes
    ----------
    parts : each part's `PartMark`, by name.
    explanations : Markdown for each mistake that was recognised, by name.
    note : Markdown about the answer as a whole, such as a misspelt part name.

    Examples
    --------
    >>> mark = Mark({"order": PartMark("right", 2, 2, "Right.")})
    >>> Mark.from_json(mark.to_json()).score
    2
    """

    parts: Mapping[str, PartMark]
    explanations: Mapping[str, str] = field(default_factory=dict)
    note: str = ""
    _draw: Callable[[], bytes | None] | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "parts", MappingProxyType(dict(self.parts)))
        object.__setattr__(self, "explanations", MappingProxyType(dict(self.explanations)))

    @property
    def score(self) -> float:
        """The marks earned."""
        return sum(part.score for part in self.parts.values())

    @property
    def max_score(self) -> float:
        """The marks on offer, answered or not."""
        return sum(part.max_score for part in self.parts.values())

    @property
    def mistakes(self) -> list[str]:
        """The names of the mistakes that were recognised, in the order of the parts."""
        return [name for part in self.parts.values() for name in part.mistakes]

    @property
    def feedback(self) -> str:
        """Markdown: the total, then a verdict on each part."""
        verdicts = [
            f"- {_SIGNS.get(part.status, '⚠')} `{name}` "
            f"({part.score:g} of {part.max_score:g}): {part.message}"
            for name, part in self.parts.items()
        ]
        unit = "mark" if self.max_score == 1 else "marks"
        total = f"**{self.score:g} of {self.max_score:g} {unit}**"
        return "\n\n".join(filter(None, [total, "\n".join(verdicts), self.note]))

    @cached_property
    def figure(self) -> bytes | None:
        """A PNG picture of the student's filter on the mask, if one would help."""
        return self._draw() if self._draw else None

    def markdown(self) -> str:
        """Return the feedback."""
        return self.feedback

    def _repr_markdown_(self) -> str:
        return with_picture(self.feedback, self.figure, "Your filter on the specification's mask")

    def __repr__(self) -> str:
        return f"<Mark {self.score:g} of {self.max_score:g}, mistakes {self.mistakes}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Mark.from_json, (self.to_json(),)

    def to_json(self) -> dict[str, Any]:
        """Return plain data that `from_json` reads back."""
        return {
            "version": MARK_VERSION,
            "parts": [
                {**asdict(part), "name": name, "mistakes": list(part.mistakes)}
                for name, part in self.parts.items()
            ],
            "explanations": dict(self.explanations),
            "note": self.note,
            "figure": base64.b64encode(self.figure).decode("ascii") if self.figure else None,
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Mark:
        """Return the mark that `to_json` wrote."""
        if data["version"] > MARK_VERSION:
            raise CourseError(
                "This mark was stored by a newer version of the course. Upgrade the package."
            )
        parts = {
            part["name"]: PartMark(
                part["status"],
                part["score"],
                part["max_score"],
                part["message"],
                tuple(part["mistakes"]),
            )
            for part in data["parts"]
        }
        picture = data["figure"]
        draw = (lambda: base64.b64decode(picture)) if picture else None
        return cls(parts, data["explanations"], data["note"], draw)


def with_picture(markdown: str, png: bytes | None, alt: str) -> str:
    """Return Markdown with a picture, if there is one, embedded below it."""
    if png is None:
        return markdown
    # Pictures are drawn at twice their size on the page, to be sharp on a dense screen.
    width = int.from_bytes(png[16:20], "big") // 2
    source = f"data:image/png;base64,{base64.b64encode(png).decode('ascii')}"
    return f'{markdown}\n\n<img src="{source}" alt="{html.escape(alt)}" width="{width}">'
