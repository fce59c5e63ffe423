"""Finding the one wrong step in a worked design."""

from collections.abc import Iterator
from itertools import islice

from course._errors import CourseError
from course.dsp.filters import Spec
from course.dsp.fir._search import needed_db
from course.dsp.steps import Step, Steps
from course.dsp.steps._latex import number
from course.marking import Choice, Number, Symptom
from course.problems import Dice, Given, Kind, mistake, part, quantity
from course.problems._fir.design import first_to_reach, table
from course.problems._studio.scripts import FIR_SLIPS, IIR_SLIPS, Line, fir_script, iir_script

_SLIPS = IIR_SLIPS | FIR_SLIPS
_STEPS = 8
_ORDER_STEP = 4


class WrongStep(Kind):
    name, title = "studio-wrong-step", "Find the wrong step"

    slip = Given.one_of(*_SLIPS)
    passband = Given.number(1e-3, 1e9)
    stopband = Given.number(1e-3, 1e9)
    ripple_db = Given.number(0.1, 3)
    attenuation_db = Given.number(5, 74)
    fs = Given.number(1e-2, 1e10)

    def draw(self, rng: Dice) -> dict:
        # Only about one IIR draw in three comes to an order of 2.
        slip = rng.choice([*FIR_SLIPS, *[*IIR_SLIPS] * 3])
        fs = rng.choice([2000, 4000, 8000, 10000, 16000])
        low = rng.integer(5, 12)
        if slip in FIR_SLIPS:
            high, losses = low + rng.integer(4, 9), [30, 35, 40, 50, 60]
        else:
            high, losses = round(low * rng.step(2, 4, 0.25)), [10, 12, 15, 18, 20, 25, 30]
        return {
            "slip": slip,
            "passband": fs * low // 100,
            "stopband": fs * high // 100,
            "ripple_db": rng.choice([0.5, 1, 1.5]),
            "attenuation_db": rng.choice(losses),
            "fs": fs,
        }

    def check(self) -> None:
        if self.spec.band != "lowpass":
            raise CourseError("This is a low-pass filter: put stopband above passband.")
        if self.slip in IIR_SLIPS and self.script[_ORDER_STEP - 1].value != 2:
            raise CourseError("The working, with its slip, must come to an order of 2.")
        if self.slip in FIR_SLIPS and needed_db(self.spec) > self.attenuation_db:
            raise CourseError("The stopband must be the tighter demand. Raise ripple_db.")
        if self.slip == "side-lobe-as-attenuation" and not first_to_reach(
            self.attenuation_db, "side_lobe_db"
        ):
            raise CourseError("No side lobe is that low. Lower attenuation_db.")
        if abs(self.written.value - self.mended.value) < 0.01 * abs(self.mended.value):
            raise CourseError("With these numbers the slip makes almost no difference.")

    def statement(self) -> str:
        iir = self.slip in IIR_SLIPS
        method = (
            "a Butterworth low-pass filter by the bilinear transform, with $T = 1$"
            if iir
            else "a low-pass FIR filter of odd length, from the table of windows"
        )
        task = (
            f"A student was asked to design {method}. At a sample rate of {self.fs:g} Hz, it may "
            f"lose at most {self.ripple_db:g} dB up to {self.passband:g} Hz, and must lose at "
            f"least {self.attenuation_db:g} dB from {self.stopband:g} Hz. Exactly one step "
            "below is wrong; each of the others follows correctly from those before it. Find that "
            "step, and put it right."
        )
        working = Steps(Step(line.sentence, worked=line.latex) for line in self.script)
        return "\n\n".join([task, *[table()] * (not iir), working.markdown()])

    @quantity
    def spec(self) -> Spec:
        return Spec(self.passband, self.stopband, self.ripple_db, self.attenuation_db, fs=self.fs)

    def _lines(self, slip: str) -> Iterator[Line]:
        return (iir_script if self.slip in IIR_SLIPS else fir_script)(self.spec, slip)

    @quantity
    def script(self) -> list[Line]:
        return list(self._lines(self.slip))

    @quantity
    def place(self) -> int:
        return _SLIPS[self.slip].step

    @quantity
    def written(self) -> Line:
        return self.script[self.place - 1]

    @quantity
    def mended(self) -> Line:
        return next(islice(self._lines(""), self.place - 1, None))

    @part(Choice(range(1, _STEPS + 1)), "the number of the wrong step")
    def step(self) -> int:
        return self.place

    @part(Number(tolerance=0.003), "what that step should have in its box", marks=2)
    def value(self) -> float:
        return self.mended.value

    @mistake("Checking a design")
    def consequence_blamed(self) -> dict | None:
        """That step follows correctly from the numbers above it. If its result looks wrong, the
        cause lies further up."""
        place = self.place
        return {"step": Symptom(place + 1, lambda step: step > place)} if place < _STEPS else None

    @mistake("Checking a design")
    def sound_step_blamed(self) -> dict | None:
        """That step is sound. Work it yourself from the specification, and you will reach the
        same number."""
        place = self.place
        return {"step": Symptom(place - 1, lambda step: step < place)} if place > 1 else None

    @mistake("Checking a design")
    def slip_repeated(self) -> dict:
        """That is what the student wrote. Do not just repeat their arithmetic: ask whether the
        formula is the right one, and work the step afresh."""
        return {"value": self.written.value}

    def hints(self) -> list[str]:
        half = "first" if self.place <= _STEPS // 2 else "last"
        return [
            "Cover the working. At each step, write your own formula before you look at theirs.",
            "Go through the usual slips: a factor of 2, degrees for radians, the wrong logarithm "
            "or column, rounding the wrong way, a sign.",
            f"The slip is in one of the {half} {_STEPS // 2} steps.",
        ]

    def solution(self) -> list[Step]:
        later = " The later steps inherit the error, so they must be worked again."
        return [
            Step(
                "Work each step yourself, and compare. The first to differ is the student's "
                f"**step {self.place}**. {_SLIPS[self.slip].cause} They wrote:",
                worked=self.written.latex,
            ),
            Step(
                f"The box should hold ${number(self.value)}$.{later * (self.place < _STEPS)}",
                worked=self.mended.latex,
            ),
        ]
