"""A notebook's own folder, which may hold anything by the time that it has run."""

import contextlib
import os
import stat
import tempfile
from collections.abc import Iterator
from pathlib import Path

from course.classroom._runner._limits import MAX_FILES, MAX_FOLDER_BYTES


@contextlib.contextmanager
def temporary(parent: Path | None = None) -> Iterator[Path]:
    """Make a private folder, and remove it afterwards."""
    folder = Path(tempfile.mkdtemp(prefix="course-", dir=parent)).resolve()
    try:
        yield folder
    finally:
        with contextlib.suppress(OSError):
            _remove(folder)


def overfull(folder: Path | str) -> bool:
    """Return whether a folder holds too many files or bytes, or hides how many it holds."""
    files = size = 0
    waiting = [str(folder)]
    while waiting and files <= MAX_FILES:
        try:
            with os.scandir(waiting.pop()) as entries:
                for entry in entries:
                    files += 1
                    size += entry.stat(follow_symlinks=False).st_size
                    if entry.is_dir(follow_symlinks=False):
                        waiting.append(entry.path)
        except (FileNotFoundError, NotADirectoryError):
            continue  # the notebook is still at work in it
        except OSError:
            return True
    return files > MAX_FILES or size > MAX_FOLDER_BYTES


def _remove(folder: Path) -> None:
    """Remove a tree of any depth and any permissions, by moving its folders up to the top."""
    waiting = [folder]
    while waiting:
        current = waiting.pop()
        for entry in list(current.iterdir()):
            if stat.S_ISDIR(entry.lstat().st_mode):
                entry.chmod(stat.S_IRWXU)
                waiting.append(entry.rename(folder / os.urandom(12).hex()))
            else:
                entry.unlink()
        if current != folder:
            current.rmdir()
    folder.rmdir()
