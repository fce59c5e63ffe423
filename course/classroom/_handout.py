"""The notebook that students are given, made from a manifest alone."""

import json
from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta
from typing import Any

from course.classroom._manifest import Manifest, Question
from course.homework import _frozen
from course.homework._display import outputs, points
from course.homework._frozen import HANDOUT_VERSION, TEXT_PART, Handout, answer_call, pack

Cell = dict[str, Any]
Notebook = dict[str, Any]

_SET_UP = """\
# Set-up: run this cell, and leave it as it is. It holds the questions.
# ruff: noqa: E501, F401, F811, I001, RUF100
import numpy as np
from numpy import pi

import course.homework

hw = course.homework.load({tag}, globals(), "{packed}")  # fmt: skip"""

_HOW = (
    "Begin with **Run > Run All Cells**. Then, in the cell below each question, put your answer in "
    "place of each `...` and press Shift+Enter; the last answer that you give counts. Add cells "
    "for your working if you like: `np` and `pi` are ready to use."
)
_PRACTICE = """\
| In a new cell | You get |
|:-|:-|
| `hw.hint("q1")` | a nudge; run it again for a bigger one |
| `hw.solution("q1")` | the worked solution |
| `hw.another("q1")` | the same problem with fresh numbers |"""
_HAND_IN = (
    "## Hand in\n\nSave the notebook (Ctrl+S, or Cmd+S on a Mac), then run the cell below. It runs "
    "the saved file afresh, as the grader will, and tells you if anything is missing. Then hand in "
    "the `.ipynb` file."
)


def handout(manifest: Manifest, *, preview: bool = False) -> Notebook:
    """Return the class's notebook.

    With `preview`, the questions show without a kernel, and a practice notebook needs no id and
    is not handed in.
    """
    return assemble(manifest, lambda question: [code(_blank_answer(question))], preview=preview)


def assemble(
    manifest: Manifest,
    answer_cells: Callable[[Question], list[Cell]],
    *,
    student_id: str = "",
    name: str = "",
    preview: bool = False,
) -> Notebook:
    """Return the notebook, with what `answer_cells` gives under each question."""
    set_up = _SET_UP.format(tag=quoted(manifest.tag), packed=pack(_public(manifest)))
    hidden = {"jupyter": {"source_hidden": True}, "editable": False, "deletable": False}
    self_study = preview and manifest.practice
    cells = [
        code(_identity(student_id, name, optional=self_study)),
        markdown(_introduction(manifest, explain=not student_id)),
        {**code(set_up), "metadata": {**hidden, "tags": ["remove-input"]}},
    ]
    for number, question in enumerate(manifest.questions, 1):
        variant = manifest.variant(question.name, student_id)
        show = code(f'hw.show("{question.name}")')
        if preview:
            shown = outputs(variant.statement, variant.figure, variant.alt)
            show["execution_count"] = number
            show["outputs"] = [{"output_type": "display_data", **out._asdict()} for out in shown]
        heading = f"## {number}. {question.title} ({points(question.points)})"
        cells += [markdown(heading), show, *answer_cells(question)]
    cells += [markdown("## Where you stand"), code("hw.score()")]
    if not self_study:
        cells += [markdown(_HAND_IN), code("hw.check()")]
    return {
        "cells": [{**cell, "id": f"cell-{index}"} for index, cell in enumerate(cells)],
        "metadata": {
            "course": {"assignment": manifest.tag, "version": HANDOUT_VERSION},
            "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
            "language_info": {"name": "python"},
        },
        "nbformat": 4,
        "nbformat_minor": 5,
    }


def to_text(notebook: Notebook) -> str:
    """Return the content of an .ipynb file, laid out as Jupyter saves it."""
    cells = [{**cell, "source": cell["source"].splitlines(True)} for cell in notebook["cells"]]
    text = json.dumps({**notebook, "cells": cells}, indent=1, sort_keys=True, ensure_ascii=False)
    return text + "\n"


def code(source: str) -> Cell:
    """Return a code cell that has not been run."""
    return {**markdown(source), "cell_type": "code", "execution_count": None, "outputs": []}


def markdown(source: str) -> Cell:
    """Return a Markdown cell."""
    return {"cell_type": "markdown", "metadata": {}, "source": source}


def quoted(text: str) -> str:
    """Return `text` as a Python string in double quotes."""
    return json.dumps(text, ensure_ascii=False)


def marked_at_once(manifest: Manifest, question: Question) -> bool:
    """Whether the handout can mark a question: it never holds the instructor's own code."""
    return manifest.feedback == "full" and not (question.free_text or question.kind in manifest.own)


def _public(manifest: Manifest) -> Handout:
    """Return what students may have: without its kind and numbers, a question has no key."""
    questions = []
    for q in manifest.questions:
        kind, variants = q.kind, q.variants
        if not (q.free_text or marked_at_once(manifest, q)):
            kind, variants = "", tuple(replace(variant, numbers=None) for variant in variants)
        questions.append(_frozen.Question(q.name, q.title, q.points, kind, q.parts, variants))
    return Handout(manifest.name, manifest.tag, manifest.practice, tuple(questions))


def _identity(student_id: str, name: str, *, optional: bool) -> str:
    ask = "First type your id and name between the quotes. The id picks your numbers."
    if optional:
        ask = "For practice you may leave these blank. An id picks other numbers."
    return f"# {ask}\nstudent_id = {quoted(student_id)}\nname = {quoted(name)}"


def _introduction(manifest: Manifest, *, explain: bool) -> str:
    told = "Each answer is marked at once."
    if manifest.feedback == "format":
        told = "You are told whether each answer can be read; it is marked after you hand it in."
    paragraphs = [f"# {manifest.title}", _deadline(manifest), manifest.instructions]
    if explain:
        paragraphs += [f"{_HOW} {told}", _PRACTICE * manifest.practice]
    return "\n\n".join(filter(None, paragraphs))


def due_text(manifest: Manifest) -> str:
    """Return the due time in words, with its offset from UTC."""
    due = manifest.due
    if due is None:
        return ""
    offset = f"{due:%z}"
    zone = "UTC" if due.utcoffset() == timedelta(0) else f"UTC{offset[:3]}:{offset[3:5]}"
    return f"{due:%A} {due.day} {due:%B %Y} at {due:%H:%M} ({zone})"


def _deadline(manifest: Manifest) -> str:
    sentences = [f"**Due {due_text(manifest)}.**"] if manifest.due else []
    late = manifest.late
    if late and late.percent_per_day:
        sentences.append(f"Each day late, or part of one, costs {late.percent_per_day:g}%.")
    if late and late.max_days is not None:
        days = f"more than {late.max_days:g} day{'s' * (late.max_days != 1)} "
        sentences.append(f"Work that is {days * bool(late.max_days)}late earns nothing.")
    return " ".join(sentences)


def _blank_answer(question: Question) -> str:
    if question.free_text:
        return f'explanation = r"""\n\n"""\n{answer_call(question, {TEXT_PART: "explanation"})}'
    forms = question.variants[0].forms
    signatures = {part: form["signature"] for part, form in forms.items() if "signature" in form}
    skeletons = [f"def {signature}:\n    return ..." for signature in signatures.values()]
    functions = {part: signature.partition("(")[0] for part, signature in signatures.items()}
    return "\n\n\n".join([*skeletons, answer_call(question, functions)])
