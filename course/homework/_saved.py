"""Whether the file on disk, which is what gets handed in, holds a student's answers."""

import json
import os
from collections.abc import Iterator, Mapping
from datetime import datetime
from pathlib import Path
from typing import Any

from course._errors import CourseError
from course.homework._attempt import Attempt, progress
from course.homework._frozen import Handout
from course.homework._identity import normalise_id, read_identity, typed
from course.homework._rehearsal import rehearse

_CURE = (
    "Mend these, save the notebook (Ctrl+S, or Cmd+S on a Mac), and run this cell again. "
    "You may also hand it in as it is: what is answered will be marked."
)


def check_saved(
    handout: Handout,
    namespace: Mapping[str, Any],
    here: Mapping[str, dict[str, str]],
    path: str | os.PathLike[str] | None,
) -> str:
    """Return a verdict in Markdown. `here` describes the answers given in this kernel."""
    file = Path(path) if path else _find(handout, namespace)
    if file is None:
        return (
            "**The saved file was not found.** Save the notebook and run this cell again, or name "
            f'the file: `hw.check("{handout.name}.ipynb")`.'
        )
    cells = _code_cells(file)
    if cells is None:
        raise CourseError(f"{file} is not a saved notebook. Give this notebook's file name.")
    saved = f"`{file.name}`, saved at {datetime.fromtimestamp(file.stat().st_mtime):%H:%M},"
    student_id = read_identity(cells).student_id
    faults = list(_identity_faults(handout, namespace, cells))
    faults = faults or list(_answer_faults(handout, student_id, cells, here))
    if faults:
        listed = "\n".join(f"- {fault}" for fault in faults)
        return f"**Not complete yet.** {saved} has these gaps:\n\n{listed}\n\n{_CURE}"
    return (
        f"**Ready to hand in.** {saved} has the id `{student_id}` and a readable answer to every "
        "part. This says nothing about whether the answers are right."
    )


def _find(handout: Handout, namespace: Mapping[str, Any]) -> Path | None:
    """Return this notebook's file: the one that the editor names, or the latest that fits."""

    def fits(file: Path) -> bool:
        return read_identity(_code_cells(file) or []).assignment == handout.tag

    named = namespace.get("__vsc_ipynb_file__") or namespace.get("__session__")
    for file in (Path(str(named)), Path(Path(str(named)).name)):
        if fits(file):
            return file
    nearby = filter(fits, Path().glob("*.ipynb"))
    return max(nearby, key=lambda file: file.stat().st_mtime, default=None)


def _code_cells(file: Path) -> list[str] | None:
    try:
        cells = json.loads(file.read_bytes())["cells"]
        return ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _identity_faults(
    handout: Handout, namespace: Mapping[str, Any], cells: list[str]
) -> Iterator[str]:
    saved = read_identity(cells)
    current = typed(namespace, "student_id")
    if saved.assignment != handout.tag:
        yield "It does not have this assignment's set-up cell."
    elif not saved.student_id:
        yield 'It has no id. Type yours in the first cell, as in `student_id = "ab123"`.'
    elif normalise_id(saved.student_id) != normalise_id(current):
        yield (
            f"It has the id `{saved.student_id}`, but the questions here are for "
            f"{f'`{current}`' if current else 'a blank id'}. Run the first cell, and look at each "
            "question again: the numbers depend on the id."
        )


def _answer_faults(
    handout: Handout, student_id: str, cells: list[str], here: Mapping[str, dict[str, str]]
) -> Iterator[str]:
    run = rehearse(handout, student_id, cells)
    gaps = []
    for question in handout.questions:
        given, unreadable = run["answers"].get(question.name, ({}, {}))
        variant = question.variant(handout.name, student_id)
        state = progress(question, Attempt(variant, given, unreadable))
        if here.get(question.name, given) != given:
            gaps.append(
                f"{question.name}: the file gives another answer than the one that you last ran. "
                "Either it is not saved, or it relies on a cell that is gone or further down."
            )
        elif state != "answered":
            gaps.append(f"{question.name}: {state}.")
    yield from gaps
    if gaps or not run["finished"]:
        yield from run["errors"]
