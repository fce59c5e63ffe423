"""The studio reads a student's files, and what it plays and saves is the filter that it shows."""

import io

import numpy as np
import pytest
from pytest import approx
from scipy import signal
from scipy.io import wavfile

from course import labs
from course.dsp import signals
from course.labs._catalogue import _studio_source
from tests.labs.sweep import anywhere, assert_true_picture

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
WAVE = np.sin(0.3 * np.arange(400)).round(3)


@pytest.fixture
def lab():
    made = labs.design_studio()
    yield made
    assert_true_picture(made)
    made.close()


def wav(samples, fs):
    file = io.BytesIO()
    wavfile.write(file, fs, np.asarray(samples, np.float32))
    return file.getvalue()


def press(lab, label):
    return next(action for action in lab._actions if action.description == label).make()


def curve(lab, label):
    return next(line for line in lab.figure.axes[0].lines if line.get_label() == label).get_data()


def said(lab):
    return " ".join(lab.readouts)


@pytest.mark.parametrize("method", ["elliptic", "kaiser"])
def test_the_sound_and_the_files_are_one_filter(lab, method):
    lab.set(method=method, attenuation=50)
    module = {}
    exec(press(lab, "SciPy")[1], module)
    y = module["process"](signals.noisy_melody().samples)
    before, after = (wavfile.read(io.BytesIO(press(lab, b)[1]))[1] for b in ("Before", "After"))
    scale = np.abs(before).max() / np.abs(signals.noisy_melody().samples).max()
    assert after[100:-100] == approx(scale * y[100:-100], abs=1.5)
    table = np.loadtxt(io.BytesIO(press(lab, "CSV")[1]), delimiter=",", skiprows=1)
    numbers = module["sos"] if method == "elliptic" else module["taps"]
    assert np.array_equal(table if method == "elliptic" else table[:, -1], numbers)
    assert repr(float(numbers.flat[0])) in press(lab, "C header")[1].decode()


def test_the_output_spectrum_is_that_of_the_filtered_signal(lab):
    lab.set(method="elliptic")
    sos = np.loadtxt(io.BytesIO(press(lab, "CSV")[1]), delimiter=",", skiprows=1)
    true = signals.spectrum(signal.sosfilt(sos, signals.noisy_melody().samples), 8000)
    f, drawn = curve(lab, "Output")
    strong = drawn > -60
    assert strong.sum() > 50
    assert drawn[strong] == approx(np.interp(f[strong], true.frequencies, true.db), abs=1.5)


@pytest.mark.parametrize("fs", [1, 360, 44100, 192000, 2_000_000_000 // 8])
def test_any_sample_rate_opens_on_a_design_and_shows_its_tone(lab, fs):
    lab.set(upload=("tone.wav", wav(0.5 * np.sin(0.1 * np.pi * np.arange(20000)), fs)))
    assert lab.readouts[0].startswith("✓") and f"at {fs:g} Hz" in said(lab)
    f, level = curve(lab, "Input")
    assert (f[np.nanargmax(level)], np.nanmax(level)) == approx((fs / 20, -6), rel=0.07)
    for view in lab.controls["view"]._options_values:
        assert_true_picture(lab.set(view=view))
        assert not lab.explanation


def test_edges_stay_put_when_they_fit_the_new_rate(lab):
    lab.set(edge1=150).set(fs="44100")
    assert [lab.controls[f"edge{k}"].value for k in (1, 2, 3, 4)] == [150, 350, 1650, 2500]


def test_the_reader_s_questions_are_answered_in_the_boxes(lab):
    rows = "".join(f"{v};{2 * v}\n" for v in WAVE).replace(".", ",")
    lab.set(upload=("scope.csv", f"left;right\n{rows}".encode("utf-16")))
    assert "channel=2 (right)" in lab.explanation and "top row" in lab.explanation
    assert "sample rate is unknown" in lab.set(channel="right").explanation
    assert "not a sample rate" in lab.set(fs="fast").explanation
    lab.set(fs="500 Hz", view="Waveform")
    assert curve(lab, "Input")[1] == approx(2 * WAVE)


def test_a_doubtful_decimal_mark_is_asked_about(lab):
    rows = "".join(f"{1 + k % 7},250\n" for k in range(40))
    assert "decimal=" in lab.set(upload=("a.csv", rows.encode()), fs="100").explanation
    assert curve(lab.set(decimal=",", view="Waveform"), "Input")[1][:2] == approx([1.25, 2.25])


def test_a_path_and_the_reader_s_notes(lab, tmp_path):
    path = tmp_path / "my take.wav"
    assert "There is no file" in lab.set(path=str(path)).explanation
    path.write_bytes(wav(np.column_stack([WAVE, WAVE / 2]), 16000))
    assert "averaged" in said(lab.set(path=f'"{path}"'))
    assert press(lab, "After") is None and "too short to hear" in lab.explanation


def test_a_long_loud_file_says_how_it_is_drawn(lab, monkeypatch):
    monkeypatch.setattr(_studio_source, "MOST_MEASURED", 8000)
    lab.set(upload=("volts.wav", wav(325 * np.sin(np.arange(16000)), 8000)))
    assert "60 dB lower" in said(lab) and "first 1 s" in said(lab)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (None, "too large"),
        (b"ID3\x03 a song", "MP3"),
        (wav([0.1, 0.2], 8000), "at least 16"),
        (wav(np.zeros(99), 8000), "nothing to filter"),
    ],
    ids=["empty", "large", "mp3", "short", "silent"],
)
def test_a_bad_file_is_explained_and_nothing_is_saved(lab, content, words):
    assert words in lab.set(upload=("bad", content)).explanation
    assert press(lab, "CSV") is None
    assert not lab.set(signal="A whistle").explanation


def test_impossible_designs_are_explained(lab):
    assert "400 Hz is followed by 350 Hz" in lab.set(edge1=400).explanation
    lab.set(edge1=180, method="rectangular")
    assert "21 dB" in lab.explanation and "=" not in lab.explanation


def test_random_specifications_give_a_picture_or_a_reason(lab):
    rng = np.random.default_rng(0)
    for _ in range(15):
        edges = np.sort(np.geomspace(40, 3900, 12)[rng.choice(12, 4, replace=False)])
        menus = {name: anywhere(lab.controls[name], rng) for name in ("band", "method", "view")}
        lab.set(**menus, **{f"edge{k}": hz for k, hz in enumerate(edges, 1)})
        assert_true_picture(lab)
        assert lab.readouts or lab.explanation


def test_an_upload_is_put_together_from_its_pieces(lab):
    data, button = wav(WAVE, 8000), lab.controls["upload"]
    for start in (0, 0, 1000):  # The first attempt is broken off.
        assert button.value is None
        piece = {"name": "a.wav", "size": len(data), "start": start}
        button._receive(button, piece, [memoryview(data)[start : start + 1000]])
    assert button.value == ("a.wav", data) and "a.wav" in said(lab)
