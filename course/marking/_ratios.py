"""Every way of writing a transfer function, read into its sections."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from course._errors import CourseError
from course.dsp.formulas import _tree, parse
from course.marking._answer import refuse
from course.marking._lists import numbers
from course.marking._numbers import scalar
from course.marking._rational import MAX_DENOMINATOR, Rational, from_tree
from course.marking._record import capture, restore
from course.marking._typed import in_lower_case

MAX_SECTIONS = 64

_LITERAL = re.compile(r"[(\[][-+\d\s.e,()\[\]]*")


def sections(given: Any, variable: str, split: type[_tree.Product | _tree.Sum]) -> list[Rational]:
    """Return the factors, or the terms, of a restored answer in z or s."""
    given = _from_literal(given)
    if isinstance(given, str):
        return [from_tree(node, variable, {}) for node in _pieces(_tree_of(given, variable), split)]
    if not isinstance(given, list) or _is_one(given, variable):
        return [_one(given, variable)]
    if len(given) > MAX_SECTIONS:
        raise CourseError(f"It has more than {MAX_SECTIONS} sections.")
    return [_section(item, variable) for item in given]


def _from_literal(given: Any) -> Any:
    """Return lists that were put in quotes as lists."""
    if isinstance(given, str) and "," in given and _LITERAL.fullmatch(given.strip()):
        try:
            return restore(capture(ast.literal_eval(given.strip())))
        except (SyntaxError, ValueError, MemoryError, RecursionError):
            return given
    return given


def _tree_of(text: str, variable: str) -> _tree.Node:
    formula = parse(in_lower_case(text))
    if others := sorted(formula.letters - {variable}):
        raise CourseError(f"It uses {', '.join(others)}, where only {variable} may stand.")
    return formula._root


def _pieces(node: _tree.Node, split: type) -> Iterator[_tree.Node]:
    match node:
        case _ if isinstance(node, split):
            for child in _tree.children(node):
                yield from _pieces(child, split)
        case _tree.Power(_tree.Product() | _tree.Power() as base, _tree.MINUS_ONE) if (
            split is _tree.Product
        ):
            yield from (_tree.Power(piece, _tree.MINUS_ONE) for piece in _pieces(base, split))
        case _tree.Power(_tree.Sum() as base, _tree.Number(times)) if (
            split is _tree.Product and times in range(2, 9)
        ):
            yield from [base] * int(times)
        case _:
            yield node


def _is_number(item: Any) -> bool:
    if isinstance(item, str):
        return not re.search(r"(?<![A-Za-z])[zZsS](?![A-Za-z])", item)
    return isinstance(item, int | float | complex)


def _is_flat(item: Any) -> bool:
    return isinstance(item, list) and all(map(_is_number, item))


def _is_row(item: Any) -> bool:
    return _is_flat(item) and len(item) == 6


def _is_one(given: list[Any], variable: str) -> bool:
    """Say whether a list is one function, rather than a list of sections."""
    if _is_flat(given):
        return True
    if len(given) == 3 and _is_flat(given[0]) and _is_flat(given[1]) and _is_number(given[2]):
        return not (_is_row(given[0]) and given[0][3] == 1)
    if len(given) != 2:
        return False
    if all(_is_flat(item) or _is_number(item) for item in given):
        # Two rows of second-order sections have the shape of a fifth-order pair (b, a).
        return not all(_is_row(item) and item[3] == 1 for item in given)
    top, bottom = given
    if not (isinstance(bottom, str) and (isinstance(top, str) or _is_number(top))):
        return False
    return all(len(_section(item, variable).a) == 1 for item in given)


def _section(item: Any, variable: str) -> Rational:
    if _is_row(item):
        return _pair(item[:3], item[3:], variable)
    if isinstance(item, list) and not _is_one(item, variable):
        raise CourseError("One of its sections is not a pair of coefficient lists.")
    return _one(item, variable)


def _one(given: Any, variable: str) -> Rational:
    if isinstance(given, str):
        return from_tree(_tree_of(given, variable), variable, {})
    if isinstance(given, dict):
        return _from_object(given, variable)
    if not isinstance(given, list):
        return Rational.of(scalar(given))
    if not given or (_is_flat(given) and variable == "s"):
        raise refuse(given)
    if _is_flat(given):
        return Rational.of(numbers(given))
    if len(given) == 3:
        return _factored(*given)
    if isinstance(given[1], str) and not _is_number(given[1]):
        return _one(given[0], variable) * _one(given[1], variable) ** -1
    return _pair(given[0], given[1], variable)


def _pair(top: Any, bottom: Any, variable: str) -> Rational:
    make = Rational.descending if variable == "s" else Rational.of
    return make(numbers(top), numbers(bottom))


def _factored(zeros: Any, poles: Any, gain: Any) -> Rational:
    zeros, poles = numbers(zeros), numbers(poles)
    if max(len(zeros), len(poles)) >= 2 * MAX_DENOMINATOR:
        raise CourseError("Its order is too high to be marked.")
    return Rational.descending(scalar(gain) * np.poly(zeros), np.poly(poles))


def filter_fields(given: dict[str, Any], variable: str) -> dict[str, Any]:
    """Return the record of the filter in z or s that an object is, or holds."""
    wanted, other = ("analog", "digital") if variable == "s" else ("digital", "analog")
    held = given[wanted] if given["type"] == "design" else given
    if held is None or held["type"] == other:
        raise CourseError(f"It is {other}, not {wanted}.")
    if held["type"] != wanted:
        raise refuse(given)
    return held


def _from_object(given: dict[str, Any], variable: str) -> Rational:
    if given["type"] == "mapping":
        named = {str(name): item for name, item in given["pairs"]}
        for top, bottom in (("b", "a"), ("num", "den")):
            if named.keys() == {top, bottom}:
                return _pair(named[top], named[bottom], variable)
    held = filter_fields(given, variable)
    if "b" in held:
        return _pair(held["b"], held["a"], variable)
    return _factored(held["zeros"], held["poles"], held["gain"])
