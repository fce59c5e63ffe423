"""The zeros of a real linear-phase filter, which come alone, in pairs and in fours."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from course._errors import CourseError
from course.dsp.filters import DigitalFilter, _input
from course.dsp.filters._roots import expanded
from course.dsp.filters._write import long_sum, root_rows, stacked, terms_z
from course.dsp.fir._types import TYPES
from course.dsp.steps import Step, Steps
from course.dsp.steps._display import Typeset
from course.dsp.steps._latex import aligned, number, polynomial_z

MAX_ZEROS = 100

_COMPUTED = 1e-6
# Zeros that a person types are often rounded to four figures: 0.7071 + 0.7071j is on the circle.
_TYPED = 1e-4
_LABELS = {
    "single": "its own mirror",
    "unit_pair": "on the circle",
    "real_pair": "real pair",
    "quad": "group of four",
}


@dataclass(frozen=True)
class ZeroGroup:
    """Zeros that must occur together.

    Attributes
    ----------
    kind : "single" (1 or -1), "unit_pair", "real_pair" or "quad".
    zeros : the members. The first is on or inside the unit circle, and on or above the real axis.
    """

    kind: str
    zeros: tuple[complex, ...]

    @property
    def factor(self) -> np.ndarray:
        """The group's factor of H(z), in ascending powers of z^-1."""
        if self.kind == "single":
            return np.array([1, -self.zeros[0].real])
        total = sum(self.zeros).real
        if self.kind != "quad":
            return np.array([1, -total, 1]) + 0.0
        return np.array([1, -total, np.poly(self.zeros)[2].real, -total, 1]) + 0.0


def group_of(zero: complex, tolerance: float) -> ZeroGroup:
    """Return the group that a nonzero `zero` belongs to."""
    z = complex(zero) if abs(zero) <= 1 else 1 / complex(zero)
    z = complex(z.real if abs(z.real) > 1e-12 * abs(z) else 0, abs(z.imag))
    real, on_circle = z.imag <= tolerance * abs(z), 1 - abs(z) <= tolerance
    if real and on_circle:
        return ZeroGroup("single", (complex(round(z.real)),))
    if real:
        return ZeroGroup("real_pair", (complex(z.real), complex(1 / z.real)))
    if on_circle:
        return ZeroGroup("unit_pair", (z / abs(z), z.conjugate() / abs(z)))
    return ZeroGroup("quad", (z, z.conjugate(), 1 / z.conjugate(), 1 / z))


def groups_among(zeros: np.ndarray) -> tuple[ZeroGroup, ...]:
    """Return the groups that a linear-phase filter's computed zeros fall into."""
    # Each group has one member inside the upper half of the circle, or on its edge.
    groups = [(zero, group_of(zero, _COMPUTED)) for zero in zeros if zero]
    return _ordered(
        [
            group
            for zero, group in groups
            if (zero.imag >= 0 or group.kind in ("single", "real_pair"))
            and (abs(zero) < 1 or group.kind in ("single", "unit_pair"))
        ]
    )


def _ordered(groups: list[ZeroGroup]) -> tuple[ZeroGroup, ...]:
    return tuple(sorted(groups, key=lambda g: (list(_LABELS).index(g.kind), -g.zeros[0].real)))


def groups_latex(groups: tuple[ZeroGroup, ...]) -> str:
    """Return a line for each group."""
    return aligned(
        row
        for group, count in Counter(groups).items()
        for row in root_rows(rf"\text{{{_LABELS[group.kind]}:}}", np.array(group.zeros * count))
    )


@dataclass(frozen=True, repr=False)
class CompletedZeros(Typeset):
    """The shortest real linear-phase filter with some given zeros.

    Attributes
    ----------
    groups : the groups that the given zeros belong to.
    added : any zeros at 1 or -1 that were added to make the type that was asked for.
    """

    groups: tuple[ZeroGroup, ...]
    added: tuple[int, ...] = ()

    @property
    def _all(self) -> tuple[ZeroGroup, ...]:
        return (*self.groups, *(group_of(zero, 0) for zero in self.added))

    @cached_property
    def zeros(self) -> np.ndarray:
        """Every zero."""
        return _input.frozen(np.array([z for group in self._all for z in group.zeros], complex))

    @property
    def type(self) -> int:
        """The type, 1 to 4. It is set by whether 1 and -1 are zeros an odd number of times."""
        odd = tuple(point for point in (1, -1) if (self.zeros == point).sum() % 2)
        return next(kind.number for kind in TYPES.values() if kind.forced_zeros == odd)

    @cached_property
    def taps(self) -> np.ndarray:
        """h[n], with h[0] = 1."""
        h = expanded(self.zeros).real.astype(float)
        # A tap that is zero on paper comes out as the rounding error of the terms that cancel.
        h[np.abs(h) < 4e-16 * np.minimum(expanded(-np.abs(self.zeros)).real, np.abs(h).max())] = 0
        h[0], half = 1, len(h) // 2
        h[len(h) - half :] = h[:half][::-1] * (1 if self.type <= 2 else -1)
        if self.type == 3:
            h[half] = 0
        return _input.frozen(h + 0.0)

    @cached_property
    def digital(self) -> DigitalFilter:
        """The filter."""
        return DigitalFilter(self.taps)

    @cached_property
    def steps(self) -> Steps:
        """Each zero's mirrors, each group's factor, and their product."""
        numeral = TYPES[self.type].numeral
        steps = [
            Step(
                "Real taps pair each zero with its conjugate, and symmetric or antisymmetric taps "
                "pair it with its reciprocal. On the unit circle or the real axis, some of these "
                "coincide.",
                r"z_0, \qquad z_0^*, \qquad \frac{1}{z_0}, \qquad \frac{1}{z_0^*}",
                groups_latex(self.groups) if self.groups else "",
            )
        ]
        if self.added:
            sentence = (
                "An odd number of zeros at $z = 1$ makes the taps antisymmetric, and an odd number "
                f"at 1 and $-1$ together makes the length even. For type {numeral}, add:"
            )
            steps.append(Step(sentence, worked=r", \qquad ".join(f"z = {z}" for z in self.added)))
        factors = [f"H_{{{k}}}(z) &= {polynomial_z(g.factor)}" for k, g in enumerate(self._all, 1)]
        product = long_sum("H(z)", terms_z(self.taps))
        return Steps(
            [
                *steps,
                Step(
                    "Each group gives a factor with real coefficients.",
                    r"H_k(z) = \prod_i (1 - z_i z^{-1})",
                    stacked(factors) if factors else "",
                    {"zeros": self.zeros},
                ),
                Step(
                    f"Multiply the factors. With {len(self.zeros)} zeros the length is "
                    f"$N = {len(self.taps)}$, and the filter is type {numeral}.",
                    worked=product,
                    values={"taps": self.taps, "type": self.type},
                ),
            ]
        )

    def markdown(self) -> str:
        """Return the type, the length and the groups."""
        heading = f"Type {TYPES[self.type].numeral}, length $N = {number(len(self.taps))}$."
        return f"{heading}\n\n$$\n{groups_latex(self._all)}\n$$" if self._all else heading

    def __repr__(self) -> str:
        return f"<CompletedZeros: type {self.type}, {len(self.zeros)} zeros>"


def complete_zeros(zeros: ArrayLike, type: int | None = None) -> CompletedZeros:
    """Add the conjugates and reciprocals that a real linear-phase filter must also have.

    A mirror that is already given is not added again; a zero given twice is a double zero.

    Parameters
    ----------
    type : 1 to 4, to add also the zeros at 1 and -1 that this type needs.

    Examples
    --------
    >>> complete_zeros([0.5, -1]).taps.tolist()
    [1.0, -1.5, -1.5, 1.0]
    """
    given = _input.vector(zeros, "The list of zeros", MAX_ZEROS, empty=True).astype(complex)
    if not ((np.abs(given) > 1e-6) & (np.abs(given) < 1e6)).all():
        raise CourseError(
            "A zero at the origin or at infinity is only a delay, and has no mirror. "
            "Give zeros of size between 1e-6 and 1e6."
        )
    groups: list[ZeroGroup] = []
    missing: list[complex] = []
    for zero in given:
        match = next((m for m in missing if abs(m - zero) <= _TYPED * abs(zero)), None)
        if match is None:
            groups.append(group_of(zero, _TYPED))
            match = min(groups[-1].zeros, key=lambda member: abs(member - zero))
            missing += groups[-1].zeros
        missing.remove(match)
    found = CompletedZeros(_ordered(groups))
    if type is not None:
        wanted = TYPES[_input.whole(type, "The type", 1, 4)].forced_zeros
        added = set(wanted) ^ set(TYPES[found.type].forced_zeros)
        found = CompletedZeros(found.groups, tuple(sorted(added, reverse=True)))
    if np.log10(1 + np.abs(found.zeros)).sum() > 250:
        raise CourseError("These zeros give taps too large for floating point. Give fewer of them.")
    return found
