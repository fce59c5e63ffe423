"""Problems in the forms that textbooks print them in."""

import numpy as np
import pytest

from course import CourseError, inverse_ztransform, solve_difference, ztransform
from course.dsp.formulas import parse


def contour_integral(text, count, **letters):
    z = 4 * np.exp(2j * np.pi * np.arange(128) / 128)
    return np.fft.ifft(parse(text)(z=z, **letters))[:count] * 4.0 ** np.arange(count)


@pytest.mark.parametrize(
    "text",
    [
        "z^2/((z - e^-0.131)(z - e^-2.7)(z - 1))",
        "z^2/((z - e^(-0.13T))(z - e^(-2.7T))(z - 1))",
        "z/(z^2 - (e^(-0.13T) + e^(-2.7T))z + e^(-2.83T))",
        "z/((z - a^100)(z - (b/2 + 1/2)^77))",
        "1/((z - 0.8e^(j0.4π))(z - 0.8e^(-j0.4π))(z - 0.9e^(j0.7))(z - 0.9e^(-j0.7)))",
        "1/((1 - e^(jw)z^-1)(1 - a z^-1))",
        "1/((1 - 1.8cos(0.3)z^-1 + 0.81z^-2)^2 (1 - e^-1 z^-1))",
        "1/(1 + a z^-1 + b z^-2)^2",
    ],
)
def test_poles_that_are_formulas_give_short_right_answers(text):
    letters = {name: 0.91 + 0.03 * k for k, name in enumerate(sorted(parse(text).letters - {"z"}))}
    x = inverse_ztransform(text)
    assert parse(str(x))(n=range(6), **letters) == pytest.approx(
        contour_integral(text, 6, **letters), rel=1e-7, abs=1e-7
    )
    assert len(str(x)) < 400
    assert "re(" not in str(x)
    assert "\\" not in str(x.steps)


def test_conjugate_factors_in_polar_form_give_a_real_sequence():
    x = inverse_ztransform("1/((1 - r e^(jθ) z^-1)(1 - r e^(-jθ) z^-1))")
    assert str(x) == "r^n cos(theta n) u[n] + (cos(theta)/sin(theta)) r^n sin(theta n) u[n]"


@pytest.mark.parametrize("a", [-2.5, 2.5, 0.1])
def test_a_causal_roc_lies_outside_both_roots_of_a_quadratic_in_letters(a):
    inner = inverse_ztransform("1/(1 + a z^-1 + b z^-2)").roc.inner
    assert float(inner.subs({"a": a, "b": 1})) == pytest.approx(abs(np.roots([1, a, 1])).max())


def test_an_roc_that_is_empty_for_every_value_of_a_letter_is_refused():
    with pytest.raises(CourseError, match="empty"):
        ztransform("(2a)^n u[n] + a^n u[-n-1]")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("0.5^n, n>=0", "0.5^n u[n]"),
        ("x[n] = 1 + 0.5^n for n ≥ 2", "(1 + 0.5^n) u[n-2]"),
        ("1, 1/2 < n < 2.5", "δ[n-1] + δ[n-2]"),
        ("2^n; n < 0", "2^n u[-n-1]"),
        ("n, for -2 < n <= 3", "n (u[n+1] - u[n-4])"),
        ("a^n, 0 ≤ n ≤ N-1", "a^n (u[n] - u[n-N])"),
        ("e^(-anT) u(nT)", "e^(-anT) u[n]"),
        ("u(nT - 2T) + δ(nT + T)", "u[n-2] + δ[n+1]"),
        ("0.5^∣n∣", "0.5^|n|"),
    ],
)
def test_spellings_of_a_sequence(typed, meant):
    X, expected = ztransform(typed), ztransform(meant)
    assert (X.expr, X.roc) == (expected.expr, expected.roc)
    assert "\\" not in str(X.steps)


@pytest.mark.parametrize("shift", ["n0", "n_0", "n₀"])
def test_n_nought_is_a_shift(shift):
    assert ztransform(f"δ[n - {shift}]")(2, n0=3) == 1 / 8


@pytest.mark.parametrize(
    "text",
    [
        "z/(z - 2), |z| < 2",
        "z/(z - 2) for |z| < 2",
        "H(z) = Y(z)/X(z) = z/(z - 2); ROC: ∣z∣ < 2",
        repr(ztransform("-2^n u[-n-1]")),
    ],
)
def test_an_roc_may_follow_the_formula(text):
    assert inverse_ztransform(text)([-1, 0]).tolist() == [-0.5, 0]


def test_a_right_sided_sequence_that_starts_early_is_said_not_to_be_causal():
    assert "not causal" in str(inverse_ztransform("z^2/(z - 0.5)", "causal").steps)


def test_samples_beyond_floating_point_are_still_written():
    assert "10^600" in str(inverse_ztransform(([1], [1e-200, 1])).steps)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: inverse_ztransform("z/(z - 2), |z| < 2", "causal"), "twice"),
        (lambda: inverse_ztransform("z/(z - 0,5), |z| > 1"), "with a point"),
        (lambda: inverse_ztransform([1, 2]), "two samples"),
        (lambda: solve_difference([1], [1, -0.5], x=1), "constant input"),
        (lambda: ztransform("u[n]")(None), "must be a number"),
    ],
)
def test_what_could_mean_two_things_is_refused(call, message):
    with pytest.raises(CourseError, match=message):
        call()


def test_a_list_is_typeset_as_its_impulses():
    assert parse("{1, -1, ↑3}").latex == r"\delta[n + 2] - \delta[n + 1] + 3\,\delta[n]"


def test_an_answer_in_letters_has_no_rounded_copy():
    assert "≈" not in str(inverse_ztransform("z/(z - e^(-aT))").steps)


def test_an_answer_with_too_many_letters_is_refused():
    below = "(1 - 2r cos(w) z^-1 + r^2 z^-2)(1 - 2q cos(v) z^-1 + q^2 z^-2)"
    with pytest.raises(CourseError, match="too long"):
        inverse_ztransform(f"(a + b z^-1 + c z^-2 + d z^-3 + f z^-4 + g z^-5)/({below})")


def test_a_denominator_given_in_factors_is_not_multiplied_out():
    text = str(inverse_ztransform("1/((1 - z^-1)(1 - 0.5z^-1)^2)").steps)
    assert "z^-3" not in text
    assert "is in factors" in text


def test_the_division_for_direct_terms_shows_each_remainder():
    text = str(inverse_ztransform(([1, 2, 1, 1], [1, -1.5, 0.5])).steps)
    assert "remainder = 1 + 4 z^-2" in text
    assert "remainder = -7 + 12 z^-1" in text
