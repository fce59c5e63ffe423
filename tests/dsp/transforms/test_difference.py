import numpy as np
import pytest

from course import CourseError, solve_difference
from course.dsp.formulas import parse
from tests.worked import each_case

n = np.arange(25)


def recursion(b, a, x, y_past=(), x_past=()):
    inputs = dict(enumerate(x)) | {-k: value for k, value in enumerate(x_past, 1)}
    y = {-k: value for k, value in enumerate(y_past, 1)}
    for i in n:
        fed = sum(c * inputs.get(i - k, 0) for k, c in enumerate(b))
        y[i] = (fed - sum(c * y.get(i - k, 0) for k, c in enumerate(a) if k)) / a[0]
    return pytest.approx([y[i] for i in n], rel=1e-8, abs=1e-8)


@each_case("difference_equation")
def test_worked_example(case):
    expected = case["expected"]["y"]
    assert solve_difference(**case["input"])(range(len(expected))) == pytest.approx(expected)


INPUTS = ["1", "(1/2)^n", "n (-1)^n", "cos(pi n/2)", "sin(0.3n)", "u[n+2] - u[n-4]", "δ[n-1]"]


@pytest.mark.parametrize("seed", range(12))
def test_each_part_against_the_recursion(seed):
    rng = np.random.default_rng(seed)
    a = np.convolve(
        *(
            ([2, -1], [1, 1], [1, 0, 1], [4, -2, 1], [5, 0, 1, 2])[k]
            for k in rng.integers(5, size=2)
        )
    )
    b = rng.integers(1, 4, rng.integers(1, 5))
    y_past, x_past = rng.integers(-3, 4, len(a) - 1), rng.integers(-3, 4, len(b) - 1)
    x = INPUTS[seed % 7] if seed < 9 else rng.normal(size=rng.choice([3, 20]))
    samples = parse(x)(n=n).real if isinstance(x, str) else x
    y = solve_difference(b, a, x, y_past, x_past)
    assert y(n) == recursion(b, a, samples, y_past, x_past)
    assert y.zero_input(n) == recursion(b, a, [], y_past, x_past)
    assert y.zero_state(n) == recursion(b, a, samples)
    assert float(y.steps.values["y0"]) == pytest.approx(y(0))


@pytest.mark.parametrize(("pole", "x"), [(0.5, "0.5^n"), (np.exp(-1), "e^(-n)")])
def test_resonance_repeats_the_pole(pole, x):
    y = solve_difference([1], [1, -pole], x)
    assert y(n) == pytest.approx((n + 1) * pole**n)
    assert len(y.zero_state.terms) == 1
    assert "resonance" in str(y.steps)


def test_letters():
    y = solve_difference([1], [1, "-a"], "u[n]", y_past=["c"])
    assert y(n, a=0.3, c=2) == recursion([1], [1, -0.3], np.ones(25), [2])


def test_no_input_and_no_feedback():
    assert str(solve_difference([1], [1, -2], y_past=[1])) == "2 * 2^n u[n]"
    assert solve_difference([1, 1], [2], [2, 4])(range(4)).tolist() == [1, 3, 2, 0]
    assert "y[n] = 0" in str(solve_difference([1], [1, -2]).steps)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([1], [0, 1]), r"a\[0\]"),
        (([1], []), r"a\[0\]"),
        (([1], [1, 2], "1", [1, 2]), "looks back only 1"),
        (([1], [1, 2], "1/(n+1)"), "supported class"),
        (([1], [1, 2], np.ones(5000)), "limit"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(CourseError, match=cause):
        solve_difference(*arguments)
