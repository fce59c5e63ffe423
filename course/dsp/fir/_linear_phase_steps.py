"""A filter's linear-phase type, as it is worked out on the board."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from course.dsp.filters._write import lines, long_sum
from course.dsp.fir._types import JOBS
from course.dsp.fir._zeros import groups_latex
from course.dsp.steps import Step, Steps
from course.dsp.steps._latex import aligned, factor, number, signed_terms

if TYPE_CHECKING:
    from course.dsp.fir._linear_phase import LinearPhase

_MOST_ROWS = 8
_LONGEST_FACTORED = 25
_SYMMETRY = r"h[n] = h[N-1-n] \qquad \text{or} \qquad h[n] = -h[N-1-n]"
_FORCED = {
    1: "No frequency makes every cosine vanish, so type I has no forced zero.",
    2: r"Every cosine vanishes at $\omega = \pi$, whatever the taps. That forces "
    "a zero at $z = -1$.",
    3: r"Every sine vanishes at $\omega = 0$ and at $\omega = \pi$, whatever the taps. That forces "
    "zeros at $z = 1$ and $z = -1$.",
    4: r"Every sine vanishes at $\omega = 0$, whatever the taps. That forces a zero at $z = 1$.",
}


def linear_phase_steps(found: LinearPhase) -> Steps:
    """Return the whole solution."""
    steps = []
    if found.offset:
        steps.append(
            Step(
                f"The taps begin with a plain delay, $z^{{-{found.offset}}}$. Set it aside, "
                "and count $n$ from the tap after it."
            )
        )
    if found.type is None:
        return Steps([*steps, _no_symmetry(found.taps)])
    steps += [
        _symmetry(found),
        _delay(found),
        _coefficients(found),
        _amplitude(found),
        _forced(found),
    ]
    if found.length <= _LONGEST_FACTORED and found.zero_groups:
        steps.append(
            Step(
                "The zeros come in groups: with each one come its conjugate and its reciprocal.",
                r"H(z) = \pm z^{-(N-1)} H(1/z)",
                groups_latex(found.zero_groups),
            )
        )
    return Steps(steps)


def _listed(items: list[str]) -> str:
    if len(items) > _MOST_ROWS:
        items = [*items[: _MOST_ROWS - 2], r"\dots", items[-1]]
    rows = lines([f"{item}," for item in items[:-1]] + items[-1:], r"\quad ")
    return aligned(f"& {row}" for row in rows)


def _no_symmetry(h: np.ndarray) -> Step:
    rows = []
    for sign, name in ((1, "symmetric"), (-1, "antisymmetric")):
        n = int(np.abs(h - sign * h[::-1]).argmax())
        mirror = sign * h[-1 - n]
        digits = 5 if number(h[n]) != number(mirror) else 12
        rows.append(
            rf"\text{{not {name}:}}\quad & h[{n}] = {number(h[n], digits)}, \quad "
            f"{'-' * (sign < 0)}h[{len(h) - 1 - n}] = {number(mirror, digits)}"
        )
    return Step(
        "Compare each tap with its mirror image. Neither rule holds, so the phase is not linear.",
        _SYMMETRY,
        aligned(rows),
        {"type": None},
    )


def _symmetry(found: LinearPhase) -> Step:
    kind, N = found._kind, found.length
    minus = "" if kind.symmetric else "-"
    pairs = [f"h[{n}] = {minus}h[{N - 1 - n}] = {number(found.taps[n])}" for n in range(N // 2)]
    if N % 2:
        pairs.append(f"h[{N // 2}] = {number(found.taps[N // 2] * kind.symmetric)}")
    return Step(
        f"Compare each tap with its mirror image. They are {'' if kind.symmetric else 'anti'}"
        f"symmetric and the length $N = {N}$ is {'odd' if N % 2 else 'even'}, so the filter is "
        f"**type {kind.numeral}**.",
        _SYMMETRY,
        _listed(pairs),
        {"type": found.type},
    )


def _delay(found: LinearPhase) -> Step:
    alpha = (found.length - 1) / 2
    worked = rf"\alpha = \frac{{{found.length} - 1}}{{2}} = {alpha:g}"
    if found.offset:
        worked += rf", \qquad \text{{in all}}\ {found.offset} + {alpha:g} = {found.delay:g}"
    return Step(
        "At every frequency, the group delay is the distance to the centre of symmetry.",
        r"\alpha = \frac{N - 1}{2}",
        worked + r"\ \text{samples}",
        {"delay": found.delay},
    )


def _coefficients(found: LinearPhase) -> Step:
    kind, half = found._kind, found.length // 2
    centre = r"\alpha" if kind.odd_length else "N/2"
    formula = rf"{kind.letter}(n) = 2\,h[{centre} - n]"
    items = [
        rf"{kind.letter}({n}) = 2 \times {factor(found.taps[half - n])} = {number(value)}"
        if n
        else f"a(0) = {number(value)}"
        for n, value in found.series.items()
    ]
    euler = r"+ e^{-j\phi} = 2\cos\phi" if kind.symmetric else r"- e^{-j\phi} = 2j\sin\phi"
    return Step(
        r"Take $e^{-j\omega\alpha}$ out of the frequency response. Each tap then joins its mirror "
        rf"image, by $e^{{j\phi}} {euler}$, and gives one coefficient.",
        r"a(0) = h[\alpha], \qquad " * (found.type == 1) + formula,
        _listed(items),
        {"series": found.series},
    )


def _amplitude(found: LinearPhase) -> Step:
    kind = found._kind

    def wave(n: int) -> str:
        multiple = n if kind.odd_length else 2 * n - 1
        argument = rf"{'' if multiple == 1 else multiple}\omega{'' if kind.odd_length else '/2'}"
        return f"{kind._wave}({argument})" if n else ""

    j = "" if kind.symmetric else r"j\,"
    response = rf"H(e^{{j\omega}}) = {j}A(\omega)\,e^{{-j\omega\alpha}}"
    return Step(
        r"What is left is the real amplitude $A(\omega)$. The magnitude is "
        r"$\lvert A(\omega)\rvert$, and where $A$ changes sign the phase jumps by $\pi$.",
        rf"{response}, \qquad A(\omega) = {kind._series}",
        long_sum(r"A(\omega)", signed_terms((c, wave(n)) for n, c in found.series.items())),
    )


def _forced(found: LinearPhase) -> Step:
    kind = found._kind
    ends = found.amplitude([0, np.pi])
    ends[np.abs(ends) < 1e-14 * np.abs(found.taps).sum()] = 0
    ends[[zero in kind.forced_zeros for zero in (1, -1)]] = 0
    *others, last = (
        JOBS[job] if job in ("differentiator", "hilbert") else f"{JOBS[job]} filter"
        for job in kind.builds
    )
    return Step(
        f"{_FORCED[kind.number]} This type can build a {', a '.join(others)} or a {last}.",
        worked=rf"A(0) = {number(ends[0])}, \qquad A(\pi) = {number(ends[1])}",
        values={"forced_zeros": kind.forced_zeros},
    )
