"""A filter as text to take elsewhere: Python for SciPy, a C header, or CSV."""

from course.dsp.export._formats import to_c, to_csv, to_python

__all__ = ["to_c", "to_csv", "to_python"]
