"""The window-method kinds, against SciPy and answers as students write them."""

from math import ceil, log10, pi

import numpy as np
import pytest
from scipy import signal

from course.problems import problem
from tests.problems.pools import variants

TABLE = [("rectangular", 21, 0.9), ("bartlett", 25, 3.05), ("hann", 44, 3.1), ("hamming", 53, 3.3),
         ("blackman", 74, 5.5)]  # fmt: skip
SPEC = {"passband_over_pi": 0.2, "stopband_over_pi": 0.32, "ripple_db": 0.5, "attenuation_db": 40}


def demands(numbers):
    low, high = numbers["passband_over_pi"], numbers["stopband_over_pi"]
    A = max(numbers["attenuation_db"], -20 * log10(1 - 10 ** (-numbers["ripple_db"] / 20)))
    return A, abs(high - low), pi * (low + high) / 2, low > high


@pytest.mark.parametrize("band", ["lowpass", "highpass", "bandpass"])
def test_taps_are_scipys_and_survive_four_figure_working(band):
    for p in variants(f"fir-{band}"):
        N, edges, name = (p.numbers[n] for n in ("length", "cutoffs_over_pi", "window"))
        ideal, taps = (
            signal.firwin(N, edges, window=w, pass_zero=band, scale=False) for w in ("boxcar", name)
        )
        assert p.key["ideal"] == pytest.approx(ideal, abs=1e-12)
        assert p.key["taps"] == pytest.approx(taps, abs=1e-12)
        w = signal.get_window(name, N, fftbins=False).round(4)
        assert p.mark(ideal=ideal.round(4), w=w, taps=(ideal.round(4) * w).round(4)).score == 4


def test_the_window_and_length_come_from_the_table():
    for p in variants("fir-choose-window", 60):
        A, width, cutoff, highpass = demands(p.numbers)
        name, _, transition = next(row for row in TABLE if row[1] >= A)
        N = ceil(2 * transition / width - 1e-9) | highpass
        assert p.key == pytest.approx({"A": A, "cutoff": cutoff, "window": name, "length": N})
        assert len(p.steps) >= 5


def test_kaisers_figures_are_scipys():
    for p in variants("fir-kaiser", 60):
        A, width, cutoff, highpass = demands(p.numbers)
        N, beta = signal.kaiserord(A, width)
        key = {"A": A, "cutoff": cutoff, "beta": beta, "length": N | highpass}
        assert p.key == pytest.approx(key)


def test_the_coded_sinc_is_scipys():
    for p in variants("fir-code-sinc", 6):
        for N in (3, 6, 25):
            expected = signal.firwin(N, 0.3, window=p.numbers["window"], scale=False)
            assert p.key["taps"](N, 0.3 * pi) == pytest.approx(expected, abs=1e-12)


def test_a_students_loop_is_accepted_and_its_missing_centre_is_named():
    def mine(N, cutoff, limit=True):
        offsets = [n - (N - 1) / 2 for n in range(N)]
        ideal = [cutoff / pi if limit and not m else float(np.sin(cutoff * m)) / (pi * m)
                 for m in offsets]  # fmt: skip
        return ideal * np.hamming(N)

    p = problem("fir-code-sinc", given={"window": "hamming"})
    assert p.mark(taps=mine).score == 3
    assert p.mark(taps=lambda N, cutoff: mine(N, cutoff, False)).mistakes == ["zero-over-zero"]


def test_a_periodic_window_costs_only_the_window():
    p = problem("fir-lowpass", given={"length": 5, "cutoffs_over_pi": [0.5], "window": "hann"})
    ideal, w = np.array([0, 1 / pi, 0.5, 1 / pi, 0]), signal.get_window("hann", 5)
    mark = p.mark(ideal="0, 1/pi, 1/2, 1/pi, 0", w=w, taps=ideal * w)
    assert (mark.score, mark.mistakes) == (3, ["periodic-window"])


def test_a_wrong_window_carried_through_costs_only_the_window():
    p = problem("fir-choose-window", given=SPEC)
    for length in (52, 53):
        assert p.mark(A="40 dB", cutoff="0.26pi", window="Hanning", length=length).score == 5
    mark = p.mark(A=40, cutoff=0.8168, window="hamming", length=55)
    assert (mark.score, mark.mistakes) == (4, ["side-lobe-as-attenuation"])
