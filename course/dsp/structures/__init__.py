"""Six ways to wire up one transfer function, each drawn, run, costed and rounded."""

from course.dsp.structures._diagram import Branch, Cost, Diagram, Node
from course.dsp.structures._layouts import Section
from course.dsp.structures._realization import (
    MAX_DRAWN,
    MAX_OPERATIONS,
    MAX_ORDER,
    STRUCTURES,
    Realization,
    realize,
)

__all__ = [
    "MAX_DRAWN",
    "MAX_OPERATIONS",
    "MAX_ORDER",
    "STRUCTURES",
    "Branch",
    "Cost",
    "Diagram",
    "Node",
    "Realization",
    "Section",
    "realize",
]
