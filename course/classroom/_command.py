"""Commands to suggest, written so that they can be pasted where this one was typed."""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path


def shell_word(path: Path) -> str:
    """Return a path as it must be typed in a command on this system."""
    return subprocess.list2cmdline([path.as_posix()]) if os.name == "nt" else shlex.quote(str(path))


def program() -> str:
    """Return what to type for `course`, which is not on the PATH of everyone who runs it."""
    started = Path(sys.argv[0])
    if started.parts[-2:] == ("course", "__main__.py"):  # as run.py starts it
        return f"{_from_here(Path(sys.executable))} -m course"
    if started.stem == "course" and not shutil.which("course"):
        return _from_here(started)
    return "course"


def _from_here(path: Path) -> str:
    below = path.is_relative_to(Path.cwd()) and path.parent != Path.cwd()
    path = path.relative_to(Path.cwd()) if below else path.absolute()
    return subprocess.list2cmdline([path]) if os.name == "nt" else shell_word(path)
