"""The z-transform kinds: keys against the defining sum and the library, and marking as typed."""

from fractions import Fraction
from math import inf

import numpy as np
import pytest
import sympy

import course
from course import CourseError
from course.dsp.formulas import parse, read_roc
from course.problems import KINDS, problem

n = np.arange(-150, 151)
SEEDS = range(12)


def value(number):
    return float(Fraction(number))


def assert_is_transform(samples, formula, roc):
    """The defining sum gives the formula inside the ROC, and diverges just beyond each edge."""
    inner, outer = read_roc(roc)
    radius = 1.5 * inner if outer == inf else np.sqrt(inner * outer) or outer / 1.5
    for z in radius * np.exp(1j * np.array([0.4, 1.7, 2.9])):
        assert parse(formula)(z=z) == pytest.approx(np.sum(samples * z**-n), rel=1e-3)
    for edge, beyond in ((inner, 0.97), (outer, 1.03)):
        if 0 < edge < inf:
            terms = [abs(samples) * (edge * k) ** -n.astype(float) for k in (beyond, 1 / beyond)]
            far = slice(-20, -10) if edge == inner else slice(10, 20)
            near = slice(-60, -50) if edge == inner else slice(50, 60)
            assert terms[0][far].max() > terms[0][near].max()
            assert terms[1][far].max() < terms[1][near].max()


@pytest.mark.parametrize("name", ["ztransform-one-sided", "ztransform-two-sided"])
def test_transforms_agree_with_the_defining_sum_and_the_library(name):
    for seed in SEEDS:
        p = problem(name, seed)
        given = p.numbers
        pairs = zip(map(value, given["bases"]), given["weights"], strict=True)
        terms = sorted(pairs, key=lambda term: abs(term[0]))
        steps = {"right": [n >= 0] * 2, "left": [n < 0] * 2}.get(given.get("side"))
        steps = steps or [n >= 0, n <= given["left_ends_at"]]
        samples = sum(w * a**n * u for (a, w), u in zip(terms, steps, strict=True))
        assert_is_transform(samples, p.key["X"], p.key["roc"])
        X = course.ztransform(p._right.sequence)
        assert p.mark(X=X, roc=X.roc).score == p.mark(X=X.expr, roc=str(X.roc)).score == 4
        assert "ROC" in p.steps[-1].worked


def test_the_properties_agree_with_the_defining_sum_and_the_library():
    for seed in range(20):
        p = problem("ztransform-properties", seed)
        given = p.numbers
        a, b, c, k = *(value(given[x]) for x in ("base", "other_base", "scale")), given["delay"]

        def g(m, a=a, b=b, first=given["first"]):
            if first == "ramp":
                return m * a**m * (m >= 0)
            return np.array([sum(a**i * b ** (j - i) for i in range(j + 1)) for j in m])

        y = g(-n - k) if given["last"] == "reversal" else c**n * g(n - k)
        outside = (max(abs(a), abs(a if given["first"] == "ramp" else b)), inf)
        assert_is_transform(g(n), p.key["G"], outside)
        assert_is_transform(g(n - k), p.key["V"], outside)
        assert_is_transform(y, p.key["Y"], p.key["roc"])
        shown = p.steps[-1].worked.partition(r", \quad")[0]
        assert_is_transform(y, shown, p.key["roc"])
        if seed < 4:
            inverse = course.inverse_ztransform(p.key["Y"], p.key["roc"])
            assert inverse(n[144:157]) == pytest.approx(y[144:157])


def test_poles_and_zeros_agree_with_sympy():
    z = sympy.Symbol("z")
    for seed in SEEDS:
        p = problem("ztransform-poles-zeros", seed)
        b, a = (sum(sympy.Rational(c) / z**k for k, c in enumerate(p.numbers[x])) for x in "ba")
        top, bottom = sympy.fraction(sympy.cancel(b / a / z ** p.numbers["delay"]))
        fall = sympy.degree(bottom, z) - sympy.degree(top, z)
        mark = p.mark(zeros=sympy.roots(top), poles=sympy.roots(bottom), at_infinity=fall)
        assert {part.status for part in mark.parts.values()} == {"right"}


def test_causality_and_stability_agree_with_the_impulse_response():
    for numbers in KINDS["ztransform-causal-stable"].pool(6):
        key = KINDS["ztransform-causal-stable"].problem(numbers).key
        for letter, poles, zero, which in zip("ABCD", *numbers.values(), strict=True):
            near, far = sorted(map(abs, poles))
            roc = {"inner": (0, near), "middle": (near, far), "outer": (far, inf)}[which]
            h = abs(course.inverse_ztransform(([0, 1, -zero], np.poly(poles)), roc)(n))
            assert (letter in key["causal"]) == (not h[n < 0].any())
            assert (letter in key["stable"]) == (h[0] + h[-1] < 1e-6)
            assert (letter in key["two_sided"]) == (h[n < -3].any() and h[n > 3].any())


def two_sided():
    return problem("ztransform-two-sided", given={"bases": ["1/3", -2], "weights": [2, 3]})


@pytest.mark.parametrize(
    ("X", "roc"),
    [
        ("2z/(z-1/3) - 3z/(z+2)", "1/3<|z|<2"),
        ("2/(1-0.3333z^-1) - 3/(1+2z^-1)", (0.3333, 2)),
        ("X(z) = 6/(3 - z⁻¹) − 1.5z/(1 + 0.5z)", "2 > |Z| > 0.333"),
        ("z(5 - z)/((z - 1/3)(z + 2)), 1/3 < |z| < 2", "|z| > 1/3 and |z| < 2"),
        (([-1, 5], [1, 1.667, -0.6667]), [Fraction(1, 3), 2]),
    ],
)
def test_a_transform_may_be_written_in_any_way(X, roc):
    assert two_sided().mark(X=X, roc=roc).score == 4


@pytest.mark.parametrize(
    ("answers", "score", "mistakes"),
    [
        ({"X": "2z/(z-1/3) + 3z/(z+2)", "roc": "1/3<|z|<2"}, 2, ["left-sided-minus-lost"]),
        ({"X": "2z/(z-1/3) - 3z/(z+2)", "roc": "|z|>1/3 or |z|<2"}, 2, ["roc-as-union"]),
        ({"roc": "|z| > 2"}, 0, ["roc-taken-as-causal"]),
        ({"roc": "1/3 < |z| < 5"}, 0, ["roc-bounded-by-zeros"]),
        ({"X": "2/(1-z/3) - 3/(1+2z)", "roc": "1/2<|z|<3"}, 2, ["positive-powers"]),
        ({"X": "2z/(z-1/4) - 3z/(z+2)", "roc": "1/4<|z|<2"}, 2, []),
        ({"X": "z/(z-1/4) - z/(z+3)", "roc": "1/4<|z|<3"}, 0, []),
        ({"X": "2z/(z-0.35) - 3z/(z+2)"}, 0, []),
    ],
)
def test_slips_are_named_and_cost_marks_once(answers, score, mistakes):
    mark = two_sided().mark(**answers)
    assert (mark.score, mark.mistakes) == (score, mistakes)


def test_a_wrong_shift_is_carried_through_the_properties():
    given = {"base": "1/3", "first": "ramp", "delay": 2, "last": "scaling", "scale": 2}
    mark = problem("ztransform-properties", given=given).mark(
        G="0.3333z/(z-0.3333)^2",
        V="0.3333z^3/(z-0.3333)^2",
        Y="0.1667z^3/(z-0.6667)^2",
        roc="|z|>0.6667",
    )
    assert (mark.score, mark.mistakes) == (3, ["positive-powers"])


def test_zeros_at_infinity_may_be_listed_and_the_origin_may_not_be_missed():
    p = problem("ztransform-poles-zeros", given={"b": [1, 2], "a": [1, -1, 0.5], "delay": 2})
    assert p.mark(zeros=[-2, inf, inf], poles="0, 1/2 ± j/2", at_infinity=2).score == 5
    mark = p.mark(zeros=-2, poles="0.5 ± 0.5j", at_infinity=1)
    assert (mark.score, mark.mistakes) == (3, ["roots-at-origin-left-out"])


@pytest.mark.parametrize(
    ("name", "given", "cause"),
    [
        ("two-sided", {"bases": ["1/2", "-1/2"], "weights": [1, 1]}, "differ in size"),
        ("one-sided", {"bases": ["1/0", 2], "weights": [1, 1]}, "fraction"),
        ("poles-zeros", {"b": [2, -1], "a": [1, -0.5]}, "cancels"),
    ],
)
def test_numbers_that_make_no_problem_are_refused(name, given, cause):
    with pytest.raises(CourseError, match=cause):
        problem(f"ztransform-{name}", given=given)


@pytest.mark.parametrize("answer", ["A D", "d, a", "systems A and D", ["System D", "A"], {*"AD"}])
def test_systems_may_be_named_in_any_way(answer):
    given = {
        "poles": [[0.4, -0.7], [0.5, 1.5], [1.3, -1.7], [-0.6, 1.4]],
        "zeros": [0, 0, 0, 0],
        "rings": ["outer", "outer", "middle", "middle"],
    }
    assert problem("ztransform-causal-stable", given=given).mark(stable=answer).score == 2
