from math import factorial, pi

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose

from course import AnalogFilter, CourseError, DigitalFilter, discretize
from course.dsp import iir
from tests.dsp.iir.test_design import assert_padded
from tests.worked import each_case

SUBSTITUTIONS = {
    "bilinear": lambda z, T: 2 / T * (z - 1) / (z + 1),
    "backward_difference": lambda z, T: (1 - 1 / z) / T,
    "forward_difference": lambda z, T: (z - 1) / T,
}


def exact_samples(Ha, T, count):
    """h_a(nT) from its Taylor series, which needs neither poles' residues nor their spacing."""
    with mpmath.workdps(150):

        def polynomial(roots):
            p = [mpmath.mpc(1)]
            for root in roots.tolist():
                p = [x - mpmath.mpc(root) * y for x, y in zip([*p, 0], [0, *p], strict=True)]
            return p

        den, num = polynomial(Ha.poles), polynomial(Ha.zeros)
        terms = len(den) + 40 + int(4 * np.abs(Ha.poles).max() * T * count)
        num = [0] * (len(den) - len(num) - 1) + num + [0] * terms
        derivatives = []
        for k in range(terms):
            derivatives.append(num[k] - mpmath.fdot(zip(den[1:], derivatives[::-1], strict=False)))
        series = [d / factorial(k) for k, d in enumerate(derivatives)][::-1]
        values = [Ha.gain * mpmath.polyval(series, n * mpmath.mpf(T)) for n in range(count)]
        return np.array(values, complex)


@each_case("discretize")
def test_worked_example(case):
    given = case["input"]
    Ha = AnalogFilter(given["num"], given["den"])
    H = discretize(Ha, given["T"], given["method"], given["scaled_by_T"])
    assert_padded(H.b, case["expected"]["b"], rtol=case["tolerance"], atol=1e-11)
    assert_padded(H.a, case["expected"]["a"], rtol=case["tolerance"], atol=1e-11)


@pytest.mark.parametrize("T", [0.4, 1e-2, 1e-6])
@pytest.mark.parametrize(
    "Ha",
    [
        AnalogFilter([2], [1, 3, 2]),
        AnalogFilter([1], [1, 0, 0, 0]),
        AnalogFilter([1], np.poly([-1] * 6)),
        AnalogFilter([1, 3], np.poly([-0.5 + 1j, -0.5 - 1j] * 3 + [-2])),
        AnalogFilter([1, 0, 1], np.poly([-1, -1.0005, -3])),
        AnalogFilter([1], [1, 0, 4]),
        AnalogFilter([1j, 2], np.poly([-1 + 2j, -0.5, 0.3])),
        iir.butterworth(8),
        iir.butterworth(24),
        iir.elliptic(7, 1, 60),
        iir.transform(iir.chebyshev1(5, 1), "bandpass", (0.98, 1.02)),
    ],
    ids=range(11),
)
def test_impulse_invariance_gives_the_samples(Ha, T):
    expected = exact_samples(Ha, T, 30)
    H = discretize(Ha, T, "impulse_invariance")
    assert_allclose(H.impulse_response(30), expected, rtol=1e-7, atol=1e-10 * abs(expected).max())
    assert H.is_real == Ha.is_real
    assert discretize(Ha, T, "impulse_invariance", True).gain / H.gain == pytest.approx(T)
    assert "y[n]" in str(H.steps)


@pytest.mark.parametrize(
    "Ha",
    [
        iir.butterworth(12),
        iir.chebyshev2(9, 60),
        iir.transform(iir.butterworth(6), "bandpass", (0.9, 1.1)),
    ],
    ids=range(3),
)
def test_fast_sampling_keeps_the_analog_response(Ha):
    W = np.linspace(0.1, 1.5, 15)
    H = discretize(Ha, 1e-6, "impulse_invariance", scale_by_T=True)
    assert_allclose(H.response(W * 1e-6), Ha.response(W), atol=1e-6)


def test_the_sampled_response_is_the_sum_of_its_aliases():
    Ha, w = iir.butterworth(4, 2), np.linspace(0, pi, 9)
    H = discretize(Ha, 0.8, "impulse_invariance", scale_by_T=True)
    assert_allclose(H.response(w), iir.aliased_copies(Ha, w, 0.8, 2000).sum(axis=0), atol=1e-10)


def test_a_pole_that_dies_within_a_sample():
    H = discretize(AnalogFilter([1e6], np.poly([-1, -1e6])), 1, "impulse_invariance")
    assert_allclose(H.impulse_response(4), [0, *np.exp([-1, -2, -3])], rtol=1e-5)


@pytest.mark.parametrize("method", SUBSTITUTIONS)
@pytest.mark.parametrize("seed", range(12))
def test_a_substitution_is_the_analog_function_of_the_mapped_point(method, seed):
    rng = np.random.default_rng(seed)
    den = rng.normal(size=rng.integers(1, 8))
    num = rng.normal(size=rng.integers(1, len(den) + (1 if "forward" in method else 3)))
    T, z = rng.uniform(0.1, 2), rng.normal(size=5) + 1j * rng.normal(size=5)
    s = SUBSTITUTIONS[method](z, T)
    H = discretize(AnalogFilter(num, den), T, method)
    assert_allclose(H(z), np.polyval(num, s) / np.polyval(den, s), rtol=1e-9)
    assert_allclose(iir.z_to_s(z, T, method), s)
    assert_allclose(iir.s_to_z(s, T, method), z)
    assert H.steps.values["gain"] == H.gain


def test_a_zero_sent_to_infinity_becomes_a_delay():
    assert_allclose(discretize(AnalogFilter([-1, 2], [1, 2]), 1, "bilinear").b, [0, 1])


def test_prewarping_keeps_one_frequency_in_place():
    Ha = AnalogFilter([1, 0], [1, 0.2, 16])
    H = discretize(Ha, 0.5, "bilinear", prewarp=4)
    assert H.response(2) == pytest.approx(Ha.response(4))
    assert H.steps.values["constant"] == pytest.approx(4 / np.tan(1))
    assert iir.unwarp(iir.prewarp([0.3, 2], 0.1), 0.1) == pytest.approx([0.3, 2])
    assert iir.z_to_s(
        iir.s_to_z(-1 + 2j, 0.5, "impulse_invariance"), 0.5, "impulse_invariance"
    ) == pytest.approx(-1 + 2j)


def test_the_forward_difference_says_when_it_loses_stability():
    assert "unstable" in str(discretize(AnalogFilter([1], [1, 3]), 1, "forward_difference").steps)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((AnalogFilter([1, 0], [1, 1]), 1, "impulse_invariance"), "high-pass"),
        ((AnalogFilter([1], [1, -1e4]), 1, "impulse_invariance"), "unstable"),
        ((AnalogFilter([1, 0], [1]), 1, "forward_difference"), "future input"),
        ((AnalogFilter([1], [1, -2]), 1, "bilinear"), "another T"),
        ((AnalogFilter([1], [1, 1]), -1), "above zero"),
        ((AnalogFilter([1], [1, 1]), 1, "zoh"), "not known"),
        ((AnalogFilter([1], [1, 1]), 1, "bilinear", False, 4), "Nyquist"),
        ((AnalogFilter([1], [1, 1]), 1, "bilinear", False, True), "rad/s"),
        ((AnalogFilter([1], [1, 1]), 1, "impulse_invariance", False, 1), "belongs to the bilinear"),
        ((DigitalFilter([1]),), "analog filter is needed"),
    ],
)
def test_bad_input_is_explained(arguments, message):
    with pytest.raises(CourseError, match=message):
        discretize(*arguments)
