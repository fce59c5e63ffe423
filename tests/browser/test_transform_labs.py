"""Dragging a pole and typing a formula, in the labs of lessons 1 and 2, in real JupyterLab."""

import io
import re

import nbformat
import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from course import labs
from tests.browser.jupyterlab import PATIENCE, errors, frame, new_frame, run_all
from tools.build_lessons import METADATA

pytestmark = pytest.mark.browser
expect.set_options(timeout=PATIENCE * 1000)

REACH = 1.4
GAIN, IMPULSE = np.s_[30:190, -420:], np.s_[210:, -420:]


@pytest.fixture(scope="module")
def page(session, folder):
    sources = ["from course import labs", "labs.roc_poles_zeros()", "labs.inverse_terms()"]
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=METADATA), folder / "z.ipynb")
    opened = session.open("z.ipynb")
    run_all(opened)
    yield opened
    assert errors(opened) == []
    opened.close()


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)))


def drag_pole(lab, to):
    lab.locator(".course-picture").scroll_into_view_if_needed()
    lab.locator(".course-handle").first.hover()
    plane, mouse = lab.locator(".course-panel").first.bounding_box(), lab.page.mouse
    x = plane["x"] + plane["width"] * (REACH + to.real) / (2 * REACH)
    y = plane["y"] + plane["height"] * (REACH - to.imag) / (2 * REACH)
    mouse.down()
    mouse.move(x, y, steps=12)
    mouse.up()


def test_dragging_a_pole_changes_the_response(page):
    lab = page.locator(".course-lab").first
    before = pixels(frame(lab))
    with new_frame(lab):
        drag_pole(lab, -0.3 + 0.4j)
    expect(lab).to_contain_text(re.compile(r"ROC: \|z\| > 0\.(49\d?|5(0\d)?)(?!\d)"))
    after = pixels(frame(lab))
    assert (before[GAIN] != after[GAIN]).any() and (before[IMPULSE] != after[IMPULSE]).any()
    drag_pole(lab, 0.8 + 0.9j)
    expect(lab).to_contain_text("Not stable")
    drag_pole(lab, 0.1 + 0.5j)
    expect(lab).to_contain_text("✓ Stable")


def test_a_typed_formula_is_read_on_enter_and_offers_its_rings(page):
    lab = page.locator(".course-lab").nth(1)
    box, formula = lab.locator("input[type=text]"), "1/((1 - 0.5z^-1)(1 + 2z^-1))"
    box.fill("")
    box.press_sequentially(formula)
    expect(lab).to_contain_text("Pole 0.333")
    box.press("Enter")
    expect(lab).to_contain_text("Pole −2: 0.8 (−2)ⁿ u[n]")
    expect(lab.locator("option:checked")).to_have_text("Ring 3 of 3: |z| > 2")
    with new_frame(lab):
        lab.locator("select").select_option(index=1)
    expect(lab).to_contain_text("✓ Stable")
    expected = labs.inverse_terms().set(formula=formula, ring=1)
    assert np.array_equal(pixels(frame(lab)), pixels(expected.image.value))


def test_a_slip_in_typing_is_explained_and_can_be_mended(page):
    lab = page.locator(".course-lab").nth(1)
    box = lab.locator("input[type=text]")
    box.fill("1/2z")
    box.press("Enter")
    expect(lab.locator(".course-note")).to_contain_text("Add brackets")
    expect(lab.locator(".course-note pre")).to_have_css("font-family", re.compile("mono", re.I))
    box.fill("z/(z - 1/4)")
    box.press("Enter")
    expect(lab).to_contain_text("Pole 0.25: (1/4)ⁿ u[n]")
    expect(lab.locator("option:checked")).to_have_text("Ring 2 of 2: |z| > 1/4")
    expect(lab.locator(".course-note")).to_have_count(0)


def test_arrow_keys_work_a_menu_and_do_not_leave_the_cell(page):
    lab = page.locator(".course-lab").nth(1)
    lab.locator("select").focus()
    with new_frame(lab):
        page.keyboard.press("ArrowUp")
    expect(lab.locator("select")).to_be_focused()
