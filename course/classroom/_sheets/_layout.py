"""Find the header of a roster or gradebook, which LMS wrote it, and what its columns mean."""

from __future__ import annotations

import re
from dataclasses import dataclass

from course._errors import CourseError
from course.classroom._sheets._sheet import Row, Sheet
from course.classroom._sheets._values import letters

#: Headers of ids, as `letters` leaves them. The earlier is the likelier to be what students type.
ID_HEADERS = """
    studentid studentnumber studentno studentnr sid sisloginid username userid login loginid netid
    user sisuserid sisid idnumber orgdefinedid universityid campusid rollno rollnumber
    registrationnumber regno matriculationnumber matrikelnummer matrikelnr matricule matricula
    numeroetudiant benutzername anmeldename uid id identifier identifiant
""".split()  # noqa: SIM905
_EMAIL = re.compile(r"(student)?e?mail(address|adresse)?|(adressede)?courriel|.*correo.*")
_FULL_NAME = re.compile(
    r"(student|full|display)?name|student|vollstandigername|nom(bre|e)?(complet[o]?)?"
)
_FIRST_NAME = re.compile(r"(first|given|fore)(names?)?|vorname|prenom")
_LAST_NAME = re.compile(r"(last|family|sur)(name)?|nachname|nomdefamille|apellidos?")
_PARTICIPANT = re.compile(
    r"(?:participante?|teilnehmer\S*?|partecipante|deelnemer|deltagare|uczestnik|участник|参加者)"
    r"\s*(\d+)",
    re.I,
)
_TRANSLATED_PARTICIPANT = re.compile(r"[^\d,]+ (\d+)")
_WORKSHEET_COLUMNS = 8
_HEADER_WITHIN = 30


@dataclass(frozen=True)
class Layout:
    """Column numbers, counted from 0."""

    header: Row
    body: tuple[Row, ...]
    lms: str  # canvas, moodle, blackboard, brightspace, or empty
    ids: tuple[int, ...]
    names: tuple[int, ...]  # joined with spaces, they give the full name
    lms_id: int | None = None

    def column(self, *headers: str) -> int | None:
        """Return the first column that has one of these headers."""
        return next(
            (i for i, cell in enumerate(self.header.cells) if letters(cell) in headers), None
        )


def participant(cell: str) -> str:
    """Return the number in Moodle's "Participant 456", in any language, or nothing."""
    found = _PARTICIPANT.fullmatch(cell) or _TRANSLATED_PARTICIPANT.fullmatch(cell)
    return found[1] if found else ""


def find_layout(sheet: Sheet) -> Layout:
    """Take as the header the row near the top that names the most columns we know."""
    top = range(min(len(sheet.rows), _HEADER_WITHIN))
    layouts = [layout for i in top if (layout := _layout(sheet.rows[i], sheet.rows[i + 1 :]))]
    if layouts:
        return max(layouts, key=lambda found: len(found.ids) + len(found.names) + bool(found.lms))
    if all(re.fullmatch(r"\S*[\d@]\S*", row.get(0)) for row in sheet.rows[:1]) and all(
        not any(row.cells[1:]) for row in sheet.rows
    ):
        return Layout(Row(0, ("",)), sheet.rows, "", (0,), ())  # a bare list of ids
    widest = max(sheet.rows[:_HEADER_WITHIN], key=lambda row: sum(map(bool, row.cells)))
    raise CourseError(
        f"{sheet.path} has no column of student ids: line {widest.line} reads "
        f"{', '.join(widest.cells)[:200]!r}. Put the header student_id above the ids."
    )


def _layout(header: Row, body: tuple[Row, ...]) -> Layout | None:
    heads = [letters(cell) for cell in header.cells]

    def matching(pattern: re.Pattern[str]) -> list[int]:
        return [i for i, head in enumerate(heads) if pattern.fullmatch(head)]

    lms, lms_id = _system(header, heads, body)
    ids = [heads.index(head) for head in ID_HEADERS if head in heads] + matching(_EMAIL)
    full, first, last = (matching(p)[:1] for p in (_FULL_NAME, _FIRST_NAME, _LAST_NAME))
    names = first + (last or full) if first else (full + last if last else full)
    if lms in ("canvas", "moodle"):
        ids = [i for i in ids if i != lms_id]
    if lms == "moodle" and lms_id is not None:  # whatever language its headers are in
        names = names or [lms_id + 1]
        ids += [i for i, cell in enumerate(body[0].cells[:5]) if "@" in cell and i not in ids]
    if not ids and lms_id is None:
        if "student" not in heads or "name" not in heads:
            return None
        ids, names = [heads.index("student")], [heads.index("name")]
    return Layout(header, body, lms, tuple(ids), tuple(names), lms_id)


def _system(header: Row, heads: list[str], body: tuple[Row, ...]) -> tuple[str, int | None]:
    if "id" in heads and {"sisuserid", "sisloginid"} & set(heads):
        return "canvas", heads.index("id")
    if heads[:2] == ["student", "id"] and any(re.search(r"\(\d+\)$", c) for c in header.cells):
        return "canvas", 1
    if "endoflineindicator" in heads or "orgdefinedid" in heads:
        return "brightspace", None
    if "username" in heads and any(re.search(r"\|\d+$", cell) for cell in header.cells):
        return "blackboard", heads.index("username")
    if sum(map(bool, heads)) < 2 or any(map(_PARTICIPANT.fullmatch, header.cells)):
        return "", None
    for column, head in enumerate(heads):
        cells = [row.get(column) for row in body[:2]]
        if head and any(map(_PARTICIPANT.fullmatch, cells)):
            return "moodle", column
    wide = sum(map(bool, heads)) >= _WORKSHEET_COLUMNS and not participant(header.get(0))
    if wide and body and all(participant(row.get(0)) for row in body[:2]):
        return "moodle", 0
    return "", None
