"""A windowed sinc, in code."""

from collections.abc import Callable
from math import pi

import numpy as np

from course.dsp.fir import WINDOWS, ideal_response, window, windowed_fir
from course.dsp.steps import Step, Steps
from course.dsp.steps._latex import angle, number
from course.marking import Either, Function, Vector
from course.problems import Dice, Given, Kind, mistake, part

_COSINES = {"hann": (0.5, 0.5, 0), "hamming": (0.54, 0.46, 0), "blackman": (0.42, 0.5, 0.08)}


def _centred(N: int, cutoff: float) -> np.ndarray:
    return ideal_response(np.arange(N) - (N - 1) / 2, cutoff)


class CodeSinc(Kind):
    name, title = "fir-code-sinc", "Code a windowed sinc"

    window = Given.one_of(*_COSINES)
    length = Given.integer(3, 7)
    cutoff_over_pi = Given.number(0.01, 0.99)

    def draw(self, rng: Dice) -> dict:
        return {
            "window": rng.choice(_COSINES),
            "length": rng.integer(5, 6),
            "cutoff_over_pi": rng.step(0.2, 0.8, 0.05),
        }

    def statement(self) -> str:
        taps = windowed_fir(self.length, pi * self.cutoff_over_pi, window=self.window).b
        example = r",\ ".join(number(h, 4) for h in taps)
        return (
            "Write a function `windowed_sinc(N, cutoff)` that returns the `N` taps of a causal "
            f"low-pass filter, designed with the {WINDOWS[self.window].title} window. `cutoff` is "
            "in rad/sample, and `N` is 3 or more, odd or even. Do not rescale the taps. Use NumPy, "
            "but no filter-design function. For example, "
            f"`windowed_sinc({self.length}, {self.cutoff_over_pi:g}*pi)` gives"
            f"\n\n$$\n{example}\n$$"
        )

    def _tests(self) -> Function:
        cutoffs = [1.0, round(0.1 + 2.9 * self.cutoff_over_pi, 3)]
        inputs = [(N, cutoff) for N in (3, 4, 7, 10, 31) for cutoff in cutoffs]
        return Function("windowed_sinc(N, cutoff)", Vector(tolerance=1e-3), inputs)

    @part(_tests, "your code", marks=3)
    def taps(self) -> Callable:
        window_terms = _COSINES[self.window]

        def windowed_sinc(N: int, cutoff: float) -> np.ndarray:
            n = np.arange(N)
            alpha = (N - 1) / 2
            # np.sinc(x) is sin(pi x)/(pi x), and is 1 at x = 0.
            ideal = cutoff / np.pi * np.sinc(cutoff / np.pi * (n - alpha))
            a0, a1, a2 = window_terms
            turn = 2 * np.pi * n / (N - 1)
            return ideal * (a0 - a1 * np.cos(turn) + a2 * np.cos(2 * turn))

        return windowed_sinc

    def _tapered(self, ideal: Callable[[int, float], np.ndarray]) -> dict:
        """Return a function that puts the right window on a faulty ideal response."""
        return {"taps": lambda N, cutoff: ideal(N, cutoff) * window(self.window, N)}

    def _with_centre(self, value: float) -> dict:
        return self._tapered(
            lambda N, w: np.where(2 * np.arange(N) == N - 1, value, _centred(N, w))
        )

    @mistake("The Fourier-series method")
    def order_for_length(self) -> dict:
        """Your function returns one tap too many. `N` is the length, so $n$ stops at $N - 1$."""
        return {"taps": lambda N, w: _centred(N + 1, w) * window(self.window, N + 1)}

    @mistake("The Fourier-series method")
    def sinc_not_centred(self) -> dict:
        r"""Your sinc is centred on $n = 0$, while the window is centred on the middle of the
        filter. Write $n - \alpha$ for $n$."""
        return self._tapered(lambda N, w: ideal_response(np.arange(N), w))

    @mistake("The Fourier-series method")
    def delay_half_the_length(self) -> dict:
        """Your sinc is centred on $N/2$, so the taps are not symmetric. The centre is midway
        between $n = 0$ and $n = N - 1$."""
        return self._tapered(lambda N, w: ideal_response(np.arange(N) - N / 2, w))

    @mistake("The Fourier-series method")
    def delay_rounded(self) -> dict:
        """Your function is right for odd lengths only. At an even length the centre falls between
        two taps, and `//` rounds it to one of them."""
        down = self._tapered(lambda N, w: ideal_response(np.arange(N) - (N - 1) // 2, w))
        up = self._tapered(lambda N, w: ideal_response(np.arange(N) - N // 2, w))
        return {"taps": Either(down["taps"], up["taps"])}

    @mistake("The Fourier-series method")
    def centre_tap_one(self) -> dict:
        r"""Your centre tap is 1. It is $\sin x/x$ that tends to 1; this formula has $\omega_c$
        inside the sine and $\pi$ below it. Take the limit again."""
        return self._with_centre(1)

    @mistake("The Fourier-series method")
    def zero_over_zero(self) -> dict:
        """Your function fails at every odd length. There one tap is at the very centre, where the
        formula reads $0/0$: give that tap its limit, or use `np.sinc`."""
        return self._with_centre(np.nan)

    @mistake("The windows")
    def pi_twice_in_sinc(self) -> dict:
        r"""`np.sinc(x)` is $\sin(\pi x)/(\pi x)$: it supplies a $\pi$ of its own. Divide its
        argument by $\pi$."""
        return self._tapered(lambda N, w: w / pi * np.sinc(w * (np.arange(N) - (N - 1) / 2)))

    @mistake("The windows")
    def periodic_window(self) -> dict:
        """Your window has $N$ where $N - 1$ belongs. That is the periodic window of spectrum
        analysis. It is not symmetric, so the filter loses its linear phase."""
        return {"taps": lambda N, w: _centred(N, w) * window(self.window, N + 1)[:-1]}

    @mistake("The windows")
    def taps_rescaled(self) -> dict:
        """You scaled the taps to add up to 1, as SciPy does. That is a sound filter, but this
        question asks for the plain product of the ideal response and the window."""
        return {"taps": lambda N, w: windowed_fir(N, w, window=self.window, normalize=True).b}

    def hints(self) -> list[str]:
        return [
            "Build two arrays of length `N`, the ideal response and the window, and multiply them.",
            r"With $\alpha = (N - 1)/2$, $h_d[n] = \sin[\omega_c(n - \alpha)]/[\pi(n - \alpha)]$ "
            f"and $w[n] = {WINDOWS[self.window].formula}$.",
            r"Start with `n = np.arange(N)`. `np.sinc(x)` is $\sin(\pi x)/(\pi x)$, and copes with "
            "$x = 0$: write $h_d[n]$ in terms of it.",
        ]

    def solution(self) -> Steps:
        cutoff = pi * self.cutoff_over_pi
        plan = Step(
            "Write the ideal response with `np.sinc`, so that the centre tap needs no case of its "
            rf"own. The steps below follow the example, with $\omega_c = {angle(cutoff)}$.",
            r"h_d[n] = \frac{\omega_c}{\pi}\operatorname{sinc}"
            r"\left(\frac{\omega_c}{\pi}(n - \alpha)\right), \qquad "
            r"\operatorname{sinc}(x) = \frac{\sin\pi x}{\pi x}",
        )
        return Steps([plan]) + windowed_fir(self.length, cutoff, window=self.window).steps
