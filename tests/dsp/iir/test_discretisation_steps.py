"""The working that the steps of discretisation print is right."""

import re

import pytest
import sympy
from sympy.parsing.sympy_parser import parse_expr

from course import AnalogFilter, discretize

c, q, q0, q1, z = sympy.symbols("c q q_0 q_1 z")


def read(latex):
    """Return the SymPy expression for a sum of products, or a fraction of two."""
    text = re.sub(r"\^\{(.*?)\}", r"^(\1)", latex).replace(r"\,", " ")
    text = re.sub(r"\\frac\{(.*)\}\{(.*)\}", r"(\1)/(\2)", text)
    return parse_expr(text, {"q_0": q0, "q_1": q1}, transformations="all")


@pytest.mark.parametrize(
    ("method", "s"),
    [
        ("bilinear", c * (z - 1) / (z + 1)),
        ("backward_difference", c * (1 - 1 / z)),
        ("forward_difference", c * (z - 1)),
    ],
)
@pytest.mark.parametrize("den", [[1, 2], [1, 2, 5]])
def test_the_general_image_of_a_factor(method, s, den):
    formula = discretize(AnalogFilter([1], den), 0.1, method).steps[1].formula
    factor = s + q if len(den) == 2 else s**2 + q1 * s + q0
    assert sympy.cancel(read(formula.partition(r"\to")[2]) - factor) == 0


def test_residues_are_worked_and_their_signs_stand_in_front():
    text = str(discretize(AnalogFilter([1, 3], [1, -1, -6]), 0.5, "impulse_invariance").steps[0])
    assert "s_1 = 3, A_1 = 6/5 = 1.2" in text
    assert "H_a(s) = 1.2/(s - 3) - 0.2/(s + 2)" in text


def test_a_single_term_is_not_written_twice():
    steps = discretize(AnalogFilter([3], [1, 2]), 0.1, "impulse_invariance").steps
    assert str(steps).count("H(z) = 3/") == 1
    assert {"parallel_terms", "poles", "b"} <= steps.values.keys()
