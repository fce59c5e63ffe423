"""From H(s) to H(z), by any of four methods."""

from functools import partial
from math import pi, tan

from course._errors import CourseError
from course.dsp.filters import AnalogFilter, DigitalFilter, _input
from course.dsp.iir._bands import read_analog
from course.dsp.iir._maps import read_method, read_period, substitute
from course.dsp.iir._sampling import sample
from course.dsp.iir._sampling_steps import sampling_steps
from course.dsp.iir._substitution_steps import prewarp_step, recursion_step, substitution_steps
from course.dsp.steps import Steps
from course.dsp.steps._latex import number

METHOD_NAMES = {
    "bilinear": "the bilinear transform",
    "impulse_invariance": "impulse invariance",
    "backward_difference": "the backward difference",
    "forward_difference": "the forward difference",
}


def discretize(
    Ha: AnalogFilter,
    T: float = 1.0,
    method: str = "bilinear",
    scale_by_T: bool = False,
    prewarp: float | None = None,
) -> DigitalFilter:
    """Return a digital version of an analog filter, with `.steps`.

    Parameters
    ----------
    T : the sampling period in seconds.
    method : "bilinear", "impulse_invariance", "backward_difference" or "forward_difference".
    scale_by_T : for impulse invariance, take h[n] = T h_a(nT) rather than h_a(nT).
        The other methods keep the gain as it is, and ignore this.
    prewarp : for the bilinear map, a frequency in rad/s that is to stay in place: the digital
        response at `prewarp * T` rad/sample is then exactly the analog one at `prewarp`.

    Examples
    --------
    >>> print(discretize(AnalogFilter([2], [1, 3, 2]), T=1, method="impulse_invariance"))
    H(z) = (0.46509 z^-1)/(1 - 0.50321 z^-1 + 0.049787 z^-2)
    """
    Ha, T, method = read_analog(Ha), read_period(T), read_method(method)
    prewarp = None if prewarp is None or prewarp is False else _read_prewarp(prewarp, T, method)
    if method != "impulse_invariance":
        factors = substitute(Ha._factors, method, _warped_period(T, prewarp))
    elif len(Ha.zeros) >= len(Ha.poles):
        raise CourseError(
            "Impulse invariance needs an H(s) that falls to zero at high frequency, with more "
            "poles than zeros. This one does not (nor does any high-pass or band-stop), so its "
            "impulse response holds an impulse and its aliases overlap. Use method='bilinear'."
        )
    else:
        factors = sample(Ha._factors, T)
        factors = factors if scale_by_T else factors._replace(gain=factors.gain / T)
    derivation = partial(_solution, Ha, T, method, bool(scale_by_T), prewarp)
    return DigitalFilter._of(factors.reduced(), _derivation=derivation)


def _read_prewarp(prewarp: float, T: float, method: str) -> float:
    if method != "bilinear":
        raise CourseError(
            f"Prewarping belongs to the bilinear map, not to {METHOD_NAMES[method]}. "
            "Leave out prewarp, or use method='bilinear'."
        )
    W = _input.positive(prewarp, "prewarp, the frequency in rad/s that is to stay in place,")
    if pi <= W * T:
        raise CourseError(
            f"The prewarping frequency, {W:g} rad/s, is not below the Nyquist frequency "
            f"π/T = {pi / T:g} rad/s. Lower it, or use a smaller T."
        )
    return W


def _warped_period(T: float, prewarp: float | None) -> float:
    """Return the period with which the plain bilinear map sends `prewarp` to `prewarp * T`."""
    return T if prewarp is None else 2 * tan(prewarp * T / 2) / prewarp


def _solution(
    Ha: AnalogFilter, T: float, method: str, scale: bool, prewarp: float | None, H: DigitalFilter
) -> Steps:
    if method == "impulse_invariance":
        steps = sampling_steps(Ha, T, scale, H)
    else:
        steps = substitution_steps(Ha, _warped_period(T, prewarp), method, H)
    if prewarp is not None:
        steps[0] = prewarp_step(prewarp, T)
    title = f"Discretise by {METHOD_NAMES[method]}, with $T = {number(T)}$:\n\n{Ha.markdown()}"
    return Steps([*steps, recursion_step(H)], title)
