"""Lesson 11's formulas and numbers, against SciPy and the definitions."""

from math import ceil, log, log10, pi, sqrt, tan

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, signal

import course
from course.dsp import comparison, signals
from tests.lessons.lesson import Lesson

lesson = Lesson("11_design_studio")
FS, PASS, STOP = 8000, (350, 1650), (180, 2500)
SPEC = course.Spec(PASS, STOP, 1, 40, fs=FS)
MELODY, HUM, HISS = (make().samples for make in (signals.melody, signals.hum, signals.hiss))


def db(x):
    return 10 * log10(np.mean(x**2))


def scipy_design(family, stop=STOP, attenuation=40):
    return signal.iirdesign(PASS, stop, 1, attenuation, ftype=family, output="sos", fs=FS)


def meets(response, stop=STOP, attenuation=40):
    f = np.linspace(0, FS / 2, 8001)
    gain = np.abs(response(f))
    passed, stopped = gain[(f >= 350) & (f <= 1650)], gain[(f <= stop[0]) | (f >= stop[1])]
    return np.abs(passed - 1).max() <= 1 - 10**-0.05 and stopped.max() <= 10 ** (-attenuation / 20)


def kaiser(length):
    window = ("kaiser", signal.kaiser_beta(40))
    return signal.firwin(length, [265, 2075], window=window, pass_zero=False, scale=False, fs=FS)


def test_the_spectrum():
    amplitude = 2 * np.abs(np.fft.rfft(HUM))[50 * 3] / len(HUM)
    lesson.quotes("tallest line is at @ dB", 20 * log10(0.15))
    lesson.quotes("$10^{-16.5/20} = @$", amplitude)
    lesson.quotes("is only @ dB weaker", db(HUM) - db(HISS))
    found = signals.spectrum(signals.noisy_melody())
    shelf = np.median(found.db[found.frequencies > 2550])
    lesson.quotes("shelf is about @0 dB below", (found.db.max() - shelf) / 10)
    assert lesson.check("level")["answer"] == approx(10 ** (-14 / 20) / 10 ** (-40 / 20), rel=1e-3)


def test_the_attenuation_that_is_needed():
    before = db(MELODY) - db(HUM + HISS)
    lesson.quotes("has an SNR of @ dB", before)
    lesson.quotes(r"35 + @ + 1 = @$ dB", -before, 35 - before + 1)
    lesson.says(r"\mathrm{SNR}_\text{out} \ge \mathrm{SNR}_\text{in} - A_p + A_s")
    for family in ("butter", "cheby2", "ellip"):
        kept, left = (signal.sosfilt(scipy_design(family), x) for x in (MELODY, HUM + HISS))
        assert db(kept) - db(left) >= before - 1 + 40
    assert -10 - 2 + lesson.check("attenuation")["answer"] == 30


def test_the_estimate_of_the_length():
    width = 2 * pi * 170 / FS
    lesson.quotes(r"170/8000 = @$", width)
    lesson.quotes(r"\Delta\omega} + 1 = @ .", (40 - 7.95) / (2.285 * width) + 1)
    L = signal.kaiserord(40, width / pi)[0]
    lesson.quotes("about @ taps, @ multipliers", L, ceil(L / 2))
    lesson.quotes("= @$ samples, or @ ms", (L - 1) / 2, (L - 1) / 16)
    lesson.says("107 taps miss the specification; it takes 109")
    met = [meets(lambda f, n=n: signal.freqz(kaiser(n), 1, f, fs=FS)[1]) for n in (107, 108, 109)]
    assert met == [False, False, True]
    doubled = signal.kaiserord(40, width / pi / 2)[0] / 2 * 2 * FS / 1e6
    assert lesson.check("rate")["answer"] == approx(doubled, rel=0.05)


def test_the_comparison():
    orders = [2 * len(scipy_design(family)) for family in ("butter", "cheby1", "cheby2", "ellip")]
    lesson.quotes("and needs @ poles", orders[0])
    lesson.quotes("in one band, and needs @.", orders[1])
    assert orders[1] == orders[2]
    lesson.quotes("in both, and needs @.", orders[3])
    lesson.quotes("needs @ multipliers, to the elliptic filter's @.", ceil(109 / 2), 3 * 4 + 1)
    verdicts = [row[-1] for row in comparison.compare(SPEC).rows]
    assert [v.startswith("Missed by 0.0000") for v in verdicts[4:6]] == [True, True]


@pytest.mark.parametrize(
    ("method", "words"), [("elliptic", "frequencies for @ ms"), ("chebyshev2", "more than @ ms")]
)
def test_the_delays_are_the_slope_of_the_phase(method, words):
    f = np.linspace(*PASS, 20001)
    _, response = signal.sosfreqz(comparison.candidate(SPEC, method).digital.sos, f, fs=FS)
    lesson.quotes(words, 1000 * (-np.gradient(np.unwrap(np.angle(response)), 2 * pi * f)).max())


def test_the_prediction():
    orders = []
    for stop, attenuation in [(STOP, 40), (STOP, 60), ((265, 2500), 40), ((180, 2080), 40)]:
        taps = course.design_fir(course.Spec(PASS, stop, 1, attenuation, fs=FS), "kaiser").digital.b
        assert meets(lambda f, b=taps: signal.freqz(b, 1, f, fs=FS)[1], stop, attenuation)
        orders.append(len(taps) - 1)
    lesson.quotes("From @, the extra 20 dB takes the order to @.", *orders[:2])
    lesson.quotes("doubles it, to @.", orders[2])
    assert orders[3] == orders[0]
    for harder in (scipy_design("ellip", attenuation=60), scipy_design("ellip", (265, 2500))):
        lesson.quotes("goes only from 8 to @ for", 2 * len(harder))


def test_the_budget_s_rule_beside_the_table_s_count():
    sos = signal.ellip(4, 1, 40, [350, 1650], "bandpass", fs=FS, output="sos")
    free = np.isclose(sos[:, 2], sos[:, 0]).sum()
    lesson.quotes("filter that is @. The table says @,", 4 * len(sos) + 1, 4 * len(sos) + 1 - free)


def test_the_whistle_can_be_removed_within_the_budget():
    lesson.says("band-stop filter of at most 10 multipliers")
    made = comparison.candidate(course.Spec((1020, 1140), (1060, 1100), 1, 40, fs=FS), "elliptic")
    assert made.cost.multipliers <= 10
    assert db(made.digital.filter(MELODY)) > db(MELODY) - 1


def test_the_faulty_solution():
    epsilon, lam, wp, ws = sqrt(10**0.1 - 1), sqrt(10**4 - 1), 0.4 * pi, 0.625 * pi
    lesson.quotes(r"$\varepsilon = @$ and $\lambda = @$", epsilon, lam)
    lesson.quotes(r"$\Omega_p = @$ and $\Omega_s = @$", wp, ws)
    lesson.quotes(r"= @$, so $N = @$", log(lam / epsilon) / log(ws / wp), 12)
    cutoff = wp / epsilon ** (1 / 12)
    lesson.quotes(r"\varepsilon^{1/N} = @$", cutoff)
    zpk = signal.bilinear_zpk(*signal.butter(12, cutoff, analog=True, output="zpk"), fs=1)

    def loss(f):
        return -20 * log10(abs(signal.freqz_zpk(*zpk, [f], fs=FS)[1][0]))

    edge = optimize.brentq(lambda f: loss(f) - 1, 1000, 1600)
    lesson.quotes("loses @ dB at 1600 Hz, and its 1 dB point is at @ Hz", loss(1600), edge)
    order = signal.buttord(1600, 2500, 1, 40, fs=FS)[0]
    lesson.quotes("gives @ and @. Then $N = @$", 2 * tan(wp / 2), 2 * tan(ws / 2), order)


def test_phase_distortion_counts_as_noise():
    sos = comparison.candidate(SPEC, "elliptic").digital.sos
    noisy, clean = (signal.sosfilt(sos, x) for x in (MELODY + HUM + HISS, MELODY))
    lesson.quotes("waveform match is only @ dB", signals.snr(MELODY, noisy))
    lesson.quotes("still scores @ dB", signals.snr(MELODY, clean))
    assert signals.snr(MELODY, signal.sosfiltfilt(sos, MELODY)) > 20
    assert "group delay varies" in lesson.right_choice("measure")


def test_a_margin_lets_the_cascade_survive_rounding():
    lesson.says("With 0.8 dB and 42 dB the order is still 8")
    H = course.design_iir(course.Spec(PASS, STOP, 0.8, 42, fs=FS), "elliptic").digital
    assert H.order == 2 * signal.ellipord(PASS, STOP, 0.8, 42, fs=FS)[0] == 8
    cascade, direct = (course.realize(H, s, bits=12).digital for s in ("cascade", "direct2"))
    assert meets(lambda f: signal.sosfreqz(cascade.sos, f, fs=FS)[1])
    assert not meets(lambda f: signal.freqz(direct.b, direct.a, f, fs=FS)[1])


def test_coefficients_belong_to_one_sample_rate():
    moved = lesson.check("export")["answer"]
    assert signal.butter(4, moved, fs=48000)[1] == approx(signal.butter(4, 350, fs=FS)[1])
