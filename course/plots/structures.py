"""Block diagrams of filter structures, and the figures of the lesson on them."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path

from course._errors import CourseError
from course.dsp.filters import DigitalFilter
from course.dsp.structures import Branch, Diagram, Node, Realization, realize
from course.dsp.structures._svg import gain_label
from course.plots._marks import axes, circle, dots
from course.plots._outlines import Point, closed, joined, lettering, paint
from course.plots._palette import ALERT, FILTER, INK, INPUT, OUTPUT
from course.plots._picture import WIDTH, Picture, figure

__all__ = ["diagram", "picture", "pole_grid", "puzzle"]

# Sizes are in the diagram's own units.
_PIXELS_PER_UNIT = 60
_SIDE, _ABOVE, _BELOW = 0.9, 0.55, 0.5
_ADDER, _NAME_SIZE, _NUMBER_SIZE = 0.17, 0.23, 0.21
_DELAY_FILL = "#FDF1D6"
_TYPESET = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def picture(realization: Realization, alt: str | None = None, *, names: bool = True) -> Picture:
    """Return a structure's block diagram as a picture of its own, sized to suit it.

    Parameters
    ----------
    alt : the alt text; left out, the structure's name and cost.
    names : label the inner signals, such as w[n], as well as x[n] and y[n].

    Examples
    --------
    >>> import course
    >>> picture(course.realize(course.DigitalFilter([1, 2], [1, -0.5]))).png()[1:4]
    b'PNG'
    """
    (left, right), (bottom, top) = _limits(_drawable(realization))
    unit = min(_PIXELS_PER_UNIT, (WIDTH - 32) / (right - left))
    size = round(unit * (right - left)) + 32, round(unit * (bottom - top)) + 16
    fig, ax = figure(alt or repr(realization), width=size[0], height=size[1])
    diagram(ax, realization, names=names)
    return fig


def puzzle() -> Picture:
    """Return the diagram that the lesson asks you to read, without giving its H(z) away."""
    alt = (
        "A block diagram. The output is 3 times the input, plus what leaves one delay. "
        "The delay is fed by 2 times the input plus -0.5 times the output"
    )
    return picture(realize(DigitalFilter([3, 2], [1, 0.5]), "transposed"), alt, names=False)


def diagram(
    ax: Axes,
    realization: Realization,
    values: Mapping[str, float] | None = None,
    *,
    names: bool = True,
) -> None:
    """Draw a structure's block diagram, as large as the Axes allow.

    Parameters
    ----------
    values : each node's value at one instant, by name: one sample of `realization.trace`. What
        each delay holds is written beside it, and so is each product, and each sum that has room.
    names : label the inner signals, such as w[n], as well as x[n] and y[n].
    """
    graph = _drawable(realization)
    xlim, ylim = _limits(graph)
    axes(ax, xlim=xlim, ylim=ylim, equal=True, bare=True)
    for path, fill, edge in _layers(graph, names):
        paint(ax, path, fill=fill, edge=edge)
    if values is not None:
        paint(ax, joined(_held(graph, values)), fill=ALERT)
        paint(ax, joined(_worked_out(graph, values)), fill=OUTPUT)
        paint(ax, _number(values["x[n]"], (-0.14, -0.33), align=0.8), fill=INPUT)


def pole_grid(bits: Sequence[int] = (3, 5)) -> Picture:
    """Return every place open to a stable section's complex poles, for each number of `bits`."""
    if not bits or not all(places in range(1, 9) for places in bits):
        raise CourseError("Give a list of numbers of bits from 1 to 8, such as [3, 5].")
    alt = "The places open to a rounded section's poles are fewest near z = 1 and z = −1"
    fig, _ = figure(alt, len(bits), height=270)
    for ax, places in zip(fig.axes, bits, strict=True):
        steps = 2**places
        a1, a2 = np.mgrid[-2 * steps : 2 * steps, 1:steps] / steps
        x, radius_squared = -a1 / 2, a2
        pair = radius_squared > x**2
        axes(ax, xlim=(-1.1, 1.1), ylim=(0, 1.1), equal=True, xlabel="Re z", ylabel="Im z")
        axes(ax, title=f"{places} binary places")
        circle(ax)
        dots(ax, x[pair], np.sqrt((radius_squared - x**2)[pair]), size=11 / places)
    return fig


def _drawable(realization: Realization) -> Diagram:
    if not isinstance(realization, Realization):
        raise CourseError("Give a structure to draw, such as course.realize(H, 'direct2').")
    if not realization.can_draw:
        raise CourseError(repr(realization))
    return realization.diagram


def _limits(graph: Diagram) -> tuple[Point, Point]:
    left, top, right, bottom = graph.bounds
    return (left - _SIDE, right + _SIDE), (bottom + _BELOW, top - _ABOVE)


@lru_cache(maxsize=32)
def _layers(graph: Diagram, names: bool) -> list[tuple[Path, str, str]]:
    """Return all that does not depend on the signal, from the back: shapes, fill and edge."""
    delays = [branch.middle for branch in graph.branches if branch.delay]
    gains = [branch for branch in graph.branches if branch.gain != 1]
    ends = [node for node in graph.nodes if node.kind in ("input", "output")]
    adders, forks = ([(n.x, n.y) for n in graph.nodes if n.kind == k] for k in ("adder", "fork"))
    rings = [Path.circle(at, _ADDER) for at in adders]
    rings += [Path.circle((node.x, node.y), 0.06) for node in ends]
    ink = [
        *_arrowheads(graph),
        *(Path.circle(at, 0.05) for at in forks),
        *(lettering("+", (x, y - 0.015), 0.33) for x, y in adders),
        *(lettering("z⁻¹", at, _NAME_SIZE + 0.02) for at in delays),
        *(_name(node) for node in (graph.nodes if names else ends) if node.label_side),
    ]
    layers = [
        ([_wire(branch) for branch in graph.branches], "none", INK),
        ([_box(*at) for at in delays], _DELAY_FILL, INK),
        ([_triangle(b.middle, b.direction, 0.15, 0.28, 0.13) for b in gains], "white", FILTER),
        (rings, "white", INK),
        (ink, INK, "none"),
        ([_gain(branch) for branch in gains], FILTER, "none"),
    ]
    return [(joined(paths), fill, edge) for paths, fill, edge in layers if paths]


def _wire(branch: Branch) -> Path:
    return Path(branch.path, [Path.MOVETO] + [Path.LINETO] * (len(branch.path) - 1))


def _box(x: float, y: float) -> Path:
    return closed((x + 0.27 * i, y + 0.2 * k) for i, k in ((-1, -1), (1, -1), (1, 1), (-1, 1)))


def _triangle(at: Point, direction: Point, ahead: float, length: float, half_width: float) -> Path:
    """Return a triangle whose tip is `ahead` of a point."""
    along = complex(*direction)
    tip = complex(*at) + ahead * along
    corners = tip + along * np.array([0, -length + 1j * half_width, -length - 1j * half_width])
    return closed(zip(corners.real, corners.imag, strict=True))


def _arrowheads(graph: Diagram) -> Iterator[Path]:
    kinds = {node.name: node.kind for node in graph.nodes}
    for branch in graph.branches:
        if short := {"adder": _ADDER, "output": 0.06}.get(kinds[branch.target]):
            yield _triangle(branch.path[-1], branch.direction, -short, 0.14, 0.06)
        if branch.delay:
            short = 0.27 if branch.direction[0] else 0.2
            yield _triangle(branch.middle, branch.direction, -short, 0.14, 0.06)


def _gain(branch: Branch) -> Path:
    (x, y), (across, down) = branch.middle, branch.direction
    at, align = ((x, y - 0.28), 0.5) if across else ((x + 0.19 * down, y), float(down < 0))
    return lettering(gain_label(branch.gain), at, _NUMBER_SIZE, align)


def _name(node: Node) -> Path:
    dx, dy, align = {
        "above": (0, -0.3, 0.5),
        "above left": (0.17, -0.26, 1),
        "left": (-0.14, 0, 1),
        "right": (0.14, 0, 0),
    }[node.label_side]
    symbol, bracket, index = node.name.partition("[")
    words = symbol.translate(_TYPESET) + bracket + index.replace("-", "−")
    return lettering(words, (node.x + dx, node.y + dy), _NAME_SIZE, align)


def _number(value: float, at: Point, align: float = 0.5) -> Path:
    words = f"{round(value, 4):z.4g}".replace("-", "−")
    return lettering(words, at, _NUMBER_SIZE, align)


def _held(graph: Diagram, values: Mapping[str, float]) -> Iterator[Path]:
    """Write what each delay hands on: what its target has, less whatever else arrives there."""
    for branch in graph.branches:
        if branch.delay:
            others = (b for b in graph.branches if b.target == branch.target and not b.delay)
            held = values[branch.target] - sum(b.gain * values[b.source] for b in others).real
            x, y = branch.middle
            at, align = ((x, y + 0.37), 0.5) if branch.direction[0] else ((x + 0.33, y), 0)
            yield _number(held, at, align)


def _worked_out(graph: Diagram, values: Mapping[str, float]) -> Iterator[Path]:
    """Write each product just past its multiplier, each sum by its adder, and the output."""
    for branch in graph.branches:
        if branch.gain not in (1, -1):
            (x, y), (across, _) = branch.middle, branch.direction
            product = (branch.gain * values[branch.source]).real
            at, align = ((x, y + 0.27), 0.5) if across else ((x + 0.12, y + 0.33), 0)
            yield _number(product, at, align)
    for node in graph.nodes:
        if node.kind == "output":
            yield _number(values[node.name], (node.x + 0.14, node.y - 0.33), 0.2)
        elif node.kind == "adder":
            yield from _sum(graph, node, values[node.name])


def _sum(graph: Diagram, node: Node, value: float) -> Iterator[Path]:
    """Write an adder's result where it cannot be taken for that of a wire going in."""
    arriving = [b.path[-2][1] < node.y for b in graph.branches if b.target == node.name]
    leaving = [b.path[1][1] < node.y for b in graph.branches if b.source == node.name]
    taken = _sides_taken(graph, node)
    if any(arriving) and node.y == graph.bounds[3]:
        yield _number(value, (node.x, node.y + 0.33))
    elif any(arriving):
        yield _number(value, (node.x - 0.22, node.y), 1)
    elif not any(leaving):
        yield _number(value, (node.x, node.y - 0.33))
    elif 1 not in taken:
        yield _number(value, (node.x + 0.08, node.y - 0.31), 0)
    elif -1 not in taken:
        yield _number(value, (node.x - 0.08, node.y - 0.31), 1)


def _sides_taken(graph: Diagram, node: Node) -> set[float]:
    """Return on which sides of a node, -1 for the left and 1 for the right, a multiplier sits."""
    touching = (b for b in graph.branches if node.name in (b.source, b.target))
    return {np.sign(b.middle[0] - node.x) for b in touching if b.gain != 1}
