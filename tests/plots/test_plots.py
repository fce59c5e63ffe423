"""What the drawings put on their Axes, against SciPy and the definitions."""

import io
from math import inf, pi

import matplotlib
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from PIL import Image
from pytest import approx
from scipy import signal

from course import AnalogFilter, CourseError, DigitalFilter, Spec, plots
from course.plots._scales import limits_for, pi_ticks
from tests.labs.sweep import assert_words_fit

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")
B, A = [1, 0.5], [1, -0.9, 0.64]
H = DigitalFilter(B, A)


def drawn(draw, *arguments, **options):
    picture, ax = plots.figure("A test")
    draw(ax, *arguments, **options)
    picture.pixels()
    assert_words_fit(picture.figure)
    return ax


def curve(ax):
    x, y = ax.lines[-1].get_data()
    return x[np.isfinite(y)], y[np.isfinite(y)]


def is_shaded(ax, x, y):
    return any(patch.get_path().contains_point((x, y)) for patch in ax.patches)


def test_a_digital_response_is_scipys():
    w, gain = curve(drawn(plots.magnitude, H))
    assert (w[0], w[-1]) == approx((0, pi))
    assert gain == approx(abs(signal.freqz(B, A, w)[1]))
    f, db = curve(drawn(plots.magnitude, H, db=True, fs=8000))
    assert db == approx(20 * np.log10(abs(signal.freqz(B, A, f, fs=8000)[1])))
    w, angle = curve(drawn(plots.phase, H, wrap=True))
    assert angle == approx(np.angle(signal.freqz(B, A, w)[1]))
    w, delay = curve(drawn(plots.group_delay, H))
    assert delay == approx(signal.group_delay((B, A), w)[1])


def test_an_analog_response_is_scipys():
    ax = drawn(plots.magnitude, AnalogFilter([1e4], [1, 100, 1e4]), log=True)
    W, gain = curve(ax)
    assert (ax.get_xscale(), ax.get_xlabel(), W[0], W[-1]) == ("log", "Ω (rad/s)", 10, 1000)
    assert gain == approx(abs(signal.freqs([1e4], [1, 100, 1e4], W)[1]))


def test_a_narrow_peak_is_not_missed():
    pole = 0.9999 * np.exp(1.2345j)
    resonator = DigitalFilter.from_zpk([], [pole, pole.conjugate()], 1)
    peak = 1 / (1e-4 * 2 * np.sin(1.2345))
    assert curve(drawn(plots.magnitude, resonator))[1].max() == approx(peak, rel=1e-3)


def test_a_cut_curve_ends_where_it_crosses_the_edge():
    def draw(ax):
        plots.axes(ax, ylim=(0, 1))
        plots.line(ax, [0, 1, 2], [0.5, 1.5, 0.5], cut=True)

    ax = drawn(draw)
    assert np.column_stack(curve(ax)).tolist() == [[0, 0.5], [0.5, 1], [1.5, 1], [2, 0.5]]
    assert np.isnan(ax.lines[-1].get_ydata()[2])


def test_a_mask_shades_what_is_forbidden_in_the_specifications_units():
    ax = drawn(plots.mask, Spec((1000, 2000), (500, 3000), 3, 40, fs=8000), db=True)
    forbidden = [(250, -39), (1500, -4), (1500, 4), (3500, -39)]
    allowed = [(250, -41), (750, -20), (1500, -2), (2500, -60), (3500, -41)]
    assert all(is_shaded(ax, *point) for point in forbidden)
    assert not any(is_shaded(ax, *point) for point in allowed)


def test_a_plane_counts_repeated_roots_and_those_out_of_view():
    ax = drawn(plots.z_plane, poles=[0, 0, 0.5], zeros=[-1, -1, -1, 9], reach=2)
    assert sorted(text.get_text() for text in ax.texts) == ["1 zero out of view", "2", "3"]
    assert drawn(plots.z_plane, zeros=[9]).get_xlim()[1] > 9


@pytest.mark.parametrize(("roc", "inside"), [((0.5, 1), [0.7]), ((1, inf), [2]), ((0, 0.5), [0.2])])
def test_the_roc_is_shaded(roc, inside):
    ax = drawn(plots.z_plane, roc=roc)
    assert [r for r in (0.2, 0.7, 2) if is_shaded(ax, 0.707 * r, 0.707 * r)] == inside


def test_a_spectrum_shows_a_sine_at_its_level():
    f, db = curve(drawn(plots.spectrum, 0.1 * np.sin(2 * pi * np.arange(8000) / 8), fs=8000))
    assert (f[db.argmax()], db.max()) == approx((1000, -20), abs=0.1)


@given(st.lists(st.floats(-1e12, 1e12).filter(lambda x: x == 0 or abs(x) > 1e-200), min_size=1))
def test_automatic_limits_hold_everything(values):
    low, high = limits_for(np.array(values), snug=False, log=False)
    assert low < min(values) and max(values) < high


@given(st.floats(-50, 50), st.floats(0.01, 100))
def test_pi_ticks_say_where_they_are(low, width):
    ticks = pi_ticks(low, low + width)
    assert 2 <= len(ticks) <= 6
    for place, label in ticks.items():
        multiple = label.replace("−", "-").removesuffix("π")
        assert float({"": 1, "-": -1}.get(multiple, multiple)) * pi == approx(place, rel=1e-5)


def test_any_axes_will_do():
    ax = Figure().subplots()
    plots.stems(ax, range(3), [5, -7, 1])
    assert ax.get_ylim()[0] < -7 and ax.get_ylim()[1] > 5
    ax = Figure().subplots()
    plots.magnitude(ax, H, db=True)
    assert ax.get_xticklabels()[-1].get_text() == "π"


def test_a_picture_shows_itself_and_changes_no_settings():
    settings = dict.copy(matplotlib.rcParams)
    picture, axes = plots.figure("Three panels", "AB;AC", widths=(1, 2))
    plots.z_plane(axes[0], H)
    data, metadata = picture._repr_mimebundle_()
    assert data["text/plain"] == metadata["image/png"]["alt"] == "Three panels"
    still = Image.open(io.BytesIO(picture.png())).convert("RGB")
    assert still.size == (1720, 600) and still.getpixel((0, 0)) == (255, 255, 255)
    assert axes[1].get_position().y0 > axes[2].get_position().y1
    assert dict.copy(matplotlib.rcParams) == settings


def test_a_ragged_layout_is_refused():
    with pytest.raises(CourseError, match="rows of equal length"):
        plots.figure("Ragged", "AB;C")
