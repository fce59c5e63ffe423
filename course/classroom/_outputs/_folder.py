"""The results folder, which remembers what it wrote so that it never replaces anything else."""

from __future__ import annotations

import hashlib
import json
import os
from collections import defaultdict
from itertools import count
from pathlib import Path
from typing import Any

from course._errors import CourseError
from course.classroom._files import write_over

FORMAT = 1
LEDGER = ".outputs.jsonl"
KEPT = "kept"


class ResultsFolder:
    """Each file's digest joins a ledger before the file is written, so a run may stop anywhere."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.notices: list[str] = []
        self.aliases: dict[str, list[str]] = {}
        self._digests: dict[str, set[str]] = defaultdict(set)
        self._current: dict[str, str] = {}
        ledger = path / LEDGER
        for line in ledger.read_bytes().splitlines() if ledger.is_file() else []:
            self._recall(line)

    def _recall(self, line: bytes) -> None:
        try:
            entry = json.loads(line)
            newer = entry["format"] > FORMAT
            self.aliases |= entry.get("aliases", {})
            for name, digest in entry.get("files", {}).items():
                if ".." not in Path(name).parts and not Path(name).anchor:
                    self._digests[name].add(digest)
        except (ValueError, TypeError, KeyError, AttributeError):
            return  # a line that an interruption cut short
        if newer:
            raise CourseError(
                f"{self.path} was written by a newer version of this package. "
                "Upgrade it, or grade into another folder with --out."
            )

    def written(self) -> list[Path]:
        """Return the files that earlier runs wrote."""
        return [self.path / name for name in self._digests]

    def is_older_than(self, file: Path) -> bool:
        """Whether a file was saved after the last run ended."""
        ledger = self.path / LEDGER
        return ledger.is_file() and ledger.stat().st_mtime < file.stat().st_mtime

    def is_foreign(self, name: str) -> bool:
        """Whether something that we never wrote stands under this name."""
        return name not in self._digests and os.path.lexists(self.path / name)

    def is_untouched(self, name: str) -> bool:
        """Whether the file is just as we wrote it."""
        path = self.path / name
        return path.is_file() and _digest(path.read_bytes()) in self._digests.get(name, ())

    def write(self, name: str, data: bytes) -> None:
        """Write a file whole or not at all. One that somebody has edited is first moved aside."""
        path, digest = self.path / name, _digest(data)
        self._current[name] = digest
        old = _digest(path.read_bytes()) if path.is_file() else None
        if old == digest:
            return
        if os.path.lexists(path) and old not in self._digests.get(name, ()):
            self._keep(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        with (self.path / LEDGER).open("ab") as ledger:
            ledger.write(b"\n" + _line(files={name: digest}))
        write_over(path, data)

    def remove_stale(self, folder: str) -> None:
        """Remove the files that an earlier run wrote in `folder` and this run has not."""
        current = {name.casefold(): name for name in self._current}
        for name in sorted(self._digests.keys() - self._current.keys()):
            path, twin = self.path / name, current.get(name.casefold())
            if not name.startswith(folder + "/") or not path.is_file():
                continue
            if twin and path.samefile(self.path / twin):  # where names ignore case
                continue
            if self.is_untouched(name):
                path.unlink()
            else:
                self._keep(name)

    def close(self, aliases: dict[str, list[str]]) -> None:
        """Shorten the ledger to this run's files, and store the students' other ids with it."""
        write_over(self.path / LEDGER, _line(files=self._current, aliases=aliases))

    def _keep(self, name: str) -> None:
        path = self.path / name
        places = (self.path / KEPT / f"{path.stem}-{n}{path.suffix}" for n in count(1))
        kept = next(place for place in places if not os.path.lexists(place))
        kept.parent.mkdir(exist_ok=True)
        path.rename(kept)
        self.notices.append(
            f"{path} had changes of yours, so it is kept as {kept}. "
            "Marks and comments in overrides.csv last through regrading."
        )


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _line(**entry: Any) -> bytes:
    return json.dumps({"format": FORMAT, **entry}, sort_keys=True).encode()
