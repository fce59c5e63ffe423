"""The taps of a short low-pass, high-pass or band-pass filter, by hand."""

from math import pi
from typing import ClassVar

import numpy as np

from course._errors import CourseError
from course.dsp.filters._spec import BAND_NAMES
from course.dsp.fir import WINDOWS, WindowedFIR, ideal_response, window, windowed_fir
from course.dsp.steps import Steps
from course.dsp.steps._latex import angle, number
from course.marking import Vector
from course.marking._answer import listing
from course.problems import Dice, Given, Kind, mistake, part, quantity

FIXED_WINDOWS = [name for name, each in WINDOWS.items() if each.usual]
RATES = [0, 0, 1000, 2000, 8000, 10000]


def written(over_pi: float, fs: float) -> str:
    """Return a frequency for a statement: in Hz if there is a sample rate, or in rad/sample."""
    return f"{over_pi * fs / 2:g} Hz" if fs else f"${angle(over_pi * pi)}$ rad/sample"


def sampled_at(fs: float) -> str:
    """Return a sentence that gives the sample rate, if there is one."""
    return f" The sample rate is {fs:g} Hz." if fs else ""


class Taps(Kind):
    """The window method for one band. `fs` is 0 to set the problem in rad/sample."""

    band: ClassVar[str]
    origin: ClassVar[str]

    length = Given.integer(3, 25)
    cutoffs_over_pi = Given.list_of(Given.number(0.01, 0.99), 1, 2)
    window = Given.one_of(*FIXED_WINDOWS)
    fs = Given.number(0, 1e9).or_else(0)

    def draw(self, rng: Dice) -> dict:
        return {
            "length": rng.choice([5, 7, 7, 9]),
            "cutoffs_over_pi": [rng.step(0.2, 0.8, 0.05)],
            "window": rng.choice(["bartlett", "hann", "hamming", "hamming", "blackman"]),
            "fs": rng.choice(RATES),
        }

    def check(self) -> None:
        self._designed()

    def _designed(self) -> WindowedFIR:
        cutoffs = np.multiply(self.cutoffs_over_pi, self.fs / 2 or pi)
        return windowed_fir(self.length, cutoffs, self.band, self.window, fs=self.fs or None)

    def statement(self) -> str:
        edges = listing([written(edge, self.fs) for edge in self.cutoffs_over_pi])
        return (
            f"Use the window method to design a causal {BAND_NAMES[self.band]} filter of length "
            f"$N = {self.length}$, with the {WINDOWS[self.window].title} window and "
            f"{'cutoffs' if self.band == 'bandpass' else 'a cutoff'} at {edges}."
            f"{sampled_at(self.fs)} The ideal filter's passband gain is 1; do not rescale the taps "
            "afterwards. Give each sequence in full, from $n = 0$."
        )

    @quantity
    def cutoffs(self) -> np.ndarray:
        return pi * np.array(self.cutoffs_over_pi)

    @quantity
    def offsets(self) -> np.ndarray:
        """Each tap's distance from the centre."""
        return np.arange(self.length) - (self.length - 1) / 2

    @part(Vector(), "the ideal response $h_d[n]$, delayed to the filter's centre", marks=2)
    def ideal(self) -> np.ndarray:
        return ideal_response(self.offsets, self.cutoffs, self.band)

    @part(Vector(), "the window $w[n]$")
    def w(self) -> np.ndarray:
        return window(self.window, self.length)

    @part(Vector(), "the taps $h[n]$")
    def taps(self) -> np.ndarray:
        return self.ideal * self.w + 0.0

    def _centre(self, value: float) -> dict:
        return {"ideal": np.where(self.offsets == 0, value, self.ideal)}

    @mistake("The Fourier-series method")
    def order_for_length(self) -> dict:
        """You have one value too many. The length $N$ is the number of taps, so $n$ runs from 0 to
        $N - 1$. It is a filter of *order* $N$ that has $N + 1$ taps."""
        return {"length": self.length + 1}

    @mistake("The Fourier-series method")
    def sinc_not_centred(self) -> dict:
        r"""Your ideal response is centred on $n = 0$, so you have kept only half of it. Delay it to
        the middle of the filter: write $n - \alpha$ for $n$."""
        return {"offsets": np.arange(self.length)}

    @mistake("The Fourier-series method")
    def delay_half_the_length(self) -> dict:
        """Your ideal response is centred on $N/2$, so it is not symmetric. The centre is midway
        between $n = 0$ and $n = N - 1$."""
        return {"offsets": self.offsets - 0.5}

    @mistake("The Fourier-series method")
    def centre_tap_one(self) -> dict:
        r"""You set the centre tap to 1. It is $\sin x/x$ that tends to 1; this formula has
        $\omega_c$ inside the sine and $\pi$ below it. Take the limit again."""
        return self._centre(1)

    @mistake("The Fourier-series method")
    def centre_tap_zero(self) -> dict:
        """You set the centre tap to 0. The formula reads $0/0$ there, so take its limit."""
        return self._centre(0)

    @mistake("The Fourier-series method")
    def calculator_in_degrees(self) -> dict:
        """Your sines are far too small, as if their angles were in degrees. Set your calculator to
        radians."""
        signs = {"lowpass": [1], "highpass": [-1], "bandpass": [-1, 1]}[self.band]
        shrunk = np.dot(signs, [ideal_response(self.offsets, w) for w in np.radians(self.cutoffs)])
        return {"ideal": np.where(self.offsets == 0, self.ideal, shrunk)}

    @mistake("Ideal responses")
    def sample_rate_as_pi(self) -> dict | None:
        r"""Your cutoff is half what it should be. The sample rate is $2\pi$ rad/sample, so
        $\omega = 2\pi f/f_s$."""
        return {"cutoffs": self.cutoffs / 2} if self.fs else None

    @mistake("The windows")
    def periodic_window(self) -> dict:
        """Your window has $N$ where $N - 1$ belongs. That is the periodic window of spectrum
        analysis. It is not symmetric, so the filter would lose its linear phase."""
        return {"w": window(self.window, self.length + 1)[:-1]}

    @mistake("The windows")
    def hann_and_hamming_swapped(self) -> dict | None:
        """You have mixed up Hann and Hamming. One falls to zero at its ends, and the other stands
        on a small pedestal."""
        other = {"hann": "hamming", "hamming": "hann"}.get(self.window)
        return {"window": other} if other else None

    def hints(self) -> list[str]:
        cutoffs = listing([f"${angle(cutoff)}$" for cutoff in self.cutoffs])
        return [
            f"Start from the ideal response: {self.origin}. Where must its centre be?",
            r"A low-pass with delay $\alpha$ has $\sin[\omega_c(n - \alpha)]/[\pi(n - \alpha)]$, "
            r"with the limit $\omega_c/\pi$ at $n = \alpha$. This window is "
            f"$w[n] = {WINDOWS[self.window].formula}$.",
            rf"Here $\alpha = {number((self.length - 1) / 2)}$, and in rad/sample you need "
            f"{cutoffs}. Work out the first half, and mirror it.",
        ]

    def solution(self) -> Steps:
        return Steps(self._designed().steps)


class LowPass(Taps):
    name, title = "fir-lowpass", "Low-pass taps"
    band, origin = "lowpass", "the inverse DTFT of a gain of 1 up to the cutoff"

    def draw(self, rng: Dice) -> dict:
        return {**super().draw(rng), "length": rng.integer(5, 9)}


class HighPass(Taps):
    name, title = "fir-highpass", "High-pass taps"
    band, origin = "highpass", "a filter that passes everything, minus a low-pass"

    def check(self) -> None:
        if self.length % 2 == 0:
            raise CourseError("A symmetric high-pass filter needs an odd length.")
        super().check()

    @quantity
    def lowpass(self) -> np.ndarray:
        return ideal_response(self.offsets, self.cutoffs)

    @mistake("Ideal responses")
    def impulse_forgotten(self) -> dict:
        r"""You negated the low-pass, which leaves it a low-pass. Subtract it *from* the filter that
        passes everything, $\delta[n - \alpha]$."""
        return {"ideal": -self.lowpass}

    @mistake("Ideal responses")
    def one_minus_every_tap(self) -> dict:
        r"""You subtracted every low-pass tap from 1. It is the frequency response that is
        subtracted from 1; in time, that 1 is a single impulse at $n = \alpha$."""
        return {"ideal": 1 - self.lowpass}

    @mistake("Ideal responses")
    def left_as_lowpass(self) -> dict:
        """That is the ideal low-pass with this cutoff. You need what it leaves out."""
        return {"ideal": self.lowpass}


class BandPass(Taps):
    name, title = "fir-bandpass", "Band-pass taps"
    band, origin = "bandpass", "a wide low-pass minus a narrow one"

    def draw(self, rng: Dice) -> dict:
        low = rng.step(0.15, 0.5, 0.05)
        edges = [low, round(low + rng.step(0.2, 0.4, 0.05), 2)]
        return {**super().draw(rng), "length": rng.choice([7, 9]), "cutoffs_over_pi": edges}

    @mistake("Ideal responses")
    def subtracted_backwards(self) -> dict:
        """Every sign is reversed, so your passband gain is $-1$. Subtract the narrow low-pass from
        the wide one."""
        return {"ideal": -self.ideal}

    @mistake("Ideal responses")
    def cutoffs_subtracted(self) -> dict:
        """You subtracted the cutoffs, which gives a low-pass as wide as the band. Work out a
        low-pass response for each cutoff, and subtract those."""
        return {"ideal": ideal_response(self.offsets, np.diff(self.cutoffs))}

    @mistake("Ideal responses")
    def band_stop_instead(self) -> dict:
        """That is the ideal band-stop filter. It passes just what this one should block."""
        return {"ideal": ideal_response(self.offsets, self.cutoffs, "bandstop")}
