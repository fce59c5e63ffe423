"""The lab base: frames, explanations, faults, dragged roots and sound."""

import io
import wave
from math import pi

import numpy as np
import pytest
from PIL import Image
from pytest import approx

import course
from course import CourseError, labs, plots
from course.labs._sound import LOUDEST, wav
from tests.labs.sweep import assert_true_picture


def make(draw, **options):
    return labs.Lab(draw, {"a": labs.slider("a", 1, 0, 9)}, alt="A test", **options)


def steady(ax, *, a):
    plots.axes(ax, ylim=(0, 10))
    plots.line(ax, [0, 1], [0, a], label="A line")


def test_a_frame_is_what_matplotlib_would_draw():
    lab = make(steady).set(a=5)
    lab.figure.canvas.draw()
    difference = (
        np.asarray(Image.open(io.BytesIO(lab.image.value)), int) - lab.figure.canvas.buffer_rgba()
    )
    assert (np.abs(difference).max(axis=2) > 0).mean() < 1e-3  # Where the curve crosses the frame.


def test_the_background_is_drawn_only_when_it_changes():
    lab = make(lambda ax, *, a: plots.axes(ax, title="High" if a > 5 else "Low") or steady(ax, a=a))
    line, draws = lab.figure.axes[0].lines[0], []
    lab.figure.canvas.mpl_connect("draw_event", draws.append)
    counts = [lab.set(a=a) and len(draws) for a in (2, 3, 7, 8, 2)]
    assert counts == [0, 0, 1, 1, 1]
    assert list(lab.figure.axes[0].lines) == [line]


def test_a_panel_whose_limits_move_does_not_repaint_its_neighbour():
    def draw(left, right, *, a):
        steady(left, a=a)
        plots.stems(right, range(a + 1), np.ones(a + 1))

    lab, draws = make(draw, panels=2).set(a=2), []
    lab.figure.canvas.mpl_connect("draw_event", draws.append)
    for a in range(3, 10):
        lab.set(a=a)
    assert not draws
    assert lab.image.value == make(draw, panels=2).set(a=9).image.value


def test_artists_made_directly_last_one_frame():
    lab = make(lambda ax, *, a: ax.plot([0, 1], [0, 10**a]) and None).set(a=3).set(a=2)
    (line,) = lab.figure.axes[0].lines
    assert line.get_ydata()[1] == 100 and 100 <= lab.figure.axes[0].get_ylim()[1] < 200


def test_an_explanation_fills_the_empty_panels_and_then_goes():
    def draw(left, right, *, a):
        steady(left, a=a)
        if a == 0:
            raise CourseError("Nothing at <b>$0$</b>.")
        steady(right, a=a)

    lab = make(draw, panels=2)
    first = lab.image.value
    lab.set(a=0)
    left, right = lab.figure.axes
    assert (lab.errors, lab.explanation) == ([], "Nothing at <b>$0$</b>.")
    assert left.lines and not right.lines and "Nothing" in right.texts[0].get_text()
    assert "&lt;b&gt;" in lab._text.value
    assert lab.set(a=1).image.value == first and not lab.explanation


def test_a_fault_is_kept_and_shown_in_place_of_the_picture():
    lab = make(lambda ax, *, a: steady(ax, a=1 / a)).set(a=0)
    assert isinstance(lab.errors[0], ZeroDivisionError)
    assert "ZeroDivisionError" in lab._text.value and not lab.figure.axes[0].lines


def test_a_label_that_cannot_be_drawn_is_a_fault_too():
    lab = make(lambda ax, *, a: plots.axes(ax, title=r"$\nonsense$" if a == 0 else "Fine")).set(a=0)
    assert len(lab.errors) == 1
    assert not lab.set(a=1).explanation


def test_the_sweep_notices_a_curve_off_its_axes():
    with pytest.raises(AssertionError, match="A curve leaves"):
        assert_true_picture(make(lambda ax, *, a: steady(ax, a=11)))


def test_a_control_that_sets_others_draws_once():
    seen = []
    controls = {
        "preset": labs.choice("Preset", {"Low": 0.1, "High": 0.9}),
        "w": labs.pi_slider("ω", 0.5),
    }
    lab = labs.Lab(lambda ax, *, preset, w: seen.append(w), controls, alt="A test")
    lab.when("preset", lambda value: lab.set(w=value))
    lab.controls["preset"].value = 0.9
    assert seen == approx([0.5 * pi, 0.1 * pi, 0.9 * pi])


@pytest.mark.parametrize(
    ("values", "message"),
    [({"b": 1}, "It has: a"), ({"a": 10}, "from 0 to 9"), ({"a": "x"}, "cannot")],
)
def test_a_position_that_does_not_exist_is_refused(values, message):
    lab = make(steady)
    with pytest.raises(CourseError, match=message):
        lab.set(**values)
    assert lab.controls["a"].value == 1


def test_two_copies_are_independent():
    one, other = labs.butterworth_poles(), labs.butterworth_poles()
    before = other.image.value
    assert one.set(order=5).image.value != before == other.image.value


def test_a_pair_dragged_to_the_axis_is_a_double_root():
    control = labs.roots("Poles", [0.5 + 0.5j, -0.2])
    control.handles = [[0.4, 0, "xy"], control.handles[1]]
    assert control.value == (0.4, -0.2)
    assert control.argument.tolist() == [0.4, 0.4, -0.2]


def test_mirrors_follow():
    control = labs.roots("Zeros", [0.5], mirrors=lambda z: [z, 1 / z])
    assert control.argument.tolist() == [0.5, 2]


def test_adding_a_root_redraws_even_where_one_is_already():
    control = labs.roots("Poles", [], most=8)
    lab = labs.Lab(lambda ax, *, p: str(len(p)), {"p": control}, alt="A test")
    for _ in range(8):
        control.toolbar.children[1].click()
    assert lab.readouts == ("16",) and control.toolbar.children[1].disabled


@pytest.mark.parametrize(("peak", "fs"), [(0.1, 8000), (1, 44100), (1e6, 500), (3, 200000)])
def test_sound_is_never_loud_and_keeps_its_pitch(peak, fs):
    with wave.open(io.BytesIO(wav(peak * np.sin(2 * pi * 100 * np.arange(fs) / fs), fs))) as file:
        x = np.frombuffer(file.readframes(-1), np.int16) / 32767
        assert x.size == file.getframerate()
    assert np.abs(x).max() == approx(LOUDEST * min(peak, 1), rel=0.06)
    assert np.abs(x).max() <= LOUDEST and x[0] == x[-1] == 0
    assert np.abs(np.fft.rfft(x)).argmax() == 100


@pytest.mark.parametrize(
    ("samples", "fs"), [([], 8000), ([np.nan], 8000), ([1j], 8000), ([1], 0), ([1], "fast")]
)
def test_what_cannot_be_played_is_refused(samples, fs):
    with pytest.raises(CourseError):
        labs.listen(samples, fs)


def test_players_wait_to_be_asked_and_keep_labels_as_text():
    html = labs.listen({"<i>": [0.0, 1.0]}, 8000).data
    assert "autoplay" not in html and "<i>" not in html


def test_the_catalogue_is_a_mapping():
    assert course.labs.LABS["butterworth_poles"] is labs.butterworth_poles
    assert "nothing" not in labs.LABS and not hasattr(labs, "nothing")
    assert "butterworth_spec" in dir(labs)


def test_a_choice_is_set_by_its_value_or_by_its_words():
    controls = {"gain": labs.choice("Gain", {"Low": 1, "High": 9})}
    lab = labs.Lab(lambda ax, *, gain: f"{gain}", controls, alt="The gain chosen")
    assert lab.set(gain="High").readouts == ("9",)
    assert lab.set(gain=1).readouts == ("1",)
    with pytest.raises(CourseError, match="Choose from 'Low', 'High'"):
        lab.set(gain="Loud")
