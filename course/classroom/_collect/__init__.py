"""Collect submissions from an LMS's download or a plain folder."""

from course.classroom._collect._names import Origin, origins
from course.classroom._collect._notebook import Notebook, read_notebook
from course.classroom._collect._submissions import Submission, collect

__all__ = ["Notebook", "Origin", "Submission", "collect", "origins", "read_notebook"]
