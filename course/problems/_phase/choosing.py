"""From a job to the types that can do it, and to a length."""

from math import floor

from course._errors import CourseError
from course.dsp.fir import types_for
from course.dsp.fir._types import TYPES
from course.dsp.steps import Step
from course.dsp.steps._latex import number
from course.marking import Choice, Choices, Either, Integer
from course.marking._answer import listing
from course.problems import Dice, Given, Kind, mistake, part, quantity
from course.problems._phase.taps import III_FOR_IV

#: For each job: its description, and the points among z = 1 and z = -1 where it needs some gain.
_JOBS = {
    "lowpass": ("a low-pass filter that smooths a sensor's readings", (1,)),
    "highpass": ("a high-pass filter that removes drift, and passes all above it", (-1,)),
    "bandpass": ("a band-pass filter that picks one channel from the middle of the band", ()),
    "bandstop": ("a band-stop filter that removes a whistle, and passes all else", (1, -1)),
    "differentiator": (
        r"a differentiator whose gain rises in proportion to $\omega$ all the way to $\pi$",
        (-1,),
    ),
    "hilbert": (
        r"a Hilbert transformer that turns the phase by $90^\circ$ from $0.1\pi$ to $0.9\pi$",
        (),
    ),
}
_QUADRATURE = ("differentiator", "hilbert")
_DELAYS = {
    "whole": "a whole number of samples, so that the output can be lined up with the input",
    "half": "a whole number of samples and a half, to match a converter in another channel",
}


def _numerals(types: list[int]) -> str:
    return f"type{'s' * (len(types) > 1)} " + listing([TYPES[t].numeral for t in types])


class ChooseType(Kind):
    name, title = "linear-phase-choose", "Choose a type for a job"

    job = Given.one_of(*_JOBS)
    delay = Given.one_of(*_DELAYS)
    fs = Given.number(1, 1e9)
    limit_ms = Given.number(1e-6, 1e6)

    def draw(self, rng: Dice) -> dict:
        return {
            "job": rng.choice([*_JOBS, "highpass"]),
            "delay": rng.choice(_DELAYS),
            "fs": rng.choice([5000, 8000, 11025, 16000, 22050, 44100]),
            "limit_ms": rng.choice([1, 1.5, 2, 2.5, 3, 4]),
        }

    def check(self) -> None:
        if not self.suitable:
            raise CourseError(f"No type does that job with a {self.delay}-sample delay.")
        if self.limit < 2:
            raise CourseError("Raise limit_ms to two samples or more.")

    def statement(self) -> str:
        return (
            f"You need a linear-phase FIR filter, at a sample rate of {self.fs:g} Hz, to serve as "
            f"{_JOBS[self.job][0]}. Which of the four types could do that?\n\n"
            f"Its delay must also be {_DELAYS[self.delay]}, and no more than {self.limit_ms:g} ms. "
            "Choose a type, and find the greatest length that it may have."
        )

    @quantity
    def limit(self) -> float:
        """The longest delay allowed, in samples."""
        return round(self.limit_ms * self.fs / 1000, 9)

    @quantity
    def most_taps(self) -> int:
        return floor(2 * self.limit + 1)

    @part(Choices([1, 2, 3, 4]), "the types that could do the job, whatever their delay", marks=2)
    def types(self) -> list[int]:
        needed = set(_JOBS[self.job][1])
        return [t for t in types_for(self.job) if needed.isdisjoint(TYPES[t].forced_zeros)]

    @quantity
    def suitable(self) -> list[int]:
        return [t for t in self.types if TYPES[t].odd_length == (self.delay == "whole")]

    @part(Choice([1, 2, 3, 4]), "a type that also gives that delay")
    def type(self) -> Either:
        return Either(*self.suitable)

    @part(Integer(), "the greatest length $N$")
    def length(self) -> int:
        return self.most_taps - (self.most_taps % 2 != TYPES[self.type].odd_length)

    @mistake("Forced zeros")
    def even_length_symmetric_highpass(self) -> dict | None:
        r"""You allowed a symmetric filter of even length. Its taps cancel in pairs at $z = -1$, so
        its gain at $\omega = \pi$ is zero, and this job needs gain there."""
        if self.job not in ("highpass", "bandstop"):
            return None
        return {"types": Either([1, 2], [2, *self.types])}

    @mistake("Forced zeros")
    def antisymmetric_passes_dc(self) -> dict | None:
        """You allowed antisymmetric taps. They add up to zero, so they block DC, and this job
        needs gain there."""
        if 1 not in _JOBS[self.job][1]:
            return None
        return {"types": Either(*([*self.types, *extra] for extra in ([4], [3], [3, 4])))}

    @mistake("The four types")
    def types_iii_and_iv_swapped(self) -> dict | None:
        """You have the two antisymmetric types the wrong way round. Check which has the odd
        length, and where each is forced to zero."""
        swapped = [III_FOR_IV[t] for t in self.types]
        return {"types": swapped, "type": III_FOR_IV[self.type], "length": self.length}

    @mistake("Choosing a type")
    def quarter_turn_overlooked(self) -> dict | None:
        r"""You allowed symmetric taps. This job turns the phase by $90^\circ$ as well as delaying
        it, and a real amplitude times a delay cannot do that."""
        if self.job not in _QUADRATURE:
            return None
        return {"types": Either([1, *self.types], [1, 2, *self.types], [1, 2])}

    @mistake("Choosing a type")
    def antisymmetric_overlooked(self) -> dict | None:
        """You considered only symmetric taps. This job asks only for a certain magnitude, so test
        the forced zeros of all four types against it."""
        symmetric = [t for t in self.types if t <= 2]
        return {"types": symmetric} if set(symmetric) & set(self.suitable) else None

    @mistake("The four types")
    def delay_half_the_length(self) -> dict:
        """You took the delay as $N/2$. It is $(N - 1)/2$, which leaves room for more taps."""
        return {"most_taps": self.most_taps - 1}

    @mistake("The four types")
    def wrong_parity(self) -> dict:
        """That length keeps within the limit, but your type cannot have it. Is the type's length
        odd or even?"""
        return {"length": self.most_taps}

    def hints(self) -> list[str]:
        return [
            r"What gain does the job need at $\omega = 0$ and at $\omega = \pi$? Does it need the "
            r"phase turned by $90^\circ$?",
            "Rule out each type that is forced to zero where you need gain. The delay is "
            "$(N - 1)/2$, so its being whole or not says whether $N$ is odd or even.",
            f"The limit is ${number(self.limit)}$ samples. Solve "
            rf"$(N - 1)/2 \le {number(self.limit)}$ for $N$.",
        ]

    def solution(self) -> list[Step]:
        ends = [{1: "at DC ($z = 1$)", -1: r"at $\pi$ ($z = -1$)"}[z] for z in _JOBS[self.job][1]]
        needs = f"needs gain {listing(ends)}" if ends else r"needs no gain at DC or at $\pi$"
        if self.job in _QUADRATURE:
            needs += r", and a turn of $90^\circ$, which only antisymmetric taps give"
        parity = "odd" if self.delay == "whole" else "even"
        return [
            Step(
                "Type I has no forced zero. Type II has one at $z = -1$, type IV at $z = 1$, and "
                f"type III at both. This job {needs}. That leaves **{_numerals(self.types)}**."
            ),
            Step(
                f"The delay must be a {'whole number' if parity == 'odd' else 'half-integer'}, so "
                f"the length is {parity}. That leaves **{_numerals(self.suitable)}**.",
                r"\alpha = \frac{N - 1}{2}",
            ),
            Step(
                f"Turn the limit into samples, and take the greatest {parity} length within it.",
                worked=rf"\alpha \le {number(self.limit_ms / 1000)} \times {number(self.fs)} = "
                rf"{number(self.limit)}, \qquad N \le {number(2 * self.limit + 1)} "
                rf"\quad\Rightarrow\quad N = {self.length}",
            ),
        ]
