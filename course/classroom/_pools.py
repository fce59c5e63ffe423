"""From an assignment to its manifest: pools are drawn once, and kept ever after."""

import hashlib
import json
import re
import traceback
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from course._errors import CourseError
from course.classroom._assignment import Assignment, Request
from course.classroom._manifest import Manifest, Question
from course.classroom._own_kinds import find_kind, load_own_kinds
from course.homework._frozen import FREE_TEXT, TEXT_PART, Variant, freeze

_FREE_TEXT_POINTS = 2


def make_manifest(assignment: Assignment, released: Manifest | None = None) -> Manifest:
    """Return the manifest, with the pools of `released` if the same questions are already out."""
    own = load_own_kinds(assignment.own_kinds)
    named = {f"q{number}": request for number, request in enumerate(assignment.requests, 1)}
    for name, request in named.items():
        if request.kind != FREE_TEXT:
            with _blaming(name, request, own):
                find_kind(request.kind, own)
    questions = []
    for name, request in named.items():
        with _blaming(name, request, own):
            if released is None:
                variants = _draw(request, f"{assignment.name}/{name}", own)
            else:
                variants = released.question(name).variants
                if request.kind in own:
                    _check_unchanged(own[request.kind], variants)
            questions.append(_question(name, request, variants, own))
    return Manifest(
        **vars(assignment.settings),
        name=assignment.name,
        tag=released.tag if released else _tag(assignment.name, questions),
        own_kinds=assignment.own_kinds,
        questions=tuple(questions),
    )


@contextmanager
def _blaming(name: str, request: Request, own: Mapping[str, Any]) -> Iterator[None]:
    """Say which question failed. A fault in the instructor's own code is bad input too."""
    try:
        yield
    except CourseError as error:
        raise CourseError(f"Question {name[1:]}: {error}") from None
    except Exception as error:
        if request.kind not in own:
            raise
        module = own[request.kind].__module__
        frames = traceback.walk_tb(error.__traceback__)
        lines = [line for frame, line in frames if frame.f_globals["__name__"] == module]
        place = f" at line {lines[-1]}" if lines else ""
        raise CourseError(
            f'Question {name[1:]}: your kind "{request.kind}" fails{place} with '
            f"{type(error).__name__}: {error}. Mend it, and release again."
        ) from None


def _draw(request: Request, place: str, own: Mapping[str, Any]) -> tuple[Variant, ...]:
    recipe = request.recipe
    if request.kind == FREE_TEXT:
        return (Variant(recipe["text"]),)
    kind = find_kind(request.kind, own)
    pool = kind.pool(recipe["pool"], f"{place}/{recipe['seed']}", recipe["given"] or None)
    return tuple(freeze(kind.problem(numbers)) for numbers in pool)


def _check_unchanged(kind: Any, variants: Sequence[Variant]) -> None:
    for variant in variants:
        problem = kind.problem(variant.numbers)
        if problem.statement != variant.statement or list(problem.forms) != list(variant.forms):
            raise CourseError(
                "your kind now words its problem differently from the handout that is out. "
                "Restore the wording, or release into a new folder with --out."
            )


def _question(
    name: str, request: Request, variants: tuple[Variant, ...], own: Mapping[str, Any]
) -> Question:
    forms = variants[0].forms
    if any(list(variant.forms) != list(forms) for variant in variants):
        raise CourseError(f'the variants of "{request.kind}" must all have the same parts.')
    free_text = request.kind == FREE_TEXT
    title = "In your own words" if free_text else find_kind(request.kind, own).title
    marks = _FREE_TEXT_POINTS if free_text else sum(form["marks"] for form in forms.values())
    return Question(
        name=name,
        title=request.title or title,
        points=request.points or marks,
        kind=request.kind,
        parts=(TEXT_PART,) if free_text else tuple(forms),
        variants=variants,
        recipe=request.recipe,
        model_answer=request.model_answer,
    )


def _tag(name: str, questions: Sequence[Question]) -> str:
    """Fingerprint the pools, to six figures so that every machine agrees."""
    pools = [[q.kind, [v.numbers or v.statement for v in q.variants]] for q in questions]
    rounded = json.loads(json.dumps(pools), parse_float=lambda text: f"{float(text):.6g}")
    fingerprint = hashlib.sha256(json.dumps(rounded, sort_keys=True).encode()).hexdigest()
    label = re.sub(r"[^\w .-]", "_", name)[:100]
    return f"{label}@{fingerprint[:8]}"
