"""The figures of the lesson on FIR design by windows."""

from math import pi

import numpy as np

from course import plots
from course.dsp.filters import DigitalFilter
from course.dsp.fir import WINDOWS, ideal_response, measure_window, window, windowed_fir

__all__ = ["cut_and_delay", "four_bands", "four_figures", "shapes"]

_ENDS = {0: "0", pi / 2: "0.5π", pi: "π"}


def cut_and_delay(length: int = 11, cutoff: float = pi / 2) -> plots.Picture:
    """Return the ideal low-pass response, the odd `length` of it that is kept, and that delayed."""
    picture, (endless, causal) = plots.figure(
        "The ideal impulse response runs for ever in both directions. Its middle samples are kept, "
        "and moved right until the first is at n = 0.",
        panels=2,
        height=260,
    )
    n, alpha = np.arange(-length - 4, length + 5), length // 2
    ideal, kept = ideal_response(n, cutoff), np.abs(n) <= alpha
    plots.axes(endless, title="Cut", ylabel="g[n]")
    plots.stems(endless, n[~kept], ideal[~kept], color=plots.GUIDE, label="Thrown away")
    plots.stems(endless, n[kept], ideal[kept], label="Kept")
    plots.axes(
        causal, title=f"Then delay by {alpha}", ylabel="h[n]", xlim=(n[0] - 0.6, n[-1] + 0.6)
    )
    plots.stems(causal, n[kept] + alpha, ideal[kept])
    plots.vline(causal, 0)
    return picture


def shapes(length: int = 51) -> plots.Picture:
    """Return the five fixed windows, each drawn as a curve through its samples."""
    picture, ax = plots.figure(
        "Five windows. All are 1 in the middle. The rectangular one stays there, the Hamming one "
        "falls to 0.08 at its ends, and the others fall to zero. Blackman's is the narrowest.",
        height=260,
    )
    plots.axes(ax, xlabel="n (samples)", ylabel="w[n]", ylim=(-0.04, 1.08))
    fixed = [entry for entry in WINDOWS.values() if entry.usual]
    for entry, color, style in zip(fixed, plots.SERIES, ("-", ":", "--", "-", "-."), strict=False):
        taper, label = window(entry.name, length), entry.title.capitalize()
        plots.line(ax, range(length), taper, color=color, style=style, label=label)
    return picture


def four_figures(name: str = "hann", length: int = 21) -> plots.Picture:
    """Return a window's spectrum and its filter's gain, with the table's four figures marked."""
    picture, (spectrum, gain) = plots.figure(
        "Main lobe and side lobe are read from the window's spectrum. Transition and attenuation "
        "are read from the filter's gain. The attenuation is deeper than the side lobe.",
        panels=2,
    )
    F, figures = windowed_fir(length, pi / 2, window=name), measure_window(name, length)
    plots.axes(spectrum, title="The window's spectrum", ylabel="|W| (dB from its peak)")
    plots.axes(gain, title="The filter's gain")
    for ax, H, left, centre, half, across, level, down in (
        (spectrum, DigitalFilter(F.taper / F.taper.sum()), -pi, 0,
         figures.main_lobe * pi / length / 2, "Main lobe", figures.side_lobe_db, "Side lobe"),
        (gain, F, 0, pi / 2,
         figures.transition * pi / length, "Transition", figures.attenuation_db, "Attenuation"),
    ):  # fmt: skip
        plots.axes(ax, ylim=(-90, 16))
        plots.shade(ax, [centre - half, centre + half], -90, 16, color=plots.OUTPUT, alpha=0.15)
        plots.magnitude(ax, H, db=True, span=(left, pi), width=1.4)
        plots.text(ax, centre, 8, across)
        plots.hline(ax, -level, color=plots.ALERT, style="--")
        plots.text(ax, pi, -level, f"{down}\n{level:.0f} dB", ha="right", offset=(-3, 14))
    return picture


def four_bands(length: int = 21) -> plots.Picture:
    """Return Hamming-windowed taps for each of the four bands, above their gains."""
    picture, panels = plots.figure(
        "Taps and gains of a low-pass, a high-pass, a band-pass and a band-stop filter. The "
        "high-pass taps are the low-pass taps negated, with 1 added to the centre tap.",
        panels="ABCD;EFGH",
        height=350,
    )
    one, two = [0.3 * pi], [0.3 * pi, 0.6 * pi]
    bands = {"Low-pass": one, "High-pass": one, "Band-pass": two, "Band-stop": two}
    for (title, cutoff), taps, gain in zip(bands.items(), panels[:4], panels[4:], strict=True):
        F = windowed_fir(length, cutoff, title.lower().replace("-", ""))
        plots.axes(taps, title=title, ylabel="h[n]", ylim=(-0.35, 0.8))
        plots.stems(taps, range(length), F.b)
        plots.axes(gain, xticks=_ENDS)
        plots.magnitude(gain, F)
    return picture
