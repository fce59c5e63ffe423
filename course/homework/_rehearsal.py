"""A student's own notebook, run afresh in another process, to see which answers it gives."""

import json
import os
import subprocess
import sys
import tempfile
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from course.homework._attempt import attempt
from course.homework._frozen import Handout, pack, unpack
from course.homework._recording import attach

TIME_LIMIT = 60
"""Seconds for the whole notebook."""

_JOB, _RESULT = "job.json", "result.json"


def rehearse(handout: Handout, student_id: str, cells: list[str]) -> dict[str, Any]:
    """Run the cells in an empty folder.

    Returns `answers` (question to its given and its unreadable parts), `errors` (Markdown, a
    failed cell each) and `finished`.
    """
    job = {"handout": pack(handout), "student_id": student_id, "cells": cells}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        result = Path(folder, _RESULT)
        Path(folder, _JOB).write_text(json.dumps(job), encoding="utf-8")
        _save(result, {}, ["The check could not start. Restart the kernel and try again."], False)
        with suppress(subprocess.TimeoutExpired):
            subprocess.run(
                [sys.executable, "-m", __name__],
                cwd=folder,
                env={**os.environ, "MPLBACKEND": "Agg", "IPYTHONDIR": folder},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                timeout=TIME_LIMIT,
                check=False,
            )
        return json.loads(result.read_bytes())


def _save(path: Path, answers: dict[str, Any], errors: list[str], finished: bool) -> None:
    draft = path.with_suffix(".tmp")
    state = {"answers": answers, "errors": errors, "finished": finished}
    draft.write_text(json.dumps(state), encoding="utf-8")
    draft.replace(path)


class _Listener:
    """A recorder that reads answers and marks none."""

    def __init__(self, handout: Handout, student_id: str) -> None:
        self._questions = {question.name: question for question in handout.questions}
        self._variants = {
            question.name: replace(question.variant(handout.name, student_id), numbers=None)
            for question in handout.questions
        }
        self.answers: dict[str, Any] = {}

    def identify(self, assignment: str, student_id: str, name: str) -> None:
        """Do nothing: the id was read from the file."""

    def answer(self, question: str, parts: dict[str, object]) -> None:
        asked = self._questions[question]
        known = {part: value for part, value in parts.items() if part in asked.parts}
        tried = attempt(asked, self._variants[question], known)
        self.answers[question] = (tried.given, tried.unreadable)

    def data(self, question: str) -> Any:
        return self._variants[question].data


def _shell() -> Any:
    """Return an IPython that installs nothing and opens no window."""
    from IPython.core.interactiveshell import InteractiveShell

    shell: Any = InteractiveShell.instance()
    shell.system = lambda command: None
    shell.enable_matplotlib = lambda gui=None: (None, "agg")
    return shell


def _main() -> None:
    job, result = json.loads(Path(_JOB).read_bytes()), Path(_RESULT).resolve()
    listener = _Listener(unpack(job["handout"]), job["student_id"])
    shell = _shell()
    shell.user_ns["hw"] = attach(listener, shell.user_ns)
    errors: list[str] = []
    for source in filter(str.strip, job["cells"]):
        cell = f"The cell that begins `{_excerpt(source)}`"
        _save(result, listener.answers, [*errors, f"{cell} takes too long, or crashes."], False)
        outcome = shell.run_cell(source)
        if error := outcome.error_before_exec or outcome.error_in_exec:
            errors.append(f"{cell} fails with `{_excerpt(f'{type(error).__name__}: {error}')}`.")
    _save(result, listener.answers, errors, True)


def _excerpt(text: str) -> str:
    return text.strip().splitlines()[0][:80].replace("`", "'")


if __name__ == "__main__":
    _main()
