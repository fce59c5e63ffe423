import subprocess
import sys
from math import pi

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from course import CourseError, Spec, design_iir
from course.dsp import iir
from tests.worked import CASES, each_case

FAMILIES = {
    "butterworth": "butter",
    "chebyshev1": "cheby1",
    "chebyshev2": "cheby2",
    "elliptic": "ellip",
}
ORDERS = {
    "butterworth": signal.buttord,
    "chebyshev1": signal.cheb1ord,
    "chebyshev2": signal.cheb2ord,
    "elliptic": signal.ellipord,
}
BANDS = ["lowpass", "highpass", "bandpass", "bandstop"]


def design(case):
    given = case["input"]
    limits = (given[name] for name in ("passband", "stopband", "ripple_db", "attenuation_db"))
    spec = Spec(*limits, analog=given["domain"] == "analog")
    return design_iir(spec, given["family"], given["method"], match=given["match"])


def assert_padded(found, expected, **tolerance):
    size = max(len(found), len(expected))
    assert_allclose(*(np.pad(p, (0, size - len(p))) for p in (found, expected)), **tolerance)


def random_spec(rng, band, analog=False):
    a, b, c, d = np.cumsum(rng.uniform(0.15, 0.75, 4)) * (10 ** rng.uniform(-2, 4) if analog else 1)
    edges = {
        "lowpass": (b, c),
        "highpass": (c, b),
        "bandpass": ((b, c), (a, d)),
        "bandstop": ((a, d), (b, c)),
    }
    return Spec(*edges[band], rng.uniform(0.05, 4), rng.uniform(10, 70), analog=analog)


@each_case("iir_design")
def test_worked_example(case):
    d, expected = design(case), case["expected"]
    assert d.order == expected["order"]
    assert d.exact_order == pytest.approx(expected["exact_order"], rel=1e-9)
    assert (d.digital is None) == (case["input"]["domain"] == "analog")
    for name in expected.keys() & {"num", "den", "b", "a"}:
        assert_padded(getattr(d.filter, name), expected[name], rtol=case["tolerance"], atol=1e-11)


@pytest.mark.parametrize("analog", [False, True])
@pytest.mark.parametrize("band", BANDS)
@pytest.mark.parametrize("family", FAMILIES)
def test_a_design_meets_its_specification_and_one_order_less_does_not(family, band, analog):
    rng = np.random.default_rng([len(family), BANDS.index(band), analog])
    for match in ["passband", "stopband", 0.5] * 2:
        spec = random_spec(rng, band, analog)
        d = design_iir(spec, family, match=match)
        assert d.check.met
        losses = (spec.ripple_db, spec.attenuation_db)
        scipy_order = ORDERS[family](
            spec.passband, spec.stopband, *losses, analog, None if analog else 2 * pi
        )[0]
        assert d.order <= scipy_order if band == "bandstop" else d.order == scipy_order
        at_pass, at_stop = (-d.filter.magnitude_db(w) for w in (spec.pass_edges, spec.stop_edges))
        if match == "passband":
            assert at_pass.max() == pytest.approx(spec.ripple_db, abs=1e-7)
        elif match == "stopband":
            assert at_stop.min() == pytest.approx(spec.attenuation_db, abs=1e-6)
        if d.order > 1:
            assert not design_iir(spec, family, match=match, order=d.order - 1).check.met

        cutoff = np.array(d.cutoff) if analog else iir.unwarp(d.cutoff) / pi
        z, p, k = signal.iirfilter(d.order, cutoff, *losses, band, analog, FAMILIES[family], "zpk")
        w = np.linspace(0.01, 1.04, 50) * (max(spec.pass_edges) if analog else 3)
        expected = (signal.freqs_zpk if analog else signal.freqz_zpk)(z, p, k, w)[1]
        assert_allclose(d.filter.response(w), expected, atol=1e-9)
        assert d.filter.is_real


@pytest.mark.parametrize("seed", range(10))
def test_no_other_band_stop_edges_give_a_lower_order(seed):
    spec = random_spec(np.random.default_rng(seed), "bandstop", analog=True)
    (p1, p2), (s1, s2) = spec.pass_edges, spec.stop_edges
    low, high = np.meshgrid(np.linspace(p1, s1, 400)[:-1], np.linspace(p2, s2, 400)[:-1])
    with np.errstate(divide="ignore"):
        edges = np.minimum(*(abs((high - low) * s / (low * high - s * s)) for s in (s1, s2)))
    best = iir.prototype_edge(spec).edge
    assert 0.99 * best < edges.max() <= best * (1 + 1e-12)
    assert iir.prototype_edge(spec, "passband").edge == pytest.approx(edges[0, 0])
    assert spec.selectivity == pytest.approx(1 / best)


def test_an_exact_order_that_is_whole_is_not_rounded_up():
    for N in range(1, 12):
        spec = Spec(1, 2, 10 * np.log10(2), 10 * np.log10(1 + 4**N), analog=True)
        assert design_iir(spec).order == N


@pytest.mark.parametrize("method", ["bilinear", "impulse_invariance"])
@pytest.mark.parametrize("T", [1e-12, 1e-6, 0.3, 1e5])
def test_the_period_cancels(method, T):
    spec, w = Spec(0.2 * pi, 0.3 * pi, 1, 40), np.linspace(0, pi, 20)
    d = design_iir(spec, method=method, T=T)
    assert_allclose(
        d.digital.response(w), design_iir(spec, method=method).digital.response(w), atol=1e-10
    )
    assert abs(d.digital.response(0)) == pytest.approx(1, abs=1e-6)
    assert d.cutoff * T == pytest.approx(design_iir(spec, method=method).cutoff)


def test_a_band_of_two_hertz_at_44_kilohertz():
    spec = Spec((49, 51), (47, 53), 10 * np.log10(2), 42, fs=44000)
    d = design_iir(spec)
    assert (d.order, d.digital.is_stable, d.check.met) == (5, True, True)
    assert abs(d.digital.response(50, fs=44000)) == pytest.approx(1, abs=1e-9)
    with mpmath.workdps(50):
        low, high = (mpmath.tan(mpmath.pi * f / 44000) for f in (49, 51))
        poles = [mpmath.expjpi(mpmath.mpf(2 * k + 6) / 10) for k in range(5)]

        def H(w):
            s = 1j * mpmath.tan(w / 2)
            return 1 / mpmath.fprod((s * s + low * high) / ((high - low) * s) - p for p in poles)

        for f in (45, 49, 50, 51, 60):
            w = 2 * mpmath.pi * f / 44000
            delay = -(mpmath.diff(H, w) / H(w)).imag
            assert d.digital.group_delay(f, fs=44000) == pytest.approx(float(delay), rel=1e-8)
    tone = np.sin(2 * pi * 50 / 44000 * np.arange(8 * 44000))
    assert np.abs(d.digital.filter(tone)[-2000:]).max() == pytest.approx(1, abs=1e-3)
    assert "second-order sections" in str(d.steps)


@pytest.mark.parametrize("family", ["butterworth", "chebyshev1", "chebyshev2"])
def test_the_highest_order_still_filters(family):
    d = design_iir(Spec(0.3 * pi, 0.34 * pi, 1, 60), family, order=iir.MAX_ORDER)
    assert d.check.met
    spectrum = np.fft.rfft(d.digital.impulse_response(2**18))[:: 2**10]
    assert_allclose(spectrum, d.digital.response(np.linspace(0, pi, 129)), atol=1e-6)


@pytest.mark.parametrize(
    ("name", "gain"), [("butterworth-impulse-loose", 0.791), ("chebyshev-impulse-loose", 0.778)]
)
def test_aliasing_is_reported_with_its_size_and_a_repair_that_works(name, gain):
    d = design(CASES[name])
    assert d.check.passband_margin_db == pytest.approx(20 * np.log10(gain / 0.8), abs=0.006)
    for text in (str(d), str(d.steps)):
        assert "aliasing" in text
        assert f"missed by {-d.check.passband_margin_db:.3g} dB" in text
    advice = dict(part.split("=") for part in str(d).split("`")[1].split(", "))
    changes = {name: float(value) for name, value in advice.items()}
    assert design_iir(d.spec, d.family, d.method, **changes).check.met


@pytest.mark.parametrize("band", ["lowpass", "bandpass"])
@pytest.mark.parametrize("family", FAMILIES)
def test_an_impulse_invariant_design_samples_its_analog_filter(family, band):
    rng = np.random.default_rng(len(family))
    for _ in range(3):
        d = design_iir(random_spec(rng, band), family, "impulse_invariance", T=0.5)
        expected = 0.5 * d.analog.impulse_response(0.5 * np.arange(60))
        expected[0] += d.analog.gain * (len(d.analog.zeros) == len(d.analog.poles))
        assert_allclose(d.digital.impulse_response(60), expected, atol=1e-8)


def test_a_chosen_cutoff_and_skipped_prewarping_are_diagnosed():
    spec = Spec(0.5 * pi, 0.75 * pi, 3, 15)
    assert design_iir(spec, cutoff=2.02).cutoff == pytest.approx(2.02)
    assert design_iir(Spec(2, 1, 3, 15, analog=True), cutoff=1.9).cutoff == pytest.approx(1.9)
    assert "out of range" in str(design_iir(spec, cutoff=1))
    assert "too low" in str(design_iir(spec, order=1))
    unwarped = design_iir(spec, prewarp=False)
    assert unwarped.digital.magnitude_db(2 * np.arctan(pi / 4)) == pytest.approx(-3)
    assert "not prewarped" in str(unwarped)


@pytest.mark.parametrize(
    ("spec", "options", "message"),
    [
        (Spec(1, 2, 1, 40), {"family": "chebyshev"}, "Did you mean 'chebyshev"),
        (Spec(1, 2, 1, 40), {"method": "matched"}, "not known"),
        (Spec(1, 2, 1, 40), {"method": "forward_difference"}, "discretize"),
        (Spec(1, 2, 1, 40), {"match": "both"}, "passband, stopband"),
        (Spec(1, 2, 1, 40), {"match": 2}, "0 to 1"),
        (Spec(1, 2, 1, 40), {"T": 0}, "above zero"),
        (Spec(1, 2, 1, 40), {"order": 2.5}, "whole"),
        (Spec(1, 2, 1, 40), {"order": 10**9}, "1 to 80"),
        (Spec(1, 2, 1, 40), {"order": 70, "family": "elliptic"}, "too narrow"),
        (Spec(1, 2, 1, 40), {"order": 70, "method": "impulse_invariance"}, "at most 48"),
        (Spec(1, 1.000001, 1, 40), {}, "limit is 80"),
        (Spec(2, 1, 1, 40), {"method": "impulse_invariance"}, "high-pass"),
        (Spec((1, 3), (1.5, 2), 1, 40), {"method": "impulse_invariance"}, "band-stop"),
        (Spec((1, 3), (1.5, 2), 1, 40), {"cutoff": 1}, "two cutoffs"),
        (Spec(1e20, 1.2e20, 1, 40, analog=True), {}, "floating point"),
        (Spec(1e-18, 2e-18, 1, 10), {}, "unit circle"),
        ((1, 2, 1, 40), {}, "Give Spec"),
    ],
)
def test_bad_input_is_explained(spec, options, message):
    with pytest.raises(CourseError, match=message):
        design_iir(spec, **options)


def test_design_work_does_not_import_sympy():
    program = (
        "import course, sys; spec = course.Spec(0.1, 0.2, 1, 60);"
        "str(course.design_iir(spec, method='impulse_invariance').steps);"
        "sys.exit('sympy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
