"""Worked solutions and computed tables, as mathematics in a notebook and as plain text."""

from course.dsp.steps._steps import Step, Steps
from course.dsp.steps._table import Table

__all__ = ["Step", "Steps", "Table"]
