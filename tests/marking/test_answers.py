"""Each answer type, on the forms that people write."""

from decimal import Decimal
from fractions import Fraction
from math import inf, pi

import numpy as np
import pytest
import sympy
from scipy import signal

import course
from course.marking import (
    Analog,
    Cascade,
    Choice,
    Choices,
    Curve,
    DifferenceEquation,
    Digital,
    Integer,
    Number,
    Parallel,
    Region,
    Roots,
    Sequence,
    Transform,
    Vector,
    YesNo,
)
from course.marking._forms import check_form, form_of
from tests.problems.spellings import by_hand

z, s, n = sympy.symbols("z s n")
HALF = sympy.Rational(1, 2)
B, A = [1, 1 / 3], [1, -3 / 4, 1 / 8]

# An answer type and a key; then answers that are right, wrong, and unreadable.
CASES = [
    (Integer(), 4, ["4", " N=4 ", 4.0, np.uint8(4), sympy.Integer(4), "8/2", "4 taps"], [3],
     [True, 3.7, [4, 5], "4 or 5", "3,4", 4j]),
    (Number("rad/sample"), 0.2 * pi, ["0.2pi", "π/5", sympy.pi / 5, 0.6283, "0.2π rad/sample",
     Decimal("0.6283"), np.longdouble(0.6283), "w_c = 0.2*pi"], [0.2, 0.66, -0.6283],
     ["0,6283", "0.6283 Hz", np.True_, "x"]),
    (Number("rad/s"), 1500, ["1.5 krad/s", "1500 rad/sec", "1.5e3", "1500rad/s"], [1425], ["9 dB"]),
    (Number(), 1 / 3, [Fraction(1, 3), "1/3", 0.3333, np.array([1 / 3])], [0.35, 0], [inf]),
    (Number(absolute=0), 1e-15, [1.001e-15], [0, 1.05e-15], []),
    (Number(period=2 * pi), pi, [-pi, "180°"], [0], []),
    (Number(), 1 + 1j, ["1+j", "1.414∠45°", 1 + sympy.I], [1 - 1j, 1.414], []),
    (YesNo("stable", "unstable"), False, ["No", "UNSTABLE", "not stable", sympy.false], ["stable"],
     [None, [False], "yes or no"]),
    (Choice([1, 2, 3, 4]), 3, ["III", "type 3", "Type-iii", "TypeIII", 3.0, "3"], ["IV", "ii"],
     [True, [3, 4], "3 or 4", 3.5, -3, "III IV"]),
    (Choice(["hann", "hamming"], {"raised cosine": "hann"}), "hann",
     ["Hanning window", "von Hann", "Raised-Cosine"], ["HAMMING"], ["han", "hann, hamming"]),
    (Choices([1, 2, 3, 4]), [1, 4], ["I, IV", {4, 1}, "types 1 and 4"], [1, [1, 2, 3, 4]], [[9]]),
    (Vector(), [0.25, 0.5, 0], ["[0.25 0.5 0]", "1/4; 1/2; 0", ["1/4", HALF, 1e-17],
     sympy.Matrix([HALF / 2, HALF, 0]), course.DigitalFilter([0.25, 0.5, 0])],
     [[0.5, 0.25, 0], [0.25, 0.5], [0.2625, 0.5, 0]], [[True, 1, 0], [[1, 2], [3, 4]]]),
    (Vector(padded=True), [1, 2], [[1, 2, 0, 0]], [[0, 1, 2], []], []),
    (Roots(), [0, 0, 0.5j, -0.5j, inf], ["0, 0, ±j/2, ∞", {0: 2, 0.5j: 1, -0.5j: 1, sympy.oo: 1},
     [inf, "0 ± 0.5j", 0, 1e-9]], [[0, 0.5j, -0.5j, inf], [0, 0, 0.5j, 0.5j, inf],
     [0, 0, 0.5j, -0.5j, 1e9]], [[float("nan")]]),
    (Region(), (0.5, inf), ["|z|>1/2", "0.5<|z|", (HALF, sympy.oo), abs(z) > HALF, [0.5, None],
     sympy.Interval.open(HALF, sympy.oo)], ["|z|<0.5", (0.525, inf), (0.5, 1e6)], [0.5, (2, 1)]),
    (Region(), (0.5, 2), [sympy.And(abs(z) > HALF, abs(z) < 2)], ["|z|>0.5"], [[True, 2]]),
    (Sequence(), "0.5^n u[n-1]", ["2^-n (u[n] - δ[n])", "0.5^n, n>=1", "x[n] = 0.5^n for n > 0",
     HALF**n * sympy.Heaviside(n - 1, 1)], ["0.5^n", "0.5^n u[n]", "0.525^n u[n-1]", "0"],
     ["1/n", "a^n u[n]", [0, 0.5]]),
    (Sequence(), "(4/3)^n u[-n-1] + (2/3)^n cos(pi n/3) u[n]",
     ["1.333^n u[-n-1] + 0.6667^n cos(1.047n) u[n]"], ["(2/3)^n cos(pi n/3) u[n]"], []),
    (Sequence(), "u[n]", ["U[N]", "U[N-1] + DELTA[N]"],
     ["u[n] - u[n-30]", "u[n] + 0.05delta[n-3]"], []),
    (Sequence(start=0), "2 - 0.5^n", ["(2 - 0.5^n) u[n]"], ["2 - 0.5^(n+1)"], []),
    (Transform(), "z/(z-0.5)", ["1/(1-0.5z^-1)", z / (z - HALF), ([2], [2, -1]), "1 + 1/(2z-1)",
     "z(z+3)/((z-0.5)(z+3))", ("z", "z-0.5")], ["1/(z-0.5)", "z/(z-0.525)", "z^2/(z-0.5)"],
     ["exp(1/z)", "z/(z-a)", "z^0.5", "z-z", "1/(z-z)"]),
    (Transform(), "z^2 + 3 - z^-1", ["(z^3 + 3z - 1)/z"], ["z^-2 + 3 - z"], []),
    (Transform(), "1/(1-z^-1)^2", ["z^2/(z^2-2z+1)", "z^2(z-3)/((z-1)^2(z-3))"], ["z/(z-1)^2"], []),
    (Digital(), (B, A), ["z(z+1/3)/((z-1/2)(z-1/4))", "3.333/(1-z^-1/2) - 2.333/(1-z^-1/4)",
     signal.tf2sos(B, A), signal.dlti([*B, 0], A), ([0, -1 / 3], [0.5, 0.25], 1), {"b": B, "a": A},
     [([1], [1, -0.5]), (B, [1, -0.25])], "([1, 0.3333], [1, -0.75, 0.125])", (["1", "1/3"], A)],
     [(A, B), ([0, *B], A), (B, [1, -0.75, 0.13125]), ([1, 0.35], A), [(B, A), (B, A)]],
     ["z^3/(z-1)", course.AnalogFilter(B, A), "1/(s+1)"]),
    (Digital(), ([1e-12, 1e-12], A), [([2e-12, 2e-12], 2 * np.array(A))], [([1e-13], A)],
     [([0, 0], A)]),
    (Analog(), ([2], [1, 3, 2]), ["2/(s+1) - 2/(s+2)", 2 / (s + 1) / (s + 2), (2, [1, 3, 2]),
     signal.lti([2], [1, 3, 2]), ([], [-1, -2], 2), ["1/(s+1)", "2/(S+2)"]],
     [([2], [2, 3, 1]), ([2], [1, 3.15, 2]), ([2, 0], [1, 3, 2])], [[1, 3, 2], "1/z"]),
    (DifferenceEquation(), (B, A), ["y[n] = 3/4y[n-1] - 1/8 y[n-2] + x[n] + x[n-1]/3",
     "8y(n+2) − 6y(n+1) + y(n) = 8(x(n+2) + 0.3333x(n+1))",
     course.DigitalFilter(B, A).difference_equation],
     ["y[n] = -3/4 y[n-1] + 1/8 y[n-2] + x[n] + 1/3 x[n-1]"],
     [(B, A), "y[n] = x[n] + 1", "y[n] = x[n] x[n-1]", "y[n] = n x[n]", "y[n] = y[n-1]", "y[n]"]),
    (Cascade(order=1), [(B, [1, -0.5]), ([1], [1, -0.25])], [
     [2, ([0.5], [1, -0.5]), (B, [1, -0.25])],
     [[1, 0, 0, 1, -0.5, 0], [1, 1 / 3, 0, 1, -0.25, 0]], "z(z+1/3)/((z-1/2)(z-1/4))"],
     [(B, A), [(B, A)], [(B, [1, -0.5]), (B, [1, -0.25])]], []),
    (Parallel(), [2, ([1], [1, 0, 0.25])], ["2 + z^2/(z^2 + 1/4)", [([1], [1, 0, 0.25]), [2]]],
     [[([1], [1, 0, 0.25])], [2, ([0.5], [1, 0.5j]), ([0.5], [1, -0.5j])]], []),
    (Curve(), "2 + 4cos(w)", ["A(ω) = 2 + 4 cos(ω)", "2 + 2e^(jw) + 2e^(-jw)"],
     ["|2 + 4cos(w)|", "2.1 + 4cos(w)", "2"], ["cos(n)", 2, "w/0"]),
]  # fmt: skip


def each(column):
    return pytest.mark.parametrize(
        ("answer", "key", "given"),
        [
            pytest.param(case[0], case[1], given, id=f"{type(case[0]).__name__}-{row}-{place}")
            for row, case in enumerate(CASES)
            for place, given in enumerate(case[column])
        ],
    )


def agree(answer, given, key):
    return answer.matches(answer.value_of(given), answer.value_of(key))


@each(2)
def test_right(answer, key, given):
    assert check_form(form_of(answer, "it", 1), given) is None
    assert agree(answer, given, key)


@each(3)
def test_wrong(answer, key, given):
    assert not agree(answer, given, key)
    value, right = answer.value_of(given), answer.value_of(key)
    assert answer.advise(value, right) or answer.guessable or answer.period
    assert answer.plausible(value, right) in (True, False)


@each(4)
def test_unreadable(answer, key, given):
    assert answer.expected() in check_form(form_of(answer, "it", 1), given)


def test_results_of_the_library_are_answers():
    X = course.ztransform("(1/2)^n u[n]")
    assert agree(Transform(), X, "z/(z-0.5)") and agree(Region(), X.roc, "|z|>0.5")
    assert agree(Sequence(), course.inverse_ztransform("z/(z-0.5)", "causal"), "0.5^n u[n]")
    d = course.design_iir(course.Spec(0.2 * pi, 0.3 * pi, 1, 15))
    assert agree(Digital(), d, d.digital.sos) and agree(Analog(), d, d.analog)


@pytest.mark.parametrize("method", ["bilinear", "impulse_invariance"])
@pytest.mark.parametrize("family", ["butterworth", "chebyshev1"])
@pytest.mark.parametrize("edge", [0.1, 0.2, 0.4])
@pytest.mark.parametrize("order", [2, 3, 4, 6])
def test_four_figures_pass_in_every_form_and_five_per_cent_fails(method, family, edge, order):
    spec = course.Spec(edge * pi, 1.5 * edge * pi, 1, 15)
    H = course.design_iir(spec, family, method, order=order).digital
    residues, poles, direct = signal.residuez(H.b, H.a)
    terms = [([r], [1, -p]) for r, p in zip(residues.tolist(), poles.tolist(), strict=True)]
    summed = Parallel().value_of(by_hand([*terms, *direct.real.tolist()])).whole
    assert Digital()._alike(summed, Digital().ratio(H))
    assert agree(Digital(), by_hand((H.b.tolist(), H.a.tolist())), H)
    assert agree(Digital(), by_hand(H.sos.tolist()), H)
    for side, coefficients in enumerate((H.b, H.a)):
        for k in np.flatnonzero(abs(coefficients) > 0.2 * abs(coefficients).max()):
            off = [H.b.copy(), H.a.copy()]
            off[side][k] *= 1.05
            assert not agree(Digital(), off, H), (side, k)


def test_the_sections_of_a_sharp_filter_are_not_multiplied_out():
    sos = signal.butter(20, 0.02, output="sos")
    H = Digital().value_of(sos)
    w, response = signal.sosfreqz(sos, np.linspace(0, 0.1, 20))
    assert H.is_stable and np.allclose(H.response(w), response)


def test_an_ambiguous_formula_is_pointed_at():
    assert "starts at `z`" in check_form(form_of(Transform(), "it", 1), "1/2z")
