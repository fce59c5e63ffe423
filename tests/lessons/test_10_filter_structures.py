"""Lesson 10's formulas and numbers, against SciPy and the definitions."""

from math import ceil, pi

import numpy as np
import pytest
from pytest import approx
from scipy import signal

import course
from course import plots
from tests.lessons.lesson import Lesson

lesson = Lesson("10_filter_structures")
B1, A1 = [1, 1 / 3], [1, -3 / 4, 1 / 8]
B4, A4 = [2, 4, 4, 2], [1, -1, 3 / 4, -1 / 4]
IMPULSE = signal.unit_impulse(8)
SHARP = signal.ellip(8, 1, 50, 0.15, output="zpk")


def cost(b, a, structure):
    return tuple(course.realize(course.DigitalFilter(b, a), structure).cost)


def rounded(values, bits, scale=False):
    shift = min(np.frexp(np.abs(values).max())[1], 0) if scale else 0
    return np.round(np.multiply(values, 2.0 ** (bits - shift))) / 2.0 ** (bits - shift)


def test_the_equations_of_the_direct_forms():
    lesson.says(r"w[n] = x[n] - \sum_{k=1}^{N} a_k\,w[n-k]")
    lesson.says(r"v_1[n] &= b_1\,x[n] - a_1\,y[n] + v_2[n-1]")
    (b0, b1, b2), (a1, a2) = b, a = [0.7, -1.2, 0.4], [-0.3, 0.6]
    xs = np.random.default_rng(0).normal(size=20)
    w1 = w2 = v1 = v2 = 0
    for x, expected in zip(xs, signal.lfilter(b, [1, *a], xs), strict=True):
        w, y = x - a1 * w1 - a2 * w2, b0 * x + v1
        assert (b0 * w + b1 * w1 + b2 * w2, y) == approx((expected, expected))
        w1, w2, v1, v2 = w, w1, b1 * x - a1 * y + v2, b2 * x - a2 * y


def test_the_table_worked_by_hand():
    w, y = signal.lfilter([1], A1, IMPULSE), signal.lfilter(B1, A1, IMPULSE)
    lesson.quotes("| 1 | 0 | @ | 0 | @ | @ |", w[0], w[1], y[1])
    lesson.quotes("| 2 | 0 | @ | @ | @ | @ |", w[1], w[0], w[2], y[2])
    lesson.quotes("$w[2] = @$ and $w[1] = @$", w[2], w[1])
    lesson.quotes("$y[3] = @$", y[3])


def test_the_diagrams_that_are_read():
    lesson.says(r"$W = X + 0.6z^{-1}W - 0.25z^{-2}W$")
    drawn = course.realize(course.DigitalFilter([2, -1, 0.5], [1, -0.6, 0.25])).diagram
    assert {branch.gain for branch in drawn.branches} == {1, 2, -1, 0.5, 0.6, -0.25}
    lesson.says("plots.structures.puzzle()")
    asked = course.realize(course.DigitalFilter([3, 2], [1, 0.5]), "transposed")
    assert plots.structures.puzzle().png() == plots.structures.picture(asked, names=False).png()
    assert lesson.right_choice("read") == "$(3 + 2z^{-1})/(1 + 0.5z^{-1})$"
    assert lesson.check("sign")["answer"] == approx(-signal.normalize([4, 1], [2, 0.6])[1][1])


def test_the_cascade():
    lesson.says(r"1 - 2r\cos\theta\,z^{-1} + r^2z^{-2}")
    assert np.poly(0.8 * np.exp([1j * pi / 3, -1j * pi / 3])) == approx([1, -0.8, 0.64])
    assert lesson.right_choice("section") == "$1 - 0.8z^{-1} + 0.64z^{-2}$"
    assert np.polyval(B4, -1) == np.polyval(A4, 0.5) == 0
    lesson.says("Example 4 comes out twice as large")
    assert B4[0] ** len(signal.tf2sos(B4, A4)) / B4[0] == 2


def test_the_parallel_form():
    residues, poles, direct = signal.residuez(B4, A4)
    r, p = residues[poles.imag.argmax()], poles[poles.imag.argmax()]
    lesson.says(r"2\,\mathrm{Re}(r) - 2\,\mathrm{Re}(rp^*)\,z^{-1}")
    b, _ = signal.invresz([r, r.conjugate()], [p, p.conjugate()], [])
    assert b[:2] == approx([2 * r.real, -2 * (r * p.conjugate()).real])
    real = residues[np.abs(poles.imag).argmin()].real
    lesson.quotes("The branches give $@ - @ + @ = @$", direct[0], -2 * r.real, real, B4[0])
    lesson.quotes("Without the direct term you would get @.", residues.sum().real)
    residues, _, direct = signal.residuez([1, 2, 2], A1)
    assert lesson.check("direct")["answer"] == approx(direct[0])
    lesson.quotes("The residues are $@$ and $@$", *sorted(residues, reverse=True))


@pytest.mark.parametrize(("M", "N"), [(2, 5), (5, 3), (4, 4), (5, 5)])
def test_the_table_of_costs(M, N):
    rng = np.random.default_rng(M + N)
    b, a = rng.uniform(0.2, 0.9, M + 1), [1, *rng.uniform(0.1, 0.3, N)]
    lesson.says("| Direct form I | $M + N$ | $M + N + 1$ | $M + N$ |")
    assert cost(b, a, "direct1") == (M + N, M + N + 1, M + N)
    assert cost(b, a, "direct2") == cost(b, a, "transposed") == (max(M, N), M + N + 1, M + N)
    if M == N:
        lesson.says("with $M = N$ | $N$ | $2N + 1$ | $2N$ |")
        assert cost(b, a, "cascade") == cost(b, a, "parallel") == (N, 2 * N + 1, 2 * N)


@pytest.mark.parametrize("L", [30, 31])
def test_the_cost_of_fir_filters(L):
    taps = 0.3 * signal.windows.hamming(L)
    assert cost(taps, 1, "direct1") == (L - 1, L, L - 1)
    assert cost(taps, 1, "linear_phase") == (L - 1, ceil(L / 2), L - 1)
    assert lesson.check("cost")["answer"] == ceil(31 / 2)


def test_the_cascade_saves_three_multipliers():
    lesson.says("The cascade saves three multipliers")
    H = course.DigitalFilter.from_zpk(*signal.butter(6, 0.233, output="zpk"))
    assert course.realize(H, "cascade").cost.multipliers == 2 * 6 + 1 - 3


def test_two_close_poles_rounded():
    lesson.quotes("They become @ and @,", *rounded([0.9, 0.95], 4))
    a = np.poly([0.9, 0.95])
    lesson.quotes("A(z) = 1 - @z^{-1} + @z^{-2}", *np.abs(a[1:]))
    lesson.quotes(r"1 - @z^{-1} + @z^{-2} = (1 - z^{-1})(1 - @z", *abs(rounded(a, 4)[1:]), 0.875)
    assert sorted(np.roots(rounded(a, 4))) == approx([0.875, 1])


def magnification(poles, k):
    others = [np.prod(p - np.delete(poles, i)) for i, p in enumerate(poles)]
    return -(poles ** (len(poles) - k)) / others


@pytest.mark.parametrize("k", [1, 2, 3])
def test_how_far_a_pole_moves(k):
    lesson.says(r"-\frac{p_i^{N-k}}{\prod_{m \ne i}(p_i - p_m)}\,\Delta a_k")
    poles = np.array([0.3, 0.6, 0.8])
    moved = np.sort(np.roots(np.poly(poles) + 1e-8 * (np.arange(4) == k)))
    assert (moved - poles) / 1e-8 == approx(magnification(poles, k), rel=1e-4)


def test_the_quoted_sensitivities():
    poles = SHARP[1]
    lesson.quotes("moves about @00 times", np.abs(magnification(poles, 8)).max() / 100)
    lesson.quotes("more than @ times", np.ceil(10 / (2 * np.abs(poles.imag).min())) / 10)
    moved = np.roots(np.poly([0.8, 0.82]) + np.array([0, 0, 1e-6])).max()
    assert lesson.check("sensitivity")["answer"] == approx((0.82 - moved) / 1e-6, rel=0.01)


@np.errstate(divide="ignore", invalid="ignore")
def test_the_places_that_each_structure_needs():
    w = np.linspace(0, 0.15 * pi, 400)
    exact, (b, a) = signal.freqz_zpk(*SHARP, w)[1], signal.zpk2tf(*SHARP)
    sos = signal.zpk2sos(*SHARP[:2], 1)

    def close(response):
        return np.abs(20 * np.log10(np.abs(response / exact))).max() < 0.1

    def direct(bits):
        return signal.freqz(rounded(b, bits, True), rounded(a, bits), w)[1]

    def cascade(bits):
        return rounded(SHARP[2], bits, True) * signal.sosfreqz(rounded(sos, bits), w)[1]

    places = range(6, 33)
    lesson.quotes("cascade needs @ binary", next(n for n in places if close(cascade(n))))
    lesson.quotes("direct form needs @.", next(n for n in places if close(direct(n))))
    lesson.says("unstable at 16 places or fewer, and at 18, though not at 17")
    unstable = [n for n in range(3, 33) if np.abs(np.roots(rounded(a, n))).max() > 1 - 1e-9]
    assert unstable == [*range(3, 17), 18]
    on_circle = [n for n in range(3, 33) if rounded(sos, n)[:, 5].max() >= 1]
    lesson.quotes("stays stable down to @.", max(on_circle) + 1)


def test_the_parallel_form_s_stopband_suffers_sooner():
    lesson.says("its stopband suffers sooner")
    H, w = course.DigitalFilter.from_zpk(*SHARP), np.linspace(0.16 * pi, pi, 2000)

    def error(structure, bits):
        return np.abs(course.realize(H, structure, bits=bits).digital.response(w) - H.response(w))

    for bits in (8, 10, 12):
        assert error("parallel", bits).mean() > 2 * error("cascade", bits).mean()


def test_the_wrong_feedback_sign():
    wrong = sorted(np.roots([1, 3 / 4, -1 / 8]), reverse=True)
    lesson.quotes("poles move from @ and @ to @ and @", *sorted(np.roots(A1))[::-1], *wrong)
