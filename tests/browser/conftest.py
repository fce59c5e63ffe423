"""The `session` fixture: one JupyterLab, serving a copy of the course, for each test module."""

import os
import shutil
from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.browser.jupyterlab import NoBrowser, jupyterlab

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
def session(folder):
    with ExitStack() as stack:
        try:
            started = stack.enter_context(jupyterlab(folder))
        except NoBrowser as error:
            give_up = (
                pytest.fail if os.environ.get("COURSE_REQUIRE_BROWSER") == "1" else pytest.skip
            )
            give_up(str(error))
        yield started
