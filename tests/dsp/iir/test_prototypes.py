import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from course import AnalogFilter, CourseError, Spec
from course.dsp import iir

W = np.geomspace(0.1, 30, 40)


@pytest.mark.parametrize("N", range(1, 13))
def test_prototypes_have_their_defining_magnitudes(N):
    def power(H):
        return np.abs(H.response(W)) ** 2

    C = np.polynomial.Chebyshev.basis(N)
    assert_allclose(power(iir.butterworth(N, 3)), 1 / (1 + (W / 3) ** (2 * N)))
    assert_allclose(power(iir.chebyshev1(N, 2, 3)), 1 / (1 + (10**0.2 - 1) * C(W / 3) ** 2))
    assert_allclose(power(iir.chebyshev2(N, 40, 3)), 1 / (1 + 9999 / C(3 / W) ** 2), atol=1e-14)
    z, p, k = signal.ellip(N, 1, 60, 3, analog=True, output="zpk")
    assert_allclose(iir.elliptic(N, 1, 60, 3).response(W), signal.freqs_zpk(z, p, k, W)[1])
    assert_allclose(iir.chebyshev_value(N, W - 2), C(W - 2), atol=1e-12)
    assert iir.chebyshev_coefficients(N) == np.polynomial.chebyshev.cheb2poly(C.coef)[::-1].tolist()


@pytest.mark.parametrize("ripple", [0.5, 3, 5])
@pytest.mark.parametrize("N", [1, 4, 7])
def test_the_half_power_point_and_the_ellipse(N, ripple):
    H, half = iir.chebyshev1(N, ripple, 20), iir.half_power_frequency(N, ripple, 20)
    assert abs(H.response(half.frequency)) ** 2 == pytest.approx(0.5)
    assert (np.abs(H.response(half.frequency * np.linspace(1.001, 2))) ** 2 < 0.5).all()
    assert half.steps.values["frequency"] == float(half)
    minor, major = iir.chebyshev_ellipse(N, ripple, 20)
    assert_allclose(np.hypot(H.poles.real / minor, H.poles.imag / major), 1)


@pytest.mark.parametrize(
    ("band", "edges", "rule"),
    [
        ("lowpass", 3, lambda s: s / 3),
        ("high-pass", 3, lambda s: 3 / s),
        ("bandpass", (2, 8), lambda s: (s * s + 16) / (6 * s)),
        ("bandstop", (2, 8), lambda s: 6 * s / (s * s + 16)),
        ("bandpass", (1e-6, 1e6), lambda s: (s * s + 1) / ((1e6 - 1e-6) * s)),
    ],
)
@pytest.mark.parametrize(
    ("num", "den"),
    [([1], [1, 2, 2, 1]), ([1, 0], [1, 1, 1]), ([1, -2, 5], [1, 3, 0]), ([1, 1], [2]), ([3], [1])],
)
def test_a_transformation_is_a_substitution(band, edges, rule, num, den):
    H, s = iir.transform(AnalogFilter(num, den), band, edges), rule(1j * W)
    assert_allclose(H.response(W), np.polyval(num, s) / np.polyval(den, s), rtol=1e-10)
    assert H.is_real
    assert H.steps.values["analog_gain"] == H.gain
    change = iir.Transformation(band, edges)
    assert_allclose(change.to_prototype(W), np.abs(s))
    assert_allclose(change.to_prototype(change.from_prototype(1.7)), 1.7)


def test_published_figures():
    spec = Spec(0.15 * np.pi, 0.35 * np.pi, 3, 20, analog=True)
    assert tuple(iir.cutoff_range(spec)) == pytest.approx((0.4716, 0.5112), abs=1e-4)
    wide = Spec((50, 20000), (20, 45000), 3, 20, analog=True)
    assert iir.prototype_edge(wide).edge == pytest.approx(2.2545, abs=1e-4)
    assert "(s^2 + 1.8478 s + 1)" in str(iir.butterworth_table())
    assert iir.butterworth_table([5], "expanded").rows[0][1:4] == ("$1$", "$3.2361$", "$5.2361$")
    assert iir.chebyshev_table(2, [3], "expanded").rows == (
        ("3", "$0.32689$", "$1.0222$", "$0.73782$"),
    )
    assert "512 x^10 - 1280 x^8 + 1120 x^6" in str(iir.chebyshev_polynomial_table())


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: iir.butterworth(0), "1 to 80"),
        (lambda: iir.butterworth(2, -1), "above zero"),
        (lambda: iir.chebyshev1(2, None), "ripple"),
        (lambda: iir.chebyshev1(2, -1), "positive"),
        (lambda: iir.elliptic(3, 40, 1), "swapped"),
        (lambda: iir.transform(iir.butterworth(2), "bandpass", 3), "pair"),
        (lambda: iir.transform(iir.butterworth(2), "notch", 3), "not known"),
        (lambda: iir.minimum_order(Spec(1, 2, 1, 40)), "analog_spec"),
        (lambda: iir.butterworth_table(range(1, 10**12)), "orders"),
        (lambda: iir.prewarp(1000), "rad/sample"),
    ],
)
def test_bad_input_is_explained(make, message):
    with pytest.raises(CourseError, match=message):
        make()
