"""Kinds by name, the instructor's own among them."""

from collections.abc import Mapping

from course._errors import CourseError
from course.problems import KINDS, Kind
from course.problems._framework.registry import kinds_from_source
from course.problems._framework.variants import suggestion


def load_own_kinds(sources: Mapping[str, str]) -> dict[str, type[Kind]]:
    """Run each file's source, and return the kinds that they define, by name."""
    kinds: dict[str, type[Kind]] = {}
    for file, source in sources.items():
        kinds |= kinds_from_source(source, file)
    return kinds


def find_kind(name: str, own: Mapping[str, type[Kind]]) -> type[Kind]:
    """Return the kind called `name`. The instructor's own come first."""
    if name in own:
        return own[name]
    if name in KINDS:
        return KINDS[name]
    raise CourseError(
        f'There is no kind "{name}".{suggestion(name, {**KINDS, **own})} `course problems` '
        'lists the kinds; for one of your own, put kinds = "my_kinds.py" at the top of the TOML.'
    )
