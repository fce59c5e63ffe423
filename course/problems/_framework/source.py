"""A key as the Python that a student might have written."""

from __future__ import annotations

import cmath
import dis
import inspect
import json
import textwrap
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from types import CodeType
from typing import Any

import numpy as np

from course.marking._keys import Target

_FIGURES = (6, 10, 17)


@dataclass(frozen=True)
class KeySource:
    """Statements to run first (often none), and an expression for each part."""

    preamble: str
    expressions: Mapping[str, str]


def key_source(keys: Mapping[str, Target]) -> KeySource:
    """Return source for every part's key."""
    blocks: list[str] = []
    expressions = {}
    for part, target in keys.items():
        value = target.answer.write(target.value)
        if inspect.isfunction(value):
            blocks += _definition(value)
            expressions[part] = value.__name__
        else:
            figures = next((f for f in _FIGURES if _survives(target, value, f)), _FIGURES[-1])
            expressions[part] = _literal(_rounded(value, figures))
    unique = list(dict.fromkeys(blocks))
    imports = sorted(block for block in unique if block.startswith(("import ", "from ")))
    rest = [block for block in unique if block not in imports]
    return KeySource("\n\n\n".join(filter(None, ["\n".join(imports), *rest])), expressions)


def _survives(target: Target, value: Any, figures: int) -> bool:
    return target.accepts(target.answer.value_of(_rounded(value, figures)), slack=0.1)


def _rounded(value: Any, figures: int) -> Any:
    if isinstance(value, list | tuple):
        return type(value)(_rounded(item, figures) for item in value)
    if isinstance(value, complex):
        return complex(_rounded(value.real, figures), _rounded(value.imag, figures))
    return float(f"{value:.{figures}g}") + 0.0 if isinstance(value, float) else value


def _literal(value: Any) -> str:
    if isinstance(value, np.ndarray | np.generic):
        return _literal(value.tolist())
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, tuple):
        return f"({', '.join(map(_literal, value))}{',' * (len(value) == 1)})"
    if isinstance(value, float | complex):
        return (
            repr(value).strip("()").removesuffix(".0") if cmath.isfinite(value) else 'float("inf")'
        )
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else repr(value)


def _definition(function: Callable[..., Any]) -> Iterator[str]:
    """Yield the imports, constants and helpers that a function uses, then its own source."""
    used = {
        n: function.__globals__[n] for n in _names(function.__code__) if n in function.__globals__
    }
    for name, value in {**used, **inspect.getclosurevars(function).nonlocals}.items():
        if inspect.ismodule(value):
            yield f"import {value.__name__}" + (f" as {name}" if name != value.__name__ else "")
        elif not callable(value):
            yield f"{name} = {_literal(value)}"
        elif getattr(value, "__globals__", None) is function.__globals__:
            yield from _definition(value) if value is not function else ()
        else:
            module = getattr(value, "__module__", "numpy").partition("._")[0]
            yield f"from {module} import {value.__name__}" + (
                f" as {name}" if name != value.__name__ else ""
            )
    yield textwrap.dedent(inspect.getsource(function)).strip()


def _names(code: CodeType) -> Iterator[str]:
    """Yield the global names that some code reads, inside its comprehensions too."""
    yield from (step.argval for step in dis.get_instructions(code) if step.opname == "LOAD_GLOBAL")
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)
