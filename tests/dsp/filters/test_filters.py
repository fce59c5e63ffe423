import pickle
from fractions import Fraction
from math import comb, nan, pi

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

from course import AnalogFilter, CourseError, DigitalFilter
from course.dsp.filters import MAX_ROOTS, MAX_TAPS
from course.dsp.filters._roots import grouped

W = np.linspace(0.05, 3.1, 23)


def recursion(b, a, length):
    """The impulse response, in exact arithmetic."""
    b, a, h = [*map(Fraction, b), *[0] * length], [*map(Fraction, a)], []
    for n in range(length):
        h.append((b[n] - sum(c * y for c, y in zip(a[1:], h[::-1], strict=False))) / a[0])
    return np.array(h, float)


def conversions(H):
    return [H, DigitalFilter.from_zpk(H.zeros, H.poles, H.gain), DigitalFilter.from_sos(H.sos)]


@pytest.mark.parametrize(
    ("b", "a"),
    [
        ([0, 1], [1, -0.5]),
        ([0, 0, 0, 0, 0, 2], [3, -1]),
        ([0, 0, 1], [1]),
        ([0, 0, 1, 2, 0, 0], [2, 1, 0.5, 0, 0]),
        ([1], [1, -5, 10, -10, 5, -1]),
        ([1, -0.5], [1, -0.75, 0.125]),
        ([1e-30, 2e-30, 1e-30], [1, -0.5]),
        ([1e-18, 1, 0.5], [1, 0.25]),
        ([1, 2, 3, 4, 5], [1]),
        ([5], [2]),
        ([0], [1, 0.5]),
        ([Fraction(1, 3)], [1, 0, Fraction(-1, 2), Fraction(1, 5)]),
    ],
)
def test_awkward_coefficients_survive_every_conversion(b, a):
    h = recursion(b, a, 16)
    for H in conversions(DigitalFilter(b, a)):
        for samples in (
            H.impulse_response(16),
            recursion(H.b, H.a, 16),
            signal.sosfilt(H.sos, np.eye(16)[0]),
        ):
            assert_allclose(samples, h, atol=1e-12 * np.abs(h).max())
        assert H.a[0] == 1
        assert "y[n]" in str(H.steps)


@pytest.mark.parametrize("seed", range(20))
def test_random_filters_agree_with_scipy(seed):
    rng = np.random.default_rng(seed)
    b = np.append(np.zeros(seed % 3), rng.normal(size=rng.integers(1, 60)))
    a = np.append(3, rng.uniform(-0.4, 0.4, size=rng.integers(0, 7)))
    if seed % 4 == 0:
        b, a = b[:9] * np.exp(1j * np.arange(len(b[:9]))), a * 1j ** np.arange(len(a))
    x = rng.normal(size=80)
    for H in conversions(DigitalFilter(b, a)):
        assert_allclose(H.response(W), signal.freqz(b, a, W)[1], atol=1e-9)
        assert_allclose(H(np.exp(1j * W)), H.response(W), atol=1e-9)
        assert_allclose(H.group_delay(W), signal.group_delay((b, a), W)[1], atol=1e-6)
        assert_allclose(H.filter(x), signal.lfilter(b, a, x), atol=1e-8)


@pytest.mark.parametrize(
    "roots",
    [
        {1: 5},
        {-1: 24},
        {0.9: 8},
        {1 / 3: 3, -0.7: 2, 0.2: 1},
        {0.9: 4, 0.91: 1},
        {0.9: 1, 0.9005: 1},
        {0.9: 2, 0.9005: 1},
        {0.9: 1, 0.900001: 1},
        {0.3 + 0.8j: 4, 0.3 - 0.8j: 4},
        {0.5j: 3, 0.25: 2},
        {1: 6, -1: 6},
        {-2e6: 4, -3e6: 2},
        {1e-5: 3},
    ],
)
def test_repeated_roots_are_exactly_repeated_and_close_ones_distinct(roots):
    coefficients = np.poly(np.repeat(list(roots), list(roots.values())))
    found = grouped(DigitalFilter([1], coefficients).poles)
    assert len(found) == len(roots)
    for root, count in roots.items():
        nearest, multiplicity = min(found, key=lambda item: abs(item[0] - root))
        assert (nearest, multiplicity) == (pytest.approx(root, rel=1e-8), count)


def test_a_fivefold_pole_at_one():
    H = DigitalFilter([1], [(-1) ** k * comb(5, k) for k in range(6)])
    assert_array_equal(H.poles, [1] * 5)
    assert_array_equal(H.impulse_response(5), [1, 5, 15, 35, 70])
    assert not H.is_stable
    assert abs(H.response(0)) == np.inf


@pytest.mark.parametrize(("order", "cutoff"), [(6, 0.01), (8, 0.02), (10, 0.01), (16, 0.1)])
def test_sensitive_poles_are_those_of_the_coefficients_given(order, cutoff):
    a = signal.butter(order, cutoff)[1]
    with mpmath.workdps(60):
        exact = np.array(mpmath.polyroots(a.tolist(), maxsteps=500, extraprec=300), complex)
    poles = DigitalFilter([1], a).poles
    assert np.abs(exact[:, None] - poles).min(axis=1).max() < 1e-10


@pytest.mark.parametrize("length", [8, 100])
def test_a_common_factor_cancels(length):
    H = DigitalFilter([1, *[0] * (length - 1), -1], [1, -1])
    assert H.is_stable
    assert not H.poles.any()
    assert H.response(0) == pytest.approx(length)
    assert_allclose(H.group_delay([0, 1]), (length - 1) / 2)
    assert_allclose(H.impulse_response(length + 2), [1] * length + [0, 0], atol=1e-9)


def test_a_delay_common_to_both_sides_is_dropped():
    assert_array_equal(DigitalFilter([0, 0, 1], [0, 2, 1]).b, [0, 0.5])


@pytest.mark.parametrize("length", [3, 80])
@pytest.mark.parametrize("multiplicity", [1, 2, 3])
def test_group_delay_at_a_zero_on_the_unit_circle_is_its_limit(length, multiplicity):
    rest = np.random.default_rng(length).normal(size=length)
    H = DigitalFilter(np.convolve(rest, np.poly([1j, -1j, -1] * multiplicity)))
    w = np.array([pi / 2, pi, 1.0])
    expected = signal.group_delay((rest, 1), w)[1] + 1.5 * multiplicity
    assert_allclose(H.group_delay(w), expected, rtol=1e-6)


def test_a_long_fir_filter_needs_no_roots():
    taps = signal.firwin(20001, 0.3)
    H = DigitalFilter(taps)
    assert_allclose(H.response(W), signal.freqz(taps, 1, W)[1], atol=1e-11)
    assert_array_equal(H.group_delay(W), 10000)
    assert_allclose(H.impulse_response(9), taps[:9])
    assert H.is_stable
    assert len(H.poles) == H.order == 20000
    assert len(str(H.steps)) < 2000
    with pytest.raises(CourseError, match=str(MAX_ROOTS)):
        _ = H.zeros


@pytest.mark.parametrize(
    ("length", "window"), [(41, "hamming"), (61, "blackman"), (201, "hann"), (201, "blackman")]
)
def test_a_windowed_sinc_survives_its_sections(length, window):
    taps = signal.firwin(length, 0.2, window=window)
    for H in conversions(DigitalFilter(taps))[1:]:
        assert_allclose(H.impulse_response(length), taps, atol=1e-9)


def test_a_cascade_multiplies_responses():
    first, second = DigitalFilter([0, 1], [1, -0.5]), DigitalFilter([1, 2, 3])
    assert_allclose((first * second).response(W), first.response(W) * second.response(W))
    assert_array_equal((second * second).b, [1, 4, 10, 12, 9])
    assert_allclose(first.step_response(3), [0, 1, 1.5])
    assert first.response(1000, fs=8000) == pytest.approx(first.response(pi / 4))


def test_filters_cannot_be_changed_and_can_be_copied():
    b = np.array([1.0, 2.0])
    H = DigitalFilter(b, [1, 0.5])
    b[0] = H.sos[0, 0] = 9
    assert H.b[0] == H.sos[0, 0] == 1
    with pytest.raises(AttributeError):
        H.b = b
    with pytest.raises(ValueError, match="read-only"):
        H.poles[0] = 0
    assert_array_equal(pickle.loads(pickle.dumps(H)).response(W), H.response(W))


def test_an_analog_filter_agrees_with_scipy():
    num, den = [0, 2, 1, 8], np.poly([-1, -1, -1, -0.5 + 2j, -0.5 - 2j]) * 4
    H, t = AnalogFilter(num, den), np.linspace(0, 6, 25)
    assert_allclose(H.response(W), signal.freqs(num, den, W)[1])
    assert_allclose(H.impulse_response(t), signal.impulse((num[1:], den), T=t)[1], atol=1e-12)
    slope = np.angle(H.response(W + 1e-6) / H.response(W - 1e-6)) / 2e-6
    assert_allclose(H.group_delay(W), -slope, atol=1e-6)
    assert H.impulse_response(-1) == 0
    assert H.is_stable
    assert not AnalogFilter([1], [1, 0, 4]).is_stable
    assert "-1 (3 times)" in str(H.steps)


def test_an_impulse_response_whose_terms_cancel():
    H = AnalogFilter.from_zpk([], [-1, -1 - 1e-7, -1 - 2e-7])
    assert H.impulse_response(2.0) == pytest.approx(2 * np.exp(-2), rel=1e-6)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: DigitalFilter([], [1]), "empty"),
        (lambda: DigitalFilter([1], [0, 0]), "is zero"),
        (lambda: DigitalFilter([1], [0, 1]), "future input"),
        (lambda: DigitalFilter([nan], [1]), "finite"),
        (lambda: DigitalFilter("1 + z", [1]), "numbers"),
        (lambda: DigitalFilter(None), "numbers|finite"),
        (lambda: DigitalFilter([[1, 2], [3]]), "numbers"),
        (lambda: DigitalFilter([[1, 2], [3, 4]]), "flat"),
        (lambda: DigitalFilter(np.ones(MAX_TAPS + 1)), "at most"),
        (lambda: DigitalFilter(range(10**12)), "at most"),
        (lambda: DigitalFilter([1e300], [1e-300]), "finite"),
        (lambda: DigitalFilter([1]).impulse_response(2.5), "whole"),
        (lambda: DigitalFilter([1]).impulse_response(10**12), "whole"),
        (lambda: DigitalFilter([1]).response(1j), "real"),
        (lambda: DigitalFilter([1]).filter(3), "list of samples"),
        (lambda: DigitalFilter.from_zpk([1, 2], [0.5]), "future input"),
        (lambda: DigitalFilter.from_sos([[1, 2, 3]]), "six"),
        (lambda: AnalogFilter([1], [0]), "is zero"),
        (lambda: AnalogFilter([1], np.ones(5000)), "at most"),
    ],
)
def test_bad_input_is_explained(make, message):
    with pytest.raises(CourseError, match=message):
        make()
