"""The steps show the result's own numbers, in LaTeX that renders."""

import re

import numpy as np
import pytest
from latex2mathml.converter import convert

from course import CourseError, inverse_ztransform, solve_difference, ztransform
from course.dsp.formulas import parse
from course.dsp.steps._plain import plain_math
from course.dsp.transforms import long_division

IMPROPER = [1, 2, 1], [1, -1.5, 0.5]
RESULTS = {
    "two-sided": lambda: ztransform("0.5^n u[n] - 2^n u[-n-1] + δ[n+1]"),
    "ramp cosine": lambda: ztransform("n 0.8^(n-3) cos(0.7(n-2.5)) u[n-2]"),
    "window": lambda: ztransform("a^n (u[n] - u[n-40])"),
    "shift": lambda: ztransform("u[n] - u[n-N]"),
    "zero": lambda: ztransform("0"),
    "improper": lambda: inverse_ztransform(IMPROPER, (0.5, 1)),
    "repeated pair": lambda: inverse_ztransform("z^5/((z^2 - z + 1/2)^2 (z - 3))", "stable"),
    "order 12": lambda: inverse_ztransform(([1], np.random.default_rng(0).normal(size=13))),
    "polynomial": lambda: inverse_ztransform("(z^2 - 1)/(z - 1)"),
    "division": lambda: long_division(IMPROPER, (0.5, 1), 8),
    "equation": lambda: solve_difference([1, 1], [2, -1, 1], "cos(pi n/3)", [1, 2], [3]),
}


@pytest.mark.parametrize("name", RESULTS)
def test_steps_are_built_on_request_and_render(name):
    result = RESULTS[name]()
    assert "steps" not in vars(result)
    markdown = result.steps.markdown() + result._repr_markdown_()
    for displayed, inline in re.findall(r"\$\$(.+?)\$\$|\$(.+?)\$", markdown, re.DOTALL):
        latex = displayed or inline
        assert latex.count("{") == latex.count("}")
        assert not re.search(r">\\[a-zA-Z]", convert(latex))
    assert not re.search(r"\\|Heaviside|Kronecker|\+ -|- -", str(result.steps))


def shown(result, opening):
    """The right-hand side of the step that opens with these words, read back as a formula."""
    step = next(step for step in result.steps if step.sentence.startswith(opening))
    return parse(plain_math(step.worked).rpartition("=")[2])


@pytest.mark.parametrize(
    "X",
    [
        "z/(3z^2 - 4z + 1)",
        "z/((z - 1/2)^3 (z + 1))",
        "z^2/(z^2 - z + 1/2)",
        "z^3/(z^3 - z/2 + 1/5)",
    ],
)
def test_the_partial_fractions_shown_add_up_to_the_transform(X):
    x = inverse_ztransform(X)
    assert shown(x, "Put the residues in")(z=2 + 1j) == pytest.approx(parse(X)(z=2 + 1j), rel=1e-4)
    assert shown(x, "Write $X(z)$")(z=2 + 1j) == pytest.approx(parse(X)(z=2 + 1j))
    assert x.steps.values["poles"].tolist() == x.transform.poles.tolist()
    assert x.steps.values["samples"].tolist() == long_division(X, count=4).values.tolist()


def test_the_sum_shown_is_the_transform():
    X = ztransform("n (1/2)^n u[n-1] + 3^n u[-n] - sin(pi n/2) 4^-n u[n]")
    n = np.arange(-4, 6)
    assert shown(X, "Add the transforms")(z=1.1) == pytest.approx(X(1.1))
    assert shown(X, "Start from the definition")(n=n) == pytest.approx(inverse_ztransform(X)(n))


def test_the_board_for_a_textbook_problem():
    text = str(inverse_ztransform(IMPROPER, (0.5, 1)).steps)
    for line in ("X(z) = 2 + G(z)", "= 9/(-1) = -9", "x[n] = 2 δ[n] - 9 (0.5)^n u[n] - 8 u[-n-1]"):
        assert line in text


@pytest.mark.parametrize("count", [0, 2.5, 10**6])
def test_long_division_needs_a_sensible_count(count):
    with pytest.raises(CourseError):
        long_division(IMPROPER, count=count)
