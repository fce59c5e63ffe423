"""The one exception that bad input raises."""


class CourseError(ValueError):
    """Bad input. The message names the cause and the cure."""

    __module__ = "course"
