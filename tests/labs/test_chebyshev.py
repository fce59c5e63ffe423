"""What the Chebyshev labs draw and say, against SciPy."""

import itertools

import numpy as np
import pytest
from pytest import approx
from scipy import signal

from course import labs
from course.dsp.iir._chebyshev import ripple_points, squeezed_butterworth
from tests.labs.sweep import assert_true_picture


def gain(zpk, W):
    return abs(signal.freqs_zpk(*zpk, np.atleast_1d(W).astype(float))[1])


@pytest.mark.parametrize("N", range(1, 11))
def test_the_marked_points_are_all_the_peaks_and_troughs(N):
    peaks, troughs = ripple_points(N)
    H = signal.cheb1ap(N, 2)
    assert len({*peaks, *troughs}) == N + 1
    assert gain(H, peaks) == approx(1)
    assert gain(H, troughs) == approx(10**-0.1)


@pytest.mark.parametrize("N", [1, 2, 5, 10])
@pytest.mark.parametrize("width", [0.1, 0.3, 0.6])
def test_a_squeezed_butterworth_is_a_chebyshev(N, width):
    H, ripple_db, cutoff = squeezed_butterworth(N, width)
    W = np.linspace(0, 2, 21)
    expected = gain(signal.cheby1(N, ripple_db, cutoff, analog=True, output="zpk"), W)
    assert abs(H.response(W)) == approx(expected, rel=1e-6)


def test_a_width_of_one_is_the_butterworth():
    H, ripple_db, cutoff = squeezed_butterworth(4, 1.0)
    assert H.den == approx(signal.butter(4, 1, analog=True)[1])
    assert (H.gain, ripple_db, cutoff) == approx((1, 0, 0))
    assert "Butterworth" in labs.chebyshev_poles().set(width=1.0).readouts[0]


def test_the_ripple_lab_draws_the_gain_that_it_reports():
    lab = labs.chebyshev_ripple().set(order=4, ripple_db=2.0)
    H = signal.cheb1ap(4, 2)
    W, drawn = lab.figure.axes[1].lines[0].get_xydata()[:250].T
    assert drawn == approx(gain(H, W))
    assert f"**{gain(H, 0)[0]:.3f}**" in lab.readouts[1]
    assert f"**{-20 * np.log10(gain(H, 2)[0]):.1f} dB**" in lab.readouts[3]


def test_the_families_lab_has_the_least_orders_at_every_corner():
    lab = labs.chebyshev_families()
    rules = signal.buttord, signal.cheb1ord, signal.cheb2ord, signal.ellipord
    for Ws, Ap, As in itertools.product((1.2, 2.5), (0.1, 3.0), (20, 60)):
        assert_true_picture(lab.set(stopband=Ws, ripple_db=Ap, attenuation_db=As))
        for rule, readout in zip(rules, lab.readouts, strict=True):
            assert f"**N = {rule(1, Ws, Ap, As, analog=True)[0]}**" in readout
