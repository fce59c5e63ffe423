"""The tour's numbers, against SciPy."""

from math import pi

import numpy as np
from pytest import approx
from scipy import signal

import course
from course import labs
from course.dsp import signals
from tests.lessons.lesson import ROOT, Lesson

lesson = Lesson("00_start_here")


def gains(cutoff, frequencies):
    sections = signal.butter(8, cutoff, fs=8000, output="sos")
    return abs(signal.sosfreqz(sections, frequencies, fs=8000)[1])


def test_the_melody_and_the_hiss_lie_where_the_lesson_says():
    lesson.says("below 1600 Hz and its hiss above 2500 Hz")
    for sound, low, high in [(signals.melody(), 0, 1600), (signals.hiss(), 2500, 4000)]:
        f, power = signal.periodogram(sound.samples, 8000)
        assert power[(low <= f) & (f <= high)].sum() > 0.999 * power.sum()


def test_the_cutoffs_that_earn_both_ticks():
    cutoffs = range(300, 3801, 50)
    good = [c for c in cutoffs if gains(c, [1568.0])[0] >= 0.9 and gains(c, [2500.0])[0] <= 0.02]
    lesson.quotes("from @ to @ Hz on this slider", good[0], good[-1])
    lesson.quotes("still passes @%", 100 * gains(2500, [2500.0])[0])
    lab = labs.tour()
    for cutoff in (good[0] - 50, good[0], good[-1], good[-1] + 50):
        ticks = [line[0] for line in lab.set(cutoff=cutoff).readouts]
        assert (ticks == ["✓", "✓"]) == (cutoff in good)


def test_the_quick_check_is_the_sampled_tone():
    n = np.arange(20)
    omega = lesson.check("frequency")["answer"]
    assert np.cos(omega * n) == approx(np.cos(2 * pi * 1000 * n / 8000))


def test_the_order_of_a_band_design_and_of_its_filter():
    lesson.says("The finished *filter* has twice as many poles, and its own `order` counts")
    design = course.design_iir(course.Spec((40, 90), (15, 200), 1, 20, analog=True))
    order = signal.buttord((40, 90), (15, 200), 1, 20, analog=True)[0]
    assert (design.order, design.analog.order) == (order, 2 * order)


def test_the_map_links_every_lesson_and_its_exercises():
    for path in sorted((ROOT / "lessons").glob("*.md"))[1:]:
        title = path.read_text(encoding="utf-8").splitlines()[0].removeprefix("# ")
        lesson.says(f"[{title}]({path.stem}.ipynb)")
        lesson.says(f"](../exercises/{path.stem}.ipynb)")
