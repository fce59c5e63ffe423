"""Watches a running notebook from outside, where nothing that it does can switch the watch off."""

import contextlib
import time
from pathlib import Path

import psutil

from course.classroom._runner import _folder
from course.classroom._runner._limits import MAX_FILES, MAX_FOLDER_BYTES, MAX_TASKS, MB, Limits

_MOST_WAITING = 0.9
"""Up to this share of a cell's time may be put down to a busy machine."""
_LONGEST_TICK = 0.5
"""A longer gap means that the grader itself was suspended, which is no fault of the cell."""


def too_much(what: str, limits: Limits) -> str:
    """Return the cause to report for a cell that took too much time, memory, files or tasks."""
    return {
        "time": f"Stopped: it was still running at the time limit of {limits.timeout:g} s.",
        "memory": f"Stopped: it needed more than {limits.memory} MB of memory.",
        "files": f"Stopped: it wrote more than {MAX_FILES} files or {MAX_FOLDER_BYTES // MB} MB.",
        "tasks": f"Stopped: it started more than {MAX_TASKS} threads or processes.",
    }[what]


class Watch:
    """The time, memory, threads, processes and files of one child."""

    def __init__(self, pid: int, folder: Path, limits: Limits, *, can_fork: bool) -> None:
        self._pid, self._folder, self._limits, self._can_fork = pid, folder, limits, can_fork
        self._others: set[psutil.Process] = set()
        self._baseline = 0
        with contextlib.suppress(psutil.Error):  # what the libraries take is free of charge
            self._baseline = self._memory(self._family())
        self._ticked, self._was_queued = time.monotonic(), self._queued()
        self._elapsed = 0.0

    def tick(self) -> float:
        """Charge the cell for the time since the last tick, less what a busy machine cost it."""
        now, queued = time.monotonic(), self._queued()
        passed = min(max(now - self._ticked, 0.0), _LONGEST_TICK)
        waited = min(max(queued - self._was_queued, 0.0), _MOST_WAITING * passed)
        self._ticked, self._was_queued = now, self._was_queued + waited
        self._elapsed += passed - waited
        return passed - waited

    def restart_clock(self) -> None:
        """Give the child a cell's time from now."""
        self._elapsed = 0.0

    def excuse(self, seconds: float) -> None:
        """Do not count time that the child spent waiting for the grader."""
        self._ticked += seconds

    def excess(self) -> str:
        """Return which limit the child has passed, or "" if none."""
        if self._elapsed > self._limits.timeout:
            return "time"
        if _folder.overfull(self._folder):
            return "files"
        with contextlib.suppress(psutil.Error):
            family = self._family()
            if sum(process.num_threads() for process in family) > MAX_TASKS:
                return "tasks"
            if self._memory(family) > self._limits.memory * MB:
                return "memory"
        return ""

    def end_others(self) -> None:
        """Kill the processes that the child started, where the kernel did not forbid them."""
        with contextlib.suppress(psutil.Error):
            self._family()
        for process in self._others:
            with contextlib.suppress(psutil.Error):
                process.kill()

    def _family(self) -> list[psutil.Process]:
        child = psutil.Process(self._pid)
        others = child.children(recursive=True) if self._can_fork else []
        self._others.update(others)
        return [child, *others]

    def _memory(self, family: list[psutil.Process]) -> int:
        """Return the bytes in use beyond the baseline. On Linux, the kernel refuses them first."""
        sizes = [process.memory_info() for process in family]
        # Pages of the libraries' files come and go, so they are left out where they can be told.
        return sum(size.rss - getattr(size, "shared", 0) for size in sizes) - self._baseline

    def _queued(self) -> float:
        """Return the seconds that the child has spent queueing for a processor, where known."""
        try:
            return int(Path(f"/proc/{self._pid}/schedstat").read_bytes().split()[1]) / 1e9
        except (OSError, IndexError, ValueError):
            return 0.0
