"""Specifications, analog and digital filters, and the check of one against the other."""

from course.dsp.filters._analog import MAX_DEGREE, AnalogFilter
from course.dsp.filters._check import Check
from course.dsp.filters._digital import MAX_SAMPLES, MAX_TAPS, DigitalFilter
from course.dsp.filters._roots import MAX_ROOTS
from course.dsp.filters._spec import MAX_DB, Spec

__all__ = [
    "MAX_DB",
    "MAX_DEGREE",
    "MAX_ROOTS",
    "MAX_SAMPLES",
    "MAX_TAPS",
    "AnalogFilter",
    "Check",
    "DigitalFilter",
    "Spec",
]
