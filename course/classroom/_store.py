"""Keeps what each notebook's run gave, so that nothing is lost and nothing runs twice."""

import contextlib
import hashlib
import json
import os
import sys
import tempfile
from dataclasses import asdict
from functools import cache
from importlib import metadata
from pathlib import Path

from course._errors import CourseError
from course.classroom._runner._confine import PACKAGE
from course.classroom._runner._log import Run
from course.marking._record import RECORD_VERSION

FOLDER = ".runs"
STORE_VERSION = 1
_DISTRIBUTIONS = ("dsp-filter-course", "numpy", "scipy", "sympy", "matplotlib", "ipython")


class Store:
    """One JSON file for each run, named by a hash of everything that could change it."""

    def __init__(self, out: Path, conditions: object, *, forget: bool = False) -> None:
        self._folder = out / FOLDER
        self._conditions = [conditions, software()]
        self._forget = forget
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise _unwritable(out, error) from None
        self._check_version()

    def load(self, digest: str, student_id: str) -> Run | None:
        """Return the stored run of this code, unless there is none that can be read."""
        if self._forget:
            return None
        try:
            stored = json.loads(self._path(digest, student_id).read_bytes())
            if stored["sha256"] == _hash(stored["run"]):
                return Run(**stored["run"])
        except (OSError, ValueError, KeyError, TypeError):
            pass
        return None

    def save(self, digest: str, student_id: str, run: Run) -> None:
        """Store a run, whole or not at all."""
        content = asdict(run)
        self._write(self._path(digest, student_id), {"sha256": _hash(content), "run": content})

    def _path(self, digest: str, student_id: str) -> Path:
        return self._folder / f"{_hash([self._conditions, digest, student_id])[:32]}.json"

    def _check_version(self) -> None:
        path = self._folder / "format.json"
        ours = {"version": STORE_VERSION, "records": RECORD_VERSION}
        newer = False
        with contextlib.suppress(OSError, ValueError, KeyError, TypeError):
            stored = json.loads(path.read_bytes())
            newer = any(stored[name] > version for name, version in ours.items())
        if newer:
            raise CourseError(
                f"{self._folder} was written by a newer version of the course. Upgrade the "
                "package, or delete that folder to run every notebook again."
            )
        self._write(path, ours)

    def _write(self, path: Path, content: object) -> None:
        try:
            descriptor, partial = tempfile.mkstemp(dir=self._folder, suffix=".partial")
            with open(descriptor, "w", encoding="ascii") as file:
                file.write(json.dumps(content))
            os.replace(partial, path)
        except OSError as error:
            raise _unwritable(self._folder, error) from None


@cache
def software() -> str:
    """Return a hash of this package's code, and of the versions of Python and the libraries."""
    found = (next(iter(metadata.distributions(name=name)), None) for name in _DISTRIBUTIONS)
    digest = hashlib.sha256(repr([sys.version, *(d and d.version for d in found)]).encode())
    for source in sorted(PACKAGE.rglob("*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()


def _hash(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()


def _unwritable(folder: Path, error: OSError) -> CourseError:
    return CourseError(
        f"Results cannot be written to {folder}: {error.strerror}. "
        "Free some space, or choose another folder with --out."
    )
