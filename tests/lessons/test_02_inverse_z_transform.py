"""Lesson 2's formulas and numbers, against the inversion integral, SciPy and the recursions."""

from math import log, pi

import numpy as np
import pytest
from pytest import approx
from scipy import signal

from tests.lessons.lesson import Lesson

lesson = Lesson("02_inverse_z_transform")
n = np.arange(-5, 9)
u, left, delta = 1.0 * (n >= 0), 1.0 * (n < 0), 1.0 * (n == 0)


def integral(X, radius, at=n):
    """Return x[n] by the lesson's inversion integral, round a circle in the ROC."""
    z = radius * np.exp(2j * pi * np.arange(1024) / 1024)
    return np.mean(X(z) * z ** np.asarray(at)[..., None], axis=-1).real


def same(x):
    return approx(x, abs=1e-8)


def run(b, a, x, y_past=()):
    """Return the output of a difference equation, one sample at a time."""
    y = {-1 - k: value for k, value in enumerate(y_past)}
    for i in range(len(x)):
        fed = sum(c * x[i - k] for k, c in enumerate(b) if k <= i)
        y[i] = (fed - sum(c * y.get(i - k, 0) for k, c in enumerate(a) if k)) / a[0]
    return np.array([y[i] for i in range(len(x))])


def three_rocs(z):
    return z / (3 * z**2 - 4 * z + 1)


def improper(z):
    return (1 + 2 / z + z**-2) / (1 - 1.5 / z + 0.5 * z**-2)


def test_the_integral_and_inspection():
    lesson.says(r"\frac{1}{2\pi}\int_{-\pi}^{\pi} X(re^{j\omega})\left(re^{j\omega}\right)^n")
    assert integral(lambda z: 2 * z + 5 + 4 / z, 1.3, [-2, -1, 0, 1]) == same([0, 2, 5, 4])
    lesson.says(r"X(z) = \frac{3z^{-1}}{1 + \frac12 z^{-1}}")
    assert integral(lambda z: 6 / (2 * z + 1), 1) == same(3 * (-0.5) ** (n - 1) * (n >= 1))


def test_the_cover_up_rule_and_its_check():
    lesson.says(r"A_k = \left[(1 - p_kz^{-1})\,X(z)\right]_{z = p_k}")
    b = [2, -1, 3]
    residues, poles, _ = signal.residuez(b, np.poly([0.3, -0.8, 1.5]))
    covered = [np.polyval(b[::-1], 1 / p) / np.prod(1 - poles[poles != p] / p) for p in poles]
    assert covered == approx(residues) and sum(covered) == approx(b[0])
    lesson.quotes("Here $@ + @ = 1$", *sorted(signal.residuez([1], [1, -0.75, 0.125])[0].real))


@pytest.mark.parametrize(
    "row, radius, x",
    [
        (r"< \frac13$ | $\frac12\left(\frac13\right)^n u[-n-1] - \frac12 u[-n-1]$",
         0.25, (3.0**-n - 1) * left / 2),
        (r"< 1$ | $-\frac12\left(\frac13\right)^n u[n] - \frac12 u[-n-1]$",
         0.6, -(3.0**-n * u + left) / 2),
        (r"> 1$ | $-\frac12\left(\frac13\right)^n u[n] + \frac12 u[n]$",
         1.5, (1 - 3.0**-n) * u / 2),
    ],
)  # fmt: skip
def test_one_formula_with_three_rocs(row, radius, x):
    lesson.says(row)
    assert integral(three_rocs, radius) == same(x)


def test_direct_terms_and_long_division():
    residues, _, direct = signal.residuez([1, 2, 1], [1, -1.5, 0.5])
    lesson.quotes("gives $C_0 = @$", *direct)
    lesson.quotes("= @ + @z^{-1} .", *(np.array([1, 2]) - direct * [1, -1.5]))
    lesson.quotes("residues, $@$ and $@$", *sorted(residues.real))
    lesson.quotes("They add up to $@$", sum(residues.real))
    lesson.says(r"$2\delta[n] - 9(\frac12)^n u[n] + 8u[n]$")
    assert integral(improper, 1.5) == same(2 * delta + (8 - 9 * 0.5**n) * u)
    lesson.says(r"$2\delta[n] + 9(\frac12)^n u[-n-1] - 8u[-n-1]$")
    assert integral(improper, 0.4) == same(2 * delta + (9 * 0.5**n - 8) * left)
    lesson.quotes("$x[-1] = 18 - 8 = @$", integral(improper, 0.4, -1))
    lesson.says(r"$x[n] = (-1)^{n+1}a^n/n$ for $n \ge 1$")
    series = [(-1) ** (k + 1) * 0.6**k / k if k > 0 else 0 for k in n]
    assert integral(lambda z: np.log(1 + 0.6 / z), 1) == same(series)


@pytest.mark.parametrize("radius, gate", [(1.2, u), (0.5, -left)])
def test_complex_and_repeated_poles_on_either_side(radius, gate):
    A, p = 0.4 - 1.1j, 0.8 * np.exp(0.9j)
    lesson.says(r"2\lvert A\rvert\,r^n\cos(\theta n + \phi)")
    pair = integral(lambda z: A / (1 - p / z) + np.conj(A) / (1 - np.conj(p) / z), radius)
    assert pair == same(2 * abs(A) * 0.8**n * np.cos(0.9 * n + np.angle(A)) * gate)
    lesson.says(r"$(n + 1)\,p^n u[n]$ | $-(n + 1)\,p^n u[-n-1]$")
    assert integral(lambda z: (1 - 0.8 / z) ** -2, radius) == same((n + 1) * 0.8**n * gate)
    lesson.says(r"$\frac12(n + 1)(n + 2)\,p^n u[n]$ | $-\frac12(n + 1)(n + 2)\,p^n u[-n-1]$")
    triple = (n + 1) * (n + 2) / 2 * 0.8**n * gate
    assert integral(lambda z: (1 - 0.8 / z) ** -3, radius) == same(triple)


def test_the_examples_with_complex_and_repeated_poles():
    lesson.says(r"= 1 - 2r\cos(\theta)\,z^{-1} + r^2z^{-2}")
    assert np.poly(0.8 * np.exp([0.9j, -0.9j])) == approx([1, -1.6 * np.cos(0.9), 0.64])
    residues, poles, _ = signal.residuez([1, 1], [1, -1, 0.5])
    A, p = residues[poles.imag > 0][0], poles[poles.imag > 0][0]
    lesson.says(r"$A = (2 - j)/(1 + j) = \frac12 - j\frac32$")
    assert [A, A, 1 / p, np.angle(p)] == approx([(2 - 1j) / (1 + 1j), 0.5 - 1.5j, 1 - 1j, pi / 4])
    milliseconds = [-1 / log(r) / 8 for r in (0.995, 0.9995)]
    lesson.quotes("@ ms for $r = 0.995$, and @ ms for $r = 0.9995$", *milliseconds)
    single, double, other = signal.residuez([1], np.poly([0.5, 0.5, 1]))[0].real
    lesson.quotes("$A_{1,1} - @ + @ = 1$, and $A_{1,1} = @$", -double, other, single)
    lesson.quotes("Example 6 gets $x[0] = @$, in place of $@$", single + other, 1)


def test_difference_equations():
    a = [1, -0.75, 0.125]
    lesson.says(r"$h[n] = 2(\frac12)^n u[n] - (\frac14)^n u[n]$")
    assert run([1], a, delta[5:]) == approx((2 * 0.5**n - 0.25**n)[5:])
    low, high = (abs(run([1], a, sign ** np.arange(80))[-1]) for sign in (1, -1))
    lesson.quotes(r"\frac18) = @$ at $\omega = 0$", low)
    lesson.quotes(r"\frac18) = @$ at $\omega = \pi$", high)
    lesson.quotes(r"the radius $\sqrt{3} = @$", abs(np.roots([1, -2, 3])[0]))
    lesson.quotes("harmless-looking gain of @.", (1 + 1) / (1 - 2 + 3))
    h = integral(lambda z: (z + 1) / (z**2 - 2 * z + 3), 2)
    assert run([0, 1, 1], [1, -2, 3], delta[5:]) == same(h[5:])


def test_initial_conditions():
    lesson.says(r"y[-2] + y[-1]\,z^{-1} + z^{-2}Y(z)")
    y, q = [7, -3, 2, 5, 1], 0.3  # From n = -2; q is 1/z.
    assert np.polyval(y[::-1], q) == approx(y[0] + y[1] * q + q**2 * np.polyval(y[:1:-1], q))
    k = np.arange(9)
    lesson.says(r"$y[-1]\,c^{n+1}$")
    assert run([1], [1, -0.7], 0 * k, [3]) == approx(3 * 0.7 ** (k + 1))
    lesson.says(r"The term $\frac13(\frac14)^n$ has")
    lesson.says(r"The terms $(\frac12)^n + \frac23$ have")
    assert run([1], [1, -1.5, 0.5], 0.25**k, [4, 10]) == approx(0.25**k / 3 + 0.5**k + 2 / 3)


def test_the_loan():
    months = np.arange(90)
    lesson.says(r"y[n] = 100P + (10100 - 101P)\,1.01^n")
    owed = {P: run([1], [1, -1.01], [-P] * 90, [10000]) for P in (80, 100, 200)}
    for P, y in owed.items():
        assert y == approx(100 * P + (10100 - 101 * P) * 1.01**months)
    at_1, at_101 = sorted(signal.residuez([1], np.poly([1.01, 1]))[0].real)
    lesson.quotes("the residue @ at the pole 1.01, and $@$ at the pole 1", at_101, at_1)
    lesson.quotes("at $n = @$. The first", np.interp(0, -owed[200], months))
    lesson.quotes("**@ payments**", 1 + np.count_nonzero(owed[200] > 0))
    assert owed[100] == approx(10000)


def test_the_usual_mistakes():
    lesson.quotes("gets $x[-1] = 0$, in place of $@$", integral(three_rocs, 0.6, -1))
    first = integral(improper, 2, 0)
    lesson.quotes("Example 4 gets $x[0] = @$, in place of $@$", first - 2, first)
    h1 = [run([1], [1, sign * 0.75, -sign * 0.125], [1, 0])[1] for sign in (1, -1)]
    lesson.quotes("$h[1] = @$, in place of $@$", *h1)
    y0 = [run([1], [1, -1.5, 0.5], [1], past)[0] for past in ([], [4, 10])]
    lesson.quotes("$y[0] = @$, in place of $@$", *y0)


def test_the_quick_checks():
    def sides(z):
        return 1 / (1 - 0.5 / z) + 6 / (1 - 3 / z)

    residues, poles, _ = signal.residuez([1, 1], np.poly([0.5, -0.25]))
    right = {
        "leading": run([8], [4, -1], [1, 0])[1],
        "residue": residues[poles > 0][0],
        "sides": integral(sides, 1, -1),
        "direct": signal.residuez([1, 3], [1, -0.5])[2][0],
        "period": 2 * pi / np.angle(np.roots([1, -0.9, 0.81])).max(),
        "repeated": run([1], [1, -1, 0.25], [1, 0, 0])[2],
        "division": run([1, 1], [1, -2, 3], [1, 0, 0])[2],
        "initial": run([1], [1, -0.5], [0, 0], [8])[1],
    }
    assert {name: lesson.check(name)["answer"] for name in right} == approx(right)
    slips = [wrong["value"] for wrong in lesson.check("sides")["wrong"]]
    assert slips[::2] == same([integral(sides, radius, -1) for radius in (4, 0.3)])
    parts = [run([1], [1, -0.5], [1, 1], past)[1] for past in ([], [8])]
    lesson.quotes("The zero-state part is @, so $y[1] = @$", *parts)
    assert lesson.right_choice("feedback") == r"$\dfrac{1 + 2z^{-1}}{1 - 0.5z^{-1}}$"
    assert integral(lambda z: (1 + 2 / z) / (1 - 0.5 / z), 1, [0, 1, 2]) == same([1, 2.5, 1.25])


def test_a_positive_power_on_top_is_an_advance():
    lesson.says(r"the sequence is $(\frac12)^{n+1}u[n+1]$")
    assert integral(lambda z: z**2 / (z - 0.5), 1) == same(0.5 ** (n + 1) * (n >= -1))


def test_the_second_order_zero_input_response():
    lesson.says(r"\frac{-a_1y[-1] - a_2y[-2] - a_2y[-1]\,z^{-1}}{1 + a_1z^{-1} + a_2z^{-2}}")
    a1, a2, y1, y2 = -0.7, 0.3, 2, -5
    top = [-a1 * y1 - a2 * y2, -a2 * y1]
    y = integral(lambda z: (top[0] + top[1] / z) / (1 + a1 / z + a2 / z**2), 1, range(8))
    assert y == same(run([1], [1, a1, a2], np.zeros(8), [y1, y2]))
