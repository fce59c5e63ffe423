"""Lesson 7's formulas and numbers, against SciPy and the definitions."""

from math import atan, exp, log, pi, radians, sqrt, tan

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, signal

import course
from tests.lessons.lesson import Lesson

lesson = Lesson("07_bilinear_warping")
POINTS = np.random.default_rng(0).normal(0, 3, (40, 2)) @ [1, 1j]


def convert(system, T, method="bilinear"):
    b, a, _ = signal.cont2discrete(system, T, method)
    return b.ravel(), a


def image(s, T, method="bilinear"):
    """Return where SciPy's state-space conversion sends a pole."""
    one = np.ones((1, 1))
    return signal.cont2discrete((s * one, one, one, 0 * one), T, method)[0].item()


def response(digital, w):
    return signal.freqz(*digital, [float(w)])[1][0]


def lands(W, T=1):
    return np.angle(image(1j * W, T))


def aimed_at(w, T=1):
    return optimize.brentq(lambda W: lands(W, T) - w, 0, 1e4)


def test_where_the_maps_send_a_pole():
    lesson.says("$(1 - z^{-1})/T$ | $z = 1/(1 - sT)$")
    lesson.says("$(z - 1)/T$ | $z = 1 + sT$")
    lesson.says(r"z = \frac{1 + sT/2}{1 - sT/2}")
    T = 0.3
    for s in POINTS:
        assert image(s, T, "backward_diff") == approx(1 / (1 - s * T))
        assert image(s, T, "euler") == approx(1 + s * T)
        assert image(s, T) == approx((1 + s * T / 2) / (1 - s * T / 2))


def test_the_images_of_the_axis_and_stability():
    lesson.says(r"T < \frac{-2\sigma}{\lvert s\rvert^2}")
    lesson.says("circle of radius $1/2$ about $z = 1/2$")
    T = 0.3
    for s in POINTS:
        assert image(1j * s.imag, T, "euler").real == approx(1)
        assert abs(image(1j * s.imag, T, "backward_diff") - 0.5) == approx(0.5)
        assert abs(image(1j * s.imag, T)) == approx(1)
        assert (abs(image(s, T, "euler")) < 1) == (-2 * s.real / abs(s) ** 2 > T)
        assert (abs(image(s, T, "backward_diff") - 0.5) < 0.5) == (s.real < 0)
        assert (abs(image(s, T)) < 1) == (s.real < 0)
    limit = optimize.brentq(lambda T: abs(image(-1 + 2j, T, "euler")) - 1, 0.1, 1)
    lesson.quotes(r"\lvert s\rvert^2 = @$ s", limit)
    assert abs(image(0.2 + 2j, 1, "backward_diff")) < 1
    assert image(-50, lesson.answers("forward")[0], "euler") == approx(-1)


def test_the_difference_examples():
    b, _ = convert(([1], [1, 3, 2]), 0.2, "backward_diff")
    lesson.quotes("$25 + 15 + 2 = @$", 1 / b[0])
    _, a = convert(([1], [1, 3, 2]), 0.2, "euler")
    lesson.quotes("= @z^2 - @z + @$", *abs(25 * a))
    lesson.quotes("$1 + sT = @$ and $@$", *sorted(np.roots(a), reverse=True))


def test_the_trapezoidal_rule_is_the_bilinear_integrator():
    lesson.says(r"\frac{Y(z)}{X(z)} = \frac{T}{2}\,\frac{1 + z^{-1}}{1 - z^{-1}}")
    lesson.says(r"s = \frac{2}{T}\,\frac{1 - z^{-1}}{1 + z^{-1}}")
    b, a = convert(([1], [1, 0]), 0.3)
    assert [*b, *a] == approx([0.15, 0.15, 1, -1])
    assert convert(([1], [1, 0]), 0.3, "backward_diff")[0] == approx([0.3, 0])
    assert convert(([1], [1, 0]), 0.3, "euler")[0] == approx([0, 0.3])


def test_the_rule_for_any_order():
    lesson.says(r"$(2/T)^k\,(1 - z^{-1})^k\,(1 + z^{-1})^{N-k}$")
    den, T = [1, 2, 5, 3], 0.4
    a = sum(c * (2 / T) ** k * np.poly([1] * k + [-1] * (3 - k)) for k, c in enumerate(den[::-1]))
    assert a / a[0] == approx(convert(([1], den), T)[1])


def test_two_poles():
    b, a = convert(([2], [1, 3, 2]), 1)
    lesson.quotes("2(1 + z^{-1})^2 = @ - @z^{-1}", 2 / b[0], -2 * a[1] / b[0])
    assert a[2] == approx(0) and b.sum() == approx(a.sum())
    z = image(-6, 0.2)
    slips = [
        1 / z,
        image(-6, 0.4),
        exp(-1.2),
        *(image(-6, 0.2, m) for m in ("backward_diff", "euler")),
    ]
    assert lesson.answers("pole") == approx([z, *slips], rel=1e-3)


@pytest.mark.parametrize("w", [0.1, 1, 3])
def test_warping(w):
    lesson.says(
        r"\Omega = \frac{2}{T}\tan\frac{\omega}{2}, \qquad \omega = 2\arctan\frac{\Omega T}{2}"
    )
    system, T = signal.cheby1(3, 1, 2, analog=True), 0.4
    W = 2 / T * tan(w / 2)
    assert response(convert(system, T), w) == approx(signal.freqs(*system, [W])[1][0])
    assert lands(W, T) == approx(2 * atan(W * T / 2))


def test_where_frequencies_land():
    lesson.quotes(r"2\arctan(\pi/4) = @\pi$", lands(pi / 2) / pi)
    lesson.quotes(r"$0.5\pi$ at $@\pi$", lands(pi / 2) / pi)
    misses = (100 * (1 - lands(w) / w) for w in (0.1 * pi, 0.8 * pi))
    lesson.quotes(r"The miss is @% for a target of $0.1\pi$, and @% for", *misses)
    lesson.quotes(r"2\tan(\pi/4) = @$ rad/s", aimed_at(pi / 2))
    w, hz = lands(2 * pi * 500, 1 / 2000), 2000 / (2 * pi)
    slips = [500, aimed_at(pi / 2) * hz, w, lands(500, 1 / 2000) * hz]
    assert lesson.answers("lands") == approx([w * hz, *slips], rel=1e-3)
    W = aimed_at(0.4 * pi, 0.1)
    slips = [4 * pi, aimed_at(0.8 * pi, 0.1), W / 20, W / 100, 20 * tan(radians(0.2 * pi))]
    assert lesson.answers("prewarp") == approx([W, *slips], rel=1e-3)


def test_one_pole_and_its_slips():
    b, a = signal.butter(1, 0.2)
    lesson.quotes(r"\frac{@\,(1 + z^{-1})}{1 - @\,z^{-1}}", b[0], -a[1])
    t = aimed_at(0.2 * pi, 2)
    lesson.quotes(r"\frac{@\,(1 + z^{-1})}{@ - @\,z^{-1}}", t, 1 + t, 1 - t)
    lesson.quotes(r"Example 4 lands at $@\pi$", lands(2 * tan(0.2 * pi)) / pi)
    lesson.quotes(r"that cutoff lands at $@\pi$", lands(t) / pi)
    lesson.quotes("that is @, not @", 2 * 8000, 2 / 8000)


def test_placing_a_resonance():
    lesson.says(r"c = \frac{\Omega_0}{\tan(\omega_0/2)}")
    assert lands(7, T=2 / (7 / tan(1.1 / 2))) == approx(1.1)
    _, a = convert(([1, 0.1], [1, 0.2, 16.01]), 0.5)
    pole = max(np.roots(a), key=np.imag)
    lesson.quotes(r"$r = \sqrt{@} = @$", a[2], abs(pole))
    assert np.angle(pole) == approx(pi / 2, abs=1e-3)


def test_the_design_by_hand():
    edge, lambda_ = aimed_at(0.75 * pi, 2), sqrt(10**1.5 - 1)
    lesson.quotes(r"\tan(3\pi/8) = @$", edge)
    lesson.quotes(r"\log @/\log @ = @$", lambda_, edge, log(lambda_) / log(edge))
    b, a = signal.butter(2, 0.5)
    lesson.quotes(r"\frac{@\,(1 + 2z^{-1} + z^{-2})}{1 + @\,z^{-2}}", b[0], a[2])
    lesson.quotes(r"y[n] = @\,y[n-2] + @\,(x[n]", -a[2], b[0])
    lesson.says("five poles in place of two")
    assert [signal.buttord(0.5, 0.75, 3.01, 15, analog)[0] for analog in (True, False)] == [5, 2]


def test_the_chebyshev_gain_at_dc():
    b, a = signal.cheby1(2, -20 * np.log10(0.8), 0.2)
    lesson.quotes("the denominator's, is @.", b.sum() / a.sum())


def test_the_other_bands_and_the_slices_of_their_steps():
    high, middle, gap = (
        course.design_iir(course.Spec(p, s, 3, 15, fs=8000), T=2)
        for p, s in ((3000, 2000), ((1000, 2000), (500, 3000)), ((500, 3000), (1200, 1800)))
    )
    for d in (high, middle, gap):
        assert d.order == signal.buttord(d.spec.passband, d.spec.stopband, 3, 15, fs=8000)[0]
    assert high.digital.b / high.digital.b[0] == approx([1, -2, 1])
    assert gap.order == 1 and abs(gap.digital.zeros) == approx([1, 1])
    assert "order" in middle.steps[5].values and "b" in middle.steps[-2].values
    assert "H_p(s) =" in str(gap.steps[-10])


def test_the_methods_compared():
    lesson.quotes("from @ to @.", 0.3 / 0.2, aimed_at(0.3 * pi) / aimed_at(0.2 * pi))
    assert [signal.buttord(0.2, 0.3, 1, 15, analog)[0] for analog in (True, False)] == [6, 6]
    system = signal.butter(3, 1, analog=True)
    limit = optimize.brentq(
        lambda T: abs(np.roots(convert(system, T, "euler")[1])).max() - 1, 0.5, 2
    )
    lesson.quotes(r"$\Omega_c T = @$, which is $@\pi$", limit, limit / pi)
    backward, forward = (
        20 * np.log10(abs(response(convert(system, 0.1 * pi, m), 0.1 * pi)) * sqrt(2))
        for m in ("backward_diff", "euler")
    )
    lesson.quotes("is @ dB too low and the forward one @ dB too high", -backward, forward)
    assert "prewarped edges" in lesson.right_choice("choose")


def test_the_whistle():
    W0 = 2 * pi * 3000
    notch = [1, 0, W0**2], [1, W0 / 5, W0**2]
    plain = convert(notch, 1 / 8000)
    hz = np.angle(np.roots(plain[0])).max() * 8000 / (2 * pi)
    for words in ("a perfect notch at @ Hz", "3000 Hz lands at @ Hz", "plain notch is at @ Hz"):
        lesson.quotes(words, hz)
    assert abs(response(plain, 0.75 * pi)) > 0.99
    aimed = signal.bilinear(*notch, fs=W0 / tan(0.375 * pi) / 2)
    assert abs(response(aimed, 0.75 * pi)) < 1e-9


def test_the_band_stop_needs_the_better_centre():
    p1, s1, s2, p2 = np.tan(pi * np.array([500, 1200, 1800, 3000]) / 8000)
    needed = sqrt((10**1.5 - 1) / (10**0.3 - 1))
    B = min(s1 * s2 / p1 - p1, p2 - s1 * s2 / p2)
    lesson.quotes(r"\tan(0.225\pi) = @$ and", s1 * s2)
    lesson.quotes("and $B = @$. Then", B)
    lesson.quotes(r"Then $\Omega_r = @$, and a", B / (s2 - s1))
    plain = min((p2 - p1) * s / abs(p1 * p2 - s**2) for s in (s1, s2))
    assert plain < needed < min(plain**2, B / (s2 - s1))
