"""Real JupyterLab on loopback, under Chromium: for tests, screenshots and benchmarks.

with jupyterlab(folder) as session:
    page = session.open("notebooks/03_butterworth.ipynb")
    run_all(page)
"""

import json
import os
import secrets
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

LAPTOP = {"width": 1366, "height": 768}
PATIENCE = 180  # Seconds; only a failure waits this long.
NOTEBOOK = "window.jupyterapp.shell.currentWidget"

_SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    # Every cell stays in the page, so that it can be found without scrolling.
    "notebook-extension/tracker": {"windowingMode": "none"},
    "docmanager-extension/plugin": {"autosave": False},
}


class NoBrowser(Exception):
    """Chromium is not installed."""


def find_chromium(playwright):
    """Return the Chromium named by COURSE_CHROMIUM, or one on PATH, or Playwright's own."""
    if named := os.environ.get("COURSE_CHROMIUM"):
        candidates = [shutil.which(named)]
    else:
        names = ("chromium", "chromium-browser", "google-chrome")
        candidates = [*map(shutil.which, names), playwright.chromium.executable_path]
    for candidate in candidates:
        if candidate and Path(candidate).exists():
            return candidate
    raise NoBrowser(
        "No Chromium was found. Run `playwright install chromium`, or set COURSE_CHROMIUM to one."
    )


@contextmanager
def chromium():
    """Yield a headless browser, or raise NoBrowser."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright))
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def server(folder, *, dark=False):
    """Serve `folder` on a free loopback port; yield a function from a path to its address."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        home = Path(scratch)
        theme = {"theme": "JupyterLab Dark" if dark else "JupyterLab Light"}
        for name, values in {**_SETTINGS, "apputils-extension/themes": theme}.items():
            path = home / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(json.dumps(values), encoding="utf-8")
        token = secrets.token_hex(16)
        environment = {
            **os.environ,
            "JUPYTER_TOKEN": token,
            "JUPYTER_PREFER_ENV_PATH": "1",
            "JUPYTER_CONFIG_DIR": str(home / "config"),
            "JUPYTER_DATA_DIR": str(home / "data"),
            "JUPYTER_RUNTIME_DIR": str(home / "runtime"),
            "JUPYTERLAB_SETTINGS_DIR": str(home / "settings"),
            "JUPYTERLAB_WORKSPACES_DIR": str(home / "workspaces"),
            "IPYTHONDIR": str(home / "ipython"),
        }
        command = [
            *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"),
            *("--ip=127.0.0.1", "--port=0", f"--ServerApp.root_dir={folder}"),
            "--LabApp.expose_app_in_browser=True",
            "--LabApp.extension_manager=readonly",
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
            "--LanguageServerManager.autodetect=False",
        ]
        with (home / "log").open("wb") as log:
            process = subprocess.Popen(command, env=environment, stdout=log, stderr=log)
        try:
            port = _wait_for_port(process, home)
            yield lambda path: f"http://127.0.0.1:{port}/lab/tree/{path}?token={token}&reset"
        finally:
            process.terminate()
            try:
                process.wait(20)
            except subprocess.TimeoutExpired:
                process.kill()


def _wait_for_port(process, home):
    deadline = time.monotonic() + PATIENCE
    while process.poll() is None and time.monotonic() < deadline:
        for path in home.glob("runtime/jpserver-*.json"):
            if (text := path.read_text(encoding="utf-8")).rstrip().endswith("}"):
                return json.loads(text)["port"]
        time.sleep(0.1)
    raise RuntimeError(f"JupyterLab did not start:\n{(home / 'log').read_text(encoding='utf-8')}")


@dataclass
class Session:
    """A running JupyterLab, and a browser to look at it with."""

    browser: Browser
    address: object

    def open(self, path, *, density=1):
        """Return a laptop-sized page that shows a notebook whose kernel is ready."""
        page = self.browser.new_page(viewport=LAPTOP, device_scale_factor=density)
        page.set_default_timeout(PATIENCE * 1000)
        page.goto(self.address(path))
        wait_for_notebook(page)
        return page


@contextmanager
def jupyterlab(folder, *, dark=False):
    """Yield a Session on `folder`, and stop everything afterwards. Raises NoBrowser."""
    with chromium() as browser, server(folder, dark=dark) as address:
        yield Session(browser, address)


def wait_for_notebook(page):
    """Wait until the notebook in front has a kernel that is ready."""
    page.wait_for_function(
        """() => {
            const context = window.jupyterapp?.shell.currentWidget?.sessionContext;
            return context?.session?.kernel?.connectionStatus === "connected"
                && context.kernelDisplayStatus === "idle"
                && !document.getElementById("jupyterlab-splash");
        }""",
        polling=200,
    )


def run_all(page):
    """Run every cell, and wait until the widgets are drawn."""
    page.evaluate(
        "async () => { await window.jupyterapp.commands.execute('notebook:run-all-cells') }"
    )
    page.wait_for_function(
        f"""() => {NOTEBOOK}.sessionContext.kernelDisplayStatus === "idle"
            && ![...document.querySelectorAll(".jp-OutputArea-output")].some(
                (output) => output.textContent.startsWith("Loading widget"))
            && [...document.querySelectorAll(".course-lab")].every(
                (lab) => lab.querySelector("img")?.alt)""",
        polling=200,
    )


def errors(page):
    """Return the text of every traceback, warning and widget that failed to appear."""
    selector = (
        "[data-mime-type='application/vnd.jupyter.stderr'],"
        "[data-mime-type='application/vnd.jupyter.error'], .jupyter-widgets-error-widget"
    )
    return page.locator(selector).all_inner_texts()


def frame(lab):
    """Return the PNG that a lab (a Playwright locator) is showing, as bytes."""
    read = "async (img) => [...new Uint8Array(await (await fetch(img.src)).arrayBuffer())]"
    return bytes(lab.locator(".course-picture img").evaluate(read))


@contextmanager
def new_frame(lab):
    """On leaving the block, wait until the lab shows another picture."""
    picture = lab.locator(".course-picture img")
    before = picture.get_attribute("src")
    yield
    lab.page.wait_for_function(
        "([img, before]) => img.src !== before && img.complete",
        arg=[picture.element_handle(), before],
    )
