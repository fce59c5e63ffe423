"""Checking an instructor's numbers, and drawing and vetting fresh ones."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from itertools import combinations, count
from numbers import Integral
from typing import TYPE_CHECKING, Any

from course._errors import CourseError
from course.marking._keys import Target
from course.problems._framework.dice import Dice
from course.problems._framework.given import plain_json
from course.problems._framework.problem import Problem
from course.problems._framework.workings import IDENTICAL, UNWORKABLE, FaultyKind, Workings

if TYPE_CHECKING:
    from course.problems._framework.kind import Kind

#: The search gives up after this many draws in a row without a new variant.
MAX_DRAWS = 400
#: A mistake's answer must be this many tolerances from the key, and from any other mistake's.
SEPARATION = 3.0


def suggestion(name: Any, known: Mapping[str, Any]) -> str:
    """Return a sentence that offers the nearest known name, if one is near."""
    near = get_close_matches(str(name)[:100], list(known), n=1)
    return f" Did you mean {near[0]}?" if near else ""


def checked(kind: type[Kind], numbers: Any) -> dict[str, Any]:
    """Return some of a kind's numbers as plain JSON, each being one that the kind allows."""
    takes = f"It takes {', '.join(kind.givens)}."
    if not isinstance(numbers, Mapping):
        raise FaultyKind(
            f"The numbers for {kind.name} must be a table of names and values. {takes}"
        )
    plain = plain_json(dict(numbers))
    for name, value in plain.items():
        if name not in kind.givens:
            near = suggestion(name, kind.givens)
            raise FaultyKind(f"{kind.name} has no number called {name}.{near} {takes}")
        if not kind.givens[name].allows(value):
            wanted = kind.givens[name].description
            raise CourseError(f"In {kind.name}, {name} must be {wanted}, not {value!r:.60}.")
    return plain


def _completed(kind: type[Kind], numbers: Any) -> dict[str, Any]:
    plain = checked(kind, numbers)
    if missing := [
        n for n, given in kind.givens.items() if given.default is ... and n not in plain
    ]:
        raise FaultyKind(f"{kind.name} also needs a value for {', '.join(missing)}.")
    return {name: plain.get(name, given.default) for name, given in kind.givens.items()}


def posed(kind: type[Kind], numbers: Any) -> Problem:
    """Return the problem with these numbers, which must be workable but need not be vetted."""
    workings = Workings(kind, _completed(kind, numbers))
    try:
        workings.right.check()
        workings.keys()
    except UNWORKABLE as error:
        raise CourseError(
            f"{kind.name} cannot be set with {workings.numbers!r:.300}. "
            + (str(error) if isinstance(error, CourseError) else "Choose other numbers.")
        ) from error
    return Problem(workings)


def variants(kind: type[Kind], seed: Any, given: Any) -> Iterator[Problem]:
    """Yield different vetted problems until there seem to be no more; at least one."""
    if isinstance(seed, bool) or not isinstance(seed, Integral | str):
        raise CourseError(f"A seed is a whole number or text, not {seed!r:.40}.")
    fixed = {} if given is None else checked(kind, given)
    if fixed and all(n in fixed or g.default is not ... for n, g in kind.givens.items()):
        yield posed(kind, fixed)
        return
    faults: Counter[str] = Counter()
    # An instructor's fixed numbers may put some mistake's answer too near the key every time.
    for strict in (True, False) if fixed else (True,):
        found = False
        for workings in _search(kind, seed, fixed, strict, faults):
            found = True
            yield Problem(workings)
        if found:
            return
    reasons = "; ".join(f"{fault} ({times} times)" for fault, times in faults.most_common(3))
    cure = "Fix all of its numbers, or fewer." if fixed else "Widen what it draws."
    raise CourseError(f"No variant of {kind.name} passed vetting: {reasons}. {cure}")


def _search(
    kind: type[Kind], seed: Any, fixed: Mapping[str, Any], strict: bool, faults: Counter[str]
) -> Iterator[Workings]:
    seen: set[str] = set()
    latest = 0
    for draw in count():
        if draw - latest > MAX_DRAWS:
            return
        drawn = kind({}).draw(Dice(f"{kind.name}/{seed}/{draw}"))
        numbers = _completed(kind, {**drawn, **fixed} if isinstance(drawn, Mapping) else drawn)
        if (spelling := json.dumps(numbers)) in seen:
            continue
        seen.add(spelling)
        workings = Workings(kind, numbers)
        if fault := fault_in(workings, strict):
            faults[fault] += 1
        else:
            latest = draw
            yield workings


def fault_in(workings: Workings, strict: bool = True) -> str:
    """Return why some numbers make a poor problem; nothing if they make a good one."""
    try:
        workings.right.check()
        if not workings.right.vet():
            return "vet() refused it"
        keys = workings.keys() or {}
        if not all(key.accepts(key.value) for key in keys.values()):
            return "the key fails its own test"
        return _confusion(workings, keys) if strict and workings.mistakes else ""
    except FaultyKind:
        raise
    except UNWORKABLE as error:
        return f"it raised {error!r:.150}"


def _confusion(workings: Workings, keys: Mapping[str, Target]) -> str:
    made = {}
    for name in workings.mistakes:
        wrong = workings.keys(name)
        if wrong is None or _agree(wrong, keys, IDENTICAL):
            continue
        if not workings.loses_marks(wrong, SEPARATION):
            return f"{name} comes too near the key"
        made[name] = wrong
    for one, other in combinations(made, 2):
        if _agree(made[one], made[other], SEPARATION):
            return f"{one} and {other} give the same answer"
    return "" if made else "no mistake can be made"


def _agree(one: Mapping[str, Target], other: Mapping[str, Target], slack: float) -> bool:
    return all(other[part].resembles(target.value, slack) for part, target in one.items())
