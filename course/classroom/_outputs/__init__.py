"""grades.csv, a feedback page for each student, and the report."""

from course.classroom._outputs._write import check_out, write_outputs

__all__ = ["check_out", "write_outputs"]
