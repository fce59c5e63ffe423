"""Landlock: the kernel's list of the files that a process may read and write."""

import os
import stat
import struct
from collections.abc import Iterable
from pathlib import Path

from course.classroom._runner._kernel import call

_CREATE_RULESET, _ADD_RULE, _RESTRICT_SELF = 444, 445, 446  # the same on x86-64 and ARM
_ASK_VERSION = 1
_PATH_BENEATH = 1
_O_PATH = 0o10000000

_WRITE_FILE, READ_FILE, READ_DIR, _REMOVE_DIR, _REMOVE_FILE = (1 << bit for bit in range(1, 6))
_MAKE_DIR, _MAKE_FILE, _MOVE, _TRUNCATE = 1 << 7, 1 << 8, 1 << 13, 1 << 14
_ON_FILES = READ_FILE | _WRITE_FILE | _TRUNCATE
EVERYDAY = _ON_FILES | READ_DIR | _REMOVE_DIR | _REMOVE_FILE | _MAKE_DIR | _MAKE_FILE | _MOVE
"""Reading and writing, but no running of programs, and no links, devices or sockets."""

_FILE_RIGHTS_BY_VERSION = {1: 13, 2: 14, 3: 15, 4: 15}  # and 16 from version 5
_TCP = 0b11  # bind and connect, from version 4
_SCOPES = 0b11  # abstract sockets and signals, from version 6


def version() -> int:
    """Return the kernel's version of Landlock, or 0 if it has none."""
    try:
        return call("syscall", _CREATE_RULESET, 0, 0, _ASK_VERSION)
    except OSError:
        return 0


def restrict(rules: Iterable[tuple[str, int]], abi: int) -> None:
    """Refuse this process everything but the given rights beneath the given paths."""
    handled = (1 << _FILE_RIGHTS_BY_VERSION.get(abi, 16)) - 1
    attributes = struct.pack("QQQ", handled, _TCP * (abi >= 4), _SCOPES * (abi >= 6))
    ruleset = call("syscall", _CREATE_RULESET, attributes, len(attributes), 0)
    try:
        for path, rights in rules:
            _allow(ruleset, path, rights & handled)
        call("syscall", _RESTRICT_SELF, ruleset, 0)
    finally:
        os.close(ruleset)


def _allow(ruleset: int, path: str, rights: int) -> None:
    try:
        descriptor = os.open(path, _O_PATH)
    except OSError:
        return  # what cannot be reached now stays out of reach
    try:
        if not stat.S_ISDIR(os.fstat(descriptor).st_mode):
            rights &= _ON_FILES
        if rights:
            rule = struct.pack("=Qi", rights, descriptor)
            call("syscall", _ADD_RULE, ruleset, _PATH_BENEATH, rule, 0)
    finally:
        os.close(descriptor)


def without(root: Path, hidden: Iterable[Path]) -> list[Path]:
    """Return paths that cover `root` except what is hidden in it: Landlock can only allow.

    All the paths are taken to be resolved already.
    """
    inside = [path for path in hidden if path.is_relative_to(root)]
    if not inside:
        return [root]
    if root in inside or not root.is_dir():
        return []
    # A link needs no rule: it is its target's rights that count.
    entries = (entry for entry in root.iterdir() if not entry.is_symlink())
    return [path for entry in entries for path in without(entry, inside)]
