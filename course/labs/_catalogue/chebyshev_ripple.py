"""A Chebyshev polynomial and the ripple that it makes."""

import numpy as np
from matplotlib.axes import Axes

from course import labs, plots
from course.dsp.iir import (
    butterworth,
    chebyshev1,
    chebyshev_value,
    half_power_frequency,
    ripple_factor,
)
from course.dsp.iir._chebyshev import ripple_points

_REACH = 1.4
_X = np.linspace(0, _REACH, 351)


def chebyshev_ripple() -> labs.Lab:
    """Move the order and the ripple, and watch each swing of the polynomial become a ripple."""
    return labs.Lab(
        _draw,
        {
            "order": labs.slider("Order N", 3, 1, 10),
            "ripple_db": labs.slider("Ripple A_p (dB)", 1.0, 0.1, 3.0, 0.1),
        },
        alt="A Chebyshev polynomial, the gain that it makes, and that gain beside a Butterworth's",
        panels=3,
    )


def _draw(curve: Axes, ratio: Axes, db: Axes, *, order: int, ripple_db: float) -> list[str]:
    H, epsilon = chebyshev1(order, ripple_db), ripple_factor(ripple_db)
    flat = butterworth(order, cutoff=epsilon ** (-1 / order))
    peaks, troughs = ripple_points(order)

    plots.axes(curve, xlim=(-0.03, _REACH), ylim=(-1.5, 3), xlabel="x", ylabel="$C_N(x)$")
    plots.axes(curve, title="The polynomial", yticks=(-1, 0, 1, 2, 3))
    plots.shade(curve, [0, 1], -1, 1, color=plots.OUTPUT, alpha=0.12)
    plots.line(curve, _X, chebyshev_value(order, _X), cut=True)

    plots.axes(ratio, xlim=(-0.03, _REACH), ylim=(0.4, 1.05), title="The gain that it makes")
    plots.axes(ratio, xlabel="Ω (rad/s)", ylabel="Gain |H|")
    plots.shade(ratio, [0, 1], abs(H.response(1)), 1, color=plots.OUTPUT, alpha=0.12)
    plots.line(ratio, _X, abs(H.response(_X)), cut=True)

    for x, color, marker, label in (
        (peaks, plots.OUTPUT, "o", "$C_N = 0$: top"),
        (troughs, plots.ACCENT, "s", "$C_N = ±1$: bottom of the ripple"),
    ):
        plots.dots(curve, x, chebyshev_value(order, x), color=color, marker=marker, label=label)
        plots.dots(ratio, x, abs(H.response(x)), color=color, marker=marker)

    plots.axes(db, title="Further out")
    plots.magnitude(db, H, db=True, floor=-100, span=(0, 4), label="Chebyshev")
    plots.magnitude(db, flat, db=True, color=plots.ALERT, style="--", label="Butterworth, same N")
    return [
        f"ε = **{epsilon:.4f}**",
        f"Gain at DC: **{abs(H.response(0)):.3f}**",
        f"3 dB down at **{half_power_frequency(order, ripple_db).frequency:.3f}** rad/s",
        f"Loss at 2 rad/s: **{-H.magnitude_db(2):.1f} dB** "
        f"(Butterworth {-flat.magnitude_db(2):.1f})",
    ]
