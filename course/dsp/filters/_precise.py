"""Arithmetic with many digits, for sums whose terms nearly cancel."""

from functools import lru_cache
from typing import Any

import mpmath


@lru_cache(maxsize=32)
def context(bits: int) -> Any:
    """Return an mpmath context of its own, so that the user's precision is left alone."""
    made = mpmath.MPContext()
    made.prec = bits
    return made
