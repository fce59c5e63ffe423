"""One analog pole under the backward difference, the forward difference and the bilinear map."""

from math import isinf

from matplotlib.axes import Axes

from course import labs, plots
from course.dsp.iir import s_to_z

_REACH = 3.0
_ON_THE_CIRCLE = 1e-9


def bilinear_maps() -> labs.Lab:
    """Drag a pair of analog poles, and see which of the three maps keep their stability."""
    return labs.Lab(
        _draw,
        {
            "pole": labs.points("Analog pole", [-1 + 2j], step=0.1),
            "T": labs.slider("Period T (s)", 0.2, 0.05, 1.0, 0.05),
        },
        alt="A pair of poles in the s-plane, and their images in the z-plane under three maps",
        panels=4,
        height=230,
    )


def _draw(analog: Axes, *digital: Axes, pole: tuple[complex], T: float) -> list[str]:
    (s,) = pole
    pair = [s, s.conjugate()] if abs(s.imag) > _ON_THE_CIRCLE else [s.real]
    plots.s_plane(analog, poles=pair, reach=_REACH)
    plots.axes(analog, title="Analog")
    plots.shade(analog, [-_REACH, 0], -_REACH, _REACH, color=plots.OUTPUT)
    plots.line(analog, 0, [-_REACH, _REACH], color=plots.OUTPUT)
    place = f"{s.real:.2f}" + f" ± j{abs(s.imag):.2f}" * (len(pair) - 1)
    said = [f"s = {place}".replace("-", "−")]
    for ax, (method, name) in zip(digital, plots.bilinear.MAPS.items(), strict=True):
        z = s_to_z(pair, T, method)
        plots.bilinear.left_half_image(ax, method)
        plots.roots(ax, poles=z)
        said.append(_verdict(name.split()[0], abs(z[0])))
    return said


def _verdict(name: str, radius: float) -> str:
    if isinf(radius):
        return f"✗ {name}: the pole has gone to **infinity**"
    if abs(radius - 1) < _ON_THE_CIRCLE:
        return f"{name}: |z| = **1**, on the circle"
    mark, word = ("✓", "stable") if radius < 1 else ("✗", "unstable")
    return f"{mark} {name}: |z| = **{radius:.3f}**, {word}"
