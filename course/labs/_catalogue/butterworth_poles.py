"""Order and cutoff against the poles and the response."""

from matplotlib.axes import Axes

from course import labs, plots
from course.dsp.iir import butterworth


def butterworth_poles() -> labs.Lab:
    """Move a Butterworth filter's order and cutoff, and watch its poles and its gain."""
    return labs.Lab(
        _draw,
        {
            "order": labs.slider("Order N", 2, 1, 10),
            "cutoff": labs.slider("Cutoff Ω_c (rad/s)", 1.0, 0.4, 2.0, 0.05),
        },
        alt="The poles of a Butterworth filter on their circle, and its gain as a ratio and in dB",
        panels=3,
    )


def _draw(plane: Axes, ratio: Axes, db: Axes, *, order: int, cutoff: float) -> list[str]:
    H = butterworth(order, cutoff)
    plots.butterworth.pole_circle(plane, order, cutoff, reach=2.3)
    plots.magnitude(ratio, H, span=(0, 4))
    plots.dots(ratio, cutoff, abs(H.response(cutoff)), color=plots.ALERT, label="Cutoff")
    plots.magnitude(db, H, db=True, floor=-100, span=(0.1, 100), log=True)
    plots.dots(db, cutoff, H.magnitude_db(cutoff), color=plots.ALERT)
    return [
        f"Poles {180 / order:.3g}° apart",
        *(
            f"Loss at {name}: **{-H.magnitude_db(times * cutoff):.2f} dB**"
            for name, times in (("Ω_c", 1), ("2 Ω_c", 2), ("10 Ω_c", 10))
        ),
    ]
