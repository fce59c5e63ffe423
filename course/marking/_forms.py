"""Whether an answer can be read, which needs no key."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

import course.marking
from course._errors import CourseError
from course.marking._answer import Answer, code, reason, refuse
from course.marking._mark import Status
from course.marking._record import TIMED_OUT, UNANSWERED, capture, describe, restore

FORM_VERSION = 1


class Unread(Exception):
    """An answer has no value to mark. The message is Markdown."""

    def __init__(self, status: Status, message: str) -> None:
        super().__init__(message)
        self.status = status


def form_of(answer: Answer, label: str, marks: float) -> dict[str, Any]:
    """Return the JSON that describes a part to a student, and holds no key."""
    described = {"label": label, "expected": answer.expected(), "marks": marks}
    return {"version": FORM_VERSION, **answer.form(), **described}


def read_record(answer: Answer, record: Any) -> Any:
    """Return a record's value, or raise `Unread`. The record may be damaged or forged."""
    if record == UNANSWERED:
        raise Unread("unanswered", "Not answered yet.")
    if record == TIMED_OUT:
        raise Unread("timed_out", "This ran out of time. Look for a loop that never ends.")
    try:
        with np.errstate(all="ignore"):
            return answer.read(restore(record))
    except Exception as error:
        raise Unread("unreadable", _cannot_read(record, error, answer.expected())) from error


def _cannot_read(record: Any, error: Exception, expected: str) -> str:
    said = [f"{code(describe(record))} cannot be read.", reason(error), f"Give {expected}."]
    return " ".join(filter(None, said))


def check_record(form: Mapping[str, Any], record: Any) -> str | None:
    """Return Markdown saying why a record cannot be read, or None if it can or is unanswered."""
    if form.get("version", FORM_VERSION) > FORM_VERSION:
        raise CourseError("This question needs a newer version of the course. Upgrade the package.")
    if form["type"] == "Function":
        if record == UNANSWERED or record.get("type") in ("function", "calls"):
            return None
        return _cannot_read(record, refuse(record.get("value")), form["expected"])
    try:
        read_record(getattr(course.marking, form["type"])(**form["options"]), record)
    except Unread as unread:
        return None if unread.status == "unanswered" else str(unread)
    return None


def check_form(form: Mapping[str, Any], value: Any) -> str | None:
    """Return Markdown saying why a value cannot be read, or None if it can or is `...`.

    >>> from course.marking import Integer
    >>> check_form(form_of(Integer(), "the order", 1), 3.5)
    '`3.5` cannot be read. It is not a whole number. Give a whole number.'
    """
    return check_record(form, capture(value))
