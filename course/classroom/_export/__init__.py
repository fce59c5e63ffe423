"""`course export`: from grades.csv to the LMS's own gradebook file."""

from course.classroom._export._fill import Exported, export

__all__ = ["Exported", "export"]
