from fractions import Fraction
from math import comb, inf

import numpy as np
import pytest
import sympy
from scipy import signal

from course import CourseError, DigitalFilter, inverse_ztransform, ztransform
from course.dsp.formulas import parse
from course.dsp.transforms import ROC, long_division, possible_rocs
from tests.worked import each_case

n = np.arange(-8, 14)


def contour_integral(X, roc, points=4096):
    """x[n] as the mean of X(z) z^n round a circle in the ROC."""
    inner, outer = roc
    radius = (
        np.sqrt(inner * outer)
        if inner > 0 and outer < inf
        else min(1.2 * inner or inf, outer / 1.2)
    )
    z = min(radius, 1e3 if radius < inf else 1) * np.exp(2j * np.pi * np.arange(points) / points)
    return np.mean(X(z) * z ** n[:, None], axis=1)


def recursion(b, a, count):
    """The causal sequence, in exact arithmetic."""
    b, a, h = [*map(Fraction, b)] + [0] * count, [*map(Fraction, a)], []
    for k in range(count):
        h.append((b[k] - sum(c * y for c, y in zip(a[1:], h[::-1], strict=False))) / a[0])
    return np.array(h, dtype=float)


def assert_close(found, expected, tolerance=1e-8):
    assert np.abs(found - expected).max() <= tolerance * np.abs(expected).max()


@each_case("inverse_z")
def test_worked_example(case):
    given, expected = case["input"], dict(zip(*case["expected"].values(), strict=True))
    X = given["b"], given["a"]
    x = inverse_ztransform(X, given["roc"])
    assert x(list(expected)) == pytest.approx(list(expected.values()), abs=case["tolerance"])
    divided = long_division(X, given["roc"], count=4)
    assert divided.values == pytest.approx([expected[k] for k in divided.n], abs=case["tolerance"])


FACTORS = [[2, -1], [3, 1], [1, -2], [1, 1], [2, -2, 1], [1, 0, 4], [1, -1, -1], [10, 0, -5, 2]]


@pytest.mark.parametrize("seed", range(16))
def test_every_roc_against_the_contour_integral(seed):
    rng = np.random.default_rng(seed)
    a = np.array([0] * rng.choice([0, 0, 2]) + [1])
    for k in rng.integers(len(FACTORS), size=rng.integers(1, 4)):
        a = np.convolve(a, FACTORS[k])
    b = np.append(rng.integers(-3, 4, rng.choice([0, 1, 3, 6, 14])), 1)
    if seed % 5 == 0:
        b, a = b * rng.normal(), a * np.exp(0.3j * np.arange(len(a)))
    for roc in possible_rocs((b, a)):
        x = inverse_ztransform((b, a), roc)
        expected = contour_integral(
            lambda z: np.polyval(b[::-1], 1 / z) / np.polyval(a[::-1], 1 / z), roc
        )
        assert x.roc == roc
        assert np.isrealobj(x(n)) == np.isrealobj(a)
        assert_close(x(n), expected, 1e-6)
        assert_close(sum(term(n) for term in x.terms), x(n), 1e-6)
        assert_close(parse(str(x))(n=n), x(n), 1e-6)
        assert complex(x.expr.subs("n", 2)) == pytest.approx(x(2), abs=1e-6 * abs(x(n)).max())
        divided = long_division((b, a), roc, count=4)
        assert_close(divided.values, x(divided.n))


@pytest.mark.parametrize(
    ("b", "a"),
    [
        ([0, 0, 2, 0, 0], [4, -2, 0, 0]),
        ([1, 2, 3], [2]),
        ([1e-30], [1, -0.5]),
        ([1, 1e-20], [1, -0.5, 1e-18]),
        ([1], [1, 0, -0.5, 0.2]),
        ([1], [1, *[0] * 11, -0.5]),
        ([1, *[0] * 29, -1], [1, -0.1]),
        (range(1, 60), [1, -0.01]),
        ([1], [10**12, -2 * 10**12 - 1, 10**12 + 1]),
        ([1, 2], np.random.default_rng(1).normal(size=13)),
        signal.butter(10, 0.05),
        signal.cheby1(6, 1, 0.02, "highpass"),
    ],
)
def test_hard_coefficients_against_the_recursion(b, a):
    assert_close(inverse_ztransform((b, a))(range(80)), recursion(b, a, 80), 1e-10)


@pytest.mark.parametrize("m", [2, 5, 12])
@pytest.mark.parametrize("pole", [1, -0.9, 0.37, 1 / 3, np.exp(-0.1), 0.6 + 0.3j])
def test_a_repeated_pole_from_expanded_floats(pole, m):
    x = inverse_ztransform(([1], np.poly([pole] * m)))
    assert x.transform.poles == pytest.approx([pole] * m, rel=1e-12)
    assert x(range(30)) == pytest.approx([comb(k + m - 1, k) * pole**k for k in range(30)])


def test_repeated_pairs_beside_other_poles():
    p = 0.8 * np.exp(1j)
    x = inverse_ztransform(([1], np.poly([p, p.conjugate()] * 3 + [np.exp(-1)] * 2 + [-0.9])))
    assert x.transform.poles == pytest.approx(
        [np.exp(-1)] * 2 + [p] * 3 + [p.conjugate()] * 3 + [-0.9]
    )


def test_close_poles_stay_distinct():
    x = inverse_ztransform(([1], np.poly([0.9, 0.9005])))
    assert x.steps.values["residues"] == ((-1800,), (1801,))
    p = np.exp(-0.1)
    assert len(inverse_ztransform(([1], np.poly([p, p + 1e-6]))).terms) == 2


@pytest.mark.parametrize("common", [[1, -2], [1, -np.e], [1, 0, -1, 5], [1, -2j]])
def test_a_cancelled_pole_does_not_bound_the_roc(common):
    x = inverse_ztransform((common, np.convolve(common, [1, -0.5])), "|z| > 0.5")
    assert x.stable
    assert x(range(200)) == pytest.approx(0.5 ** np.arange(200), rel=1e-9)


def test_a_conjugate_pair_is_an_exact_real_cosine():
    x = inverse_ztransform("z/(z^2 - sqrt(2) z + 1)")
    assert str(x) == "sqrt(2) sin((pi/4) n) u[n]"
    x = inverse_ztransform(([1, 1 / 3], [1, -1, 0.5]))
    assert not x.expr.has(sympy.I, sympy.Float)
    assert x.expr.has(sympy.cos)


def test_a_narrow_filter_is_inverted_from_its_own_poles():
    zpk = signal.butter(5, [49, 51], "bandpass", fs=44000, output="zpk")
    x = inverse_ztransform(DigitalFilter.from_zpk(*zpk))
    assert x.stable
    assert_close(
        x(range(30000)), signal.sosfilt(signal.zpk2sos(*zpk), signal.unit_impulse(30000)), 1e-6
    )


def test_a_filter_keeps_its_delay_and_its_fractions():
    assert str(inverse_ztransform(DigitalFilter([0, 1], [1, -1 / 3]))) == "(1/3)^(n-1) u[n-1]"


@pytest.mark.parametrize(
    ("text", "roc", "radii"),
    [
        ("1/((1 - a z^-1)(1 - b z^-1))", "|a| < |z| < |b|", (0.6, 1.7)),
        ("z^2/(z^2 - (a + b)z + a b)", "anticausal", (0, 0.6)),
        ("a z/(z - a)^3", "|z| > |a|", (0.6, inf)),
        ("1/(1 - 2a cos(b) z^-1 + a^2 z^-2)", "causal", (0.6, inf)),
        ("(z + b)/(z^2 + a^2)", "causal", (0.6, inf)),
        ("z/(z^2 + a z + b)", "causal", (1.7**0.5, inf)),
        ("z/((z - e^(-a))(z - 1))", "causal", (1, inf)),
    ],
)
def test_letters(text, roc, radii):
    x = inverse_ztransform(text, roc)
    assert_close(
        x(n, a=0.6, b=1.7), contour_integral(lambda z: parse(text)(z=z, a=0.6, b=1.7), radii)
    )
    assert x.steps.values["x"] == str(x)


def test_naming_the_roc():
    X = "z/((z - 1/3)(z - 2))"
    named = [inverse_ztransform(X, word).roc for word in ("anti-causal", "stable", "Causal")]
    assert named == list(possible_rocs(X)) == [ROC(0, 1 / 3), ROC(1 / 3, 2), ROC(2)]
    for within in ("0.333 < |z| < 2", (0.5, 1), ("1/3", 2)):
        assert inverse_ztransform(X, within).roc == named[1]
    assert inverse_ztransform(ztransform("0.5^|n|"))(-2) == 0.25


@pytest.mark.parametrize(
    ("X", "roc", "cause"),
    [
        ("z/(z - 1)", "|z| > 0.5", r"holds the pole at z = 1.*\|z\| < 1; \|z\| > 1"),
        (([1], [1, -0.9005]), "|z| > 0.9", "holds the pole"),
        ("z/(z^2 + 1)", "stable", "unit circle"),
        ("z/(z - 1)", "two-sided", "does not name one ROC"),
        ("z/(z - a)", "stable", "depends on the letters"),
        ("1/(z^5 + a z + 1)", None, "Put numbers"),
        ("1/((z - a)^3 (z - b)(z - c))", None, "limit is 4"),
        ("exp(1/z)", None, "ratio of polynomials"),
        ("z^0.5", None, "whole number"),
        ("1/(z - z)", None, "divides by zero"),
        ("0.5^n", None, "ztransform"),
        ("1/(z^65 - 2)", None, "limit is 64"),
        ("(z + 1)^900", None, "limit"),
        (([1], [0, 0]), None, "denominator is zero"),
        (([], [1]), None, "empty"),
        (([1], [1, inf]), None, "finite"),
        ([1, 2, 3], None, r"pair \(b, a\)"),
    ],
)
def test_refusals(X, roc, cause):
    with pytest.raises(CourseError, match=cause):
        inverse_ztransform(X, roc)


def test_samples_are_asked_for_by_whole_numbers():
    x = inverse_ztransform("z/(z - 2)")
    assert (x(3), x([[0, 1]]).shape, x([]).size, x(5000)) == (8.0, (1, 2), 0, inf)
    for wrong in (0.5, "n", 1j, range(10**12)):
        with pytest.raises(CourseError):
            x(wrong)
