"""The inversion kinds: keys against sums, recursions and the library, and marking as typed."""

import re
from fractions import Fraction

import numpy as np
import pytest
import sympy
from scipy import signal

import course
from course.dsp.formulas import parse
from course.problems import KINDS, problem

SEEDS = range(12)
IMPULSE = signal.unit_impulse(20)


def floats(numbers):
    return np.array([float(Fraction(x)) for x in numbers])


def samples(formula, n):
    return parse(formula)(n=n).real


def in_decimals(formula):
    """Return a formula with each fraction rounded to four figures."""
    return re.sub(r"\d+/\d+", lambda m: f"{float(Fraction(m[0])):.4g}", formula)


def assert_library_and_decimals_agree(p, b, a, roc):
    x = course.inverse_ztransform((b, a), roc)
    for answer in (x, x.expr, in_decimals(p.key["x"])):
        assert p.mark(x=answer).parts["x"].status == "right", (p, answer)


def test_the_sequence_for_a_given_roc_sums_to_its_transform():
    kind, regions = KINDS["inverse-given-roc"], set()
    n = np.arange(-200, 201)
    for numbers in kind.pool(20):
        p, b, a = kind.problem(numbers), floats(numbers["b"]), floats(numbers["a"])
        residues, poles, _ = signal.residuez(b, a)
        order = np.argsort(abs(poles))
        assert p.key["poles"] == pytest.approx(poles[order])
        assert [p.key["A1"], p.key["A2"]] == pytest.approx(residues[order])
        near, far = abs(poles[order])
        radius = {"inner": near / 1.5, "middle": (near * far) ** 0.5, "outer": far * 1.5}
        z = radius[numbers["region"]] * np.exp(0.7j)
        X = np.polyval(b[::-1], 1 / z) / np.polyval(a[::-1], 1 / z)
        assert np.sum(samples(p.key["x"], n) * z**-n) == pytest.approx(X, rel=1e-4)
        assert_library_and_decimals_agree(p, b, a, (0.99 * abs(z), 1.01 * abs(z)))
        regions.add(numbers["region"])
    assert len(regions) == 3


@pytest.mark.parametrize("name", ["inverse-repeated-pole", "inverse-improper"])
def test_a_causal_sequence_is_the_recursion_s_impulse_response(name):
    for seed in SEEDS:
        p = problem(name, seed)
        given, key = p.numbers, p.key
        poles = floats(given.get("poles") or [given["single"], given["double"], given["double"]])
        b, a = floats(given["b"]), np.poly(poles)
        expected = np.pad(signal.lfilter(b, a, IMPULSE), (5, 0))
        assert samples(key["x"], range(-5, 20)) == pytest.approx(expected, abs=1e-8)
        if name == "inverse-improper":
            parts = [key["A1"], key["A2"]], sorted(poles, key=abs), key["direct"]
        else:
            parts = [key["A"], key["B"], key["C"]], poles, []
        assert signal.lfilter(*signal.invresz(*parts), IMPULSE) == pytest.approx(expected[5:])
        assert_library_and_decimals_agree(p, given["b"], a, "causal")


def test_the_solution_of_an_equation_obeys_it():
    n = np.arange(20)
    for seed in SEEDS:
        p = problem("inverse-difference-equation", seed)
        given = p.numbers
        a, x = np.poly(floats(given["poles"])), given["amplitude"] * floats([given["base"]]) ** n
        state = signal.lfiltic([1], a, given["past"])
        runs = {"zero_input": (0 * x, state), "zero_state": (x, 0 * state), "y": (x, state)}
        for part, (drive, start) in runs.items():
            expected = signal.lfilter([1], a, drive, zi=start)[0]
            assert samples(p.key[part], n) == pytest.approx(expected, abs=1e-8)
        y = course.solve_difference([1], a, p._right.input, y_past=given["past"])
        assert p.mark(H=([1], a), zero_input=y.zero_input, zero_state=y.zero_state, y=y).score == 6
        assert p.mark(**{part: in_decimals(key) for part, key in p.key.items()}).score == 6


def test_an_equation_and_its_transfer_function_agree():
    for seed in SEEDS:
        p = problem("inverse-equation-and-transfer-function", seed)
        given, z = p.numbers, 7 * np.exp(0.3j)
        h = signal.lfilter(given["b"], given["a"], IMPULSE)
        assert parse(p.key["H"])(z=z) == pytest.approx(np.sum(h * z ** -np.arange(20)))
        # The input z^n comes out multiplied by G(z).
        G = np.polyval(given["numerator"], z) / np.polyval(given["denominator"], z)
        right = p.key["equation"].partition("=")[2]
        right = re.sub(r"([xy])\[n(-\d)?\]", lambda m: f"{m[1]}*z^({m[2] or 0})", right)
        assert parse(right)(x=1, y=G, z=z) == pytest.approx(G)


def ring():
    """x[n] = -(1/2)(1/3)^n u[n] - (1/2) u[-n-1]."""
    return problem("inverse-given-roc", given={"b": [0, 1], "a": [3, -4, 1], "region": "middle"})


N = sympy.Symbol("n", integer=True)


@pytest.mark.parametrize(
    "x",
    [
        "-0.5(0.3333)^n u[n] - 0.5u[-n-1]",
        "-(3^-n u(n) + u(-n-1))/2",
        "-1/2 (1/3)^n u[n-1] - 1/2 u[-n]",
        "-0.5(1/3)^n u[n] - 0.5(u[-n] - delta[n])",
        "-0.5(1/3)^n for n >= 0, -0.5 for n < 0",
        sympy.Piecewise((-(3**-N) / 2, N >= 0), (-0.5, True)),
        -(3**-N * sympy.Heaviside(N) + sympy.Heaviside(-N - 1)) / 2,
    ],
)
def test_a_sequence_may_be_written_in_any_way(x):
    assert ring().mark(poles="1, 1/3", A1="-1/2", A2=0.5, x=x).score == 6


@pytest.mark.parametrize(
    ("answers", "score", "mistakes"),
    [
        ({"x": "0.5(1 - (1/3)^n) u[n]"}, 0, ["always-causal"]),
        ({"x": "-0.5(1/3)^n u[n] + 0.5u[-n-1]"}, 0, ["left-sided-minus-lost"]),
        ({"x": "-0.5(1/3)^n u[n] - 0.5u[-n]"}, 0, ["left-step-includes-zero"]),
        ({"x": "-0.5(1/3)^n - 0.5"}, 0, ["step-left-off"]),
        ({"x": "-0.5(0.35)^n u[n] - 0.5u[-n-1]"}, 0, []),
        (
            {"poles": [1, 0.3333], "A1": -1.5, "A2": 1.5, "x": "-1.5(1/3)^n u[n] - 1.5u[-n-1]"},
            5,
            ["leading-coefficient-dropped"],
        ),
        ({"poles": [1, 1 / 3], "A1": -2, "A2": 0.5, "x": "-2(1/3)^n u[n] - 0.5u[-n-1]"}, 5, []),
    ],
)
def test_slips_are_named_and_cost_marks_once(answers, score, mistakes):
    mark = ring().mark(**answers)
    assert (mark.score, mark.mistakes) == (score, mistakes)


def test_a_step_is_needed_for_every_n_but_not_for_a_solution_from_zero_on():
    p = problem("inverse-repeated-pole", given={"b": [1], "double": 1, "single": "1/2"})
    assert p.mark(x="(0.5^n + 2n) u[n]").score == p.mark(x="0.5^n + 2n, n >= 0").score == 3
    assert p.mark(x="0.5^n + 2n").mistakes == ["step-left-off"]
    given = {"poles": [1, "1/2"], "past": [4, 10], "amplitude": 1, "base": "1/4"}
    p = problem("inverse-difference-equation", given=given)
    assert p.mark(y="2/3 + (1/2)^n + (1/3)(1/4)^n").score == 1
    rest = "y_zs[n] = 2.667 - 2(0.5)^n + 0.3333(0.25)^n"
    mark = p.mark(H="z^2/((z-1)(z-0.5))", zero_input=0, zero_state=rest, y=rest)
    assert (mark.score, mark.mistakes) == (4, ["initial-conditions-ignored"])
    assert p.mark(y=rest).mistakes == ["initial-conditions-ignored"]


def test_impulses_left_out_of_the_sequence_are_named_even_after_a_right_division():
    p = problem("inverse-improper", given={"b": [1, 2, 1], "poles": ["1/2", 1]})
    assert p.mark(x="delta[n] + (8 - 9(0.5)^n) u[n-1]").score == 2
    mark = p.mark(direct=2, A1=-9, A2=8, x="(8 - 9(0.5)^n) u[n]")
    assert (mark.score, mark.mistakes) == (4, ["direct-term-missed"])


def test_a_feedback_sign_is_named_in_either_direction():
    given = {"b": [1], "a": [4, -1, 2], "numerator": [1, 3], "denominator": [2, 1, -1]}
    p = problem("inverse-equation-and-transfer-function", given=given)
    H = "z^2/(4z^2 - z + 2)"
    assert p.mark(H=H, equation="2y[n+2] + y[n+1] - y[n] = x[n+1] + 3x[n]").score == 4
    mark = p.mark(H=H, equation="2y[n] = y[n-1] - y[n-2] + x[n-1] + 3x[n-2]")
    assert (mark.score, mark.mistakes) == (2, ["feedback-sign"])


def test_an_empty_list_of_direct_terms_is_one_mistake():
    p = problem("inverse-improper", given={"b": [1, 2, 1], "poles": ["1/2", 1]})
    mark = p.mark(direct=[], A1=-9, A2=8, x="(8 - 9(0.5)^n) u[n]")
    assert (mark.score, mark.mistakes) == (4, ["direct-term-missed"])


def test_a_negative_pole_typed_without_brackets_is_named():
    p = problem("inverse-repeated-pole", given={"b": [1], "double": 1, "single": "-1/2"})
    assert p.mark(x="(1/9 * (-0.5)^n + 8/9 + 2n/3) u[n]").score == 3
    mark = p.mark(x="(1/9 * -0.5^n + 8/9 + 2n/3) u[n]")
    assert mark.mistakes == ["negative-pole-unbracketed"]
