"""A clean interpreter that loads the libraries once, and then forks for each notebook.

No manifest, key or student's code ever passes through it: each child talks to the grader through
pipes of its own. Where there is no fork, this process runs one notebook itself.
"""

import contextlib
import gc
import json
import os
import shutil
import signal
import socket
import sys
import threading
import warnings
from collections.abc import Callable
from typing import Any, NoReturn

from course.classroom._runner import _child, _preload, _shell
from course.classroom._runner._confine import Confinement, reading_rules
from course.classroom._runner._limits import MB

REQUEST_BYTES = 8192

_RunNotebook = Callable[[int, int, str], NoReturn]


def main(settings: dict[str, Any]) -> None:
    """Serve the grader, which is on standard input (and output, where there is no fork)."""
    reading, writing = os.dup(0), os.dup(1)
    _silence(0, 1)
    warnings.simplefilter("ignore")
    gc.disable()  # importing makes little garbage, and looking for it is slow
    shell = _shell.start()
    _preload.load(settings["libraries"])
    gc.freeze()  # or the children's collectors would copy every page that they look at
    gc.enable()
    confinement = Confinement(**settings["confinement"])
    readable = reading_rules(settings["hidden"]) if confinement.landlock else []
    _silence(2)  # until here, the grader keeps what goes wrong

    def run_notebook(reading: int, writing: int, folder: str) -> NoReturn:
        try:
            channel = _child.Channel(reading, writing)
            try:
                _child.move_into(folder)
                confinement.apply(folder, readable, settings["memory"] * MB)
            except OSError as error:
                channel.send("broken", str(error))
            else:
                if sys.platform != "linux":
                    _end_with_grader(settings["grader"])
                _child.run(shell, channel, folder)
        finally:
            os._exit(0)

    if "folder" in settings:
        run_notebook(reading, writing, settings["folder"])
    os.close(writing)
    _serve(socket.socket(fileno=reading), run_notebook)
    shutil.rmtree(settings["scratch"], ignore_errors=True)
    os._exit(0)


def _silence(*descriptors: int) -> None:
    null = os.open(os.devnull, os.O_RDWR)
    for descriptor in descriptors:
        os.dup2(null, descriptor)
    os.close(null)


def _end_with_grader(pid: int) -> None:
    """Do what Linux does for us: end this process if the grader is killed."""
    import psutil

    def watch() -> None:
        with contextlib.suppress(psutil.NoSuchProcess):
            psutil.Process(pid).wait()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _serve(grader: socket.socket, run_notebook: _RunNotebook) -> None:
    """Start and end children as the grader asks; when it hangs up or dies, end them all."""
    assert sys.platform != "win32"
    children: set[int] = set()
    with contextlib.suppress(ConnectionError):
        while True:
            request, pipes, _, _ = socket.recv_fds(grader, REQUEST_BYTES, 2)
            if not request:
                break
            action, subject = json.loads(request)
            if action == "end":
                children.remove(subject)
                reply = _end(subject)
            else:
                if not (reply := os.fork()):
                    grader.close()
                    os.setsid()
                    run_notebook(pipes[0], pipes[1], subject)
                children.add(reply)
                for pipe in pipes:
                    os.close(pipe)
            grader.sendall(b"%d" % reply)
    for pid in children:
        _end(pid)


def _end(pid: int) -> int:
    """Kill a child and its group, and return its exit code. Until now, its id was not reused."""
    assert sys.platform != "win32"
    for kill in (os.killpg, os.kill):
        with contextlib.suppress(ProcessLookupError, PermissionError):
            kill(pid, signal.SIGKILL)
    return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
