"""List the files of a folder or zip, through nested zips, without unpacking anything by name."""

from __future__ import annotations

import os
import re
import shutil
import stat
import tempfile
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO

from course._errors import CourseError

MEGABYTE = 2**20
#: The largest notebook, outputs included.
MAX_NOTEBOOK_BYTES = 100 * MEGABYTE
#: The most that all the zips of one download may unpack to.
MAX_UNPACKED_BYTES = 8192 * MEGABYTE
#: Past this size, a zip may be at most MAX_EXPANSION times as large unpacked as packed.
LARGE_ZIP_BYTES = 256 * MEGABYTE
MAX_EXPANSION = 100
MAX_FILES = 100_000
MAX_ZIP_DEPTH = 4
MAX_PATH_LENGTH = 1000

#: What reading a damaged file or zip raises.
DAMAGE = (OSError, EOFError, ValueError, NotImplementedError, zipfile.BadZipFile, zlib.error)

_JUNK = {"__macosx", "__pycache__", "site-packages", "thumbs.db", "desktop.ini"}
_LINK = "This is a link or a device, not a file, and is not followed. Hand in the notebook itself."
_UTF8_NAMES, _ENCRYPTED = 0x800, 0x1


@dataclass(frozen=True)
class Entry:
    """A file. `open` works only until the walk moves on."""

    path: str
    size: int
    open: Callable[[], IO[bytes]]
    problem: str = ""


class Walk:
    """One pass over a download, which keeps count against the limits."""

    def __init__(self, skip: Collection[Path]) -> None:
        self._skip = {os.path.realpath(path) for path in skip}
        self._files = 0
        self._unpacked = 0

    def entries(self, path: Path) -> Iterator[Entry]:
        """Yield every file in `path` that is not junk."""
        if path.is_dir():
            yield from self._folder(path, "")
        elif path.suffix.lower() == ".zip" or (
            path.suffix.lower() != ".ipynb" and zipfile.is_zipfile(path)
        ):
            try:
                with path.open("rb") as stream:
                    yield from self._zip(stream, "", depth=1)
            except DAMAGE as error:
                raise CourseError(f"{path} is refused. {_zip_problem(error)}") from None
        else:
            yield Entry(_disk_name(path.name), path.stat().st_size, partial(_open, path))

    def _folder(self, folder: Path, prefix: str) -> Iterator[Entry]:
        for child in sorted(folder.iterdir()):
            if _is_junk(child.name) or os.path.realpath(child) in self._skip:
                continue
            self._count(1)
            name, opener = prefix + _disk_name(child.name), partial(_open, child)
            try:
                status = child.lstat()
                if stat.S_ISDIR(status.st_mode):
                    yield from self._folder(child, name + "/")
                elif stat.S_ISREG(status.st_mode):
                    yield from self._file(Entry(name, status.st_size, opener), depth=0)
                else:
                    yield Entry(name, 0, opener, _LINK)
            except OSError as error:
                yield Entry(name, 0, opener, f"It cannot be opened: {error.strerror}.")

    def _file(self, entry: Entry, depth: int) -> Iterator[Entry]:
        """Yield a file, or what it holds if it is a zip. A bad zip here spoils only itself."""
        if entry.problem or not entry.path.lower().endswith(".zip"):
            yield entry
            return
        try:
            with entry.open() as packed, tempfile.TemporaryFile() as copy:
                if depth:  # seeking within a zip's member would unpack it again and again
                    shutil.copyfileobj(packed, copy)
                yield from self._zip(copy if depth else packed, entry.path + "/", depth + 1)
        except DAMAGE as error:
            yield Entry(entry.path, entry.size, entry.open, _zip_problem(error))

    def _zip(self, stream: IO[bytes], prefix: str, depth: int) -> Iterator[Entry]:
        if depth > MAX_ZIP_DEPTH:
            raise CourseError(f"Zips are nested more than {MAX_ZIP_DEPTH} deep. Zip it only once.")
        packed = stream.seek(0, os.SEEK_END)
        with zipfile.ZipFile(stream) as archive:
            members = sorted(
                ((_member_name(info), info) for info in archive.infolist()), key=lambda m: m[0]
            )
            self._admit(members, packed, depth)
            files = [
                Entry(prefix + name, info.file_size, partial(archive.open, info), _obstacle(info))
                for name, info in members
                if not name.endswith("/") and not any(map(_is_junk, name.split("/")))
            ]
            self._count(len(files))
            if prefix and not files:
                raise CourseError("The zip holds no files. Hand in the notebook itself.")
            for entry in files:
                yield from self._file(entry, depth)

    def _admit(self, members: list[tuple[str, zipfile.ZipInfo]], packed: int, depth: int) -> None:
        """Refuse a zip from its directory alone. No member is ever read past its declared size."""
        for name, _ in members:
            if len(name) > MAX_PATH_LENGTH:
                raise CourseError(
                    f"The zip holds a path of more than {MAX_PATH_LENGTH:,} characters. "
                    "Make the zip again from the notebooks alone."
                )
            if ".." in name.split("/") or re.match(r"/|[A-Za-z]:/", name):
                raise CourseError(
                    f"The zip holds the path {name!r}, which leads outside it. "
                    "Make the zip again from the notebooks alone."
                )
        size = sum(info.file_size for _, info in members)
        large = LARGE_ZIP_BYTES if depth == 1 else MAX_NOTEBOOK_BYTES
        limit = min(MAX_UNPACKED_BYTES - self._unpacked, max(large, MAX_EXPANSION * packed))
        if size > limit:
            raise CourseError(
                f"The zip unpacks to {size // MEGABYTE:,} MB, past the limit of "
                f"{limit // MEGABYTE:,} MB for a zip of its size. Take out the oversized files."
            )
        self._unpacked += size

    def _count(self, files: int) -> None:
        if self._files + files > MAX_FILES:
            raise CourseError(
                f"There are more than {MAX_FILES:,} files, which is the limit. "
                "Give a folder or zip that holds only the submissions."
            )
        self._files += files


def _open(path: Path) -> IO[bytes]:
    return path.open("rb")


def _is_junk(name: str) -> bool:
    hidden = name.startswith((".", "~$")) and name != ".ipynb"
    return hidden or name.lower() in _JUNK or name.endswith("Zone.Identifier")


def _zip_problem(error: Exception) -> str:
    if isinstance(error, CourseError):
        return str(error)
    return f"The zip is damaged or is not a zip ({error}). Download or make it again."


def _obstacle(info: zipfile.ZipInfo) -> str:
    if stat.S_ISLNK(info.external_attr >> 16):
        return _LINK
    if info.flag_bits & _ENCRYPTED:
        return "The zip has a password. Hand in the notebook itself."
    # Python unpacks the other methods without a bound on memory.
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return "The zip uses an unusual compression. Unzip it, and use the notebook itself."
    return ""


def _member_name(info: zipfile.ZipInfo) -> str:
    name = info.filename
    if not info.flag_bits & _UTF8_NAMES and name == info.orig_filename:
        # macOS writes UTF-8 without saying so; Windows writes its console's code page.
        name = _decoded(name.encode("cp437"), "cp850")
    return re.sub(r"^(\./)+", "", unicodedata.normalize("NFC", name).replace("\\", "/")) or "/"


def _disk_name(name: str) -> str:
    return unicodedata.normalize("NFC", _decoded(os.fsencode(name), "cp1252"))


def _decoded(name: bytes, fallback: str) -> str:
    try:
        return name.decode("utf-8")
    except UnicodeDecodeError:
        return name.decode(fallback, errors="replace")
