from math import pi

import numpy as np
import pytest
from scipy import integrate, signal

from course import CourseError, DigitalFilter, windowed_fir
from course.dsp import fir
from course.dsp.steps._latex import number
from tests.worked import each_case

BANDS = {"lowpass": 0.9, "highpass": 1.3, "bandpass": (0.7, 1.9), "bandstop": (0.5, 2.2)}


def scipy_window(name):
    return {"rectangular": "boxcar", "kaiser": ("kaiser", 5.0)}.get(name, name)


@each_case("fir_window")
def test_worked_examples(case):
    given, h = case["input"], case["expected"]["h"]
    F = windowed_fir(
        given["length"], given["cutoff"], given["band"], given["window"], None, given["normalized"]
    )
    assert isinstance(F, DigitalFilter)
    np.testing.assert_allclose(F.b, h, atol=1e-11)
    assert np.array_equal(F.b == 0, np.array(h) == 0)
    assert np.array_equal(F.b, F.b[::-1])
    assert np.array_equal(F.steps.values["taps"], F.b)
    assert f"= {number(h[len(h) // 2 - 1])}" in F.steps.markdown()


@pytest.mark.parametrize("normalize", [False, True])
@pytest.mark.parametrize("name", fir.WINDOWS)
@pytest.mark.parametrize("band", BANDS)
def test_taps_agree_with_scipy(band, name, normalize):
    beta = 5.0 if name == "kaiser" else None
    for N in (1, 3, 31) if band in ("highpass", "bandstop") else (1, 4, 30, 31):
        F = windowed_fir(N, BANDS[band], band, name, beta, normalize)
        expected = signal.firwin(
            N, BANDS[band], window=scipy_window(name), pass_zero=band, scale=normalize, fs=2 * pi
        )
        np.testing.assert_allclose(F.b, expected, atol=1e-14)
        np.testing.assert_allclose(F.steps.values["taps"], expected, atol=1e-14)
        assert "\\" not in str(F.steps)


@pytest.mark.parametrize(
    ("band", "passbands"),
    [
        ("lowpass", [(0, 0.9)]),
        ("highpass", [(1.3, pi)]),
        ("bandpass", [(0.7, 1.9)]),
        ("bandstop", [(0, 0.5), (2.2, pi)]),
    ],
)
def test_ideal_response_is_the_inverse_dtft(band, passbands):
    for n in (-7, -0.5, 0, 1, 2.5):
        area = sum(integrate.quad(lambda w, n=n: np.cos(w * n), *p)[0] for p in passbands)
        assert fir.ideal_response(n, BANDS[band], band) == pytest.approx(area / pi, abs=1e-12)


def test_hertz_aliases_and_tiny_cutoffs():
    in_hertz = windowed_fir(9, 1000, "Low-pass", "Hanning", fs=8000)
    np.testing.assert_allclose(in_hertz.b, windowed_fir(9, pi / 4, window="hann").b)
    assert "1000" in str(in_hertz.steps[0])
    np.testing.assert_allclose(windowed_fir(5, 1e-18, window="rectangular").b, 1e-18 / pi)


@pytest.mark.parametrize("name", ["rectangular", "bartlett", "hann", "hamming", "blackman"])
def test_measured_figures_are_near_the_usual_table(name):
    measured, usual = fir.measure_window(name), fir.WINDOWS[name].usual
    assert measured.main_lobe == pytest.approx(usual.main_lobe, rel=0.03)
    assert measured.side_lobe_db == pytest.approx(usual.side_lobe_db, abs=1.7)
    assert measured.attenuation_db == pytest.approx(usual.attenuation_db, abs=1.4)
    if name != "bartlett":
        assert measured.transition == pytest.approx(usual.transition, rel=0.05)


def test_long_windows_reach_the_published_limits():
    rectangular = fir.measure_window("rectangular", 1001)
    assert rectangular.side_lobe_db == pytest.approx(13.26, abs=0.01)
    assert 10 ** (-rectangular.attenuation_db / 20) == pytest.approx(0.0895, abs=3e-4)
    assert fir.measure_window("hann", 1001).side_lobe_db == pytest.approx(31.47, abs=0.01)


def test_kaisers_formulas_agree_with_scipy():
    for A in (21, 30, 50, 50.1, 90):
        length, beta = signal.kaiserord(A, 0.1)
        assert fir.kaiser_beta(A) == pytest.approx(beta)
        assert np.ceil(fir.kaiser_length(A, 0.1 * pi)) == length


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((8, 1, "highpass"), "zero at z = -1"),
        ((8, (1, 2), "bandstop"), "7 or 9"),
        ((7, pi), "Nyquist"),
        ((7, 1000), "fs=8000"),
        ((7, (1, 2)), "one cutoff"),
        ((7, 1, "bandpass"), "pair"),
        ((7, (2, 1), "bandpass"), "lower first"),
        ((7, float("nan")), "finite"),
        ((7.5, 1), "whole number"),
        ((10**9, 1), "4095"),
        ((7, 1, "lowpass", "haming"), "hamming"),
        ((7, 1, "lowpass", "kaiser"), "needs beta"),
        ((7, 1, "lowpass", "hann", 3), "no beta"),
        ((2, 1, "lowpass", "hann"), "nothing is left"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(CourseError, match=message):
        windowed_fir(*arguments)
