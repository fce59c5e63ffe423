"""Write a file that replaces nothing."""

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
