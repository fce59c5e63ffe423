from itertools import pairwise
from math import pi
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy import signal

from course import CourseError, DigitalFilter, realize, windowed_fir
from course.dsp.steps._latex import number
from course.dsp.structures import STRUCTURES
from tests.worked import CASES

GENERAL = [name for name in STRUCTURES if name != "linear_phase"]
X = np.random.default_rng(0).normal(size=120)
TEXTBOOK = DigitalFilter([1, 1 / 3], [1, -3 / 4, 1 / 8])
NARROW = signal.butter(5, [49, 51], "bandpass", fs=44000, output="zpk")
HARD = {
    "gain": ([2.5], [1]),
    "wire": ([1], [1]),
    "nothing": ([0], [1, -0.5]),
    "pure delay": ([0, 0, 0, 1], [1]),
    "delayed pole": ([0, 1], [1, -0.5]),
    "long delay": ([0, 0, 0, 0, 0, 2], [2, -1, 0.5]),
    "fir": ([1, -2, 3, 0, 5, 0], [1]),
    "improper": ([1, 2, 3, 4, 5], [1, -0.5, 0.3]),
    "fivefold pole": ([1], [1, -5, 10, -10, 5, -1]),
    "double pair": ([1, 1], np.convolve([1, -1, 0.5], [1, -1, 0.5])),
    "close poles": ([1], np.poly([0.9, 0.9005])),
    "cancelling": ([1, -0.5], [1, -0.75, 0.125]),
    "comb": ([1], [1, 0, 0, 0, -0.5]),
    "unstable": ([1, 1], [1, -1.1]),
    "tiny": ([1e-30, 2e-30], [1, -0.5]),
    "complex": ([1, 1j], [1, -0.5j, 0.1]),
    "odd order": signal.butter(7, 0.3),
    "elliptic": signal.ellip(5, 1, 50, 0.4),
    "long fir": (signal.firwin(81, 0.23), [1]),
}


def assert_same(y, expected, tolerance=1e-9):
    np.testing.assert_allclose(y, expected, rtol=0, atol=tolerance * np.abs(expected).max())


def assert_well_drawn(R):
    places = {node.name: (node.x, node.y) for node in R.diagram.nodes}
    assert len(set(places.values())) == len(places)
    for branch in R.diagram.branches:
        assert (branch.path[0], branch.path[-1]) == (places[branch.source], places[branch.target])
        assert all((p[0] == q[0]) != (p[1] == q[1]) for p, q in pairwise(branch.path))
    if R.can_draw:
        boxes = ElementTree.fromstring(R._repr_svg_()).findall("{*}rect")
        assert len(boxes) == 1 + R.cost.delays


@pytest.mark.parametrize("structure", GENERAL)
@pytest.mark.parametrize("name", HARD)
def test_hard_filters(name, structure):
    H = DigitalFilter(*HARD[name])
    R = realize(H, structure)
    assert_same(R.run(X), H.filter(X))
    assert_same(R.run(X), signal.lfilter(*HARD[name], X))
    assert_same(R.digital.filter(X), H.filter(X), 1e-7)
    assert_well_drawn(R)
    assert R.steps.values["delays"] == R.cost.delays
    assert "\\" not in str(R.steps) + str(R.rounded(8).steps)
    assert structure == "direct1" or R.cost.delays <= H.order


@pytest.mark.parametrize("structure", GENERAL)
@pytest.mark.parametrize("seed", range(20))
def test_random_filters_exact_and_rounded(seed, structure):
    rng = np.random.default_rng(seed)
    pairs = rng.uniform(0.3, 0.9, seed % 4) * np.exp(1j * rng.uniform(0.2, 3, seed % 4))
    a = np.atleast_1d(np.poly([*pairs, *pairs.conj(), *rng.uniform(0.3, 0.9, seed % 3)]))
    H = DigitalFilter(np.pad(rng.normal(size=rng.integers(1, 7)), (rng.integers(3), 0)), a)
    R = realize(H, structure)
    assert_same(R.run(X), H.filter(X))
    assert structure == "direct1" or R.cost.delays == H.order
    coarse = R.rounded(7)
    assert_same(coarse.run(X), coarse.digital.filter(X), 1e-8)
    for exact, section in zip(R.sections, coarse.sections, strict=True):
        a = np.pad(section.a, (0, len(exact.a) - len(section.a)))
        assert np.array_equal(a, np.round(np.array(exact.a) * 128) / 128)


@pytest.mark.parametrize(
    "h",
    [[2], [3, 3], [0, 0, 3], [3, 0, -3], [2, 3, 4, 3, 2], [0, 2, 3, -3, -2, 0, 0], [0, 2, 5, 2, 0]],
)
def test_the_folded_form_halves_the_multipliers(h):
    R = realize(DigitalFilter(h), "linear_phase")
    assert_same(R.run(X), np.convolve(h, X)[: len(X)])
    assert R.cost.multipliers == (np.count_nonzero(h) + 1) // 2
    assert R.steps.values["multipliers"] == R.cost.multipliers
    assert_well_drawn(R)


def test_costs_are_the_textbook_counts():
    H = DigitalFilter([2, 3, 4], [1, 0.5, 0.4, 0.3])
    assert realize(H, "direct1").cost == (5, 6, 5)
    assert realize(H, "direct2").cost == realize(H, "transposed").cost == (3, 6, 5)
    assert realize(windowed_fir(25, 1), "linear_phase").cost == (24, 13, 24)


@pytest.mark.parametrize(
    ("case", "structure", "denominators"),
    [
        (
            "sixth-order-impulse",
            "parallel",
            [(-1.2971, 0.6949), (-1.0691, 0.3699), (-0.9972, 0.257)],
        ),
        (
            "sixth-order-bilinear",
            "cascade",
            [(-1.2686, 0.7051), (-1.0106, 0.3583), (-0.9044, 0.2155)],
        ),
    ],
)
def test_published_sections(case, structure, denominators):
    expected = CASES[case]["expected"]
    R = realize(DigitalFilter(expected["b"], expected["a"]), structure)
    np.testing.assert_allclose(sorted(s.a[1:] for s in R.sections), denominators, atol=2e-4)
    assert all(number(abs(s.a[1])) in R.steps.markdown() for s in R.sections)


def test_parallel_residues_and_direct_term():
    R = realize(DigitalFilter([1, 2, 1], TEXTBOOK.a), "parallel")
    np.testing.assert_allclose([s.b[0] for s in R.sections], [8, 18, -25])


def test_trace_follows_the_equations():
    values = realize(TEXTBOOK, "direct2").trace(X)
    w = signal.lfilter(1, TEXTBOOK.a, X)
    assert_same(values["w[n]"], w)
    assert_same(values["w[n-2]"][2:], w[:-2])
    assert_same(values["y[n]"], TEXTBOOK.filter(X))
    assert realize(TEXTBOOK).run([]).size == realize(TEXTBOOK).trace([])["y[n]"].size == 0


def test_a_narrow_band_needs_sections():
    H = DigitalFilter.from_zpk(*NARROW)
    x = np.sin(2 * pi * 50 / 44000 * np.arange(20000))
    for structure in ("cascade", "parallel"):
        R = realize(H, structure)
        assert_same(R.run(x), signal.sosfilt(signal.zpk2sos(*NARROW), x), 1e-6)
        assert abs(R.rounded(40).digital.response(50, fs=44000)) == pytest.approx(1, abs=1e-3)
    with pytest.raises(CourseError, match="cascade"):
        realize(H, "direct2").run(x)


def test_sections_survive_rounding_that_ruins_a_direct_form():
    H = DigitalFilter.from_zpk(*signal.cheby1(8, 1, 0.1, output="zpk"))
    assert not realize(H, "direct2", bits=12).digital.is_stable
    assert "not stable" in str(realize(H, "direct2", bits=12).steps)
    kept = realize(H, "cascade", bits=3).rounded(12).digital
    assert kept.is_stable
    assert abs(kept.magnitude_db(0.1) - H.magnitude_db(0.1)) < 0.1


def test_a_large_diagram_is_refused_with_a_reason():
    R = realize(windowed_fir(101, 1), "direct1")
    assert R._repr_svg_() is None
    with pytest.raises(CourseError, match="too large to draw"):
        R.svg()
    with pytest.raises(CourseError, match="For a long signal"):
        R.run(np.zeros(10**6))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: realize(TEXTBOOK, "linear_phase"), "feedback"),
        (lambda: realize(DigitalFilter([1, 2]), "linear_phase"), "neither"),
        (lambda: realize(TEXTBOOK, "lattice"), "not known"),
        (lambda: realize([1, 2]), "DigitalFilter"),
        (lambda: realize(TEXTBOOK, bits=0), "1 to 52"),
        (lambda: realize(TEXTBOOK).run([[1, 2]]), "flat list"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(CourseError, match=message):
        call()


@pytest.mark.parametrize(
    ("b", "poles"),
    [([1, 1, 0, 2], [0.5, 0.5, -0.25]), ([0, 3], [0.9] * 3), ([1], [0.5 + 0.5j, 0.5 - 0.5j] * 2)],
)
def test_a_repeated_poles_residues_are_derived(b, poles):
    H = DigitalFilter(b, np.poly(poles))
    values = realize(H, "parallel").steps.values
    [(pole, residues)] = [item for item in values["residues"].items() if len(item[1]) > 1]
    P, Q = values["covered"]
    v, M = 0.3, len(residues)
    covered = np.polyval(P[::-1], v) / np.polyval(Q[::-1], v)
    assert covered == pytest.approx(v**M * H(pole + v) / (pole + v))
    assert signal.lfilter(P, Q, np.eye(M)[0]) == pytest.approx(residues[::-1])


def test_three_sections_in_a_row_fit_a_notebook():
    R = realize(DigitalFilter(*signal.butter(6, 0.2)), "cascade")
    assert float(ElementTree.fromstring(R.svg()).get("width")) <= 860
