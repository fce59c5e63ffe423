"""Lesson 1's labs draw what the definitions give, and what the lesson says that they will."""

import numpy as np
import pytest
from pytest import approx
from scipy import signal

from course import labs


def marks(lab, panel, marker):
    """Return the points of a panel that are drawn with this marker, as x + jy."""
    lines = [line for line in lab.figure.axes[panel].lines if line.get_marker() == marker]
    return np.concatenate([line.get_xydata() @ [1, 1j] for line in lines])


@pytest.mark.parametrize(
    "radius, verdict, change", [(0.9, "In the", -1), (0.8, "On the edge", 0), (0.79, "Not in", 1)]
)
def test_the_sums_spiral_in_circle_or_spiral_out(radius, verdict, change):
    lab = labs.roc_partial_sums().set(radius=radius + 1e-16, angle=0.3)
    q = 0.8 / (radius * np.exp(0.3j * np.pi))
    sums, (star,) = marks(lab, 2, "o"), marks(lab, 2, "*")
    assert sums == approx(np.cumsum(q ** np.arange(61))) and star == approx(1 / (1 - q))
    assert set(np.sign(np.diff(abs(sums - star)).round(12))) == {change}
    assert verdict in lab.readouts[0]


def test_a_two_sided_sum_converges_only_in_its_ring():
    lab = labs.roc_partial_sums().set(x="0.8^n u[n] - 1.25^n u[-n-1]", radius=1)
    assert marks(lab, 2, "o")[-1] == approx(marks(lab, 2, "*")[0], abs=1e-4)
    assert [lab.set(radius=r).readouts[0][0] for r in (0.7, 1.2, 1.25, 1.3)] == list("✗✓✗✗")
    assert "divides by zero" in lab.set(radius=0.8, angle=0).readouts[-1]


def test_each_ring_has_its_own_sequence():
    lab, n = labs.roc_rings(), np.arange(-12, 13)
    rings = {
        1.4: ((0.5**n + 1.2**n) * (n >= 0), ("✓ Causal", "✗ Not stable")),
        0.8: (np.where(n >= 0, 0.5**n, -(1.2**n)), ("✗ Not causal", "✓ Stable")),
        0.3: (-(0.5**n + 1.2**n) * (n < 0), ("✗ Not causal", "✗ Not stable")),
    }
    for radius, (h, verdicts) in rings.items():
        assert lab.set(radius=radius).readouts[-2:] == verdicts
        drawn = marks(lab, 1, "o")
        assert drawn[np.isfinite(drawn)].imag == approx(h[abs(h) <= 4])
        assert marks(lab, 1, "^").real.tolist() == n[h > 4].tolist()
    assert marks(lab, 1, "v").real.tolist() == n[h < -4].tolist()
    assert "runs through a pole" in lab.set(radius=1.2).explanation


def test_no_ring_is_stable_with_a_pole_on_the_circle():
    lab = labs.roc_rings()
    lab.controls["formula"].label = "0.5 and 1"
    assert {lab.set(radius=r).readouts[-1] for r in (0.3, 0.8, 1.3)} == {"✗ Not stable"}


@pytest.mark.parametrize("poles, zeros", [([0.3 + 0.9j, -0.5], [1.2]), ([], [1j, -1]), ([], [])])
def test_dragged_roots_give_their_gain_and_impulse_response(poles, zeros):
    lab = labs.roc_poles_zeros().set(poles=poles, zeros=zeros, w=0.3)
    b, a = (np.atleast_1d(np.poly(lab.controls[name].argument)) for name in ("zeros", "poles"))
    w, gain = max((line.get_xydata() for line in lab.figure.axes[1].lines), key=len).T
    assert gain == approx(abs(signal.freqz(b, a, w)[1]), abs=1e-9)
    assert marks(lab, 2, "o").imag == approx(signal.lfilter(b, a, signal.unit_impulse(40)))
    there = abs(signal.freqz(b, a, [0.3 * np.pi])[1][0])
    words = lab.readouts[-1].split()
    assert words[-1] == f"**{there:.3f}**"
    assert float(words[4]) / float(words[8]) == approx(there, rel=0.005)


@pytest.mark.parametrize("pole", [1.05j, 1, *np.exp(1j * np.array([0.3, 0.9, 1.7, 2.9]))])
def test_a_pole_on_or_past_the_circle_leaves_no_frequency_response(pole):
    lab = labs.roc_poles_zeros().set(poles=[pole])
    assert "no frequency response" in lab.explanation and "Not stable" in lab.readouts[-1]
    assert len(marks(lab, 2, "o")) == 40


def test_the_noise_can_be_heard_only_through_a_stable_filter():
    lab = labs.roc_poles_zeros()
    assert all(action.make()[1].startswith(b"RIFF") for action in lab._actions)
    assert lab.set(poles=[1.1])._actions[1].make() is None
    assert "not stable" in lab.explanation and not lab.errors


def test_a_sum_that_runs_away_is_seen_for_a_whole_turn():
    lab = labs.roc_partial_sums()
    lab.set(radius=0.7)
    assert lab.figure.axes[2].get_xlim() == (-16, 16)


def test_a_cancelled_pole_is_explained():
    lab = labs.roc_poles_zeros()
    lab.set(poles=[1.2], zeros=[1.2])
    assert "cancels" in lab.readouts[1]
    lab.set(poles=[], zeros=[-1])
    assert lab.readouts[:2] == ("ROC: |z| > 0", "✓ Stable")
