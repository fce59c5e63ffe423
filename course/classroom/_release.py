"""Writing a release, and what may change in one that is out."""

from collections.abc import Callable, Iterator
from dataclasses import fields
from itertools import zip_longest
from pathlib import Path

from course._errors import CourseError
from course._text import decode
from course.classroom import _handout, _manifest
from course.classroom._assignment import Assignment, Settings, read_assignment, stem
from course.classroom._command import program, shell_word
from course.classroom._files import write_over
from course.classroom._manifest import MANIFEST, Manifest
from course.classroom._pools import make_manifest
from course.homework._display import points


def release(
    toml: Path, out: Path | None = None, *, update: bool = False, say: Callable[[str], None] = print
) -> Manifest:
    """Write `out`/manifest.json and `out`/handout/NAME.ipynb.

    A release that is already there keeps its questions. Its other settings change only with
    `update`.
    """
    assignment = read_assignment(toml)
    out = out or toml.parent / stem(toml)
    if out.is_file():
        raise CourseError(f"{out} is a file. Give a folder with --out.")
    notebook, record = out / "handout" / f"{stem(toml)}.ipynb", out / MANIFEST
    released = _manifest.load(out) if record.exists() else None
    if released and (changes := list(_changed_questions(released, assignment))):
        raise CourseError(
            f"{out} is already out, and this would change its questions: {'; '.join(changes)}. "
            "Students may be working on it, so nothing was written. Release into a new folder with "
            f"--out or, if nobody has the handout yet, delete {out} first."
        )
    manifest = make_manifest(assignment, released)
    changes = list(_changed_settings(released, manifest)) if released else []
    if changes and not update:
        raise CourseError(
            f"{out} is already released, and this would change: {'; '.join(changes)}. Nothing was "
            "written. To apply that, add --update: every student keeps the same questions."
        )

    content = _notebook_bytes(manifest)
    ours = [content, _notebook_bytes(released)] if changes and released else [content]
    edited = notebook.exists() and notebook.read_bytes() not in ours
    if edited and not released:
        raise CourseError(f"{notebook} exists. Move it away, or choose another folder with --out.")
    if not edited:
        _write(notebook, content)
    if changes or not released:
        _write(record, _manifest.to_text(manifest).encode())

    if released:
        say(_again(out, changes))
        if changes and edited:
            say(
                f"{notebook} was edited, so it is kept. For a new one, delete it and release again."
            )
    else:
        say("\n".join(_summary(manifest, out, notebook)))
    if doubt := decode(toml.read_bytes()).doubt(str(toml)):
        say(f"\n{doubt}")
    return manifest


def _notebook_bytes(manifest: Manifest) -> bytes:
    return _handout.to_text(_handout.handout(manifest)).encode()


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    write_over(path, content)


def _changed_questions(released: Manifest, assignment: Assignment) -> Iterator[str]:
    if released.name != assignment.name:
        yield f'it holds "{released.name}", not "{assignment.name}"'
        return
    for number, (old, new) in enumerate(zip_longest(released.questions, assignment.requests), 1):
        if old is None or new is None:
            yield f"q{number} is {'new' if new else 'gone'}"
        elif old.kind != new.kind:
            yield f"q{number} was {old.kind} and is now {new.kind}"
        elif keys := [key for key in new.recipe if new.recipe[key] != old.recipe.get(key)]:
            yield f"q{number} has another {' and '.join(keys)}"


def _changed_settings(old: Manifest, new: Manifest) -> Iterator[str]:
    for name in (field.name for field in fields(Settings)):
        if getattr(old, name) != getattr(new, name):
            yield f"due to {_handout.due_text(new) or 'none'}" if name == "due" else name
    if old.own_kinds != new.own_kinds:
        yield "the code of your own kinds"
    for before, after in zip(old.questions, new.questions, strict=True):
        if before.points != after.points:
            yield f"{after.name} from {before.points:g} to {points(after.points)}"
        for name in ("title", "model_answer"):
            if getattr(before, name) != getattr(after, name):
                yield f"the {name} of {after.name}"


def _again(out: Path, changes: list[str]) -> str:
    if not changes:
        return f"{out} is already released, and is the same. Nothing has changed."
    return (
        f"Updated {out}: {'; '.join(changes)}.\nCopies of the handout that are out still work. "
        "Grade again to apply the change to any grades."
    )


def _summary(manifest: Manifest, out: Path, notebook: Path) -> Iterator[str]:
    due = f", due {_handout.due_text(manifest)}" if manifest.due else ""
    yield f"Released {manifest.title}: {points(manifest.max_score)}{due}.\n"
    width = max(len(question.kind) for question in manifest.questions)
    for question in manifest.questions:
        count = len(question.variants)
        pool = "you mark it" if question.free_text else f"{count} variant{'s' * (count > 1)}"
        if manifest.feedback == "full" and question.kind in manifest.own:
            pool += "; your code stays private, so it is marked after hand-in"
        yield f"  {question.name:<4}{question.kind:<{width}}  {points(question.points):<10}  {pool}"
    if manifest.practice:
        yield '\nStudents can see the solutions. For graded work, set feedback = "format".'
    yield f"\nPost this for the class:  {notebook}"
    yield f"Keep this private:        {out / MANIFEST}"
    yield f"When the work is in:      {program()} grade {shell_word(out)} SUBMISSIONS"
