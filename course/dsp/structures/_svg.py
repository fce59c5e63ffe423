"""A diagram as SVG text, with its own white ground so that it reads in any theme."""

import re
from html import escape

from course.dsp.steps._latex import number
from course.dsp.structures._diagram import Branch, Diagram, Node, Point

_UNIT = 60
# A wide diagram shrinks to fit a notebook, while it can still be read; past that it scrolls.
_PAGE_WIDTH, _SMALLEST_SCALE = 860, 0.7
_SIDE_MARGIN, _TOP_MARGIN = 60, 42
_RADIUS = 11
_INK, _GAIN, _DELAY = "#222222", "#0b5394", "#fdf1d6"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def gain_label(gain: complex) -> str:
    """Return a gain as plain text, rounded as the worked steps round it.

    >>> gain_label(-0.125), gain_label(2.5e-7)
    ('−0.125', '2.5×10⁻⁷')
    """
    text = number(gain, 3 if gain.imag else 5).replace(r"\times ", "×").replace(" ", "")
    raised = re.sub(r"\^\{(.*?)\}", lambda found: found[1].translate(_SUPERSCRIPTS), text)
    return raised.replace("-", "−")


def svg(diagram: Diagram, description: str) -> str:
    """Return the picture. `description` is what a screen reader says."""
    left, top, right, bottom = (_UNIT * edge for edge in diagram.bounds)
    x, y = left - _SIDE_MARGIN, top - _TOP_MARGIN
    width, height = right + _SIDE_MARGIN - x, bottom + _TOP_MARGIN / 2 - y
    scale = max(min(1, _PAGE_WIDTH / width), _SMALLEST_SCALE)
    nodes = {node.name: node for node in diagram.nodes}
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{x:g} {y:g} {width:g} {height:g}" '
        f'width="{scale * width:g}" height="{scale * height:g}" '
        'style="max-width:100%;height:auto" role="img" '
        f'font-family="Georgia,\'DejaVu Serif\',serif" font-size="15" fill="{_INK}">',
        f"<title>{escape(description)}</title>",
        f'<rect x="{x:g}" y="{y:g}" width="{width:g}" height="{height:g}" fill="white"/>',
        *(_wire(branch, nodes[branch.target]) for branch in diagram.branches),
        *map(_element, diagram.branches),
        *(_node(node) + _label(node) for node in diagram.nodes),
        "</svg>",
    ]
    return "\n".join(filter(None, parts))


def _pixels(point: Point) -> Point:
    return _UNIT * point[0], _UNIT * point[1]


def _points(points: list[Point]) -> str:
    return " ".join(f"{x:g},{y:g}" for x, y in points)


def _triangle(tip: Point, direction: Point, length: float, half_width: float) -> str:
    (x, y), (dx, dy) = tip, direction
    x0, y0 = x - length * dx, y - length * dy
    across = [(x0 + side * dy, y0 + side * dx) for side in (half_width, -half_width)]
    return _points([tip, *across])


def _arrowhead(end: Point, direction: Point, short: float) -> str:
    tip = (end[0] - short * direction[0], end[1] - short * direction[1])
    return f'<polygon points="{_triangle(tip, direction, 8, 3.5)}"/>'


def _wire(branch: Branch, target: Node) -> str:
    points = list(map(_pixels, branch.path))
    line = (
        f'<polyline points="{_points(points)}" fill="none" stroke="{_INK}" stroke-width="1.3" '
        'stroke-linecap="square"/>'
    )
    short = {"adder": _RADIUS, "output": 3.5}.get(target.kind)
    return line + (_arrowhead(points[-1], branch.direction, short) if short else "")


def _element(branch: Branch) -> str:
    """Return the branch's delay or multiplier, if it has one."""
    (x, y), (dx, dy) = _pixels(branch.middle), branch.direction
    if branch.delay:
        return (
            _arrowhead((x, y), branch.direction, 16 if dx else 12)
            + f'<rect x="{x - 16:g}" y="{y - 12:g}" width="32" height="24" fill="{_DELAY}" '
            f'stroke="{_INK}" stroke-width="1.2"/>'
            f'<text x="{x - 11:g}" y="{y + 6:g}" font-style="italic">z</text>'
            f'<text x="{x - 2:g}" y="{y:g}" font-size="10" font-family="sans-serif">−1</text>'
        )
    if branch.gain == 1:
        return ""
    corners = _triangle((x + 9 * dx, y + 9 * dy), branch.direction, 17, 8)
    # A sign is written to the left, clear of the wire that a folded form has on its right.
    anchor, at = ("middle", (x, y - 13)) if dx else ("start", (x + 12, y + 4))
    if dy < 0:
        anchor, at = "end", (x - 12, y + 4)
    return (
        f'<polygon points="{corners}" fill="white" stroke="{_GAIN}" stroke-width="1.4"/>'
        f'<text x="{at[0]:g}" y="{at[1]:g}" text-anchor="{anchor}" fill="{_GAIN}" font-size="12" '
        f'font-family="Helvetica,Arial,sans-serif">{gain_label(branch.gain)}</text>'
    )


def _node(node: Node) -> str:
    x, y = _pixels((node.x, node.y))
    circle = f'<circle cx="{x:g}" cy="{y:g}"'
    hollow = f'fill="white" stroke="{_INK}" stroke-width="1.3"/>'
    if node.kind == "adder":
        plus = f'<path d="M{x - 6:g} {y:g}h12M{x:g} {y - 6:g}v12" {hollow}'
        return f'{circle} r="{_RADIUS}" {hollow}{plus}'
    return {"wire": "", "fork": f'{circle} r="3"/>'}.get(node.kind, f'{circle} r="3.5" {hollow}')


def _label(node: Node) -> str:
    if not node.label_side:
        return ""
    x, y = _pixels((node.x, node.y))
    anchor, dx, dy = {
        "above": ("middle", 0, -16),
        "above left": ("end", 10, -10),
        "left": ("end", -9, 5),
        "right": ("start", 9, 5),
    }[node.label_side]
    symbol, _, index = node.name.partition("[n")
    subscript = symbol[1:].translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))
    return (
        f'<text x="{x + dx:g}" y="{y + dy:g}" text-anchor="{anchor}">'
        f'<tspan font-style="italic">{symbol[0]}</tspan>{subscript}['
        f'<tspan font-style="italic">n</tspan>{index.replace("-", "−")}</text>'
    )
