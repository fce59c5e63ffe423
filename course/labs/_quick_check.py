"""Quick checks: one question in a lesson, marked on the spot.

Each lesson keeps its questions in `_checks/NN_topic.toml`, so no answer is in the notebook.
"""

import re
import tomllib
from functools import partial
from math import isclose, pi
from pathlib import Path
from string import ascii_uppercase
from typing import Any

import ipywidgets as widgets

from course._errors import CourseError
from course.dsp.steps._plain import plain
from course.labs._lifetime import close_tree, close_when_cell_reruns

FOLDER = Path(__file__).with_name("_checks")
TOLERANCE = 0.01
_DECIMAL = r"(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
_NUMBER = re.compile(rf"([-+]?)({_DECIMAL})?(\*?pi)?(?:/({_DECIMAL}))?")


class QuickCheck(widgets.VBox):
    """A question with buttons or a box for a number. Without a kernel it shows the question.

    Attributes
    ----------
    feedback : what the last answer was told, in Markdown.
    """

    def __init__(self, entry: dict[str, Any]) -> None:
        self._entry = entry
        self._choices = dict(zip(ascii_uppercase, entry.get("choices", ()), strict=False))
        self._reply = widgets.Output()
        self.feedback = ""
        question = widgets.Output(outputs=_as_output(self._question()))
        inputs = self._buttons() if self._choices else self._box()
        super().__init__(
            [question, widgets.HBox(inputs), self._reply],
            layout={
                "border_left": "4px solid #0072B2",
                "padding": "4px 12px",
                "max_width": "860px",
            },
        )
        self.add_class("course-check")
        close_when_cell_reruns(self)

    def answer(self, given: str | float) -> bool:
        """Mark a letter or a number, show the feedback, and return whether it was right."""
        mark = self._mark_choice if self._choices else self._mark_number
        right, why = mark(str(given).strip())
        verdict = {True: "**✓ Right.** ", False: "**✗ Not yet.** ", None: ""}[right]
        self.feedback = verdict + why.strip()
        self._reply.outputs = _as_output(self.feedback)
        return bool(right)

    def close(self) -> None:
        """Remove the question. Running its cell again does this for you."""
        if getattr(self, "comm", None) is not None:
            close_tree(self)
        super().close()

    def _question(self) -> str:
        choices = [f"**{letter}.** {choice['text']}" for letter, choice in self._choices.items()]
        return "\n\n".join([f"**Quick check.** {self._entry['question'].strip()}", *choices])

    def _key(self) -> str:
        """Return the answer and its reason, which the web book folds under the question."""
        for letter, choice in self._choices.items():
            if choice.get("right"):
                return f"**{letter}.** {choice['why'].strip()}"
        answer = f"{self._entry['answer']:.5g} {self._entry.get('unit', '')}".strip()
        return f"**{answer}.** {self._entry['why'].strip()}"

    def _mark_choice(self, letter: str) -> tuple[bool | None, str]:
        choice = self._choices.get(letter.upper())
        if choice is None:
            return None, f"Choose one of {', '.join(self._choices)}."
        return choice.get("right", False), choice["why"]

    def _mark_number(self, typed: str) -> tuple[bool | None, str]:
        entry = self._entry
        value = read_number(typed.removesuffix(entry.get("unit", "")))
        if value is None:
            return None, "Type one number, such as 12, -0.35, 2/3 or 0.4pi."
        near = partial(isclose, value, rel_tol=entry.get("tolerance", TOLERANCE), abs_tol=1e-12)
        if near(entry["answer"]):
            return True, entry["why"]
        known = (wrong["why"] for wrong in entry.get("wrong", ()) if near(wrong["value"]))
        return False, next(known, entry["hint"])

    def _buttons(self) -> list[widgets.Widget]:
        def choose(chosen: widgets.Button) -> None:
            for button in buttons:
                button.button_style = ""
            chosen.button_style = "success" if self.answer(chosen.description) else "warning"

        buttons = [widgets.Button(description=x, layout={"width": "56px"}) for x in self._choices]
        for button in buttons:
            button.on_click(choose)
        return buttons

    def _box(self) -> list[widgets.Widget]:
        box = widgets.Text(placeholder="Your answer", continuous_update=False)
        box.layout.width = "150px"
        box.observe(lambda change: self.answer(change.new), "value")
        button = widgets.Button(description="Check", layout={"width": "80px"})
        button.on_click(lambda _: self.answer(box.value))
        return [box, widgets.Label(self._entry.get("unit", "")), button]

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        still = {"text/markdown": self._question(), "text/plain": plain(self._question())}
        return {**super()._repr_mimebundle_(**kwargs), **still}, {"course": {"answer": self._key()}}

    def __repr__(self) -> str:
        return plain(self._question())


def _as_output(markdown: str) -> tuple[dict[str, Any], ...]:
    return ({"output_type": "display_data", "data": {"text/markdown": markdown}, "metadata": {}},)


def read_number(typed: str) -> float | None:
    """Return a typed decimal, fraction or multiple of π, or None if it is none of these.

    >>> read_number("−3/4"), read_number("0,5"), round(read_number("π/2"), 4), read_number("two")
    (-0.75, 0.5, 1.5708, None)
    """
    text = typed.lower().replace("−", "-").replace("π", "pi").replace(" ", "")
    if not re.search(r"[1-9]\d*,\d{3}(?!\d)", text):  # 1,300 could be read either way.
        text = text.replace(",", ".")
    match = _NUMBER.fullmatch(text[:100])
    if not match or not (match[2] or match[3]) or float(match[4] or 1) == 0:
        return None
    return float(match[1] + (match[2] or "1")) * (pi if match[3] else 1) / float(match[4] or 1)


def entries() -> dict[str, dict[str, Any]]:
    """Return every quick check, by a name such as "03/slope"."""
    return {
        f"{path.name[:2]}/{name}": entry
        for path in sorted(FOLDER.glob("*.toml"))
        for name, entry in _read(path).items()
    }


def _read(path: Path) -> dict[str, dict[str, Any]]:
    return tomllib.loads(path.read_text(encoding="utf-8"))


def quick_check(name: str) -> QuickCheck:
    """Return a lesson's quick check, named by the lesson's number and a word.

    >>> quick_check("03/slope").answer("Z")
    False
    """
    lesson, _, word = str(name).partition("/")
    files = [path for path in FOLDER.glob("*.toml") if path.name[:2] == lesson]
    known = _read(files[0]) if files else {}
    if word not in known:
        others = ", ".join(f"{lesson}/{other}" for other in known) or "names such as 03/slope"
        raise CourseError(f"There is no quick check called {name!r}. Try {others}.")
    return QuickCheck(known[word])
