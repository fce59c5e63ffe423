"""Where sampling sends a pole: the s-plane beside the z-plane."""

from cmath import phase
from math import pi

import numpy as np
from matplotlib.axes import Axes

from course import labs, plots
from course.dsp.iir import s_to_z, z_to_s

_METHOD = "impulse_invariance"
_LEFT, _RIGHT, _TOP = -2.0, 0.4, 10.0
_SECONDS = 6.0
_ON_THE_AXIS = 1e-9


def impulse_mapping() -> labs.Lab:
    """Drag a pole about the s-plane, and watch its image in the z-plane and its samples."""
    return labs.Lab(
        _draw,
        {
            "pole": labs.points("Analog pole", [-0.4 + 2j], step=0.1),
            "T": labs.slider("Period T (s)", 0.5, 0.25, 1.0, 0.05),
        },
        alt="A pole in the s-plane, its image in the z-plane, and its waveform with the samples",
        panels=3,
        widths=(4, 4.4, 5),
    )


def _draw(analog: Axes, digital: Axes, time: Axes, *, pole: tuple[complex], T: float) -> list[str]:
    (s,) = pole
    z = s_to_z(s, T, _METHOD)
    lowest = z_to_s(z, T, _METHOD)
    aliased = abs(s.imag) > pi / T
    _strips(analog, s, T)
    plots.z_plane(digital, reach=1.6)
    turn = np.exp(2j * pi * np.linspace(0, 1, 61))
    plots.polygon(digital, turn.real, turn.imag, color=plots.OUTPUT, alpha=0.15)
    plots.circle(digital, abs(z), color=plots.FILTER, style=":")
    plots.roots(digital, poles=[z])
    _waveform(time, s, lowest if aliased else None, T)
    if abs(s.real) < _ON_THE_AXIS:
        stability = "On the circle: it never dies away."
    else:
        stability = "✓ Inside the circle: stable." if s.real < 0 else "✗ Outside: unstable."
    strip = f"π/T = {pi / T:.2f}"
    return [
        f"s = {s.real:.2f} {'−' if s.imag < 0 else '+'} j{abs(s.imag):.2f}".replace("-", "−"),
        f"Radius **{abs(z):.3f}**, angle **{phase(z) / pi:.3f}π**".replace("-", "−"),
        stability,
        f"✗ Beyond {strip}: it passes for **{abs(lowest.imag):.2f} rad/s**."
        if aliased
        else f"✓ Within {strip} rad/s.",
    ]


def _strips(ax: Axes, s: complex, T: float) -> None:
    """Draw the s-plane cut into strips, the pole, and the other poles with the same image."""
    plots.axes(ax, xlim=(_LEFT, _RIGHT), ylim=(-_TOP, _TOP))
    plots.axes(ax, xlabel="σ = Re s (1/s)", ylabel="Ω = Im s (rad/s)")
    edge = min(pi / T, _TOP)
    plots.shade(
        ax, [_LEFT, 0], -edge, edge, color=plots.OUTPUT, alpha=0.15, label="First strip, σ < 0"
    )
    plots.vline(ax, 0, style="-", width=0.8)
    edges = pi / T * np.array([-3, -1, 1, 3])
    edges = edges[np.abs(edges) < _TOP]
    across = np.tile([_LEFT, _RIGHT, np.nan], edges.size)
    plots.line(ax, across, np.repeat(edges, 3), color=plots.GUIDE, style="--", width=1)
    plots.vline(ax, s.real, color=plots.FILTER, width=1)
    twins = s.imag + 2 * pi / T * np.array([-3, -2, -1, 1, 2, 3])
    twins = twins[np.abs(twins) <= _TOP]
    plots.dots(ax, s.real, s.imag, marker="x", size=7, label="The pole")
    plots.dots(ax, s.real, twins, color=plots.ALERT, marker="x", label="Poles with the same image")


def _waveform(ax: Axes, s: complex, alias: complex | None, T: float) -> None:
    """Draw the real part of e^(st), its samples, and the slower wave that shares them."""
    t, instants = np.linspace(0, _SECONDS, 300), T * np.arange(int(_SECONDS / T) + 1)
    top = 1.2 if s.real < _ON_THE_AXIS else 4 if s.real < 0.22 else 12
    plots.axes(ax, xlim=(-0.15, _SECONDS + 0.15), ylim=(-top, top))
    plots.axes(ax, xlabel="t (s)", ylabel=r"$e^{\sigma t}\cos\,\Omega t$")
    plots.line(ax, t, np.exp(s * t).real, width=1.2)
    if alias is not None:
        plots.line(ax, t, np.exp(alias * t).real, color=plots.ALERT, style="--")
    plots.dots(ax, instants, np.exp(s * instants).real, color=plots.INK, size=5, label="Samples")
