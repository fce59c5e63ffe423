"""One waveform through linear and through quadratic phase, with the same gain."""

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from course import labs, plots
from course.dsp.signals._dispersion import disperse, quadratic_delay, quadratic_phase

_FS = 8000
_N = np.arange(560)
_START = 50
_REPEATS, _PERIOD = 4, 3200


def _bursts() -> NDArray:
    envelope = np.exp(-0.5 * ((_N - _START) / 12) ** 2)
    return envelope * sum(np.cos(w * np.pi * (_N - _START)) for w in (0.1, 0.4, 0.7)) / 3


_INPUTS = {
    "Three tones": _bursts(),
    "Click": np.exp(-0.5 * ((_N - _START) / 0.8) ** 2),
    "Pulse": 0.8 * (np.abs(_N - _START) <= 20),
}


def linear_phase_waveform() -> labs.Lab:
    """See and hear two filters that pass every frequency at full size, but differ in phase."""
    return labs.Lab(
        _draw,
        {
            "spread": labs.slider("Spread D (samples)", 240, 0, 400, 10),
            "delay": labs.slider("Delay α (samples)", 80, 0, 100, 5),
            "signal": labs.choice("Input", _INPUTS.keys()),
        },
        alt="A linear and a quadratic phase, their group delays, and a waveform after each",
        panels="AC;BD",
        widths=(1, 2),
        height=360,
        sounds={
            "Input": lambda signal: _sound(signal, 0, 0),
            "Linear phase": lambda signal, delay: _sound(signal, delay, 0),
            "Quadratic phase": _sound,
        },
    )


def _sound(signal: str, delay: int, spread: int) -> tuple[NDArray, float]:
    once = np.pad(_INPUTS[signal], (_PERIOD // 4, 3 * _PERIOD // 4 - _N.size))
    return 0.7 * disperse(np.tile(once, _REPEATS), delay, spread), _FS


def _draw(
    phase: Axes, lag: Axes, straight: Axes, bent: Axes, *, spread: int, delay: int, signal: str
) -> list[str]:
    x = _INPUTS[signal]
    plots.axes(phase, ylim=(-310, 10), ylabel="Phase (π rad)")
    plots.axes(lag, ylim=(-20, 520), ylabel="Delay (samples)")
    plots.frequency_axis(phase)
    w = plots.frequency_axis(lag)
    plots.line(straight, _N, x, color=plots.INPUT, width=1, label="Input")
    for ax, D, color, name in (
        (straight, 0, plots.OUTPUT, "Linear phase"),
        (bent, spread, plots.ACCENT, "Quadratic phase"),
    ):
        plots.line(phase, w, quadratic_phase(w, delay, D) / np.pi, color=color, label=name)
        plots.line(lag, w, quadratic_delay(w, delay, D), color=color)
        y = disperse(x, delay, D)
        top = 0.25 if np.abs(y).max() < 0.22 else 1.2
        plots.axes(ax, xlim=(0, _N[-1]), ylim=(-top, top), xlabel="n (samples)", ylabel="y[n]")
        plots.line(ax, _N, y, color=color, width=1)
    low, high = quadratic_delay(np.array([0.1, 0.7]) * np.pi, delay, spread)
    return [
        "Both gains are **1** at every frequency",
        f"Linear: every delay is **{delay}**",
        f"Quadratic: **{low:.0f}** at 0.1π, **{high:.0f}** at 0.7π",
    ]
