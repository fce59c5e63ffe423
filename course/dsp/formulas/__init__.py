"""Typed formulas, read by a grammar as people write them. Nothing typed is ever run as code."""

from course.dsp.formulas._formula import Formula, parse, read_number
from course.dsp.formulas._region import read_roc

__all__ = ["Formula", "parse", "read_number", "read_roc"]
