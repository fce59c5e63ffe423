"""From an order and a cutoff to the poles and H(s), step by step."""

from math import asinh, hypot
from typing import NamedTuple

import numpy as np

from course.dsp.filters import AnalogFilter, _write
from course.dsp.iir._families import Family, ellipse_axes, ellipse_poles
from course.dsp.steps import Step, Steps
from course.dsp.steps._latex import aligned, factor, number

_MOST_ROWS = 8
_ANGLE = r"\phi_k = \frac{(2k - 1)\pi}{2N}, \quad k = 1, \dots, N"


class Lowpass(NamedTuple):
    """Everything that fixes an analog low-pass filter."""

    family: Family
    N: int
    cutoff: float
    epsilon: float
    lambda_: float


def lowpass_solution(
    given: Lowpass, ripple_db: float | None, attenuation_db: float | None, H: AnalogFilter
) -> Steps:
    """Return the whole solution for a filter that is given by its order, cutoff and losses."""
    steps = []
    if ripple_db is not None:
        steps.append(loss_step("epsilon", ripple_db, given.epsilon))
    if attenuation_db is not None:
        steps.append(loss_step("lambda", attenuation_db, given.lambda_))
    title = (
        f"The {given.family.title} low-pass filter of order $N = {given.N}$, with "
        rf"$\Omega_c = {number(given.cutoff)}$ rad/s as {given.family.cutoff_meaning}."
    )
    return Steps([*steps, *lowpass_steps(given, H, "H_a(s)")], title)


def loss_step(name: str, db: float, value: float) -> Step:
    """Return the step from one loss in dB to "epsilon" or "lambda"."""
    symbol, loss, word = (
        (r"\varepsilon", "A_p", "ripple")
        if name == "epsilon"
        else (r"\lambda", "A_s", "attenuation")
    )
    return Step(
        f"Turn the {word} in dB into ${symbol}$.",
        rf"{symbol} = \sqrt{{10^{{{loss}/10}} - 1}}",
        rf"{symbol} = \sqrt{{10^{{{number(db)}/10}} - 1}} = {number(value)}",
        {name: value},
    )


def lowpass_steps(given: Lowpass, H: AnalogFilter, name: str) -> list[Step]:
    """Return the steps that place the poles and build the transfer function called `name`."""
    place = {
        "butterworth": _circle,
        "chebyshev1": _ellipse,
        "chebyshev2": _inverse_ellipse,
        "elliptic": _elliptic,
    }[given.family.name]
    pairs = [_pair_step(H.poles)] if given.N > 1 else []
    return [*place(given, H), *pairs, _transfer_step(given, H, name)]


def _pole_rows(poles: np.ndarray, minor: float, major: float, symbol: str = "s") -> str:
    N = len(poles)
    a, b = (number(x) if number(x) != "1" else "" for x in (minor, major))
    rows = []
    for k, pole in enumerate(poles[: (N + 1) // 2], 1):
        if 2 * k - 1 == N:
            rows.append(rf"{symbol}_{{{k}}} &= -{a}\sin 90^\circ = {number(pole)}")
            continue
        phi = rf"{number(180 * (2 * k - 1) / (2 * N))}^\circ"
        rows.append(
            rf"{symbol}_{{{k}}}, {symbol}_{{{N + 1 - k}}} &= -{a}\sin {phi} \pm j{b}\cos {phi} = "
            + _write.root_text(pole, True)
        )
    return _write.stacked(_shortened(rows))


def _shortened(rows: list[str]) -> list[str]:
    return rows if len(rows) <= _MOST_ROWS else [*rows[:4], r"&\ \ \vdots", *rows[-2:]]


def _circle(given: Lowpass, H: AnalogFilter) -> list[Step]:
    return [
        Step(
            rf"Place the poles. Those of $H(s)H(-s)$ lie ${number(180 / given.N)}^\circ$ apart on "
            r"a circle of radius $\Omega_c$. Keep the $N$ in the left half-plane, so that the "
            "filter is stable.",
            rf"s_k = \Omega_c(-\sin\phi_k + j\cos\phi_k), \qquad {_ANGLE}",
            _pole_rows(H.poles, given.cutoff, given.cutoff),
            {"lowpass_poles": H.poles},
        )
    ]


def _axes_step(given: Lowpass, inverse: bool) -> tuple[Step, float, float]:
    epsilon, size = (1 / given.lambda_, 1.0) if inverse else (given.epsilon, given.cutoff)
    v = asinh(1 / epsilon) / given.N
    minor, major = (size * axis for axis in ellipse_axes(given.N, epsilon))
    symbol, value, scale, times = (
        (r"\lambda", number(given.lambda_), "", "")
        if inverse
        else (
            r"(1/\varepsilon)",
            f"(1/{number(epsilon)})",
            r"\Omega_c",
            number(size),
        )
    )
    times = "" if times == "1" else times
    whose = "The reciprocals of the poles" if inverse else "The poles"
    step = Step(
        f"{whose} lie on an ellipse. Find its semi-axes: $a$ along the real axis, and the longer "
        "$b$ along the imaginary axis.",
        rf"v = \frac{{1}}{{N}}\sinh^{{-1}}{symbol}, \qquad a = {scale}\sinh v, \qquad "
        rf"b = {scale}\cosh v",
        aligned(
            [
                rf"v &= \frac{{1}}{{{given.N}}}\sinh^{{-1}}{value} = {number(v)}",
                rf"a &= {times}\sinh {number(v)} = {number(minor)}",
                rf"b &= {times}\cosh {number(v)} = {number(major)}",
            ]
        ),
        {"minor_axis": minor, "major_axis": major},
    )
    return step, minor, major


def _ellipse(given: Lowpass, H: AnalogFilter) -> list[Step]:
    axes, minor, major = _axes_step(given, inverse=False)
    poles = Step(
        "Place the poles on the left half of the ellipse, at the Butterworth angles.",
        rf"s_k = -a\sin\phi_k + jb\cos\phi_k, \qquad {_ANGLE}",
        _pole_rows(H.poles, minor, major),
        {"lowpass_poles": H.poles},
    )
    return [axes, poles]


def _inverse_ellipse(given: Lowpass, H: AnalogFilter) -> list[Step]:
    axes, minor, major = _axes_step(given, inverse=True)
    points = Step(
        "Place points on the left half of the ellipse, as for type I.",
        rf"q_k = -a\sin\phi_k + jb\cos\phi_k, \qquad {_ANGLE}",
        _pole_rows(ellipse_poles(given.N, minor, major), minor, major, "q"),
    )
    roots = Step(
        r"Invert them to get the poles. The zeros are on the imaginary axis, where $C_N(\Omega_c/"
        r"\Omega) = 0$; at odd order, one is at infinity.",
        r"s_k = \frac{\Omega_c}{q_k}, \qquad z_k = \frac{j\Omega_c}{\cos\phi_k}",
        _write.zeros_and_poles(H._factors),
        {"lowpass_zeros": H.zeros, "lowpass_poles": H.poles},
    )
    return [axes, points, roots]


def _elliptic(given: Lowpass, H: AnalogFilter) -> list[Step]:
    return [
        Step(
            "The elliptic rational function $R_N$ ripples equally in both bands. The zeros "
            "and poles are values of Jacobi's elliptic functions, which are found by computer.",
            r"|H(j\Omega)|^2 = \frac{1}{1 + \varepsilon^2 R_N^2(\Omega/\Omega_c)}",
            _write.zeros_and_poles(H._factors),
            {"lowpass_zeros": H.zeros, "lowpass_poles": H.poles},
        )
    ]


def _pair_step(poles: np.ndarray) -> Step:
    rows = [
        rf"{_write.root_text(pole, pair)} &:\quad "
        + " ".join(_write.terms_s(np.array(_write.real_factor(pole, pair))))
        for pole, _, pair in sorted(_write.distinct(poles), key=lambda root: -abs(root[0].imag))
    ]
    return Step(
        "Multiply each pole's factor by its conjugate's, to get real coefficients.",
        r"(s - s_k)(s - s_k^*) = s^2 - 2\,\mathrm{Re}(s_k)\,s + |s_k|^2",
        _write.stacked(_shortened(rows)),
    )


def _transfer_step(given: Lowpass, H: AnalogFilter, name: str) -> Step:
    dips = given.N % 2 == 0 and given.family.name in ("chebyshev1", "elliptic")
    at_dc = (
        r"At even order the response starts at the bottom of a ripple, so choose $K$ to make "
        rf"$H(0) = 1/\sqrt{{1 + \varepsilon^2}} = {number(1 / hypot(1, given.epsilon))}$."
        if dips
        else "Choose $K$ to make $H(0) = 1$."
    )
    top = r"K\,\prod_k (s - z_k)" if len(H.zeros) else "K"
    formula = rf"{name} = \frac{{{top}}}{{\prod_k (s - s_k)}}"
    rows = []
    if given.family.name == "butterworth":
        formula += r", \qquad K = \Omega_c^N"
        rows = [rf"K &= {factor(given.cutoff)}^{{{given.N}}} = {number(H.gain)}"]
    elif not len(H.zeros) and given.N <= 8:
        formula += r", \qquad K = H(0)\prod_k (-s_k)"
        parts = [_write.real_factor(p, pair)[-1] for p, _, pair in _write.distinct(H.poles)]
        product = r" \cdot ".join(map(number, [abs(H.response(0)), *parts]))
        rows = [f"K &= {product} = {number(H.gain)}"]
    forms = [H.latex(name, factored=True)]
    if 2 < given.N <= 10:
        forms.append(H.latex(name, factored=False))
    return Step(
        f"Put the factors together. {at_dc}",
        formula,
        _write.stacked(rows + [row for form in forms for row in _write.rows_of(form)]),
        {"lowpass_gain": H.gain},
    )
