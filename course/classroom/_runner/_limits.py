"""What one notebook may use."""

import math
from dataclasses import dataclass

from course._errors import CourseError

MB = 2**20

DEFAULT_TIMEOUT = 10.0
DEFAULT_MEMORY = 1024
MIN_MEMORY = 128
MAX_MEMORY = 2**20

NOTEBOOK_TIMEOUTS = 30
"""A whole notebook may take this many times a cell's time."""
MAX_STOPS = 25
"""After this many stopped cells, the rest of a notebook is not run."""
MAX_FILE_BYTES = 32 * MB
MAX_FOLDER_BYTES = 128 * MB
MAX_FILES = 1000
MAX_OPEN_FILES = 128
MAX_TASKS = 64
"""Threads and processes together."""
MAX_MESSAGE_BYTES = 8 * MB
"""One answer, as JSON."""
MAX_REPORT_BYTES = 64 * MB
"""Everything that a notebook's process sends to the grader."""
MAX_WRITTEN = 50_000
"""Characters kept of a written answer."""
MAX_TEXT = 300
"""Characters kept of an error message, an id or a name."""
START_SECONDS = 300.0
"""Time for Python to load the scientific libraries, on the slowest disk."""


@dataclass(frozen=True)
class Limits:
    """The limits that the instructor chooses."""

    timeout: float = DEFAULT_TIMEOUT  # seconds for each cell
    memory: int = DEFAULT_MEMORY  # MB, on top of what the loaded libraries take

    def __post_init__(self) -> None:
        if not 0 < self.timeout < math.inf:
            raise CourseError(
                f"The time limit, {self.timeout}, must be a positive number of seconds for each "
                f"cell. Try --timeout {DEFAULT_TIMEOUT:g}."
            )
        if not MIN_MEMORY <= self.memory <= MAX_MEMORY:
            raise CourseError(
                f"The memory limit, {self.memory}, must be from {MIN_MEMORY} to {MAX_MEMORY} MB. "
                f"Try --memory {DEFAULT_MEMORY}."
            )
