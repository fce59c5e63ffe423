from math import pi

import numpy as np
import pytest
from scipy import signal

from course import CourseError, Spec, design_fir, windowed_fir
from course.dsp.fir import WINDOWS
from course.dsp.steps._latex import number


def meets(h, spec, slack=0.0):
    """Measure with SciPy on a dense grid that includes the edges."""
    for bands, target, allowed in [
        (spec.pass_intervals, 1, 1 - 10 ** (-spec.ripple_db / 20)),
        (spec.stop_intervals, 0, 10 ** (-spec.attenuation_db / 20)),
    ]:
        w = np.concatenate([np.linspace(*band, 30 * len(h) + 100) for band in bands])
        gain = np.abs(signal.freqz(h, worN=w)[1])
        if np.abs(gain - target).max() > allowed * (1 + slack):
            return False
        if target and 20 * np.log10(gain.max() / gain.min()) > spec.ripple_db * (1 + slack):
            return False
    return True


def random_spec(seed, narrowest=0.12):
    rng = np.random.default_rng(seed)
    a, b, c, d = np.cumsum(rng.uniform(narrowest, 0.75, 4))
    edges = [(b, c), (c, b), ((b, c), (a, d)), ((a, d), (b, c))][seed % 4]
    return Spec(*edges, rng.choice([0.01, 0.1, 1, 3]), rng.uniform(10, 95))


@pytest.mark.parametrize("seed", range(32))
def test_every_design_meets_its_specification(seed):
    spec = random_spec(seed)
    design = design_fir(spec)
    assert meets(design.digital.b, spec, slack=1e-9)
    assert design.length == len(design.digital.b) <= design_fir(spec, "kaiser").length
    values = design.steps.values
    assert (values["length"], values["met"]) == (design.length, True)
    assert values.get("beta") == design.beta
    assert np.array_equal(values["taps"], design.digital.b)
    assert number(design.digital.b[design.length // 2]) in design.steps.markdown()
    assert "\\" not in str(design.steps) + str(design)


@pytest.mark.parametrize("window", WINDOWS)
@pytest.mark.parametrize("seed", range(4))
def test_no_shorter_length_would_do(seed, window):
    edges, usual = random_spec(seed, narrowest=0.45), WINDOWS[window].usual
    spec = Spec(edges.passband, edges.stopband, 1, usual.attenuation_db - 3 if usual else 50)
    design = design_fir(spec, window)
    assert design.window == window
    assert meets(design.digital.b, spec)
    for N in range(3, design.length, 2 if spec.band in ("highpass", "bandstop") else 1):
        assert not meets(windowed_fir(N, design.cutoff, spec.band, window, design.beta).b, spec)


def test_kaisers_estimate_falls_short_and_is_mended():
    spec = Spec(0.2 * pi, 0.3 * pi, 0.1, 60)
    design = design_fir(spec, "kaiser")
    estimated = windowed_fir(74, 0.25 * pi, window="kaiser", beta=design.beta)
    assert spec.check(estimated).attenuation_db == pytest.approx(59.84, abs=0.005)
    assert (design.estimated_length, design.length) == (74, 75)
    assert "falls short" in str(design.steps)


@pytest.mark.parametrize("window", [None, "kaiser", "hann"])
def test_the_passband_ripple_is_met_from_trough_to_peak_too(window):
    spec = Spec(0.2 * pi, 0.3 * pi, 0.06, 30)
    design = design_fir(spec, window)
    assert meets(design.digital.b, spec)
    assert "trough to peak" in str(design.steps)


def test_edges_in_hertz():
    design = design_fir(Spec((1000, 2000), (700, 2500), 0.1, 40, fs=8000), "hamming")
    assert design.estimated_length == 88
    assert abs(design.digital.response([850, 2250], fs=8000)) == pytest.approx(0.5, abs=0.005)


@pytest.mark.parametrize(
    ("spec", "window", "message"),
    [
        (Spec(1, 2, 1, 40, analog=True), None, "analog"),
        (Spec(1, 1.0001, 1, 60), None, "limit is 4095"),
        (Spec(1, 1.0001, 1, 40), "hann", "limit is 4095"),
        (Spec(1, 1.3, 1, 60), "rectangular", "about 21 dB"),
        (Spec(1, 2, 1, 250), None, "200 dB"),
        (Spec(1, 2, 1, 40), "gauss", "not known"),
        (25, None, "needs a Spec"),
    ],
)
def test_bad_input(spec, window, message):
    with pytest.raises(CourseError, match=message):
        design_fir(spec, window)
