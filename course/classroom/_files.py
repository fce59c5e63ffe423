"""Write a file whole or not at all: as a new one, or in place of an old one."""

import os
from pathlib import Path

from course._errors import CourseError


def write_new(path: Path, data: bytes) -> bool:
    """Return whether `path` now holds `data`. It does not if something else was there."""
    try:
        if os.path.lexists(path):
            return path.is_file() and path.read_bytes() == data
        path.parent.mkdir(parents=True, exist_ok=True)
        stream = path.open("xb")
        try:
            with stream:
                stream.write(data)
        except BaseException:
            path.unlink()
            raise
    except OSError as error:
        raise CourseError(
            f"{path} cannot be written: {error.strerror}. Choose another place with --out."
        ) from None
    return True


def write_over(path: Path, data: bytes) -> None:
    """Put `data` at `path`. Whatever was there stays until all of it has been written."""
    draft = path.with_name(".course-draft")
    try:
        draft.write_bytes(data)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
