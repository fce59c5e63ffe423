"""Lesson 3's formulas and numbers, against SciPy, SymPy and the definitions."""

from math import ceil, log, log10, pi, sqrt

import numpy as np
import pytest
import sympy
from pytest import approx
from scipy import integrate, signal

from course import labs
from tests.lessons.lesson import Lesson

lesson = Lesson("03_butterworth")
each_order = pytest.mark.parametrize("N", range(1, 11))


def response(N, cutoff, W):
    return signal.freqs_zpk(*signal.butter(N, cutoff, analog=True, output="zpk"), np.atleast_1d(W))[
        1
    ]


def loss(N, cutoff, W):
    return -20 * log10(abs(response(N, cutoff, float(W))[0]))


def factor(db, per=10):
    return sqrt(10 ** (db / per) - 1)


def bound(Wp, Ws, Ap, As, per=10):
    return log(factor(As, per) / factor(Ap, per)) / log(Ws / Wp)


def test_the_resistor_and_capacitor():
    lesson.says(r"$RC\,dy/dt + y = x$")
    lesson.says(r"H(s) = \frac{1}{RCs + 1}")
    lesson.says("$p = -1/(RC)$")
    s, t, RC = sympy.symbols("s t RC")
    driven, free = sympy.exp(s * t) / (RC * s + 1), sympy.exp(-t / RC)
    assert sympy.simplify(RC * driven.diff(t) + driven) == sympy.exp(s * t)
    assert sympy.simplify(RC * free.diff(t) + free) == 0


@each_order
def test_order_and_cutoff_from_two_points(N):
    lesson.says(r"N \approx \frac{A_2 - A_1}{20\log_{10}(\Omega_2/\Omega_1)}")
    lesson.says(r"\Omega_c = \frac{\Omega_1}{\left(10^{A_1/10} - 1\right)^{1/(2N)}}")
    A1, A2 = loss(N, 7, 50), loss(N, 7, 150)
    assert (A2 - A1) / (20 * log10(150 / 50)) == approx(N, abs=0.02)
    assert approx(7) == 50 / (10 ** (A1 / 10) - 1) ** (1 / (2 * N))


def test_the_ideal_impulse_response():
    lesson.says(r"= \frac{\sin\Omega_c t}{\pi t}")
    for t in (-2.3, 0.4):
        area = integrate.quad(lambda W, t=t: np.cos(W * t), -3, 3)[0]
        assert area / (2 * pi) == approx(np.sin(3 * t) / (pi * t))


def test_the_forms_of_a_specification():
    lesson.quotes(r"$1/\sqrt{2} = @$, is a loss of @ dB", 0.5**0.5, 10 * log10(2))
    lesson.says(r"\varepsilon = \sqrt{10^{A_p/10} - 1}")
    assert 1 / (1 + factor(2) ** 2) == approx((10 ** (-2 / 20)) ** 2)


@each_order
def test_the_response(N):
    lesson.says(r"A(\Omega) = 10\log_{10}\left(1 + (\Omega/\Omega_c)^{2N}\right)")
    for W in (1, 3, 7):
        assert loss(N, 3, W) == approx(10 * log10(1 + (W / 3) ** (2 * N)), abs=1e-9)
    assert loss(N, 1, 1000) - loss(N, 1, 100) == approx(20 * N, abs=0.001)
    assert loss(N, 1, 200) - loss(N, 1, 100) == approx(6 * N, rel=0.01)


def test_maximal_flatness():
    lesson.says("first $2N - 1$ derivatives vanish")
    W, N = sympy.Symbol("W"), 3
    derivatives = [(1 / (1 + W ** (2 * N))).diff(W, k).subs(W, 0) for k in range(1, 2 * N + 1)]
    assert [d == 0 for d in derivatives] == [True] * (2 * N - 1) + [False]


@each_order
def test_the_poles_and_their_factors(N):
    lesson.says(
        r"\Omega_c\left(-\sin\phi_k + j\cos\phi_k\right), \qquad \phi_k = \frac{(2k - 1)\pi}{2N}"
    )
    lesson.says(r"s^2 + 2\Omega_c\sin\phi_k\,s + \Omega_c^2")
    lesson.says(r"H(s)H(-s) = \frac{1}{1 + \left(-s^2/\Omega_c^2\right)^{N}}")
    Wc, s = 2.5, 0.3 + 1.1j
    phi = (2 * np.arange(1, N + 1) - 1) * pi / (2 * N)
    poles = Wc * (-np.sin(phi) + 1j * np.cos(phi))
    num, den = signal.butter(N, Wc, analog=True)
    assert poles == approx(Wc * np.exp(1j * (pi / 2 + phi)))
    assert np.poly(poles) == approx(den) and num == approx([Wc**N])
    assert np.poly([poles[0], poles[0].conjugate()]) == approx([1, 2 * Wc * np.sin(phi[0]), Wc**2])
    product = Wc ** (2 * N) / (np.polyval(den, s) * np.polyval(den, -s))
    assert product == approx(1 / (1 + (-(s**2) / Wc**2) ** N))
    normalised = signal.butter(N, 1, analog=True)[1]
    assert normalised == approx(normalised[::-1])


@pytest.mark.parametrize("seed", range(10))
def test_the_order_and_the_range_of_cutoffs(seed):
    lesson.says(r"N \ge \frac{\log(\lambda/\varepsilon)}{\log(\Omega_s/\Omega_p)}")
    lesson.says(
        r"\frac{\Omega_p}{\varepsilon^{1/N}} \le \Omega_c \le \frac{\Omega_s}{\lambda^{1/N}}"
    )
    Wp, Ws, Ap, As = np.random.default_rng(seed).uniform([1, 3, 0.1, 10], [2, 6, 3, 60])
    N = ceil(bound(Wp, Ws, Ap, As))
    assert signal.buttord(Wp, Ws, Ap, As, analog=True)[0] == N
    least, most = Wp / factor(Ap) ** (1 / N), Ws / factor(As) ** (1 / N)
    assert least <= most
    assert (loss(N, least, Wp), loss(N, most, Ws)) == approx((Ap, As))


def test_what_is_expensive():
    assert log10(factor(60) / factor(40)) == approx(1, abs=0.001)
    assert 1.9 < bound(1, 1.05, 1, 40) / bound(1, 1.1, 1, 40) < 2


def test_numbers_in_the_examples():
    lesson.quotes("(1 + 2^8) = @$ dB", loss(4, 500, 1000))
    lesson.quotes("(1 + 2^{-8}) = @$ dB", loss(4, 500, 250))
    lesson.quotes("is @ dB down after only half a decade, at @ rad/s", loss(8, 1, 10**0.5), 10**0.5)
    lesson.quotes("That is @ dB a decade, so $N = 8$", loss(8, 1, 100) - loss(8, 1, 10))
    num, den = signal.butter(2, 10, analog=True)
    lesson.quotes(r"\frac{@}{s^2 + @\,s + @}", num[0], *den[1:])
    lesson.quotes("only @ dB of the 10", loss(3, 20 / factor(2) ** (1 / 3), 30))
    lesson.quotes("The bound comes out as @,", bound(20, 30, 2, 10, per=20))


def test_the_group_delay():
    W = np.linspace(0, 3, 30001)
    phase = np.unwrap(np.angle(response(8, 1, W)))
    delay = -np.gradient(phase, W)
    lesson.quotes("is @ s near DC, and @ s just below the cutoff", delay[0], delay.max())
    assert 0.9 < W[delay.argmax()] < 1


def test_the_melody():
    lesson.quotes(r"$N \ge @$, so twelve poles", bound(1600, 2500, 1, 40))
    lesson.says("eight poles are enough")
    assert signal.buttord(1600, 2500, 1, 40, fs=8000)[0] == 8


def test_the_pole_lab_bears_out_its_prediction():
    lesson.quotes("climbs from @ dB to @ dB", loss(2, 1, 2), loss(10, 1, 2))
    lab = labs.butterworth_poles()
    for cutoff in (1, 2):
        assert f"{loss(10, 1, 2):.2f} dB" in lab.set(order=10, cutoff=cutoff).readouts[2]


def test_the_specification_lab_bears_out_its_prediction():
    def works(N):
        cutoffs = np.arange(120, 321) / 10
        return [Wc for Wc in cutoffs if loss(N, Wc, 20) <= 2 and loss(N, Wc, 30) >= 10]

    assert not works(3)
    lesson.quotes("from @ to @ rad/s", works(4)[0], works(4)[-1])
    lab = labs.butterworth_spec()
    assert [line[0] for line in lab.readouts] == ["✗", "✗", "✗"]
    assert "lowest" in lab.set(order=4, cutoff=22).readouts[-1]
    assert "a lower order" in lab.set(order=5).readouts[-1]


def test_each_task_in_the_lab_can_be_done_with_its_lowest_order():
    lab = labs.butterworth_spec()
    for _, spec in lab.controls["spec"].options:
        limits = spec.passband, spec.stopband, spec.ripple_db, spec.attenuation_db
        N, least = signal.buttord(*limits, analog=True)
        assert "lowest" in lab.set(spec=spec, order=N, cutoff=ceil(10 * least) / 10).readouts[-1]


def test_the_quick_checks():
    assert -20 * log10(lesson.check("gain")["answer"]) == approx(40)
    assert lesson.check("slope")["answer"] == approx(loss(3, 1, 10), abs=0.001)
    pole = signal.butter(3, 2, analog=True, output="zpk")[1][0]
    assert lesson.right_choice("poles") == rf"$-2$ and ${pole.real:.0f} \pm j{pole.imag:.3f}$"
    assert lesson.check("order")["answer"] == signal.buttord(100, 200, 1, 30, analog=True)[0]
    exact = bound(100, 200, 1, 30)
    lesson.quotes(r"$\varepsilon = @$ and $\lambda = @$", factor(1), factor(30))
    lesson.quotes(r"\log(@)/\log 2 = @$", factor(30) / factor(1), exact)
    slips = [int(exact), exact, ceil(bound(100, 200, 1, 30, per=20)), ceil(2 * exact)]
    assert [wrong["value"] for wrong in lesson.check("order")["wrong"]] == approx(slips, abs=0.001)
    assert lesson.right_choice("cutoff") == r"Above $\Omega_p$"
    assert signal.buttord(100, 200, 1, 30, analog=True)[1] > 100
