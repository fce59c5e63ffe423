"""A student at work in real JupyterLab."""

import pytest
from playwright.sync_api import expect

from course.classroom._assignment import read_assignment
from course.classroom._pools import make_manifest
from tests.browser.jupyterlab import NOTEBOOK, PATIENCE, errors, run_all
from tests.homework.helpers import ORDER, released

pytestmark = pytest.mark.browser


def shows(locator, text):
    expect(locator).to_contain_text(text, timeout=PATIENCE * 1000)


def retype(page, old, new):
    """Replace the code cell that holds `old` by typing, run it, and return its output."""
    cells = page.locator(".jp-CodeCell")
    sources = cells.locator(".jp-Cell-inputWrapper").all_inner_texts()
    cell = cells.nth(next(index for index, source in enumerate(sources) if old in source))
    cell.locator(".cm-content").click()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.insert_text(new)
    page.keyboard.press("Shift+Enter")
    return cell.locator(".jp-OutputArea")


def test_a_mistake_is_named_and_links_to_its_lesson(session, folder):
    manifest = make_manifest(read_assignment(folder / "exercises/03_butterworth.toml"))
    question = next(q.name for q in manifest.questions if q.kind == "butterworth-order")
    order = manifest.problem(question, "").wrong_answers()["order-rounded-down"]["order"]

    page = session.open("exercises/03_butterworth.ipynb")
    run_all(page)
    assert errors(page) == []
    expect(page.get_by_text("homework.load(")).to_be_hidden()

    feedback = retype(page, f'hw.answer("{question}"', f'hw.answer("{question}", order={order})')
    shows(feedback, "rounded")
    feedback.get_by_role("link", name="The order").click()
    page.wait_for_function(f"() => {NOTEBOOK}.context.path === 'notebooks/03_butterworth.ipynb'")
    page.close()


def test_the_check_reads_the_saved_file(session, folder):
    released(folder, f"pool = 2\n{ORDER}")
    page = session.open("hw/handout/hw.ipynb")
    retype(page, "student_id =", 'student_id = "jdoe"')
    run_all(page)
    shows(retype(page, 'hw.answer("q1"', 'hw.answer("q1", order=4, cutoff=25)'), "Recorded")
    shows(retype(page, "hw.check()", "hw.check()"), "Not complete")
    page.evaluate(f"() => {NOTEBOOK}.context.save()")
    shows(retype(page, "hw.check()", "hw.check()"), "Ready to hand in")
    page.close()
