"""Lesson 8's formulas and numbers, against SciPy and the defining sums."""

from math import pi

import numpy as np
import pytest
from pytest import approx
from scipy import signal

from course import plots
from tests.lessons.lesson import Lesson

lesson = Lesson("08_linear_phase_types")
W = np.linspace(0.05, 3.1, 40)
SHAPES = {"I": (1, 7), "II": (1, 8), "III": (-1, 7), "IV": (-1, 8)}


def response(b, w, a=1):
    return signal.freqz(b, a, np.atleast_1d(w).astype(float))[1]


def delay(b, w, a=1):
    return signal.group_delay((b, a), np.atleast_1d(w).astype(float))[1]


def random_taps(numeral, seed=0):
    sign, N = SHAPES[numeral]
    h = np.random.default_rng(seed).normal(size=N)
    return h + sign * h[::-1]


def kaiser_meets(N):
    h = signal.firwin(N, 0.225, window=("kaiser", signal.kaiser_beta(50)), scale=False)
    return np.abs(response(h, np.linspace(0.25 * pi, pi, 4000))).max() <= 10**-2.5


def test_the_orders_of_the_opening_filters():
    shortest = next(N for N in range(90, 140) if kaiser_meets(N))
    poles = signal.cheb1ord(0.2, 0.25, 0.5, 50)[0]
    lesson.quotes("specification above | @ | @ |", shortest - 1, poles)


def test_the_opening_pulse_lies_in_the_passband():
    lesson.says("np.sinc(0.17 * (n - 40)) * np.exp(-(((n - 40) / 25) ** 2))")
    m = np.arange(140) - 40
    w, X = signal.freqz(np.sinc(0.17 * m) * np.exp(-((m / 25) ** 2)))
    assert np.sum(np.abs(X[w > 0.2 * pi]) ** 2) < 1e-3 * np.sum(np.abs(X) ** 2)


def test_a_beat_is_delayed_by_the_slope_of_the_phase():
    lesson.says(r"2\lvert H\rvert\cos\left(\Delta\,(n + \theta')\right)\cos(\omega n + \theta)")
    b, a, w, step, n = [-0.6, 1], [1, -0.6], 0.7, 0.004, np.arange(2000)
    y = signal.lfilter(b, a, np.cos((w - step) * n) + np.cos((w + step) * n))
    expected = 2 * np.cos(step * (n - delay(b, w, a))) * np.cos(w * n + np.angle(response(b, w, a)))
    assert y[100:] == approx(expected[100:], abs=1e-4)


@pytest.mark.parametrize("a", [0.5, -0.8])
def test_the_delays_of_two_taps(a):
    lesson.says(r"\theta = -\arctan\frac{a\sin\omega}{1 + a\cos\omega}")
    lesson.says(r"\tau_g = \frac{a^2 + a\cos\omega}{1 + 2a\cos\omega + a^2}")
    assert np.angle(response([1, a], W)) == approx(-np.arctan(a * np.sin(W) / (1 + a * np.cos(W))))
    assert delay([1, a], W) == approx((a**2 + a * np.cos(W)) / (1 + 2 * a * np.cos(W) + a**2))


def test_example_1():
    (theta,) = np.angle(response([1, 0.5], pi / 2))
    lesson.quotes(
        r"the phase is $@$ rad, so $\tau_p = @$ and $\tau_g = @$",
        theta,
        -theta / (pi / 2),
        delay([1, 0.5], pi / 2)[0],
    )
    assert delay([1, 0.5], 3.1) < 0


def test_quadratic_phase():
    lesson.says(r"\theta(\omega) = -\alpha\,\omega - \frac{D\,\omega^2}{2\pi}")
    w = np.array([0.1, 0.4, 0.7]) * pi
    before, after = (-80 * v - 240 * v**2 / (2 * pi) for v in (w - 0.01, w + 0.01))
    lesson.quotes("late by @, @ and @ samples", *(before - after) / 0.02)


def test_an_all_pass_section():
    lesson.says(r"H_{ap}(z) = \frac{z^{-1} - p^*}{1 - p\,z^{-1}}")
    lesson.says(r"= \frac{1 - r^2}{1 - 2r\cos(\omega - \phi) + r^2}")
    r, phi = 0.7, 1.1
    p = r * np.exp(1j * phi)
    here, beside = (response([-p.conjugate(), 1], W + step, [1, -p]) for step in (0, 1e-7))
    assert np.abs(here) == approx(1)
    hump = (1 - r**2) / (1 - 2 * r * np.cos(W - phi) + r**2)
    assert np.angle(here / beside) / 1e-7 == approx(hump, rel=1e-5)


def test_the_all_pass_correction():
    lesson.says("r, phi = 0.58, 0.13 * pi")
    order, cutoff = signal.buttord(0.3, 0.5, 1, 20)
    b, a = signal.butter(order, cutoff)
    w, pair = np.linspace(0, 0.3 * pi, 500), [1, -2 * 0.58 * np.cos(0.13 * pi), 0.58**2]
    alone = delay(b, w, a)
    both = alone + delay(pair[::-1], w, pair)
    assert order == 5
    lesson.quotes("anything from @ to @ samples", alone.min(), alone.max())
    lesson.quotes("stays between @ and @ samples", both.min(), both.max())


@pytest.mark.parametrize(
    ("numeral", "words"),
    [
        ("I", r"a(n)\cos n\omega, \qquad a(0) = h[\alpha], \quad a(n) = 2h[\alpha - n]"),
        ("II", r"b(n)\cos\left((n - \tfrac{1}{2})\,\omega\right), \qquad b(n) = 2h[N/2 - n]"),
        ("III", r"c(n)\sin n\omega, \qquad c(n) = 2h[\alpha - n]"),
        ("IV", r"d(n)\sin\left((n - \tfrac{1}{2})\,\omega\right), \qquad d(n) = 2h[N/2 - n]"),
    ],
)
def test_the_amplitude_series(numeral, words):
    lesson.says(words)
    h, (sign, N) = random_taps(numeral), SHAPES[numeral]
    wave, turn = (np.cos, 1) if sign > 0 else (np.sin, 1j)
    shift = 0 if N % 2 else 0.5
    A = sum(2 * h[N // 2 - n] * wave((n - shift) * W) for n in range(1, N // 2 + 1))
    A += h[N // 2] if numeral == "I" else 0
    assert response(h, W) == approx(turn * A * np.exp(-0.5j * (N - 1) * W))
    assert delay(h, W) == approx((N - 1) / 2)


def test_the_examples_worked_in_prose():
    lesson.quotes("type II with a delay of @, and add the 1", delay([0, 1, 3, 3, 1], 1)[0] - 1)
    lesson.says(r"e^{-j3\omega/2}\left[6\cos(\omega/2) + 2\cos(3\omega/2)\right]")
    A = 6 * np.cos(W / 2) + 2 * np.cos(1.5 * W)
    assert response([1, 3, 3, 1], W) == approx(A * np.exp(-1.5j * W))
    lesson.says(r"$A = 1 + 2\cos\omega + 2\cos 2\omega$")
    A = 1 + 2 * np.cos(W) + 2 * np.cos(2 * W)
    assert response([1] * 5, W) == approx(A * np.exp(-2j * W))
    lesson.quotes(r"sign at $@\pi$ and $@\pi$", *np.sort(np.angle(np.roots([1] * 5)))[2:] / pi)
    lesson.says(r"is type IV, with $A = 2\sin(\omega/2)$")
    assert response([1, -1], W) == approx(2j * np.sin(W / 2) * np.exp(-0.5j * W))
    lesson.says(r"is type III, with $A = \sin\omega$")
    assert response([0.5, 0, -0.5], W) == approx(1j * np.sin(W) * np.exp(-1j * W))


def test_the_gain_and_the_angle_at_one_frequency():
    (H,) = response([3, 1, 0, -1, -3], 0.75 * pi)
    A = (H * np.exp(1.5j * pi) / 1j).real
    lesson.quotes("the amplitude is $@$. The gain is $@$", A, abs(H))
    lesson.quotes(r"the angle is $-1.5\pi + 0.5\pi + \pi = @$", np.angle(H))


def test_the_length_that_a_delay_allows():
    longest = max(N for N in range(1, 300, 2) if delay(np.ones(N), 0)[0] / 44100 <= 0.002)
    lesson.quotes("2 ms is @ samples", 0.002 * 44100)
    lesson.quotes(r"is then @, which allows $N = 2\alpha + 1 = @$", longest // 2, longest)


@pytest.mark.parametrize("numeral", SHAPES)
def test_the_summary_of_forced_zeros(numeral):
    blocked = [z for z in (1, -1) if abs(np.polyval(random_taps(numeral), z)) < 1e-12]
    needs = {"low-pass": {1}, "high-pass": {-1}, "band-stop": {1, -1}}
    zeros = " and ".join(f"${z}$" for z in blocked) or "None"
    cannot = ", ".join(band for band, passed in needs.items() if passed & set(blocked))
    row = lesson.text.split(f"| {numeral} | ")[1].split("|")
    assert [cell.strip() for cell in row[4:6]] == [zeros, cannot.capitalize()]


def test_the_differentiators_and_hilbert_transformers_that_are_drawn():
    lesson.says(r"so $A(\omega) = \omega$")
    lesson.says(r"so $A(\omega) = -1$")
    n = np.arange(9)
    assert (-1j * np.exp(0.7j * n)).real == approx(np.sin(0.7 * n))
    slope, flat = plots.phase_types.quadrature_jobs().axes
    for ax, ideal in ((slope, lambda w: w), (flat, lambda w: -1 + 0 * w)):
        _, (w, third), (_, fourth) = (line.get_data() for line in ax.lines)
        middle = (w > 0.2 * pi) & (w < 0.8 * pi)
        for A in (third, fourth):
            assert A[middle] == approx(ideal(w[middle]), abs=0.03)
        assert third[-1] == approx(0, abs=1e-9)
        assert fourth[-1] == approx(ideal(pi), rel=0.06)


@pytest.mark.parametrize("numeral", SHAPES)
def test_the_mirror_relation(numeral):
    lesson.says(r"= \pm z^{-(N-1)}\,H(1/z)")
    h, (sign, N), z = random_taps(numeral), SHAPES[numeral], 0.4 + 0.9j
    assert np.polyval(h[::-1], 1 / z) == approx(sign * z ** (1 - N) * np.polyval(h[::-1], z))


def test_the_taps_of_each_group():
    r, phi = 0.6, 0.9
    z, c = r * np.exp(1j * phi), np.cos(phi)
    lesson.says(r"$\{1, -2\cos\phi, 1\}$")
    assert np.poly([z / r, r / z]) == approx([1, -2 * c, 1])
    lesson.says(r"$\{1, -(r + 1/r), 1\}$")
    assert np.poly([r, 1 / r]) == approx([1, -(r + 1 / r), 1])
    lesson.says(r"$\{1, -2r\cos\phi, r^2\}$ convolved with $\{1, -(2/r)\cos\phi, 1/r^2\}$")
    four = np.convolve([1, -2 * r * c, r**2], [1, -2 / r * c, r**-2])
    assert np.poly([z, z.conjugate(), 1 / z, 1 / z.conjugate()]) == approx(four)


def test_example_9():
    lesson.says(
        r"= 1 - j$. The group of four is then $\{1, -1, 0.5\}$ convolved with $\{1, -2, 2\}$"
    )
    assert 1 / (0.5 + 0.5j) == 1 - 1j
    assert np.poly([0.5 + 0.5j, 0.5 - 0.5j]) == approx([1, -1, 0.5])
    assert np.poly([1 + 1j, 1 - 1j]) == approx([1, -2, 2])


def test_the_quick_checks():
    theta = np.poly1d([-2, -3, 0])
    assert lesson.check("delays")["answer"] == -theta.deriv()(0.5)
    assert lesson.wrong_values("delays")[0] == -theta(0.5) / 0.5
    assert lesson.check("delay")["answer"] == approx(delay(np.ones(32), 0.1)[0])
    assert lesson.right_choice("type") == "Type III"
    assert (response([2, -1, 0, 1, -2], W) * np.exp(2j * W)).real == approx(0, abs=1e-12)
    (H,) = response([3, 1, 2, 1, 3], pi / 2)
    assert lesson.check("amplitude")["answer"] == approx(H * np.exp(1j * pi))
    assert lesson.wrong_values("amplitude") == [abs(H), 2 - 3, 4 - 6, 2 - 2]
    assert lesson.right_choice("job") == "41 symmetric taps"
    assert np.abs(response(signal.firwin(41, [0.25, 0.35]), [0, pi])) == approx(1, abs=0.01)
    mirrors = {m for z in (0.5j, 1j, -1 + 0j) for v in (z, 1 / z) for m in (v, v.conjugate())}
    assert lesson.check("zeros")["answer"] == len(np.poly(list(mirrors)))
