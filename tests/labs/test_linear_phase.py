"""What the labs on linear phase draw and say, against SciPy and the defining sums."""

import io
from math import pi

import numpy as np
import pytest
from pytest import approx
from scipy import signal
from scipy.io import wavfile

from course import labs
from tests.labs.sweep import assert_true_picture


@pytest.fixture(scope="module")
def taps_lab():
    lab = labs.linear_phase_taps()
    yield lab
    lab.close()


@pytest.fixture(scope="module")
def zeros_lab():
    lab = labs.linear_phase_zeros()
    yield lab
    lab.close()


def labelled(ax, label):
    return next(line for line in ax.lines if line.get_label() == label).get_data()


def stem_heights(ax):
    heads = np.vstack([line.get_xydata() for line in ax.lines if line.get_marker() == "o"])
    return heads[np.argsort(heads[:, 0]), 1]


def drag(lab, heights):
    return lab.set(taps=[complex(n, y) for n, y in enumerate(heights)])


@pytest.mark.parametrize("length", range(2, 10))
@pytest.mark.parametrize("sign", [1, -1])
def test_dragged_taps_keep_their_symmetry(taps_lab, length, sign):
    lab = taps_lab.set(length=length, symmetry=sign)
    heights = np.random.default_rng(length).uniform(-1.2, 1.2, len(lab.controls["taps"].value))
    assert_true_picture(drag(lab, heights))
    h = stem_heights(lab.figure.axes[0])
    assert len(h) == length
    assert h[: len(heights)] == approx(heights)
    assert h == approx(sign * h[::-1])
    w, A = labelled(lab.figure.axes[1], "Amplitude A")
    turn = 1 if sign > 0 else 1j
    assert signal.freqz(h, 1, w)[1] == approx(turn * A * np.exp(-0.5j * (length - 1) * w))
    numeral = [["II", "I"], ["IV", "III"]][sign < 0][length % 2]
    assert lab.readouts[0] == f"**Type {numeral}**, delay **{(length - 1) / 2:g}**"
    forced, _ = labelled(lab.figure.axes[1], "Forced zero")
    assert list(forced) == [w for w in (0, pi) if abs(signal.freqz(h, 1, [w])[1][0]) < 1e-12]


def test_a_change_of_symmetry_keeps_the_left_half(taps_lab):
    lab = drag(taps_lab.set(length=4, symmetry=1), [0.3, -0.5])
    assert stem_heights(lab.set(symmetry=-1).figure.axes[0]) == approx([0.3, -0.5, 0.5, -0.3])
    assert stem_heights(lab.set(symmetry=0).figure.axes[0]) == approx([0.3, -0.5, -0.5, 0.3])
    assert "Not linear phase" in drag(lab, [0.3, -0.5, -0.5, 0.4]).readouts[0]


@pytest.mark.parametrize(
    ("heights", "words"), [([0, 0, 0], "Every tap is zero"), ([1], "leave 3 taps")]
)
def test_taps_that_give_no_filter_are_explained(taps_lab, heights, words):
    lab = drag(taps_lab.set(length=5, symmetry=1), heights)
    assert words in lab.explanation
    assert_true_picture(lab)


@pytest.mark.parametrize("heights", [[0, 0, 1], [0, 1, 0], [1e-9, 0, 0], [1e-17, 1, 1], [1.2] * 3])
def test_awkward_taps_give_a_picture(taps_lab, heights):
    lab = drag(taps_lab.set(length=5, symmetry=1), heights)
    assert lab.readouts[0] == "**Type I**, delay **2**"
    assert_true_picture(lab)


@pytest.mark.parametrize("kind", [1, 2, 3, 4])
@pytest.mark.parametrize(
    ("z", "words"),
    [(0.6 + 0.4j, "four"), (-1.5 - 1j, "four"), (0.6 + 0.8j, "on the circle"), (-0.5, "real pair"),
     (1, "Alone"), (-1, "Alone"), (0.02j, "four")],
)  # fmt: skip
def test_the_mirrors_make_a_linear_phase_filter_with_that_zero(zeros_lab, z, words, kind):
    lab = zeros_lab.set(zero=[z], kind=kind, reciprocals=True)
    h = stem_heights(lab.figure.axes[1])
    assert np.polyval(h, z) == approx(0, abs=1e-9)
    assert h == approx(h[::-1] * (1 if kind < 3 else -1))
    assert len(h) % 2 == kind % 2
    assert words in lab.readouts[1]
    assert lab.figure.axes[3].lines[0].get_ydata() == approx((len(h) - 1) / 2)


def test_without_reciprocals_the_gain_is_the_square_root_and_the_delay_bends(zeros_lab):
    lab = zeros_lab.set(zero=[0.6 + 0.4j], kind=1, reciprocals=True)
    gain = lab.figure.axes[2].lines[0].get_ydata().copy()
    lab.set(reciprocals=False)
    assert lab.figure.axes[2].lines[0].get_ydata() * 2 == approx(gain)
    w, delay = lab.figure.axes[3].lines[0].get_data()
    assert delay == approx(signal.group_delay(([1, -1.2, 0.52], 1), w)[1])
    assert lab.readouts[-1].startswith("✗")


def test_a_zero_at_the_origin_is_explained(zeros_lab):
    assert "infinity" in zeros_lab.set(zero=[0]).explanation


@pytest.mark.parametrize("name", ["Three tones", "Click", "Pulse"])
def test_both_phases_keep_the_energy_and_only_one_the_shape(name):
    lab = labs.linear_phase_waveform().set(signal=name, spread=400, delay=100)
    x, straight = (line.get_ydata() for line in lab.figure.axes[2].lines)
    bent = lab.figure.axes[3].lines[0].get_ydata()
    assert straight == approx(np.r_[np.zeros(100), x[:-100]], abs=1e-12)
    assert bent @ bent == approx(x @ x, rel=1e-3)
    assert np.correlate(bent, x, "full").max() < 0.95 * (x @ x)
    lab.close()


def test_each_tone_arrives_at_its_group_delay():
    lab = labs.linear_phase_waveform()
    n, y = lab.figure.axes[3].lines[0].get_data()
    for w, late in ((0.1, 104), (0.4, 176), (0.7, 248)):
        envelope = np.abs(np.convolve(y * np.exp(-1j * w * pi * n), np.hanning(81), "same"))
        assert envelope.argmax() == approx(50 + late, abs=1)
    lab.close()


def test_the_three_sounds_have_one_spectrum():
    lab = labs.linear_phase_waveform().set(signal="Click")
    played = [wavfile.read(io.BytesIO(action.make()[1]))[1] for action in lab._actions]
    first, *others = (np.abs(np.fft.rfft(x))[:-100] for x in played)
    for other in others:
        assert other == approx(first, abs=0.01 * first.max())
    assert np.abs(played[2]).max() < 0.3 * np.abs(played[1]).max()
    lab.close()
