"""The signal-flow graph of each structure, laid out as textbooks draw it."""

from collections.abc import Sequence
from typing import NamedTuple

from course.dsp.structures._diagram import INPUT, OUTPUT, Diagram, Sketch

Coefficients = tuple[complex, ...]

# The lengths of a branch that carries a multiplier, of a plain lead, and of a delay.
_ARM, _LEAD, _RUNG = 1.7, 0.8, 1.1
_SECTIONS_IN_A_ROW = 3
_TAPS_IN_A_ROW = 9


class Section(NamedTuple):
    """B(z)/A(z), with coefficients that ascend in powers of z^-1 and a[0] = 1."""

    b: Coefficients
    a: Coefficients = (1.0,)

    @property
    def order(self) -> int:
        """The number of delays that direct form II needs."""
        return max(len(self.b), len(self.a)) - 1


def direct1(section: Section) -> Diagram:
    """One delay line holds past inputs, and another past outputs."""
    b, a = section
    if len(a) == 1 and len(b) <= _TAPS_IN_A_ROW:
        return _transversal(b)
    s = _started()
    xs = _delay_line(s, "x", len(b), _LEAD, 0, top="input", side="left")
    forward = _adders(s, "v", len(b), _LEAD + _ARM, 0)
    s.join(INPUT, xs[0])
    _taps(s, xs, forward, b)
    if len(a) == 1:
        return _finished(s, forward[0])
    back = _adders(s, "f", len(a), 2 * _LEAD + _ARM + 0.3, 0)
    ys = _delay_line(s, "y", len(a), 2 * (_LEAD + _ARM) + 0.3, 0, top="output", side="right")
    s.chain([forward[0], back[0], ys[0]])
    _taps(s, ys[1:], back[1:], [-c for c in a[1:]])
    return _finished(s, ys[0])


def direct2(section: Section) -> Diagram:
    """The feedback comes first, so both halves share one delay line."""
    if len(section.a) == 1:
        return direct1(section)
    s = _started()
    first, last = _canonical(s, section, "", _LEAD, 0)
    s.join(INPUT, first)
    return _finished(s, last)


def transposed(section: Section) -> Diagram:
    """Direct form II with every arrow reversed: the delays hold partial sums."""
    b, a = section
    s = _started()
    rows = range(section.order + 1)
    xs = [s.node(f"input {k}", _LEAD, 1.3 * k) for k in rows]
    vs = [s.node(f"v{k}[n]", _LEAD + _ARM, 1.3 * k) for k in rows]
    ys = [s.node(f"output {k}", _LEAD + 2 * _ARM, 1.3 * k) for k in rows]
    s.chain([INPUT, *xs])
    s.chain(vs[::-1], delay=True)
    s.chain([vs[0], *ys])
    _taps(s, xs, vs, b)
    _taps(s, ys[1:], vs[1:], [-c for c in a[1:]])
    return _finished(s, ys[0])


def cascade(gain: complex, sections: Sequence[Section]) -> Diagram:
    """One gain, then sections in direct form II, each feeding the next."""
    s = _started()
    last = s.node("scaled input", _ARM if gain != 1 else _LEAD / 2, 0)
    s.join(INPUT, last, gain)
    left = s.place(last)[0] + _LEAD / 2
    for i, section in enumerate(sections):
        x, y = s.place(last)
        if i and i % _SECTIONS_IN_A_ROW == 0:
            gap = y + 2 * _RUNG + 0.55
            first, end = _canonical(s, section, str(i + 1), left, gap + 0.8)
            turns = [(x + 0.6, y), (x + 0.6, gap), (left - _LEAD, gap), (left - _LEAD, gap + 0.8)]
            s.join(last, first, 1, *turns)
        else:
            first, end = _canonical(s, section, str(i + 1), x + _LEAD if i else left, y)
            s.join(last, first)
        last = end
    return _finished(s, last)


def parallel(sections: Sequence[Section]) -> Diagram:
    """Sections in direct form II, all fed the input, with their outputs added."""
    s = _started()
    feeds, sums, y = [INPUT], [], 0.0
    for i, section in enumerate(sections, 1):
        feeds.append(s.node(f"input {i}", _LEAD, y))
        sums.append(s.node(f"total {i}", 3 * _LEAD + 2 * _ARM + 0.2, y))
        first, last = _canonical(s, section, str(i), 2 * _LEAD, y)
        s.join(feeds[-1], first)
        s.join(last, sums[-1])
        y += section.order * _RUNG + 1
    s.chain(feeds)
    s.chain(sums[::-1])
    return _finished(s, sums[0])


def folded(b: Coefficients) -> Diagram:
    """The delay line doubles back, so that two samples which share a tap meet before it."""
    lead = next(k for k, tap in enumerate(b) if tap)
    taps = b[lead:]
    sign = 1 if taps[0] == taps[-1] else -1
    s = _started()
    N, pitch, low = len(taps), 1.8, 2.0 if sign == 1 else 2.4
    half = (N + 1) // 2
    names = ["input", *(f"x[n-{k}]" for k in range(1, lead + N))]
    for k, name in enumerate(names):
        outward = k < lead + half
        column = k if outward else 2 * lead + N - 1 - k
        s.node(
            name, _LEAD + pitch * column, 0 if outward else low, "above" if k and outward else ""
        )
    s.join(INPUT, names[0])
    s.chain(names[: lead + half], delay=True)
    s.chain(names[lead + half :], delay=True)
    if N > 1:
        x = s.place(names[lead + half - 1])[0]
        turns = [(x, low)] if N % 2 else [(x + pitch, 0), (x + pitch, low)]
        s.join(names[lead + half - 1], names[lead + half], 1, *turns, delay=True)
    sums = []
    for k in range(half):
        near, far = names[lead + k], names[lead + N - 1 - k]
        x, y = s.place(near)
        sums.append(s.node(f"sum {k}", x + 0.4, low + 1.4))
        if near != far:
            y = 1.0
            s.join(near, pair := s.node(f"pair {k}", x, y))
            s.join(far, pair, sign)
            near = pair
        s.join(near, sums[-1], taps[k], (x + 0.4, y), (x + 0.4, low))
    s.chain(sums)
    return _finished(s, sums[-1])


def _transversal(b: Coefficients) -> Diagram:
    """A short FIR filter: the delay line runs along the top, and the sum along the bottom."""
    s = _started()
    xs = [
        s.node(f"x[n-{k}]" if k else "input", _LEAD + _ARM * k, 0, "above" if k else "")
        for k in range(len(b))
    ]
    sums = [s.node(f"sum {k}", _LEAD + _ARM * k, 1.5) for k in range(len(b))]
    s.join(INPUT, xs[0])
    s.chain(xs, delay=True)
    s.chain(sums)
    _taps(s, xs, sums, b)
    return _finished(s, sums[-1])


def _canonical(s: Sketch, section: Section, tag: str, x: float, y: float) -> tuple[str, str]:
    """Draw direct form II with its top left corner at (x, y). Return its first and last nodes."""
    b, a = section
    back = _adders(s, f"f{tag}", len(a), x, y)
    ws = _delay_line(s, f"w{tag}", section.order + 1, x + _ARM, y, top=f"w{tag}[n]")
    if section.order:
        s.node(ws[0], x + _ARM, y, "above left")
    forward = _adders(s, f"y{tag}" if tag else "v", len(b), x + 2 * _ARM, y)
    s.join(back[0], ws[0])
    _taps(s, ws[1:], back[1:], [-c for c in a[1:]])
    _taps(s, ws, forward, b)
    return back[0], forward[0]


def _delay_line(
    s: Sketch, symbol: str, count: int, x: float, y: float, top: str, side: str = ""
) -> list[str]:
    names = [s.node(top, x, y)]
    names += [s.node(f"{symbol}[n-{k}]", x, y + _RUNG * k, side) for k in range(1, count)]
    s.chain(names, delay=True)
    return names


def _adders(s: Sketch, symbol: str, count: int, x: float, y: float) -> list[str]:
    """Draw a column that sums upwards."""
    names = [
        s.node(f"{symbol} sum {k}" if k else f"{symbol}[n]", x, y + _RUNG * k) for k in range(count)
    ]
    s.chain(names[::-1])
    return names


def _taps(s: Sketch, sources: list[str], targets: list[str], gains: Sequence[complex]) -> None:
    for source, target, gain in zip(sources, targets, gains, strict=False):
        s.join(source, target, gain)


def _started() -> Sketch:
    s = Sketch()
    s.node(INPUT, 0, 0, "left")
    return s


def _finished(s: Sketch, last: str) -> Diagram:
    x, y = s.place(last)
    s.join(last, s.node(OUTPUT, x + _LEAD + 0.1, y, "right"))
    return s.finish()
