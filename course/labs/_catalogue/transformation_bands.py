"""A prototype and the filter that it becomes, with their poles."""

from functools import cache
from math import pi

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from course import labs, plots
from course.dsp import iir, signals
from course.dsp.filters import AnalogFilter
from course.dsp.filters._spec import BAND_NAMES

_PROTOTYPES = {
    "Butterworth": iir.butterworth,
    "Chebyshev, 1 dB": lambda order: iir.chebyshev1(order, 1),
}
_POLE_COLORS = (plots.FILTER, plots.OUTPUT, plots.ACCENT)
_FS = 16000
_HERTZ_PER_RAD = 150


def transformation_bands() -> labs.Lab:
    """Turn a low-pass prototype into any of the four bands, and follow each pole and frequency."""
    bands = {name.capitalize(): band for band, name in BAND_NAMES.items()}
    lab = labs.Lab(
        _draw,
        {
            "frequency": labs.slider("Edge or centre (rad/s)", 4.0, 1.0, 6.0, 0.1),
            "band": labs.choice("Band", bands, "bandpass"),
            "bandwidth": labs.slider("Bandwidth B (rad/s)", 3.0, 0.5, 10.0, 0.25),
            "family": labs.choice("Prototype", list(_PROTOTYPES)),
            "probe": labs.slider("Follow the point x", 1.0, 0.2, 3.0, 0.05),
            "order": labs.slider("Prototype order N", 3, 1, 5),
        },
        alt="The poles and gain of a low-pass prototype, and of the filter that it is turned into",
        panels="ABD;ACD",
        widths=(5, 8, 5),
        height=370,
        sounds={"White noise": _noise, "Through the filter": _filtered},
    )

    def offer_bandwidth(band: str) -> None:
        lab.controls["bandwidth"].disabled = not band.startswith("band")

    return lab.when("band", offer_bandwidth)


@cache
def _prototype(family: str, order: int) -> AnalogFilter:
    return _PROTOTYPES[family](order)


def _change(band: str, frequency: float, bandwidth: float) -> iir.Transformation:
    if band.startswith("band"):
        return iir.Transformation._about(band, frequency, bandwidth)
    return iir.Transformation(band, frequency)


def _draw(
    old_plane: Axes,
    old_gain: Axes,
    new_gain: Axes,
    new_plane: Axes,
    *,
    frequency: float,
    band: str,
    bandwidth: float,
    family: str,
    probe: float,
    order: int,
) -> list[str]:
    prototype, change = _prototype(family, order), _change(band, frequency, bandwidth)
    H = iir.transform(prototype, band, change.edges)
    images = np.atleast_1d(change.from_prototype(probe))

    _half_plane(old_plane, prototype, "Prototype", least=1.2)
    plots.axes(old_plane, ylabel="x = Im s (rad/s)")
    _half_plane(new_plane, H, "Transformed", least=8)
    upper = prototype.poles[prototype.poles.imag >= 0]
    for pole, color in zip(upper, _POLE_COLORS, strict=False):
        pair = AnalogFilter.from_zpk([], np.unique([pole, pole.conjugate()]), 1)
        plots.roots(old_plane, poles=pair.poles, color=color)
        plots.roots(new_plane, poles=iir.transform(pair, band, change.edges).poles, color=color)

    gain = abs(prototype.response(probe))
    plots.axes(old_gain, xlabel="Prototype frequency x", ylabel="Prototype |H|", yticks=(0, 0.5, 1))
    plots.magnitude(old_gain, prototype, span=(0.1, 10), log=True, color=plots.INPUT)
    plots.dots(old_gain, probe, gain, color=plots.ALERT, size=8)
    plots.axes(new_gain, ylabel="Transformed |H|", yticks=(0, 0.5, 1))
    span = min(0.1, 10 ** np.floor(np.log10(images[0]))), 100
    plots.magnitude(new_gain, H, span=span, log=True)
    plots.dots(new_gain, images, abs(H.response(images)), color=plots.ALERT, size=8)

    readouts = [
        f"x = {probe:.2f} goes to **{' and '.join(f'{W:.2f}' for W in images)}** rad/s",
        f"{order} pole{'s become' if order > 1 else ' becomes'} **{H.order}**",
    ]
    if change.centre:
        readouts.insert(1, f"Product {images.prod():.2f}, difference {np.ptp(images):.2f}")
    return readouts


def _half_plane(ax: Axes, H: AnalogFilter, title: str, least: float) -> None:
    """Draw the left of the s-plane with a filter's zeros, wide enough for every root."""
    reach = plots.round_up(max(least, 1.1 * np.abs([*H.poles, *H.zeros]).max()))
    plots.s_plane(ax, reach=reach)
    plots.axes(ax, xlim=(-reach, reach / 4), title=title)
    plots.roots(ax, zeros=H.zeros, color=plots.INK)


def _noise() -> tuple[NDArray, float]:
    return 3 * signals.hiss(2, _FS, above=0).samples, _FS


def _filtered(
    *, frequency: float, band: str, bandwidth: float, family: str, order: int
) -> tuple[NDArray, float]:
    H = iir.transform(_prototype(family, order), band, _change(band, frequency, bandwidth).edges)
    return iir.discretize(H, T=2 * pi * _HERTZ_PER_RAD / _FS).filter(_noise()[0]), _FS
