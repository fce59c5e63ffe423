"""What each LMS writes into the names of the files it hands out."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import takewhile

_MOODLE = re.compile(r"(?P<name>.*?)_(?P<id>\d+)_assignsubmission_[a-z]+(_.*)?", re.S)
_BLACKBOARD = re.compile(
    r"(?P<head>.+_.+?)_attempt_(?P<time>\d{4}(-\d\d){5})(?P<rest>[_.].*)?", re.S
)
_CANVAS = re.compile(
    r"(?P<name>[^_]*|[^\d]*?)_(?P<late>(?i:late)_)?(?P<id>[1-9]\d{0,19})_(?P<upload>\d{1,20})_.+",
    re.S,
)
# Names that people make up, and that happen to have Canvas's shape: hw3_2027_02_15.ipynb.
_HOME_MADE = re.compile(
    r"(hw|homework|assignment|lab)[-_ ]?\d*_|[^_]*_(19|20)\d\d_[01]?\d_[0-3]?\d(\D|$)", re.I
)
_RECEIPT = re.compile(r"^[^:\n]{1,20}: *(?P<name>.*?) *\((?P<id>[^()\s]+)\)\s*$", re.M)
_MOST_FILES_OF_ONE_STUDENT = 5


@dataclass(frozen=True)
class Origin:
    """Who uploaded a file and when, as far as its name tells."""

    lms: str = ""
    lms_id: str = ""
    lms_name: str = ""
    submitted: datetime | None = None
    late: bool = False
    order: tuple[int, ...] = ()


def is_receipt(path: str) -> bool:
    """Whether this is the note that Blackboard puts beside each attempt."""
    match = _BLACKBOARD.fullmatch(path.rpartition("/")[2])
    return match is not None and match["rest"] == ".txt"


def origins(paths: Sequence[str], receipts: Mapping[str, str]) -> dict[str, Origin]:
    """Read all the names of a download together, with Blackboard's receipts (path to text)."""
    found = {path: _origin(path) for path in paths}
    canvas = [path for path, origin in found.items() if origin.lms == "canvas"]
    uploaders = {found[path].lms_id for path in canvas}
    if len(uploaders) == 1 and len({found[p].order for p in canvas}) > _MOST_FILES_OF_ONE_STUDENT:
        found |= dict.fromkeys(canvas, Origin())  # a pattern such as ece_310_<student>_hw.ipynb
    heads = {origin.lms_id for origin in found.values() if origin.lms == "blackboard"}
    people = _blackboard_people(heads, receipts)
    for path, origin in found.items():
        if origin.lms == "blackboard":
            username, name = people[origin.lms_id]
            found[path] = replace(origin, lms_id=username, lms_name=name)
    return found


def _origin(path: str) -> Origin:
    """The outermost name counts: the LMS wrote that one, and the student wrote what is inside."""
    for part in path.split("/"):
        if match := _MOODLE.fullmatch(part):
            return Origin("moodle", match["id"], match["name"])
        if match := _BLACKBOARD.fullmatch(part):
            try:
                time = datetime.strptime(match["time"], "%Y-%m-%d-%H-%M-%S")
            except ValueError:
                continue
            return Origin("blackboard", match["head"], submitted=time, order=time.timetuple()[:6])
        if "." in part and (match := _CANVAS.fullmatch(part)) and not _HOME_MADE.match(part):
            late, order = bool(match["late"]), (int(match["upload"]),)
            return Origin("canvas", match["id"], match["name"], late=late, order=order)
    return Origin()


def _blackboard_people(heads: set[str], receipts: Mapping[str, str]) -> dict[str, tuple[str, str]]:
    """Split each "TITLE_USERNAME", where either half may hold underscores."""
    title = "".join(word + "_" for word in shared_start(head.split("_")[:-1] for head in heads))
    people = {
        head: (head.removeprefix(title) if title else head.rpartition("_")[2], "") for head in heads
    }
    for path, text in receipts.items():
        head, person = _origin(path).lms_id, _RECEIPT.search(text)
        if person and head.endswith("_" + person["id"]):
            people[head] = (person["id"], person["name"])
    return people


def shared_start(lists: Iterable[list[str]]) -> list[str]:
    """Return the items that all the lists begin with."""
    columns = zip(*lists, strict=False)
    return [column[0] for column in takewhile(lambda column: len(set(column)) == 1, columns)]
