"""Starts and ends the processes that run notebooks: by forking a warm worker, or afresh."""

import contextlib
import json
import os
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import IO, Any

from course._errors import CourseError
from course.classroom._runner._confine import PACKAGE, Confinement, library_folders
from course.classroom._runner._limits import START_SECONDS, Limits

START_METHOD = "COURSE_START_METHOD"
"""The environment variable that chooses "fork" or "spawn"."""

# The package's parent may be a checkout full of other things, so it is on the path only briefly.
_BOOTSTRAP = """
import json, sys
settings = json.loads(sys.argv.pop())
sys.path[:] = [settings["home"], *settings["path"]]
import course
del sys.path[0]
from course.classroom._runner._worker import main
main(settings)
"""
_INHERITED = ("LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "PYTHONHOME", "SYSTEMROOT", "WINDIR")
_ONE_THREAD = "OMP_NUM_THREADS OPENBLAS_NUM_THREADS MKL_NUM_THREADS VECLIB_MAXIMUM_THREADS"
_FIXED = {
    **dict.fromkeys(_ONE_THREAD.split(), "1"),
    "MALLOC_ARENA_MAX": "1",  # or each thread would reserve 64 MB of the memory limit
    "MPLBACKEND": "agg",
    "OBJC_DISABLE_INITIALIZE_FORK_SAFETY": "YES",
    "PYTHONBREAKPOINT": "0",
    "PYTHONHASHSEED": "0",
    "PYTHONUTF8": "1",
}


@dataclass(frozen=True)
class Child:
    """A process that is about to run a notebook."""

    pid: int
    reader: IO[bytes]
    writer: IO[bytes]
    end: Callable[[], int]  # kills it, and returns its exit code; call it exactly once


def start_method() -> str:
    """Return "fork" where the system has it, unless the environment asks for "spawn"."""
    methods = ["fork", "spawn"] if hasattr(os, "fork") else ["spawn"]
    method = os.environ.get(START_METHOD) or methods[0]
    if method not in methods:
        raise CourseError(f"{START_METHOD} is {method!r}. Set it to {' or '.join(methods)}.")
    return method


class Launcher:
    """Starts children for any number of threads. The worker starts when it is first needed."""

    def __init__(
        self,
        scratch: Path,
        limits: Limits,
        confinement: Confinement,
        libraries: Iterable[str],
        hidden: Iterable[Path],
    ) -> None:
        self._scratch = scratch
        self._log = scratch / "worker.log"
        self._forks = start_method() == "fork"
        self._lock = threading.Lock()
        self._worker: tuple[subprocess.Popen[bytes], socket.socket] | None = None
        self._closed = False
        self._settings: dict[str, Any] = {
            "home": str(PACKAGE.parent),
            "path": [os.path.abspath(folder) for folder in library_folders()],
            "scratch": str(scratch),
            "grader": os.getpid(),
            "memory": limits.memory,
            "confinement": asdict(confinement),
            "libraries": sorted(libraries),
            "hidden": [str(path.resolve()) for path in hidden],
        }

    def start(self, folder: Path) -> Child:
        """Start a child that will work in `folder`."""
        return self._fork(folder) if self._forks else self._spawn(folder)

    def close(self) -> None:
        """End the worker, and with it every child that it still has."""
        self._closed = True
        if self._worker:
            process, control = self._worker
            with contextlib.suppress(OSError):
                control.shutdown(socket.SHUT_RDWR)
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(1)
            process.kill()
            process.wait()
            control.close()

    def failure(self, cause: str = "") -> CourseError:
        """Return the error for a process that failed through no student's fault."""
        with contextlib.suppress(OSError, IndexError):
            cause = cause or self._log.read_text("utf-8", "replace").strip().splitlines()[-1]
        return CourseError(
            f"The process that runs the notebooks stopped ({cause or 'it gave no cause'}). "
            "Check that the machine has memory to spare and the package is installed whole, then "
            "run the same command again: what has been graded so far is kept."
        )

    def _fork(self, folder: Path) -> Child:
        (their_input, our_output), (our_input, their_output) = os.pipe(), os.pipe()
        with contextlib.ExitStack() as ours:
            reader = ours.enter_context(open(our_input, "rb", buffering=0))
            writer = ours.enter_context(open(our_output, "wb"))
            try:
                pid = self._request("start", str(folder), [their_input, their_output])
            finally:
                os.close(their_input)
                os.close(their_output)
            ours.pop_all()
        return Child(pid, reader, writer, lambda: self._request("end", pid, []))

    def _request(self, action: str, subject: object, pipes: list[int]) -> int:
        assert sys.platform != "win32"
        with self._lock:
            if not self._worker and not self._closed:
                control, theirs = socket.socketpair()
                control.settimeout(START_SECONDS)
                with theirs:
                    self._worker = self._python({}, theirs.fileno(), subprocess.DEVNULL), control
            with contextlib.suppress(OSError, ValueError):
                if self._worker:
                    control, request = self._worker[1], [json.dumps([action, subject]).encode()]
                    if pipes:
                        socket.send_fds(control, request, pipes)
                    else:
                        control.sendall(request[0])
                    return int(control.recv(64))
            raise self.failure()

    def _spawn(self, folder: Path) -> Child:
        process = self._python({"folder": str(folder)}, subprocess.PIPE, subprocess.PIPE)
        assert process.stdin and process.stdout

        def end() -> int:
            if sys.platform != "win32":
                with contextlib.suppress(ProcessLookupError, PermissionError):
                    os.killpg(process.pid, signal.SIGKILL)
            process.kill()
            return process.wait()

        return Child(process.pid, process.stdout, process.stdin, end)

    def _python(self, extra: dict[str, str], stdin: int, stdout: int) -> subprocess.Popen[bytes]:
        settings = json.dumps(self._settings | extra)
        with self._log.open("ab") as log:
            return subprocess.Popen(
                [sys.executable, "-P", "-s", "-c", _BOOTSTRAP, settings],
                stdin=stdin,
                stdout=stdout,
                stderr=log,
                cwd=self._scratch,
                env=self._environment(),
                start_new_session=True,  # out of reach of the terminal and its Ctrl-C
            )

    def _environment(self) -> dict[str, str]:
        """Return what Python needs in order to start, and none of the grader's secrets."""
        names = (*_INHERITED, "PATH") if sys.platform == "win32" else _INHERITED
        homes = ("HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP", "IPYTHONDIR")
        environment = {name: os.environ[name] for name in names if name in os.environ}
        environment |= _FIXED | dict.fromkeys(homes, str(self._scratch))
        if "matplotlib" in self._settings["libraries"]:
            import matplotlib

            environment["MPLCONFIGDIR"] = matplotlib.get_cachedir()  # saves a search for fonts
        return environment
