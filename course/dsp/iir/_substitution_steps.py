"""The steps of the bilinear transform and the two difference methods."""

from math import tan

import numpy as np

from course.dsp.filters import AnalogFilter, DigitalFilter, _write
from course.dsp.iir._bands import substituted
from course.dsp.steps import Step
from course.dsp.steps._latex import fraction, number, polynomial_s, polynomial_z, power, signed_sum

_TRAPEZOID = r"\frac{1 - z^{-1}}{1 + z^{-1}}"
# For each method: what it does, the constant's numerator, what follows it, and its denominator.
_RULES = {
    "bilinear": (
        "Apply the bilinear map, which sends the whole imaginary axis once round the unit circle.",
        2,
        _TRAPEZOID,
        [1, 1],
    ),
    "backward_difference": (
        "Replace each derivative by the backward difference $(y[n] - y[n-1])/T$.",
        1,
        r"(1 - z^{-1})",
        [1, 0],
    ),
    "forward_difference": (
        "Replace each derivative by the forward difference $(y[n+1] - y[n])/T$.",
        1,
        r"\frac{1 - z^{-1}}{z^{-1}}",
        [0, 1],
    ),
}

# What each method makes of s + q and of s^2 + q_1 s + q_0, when its constant is c.
_IMAGES = {
    "bilinear": (
        r"\frac{(c + q) - (c - q)\,z^{-1}}{1 + z^{-1}}",
        r"\frac{(c^2 + q_1 c + q_0) - 2(c^2 - q_0)\,z^{-1} + (c^2 - q_1 c + q_0)\,z^{-2}}"
        r"{(1 + z^{-1})^2}",
    ),
    "backward_difference": (
        r"(c + q) - c\,z^{-1}",
        r"(c^2 + q_1 c + q_0) - (2c^2 + q_1 c)\,z^{-1} + c^2 z^{-2}",
    ),
    "forward_difference": (
        r"\frac{c - (c - q)\,z^{-1}}{z^{-1}}",
        r"\frac{c^2 - (2c^2 - q_1 c)\,z^{-1} + (c^2 - q_1 c + q_0)\,z^{-2}}{z^{-2}}",
    ),
}


def prewarp_step(W: float, T: float) -> Step:
    """Return the bilinear map whose constant keeps `W` rad/s in place."""
    c = W / tan(W * T / 2)
    return Step(
        rf"Apply the bilinear map. In place of $2/T$, take the constant $c$ that sends $\Omega_0 = "
        rf"{number(W)}$ rad/s exactly to $\omega = \Omega_0 T$.",
        rf"s = c\,{_TRAPEZOID}, \qquad c = \frac{{\Omega_0}}{{\tan(\Omega_0 T/2)}}",
        rf"c = \frac{{{number(W)}}}{{\tan({number(W * T / 2)})}} = {number(c)}",
        {"constant": c},
    )


def substitution_steps(Ha: AnalogFilter, T: float, method: str, H: DigitalFilter) -> list[Step]:
    """Return the substitution, its effect on each factor, and H(z)."""
    sentence, above, shape, bottom = _RULES[method]
    c = above / T
    rule = Step(
        sentence,
        rf"s = \frac{{{above}}}{{T}}\,{shape}",
        f"s = {signed_sum([(c, shape)])}",
        {"constant": c},
    )
    if not Ha.order:
        return [rule, result_step("A constant gain is unchanged.", H)]
    top_parts, bottom_parts = (_factors(points) for points in (Ha.zeros, Ha.poles))
    rows = [_row(polynomial, c, bottom) for polynomial, _ in top_parts + bottom_parts]
    degrees = sorted({len(polynomial) - 1 for polynomial, _ in top_parts + bottom_parts})
    general = [
        rf"{('s + q', 's^2 + q_1 s + q_0')[m - 1]} &\to {_IMAGES[method][m - 1]}" for m in degrees
    ]
    each = Step(
        "Substitute in each factor of $H_a(s)$, and collect the powers of $z^{-1}$. "
        f"The map's constant is $c = {number(c)}$.",
        _write.stacked(general),
        _write.stacked(rows),
    )
    excess = len(Ha.poles) - len(Ha.zeros)
    top, below = (
        [power(f"({polynomial_z(_image(p, c, bottom))})", m) for p, m in parts]
        + _cleared(bottom, n)
        for parts, n in ((top_parts, excess), (bottom_parts, -excess))
    )
    together = Step(
        f"Put the factors back into $H_a(s)${', and clear the small fractions' * bottom[1]}.",
        worked=_write.product("H(z)", Ha.gain, top, below),
    )
    stability = ""
    if Ha.is_stable and not H.is_stable:
        stability = (
            f" A pole has landed at radius ${number(np.abs(H.poles).max())}$, so the digital "
            "filter is **unstable** although the analog one is stable."
        )
    normalise = f"Divide through so that the denominator begins with 1.{stability}"
    return [rule, each, together, result_step(normalise, H)]


def _factors(points: np.ndarray) -> list[tuple[np.ndarray, int]]:
    """Return (polynomial, power) for each real factor; up to a quadratic is left whole."""
    if len(points) == 2 and points.all():
        return [(np.poly(points), 1)]
    return [(np.array(_write.real_factor(r, pair)), m) for r, m, pair in _write.distinct(points)]


def _image(polynomial: np.ndarray, c: float, bottom: list[int]) -> np.ndarray:
    """Return a polynomial in s as one in z^-1, with sums that only rounding keeps from 0 as 0."""
    image = substituted(polynomial, [c, -c], bottom)
    size = substituted(np.abs(polynomial), [c, c], bottom)
    return np.where(np.abs(image) > 1e-14 * size, image, 0)


def _cleared(bottom: list[int], m: int) -> list[str]:
    """Return the substitution's denominator to the power m, if that is a factor worth writing."""
    if m <= 0 or not bottom[1]:
        return []
    return [power("(1 + z^{-1})", m) if bottom[0] else power("z", -m)]


def _row(polynomial: np.ndarray, c: float, bottom: list[int]) -> str:
    above = polynomial_z(_image(polynomial, c, bottom))
    below = _cleared(bottom, len(polynomial) - 1)
    image = fraction(above, _write.bare(below)[0]) if below else above
    return rf"{polynomial_s(polynomial)} &\to {image}"


def result_step(sentence: str, H: DigitalFilter, factored: bool | None = None) -> Step:
    """Return the step that arrives at H(z)."""
    values = {"zeros": H.zeros, "poles": H.poles, "gain": H.gain}
    return Step(sentence, worked=H.latex(factored=factored), values=values)


def recursion_step(H: DigitalFilter) -> Step:
    """Return the difference equation, with a warning if its printed digits are too few to run."""
    nearest = np.abs(np.exp(1j * np.angle(H.poles))[:, None] - H.poles).prod(axis=1)
    fragile = H.is_stable and 1e-5 * np.abs(H.a).sum() > 0.05 * nearest.min(initial=1)
    caution = (
        " The poles crowd so near the unit circle that five figures are too few for this "
        "recursion: run the filter as second-order sections (`.sos`)."
    )
    return _write.recursion_step(H.b, H.a, caution * bool(fragile))
