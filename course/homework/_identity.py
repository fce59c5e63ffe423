"""Whose notebook this is, and which variant of each question is theirs."""

import hashlib
import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

PRACTICE_ID = "practice"
"""A blank id gets this id's variants, so a solved notebook can match an untouched one."""

_TAG = re.compile(r"""homework\.load\(\s*["']([^"'\n]{1,200}@[0-9a-f]{8})["']""")
_VALUE = r"""[ \t]*=[ \t]*(?:"([^"\n]*)"|'([^'\n]*)'|[“‘]([^”’\n]*)[”’]|([\w.@-]+)[ \t]*(?:#|$))"""
_STUDENT_ID = re.compile(r"^[ \t]*student_id" + _VALUE, re.MULTILINE)
_NAME = re.compile(r"^[ \t]*name" + _VALUE, re.MULTILINE)


class Identity(NamedTuple):
    """What a notebook says about itself. Whatever it does not say is empty."""

    assignment: str = ""
    student_id: str = ""
    name: str = ""


def normalise_id(student_id: str) -> str:
    """Return the id trimmed and case folded, however its accents were encoded.

    >>> normalise_id("  JDoe42 ")
    'jdoe42'
    """
    return unicodedata.normalize("NFC", student_id.strip().casefold())


def pick(assignment: str, question: str, student_id: str, pool_size: int) -> int:
    """Return the index of a student's variant. Handouts that are out rely on this never changing.

    >>> [pick("hw3", question, "jdoe", 30) for question in ("q1", "q2", "q3")]
    [7, 28, 19]
    """
    text = "\n".join([assignment, question, normalise_id(student_id) or PRACTICE_ID])
    digest = hashlib.sha256(text.encode("utf-8", "replace")).digest()
    return int.from_bytes(digest[:8], "big") % pool_size


def typed(namespace: Mapping[str, Any], variable: str) -> str:
    """Return what the student typed for `student_id` or `name`, with or without quotes."""
    value = namespace.get(variable)
    return str(value).strip() if isinstance(value, str | int | float) else ""


def read_identity(sources: Iterable[str]) -> Identity:
    r"""Read a notebook's code cells without running them. The last id that is filled in counts.

    >>> read_identity(['student_id = 00123\nname = "Zoë O\'Neil"', 'name = "hamming"'])
    Identity(assignment='', student_id='00123', name="Zoë O'Neil")
    """
    tag = student_id = name = ""
    for source in sources:
        if found := _TAG.search(source):
            tag = found[1]
        if ids := _values(_STUDENT_ID, source):
            student_id = next(filter(None, reversed(ids)), student_id)
            name = next(filter(None, _values(_NAME, source)), name)
    return Identity(tag, student_id, name)


def _values(pattern: re.Pattern[str], source: str) -> list[str]:
    return ["".join(groups).strip() for groups in pattern.findall(source)]
