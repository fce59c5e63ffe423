"""Settings for the whole suite: property tests are seeded and quick, and never timed."""

import os
from contextlib import ExitStack, contextmanager

import pytest
from hypothesis import HealthCheck, settings

from tests.browser.jupyterlab import NoBrowser

settings.register_profile(
    "course",
    derandomize=True,
    max_examples=30,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("course")


@pytest.fixture(scope="session")
def needs_browser():
    """Wrap a context manager that starts Chromium, so that the test is skipped without one."""

    @contextmanager
    def enter(manager):
        with ExitStack() as stack:
            try:
                started = stack.enter_context(manager)
            except NoBrowser as error:
                required = os.environ.get("COURSE_REQUIRE_BROWSER") == "1"
                (pytest.fail if required else pytest.skip)(str(error))
            yield started

    return enter
