"""Calling a student's function on test inputs."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

#: The processor time, in seconds, that a function has for all its test inputs together.
CALL_SECONDS = 2.0
#: Library functions that run a filter, by package. A record says which of them were called.
_FILTERING = {"scipy.signal": ("lfilter", "sosfilt", "dlsim"), "course.dsp": ("filter", "run")}


class OutOfTime(BaseException):
    """Not an `Exception`, so that a student's `except Exception` cannot swallow it."""


def encode_input(value: Any) -> Any:
    """Return an argument as JSON, keeping arrays and complex numbers apart from lists."""
    if isinstance(value, np.ndarray):
        return {"array": encode_input(value.tolist())}
    if isinstance(value, list | tuple):
        return [encode_input(item) for item in value]
    if isinstance(value, complex):
        return {"complex": [float(value.real), float(value.imag)]}
    return value.item() if isinstance(value, np.generic) else value


def decode_input(data: Any) -> Any:
    """Return a fresh copy of the argument that `encode_input` wrote."""
    if isinstance(data, dict):
        return (
            np.array(decode_input(data["array"])) if "array" in data else complex(*data["complex"])
        )
    return [decode_input(item) for item in data] if isinstance(data, list) else data


@contextmanager
def time_limit(function: Callable[..., Any]) -> Iterator[list[str]]:
    """Raise `OutOfTime` in Python code that runs too long. Works on any thread and platform.

    Yields a list, which gathers the names of the library filters that the code calls.
    """
    borrowed: list[str] = []
    home = getattr(function, "__globals__", None)
    started, processor = time.monotonic(), time.thread_time()

    def trace(frame: Any, event: str, argument: Any) -> Any:
        if event == "call" and _is_library_filter(frame):
            borrowed.append(frame.f_code.co_name)
        # Only the student's own lines are watched: a library must not be stopped mid-import.
        if home is not None and frame.f_globals is not home:
            return None
        waited = time.monotonic() - started
        if waited > CALL_SECONDS and (
            time.thread_time() - processor > CALL_SECONDS or waited > 5 * CALL_SECONDS
        ):
            raise OutOfTime
        return trace

    previous = sys.gettrace()
    sys.settrace(trace)
    try:
        yield borrowed
    finally:
        sys.settrace(previous)


def _is_library_filter(frame: Any) -> bool:
    return any(
        frame.f_code.co_name in names and str(frame.f_globals.get("__name__")).startswith(package)
        for package, names in _FILTERING.items()
    )
