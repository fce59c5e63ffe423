import subprocess
import sys
from math import inf

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy import cos, exp, pi, sin

from course import CourseError
from course.dsp.formulas import parse, read_number, read_roc
from course.dsp.steps._plain import plain_math

n = np.arange(-4.0, 7)
z = 1.3 + 0.4j
u = 1.0 * (n >= 0)
POINT = {"n": n, "z": z, "s": 2j, "T": 0.3, "a": 0.7, "r": 0.9, "w0": 0.4, "omega0": 0.4}

SPELLINGS = {
    "2z": 2 * z,
    "0.5z^-1": 0.5 / z,
    "z**-2 + z⁻¹ − Z": z**-2 + 1 / z - z,
    "X(z) = z/(3z^2 - 4z + 1)": z / (3 * z**2 - 4 * z + 1),
    "1/(1 - 1/2 z^-1)": 1 / (1 - 0.5 / z),
    "1/(1 - ½z⁻¹)²": 1 / (1 - 0.5 / z) ** 2,
    "z^2(z-1)(z+1)": z**2 * (z * z - 1),
    "r^2z^-2": 0.81 / z**2,
    r"\frac{1}{1 - \frac{1}{2}z^{-1}}": 1 / (1 - 0.5 / z),
    "H(s) = 2/(s(s+1))": 2 / (2j * (2j + 1)),
    "e^(-0.1T)z^-1": exp(-0.03) / z,
    "re^(jw0)": 0.9 * exp(0.4j),
    "-2^n u[-n-1]": -(2**n) * (n < 0),
    "x[n] = 7(1/3)^n u(n)": 7 * 3**-n * u,
    "cos(pi/3 n) u[n]": cos(pi / 3 * n) * u,
    "sin(πn/4)u[n]": sin(pi * n / 4) * u,
    "na^nu[n]": n * 0.7**n * u,
    "aⁿ⁻¹ cos(ω₀n)": 0.7 ** (n - 1) * cos(0.4 * n),
    "cos(w_0 n) + cos^2(n)": cos(0.4 * n) + cos(n) ** 2,
    "δ[n] + 2delta(n-1)": (n == 0) + 2.0 * (n == 1),
    "(-0.5)^|n|": (-0.5) ** abs(n),
    "2|n - |n||": 2 * abs(n - abs(n)),
    "2^-n 3^n": 1.5**n,
    "1/2^n u[n]": 0.5**n * u,
    "1/2u[n]": u / 2,
    "e^(j2pin/5)": exp(2j * pi * n / 5),
    "n 0.8^(n-3) cos(0.7(n-2.5)) u[n-2]": n * 0.8 ** (n - 3) * cos(0.7 * (n - 2.5)) * (n >= 2),
    "{1, ↑2, -3}": (n == -1) + 2.0 * (n == 0) - 3.0 * (n == 1),
    "2^3^2": 512,
    "√2/2 + 3!": 0.5**0.5 + 6,
}


@pytest.mark.parametrize("text", SPELLINGS)
def test_a_spelling_means_what_people_mean(text):
    assert np.allclose(parse(text)(**POINT), SPELLINGS[text])


@pytest.mark.parametrize("text", SPELLINGS)
def test_what_sympy_prints_reads_back(text):
    exact = parse(text).to_sympy()
    assert not exact.atoms(sympy.Float)
    assert np.allclose(parse(str(exact))(**POINT), SPELLINGS[text])


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.2pi", 0.2 * pi),
        ("1e-3", 0.001),
        ("2 - 3i", 2 - 3j),
        ("-0.5 + j0.8", -0.5 + 0.8j),
        ("2∠-90°", -2j),
        ("2∠pi/2", 2j),
        ("np.sqrt(-4)", 2j),
        (sympy.Rational(1, 4), 0.25),
    ],
)
def test_numbers(text, value):
    assert read_number(text) == pytest.approx(value)


@pytest.mark.parametrize("value", ["0/0", "2a", None, [1], float("nan"), 10**400])
def test_what_is_not_a_number_is_refused(value):
    with pytest.raises(CourseError):
        read_number(value)


def test_a_step_silences_overflow():
    assert parse("0.1^n u[n] + 10^n (u[n] - u[n-2])")(n=[-900, 900]).tolist() == [0, 0]


@pytest.mark.parametrize(
    ("text", "rest", "cause"),
    [
        ("1/(1-1/2z^-1)", "z^-1)", "above the line"),
        ("z/(z-1)(z-2)", "(z-2)", "above the line"),
        ("z/(z-1) (z-2)", "(z-2)", "above the line"),
        ("e^-0.1n", "n", "exponent"),
        ("e^jw", "w", "exponent"),
        ("2^2n", "n", "exponent"),
        ("z2 + 1", "2 + 1", "sign is missing"),
        ("1 1/2", "1/2", "sign is missing"),
        ("0,5", ",5", "point"),
        ("1.2.3", ".3", "decimal point"),
        ("(z + 1", "(z + 1", "never closed"),
        ("u[n)", ")", "needs ]"),
        ("z + * 2", "* 2", "cannot stand"),
        ("z +", "", "stops too early"),
        ("cos n", "cos n", "brackets"),
        ("2 rect(n)", "rect(n)", "not a known name"),
        ("2x[n]", "x[n]", "not a known sequence"),
        ("__import__('os')", "__import__('os')", "no meaning"),
    ],
)
def test_the_message_points_at_the_place(text, rest, cause):
    with pytest.raises(CourseError, match=cause) as error:
        parse(text)
    *_, shown, caret = str(error.value).splitlines()
    assert shown[caret.index("^") :] == rest


@pytest.mark.parametrize(
    "text",
    [
        "9^9^9",
        "z^1000000",
        "(" * 5000 + "1" + ")" * 5000,
        "(" * 4000,
        "((z+1)^50)^50",
        "((9^99)^99)^99",
        "1e999999999",
        "2^(n + 10^9)",
        "exp(10^9 log(2))",
        "999999!",
        "-" * 5000 + "1",
        "1^" * 3000 + "1",
        "z+" * 6000 + "z",
    ],
    ids=lambda text: text[:16],
)
def test_past_the_limits_is_refused(text):
    with pytest.raises(CourseError, match=r"limit|at most"):
        parse(text)


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([*"0129.+-*/^()[]{}|, nzuje!°∠√²⁻↑=δ", "cos", "pi"]), max_size=9))
def test_any_text_is_read_or_refused_cleanly(pieces):
    try:
        formula = parse("".join(pieces))
    except CourseError as error:
        assert "^" in str(error)
    else:
        assert formula(n=n, **dict.fromkeys(formula.letters - {"n"}, z)).shape == n.shape


@pytest.mark.parametrize(
    ("roc", "radii"),
    [
        ("|z|>1/2", (0.5, inf)),
        ("0.5<|z|", (0.5, inf)),
        ("ROC: 1/4 < |Z| < 1", (0.25, 1)),
        ("2 > abs(z) > |-0.5|", (0.5, 2)),
        ("|z| > 0.5 and |z| < 2", (0.5, 2)),
        ("0.5 < |z| ≤ ∞", (0.5, inf)),
        ("all z except z = 0", (0, inf)),
        ("z ≠ 0", (0, inf)),
        ("(1/2, inf)", (0.5, inf)),
        ((0.5, None), (0.5, inf)),
        (np.array([0, 2]), (0, 2)),
    ],
)
def test_regions(roc, radii):
    assert read_roc(roc) == radii


@pytest.mark.parametrize(
    "roc", ["", "|z|", "|z| > -1", "2 < |z| < 1", "|z|<1 or |z|>2", "1<|z|>2", 0.5, (1, 2, 3)]
)
def test_what_is_not_a_region_is_refused(roc):
    with pytest.raises(CourseError):
        read_roc(roc)


def test_reading_and_evaluating_need_no_sympy():
    code = (
        "import sys; from course.dsp.formulas import parse;"
        "parse('2z')(z=1); sys.exit('sympy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize("text", SPELLINGS)
def test_the_typeset_formula_says_the_same(text):
    typeset = plain_math(parse(text).latex)
    assert np.allclose(parse(typeset)(**POINT), SPELLINGS[text])
