"""What the labs on impulse invariance show and play is true."""

import io
from math import pi

import numpy as np
import pytest
from pytest import approx
from scipy import signal
from scipy.io import wavfile

from course import labs


def curves(ax, label):
    return [line.get_xydata() for line in ax.lines if line.get_label() == label]


def choose(lab, name, label):
    lab.controls[name].label = label
    return lab


def heard(lab, button):
    """Return the sample rate and the samples that a sound button plays."""
    make = next(action for action in lab._actions if action.description == button).make
    return wavfile.read(io.BytesIO(make()[1]))


def test_poles_with_the_same_image_have_the_same_samples():
    lab = labs.impulse_mapping().set(pole=[-0.4 + 8j], T=1.0)
    plane, _, time = lab.figure.axes
    (twins,), (samples,) = curves(plane, "Poles with the same image"), curves(time, "Samples")
    assert len(twins) == 2
    for s in twins @ [1, 1j]:
        assert np.exp(s * samples[:, 0]).real == approx(samples[:, 1])
    assert f"{8 - 2 * pi:.2f} rad/s" in lab.readouts[-1]


@pytest.mark.parametrize(("s", "word"), [(-0.1, "Inside"), (2j, "On the"), (0.1 + 1j, "Outside")])
def test_the_verdict_on_stability(s, word):
    assert word in labs.impulse_mapping().set(pole=[s]).readouts[2]


def test_the_gains_are_the_analog_one_its_shifts_and_scipys():
    ax = labs.impulse_aliasing().set(T_ms=0.25).figure.axes[0]
    system = signal.butter(2, 2 * pi * 0.8, analog=True)
    f, drawn = curves(ax, "Digital")[0].T
    b, a, _ = signal.cont2discrete(system, 0.25, "impulse")
    assert drawn == approx(abs(signal.freqz(b.ravel(), a, f, fs=4000)[1]))
    shifted = curves(ax, "Analog") + curves(ax, "Its copies")
    for curve, centre in zip(shifted, (0, -4000, 8000, 4000), strict=True):
        assert curve[:, 1] == approx(abs(signal.freqs(*system, 2 * pi * (f - centre) / 1000)[1]))


def test_an_aliased_resonance_is_heard_at_a_lower_pitch():
    lab = choose(labs.impulse_aliasing().set(T_ms=0.4), "analog", "Resonance at 1500 Hz")
    for button, pitch in (("Noise, analog filter", 1500), ("Noise, digital filter", 1000)):
        fs, x = heard(lab, button)
        f, power = signal.welch(x.astype(float), fs, nperseg=fs // 25)
        assert f[power.argmax()] == approx(pitch, abs=30)


def test_a_high_pass_is_explained():
    lab = choose(labs.impulse_aliasing(), "analog", "High-pass, 2 poles, 800 Hz")
    assert "never dies away" in lab.explanation
    assert not curves(lab.figure.axes[0], "Digital")


def test_an_explanation_looks_the_same_when_it_is_drawn_again():
    lab = choose(labs.impulse_aliasing(), "analog", "High-pass, 2 poles, 800 Hz")
    first = bytes(lab.image.value)
    assert bytes(lab.set().image.value) == first
