"""One problem: a kind with its numbers."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from course.dsp.steps import Steps
from course.dsp.steps._display import Typeset
from course.marking import Function, Mark
from course.marking._answer import code, listing
from course.marking._forms import form_of
from course.marking._judge import Judge
from course.marking._keys import Target
from course.marking._mark import with_picture
from course.marking._record import capture
from course.problems._framework.given import plain_json
from course.problems._framework.source import KeySource, key_source
from course.problems._framework.workings import UNWORKABLE, Workings

if TYPE_CHECKING:
    from course.problems._framework.kind import Kind


class Problem(Typeset):
    """A problem to show, and to mark answers against. In a notebook it shows its statement.

    >>> from course.problems import problem
    >>> p = problem("butterworth-order", given=dict(
    ...     passband=20, stopband=30, ripple_db=2, attenuation_db=10))
    >>> p.key["order"]
    4
    >>> print(p.mark(order=4))
    2 of 4 marks
    <BLANKLINE>
    - ✓ `order` (2 of 2): Right.
    - ○ `cutoff` (0 of 2): Not answered yet.
    """

    def __init__(self, workings: Workings) -> None:
        self._workings = workings
        self._right = workings.right

    @property
    def kind(self) -> type[Kind]:
        """The kind that it is one of."""
        return self._workings.kind

    @property
    def numbers(self) -> dict[str, Any]:
        """Plain JSON from which `kind.problem` makes this problem again."""
        return plain_json(dict(self._workings.numbers))

    @property
    def max_score(self) -> float:
        """The marks on offer."""
        return sum(self._workings.marks.values())

    @cached_property
    def statement(self) -> str:
        """Markdown: the problem, then each part with the form and unit to answer in."""
        asked = [
            f"- `{name}`: {form['label']}. Give {form['expected']}."
            for name, form in self.forms.items()
        ]
        return "\n\n".join([self._right.statement().strip(), "\n".join(asked)])

    @property
    def forms(self) -> dict[str, dict[str, Any]]:
        """For each part, JSON that describes its answer and holds no key."""
        return {
            name: form_of(
                self._right._answer(name),
                part.label if isinstance(part.label, str) else part.label(self._right),
                part.marks,
            )
            for name, part in self.kind.parts.items()
        }

    @property
    def probes(self) -> dict[str, list[Any]]:
        """For each part that is a function, the JSON inputs that it is called on."""
        answers = {name: self._right._answer(name) for name in self.kind.parts}
        return {
            name: plain_json(a.probes) for name, a in answers.items() if isinstance(a, Function)
        }

    @cached_property
    def _picture(self) -> tuple[bytes | None, str]:
        picture = self._right.figure()
        return (picture.png(), picture.alt) if picture else (None, "")

    @property
    def figure(self) -> bytes | None:
        """The problem's figure as PNG, drawn on first use; None if it needs none."""
        return self._picture[0]

    @property
    def figure_alt(self) -> str:
        """The figure in words."""
        return self._picture[1]

    @property
    def data(self) -> dict[str, Any]:
        """JSON that the student may fetch, such as a signal's samples; usually empty."""
        return plain_json(dict(self._right.data()))

    @property
    def hints(self) -> tuple[str, ...]:
        """Markdown hints, from a nudge to the first step."""
        return tuple(self._right.hints())

    @cached_property
    def steps(self) -> Steps:
        """The worked solution."""
        steps = self._right.solution()
        return steps if isinstance(steps, Steps) else Steps(steps)

    @property
    def _keys(self) -> dict[str, Target]:
        return self._workings.keys() or {}

    @property
    def key(self) -> dict[str, Any]:
        """A right answer to each part, ready for `mark(**key)`."""
        return _written(self._keys)

    @property
    def key_source(self) -> KeySource:
        """The key as Python source: a preamble, and an expression for each part."""
        return key_source(self._keys)

    def wrong_answers(self) -> dict[str, dict[str, Any]]:
        """Return the answers that each mistake leads to, for those that go wrong here."""
        found = {}
        for name in self.kind.mistakes:
            try:
                wrong = self._workings.keys(name)
            except UNWORKABLE:
                continue
            if wrong and self._workings.loses_marks(wrong):
                found[name] = _written(wrong)
        return found

    def mark(self, /, **answers: Any) -> Mark:
        """Mark any of the parts. `...` means unanswered. No answer makes this raise."""
        probes = self.probes
        return self.mark_records({n: capture(value, probes.get(n)) for n, value in answers.items()})

    def mark_records(self, records: Mapping[str, Any]) -> Mark:
        """Mark answers that were captured earlier, perhaps in another process."""
        judge = Judge(self._workings, records)
        parts = judge.mark()
        explanations = {
            name: self.kind.mistakes[name].markdown()
            for part in parts.values()
            for name in part.mistakes
        }
        return Mark(parts, explanations, self._strays(records), self._drawing(judge))

    def _strays(self, records: Mapping[str, Any]) -> str:
        strays = [code(str(name)[:40]) for name in records if name not in self.kind.parts]
        if not strays:
            return ""
        parts = listing([code(name) for name in self.kind.parts], most=20)
        return f"This problem has no part called {listing(strays)}. It asks for {parts}."

    def _drawing(self, judge: Judge) -> Callable[[], bytes | None] | None:
        for name, value in judge.values.items():
            spec = getattr(self._right._target(name).key, "spec", None)
            if spec is not None and judge.verdicts[name].status == "wrong":
                return partial(_on_mask, spec, value)
        return None

    def markdown(self) -> str:
        """Return the title and the statement."""
        return f"**{self.kind.title}.** {self.statement}"

    def _repr_markdown_(self) -> str:
        return with_picture(self.markdown(), self.figure, self.figure_alt)

    def __repr__(self) -> str:
        return f"<Problem {self.kind.name} {self.numbers}>"


def _on_mask(spec: Any, H: Any) -> bytes | None:
    from course import plots

    picture, ax = plots.figure("Your filter on the specification's mask", width=640)
    floor = -20 * (spec.attenuation_db // 20 + 2)
    try:
        plots.magnitude(ax, H, db=True, floor=floor, spec=spec, label="Your filter")
        return picture.png()
    except UNWORKABLE:
        return None


def _written(targets: Mapping[str, Target]) -> dict[str, Any]:
    return {part: target.answer.write(target.value) for part, target in targets.items()}
