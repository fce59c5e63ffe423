"""From a specification to a window, a length and the taps."""

from dataclasses import dataclass
from functools import cached_property
from math import ceil

from course._errors import CourseError
from course.dsp.filters import Check, Spec
from course.dsp.fir._design_steps import design_steps
from course.dsp.fir._search import estimate, narrowest, needed_db, shortest
from course.dsp.fir._windowed import WindowedFIR
from course.dsp.fir._windows import (
    MAX_LENGTH,
    WINDOWS,
    Window,
    find_window,
    kaiser_beta,
    kaiser_length,
)
from course.dsp.steps import Steps
from course.dsp.steps._display import Typeset

MAX_DB = 200.0

# Kaiser's β can leave the ripple just too large at every nearby length, most of all where the
# ripples of two edges add, or where the passband's whole swing must fit (6 dB).
# It is then worked out for this many dB more.
_ALLOWANCES = (0, 0.5, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 24, 32)
_KAISER_OVERRUN = 1.06
# Far from its cutoff a fixed window beats its rating, but only at a length that no one would use.
_FIXED_OVERRUN, _FIXED_FLOOR = 4, 255


@dataclass(frozen=True, repr=False)
class FIRDesign(Typeset):
    """A windowed filter that meets its specification, as measured.

    Attributes
    ----------
    spec : the specification.
    digital : the filter.
    """

    spec: Spec
    digital: WindowedFIR
    _compared: tuple[str, ...] = ()
    _allowance: float = 0.0

    @property
    def window(self) -> str:
        """The window's name."""
        return self.digital.window

    @property
    def beta(self) -> float | None:
        """The Kaiser window's shape; None for any other window."""
        return self.digital.beta

    @property
    def length(self) -> int:
        """The number of taps."""
        return self.digital.length

    @property
    def order(self) -> int:
        """One less than the length."""
        return self.length - 1

    @property
    def delay(self) -> float:
        """The delay at every frequency, in samples."""
        return self.order / 2

    @property
    def cutoff(self) -> float | tuple[float, ...]:
        """The middle of the transition band, in rad/sample; a pair where there are two."""
        cutoffs = self.digital.cutoffs
        return cutoffs if len(cutoffs) == 2 else cutoffs[0]

    @property
    def estimated_length(self) -> int:
        """The length that the table, or Kaiser's formula, gives before anything is measured."""
        return estimate(self.spec, WINDOWS[self.window])[1]

    @cached_property
    def check(self) -> Check:
        """The filter measured against the specification."""
        return self.spec.check(self.digital)

    @cached_property
    def steps(self) -> Steps:
        """The ripple, the window, the estimated and the measured length, the taps and the check."""
        return design_steps(self)

    def markdown(self) -> str:
        """Return the window, the length and the verdict."""
        beta = "" if self.beta is None else rf" with $\beta = {self.beta:.5g}$"
        return (
            f"The {WINDOWS[self.window].title} window{beta}, length $N = {self.length}$, "
            f"delay ${self.delay:g}$ samples. {self.check.verdict}"
        )

    def __repr__(self) -> str:
        return f"<FIRDesign: {self.window} window, {self.length} taps>"


def design_fir(spec: Spec, window: str | None = None) -> FIRDesign:
    """Return the shortest windowed filter that meets `spec`, with each cutoff mid-transition.

    Formulas for the length can fall short, so the response is measured. The passband ripple
    is within `spec.ripple_db` whether that is read as the greatest loss or from trough to peak.

    Parameters
    ----------
    spec : a digital specification, of any of the four bands.
    window : a window's name. By default, whichever gives the fewest taps, of Kaiser's and
        those that the usual table rates as strong enough.

    Examples
    --------
    >>> from math import pi
    >>> spec = Spec(0.2 * pi, 0.3 * pi, ripple_db=0.1, attenuation_db=60)
    >>> design = design_fir(spec, window="kaiser")
    >>> design.estimated_length, design.length, design.check.met
    (74, 75, True)
    """
    _check_spec(spec)
    chosen = WINDOWS["kaiser"] if window is None else find_window(window)
    if chosen.usual is not None:
        return FIRDesign(spec, _fixed(spec, chosen, chosen.usual.attenuation_db))
    best, allowance = _kaiser(spec)
    if window is not None:
        return FIRDesign(spec, best, _allowance=allowance)
    strong = [w for w in WINDOWS.values() if w.usual and w.usual.attenuation_db >= needed_db(spec)]
    for rival in reversed(strong):
        best = shortest(spec, rival, None, best.length) or best
    return FIRDesign(spec, best, (*(rival.name for rival in strong), "kaiser"), allowance)


def _check_spec(spec: Spec) -> None:
    if not isinstance(spec, Spec):
        raise CourseError(
            f"design_fir needs a Spec, not a {type(spec).__name__}. "
            "For a length and a cutoff of your own, use windowed_fir."
        )
    if spec.analog:
        raise CourseError(
            "An FIR filter is digital, but this specification is analog. "
            "Give the edges in rad/sample, or in Hz with the sample rate: Spec(..., fs=8000)."
        )
    if needed_db(spec) > MAX_DB:
        raise CourseError(
            f"This specification needs ripples {needed_db(spec):.0f} dB down, and the limit for "
            f"an FIR design is {MAX_DB:g} dB. Ask for less attenuation, or allow more ripple."
        )


def _kaiser(spec: Spec) -> tuple[WindowedFIR, float]:
    for allowance in _ALLOWANCES:
        A = needed_db(spec) + allowance
        length = ceil(kaiser_length(A, narrowest(spec)))
        if length > MAX_LENGTH:
            break
        longest = min(ceil(_KAISER_OVERRUN * length) + 2, MAX_LENGTH)
        if found := shortest(spec, WINDOWS["kaiser"], kaiser_beta(A), longest):
            return found, allowance
    raise _too_long(length)


def _fixed(spec: Spec, window: Window, rating: float) -> WindowedFIR:
    length = estimate(spec, window)[1]
    longest = min(max(_FIXED_OVERRUN * length, _FIXED_FLOOR), MAX_LENGTH)
    if length <= 2 * MAX_LENGTH and (found := shortest(spec, window, None, longest)):
        return found
    if rating >= needed_db(spec) and longest == MAX_LENGTH:
        raise _too_long(max(length, MAX_LENGTH))
    raise CourseError(
        f"The {window.title} window gives ripples about {rating:g} dB down, and this specification "
        f"needs {needed_db(spec):.3g} dB. No length up to {longest} meets it. "
        'Use window="kaiser", or leave the window out to have one chosen.'
    )


def _too_long(length: int) -> CourseError:
    return CourseError(
        f"This specification needs about {length:,} taps or more, and the limit is {MAX_LENGTH}. "
        "Widen the transition band, lower the sample rate, or use design_iir."
    )
