"""A filter wired up in one structure."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from course._errors import CourseError
from course.dsp.filters import DigitalFilter, _input
from course.dsp.fir import linear_phase
from course.dsp.steps import Steps
from course.dsp.structures import _layouts, _sections
from course.dsp.structures._diagram import OUTPUT, Cost, Diagram
from course.dsp.structures._layouts import Section
from course.dsp.structures._run import ticks
from course.dsp.structures._steps import cost_in_words, realization_steps
from course.dsp.structures._svg import svg

STRUCTURES: Mapping[str, str] = MappingProxyType(
    {
        "direct1": "direct form I",
        "direct2": "direct form II",
        "transposed": "transposed direct form II",
        "cascade": "cascade form",
        "parallel": "parallel form",
        "linear_phase": "folded linear-phase form",
    }
)
MAX_ORDER = 4096
MAX_DRAWN = 24
MAX_OPERATIONS = 100_000_000

_MOST_TRACED = 10_000_000
_MOST_BITS = 52
_FAITHFUL = 1e-4


@dataclass(frozen=True, eq=False, repr=False)
class Realization:
    """What `realize` returns. In a notebook it shows its block diagram.

    Attributes
    ----------
    structure : a key of `STRUCTURES`.
    original : the filter that was asked for.
    gain : a cascade's one gain; 1 in the other structures.
    sections : each has `.b` and `.a`. A cascade multiplies them, the parallel form adds them
        (direct terms first), and the other structures have just one.
    bits : the binary places that the coefficients were rounded to, or None.
    """

    structure: str
    original: DigitalFilter
    gain: complex
    sections: tuple[Section, ...]
    bits: int | None = None

    @property
    def title(self) -> str:
        """The structure's name, as it is written in a sentence."""
        return STRUCTURES[self.structure]

    @cached_property
    def diagram(self) -> Diagram:
        """The signal-flow graph, laid out."""
        if self.structure == "cascade":
            return _layouts.cascade(self.gain, self.sections)
        if self.structure == "parallel":
            return _layouts.parallel(self.sections)
        if self.structure == "linear_phase":
            return _layouts.folded(self.sections[0].b)
        return getattr(_layouts, self.structure)(self.sections[0])

    @property
    def cost(self) -> Cost:
        """The `.delays`, `.multipliers` and `.adders` in the diagram."""
        return self.diagram.cost

    @cached_property
    def digital(self) -> DigitalFilter:
        """The filter that these coefficients really make, rounded or not."""
        if self.structure == "cascade":
            return _sections.product(self.gain, self.sections)
        return _sections.total(self.sections)

    def rounded(self, bits: int) -> "Realization":
        """Return this structure with each coefficient at the nearest multiple of 2^-bits.

        A gain, or a numerator, that is all below 1/2 is first scaled up by a power of two, which
        costs nothing in hardware. Signals are not rounded.

        >>> realize(DigitalFilter([1], [1, -0.9]), "direct2").rounded(3).digital.a.tolist()
        [1.0, -0.875]
        """
        bits = _input.whole(bits, "The number of bits", 1, _MOST_BITS)
        exact = self if self.bits is None else realize(self.original, self.structure)
        sections = tuple(
            _sections.section(
                _sections.round_to(b, bits, shift=True), _sections.round_to(a, bits, shift=False)
            )
            for b, a in exact.sections
        )
        (gain,) = _sections.round_to((exact.gain,), bits, shift=True)
        return replace(self, gain=gain, sections=sections, bits=bits)

    def run(self, samples: ArrayLike) -> np.ndarray:
        """Return the output, by passing each sample through the diagram in turn, from rest.

        Raises `CourseError` if floating point alone is too coarse for this structure, as it is for
        a narrow band in a direct form. `rounded(52).run(samples)` shows what then happens.
        """
        x = self._input(samples, MAX_OPERATIONS)
        output = [node.name for node in self.diagram.nodes].index(OUTPUT)
        y = np.array([values[output] for values in ticks(self.diagram, x.tolist())])
        self._check_faithful(x, y)
        return y

    def trace(self, samples: ArrayLike) -> dict[str, np.ndarray]:
        """Run as `run` does, and return every node's value at every sample, by the node's name.

        >>> realize(DigitalFilter([1, 1], [1, -0.5]), "direct2").trace([1, 0, 0])["w[n-1]"]
        array([0. , 1. , 0.5])
        """
        x, nodes = self._input(samples, _MOST_TRACED), self.diagram.nodes
        table = np.array(list(ticks(self.diagram, x.tolist()))).reshape(len(x), len(nodes))
        values = {node.name: column for node, column in zip(nodes, table.T, strict=True)}
        self._check_faithful(x, values[OUTPUT])
        return values

    def _input(self, samples: ArrayLike, operations: int) -> np.ndarray:
        x = _input.array(samples, "The samples")
        if x.ndim != 1:
            raise CourseError("A structure takes one flat list of samples, such as [1, 0, 0].")
        most = operations // (len(self.diagram.branches) + 2)
        if len(x) > most:
            raise CourseError(
                f"This structure can be stepped through {most:,} samples, not {len(x):,}. "
                "For a long signal, use .digital.filter(samples)."
            )
        return x

    def _check_faithful(self, x: np.ndarray, y: np.ndarray) -> None:
        if self.bits is not None or not len(x):
            return
        with np.errstate(all="ignore"):
            wanted = self.original.filter(x)
            allowed = _FAITHFUL * np.abs(wanted).max() + 1e-12 * np.abs(x).max()
            if not np.isfinite(allowed) or (np.abs(y - wanted) <= allowed).all():
                return
        better = "direct1" if self.structure == "cascade" else "cascade"
        raise CourseError(
            f"In {self.title}, this filter is so sensitive that even 16-digit arithmetic spoils "
            f'its output. Use realize(H, "{better}"). To watch it fail, use .rounded(52).'
        )

    @cached_property
    def steps(self) -> Steps:
        """From H(z) to this structure's coefficients and equations, and what it costs."""
        exact = self if self.bits is None else realize(self.original, self.structure)
        return realization_steps(exact, self)

    @property
    def can_draw(self) -> bool:
        """Whether the diagram is small enough to read: up to order `MAX_DRAWN`."""
        return sum(section.order for section in self.sections) <= MAX_DRAWN

    def svg(self) -> str:
        """Return the block diagram as SVG text."""
        if not self.can_draw:
            raise CourseError(repr(self))
        return svg(self.diagram, repr(self))

    def _repr_svg_(self) -> str | None:
        return self.svg() if self.can_draw else None

    def __repr__(self) -> str:
        rounding = "" if self.bits is None else f", rounded to {self.bits} bits"
        text = f"{self.title[0].upper()}{self.title[1:]}{rounding}: {cost_in_words(self.cost)}."
        if self.can_draw:
            return text
        return (
            f"{text} Above order {MAX_DRAWN} it is too large to draw; .steps gives its equations."
        )


def realize(
    H: DigitalFilter, structure: str = "direct2", *, bits: int | None = None
) -> Realization:
    """Wire a filter up in one of the six structures.

    Parameters
    ----------
    structure : direct1, direct2, transposed, cascade, parallel or linear_phase.
    bits : round the coefficients to this many binary places; see `Realization.rounded`.

    Examples
    --------
    >>> R = realize(DigitalFilter([1, 1 / 3], [1, -3 / 4, 1 / 8]), "direct2")
    >>> R
    Direct form II: 2 delays, 3 multipliers and 3 adders.
    >>> R.run([1, 0, 0]).round(4).tolist()
    [1.0, 1.0833, 0.6875]
    """
    if not isinstance(H, DigitalFilter):
        raise CourseError(
            f"realize needs a DigitalFilter, not a {type(H).__name__}. "
            "Give DigitalFilter(b, a), or a design's .digital."
        )
    structure = _input.choice(structure, "The structure", STRUCTURES)
    if H.order > MAX_ORDER:
        raise CourseError(f"The order is {H.order}, and the limit is {MAX_ORDER}. Use H.filter.")
    gain: complex = 1.0
    if structure == "cascade":
        gain, sections = _sections.in_cascade(H)
    elif structure == "parallel":
        sections = _sections.in_parallel(H)
    elif structure == "linear_phase":
        sections = (_mirrored(H),)
    else:
        sections = (_sections.section(H.b, H.a),)
    made = Realization(structure, H, gain, sections)
    return made if bits is None else made.rounded(bits)


def _mirrored(H: DigitalFilter) -> Section:
    """Return the taps, made exactly symmetric or antisymmetric."""
    found = linear_phase(H) if H.is_fir else None
    if found is None or found.type is None:
        cause = "has feedback" if found is None else "has taps that are neither"
        raise CourseError(
            "The linear-phase form is for FIR filters with symmetric or antisymmetric taps, "
            f'and this filter {cause}. Use "direct2" or "cascade".'
        )
    taps = (found.taps + found.taps[::-1] * (1 if found.type <= 2 else -1)) / 2
    return _sections.section(np.append(np.zeros(found.offset), taps))
