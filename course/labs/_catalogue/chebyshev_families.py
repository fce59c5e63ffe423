"""Four families on one specification."""

import numpy as np
from matplotlib.axes import Axes

from course import labs, plots
from course.dsp.filters import Spec
from course.dsp.iir import design_iir
from course.plots.chebyshev import FAMILY_COLORS, FAMILY_NAMES

# The ripples and the delay change fastest near the edge, so the points crowd there.
_PASSBAND = np.sin(np.linspace(0, np.pi / 2, 120))
_DELAY_AXES = (15, 30, 60, 150)
_CLOSE_UP = np.concatenate([_PASSBAND, np.linspace(1.002, 1.1, 25)])


def chebyshev_families() -> labs.Lab:
    """Set one specification, and compare each family's order, gain and group delay."""
    shown = {"All four": "all"} | {title: family for family, title in FAMILY_NAMES.items()}
    return labs.Lab(
        _draw,
        {
            "stopband": labs.slider("Stopband Ω_s (rad/s)", 1.5, 1.2, 2.5, 0.05),
            "attenuation_db": labs.slider("Attenuation A_s (dB)", 40, 20, 60),
            "ripple_db": labs.slider("Ripple A_p (dB)", 1.0, 0.1, 3.0, 0.1),
            "show": labs.choice("Show", shown),
        },
        alt="The gain and the group delay of four filters that meet one specification",
        panels="AB;AC",
        widths=(5, 4),
        height=380,
    )


def _draw(
    whole: Axes,
    close: Axes,
    delay: Axes,
    *,
    stopband: float,
    attenuation_db: int,
    ripple_db: float,
    show: str,
) -> list[str]:
    spec = Spec(1, stopband, ripple_db, attenuation_db, analog=True)
    depth = plots.round_up(1.2 * ripple_db)
    plots.axes(whole, xlim=(0, 4), ylim=(-80, 5))
    plots.axes(close, xlim=(0, 1.1), ylim=(-depth, depth / 10))
    plots.axes(delay, xlim=(0, 1.1), xlabel="Ω (rad/s)", ylabel="Group delay (s)")
    plots.mask(whole, spec, db=True)
    plots.mask(close, spec, db=True)
    readouts, longest = [], 0.0
    for family, title in FAMILY_NAMES.items():
        H = design_iir(spec, family).analog
        delays = H.group_delay(_PASSBAND)
        longest = max(longest, delays.max())
        readouts.append(
            f"{title}: **N = {H.order}**, delay {delays.min():.1f} to {delays.max():.1f} s"
        )
        if show in ("all", family):
            color = FAMILY_COLORS[family]
            plots.magnitude(whole, H, db=True, color=color, width=1.5, label=title)
            plots.line(
                close, _CLOSE_UP, H.magnitude_db(_CLOSE_UP), color=color, width=1.5, cut=True
            )
            plots.line(delay, _PASSBAND, delays, color=color, width=1.5)
    plots.axes(delay, ylim=(0, next(top for top in _DELAY_AXES if top > longest)))
    return readouts
