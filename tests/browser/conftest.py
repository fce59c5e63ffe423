"""The `session` fixture: one JupyterLab, serving a copy of the course, for each test module."""

import shutil
from pathlib import Path

import pytest

from tests.browser.jupyterlab import jupyterlab

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The folder that JupyterLab serves. A test may write notebooks of its own there."""
    served = tmp_path_factory.mktemp("course")
    for name in ("notebooks", "exercises", "solutions"):
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, served / name)
    return served


@pytest.fixture(scope="module")
def session(folder, needs_browser):
    with needs_browser(jupyterlab(folder)) as started:
        yield started
