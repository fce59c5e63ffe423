"""From the Butterworth circle to the Chebyshev ellipse."""

from matplotlib.axes import Axes

from course import labs, plots
from course.dsp.iir import butterworth
from course.dsp.iir._chebyshev import squeezed_butterworth


def chebyshev_poles() -> labs.Lab:
    """Squeeze the circle of Butterworth poles into an ellipse, and watch the ripple appear."""
    return labs.Lab(
        _draw,
        {
            "width": labs.slider("Width a/b", 0.3, 0.1, 1.0, 0.02),
            "order": labs.slider("Order N", 5, 1, 10),
        },
        alt="Poles that slide from a circle on to an ellipse, and the gain that they give",
        panels=2,
        widths=(2, 3),
        height=340,
    )


def _draw(plane: Axes, gain: Axes, *, width: float, order: int) -> list[str]:
    H, ripple_db, cutoff = squeezed_butterworth(order, width)
    plots.chebyshev.construction(plane, H, width, 1, reach=1.2)
    plots.axes(plane, xticks=(-1, 0, 1), yticks=(-1, 0, 1))
    plots.magnitude(gain, butterworth(order), span=(0, 2), color=plots.GUIDE, style="--")
    plots.magnitude(gain, H)
    label = "Foci, and the edge of the ripple band"
    plots.dots(plane, 0, [-cutoff, cutoff], color=plots.ALERT, label=label)
    plots.dots(gain, cutoff, abs(H.response(cutoff)), color=plots.ALERT)
    loss = f"Loss at 2 rad/s: **{-H.magnitude_db(2):.1f} dB**"
    if not cutoff:
        return ["A circle: this is the **Butterworth** filter, with no ripple", loss]
    ripple = f"{ripple_db:.3f}" if ripple_db >= 0.001 else "under 0.001"
    return [f"Ripple: **{ripple} dB**", f"It ends at Ω_c = **{cutoff:.3f}** rad/s", loss]
