"""Look at a lesson as a student would: `python tools/screenshot.py NN [--dark] --out DIR`.

Runs lessons/NN_*.md in JupyterLab on a 1366 x 768 screen. Saves each lab as that screen shows it,
and the whole lesson in strips. Reports errors, broken or overflowing formulas and oversized labs.
"""

import argparse
import io
import sys
import tempfile
from pathlib import Path

import nbformat
from PIL import Image
from playwright.sync_api import Page

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from tests.browser.jupyterlab import LAPTOP, NoBrowser, errors, jupyterlab, run_all
from tools.build_lessons import find, read

TALLEST_LAB = 580
STRIP_HEIGHT = 1700
STRIPS_PER_FILE = 2
_SCROLLER = ".jp-NotebookPanel .jp-WindowedPanel-outer"
FAULTS = r"""() => {
    const all = (selector) => [...document.querySelectorAll(`.jp-Notebook ${selector}`)];
    const near = (node) => {
        const block = node.closest("p, td, li") ?? node;
        const before = block.previousElementSibling?.innerText ?? "";
        return `${before} ${block.innerText}`.trim().slice(0, 90);
    };
    const spills = (node) => node.getBoundingClientRect().right
        > node.closest(".jp-RenderedHTMLCommon, .jp-Cell").getBoundingClientRect().right + 1;
    const raw = (node) => [...node.childNodes].some(
        (child) => child.nodeType === Node.TEXT_NODE && /\$|\\[a-zA-Z]{2}/.test(child.data));
    return [
        ...all("mjx-merror").map((n) => `MathJax error: ${n.dataset.mjxError}, near: ${near(n)}`),
        ...all("mjx-mtext[style*=red]").map((n) => `Unknown LaTeX command near: ${near(n)}`),
        ...all("mjx-math").filter(spills).map((n) => `Formula too wide, near: ${near(n)}`),
        ...all("table").filter(spills).map((n) => `Table too wide, near: ${near(n)}`),
        ...all(".jp-RenderedMarkdown :is(p, td, th, li, details, h2, h3)").filter(raw)
            .map((n) => `Raw LaTeX: ${n.innerText.slice(0, 90)}`),
        ...all(".course-controls :is(.widget-label, .widget-toggle-button)")
            .filter((n) => n.scrollWidth > n.clientWidth + 1)
            .map((n) => `Control label cut short: ${n.innerText}`),
    ];
}"""


def shoot_labs(page: Page, stem: Path) -> list[str]:
    """Save the screen with each lab on it, and return what is wrong with their sizes."""
    faults = []
    for number, lab in enumerate(page.locator(".course-lab").all(), 1):
        height = lab.evaluate("(lab) => (lab.scrollIntoView({block: 'center'}), lab.offsetHeight)")
        page.screenshot(path=f"{stem}-lab{number}.png")
        if height > TALLEST_LAB:
            faults.append(f"Lab {number} is {height} px tall; a laptop has room for {TALLEST_LAB}.")
    return faults


def shoot_lesson(page: Page, stem: Path) -> None:
    """Save the whole lesson, with its folded answers open, as strips side by side."""
    page.evaluate("document.querySelectorAll('.jp-Notebook details').forEach((d) => d.open = true)")
    page.set_viewport_size({**LAPTOP, "height": STRIP_HEIGHT + 120})
    scroller = page.locator(_SCROLLER)
    page.wait_for_function("(el) => el.clientHeight > 1000", arg=scroller.element_handle())
    box = scroller.bounding_box()
    length = page.locator(".jp-Cell").last.evaluate("(cell) => cell.offsetTop + cell.offsetHeight")
    clip = {**box, "x": box["x"] + 60, "width": box["width"] - 70}
    strips = []
    for top in range(0, length, int(box["height"]) - 40):
        scroller.evaluate("(el, top) => { el.scrollTop = top }", top)
        strips.append(Image.open(io.BytesIO(page.screenshot(clip=clip))))
    for number, first in enumerate(range(0, len(strips), STRIPS_PER_FILE), 1):
        group = strips[first : first + STRIPS_PER_FILE]
        sheet = Image.new("RGB", (group[0].width * len(group), group[0].height))
        for column, strip in enumerate(group):
            sheet.paste(strip, (column * strip.width, 0))
        sheet.save(f"{stem}-page{number}.png", compress_level=1)


def main() -> int:
    """Take the screenshots, and return 1 if anything was reported."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lessons", nargs="+", metavar="NN", help="a lesson's number")
    parser.add_argument("--out", type=Path, required=True, help="the folder for the pictures")
    parser.add_argument("--dark", action="store_true", help="use the dark theme")
    parser.add_argument("--labs-only", action="store_true", help="do not save the whole lesson")
    options = parser.parse_args()
    lessons = [find(prefix) for prefix in options.lessons]
    options.out.mkdir(parents=True, exist_ok=True)
    faults = []
    with tempfile.TemporaryDirectory() as folder, jupyterlab(folder, dark=options.dark) as session:
        for lesson in lessons:
            nbformat.write(read(lesson), Path(folder, f"{lesson.stem}.ipynb"))
            page = session.open(f"{lesson.stem}.ipynb")
            run_all(page)
            stem = options.out / f"{lesson.name[:2]}-{'dark' if options.dark else 'light'}"
            found = errors(page) + shoot_labs(page, stem) + page.evaluate(FAULTS)
            faults += [f"{lesson.name}: {fault}" for fault in found]
            if not options.labs_only:
                shoot_lesson(page, stem)
            print(*sorted(options.out.glob(f"{stem.name}-*.png")), sep="\n")
            page.close()
    print(*faults or ["Nothing to report."], sep="\n")
    return int(bool(faults))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except NoBrowser as error:
        sys.exit(str(error))
