"""What the labs on windows draw and say, against SciPy."""

import re
from math import pi

import numpy as np
import pytest
from pytest import approx
from scipy import signal

from course import labs
from course.dsp.fir import WINDOWS
from tests.labs.sweep import assert_true_picture


def bold(readout):
    return float(re.search(r"\*\*([-+\d.]+)", readout)[1])


def gain(N, cutoff, window, w):
    h = signal.firwin(N, cutoff, window=window, scale=False)
    return np.abs(signal.freqz(h, 1, w)[1])


def signed_area(patch):
    x, y = patch.get_xy().T
    return (x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2


@pytest.mark.parametrize(
    ("window", "scipy_name"),
    [("rectangular", "boxcar"), ("blackman", "blackman"), ("kaiser", ("kaiser", 7))],
)
def test_the_gallerys_levels_touch_the_highest_lobes(window, scipy_name):
    lab = labs.window_gallery().set(beta=7, window=window, length=40)
    taper = signal.get_window(scipy_name, 40, fftbins=False)
    assert lab.figure.axes[0].lines[0].get_ydata() == approx(taper)
    w, spectrum = signal.freqz(taper / taper.sum(), worN=8192)
    stopband = gain(40, 0.5, scipy_name, w[w > pi / 2])
    for size, readout in ((np.abs(spectrum), lab.readouts[1]), (stopband, lab.readouts[3])):
        highest = size[signal.find_peaks(size)[0]].max()
        assert bold(readout) == approx(-20 * np.log10(highest), abs=0.06)
    lab.close()


@pytest.mark.parametrize("name", ["window_gallery", "window_mask"])
def test_every_window_at_both_ends_of_the_length(name):
    lab = labs.LABS[name]()
    length = lab.controls["length"]
    for window in WINDOWS:
        for N in (length.min, length.min + 1, length.max):
            assert_true_picture(lab.set(window=window, length=N))
            assert not lab.explanation
    lab.close()


def test_moving_beta_chooses_the_kaiser_window():
    lab = labs.window_gallery()
    lab.controls["beta"].value = 0
    assert lab.controls["window"].value == "kaiser"
    assert lab.readouts == lab.set(window="rectangular").readouts
    lab.close()


def test_the_overshoot_is_the_largest_in_the_whole_band():
    lab, w = labs.window_gibbs(), np.linspace(0, pi / 2, 20001)
    for window, name in (("rectangular", "boxcar"), ("hann", "hann"), ("hamming", "hamming")):
        for N in (9, 21, 23, 201):
            peak = 100 * (gain(N, 0.5, name, w).max() - 1)
            said = lab.set(length=N, window=window).readouts[0]
            assert (0 if "No overshoot" in said else bold(said)) == approx(max(peak, 0), abs=0.006)
    assert "No overshoot" in lab.set(window="bartlett").readouts[0]
    lab.close()


@pytest.mark.parametrize("window", ["rectangular", "hann"])
def test_the_shaded_area_is_the_amplitude(window):
    lab = labs.window_convolution().set(window=window)
    for centre in (0, 0.4, 0.5, 0.6, 1):
        lab.set(centre=centre)
        area = {p.get_label(): abs(signed_area(p)) for p in lab.figure.axes[0].patches}
        said = bold(lab.readouts[0])
        assert (area["Adds"] - area["Subtracts"]) / (2 * pi) == approx(said, abs=1e-3)
        name = window.replace("rectangular", "boxcar")
        assert abs(said) == approx(gain(21, 0.5, name, [centre * pi])[0], abs=1e-4)
    lab.close()


@pytest.mark.parametrize(
    ("position", "verdict"),
    [
        ({"window": "hamming", "cutoff": 0.25, "length": 66}, "✗ Not met"),
        ({"window": "hamming", "cutoff": 0.25, "length": 67}, "needs only 60"),
        ({"window": "hamming", "cutoff": 0.2, "length": 111}, "✗ Not met"),
        ({"window": "kaiser", "beta": 4.55, "cutoff": 0.25, "length": 60}, "you equal"),
        ({"window": "kaiser", "beta": 4.55, "cutoff": 0.245, "length": 57}, "you beat"),
        ({"task": "High-pass", "window": "hann", "cutoff": 0.425, "length": 43}, "✓"),
        ({"task": "Deep", "window": "blackman", "cutoff": 0.475, "length": 73}, "✓"),
    ],
)
def test_the_mask_gives_the_verdicts_that_the_lesson_promises(position, verdict):
    lab = labs.window_mask().set(**position)
    assert verdict in lab.readouts[-1]
    lab.close()


def test_an_even_high_pass_length_is_explained():
    lab = labs.window_mask().set(task="High-pass", length=42)
    assert "zero at z = -1" in lab.explanation
    assert not lab.readouts
    lab.close()


@pytest.mark.parametrize(("cutoff", "empty"), [(0.15, True), (0.6, False)])
def test_a_close_up_without_a_curve_says_where_it_is(cutoff, empty):
    lab = labs.window_mask().set(task="Deep", window="blackman", length=11, cutoff=cutoff)
    words = [text.get_text() for text in lab.figure.axes[1].texts if text.get_visible()]
    assert ("The gain is below this view" in words) == empty
    lab.close()
