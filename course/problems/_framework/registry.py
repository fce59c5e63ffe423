"""Finding kinds: the course's own, by topic, and an instructor's, in a file."""

from __future__ import annotations

import hashlib
import importlib
import linecache
import os
import pkgutil
import sys
import tokenize
import traceback
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

from course._errors import CourseError
from course.problems._framework.kind import Kind
from course.problems._framework.problem import Problem
from course.problems._framework.variants import suggestion

_PACKAGE = "course.problems"


def _defined_in(module: ModuleType) -> list[type[Kind]]:
    return [
        kind
        for kind in vars(module).values()
        if isinstance(kind, type)
        and issubclass(kind, Kind)
        and kind.__module__ == module.__name__
        and vars(kind).get("name")
    ]


def _by_name(kinds: list[type[Kind]]) -> dict[str, type[Kind]]:
    named: dict[str, type[Kind]] = {}
    for kind in kinds:
        if named.setdefault(kind.name, kind) is not kind:
            raise CourseError(f"Two kinds are called {kind.name}. Rename one.")
    return named


def _topics() -> list[str]:
    names = (info.name for info in pkgutil.iter_modules(sys.modules[_PACKAGE].__path__))
    return sorted(name for name in names if name != "_framework")


@cache
def _kinds_of(topic: str) -> list[type[Kind]]:
    module = importlib.import_module(f"{_PACKAGE}.{topic}")
    inside = pkgutil.iter_modules(getattr(module, "__path__", []), f"{module.__name__}.")
    modules = [module, *(importlib.import_module(info.name) for info in inside)]
    return [kind for each in modules for kind in _defined_in(each)]


@cache
def _every_kind() -> dict[str, type[Kind]]:
    kinds = [kind for topic in _topics() for kind in _kinds_of(topic)]
    return _by_name(sorted(kinds, key=lambda kind: kind.topic))


@cache
def _find(name: str) -> type[Kind] | None:
    """Look first in the topics that share a word with the name, so as to import no others."""
    words = set(name.split("-"))
    for topic in sorted(_topics(), key=lambda topic: words.isdisjoint(topic.split("_"))):
        for kind in _kinds_of(topic):
            if kind.name == name:
                return kind
    return None


class _Kinds(Mapping[str, type[Kind]]):
    """Every kind by name, in the order of the lessons. A topic is imported when it is needed."""

    def __getitem__(self, name: str) -> type[Kind]:
        kind = _find(name) if isinstance(name, str) else None
        if kind is None:
            raise KeyError(name)
        return kind

    def __iter__(self) -> Iterator[str]:
        return iter(_every_kind())

    def __len__(self) -> int:
        return len(_every_kind())

    def __repr__(self) -> str:
        return "\n".join(f"{name}: {kind.title}" for name, kind in self.items())


KINDS: Mapping[str, type[Kind]] = _Kinds()


def problem(name: str, seed: int | str = 0, given: Mapping[str, Any] | None = None) -> Problem:
    """Return a problem of the named kind. A seed gives the same problem on every machine.

    Parameters
    ----------
    name : one of `KINDS`.
    seed : a whole number, or text.
    given : fixes some or all of the numbers.

    Examples
    --------
    >>> list(problem("butterworth-order", seed=7).key)
    ['order', 'cutoff']
    """
    if name not in KINDS:
        raise CourseError(
            f"There is no kind called {name!r:.60}.{suggestion(name, KINDS)} "
            "`course problems` lists them all."
        )
    return KINDS[name].variant(seed, given)


def load_kinds(path: str | os.PathLike[str]) -> dict[str, type[Kind]]:
    """Run an instructor's Python file, and return the kinds that it defines, by name."""
    try:
        with tokenize.open(path) as file:
            source = file.read()
    except (OSError, SyntaxError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) else "it is not UTF-8 text"
        raise CourseError(f"Cannot read the kinds in {path}: {reason}. Check the file.") from None
    return kinds_from_source(source, Path(path).name)


def kinds_from_source(source: str, filename: str) -> dict[str, type[Kind]]:
    """Run the text of an instructor's file, and return the kinds that it defines, by name."""
    module = ModuleType(f"_own_kinds_{hashlib.sha256(source.encode()).hexdigest()[:12]}")
    # A coding kind's key is read back as source, so the text must outlive the file.
    place = module.__file__ = f"{module.__name__}/{filename}"
    linecache.cache[place] = (len(source), None, source.splitlines(keepends=True), place)
    sys.modules[module.__name__] = module
    try:
        exec(compile(source, place, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        del sys.modules[module.__name__]
        lines = [f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == place]
        line = lines[-1] if lines else getattr(error, "lineno", None) or 1
        reason = error.msg if isinstance(error, SyntaxError) else error
        raise CourseError(
            f"{filename}, line {line}: {type(error).__name__}: {reason}. Mend it and try again."
        ) from error
    kinds = _by_name(_defined_in(module))
    if not kinds:
        raise CourseError(f"{filename} defines no kind. Write a subclass of Kind that has a name.")
    return kinds
