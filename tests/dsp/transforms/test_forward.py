from math import inf

import numpy as np
import pytest
import sympy

from course import CourseError, inverse_ztransform, ztransform
from course.dsp.formulas import parse, read_roc
from tests.worked import each_case

n = np.arange(-400, 401)


def defining_sum(text, z, **letters):
    samples = parse(text)(n=n, **letters)
    present = samples != 0
    return np.sum(samples[present] * complex(z) ** -n[present].astype(float))


def assert_agrees(text, z, **letters):
    X, expected = ztransform(text), pytest.approx(defining_sum(text, z, **letters), 1e-8, 1e-9)
    assert X(z, **letters) == expected
    assert complex(parse(str(X))(z=z, **letters)) == expected
    assert complex(X.expr.subs({"z": z, **letters}.items())) == expected
    return X


@each_case("forward_z")
def test_worked_example(case):
    expected = case["expected"]
    if expected.get("refused"):
        with pytest.raises(CourseError, match=r"ROC is empty.*\|z\| > 2.*\|z\| < 0.5"):
            ztransform(case["input"]["x"])
        return
    X = ztransform(case["input"]["x"])
    assert X(expected["z"]) == pytest.approx(expected["X"], rel=case["tolerance"])
    assert tuple(X.roc) == pytest.approx(read_roc(expected["roc"]))


def random_term(rng):
    right, shift = rng.random() < 0.6, rng.integers(-3, 4)
    base = rng.choice(["0.5", "(-2/3)", "(1/4)", "(0.3+0.4j)"] if right else ["2", "(-3)", "1.5"])
    return " ".join(
        [
            rng.choice(["(3)", "(-1/2)", "n", "(n-1)^2", "(2n+1)"]),
            f"{base}^(n{rng.integers(-2, 3):+d})",
            rng.choice(["", "", "cos(pi n/3)", "sin(0.7n + 1)", "cos(pi n)", "sin(pi n/2) cos(n)"]),
            f"u[n{shift:+d}]" if right else f"u[{shift}-n]",
            rng.choice(["", "", "", "u[12-n] u[n+4]", "δ[n-1]"]),
        ]
    )


@pytest.mark.parametrize("seed", range(23, 37))
def test_against_the_defining_sum_and_back(seed):
    rng = np.random.default_rng(seed)
    text = " + ".join(random_term(rng) for _ in range(rng.integers(1, 4)))
    X = assert_agrees(text, np.exp(1j * rng.uniform(0, 3)))
    assert X.stable
    assert X.causal == (not parse(text)(n=n[n < 0]).round(12).any())
    around = np.arange(-8, 16)
    assert np.allclose(inverse_ztransform(X)(around), parse(text)(n=around))


@pytest.mark.parametrize(
    ("text", "roc"),
    [
        ("u[n] - u[n-5]", "|z| > 0"),
        ("2^n (u[n+20] - u[n-20])", "0 < |z| < ∞"),
        ("u[-n] - u[-n-3]", "|z| < ∞"),
        ("δ[n]", "all z"),
        ("0^n u[n]", "all z"),
        ("2^n u[n] - 2^n u[n-2] + 0.5^n u[n]", "|z| > 0.5"),
        ("0.5^n - 0.5^n u[-n-1]", "|z| > 0.5"),
        ("(cos(n)^2 + sin(n)^2 - 1 + 0.5^n) u[n]", "|z| > 0.5"),
        ("|n| (1/2)^|n-1|", "1/2 < |z| < 2"),
        ("0.5^n u[n+2]", "0.5 < |z| < ∞"),
        ("2^n u[3-n]", "0 < |z| < 2"),
        ("(3 - |n|) u[3 - |n|]", "0 < |z| < ∞"),
        ("0.5^n u[2n-3]", "|z| > 0.5"),
        ("(u[n-1] - u[n-20])/n", "|z| > 0"),
        ("0.25^n cosh(0.5n) u[n] + 0.5^n u[n]", "|z| > 0.5"),
        ("{1, ↑2, 3}", "0 < |z| < ∞"),
    ],
)
def test_the_roc_is_the_true_one(text, roc):
    assert str(assert_agrees(text, 1.0).roc) == roc


@pytest.mark.parametrize(
    "text",
    [
        "a^n u[n]",
        "(-a)^n n^2 u[n-1]",
        "a^|n|",
        "a^n sin(w0 n + b) u[n]",
        "n a^n cos(w0 n) u[n]",
        "e^(-b n) e^(j w0 n) u[n]",
        "a^n u[n] - b^n u[-n-1]",
        "a^n (u[n] - u[n-12])",
    ],
)
def test_letters(text):
    X = assert_agrees(text, 1.1, a=0.6, b=1.7, w0=0.9)
    assert "poles" in str(X.steps)


def test_the_roc_and_poles_keep_their_letters():
    X, a = ztransform("a^|n|"), sympy.Symbol("a")
    assert (X.roc.inner, X.roc.outer, X.stable) == (abs(a), 1 / abs(a), None)
    assert set(X.poles) == {a, 1 / a}


@pytest.mark.parametrize(
    ("text", "roc"),
    [
        ("δ[n-N]", "|z| > 0"),
        ("u[n] - u[n-N]", "|z| > 0"),
        ("a^n u[n] u[N-1-n]", "|z| > 0"),
        ("n (u[n+N] - u[n-N-1])", "0 < |z| < ∞"),
        ("(-1/2)^n u[n-N] + 2^n u[-n-2N]", "1/2 < |z| < 2"),
        ("cos(2pi n/N) (u[n] - u[n-N])", "|z| > 0"),
    ],
)
@pytest.mark.parametrize("N", [1, 6])
def test_a_letter_as_a_shift(text, roc, N):
    X = assert_agrees(text, 1.2, N=N, a=0.7)
    assert str(X.roc) == roc
    assert X.latex in X.steps.markdown() or "aligned" in X.markdown()
    with pytest.raises(CourseError, match="depend on N"):
        _ = X.poles


def test_poles_and_zeros_with_those_at_zero_and_infinity():
    X = ztransform("7(1/3)^n u[n] - 6(1/2)^n u[n]")
    assert (X.zeros.tolist(), X.poles.tolist()) == ([0, 1.5], [1 / 3, 0.5])
    X = ztransform("(n-2) 0.5^n u[n-2]")
    assert (X.poles.tolist(), X.zeros.size, X.zeros_at_infinity) == ([0, 0.5, 0.5], 0, 3)
    X = ztransform([1, -2, 1], start=-3)
    assert (X.zeros.tolist(), X.poles_at_infinity, X.advance) == ([0, 1, 1], 3, 3)
    assert (X(0), X(inf), X.causal) == (0, inf, False)


def test_exact_input_gives_exact_output():
    z = sympy.Symbol("z")
    assert sympy.cancel(ztransform("0.1^n u[n]").expr - 10 * z / (10 * z - 1)) == 0


@pytest.mark.parametrize(
    ("x", "cause"),
    [
        ("1", "ROC is empty"),
        ("a^n", "ROC is empty"),
        ("2^|n|", "ROC is empty"),
        ("cos(n)", "ROC is empty"),
        ("u[n-1]/n", "supported class"),
        ("0.5^(n^2) u[n]", "supported class"),
        ("u[n]/n!", "supported class"),
        ("|cos(n)| u[n]", "a line in n"),
        ("δ[n]/n", "no value at n = 0"),
        ("u[n]/0", "no finite value"),
        ("u[n-M] - u[n-N]", "one letter"),
        ("z/(z-1)", "inverse_ztransform"),
        ("u[n - 10^9]", "limit"),
        ("n^500 u[n]", "limit"),
        ("2^2^n δ[n-900]", "limit"),
        ("(cos(n) + cos(pi n/7) + 2^n)^40 u[n]", "limit"),
        ([1, float("nan")], "finite"),
        ([[1, 2], [3, 4]], "flat list"),
        (None, "list of numbers"),
    ],
)
def test_refusals(x, cause):
    with pytest.raises(CourseError, match=cause):
        ztransform(x)
