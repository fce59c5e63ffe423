"""Turn a download into submissions, one for each notebook and each student who sent none."""

from __future__ import annotations

import hashlib
import json
import re
import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from course._errors import CourseError
from course.classroom._collect._names import Origin, is_receipt, origins, shared_start
from course.classroom._collect._notebook import Notebook, read_notebook
from course.classroom._collect._walk import DAMAGE, MAX_NOTEBOOK_BYTES, MEGABYTE, Entry, Walk

_NOTEBOOK_NAME = re.compile(r"\.ipynb([-_ ]?\(?\d+\)?)?(\.json|\.txt)?$", re.I)
_PERHAPS_A_NOTEBOOK = {".json", ".txt", ""}
# Outside an LMS's download, only these are taken for somebody's attempt at the homework.
_WORK = {".pdf", ".py", ".html", ".htm", ".doc", ".docx", ".odt", ".m", ".7z", ".rar", ".gz"}
_HEAD_BYTES = 4096
_BEFORE_PACKED = re.compile(r'''homework\.load\("[^"\n]{1,300}", globals\(\), "''')


@dataclass(frozen=True, kw_only=True)
class Submission(Origin):
    """One file that was handed in."""

    file: str
    problem: str = ""
    digest: str = ""
    spool: Path | None = None

    def read(self) -> Notebook:
        """Return the cells. They wait on disk, so that a large class needs no more memory."""
        if self.spool is None:
            raise CourseError(self.problem)
        code, markdown, metadata = json.loads(self.spool.read_bytes())
        return Notebook(tuple(code), tuple(markdown), metadata)


@contextmanager
def collect(path: str | Path, skip: Collection[Path] = ()) -> Iterator[list[Submission]]:
    """Find the submissions in a folder, a zip or one notebook, leaving out the paths in `skip`."""
    path = Path(path)
    if not (path.is_dir() or path.is_file()):
        raise CourseError(
            f"There is no folder or zip at {path}. Give the download from your LMS, "
            "or a folder of notebooks."
        )
    with tempfile.TemporaryDirectory(prefix="course-collect-") as spool:
        try:
            submissions = _gather(Walk(skip).entries(path), Path(spool))
        except OSError as error:
            raise CourseError(f"{path} cannot be read: {error.strerror}.") from None
        if not submissions:
            raise CourseError(
                f"{path} holds no notebooks. Give the download from your LMS, "
                "or a folder of .ipynb files."
            )
        yield submissions


def _gather(entries: Iterator[Entry], spool: Path) -> list[Submission]:
    found: dict[str, Submission] = {}
    others: dict[str, str] = {}
    receipts: dict[str, str] = {}
    for entry in entries:
        if is_receipt(entry.path):
            receipts[entry.path] = _head(entry).decode("utf-8-sig", errors="replace")
        elif _is_notebook(entry):
            file, copies = entry.path, 1
            while file in found:  # a zip may hold one name twice
                copies += 1
                file = f"{entry.path} ({copies})"
            found[file] = _submission(entry, file, spool / f"{len(found)}.json")
        else:
            others[entry.path] = entry.problem
    origin = origins([*found, *others], receipts)
    strays = _without_a_notebook(others, list(found), origin)
    return [
        replace(submission, **vars(origin[submission.file]))
        for submission in sorted([*found.values(), *strays], key=lambda s: s.file)
    ]


def _head(entry: Entry) -> bytes:
    if entry.problem:
        return b""
    try:
        with entry.open() as stream:
            return stream.read(_HEAD_BYTES)
    except DAMAGE:
        return b""


def _is_notebook(entry: Entry) -> bool:
    if _NOTEBOOK_NAME.search(entry.path):
        return True
    renamed = PurePosixPath(entry.path).suffix.lower() in _PERHAPS_A_NOTEBOOK
    return (
        renamed and re.match(rb'[^\w{]*\{.*"(cells|nbformat)"\s*:', _head(entry), re.S) is not None
    )


def _submission(entry: Entry, file: str, spool: Path) -> Submission:
    try:
        notebook = read_notebook(_content(entry))
    except CourseError as error:
        return Submission(file=file, problem=str(error))
    code = [_without_packed(cell) for cell in notebook.code]
    spool.write_bytes(json.dumps([code, notebook.markdown, notebook.metadata]).encode())
    digest = hashlib.sha256(json.dumps(code).encode()).hexdigest()
    return Submission(file=file, digest=digest, spool=spool)


def _without_packed(cell: str) -> str:
    """Drop a handout's packed questions: most of its bytes, which the grader never opens."""
    call = _BEFORE_PACKED.search(cell)
    if call is None:
        return cell
    packed, quote, rest = cell[call.end() :].partition('"')
    return cell[: call.end()] + quote + rest if quote and "\n" not in packed else cell


def _content(entry: Entry) -> bytes:
    if entry.problem:
        raise CourseError(entry.problem)
    if entry.size > MAX_NOTEBOOK_BYTES:
        raise CourseError(
            f"The file is {entry.size // MEGABYTE:,} MB, past the limit of "
            f"{MAX_NOTEBOOK_BYTES // MEGABYTE} MB. Clear the notebook's outputs and save it again."
        )
    try:
        with entry.open() as stream:
            return stream.read(entry.size + 1)
    except DAMAGE as error:
        cause = getattr(error, "strerror", None) or error
        raise CourseError(f"The file cannot be read ({cause}). Fetch it again.") from None


def _without_a_notebook(
    others: dict[str, str], notebooks: list[str], origin: dict[str, Origin]
) -> Iterator[Submission]:
    """Yield one unreadable submission for each student who handed in only other files."""
    root = shared_start(path.split("/")[:-1] for path in origin)

    def sender(path: str) -> tuple[str, str]:
        if origin[path].lms:
            return origin[path].lms, origin[path].lms_id
        top, *inside = path.split("/")[len(root) :]
        return "", top if inside else top.partition(".ipynb")[0].rsplit(".", 1)[0]

    seen = {sender(path) for path in notebooks}
    for path, problem in others.items():
        suffix = PurePosixPath(path).suffix.lower()
        is_work = problem or origin[path].lms or suffix in _WORK
        # A refused zip may hold anybody's notebook, so it is always reported.
        if is_work and (sender(path) not in seen or suffix == ".zip"):
            seen.add(sender(path))
            kind = f"a {suffix} file" if suffix else "another file"
            cause = f"No notebook was handed in, only {kind}. Hand in the .ipynb file itself."
            yield Submission(file=path, problem=problem or cause)
