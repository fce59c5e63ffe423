"""The Butterworth keys against SciPy, the defining formula and textbook problems."""

from math import pi

import numpy as np
import pytest
from scipy import signal

from course.problems import problem
from tests.problems.pools import variants
from tests.worked import CASES

TEXTBOOK = {"passband": 20, "stopband": 30, "ripple_db": 2, "attenuation_db": 10}


def each(name):
    return variants(name, seed=1)


def radians(numbers, name):
    return numbers[name] * (2 * pi if numbers["unit"] == "Hz" else 1)


def loss(order, cutoff, omega):
    return 10 * np.log10(1 + (omega / cutoff) ** (2 * order))


def test_order_and_cutoff_agree_with_scipy():
    for p in each("butterworth-order"):
        n = p.numbers
        edges = radians(n, "passband"), radians(n, "stopband")
        order, cutoff = signal.buttord(*edges, n["ripple_db"], n["attenuation_db"], analog=True)
        assert p.key == {"order": order, "cutoff": pytest.approx(cutoff)}


def test_a_cutoff_is_right_exactly_when_it_meets_the_specification():
    for p in each("butterworth-order")[:8]:
        n, order = p.numbers, p.key["order"]
        passband, stopband = radians(n, "passband"), radians(n, "stopband")

        def meets(cutoff, n=n, order=order, edges=(passband, stopband)):
            losses = [loss(order, cutoff, edge) for edge in edges]
            return losses[0] <= n["ripple_db"] and losses[1] >= n["attenuation_db"]

        for cutoff in np.geomspace(passband, stopband, 40):
            if meets(cutoff):
                assert p.mark(order=order, cutoff=cutoff).score == 4
            elif not any(meets(near) for near in np.linspace(0.99, 1.01, 41) * cutoff):
                assert p.mark(order=order, cutoff=cutoff).score == 2


@pytest.mark.parametrize("name", ["butterworth-1300hz", "butterworth-gains", "butterworth-20rad"])
def test_textbook_problems(name):
    given, expected = CASES[name]["input"], CASES[name]["expected"]
    key = problem("butterworth-order", given={n: given[n] for n in TEXTBOOK}).key
    assert key["order"] == expected["order"]
    p = problem("butterworth-poles", given=key)
    assert p.mark(H=(expected["num"], expected["den"])).parts["H"].status == "right"


def test_an_order_rounded_down_is_named_and_its_cutoff_follows_through():
    p = problem("butterworth-order", given=TEXTBOOK)
    for cutoff in (20 / 0.5849 ** (1 / 6), 30 / 9 ** (1 / 6)):
        mark = p.mark(order=3, cutoff=cutoff)
        assert (mark.score, mark.mistakes) == (2, ["order-rounded-down"])
    assert p.mark(order=3, cutoff=20.8).parts["cutoff"].status == "follow_through"


def test_a_wild_order_does_not_make_every_cutoff_right():
    p = problem("butterworth-order", given=TEXTBOOK)
    assert [p.mark(order=order, cutoff=26).score for order in (60, 0, -4, 10**9)] == [0] * 4


def test_poles_and_transfer_function_agree_with_scipy():
    for p in each("butterworth-poles"):
        design = p.numbers["order"], radians(p.numbers, "cutoff")
        num, den = signal.butter(*design, analog=True)
        assert np.allclose(np.poly(p.key["poles"]), den)
        assert np.allclose(p.key["H"][0], num) and np.allclose(p.key["H"][1], den)


def test_a_hand_calculation_of_the_poles_earns_full_marks():
    p = problem("butterworth-poles", given={"order": 3, "cutoff": 10, "unit": "Hz"})
    mark = p.mark(poles="-62.83, -31.42 ± j54.41", H="248000/((s + 62.83)(s^2 + 62.84s + 3948))")
    assert mark.score == 4


def test_attenuation_agrees_with_the_defining_formula():
    for p in each("butterworth-attenuation"):
        n = p.numbers
        expected = loss(n["order"], n["cutoff"], radians(n, "frequency"))
        assert p.key == pytest.approx({"gain": 10 ** (-expected / 20), "attenuation": expected})


def test_the_plot_gives_back_the_filter_that_was_drawn():
    for p in each("butterworth-from-plot"):
        drawn = {"order": p.numbers["true_order"], "cutoff": p.numbers["true_cutoff"]}
        assert p.key == pytest.approx(drawn, rel=1e-3)


def test_scipy_passes_the_coding_exercise_and_a_slip_at_one_order_is_shown():
    p = problem("butterworth-code-poles")
    assert p.mark(poles=lambda N, W: W * signal.buttap(N)[1]).score == 3
    mark = p.mark(poles=lambda N, W: W * signal.buttap(min(N, 6))[1])
    assert mark.score == 0 and "butterworth_poles(7, " in mark.feedback


@pytest.mark.parametrize(
    ("power", "mistake"), [(2, "root-of-epsilon-squared"), (0.5, "root-taken-twice")]
)
def test_the_wrong_root_of_epsilon_is_named(power, mistake):
    p = problem("butterworth-order", given={**TEXTBOOK, "ripple_db": 1})
    cutoff = 20 / 0.5088 ** (power / 5)
    assert p.mark(order=5, cutoff=round(cutoff, 2)).mistakes == [mistake]
