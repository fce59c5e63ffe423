"""Lesson 9's formulas and numbers, against SciPy and the defining integrals."""

from math import ceil, factorial, log10, pi

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, signal, special

import course
from tests.lessons.lesson import Lesson

lesson = Lesson("09_fir_windows")
W = np.linspace(0.05, 3.1, 40)
FIXED = ["boxcar", "bartlett", "hann", "hamming", "blackman"]


def taps(N, cutoff, window="boxcar", band="lowpass"):
    """Cutoffs here, and the edges below, are in multiples of π."""
    return signal.firwin(N, cutoff, window=window, pass_zero=band, scale=False)


def amplitude(h, w):
    return np.cos(np.outer(w, np.arange(len(h)) - (len(h) - 1) / 2)) @ h


def loss(h, low, high=1):
    return -20 * log10(np.abs(amplitude(h, np.linspace(low * pi, high * pi, 3001))).max())


def meets(h, passband, stopband, ripple, attenuation):
    error = np.abs(amplitude(h, np.linspace(0, passband * pi, 1001)) - 1).max()
    return error <= 1 - 10 ** (-ripple / 20) and loss(h, stopband) >= attenuation


def shortest(window, *spec, cutoff=None):
    middle = cutoff or (spec[0] + spec[1]) / 2
    return next(N for N in range(11, 120) if meets(taps(N, middle, window), *spec))


def coefficient(bands, m):
    """The inverse transform of a gain of 1 on `bands` and on their mirror images."""
    return sum(integrate.quad(lambda w: np.cos(w * m), *band)[0] for band in bands) / pi


def overshoot(N):
    return 100 * (amplitude(taps(N, 0.5), pi / 2 - np.linspace(0, 4 * pi / N, 2001)).max() - 1)


def levels(window, N):
    """The side lobe and the attenuation, both read beyond the main lobe."""
    w = np.linspace(0, pi, 4001)
    kernel = np.abs(amplitude(signal.get_window(window, N, fftbins=False), w))
    null = np.argmax(np.diff(kernel) > 0)
    A = amplitude(taps(N, 0.5, window), w)
    ripple = max(np.abs(A[2000 + null :]).max(), -A.min())
    return 20 * log10(kernel[0] / kernel[null:].max()), -20 * log10(ripple)


@pytest.mark.parametrize("m", [-3, -0.5, 1, 2.5])
def test_the_ideal_low_pass_response(m):
    lesson.says(r"h_d[n] = \frac{\sin[\omega_c(n - \alpha)]}{\pi(n - \alpha)}")
    assert coefficient([(0, 1.1)], m) == approx(np.sin(1.1 * m) / (pi * m))


LOW, HIGH = 0.7, 1.9
WIDTH = r"\dfrac{\omega_{c2} - \omega_{c1}}{\pi}"


@pytest.mark.parametrize(
    ("row", "bands", "top", "centre"),
    [
        (r"| $\dfrac{\sin\omega_c m}{\pi m}$ | $\dfrac{\omega_c}{\pi}$",
         [(0, LOW)], lambda m: np.sin(LOW * m), LOW / pi),
        (r"$-\dfrac{\sin\omega_c m}{\pi m}$ | $1 - \dfrac{\omega_c}{\pi}$",
         [(LOW, pi)], lambda m: -np.sin(LOW * m), 1 - LOW / pi),
        (rf"$\dfrac{{\sin\omega_{{c2}}m - \sin\omega_{{c1}}m}}{{\pi m}}$ | ${WIDTH}$",
         [(LOW, HIGH)], lambda m: np.sin(HIGH * m) - np.sin(LOW * m), (HIGH - LOW) / pi),
        (rf"$\dfrac{{\sin\omega_{{c1}}m - \sin\omega_{{c2}}m}}{{\pi m}}$ | $1 - {WIDTH}$",
         [(0, LOW), (HIGH, pi)], lambda m: np.sin(LOW * m) - np.sin(HIGH * m),
         1 - (HIGH - LOW) / pi),
    ],
    ids=["lowpass", "highpass", "bandpass", "bandstop"],
)  # fmt: skip
def test_the_table_of_ideal_responses(row, bands, top, centre):
    lesson.says(row)
    assert coefficient(bands, 0) == approx(centre)
    for m in (-2, 1, 5):
        assert coefficient(bands, m) == approx(top(m) / (pi * m))


def test_the_squared_error_is_that_of_the_lost_taps():
    h = taps(11, 0.5)
    error = sum(
        integrate.quad(lambda w, D=D: (D - amplitude(h, [w])[0]) ** 2, low, low + pi / 2)[0]
        for D, low in ((1, 0), (0, pi / 2))
    )
    lost = np.arange(7, 2_000_001, 2)
    assert error / pi == approx(2 * np.sum((pi * lost) ** -2.0), rel=1e-4)


def test_the_gibbs_overshoot():
    lesson.quotes("overshoots by @%. Keep a hundred times as many", overshoot(21))
    lesson.quotes("still overshoots by @%", overshoot(2101))
    lesson.quotes("With 21 taps the amplitude overshoots by @%", overshoot(21))
    lesson.quotes("It is @%.", overshoot(201))
    lesson.quotes(r"$-20\log_{10} @ = @$ dB", overshoot(2101) / 100, levels("boxcar", 201)[1])
    area = special.sici(pi)[0]
    lesson.quotes(r"$0.5 + @/\pi = @$, at $x = 2\pi/N$", area, 1 + overshoot(2101) / 100)
    x = np.linspace(0, 0.05, 30)
    approximation = 0.5 + special.sici(401 * x / 2)[0] / pi
    assert amplitude(taps(401, 0.5), pi / 2 - x) == approx(approximation, abs=0.002)


@pytest.mark.parametrize("N", [12, 21])
def test_cutting_is_a_convolution_with_the_dirichlet_kernel(N):
    lesson.says(r"= \frac{\sin(N\omega/2)}{\sin(\omega/2)}")
    assert amplitude(np.ones(N), W) == approx(np.sin(N * W / 2) / np.sin(W / 2))
    lesson.says(r"\frac{1}{2\pi}\int_{-\omega_c}^{\omega_c} W(\omega - \nu)\,d\nu")
    window = signal.windows.hamming(N)
    area = integrate.quad_vec(lambda v: amplitude(window, W - v), -0.3 * pi, 0.3 * pi)[0]
    assert area / (2 * pi) == approx(amplitude(taps(N, 0.3, "hamming"), W), abs=1e-9)


def test_the_peak_and_the_half_way_point():
    w = np.linspace(0, pi, 1001)
    lesson.quotes(r"largest near $@\pi$", w[amplitude(taps(21, 0.5), w).argmax()] / pi)
    for window in FIXED:
        assert amplitude(taps(61, 0.3, window), [0.3 * pi]) == approx(0.5, abs=0.01)


def test_the_window_formulas():
    N = 12
    n = np.arange(N)
    c1, c2 = np.cos(2 * pi * n / (N - 1)), np.cos(4 * pi * n / (N - 1))
    for name, words, values in [
        ("bartlett", r"1 - \left\lvert\frac{2n}{N-1} - 1\right\rvert",
         1 - abs(2 * n / (N - 1) - 1)),
        ("hann", r"0.5 - 0.5\cos\frac{2\pi n}{N-1}", 0.5 - 0.5 * c1),
        ("hamming", r"0.54 - 0.46\cos\frac{2\pi n}{N-1}", 0.54 - 0.46 * c1),
        ("blackman", r"0.42 - 0.5\cos\frac{2\pi n}{N-1} + 0.08\cos\frac{4\pi n}{N-1}",
         0.42 - 0.5 * c1 + 0.08 * c2),
    ]:  # fmt: skip
        lesson.says(words)
        assert signal.get_window(name, N, fftbins=False) == approx(values)


def test_the_hann_spectrum_is_three_kernels():
    lesson.says(r"0.5\,W_R(\omega) + 0.25\,W_R(\omega - \omega_1) + 0.25\,W_R(\omega + \omega_1)")
    three = [amplitude(np.ones(15), W + k * 2 * pi / 14) for k in (-1, 0, 1)]
    assert amplitude(signal.windows.hann(15), W) == approx(np.dot([0.25, 0.5, 0.25], three))


@pytest.mark.parametrize("window", FIXED)
def test_what_the_gallery_shows(window):
    lesson.says("Neither moves by more than a few dB")
    short, long = levels(window, 31), levels(window, 81)
    assert short == approx(long, abs=3)
    for side_lobe, attenuation in (short, long):
        assert attenuation > side_lobe + 5 or window == "bartlett"
        assert attenuation == approx(side_lobe, abs=1) or window != "bartlett"


def test_bartletts_spectrum_is_a_kernel_squared():
    assert amplitude(signal.windows.bartlett(21), W) == approx(amplitude(np.ones(10), W) ** 2 / 10)


def test_the_usual_attenuations_are_close_to_the_measured_ones():
    lesson.says("at least $A$: 21, 25, 44, 53 or 74 dB")
    lesson.says("rectangular 21, Bartlett 25, Hann 44, Hamming 53, Blackman 74 dB")
    assert [levels(window, 61)[1] for window in FIXED] == approx([21, 25, 44, 53, 74], abs=1.5)


@pytest.mark.parametrize(
    ("window", "c", "rating", "words"),
    [("boxcar", 0.9, 21, "0.9 for the rectangular"), ("hann", 3.1, 44, "3.1 for Hann"),
     ("hamming", 3.3, 53, "3.3 for Hamming"), ("blackman", 5.5, 74, "5.5 for Blackman")],
)  # fmt: skip
def test_the_usual_transitions_are_close_to_the_measured_ones(window, c, rating, words):
    lesson.says(words)
    w = np.linspace(pi / 2, 0.7 * pi, 4001)
    edge = w[np.argmax(amplitude(taps(101, 0.5, window), w) <= 10 ** (-rating / 20))]
    assert 2 * (edge - pi / 2) == approx(2 * pi * c / 101, rel=0.05)


def test_the_short_hamming_filter():
    lesson.quotes("These taps add up to @,", taps(7, 0.25, "hamming").sum())


def test_the_task_of_the_lab():
    task = (0.2, 0.3, 0.25, 50)
    lesson.quotes("meets the task with @ taps", shortest("hamming", *task))
    lesson.quotes(r"$\beta = 4.55$ needs only @.", shortest(("kaiser", 4.55), *task))
    assert shortest(("kaiser", 4.55), *task, cutoff=0.245) <= 57
    lesson.quotes("plan for @ taps in Example 5", 5.5 * 2 / 0.1)


def test_a_plain_cut_meets_the_task_only_when_it_is_very_long():
    lesson.says("it takes over 1000 taps")
    assert all(loss(taps(N, 0.25), 0.3, 0.3 + 8 / N) < 50 for N in range(990, 1001))
    assert loss(taps(1401, 0.25), 0.3, 0.32) > 50


def test_the_two_readings_of_the_passband_ripple():
    lesson.says(r"A_p = 20\log_{10}[(1 + \delta_p)/(1 - \delta_p)]")
    peak_over_trough = 10 ** (0.05 / 20)
    swing, drop = (peak_over_trough - 1) / (peak_over_trough + 1), 1 - 1 / peak_over_trough
    lesson.quotes("adds up to @ dB", 20 * log10(drop / swing))
    lesson.says("`design_fir` keeps within $A_p$ on *both* readings")
    design = course.design_fir(course.Spec(0.2 * pi, 0.3 * pi, 0.05, 40), window="hamming")
    passband = amplitude(taps(design.length, 0.25, "hamming"), np.linspace(0, 0.2 * pi, 1001))
    assert passband.max() / passband.min() <= peak_over_trough
    assert shortest("hamming", 0.2, 0.3, 0.05, 40) < design.length
    assert "trough to peak" in design.steps.markdown()


def test_the_error_in_example_6():
    lesson.quotes(r"so $N \ge @$; take 55", 8 / 0.15)
    lesson.quotes("filter loses @ dB there", loss(taps(55, 0.3, "hamming"), 0.3, 0.3))
    lesson.quotes(r"at $@\pi$, @ taps are enough", 0.375, shortest("hamming", 0.3, 0.45, 3, 50))


def test_the_kaiser_window():
    lesson.says(r"I_0(x) = \sum_{k=0}^{\infty}\left(\frac{(x/2)^k}{k!}\right)^2")
    assert sum((2.5**k / factorial(k)) ** 2 for k in range(30)) == approx(special.i0(5))
    lesson.says(r"I_0\left(\beta\sqrt{1 - \left(\frac{n - \alpha}{\alpha}\right)^2}\right)")
    x = (np.arange(9) - 4) / 4
    assert signal.windows.kaiser(9, 5) == approx(special.i0(5 * np.sqrt(1 - x**2)) / special.i0(5))


def test_kaisers_formulas():
    lesson.says(r"0.1102\,(A - 8.7) & A > 50")
    lesson.says(r"0.5842\,(A - 21)^{0.4} + 0.07886\,(A - 21) & 21 < A \le 50")
    lesson.says(r"N \ge \frac{A - 7.95}{2.285\,\Delta\omega} + 1")
    for A in (25, 40, 50, 51, 80):
        beta = 0.1102 * (A - 8.7) if A > 50 else 0.5842 * (A - 21) ** 0.4 + 0.07886 * (A - 21)
        N = ceil((A - 7.95) / (2.285 * 0.07 * pi) + 1)
        assert signal.kaiserord(A, 0.07) == approx((N, beta))


def test_example_7():
    N, beta = signal.kaiserord(60, 0.1)
    miss = 60 - loss(taps(N, 0.25, ("kaiser", beta)), 0.3)
    lesson.quotes("formula's @ taps miss by @ dB", N, miss)
    lesson.quotes("Even so, @ taps", shortest(("kaiser", beta), 0.2, 0.3, 0.1, 60))
    lesson.quotes("Blackman's window and @.", 5.5 * 2 / 0.1)
    equiripple = signal.remez(65, [0, 0.2, 0.3, 1], [1, 0], weight=[1, 11], fs=2)
    assert meets(equiripple, 0.2, 0.3, 0.1, 60)


def test_the_melody():
    N = shortest(("kaiser", signal.kaiser_beta(40)), 0.4, 0.625, 1, 40)
    lesson.quotes("does it with @ taps, and delays every note by the same @ ms", N, (N - 1) / 16)
    assert loss(taps(N, 2050 / 4000), 0.625) < 30


def test_a_centre_tap_of_one():
    h = taps(11, 0.5)
    h[5] = 1
    w = np.linspace(0.65 * pi, pi, 200)
    lesson.quotes("loses only about @ dB", -20 * log10(amplitude(h, w).mean()))


def test_the_quick_checks():
    h = taps(9, 0.4)
    assert lesson.check("centre")["answer"] == approx(h[3], abs=5e-5)
    slips = [coefficient([(0, 0.4 * pi)], m) for m in (3, -1.5, 0)]
    slips += [np.sinc(0.4), np.sin(np.radians(0.4 * pi)) / pi]
    assert lesson.wrong_values("centre") == approx(slips, rel=1e-3)
    assert "halves, and the largest ripple stays" in lesson.right_choice("longer")
    assert overshoot(101) == approx(overshoot(201), abs=0.05)
    hann = signal.windows.hann
    assert lesson.check("window")["answer"] == approx(hann(7)[1])
    slips = [hann(7, sym=False)[1], signal.windows.hamming(7)[1], hann(7)[4]]
    assert lesson.wrong_values("window") == approx(slips, rel=1e-3)
    assert lesson.check("highpass")["answer"] == approx(taps(21, 0.3, "hamming", "highpass")[10])
    assert lesson.check("length")["answer"] == ceil(3.1 * 2 / 0.08)
    assert meets(taps(78, 0.34, "hann"), 0.3, 0.38, 0.1, 40)
    assert lesson.check("kaiser")["answer"] == approx(signal.kaiser_beta(60), abs=5e-4)
    slips = [signal.kaiser_beta(40), 0.1102 * (40 - 8.7), signal.kaiser_beta(30)]
    assert lesson.wrong_values("kaiser") == approx(slips, rel=1e-3)
