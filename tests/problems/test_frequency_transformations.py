"""The keys for band transformations against SciPy and textbook problems."""

from math import pi

import numpy as np
import pytest
from scipy import signal

from course import CourseError
from course.problems import problem
from tests.problems.iir_helpers import (
    assert_same_filter,
    assert_same_roots,
    cutoff_between,
    each,
    four,
    lost,
    scipy_lowpass,
    scipy_order,
)
from tests.worked import CASES

GIVEN = ("passband", "stopband", "ripple_db", "attenuation_db", "family")
NOTCH = {"passband": [100, 900], "stopband": [200, 400], "ripple_db": 1, "attenuation_db": 30}


def highpass(numbers, order, share):
    """Return the prototype's cutoff, and the high-pass filter that SciPy makes of it."""
    family, edge = numbers["family"], numbers["passband"] / numbers["stopband"]
    cutoff = cutoff_between(family, order, (1, edge), numbers, share)
    passband = numbers["passband"] * (2 * pi if numbers["unit"] == "Hz" else 1)
    prototype = scipy_lowpass(family, order, cutoff, numbers)
    return cutoff, signal.zpk2tf(*signal.lp2hp_zpk(*prototype, passband))


def test_the_highpass_agrees_with_scipy():
    for p in each("prototype-to-highpass"):
        n = p.numbers
        order = scipy_order(n["family"], n["passband"], n["stopband"], n, analog=True)
        cutoff, H = highpass(n, order, 0)
        assert (p.key["order"], p.key["cutoff"]) == (order, pytest.approx(cutoff))
        assert_same_filter(p.key["H"], *H)


@pytest.mark.parametrize(("extra", "share"), [(0, 0), (0, 0.4), (0, 1), (-1, 0), (-1, 1), (1, 0.5)])
def test_any_valid_cutoff_is_right_and_a_wrong_order_loses_only_its_own_marks(extra, share):
    for p in each("prototype-to-highpass")[:4]:
        n, order = p.numbers, p.key["order"] + extra
        cutoff, (num, den) = highpass(n, order, share)
        edge = f"{n['passband']}/{n['stopband']}"
        mark = p.mark(edge=edge, order=order, cutoff=four(cutoff), H=(four(num), four(den)))
        assert lost(mark) == ["order"] * abs(extra), mark.feedback


@pytest.mark.parametrize("family", ["butterworth", "chebyshev"])
@pytest.mark.parametrize("ending", ["highpass", "highpass-75hz"])
def test_textbook_highpass_problems(family, ending):
    case = CASES[f"{family}-{ending}"]
    p = problem("prototype-to-highpass", given={name: case["input"][name] for name in GIVEN})
    assert_same_filter(p.key["H"], case["expected"]["num"], case["expected"]["den"])


def test_the_textbook_bandpass_problem():
    given = {name: CASES["butterworth-bandpass"]["input"][name] for name in GIVEN}
    key = problem("prototype-to-bandpass", given=given).key
    assert (round(key["edge"], 4), key["order"], key["pole_count"]) == (2.2545, 3, 6)


@pytest.mark.parametrize("band", ["bandpass", "bandstop"])
def test_the_keys_make_a_filter_of_scipys_order_that_meets_the_specification(band):
    move = signal.lp2bp_zpk if band == "bandpass" else signal.lp2bs_zpk
    for p in each(f"prototype-to-{band}"):
        n, key, family = p.numbers, p.key, p.numbers["family"]
        assert key["order"] == scipy_order(family, n["passband"], n["stopband"], n, analog=True)
        cutoff = cutoff_between(family, key["order"], (1, key["edge"]), n, 0)
        prototype = scipy_lowpass(family, key["order"], cutoff, n)
        zeros, poles, gain = move(*prototype, key["centre"], key["bandwidth"])
        gains = abs(signal.freqs_zpk(zeros, poles, gain, n["passband"] + n["stopband"])[1])
        assert -20 * np.log10(gains[:2]) == pytest.approx(n["ripple_db"])
        assert -20 * np.log10(gains[2:].max()) >= n["attenuation_db"]
        assert gains[2:].max() == pytest.approx(abs(signal.freqs_zpk(*prototype, [key["edge"]])[1]))
        assert len(poles) == key["pole_count"]
        if band == "bandstop":
            assert_same_roots(key["zeros"], zeros)


@pytest.mark.parametrize("band", ["bandpass", "bandstop"])
def test_a_rounded_or_a_wrong_centre_is_carried_to_the_edge(band):
    for p in each(f"prototype-to-{band}")[:8]:
        B = p.key["bandwidth"]
        for slip in (1, 1.03):
            centre = four(slip * p.key["centre"])
            images = np.array([abs(W**2 - centre**2) / (B * W) for W in p.numbers["stopband"]])
            edge = four(min(images if band == "bandpass" else 1 / images))
            mark = p.mark(**p.key | {"centre": centre, "edge": edge})
            assert lost(mark) == ["centre"] * (slip != 1), mark.feedback


def test_a_bandstop_centred_on_its_stopband_earns_full_marks():
    for p in each("prototype-to-bandstop"):
        low, high = p.numbers["stopband"]
        B = four(min(abs(edge - low * high / edge) for edge in p.numbers["passband"]))
        centre = four((low * high) ** 0.5)
        better = {"centre": centre, "bandwidth": B, "edge": four(B / (high - low))}
        mark = p.mark(**p.key | better | {"zeros": [f"±{centre}j"] * p.key["order"]})
        assert {part.status for part in mark.parts.values()} == {"right"}, mark.feedback


def test_an_edge_just_above_one_does_not_ask_for_a_vast_filter():
    p = problem("prototype-to-bandstop", given=NOTCH)
    assert p.mark(edge=1 + 1e-12, zeros="±300j").score == 0


def test_edges_for_the_other_band_are_refused():
    with pytest.raises(CourseError, match="band-pass filter"):
        problem("prototype-to-bandpass", given=NOTCH)


def test_a_given_prototype_is_transformed_as_scipy_does():
    for p in each("prototype-substitution"):
        n = p.numbers
        move = {"highpass": signal.lp2hp, "bandpass": signal.lp2bp, "bandstop": signal.lp2bs}
        low, high = n["edges"][0], n["edges"][-1]
        place = [low] if low == high else [(low * high) ** 0.5, high - low]
        num, den = move[n["band"]](np.array(n["num"], float), np.array(n["den"], float), *place)
        assert_same_filter(p.key["H"], num, den)
        assert p.key["pole_count"] == len(den) - 1


@pytest.mark.filterwarnings("error")
def test_typed_substitutions_and_a_wrong_one_carried_on():
    given = {"num": [1], "den": [1, 1], "band": "bandpass", "edges": [2, 8]}
    p = problem("prototype-substitution", given=given)
    for substitution in ("(s^2 + 16)/(6s)", "s/6 + 8/(3s)", "(4/6)(S/4 + 4/S)"):
        assert not lost(p.mark(substitution=substitution, pole_count=2, H="6s/(s^2 + 6s + 16)"))
    mark = p.mark(substitution="(s^2 + 16)/(5s)", pole_count=2, H="1/((s^2 + 16)/(5s) + 1)")
    assert lost(mark) == ["substitution"]
    assert p.wrong_answers()["ratio-inverted"]["H"] == (
        [1, 0, pytest.approx(16)],
        pytest.approx([1, 6, 16]),
    )
