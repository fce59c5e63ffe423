"""What a notebook's process is told, and the record of what it reports."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from course.classroom._runner._limits import MAX_TEXT

_MAX_IDS = 8


@dataclass(frozen=True)
class Job:
    """A notebook, and all that its process may be told."""

    cells: Sequence[str]
    parts: Mapping[str, Sequence[str]]  # question -> the names of its parts
    written: Sequence[str]  # the questions whose answers are text, to be kept as it is
    variables: Mapping[str, str]  # set wherever a cell finds them missing
    lookup: Callable[[str, str, str], object]  # ("data" or "probes", question, id typed) -> JSON


@dataclass
class Run:
    """What running a notebook gave: plain JSON, none of it to be trusted."""

    assignment: str = ""
    ids: list[str] = field(default_factory=list)  # those it gave; the last one counts
    name: str = ""
    answers: dict[str, dict[str, Any]] = field(default_factory=dict)  # question -> part -> record
    failures: list[tuple[int, str]] = field(default_factory=list)  # cell, cause
    stopped: list[int] = field(default_factory=list)  # cells that were stopped, or never reached
    asked: bool = False  # it fetched data or probes, so the answers belong to one variant


class Log:
    """What the children that ran one notebook have reported."""

    def __init__(self, job: Job) -> None:
        self.seconds = 0.0
        self._job, self._run = job, Run()
        self._cell, self._step = 1, 0
        self._skipped: dict[int, list[int]] = defaultdict(list)
        self._causes: dict[int, str] = {}
        self._answered_at: dict[str, tuple[int, int]] = {}

    def begin(self) -> dict[str, Any]:
        """Return what a new child needs in order to run the notebook."""
        self._cell, self._step = 1, 0
        cells = [(cell, self._skipped[n]) for n, cell in enumerate(self._job.cells, start=1)]
        return {
            "cells": cells,
            "written": self._job.written,
            "variables": dict(self._job.variables),
        }

    def note(self, message: list[Any]) -> bool:
        """Take in a message, and return whether it starts something with a time limit."""
        match message:
            case ["cell", int(number)] if self._cell < number <= len(self._job.cells):
                self._cell, self._step = number, 0
                return True
            case ["step", int(number), bool(is_call)] if number == self._step + 1:
                self._step = number
                return is_call
            case ["identify", str(assignment), str(student_id), str(name)]:
                self._identify(*map(one_line, (assignment, student_id, name)))
            case ["answer", str(question), dict(records)] if question in self._job.parts:
                self._answer(question, records)
            case ["failed", str(cause)]:
                self._causes.setdefault(self._cell, one_line(cause))
        return False

    def look_up(self, what: str, question: str) -> object:
        if question not in self._job.parts:
            return {}
        found = self._job.lookup(what, question, self._run.ids[-1] if self._run.ids else "")
        self._run.asked |= bool(found)
        return found

    def stop(self, cause: str) -> None:
        """Blame the step that was running. If it was left out already, blame the whole cell."""
        skipped = self._skipped[self._cell]
        skipped.append(0 if self._step in skipped else self._step)
        if self._cell not in self._run.stopped:
            self._run.stopped.append(self._cell)
            self._causes[self._cell] = cause

    def abandon(self) -> None:
        """Give up on the cells that no child has reached."""
        if (cell := max(self._run.stopped) + 1) <= len(self._job.cells):
            self._run.stopped.append(cell)
            self._causes[cell] = "Not run, nor any cell after it: too much had to be stopped."

    def result(self) -> Run:
        self._run.failures = sorted(self._causes.items())
        return self._run

    def _identify(self, assignment: str, student_id: str, name: str) -> None:
        run = self._run
        run.assignment = assignment or run.assignment
        if student_id:
            run.ids = [*(other for other in run.ids if other != student_id), student_id][-_MAX_IDS:]
            run.name = name

    def _answer(self, question: str, records: dict[str, Any]) -> None:
        """Keep the answer that comes last in the notebook, whichever child gave it.

        An untouched copy of the handout's cell is no answer, and takes none back.
        """
        place = self._cell, self._step
        if records and place >= self._answered_at.get(question, place):
            self._answered_at[question] = place
            parts = self._job.parts[question]
            self._run.answers[question] = {part: records[part] for part in parts if part in records}


def one_line(text: str) -> str:
    """Return one short line that any file or terminal can take."""
    return "".join(c if c.isprintable() else " " for c in text[:MAX_TEXT]).strip()
