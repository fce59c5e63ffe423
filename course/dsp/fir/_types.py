"""The four linear-phase types, and what each can build."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

from course.dsp.filters import _input
from course.dsp.filters._spec import BAND_NAMES
from course.dsp.steps import Table

JOBS = {**BAND_NAMES, "differentiator": "differentiator", "hilbert": "Hilbert transformer"}


@dataclass(frozen=True)
class PhaseType:
    """One of the four types.

    Attributes
    ----------
    number, numeral : 1 to 4, and "I" to "IV".
    symmetric : whether h[n] = h[N-1-n]; otherwise h[n] = -h[N-1-n].
    odd_length : whether N is odd.
    letter : the name of its amplitude series' coefficients, "a" to "d".
    forced_zeros : those of 1 and -1 where H(z) is zero whatever the taps.
    builds : from lowpass, highpass, bandpass, bandstop, differentiator and hilbert.
    """

    number: int
    numeral: str
    symmetric: bool
    odd_length: bool
    letter: str
    forced_zeros: tuple[int, ...]
    builds: tuple[str, ...]

    @property
    def _term(self) -> str:
        """Return the sinusoid that the series' nth coefficient multiplies."""
        multiple = "n" if self.odd_length else "(n - 1/2)"
        return rf"{self._wave}({multiple}\omega)"

    @property
    def _wave(self) -> str:
        return r"\cos" if self.symmetric else r"\sin"

    @property
    def _series(self) -> str:
        limits = rf"_{{n={int(self.number > 1)}}}^{{{'(N-1)/2' if self.odd_length else 'N/2'}}}"
        return rf"\sum{limits} {self.letter}(n){self._term}"


_QUADRATURE = ("differentiator", "hilbert")
TYPES: Mapping[int, PhaseType] = MappingProxyType(
    {
        1: PhaseType(1, "I", True, True, "a", (), tuple(BAND_NAMES)),
        2: PhaseType(2, "II", True, False, "b", (-1,), ("lowpass", "bandpass")),
        3: PhaseType(3, "III", False, True, "c", (1, -1), ("bandpass", *_QUADRATURE)),
        4: PhaseType(4, "IV", False, False, "d", (1,), ("highpass", "bandpass", *_QUADRATURE)),
    }
)


def types_for(job: str) -> tuple[int, ...]:
    """Return the types that can build a band, a "differentiator" or a "hilbert" transformer.

    Type III is zero at π, so its differentiator and Hilbert transformer stop short of there.

    >>> types_for("highpass")
    (1, 4)
    """
    job = _input.choice(job, "The job", JOBS)
    return tuple(kind.number for kind in TYPES.values() if job in kind.builds)


def type_table() -> Table:
    """Return the four types side by side."""
    rows = [
        [
            kind.numeral,
            "symmetric" if kind.symmetric else "antisymmetric",
            "odd" if kind.odd_length else "even",
            f"${{{kind._series}}}$",
            ", ".join(f"${{z = {zero}}}$" for zero in kind.forced_zeros) or "none",
            ", ".join(JOBS[job] for job in kind.builds),
        ]
        for kind in TYPES.values()
    ]
    return Table(["Type", "Taps", "Length $N$", r"$A(\omega)$", "Forced zeros", "Can build"], rows)
