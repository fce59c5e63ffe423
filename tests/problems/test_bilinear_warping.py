"""The keys for the bilinear map and difference methods against SciPy and textbook problems."""

from math import atan, pi, tan

import numpy as np
import pytest
from scipy import signal

from course import CourseError
from course.problems import problem
from tests.problems.iir_helpers import (
    assert_same_filter,
    assert_same_roots,
    designed,
    digital_edges,
    each,
    four,
    lost,
    scipy_order,
)
from tests.worked import CASES

designs = pytest.mark.parametrize("name", ["bilinear-butterworth", "bilinear-chebyshev"])


def test_a_filter_with_the_prewarped_edge_is_3_db_down_at_the_wanted_one():
    for p in each("bilinear-prewarp"):
        edge, fs = p.numbers["edge"], p.numbers["fs"]
        for analog, digital in ((p.key["analog_edge"], edge), (2 * pi * edge, p.key["landing"])):
            H = signal.bilinear([analog], [1, analog], fs)
            assert abs(signal.freqz(*H, [digital], fs=fs)[1]) ** 2 == pytest.approx(0.5)


def test_prewarping_by_hand_with_units():
    for p in each("bilinear-prewarp"):
        fs = p.numbers["fs"]
        share = 2 * p.numbers["edge"] / fs
        half = four(share * pi / 2)
        landing = f"{four(fs * atan(half) / pi / 1000)} kHz"
        assert not lost(p.mark(omega=f"{share}pi", analog_edge=2 * fs * tan(half), landing=landing))


def test_the_map_agrees_with_scipy_and_the_equation_may_be_unscaled():
    for p in each("bilinear-map"):
        b, a = signal.bilinear(*(p.numbers[name] for name in ("num", "den", "fs")))
        assert_same_filter(p.key["H"], b, a)
        left, right = (
            " + ".join(f"({c}){letter}[n-{k}]" for k, c in enumerate(four(7 * side)))
            for letter, side in (("y", a), ("x", b))
        )
        assert not lost(p.mark(H=(four(b), four(a)), equation=f"{left} = {right}"))


def test_textbook_maps_and_the_radius_given_for_its_square():
    for name in ("two-poles-bilinear", "one-pole-bilinear", "resonator-bilinear"):
        given, expected = CASES[name]["input"], CASES[name]["expected"]
        numbers = {"num": given["num"], "den": given["den"], "fs": 1 / given["T"]}
        p = problem("bilinear-map", given=numbers)
        assert_same_filter(p.key["H"], expected["b"], expected["a"])
    assert p.mark(H=(expected["b"], [1, 0.0006, 0.975])).score == 0


def test_difference_methods_agree_with_scipy():
    def poles(n, T, method):
        den = [1, 2 * n["decay"], n["decay"] ** 2 + n["frequency"] ** 2]
        return np.roots(signal.cont2discrete(([1], den), T, method)[1])

    verdicts = set()
    for p in each("bilinear-difference-methods"):
        n, key = p.numbers, p.key
        assert_same_roots(key["forward"], poles(n, n["T"], "euler"))
        assert_same_roots(key["backward"], poles(n, n["T"], "backward_diff"))
        assert abs(poles(n, key["limit"], "euler")) == pytest.approx(1)
        assert key["stable"] == ("both" if n["T"] < key["limit"] else "backward")
        verdicts.add(key["stable"])
    assert len(verdicts) == 2


@designs
def test_the_design_is_scipys_digital_design(name):
    for p in each(name):
        n, edges = p.numbers, np.array(digital_edges(p.numbers)) / pi
        order = scipy_order(name.removeprefix("bilinear-"), *edges, n)
        kind = "butter" if "butterworth" in name else "cheby1"
        H = signal.iirdesign(*edges, n["ripple_db"], n["attenuation_db"], ftype=kind)
        assert p.key["order"] == order
        assert_same_filter(p.key["H"], *H)
        assert_same_roots(p.key["poles"], designed(p, rounded=np.asarray)["poles"])


@pytest.mark.parametrize(
    "name",
    [name for name, case in CASES.items() if "bilinear" in name and case["kind"] == "iir_design"],
)
def test_a_textbook_design_is_right_whichever_edge_it_matches(name):
    given, expected = CASES[name]["input"], CASES[name]["expected"]
    numbers = {k: given[k] for k in ("ripple_db", "attenuation_db")}
    numbers |= {k: given[k] / pi for k in ("passband", "stopband")}
    p = problem(f"bilinear-{given['family'].rstrip('1')}", given=numbers)
    assert p.mark(order=expected["order"], H=(expected["b"], expected["a"])).score == 5


@designs
@pytest.mark.parametrize("share", [0, 0.5, 1])
def test_any_valid_cutoff_by_hand_earns_full_marks(name, share):
    for p in each(name)[:4]:
        answers = designed(p, share=share)
        mark = p.mark(**answers)
        assert {part.status for part in mark.parts.values()} == {"right"}, mark.feedback
        assert p.mark(H=answers["H"]).score == 3


@designs
@pytest.mark.parametrize(("extra", "share"), [(-1, 0), (-1, 1), (1, 0), (1, 0.5), (2, 1)])
def test_a_wrong_order_loses_only_its_own_marks(name, extra, share):
    for p in each(name)[:2]:
        mark = p.mark(**designed(p, order=p.key["order"] + extra, share=share))
        assert lost(mark) == ["order"], mark.feedback
        assert mark.mistakes == ["order-rounded-down"] or extra > 0


@designs
def test_a_design_with_the_constant_1_throughout_keeps_the_marks_for_its_filter(name):
    for p in each(name)[:2]:
        edges = np.array(digital_edges(p.numbers)) / pi
        same = p.numbers | {"passband": edges[0], "stopband": edges[1], "unit": "pi", "T": 2}
        mark = p.mark(**designed(p.kind.problem(same)))
        assert (lost(mark), mark.mistakes) == (["analog_passband"], ["two-over-t-lost"])
        assert mark.parts["H"].status == "right"


def test_an_edge_beyond_half_the_sample_rate_is_refused():
    given = {"passband": 300, "stopband": 600, "ripple_db": 1, "attenuation_db": 20}
    with pytest.raises(CourseError, match=r"1/\(2T\)"):
        problem("bilinear-butterworth", given=given | {"unit": "Hz", "T": 0.001})


def test_code_is_marked_against_scipy():
    p = problem("bilinear-code")
    assert p.mark(code=lambda num, den, T: signal.bilinear(num, den, 1 / T)).score == 3
    assert p.mark(code=signal.bilinear).mistakes == ["t-for-fs"]


@pytest.mark.parametrize("name", ["bilinear-butterworth", "bilinear-chebyshev", "impulse-design"])
def test_a_design_worked_with_a_period_of_1_is_named_and_costs_one_mark(name):
    for p in [p for p in each(name) if p.numbers["T"] != 1][:6]:
        passband, stopband = (edge / pi for edge in digital_edges(p.numbers))
        same = p.numbers | {"passband": passband, "stopband": stopband, "unit": "pi", "T": 1}
        mark = p.mark(**designed(problem(name, given=same)))
        assert lost(mark) == ["analog_passband"], mark.feedback
        assert mark.mistakes == ["period-taken-as-one"]


def test_a_landing_that_ignores_warping_or_is_left_in_radians_is_named():
    p = problem("bilinear-prewarp", given={"edge": 3000, "fs": 8000})
    assert p.mark(landing=3000).mistakes == ["warping-ignored"]
    assert p.mark(landing=1.734).mistakes == ["landing-left-in-radians"]
