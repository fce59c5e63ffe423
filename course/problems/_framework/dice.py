"""Random choices that are the same on every machine, and a test for rounding edges."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from decimal import Decimal
from itertools import count
from typing import TypeVar

T = TypeVar("T")


class Dice:
    """A stream of choices fixed by its seed.

    It is built on SHA-256, because neither Python nor NumPy promises to keep its own streams.

    >>> rng = Dice("any text")
    >>> rng.integer(1, 6), rng.choice("abc"), rng.step(0.1, 0.5, 0.05)
    (..., ..., ...)
    """

    def __init__(self, seed: str) -> None:
        self._seed = seed
        self._throws = count()

    def integer(self, low: int, high: int) -> int:
        """Return a whole number from `low` to `high`, both included."""
        message = f"{self._seed}\n{next(self._throws)}".encode(errors="backslashreplace")
        return low + int.from_bytes(hashlib.sha256(message).digest(), "big") % (high - low + 1)

    def choice(self, options: Iterable[T]) -> T:
        """Return one of the options."""
        items = list(options)
        return items[self.integer(0, len(items) - 1)]

    def sample(self, options: Iterable[T], size: int) -> list[T]:
        """Return `size` of the options, none twice, in a random order."""
        items = list(options)
        return [items.pop(self.integer(0, len(items) - 1)) for _ in range(size)]

    def shuffled(self, options: Iterable[T]) -> list[T]:
        """Return all the options in a random order."""
        items = list(options)
        return self.sample(items, len(items))

    def step(self, low: float, high: float, size: float) -> float:
        """Return one of `low`, `low + size`, ... `high`, with no floating-point dust."""
        first, last, stride = (Decimal(str(x)) for x in (low, high, size))
        return float(first + stride * self.integer(0, int((last - first) / stride)))


def off_edge(exact: float, margin: float = 0.08) -> bool:
    """Say whether a value is far enough from a whole number to be rounded safely by hand.

    >>> off_edge(3.7), off_edge(3.999)
    (True, False)
    """
    return bool(abs(exact - round(exact)) >= margin)
