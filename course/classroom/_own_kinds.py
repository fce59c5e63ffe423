"""Kinds by name, the instructor's own among them."""

from __future__ import annotations

import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from course import problems
from course._errors import CourseError
from course.classroom._toml import suggestion

if TYPE_CHECKING:
    from course.problems import Kind


def load_own_kinds(sources: Mapping[str, str]) -> dict[str, type[Kind]]:
    """Run each file's source away from its folder, as grading will, and return its kinds."""
    kinds: dict[str, type[Kind]] = {}
    for name, source in sources.items():
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, Path(name).name)
            file.write_text(source, encoding="utf-8")
            try:
                kinds |= problems.load_kinds(file)
            except CourseError as error:
                raise CourseError(str(error).replace(str(file), name)) from None
    return kinds


def find_kind(name: str, own: Mapping[str, type[Kind]]) -> type[Kind]:
    """Return the kind called `name`. The instructor's own come first."""
    if name in own:
        return own[name]
    if name in problems.KINDS:
        return problems.KINDS[name]
    raise CourseError(
        f'There is no kind "{name}".{suggestion(name, [*own, *problems.KINDS])} `course problems` '
        'lists the kinds; for one of your own, put kinds = "my_kinds.py" at the top of the TOML.'
    )
