"""Grade the one submission in Gradescope's layout, and write results.json."""

from __future__ import annotations

import json
import sys
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from course._errors import CourseError
from course.classroom._grade import describe_questions, grade_one
from course.classroom._gradescope._results_json import results_json
from course.classroom._manifest import load
from course.classroom._results import StudentResult

#: Gradescope's smallest container has 768 MB and half a processor.
MEMORY_MB = 300
SECONDS_PER_CELL = 20.0


def run(root: Path) -> None:
    """Replace the results.json that says that grading did not finish."""
    manifest = load(root / "source")
    facts = _metadata(root / "submission_metadata.json")
    users = [user for user in facts.get("users") or [] if isinstance(user, dict)]
    # A student's own entry carries any extension.
    dues = [_time((holder.get("assignment") or {}).get("due_date")) for holder in [*users, facts]]
    try:
        student = grade_one(
            manifest,
            root / "submission",
            ids=[i for user in users for i in _ids(user)],
            name=", ".join(str(user.get("name") or "") for user in users),
            submitted=_time(facts.get("created_at")),
            due=next(filter(None, dues), manifest.due),
            timeout=SECONDS_PER_CELL,
            memory=MEMORY_MB,
            hidden=[root / "source", root / "results"],
        )
    except CourseError as error:
        cause = str(error).replace(str(root / "submission"), "Your submission")
        student = StudentResult("", "", "unreadable", cause=cause)
    results = results_json(
        student, describe_questions(manifest), at_once=manifest.feedback == "full"
    )
    draft = root / "results" / "draft.json"
    draft.write_text(json.dumps(results, indent=1), encoding="utf-8")
    draft.replace(draft.with_name("results.json"))


def _metadata(path: Path) -> dict[str, Any]:
    with suppress(OSError, ValueError):
        facts = json.loads(path.read_bytes())
        if isinstance(facts, dict):
            return facts
    return {}


def _ids(user: dict[str, Any]) -> list[str]:
    email = str(user.get("email") or "")
    return list(filter(None, [str(user.get("sid") or ""), email, email.partition("@")[0]]))


def _time(text: object) -> datetime | None:
    try:
        moment = datetime.fromisoformat(str(text))
    except ValueError:
        return None
    return moment.replace(tzinfo=moment.tzinfo or UTC)


if __name__ == "__main__":
    run(Path(sys.argv[1]))
