"""grades.csv, a feedback page for each student, and the report."""

from course.classroom._outputs._lessons import check_lesson_url
from course.classroom._outputs._write import check_out, own_files, write_outputs

__all__ = ["check_lesson_url", "check_out", "own_files", "write_outputs"]
