"""Steps, and their numbers and formulas as text."""

import re
from math import inf

import pytest
from hypothesis import given
from hypothesis import strategies as st

from course.dsp.steps import Step, Steps, _latex
from course.dsp.steps._plain import plain, plain_math


@pytest.mark.parametrize(
    ("latex", "text"),
    [
        (r"\frac{a + b}{c - d}", "(a + b)/(c - d)"),
        (r"\frac{1}{2a}", "1/(2a)"),
        (r"\frac{2}{T}\tan\frac{\omega}{2}", "(2/T) tan ω/2"),
        (r"\left(\frac{1}{2}\right)^{n} u[n]", "(1/2)^n u[n]"),
        (r"\frac{\frac{1}{2}}{3}", "(1/2)/3"),
        (r"3\frac{1}{2}", "3(1/2)"),
        (r"z^{-1} + z^{n-1}", "z^-1 + z^(n-1)"),
        (r"\sqrt{x^2 - 1}", "√(x^2 - 1)"),
        (r"\sqrt[N]{1 + x}", "(1 + x)^(1/N)"),
        (r"\lvert z\rvert > 1", "|z| > 1"),
        (r"\Omega_s/\Omega_p", "Ω_s/Ω_p"),
        (r"\begin{aligned} a &= 1 \\ b &= 2 \end{aligned}", "a = 1\nb = 2"),
    ],
)
def test_plain_text_means_what_the_latex_means(latex, text):
    assert plain_math(latex) == text


def test_plain_text_indents_displayed_formulas():
    assert plain("So $x = 1$:\n\n$$\ny = 2\n$$") == "So x = 1:\n    y = 2"


@given(st.floats(1e-30, 1e30), st.sampled_from([1, -1]))
def test_a_printed_number_is_right_to_five_figures(size, sign):
    text = re.sub(r"\\times 10\^\{(-?\d+)\}", r"e\1", _latex.number(sign * size))
    assert float(text) == pytest.approx(sign * size, rel=5e-5, abs=0)


def test_special_numbers():
    assert [_latex.number(x) for x in (-0.0, inf, -1j, 2 + 1e-17j)] == ["0", r"\infty", "-j", "2"]


def test_complex_coefficients_keep_their_brackets():
    assert _latex.polynomial_z([1, -1 - 2j]) == r"1 + (-1 - j2)\,z^{-1}"


def test_a_slice_keeps_its_step_numbers_and_values():
    steps = Steps([Step("One.", values={"a": 1}), Step("Two.", values={"b": 2})], "Title")
    assert str(steps[1:]) == "Step 2. Two."
    assert (steps[:1] + steps[1:]).markdown() == steps.markdown()
    assert steps.values == {"a": 1, "b": 2}
