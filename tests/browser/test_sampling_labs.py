"""Dragging poles and playing sounds, in the labs of lessons 6 and 7, in real JupyterLab."""

import nbformat
import pytest
from playwright.sync_api import expect

from tests.browser.jupyterlab import PATIENCE, errors, frame, new_frame, run_all
from tools.build_lessons import METADATA

pytestmark = pytest.mark.browser
expect.set_options(timeout=PATIENCE * 1000)

NAMES = ("impulse_mapping", "impulse_aliasing", "bilinear_maps", "bilinear_warping")


@pytest.fixture(scope="module")
def shown(session, folder):
    sources = ["from course import labs", *(f"labs.{name}()" for name in NAMES)]
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=METADATA), folder / "s.ipynb")
    page = session.open("s.ipynb")
    run_all(page)
    yield {name: page.locator(".course-lab").nth(k) for k, name in enumerate(NAMES)}
    assert errors(page) == []
    page.close()


def drag(lab, across, down):
    """Drag the pole to a place given as shares of its panel's width and height."""
    lab.locator(".course-picture").scroll_into_view_if_needed()
    lab.locator(".course-handle").first.hover()
    plane, mouse = lab.locator(".course-panel").first.bounding_box(), lab.page.mouse
    mouse.down()
    mouse.move(plane["x"] + across * plane["width"], plane["y"] + down * plane["height"], steps=8)
    mouse.up()


def test_a_pole_dragged_out_of_the_first_strip_is_aliased(shown):
    lab = shown["impulse_mapping"]
    before = frame(lab)
    with new_frame(lab):
        drag(lab, 0.5, 0.05)
    expect(lab).to_contain_text("Beyond π/T")
    assert frame(lab) != before
    drag(lab, 0.95, 0.4)
    expect(lab).to_contain_text("Outside: unstable")
    expect(lab).to_contain_text("Within π/T")


def test_across_the_axis_only_the_backward_difference_stays_stable(shown):
    lab = shown["bilinear_maps"]
    drag(lab, 0.53, 0.1)
    expect(lab).to_contain_text("✗ Bilinear")
    expect(lab).to_contain_text("✓ Backward")
    lab.page.keyboard.press("Shift+ArrowLeft")
    expect(lab).to_contain_text("✓ Bilinear")
    expect(lab).to_contain_text("✗ Forward")


@pytest.mark.parametrize(
    ("name", "button", "seconds"),
    [
        ("impulse_aliasing", "Noise, analog filter", 1.5),
        ("impulse_aliasing", "Noise, digital filter", 1.5),
        ("bilinear_warping", "A tone at the target", 1),
        ("bilinear_warping", "The tone, filtered", 1),
    ],
)
def test_each_sound_plays_to_its_end(shown, name, button, seconds):
    assert played(shown[name], button) == pytest.approx(seconds, abs=0.01)


def played(lab, button):
    """Press a sound button, and return the length of what was then played."""
    lab.evaluate(
        """(lab) => {
            window.heard = null;
            lab.addEventListener("ended", (e) => (window.heard = e.target.duration), true);
        }"""
    )
    lab.get_by_role("button", name=button).click()
    return lab.page.wait_for_function("window.heard", timeout=PATIENCE * 1000).json_value()


def test_the_lowest_sample_rate_plays_and_a_high_pass_is_explained(shown):
    lab = shown["impulse_aliasing"]
    slider = lab.locator(".noUi-handle").first
    for _ in range(30):
        slider.press("ArrowRight")
    expect(lab).to_contain_text("2000 Hz")
    assert played(lab, "Noise, digital filter") == pytest.approx(1.5, abs=0.01)
    with new_frame(lab):
        lab.locator("select").select_option(index=4)
    lab.get_by_role("button", name="Noise, digital filter").click()
    expect(lab).to_contain_text("There is no digital filter")
