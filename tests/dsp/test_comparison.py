"""The comparison of methods, against SciPy's orders and the slope of the phase."""

import numpy as np
import pytest
from pytest import approx
from scipy import signal

from course import CourseError, Spec
from course.dsp.comparison import METHODS, candidate, compare
from course.dsp.comparison._methods import forecast, measured

EDGES = [(0.2, 0.35), (0.6, 0.4), ((0.3, 0.5), (0.2, 0.7)), ((0.2, 0.7), (0.35, 0.5))]
ORDERS = {
    "butterworth": signal.buttord,
    "chebyshev1": signal.cheb1ord,
    "chebyshev2": signal.cheb2ord,
    "elliptic": signal.ellipord,
}


@pytest.mark.parametrize("edges", EDGES)
@pytest.mark.parametrize("method", [*ORDERS, "kaiser"])
def test_order_cost_and_delay(edges, method):
    made = candidate(Spec(*edges, 1, 45, fs=2), method)
    H = made.digital
    assert made.verdict == "Met"
    if method in ORDERS:
        assert H.order == ORDERS[method](*edges, 1, 45)[0] * np.size(edges[0])
        assert H.order < made.cost.multipliers <= 1.5 * H.order + 1
    else:
        assert made.cost.multipliers <= H.order // 2 + 1
    grids = [np.linspace(*band, 4001) for band in made.spec.pass_intervals]
    slopes = [np.gradient(np.unwrap(np.angle(H.response(w))), w, edge_order=2) for w in grids]
    assert made.delay == approx((-np.max(slopes), -np.min(slopes)), rel=2e-3)


@pytest.mark.parametrize("method", ["butterworth_impulse", "chebyshev1_impulse", "hann", "kaiser"])
def test_a_forecast_is_marked_and_is_near_the_design(method):
    spec = Spec(*EDGES[2], 1, 40, fs=2)
    row, made = forecast(spec, method), candidate(spec, method)
    assert row.estimated
    assert (row.order, row.multipliers) == approx(
        (made.digital.order, made.cost.multipliers), rel=0.15
    )


def test_a_method_that_cannot_do_it_says_why():
    rows = {row[0]: row[-1] for row in compare(Spec(0.6, 0.4, 1, 60)).rows}
    assert list(rows) == list(METHODS.values())
    assert rows["Butterworth, impulse"] == "No design: would alias"
    assert rows["Rectangular FIR"] == "No design: rated only 21 dB"


def test_refusals():
    with pytest.raises(CourseError, match="digital specification"):
        compare(Spec(20, 30, 2, 10, analog=True))
    with pytest.raises(CourseError, match="method"):
        candidate(Spec(0.6, 0.4, 1, 60), "remez")


@pytest.mark.parametrize("method", ORDERS)
def test_the_table_counts_the_multipliers_that_the_cascade_has(method):
    rng = np.random.default_rng(0)
    drawn = [np.sort(rng.choice(np.arange(1, 20) / 20, 4, replace=False)) for _ in range(12)]
    for a, b, c, d in [*drawn, (0.2, 0.4, 0.6, 0.8)]:
        for edges in (a, c), (d, b), ((b, c), (a, d)), ((a, d), (b, c)):
            made = candidate(Spec(*edges, 1, rng.integers(10, 50), fs=2), method)
            assert measured(made).multipliers == made.cost.multipliers


@pytest.mark.parametrize("window", ["hann", "hamming", "blackman"])
def test_an_fir_line_s_delay_is_half_its_order(window):
    row = measured(candidate(Spec(*EDGES[0], 1, 40, fs=2), window))
    assert row.delay == row.order / 2
