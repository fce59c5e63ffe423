"""Lesson 3 and the parts that labs are made of, driven in real JupyterLab."""

import io

import nbformat
import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from course import labs
from tests.browser.jupyterlab import NOTEBOOK, PATIENCE, errors, frame, new_frame, run_all
from tools.build_lessons import METADATA
from tools.screenshot import FAULTS

pytestmark = pytest.mark.browser
expect.set_options(timeout=PATIENCE * 1000)

EDITOR = """
import numpy as np
from course import DigitalFilter, labs, plots

def draw(plane, gain, *, poles, edge):
    plots.z_plane(plane, poles=poles, reach=1.5)
    plots.magnitude(gain, DigitalFilter.from_zpk([], poles, 1), db=True)
    plots.vline(gain, edge)
    return " ".join(f"{pole:.1f}" for pole in poles)

lab = labs.Lab(
    draw,
    {"poles": labs.roots("Poles", [0.5 + 0.5j], most=3), "edge": labs.pi_slider("Edge", 0.5)},
    alt="Poles and their gain",
    panels=2,
    sounds={"Tone": lambda edge: (np.sin(edge * np.arange(80000)), 8000)},
    downloads={"Poles": lambda poles: ("poles.txt", str(len(poles)))},
)
made = [*globals().get("made", []), lab]
print("open:", [lab.comm is not None for lab in made])
lab
"""


@pytest.fixture(scope="module")
def lesson(session):
    page = session.open("notebooks/03_butterworth.ipynb")
    stored = page.locator(".jp-Notebook").inner_text()
    run_all(page)
    yield page, stored
    page.close()


@pytest.fixture(scope="module")
def editor(session, folder):
    notebook = nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_code_cell(EDITOR)], metadata=METADATA
    )
    nbformat.write(notebook, folder / "editor.ipynb")
    page = session.open("editor.ipynb", density=2)
    run_all(page)
    yield page.locator(".course-lab")
    page.close()


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)))


def centre(element):
    element.scroll_into_view_if_needed()
    box = element.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_the_lesson_reads_before_it_is_run_and_runs_cleanly(lesson):
    page, stored = lesson
    assert "A still picture" in stored and "Quick check." in stored
    assert "model not found" not in stored and "Loading widget" not in stored
    assert errors(page) == []
    assert page.locator("audio").count() == 2
    assert page.evaluate("[...document.querySelectorAll('audio')].every((a) => a.paused)")


def test_a_key_press_on_a_slider_brings_new_pixels(lesson):
    lab = lesson[0].locator(".course-lab").first
    with new_frame(lab):
        lab.locator(".noUi-handle").first.press("ArrowRight")
    assert np.array_equal(
        pixels(frame(lab)), pixels(labs.butterworth_poles().set(order=3).image.value)
    )
    expect(lab).to_contain_text("60° apart")


def test_a_fast_drag_ends_on_the_right_frame(lesson):
    page = lesson[0]
    lab = page.locator(".course-lab").nth(1)
    x, y = centre(lab.locator(".noUi-handle").nth(1))
    page.mouse.move(x, y)
    page.mouse.down()
    for offset in (60, -60, 60, 200):
        page.mouse.move(x + offset, y, steps=15)
    page.mouse.up()
    last = labs.butterworth_spec().set(cutoff=32)
    for readout in last.readouts[:2]:
        expect(lab).to_contain_text(readout.split("**")[1])
    page.wait_for_function(f"{NOTEBOOK}.sessionContext.kernelDisplayStatus === 'idle'")
    assert np.array_equal(pixels(frame(lab)), pixels(last.image.value))


def test_quick_checks_are_marked_on_the_spot(lesson):
    number, _, choice = lesson[0].locator(".course-check").all()[:3]
    number.locator("input").fill("0.0001")
    number.locator("input").press("Enter")
    expect(number).to_contain_text("the ratio of powers")
    number.locator("input").fill("1/100")
    number.get_by_role("button", name="Check").click()
    expect(number).to_contain_text("✓ Right.")
    choice.get_by_role("button", name="B").click()
    expect(choice).to_contain_text("positive real part")


def test_a_dense_screen_gets_twice_the_pixels(editor):
    picture = editor.locator("img")
    expect(picture).to_have_js_property("naturalWidth", 1720)
    expect(picture).to_have_attribute("alt", "Poles and their gain")
    assert picture.bounding_box()["width"] == 860


def test_a_pole_follows_the_pointer_and_the_keyboard(editor):
    page, readouts = editor.page, editor.locator(".course-readouts")
    before = pixels(frame(editor))
    page.mouse.move(*centre(editor.locator(".course-handle").first))
    page.mouse.down()
    plane = editor.locator(".course-panel").bounding_box()
    x = plane["x"] + plane["width"] * (1.5 - 0.6) / 3
    page.mouse.move(x, plane["y"] + plane["height"] * (1.5 - 0.3) / 3, steps=20)
    page.mouse.up()
    expect(readouts).to_have_text("-0.6+0.3j -0.6-0.3j")
    after = pixels(frame(editor))
    assert (before[:, -600:] != after[:, -600:]).any(), "The response did not change."
    page.keyboard.press("Shift+ArrowUp")
    expect(readouts).to_have_text("-0.6+0.4j -0.6-0.4j")
    editor.get_by_role("button", name="+ real").click()
    expect(readouts).to_have_text("-0.6+0.4j -0.6-0.4j 0.6+0.0j")
    editor.get_by_role("button", name="remove").click()
    expect(editor.locator(".course-handle")).to_have_count(2)


def test_sound_and_files_come_on_a_click(editor):
    expect(editor.locator("audio").first).to_have_js_property("src", "")
    editor.get_by_role("button", name="Tone").click()
    expect(editor.locator("audio").first).to_have_js_property("duration", 10)
    with editor.page.expect_download() as download:
        editor.get_by_role("button", name="↓ Poles").click()
    assert download.value.suggested_filename == "poles.txt"
    assert download.value.path().read_text(encoding="utf-8") == "2"


def test_running_a_cell_again_closes_its_earlier_lab(editor):
    run_all(editor.page)
    expect(editor.page.locator(".jp-OutputArea").first).to_contain_text("open: [False, True]")
    with new_frame(editor):
        editor.locator(".noUi-handle").press("ArrowRight")


def test_the_screenshot_tool_notices_bad_formulas(session, folder):
    wide = r"\frac{" + " + ".join(["x_1"] * 60) + "}{2}"
    sources = [r"$x^2^3$", r"$\nonsense$", f"$$\n{wide}\n$$", r"A stray \omega", "$x^2$ is fine"]
    cells = [nbformat.v4.new_markdown_cell(source) for source in sources]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=METADATA), folder / "bad.ipynb")
    page = session.open("bad.ipynb")
    page.locator(".jp-Cell").last.locator("mjx-math").wait_for()
    faults = [fault.split()[:2] for fault in page.evaluate(FAULTS)]
    assert faults == [
        ["MathJax", "error:"],
        ["Unknown", "LaTeX"],
        ["Formula", "too"],
        ["Raw", "LaTeX:"],
    ]
