"""Lesson 1's formulas and numbers, against the defining sum and SciPy."""

from math import cos, pi, sin

import numpy as np
import pytest
from pytest import approx
from scipy import signal

from tests.lessons.lesson import Lesson
from tests.worked import CASES

lesson = Lesson("01_z_transform_roc")
n = np.arange(-250, 251)
u, left = 1.0 * (n >= 0), 1.0 * (n < 0)
a, r, w = -0.7, 0.9, 0.6
OUTSIDE, INSIDE = 1.1 + 0.9j, 0.2 - 0.4j


def total(x, z):
    """Return the defining sum."""
    return np.sum(x * complex(z) ** -n)


def converges(x, radius):
    return np.abs(x * float(radius) ** -n)[[0, 1, -2, -1]].max() < 1e-4


def shifted(x, k):
    return np.interp(n - k, n, x, left=0, right=0)


def bottom(z, r):
    return 1 - 2 * r * cos(w) / z + r**2 / z**2


UNDAMPED = r"{1 - 2\cos(\omega_0)\,z^{-1} + z^{-2}}$ | $\lvert z\rvert > 1$"
DAMPED = r"{1 - 2r\cos(\omega_0)\,z^{-1} + r^2z^{-2}}$ | $\lvert z\rvert > r$"
PAIRS = [
    (r"$u[n]$ | $\dfrac{1}{1 - z^{-1}}$ | $\lvert z\rvert > 1$", u, 1, lambda z: 1 / (1 - 1 / z)),
    (r"$-u[-n-1]$ | $\dfrac{1}{1 - z^{-1}}$ | $\lvert z\rvert < 1$",
     -left, 1, lambda z: 1 / (1 - 1 / z)),
    (r"$a^n u[n]$ | $\dfrac{1}{1 - az^{-1}}$ | $\lvert z\rvert > \lvert a\rvert$",
     a**n * u, -a, lambda z: 1 / (1 - a / z)),
    (r"$-a^n u[-n-1]$ | $\dfrac{1}{1 - az^{-1}}$ | $\lvert z\rvert < \lvert a\rvert$",
     -(a**n) * left, -a, lambda z: 1 / (1 - a / z)),
    (r"$n\,a^n u[n]$ | $\dfrac{az^{-1}}{(1 - az^{-1})^2}$ | $\lvert z\rvert > \lvert a\rvert$",
     n * a**n * u, -a, lambda z: a / z / (1 - a / z) ** 2),
    (r"$-n\,a^n u[-n-1]$ | $\dfrac{az^{-1}}{(1 - az^{-1})^2}$ | $\lvert z\rvert < \lvert a\rvert$",
     -n * a**n * left, -a, lambda z: a / z / (1 - a / z) ** 2),
    (r"$\cos(\omega_0 n)\,u[n]$ | $\dfrac{1 - \cos(\omega_0)\,z^{-1}}" + UNDAMPED,
     np.cos(w * n) * u, 1, lambda z: (1 - cos(w) / z) / bottom(z, 1)),
    (r"$\sin(\omega_0 n)\,u[n]$ | $\dfrac{\sin(\omega_0)\,z^{-1}}" + UNDAMPED,
     np.sin(w * n) * u, 1, lambda z: sin(w) / z / bottom(z, 1)),
    (r"$r^n\cos(\omega_0 n)\,u[n]$ | $\dfrac{1 - r\cos(\omega_0)\,z^{-1}}" + DAMPED,
     r**n * np.cos(w * n) * u, r, lambda z: (1 - r * cos(w) / z) / bottom(z, r)),
    (r"$r^n\sin(\omega_0 n)\,u[n]$ | $\dfrac{r\sin(\omega_0)\,z^{-1}}" + DAMPED,
     r**n * np.sin(w * n) * u, r, lambda z: r * sin(w) / z / bottom(z, r)),
]  # fmt: skip


@pytest.mark.parametrize("row, x, edge, X", PAIRS, ids=range(len(PAIRS)))
def test_the_table_of_pairs(row, x, edge, X):
    lesson.says(row)
    outside = ">" in row
    z = OUTSIDE if outside else INSIDE
    assert total(x, z) == approx(X(z))
    assert [converges(x, 1.1 * edge), converges(x, 0.9 * edge)] == [outside, not outside]


def test_the_table_of_properties():
    x, h, z = 0.5**n * u + 2.0**n * left * 3, np.cos(n) * (abs(n - 1) < 4), 0.9 + 0.6j
    slope = (total(x, z + 1e-6) - total(x, z - 1e-6)) / 2e-6
    rows = {
        r"$x[n-k]$ | $z^{-k}X(z)$": (shifted(x, 3), z**-3 * total(x, z)),
        r"$a^n x[n]$ | $X(z/a)$": (a**n * x, total(x, z / a)),
        r"$n\,x[n]$ | $-z\,dX/dz$": (n * x, -z * slope),
        r"$x[-n]$ | $X(1/z)$": (x[::-1], total(x, 1 / z)),
        r"$h[n] * x[n]$ | $H(z)\,X(z)$": (np.convolve(h, x, "same"), total(h, z) * total(x, z)),
    }
    for row, (sequence, transform) in rows.items():
        lesson.says(row)
        assert total(sequence, z) == approx(transform)


def test_how_scaling_and_reversal_move_the_ring():
    x, radii = 0.5**n * u + 1.5**n * left, np.array([0.45, 0.55, 1.4, 1.6])
    lesson.says(r"$\lvert a\rvert r_1 < \lvert z\rvert < \lvert a\rvert r_2$")
    lesson.says(r"$1/r_2 < \lvert z\rvert < 1/r_1$")
    for sequence, moved in ((x, radii), (a**n * x, abs(a) * radii), (x[::-1], 1 / radii)):
        assert [converges(sequence, radius) for radius in moved] == [False, True, True, False]


def test_the_geometric_series():
    lesson.says(r"S_M = \frac{1 - q^{M+1}}{1 - q}")
    lesson.says(r"misses the formula's value by $q^{M+1}/(1 - q)$")
    q = 0.8 / OUTSIDE
    assert 1 / (1 - q) - sum(q**k for k in range(6)) == approx(q**6 / (1 - q))
    lesson.quotes(r"sizes $1, @, @, \dots$", 1.1, 1.1**2)
    lesson.quotes("calmly gives $@$", 1 / (1 - 0.5 / 0.4))


def test_the_examples_in_passing():
    lesson.says(r"$2^n u[-n]$ is $0.5^n u[n]$ reversed, so its transform is $1/(1 - 0.5z)$")
    assert total(2.0**n * (n <= 0), OUTSIDE) == approx(1 / (1 - 0.5 * OUTSIDE))
    lesson.quotes("$1 + @z^{-1} + @z^{-2} + @z^{-3}$", *np.convolve([1, 2, 3], [1, 1])[1:])
    z = OUTSIDE
    lesson.says(r"\frac{z^{-2}}{1 - 0.5z^{-1}} = \frac{1}{z(z - 0.5)}")
    assert total(shifted(0.5**n * u, 2), z) == approx(1 / (z * (z - 0.5)))
    lesson.says("$z^2/(z - 0.5)$ has a pole at infinity")
    assert total(0.5 ** (n + 1) * (n >= -1), z) == approx(z**2 / (z - 0.5))
    lesson.says("$(1 - z^{-4})/(1 - z^{-1})$")
    assert total(u - (n >= 4), INSIDE) == approx((1 - INSIDE**-4) / (1 - 1 / INSIDE))
    lesson.says("The zero at $3/2$")
    assert total((7 * 3.0**-n - 6 * 0.5**n) * u, 1.5) == approx(0, abs=1e-12)
    lesson.says("$2^n u[-n-1]$ gives $-1/(1 - 2z^{-1})$")
    assert total(2.0**n * left, z) == approx(-1 / (1 - 2 / z))


def test_the_empty_roc():
    x = 2.0**n * u - 0.5**n * left
    assert not any(converges(x, radius) for radius in np.geomspace(0.3, 3, 41))


def test_the_examples_with_shifts():
    ramp = (n - 2) * 0.8 ** (n - 2) * np.cos(0.7 * (n - 2))
    lesson.quotes(r"\cos(-0.7) = @$. So add $@z^{-1}$", *[ramp[n == 1][0]] * 2)
    assert total(ramp * (n >= 1), 1.5) == approx(CASES["step-shifted-apart"]["expected"]["X"])
    lesson.says(r"1.25\,(m + 2)\,0.8^m\cos(0.7m - 0.35)\,u[m]")
    lesson.says(r"\cos(0.35)\cos(0.7m) + \sin(0.35)\sin(0.7m)")
    wave = cos(0.35) * np.cos(0.7 * n) + sin(0.35) * np.sin(0.7 * n)
    X = total(1.25 * (n + 2) * 0.8**n * wave * u, 1.5) / 1.5**2
    assert approx(CASES["every-shift-differs"]["expected"]["X"]) == X


def test_the_notch_removes_the_whistle_and_keeps_the_notes():
    lesson.quotes(r"which is $\omega = @\pi$", 2 * 2000 / 8000)
    lesson.says("from_zpk(zeros=[1j, -1j], poles=[0.95j, -0.95j], gain=0.95)")
    _, H = signal.freqz_zpk([1j, -1j], [0.95j, -0.95j], 0.95, [2000, 200, 1500], fs=8000)
    assert abs(H) == approx([0, 1, 1], abs=0.01)


def test_the_two_filters():
    lesson.says(r"1.8\,y[n-1] - 0.9\,y[n-2] + x[n]")
    lesson.says(r"0.6\,y[n-1] + 0.5\,y[n-2] + x[n]")
    A, B = [1], [1]
    for h, (c1, c2) in ((A, (1.8, -0.9)), (B, (0.6, 0.5))):
        h.append(c1)
        for _ in range(249):
            h.append(c1 * h[-1] + c2 * h[-2])
    lesson.says(r"\frac{z^2}{z^2 - 1.8z + 0.9}, \qquad H_B(z) = \frac{z^2}{z^2 - 0.6z - 0.5}")
    assert np.polyval(A[::-1], 1 / 2) == approx(4 / (4 - 3.6 + 0.9))
    assert np.polyval(B[::-1], 1 / 2) == approx(4 / (4 - 1.2 - 0.5))
    p = max(np.roots([1, -1.8, 0.9]), key=np.imag)
    lesson.quotes(r"$@ \pm j@$, have the radius @,", p.real, p.imag, abs(p))
    angle = np.angle(p)
    lesson.quotes(r"is @ rad, so it rings once every $2\pi/@ = @$", angle, angle, 2 * pi / angle)
    growth = B[-1] / B[-2]
    lesson.quotes("B has a pole at @, so", growth)
    lesson.quotes("grows by @% at every sample", 100 * (growth - 1))


def test_the_quick_checks_with_numbers():
    x = 4.0 * (n == -1) + (n == 0) + 8 * (n == 2)
    assert lesson.answers("finite")[:3] == approx([total(x, z) for z in (2, 0.5, 1)])
    assert total(0.5**n * (n >= 2), 2) == approx(lesson.answers("shift")[0] * 2**-2 / (1 - 0.5 / 2))
    assert lesson.answers("gain")[0] == approx(signal.lfilter([1, 1], [1, -0.8], np.ones(200))[-1])


def test_the_quick_checks_with_choices():
    assert lesson.right_choice("left") == r"$\dfrac{-1}{1 - 3z^{-1}}$, for $\lvert z\rvert < 3$"
    assert total(3.0**n * left, 1) == approx(-1 / (1 - 3)) == 0.5
    assert lesson.right_choice("ring") == r"$2/3 < \lvert z\rvert < 5$"
    x = (0.25**n + (-2 / 3) ** n) * u + 5.0**n * left
    assert [converges(x, radius) for radius in (0.6, 0.75, 4.5, 5.5)] == [False, True, True, False]
    assert lesson.right_choice("origin") == r"Poles at $\pm 0.5$; zeros at $-2$ and $0$"
    zeros, poles, _ = signal.tf2zpk([1, 2, 0], [1, 0, -0.25])
    assert [*sorted(zeros), *sorted(poles)] == approx([-2, 0, -0.5, 0.5])
    assert lesson.right_choice("stable") == "Stable, but not causal"
    h = 0.4**n * u - (-3.0) ** n * left
    assert [converges(h, radius) for radius in (0.35, 1, 3.5)] == [False, True, False]


def test_a_left_sided_sequence_that_includes_zero():
    lesson.says(r"$a^n u[-n]$ starts at $m = 0$, and comes to $1/(1 - z/a)$")
    a, z = -1.5, 0.6 + 0.7j
    assert sum(a**k * z**-k for k in range(-200, 1)) == approx(1 / (1 - z / a))
