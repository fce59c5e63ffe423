"""What the labs on the bilinear map show and play is true."""

from math import pi

import numpy as np
import pytest
from pytest import approx
from scipy import signal

from course import labs, plots
from tests.labs.test_impulse_invariance import choose, curves, heard


def test_the_images_of_the_axis():
    plane = labs.bilinear_maps().figure.axes[1]
    images = [curves(plane, name)[0] @ [1, 1j] for name in ("Backward", "Forward", "Bilinear")]
    backward, forward, bilinear = (z[np.isfinite(z)] for z in images)
    assert abs(backward - 0.5) == approx(0.5)
    assert forward.real == approx(1)
    assert abs(bilinear) == approx(1)


@pytest.mark.parametrize(
    ("s", "T", "marks"),
    [
        (-1 + 2j, 0.35, "✓✓✓"),
        (-1 + 2j, 0.4, "✓F✓"),
        (-1 + 2j, 0.45, "✓✗✓"),
        (0.2 + 2j, 1, "✓✗✗"),
        (1, 1, "✗✗✗"),
    ],
)
def test_the_verdicts_on_stability(s, T, marks):
    lab = labs.bilinear_maps().set(pole=[s], T=T)
    assert "".join(readout[0] for readout in lab.readouts[1:]) == marks


@pytest.mark.parametrize(("prewarp", "edge"), [(True, 0.5), (False, 0.42384)])
def test_the_digital_gain_has_its_edge_where_the_lab_says(prewarp, edge):
    lab = labs.bilinear_warping().set(prewarp=prewarp)
    w, gain = lab.figure.axes[2].lines[0].get_xydata().T
    assert gain == approx(abs(signal.freqz(*signal.cheby1(5, 1, edge), w)[1]), abs=1e-3)
    assert f"{edge:.3f}π" in lab.readouts[1]


def test_only_the_prewarped_notch_silences_the_tone():
    lab = choose(labs.bilinear_warping(), "shape", "Notch")
    loudness = heard(lab, "A tone at the target")[1][2000:6000].std()
    assert heard(lab, "The tone, filtered")[1][2000:6000].std() < 0.001 * loudness
    assert heard(lab.set(prewarp=False), "The tone, filtered")[1][2000:6000].std() > 0.9 * loudness


@pytest.mark.parametrize(
    ("method", "color"),
    [
        ("bilinear", plots.FILTER),
        ("impulse", plots.ALERT),
        ("backward_diff", plots.OUTPUT),
        ("euler", plots.ACCENT),
    ],
)
def test_each_method_is_drawn_as_scipy_has_it(method, color):
    ax = labs.bilinear_comparison().set(cutoff=0.2, prewarp=False).figure.axes[0]
    lines = (line.get_xydata() for line in ax.lines if line.get_color() == color)
    w, db = max(lines, key=len)[:100].T
    b, a, _ = signal.cont2discrete(signal.butter(3, 0.2 * pi, analog=True), 1, method)
    assert db == approx(20 * np.log10(abs(signal.freqz(b.ravel(), a, w)[1])), abs=1e-6)


def test_a_method_that_fails_says_why():
    lab = labs.bilinear_comparison().set(cutoff=0.5, kind="Butterworth high-pass")
    assert "cannot" in lab.readouts[2] and "unstable" in lab.readouts[4]


def test_one_map_can_be_shown_alone_and_a_pole_out_of_view_is_reported():
    lab = labs.bilinear_maps().set(shown="Forward", T=0.5)
    (crosses,) = (
        line for line in lab.figure.axes[1].lines if line.get_visible() and line.get_marker() == "x"
    )
    assert crosses.get_xydata() @ [1, 1j] == approx([0.5 + 1j, 0.5 - 1j])
    assert lab.readouts[1:] == ("✗ Forward: |z| = **1.118**, unstable",)
    assert "out of view" in lab.set(T=1).readouts[1]
