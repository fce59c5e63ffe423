"""The kinds of exercise as plain text, for an instructor who is choosing among them."""

import json
from itertools import groupby

from course import problems
from course.classroom._own_kinds import find_kind
from course.dsp.steps._plain import plain


def listing() -> str:
    """Return every kind's name and title, lesson by lesson."""
    kinds = sorted(problems.KINDS.values(), key=lambda kind: kind.topic)
    width = max(len(kind.name) for kind in kinds)
    lines = []
    for topic, group in groupby(kinds, key=lambda kind: kind.topic):
        lines += [topic, *(f"  {kind.name:<{width}}  {plain(kind.title)}" for kind in group), ""]
    return "\n".join([*lines, f"{len(kinds)} kinds. To preview one: course problems KIND"])


def preview(name: str, seed: int, *, solution: bool) -> str:
    """Return one problem, the mistakes that it recognises, and the TOML that asks for it."""
    kind = find_kind(name.strip().lower(), {})
    problem = kind.variant(seed)
    sections = [f"{plain(kind.title)} ({kind.topic})", plain(problem.statement)]
    if problem.figure:
        sections.append(f"[Figure: {problem.figure_alt}]")
    if solution:
        sections.append(str(problem.steps))
    if kind.mistakes:
        sections.append("\n  ".join(["Mistakes that it names:", *kind.mistakes]))
    sections.append(
        "To set it, with the last line only if everyone is to have these numbers:\n\n"
        f'[[question]]\nkind = "{kind.name}"\ngiven = {inline_toml(problem.numbers)}'
    )
    return "\n\n".join(sections)


def inline_toml(value: object) -> str:
    """Return JSON data as a TOML value. TOML has no null, so such keys are left out.

    >>> inline_toml({"edges": [1, 2.5], "unit": "Hz", "odd": True, "fs": None})
    '{edges = [1, 2.5], unit = "Hz", odd = true}'
    """
    if isinstance(value, dict):
        pairs = (f"{key} = {inline_toml(item)}" for key, item in value.items() if item is not None)
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(inline_toml, value))}]"
    return json.dumps(value, ensure_ascii=False)
