"""The `hw` of a notebook that is being graded: it reports answers, and shows nothing."""

from typing import Any, Protocol

from course.homework._calls import EXTRA, answered, question_name, with_arrays
from course.homework._identity import Identity, typed


class Recorder(Protocol):
    """Whoever runs the notebook and wants its answers."""

    def identify(self, assignment: str, student_id: str, name: str) -> None:
        """Learn whose notebook this is. A later call corrects an earlier one."""

    def answer(self, question: str, parts: dict[str, object]) -> None:
        """Take a question's answered parts, in place of any given before."""

    def data(self, question: str) -> Any:
        """Return the JSON data of this student's variant of a question."""


class Recording:
    """Stands in for `Homework`, and needs neither the frozen questions nor a key."""

    def __init__(self, recorder: Recorder, namespace: dict[str, Any]) -> None:
        self._recorder = recorder
        self._namespace = namespace
        self._reported = Identity()

    def open(self, tag: str) -> None:
        """Note that the set-up cell of the assignment `tag` has run."""
        self._identify(tag)

    def answer(self, question: object, /, *unnamed: object, **parts: object) -> None:
        """Report an answer, unless it is to a practice problem."""
        name = question_name(question)
        if not name.endswith(EXTRA):
            self._identify(self._reported.assignment)
            self._recorder.answer(name, answered(parts))

    def data(self, question: object) -> Any:
        """Return a question's data."""
        self._identify(self._reported.assignment)
        return with_arrays(self._recorder.data(question_name(question).removesuffix(EXTRA)))

    def _identify(self, tag: str) -> None:
        student_id = typed(self._namespace, "student_id")
        same_student = student_id == self._reported.student_id
        # `name` is an everyday variable, so the one that came with the id is kept.
        name = self._reported.name if student_id and same_student else ""
        identity = Identity(tag, student_id, name or typed(self._namespace, "name"))
        if identity[:2] != self._reported[:2]:
            self._reported = identity
            self._recorder.identify(*identity)

    def _silent(self, *args: object, **kwargs: object) -> None:
        """Do nothing: nobody is reading."""

    show = hint = solution = another = score = check = _silent


_attached: Recording | None = None


def attach(recorder: Recorder, namespace: dict[str, Any]) -> Recording:
    """Make every handout that runs in this process report to `recorder`.

    Put the result into `namespace` as `hw`, and a notebook without its set-up cell still works.
    """
    global _attached
    _attached = Recording(recorder, namespace)
    return _attached


def attached() -> Recording | None:
    """Return the recording that is under way, if any."""
    return _attached
