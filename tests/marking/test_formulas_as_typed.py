"""Sequences, transforms and regions, in the ways that students write them."""

from math import inf

import pytest
import sympy
from sympy import Eq, Heaviside, Ne, Piecewise

from course import CourseError
from course.dsp.formulas import parse
from course.marking import DifferenceEquation, Region, Sequence, Transform

z, n = sympy.Symbol("z"), sympy.Symbol("n", integer=True)
HALF = sympy.Rational(1, 2)
RIGHT, BOTH = "3(1/2)^n u[n]", "3(1/2)^n u[n] - 2^n u[-n-1]"


def agree(answer, given, key):
    return answer.matches(answer.value_of(given), answer.value_of(key))


@pytest.mark.parametrize(
    ("key", "given"),
    [
        (RIGHT, "3*0.5**n*u(n)"),
        (RIGHT, "3(.5)^nu[n]"),
        (RIGHT, "3u[n]/2^n"),
        (RIGHT, "x(n) = 3·(½)ⁿ u(n)"),
        (RIGHT, r"3\left(\frac{1}{2}\right)^{n} u[n]"),
        (RIGHT, "3delta[n] + 1.5(0.5)^(n-1) u[n-1]"),
        (RIGHT, "3(0.5)^n (n >= 0)"),
        (RIGHT, "3(0.5)^n,n≥0"),
        (RIGHT, "3(0.5)^n; n >= 0"),
        (RIGHT, "3(0.5)^n, n = 0, 1, 2, ..."),
        (RIGHT, "3(0.5)^n for n >= 0, 0 otherwise"),
        (RIGHT, "x[n] = 3(0.5)^n for all n >= 0 and 0 for n < 0"),
        (RIGHT, "3*0.5**n if n >= 0 else 0"),
        (RIGHT, 3 * HALF**n * Heaviside(n)),
        (RIGHT, 3 * 0.5**n * sympy.Function("u")(n)),
        (RIGHT, 3 * sympy.DiracDelta(n) + 3 * HALF**n * Heaviside(n - 1)),
        (RIGHT, Piecewise((3 * HALF**n, n >= 0), (0, True))),
        (RIGHT, 3 * Piecewise((0, n < 0), (1, Eq(n, 0)), (HALF**n, True))),
        (RIGHT, Piecewise((0, (n < -3) | ((n >= -3) & (n < 0))), (3 * HALF**n, True))),
        (RIGHT, Piecewise((3 * HALF**n * Heaviside(n), Ne(n, 0)), (3, True))),
        (BOTH, "3(0.5)^n, n >= 0; -2^n, n <= −1"),
        (BOTH, "x[n] = -2^n for n < 0, x[n] = 3(0.5)^n for n > -1"),
        (BOTH, "3(0.5)^n u[n] - 2^n (1 - u[n])"),
        (BOTH, Piecewise((3 * HALF**n, n > -1), (-(2**n), True))),
        (BOTH, Eq(sympy.Function("x")(n), Piecewise((-(2**n), n <= -1), (3 * HALF**n, n >= 0)))),
        ("0", 0),
    ],
)
def test_a_sequence_is_read(key, given):
    assert agree(Sequence(), given, key)


@pytest.mark.parametrize(
    "given", ["3(0.5)^n for n > 0", "3(0.5)^n", 3, Piecewise((3 * HALF**n, n > 0), (0, True))]
)
def test_other_ranges_of_n_are_other_sequences(given):
    assert not agree(Sequence(), given, RIGHT)


@pytest.mark.parametrize("given", ["3(0.5)^n for n >= 0, 1 otherwise", True, inf, "n >= 0"])
def test_what_is_no_sequence_is_refused(given):
    with pytest.raises(CourseError):
        Sequence().value_of(given)


def test_a_sequence_keeps_no_label_so_that_it_can_be_built_on():
    assert Sequence().value_of("y_zi[n] = 2^n").text == "2^n"


@pytest.mark.parametrize(
    "given",
    [
        "z/(z-0.5), |z| > 0.5",
        "X(z) = 2z/(2z-1) for 1/2 < |z|",
        "1/(1 - z⁻¹/2); ROC: |z|>1/2",
        "(1 - 0.5/z)^-1",
        Piecewise((z / (z - HALF), abs(1 / z) < 2), (sympy.Sum((2 * z) ** -n, (n, 0, inf)), True)),
    ],
)
def test_a_transform_may_bring_its_region(given):
    assert agree(Transform(), given, "z/(z-0.5)")


@pytest.mark.parametrize(
    ("given", "radii"),
    [
        ("|z| > |-1/2|", (0.5, inf)),
        ("|z| > 1/2, z ≠ ∞", (0.5, inf)),
        ("|z|>0.5 except z = infinity", (0.5, inf)),
        ("|z| < 2 (excluding 0)", (0, 2)),
        ("|z| < 2 and z != 0", (0, 2)),
        ((abs(z) > HALF) & (abs(z) < 2), (0.5, 2)),
        (sympy.Interval.open(HALF, sympy.oo), (0.5, inf)),
        ("|z| > 1/2 or |z| < 2", (0, inf)),
    ],
)
def test_a_region_is_read(given, radii):
    assert Region().value_of(given) == radii


@pytest.mark.parametrize("given", ["|z| > 1/2 or |z| > 2", "|z| < 1/2 or |z| > 2"])
def test_a_choice_of_regions_is_refused(given):
    with pytest.raises(CourseError, match="union"):
        Region().value_of(given)


@pytest.mark.parametrize(
    ("answer", "text"),
    [
        (Region(), "1/3 < |z| < 1.5"),
        (Transform(), "(2/3 + z^-1)/(1 - (5/6) z^-1 + 0.25 z^-2)"),
        (DifferenceEquation(), "y[n] = -(1/3) y[n-1] + x[n]"),
    ],
)
def test_recurring_decimals_are_written_as_fractions(answer, text):
    assert answer.write(answer.value_of(text)) == text


def test_a_negative_fraction_is_typeset_with_its_sign_in_front():
    assert parse("(-1/2)^n").latex == r"\left(-\frac{1}{2}\right)^{n}"
