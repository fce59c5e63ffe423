"""The design studio in real JupyterLab: a file goes in, and a filter comes out."""

import nbformat
import numpy as np
import pytest
from playwright.sync_api import expect
from scipy import signal
from scipy.io import wavfile

from tests.browser.jupyterlab import PATIENCE, errors, new_frame, run_all
from tools.build_lessons import METADATA

pytestmark = pytest.mark.browser
expect.set_options(timeout=PATIENCE * 1000)
TALLEST = 580


@pytest.fixture(scope="module")
def studio(session, folder):
    cell = nbformat.v4.new_code_cell("from course import labs\nlabs.design_studio()")
    nbformat.write(nbformat.v4.new_notebook(cells=[cell], metadata=METADATA), folder / "s.ipynb")
    page = session.open("s.ipynb")
    run_all(page)
    yield page.locator(".course-studio")
    assert not errors(page)
    page.close()


def upload(studio, path):
    with studio.page.expect_file_chooser() as chooser:
        studio.get_by_role("button", name="Upload").click()
    chooser.value.set_files(path)


def test_it_opens_on_the_lesson_s_edges_and_fits_a_laptop(studio):
    assert studio.locator(".widget-readout").all_inner_texts()[:4] == ["180", "350", "1650", "2500"]
    assert studio.bounding_box()["height"] <= TALLEST


def test_an_arrow_key_moves_an_edge_far_enough_to_see(studio):
    for key, shown in ("ArrowRight", "184"), ("ArrowLeft", "180"):
        with new_frame(studio):
            studio.locator(".noUi-handle").first.press(key)
        expect(studio.locator(".widget-readout").first).to_have_text(shown)


def test_a_recording_larger_than_one_message_is_uploaded_and_filtered(studio, tmp_path):
    noise = np.random.default_rng(0).integers(-9000, 9000, (44100 * 70, 2), dtype=np.int16)
    wavfile.write(tmp_path / "take.wav", 44100, noise)
    upload(studio, tmp_path / "take.wav")
    expect(studio).to_contain_text("take.wav: 70 s at 44100 Hz")
    expect(studio).to_contain_text("averaged")
    assert studio.locator(".widget-readout").all_inner_texts()[:4] == ["180", "350", "1650", "2500"]

    with new_frame(studio):
        studio.locator(".widget-readout").nth(1).fill("333")
        studio.page.keyboard.press("Enter")
    with studio.page.expect_download() as download:
        studio.get_by_role("button", name="CSV").click()
    sos = np.loadtxt(download.value.path(), delimiter=",", skiprows=1)
    loss = -20 * np.log10(np.abs(signal.sosfreqz(sos, [333, 1650, 180, 2500], fs=44100)[1]))
    assert loss[:2] == pytest.approx([1, 1]) and min(loss[2:]) >= 40


def test_a_table_without_times_asks_for_its_rate(studio, tmp_path):
    np.savetxt(
        tmp_path / "pulse.csv", np.sin(np.arange(3600) / 9), "%.4f", header="mV", comments=""
    )
    upload(studio, tmp_path / "pulse.csv")
    expect(studio.locator(".course-note")).to_contain_text("sample rate is unknown")
    studio.get_by_placeholder("auto (Hz)").fill("360")
    studio.page.keyboard.press("Enter")
    expect(studio).to_contain_text("pulse.csv: 10 s at 360 Hz")
    expect(studio).to_contain_text("Met")
    shown = studio.locator(".widget-readout").all_inner_texts()[:4]
    assert list(map(float, shown)) == pytest.approx([8.1, 15.75, 74.25, 112.5], rel=0.005)
