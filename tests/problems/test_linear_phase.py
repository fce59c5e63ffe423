"""The linear-phase kinds, against the defining sum and answers as students write them."""

import itertools

import numpy as np
import pytest
from scipy import signal

from course.problems import KINDS, problem
from tests.problems.pools import variants


def response(h, w):
    return sum(tap * np.exp(-1j * w * n) for n, tap in enumerate(h))


def any_taps(kind, length):
    h = np.random.default_rng(length).normal(size=length)
    return h + h[::-1] if kind <= 2 else h - h[::-1]


def type_of(h):
    return (1 if np.allclose(h, h[::-1]) else 3) + (len(h) % 2 == 0)


def test_type_delay_and_forced_zeros_are_those_of_the_taps():
    for p in variants("linear-phase-type"):
        h, key = p.numbers["taps"], p.key
        assert key["type"] == type_of(h)
        assert signal.group_delay((h, 1), w=[0.37])[1][0] == pytest.approx(key["delay"])
        other = any_taps(key["type"], len(h))
        forced = [z for z in (1, -1) if abs(np.polyval(other, z)) < 1e-12]
        assert key["forced"] == (forced or ["none"])


def test_amplitude_magnitude_and_phase_rebuild_the_defining_sum():
    for p in variants("linear-phase-amplitude"):
        h, key, w = p.numbers["taps"], p.key, np.pi * p.numbers["omega_over_pi"]
        assert key["magnitude"] * np.exp(1j * key["phase"]) == pytest.approx(response(h, w))
        A = eval(key["amplitude"].replace(" cos", "*cos").replace(" sin", "*sin").replace("w", "*w")
                 .replace("(*", "(").replace("+*", "+").replace("-*", "-"),
                 {"cos": np.cos, "sin": np.sin, "w": 0.9})  # fmt: skip
        turn = (1 if type_of(h) <= 2 else 1j) * np.exp(-0.45j * (len(h) - 1))
        assert A * turn == pytest.approx(response(h, 0.9))


def test_completed_zeros_give_the_shortest_filter_of_the_type():
    for p in variants("linear-phase-zeros"):
        h, known = np.array(p.key["taps"]), [complex(*z) for z in p.numbers["known"]]
        assert np.isrealobj(h) and len(h) == p.key["length"]
        assert np.allclose(abs(h), abs(h[::-1])) and type_of(h) == p.numbers["type"]
        assert np.allclose(np.polyval(h, [*known, *p.key["zeros"]]), 0, atol=1e-8)
        # Two taps fewer leave no taps of this symmetry, other than zeros, with the known roots.
        N, sign = len(h) - 2, 1 if p.numbers["type"] <= 2 else -1
        powers = np.vander(known, N)
        demands = np.vstack([powers.real, powers.imag, np.eye(N) - sign * np.eye(N)[::-1]])
        assert np.linalg.matrix_rank(demands) == N


def test_the_types_for_a_job_have_gain_wherever_it_is_needed():
    needs = {"lowpass": [0], "highpass": [np.pi], "bandpass": [1.5], "bandstop": [0, np.pi]}
    turned = {"differentiator": [np.pi], "hilbert": [1.5]}
    for p in variants("linear-phase-choose", 60):
        job, key = p.numbers["job"], p.key
        able = [
            kind
            for kind in ((3, 4) if job in turned else (1, 2, 3, 4))
            if all(abs(response(any_taps(kind, 8 + kind), w)) > 1e-9 for w in (needs | turned)[job])
        ]
        assert key["types"] == able and key["type"] in able
        delay, limit = (key["length"] - 1) / 2, p.numbers["limit_ms"] * p.numbers["fs"] / 1000
        assert delay <= limit < delay + 1 and (delay % 1 == 0) == (p.numbers["delay"] == "whole")
        assert key["length"] % 2 == key["type"] % 2


def test_the_classifier_is_right_on_every_short_filter():
    classify = problem("linear-phase-code").key["classify"]
    for h in itertools.chain(*(itertools.product([-1, 0, 1], repeat=N) for N in range(1, 6))):
        if h[0] and h[-1]:
            linear = h[::-1] in (h, tuple(-tap for tap in h))
            assert classify(np.array(h)) == (type_of(h) if linear else None)


def test_a_students_own_classifier_is_marked_on_the_edge_cases():
    def mine(h):
        h = h / abs(h).max()
        for first, mirror in ((1, h[::-1]), (3, -h[::-1])):
            if np.allclose(h, mirror, rtol=0, atol=1e-9):
                return first + 1 - len(h) % 2

    def exact(h):
        return type_of(h) if list(h[::-1]) in (list(h), list(-h)) else None

    p = problem("linear-phase-code", 3)
    assert p.mark(classify=mine).score == 3
    assert p.mark(classify=exact).score == 0


@pytest.mark.parametrize("written", ["III", "type 3", 3, "Type iii"])
def test_types_are_read_as_students_write_them(written):
    p = problem("linear-phase-type", given={"taps": [1, 2, 0, -2, -1]})
    assert p.mark(type=written, delay="2 samples", forced="z = 1 and z = -1").score == 4


def test_a_wrong_amplitude_carried_through_loses_only_its_own_marks():
    p = problem("linear-phase-amplitude", given={"taps": [1, 2, 2, 1], "omega_over_pi": 0.8})
    right = p.mark(amplitude="4cos(ω/2) + 2cos(3ω/2)", magnitude=0.3820, phase="-0.2pi")
    assert right.score == 5
    halved = p.mark(amplitude="2cos(w/2) + cos(1.5w)", magnitude=0.1910, phase=-0.6283)
    assert (halved.score, halved.mistakes) == (2, ["factor-two-missed"])


def test_a_forgotten_reciprocal_costs_only_the_zeros():
    p = problem("linear-phase-zeros", given={"known": [[0.5, 0.5]], "type": 2})
    assert p.mark(zeros="0.5 ± 0.5j, 1 ± j, -1", length=6).score == 4
    mark = p.mark(zeros="0.5 ± 0.5j, -1", length=4, taps=[1, 0, -0.5, 0.5])
    assert (mark.score, mark.mistakes) == (3, ["reciprocal-forgotten"])


def test_an_even_length_symmetric_highpass_is_named():
    given = {"job": "highpass", "delay": "half", "fs": 8000, "limit_ms": 2}
    p = problem("linear-phase-choose", given=given)
    assert p.mark(types="I and IV", type="IV", length=32).score == 4
    assert p.mark(types=[1, 2, 4], type=2, length=32).mistakes == ["even-length-symmetric-highpass"]


def test_an_empty_list_of_forced_zeros_is_queried_and_not_called_wrong():
    mark = KINDS["linear-phase-type"].problem({"taps": [1, 2, 1]}).mark(forced=[])
    assert mark.parts["forced"].status == "unreadable"
    assert '"none"' in mark.feedback


def test_a_delay_of_half_the_length_links_to_its_derivation():
    p = KINDS["linear-phase-type"].problem({"taps": [1, 2, 3, 2, 1]})
    assert "#The-four-types" in p.mark(type=1, delay=2.5).feedback
