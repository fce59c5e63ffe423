import pickle
from math import pi

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from course import Spec, design_iir, discretize
from course.dsp.iir._aliases import alias_sum

WIDE = Spec((0.9, 1.3), (0.7, 1.6), 1, 70)
NARROW = Spec((0.299, 0.301), (0.29, 0.31), 1, 70)
HIGH = Spec((2.7, 2.8), (2.5, 3.0), 1, 70)
W = np.append(np.linspace(0, pi, 24), [0.3, 2.75, -1.1, 7.5])


def parallel_form(Ha, w):
    """The sum of r / (1 - e^p e^-jw) over the analog poles, with digits to spare."""
    with mpmath.workdps(150):
        zeros, poles = ([mpmath.mpc(x) for x in roots] for roots in (Ha.zeros, Ha.poles))
        delays = [mpmath.expj(-x) for x in w]
        total = [int(len(zeros) == len(poles))] * len(w)
        for p in poles:
            r = mpmath.fprod(p - z for z in zeros) / mpmath.fprod(p - q for q in poles if q != p)
            image = mpmath.exp(p)
            total = [t + r / (1 - image * d) for t, d in zip(total, delays, strict=True)]
        return Ha.gain * np.array(total, complex)


@pytest.mark.parametrize(("spec", "order"), [(WIDE, 12), (NARROW, 7), (NARROW, 8), (HIGH, 12)])
@pytest.mark.parametrize("family", ["butterworth", "chebyshev1", "chebyshev2", "elliptic"])
def test_crowded_zeros_leave_the_response_accurate_in_every_band(family, order, spec):
    d = design_iir(spec, family, "impulse_invariance", order=order)
    assert_allclose(d.digital.response(W), parallel_form(d.analog, W), rtol=1e-11)


def test_the_zeros_wait_for_their_first_use_and_change_nothing():
    d = design_iir(WIDE, method="impulse_invariance")
    H, w = d.digital, np.linspace(0, pi, 512).reshape(2, -1)
    before = H.response(w)
    assert isinstance(H.response(1), complex)
    assert H.response([]).shape == (0,)
    assert_array_equal(pickle.loads(pickle.dumps(H)).response(w), before)
    assert "_factors" not in vars(H)
    eager = discretize(d.analog, 1, "impulse_invariance")
    assert_array_equal(H.sos, eager.sos)
    assert_array_equal(H.response(w), before)
    assert_allclose(before, eager.response(w), rtol=1e-11)
    assert d.check == WIDE.check(eager)


def test_the_zeros_take_over_where_the_sum_is_in_doubt():
    spec = Spec((0.95, 1.52), (0.65, 1.81), 1, 60)
    d, w = design_iir(spec, "elliptic", "impulse_invariance", order=17), np.array([1.2, pi])
    assert np.isnan(alias_sum(d.analog._factors, w)).tolist() == [False, True]
    expected = parallel_form(d.analog, w)
    assert_allclose(d.digital.response(w), expected, rtol=1e-11)
    assert_allclose(d.digital.response(pi), expected[1], rtol=1e-11)
