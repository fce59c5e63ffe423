"""Taking hum and hiss out of a recording, marked on what comes out."""

from math import floor, log10, pi
from typing import Any, NamedTuple, cast

import numpy as np

from course._errors import CourseError
from course.dsp import signals
from course.dsp.filters import DigitalFilter, Spec
from course.dsp.iir import design_iir
from course.dsp.steps import Step
from course.marking import Designed, Passes, Symptom, Vector
from course.marking._answer import listing
from course.problems import Dice, Given, Kind, mistake, part, quantity

FS, SAMPLES = 2000, 1000
#: The samples at the start that are not marked, while the filter settles.
SETTLING = 500
LEVEL_DB = 1.0
#: How far the worked design's edges stand from what it must keep and remove, in Hz.
_MARGIN = 15
_AMPLITUDE = 100


class Result(NamedTuple):
    """What came out: each tone's gain in dB, the SNR in dB, and where most of the noise is."""

    gains: np.ndarray
    snr: float
    loudest: float


def measured(y: np.ndarray, tones: list[float]) -> Result:
    """Fit the tones to the settled output, each with any phase; what is left is noise."""
    y = y[SETTLING:]
    turn = 2 * pi / FS * np.outer(np.arange(len(y)), tones)
    waves = np.hstack([np.cos(turn), np.sin(turn)])
    weights = np.linalg.lstsq(waves, y, rcond=None)[0]
    wanted = waves @ weights
    noise = y - wanted
    sizes = np.hypot(*weights.reshape(2, -1)) / _AMPLITUDE
    tiny = np.finfo(float).tiny
    snr = 10 * (log10(wanted @ wanted + tiny) - log10(noise @ noise + tiny))
    frequencies = np.fft.rfftfreq(len(y), 1 / FS)
    power = np.cumsum(abs(np.fft.rfft(noise * np.hanning(len(y)))) ** 2)
    median = frequencies[np.searchsorted(power, power[-1] / 2)]
    return Result(20 * np.log10(sizes + tiny), snr, float(median))


class Rescue(Kind):
    name, title = "studio-rescue", "Rescue a signal"
    invites = ("design_iir", "design_fir", "windowed_fir", "iir", "fir")

    pitches = Given.list_of(Given.number(250, 600), 3, 3)
    mains = Given.one_of(50, 60)
    hiss_from = Given.number(680, 900)
    target_db = Given.number(10, 40)
    noise_seed = Given.integer(0, 10**6).or_else(0)

    def draw(self, rng: Dice) -> dict:
        low = rng.integer(26, 36)
        middle = low + rng.integer(5, 12)
        return {
            "pitches": [10 * low, 10 * middle, 10 * (middle + rng.integer(5, 12))],
            "mains": rng.choice([50, 60]),
            "hiss_from": 20 * rng.integer(34, 40),
            "target_db": rng.choice([30, 35, 40]),
            "noise_seed": rng.integer(0, 999),
        }

    def check(self) -> None:
        if min(np.diff(self.pitches)) < 20:
            raise CourseError("List pitches in rising order, at least 20 Hz apart.")
        if self._fault(self.example):
            raise CourseError("The worked design does not reach target_db. Lower it.")

    def statement(self) -> str:
        return (
            "A sensor sends three steady tones of equal size, but the recording also holds mains "
            "hum, with its harmonics, and hiss. `hw.data`, called with this question's name, "
            f'returns a dictionary: `"x"` is the recording, {SAMPLES} samples long, and `"fs"` is '
            f"its sample rate, {FS} Hz.\n\n"
            "Find the tones in its spectrum. Then design one filter, by any method, that keeps "
            f"each tone's size within {LEVEL_DB:g} dB and brings the signal-to-noise ratio up to "
            f"**{self.target_db:g} dB**.\n\n"
            f"Your filter is run on the recording, and marked on the last {SAMPLES - SETTLING} "
            "samples that come out, so it must have settled by then. The tones may come out with "
            "any phase; everything else counts as noise."
        )

    @quantity
    def recording(self) -> np.ndarray:
        """Whole numbers, as a converter gives them, cut from the middle so that no fade shows."""
        duration = 2 * SAMPLES / FS
        tones = signals.tones(self.pitches, duration, FS, amplitudes=[_AMPLITUDE] * 3).samples
        hum = signals.hum(self.mains, duration, FS).samples
        hiss = signals.hiss(duration, FS, above=self.hiss_from, seed=self.noise_seed).samples
        x = tones + 25 * _AMPLITUDE * (hum + hiss)
        return x[SAMPLES // 2 :][:SAMPLES].round().astype(int)

    def data(self) -> dict:
        return {"x": self.recording, "fs": FS}

    @quantity
    def spec(self) -> Spec:
        passband = self.pitches[0] - _MARGIN, self.pitches[-1] + _MARGIN
        stopband = 3 * self.mains + _MARGIN, self.hiss_from - _MARGIN
        return Spec(passband, stopband, LEVEL_DB / 2, self.target_db + 15, fs=FS)

    @quantity
    def example(self) -> DigitalFilter:
        return self._elliptic(self.spec.passband, self.spec.stopband)

    def _result(self, H: DigitalFilter) -> Result:
        return measured(H.filter(self.recording), self.pitches)

    def _trouble(self, H: DigitalFilter) -> str:
        """Return a word for the first thing that is wrong with a filter; nothing if it will do."""
        if not (H.is_real and H.is_stable):
            return "unusable"
        result = self._result(H)
        if not np.all(abs(result.gains) <= LEVEL_DB):
            return "gain" if np.ptp(result.gains) <= LEVEL_DB and result.gains[0] > -20 else "tones"
        if result.snr >= self.target_db:
            return ""
        if result.loudest < 3 * self.mains + _MARGIN:
            return "hum" if result.loudest < 1.5 * self.mains else "harmonics"
        return "hiss" if result.loudest > self.hiss_from - _MARGIN else "ringing"

    def _fault(self, H: DigitalFilter) -> str | None:
        trouble = self._trouble(H)
        if trouble in ("", "unusable"):
            return trouble and "It must be stable, with real coefficients."
        result = self._result(H)
        if trouble in ("gain", "tones"):
            changes = listing([f"{max(gain, -200):+.1f}" for gain in result.gains])
            return f"From the lowest up, it changes the tones by {changes} dB."
        ringing = " The filter may still be ringing: widen its bands, or shorten it."
        snr = floor(10 * result.snr) / 10
        return (
            f"It keeps the tones, but the signal-to-noise ratio is only {snr:.1f} dB."
            + ringing * (trouble == "ringing")
        )

    @part(Vector(1, "k", tolerance=0.012), "the three tones' frequencies in Hz, from the lowest up")
    def tones(self) -> list[float]:
        return self.pitches

    @part(Designed(), "your filter", marks=4)
    def H(self) -> Passes:
        return Passes(self.example, self._fault)

    def _showing(self, trouble: str, example: DigitalFilter) -> dict:
        return {"H": Symptom(example, lambda H: self._trouble(H) == trouble)}

    def _elliptic(self, passband: Any, stopband: Any) -> DigitalFilter:
        spec = Spec(passband, stopband, self.spec.ripple_db, self.spec.attenuation_db, fs=FS)
        return cast(DigitalFilter, design_iir(spec, "elliptic").digital)

    @mistake("Reading the spectrum")
    def hum_taken_for_the_signal(self) -> dict:
        """Those are the tallest peaks, but look at their spacing. They are multiples of one mains
        frequency, and they differ in size."""
        return {"tones": [self.mains, 2 * self.mains, 3 * self.mains]}

    @mistake("Reading the spectrum")
    def bins_for_hertz(self) -> dict:
        """Those are the numbers of the FFT's bins. With $N$ samples, bin $k$ is at $k f_s/N$ Hz."""
        return {"tones": np.multiply(self.pitches, SAMPLES / FS)}

    @mistake("Writing the specification")
    def hum_left_in(self) -> dict:
        """Most of the noise that is left is at the mains frequency. The hum is stronger than the
        tones, so the stopband below them needs more attenuation than the ratio asked for."""
        return self._showing("hum", self._elliptic(self.spec.passband[1], self.spec.stopband[1]))

    @mistake("Reading the spectrum")
    def harmonics_overlooked(self) -> dict:
        """Most of the noise that is left is the hum's harmonics. The lower stopband must reach
        past the highest of them, and be deep enough there."""
        passband = 1.9 * self.mains, self.spec.passband[1]
        stopband = 1.1 * self.mains, self.spec.stopband[1]
        return self._showing("harmonics", self._elliptic(passband, stopband))

    @mistake("Writing the specification")
    def hiss_left_in(self) -> dict:
        """Most of the noise that is left is hiss. You need a stopband above the tones, which
        starts before the hiss does and is deep enough all the way up."""
        return self._showing("hiss", self._elliptic(self.spec.passband[0], self.spec.stopband[0]))

    @mistake("Writing the specification")
    def tone_outside_the_passband(self) -> dict:
        """Your filter changes a tone's size. The passband must cover all three, with room to
        spare and less ripple than is allowed. A cutoff is already 3 or 6 dB down."""
        passband = self.spec.passband[0], self.pitches[1]
        stopband = self.spec.stopband[0], self.pitches[2]
        return self._showing("tones", self._elliptic(passband, stopband))

    @mistake("Checking a design")
    def passband_gain_not_one(self) -> dict:
        """Your filter scales all three tones alike. Make its passband gain 1."""
        return self._showing("gain", self.example * DigitalFilter([2]))

    def hints(self) -> list[str]:
        return [
            "Look before you design. Which peaks are multiples of 50 or 60 Hz, and where does the "
            "floor rise?",
            "`f, size = course.dsp.signals.spectrum(x, fs)` gives the spectrum. Put a passband "
            "round the tones, and a stopband over each kind of noise.",
            f"The ratio starts at {measured(self.recording, self.pitches).snr:.0f} dB, so the "
            "stopbands must make up the difference, with some to spare. Write "
            "`course.Spec((low, high), (below, above), ripple_db, attenuation_db, fs=fs)`.",
        ]

    def solution(self) -> list[Step]:
        before, after = measured(self.recording, self.pitches), self._result(self.example)
        spec = self.spec
        pairs = ", ".join(f"({low:g}, {high:g})" for low, high in (spec.passband, spec.stopband))
        return [
            Step(
                f"Plot the spectrum. The peaks at {self.mains}, {2 * self.mains} and "
                f"{3 * self.mains} Hz are the hum, and the floor rises at {self.hiss_from:g} Hz. "
                f"Between them stand the tones, at {listing([f'{f:g}' for f in self.pitches])} Hz."
            ),
            Step(
                f"The ratio starts at ${before.snr:.1f}$ dB, so the noise must fall by "
                f"${self.target_db - before.snr:.1f}$ dB. Allow a little more, leave {_MARGIN} Hz "
                "beside each edge, and spend only half of the ripple allowed: "
                f"`spec = course.Spec({pairs}, {spec.ripple_db:g}, {spec.attenuation_db:g}, "
                f"fs={FS})`."
            ),
            Step(
                "Phase does not matter here, so take the cheapest: `course.design_iir(spec, "
                f'"elliptic").digital` has {self.example.order} poles. Any other method that meets '
                "the specification, and settles in time, would do."
            ),
            Step(
                "Check the result, not just the design. Filter the recording, and measure the "
                "second half.",
                worked=r"\text{tones: }"
                + r",\ ".join(f"{gain:.2f}" for gain in after.gains)
                + rf"\ \text{{dB}}, \qquad \text{{SNR}} = {after.snr:.1f}\ \text{{dB}}",
            ),
        ]
