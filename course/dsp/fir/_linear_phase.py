"""Whether an FIR filter has linear phase, of which type, and what follows from that."""

from dataclasses import dataclass
from functools import cached_property
from math import pi
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from course._errors import CourseError
from course.dsp.filters import DigitalFilter, _input, _taps
from course.dsp.fir._linear_phase_steps import linear_phase_steps
from course.dsp.fir._types import TYPES, PhaseType
from course.dsp.fir._zeros import ZeroGroup, groups_among
from course.dsp.steps import Steps
from course.dsp.steps._display import Typeset


@dataclass(frozen=True, eq=False, repr=False)
class LinearPhase(Typeset):
    """What `linear_phase` found. H is A(ω) e^(-jω delay), times j for types 3 and 4.

    Attributes
    ----------
    type : 1 to 4, or None if the taps are neither symmetric nor antisymmetric.
    taps : those that the symmetry is about. Zeros at the ends are kept only if evenly matched.
    offset : the number of leading zero taps that were set aside. They add to the delay.
    """

    type: int | None
    taps: np.ndarray
    offset: int

    @property
    def length(self) -> int:
        """N, the number of `taps`."""
        return len(self.taps)

    @property
    def delay(self) -> float | None:
        """The group delay in samples, the same at every frequency; None without linear phase."""
        return None if self.type is None else self.offset + (self.length - 1) / 2

    @property
    def forced_zeros(self) -> tuple[int, ...]:
        """Those of z = 1 and z = -1 at which the symmetry alone makes H(z) zero."""
        return () if self.type is None else self._kind.forced_zeros

    @property
    def builds(self) -> tuple[str, ...]:
        """The jobs that a filter of this type can do."""
        return self._kind.builds

    @property
    def _kind(self) -> PhaseType:
        if self.type is None:
            raise CourseError(
                "These taps are neither symmetric nor antisymmetric, so they have no linear-phase "
                "type, amplitude series or zero groups. Use DigitalFilter(h).response(w)."
            )
        return TYPES[self.type]

    @property
    def series(self) -> dict[int, float]:
        """The coefficients a(n), b(n), c(n) or d(n), by n: a from 0, and the others from 1."""
        half = self.length // 2
        centre = {0: float(self.taps[half])} if self._kind.number == 1 else {}
        return centre | {n: 2 * float(self.taps[half - n]) for n in range(1, half + 1)}

    def amplitude(self, w: ArrayLike) -> Any:
        """Return the real, signed amplitude A at frequencies `w` in rad/sample."""
        symmetric, w = self._kind.symmetric, _input.real_array(w, "The frequencies")
        centred = _taps.spectrum(self.taps, w) * np.exp(0.5j * (self.length - 1) * w)
        return (centred.real if symmetric else centred.imag)[()]

    def phase(self, w: ArrayLike) -> Any:
        """Return the straight line θ in H = A e^(jθ), in radians. It has no jumps of π."""
        start = 0 if self._kind.symmetric else pi / 2
        return (start - _input.real_array(w, "The frequencies") * (self.delay or 0))[()]

    @cached_property
    def zero_groups(self) -> tuple[ZeroGroup, ...]:
        """The zeros, in their groups. A repeated group is listed as often as it occurs."""
        h = (self.taps + self.taps[::-1] * (1 if self._kind.symmetric else -1)) / 2
        # End taps that are only rounding noise would add a zero near infinity, and spoil the rest.
        noise = int(np.argmax(np.abs(h) > 1e-15 * np.abs(h).max()))
        return groups_among(DigitalFilter(h[noise : len(h) - noise]).zeros)

    @cached_property
    def steps(self) -> Steps:
        """The symmetry, the delay, the amplitude series, the forced zeros and the zero groups."""
        return linear_phase_steps(self)

    def markdown(self) -> str:
        """Return the type and the delay."""
        if self.type is None:
            return "**Not linear phase**: the taps are neither symmetric nor antisymmetric."
        kind = self._kind
        return (
            f"**Type {kind.numeral}**: {'' if kind.symmetric else 'anti'}symmetric taps of "
            f"{'odd' if kind.odd_length else 'even'} length $N = {self.length}$, "
            f"with a delay of ${self.delay:g}$ sample{'' if self.delay == 1 else 's'}."
        )

    def __repr__(self) -> str:
        return f"<LinearPhase: type {self.type}, delay {self.delay}>"


def linear_phase(h: ArrayLike | DigitalFilter, *, tolerance: float = 1e-9) -> LinearPhase:
    """Classify an FIR filter by the symmetry of its taps.

    Parameters
    ----------
    h : real taps from h[0], or an FIR `DigitalFilter`. Zeros at either end only shift the centre.
    tolerance : how far two mirrored taps may differ, as a fraction of the largest tap.

    Examples
    --------
    >>> found = linear_phase([1, 2, 2, 1])
    >>> found.type, found.delay, found.series, found.forced_zeros
    (2, 1.5, {1: 4.0, 2: 2.0}, (-1,))
    """
    taps = _real_taps(h)
    if not 0 <= _input.real(tolerance, "The tolerance") < 1:
        raise CourseError("The tolerance is a fraction of the largest tap. Give one from 0 to 1.")
    unit, N = taps / np.abs(taps).max(), len(taps)
    # If the taps have a centre of symmetry, it is also the centre of their energy.
    span = round(float(2 * np.arange(N) @ unit**2 / (unit @ unit)))
    padded = np.pad(unit, (max(N - 1 - span, 0), max(span - N + 1, 0)))
    sign = next((s for s in (1, -1) if np.abs(padded - s * padded[::-1]).max() <= tolerance), 0)
    first, last = np.flatnonzero(taps)[[0, -1]].tolist()
    if not sign:
        return LinearPhase(None, _input.frozen(taps[first : last + 1]), first)
    offset = 0 if span == N - 1 else max(first, span - last)
    kept = _input.frozen(taps[offset : span - offset + 1])
    return LinearPhase(1 + span % 2 + 2 * (sign < 0), kept, offset)


def _real_taps(h: ArrayLike | DigitalFilter) -> np.ndarray:
    H = h if isinstance(h, DigitalFilter) else DigitalFilter(h)
    if not H.is_fir and H.poles.any():
        raise CourseError(
            "This filter has feedback, and no causal IIR filter has exactly linear phase. "
            "Give an FIR filter or its taps; H.group_delay(w) shows how this one's delay varies."
        )
    taps = H.b if H.is_fir else H.impulse_response(len(H.poles) + 1)
    if np.iscomplexobj(taps):
        raise CourseError("The four linear-phase types are for real taps. Give real ones.")
    if not taps.any():
        raise CourseError("Every tap is zero, so there is no phase. Give a tap that is not zero.")
    return taps


def phase_delay(H: DigitalFilter | ArrayLike, w: ArrayLike) -> Any:
    """Return -θ(ω)/ω in samples: how long a steady sinusoid of frequency `w` is delayed.

    θ is followed continuously from ω = 0, whatever points `w` holds. A change of sign at a zero on
    the unit circle belongs to the amplitude, not to θ. An antisymmetric filter starts at θ = π/2,
    so its phase delay is not constant, and is infinite at ω = 0.

    Parameters
    ----------
    H : a `DigitalFilter` with real coefficients, or FIR taps.
    w : in rad/sample.

    Examples
    --------
    >>> phase_delay([1, 2, 2, 1], [0, 1, 3]).tolist()
    [1.5, 1.5, 1.5]
    """
    H = H if isinstance(H, DigitalFilter) else DigitalFilter(H)
    w = np.abs(_input.real_array(w, "The frequencies"))
    if not H.is_real:
        raise CourseError("Phase delay needs real coefficients. Use H.group_delay(w) instead.")
    if H.is_fir and (found := linear_phase(H)).type:
        start, drift = float(found.phase(0)), -w * (found.delay or 0)
    else:
        start, drift = _phase_from_roots(H, w)
    with np.errstate(divide="ignore", invalid="ignore"):
        at_dc = -np.sign(start) * np.inf if start else H.group_delay(0.0)
        return np.where(w == 0, at_dc, -(start + drift) / w)[()]


def _phase_from_roots(H: DigitalFilter, w: np.ndarray) -> tuple[float, np.ndarray]:
    """Return θ just above ω = 0, and its change from there, as the sum of each root's share."""
    start, drift = 0.0, np.zeros(w.shape)
    for sign, points in ((1, H.zeros), (-1, H.poles)):
        for root in points:
            # In each form the bracket keeps a positive real part, so its angle never wraps.
            if abs(abs(root) - 1) < 1e-11:
                start += sign * pi / 2 * (abs(root - 1) < 1e-11)
                drift += sign * w / 2
            elif abs(root) < 1:
                drift += sign * (w + np.angle(1 - root * np.exp(-1j * w)) - np.angle(1 - root))
            else:
                drift += sign * (np.angle(1 - np.exp(1j * w) / root) - np.angle(1 - 1 / root))
    return float(np.fmod(start, pi)), drift
