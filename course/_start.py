"""`course start`: give a student their own copy of the course, and open it."""

import os
import signal
import subprocess
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

from course._errors import CourseError
from course._materials import FIRST_LESSON, materials


def start(directory: Path, *, solutions: bool, launch: bool, say: Callable[[str], None]) -> None:
    """Copy whatever `directory` lacks of the course, then hand over to JupyterLab."""
    directory = directory.expanduser().absolute()
    files = materials(solutions=solutions)
    copied = [name for name, source in files.items() if _copy_if_absent(source, directory / name)]
    say(f"The course is in {directory} ({len(copied)} files copied).")
    changed = [
        name
        for name, source in files.items()
        if (directory / name).is_file() and (directory / name).read_bytes() != source.read_bytes()
    ]
    if changed:
        say(f"Kept your own version of: {', '.join(changed)}.")
        say("For a fresh copy of a file, rename yours and run this command again.")
    if launch:
        _trust(files[name] for name in files if name not in changed)
        say("Opening JupyterLab. To stop it, press Ctrl-C twice here.")
        _open_jupyterlab(directory)


def _copy_if_absent(source: Path, target: Path) -> bool:
    if os.path.lexists(target):
        return False
    # An interrupted copy must not pass for the student's own version on the next run.
    partial = target.with_name(f".{target.name}.partial")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        partial.write_bytes(source.read_bytes())
        partial.rename(target)
    except (FileExistsError, NotADirectoryError):
        blocker = next(path for path in target.parents if os.path.lexists(path))
        raise CourseError(
            f"{blocker} is a file, and the course needs a folder there. "
            "Name another folder: course start DIR."
        ) from None
    except OSError as error:
        raise CourseError(
            f"Cannot write {target}: {error.strerror}. "
            "Name a folder that you can write to: course start DIR."
        ) from None
    return True


def _trust(files: Iterable[Path]) -> None:
    """Sign the notebooks as shipped, or JupyterLab hides their stored diagrams and sound."""
    import nbformat
    from nbformat.sign import NotebookNotary

    try:
        notary = NotebookNotary()
        for path in files:
            if path.suffix == ".ipynb":
                notary.sign(nbformat.read(path, as_version=4))
    except OSError:
        pass  # With a read-only home folder, those outputs appear when their cells are run.


def _open_jupyterlab(directory: Path) -> None:
    command = [
        sys.executable,
        "-m",
        "jupyterlab",
        "--ServerApp.root_dir=.",
        f"--LabApp.default_url=/lab/tree/{FIRST_LESSON}",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--allow-root")
    # This environment's kernel has the course; a "python3" registered elsewhere may not.
    environment = {**os.environ, "JUPYTER_PREFER_ENV_PATH": "1", "PYTHONUTF8": "1"}
    sys.stdout.flush()
    os.chdir(directory)
    if os.name == "posix":
        os.execve(sys.executable, command, environment)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is JupyterLab's to answer.
    raise SystemExit(subprocess.call(command, env=environment))
