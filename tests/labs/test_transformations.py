"""What the transformation lab draws, says and plays, against SciPy."""

import numpy as np
import pytest
from pytest import approx
from scipy import signal

from course import labs
from course.labs._catalogue.transformation_bands import _filtered, _noise

MOVES = {
    "lowpass": lambda H: signal.lp2lp_zpk(*H, 4),
    "highpass": lambda H: signal.lp2hp_zpk(*H, 4),
    "bandpass": lambda H: signal.lp2bp_zpk(*H, 4, 3),
    "bandstop": lambda H: signal.lp2bs_zpk(*H, 4, 3),
}


def marks(ax, marker):
    return np.concatenate([m.get_xydata() for m in ax.lines if m.get_marker() == marker])


@pytest.mark.parametrize("band", MOVES)
def test_the_poles_and_the_followed_point(band):
    lab = labs.transformation_bands().set(band=band, family="Chebyshev, 1 dB", order=5, probe=1.2)
    prototype = signal.cheb1ap(5, 1)
    H = MOVES[band](prototype)
    _, _, gain, plane = lab.figure.axes
    assert np.poly(marks(plane, "x") @ [1, 1j]) == approx(np.poly(H[1]))
    W, drawn = marks(gain, "o").T
    assert len(W) == len(H[1]) // 5
    assert drawn == approx(abs(signal.freqs_zpk(*H, W)[1]))
    assert drawn == approx(abs(signal.freqs_zpk(*prototype, [1.2])[1][0]))
    assert lab.controls["bandwidth"].disabled == (len(W) == 1)


def test_a_narrow_band_sounds_at_its_centre():
    y, fs = _filtered(frequency=4, band="bandpass", bandwidth=0.5, family="Butterworth", order=3)
    f, power = signal.periodogram(y, fs)
    assert np.average(f, weights=power) == approx(4 * 150, rel=0.02)
    assert np.std(y) < np.std(_noise()[0])
