"""The TOML file in which an instructor describes an assignment."""

import json
from dataclasses import dataclass
from datetime import date, datetime, time
from pathlib import Path
from typing import Any

from course._errors import CourseError
from course.classroom._late import LatePolicy
from course.classroom._toml import Fields, read_text, read_toml
from course.homework._frozen import FREE_TEXT

ASSIGNMENT_VERSION = 1
DEFAULT_POOL = 30
MAX_POOL = 200
MAX_QUESTIONS = 100
MAX_POINTS = 10_000

_SETTINGS = (
    *("title", "instructions", "feedback", "practice", "due", "late", "solutions"),
    *("pool", "seed", "kinds", "version", "question"),
)
_QUESTION = ("kind", "points", "given", "pool", "title", "text", "model_answer")
_LATE = ("percent_per_day", "grace_minutes", "max_days")
_DUE_EXAMPLE = "2027-02-15T23:59:00-05:00"


@dataclass(frozen=True)
class Settings:
    """What may change after release without changing anyone's questions."""

    title: str
    instructions: str
    feedback: str
    practice: bool
    due: datetime | None
    late: LatePolicy | None
    solutions: bool


@dataclass(frozen=True)
class Request:
    """One [[question]] table. `recipe` is all that decides its pool."""

    kind: str
    recipe: dict[str, Any]
    title: str
    points: float | None
    model_answer: str


@dataclass(frozen=True)
class Assignment:
    """A TOML file, checked. `own_kinds` maps each Python file's name to its source."""

    name: str
    settings: Settings
    own_kinds: dict[str, str]
    requests: tuple[Request, ...]


def read_assignment(path: Path) -> Assignment:
    """Read and check an assignment. It takes its name from the file."""
    table = read_toml(path)
    if type(table.get("version")) is int and table["version"] > ASSIGNMENT_VERSION:
        raise CourseError(
            f"{path} has version = {table['version']}, and this copy of the course reads up to "
            f"{ASSIGNMENT_VERSION}. Install a newer one."
        )
    fields = Fields(table, str(path), _SETTINGS)
    fields.number("version", 1, 1, ASSIGNMENT_VERSION, whole=True)
    name = as_text(stem(path))
    pool = fields.number("pool", DEFAULT_POOL, 1, MAX_POOL, whole=True)
    seed = fields.number("seed", 0, 0, 10**12, whole=True)
    requests = [
        _request(question, f"{path}, question {number}", pool, seed)
        for number, question in enumerate(_question_tables(table, fields), 1)
    ]
    return Assignment(name, _settings(fields, path), _own_kinds(fields, path), tuple(requests))


def stem(path: Path) -> str:
    """Return a TOML file's name without its ending, to which Notepad may have added .txt."""
    return path.with_suffix("").stem if path.name.lower().endswith(".toml.txt") else path.stem


def as_text(argument: str) -> str:
    """Return a file name or an argument with the letters that an ASCII locale left as bytes."""
    return argument.encode("utf-8", "surrogateescape").decode("utf-8", "replace")


def _settings(fields: Fields, path: Path) -> Settings:
    feedback = fields.text("feedback", "format").lower()
    if feedback not in ("format", "full"):
        fields.refuse(
            f'feedback cannot be "{feedback}". Write "format" (students learn only that an answer '
            'is readable) or "full" (it is marked at once).'
        )
    practice = fields.flag("practice", feedback == "full")
    if practice and feedback == "format":
        fields.refuse('practice = true shows the solutions, so it needs feedback = "full".')
    return Settings(
        title=" ".join(fields.text("title").split()) or as_text(stem(path)),
        instructions=fields.text("instructions"),
        feedback=feedback,
        practice=practice,
        due=_due(fields),
        late=_late(fields, path),
        solutions=fields.flag("solutions", False),
    )


def _due(fields: Fields) -> datetime | None:
    """A date alone means the end of that day; without an offset, it is this computer's time."""
    due = fields.get("due", date | str, None, _DUE_EXAMPLE)
    if due is None:
        return None
    try:
        if isinstance(due, str):
            text = due.strip()
            due = (datetime if len(text) > len("2027-02-15") else date).fromisoformat(text)
        if not isinstance(due, datetime):
            due = datetime.combine(due, time(23, 59, 59))
        return due if due.tzinfo else due.astimezone()
    except (ValueError, OverflowError, OSError):
        fields.refuse(f'due cannot be "{due}". Put the year first, as in due = {_DUE_EXAMPLE}.')


def _late(fields: Fields, path: Path) -> LatePolicy | None:
    table = fields.get("late", dict, None, "{percent_per_day = 10}")
    if table is None:
        return None
    _refuse_stray_settings(table, f"{path}, [late]", _LATE)
    late = Fields(table, f"{path}, [late]", _LATE)
    if _due(fields) is None:
        late.refuse(f"a late policy needs a due date. Add due = {_DUE_EXAMPLE} at the top.")
    return LatePolicy(
        late.number("percent_per_day", 0, 0, 100),
        late.number("grace_minutes", 0, 0, 100_000),
        late.number("max_days", None, 0, 1000),
    )


def _own_kinds(fields: Fields, path: Path) -> dict[str, str]:
    files = fields.get("kinds", str | list, [], '"my_kinds.py"')
    sources = {}
    for file in [files] if isinstance(files, str) else files:
        if not (isinstance(file, str) and file.endswith(".py") and (path.parent / file).is_file()):
            fields.refuse(
                f'kinds names "{file}", which is not a Python file beside this one. '
                'Write its name as in kinds = "my_kinds.py".'
            )
        sources[file] = read_text(path.parent / file)
    return sources


def _question_tables(table: dict[str, Any], fields: Fields) -> list[dict[str, Any]]:
    questions = table.get("question")
    if not questions:
        fields.refuse(
            'there are no questions. Add a line [[question]], then kind = "butterworth-order"; '
            "`course problems` lists the kinds."
        )
    if not isinstance(questions, list) or not all(isinstance(q, dict) for q in questions):
        fields.refuse("start each question with a line [[question]], in double brackets.")
    if len(questions) > MAX_QUESTIONS:
        fields.refuse(f"there are over {MAX_QUESTIONS} questions. Split the assignment.")
    return questions


def _refuse_stray_settings(table: dict[str, Any], where: str, known: tuple[str, ...]) -> None:
    for key in table:
        if key in _SETTINGS and key not in known:
            raise CourseError(
                f"{where}: {key} is a setting of the whole assignment. "
                "Move it to the top of the file, above every line in square brackets."
            )


def _request(table: dict[str, Any], where: str, pool: int, seed: int) -> Request:
    _refuse_stray_settings(table, where, _QUESTION)
    fields = Fields(table, where, _QUESTION)
    text = fields.text("text")
    kind = fields.text("kind", FREE_TEXT if text else "").lower()
    if not kind:
        fields.refuse(
            'it has no kind. Add one, as in kind = "butterworth-order" (`course problems` lists '
            'them), or text = "Explain ..." for a question that you mark yourself.'
        )
    for key in ("given", "pool") if kind == FREE_TEXT else ("text", "model_answer"):
        if key in table:
            fields.refuse(f'{key} does not go with kind = "{kind}". Remove one of them.')
    if kind == FREE_TEXT and not text:
        fields.refuse('a free-text question needs its wording. Add text = "Explain ...".')

    pool = fields.number("pool", pool, 1, MAX_POOL, whole=True)
    recipe = {"text": text} if text else {"pool": pool, "seed": seed, "given": _given(fields)}
    title = " ".join(fields.text("title").split())
    points = fields.number("points", None, 0.01, MAX_POINTS)
    return Request(kind, recipe, title, points, fields.text("model_answer"))


def _given(fields: Fields) -> dict[str, Any]:
    given = fields.get("given", dict, {}, "{name = value}")
    try:
        json.dumps(given, allow_nan=False)
    except (TypeError, ValueError):
        fields.refuse("given holds a date, nan or inf. Give finite numbers, text or lists of them.")
    return given
