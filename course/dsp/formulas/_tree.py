"""The tree that a formula is read into. a - b is a + (-1)b, and a/b is a b^-1."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

CONSTANTS = frozenset({"pi", "e", "j", "inf"})
GATES = frozenset({"u", "delta"})


@dataclass(frozen=True)
class Number:
    """An exact number: 0.1 is one tenth."""

    value: Fraction


@dataclass(frozen=True)
class Name:
    """A variable, a parameter, or one of `CONSTANTS`."""

    name: str


@dataclass(frozen=True)
class Sum:
    terms: tuple[Node, ...]


@dataclass(frozen=True)
class Product:
    factors: tuple[Node, ...]


@dataclass(frozen=True)
class Power:
    base: Node
    exponent: Node


@dataclass(frozen=True)
class Call:
    function: str
    argument: Node


Node = Number | Name | Sum | Product | Power | Call
MINUS_ONE = Number(Fraction(-1))


def negative(node: Node) -> Node:
    """Return minus the node."""
    return Number(-node.value) if isinstance(node, Number) else Product((MINUS_ONE, node))


def children(node: Node) -> tuple[Node, ...]:
    """Return the nodes directly below this one."""
    match node:
        case Sum(parts) | Product(parts):
            return parts
        case Power(base, exponent):
            return base, exponent
        case Call(_, argument):
            return (argument,)
    return ()


def walk(node: Node) -> Iterator[Node]:
    """Yield the node and everything below it."""
    waiting = [node]
    while waiting:
        current = waiting.pop()
        yield current
        waiting.extend(children(current))


def letters(node: Node) -> frozenset[str]:
    """Return the names that need a value."""
    return frozenset(part.name for part in walk(node) if isinstance(part, Name)) - CONSTANTS


def calls(node: Node) -> frozenset[str]:
    """Return the functions that are used."""
    return frozenset(part.function for part in walk(node) if isinstance(part, Call))
