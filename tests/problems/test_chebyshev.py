"""The Chebyshev keys against SciPy, the defining formulas and textbook problems."""

from math import acosh, asinh, cos, cosh, log10, pi, sin, sinh

import numpy as np
import pytest
from numpy.polynomial import chebyshev
from scipy import signal

from course import CourseError
from course.problems import problem
from tests.problems.iir_helpers import assert_same_roots, each, factor, four, lost, scipy_order
from tests.worked import CASES


def gain(order, ripple_db, cutoff, omega):
    return abs(signal.freqs(*signal.cheby1(order, ripple_db, cutoff, analog=True), omega)[1])


def test_order_and_attenuation_agree_with_scipy():
    for p in each("chebyshev-order"):
        n, key = p.numbers, p.key
        assert key["order"] == scipy_order("cheby", n["passband"], n["stopband"], n, analog=True)
        edge, leak = gain(
            key["order"], n["ripple_db"], n["passband"], [n["passband"], n["stopband"]]
        )
        assert edge == pytest.approx((1 + key["epsilon"] ** 2) ** -0.5)
        assert key["attenuation"] == pytest.approx(-20 * log10(leak))


@pytest.mark.parametrize("extra", [0, -1, 1])
def test_the_order_by_hand_and_a_wrong_one_carried_on(extra):
    for p in each("chebyshev-order")[:8]:
        n, order = p.numbers, p.key["order"] + extra
        epsilon, lambda_ = four(factor(n["ripple_db"])), four(factor(n["attenuation_db"]))
        spread = four(acosh(n["stopband"] / n["passband"]))
        mark = p.mark(
            epsilon=epsilon,
            exact_order=four(four(acosh(lambda_ / epsilon)) / spread),
            order=order,
            attenuation=f"{10 * log10(1 + (epsilon * cosh(order * spread)) ** 2):.4g} dB",
        )
        assert lost(mark) == ["order"] * abs(extra), mark.feedback


@pytest.mark.parametrize("name", ["chebyshev-50db", "chebyshev-40rad"])
def test_textbook_problems(name):
    given, expected = CASES[name]["input"], CASES[name]["expected"]
    spec = {k: given[k] for k in ("passband", "stopband", "ripple_db", "attenuation_db")}
    key = problem("chebyshev-order", given=spec).key
    assert key["exact_order"] == pytest.approx(expected["exact_order"])
    numbers = {"order": key["order"], "ripple_db": spec["ripple_db"], "cutoff": spec["passband"]}
    num, den = problem("chebyshev-poles", given=numbers).key["H"]
    assert num + den == pytest.approx(expected["num"] + expected["den"])


def test_poles_and_transfer_function_agree_with_scipy():
    for p in each("chebyshev-poles"):
        n, key = p.numbers, p.key
        num, den = signal.cheby1(n["order"], n["ripple_db"], n["cutoff"], analog=True)
        assert [*key["H"][0], *key["H"][1]] == pytest.approx([*num, *den])
        poles = np.roots(den)
        assert_same_roots(key["poles"], poles)
        assert np.hypot(poles.real / key["a"], poles.imag / key["b"]) == pytest.approx(1)


@pytest.mark.parametrize("slip", [1, 1.2])
def test_poles_by_hand_and_a_wrong_epsilon_carried_on(slip):
    for p in each("chebyshev-poles")[:8]:
        N, cutoff = p.numbers["order"], p.numbers["cutoff"]
        epsilon = four(slip * factor(p.numbers["ripple_db"]))
        v = four(asinh(1 / epsilon) / N)
        a, b = four(cutoff * sinh(v)), four(cutoff * cosh(v))
        angles = [(2 * k + 1) * pi / (2 * N) for k in range(N // 2)]
        pairs = [(four(a * sin(phi)), four(b * cos(phi))) for phi in angles]
        poles = [f"-{x} ± j{y}" for x, y in pairs] + [f"-{a}"] * (N % 2)
        below = [f"(s^2 + {2 * x}s + {four(x * x + y * y)})" for x, y in pairs]
        below += [f"(s + {a})"] * (N % 2)
        K = four(cutoff**N / (epsilon * 2 ** (N - 1)))
        mark = p.mark(
            epsilon=epsilon, a=a, b=b, poles=", ".join(poles), H=f"{K}/({''.join(below)})"
        )
        assert lost(mark) == ["epsilon"] * (slip != 1), mark.feedback


def test_the_gain_is_at_half_power_and_four_figures_or_a_round_3_db_will_do():
    for p in each("chebyshev-half-power"):
        N, ripple_db, cutoff = (p.numbers[name] for name in ("order", "ripple_db", "cutoff"))
        assert gain(N, ripple_db, cutoff, [p.key["frequency"]]) ** 2 == pytest.approx(0.5)
        for level in (1, factor(3)):
            ratio = four(cosh(four(acosh(four(level / factor(ripple_db)))) / N))
            assert p.mark(frequency=four(cutoff * ratio)).score == 2


def test_the_plotted_curve_turns_as_often_as_the_key_says():
    for p in each("chebyshev-from-plot"):
        curve = gain(p.numbers["true_order"], p.key["ripple_db"], 1, np.linspace(0, 1, 2001))
        assert 1 + np.count_nonzero(np.diff(np.sign(np.diff(curve)))) == p.key["order"]
        assert curve.min() == pytest.approx(p.numbers["trough"])
        assert curve.min() == pytest.approx((1 + p.key["epsilon"] ** 2) ** -0.5)


def test_code_is_marked_against_numpy_and_shown_its_smallest_failure():
    p = problem("chebyshev-code-recursion")
    assert p.mark(polynomial=lambda N, x: chebyshev.chebval(x, [0] * N + [1])).score == 3
    mark = p.mark(polynomial=lambda N, x: np.cos(N * np.arccos(np.clip(x, -1, 1))))
    assert mark.score == 0 and "`chebyshev_polynomial(1, " in mark.feedback


def test_an_order_beyond_the_limit_is_refused():
    given = {"passband": 1, "stopband": 1.0000001, "ripple_db": 1, "attenuation_db": 40}
    with pytest.raises(CourseError, match="limit of 12"):
        problem("chebyshev-order", given=given)
