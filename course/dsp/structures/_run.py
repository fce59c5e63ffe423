"""Samples through a signal-flow graph, one at a time."""

from collections.abc import Iterator
from typing import Any

from course.dsp.structures._diagram import INPUT, Diagram


def ticks(diagram: Diagram, samples: list[Any]) -> Iterator[list[Any]]:
    """Yield the value of every node, in the diagram's order, for each sample. It starts at rest."""
    index = {node.name: i for i, node in enumerate(diagram.nodes)}
    delays = [(index[b.target], index[b.source]) for b in diagram.branches if b.delay]
    # The nodes are in computing order, so a source is complete before any later target needs it.
    wires = sorted(
        ((index[b.target], index[b.source], b.gain) for b in diagram.branches if not b.delay),
        key=lambda wire: wire[0],
    )
    before = [0.0] * len(index)
    for sample in samples:
        now: list[Any] = [0.0] * len(index)
        now[index[INPUT]] = sample
        for target, source in delays:
            now[target] += before[source]
        for target, source, gain in wires:
            now[target] += gain * now[source]
        yield now
        before = now
