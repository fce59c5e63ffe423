"""One analog pole under the backward difference, the forward difference and the bilinear map."""

from math import isinf

from matplotlib.axes import Axes

from course import labs, plots
from course.dsp.iir import s_to_z

_S_REACH, _Z_REACH = 3.0, 1.5
_ON_THE_CIRCLE = 1e-9
# Each method's name and colour.
_MAPS = {
    "backward_difference": ("Backward", plots.OUTPUT),
    "forward_difference": ("Forward", plots.ACCENT),
    "bilinear": ("Bilinear", plots.FILTER),
}


def bilinear_maps() -> labs.Lab:
    """Drag a pair of analog poles, and see which of the three maps keep their stability."""
    views = {"All three": tuple(_MAPS)} | {name: (method,) for method, (name, _) in _MAPS.items()}
    return labs.Lab(
        _draw,
        {
            "pole": labs.points("Analog pole", [-1 + 2j], step=0.1),
            "T": labs.slider("Period T (s)", 0.3, 0.05, 1.0, 0.05),
            "shown": labs.choice("Maps shown", views),
        },
        alt="A pair of poles in the s-plane. Beside it, the z-plane, with the images of the poles "
        "and of the left half-plane under each of three maps.",
        panels=2,
        height=400,
    )


def _draw(
    analog: Axes, digital: Axes, *, pole: tuple[complex], T: float, shown: tuple[str, ...]
) -> list[str]:
    (s,) = pole
    pair = [s, s.conjugate()] if abs(s.imag) > _ON_THE_CIRCLE else [s.real]
    plots.s_plane(analog, poles=pair, reach=_S_REACH, color=plots.INK)
    plots.axes(analog, title="The left half-plane, and the poles")
    plots.shade(analog, [-_S_REACH, 0], -_S_REACH, _S_REACH, color=plots.GUIDE)
    plots.line(analog, 0, [-_S_REACH, _S_REACH], color=plots.INK, width=1.5)
    plots.z_plane(digital, reach=_Z_REACH)
    plots.axes(digital, title="Where each map sends them")
    place = f"{s.real:.2f}" + f" ± j{abs(s.imag):.2f}" * (len(pair) - 1)
    said = [f"s = {place}".replace("-", "−")]
    for method in shown:
        name, color = _MAPS[method]
        z = s_to_z(pair, T, method)
        plots.bilinear.left_half_image(digital, method, color=color, label=name)
        in_view = max(abs(z[0].real), abs(z[0].imag)) <= _Z_REACH
        if in_view:
            plots.dots(digital, z.real, z.imag, color=color, marker="x", size=9)
        said.append(_verdict(name, abs(z[0]), in_view))
    return said


def _verdict(name: str, radius: float, in_view: bool) -> str:
    if isinf(radius):
        return f"✗ {name}: the pole has gone to **infinity**"
    if abs(radius - 1) < _ON_THE_CIRCLE:
        return f"{name}: |z| = **1**, on the circle"
    mark, word = ("✓", "stable") if radius < 1 else ("✗", "unstable")
    return f"{mark} {name}: |z| = **{radius:.3f}**, {word}" + " (out of view)" * (not in_view)
