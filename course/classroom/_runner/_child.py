"""The process that runs one notebook, and reports each answer as it is given.

It talks to the grader in lines of JSON, each a list that starts with one of these words:

    ready | broken, cause      confined, or not; only then does the grader send the cells
    cell, number               a cell begins
    step, number, is_call      a statement begins, or a call of a function that is an answer
    identify, tag, id, name
    answer, question, records
    data, question             the grader replies with the question's data
    probes, question           the grader replies with the inputs for its function parts
    failed, cause              the cell raised
    exhausted, what            the step passed the limit on memory, files or tasks: the process ends
    done

The process never interrupts a cell. The grader kills it, and starts another that runs the
notebook again with the guilty step left out.
"""

import contextlib
import json
import mmap
import os
import random
import re
import sys
import tempfile
import threading
from collections.abc import Iterator
from typing import Any, NoReturn

import numpy as np

from course.classroom._runner._folder import overfull
from course.classroom._runner._limits import MAX_TASKS, MAX_TEXT, MAX_WRITTEN, MB
from course.classroom._runner._shell import Shell, finish_cell
from course.homework._recording import attach
from course.marking._record import TIMED_OUT, capture

_HEADROOM = 16 * MB
_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")
_USES_HW = re.compile(r"\bhw\.(answer|data|show|score|check)\(")
_EXHAUSTED = {
    what: f'\n["exhausted", "{what}"]\n'.encode() for what in ("memory", "files", "tasks")
}


class Channel:
    """The child's end of the conversation."""

    def __init__(self, reading: int, writing: int) -> None:
        self._reader = open(reading, "rb")  # noqa: SIM115 - open until the process ends
        self._writer = open(writing, "wb")  # noqa: SIM115
        self._encode, self._decode = json.JSONEncoder().encode, json.JSONDecoder().decode
        self._lock = threading.RLock()

    def send(self, *message: object) -> None:
        """Send a message, on a line of its own whatever else was written there."""
        self._write(f"\n{self._encode(message)}\n".encode("ascii"))

    def ask(self, *message: object) -> Any:
        """Send a message and return the reply."""
        with self._lock:
            self.send(*message)
            return self._decode(self._reader.readline().decode("ascii"))

    def give_up(self, what: str) -> NoReturn:
        """Report that something has run out, without asking for any more memory."""
        self._write(_EXHAUSTED[what])
        os._exit(1)

    def _write(self, line: bytes) -> None:
        try:
            self._writer.write(line)
            self._writer.flush()
        except OSError:  # the grader has gone, or the notebook has closed the channel
            os._exit(1)


class _Session:
    """Runs the cells, and is the recorder that their `hw` reports to."""

    def __init__(self, shell: Shell, channel: Channel, folder: str) -> None:
        self._shell, self._channel, self._folder = shell, channel, folder
        self._step = 0
        self._skipped: list[int] = []
        self._written: list[str] = []

    def run(self, job: dict[str, Any]) -> None:
        namespace = self._shell.user_ns
        preloaded = {"hw": attach(self, namespace), "np": np, "pi": np.pi, **job["variables"]}
        self._shell.around_statement, self._written = self._statement, job["written"]
        for number, (source, skipped) in enumerate(job["cells"], start=1):
            self._channel.send("cell", number)
            self._step, self._skipped = 0, skipped
            if 0 not in skipped:  # step 0 is reading the cell
                namespace.update({k: v for k, v in preloaded.items() if k not in namespace})
                if _USES_HW.search(source):  # `w, hw = freqz(b, a)` is easily written
                    namespace["hw"] = preloaded["hw"]
                self._run_cell(source)

    def _run_cell(self, source: str) -> None:
        try:
            result = self._shell.run_cell(source)
            error = result.error_before_exec or result.error_in_exec
            finish_cell()
        except BaseException as escaped:
            error = escaped
        if isinstance(error, MemoryError):
            self._channel.give_up("memory")
        if error is not None:
            self._channel.send("failed", self._describe(error))

    def _describe(self, error: BaseException) -> str:
        """Word an error the same way on every run."""
        try:
            text = f"{error.msg} (line {error.lineno})" if isinstance(error, SyntaxError) else error
            text = _ADDRESS.sub("", str(text).replace(self._folder, ".")[: 2 * MAX_TEXT])
        except Exception:
            text = ""
        return f"{type(error).__name__}: {text}".removesuffix(": ")[:MAX_TEXT]

    def _begin_step(self, *, is_call: bool) -> bool:
        """Announce the next step, and return whether it is one to leave out."""
        self._step += 1
        self._channel.send("step", self._step, is_call)
        return self._step in self._skipped

    @contextlib.contextmanager
    def _statement(self) -> Iterator[bool]:
        yield self._begin_step(is_call=False)
        # What a statement leaves behind would otherwise be blamed on the ones that follow it.
        try:
            mmap.mmap(-1, _HEADROOM).close()
        except (OSError, MemoryError):
            self._channel.give_up("memory")
        if threading.active_count() > MAX_TASKS:
            self._channel.give_up("tasks")
        if overfull(self._folder):
            self._channel.give_up("files")

    def identify(self, assignment: str, student_id: str, name: str) -> None:
        self._channel.send(
            "identify", *(text[:MAX_TEXT] for text in (assignment, student_id, name))
        )

    def data(self, question: str) -> Any:
        return self._channel.ask("data", question)

    def answer(self, question: str, parts: dict[str, object]) -> None:
        probes = self._channel.ask("probes", question) if any(map(callable, parts.values())) else {}
        functions = [part for part, value in parts.items() if callable(value) and part in probes]
        # Sent before any function is called, so that one which hangs costs only its own part.
        records = {
            part: TIMED_OUT if part in functions else self._record(question, value)
            for part, value in parts.items()
        }
        self._channel.send("answer", question, records)
        for part in functions:
            if not self._begin_step(is_call=True):
                records[part] = capture(parts[part], probes[part])
                self._channel.send("answer", question, records)

    def _record(self, question: str, value: object) -> object:
        is_prose = question in self._written and isinstance(value, str)
        return str(value)[:MAX_WRITTEN] if is_prose else capture(value)


def move_into(folder: str) -> None:
    """Make `folder` this process's home, working folder and place for temporary files."""
    os.chdir(folder)
    os.environ.update(dict.fromkeys(("HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP"), folder))
    tempfile.tempdir = folder
    sys.path.append(folder)


def run(shell: Shell, channel: Channel, folder: str) -> None:
    """Fetch a notebook and run it. The process must be confined already."""
    job = channel.ask("ready")
    random.seed(0)
    np.random.seed(0)
    _Session(shell, channel, folder).run(job)
    channel.send("done")
