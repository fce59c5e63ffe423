"""Lesson 6's formulas and numbers, against SciPy and the definitions."""

from math import cos, exp, log, pi, sin, sqrt, tan

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, signal

import course
from tests.lessons.lesson import Lesson

lesson = Lesson("06_impulse_invariance")
n = np.arange(30)
LOOSE = course.Spec.from_gains(0.2 * pi, 0.6 * pi, 0.8, 0.2)
RIPPLE_DB = -20 * np.log10(0.8)
CUTOFF = 0.2 * pi / sqrt(0.75)


def samples(b, a):
    return signal.lfilter(b, a, n == 0)


def analog_samples(system, T):
    return signal.impulse(system, T=n * T)[1]


def sampled(system, T=1):
    """Return SciPy's (b, a), which has the factor T."""
    b, a, _ = signal.cont2discrete(system, T, "impulse")
    return b.ravel(), a


def response(system, w, T=1):
    return signal.freqz(*sampled(system, T), np.atleast_1d(w).astype(float))[1]


def gain(system, w, T=1):
    return abs(response(system, w, T)[0])


def analog(system, W):
    return signal.freqs(*system, np.atleast_1d(W).astype(float))[1]


def butter(N, cutoff):
    return signal.butter(N, cutoff, analog=True)


def meets_loose(system, scale=1):
    passband = scale * abs(response(system, np.linspace(0, 0.2 * pi, 200)))
    stopband = scale * abs(response(system, np.linspace(0.6 * pi, pi, 200)))
    return passband.min() >= 0.8 and stopband.max() <= 0.2


def test_aliases():
    lesson.quotes("$7000 - 8000 = @$ Hz", -1000)
    for high, low in ((7000, 1000), (5500, lesson.answers("alias")[0])):
        assert np.cos(2 * pi * high * n / 8000) == approx(np.cos(2 * pi * low * n / 8000), abs=1e-9)
    lesson.says("The frequency at time t is 4000 t Hz")
    assert np.gradient(2000 * (n / 10) ** 2, 0.1)[15] == approx(4000 * 1.5)


def test_one_pole():
    lesson.says(r"\frac{A}{s - s_k} \quad\longrightarrow\quad \frac{A}{1 - e^{s_k T}z^{-1}}")
    assert integrate.quad(lambda t: 3 * exp(-2 * t - 0.7 * t), 0, np.inf)[0] == approx(3 / 2.7)
    assert samples([3], [1, -exp(-0.2)]) == approx(analog_samples(([3], [1, 2]), 0.1))
    lesson.quotes(r"$y[n] = @\,y[n-1] + 3\,x[n]$", -sampled(([3], [1, 2]), 0.1)[1][1])
    lesson.quotes("Example 1 lands at @,", exp(0.2))
    pole = -sampled(([4], [1, 5]), 0.1)[1][1]
    assert lesson.answers("pole") == approx([pole, 1 / pole, exp(-5), -pole, -0.5], rel=1e-3)


def test_two_poles():
    h = analog_samples(([2], [1, 3, 2]), 1)
    lesson.quotes(r"$0 + @\,z^{-1} + \dots$", h[1])
    lesson.quotes("$h_a(0) = @$ and $h_a(1) = @$", *h[:2])
    lesson.quotes("$h[0]$ becomes @,", h[1])
    assert h == approx(2 * np.exp(-n) - 2 * np.exp(-2.0 * n))


@pytest.mark.parametrize(("a", "b", "T"), [(0.1, 3, 0.5), (2, 7, 0.2)])
def test_the_rules_for_a_pair(a, b, T):
    below = r"{1 - 2r\cos\theta\,z^{-1} + r^2z^{-2}}"
    arrow = r"{(s + a)^2 + b^2} &\quad\longrightarrow\quad "
    lesson.says(r"\frac{s + a}" + arrow + r"\frac{1 - r\cos\theta\,z^{-1}}" + below)
    lesson.says(r"\frac{b}" + arrow + r"\frac{r\sin\theta\,z^{-1}}" + below)
    r, theta, den = exp(-a * T), b * T, [1, 2 * a, a * a + b * b]
    feedback = [1, -2 * r * cos(theta), r * r]
    for num, forward in (([1, a], [1, -r * cos(theta)]), ([b], [0, r * sin(theta)])):
        assert samples(forward, feedback) == approx(analog_samples((num, den), T), abs=1e-9)


def test_the_resonator_and_its_zero():
    lesson.says(r"= \frac{s + 1}{(s + 1)^2 + 2^2} + 3\cdot\frac{2}{(s + 1)^2 + 2^2}")
    b, a = sampled(([1, 0.1], [1, 0.2, 9.01]), 0.5)
    pole = max(np.roots(a), key=np.imag)
    lesson.quotes(r"$r = e^{-0.05} = @$ and $\theta = @$", abs(pole), np.angle(pole))
    lesson.quotes("put it at $z = @$. It is really at $z = @$", exp(-0.05), -b[1] / b[0])
    _, a = sampled(([1], [1, 4, 13]), 0.2)
    degrees = -2 * exp(-0.4) * cos(0.6 * pi / 180)
    assert lesson.answers("pair") == approx([a[1], -a[1], degrees, a[1] / 2, a[2]], rel=1e-3)


def test_repeated_poles():
    lesson.says(r"\frac{T\,p_k\,z^{-1}}{(1 - p_k z^{-1})^2}")
    lesson.says(r"\frac{T^2}{2}\,\frac{p_k z^{-1}\,(1 + p_k z^{-1})}{(1 - p_k z^{-1})^3}")
    T, p = 0.5, exp(-0.5)
    for m, b in ((2, [0, T * p]), (3, [0, T * T * p / 2, T * T * p * p / 2])):
        wanted = analog_samples(([1], np.poly([-1] * m)), T)
        assert samples(b, np.poly([p] * m)) == approx(wanted, abs=1e-9)
    lesson.quotes(r"e^{-0.5} = @$, and the numerator is $Tp\,z^{-1} = @\,z^{-1}$", p, T * p)
    lesson.quotes(r"$\pi/T = @$ rad/s", pi / T)


@pytest.mark.parametrize(
    ("system", "jump"), [(butter(2, 1), 0), (butter(5, 4), 0), (([3], [1, 2]), 3)]
)
def test_the_aliasing_sum(system, jump):
    copies = r"\sum_{k=-\infty}^{\infty} H_a\left(j\,\frac{\omega + 2\pi k}{T}\right)"
    lesson.says(r"T\,H(e^{j\omega}) = " + copies)
    lesson.says(r"T\,H(e^{j\omega}) = \frac{T\,h_a(0^+)}{2} + " + copies)
    T, k = 0.4, np.arange(-20000, 20001)
    for w in (0, 1, 3):
        total = T * jump / 2 + analog(system, (w + 2 * pi * k) / T).sum()
        assert response(system, w, T)[0] == approx(total, abs=1e-5)


def test_how_large_the_aliasing_is():
    gentle = butter(2, 1)
    lesson.quotes("the gain is @ in place of 1.", gain(gentle, 0))
    lesson.quotes(
        "it, and the gain is @ in place of @.", gain(gentle, pi), *abs(analog(gentle, pi))
    )
    lesson.says(r"about $(\Omega_c T/\pi)^N$")
    assert abs(analog(butter(4, 2), pi / 0.3)) == approx((2 * 0.3 / pi) ** 4, rel=1e-4)
    two, six = (butter(N, 2 * pi * 0.8) for N in (2, 6))
    lesson.quotes("down from @ to @.", gain(two, 0, 0.2), gain(two, 0, 0.4))
    lesson.quotes("the gain there is @.", gain(six, 0, 0.4))


def test_which_filter_suits():
    w, T = np.linspace(0, pi, 200), 1 / 8
    filters = {
        "first-order": butter(1, 2 * pi * 2),
        "band-pass": signal.butter(4, [pi, 2 * pi], "bandpass", analog=True),
        "5000 Hz": butter(8, 2 * pi * 5),
    }
    errors = {k: abs(response(H, w, T) - analog(H, w / T)).max() for k, H in filters.items()}
    assert min(errors, key=errors.get) in lesson.right_choice("suits")
    lesson.quotes("still @ at 4000 Hz", *abs(analog(filters["first-order"], pi / T)))


def test_the_factor_T_and_the_jump():
    assert gain(butter(4, 3), 0, 0.01) * 2 / 0.01 == approx(lesson.answers("gain")[0])
    dc = gain(([3], [1, 2]), 0, 0.1)
    lesson.quotes(r"at DC is @, and $T\,H$ is @ there", 3 / 2, dc)
    lesson.quotes("error, @ is the constant and only @ is aliasing", 0.15, dc - 1.5 - 0.15)


def test_T_cancels():
    for first, second in zip(sampled(butter(3, 0.7)), sampled(butter(3, 7), 0.1), strict=True):
        assert first == approx(second, abs=1e-12)
    assert "the same" in lesson.right_choice("repair")
    assert lesson.answers("edge") == approx([0.8 * pi, 4 * tan(0.2 * pi), 0.2 * pi, 0.8], rel=1e-3)
    lesson.quotes("becomes @ rad/s, not @:", 2 * tan(0.3 * pi), 0.6 * pi)


def test_the_butterworth_design_misses_and_is_repaired():
    H = butter(2, CUTOFF)
    lesson.quotes("passband edge is @, where", gain(H, 0.2 * pi))
    b, a = sampled(H)
    below = np.polyval(a[::-1], np.exp(-0.2j * pi))
    lesson.quotes(r"1 - @\,e^{-j0.2\pi} + @\,e^{-j0.4\pi}", -a[1], a[2])
    by_hand = b[1], below.real, below.imag, gain(H, 0.2 * pi)
    lesson.quotes(r"\frac{@}{\lvert @ + j@\rvert} = @", *by_hand)
    lesson.quotes("met with @ dB to spare", 20 * np.log10(0.2 / gain(H, 0.6 * pi)))
    lesson.says("for share in (0, 0.1, 0.15, 0.2)")
    cutoffs = [
        course.design_iir(LOOSE, method="impulse_invariance", match=share).cutoff
        for share in (0, 0.1, 0.15, 0.2)
    ]
    assert [meets_loose(butter(2, cutoff)) for cutoff in cutoffs] == [False, False, True, False]
    assert meets_loose(H, scale=1.03)


def test_the_chebyshev_design_misses_and_is_repaired():
    H = signal.cheby1(2, RIPPLE_DB, 0.2 * pi, analog=True)
    assert gain(H, 0.2 * pi) > 0.8 and gain(H, 0.6 * pi) < 0.2
    lesson.quotes("takes it down to @.", gain(H, 0))
    assert gain(signal.cheby1(2, RIPPLE_DB, 0.7, analog=True), 0) < gain(H, 0)
    assert meets_loose(H, scale=1.03)
    cure = course.design_iir(LOOSE, "chebyshev1", "impulse_invariance", order=3, match=0.5)
    assert meets_loose(signal.cheby1(3, RIPPLE_DB, cure.cutoff, analog=True))


def test_the_sixth_order_design():
    epsilon, lambda_ = sqrt(10**0.1 - 1), sqrt(10**1.5 - 1)
    lesson.quotes(r"Then $N \ge @$", log(lambda_ / epsilon) / log(1.5))
    lesson.quotes(
        r"with $\Omega_c = @$ rad/s. Each", signal.buttord(0.2 * pi, 0.3 * pi, 1, 15, True)[1]
    )


def test_the_slices_of_steps_begin_and_end_where_the_prose_says():
    lesson.says("rippled.steps[5:]")
    assert (
        "minor_axis" in course.design_iir(LOOSE, "chebyshev1", "impulse_invariance").steps[5].values
    )
    lesson.says("sharp.steps[8:11]")
    sharp = course.design_iir(course.Spec(0.2 * pi, 0.3 * pi, 1, 15), method="impulse_invariance")
    assert list(sharp.steps[8:11].values)[:3] == [
        "partial_fractions",
        "mapped_poles",
        "parallel_terms",
    ]


def test_the_third_bell_is_the_first():
    low, high = (np.exp(-8 * n / 8000) * np.sin(2 * pi * hz * n / 8000) for hz in (1000, 7000))
    assert high == approx(-low, abs=1e-9)


def test_less_ripple_repairs_the_chebyshev_design_with_two_poles():
    lesson.quotes("Ask for a gain of @, check", 0.83)
    analog = signal.cheby1(2, -20 * np.log10(0.83), 0.2 * pi, analog=True)
    b, a, _ = signal.cont2discrete(analog, 1, "impulse")
    passband, stopband = (
        abs(signal.freqz(b[0], a, pi * np.linspace(*band))[1]) for band in ((0, 0.2), (0.6, 1))
    )
    assert passband.min() > 0.8 and passband.max() < 1 and stopband.max() < 0.2


def test_the_rule_for_a_pair_with_any_residue():
    for A, p in np.random.default_rng(0).normal(0, 0.6, (5, 2, 2)) @ [1, 1j]:
        b, a = [2 * A.real, -2 * (A * p.conjugate()).real], [1, -2 * p.real, abs(p) ** 2]
        assert signal.lfilter(b, a, n == 0) == approx(2 * (A * p**n).real)
