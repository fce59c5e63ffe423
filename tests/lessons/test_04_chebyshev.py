"""Lesson 4's formulas and numbers, against SciPy, SymPy and the definitions."""

from math import acosh, asinh, ceil, cosh, log, log10, pi, sinh, sqrt

import numpy as np
import pytest
import sympy
from pytest import approx
from scipy import optimize, signal
from scipy.special import eval_chebyt

from course import labs, plots
from tests.lessons.lesson import Lesson
from tests.worked import CASES

lesson = Lesson("04_chebyshev")
each_order = pytest.mark.parametrize("N", range(1, 9))


def factor(db):
    return sqrt(10 ** (db / 10) - 1)


def cheby(N, ripple, edge=1):
    return signal.cheby1(N, ripple, edge, analog=True, output="zpk")


def butter(N, ripple, edge=1):
    return signal.butter(N, edge / factor(ripple) ** (1 / N), analog=True, output="zpk")


def gain(zpk, W):
    return abs(signal.freqs_zpk(*zpk, np.atleast_1d(W).astype(float))[1])


def loss(zpk, W):
    return -20 * log10(gain(zpk, W)[0])


def where_loss_is(db, zpk, low):
    return optimize.brentq(lambda W: loss(zpk, W) - db, low, 10 * low)


def delay(zpk, W):
    before, after = (signal.freqs_zpk(*zpk, W + step)[1] for step in (-1e-6, 1e-6))
    return -np.angle(after / before) / 2e-6


def angles(N):
    return (2 * np.arange(1, N + 1) - 1) * pi / (2 * N)


def test_the_opening():
    assert signal.buttord(1600, 2500, 1, 40, analog=True)[0] == 12
    assert signal.cheb1ord(1600, 2500, 1, 40, analog=True)[0] == 6
    assert loss(butter(12, 1, 1600), 800) < 1e-6
    lesson.quotes("has lost only @ dB", loss(butter(6, 1, 1600), 2500))
    lesson.quotes("It loses @ dB, so", loss(cheby(6, 1, 1600), 2500))


@each_order
def test_the_three_forms_of_the_polynomial(N):
    lesson.says(r"C_{N+1}(x) = 2x\,C_N(x) - C_{N-1}(x), \qquad C_0(x) = 1, \quad C_1(x) = x")
    lesson.says(r"\cos\left(N\cos^{-1}x\right), \qquad \lvert x\rvert \le 1")
    lesson.says(r"C_N(x) = \cosh\left(N\cosh^{-1}x\right), \qquad x \ge 1")
    lesson.says("leading term is $2^{N-1}x^N$")
    x = sympy.Symbol("x")
    previous, current = 1, x
    for _ in range(N - 1):
        previous, current = current, sympy.expand(2 * x * current - previous)
    assert float(current.subs(x, -0.3)) == approx(np.cos(N * np.arccos(-0.3)))
    assert float(current.subs(x, 1.7)) == approx(cosh(N * acosh(1.7)))
    assert sympy.LC(current, x) == 2 ** (N - 1)
    assert (current.subs(x, 1), abs(current.subs(x, 0))) == (1, 1 - N % 2)
    assert current.subs(x, -x) == (-1) ** N * current


def test_the_polynomial_examples():
    lesson.quotes(
        "= @x^4 - @x^2 + @$", *np.abs(np.polynomial.chebyshev.cheb2poly([0] * 4 + [1]))[::-2]
    )
    lesson.quotes(r"$\cosh(3 \times @) = @$", acosh(2), eval_chebyt(3, 2))
    lesson.quotes("gives @, @, @, @, and", *eval_chebyt(range(4), 2))


@pytest.mark.parametrize("N", [2, 5])
def test_no_bounded_polynomial_grows_faster(N):
    rows = np.vander(np.cos(np.linspace(0, pi, 20 * N + 1)), N + 1)
    best = optimize.linprog(
        -np.vander([1.3], N + 1)[0],
        np.vstack([rows, -rows]),
        np.ones(2 * len(rows)),
        bounds=(None, None),
    )
    assert -best.fun == approx(eval_chebyt(N, 1.3))


@each_order
def test_the_response(N):
    lesson.says(r"A(\Omega) = 10\log_{10}\left(1 + \varepsilon^2 C_N^2(\Omega/\Omega_c)\right)")
    for W in (0, 1, 3, 7):
        assert loss(cheby(N, 2, 3), W) == approx(
            10 * log10(1 + (factor(2) * eval_chebyt(N, W / 3)) ** 2), abs=1e-9
        )
    lesson.quotes(r"+ @\,(N - 1)", 20 * log10(2))
    assert loss(cheby(N, 1), 1e3) - loss(butter(N, 1), 1e3) == approx(6.02 * (N - 1), abs=0.01)
    lesson.says("counting the one at DC and not counting the edge")
    slope = np.sign(np.diff(gain(cheby(N, 1), np.linspace(0, 1, 2000))))
    assert 1 + np.count_nonzero(np.diff(slope)) == N


def test_the_ripple_numbers():
    ripples = (0.5, 1, 2, 3)
    lesson.quotes(r"| $\varepsilon^2$ | @ | @ | @ | @ |", *(factor(r) ** 2 for r in ripples))
    lesson.quotes(r"| $\varepsilon$ | @ | @ | @ | @ |", *map(factor, ripples))
    lesson.quotes("trough | @ | @ | @ | @ |", *(gain(cheby(2, r), 0)[0] for r in ripples))
    lesson.quotes(r"(1 + @ \times 26^2) = @$ dB", factor(1) ** 2, loss(cheby(3, 1, 100), 200))
    lesson.quotes("of 26, and loses @ dB", loss(butter(3, 1, 100), 200))
    lesson.quotes("goes from @ dB to @ dB", loss(cheby(4, 1), 2), loss(cheby(4, 3), 2))


def test_the_plot_to_be_read():
    W, drawn = plots.chebyshev.unknown_filter().axes[0].lines[0].get_xydata()[:400].T
    assert drawn == approx(gain(cheby(4, 1.5, 300), W))
    lesson.quotes(r"\log_{10}@ = @$ dB", drawn[0], 1.5)


def test_the_order():
    lesson.says(r"N \ge \frac{\cosh^{-1}(\lambda/\varepsilon)}{\cosh^{-1}(\Omega_s/\Omega_p)}")
    for Ws, Ap, As in np.random.default_rng(4).uniform((1.1, 0.1, 15), (5, 3, 80), (30, 3)):
        N = ceil(acosh(factor(As) / factor(Ap)) / acosh(Ws))
        assert loss(cheby(N, Ap), Ws) >= As
        assert N == 1 or loss(cheby(N - 1, Ap), Ws) < As
    lesson.says(r"\cosh^{-1}y = \ln\left(y + \sqrt{y^2 - 1}\right)")
    lesson.says(r"\sinh^{-1}y = \ln\left(y + \sqrt{y^2 + 1}\right)")
    assert (acosh(3), asinh(3)) == approx((log(3 + sqrt(8)), log(3 + sqrt(10))))
    assert acosh(1.001) == approx(sqrt(0.002), rel=1e-3)


def test_the_running_example():
    ratio, H = factor(20) / factor(2), cheby(5, 2, 40)
    assert CASES["chebyshev-40rad"]["expected"]["order"] == 5
    lesson.quotes("formula gives @ for the same", log(ratio) / log(1.3))
    lesson.quotes("this filter loses @ dB at 52", loss(H, 52))
    lesson.quotes("that is at @ rad/s", 52 * 40 / where_loss_is(20, H, 40))
    lesson.quotes(r"$40^5/(@ \times 16) = @ \times 10^6$", factor(2), H[2] / 1e6)
    lesson.quotes(r"$1/(@ \times 2) = @$", factor(1), cheby(2, 1)[2])


@each_order
def test_the_poles_and_the_constant(N):
    lesson.says(r"v = \frac{1}{N}\sinh^{-1}\frac{1}{\varepsilon}")
    lesson.says(
        r"s_k = -a\sin\phi_k + jb\cos\phi_k, \qquad a = \Omega_c\sinh v, \quad b = \Omega_c\cosh v"
    )
    lesson.says(r"K = \frac{\Omega_c^N}{\varepsilon\,2^{N-1}}")
    lesson.says(r"a_0/\sqrt{1 + \varepsilon^2}, & N \text{ even")
    lesson.says(r"\mu = 1/\varepsilon + \sqrt{1 + 1/\varepsilon^2}")
    epsilon, (_, poles, K) = factor(0.7), cheby(N, 0.7, 3)
    v, phi = asinh(1 / epsilon) / N, angles(N)
    a, b = 3 * sinh(v), 3 * cosh(v)
    ours = -a * np.sin(phi) + 1j * b * np.cos(phi)
    assert ours == approx(poles[np.argsort(-poles.imag)])
    assert ours == approx(3j * np.cos(phi - 1j * v))
    root = (1 / epsilon + sqrt(1 + 1 / epsilon**2)) ** (1 / N)
    assert (a, b) == approx((1.5 * (root - 1 / root), 1.5 * (root + 1 / root)))
    assert approx(K) == 3**N / (epsilon * 2 ** (N - 1))
    assert approx(K) == np.poly(poles)[-1].real / (1 if N % 2 else sqrt(1 + epsilon**2))


def test_the_squeezed_circle():
    def ripple(width):
        poles = signal.buttap(5)[1]
        g = gain(([], width * poles.real + 1j * poles.imag, 1), np.linspace(0, 0.78, 4000))
        return 20 * log10(g.max() / g.min())

    lesson.quotes("is @ dB at a width of 0.6, and @ dB at 0.1", ripple(0.6), ripple(0.1))


@each_order
def test_the_half_power_frequency(N):
    lesson.says(r"\Omega_c\cosh\left(\frac{1}{N}\cosh^{-1}\frac{1}{\varepsilon}\right)")
    assert gain(cheby(N, 1, 3), 3 * cosh(acosh(1 / factor(1)) / N)) ** 2 == approx(0.5)
    assert gain(cheby(N, 5, 3), 3 * np.cos(np.arccos(1 / factor(5)) / N)) ** 2 == approx(0.5)


@each_order
def test_type_two(N):
    lesson.says(r"\frac{1}{1 + \lambda^2/C_N^2(\Omega_c/\Omega)}")
    W = np.array([0.5, 2.9, 4.1, 20])
    H = signal.cheby2(N, 30, 3, analog=True, output="zpk")
    assert gain(H, W) ** 2 == approx(1 / (1 + (factor(30) / eval_chebyt(N, 3 / W)) ** 2))


def test_the_group_delay():
    lesson.says(r"\sum_{k=1}^{N} \frac{\sigma_k}{\sigma_k^2 + (\Omega - \Omega_k)^2}")
    W, H = np.linspace(0, 1, 1001), cheby(6, 1)
    bumps = sum(-p.real / (p.real**2 + (W - p.imag) ** 2) for p in H[1])
    assert bumps == approx(delay(H, W), rel=1e-6)
    flat = delay(butter(6, 1), W)
    lesson.quotes(
        "from @ s to @ s, and the Chebyshev delay from @ s to @ s",
        *(flat.min(), flat.max(), bumps.min(), bumps.max()),
    )


def test_the_four_families():
    rules = signal.buttord, signal.cheb1ord, signal.ellipord
    wide, narrow = ([rule(1, Ws, 1, 40, analog=True)[0] for rule in rules] for Ws in (1.5, 1.2))
    lesson.quotes("are @ for Butterworth, @ for both Chebyshev types, and @ for", *wide)
    lesson.quotes("they become @, @ and @:", *narrow)
    N, edge = signal.cheb2ord(1, 1.5, 1, 40, analog=True)
    filters = [
        butter(14, 1),
        cheby(7, 1),
        signal.cheby2(N, 40, edge, analog=True, output="zpk"),
        signal.ellip(5, 1, 40, 1, analog=True, output="zpk"),
    ]
    delays = np.array([delay(H, np.linspace(0, 1, 1001)) for H in filters])
    lesson.quotes("at most @ s, where type I reaches @ s", delays[2].max(), delays[1].max())
    assert (N, delays.max(axis=1).argmin(), delays[:, 0].argmax()) == (7, 2, 0)
    assert "N = 14" in labs.chebyshev_families().readouts[0]


def test_the_melody():
    assert signal.buttord(1600, 2500, 1, 40, fs=8000)[0] == 8
    assert signal.cheb1ord(1600, 2500, 1, 40, fs=8000)[0] == 5
    edge = np.tan(pi * 2500 / 8000) / np.tan(pi * 1600 / 8000)
    lesson.quotes(
        "Butterworth loses @ dB and the Chebyshev @ dB",
        loss(butter(5, 1), edge),
        loss(cheby(5, 1), edge),
    )


def test_the_usual_mistakes():
    lesson.quotes("comes out as @, so", asinh(factor(20) / factor(2)) / asinh(1.3))
    lesson.quotes("ripples by @ dB", 10 * log10(1 + factor(2) ** 4))
    v = asinh(1 / factor(2)) / 5
    swapped = -cosh(v) * np.sin(angles(5)) + 1j * sinh(v) * np.cos(angles(5))
    lesson.quotes("loses @ dB at its passband edge", loss(([], swapped, np.prod(-swapped).real), 1))
    lesson.quotes("rise to @ |", 1 / gain(cheby(2, 1), 0)[0])
    lesson.quotes("only at @ rad/s", where_loss_is(10 * log10(2), cheby(3, 1, 100), 100))


def test_the_table_example():
    (K,), (_, a1, a0) = signal.cheby1(2, 0.5, 1, analog=True)
    lesson.quotes(r"gives $s^2 + @\,s + @$", a1, a0)
    lesson.quotes(r"$K = @ \times @ = @$. With", a0, K / a0, K)
    (K,), (_, a1, a0) = signal.cheby1(2, 0.5, 10, analog=True)
    lesson.quotes(r"\frac{@}{s^2 + @\,s + @}", K, a1, a0)


def test_the_quick_checks_on_the_response():
    assert lesson.check("recursion")["answer"] == approx(eval_chebyt(4, 1.5))
    assert lesson.wrong_values("recursion")[:3] == approx([*eval_chebyt([3, 5], 1.5), 1.5**4])
    db = -20 * log10(0.8)
    assert lesson.check("ripple")["answer"] == approx(factor(db))
    assert lesson.wrong_values("ripple") == approx(
        [factor(db) ** 2, factor(db / 2), 0.2, db], rel=1e-3
    )
    ratio = factor(30) / factor(1)
    assert lesson.check("order")["answer"] == signal.cheb1ord(100, 200, 1, 30, analog=True)[0]
    lesson.quotes(
        r"= @$, so $N \ge @/@ = @$", ratio, acosh(ratio), acosh(2), acosh(ratio) / acosh(2)
    )
    assert lesson.wrong_values("order")[::3] == [
        ceil(log(ratio) / log(2)),
        ceil(acosh(ratio) / log(2)),
    ]
    assert ceil(acosh(factor(15) / factor(0.5)) / acosh(2)) == 3
    assert lesson.right_choice("family") == "Chebyshev II"


def test_the_quick_checks_on_the_filter():
    pair, real = sorted(cheby(3, 1)[1], key=lambda p: -p.imag)[:2]
    assert lesson.right_choice("ellipse") == (
        rf"${real.real:.3f}$ and ${pair.real:.3f} \pm j{pair.imag:.3f}$"
    )
    lesson.quotes(r"$\sinh v = @$ and $\cosh v = @$", -real.real, pair.imag / np.cos(pi / 6))
    (K,), den = signal.cheby1(4, 2, 1, analog=True)
    lesson.quotes("$s^4 + @s^3 + @s^2 + @s + @$", *den[1:])
    assert lesson.check("dc")["answer"] == approx(K, rel=1e-3)
    assert lesson.wrong_values("dc")[:3] == approx(
        den[-1] * 10 ** np.array([0, -0.2, 0.1]), rel=1e-3
    )
    level = 1 / factor(1)
    half = where_loss_is(10 * log10(2), cheby(2, 1, 1000), 1000)
    assert lesson.check("half_power")["answer"] == round(half)
    lesson.quotes(r"= @$, so the frequency is $1000\cosh(@/2)", level, acosh(level))
    slips = [1, cosh(acosh(level**2) / 2), cosh(asinh(level) / 2), sqrt(level)]
    assert lesson.wrong_values("half_power") == [round(1000 * slip) for slip in slips]
