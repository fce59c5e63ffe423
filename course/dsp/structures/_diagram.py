"""A signal-flow graph that is laid out for drawing. What is drawn is what is run."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from graphlib import TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

Point = tuple[float, float]

INPUT, OUTPUT = "x[n]", "y[n]"


class Cost(NamedTuple):
    """What one output sample takes. Gains of 0, 1 and -1 need no multiplier; adders add two."""

    delays: int
    multipliers: int
    adders: int


@dataclass(frozen=True)
class Node:
    """A signal: the sum of the branches that arrive.

    Attributes
    ----------
    name : unique in its diagram, such as "w[n-1]".
    x, y : its place. x runs right and y down; one unit suits about 60 pixels.
    kind : "input", "output", "adder", "fork" (drawn as a dot) or "wire" (not drawn).
    label_side : "above", "above left", "left" or "right": where the name fits. Or "".
    """

    name: str
    x: float
    y: float
    kind: str
    label_side: str = ""


@dataclass(frozen=True)
class Branch:
    """A wire, a multiplier, or a delay of one sample, from one node to another.

    Attributes
    ----------
    path : the corners of its line, from the source to the target; every piece is level or upright.
    """

    source: str
    target: str
    gain: complex
    delay: bool
    path: tuple[Point, ...]

    @property
    def middle(self) -> Point:
        """Where the multiplier or the delay is drawn: half-way along the last piece."""
        (x0, y0), (x1, y1) = self.path[-2:]
        return (x0 + x1) / 2, (y0 + y1) / 2

    @property
    def direction(self) -> Point:
        """The unit vector along the last piece."""
        (x0, y0), (x1, y1) = self.path[-2:]
        length = abs(x1 - x0) + abs(y1 - y0)
        return (x1 - x0) / length, (y1 - y0) / length


@dataclass(frozen=True, repr=False)
class Diagram:
    """Nodes, in an order in which they can be computed, and the branches between them."""

    nodes: tuple[Node, ...]
    branches: tuple[Branch, ...]

    @cached_property
    def cost(self) -> Cost:
        """The delays, multipliers and two-input adders in the diagram."""
        return Cost(
            delays=sum(branch.delay for branch in self.branches),
            multipliers=sum(branch.gain not in (1, -1) for branch in self.branches),
            adders=len(self.branches) - len({branch.target for branch in self.branches}),
        )

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """Left, top, right and bottom of the lines. Labels need up to 1.2 more at the sides."""
        corners = [point for branch in self.branches for point in branch.path]
        xs, ys = zip(*corners, *((node.x, node.y) for node in self.nodes), strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    def __repr__(self) -> str:
        return f"<Diagram: {len(self.nodes)} nodes, {len(self.branches)} branches>"


class Sketch:
    """A diagram in the making. Whatever carries no signal to the output is left out of it."""

    def __init__(self) -> None:
        self._places: dict[str, tuple[float, float, str]] = {}
        self._branches: list[Branch] = []

    def node(self, name: str, x: float, y: float, label_side: str = "") -> str:
        """Place a node, and return its name."""
        self._places[name] = (x, y, label_side)
        return name

    def place(self, name: str) -> Point:
        """Return where a node is."""
        return self._places[name][:2]

    def join(
        self, source: str, target: str, gain: complex = 1, *via: Point, delay: bool = False
    ) -> None:
        """Add a branch, turning at the corners `via`."""
        if gain != 0:
            path = (self.place(source), *via, self.place(target))
            self._branches.append(Branch(source, target, gain, delay, path))

    def chain(self, names: list[str], *, delay: bool = False) -> None:
        """Join each node to the next."""
        for source, target in pairwise(names):
            self.join(source, target, delay=delay)

    def finish(self) -> Diagram:
        """Return the diagram."""
        fed = _reached(INPUT, [(b.source, b.target) for b in self._branches])
        heard = _reached(OUTPUT, [(b.target, b.source) for b in self._branches])
        branches = tuple(b for b in self._branches if b.source in fed and b.target in heard)
        needs: dict[str, list[str]] = {
            name: []
            for name in self._places
            if name in (INPUT, OUTPUT) or (name in fed and name in heard)
        }
        for branch in branches:
            if not branch.delay:
                needs[branch.target].append(branch.source)
        arriving = Counter(branch.target for branch in branches)
        leaving = Counter(branch.source for branch in branches)

        def node(name: str) -> Node:
            x, y, side = self._places[name]
            inner = "adder" if arriving[name] > 1 else "fork" if leaving[name] > 1 else "wire"
            return Node(name, x, y, {INPUT: "input", OUTPUT: "output"}.get(name, inner), side)

        return Diagram(tuple(map(node, TopologicalSorter(needs).static_order())), branches)


def _reached(start: str, links: list[tuple[str, str]]) -> set[str]:
    onward: dict[str, list[str]] = {}
    for source, target in links:
        onward.setdefault(source, []).append(target)
    seen, waiting = {start}, [start]
    while waiting:
        fresh = set(onward.get(waiting.pop(), ())) - seen
        seen |= fresh
        waiting.extend(fresh)
    return seen
