"""Lesson 5's formulas and numbers, against SciPy, SymPy and the definitions."""

from math import acosh, ceil, log, log10, pi, sqrt

import numpy as np
import pytest
import sympy
from pytest import approx
from scipy import optimize, signal

import course
from tests.lessons.lesson import Lesson
from tests.worked import CASES

lesson = Lesson("05_frequency_transformations")
PROTOTYPE = signal.cheb1ap(3, 1)
s, p, B, W0, Wp = sympy.symbols("s p B W0 Wp")


def factor(db):
    return sqrt(10 ** (db / 10) - 1)


def loss(zpk, W):
    return -20 * log10(abs(signal.freqs_zpk(*zpk, [float(W)])[1][0]))


def butter(N, ripple):
    return signal.butter(N, factor(ripple) ** (-1 / N), analog=True, output="zpk")


def bound(edge, Ap, As, f=log):
    return f(factor(As) / factor(Ap)) / f(edge)


def width(W, square):
    return abs(W**2 - square) / W


@pytest.mark.parametrize("W", [0.7, 2, 3.3, 8, 19])
def test_each_filter_does_at_omega_what_the_prototype_does_at_x(W):
    lesson.says(r"\lvert x\rvert = \frac{\Omega_p}{\Omega}")
    lesson.says(r"x = \frac{\Omega^2 - \Omega_0^2}{B\,\Omega}")
    lesson.says(r"\lvert x\rvert = \frac{B\,\Omega}{\lvert\Omega^2 - \Omega_0^2\rvert}")
    lesson.says(r"B = \Omega_{p2} - \Omega_{p1}, \qquad \Omega_0^2 = \Omega_{p1}\Omega_{p2}")
    x = width(W, 16) / 6
    for band, edges, image in [
        ("lowpass", 4, W / 4),
        ("highpass", 4, 4 / W),
        ("bandpass", (2, 8), x),
        ("bandstop", (2, 8), 1 / x),
    ]:
        H = signal.cheby1(3, 1, edges, band, analog=True, output="zpk")
        assert loss(H, W) == approx(loss(PROTOTYPE, image))


@pytest.mark.parametrize(
    ("latex", "F", "result"),
    [
        (r"-\frac{1}{p}\cdot\frac{s}{s - \Omega_p/p}", Wp / s, -s / p / (s - Wp / p)),
        (
            r"\frac{Bs}{s^2 - pBs + \Omega_0^2}",
            (s**2 + W0**2) / (B * s),
            B * s / (s**2 - p * B * s + W0**2),
        ),
        (
            r"-\frac{1}{p}\cdot\frac{s^2 + \Omega_0^2}{s^2 - (B/p)\,s + \Omega_0^2}",
            B * s / (s**2 + W0**2),
            -(s**2 + W0**2) / p / (s**2 - B / p * s + W0**2),
        ),
    ],
    ids=["highpass", "bandpass", "bandstop"],
)
def test_what_becomes_of_one_pole(latex, F, result):
    lesson.says(latex)
    assert sympy.cancel(1 / (F - p) - result) == 0


def test_the_two_frequencies_of_one_gain():
    lesson.says(r"\Omega = \sqrt{\Omega_0^2 + (xB/2)^2} \pm \lvert x\rvert B/2")
    H = signal.lp2bp_zpk(*PROTOTYPE, 4, 6)
    for sign in (-1, 1):
        assert loss(H, sqrt(16 + (1.7 * 3) ** 2) + sign * 1.7 * 3) == approx(loss(PROTOTYPE, 1.7))


def test_a_narrow_band_copies_the_prototypes_poles():
    lesson.says(r"$pB/2 \pm j\Omega_0$")
    poles = signal.lp2bp_zpk(*PROTOTYPE, 4, 0.05)[1]
    for pole in PROTOTYPE[1]:
        assert abs(poles - (pole * 0.025 + 4j)).min() < 1e-4
    assert abs(PROTOTYPE[1][np.argmin(abs(PROTOTYPE[1]))].imag) < 1e-12


def test_the_high_pass_examples():
    _, den = signal.butter(2, 10, "highpass", analog=True)
    lesson.quotes(r"\frac{s^2}{s^2 + @\,s + @}", *den[1:])
    expected = CASES["butterworth-highpass"]["expected"]
    half = optimize.brentq(
        lambda W: abs(signal.freqs(expected["num"], expected["den"], [W])[1][0]) ** 2 - 0.5,
        100,
        200,
    )
    lesson.quotes(r"\varepsilon^{1/N} = @$ rad/s", half)
    assert half == approx(200 * factor(2) ** (1 / 4))
    assert signal.butter(4, half, "highpass", analog=True)[1] == approx(expected["den"])
    exact = {name: case["expected"].get("exact_order") for name, case in CASES.items()}
    lesson.quotes(r"(@)/\cosh^{-1}2 = @$", factor(20) / factor(2), exact["chebyshev-highpass"])
    lesson.quotes(
        "bound is @, and the Chebyshev bound is @.",
        exact["butterworth-highpass-75hz"],
        exact["chebyshev-highpass-75hz"],
    )
    lesson.quotes(r"it is $s \to @/s$", 2 * pi * 75)


def test_the_band_pass_examples():
    (top, _), den = signal.butter(1, (2, 8), "bandpass", analog=True)
    lesson.quotes("$H_a(s) = @s/(s^2 + @s + @)$", top, *den[1:])
    H = signal.butter(3, (50, 20_000), "bandpass", analog=True, output="zpk")
    assert 20 < loss(H, 45_000) < loss(H, 20)
    lesson.quotes("The centre is at @ Hz", sqrt(50 * 20_000))
    lesson.quotes("Example 7 has $N = @$", CASES["butterworth-bandpass"]["expected"]["order"])


def test_the_usual_band_stop_recipe():
    edges = [90 / width(W, 1000) for W in (20, 30)]
    lesson.quotes("two results, @ and @. The notch is at @ rad/s", *edges, sqrt(1000))
    lesson.quotes(r"\log(@)/\log 3 = @$", factor(20) / factor(3), bound(3, 3, 20))
    losses = [loss(signal.lp2bs_zpk(*butter(N, 3), sqrt(1000), 90), 20) for N in (1, 2, 3)]
    assert losses[1] < 20 < losses[2]
    lesson.quotes("gets $N = @$, and loses only @ dB", ceil(bound(27, 3, 20)), losses[0])


def test_the_better_centre():
    lesson.says(r"\Omega_r = \frac{B}{\Omega_{s2} - \Omega_{s1}}")
    H = signal.lp2bs_zpk(*butter(2, 3), sqrt(600), min(width(W, 600) for W in (10, 100)))
    assert loss(H, 10) == approx(3)
    assert loss(H, 20) == approx(loss(H, 30)) == approx(loss(butter(2, 3), 50 / 10))
    assert loss(H, 20) > 20
    assert signal.buttord((10, 100), (20, 30), 3, 20, analog=True)[0] == 2
    lesson.quotes("starts at @ rad/s", optimize.brentq(lambda W: loss(H, W) - 3, 30, 100))


def test_no_centre_beats_the_inner_one():
    lesson.says("centre on the inner pair of edges")
    for edges in np.sort(np.random.default_rng(5).uniform(1, 100, (40, 4))):
        squares = edges[1] * edges[2] * np.geomspace(0.01, 100, 401)
        w = [width(W, squares) for W in edges]
        assert np.argmax(np.minimum(w[0], w[3]) / np.maximum(w[1], w[2])) == 200


def test_the_melody():
    edges = [width(f, 380 * 1600) / 1220 for f in (150, 2500)]
    lesson.quotes("are sent to @ and @, so", *edges)
    lesson.quotes(r"needs $N \ge @$, which makes ten", bound(min(edges), 1, 40, acosh))
    assert signal.cheb1ord((380, 1600), (150, 2500), 1, 40, analog=True)[0] == 5
    assert signal.cheb1ord((380, 1600), (150, 2500), 1, 40, fs=8000)[0] == 4


def test_the_average_as_the_centre():
    H = signal.lp2bp_zpk(*signal.buttap(1), 5, 6)
    edges = [optimize.brentq(lambda W: loss(H, W) - 10 * log10(2), 5, far) for far in (1, 20)]
    lesson.quotes("land at @ and @ rad/s", *edges)


def test_the_quick_checks():
    assert loss(signal.lp2lp_zpk(*PROTOTYPE, 50), 100) == approx(loss(PROTOTYPE, 2))
    assert lesson.right_choice("prototype").endswith("50 rad/s and 30 dB at 100 rad/s")

    lost = loss(signal.butter(3, 600, "highpass", analog=True, output="zpk"), 200)
    assert lesson.check("highpass")["answer"] == approx(lost, abs=0.05)
    assert lesson.wrong_values("highpass") == approx(
        [loss(signal.buttap(3), 1 / 3), 10 * log10(28), 2 * lost], rel=3e-3
    )

    H = signal.butter(3, (40, 90), "bandpass", analog=True, output="zpk")
    assert loss(H, lesson.check("mirror")["answer"]) == approx(loss(H, 20))
    assert lesson.wrong_values("mirror") == [90 + 20, 65**2 / 20, 60 + 40, 60]

    N = signal.buttord((2, 8), (1, 32), 3, 20, analog=True)[0]
    assert lesson.check("bandpass")["answer"] == 2 * N
    edges = [width(W, 16) / 6 for W in (1, 32)]
    lesson.quotes(r"go to @ and @. The smaller gives $N \ge @$", *edges, bound(edges[0], 3, 20))
    assert 2 * ceil(bound(edges[1], 3, 20)) == lesson.wrong_values("bandpass")[1]

    H = signal.lp2bs_zpk(*PROTOTYPE, 6, 16)
    edge, easier = lesson.check("bandstop")["answer"], 16 / width(8, 36)
    assert min(loss(H, 4), loss(H, 8)) == approx(loss(PROTOTYPE, edge))
    better = min(width(2, 32), width(18, 32)) / 4
    slips = [easier, 1 / edge, 1 / easier, better, 16 / width(4, 100)]
    assert lesson.wrong_values("bandstop") == approx(slips, rel=1e-3)


def test_the_step_numbers_that_the_prose_names():
    lesson.says("Steps 1 and 2 go backwards, 3 to 7 design the prototype, and 8 to 10 go forwards")
    steps = course.design_iir(course.Spec(200, 100, 2, 20, analog=True)).steps
    for number, name in [(2, "prototype_edge"), (7, "lowpass_gain"), (10, "analog_gain")]:
        assert name in steps[number - 1].values
    lesson.says("Steps 5 to 8 build the second-order prototype")
    steps = course.design_iir(course.Spec((10, 100), (20, 30), 3, 20, analog=True)).steps
    assert "order" in steps[3].values
    assert "lowpass_gain" in steps[7].values


def test_the_numerator_of_a_high_pass():
    lesson.says(r"has $H_p(0)\,s^N$ on top: plain $s^N$, except for a Chebyshev of even order")
    for N, gain in [(3, 1), (4, 10 ** (-2 / 20))]:
        num, den = signal.cheby1(N, 2, 7, "highpass", analog=True)
        assert num / den[0] == approx([gain] + [0] * N)
