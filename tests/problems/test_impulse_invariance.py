"""The impulse-invariance keys against sampled impulse responses, SciPy and textbook problems."""

from math import cos, exp, pi, sin

import numpy as np
import pytest
from scipy import signal

from course.problems import problem
from tests.problems.iir_helpers import (
    assert_same_filter,
    assert_same_roots,
    designed,
    digital_edges,
    each,
    four,
    lost,
)
from tests.worked import CASES

NOTE = "other convention for the factor $T$"


def denominator(n):
    if "rates" in n:
        return np.poly(np.negative(n["rates"]))
    return [1, 2 * n["decay"], n["decay"] ** 2 + n["frequency"] ** 2]


def losses(H, omegas):
    return -20 * np.log10(abs(signal.freqz(*H, omegas)[1]))


def without_T(H, T):
    return four(np.array(H[0]) / T), H[1]


@pytest.mark.parametrize("name", ["impulse-real-poles", "impulse-complex-pair"])
def test_the_impulse_response_is_samples_of_the_analog_one(name):
    for p in each(name):
        n = p.numbers
        _, h = signal.impulse((n["num"], denominator(n)), T=n["T"] * np.arange(12))
        assert signal.lfilter(*p.key["H"], signal.unit_impulse(12)) == pytest.approx(h, abs=1e-9)
        assert_same_roots(p.key["poles"], np.roots(p.key["H"][1]))


@pytest.mark.parametrize("slip", [1, 1.3])
def test_real_poles_by_hand_as_a_sum_and_a_wrong_pole_carried_on(slip):
    for p in each("impulse-real-poles")[:8]:
        n, (a, b) = p.numbers, p.numbers["rates"]
        A, B = np.polyval(n["num"], -a) / (b - a), np.polyval(n["num"], -b) / (a - b)
        slow, fast = four([exp(-a * n["T"]), exp(-slip * b * n["T"])])
        for scale in (1, n["T"]):
            H = f"{scale}(({A})z/(z - {slow}) + ({B})/(1 - {fast}z^-1))"
            mark = p.mark(residues=[A, B], poles=[fast, slow], H=H)
            assert lost(mark) == ["poles"] * (slip != 1), mark.feedback
            assert (NOTE in mark.feedback) == (scale != 1)


def test_a_complex_pair_by_hand_from_the_table_of_pairs():
    for p in each("impulse-complex-pair"):
        n, a, b = p.numbers, p.numbers["decay"], p.numbers["frequency"]
        r, c, s = four([exp(-a * n["T"]), cos(b * n["T"]), sin(b * n["T"])])
        cosine, sine = len(n["num"]) - 1, np.polyval(n["num"], -a) / b
        H = four([cosine, r * (sine * s - cosine * c)]), four([1, -2 * r * c, r * r])
        poles = f"{r}e^({b * n['T']}j), {r}e^(-{b * n['T']}j)"
        mark = p.mark(analog_poles=f"-{a} ± {b}j", poles=poles, H=H)
        assert not lost(mark), mark.feedback


def test_textbook_problems_and_their_slips():
    p = problem("impulse-real-poles", given={"num": [2], "rates": [1, 2], "T": 1})
    assert_same_filter(p.key["H"], *(CASES["two-poles-impulse"]["expected"][c] for c in "ba"))
    assert p.mark(H="0.4651/(1 - 0.5032z^-1 + 0.04979z^-2)").mistakes == ["numerator-delay-lost"]
    given = {"num": [1, 0.1], "decay": 0.1, "frequency": 3, "T": 0.5}
    key = problem("impulse-complex-pair", given=given).key
    assert_same_filter(key["H"], *(CASES["resonator-impulse"]["expected"][c] for c in "ba"))


@pytest.mark.parametrize(
    "name", ["butterworth-impulse-loose", "chebyshev-impulse-loose", "sixth-order-impulse"]
)
def test_a_textbook_design_is_right_even_where_aliasing_spoils_it(name):
    given, expected = CASES[name]["input"], CASES[name]["expected"]
    numbers = {k: given[k] for k in ("family", "ripple_db", "attenuation_db")}
    numbers |= {k: given[k] / pi for k in ("passband", "stopband")}
    p = problem("impulse-design", given=numbers)
    assert_same_filter(p.key["H"], expected["b"], expected["a"])
    assert not lost(p.mark(**designed(p)))


def test_the_design_agrees_with_scipy_and_meets_its_specification():
    for p in each("impulse-design"):
        exact = designed(p, rounded=np.asarray)
        assert_same_filter(p.key["H"], *exact["H"])
        assert (p.key["order"], p.key["cutoff"]) == (exact["order"], pytest.approx(exact["cutoff"]))
        near, far = losses(p.key["H"], digital_edges(p.numbers))
        assert near <= p.numbers["ripple_db"] and far >= p.numbers["attenuation_db"]


@pytest.mark.parametrize("share", [0, 0.5, 1])
def test_any_valid_cutoff_and_either_convention_earn_full_marks(share):
    for p in each("impulse-design")[:4]:
        answers, T = designed(p, share=share), p.numbers["T"]
        for H, noted in ((answers["H"], False), (without_T(answers["H"], T), T != 1)):
            for mark in (p.mark(**answers | {"H": H}), p.mark(H=H)):
                assert mark.parts["H"].status == "right" and not mark.mistakes, mark.feedback
                assert (NOTE in mark.feedback) == noted
        assert not lost(p.mark(**answers))


@pytest.mark.parametrize(("extra", "share"), [(-1, 0), (-1, 1), (1, 0), (1, 0.5), (2, 1)])
def test_a_wrong_order_loses_only_its_own_marks(extra, share):
    for p in each("impulse-design")[:2]:
        answers = designed(p, order=p.key["order"] + extra, share=share)
        for H in (answers["H"], without_T(answers["H"], p.numbers["T"])):
            assert lost(p.mark(**answers | {"H": H})) == ["order"]


def test_a_bilinear_design_or_a_cutoff_out_of_range_is_not_right():
    for p in each("impulse-design")[:2]:
        n = p.numbers
        order, edge = signal.buttord(
            *(n[k] for k in ("passband", "stopband", "ripple_db", "attenuation_db"))
        )
        assert p.mark(H=signal.butter(order, edge)).score == 0
        assert "missed by" in p.mark(H=designed(p, share=2.5)["H"]).feedback


def test_the_verdict_holds_across_both_bands_and_every_verdict_occurs():
    verdicts = set()
    for p in each("impulse-aliasing", 30):
        n, key = p.numbers, p.key
        H = signal.cont2discrete(signal.butter(2, n["cutoff"], analog=True), 1, "impulse")
        near = losses((H[0][0], H[1]), np.linspace(0, n["passband"] * pi))
        far = losses((H[0][0], H[1]), np.linspace(n["stopband"] * pi, pi))
        assert not lost(p.mark(**key | {"passband_loss": near[-1], "stopband_loss": far[0]}))
        assert (near.max() > n["ripple_db"]) == (key["missed"] in ("passband", "both"))
        assert (far.min() < n["attenuation_db"]) == (key["missed"] in ("stopband", "both"))
        verdicts.add(key["missed"])
    assert len(verdicts) == 4


def test_code_is_right_with_or_without_the_factor_t():
    def with_scipy(residues, poles, T):
        num, den = signal.invres(residues, poles, [])
        num = np.trim_zeros(num.real.round(12), "f")
        b, a, _ = signal.cont2discrete((num, den.real), T, "impulse")
        return b[0], a

    p = problem("impulse-code")
    mark = p.mark(code=with_scipy)
    assert mark.score == 3 and NOTE in mark.feedback
    mark = p.mark(code=lambda A, s, T: signal.invresz(A, np.exp(s * T), []))
    assert mark.score == 3 and NOTE not in mark.feedback
    assert p.mark(code=lambda A, s, T: signal.invresz(A.real, np.exp(s * T), [])).score == 0


def test_drawn_designs_are_of_both_families():
    assert {p.numbers["family"] for p in each("impulse-design")} == {"butterworth", "chebyshev1"}


def test_the_cosine_rule_used_alone_is_named():
    p = problem("impulse-complex-pair", given={"num": [1, 2], "decay": 1, "frequency": 6, "T": 0.2})
    assert p.mark(H=([1, -0.2967], [1, -0.5934, 0.6703])).mistakes == ["sine-term-lost"]
