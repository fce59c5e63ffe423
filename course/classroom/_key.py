"""A student's handout, solved."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from course._errors import CourseError
from course.classroom._assignment import as_text
from course.classroom._handout import Cell, Notebook, assemble, code, markdown, quoted, to_text
from course.classroom._manifest import Manifest, Question, load
from course.homework._frozen import TEXT_PART, answer_call
from course.homework._identity import normalise_id

MAX_ID_LENGTH = 100
_UNSAFE = re.compile(
    r'[\x00-\x1f<>:"/\\|?*%]|^\.|^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)).', re.I
)


def solved(
    manifest: Manifest,
    student_id: str,
    *,
    name: str = "",
    answers: Mapping[str, str] | None = None,
    steps: bool = True,
) -> Notebook:
    """Return the notebook with right answers, or with the source in `answers` where it has one."""

    def answer_cells(question: Question) -> list[Cell]:
        if answers and question.name in answers:
            return [code(answers[question.name])]
        if question.free_text:
            text = question.model_answer or "The instructor marks this answer."
            return [code(answer_call(question, {TEXT_PART: quoted(text)}))]
        problem = manifest.problem(question.name, student_id)
        key = problem.key_source
        source = [key.preamble.strip(), answer_call(question, key.expressions)]
        gap = "\n\n\n" if re.search(r"^\s+\S.*\Z", source[0], re.MULTILINE) else "\n\n"
        working = [markdown(f"### Solution\n\n{problem.steps.markdown()}")] if steps else []
        return [*working, code(gap.join(filter(None, source)))]

    return assemble(manifest, answer_cells, student_id=student_id, name=name, preview=True)


def write_keys(folder: Path, ids: Iterable[str], out: Path | None = None) -> list[Path]:
    """Write `out`/ID.ipynb for each id, or nothing at all if that would replace other work."""
    manifest = load(folder)
    out = out or (folder if folder.is_dir() else folder.parent) / "keys"
    distinct: dict[str, str] = {}
    for student_id in ids:
        distinct.setdefault(normalise_id(student_id), student_id.strip())
    keys = {
        out / file_name(student_id): to_text(solved(manifest, as_text(student_id))).encode()
        for student_id in distinct.values()
    }
    for path, content in keys.items():
        if path.exists() and path.read_bytes() != content:
            raise CourseError(
                f"{path} exists and is not this key, so nothing was written. "
                "Move it away, or choose another folder with --out."
            )
    out.mkdir(parents=True, exist_ok=True)
    for path, content in keys.items():
        path.write_bytes(content)
    return list(keys)


def file_name(student_id: str) -> str:
    """Return a file name that is safe on every system, and differs for different ids.

    >>> file_name("jdoe@uni.edu"), file_name("../a/b"), file_name("NUL")
    ('jdoe@uni.edu.ipynb', '%2E.%2Fa%2Fb.ipynb', '%4EUL.ipynb')
    """
    if not 0 < len(student_id) <= MAX_ID_LENGTH or not as_text(student_id).isprintable():
        raise CourseError(
            f"{student_id[:MAX_ID_LENGTH]!r} is not an id. Give it as the student types it, in 1 "
            f"to {MAX_ID_LENGTH} printable characters."
        )
    return _UNSAFE.sub(lambda unsafe: f"%{ord(unsafe[0]):02X}", student_id) + ".ipynb"
