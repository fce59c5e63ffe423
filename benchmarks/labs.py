"""From key press to new pixels in JupyterLab: `python benchmarks/labs.py [LAB ...]`.

Each lab is timed beside the same figure, at the same positions, under `ipywidgets.interact`. A
slider that only gets a number back shows the floor: the bare round trip to the kernel.
"""

import argparse
import sys
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from statistics import median
from typing import Any

import ipywidgets as widgets
import nbformat
from IPython.display import display
from playwright.sync_api import Locator, Page

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))

from course import CourseError, labs  # noqa: E402
from course.labs._points import Points  # noqa: E402
from tests.browser.jupyterlab import NOTEBOOK, jupyterlab  # noqa: E402
from tools.build_lessons import METADATA  # noqa: E402

STEPS = 6  # Out from the starting position, and as many back.
PAUSE_MS = 60

# The clock starts at the key event, and stops at the first frame after the reply is in the page.
_STOPWATCH = """() => {
    let start, stop;
    const done = () => {
        const report = stop;
        stop = null;
        if (report) requestAnimationFrame(() => report(performance.now() - start));
    };
    window.arm = () => { window.lap = new Promise((resolve) => { stop = resolve }) };
    window.addEventListener("keydown", (event) => { start = event.timeStamp }, true);
    document.addEventListener("load", (event) => event.target.tagName === "IMG" && done(), true);
    window.watch = (node) => new MutationObserver(done).observe(
        node, { childList: true, subtree: true, characterData: true });
}"""


@dataclass
class Plan:
    """Which control to work, and each press: (which of its elements, the key, the new value)."""

    control: str
    selector: str
    presses: list[tuple[int, str, Any]]


def _walk(values: list[Any], out: str, back: str) -> list[tuple[int, str, Any]]:
    there = [(0, out, value) for value in values[1:]]
    home = [(0, back, value) for value in values[-2::-1]]
    return ((there + home) * STEPS)[: 2 * STEPS]


def _plan(name: str, control: widgets.Widget) -> Plan | None:
    value = control.value
    if isinstance(control, Points) and value:
        across = "x" in control.handles[0][2]
        step = -control.step * (1 if across else 1j)
        places = [(value[0] + k * step, *value[1:]) for k in range(STEPS + 1)]
        keys = ("ArrowLeft", "ArrowRight") if across else ("ArrowDown", "ArrowUp")
        return Plan(name, ".course-handle", _walk(places, *keys))
    if isinstance(control, widgets.FloatLogSlider):
        values = [value * control.base ** (k * control.step) for k in range(STEPS + 1)]
        values = [v for v in values if v <= control.base**control.max]
        return Plan(name, ".noUi-handle", _walk(values, "ArrowRight", "ArrowLeft"))
    if isinstance(control, widgets.IntSlider | widgets.FloatSlider):
        up = control.max - value >= value - control.min
        values = [value + k * control.step * (1 if up else -1) for k in range(STEPS + 1)]
        keys = ("ArrowRight", "ArrowLeft") if up else ("ArrowLeft", "ArrowRight")
        return Plan(
            name,
            ".noUi-handle",
            _walk([v for v in values if control.min <= v <= control.max], *keys),
        )
    if isinstance(control, widgets.Checkbox):
        return Plan(name, "input", _walk([value, not value], "Space", "Space"))
    if isinstance(control, widgets.Dropdown):
        way = -1 if control.index == len(control.options) - 1 else 1
        values = [v for _, v in control.options][control.index :: way][: STEPS + 1]
        return Plan(name, "select", _walk(values, *("ArrowDown", "ArrowUp")[::way]))
    if isinstance(control, widgets.ToggleButtons):
        turns = [(control.index + k + 1) % len(control.options) for k in range(2 * STEPS)]
        return Plan(name, "button", [(i, "Space", control.options[i][1]) for i in turns])
    return None


def plan_for(name: str) -> Plan:
    """Return presses for a lab's first slider or handle (else any control) that always redraws."""
    lab = labs.LABS[name]()
    plans = [plan for item in lab.controls.items() if (plan := _plan(*item)) and plan.presses]
    for plan in sorted(plans, key=lambda plan: "handle" not in plan.selector):
        start, frames = lab.controls[plan.control].value, [lab.image.value]
        frames += [lab.set(**{plan.control: value}).image.value for _, _, value in plan.presses]
        lab.set(**{plan.control: start})
        if all(before != after for before, after in pairwise(map(bytes, frames))):
            lab.close()
            return plan
    raise SystemExit(f"No control of {name} changes its picture at every key press.")


def show_lab(name: str, control: str) -> None:
    """In the kernel: show a lab, with the control to be pressed marked."""
    lab = labs.LABS[name]()
    lab.controls[control].add_class("pressed")
    display(lab)


def show_under_interact(name: str) -> None:
    """In the kernel: show the lab's figure as `interact` would, built afresh for each position."""
    lab, plan = labs.LABS[name](), plan_for(name)
    positions = [lab._arguments()]
    positions += [lab.set(**{plan.control: value})._arguments() for _, _, value in plan.presses]

    def draw(position: int) -> None:
        picture = lab._new_picture()
        with suppress(CourseError):
            lab._draw(*picture.axes, **positions[position])
        picture._settle()
        display(picture.figure)

    widgets.interact(
        draw, position=widgets.IntSlider(0, 0, len(positions) - 1).add_class("pressed")
    )


def show_bare() -> None:
    """In the kernel: show a slider whose number comes back as text."""
    slider, text = widgets.IntSlider(0, 0, 100).add_class("pressed"), widgets.HTML("0")
    slider.observe(lambda change: setattr(text, "value", str(change.new)), "value")
    display(widgets.VBox([slider, text.add_class("reply")]))


def run(page: Page, code: str) -> None:
    """Run code in the notebook's one cell, in place of what was there."""
    page.evaluate(
        f"""async (code) => {{
            {NOTEBOOK}.model.cells.get(0).sharedModel.setSource(code);
            await window.jupyterapp.commands.execute("notebook:run-cell");
        }}""",
        code,
    )


def milliseconds(page: Page, elements: Locator, presses: list[tuple[int, str, Any]]) -> float:
    """Return the median time from each key press to its reply."""
    elements.first.wait_for()
    page.wait_for_timeout(400)
    laps = []
    for index, key, _ in presses:
        elements.nth(index).focus()
        page.evaluate("arm()")
        page.keyboard.press(key)
        laps.append(page.evaluate("Promise.race([lap, new Promise((r) => setTimeout(r, 10000))])"))
        if laps[-1] is None:
            raise SystemExit(f"Nothing was drawn within ten seconds of pressing {key}.")
        page.wait_for_timeout(PAUSE_MS)
    return median(laps)


def main() -> None:
    """Print each lab's time, and its ratios to `interact` and to the floor."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="LAB", help="labs to time; all, if none")
    names = parser.parse_args().names or list(labs.LABS)
    rightwards = [(0, "ArrowRight", None)] * 2 * STEPS
    with tempfile.TemporaryDirectory() as folder, jupyterlab(folder) as session:
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell()], metadata=METADATA)
        nbformat.write(notebook, Path(folder, "timing.ipynb"))
        page = session.open("timing.ipynb")
        page.evaluate(_STOPWATCH)
        slider = page.locator(".pressed .noUi-handle")
        run(page, f"%matplotlib inline\nimport sys; sys.path.insert(0, {str(ROOT)!r})")
        run(
            page,
            "from benchmarks.labs import show_bare, show_lab, show_under_interact\nshow_bare()",
        )
        page.locator(".reply").evaluate("(node) => watch(node)")
        floor = milliseconds(page, slider, rightwards * 3)
        print(f"Bare round trip: {floor:.0f} ms\n")
        print(f"{'lab':32}{'ms':>6}{'interact':>10}{'faster':>8}{'× floor':>9}")
        ratios, times = [], []
        for name in names:
            plan = plan_for(name)
            run(page, f"show_lab({name!r}, {plan.control!r})")
            ours = milliseconds(page, page.locator(f".pressed {plan.selector}"), plan.presses)
            run(page, f"show_under_interact({name!r})")
            page.locator(".widget-interact img").wait_for()
            theirs = milliseconds(page, slider, rightwards[:STEPS])
            ratios.append(theirs / ours)
            times.append(ours)
            print(
                f"{name:32}{ours:6.0f}{theirs:10.0f}{theirs / ours:8.1f}{ours / floor:9.1f}",
                flush=True,
            )
    print(
        f"\nMedian lab: {median(ratios):.1f} times faster, {median(times) / floor:.1f} × the floor."
    )
    print(f"Slowest lab: {min(ratios):.1f} times faster.")


if __name__ == "__main__":
    main()
