"""Runs one notebook to its end, whatever its cells do.

A child that passes a limit or dies is replaced by a new one, which runs the notebook again from the
top with the guilty statement, and the rest of its cell, left out. So later cells find the earlier
variables, even after a crash, and a notebook that behaves pays nothing for the precaution.
"""

import contextlib
import signal
import threading
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from course.classroom._runner import _folder
from course.classroom._runner._confine import Confinement
from course.classroom._runner._launch import Launcher
from course.classroom._runner._limits import (
    MAX_STOPS,
    NOTEBOOK_TIMEOUTS,
    START_SECONDS,
    Limits,
)
from course.classroom._runner._log import Job, Log, Run
from course.classroom._runner._messages import Conversation
from course.classroom._runner._watch import Watch, too_much

_POLL_SECONDS = 0.05
_CRASHED = "Stopped: it ended the Python interpreter"


class Cancelled(Exception):
    """The runner was closed while a notebook was running."""


class Runner:
    """Runs notebooks, from any number of threads at once."""

    def __init__(
        self, scratch: Path, launcher: Launcher, limits: Limits, confinement: Confinement
    ) -> None:
        self._scratch, self._launcher = scratch, launcher
        self._limits, self._confinement = limits, confinement
        self._cancelled = threading.Event()

    def run(self, job: Job) -> Run:
        """Run a notebook, starting again as often as its cells make that necessary."""
        log = Log(job)
        allowance = NOTEBOOK_TIMEOUTS * self._limits.timeout
        for _ in range(MAX_STOPS):
            with _folder.temporary(self._scratch) as folder:
                cause = self._attempt(log, folder)
            if not cause:
                return log.result()
            log.stop(cause)
            if log.seconds > allowance:
                break
        log.abandon()
        return log.result()

    def cancel(self) -> None:
        """Make every run that is under way raise Cancelled."""
        self._cancelled.set()
        self._launcher.close()

    def _attempt(self, log: Log, folder: Path) -> str:
        """Run the notebook in one child, and return why that was stopped, if it was."""
        child = self._launcher.start(folder)
        talk = Conversation(child.reader, child.writer)
        try:
            self._await_ready(talk)
            watch = Watch(child.pid, folder, self._limits, can_fork=not self._confinement.seccomp)
            try:
                cause = self._follow(log, talk, watch)
            finally:
                watch.end_others()
        finally:
            talk.close()
            code = child.end()
        return f"{cause}{_signal_name(code)}." if cause == _CRASHED else cause

    def _receive(self, talk: Conversation) -> list[Any] | None:
        message = talk.receive(_POLL_SECONDS)
        if self._cancelled.is_set():
            raise Cancelled
        return message

    def _await_ready(self, talk: Conversation) -> None:
        """Wait until the child is confined. No student's code has run, so this can be believed."""
        deadline = time.monotonic() + START_SECONDS
        while (message := self._receive(talk)) is None and time.monotonic() < deadline:
            pass
        match message:
            case ["ready"]:
                return
            case ["broken", cause]:
                raise self._launcher.failure(f"it could not be confined: {cause}")
        raise self._launcher.failure()

    def _follow(self, log: Log, talk: Conversation, watch: Watch) -> str:
        talk.send(log.begin())
        checked = time.monotonic()
        while True:
            match self._receive(talk):
                case ["done"]:
                    self._receive(talk)  # let it exit here, where no other notebook waits for it
                    return ""
                case ["exhausted", "memory" | "files" | "tasks" as what]:
                    return too_much(what, self._limits)
                case [Conversation.ENDED]:
                    return _CRASHED
                case [Conversation.FLOODED]:
                    return "Stopped: it sent the grader far more than its answers need."
                case ["data" | "probes" as what, str(question)]:
                    asked = time.monotonic()
                    talk.send(log.look_up(what, question))
                    watch.excuse(time.monotonic() - asked)
                case list(message) if log.note(message):
                    watch.restart_clock()
            if (now := time.monotonic()) - checked >= _POLL_SECONDS:
                log.seconds += watch.tick()
                checked = now
                if excess := watch.excess():
                    return too_much(excess, self._limits)
                if log.seconds > NOTEBOOK_TIMEOUTS * self._limits.timeout:
                    return "Stopped: the notebook as a whole ran out of time."


@contextlib.contextmanager
def open_runner(
    limits: Limits,
    confinement: Confinement,
    libraries: Iterable[str] = (),
    hidden: Iterable[Path] = (),
) -> Iterator[Runner]:
    """Give a runner whose children find `libraries` loaded, and can never read `hidden`."""
    with _folder.temporary() as scratch:
        launcher = Launcher(scratch, limits, confinement, libraries, [*hidden, scratch])
        try:
            yield Runner(scratch, launcher, limits, confinement)
        finally:
            launcher.close()


def _signal_name(code: int) -> str:
    """Name the signal of a crash; the one that ends every child says nothing."""
    names = {-number.value: number.name for number in signal.Signals if number.name != "SIGKILL"}
    return f" ({names[code]})" if code in names else ""
