"""Lesson 8's taps and zero, moved by pointer and keyboard in real JupyterLab."""

import nbformat
import pytest
from playwright.sync_api import expect

from tests.browser.jupyterlab import PATIENCE, run_all
from tools.build_lessons import METADATA

pytestmark = pytest.mark.browser


@pytest.fixture(scope="module")
def page(session, folder):
    sources = ["from course import labs\nlabs.linear_phase_taps()", "labs.linear_phase_zeros()"]
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=METADATA), folder / "types.ipynb")
    page = session.open("types.ipynb")
    run_all(page)
    yield page
    page.close()


def says(lab, words):
    expect(lab.locator(".course-readouts")).to_contain_text(words, timeout=PATIENCE * 1000)


def drag_first_handle(lab, across, down):
    """Drop it at these fractions of its panel."""
    lab.locator(".course-handle").first.hover()
    box = lab.locator(".course-panel").bounding_box()
    lab.page.mouse.down()
    x, y = box["x"] + across * box["width"], box["y"] + down * box["height"]
    lab.page.mouse.move(x, y, steps=10)
    lab.page.mouse.up()


def test_a_tap_moves_and_its_partner_follows(page):
    lab = page.locator(".course-lab").first
    lab.locator(".course-handle").first.press("Shift+ArrowUp")
    says(lab, "a(2) = 1.70")
    drag_first_handle(lab, 0.3, 1.05)
    says(lab, "a(2) = -2.40")
    lab.get_by_role("button", name="Antisymmetric").click()
    says(lab, "c(2) = -2.40")
    expect(lab.locator(".course-handle:visible")).to_have_count(2)


def test_the_mirrors_merge_on_the_circle_and_on_the_axis(page):
    lab = page.locator(".course-lab").nth(1)
    for _ in range(4):
        lab.locator(".course-handle").first.press("Shift+ArrowUp")
    says(lab, "A pair on the circle")
    drag_first_handle(lab, 0.35, 0.505)
    says(lab, "A real pair")
