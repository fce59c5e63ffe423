from math import inf, nan, pi

import numpy as np
import pytest
from scipy import signal

from course import AnalogFilter, CourseError, DigitalFilter, Spec


@pytest.mark.parametrize(
    ("passband", "stopband", "band", "passes", "stops"),
    [
        (1, 2, "lowpass", ((0, 1),), ((2, pi),)),
        (2, 1, "highpass", ((2, pi),), ((0, 1),)),
        ([1, 2], np.array([0.5, 3]), "bandpass", ((1, 2),), ((0, 0.5), (3, pi))),
        ((0.5, 3), (1, 2), "bandstop", ((0, 0.5), (3, pi)), ((1, 2),)),
    ],
)
def test_the_edges_decide_the_band(passband, stopband, band, passes, stops):
    spec = Spec(passband, stopband, 1, 40)
    assert (spec.band, spec.pass_intervals, spec.stop_intervals) == (band, passes, stops)
    assert {spec: 1}[Spec(passband, stopband, 1.0, 40.0)] == 1


def test_every_way_of_stating_the_limits_agrees():
    spec = Spec.from_gains(1000, 3000, pass_gain=0.8, stop_gain=0.2, fs=8000)
    assert spec.pass_edges == pytest.approx([pi / 4])
    assert (spec.epsilon, spec.lambda_**2) == pytest.approx((0.75, 24))
    assert (spec.delta_p, spec.delta_s, spec.selectivity) == pytest.approx((0.2, 0.2, 1 / 3))
    assert spec == Spec.from_deltas(1000, 3000, 0.2, 0.2, fs=8000)
    assert spec.steps.values["discrimination"] == pytest.approx(0.75 / 24**0.5)
    assert "1000 Hz" in str(spec)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((1, 1, 1, 40), "equal"),
        ((1, 1200, 1, 40), "above π.*fs=8000"),
        ((1, pi, 1, 40), "Nyquist"),
        ((1000, 4000, 1, 40, False, 8000), "Nyquist"),
        ((1000, 5000, 1, 40, False, 8000), "half the sample rate"),
        ((0, 1, 1, 40), "above zero"),
        ((nan, 1, 1, 40), "finite"),
        ((1, inf, 1, 40, True), "finite"),
        (("1", 2, 1, 40), "real number"),
        ((1j, 2, 1, 40), "real number"),
        ((None, 2, 1, 40), "real number"),
        (((2, 1), (0.5, 3), 1, 40), "ascending"),
        (((1, 2), (1.5, 3), 1, 40), "out of order"),
        (((1, 2), 3, 1, 40), "only one"),
        (((1, 2, 2.5), 3, 1, 40), "3 edges"),
        ((1, 2, 40, 1), "swapped"),
        ((1, 2, -1, -40), "positive"),
        ((1, 2, 0, 40), "ripple is 0"),
        ((1, 2, 1, 1e9), "300 dB"),
        ((1, 2, 1, 40, True, 8000), "no sample rate"),
        ((1, 2, 1, 40, 8000), "fs=8000"),
    ],
)
def test_an_impossible_specification_is_explained(arguments, message):
    with pytest.raises(CourseError, match=message):
        Spec(*arguments)


def test_gains_must_be_ratios():
    with pytest.raises(CourseError, match="not dB"):
        Spec.from_gains(1, 2, -1, -40)


def test_the_wrong_kind_of_filter_is_refused():
    with pytest.raises(CourseError, match="DigitalFilter"):
        Spec(1, 2, 1, 40).check(AnalogFilter([1], [1, 1]))
    with pytest.raises(CourseError, match="AnalogFilter"):
        Spec(1, 2, 1, 40, analog=True).check(None)


def test_kaisers_formula_falls_just_short():
    taps = signal.firwin(74, 0.25, window=("kaiser", signal.kaiser_beta(60)), scale=False)
    check = Spec(0.2 * pi, 0.3 * pi, 1, 60).check(DigitalFilter(taps))
    assert not check
    assert check.stopband_margin_db == pytest.approx(-0.16, abs=0.005)
    assert f"missed by {-check.stopband_margin_db:.3g} dB" in str(check.steps)


@pytest.mark.parametrize(("gain", "met"), [(0.88, False), (0.9, True), (1.1, True), (1.12, False)])
def test_the_passband_may_stray_equally_either_way(gain, met):
    taps = gain * signal.firwin(101, 0.25, window="blackman")
    assert Spec(0.1 * pi, 0.4 * pi, 1, 40).check(DigitalFilter(taps)).met is met


def test_an_unstable_filter_with_the_right_magnitude_fails():
    zeros, poles, gain = signal.butter(4, 0.3, output="zpk")
    spec = Spec(0.1 * pi, 0.8 * pi, 1, 20)
    mirrored = DigitalFilter.from_zpk(zeros, 1 / poles, gain / abs(np.prod(poles)))
    assert spec.check(DigitalFilter.from_zpk(zeros, poles, gain)).met
    assert spec.check(mirrored).passband_margin_db > 0
    assert "unstable" in spec.check(mirrored).verdict
    assert not spec.check(mirrored).met


def test_a_hairline_resonance_is_found():
    zeros, poles, gain = signal.butter(6, 0.3, output="zpk")
    ring = np.exp([2.123456j, -2.123456j])
    H = DigitalFilter.from_zpk([*zeros, *(1 - 1e-5) * ring], [*poles, *(1 - 1e-9) * ring], gain)
    check = Spec(0.2 * pi, 0.6 * pi, 1, 40).check(H)
    assert check.stopband_frequency == pytest.approx(2.123456, abs=1e-8)
    assert check.attenuation_db == pytest.approx(-H.magnitude_db(2.123456), abs=1e-4)


def test_an_analog_band_is_checked_all_the_way_to_infinity():
    rolls_off = AnalogFilter([1e12, 0], np.poly([-1, -1e12]))
    assert not Spec(100, 0.01, 1, 20, analog=True).check(rolls_off).met
    assert Spec(100, 0.01, 1, 20, analog=True).check(AnalogFilter([1, 0], [1, 1])).met


def test_a_complex_filter_is_checked_at_negative_frequencies():
    taps = signal.firwin(61, 0.4) * np.exp(-0.2j * pi * np.arange(61))
    assert Spec(0.1 * pi, 0.5 * pi, 1, 30).check(DigitalFilter(taps)).stopband_frequency < 0


@pytest.mark.parametrize("length", [8, 75, 500, 4001])
def test_no_peak_of_an_fir_filter_is_missed(length):
    rng = np.random.default_rng(length)
    w = np.linspace(0, pi, 2**20 + 1)
    for taps in (rng.normal(size=length), signal.firwin(length, 0.3, window=("kaiser", 9))):
        edge = min(0.3 * pi + 19 / length, 3)
        measured = Spec(0.1, edge, 1, 40).check(DigitalFilter(taps)).attenuation_db
        dense = np.abs(np.fft.rfft(taps, 2**21))[w >= edge].max()
        at_edge = abs(np.exp(-1j * edge * np.arange(length)) @ taps)
        assert -1e-7 <= -measured - 20 * np.log10(max(dense, at_edge)) < 5e-3
